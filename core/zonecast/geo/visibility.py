"""What a satellite sees of the WGS84 ellipsoid."""

import numpy as np
from shapely import Geometry

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM, WGS84, wrap_lon
from zonecast.geo.rings import ring_polygon

_AXES_KM = np.array([EQUATORIAL_RADIUS_KM, EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM])
_RING_POINTS = 720
_LONGEST_EDGE_DEG = 0.5  # of longitude


def view_axes(direction: Floats) -> Floats:
    """Unit vectors, as rows: to the right (parallel to the equator), up, and along a direction."""
    ahead = direction / np.linalg.norm(direction)
    right = np.cross(ahead, (0, 0, 1))
    right = right / size if (size := np.linalg.norm(right)) > 1e-9 else np.array([0.0, 1.0, 0.0])
    return np.array([right, np.cross(right, ahead), ahead])


def lat_lon(ground_km: Floats) -> tuple[Floats, Floats]:
    """The latitudes and longitudes of Earth-fixed positions on the ellipsoid."""
    x, y, z = np.moveaxis(ground_km, -1, 0)
    return np.degrees(np.arctan2(z, (1 - WGS84.es) * np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def strike_km(satellite_km: Floats, ray: Floats) -> Floats:
    """Where each ray from a satellite first meets the ellipsoid; NaN if it misses."""
    start, step = satellite_km / _AXES_KM, ray / _AXES_KM
    a, b, c = (step * step).sum(axis=-1), step @ start, start @ start - 1
    with np.errstate(invalid="ignore"):
        reach = np.where(b < 0, (-b - np.sqrt(b * b - a * c)) / a, np.nan)
    return floats(satellite_km + reach[..., None] * ray)


def elevation_ring(
    satellite_km: Floats, elevation_deg: float = 0.0, turn_deg: Numbers | None = None
) -> tuple[Floats, Floats]:
    """Latitudes and longitudes of the places that see a satellite at one elevation.

    They lie at `turn_deg` anticlockwise from east; by default closely enough to be joined up.
    """
    if turn_deg is not None:
        return _ring(satellite_km, elevation_deg, floats(turn_deg))
    turns = np.arange(_RING_POINTS) * 360 / _RING_POINTS
    for _ in range(12):
        lat, lon = _ring(satellite_km, elevation_deg, turns)
        long = np.abs(wrap_lon(np.diff(lon, append=lon[0]))) > _LONGEST_EDGE_DEG
        if not long.any():
            break
        turns = np.union1d(turns, (turns + np.diff(turns, append=360) / 2)[long])
    return lat, lon


def _ring(satellite_km: Floats, elevation_deg: float, turn_deg: Floats) -> tuple[Floats, Floats]:
    right, up, down = view_axes(-satellite_km)
    turn = np.radians(turn_deg)[..., None]
    outward = np.cos(turn) * right + np.sin(turn) * up
    ratio = np.linalg.norm(satellite_km) / _AXES_KM[0]

    def on_a_sphere(elevation: Numbers) -> Floats:
        """The angle at the Earth's centre."""
        return floats(np.arccos(np.cos(elevation) / ratio) - elevation)

    angle = wanted = on_a_sphere(np.radians(elevation_deg))
    for _ in range(12):  # each step corrects the sphere's answer by its error on the ellipsoid
        ground = np.sin(angle) * outward - np.cos(angle) * down
        ground /= _length(ground / _AXES_KM)
        normal, sight = ground / _AXES_KM**2, satellite_km - ground
        sine = (normal * sight).sum(axis=-1, keepdims=True) / _length(normal) / _length(sight)
        error = wanted - on_a_sphere(np.arcsin(np.minimum(sine, 1)))
        if np.abs(error).max() < 1e-12:
            break
        angle = angle + error
    return lat_lon(ground)


def _length(vectors: Floats) -> Floats:
    return floats(np.linalg.norm(vectors, axis=-1, keepdims=True))


def visible_area(satellite_km: Floats, elevation_deg: float = 0.0) -> Geometry:
    """The polygon of the places that see a satellite at this elevation or higher."""
    return ring_polygon(*elevation_ring(satellite_km, elevation_deg))
