"""The worst azimuth: from the formula of S.1257, then by a scan."""

from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, wrap_lon
from zonecast.orbits.constellation import dwell_azimuths_deg
from zonecast.orbits.gso import GSO_RADIUS_KM, look_angles
from zonecast.orbits.kepler import Orbits, subsatellite_point
from zonecast.sharing.constellation.receivers import Equipment
from zonecast.sharing.constellation.setting import Setting
from zonecast.sharing.constellation.simulation import scan, snapshot
from zonecast.sharing.constellation.sky import fan_azimuths_deg

_AROUND_DEG = 10.0
_AS_BAD = 0.99  # the scan cannot tell such peaks apart, as when they mirror each other


class Sweep(NamedTuple):
    """Mean I/N on every azimuth at one place."""

    azimuth_deg: Floats
    mean: Floats
    formula_deg: Floats  # S.1257's azimuths, for circular orbits

    @property
    def worst_deg(self) -> float:
        """The peak beside the formula's azimuth, unless the scan finds a higher one."""
        for start_deg in self.formula_deg:
            near = self.mean * (np.abs(wrap_lon(self.azimuth_deg - start_deg)) <= _AROUND_DEG)
            if near.max() >= _AS_BAD * self.mean.max() > 0:
                return float(self.azimuth_deg[near.argmax()])
        return float(self.azimuth_deg[self.mean.argmax()])

    def toward(self, azimuth_deg: float | None) -> float:
        """At one azimuth, or else at the worst."""
        if azimuth_deg is None:
            return float(self.mean.max())
        return float(np.interp(azimuth_deg, self.azimuth_deg, self.mean, period=360))


def sweep(setting: Setting, equipment: Equipment, lat: Floats, lon: Floats) -> list[Sweep]:
    """The mean interference on every azimuth, at each place."""
    if setting.still:
        return [_still(setting, equipment, *place) for place in zip(lat, lon, strict=True)]
    azimuth_deg, means = scan(setting, equipment.at(lat, lon, 0.0))
    formulas = (_by_formula(setting, equipment, float(each)) for each in lat)
    return [Sweep(azimuth_deg, *found) for found in zip(means, formulas, strict=True)]


def toward_satellites(setting: Setting, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """Azimuth and elevation of each parked satellite, by (place, satellite)."""
    sat_lon = subsatellite_point(setting.satellites.positions_km(0.0))[1]
    return look_angles(
        lat[:, None], lon[:, None], sat_lon, 0.0, GSO_RADIUS_KM / EQUATORIAL_RADIUS_KM
    )


def _still(setting: Setting, equipment: Equipment, lat: float, lon: float) -> Sweep:
    azimuths, elevations = toward_satellites(setting, floats([lat]), floats([lon]))
    azimuth_deg = np.union1d(fan_azimuths_deg(equipment.beamwidth_deg), azimuths[elevations >= 0])
    return Sweep(azimuth_deg, snapshot(setting, equipment.at(lat, lon, azimuth_deg)), np.zeros(0))


def _by_formula(setting: Setting, equipment: Equipment, lat: float) -> Floats:
    shell = setting.satellites
    if setting.parked or not isinstance(shell, Orbits) or shell.eccentricity.any():
        return np.zeros(0)
    elevation_deg = max(0.0, float(equipment.antennas.elevation_deg[0]))
    return dwell_azimuths_deg(lat, shell.semi_major_km[0], shell.inclination_deg[0], elevation_deg)
