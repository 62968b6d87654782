"""The distances of both modes for one set of system parameters."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.sharing.coordination.gains import receiver_gain_dbi
from zonecast.sharing.coordination.parameters import System, correction_db
from zonecast.sharing.coordination.radials import Radials
from zonecast.sharing.coordination.rain import Rain
from zonecast.studies.contour.keys import Contour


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
class Supplement:
    """A contour that informs, but does not trigger coordination."""

    mode: str
    distance_km: Floats
    reduction_db: float = math.nan
    avoidance_deg: float = math.nan


def find_distances(
    station: Contour, around: Radials, rain: Rain | None, system: System | None
) -> Distances:
    blank = np.full(len(around.azimuth_deg), np.nan)
    if system is None or station.required_loss_db is not None:
        required_db = np.full_like(blank, station.required_loss_db)
        time_pct, x_db = station.time_pct or math.nan, correction_db(station)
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
