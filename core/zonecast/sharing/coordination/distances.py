"""The distances of both modes for one set of system parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import with_whole_degrees
from zonecast.radio.dishes import Antenna
from zonecast.scene.station.pointing import Pointing
from zonecast.schema.columns import quantity
from zonecast.sharing.coordination.case import Case
from zonecast.sharing.coordination.gains import receiver_gain_dbi
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.parameters import System, correction_db
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.coordination.rain import Rain
from zonecast.sharing.coordination.zone_uncertainty import ClearAir, clear_air_cases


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
    distance_km: Floats  # the larger, and never under the minimum

    @property
    def name(self) -> str:
        return self.system.column.column if self.system else ""


@dataclass(frozen=True)
class Coordination:
    """At one frequency, by one column of the tables."""

    case: Case
    antenna: Antenna | None  # these two are None only beside a required loss
    pointing: Pointing | None
    radials: Radials
    rain: Rain | None  # None where there is no rain scatter to compute
    systems: list[System]  # all that fit
    main: Distances

    @property
    def other_service(self) -> str | None:
        return self.main.system.other_service if self.main.system else None

    @property
    def is_least(self) -> bool:
        """Whether less power would leave the contour as it is. A rain circle is off centre."""
        least_km, system = self.radials.minimum_km + 1e-6, self.main.system
        if (self.main.mode1_km > least_km).any():
            return False
        if self.rain and self.rain.zone and system:
            return self.rain.radius_km(system) <= least_km
        return bool(self.main.distance_km.max() <= least_km)

    def modes(self) -> dict[str, Outline]:
        """Those that were computed. Rain is drawn every degree, so no chord is left outside."""
        radials, main, modes = self.radials, self.main, {}
        fine_deg = with_whole_degrees(radials.azimuth_deg)
        if 1 in self.case.options.modes:
            modes["mode1"] = radials.outline(main.mode1_km).on(fine_deg)
        if self.rain and main.system:
            rain_km = self.rain.distance_km(main.system, fine_deg)
            modes["mode2"] = Outline(radials.lat, radials.lon, fine_deg, rain_km)
        return modes

    def clear_air(self) -> list[ClearAir]:
        """Mode 1 on every azimuth of the survey, for judging its uncertainty."""
        if 1 not in self.case.options.modes:
            return []
        fine, main = self.radials.fine, self.main
        required_db = required_loss_db(self.case, fine, main.system)
        return clear_air_cases(fine, required_db, fine.model(main.time_pct, main.correction_db))


@dataclass(frozen=True)
class Supplement:
    """A contour that informs, but does not trigger coordination."""

    mode: str
    outline: Outline
    reduction_db: float = math.nan
    avoidance_deg: float = math.nan

    @property
    def label(self) -> str:
        if self.mode == "auxiliary_mode1":
            return f"Auxiliary: {quantity(self.reduction_db, 'reduction_db')} less loss"
        if self.mode == "auxiliary_mode2":
            return f"Auxiliary rain: beam {quantity(self.avoidance_deg, 'avoidance_deg')} off"
        return "Supplementary: time-variant gain"


def other_gain_dbi(case: Case, system: System, azimuth_deg: Floats) -> float | Floats:
    """The gain of the other station toward this one."""
    if case.bidirectional:
        return receiver_gain_dbi(system, case.station.lat, azimuth_deg)
    return system.other_gain_dbi


def required_loss_db(case: Case, radials: Radials, system: System | None) -> Floats:
    if system is None or case.options.required_loss_db is not None:
        return np.full(len(radials.azimuth_deg), case.options.required_loss_db)
    other_dbi = other_gain_dbi(case, system, radials.azimuth_deg)
    return system.isolation_db + radials.gain_dbi + other_dbi  # eq. 4 and 6


def find_distances(
    case: Case, radials: Radials, rain: Rain | None, system: System | None
) -> Distances:
    """The distances of both modes on each azimuth, for one set of system parameters."""
    blank = np.full(len(radials.azimuth_deg), np.nan)
    required_db = required_loss_db(case, radials, system)
    if system is None or case.options.required_loss_db is not None:
        time_pct, x_db = case.options.table_values.get("time_pct", math.nan), correction_db(case)
    else:
        time_pct, x_db = system.time_pct, system.correction_db
    mode1_km, capped = blank, np.full(len(blank), False)
    if 1 in case.options.modes:
        mode1_km, capped = radials.mode1_km(required_db, time_pct, x_db)
    mode2_km = rain.distance_km(system, radials.azimuth_deg) if rain and system else blank
    distance_km = np.fmax(mode1_km, mode2_km)
    distance_km[np.isnan(distance_km)] = radials.minimum_km
    return Distances(system, time_pct, x_db, required_db, mode1_km, capped, mode2_km, distance_km)


def auxiliary_contours(
    coordination: Coordination, reductions_db: Sequence[float], angles_deg: Sequence[float]
) -> list[Supplement]:
    """The auxiliary contours of mode 1 and of mode 2."""
    case, radials, rain, main = (
        coordination.case,
        coordination.radials,
        coordination.rain,
        coordination.main,
    )
    contours = []
    if reductions_db and 1 not in case.options.modes:
        raise InputError(
            "these contours need mode 1 among the modes.", "auxiliary_db", code="conflict"
        )
    for reduction_db in sorted({abs(level) for level in reductions_db}):
        distance_km, _ = radials.mode1_km(main.required_db - reduction_db, main.time_pct)
        outline = radials.outline(np.minimum(distance_km, main.mode1_km))
        contours.append(Supplement("auxiliary_mode1", outline, reduction_db=reduction_db))
    if angles_deg and (2 not in case.options.modes or case.bidirectional):
        raise InputError(
            "these contours need mode 2, against terrestrial stations.",
            "auxiliary_deg",
            code="conflict",
        )
    if rain is None or main.system is None:
        return contours
    for angle_deg in sorted(set(angles_deg)):
        distance_km = rain.distance_km(main.system, radials.azimuth_deg, angle_deg)
        outline = radials.outline(np.minimum(distance_km, main.mode2_km))
        contours.append(Supplement("auxiliary_mode2", outline, avoidance_deg=angle_deg))
    return contours
