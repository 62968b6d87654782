"""Whether a site's horizon runs off the DEM."""

import math
from dataclasses import replace

import numpy as np

from zonecast.geo.geodesy import radials
from zonecast.geo.horizon import Horizon
from zonecast.scene.land.skyline import RADIUS_KM, elevation_deg
from zonecast.sharing.siting.constraints import Rules

TOO_NEAR_KM = 5.0  # Appendix 7 takes a horizon's distance into account as far as this
_AZIMUTHS_DEG = np.arange(0.0, 360, 3)
_DISTANCES_KM = np.geomspace(0.05, RADIUS_KM, 280)


def dem_edge(rules: Rules, lat: float, lon: float, horizon: Horizon) -> tuple[float, bool]:
    """How near the DEM ends on land, or NaN; and whether that makes the horizon uncertain.

    It does if the edge is very near, or if ground as high as any in reach, standing just beyond
    the edge, would hide the beam.
    """
    screener, terrain = rules.screener, rules.screener.model.terrain
    if terrain.smooth or terrain.fetches:
        return math.nan, False
    ground_m = terrain.known_ground_m(*radials(lat, lon, _AZIMUTHS_DEG, _DISTANCES_KM))
    if not (ends := np.isnan(ground_m).any(axis=1)).any():
        return math.nan, False
    edge_km = _DISTANCES_KM[np.isnan(ground_m).argmax(axis=1)]
    if (nearest_km := float(edge_km[ends].min())) < TOO_NEAR_KM:
        return nearest_km, True
    rise_m = np.nanmax(ground_m) - terrain.ground_m(lat, lon) - screener.height_m
    unseen = Horizon(_AZIMUTHS_DEG, np.where(ends, elevation_deg(rise_m, edge_km), -90), edge_km)
    highest_deg = np.maximum(horizon.elevation_deg, unseen.at(horizon.azimuth_deg)[0])
    pointing = screener.pointing(lat, lon)
    hidden = rules.hides(replace(horizon, elevation_deg=highest_deg), pointing)
    return nearest_km, hidden and not rules.hides(horizon, pointing)
