"""Geodesics, Earth-centred coordinates and directions on WGS84. Angles are degrees."""

import numpy as np
from pyproj import Geod

from zonecast.base.arrays import Floats, Numbers, floats

WGS84 = Geod(ellps="WGS84")
EQUATORIAL_RADIUS_KM = WGS84.a / 1000
POLAR_RADIUS_KM = WGS84.b / 1000
MEAN_RADIUS_KM = 6371.0
WHOLE_DEG = np.arange(360.0)

_KNOT_KM = 64.0


def wrap_lon(lon: Numbers) -> Floats:
    """Wrap longitudes into the range from -180 up to 180."""
    return (floats(lon) + 180) % 360 - 180


def destination(
    lat: Numbers, lon: Numbers, azimuth_deg: Numbers, distance_km: Numbers
) -> tuple[Floats, Floats]:
    """Latitude and longitude at the end of a geodesic."""
    lon, lat, azimuth_deg, metres = np.broadcast_arrays(lon, lat, azimuth_deg, distance_km * 1e3)
    end_lon, end_lat, _ = WGS84.fwd(lon, lat, azimuth_deg, metres)
    return floats(end_lat), floats(end_lon)


def geodesic(
    lat: Numbers, lon: Numbers, other_lat: Numbers, other_lon: Numbers
) -> tuple[Floats, Floats, Floats]:
    """Length in km, azimuth toward the other point, and azimuth from there back (0 to 360)."""
    lon, lat, other_lon, other_lat = np.broadcast_arrays(lon, lat, other_lon, other_lat)
    out, back, metres = WGS84.inv(lon, lat, other_lon, other_lat)
    return floats(metres) / 1000, floats(out) % 360, floats(back) % 360


def radials(
    lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats
) -> tuple[Floats, Floats]:
    """Points at rising distances on each azimuth, as (azimuth, distance) arrays, within 1 m.

    Only knots are solved exactly: between them, the vertical is interpolated in a straight line.
    """
    first, last = distance_km[0], max(distance_km[-1], distance_km[0] + 1)
    knots = np.linspace(first, last, int((last - first) // _KNOT_KM) + 2)
    normals = vertical(*destination(lat, lon, azimuth_deg[:, None], knots))
    position = (distance_km - first) / (knots[1] - first)
    knot = np.minimum(position.astype(int), len(knots) - 2)
    x, y, z = (
        np.diff(part).take(knot, axis=1) * (position - knot) + part.take(knot, axis=1)
        for part in np.moveaxis(normals, -1, 0)
    )
    return np.degrees(np.arctan2(z, np.sqrt(x * x + y * y))), np.degrees(np.arctan2(y, x))


def vertical(lat: Numbers, lon: Numbers) -> Floats:
    """The unit normal of the ellipsoid, with x, y and z on the last axis."""
    phi, lam = np.radians(lat), np.radians(lon)
    up, outward = np.empty((*np.broadcast(phi, lam).shape, 3)), np.cos(phi)
    up[..., 0], up[..., 1], up[..., 2] = outward * np.cos(lam), outward * np.sin(lam), np.sin(phi)
    return up


def earth_centred_km(lat: Numbers, lon: Numbers, altitude_km: Numbers = 0.0) -> Floats:
    """Earth-fixed position, with x, y and z on the last axis."""
    up = vertical(lat, lon)
    normal_km = EQUATORIAL_RADIUS_KM / np.sqrt(1 - WGS84.es * up[..., 2] ** 2)
    position_km = up * floats(normal_km + altitude_km)[..., None]
    position_km[..., 2] -= WGS84.es * normal_km * up[..., 2]
    return position_km


def look_at(
    lat: Numbers, lon: Numbers, target_km: Floats, altitude_km: Numbers = 0.0
) -> tuple[Floats, Floats, Floats]:
    """Azimuth, elevation and range in km of an Earth-fixed position, seen from the ground."""
    x, y, z = np.moveaxis(target_km - earth_centred_km(lat, lon, altitude_km), -1, 0)
    phi, lam = np.radians(lat), np.radians(lon)
    east, outward = y * np.cos(lam) - x * np.sin(lam), x * np.cos(lam) + y * np.sin(lam)
    north, up = z * np.cos(phi) - outward * np.sin(phi), z * np.sin(phi) + outward * np.cos(phi)
    level = np.hypot(east, north)
    azimuth_deg = np.degrees(np.arctan2(east, north)) % 360
    return azimuth_deg, np.degrees(np.arctan2(up, level)), np.hypot(level, up)


def angle_between_deg(
    azimuth_deg: Numbers,
    elevation_deg: Numbers,
    other_azimuth_deg: Numbers,
    other_elevation_deg: Numbers,
) -> Floats:
    """The angle between two directions (RR Appendix 7, eq. 89)."""
    first, second = np.radians(elevation_deg), np.radians(other_elevation_deg)
    turn = np.cos(np.radians(azimuth_deg - other_azimuth_deg))
    cosine = np.cos(first) * np.cos(second) * turn + np.sin(first) * np.sin(second)
    return floats(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def with_whole_degrees(azimuth_deg: Floats) -> Floats:
    """Add every whole degree to rising azimuths. If they add none, return WHOLE_DEG itself."""
    if azimuth_deg is WHOLE_DEG or (azimuth_deg == np.floor(azimuth_deg)).all():
        return WHOLE_DEG
    return np.union1d(WHOLE_DEG, np.round(azimuth_deg, 9) % 360)


def interpolate_round(at_deg: Numbers, azimuth_deg: Floats, values: Floats) -> Floats:
    """Interpolate values given on rising azimuths, across north too."""
    if at_deg is azimuth_deg:
        return values
    round_deg = np.concatenate([azimuth_deg[-1:] - 360, azimuth_deg, azimuth_deg[:1] + 360])
    return floats(np.interp(at_deg, round_deg, np.concatenate([values[-1:], values, values[:1]])))


def radial_area_km2(lat: float, azimuth_deg: Floats, distance_km: Floats) -> float:
    """The area of a contour.

    Within a distance given on rising azimuths, on the sphere that fits the Earth at `lat`.
    """
    radius_km = POLAR_RADIUS_KM / (1 - WGS84.es * np.sin(np.radians(lat)) ** 2)
    reach_km = interpolate_round(np.arange(0.125, 360, 0.25), azimuth_deg, distance_km)
    return float(4 * np.pi * np.mean((radius_km * np.sin(reach_km / (2 * radius_km))) ** 2))


def area_km2(geometry: object) -> float:
    """The area of a polygon whose edges are straight in latitude and longitude."""
    import shapely

    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(geometry)))
    rings = shapely.segmentize(rings[shapely.length(rings) > 0], 0.5)
    signed = (WGS84.polygon_area_perimeter(*shapely.get_coordinates(ring).T)[0] for ring in rings)
    return abs(sum(signed)) / 1e6
