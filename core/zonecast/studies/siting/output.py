"""Ranked sites and the survey as layers, rasters, charts and findings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely
from rasterio.features import shapes
from scipy import ndimage
from shapely import Geometry

from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import area_km2
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.rings import wrap
from zonecast.schema.colors import BLACK, GREEN, GREY, PALETTE, PURPLE, YELLOW
from zonecast.schema.columns import display, quantity
from zonecast.schema.presentation import Chart, Series, Style, Symbol, margin_symbols
from zonecast.schema.result import Output
from zonecast.sharing.screening import output as screening
from zonecast.sharing.screening.coupling import Coupled
from zonecast.sharing.screening.exact import screen_at
from zonecast.sharing.screening.products import CONSTRAINTS, WORST_COLUMNS
from zonecast.sharing.siting.ranking import WORST_LINKS, Site
from zonecast.sharing.siting.survey import Survey
from zonecast.studies.siting.keys import Siting

MAX_AREAS = 2000
_CHARTED_SITES = 6
_SITE_COLUMNS = Siting.products[0].columns
_SITE_TYPES = (
    dict.fromkeys(_SITE_COLUMNS, "float64")
    | dict.fromkeys(("site", "worst_link", "countries", "status"), "string")
    | {"rank": "int64"}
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
    tooltip=("rank", "margin_db", "worst_link", "status", *_ABOUT_THE_PLACE),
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
    ("Water", "#9fc5dd"),
    ("Near a border", "#8c7aa8"),
    ("Too steep", "#8f9399"),
    ("Horizon too high", "#8a7556"),
)


def sites_output(
    study: Siting, coupled: Coupled, sites: Sequence[Site], countries: Sequence[str | None]
) -> Output:
    names = [
        {"rank": rank, "site": site.place.label or f"Site {rank}"}
        for rank, site in enumerate(sites, 1)
    ]
    rows = [
        name | _describe(study, coupled, site) | {"countries": touched}
        for name, site, touched in zip(names, sites, countries, strict=True)
    ]
    layer = pd.DataFrame(rows, columns=[*_SITE_COLUMNS, "geometry"])
    layer = layer.astype(_SITE_TYPES)
    if sites and layer.at[0, "status"] == "suitable":
        layer.at[0, "status"] = "best"
    worst = [screening.worst_links(coupled, site.screening, WORST_LINKS) for site in sites]
    best = screen_at(coupled.station, coupled.ends, *sites[0].place[:2]) if sites else None
    return Output(
        layers={
            "links": screening.links_layer(coupled, best),
            "link_ends": screening.ends_layer(coupled, best),
            "sites": layer,
        },
        tables={
            "site_links": _stack(names, worst, WORST_COLUMNS),
            "site_horizons": _stack(names, [site.horizon.table() for site in sites], ()),
        },
        styles={
            "links": _LINKS_STYLE,
            "link_ends": replace(screening.ends_style(study.transmits, BLACK), frames=False),
            "sites": _SITES_STYLE,
        },
        charts=_charts(layer, sites) if sites else [],
        findings=_findings(layer) | {"Criterion": coupled.limits.description},
        resolved=screening.resolved(coupled),
    )


def _describe(study: Siting, coupled: Coupled, site: Site) -> dict[str, Any]:
    place = site.place
    verdict = "suitable" if site.screening.margin_db >= study.required_margin_db else "low margin"
    return screening.margins(coupled, site.screening) | {
        "lat": place.lat,
        "lon": place.lon,
        "raster_margin_db": place.raster_margin_db,
        "ground_m": site.ground_m,
        "slope_deg": site.slope_deg,
        "max_horizon_deg": site.horizon.elevation_deg.max(),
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


def _findings(sites: pd.DataFrame) -> dict[str, str]:
    if sites.empty or sites["status"].iloc[0] in CONSTRAINTS:
        return {"Best site": "none: the constraints rule every place out"}
    best = sites.iloc[0]
    margin = screening.margin_words(best["margin_db"])
    margin += "" if best["status"] == "best" else ", which is NOT enough"
    margin += f"; the worst link is {best['worst_link']}" if pd.notna(best["worst_link"]) else ""
    findings = {
        "Best site": f"{best['site']}, at {display([best['lat'], best['lon']], 'lat')}",
        "Its margin": margin,
        "Suitable sites": f"{sites['status'].isin(['best', 'suitable']).sum()} of {len(sites)}",
    }
    return findings | ({"Its countries": best["countries"]} if pd.notna(best["countries"]) else {})


def _charts(layer: pd.DataFrame, sites: Sequence[Site]) -> list[Chart]:
    horizons = tuple(
        Series(name, azimuth_deg := np.arange(360.0), site.horizon.at(azimuth_deg)[0])
        for name, site in zip(layer["site"].head(_CHARTED_SITES), sites, strict=False)
    )
    charts = [Chart("Horizons", "azimuth_deg", "horizon_deg", horizons, wide=True)]
    shown = layer[np.isfinite(layer["margin_db"])].head(4 * _CHARTED_SITES)
    if len(shown):
        names = shown["site"] + np.where(shown["status"].isin(CONSTRAINTS), " (ruled out)", "")
        bars = Series("Margin", names.to_numpy(), shown["margin_db"].to_numpy(), "bars")
        charts.insert(0, Chart("Margin of each site", "site", "margin_db", (bars,)))
    return charts


def add_survey(
    output: Output, study: Siting, coupled: Coupled, found: Survey, area: Geometry
) -> None:
    grid, dominant = found.grid, _dominant_links(coupled, found)
    suitable, suitable_km2 = _suitable_areas(found, study.required_margin_db)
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
    criterion = output.findings.pop("Criterion")
    share = f"{min(100, 100 * suitable_km2 / whole_km2):.0f} % of the area"
    output.findings["Suitable area"] = f"{quantity(suitable_km2, 'area_km2')}, {share}"
    if any(counts):
        cells = np.count_nonzero(found.constraint >= 0)
        shares = zip(CONSTRAINTS, counts, strict=True)
        output.findings["Ruled out"] = listing(
            [f"{name} {100 * n / cells:.1f} %" for name, n in shares if n]
        )
    output.findings["Criterion"] = criterion


def _dominant_links(coupled: Coupled, found: Survey) -> pd.DataFrame:
    numbers, cells = np.unique(found.dominant[found.dominant > 0], return_counts=True)
    table = pd.DataFrame(
        {
            "link": screening.link_names(coupled, numbers.astype(int) - 1),
            "link_number": numbers.astype(int),
            "area_pct": 100 * cells / np.count_nonzero(~np.isnan(found.margin_db)),
        }
    )
    return table.sort_values("area_pct", ascending=False, kind="stable", ignore_index=True)


def _suitable_areas(found: Survey, required_db: float) -> tuple[pd.DataFrame, float]:
    """A polygon for each group of adjoining cells, the largest first; and the area of all."""
    grid = found.grid
    good = (found.constraint == 0) & (found.margin_db >= required_db)
    groups, count = ndimage.label(good)
    transform = grid.raster(groups, "").transform
    row_km2 = -transform.a * transform.e * KM_PER_DEGREE**2 * np.cos(np.radians(grid.lat))
    member = groups[good]
    sizes_km2 = np.bincount(member, np.repeat(row_km2, good.sum(axis=1)), count + 1)
    best_db = np.full(count + 1, -np.inf, dtype=np.float32)
    np.maximum.at(best_db, member, found.margin_db[good])
    kept = np.argsort(-sizes_km2[1:], kind="stable")[:MAX_AREAS] + 1
    if count > MAX_AREAS:
        warn(f"The layer of suitable areas holds the largest {MAX_AREAS:,} of {count:,}.")
    drawn = np.zeros(count + 1, dtype=bool)
    drawn[kept] = True
    outlines = {
        int(group): wrap(shapely.geometry.shape(outline))
        for outline, group in shapes(groups, drawn[groups], transform=transform)
    }
    table = {
        "area_km2": sizes_km2[kept],
        "raster_margin_db": best_db[kept].astype(float),
        "geometry": [outlines[group] for group in kept],
    }
    return pd.DataFrame(table), float(sizes_km2.sum())
