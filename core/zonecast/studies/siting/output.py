"""Ranked sites and the survey as layers, rasters, charts and findings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from shapely import Geometry

from zonecast.base.notices import listing
from zonecast.geo.geodesy import area_km2
from zonecast.schema.colors import BLACK, GREEN, GREY, PALETTE, PURPLE, YELLOW
from zonecast.schema.columns import display, quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol, margin_symbols
from zonecast.schema.result import Output
from zonecast.schema.verdict import State, Verdict
from zonecast.sharing.screening import output as screening
from zonecast.sharing.screening.columns import CHANNEL_COLUMNS, CONSTRAINTS, WORST_COLUMNS
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import Screening
from zonecast.sharing.screening.working import worst_working
from zonecast.sharing.siting.ranking import WORST_LINKS, Site
from zonecast.sharing.siting.survey import Survey
from zonecast.studies.siting.areas import dominant_links, suitable_areas
from zonecast.studies.siting.keys import Siting

_CHARTED_SITES = 6
_EXPLAINED_SITES = 10
_SITE_COLUMNS = Siting.products[0].columns
_SITE_TYPES = (
    dict.fromkeys(_SITE_COLUMNS, "float64")
    | dict.fromkeys(("site", "worst_link", "countries", "status"), "string")
    | {"rank": "int64", "horizon_off_dem": "bool"}
)
_ABOUT_THE_PLACE = ("ground_m", "max_horizon_deg", "countries")
_SITES_STYLE = Style(
    "Sites",
    (
        Symbol("Best site", GREEN, "best", radius=11),
        Symbol("Suitable site", YELLOW, "suitable", radius=7),
        Symbol("Site that falls short", PURPLE, radius=7),
    ),
    "status",
    label="site",
)
_LINKS_STYLE = Style(
    "Links",
    (
        Symbol("In the band", BLACK, high=screening.FINITE_DB, width=1.6),
        Symbol("Link outside the band", GREY, width=1, dashed=True),
    ),
    "margin_db",
    tooltip=screening.LINK_TOOLTIP,
    frames=False,
)
_RULED_OUT = (
    ("Excluded", "#30353d"),
    ("Water", "#3d6b66"),
    ("Near a border", "#8c7aa8"),
    ("Too steep", "#8f9399"),
    ("Horizon too high", "#8a7556"),
)


def site_names(sites: Sequence[Site]) -> list[str]:
    """Each site's own name, or else its rank."""
    return [site.place.label or f"Site {rank}" for rank, site in enumerate(sites, 1)]


def sites_output(
    study: Siting, coupled: Coupled, sites: Sequence[Site], best: Screening | None,
    countries: Sequence[str | None],
) -> Output:  # fmt: skip
    """The output for the ranked sites.

    `best` is the whole screening of the first site.
    """
    names = [{"rank": rank, "site": name} for rank, name in enumerate(site_names(sites), 1)]
    rows = [
        name | _describe(study, coupled, site) | {"countries": touched}
        for name, site, touched in zip(names, sites, countries, strict=True)
    ]
    layer = pd.DataFrame(rows, columns=[*_SITE_COLUMNS, "geometry"]).astype(_SITE_TYPES)
    layer = layer if study.plot_m else layer.drop(columns="plot_margin_db")
    if sites and layer.at[0, "status"] == "suitable":
        layer.at[0, "status"] = "best"
    each = [site.screening for site in sites]
    layers = screening.layers(coupled, best) | {"sites": layer}
    if any(len(found.links) for found in each):
        paths = _stack(names, [screening.worst_path_layer(coupled, found) for found in each], ())
        layers = {"worst_paths": paths} | layers | {"worst_paths": paths}
    worst = [screening.worst_links(coupled, found, WORST_LINKS) for found in each]
    findings = _findings(study, layer, sites)
    return Output(
        layers=layers,
        tables={
            "site_links": _stack(names, worst, WORST_COLUMNS),
            "channels": _stack(names, [found.channels for found in each], CHANNEL_COLUMNS),
            "site_horizons": _stack(names, [site.horizon.table() for site in sites], ()),
        },
        styles={name: style for name, style in _styles(study, coupled).items() if name in layers},
        charts=[*_charts(layer, sites), *_explanations(coupled, sites)] if sites else [],
        verdict=_verdict(layer, findings, sites),
        findings=findings | screening.basis(coupled),
        resolved=screening.resolved(coupled),
        exports={"working": best and worst_working(coupled, best, f", at {names[0]['site']}")},
        ground=coupled.band.model.terrain.relief,
    )


