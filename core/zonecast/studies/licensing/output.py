"""The decisions as layers, styles, findings and the report's pages."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from zonecast.base.notices import counted, listing
from zonecast.geo.geodesy import geodesic
from zonecast.geo.paths import geodesic_lines
from zonecast.propagation.p452 import P452
from zonecast.scene.links.output import line_width
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.schema.colors import BLACK, CRIMSON, GREEN, GREY, PALETTE, RED, SKY, YELLOW
from zonecast.schema.columns import passed_names, quantity
from zonecast.schema.presentation import ReportPage, Style, Symbol, graduated
from zonecast.schema.result import Output
from zonecast.schema.verdict import Verdict
from zonecast.sharing.licensing.eirp_map import EirpMap
from zonecast.sharing.licensing.two_way import other_directions
from zonecast.studies.licensing.keys import CONFLICT_COLUMNS, DECISION_COLUMNS, Licensing

MOST_PAGES = 25
_MOST_STATIONS_ON_A_PAGE = 20
_BREAKS_DBW_MHZ = (-40, -20, 0, 20, 40)
_SHADES = ("#54278f", "#9e9ac8", "#f7f5fb")  # no red or green, which the applications have
_DECISION_TOOLTIP = ("verdict", "margin_db", "worst_station", "max_eirp_dbw", "freq_ghz")
_STATION_TOOLTIP = (
    "station", "status", "low_ghz", "high_ghz", "failing_links", "existing_margin_db",
)  # fmt: skip


def stations_output(study: Licensing, model: P452, layer: pd.DataFrame, framed: bool) -> Output:
    """The stations, and what every answer rests on. The map opens on them if `framed`."""
    symbols = (
        Symbol("Already failed by existing links", YELLOW, "already exceeded", radius=9),
        Symbol("Protected station", SKY, radius=5),
    )
    shown = symbols if (layer["status"] == "already exceeded").any() else symbols[1:]
    tooltip = tuple(name for name in _STATION_TOOLTIP if name in layer)
    criteria = [each for each in layer["criterion"].unique() if each]
    ground = "a smooth Earth" if model.terrain.smooth else "the DEM"
    ways = layer["direction"].value_counts()
    each_way = [f"{count:,} {way}{'s' * (count == 1)}" for way, count in ways.items()]
    findings = {"Stations": f"{len(layer):,}, of which {listing(each_way)}"}
    if "existing_margin_db" in layer:
        spent = layer["station"][layer["existing_margin_db"] < 0].tolist()
        findings["Already failed by existing links"] = listing(spent) or "none"
    if criteria:
        findings["Criterion"] = criteria[0] if len(criteria) == 1 else "each station's own"
    return Output(
        layers={"stations": layer},
        styles={"stations": Style("Stations", shown, "status", tooltip=tooltip, frames=framed)},
        findings=findings | {"Model": f"P.452-18 in clear air over {ground}"},
        resolved=dict(model.resolved),
        ground=model.terrain.relief,
    )


def add_decisions(
    made: Output, new: TerrestrialStations, decided: pd.DataFrame, pairs: pd.DataFrame,
    channels: pd.DataFrame, limits: Sequence[str],
) -> None:  # fmt: skip
    """Add the applications' layers and tables, the verdict, and a page for each refusal."""
    named = channels.assign(
        link=new.names[channels["application"]], row=new.rows[channels["application"]]
    )
    other, failing = other_directions(new), pairs[pairs["margin_db"] < 0]
    _add_layers(made, new, decided, failing)
    decided = decided[(decided.index > other) == decided["return_is_worse"]]
    made.tables |= {
        "decisions": decided.reset_index(drop=True),
        "conflicts": pairs[[*CONFLICT_COLUMNS, "row"]],
        "channels": named[["link", "low_ghz", "high_ghz", "margin_db", "row"]],
    }
    refused = decided[decided["verdict"] == "exceeded"].sort_values("margin_db", kind="stable")
    whole = counted(len(decided), "application")
    detail = f"{len(refused):,} of {whole} refused" if len(refused) else f"{whole}, none refused"
    made.verdict = Verdict.of_margin(decided["margin_db"].min(), detail).within_error()
    if decided["unjudged_stations"].any():
        made.verdict = made.verdict.undecided()
    findings = {"Refused": listing(refused["link"].tolist()) or "none"}
    if len(refused):
        findings["Stations that they fail"] = listing(failing["station"].unique().tolist())
    if len(refused) > MOST_PAGES:
        findings["Pages"] = f"for the worst {MOST_PAGES} refusals; the workbook has them all"
    made.findings = findings | made.findings
    made.exports["report_pages"] = [
        _page(new, sorted({position, other[position]}), decided, failing, channels, limits)
        for position in refused.index[:MOST_PAGES]
    ]


