"""Shapes that are valid anywhere: cut at 180° and closed over the poles."""

import math

import numpy as np
import shapely
from shapely import Geometry
from shapely.affinity import translate

from zonecast.base.arrays import Floats, Numbers, Shapes
from zonecast.geo.fan import ends
from zonecast.geo.geodesy import interpolate_round, with_whole_degrees, wrap_lon

_LONGEST_EDGE_DEG = 0.5  # of longitude, so that a straight edge stays near its geodesic


def densified(shapes: Shapes, longest: Numbers) -> Shapes:
    """Shapes with no edge longer than this. GEOS alone fails on a line of no length."""
    dense, longest = np.array(shapes, dtype=object), np.broadcast_to(longest, np.shape(shapes))
    long = shapely.length(dense) > longest
    dense[long] = shapely.segmentize(dense[long], longest[long])
    return dense


def wrap(geometry: Geometry) -> Geometry:
    """Cut a shape whose longitudes run on past ±180°, and bring the pieces back."""
    west, _, east, _ = geometry.bounds
    if geometry.is_empty or (west >= -180 and east <= 180):
        return geometry
    pieces = []
    for turn in range(math.floor((west + 180) / 360), math.floor((east + 180) / 360) + 1):
        window = shapely.box(turn * 360 - 180, -90, turn * 360 + 180, 90)
        pieces += [translate(part, -turn * 360) for part in shapely.get_parts(geometry & window)]
    dimension = shapely.get_dimensions(geometry)
    pieces = [part for part in pieces if shapely.get_dimensions(part) == dimension]
    return shapely.multilinestrings(pieces) if dimension == 1 else shapely.union_all(pieces)


def polygons_of(geometry: Geometry) -> Geometry:
    """A valid geometry of just the polygons in this one; empty if there are none."""
    if geometry.geom_type in ("Polygon", "MultiPolygon") and geometry.is_valid:
        return geometry
    mended = shapely.make_valid(geometry, method="structure", keep_collapsed=False)
    parts = [part for part in shapely.get_parts(mended) if shapely.get_dimensions(part) == 2]
    return shapely.union_all(parts) if parts else shapely.Polygon()


def ring_polygon(lat: Floats, lon: Floats) -> Geometry:
    """The area inside a ring of close points. A ring round a pole encloses the nearer one."""
    lon, lat = np.append(lon, lon[0]), np.append(lat, lat[0])
    if np.ptp(lon) >= 180:
        lon = np.unwrap(lon, period=360)
    if abs(lon[-1] - lon[0]) > 180:
        # Start where the ring is nearest the pole, so that the closing edges cannot cross it.
        pole = math.copysign(90, np.trapezoid(lat, lon) * (lon[-1] - lon[0]))
        start = int(np.argmax(lat[:-1] * pole))
        turn = math.copysign(360, lon[-1] - lon[0])
        lon = np.concatenate([lon[start:-1], lon[: start + 1] + turn])
        lat = np.concatenate([lat[start:-1], lat[: start + 1]])
        # Whole multiples of 2^-30 make the two sides of the seam meet exactly.
        lon = np.round(lon * 2**30) / 2**30
        lon, lat = np.append(lon, [lon[-1], lon[0]]), np.append(lat, [pole, pole])
    return wrap(polygons_of(shapely.polygons(np.column_stack([lon, lat]))))


def line(lat: Floats, lon: Floats) -> Geometry:
    """A line through close points, going the short way between each two."""
    return wrap(shapely.linestrings(np.unwrap(lon, period=360), lat))


def radial_polygon(lat: float, lon: float, azimuth_deg: Floats, distance_km: Floats) -> Geometry:
    """The area within a distance, given on rising azimuths, of a point."""

    def on(azimuths: Floats) -> Floats:
        reach_km = interpolate_round(azimuths, azimuth_deg, distance_km)
        return np.array([azimuths, *ends(lat, lon, azimuths, reach_km)])

    ring = on(with_whole_degrees(azimuth_deg))
    for _ in range(11):
        azimuths, _, lons = ring
        turns = np.abs(wrap_lon(np.append(lons[1:], lons[0]) - lons))
        if not len(long := np.flatnonzero(turns > _LONGEST_EDGE_DEG)):
            break
        middles = (azimuths[long] + np.append(azimuths[1:], 360)[long]) / 2
        ring = np.insert(ring, long + 1, on(middles), axis=1)
    return ring_polygon(ring[1], ring[2])


def circle(lat: float, lon: float, radius_km: float) -> Geometry:
    """The polygon within a distance of a point."""
    return radial_polygon(lat, lon, np.zeros(1), np.full(1, radius_km))
