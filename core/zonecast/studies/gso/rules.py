"""The coordination arcs of RR Appendix 5, and the pfd thresholds of Resolution 762."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from pathlib import Path
from typing import Any

from zonecast.base.errors import InputError
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.studies.gso.groups import Group
from zonecast.studies.gso.keys import SERVICES

ARCS = Path(__file__).parents[2] / "data" / "gso_arcs.csv"
_ALL_REGIONS = ("1", "2", "3")


@dataclass(frozen=True)
class Rule:
    """A spacing that matters in a band, between networks of some services and Regions."""

    from_ghz: float
    to_ghz: float
    spacing_deg: float
    regions: Sequence[str] = _ALL_REGIONS
    services: Sequence[str] = ("fss",)
    other_services: Sequence[str] = ("fss",)
    pfd_dbw_m2_hz: float | None = None  # Resolution 762's threshold on an uplink

    @property
    def edges_mhz(self) -> tuple[float, float]:
        return round(self.from_ghz * 1000, 6), round(self.to_ghz * 1000, 6)

    def binds(self, first: Group, second: Group, freq_mhz: float, regions: Sequence[int]) -> bool:
        services = first.keys.service, second.keys.service
        return (
            self.edges_mhz[0] < freq_mhz < self.edges_mhz[1]
            and first.is_uplink == second.is_uplink
            and not (first.keys.planned or second.keys.planned)
            and all(str(region) in self.regions for region in regions)
            and any(
                a in self.services and b in self.other_services
                for a, b in (services, services[::-1])
            )
        )


_FSS_OR_BSS = ("fss", "bss"), ("fss", "bss")
_RESOLUTION_762_UP = (
    Rule(5.725, 5.85, 7, "1", pfd_dbw_m2_hz=-204.0),
    Rule(5.85, 6.725, 7, pfd_dbw_m2_hz=-204.0),
    Rule(7.025, 7.075, 7, pfd_dbw_m2_hz=-204.0),
    Rule(13.75, 14.5, 6, pfd_dbw_m2_hz=-208.0),
)
_RESOLUTION_762_DOWN = (
    Rule(10.95, 11.2, 6, "123", *_FSS_OR_BSS),
    Rule(11.45, 11.7, 6, "123", *_FSS_OR_BSS),
    Rule(11.7, 12.2, 6, "2", *_FSS_OR_BSS),
    Rule(12.2, 12.5, 6, "3", *_FSS_OR_BSS),
    Rule(12.5, 12.7, 6, "13", *_FSS_OR_BSS),
    Rule(12.7, 12.75, 6, "123", *_FSS_OR_BSS),
)


@dataclass(frozen=True)
class Stretch:
    """A part of two groups' common band over which the same rules hold."""

    low_mhz: float
    high_mhz: float
    arc_deg: float  # the widest that applies, or NaN
    arc_alone: bool  # whether an arc applies in all the Regions served, so that ΔT/T does not
    threshold_dbw_m2_hz: float  # of Resolution 762, or NaN


def downlink_threshold_dbw_m2_hz(theta_deg: float) -> float:
    """Resolution 762's mask, against the least spacing. It starts above 5.8°."""
    if theta_deg <= 5.8:
        return math.nan
    return -187.2 + 25 * math.log10(theta_deg / 5) if theta_deg <= 20.9 else -171.67


def stretches(first: Group, second: Group, arcs: Sequence[Rule]) -> list[Stretch]:
    """The parts of two groups' common band, each with its coordination arc."""
    low, high = first.shared_band(second)
    thresholds = _RESOLUTION_762_UP if first.is_uplink else _RESOLUTION_762_DOWN
    cuts = {edge for rule in (*arcs, *thresholds) for edge in rule.edges_mhz if low < edge < high}
    regions = list(product(first.regions, second.regions))
    found = []
    for start, end in pairwise([low, *sorted(cuts), high]):
        middle = (start + end) / 2
        widths = [
            [arc.spacing_deg for arc in arcs if arc.binds(first, second, middle, pair)]
            for pair in regions
        ]
        arc_deg = max((width for some in widths for width in some), default=math.nan)
        served = first.regions + second.regions
        rule = next((r for r in thresholds if r.binds(first, second, middle, served)), None)
        found.append(Stretch(start, end, arc_deg, all(widths), _threshold(rule, first, second)))
    return found


def _threshold(rule: Rule | None, first: Group, second: Group) -> float:
    if rule is None or abs(first.offset_deg(second)) <= rule.spacing_deg:
        return math.nan
    return rule.pfd_dbw_m2_hz or downlink_threshold_dbw_m2_hz(first.least_spacing_deg(second))


def read_arcs(source: Source | None) -> list[Rule]:
    """The coordination arcs: the user's table, or those of the 2024 Regulations."""
    columns = (
        column("from_ghz", required=True, minimum=0, maximum=3000),
        column("to_ghz", required=True, minimum=0, maximum=3000),
        column("arc_deg", required=True, minimum=0, maximum=180),
        *(column(name, "text") for name in ("entry", "regions", "services", "other_services")),
    )
    table = read_table(source or Source(ARCS.name, ARCS), columns)
    if not table.extra.columns.empty:
        known = ", ".join(key.name for key in columns)
        raise InputError(
            f"it is not one of {known}.", table.extra.columns[0], table.label, code="bad_value"
        )
    backward = table.values["from_ghz"] >= table.values["to_ghz"]
    table.fault(backward.to_numpy(), "to_ghz", "it must be above from_ghz.")
    table.whole()
    arcs = []
    for position, row in enumerate(table.records()):
        where = table.where(position)
        regions = _words(row, "regions", _ALL_REGIONS, where) or _ALL_REGIONS
        services = _words(row, "services", SERVICES, where) or SERVICES
        others = _words(row, "other_services", SERVICES, where) or services
        arcs.append(Rule(row["from_ghz"], row["to_ghz"], row["arc_deg"], regions, services, others))
    return arcs


def _words(row: dict[str, Any], name: str, known: Sequence[str], where: str) -> list[str]:
    words = re.findall(r"[^\s,;/]+", row.get(name, "").lower())
    if unknown := [word for word in words if word not in known]:
        raise InputError(
            f'"{unknown[0]}" is not one of {", ".join(known)}.', name, where, code="bad_value"
        )
    return words
