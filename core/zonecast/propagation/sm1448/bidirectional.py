"""The rain-scatter area between two GSO earth stations (RR Appendix 7, Annex 5 section 3)."""

import math

import numpy as np
import shapely

from zonecast.base.arrays import Floats, floats
from zonecast.radio.constants import ORBIT_RATIO

_HALF_SECTOR_DEG = 3.0


def rain_area_km(
    lat: float,
    beam_deg: tuple[float, float],
    other_min_elevation_deg: float,
    rain_height_km: float,
    minimum_km: float,
    azimuth_deg: Floats,
) -> Floats:
    """The area's edge on each azimuth, for a beam of this azimuth and elevation (eq. 104, 105)."""
    lowest = math.radians(other_min_elevation_deg)
    max_lat = math.acos(math.cos(lowest) / ORBIT_RATIO) - lowest
    reach_km = 130.4 * math.sqrt(rain_height_km)
    distance_km = np.full(len(azimuth_deg), minimum_km)
    if reach_km <= minimum_km or abs(math.radians(lat)) > max_lat:
        return distance_km
    slope = math.tan(math.radians(beam_deg[1]))
    cell = _along(beam_deg[0], 8500 * (math.sqrt(slope**2 + rain_height_km / 4250) - slope))
    worst_deg = math.degrees(math.acos(math.tan(math.radians(lat)) / math.tan(max_lat)))
    sector_deg = np.linspace(-_HALF_SECTOR_DEG, _HALF_SECTOR_DEG, 7)
    for middle_deg in (worst_deg, 360 - worst_deg):
        corners = [
            _along(np.arange(360.0), minimum_km),
            cell + _along(middle_deg + sector_deg, reach_km),
        ]
        hull = shapely.convex_hull(shapely.multipoints(np.concatenate(corners)))
        east, north = shapely.get_coordinates(shapely.segmentize(hull, 1.0)).T
        edge_deg, edge_km = np.degrees(np.arctan2(east, north)), np.hypot(east, north)
        distance_km = np.maximum(distance_km, np.interp(azimuth_deg, edge_deg, edge_km, period=360))
    return distance_km


def _along(azimuth_deg: float | Floats, distance_km: float) -> Floats:
    angle = np.radians(azimuth_deg)
    return floats(distance_km * np.stack([np.sin(angle), np.cos(angle)], axis=-1))
