"""Many short paths at once: their slope, and their shapes on the map."""

import numpy as np
import shapely
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints, Numbers, Shapes, floats
from zonecast.geo.geodesy import MEAN_RADIUS_KM, destination
from zonecast.geo.rings import ring_polygon

_STRAY_KM = 0.05  # how far a drawn edge may lie from its geodesic
_MOST_EDGES = 200
_ARC_STEP_DEG = 5.0
_BATCH = 10_000  # sectors, whose vertices then take little memory


def elevation_deg(
    length_km: Numbers, altitude_m: Numbers, other_altitude_m: Numbers, k_factor: float
) -> Floats:
    """Elevation of the ray to another point, over an Earth of k times the true radius."""
    radius_km = k_factor * MEAN_RADIUS_KM
    angle, far_km = length_km / radius_km, radius_km + other_altitude_m / 1000
    rise_km = (other_altitude_m - altitude_m) / 1000 - 2 * far_km * np.sin(angle / 2) ** 2
    return floats(np.degrees(np.arctan2(rise_km, far_km * np.sin(angle))))


def geodesic_lines(
    lat: Floats,
    lon: Floats,
    other_lat: Floats,
    other_lon: Floats,
    azimuth_deg: Floats,
    length_km: Floats,
) -> Shapes:
    """An array of lines, each from the first point to the other, and cut where it crosses 180°."""
    counts = _edges(lat, length_km) + 1
    owner, step = _ragged(counts)
    last = np.cumsum(counts) - 1
    first, share = last - counts + 1, step / (counts[owner] - 1)

    points = np.empty((len(owner), 2))
    points[first] = np.column_stack([lon, lat])
    points[last] = np.column_stack([other_lon, other_lat])
    inner = (share > 0) & (share < 1)
    of = owner[inner]
    points[inner, 1], points[inner, 0] = destination(
        lat[of], lon[of], azimuth_deg[of], length_km[of] * share[inner]
    )
    lines: Shapes = shapely.linestrings(points, indices=owner)
    jumps = (np.abs(np.diff(points[:, 0])) > 180) & (np.diff(owner) == 0)
    for position in np.unique(owner[1:][jumps]):
        lines[position] = _cut(points[first[position] : last[position] + 1])
    return lines


def _cut(points: Floats) -> Geometry:
    """Both pieces keep the line's direction, so that its ends can be read back."""
    lon, lat = points.T
    step = int(np.argmax(np.abs(np.diff(lon))))
    side = np.copysign(180, lon[step])
    share = (side - lon[step]) / (lon[step + 1] + 2 * side - lon[step] or 1)
    crossing = lat[step] + share * (lat[step + 1] - lat[step])
    pieces = [[*points[: step + 1], (side, crossing)], [(-side, crossing), *points[step + 1 :]]]
    lines = [line for line in map(shapely.LineString, pieces) if line.length]
    return lines[0] if len(lines) == 1 else shapely.MultiLineString(lines)


def sector_polygons(
    lat: Floats, lon: Floats, azimuth_deg: Floats, width_deg: Floats, reach_km: Floats
) -> Shapes:
    """An array of sectors about these azimuths. One that is 360° wide is a circle."""
    sectors = lat, lon, azimuth_deg, width_deg, reach_km
    polygons = np.empty(len(lat), dtype=object)
    for start in range(0, len(lat), _BATCH):
        part = slice(start, start + _BATCH)
        polygons[part] = _sectors(*(values[part] for values in sectors))
    return polygons


def _sectors(
    lat: Floats, lon: Floats, azimuth_deg: Floats, width_deg: Floats, reach_km: Floats
) -> Shapes:
    circle = width_deg >= 360
    sides = np.where(circle, 0, _edges(lat, reach_km))
    arcs = 2 * np.ceil(width_deg / (2 * _ARC_STEP_DEG)).astype(int)
    # Each ring runs out along one side, round the arc and back, which is anticlockwise.
    owner, step = _ragged(2 * sides + arcs)
    side, arc = sides[owner], arcs[owner]
    across = np.clip((step - side) / arc, 0, 1)
    out = np.minimum(step, 2 * side + arc - step) / np.maximum(side, 1)
    out = np.where(circle[owner], 1, np.minimum(out, 1))
    points = np.column_stack([lon[owner], lat[owner]])
    of = owner[away := out > 0]
    toward_deg = azimuth_deg[of] + width_deg[of] * (0.5 - across[away])
    points[away, 1], points[away, 0] = destination(
        lat[of], lon[of], toward_deg, reach_km[of] * out[away]
    )
    polygons: Shapes = shapely.polygons(shapely.linearrings(points, indices=owner))
    awkward = (90 - np.abs(lat)) * 111 < 5 * reach_km
    awkward[owner[np.abs(points[:, 0] - lon[owner]) > 180]] = True
    for position in np.flatnonzero(awkward):
        ring = points[slice(*np.searchsorted(owner, [position, position + 1]))]
        polygons[position] = ring_polygon(ring[:, 1], ring[:, 0])
    return polygons


def _edges(lat: Floats, length_km: Floats) -> Ints:
    """How many straight edges keep a geodesic from this latitude near its true course."""
    farthest = np.radians(np.minimum(np.abs(lat) + length_km / 111, 89.99))
    stray_km = 1.2 * length_km**2 * np.tan(farthest) / (8 * MEAN_RADIUS_KM)
    edges: Ints = np.clip(np.ceil(np.sqrt(stray_km / _STRAY_KM)), 1, _MOST_EDGES).astype(int)
    return edges


def _ragged(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of these lengths laid end to end: each element's run, and its place in it."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