def _styles(study: Siting, coupled: Coupled) -> dict[str, Style]:
    """Links are plain, as the raster beneath them has the colours of the margins."""
    usual, plot = screening.styles(coupled), ("plot_margin_db",) * bool(study.plot_m)
    tooltip = ("rank", "margin_db", *plot, "worst_link", "status", *_ABOUT_THE_PLACE)
    sector = Symbol("Base station", BLACK, radius=3)
    return {
        "worst_paths": replace(usual["worst_paths"], tooltip=("site", "link", "margin_db")),
        "links": _LINKS_STYLE,
        "link_ends": replace(screening.ends_style(coupled.screener.transmits, BLACK), frames=False),
        "base_stations": replace(
            usual["base_stations"], title="Base stations", symbols=(sector,), column=None,
            frames=False,
        ),
        "sites": replace(_SITES_STYLE, tooltip=tooltip),
    }  # fmt: skip


def _describe(study: Siting, coupled: Coupled, site: Site) -> dict[str, Any]:
    place = site.place
    verdict = "suitable" if site.margin_db >= study.required_margin_db else "low margin"
    return screening.margins(coupled, site.screening) | {
        "lat": place.lat,
        "lon": place.lon,
        "independent_margin_db": site.independent_margin_db,
        "plot_margin_db": site.margin_db,
        "raster_margin_db": place.raster_margin_db,
        "ground_m": site.ground_m,
        "slope_deg": site.slope_deg,
        "max_horizon_deg": site.horizon.elevation_deg.max(),
        "dem_edge_km": site.dem_edge_km,
        "horizon_off_dem": site.horizon_off_dem,
        "status": CONSTRAINTS[place.failed - 1] if place.failed else verdict,
        "geometry": shapely.Point(place.lon, place.lat),
    }


def _stack(names: list[dict[str, Any]], tables: list[pd.DataFrame], columns: Any) -> pd.DataFrame:
    parts = [
        pd.DataFrame(name | dict(table))
        for name, table in zip(names, tables, strict=True)
        if len(table)
    ]
    return pd.concat(parts or [pd.DataFrame(columns=["rank", "site", *columns])], ignore_index=True)


def _verdict(layer: pd.DataFrame, findings: dict[str, str], sites: Sequence[Site]) -> Verdict:
    """It is met if any site is suitable, and radius_km left out no link there."""
    verdict = Verdict.of_findings(findings, "Best site", "Its margin")
    if "Its margin" not in findings:
        return replace(verdict, state="exceeded")
    best = layer.iloc[0]
    margin_db = float(best.reindex(["margin_db", "plot_margin_db"]).astype(float).min())
    state: State = "met" if best["status"] == "best" else "exceeded"
    verdict = replace(verdict, state=state, margin_db=margin_db).within_error()
    return verdict.undecided() if len(sites[0].screening.beyond) else verdict


def _findings(study: Siting, layer: pd.DataFrame, sites: Sequence[Site]) -> dict[str, str]:
    if layer.empty or layer["status"].iloc[0] in CONSTRAINTS:
        return {"Best site": "none: the constraints rule every place out"}
    best = layer.iloc[0]
    place = f"{best['site']}, at {display([best['lat'], best['lon']], 'lat')}"
    margin = screening.margin_words(best["margin_db"])
    if study.plot_m:
        least = screening.margin_words(best["plot_margin_db"])
        margin += f", and {least} at worst within {quantity(study.plot_m, 'plot_m')}"
    margin += "" if best["status"] == "best" else ", which is NOT enough"
    if pd.notna(worst := best["worst_link"]):
        margin += f"; the worst link is {'number ' * str(worst).isdecimal()}{worst}"
    findings = {
        "Best site": place + "; its horizon runs off the DEM" * sites[0].horizon_off_dem,
        "Its margin": margin,
    }
    if study.given(("bandwidth_mhz", "band_ghz", "carrier_mhz")):
        findings["Clear there"] = screening.clear_words(sites[0].screening)
    findings["Suitable sites"] = (
        f"{layer['status'].isin(['best', 'suitable']).sum()} of {len(layer)}"
    )
    if pd.notna(best["countries"]):
        findings["Countries in the best site's contour"] = best["countries"]
    return findings


