"""The distances of both modes for one set of system parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.base.errors import InputError
from zonecast.sharing.coordination.gains import receiver_gain_dbi
from zonecast.sharing.coordination.parameters import System, correction_db
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.coordination.rain import Rain
from zonecast.sharing.coordination.request import Request


@dataclass(frozen=True)
class Distances:
    """On each azimuth. A mode that is left out is NaN."""

    system: System | None
    time_pct: float
    correction_db: float
    required_db: Floats
    mode1_km: Floats
    capped: Bools
    mode2_km: Floats

    @property
    def distance_km(self) -> Floats:
        return np.fmax(self.mode1_km, self.mode2_km)

    @property
    def name(self) -> str:
        return self.system.column.column if self.system else ""


@dataclass(frozen=True)
class Coordination:
    request: Request
    around: Radials
    rain: Rain | None  # None where mode 2 is left out
    systems: list[System]  # all that fit
    main: Distances  # of the most protective

    def contours(self) -> list[dict[str, Any]]:
        """The whole, then each mode. Rain is drawn every degree, so no chord is left outside."""
        around, main = self.around, self.main
        fine_deg = np.union1d(np.arange(360.0), around.azimuth_deg)
        modes = {}
        if not np.isnan(main.mode1_km).all():
            modes["mode1"] = np.interp(fine_deg, around.azimuth_deg, main.mode1_km, period=360)
        if self.rain:
            modes["mode2"] = self.rain.distance_km(main.system, fine_deg)
        rows = [around.contour(mode, distance_km, fine_deg) for mode, distance_km in modes.items()]
        whole_km = np.max(list(modes.values()), axis=0)
        for row, distance_km in zip(rows, modes.values(), strict=True):
            if np.allclose(distance_km, whole_km, rtol=0, atol=1e-6):
                return [row | {"mode": "coordination"}, *rows]
        return [around.contour("coordination", whole_km, fine_deg), *rows]


@dataclass(frozen=True)
class Supplement:
    """A contour that informs, but does not trigger coordination."""

    mode: str
    distance_km: Floats
    reduction_db: float = math.nan
    avoidance_deg: float = math.nan


def find_distances(
    station: Request, around: Radials, rain: Rain | None, system: System | None
) -> Distances:
    blank = np.full(len(around.azimuth_deg), np.nan)
    if system is None or station.required_loss_db is not None:
        required_db = np.full_like(blank, station.required_loss_db)
        time_pct, x_db = station.table_values.get("time_pct", math.nan), correction_db(station)
    else:
        other_dbi: float | Floats = system.other_gain_dbi
        if station.bidirectional:
            other_dbi = receiver_gain_dbi(system, station.lat, around.azimuth_deg)
        required_db = system.isolation_db + around.gain_dbi + other_dbi  # eq. 4 and 6
        time_pct, x_db = system.time_pct, system.correction_db
    mode1_km, capped = blank, np.full(len(blank), False)
    if 1 in station.modes:
        mode1_km, capped = around.mode1_km(required_db, time_pct, x_db)
    mode2_km = rain.distance_km(system, around.azimuth_deg) if rain else blank
    return Distances(system, time_pct, x_db, required_db, mode1_km, capped, mode2_km)


def auxiliary_contours(
    found: Coordination, reductions_db: Sequence[float], angles_deg: Sequence[float]
) -> list[Supplement]:
    station, around, rain, main = found.request, found.around, found.rain, found.main
    contours = []
    if reductions_db and 1 not in station.modes:
        raise InputError("these contours need mode 1 among the modes.", "auxiliary_db")
    for reduction_db in sorted({abs(level) for level in reductions_db}):
        distance_km, _ = around.mode1_km(main.required_db - reduction_db, main.time_pct)
        distance_km = np.minimum(distance_km, main.mode1_km)
        contours.append(Supplement("auxiliary_mode1", distance_km, reduction_db=reduction_db))
    for angle_deg in sorted(set(angles_deg)):
        if rain is None or station.bidirectional:
            raise InputError(
                "these contours need mode 2, against terrestrial stations.", "auxiliary_deg"
            )
        distance_km = rain.distance_km(main.system, around.azimuth_deg, angle_deg)
        distance_km = np.minimum(distance_km, main.mode2_km)
        contours.append(Supplement("auxiliary_mode2", distance_km, avoidance_deg=angle_deg))
    return contours
