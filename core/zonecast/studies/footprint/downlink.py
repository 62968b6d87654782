"""A satellite's beams, and what they put on the ground."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, WGS84
from zonecast.radio.decibels import from_db, spreading_loss_db, to_db
from zonecast.radio.masks import Mask
from zonecast.scene.satellites.beam import Beam

HORIZON_DEG = -1e-6  # so that rounding does not hide the limb itself


class Carrier(NamedTuple):
    name: str
    beam: Beam
    eirp_dbw_mhz: float


class Ground(NamedTuple):
    """Values carry on smoothly beyond the horizon, where they mean nothing."""

    pfd_dbw_m2_mhz: Floats
    arrival_deg: Floats
    margin_db: Floats  # NaN without a mask

    @property
    def visible(self) -> Bools:
        return self.arrival_deg >= HORIZON_DEG


@dataclass(frozen=True, eq=False)
class Downlink:
    """With no carriers, `eirp_dbw_mhz` goes in every direction."""

    satellite_km: Floats
    carriers: Sequence[Carrier]
    eirp_dbw_mhz: float | None  # of the strongest beam; None where there is gain but no pfd
    mask: Mask | None
    carrier_hz: float = np.inf

    def at(self, lat: Numbers, lon: Numbers) -> Ground:
        """A column of latitudes and a row of longitudes give a grid."""
        ray, range_km, arrival_deg = self._sight(lat, lon)
        pfd = self._eirp_dbw_mhz(ray) - spreading_loss_db(range_km)
        limit = self.mask.pfd_dbw_m2_mhz(arrival_deg) if self.mask else np.nan
        return Ground(pfd, arrival_deg, limit - pfd)

    def relative_gain_db(self, lat: Numbers, lon: Numbers) -> Floats:
        """Of whichever beam is nearest its own peak."""
        ray = self._sight(lat, lon)[0]
        gains = (carrier.beam.along_db(ray) for carrier in self.carriers)
        return reduce(np.maximum, gains) if self.carriers else np.zeros(ray.shape[:-1])

    def _eirp_dbw_mhz(self, ray: Floats) -> Numbers:
        if self.eirp_dbw_mhz is None:
            return np.nan
        levels = (eirp + beam.along_db(ray) for _, beam, eirp in self.carriers)
        if len(self.carriers) < 2:
            return next(levels, self.eirp_dbw_mhz)
        return to_db(reduce(np.add, map(from_db, levels)))

    def _sight(self, lat: Numbers, lon: Numbers) -> tuple[Floats, Floats, Floats]:
        """The vector from the satellite, its length and the angle of arrival, on WGS84.

        Terms in latitude and in longitude are kept apart, which is what makes a grid quick.
        """
        phi, lam = np.radians(lat), np.radians(lon)
        cos_phi, sin_phi, cos_lam, sin_lam = np.cos(phi), np.sin(phi), np.cos(lam), np.sin(lam)
        normal_km = EQUATORIAL_RADIUS_KM / np.sqrt(1 - WGS84.es * sin_phi**2)
        sat_x, sat_y, sat_z = self.satellite_km
        x = normal_km * cos_phi * cos_lam - sat_x
        y = normal_km * cos_phi * sin_lam - sat_y
        z = normal_km * (1 - WGS84.es) * sin_phi - sat_z
        range_km = np.sqrt(x * x + y * y + z * z)
        above_km = cos_phi * (sat_x * cos_lam + sat_y * sin_lam) + (
            sat_z * sin_phi - EQUATORIAL_RADIUS_KM**2 / normal_km
        )
        arrival_deg = np.degrees(np.arcsin(np.clip(above_km / range_km, -1, 1)))
        return np.stack(np.broadcast_arrays(x, y, z), axis=-1), range_km, floats(arrival_deg)
