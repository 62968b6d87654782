"""Keplerian orbits whose nodes precess, in Earth-fixed coordinates.

Altitudes are above the equatorial radius. The perigee stays where it is put, as it does at the
critical inclination or under station keeping.
"""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM

MU_KM3_S2 = 398600.4418
J2 = 1.08262668e-3
EARTH_RAD_S = 7.2921159e-5
DAY_S = 86400.0
SIDEREAL_DAY_S = 2 * np.pi / EARTH_RAD_S


def period_s(semi_major_km: Numbers) -> Floats:
    """The orbital period for a semi-major axis."""
    return floats(2 * np.pi * np.sqrt(floats(semi_major_km) ** 3 / MU_KM3_S2))


def semi_major_axis_km(period_s: Numbers) -> Floats:
    """The semi-major axis for an orbital period."""
    return floats(np.cbrt(MU_KM3_S2 * (floats(period_s) / (2 * np.pi)) ** 2))


def ellipse(perigee_km: float, apogee_km: float) -> tuple[float, float]:
    """Semi-major axis in km and eccentricity, from the two altitudes."""
    semi_major_km = EQUATORIAL_RADIUS_KM + (perigee_km + apogee_km) / 2
    return semi_major_km, (apogee_km - perigee_km) / (2 * semi_major_km)


def nodal_precession_rad_s(
    semi_major_km: Numbers, eccentricity: Numbers, inclination_deg: Numbers
) -> Floats:
    """Eastward drift of the ascending node among the stars, due to the Earth's bulge."""
    ratio = EQUATORIAL_RADIUS_KM / (semi_major_km * (1 - eccentricity**2))
    motion = 2 * np.pi / period_s(semi_major_km)
    return floats(-1.5 * J2 * ratio**2 * motion * np.cos(np.radians(inclination_deg)))


def eccentric_anomaly(mean_anomaly: Numbers, eccentricity: Numbers) -> Floats:
    """Kepler's equation, E - e sin E = M, in radians from -π to π."""
    mean = (floats(mean_anomaly) + np.pi) % (2 * np.pi) - np.pi
    anomaly = mean + 0.85 * eccentricity * np.sign(mean)  # Newton converges from here for any e
    for _ in range(30):
        step = (anomaly - eccentricity * np.sin(anomaly) - mean) / (
            1 - eccentricity * np.cos(anomaly)
        )
        anomaly = anomaly - step
        if np.all(np.abs(step) < 1e-9):
            break
    return floats(anomaly)


@dataclass(frozen=True)
class Orbits:
    """The elements at time zero, one entry for each satellite. Build it with `orbits`."""

    semi_major_km: Floats
    eccentricity: Floats
    inclination_deg: Floats
    node_lon: Floats
    perigee_argument_deg: Floats
    mean_anomaly_deg: Floats
    precession_rad_s: Floats

    def __len__(self) -> int:
        return len(self.semi_major_km)

    @property
    def period_s(self) -> Floats:
        return period_s(self.semi_major_km)

    def positions_km(self, time_s: Numbers) -> Floats:
        """Earth-fixed positions, shaped (*time, satellite, xyz)."""
        t = floats(time_s)[..., None]
        a, e = self.semi_major_km, self.eccentricity
        mean = np.radians(self.mean_anomaly_deg) + 2 * np.pi * t / self.period_s
        anomaly = eccentric_anomaly(mean, e) if e.any() else mean
        p, q = a * (np.cos(anomaly) - e), a * np.sqrt(1 - e**2) * np.sin(anomaly)
        w, i = np.radians(self.perigee_argument_deg), np.radians(self.inclination_deg)
        along, across = p * np.cos(w) - q * np.sin(w), p * np.sin(w) + q * np.cos(w)
        node = np.radians(self.node_lon) + (self.precession_rad_s - EARTH_RAD_S) * t
        x = along * np.cos(node) - across * np.cos(i) * np.sin(node)
        y = along * np.sin(node) + across * np.cos(i) * np.cos(node)
        return np.stack([x, y, across * np.sin(i)], axis=-1)


def orbits(
    semi_major_km: Numbers,
    inclination_deg: Numbers,
    eccentricity: Numbers = 0.0,
    node_lon: Numbers = 0.0,
    perigee_argument_deg: Numbers = 0.0,
    mean_anomaly_deg: Numbers = 0.0,
    precession: bool = True,
) -> Orbits:
    """Satellites from elements that broadcast. `node_lon` is the ascending node at time zero."""
    a, e, i, node, perigee, mean = np.broadcast_arrays(
        np.atleast_1d(floats(semi_major_km)),
        floats(eccentricity),
        floats(inclination_deg),
        floats(node_lon),
        floats(perigee_argument_deg),
        floats(mean_anomaly_deg),
    )
    return Orbits(a, e, i, node, perigee, mean, nodal_precession_rad_s(a, e, i) * precession)


def plane_slots_deg(
    planes: int, sats_per_plane: int, phasing_deg: float, plane_spacing_deg: float
) -> tuple[Floats, Floats]:
    """Each satellite's offset in node and in mean anomaly from the first of a constellation."""
    plane, slot = np.divmod(np.arange(planes * sats_per_plane), sats_per_plane)
    return floats(plane * plane_spacing_deg), plane * phasing_deg + slot * 360 / sats_per_plane


def subsatellite_point(position_km: Floats) -> tuple[Floats, Floats]:
    """Geocentric latitude and longitude under an Earth-fixed position."""
    x, y, z = np.moveaxis(position_km, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