def _add_layers(
    made: Output, new: TerrestrialStations, decided: pd.DataFrame, failing: pd.DataFrame
) -> None:
    stations, own = made.layers["stations"], decided[list(DECISION_COLUMNS)]
    if len(failing):
        worst = failing.drop_duplicates("application")
        ends = [worst[axis].to_numpy() for axis in ("lat", "lon")]
        ends += [stations[axis].to_numpy()[worst["number"]] for axis in ("lat", "lon")]
        distance_km, azimuth_deg, _ = geodesic(*ends)
        lines = geodesic_lines(ends[0], ends[1], ends[2], ends[3], azimuth_deg, distance_km)
        paths = worst[["link", "station", "margin_db"]].assign(geometry=lines)
        path = Symbol("Path to the worst station", BLACK, width=1, dashed=True)
        made.layers = {"worst_paths": paths.reset_index(drop=True), **made.layers}
        made.styles["worst_paths"] = Style("Worst paths", (path,), frames=False)
    if new.register:
        width = line_width(new.links)
        symbols = (
            Symbol("Refused link", RED, "exceeded", width=width + 2.5),
            Symbol("Link that passes", GREEN, width=width),
        )
        columns = {name: own[name].iloc[: new.links] for name in own}
        made.layers["links"] = new.register.layer(**{str(n): v for n, v in columns.items()})
        made.styles["links"] = Style(
            "Links applied for", symbols, "verdict", tooltip=("link", *_DECISION_TOOLTIP)
        )
    if network := new.network:
        frame = pd.concat([network.sectors, own.iloc[new.links :].reset_index(drop=True)], axis=1)
        extra = network.extra.rename(columns=passed_names(network.extra.columns, [*frame, "fid"]))
        points = shapely.points(network["lon"], network["lat"])
        made.layers["base_stations"] = pd.concat([frame, extra], axis=1).assign(geometry=points)
        symbols = (
            Symbol("Refused sector", RED, "exceeded", radius=5.5),
            Symbol("Sector that passes", GREEN, radius=4),
        )
        made.styles["base_stations"] = Style(
            "Base stations applied for", symbols, "verdict", tooltip=("sector", *_DECISION_TOOLTIP)
        )
    if len(failing):
        columns_shown = ["station", "failing_links", "margin_db", "geometry"]
        failed = stations.loc[stations["failing_links"] > 0, columns_shown]
        title = "Station that an application fails"
        made.layers["failed_stations"] = failed.reset_index(drop=True)
        made.styles["failed_stations"] = Style(
            title, (Symbol(title, CRIMSON, radius=8),), label="station"
        )


def raster_styles(mapped: EirpMap, names: Sequence[str], framed: bool) -> dict[str, Style]:
    """The styles of both rasters. The map opens on them if `framed`."""
    shades = graduated(_BREAKS_DBW_MHZ, _SHADES)
    return {
        "max_eirp": Style("Highest e.i.r.p. (dBW/MHz)", shades, frames=framed),
        "limiting_station": _station_style(mapped, names),
    }


def _station_style(mapped: EirpMap, names: Sequence[str]) -> Style:
    cells = np.bincount(mapped.station[~np.isnan(mapped.station)].astype(int), minlength=1)
    numbers = np.argsort(-cells, kind="stable")[: np.count_nonzero(cells)].tolist()
    leaders = zip(numbers, PALETTE[:-2], strict=False)
    symbols = [Symbol(names[number - 1], color, float(number)) for number, color in leaders]
    symbols += [Symbol("Another station", GREY)] * (len(numbers) > len(symbols) or not symbols)
    return Style("Station that sets it", tuple(symbols), visible=False, frames=False)


def _page(
    new: TerrestrialStations, directions: list[int], decided: pd.DataFrame, failing: pd.DataFrame,
    channels: pd.DataFrame, limits: Sequence[str],
) -> ReportPage:  # fmt: skip
    """`directions` are the positions of an application's one or two directions."""
    decision = decided[decided.index.isin(directions)].iloc[0].to_dict()
    own, highest_dbw = failing[failing["application"].isin(directions)], decision["max_eirp_dbw"]
    of_return = " (return)" * bool(decision["return_is_worse"])
    both = ", if the other direction is lowered by as many dB" * (len(directions) > 1)
    facts: dict[str, str] = {}
    for position, way in zip(directions, ("", " (return)"), strict=False):
        each = _direction_facts(new, position, channels)
        facts |= {label + way: words for label, words in each.items()}
    facts |= {
        f"E.i.r.p. applied for{of_return}": quantity(decision["eirp_dbw"], "eirp_dbw")
        or "not given",
        f"Highest e.i.r.p. that passes{of_return}": "none: less power does not remove the conflict"
        if np.isnan(highest_dbw)
        else quantity(np.floor(10 * highest_dbw) / 10, "eirp_dbw") + both,
    }
    title = "Stations that it fails"
    if len(own) > _MOST_STATIONS_ON_A_PAGE:
        title = f"The worst {_MOST_STATIONS_ON_A_PAGE} of the stations that it fails"
    columns = [name for name in CONFLICT_COLUMNS if name != "link" or len(directions) > 1]
    table = own[columns].head(_MOST_STATIONS_ON_A_PAGE)
    detail = f"it fails {counted(decision['failing_stations'], 'station')}"
    verdict = Verdict.of_margin(decision["margin_db"], detail)
    return ReportPage(
        f"Refused: {decision['link']}", verdict.limited(*limits), facts, {title: table}
    )


def _direction_facts(
    new: TerrestrialStations, position: int, channels: pd.DataFrame
) -> dict[str, str]:
    clear, width = channels[channels["application"] == position], new.bandwidth_mhz[position]
    spans = [f"{a:.7g}–{b:.7g}" for a, b in zip(clear["low_ghz"], clear["high_ghz"], strict=True)]
    return {
        "Transmitter": f"{new.lat[position]:.5f}°, {new.lon[position]:.5f}°, "
        f"{quantity(new.height_m[position], 'height_m')} above the ground",
        "Channel": f"{new.freq_ghz[position]:.7g} GHz, {quantity(width, 'bandwidth_mhz')} wide",
        "Frequencies that clear every station": f"{listing(spans, 8)} GHz"
        if spans
        else "none within the stations' bands",
    }
