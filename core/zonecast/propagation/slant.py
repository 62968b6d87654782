"""Gaseous absorption on the way to space, through a mean atmosphere (P.676 Annex 1, P.835)."""

from functools import lru_cache

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM
from zonecast.propagation.p676 import specific_attenuation_db_km

_EDGES_KM = 30 * np.linspace(0, 1, 41) ** 2
_ELEVATIONS_DEG = 90 * np.linspace(0, 1, 201) ** 2
_TROPOPAUSE_KM = 11.0


def gaseous_loss_db(freq_ghz: float, elevation_deg: Numbers) -> Floats:
    """The gaseous loss on an Earth-space path.

    From sea level along a straight ray. A ray below the horizon takes the horizon's loss.
    """
    return floats(np.interp(elevation_deg, _ELEVATIONS_DEG, _losses_db(freq_ghz)))


@lru_cache(maxsize=256)
def _losses_db(freq_ghz: float) -> Floats:
    middles_km = (_EDGES_KM[:-1] + _EDGES_KM[1:]) / 2
    gamma = floats([specific_attenuation_db_km(freq_ghz, *_air(km)) for km in middles_km])
    nearest_km = EQUATORIAL_RADIUS_KM * np.cos(np.radians(_ELEVATIONS_DEG))[:, None]
    along_km = np.sqrt((EQUATORIAL_RADIUS_KM + _EDGES_KM) ** 2 - nearest_km**2)
    return floats(np.diff(along_km) @ gamma)


def _air(height_km: float) -> tuple[float, float, float]:
    """Water vapour in g/m³, dry-air pressure in hPa, and temperature in K."""
    temp_k = 288.15 - 6.5 * min(height_km, _TROPOPAUSE_KM)
    above_km = max(height_km - _TROPOPAUSE_KM, 0)
    pressure_hpa = 1013.25 * (temp_k / 288.15) ** 5.256 * np.exp(-34.163 * above_km / temp_k)
    vapour_g_m3 = 7.5 * np.exp(-height_km / 2)
    return vapour_g_m3, pressure_hpa - vapour_g_m3 * temp_k / 216.7, temp_k
