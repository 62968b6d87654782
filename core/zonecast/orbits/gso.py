"""Geostationary satellites seen from the ground."""

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.radio.constants import ORBIT_RATIO

GSO_ALTITUDE_KM = 35786.0
GSO_RADIUS_KM = EQUATORIAL_RADIUS_KM + GSO_ALTITUDE_KM


def look_angles(
    lat: Numbers, lon: Numbers, sat_lon: Numbers, sat_lat: Numbers = 0.0, ratio: float = ORBIT_RATIO
) -> tuple[Floats, Floats]:
    """Azimuth and elevation on a spherical Earth (RR Appendix 7, eq. 84-88).

    Written with arctangents, which also hold at the poles and straight overhead.
    """
    zeta, i, delta = np.radians(lat), np.radians(sat_lat), np.radians(sat_lon - lon)
    cos_psi = np.sin(zeta) * np.sin(i) + np.cos(zeta) * np.cos(i) * np.cos(delta)
    east = np.cos(i) * np.sin(delta)
    north = np.cos(zeta) * np.sin(i) - np.sin(zeta) * np.cos(i) * np.cos(delta)
    elevation = np.arctan2(cos_psi - 1 / ratio, np.hypot(east, north))
    return floats(np.degrees(np.arctan2(east, north)) % 360), floats(np.degrees(elevation))


def coverage_angle_deg(elevation_deg: Numbers, ratio: float = ORBIT_RATIO) -> Floats:
    """Angle at the Earth's centre between a satellite and the places that see it this high."""
    return floats(np.degrees(np.arccos(np.cos(np.radians(elevation_deg)) / ratio)) - elevation_deg)


def visible_half_arc_deg(lat: Numbers, elevation_deg: Numbers = 0.0) -> Floats:
    """Longitude either side of a station over which the arc is this high (eq. 103); else NaN."""
    with np.errstate(invalid="ignore"):
        cosine = np.cos(np.radians(coverage_angle_deg(elevation_deg))) / np.cos(np.radians(lat))
        return floats(np.degrees(np.arccos(cosine)))


def gso_position_km(sat_lon: Numbers) -> Floats:
    """Earth-fixed position, with x, y and z on the last axis."""
    angle = np.radians(floats(sat_lon))
    return floats(GSO_RADIUS_KM * np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=-1))
