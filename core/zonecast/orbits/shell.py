"""Where a satellite in a circular orbit spends its time, over the long run.

Unless its track repeats, its argument of latitude and its longitude are uniform and independent.
"""

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM, vertical
from zonecast.orbits.gso import coverage_angle_deg

_FLATTENING_DEG = 0.5  # more than the ellipsoid moves a station or tilts its horizon


def reach_deg(altitude_km: float, elevation_deg: float = 0.0) -> float:
    """An angle at the Earth's centre beyond which the satellite is surely lower than this."""
    ratio = (EQUATORIAL_RADIUS_KM + altitude_km) / POLAR_RADIUS_KM
    return float(coverage_angle_deg(elevation_deg, ratio)) + _FLATTENING_DEG


def shell_position_km(altitude_km: float, lat: Numbers, lon: Numbers) -> Floats:
    """The Earth-fixed position on the orbit shell above a geocentric latitude and a longitude."""
    return floats((EQUATORIAL_RADIUS_KM + altitude_km) * vertical(lat, lon))


def passes_near(
    lat: float, lon: float, within_deg: float, altitude_km: float, inclination_deg: float,
    draws: Floats,
) -> tuple[Floats, Floats]:  # fmt: skip
    """Positions within an angle of a place, from pairs of numbers spread evenly over 0 to 1.

    Each has a weight. The mean of weight × f(position) is the average of f over all of the time.
    """
    sin_i = max(np.sin(np.radians(inclination_deg)), 1e-9)
    edges = np.radians(np.clip([lat - within_deg, lat + within_deg], -90, 90))
    first, last = np.arcsin(np.clip(np.sin(edges) / sin_i, -1, 1))
    phi = np.arcsin(sin_i * np.sin(first + (last - first) * draws[:, 0]))
    zeta = np.radians(lat)
    cosine = (np.cos(np.radians(within_deg)) - np.sin(zeta) * np.sin(phi)) / (
        np.cos(zeta) * np.cos(phi)
    )
    half = np.arccos(np.clip(cosine, -1, 1))
    sat_lon = lon + np.degrees(half) * (2 * draws[:, 1] - 1)
    return shell_position_km(altitude_km, np.degrees(phi), sat_lon), (
        last - first
    ) * half / np.pi**2