def _explanations(coupled: Coupled, sites: Sequence[Site]) -> list[Chart]:
    charts = []
    for name, site in zip(site_names(sites[:_EXPLAINED_SITES]), sites, strict=False):
        charts += screening.profile_charts(coupled, site.screening, f"{name}, worst path")
        charts += screening.channel_charts(site.screening, f"{name}, margin across the band")
    return [replace(chart, wide=False) for chart in charts]  # side by side


def _charts(layer: pd.DataFrame, sites: Sequence[Site]) -> list[Chart]:
    horizons = tuple(
        Series(name, azimuth_deg := np.arange(360.0), site.horizon.at(azimuth_deg)[0])
        for name, site in zip(layer["site"].head(_CHARTED_SITES), sites, strict=False)
    )
    charts = [Chart("Horizons", "azimuth_deg", "horizon_deg", horizons, wide=True)]
    shown = layer[np.isfinite(layer["margin_db"])].head(4 * _CHARTED_SITES)
    if len(shown):
        names = shown["site"] + np.where(shown["status"].isin(CONSTRAINTS), " (ruled out)", "")
        column = "plot_margin_db" if "plot_margin_db" in layer else "margin_db"
        title = "Least margin over each plot" if column != "margin_db" else "Margin of each site"
        bars = Series("Margin", names.to_numpy(), shown[column].to_numpy(), "bars")
        charts.insert(0, Chart(title, "site", "margin_db", (bars,)))
    return charts


def add_survey(
    output: Output, study: Siting, coupled: Coupled, found: Survey, area: Geometry
) -> None:
    """Add the rasters and the suitable areas to the output."""
    grid, dominant = found.grid, dominant_links(coupled, found)
    suitable, suitable_km2 = suitable_areas(found, study.required_margin_db)
    whole_km2 = area_km2(area)
    output.rasters = {
        "margin": grid.raster(found.margin_db, "margin_db"),
        "dominant": grid.raster(found.dominant, "link_number"),
        "constraints": grid.raster(found.constraint, "constraint"),
    }
    output.layers = {
        "search_area": pd.DataFrame({"area_km2": [whole_km2], "geometry": [area]}),
        "suitable_areas": suitable,
        **output.layers,
    }
    output.tables["dominant_links"] = dominant
    leaders = zip(dominant["link"], PALETTE[:-2], dominant["link_number"], strict=False)
    link_symbols = [Symbol(str(link), color, float(number)) for link, color, number in leaders]
    link_symbols += [Symbol("Another link", GREY)] * (len(dominant) > len(link_symbols))
    counts = [np.count_nonzero(found.constraint == code) for code in range(1, len(_RULED_OUT) + 1)]
    ruled_out = tuple(
        Symbol(text, color, float(code))
        for code, (text, color) in enumerate(_RULED_OUT, 1)
        if counts[code - 1]
    )
    output.styles |= {
        "margin": Style("Margin (dB)", margin_symbols()),
        "dominant": Style(
            "Worst link", tuple(link_symbols) or (Symbol("None", GREY),), visible=False
        ),
        "constraints": Style(
            "Ruled out", ruled_out or (Symbol("Nothing", GREY, -1.0),), visible=bool(ruled_out)
        ),
        "search_area": Style("Search area", (Symbol("Search area", BLACK, fill=0, width=1.5),)),
        "suitable_areas": Style(
            "Suitable areas", (Symbol("Suitable area", GREEN, fill=0.6, width=1),), visible=False
        ),
    }
    basis = {name: output.findings.pop(name) for name in screening.basis(coupled)}
    share_pct = min(100, 100 * suitable_km2 / whole_km2)
    share = f"{'under 1' if 0 < share_pct < 1 else f'{share_pct:.0f}'} % of the area"
    output.findings["Suitable area"] = f"{quantity(suitable_km2, 'area_km2')}, {share}"
    if any(counts):
        cells = np.count_nonzero(found.constraint >= 0)
        shares = zip(CONSTRAINTS, counts, strict=True)
        output.findings["Ruled out"] = listing(
            [f"{name} {100 * n / cells:.1f} %" for name, n in shares if n]
        )
    output.findings |= basis
