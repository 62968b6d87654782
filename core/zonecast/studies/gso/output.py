"""The tables, layers, styles, charts and headline answers of `gso`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import pandas as pd
import shapely

from zonecast.base.notices import counted, listing
from zonecast.radio.decibels import to_db
from zonecast.schema.colors import BLACK, BLUE, DIVERGING, GREEN, GREY, ORANGE, PURPLE, RED
from zonecast.schema.columns import quantity
from zonecast.schema.findings import percent_words
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated, margin_symbols
from zonecast.schema.result import Output
from zonecast.schema.units import split_unit
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.keys import PRODUCTS, Gso
from zonecast.studies.gso.maps import Maps
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import (
    CLEAR,
    COORDINATE,
    ON_REQUEST,
    UNDETERMINED,
    VERDICTS,
    Finding,
    any_harm,
    gravest,
    highest,
    lowest,
    reason,
)
from zonecast.studies.gso.worst_cases import degradation_db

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
    found = {
        "verdicts": _verdict_table(proposed, others, findings),
        "groups": _group_table(findings, totals, maps),
        "filing": _filing_table(proposed, findings),
        "remedies": _frame("remedies", remedies),
        "interference": _interference_table(findings),
        "working": working,
    }
    return Output(
        layers=_layers(proposed, others, found["verdicts"], maps),
        tables=found,
        rasters=maps.rasters,
        styles=_styles(study.max_delta_t_pct, maps),
        charts=_charts(proposed, others, found, study.max_delta_t_pct),
        findings=_headlines(found),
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
    return {name: _frame(name, rows) for name, rows in found.items()}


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


def _frame(name: str, rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """With the declared columns and their types, even if it has no rows."""
    product = next(product for product in PRODUCTS if product.name == name)
    columns = [*product.columns, *["geometry"] * (product.form == "layer")]
    types = {column: float for column in columns if split_unit(column)[1]}
    flags = dict.fromkeys({"harmful", "passes"} & set(columns), "boolean")
    return pd.DataFrame(list(rows), columns=columns).astype(types | flags)


def _verdict_table(
    proposed: Network, others: Sequence[Network], findings: Sequence[Finding]
) -> pd.DataFrame:
    """The gravest first."""
    shared = defaultdict(list)
    for finding in findings:
        shared[finding.pair.other.network, finding.pair.group].append(finding)
    rows: list[dict[str, Any]] = []
    for network in others:
        for group in proposed.groups:
            found = shared[network.name, group]
            cases = [(f.pair, case) for f in found for case in f.pair.cases]
            rows.append(
                {
                    "network": network.name,
                    "group": group.name,
                    "spacing_deg": abs(group.offset_deg(network.groups[0])),
                    "arc_deg": highest(f.stretch.arc_deg for f in found),
                    "verdict": gravest(f.verdict for f in found),
                    "harmful": any_harm(f.harmful for f in found),
                    "delta_t_pct": highest(case.delta_t_pct for _, case in cases),
                    "margin_db": lowest(case.margin_db for _, case in cases),
                    "pfd_margin_db": lowest(pair.pfd_margin_db(case) for pair, case in cases),
                    "reason": reason(found),
                }
            )
    rows.sort(key=lambda row: (-VERDICTS.index(row["verdict"]), -highest([row["delta_t_pct"], -1])))
    return _frame("verdicts", rows)


def _passes(findings: Iterable[Finding]) -> bool | None:
    harmful = any_harm(finding.harmful for finding in findings)
    return None if harmful is None else not harmful


def _group_table(findings: Sequence[Finding], totals: Totals, maps: Maps) -> pd.DataFrame:
    rows = []
    for group in totals.proposed.groups:
        found = [finding for finding in findings if finding.pair.group is group]
        cases = [case for finding in found for case in finding.pair.cases]
        c_over_i_db, margin_db = totals.least(group)
        rows.append(
            {
                "group": group.name,
                "link_direction": group.keys.link_direction,
                "regions": ", ".join(map(str, group.regions)),
                "verdict": gravest(finding.verdict for finding in found),
                "passes": _passes(found),
                "delta_t_pct": highest(c.delta_t_pct for c in cases if c.effect == "received"),
                "caused_delta_t_pct": highest(c.delta_t_pct for c in cases if c.effect == "caused"),
                "total_c_over_i_db": c_over_i_db,
                "total_margin_db": margin_db,
                "passing_area_pct": maps.passing[group][1] if group in maps.passing else None,
            }
        )
    return _frame("groups", rows)


def _filing_table(proposed: Network, findings: Sequence[Finding]) -> pd.DataFrame:
    return _frame("filing", (row for group in proposed.groups for row in _parts(group, findings)))


def _parts(group: Group, findings: Sequence[Finding]) -> list[dict[str, Any]]:
    """A group cut wherever its finding changes, so that what passes can be filed apart."""
    own = [finding for finding in findings if finding.pair.group is group]
    edges = {edge for f in own for edge in (f.stretch.low_mhz, f.stretch.high_mhz)}
    parts: list[dict[str, Any]] = []
    for low, high in pairwise(sorted(edges | {group.low_mhz, group.high_mhz})):
        found = [f for f in own if f.stretch.low_mhz < (low + high) / 2 < f.stretch.high_mhz]
        state = {
            "verdict": gravest(finding.verdict for finding in found),
            "passes": _passes(found),
            "coordinate_with": _names(f for f in found if f.verdict == COORDINATE),
            "harmful_with": _names(f for f in found if f.harmful),
        }
        if not parts or not state.items() <= parts[-1].items():
            parts.append({"group": group.name, "from_ghz": round(low / 1000, 9)} | state)
        parts[-1]["to_ghz"] = round(high / 1000, 9)
    return parts


def _names(findings: Iterable[Finding]) -> str | None:
    return "; ".join(dict.fromkeys(finding.pair.other.network for finding in findings)) or None


def _interference_table(findings: Sequence[Finding]) -> pd.DataFrame:
    by_pair = defaultdict(list)
    for finding in findings:
        by_pair[finding.pair].append(finding)
    rows = (
        {
            "group": pair.group.name,
            "network": pair.other.network,
            "other_group": pair.other.name,
            "effect": case.effect,
            "link_case": case.link_case,
            "strapped_group": next((g.name for g in case.circuit.links if g != case.victim), None),
            "overlap_mhz": pair.group.overlap_mhz(pair.other),
            "lat": case.lat,
            "lon": case.lon,
            "separation_deg": case.separation_deg,
            "delta_t_pct": case.delta_t_pct,
            "i_over_n_db": float(to_db(case.delta_t_pct / 100)),
            "degradation_db": degradation_db(case.delta_t_pct),
            "c_over_i_db": case.c_over_i_db,
            "required_c_over_i_db": case.required_db,
            "margin_db": case.margin_db,
            "pfd_dbw_m2_hz": None if math.isnan(pair.threshold_dbw_m2_hz) else case.pfd_dbw_m2_hz,
            "pfd_margin_db": pair.pfd_margin_db(case),
            "harmful": any_harm(finding.harms(case) for finding in found),
        }
        for pair, found in by_pair.items()
        for case in pair.cases
    )
    return _frame("interference", rows)
