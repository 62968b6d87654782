"""The layers, styles, charts and headline answers of `gso`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import shapely

from zonecast.base.notices import counted, listing
from zonecast.schema.colors import BLACK, BLUE, DIVERGING, GREEN, GREY, ORANGE, PURPLE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.findings import percent_words
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated, margin_symbols
from zonecast.schema.result import Output
from zonecast.schema.verdict import State, Verdict
from zonecast.studies.gso.groups import Network
from zonecast.studies.gso.keys import Gso
from zonecast.studies.gso.maps import Maps
from zonecast.studies.gso.tables import (
    efficiency_table,
    filing_table,
    frame,
    group_table,
    interference_table,
    verdict_table,
)
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import (
    CLEAR,
    COORDINATE,
    ON_REQUEST,
    UNDETERMINED,
    Finding,
    gravest,
)

# The passing blues are deeper than the sea under them.
_HEAT = ("#2166ac", "#4393c3", "#92c5de", *DIVERGING[2::-1])
_COLORS = {
    "proposed": BLACK, COORDINATE: RED, ON_REQUEST: ORANGE, UNDETERMINED: PURPLE, CLEAR: GREEN,
}  # fmt: skip


def present(
    study: Gso,
    proposed: Network,
    others: list[Network],
    findings: list[Finding],
    totals: Totals,
    maps: Maps,
    remedies: list[dict[str, Any]],
    working: pd.DataFrame,
) -> Output:
    """The output of a GSO examination."""
    found = {
        "verdicts": verdict_table(proposed, others, findings),
        "groups": group_table(findings, totals, maps),
        "filing": filing_table(proposed, findings),
        "efficiency": efficiency_table(proposed, findings),
        "remedies": frame("remedies", remedies),
        "interference": interference_table(findings),
        "working": working,
    }
    headlines = _headlines(found)
    return Output(
        layers=_layers(proposed, others, found["verdicts"], maps),
        tables=found,
        rasters=maps.rasters,
        styles=_styles(study.max_delta_t_pct, maps),
        charts=_charts(proposed, others, found, study.max_delta_t_pct),
        verdict=_verdict(found["verdicts"], headlines),
        findings=headlines,
        sources=[s for n in (proposed, *others) for g in n.groups for _, s in g.keys.sources()],
    )


def _layers(
    proposed: Network, others: Sequence[Network], verdicts: pd.DataFrame, maps: Maps
) -> dict[str, pd.DataFrame]:
    worst = {name: gravest(rows["verdict"]) for name, rows in verdicts.groupby("network")}
    found: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for network in (*others, proposed):
        first = network.groups[0]
        verdict = "proposed" if network is proposed else worst[network.name]
        which = {"network": network.name, "verdict": verdict}
        spacing_deg, lon = abs(first.offset_deg(proposed.groups[0])), first.keys.sat_lon
        position = {"sat_lon": lon, "spacing_deg": spacing_deg, "geometry": shapely.Point(lon, 0)}
        found["satellites"].append(which | position)
        served = defaultdict(list)
        for group in network.groups:
            served[group.ground.is_area, group.ground.shape].append(group.name)
        for (is_area, shape), names in served.items():
            layer = "service_areas" if is_area else "served_stations"
            found[layer].append(which | {"groups": "; ".join(names), "geometry": shape})
    for group, (area, share_pct) in maps.passing.items():
        if not area.is_empty:
            row = {"group": group.name, "passing_area_pct": share_pct, "geometry": area}
            found["passing_areas"].append(row)
    return {name: frame(name, rows) for name, rows in found.items()}


def _styles(max_delta_t_pct: float, maps: Maps) -> dict[str, Style]:
    steps = [float(f"{max_delta_t_pct * share:.3g}") for share in (1 / 6, 1 / 2, 1, 10 / 3, 50 / 3)]
    heat = graduated(steps, _HEAT)
    titles = {
        "delta_t": ("ΔT/T received (%)", heat),
        "c_over_i": ("Total C/I received (dB)", graduated((10, 15, 20, 25, 30, 35, 40))),
        "uplink_delta_t": ("ΔT/T caused by transmitting from here (%)", heat),
        "caused_delta_t": ("ΔT/T caused in other networks here (%)", heat),
        "pfd_margin": ("Margin on Resolution 762 (dB)", margin_symbols()),
    }
    drawn = [name for name in titles if name in maps.rasters]
    points = tuple(Symbol(word.capitalize(), color, word) for word, color in _COLORS.items())
    outlines = tuple(
        Symbol(word.capitalize(), color, word, fill=0, width=1.2, dashed=word != "proposed")
        for word, color in _COLORS.items()
    )
    return {name: Style(*titles[name], visible=name == drawn[0]) for name in drawn} | {
        "satellites": Style(
            "Satellites", points, "verdict", "network", visible=not drawn, frames=not drawn
        ),
        "service_areas": Style(
            "Service areas", outlines, "verdict", visible=not drawn, frames=not drawn
        ),
        "served_stations": Style(
            "Earth stations", (Symbol("Earth station", BLUE, radius=4),), frames=not drawn
        ),
        "passing_areas": Style(
            "Passing areas", (Symbol("No harm here", GREEN, fill=0.3, width=1),), visible=False
        ),
    }


def _charts(
    proposed: Network, others: Sequence[Network], tables: dict[str, pd.DataFrame], limit_pct: float
) -> list[Chart]:
    offsets = {network.name: proposed.groups[0].offset_deg(network.groups[0]) for network in others}
    cases, series, found = tables["interference"], [], []
    for effect, color in (("received", BLUE), ("caused", RED)):
        heard = cases[(cases["effect"] == effect) & (cases["delta_t_pct"] > 0)]
        if len(worst := heard.groupby("network")["delta_t_pct"].max()):
            x = [offsets[name] for name in worst.index]
            series.append(Series(effect.capitalize(), x, worst.to_numpy(), "points", color))
    if series:
        span = [min(0, *(min(s.x) for s in series)) - 1, max(0, *(max(s.x) for s in series)) + 1]
        series.append(Series(percent_words(limit_pct), span, [limit_pct] * 2, "dashed", GREY))
        title = "Highest ΔT/T with each network"
        found.append(Chart(title, "spacing_east_deg", "delta_t_pct", tuple(series), log_y=True))
    remedies = tables["remedies"]
    if len(remedies):
        case = ["group", "network", "effect"]
        group, network, effect = first = remedies[case].iloc[0]
        rows = remedies[(remedies[case] == first).all(axis=1)]
        rows = rows[rows["margin_gain_db"].abs() < math.inf]
        if len(rows):
            names = [name[0].upper() + name[1:] for name in rows["remedy"]]
            bars = Series("Gain", names, rows["margin_gain_db"].to_numpy(), "bars")
            title = f"Remedies tried for {group}, {'from' if effect == 'received' else 'into'} "
            found.append(Chart(f"{title}{network}", "remedy", "margin_gain_db", (bars,)))
    return found


def _verdict(verdicts: pd.DataFrame, headlines: dict[str, str]) -> Verdict:
    """It is met only if every network is clear."""
    states: dict[str, State] = {CLEAR: "met", COORDINATE: "exceeded"}
    labels = "Coordinate with", "On request (No. 9.41)", "Undetermined"
    state = states.get(gravest(verdicts["verdict"]), "neither")
    return replace(Verdict.of_findings(headlines, *labels), state=state)


def _headlines(tables: dict[str, pd.DataFrame]) -> dict[str, str]:
    verdicts, cases, filing = tables["verdicts"], tables["interference"], tables["filing"]
    worst = verdicts.groupby("network", sort=False)["verdict"].agg(gravest)

    def networks(verdict: str) -> str:
        return listing(list(worst.index[worst == verdict]), 8)

    harmful = listing(list(verdicts["network"][verdicts["harmful"].fillna(False)].unique()), 8)
    unknown = listing(list(verdicts["network"][verdicts["harmful"].isna()].unique()))
    width_mhz = (filing["to_ghz"] - filing["from_ghz"]) * 1000
    passing_mhz, groups = width_mhz[filing["passes"].fillna(False)].sum(), tables["groups"]
    found = {
        "Coordinate with": networks(COORDINATE) or f"none of {counted(len(worst), 'network')}",
        "Harmful interference with": "; ".join(
            filter(None, [harmful, unknown and f"unknown for {unknown}"])
        )
        or "none",
        "Passing": f"{groups['passes'].sum()} of {counted(len(groups), 'group')} whole; "
        f"{passing_mhz:g} of {width_mhz.sum():g} MHz if split",
        "Assignments that pass": "{} as filed; {} if split".format(
            *map(percent_words, tables["efficiency"]["efficiency_pct"])
        ),
        "On request (No. 9.41)": networks(ON_REQUEST),
        "Undetermined": networks(UNDETERMINED),
    }
    for effect, word in (("received", "from"), ("caused", "into")):
        if len(heard := cases[(cases["effect"] == effect) & (cases["delta_t_pct"] > 0)]):
            row = heard.iloc[int(heard["delta_t_pct"].argmax())]
            level = percent_words(row["delta_t_pct"])
            found[f"Highest ΔT/T {effect}"] = f"{level} ({row['group']}, {word} {row['network']})"
    if len(known := groups[groups["total_margin_db"].abs() < math.inf]):
        row = known.iloc[int(known["total_margin_db"].argmin())]
        margin = quantity(round(row["total_margin_db"], 1), "margin_db")
        found["Least margin on total C/I"] = f"{margin} ({row['group']})"
    return {label: answer for label, answer in found.items() if answer}
