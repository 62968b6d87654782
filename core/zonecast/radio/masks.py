"""Limits on the pfd at the Earth's surface, against the angle of arrival.

The published ones are the rows of data/pfd_masks.csv, from the Radio Regulations of 2024. There
"5:-115" is an angle and a limit, and "5.7~53:-109+25lg(d-5)" is a curve between two angles.
"""

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.density import KHZ, MHZ, Density

TABLE = Path(__file__).parents[1] / "data" / "pfd_masks.csv"
_CURVE = re.compile(r"(.+)~(.+):(-[\d.]+)\+([\d.]+)lg\(d(-[\d.]+)?\)")
_CURVE_POINTS = 25  # straight lines between so many lie under the curve, by less than 0.05 dB
LARGE_SYSTEM = 1000  # satellites, from which X depends on how many are visible
TITLES = {
    "sa1626": "SA.1626",
    "article21": "Article 21 Table 21-4",
    "appendix5": "Appendix 5 Table 5-2",
}


@dataclass(frozen=True)
class Limit:
    """Straight lines between points, level beyond the first and the last."""

    arrival_deg: tuple[float, ...]
    pfd_dbw_m2: tuple[float, ...]  # in the reference bandwidth
    ref_bandwidth_khz: float = 1000.0


@dataclass(frozen=True)
class Mask:
    """Limits that all apply, to a flat spectrum that is `carrier_khz` wide."""

    title: str
    limits: tuple[Limit, ...]
    carrier_khz: float = math.inf

    def density(self, arrival_deg: Numbers) -> Density:
        """The highest pfd that meets every limit."""
        levels = (self._in_mhz(limit, arrival_deg) for limit in self.limits)
        return Density(reduce(np.minimum, levels), MHZ, self.carrier_khz * KHZ)

    def pfd_dbw_m2_mhz(self, arrival_deg: Numbers) -> Floats:
        return floats(self.density(arrival_deg).level_db)

    def felt_in(self, bandwidth_khz: float) -> "Mask":
        """As it binds the worst `bandwidth_khz` of a spectrum that need not be flat.

        Where one limit is for so narrow a band, the others allow all their power to lie in it.
        """
        if all(limit.ref_bandwidth_khz > bandwidth_khz for limit in self.limits):
            bandwidth_khz = min(limit.ref_bandwidth_khz for limit in self.limits)
        limits = (
            replace(limit, ref_bandwidth_khz=min(limit.ref_bandwidth_khz, bandwidth_khz))
            for limit in self.limits
        )
        return replace(self, limits=tuple(limits))

    @property
    def ref_bandwidth_khz(self) -> float:
        """That of the limit which is strictest at the horizon."""
        return min(self.limits, key=lambda limit: float(self._in_mhz(limit, 0))).ref_bandwidth_khz

    @property
    def corners_deg(self) -> list[float]:
        """The angles of arrival at which a limit bends, with 0° and 90°."""
        return sorted({0.0, 90.0, *(angle for limit in self.limits for angle in limit.arrival_deg)})

    def _in_mhz(self, limit: Limit, arrival_deg: Numbers) -> Floats:
        ref_hz, carrier_hz = limit.ref_bandwidth_khz * KHZ, self.carrier_khz * KHZ
        levels = Density(floats(limit.pfd_dbw_m2), ref_hz, carrier_hz).within(MHZ)
        return floats(np.interp(arrival_deg, limit.arrival_deg, levels))


def ramp(low: float, high: float, ref_bandwidth_khz: float = 1000.0) -> Limit:
    """The usual shape: `low` up to 5°, rising to `high` at 25°."""
    return Limit((5.0, 25.0), (low, high), ref_bandwidth_khz)


@dataclass(frozen=True)
class Row:
    """A published limit, and what it applies to."""

    family: str
    from_ghz: float
    to_ghz: float
    services: tuple[str, ...]
    orbits: tuple[str, ...]
    base: Limit
    low_angle_term: str  # X or Y of Table 21-4, which tighten the limit for many satellites
    applies: str  # where, if not everywhere

    @property
    def band(self) -> str:
        return f"{self.from_ghz:g}–{self.to_ghz:g} GHz"

    def limit(self, satellites: int = 1, visible: int | None = None) -> Limit:
        if not self.low_angle_term:
            return self.base
        low, high = self.base.pfd_dbw_m2
        term_db = x_db(satellites, visible) if self.low_angle_term == "X" else y_db(satellites)
        return ramp(low - term_db, high, self.base.ref_bandwidth_khz)


def x_db(satellites: int, visible: int | None = None) -> float:
    """X of No. 21.16.6, for non-GSO systems in 17.7–19.3 GHz.

    `visible` is Nv, the most satellites seen at once from any place. By default it is all of them.
    """
    if satellites <= 288:
        return max(0.0, 5 / 119 * (satellites - 50))
    if satellites < LARGE_SYSTEM:
        return (satellites + 402) / 69
    visible_db = 10 * math.log10(visible or satellites)
    return max(20.3, visible_db) if satellites <= 6000 else visible_db + 1


def y_db(satellites: int) -> float:
    """Y of Table 21-4, for the co-frequency non-GSO satellites of a hemisphere in 3.4–4.2 GHz."""
    return 0.0 if satellites <= 2 else 5 * math.log10(satellites)


@cache
def published_rows() -> tuple[Row, ...]:
    with TABLE.open(encoding="utf-8", newline="") as file:
        return tuple(map(_row, csv.DictReader(file)))


def _points(word: str) -> list[tuple[float, float]]:
    if curve := _CURVE.fullmatch(word):
        first, last, level, slope, shift = (float(part or 0) for part in curve.groups())
        spans = np.geomspace(first + shift, last + shift, _CURVE_POINTS).tolist()
        return [(round(span - shift, 6), level + slope * math.log10(span)) for span in spans]
    angle, _, limit = word.partition(":")
    return [(float(angle), float(limit))]


def _row(cells: dict[str, str]) -> Row:
    points = (point for word in cells["points"].split() for point in _points(word))
    angles, levels = zip(*points, strict=True)
    return Row(
        family=cells["family"],
        from_ghz=float(cells["from_ghz"]),
        to_ghz=float(cells["to_ghz"]),
        services=tuple(cells["services"].split()),
        orbits=tuple(cells["orbits"].split()),
        base=Limit(angles, levels, float(cells["ref_bandwidth_khz"])),
        low_angle_term=cells["low_angle_term"],
        applies=cells["applies"],
    )


def matching_rows(
    family: str, orbit: str, freq_ghz: float | None = None, service: str | None = None
) -> Sequence[Row]:
    """The rows of a published pfd mask that apply.

    `orbit` is gso, ngso or heo. A HEO takes the non-GSO rows where it has none of its own.
    """
    rows = [
        row
        for row in published_rows()
        if row.family == family and orbit in row.orbits
        if freq_ghz is None or row.from_ghz <= freq_ghz <= row.to_ghz
        if service is None or service in row.services
    ]
    return matching_rows(family, "ngso", freq_ghz, service) if orbit == "heo" and not rows else rows
