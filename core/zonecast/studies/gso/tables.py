"""The tables of `gso`."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from zonecast.radio.decibels import to_db
from zonecast.schema.units import split_unit
from zonecast.studies.gso.columns import PRODUCTS
from zonecast.studies.gso.groups import Group, Network
from zonecast.studies.gso.maps import Maps
from zonecast.studies.gso.totals import Totals
from zonecast.studies.gso.verdicts import (
    COORDINATE,
    VERDICTS,
    Finding,
    any_harm,
    gravest,
    highest,
    lowest,
    reason,
)
from zonecast.studies.gso.worst_cases import degradation_db


def frame(name: str, rows: Iterable[dict[str, Any]]) -> pd.DataFrame:
    """A table with the declared columns and their types, even if it has no rows."""
    product = next(product for product in PRODUCTS if product.name == name)
    columns = [*product.columns, *["geometry"] * (product.form == "layer")]
    types = {column: float for column in columns if split_unit(column)[1]}
    flags = dict.fromkeys({"harmful", "passes"} & set(columns), "boolean")
    return pd.DataFrame(list(rows), columns=columns).astype(types | flags)


def verdict_table(
    proposed: Network, others: Sequence[Network], findings: Sequence[Finding]
) -> pd.DataFrame:
    """The table `verdicts`, the gravest first."""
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
    return frame("verdicts", rows)


def _passes(findings: Iterable[Finding]) -> bool | None:
    harmful = any_harm(finding.harmful for finding in findings)
    return None if harmful is None else not harmful


def group_table(findings: Sequence[Finding], totals: Totals, maps: Maps) -> pd.DataFrame:
    """The table `groups`."""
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
                "off_axis_margin_db": group.off_axis_margin_db,
            }
        )
    return frame("groups", rows)


def filing_table(proposed: Network, findings: Sequence[Finding]) -> pd.DataFrame:
    """The table `filing`."""
    return frame("filing", (row for group in proposed.groups for row in _parts(group, findings)))


def efficiency_table(proposed: Network, findings: Sequence[Finding]) -> pd.DataFrame:
    """Section 6.1: the assignments that could be recorded, over those submitted."""
    passing = [_passing_assignments(group, findings) for group in proposed.groups]
    whole = (n for n, group in zip(passing, proposed.groups, strict=True) if n == group.assignments)
    submitted = sum(group.assignments for group in proposed.groups)
    rows = (
        {"grouping": grouping, "assignments": submitted, "passing_assignments": count}
        | {"efficiency_pct": 100 * count / submitted}
        for grouping, count in (("as filed", sum(whole)), ("split", sum(passing)))
    )
    return frame("efficiency", rows)


def _passing_assignments(group: Group, findings: Sequence[Finding]) -> int:
    """Each has an equal slot of the band, and fails if any of that slot does."""
    slot_mhz, passes = group.bandwidth_mhz / group.assignments, np.ones(group.assignments, bool)
    for finding in findings:
        if finding.pair.group is group and finding.harmful is not False:
            edges = finding.stretch.low_mhz, finding.stretch.high_mhz
            first, last = (round((edge - group.low_mhz) / slot_mhz, 6) for edge in edges)
            passes[math.floor(first) : math.ceil(last)] = False
    return int(passes.sum())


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


def interference_table(findings: Sequence[Finding]) -> pd.DataFrame:
    """The table `interference`."""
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
    return frame("interference", rows)
