"""Satellites given by mean elements, as in TLE and OMM files, moved by SGP4."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from sgp4.api import WGS72, Satrec, SatrecArray
from sgp4.propagation import gstime

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.orbits.kepler import DAY_S, EARTH_RAD_S, semi_major_axis_km

SGP4_ZERO_JD = 2433281.5  # 31 December 1949, from which SGP4 counts days


@dataclass(frozen=True)
class Catalogue:
    """One entry for each satellite. Drag is left out, since a working system holds its altitude."""

    names: tuple[str, ...]
    epoch_jd: Floats
    period_s: Floats
    eccentricity: Floats
    inclination_deg: Floats
    node_deg: Floats  # right ascension of the ascending node
    perigee_argument_deg: Floats
    mean_anomaly_deg: Floats

    def __len__(self) -> int:
        return len(self.names)

    @property
    def semi_major_km(self) -> Floats:
        return semi_major_axis_km(self.period_s)

    @property
    def start_jd(self) -> float:
        """Time zero: 00:00 UTC on the day of the latest epoch."""
        return float(np.floor(self.epoch_jd.max() - 0.5) + 0.5)

    @property
    def greenwich_rad(self) -> float:
        """The Earth's turn among the stars at time zero."""
        return float(gstime(self.start_jd))

    def propagator(self) -> Callable[[Floats], Floats]:
        """From times to positions among the stars, as (satellite, time, xyz); NaN on failure."""
        records = [Satrec() for _ in self.names]
        w, i, m, node = np.radians(
            [self.perigee_argument_deg, self.inclination_deg, self.mean_anomaly_deg, self.node_deg]
        )
        days, per_minute = self.epoch_jd - SGP4_ZERO_JD, 2 * np.pi * 60 / self.period_s
        elements = zip(days, self.eccentricity, w, i, m, per_minute, node, strict=True)
        for record, (day, *rest) in zip(records, elements, strict=True):
            record.sgp4init(WGS72, "i", 0, day, 0.0, 0.0, 0.0, *rest)
        array, start_jd = SatrecArray(records), self.start_jd

        def inertial_km(time_s: Floats) -> Floats:
            errors, position, _ = array.sgp4(np.full(len(time_s), start_jd), time_s / DAY_S)
            position[errors != 0] = np.nan
            return floats(position)

        return inertial_km

    def positions_km(self, time_s: Numbers) -> Floats:
        """Earth-fixed positions, shaped (*time, satellite, xyz)."""
        t = floats(time_s).ravel()
        x, y, z = self.propagator()(t).T
        turn = self.greenwich_rad + EARTH_RAD_S * t[:, None]
        fixed = x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn), z
        return np.stack(fixed, axis=-1).reshape(*np.shape(time_s), len(self), 3)
