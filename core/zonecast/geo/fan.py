"""Very many points on the geodesics from one place, from a few hundred that are solved exactly.

Away from the poles, latitude and longitude are smooth: a Fourier series in azimuth and a Chebyshev
series in distance give them within a metre, as two products of matrices.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import destination, radials, wrap_lon

_FARTHEST_KM, _HIGHEST_LAT = 1210.0, 66.0
_HARMONICS, _DEGREE = 16, 8


def _waves(azimuth_deg: Floats) -> Floats:
    turn = np.exp(1j * np.radians(azimuth_deg))
    powers = np.vander(turn, _HARMONICS + 1, increasing=True)
    return np.hstack([powers.real, powers.imag[:, 1:]])


_AZIMUTHS_DEG = np.linspace(0, 360, 2 * _HARMONICS + 1, endpoint=False)
_KNOTS = chebpts1(_DEGREE + 1)
_TO_WAVES = np.linalg.inv(_waves(_AZIMUTHS_DEG))
_TO_TERMS = np.linalg.inv(chebvander(_KNOTS, _DEGREE)).T


def fan(lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats) -> tuple[Floats, Floats]:
    """Latitudes and longitudes as (azimuth, distance) arrays. The distances rise."""
    if abs(lat) > _HIGHEST_LAT or distance_km[-1] > _FARTHEST_KM:
        return radials(lat, lon, azimuth_deg, distance_km)
    terms = chebvander(distance_km * (2 / _FARTHEST_KM) - 1, _DEGREE).T
    lats, lons = _waves(azimuth_deg) @ _series(lat, lon) @ terms
    lons += lon
    return lats, wrap_lon(lons) if abs(lon) > 150 else lons


@lru_cache(maxsize=4)
def _series(lat: float, lon: float) -> Floats:
    lats, lons = destination(lat, lon, _AZIMUTHS_DEG[:, None], (_KNOTS + 1) * _FARTHEST_KM / 2)
    return np.asarray(_TO_WAVES @ np.stack([lats, wrap_lon(lons - lon)]) @ _TO_TERMS)
