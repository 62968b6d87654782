"""Interpolates many points along the geodesics from one place.

Away from the poles, latitude and longitude are smooth: a Fourier series in azimuth and a polynomial
in distance give them within a metre, as two products of matrices.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebpts1

from zonecast.base.arrays import Floats
from zonecast.geo.geodesy import WHOLE_DEG, destination, radials, wrap_lon

_FARTHEST_KM, _HIGHEST_LAT = 1210.0, 66.0
_SHORT_KM = 10.0  # under this, a metre would show
_HARMONICS, _DEGREE = 16, 8


def _waves(azimuth_deg: Floats) -> Floats:
    turn = np.exp(1j * np.radians(azimuth_deg))
    powers = np.vander(turn, _HARMONICS + 1, increasing=True)
    return np.hstack([powers.real, powers.imag[:, 1:]])


_AZIMUTHS_DEG = np.linspace(0, 360, 2 * _HARMONICS + 1, endpoint=False)
_KNOTS = chebpts1(_DEGREE + 1)
_TO_WAVES = np.linalg.inv(_waves(_AZIMUTHS_DEG))
_TO_TERMS = np.linalg.inv(np.vander(_KNOTS, increasing=True)).T


_WHOLE_DEGREES = _waves(WHOLE_DEG)


def fan(
    lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats, single: bool = False
) -> tuple[Floats, Floats]:
    """Latitudes and longitudes as (azimuth, distance) arrays. The distances rise.

    `single` precision is quicker still, and is within 5 m.
    """
    if abs(lat) > _HIGHEST_LAT or distance_km[-1] > _FARTHEST_KM:
        return radials(lat, lon, azimuth_deg, distance_km)
    kind = np.float32 if single else np.float64
    polynomials: Floats = _polynomials(lat, lon, azimuth_deg).astype(kind)
    points = polynomials.reshape(-1, _DEGREE + 1) @ _powers(distance_km, kind)
    lats, lons = points.reshape(2, len(azimuth_deg), len(distance_km))
    return lats, wrap_lon(lons) if abs(lon) > 150 else lons


def ends(lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats) -> tuple[Floats, Floats]:
    """The latitudes and longitudes at one distance on each azimuth."""
    if abs(lat) > _HIGHEST_LAT or distance_km.max() > _FARTHEST_KM or distance_km.min() < _SHORT_KM:
        return destination(lat, lon, azimuth_deg, distance_km)
    powers = _powers(distance_km, np.float64)
    lats, lons = np.einsum("cat,ta->ca", _polynomials(lat, lon, azimuth_deg), powers)
    return lats, wrap_lon(lons) if abs(lon) > 150 else lons


def _polynomials(lat: float, lon: float, azimuth_deg: Floats) -> Floats:
    series, on_degrees = _series(lat, lon)
    if azimuth_deg is WHOLE_DEG:
        return on_degrees
    whole = azimuth_deg.astype(np.intp)
    polynomials, between = on_degrees.take(whole % 360, axis=1), whole != azimuth_deg
    if between.any():
        polynomials[:, between] = _waves(azimuth_deg[between]) @ series
    return polynomials


def _powers(distance_km: Floats, kind: type) -> Floats:
    powers: Floats = np.empty((_DEGREE + 1, len(distance_km)), kind)
    powers[0], powers[1] = 1, distance_km * (2 / _FARTHEST_KM) - 1
    for known in (1, 2, 4):  # twice as many each time
        np.multiply(powers[1 : known + 1], powers[known], out=powers[known + 1 : 2 * known + 1])
    return powers


@lru_cache(maxsize=4)
def _series(lat: float, lon: float) -> tuple[Floats, Floats]:
    """The series, and its polynomials on each whole degree. The west mirrors the east."""
    eastern_deg = _AZIMUTHS_DEG[: _HARMONICS + 1, None]
    lats, turns = destination(lat, 0.0, eastern_deg, (_KNOTS + 1) * _FARTHEST_KM / 2)
    knots = np.stack([np.vstack([lats, lats[:0:-1]]), lon + np.vstack([turns, -turns[:0:-1]])])
    series = _TO_WAVES @ knots @ _TO_TERMS
    return series, _WHOLE_DEGREES @ series
