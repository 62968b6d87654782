"""The projections of maps. assets/projection.js repeats those that the web map uses."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely
from numpy.polynomial import Polynomial
from pyproj import Proj
from shapely import Geometry
from shapely.affinity import translate

from zonecast.base.arrays import Bools, Floats, Shapes, floats
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.rings import densified, polygons_of

Box = tuple[float, float, float, float]  # west, south, east, north

RADIUS_M = 6378137.0
POLAR_REACH_DEG = 20.0  # a polar map runs this far past the equator
_CUT_LON, _CUT_LAT = 179.999, 89.89  # beyond these, an edge is where the data were cut
# Equal Earth (Šavrič, Patterson and Jenny): the northing, from a parametric latitude.
_NORTHING = Polynomial([0, 1.340264, 0, -0.081106, 0, 0, 0, 0.000893, 0, 0.003796])
_NODES = 65
_SMALL_DEG, _MANY_CORNERS = 5.0, 5000
_SINE_60 = math.sqrt(3) / 2


def as_box(values: Floats) -> Box:
    """Four numbers as west, south, east and north."""
    west, south, east, north = map(float, np.ravel(values))
    return west, south, east, north


def padded(box: Box, share: float) -> Box:
    """A box made wider on every side by a share of its longer side."""
    room = share * max(box[2] - box[0], box[3] - box[1])
    return box[0] - room, box[1] - room, box[2] + room, box[3] + room


def pixel_centres(box: Box, width: int, height: int) -> tuple[Floats, Floats]:
    """A row of x and a column of y, from the top left."""
    x = box[0] + (np.arange(width) + 0.5) * (box[2] - box[0]) / width
    y = box[3] - (np.arange(height)[:, None] + 0.5) * (box[3] - box[1]) / height
    return x, y


@dataclass(frozen=True)
class View:
    """Mercator. Its map coordinates are degrees within 180° of `centre_lon`."""

    centre_lon: float = 0.0
    name: ClassVar[str] = "mercator"
    _limit_deg: ClassVar[float] = 85.0

    def place(self, shapes: Shapes) -> Shapes:
        """Shapes in EPSG:4326 to map coordinates, with their cuts at 180° healed."""
        shapes = np.array(shapes, dtype=object)
        west, _, east, _ = shapely.bounds(shapes).T
        for index in np.flatnonzero(
            (west < self.centre_lon - 180) | (east > self.centre_lon + 180)
        ):
            shapes[index] = self._shifted(shapes[index])
        limit = (np.inf, self._limit_deg)
        return np.asarray(
            shapely.transform(shapes, lambda xy: np.clip(xy, np.negative(limit), limit))
        )

    def _shifted(self, shape: Geometry) -> Geometry:
        window = shapely.box(self.centre_lon - 180, -90, self.centre_lon + 180, 90)
        dimension = shapely.get_dimensions(shape)
        shape = polygons_of(shape) if dimension == 2 else shape
        moved = translate(shape, math.copysign(360, self.centre_lon))
        parts = shapely.get_parts(shapely.intersection([shape, moved], window))
        return shapely.union_all(parts[shapely.get_dimensions(parts) == dimension])

    def metres(self, xy: Floats) -> Floats:
        """Map coordinates to projected ones."""
        lon, lat = np.radians(xy - (self.centre_lon, 0)).T
        return floats(RADIUS_M * np.column_stack([lon, np.arcsinh(np.tan(lat))]))

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """From metres. Longitudes are not wrapped, and are NaN off the globe."""
        lat = np.arctan(np.sinh(y / RADIUS_M))
        return self.centre_lon + np.degrees(x / RADIUS_M), np.degrees(lat)

    def globe(self) -> Geometry:
        """All that the map can show, in map coordinates."""
        return shapely.box(self.centre_lon - 720, -85, self.centre_lon + 720, 85)

    def project(self, shapes: Shapes) -> Shapes:
        """Shapes in EPSG:4326 to metres."""
        return np.asarray(shapely.transform(self.place(shapes), self.metres))

    def box_of(self, shapes: Shapes) -> Box:
        """In metres."""
        return as_box(shapely.total_bounds(self.project(shapes)))

    def degrees(self, box: Box) -> Box:
        """The longitudes and latitudes that a box in metres holds. It may run past 180°."""
        x, y = np.linspace(box[0], box[2], 41), np.linspace(box[1], box[3], 41)[:, None]
        lon, lat = self.lon_lat(x, y)
        lat = lat[np.isfinite(lat)]
        south, north = max(lat.min(), -90), min(lat.max(), 90)
        if np.isnan(lon).any() or np.ptp(lon) > 180:  # past the edge of the world, or round a pole
            return -180, (-90 if south < -80 else south), 180, (90 if north > 80 else north)
        west = float(wrap_lon(lon.min()))
        return west, south, west + float(np.ptp(lon)), north

    def true_km(self, box: Box) -> float:
        """The kilometres on the ground in one metre of the map, at the middle of a box."""
        return 1e-3 / math.cosh((box[1] + box[3]) / 2 / RADIUS_M)

    def cuts(self, polygons: Shapes) -> Bools:
        """Which polygons have an edge on this map that they do not have on the ground."""
        west, south, east, north = shapely.bounds(polygons).T
        seam = wrap_lon(self.centre_lon + 180)
        at_the_ends = (np.maximum(-west, east) > _CUT_LON) | (np.maximum(-south, north) > 85)
        return np.asarray(at_the_ends | ((west < seam) & (seam < east)))


@dataclass(frozen=True)
class PlainView(View):
    """Longitude and latitude in proportion, with shapes and scale true at one latitude."""

    true_lat: float = 0.0
    name: ClassVar[str] = "plain"
    _limit_deg: ClassVar[float] = 90.0

    @property
    def metres_per_degree(self) -> Floats:
        return floats([math.cos(math.radians(self.true_lat)), 1]) * math.radians(RADIUS_M)

    def metres(self, xy: Floats) -> Floats:
        return floats((xy - (self.centre_lon, 0)) * self.metres_per_degree)

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        across, up = self.metres_per_degree
        return self.centre_lon + x / across, y / up

    def globe(self) -> Geometry:
        return shapely.box(self.centre_lon - 180, -90, self.centre_lon + 180, 90)

    def true_km(self, box: Box) -> float:
        return 1e-3


@dataclass(frozen=True)
class WideView(View):
    """Equal Earth, which keeps areas true across a hemisphere."""

    name: ClassVar[str] = "wide"
    _limit_deg: ClassVar[float] = 90.0

    def place(self, shapes: Shapes) -> Shapes:
        return densified(super().place(shapes), 3.0)

    def metres(self, xy: Floats) -> Floats:
        lon, lat = np.radians(xy - (self.centre_lon, 0)).T
        theta = np.arcsin(_SINE_60 * np.sin(lat))
        return floats(RADIUS_M * np.column_stack([lon * _easting(theta), _NORTHING(theta)]))

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        known = np.linspace(-np.pi / 3, np.pi / 3, 4001)
        theta = np.interp(y / RADIUS_M, _NORTHING(known), known)
        turn = np.degrees(x / RADIUS_M / _easting(theta))
        on_it = (abs(turn) <= 180) & (abs(theta) < np.pi / 3)
        lat = np.degrees(np.arcsin(np.clip(np.sin(theta) / _SINE_60, -1, 1)))
        return np.where(on_it, self.centre_lon + turn, np.nan), lat

    def globe(self) -> Geometry:
        return shapely.box(self.centre_lon - 180, -90, self.centre_lon + 180, 90).segmentize(2)

    def true_km(self, box: Box) -> float:
        return 1e-3


def _easting(theta: Floats) -> Floats:
    """For each radian of longitude."""
    return floats(np.cos(theta) / (_SINE_60 * _NORTHING.deriv()(theta)))


@dataclass(frozen=True)
class PolarView(View):
    """Azimuthal about a pole. Its map coordinates are metres."""

    pole: int = 1  # -1 is the south
    name: ClassVar[str] = "polar"

    def place(self, shapes: Shapes) -> Shapes:
        def project(lon_lat: Floats) -> Floats:
            radius = RADIUS_M * np.radians(90 - self.pole * lon_lat[:, 1])
            angle = np.radians(lon_lat[:, 0] - self.centre_lon)
            # Rounded, so that the two sides of 180° land on the same line.
            return floats(np.round(radius * [np.sin(angle), -self.pole * np.cos(angle)], 1).T)

        south, north = sorted([91 * self.pole, -POLAR_REACH_DEG * self.pole])
        shapes = np.array(shapes, dtype=object)
        _, low, _, high = shapely.bounds(shapes).T
        for index in np.flatnonzero((low < south) | (high > north)):
            whole = shapely.make_valid(shapes[index], method="structure", keep_collapsed=False)
            shapes[index] = shapely.clip_by_rect(whole, -181, south, 181, north)
        return np.asarray(shapely.transform(densified(shapes, 1.0), project))

    def metres(self, xy: Floats) -> Floats:
        return xy

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        turn, lat = np.arctan2(x, -self.pole * y), np.pi / 2 - np.hypot(x, y) / RADIUS_M
        return self.centre_lon + np.degrees(turn), self.pole * np.degrees(lat)

    def globe(self) -> Geometry:
        return shapely.Point(0, 0).buffer(RADIUS_M * math.radians(90 + POLAR_REACH_DEG), 45)

    def true_km(self, box: Box) -> float:
        return 1e-3

    def cuts(self, polygons: Shapes) -> Bools:
        _, south, _, north = shapely.bounds(polygons).T
        past_the_rim = np.minimum(self.pole * south, self.pole * north) < -POLAR_REACH_DEG
        return np.asarray(super().cuts(polygons) | past_the_rim)


@dataclass(frozen=True)
class StationView(View):
    """Azimuthal equidistant on WGS84: every distance and azimuth from the centre is true."""

    centre_lat: float = 0.0
    name: ClassVar[str] = "station"

    @cached_property
    def _projection(self) -> Proj:
        return Proj(proj="aeqd", lat_0=self.centre_lat, lon_0=self.centre_lon, ellps="WGS84")

    def place(self, shapes: Shapes) -> Shapes:
        dense = _segmentized(shapes, 0.5)
        return np.asarray(shapely.transform(dense, self._projection, interleaved=False))

    def box_of(self, shapes: Shapes) -> Box:
        """A small shape of very many corners has much the same box as its hull."""
        west, south, east, north = shapely.bounds(shapes).T
        small = np.maximum(east - west, north - south) < _SMALL_DEG
        ragged = small & (shapely.get_num_coordinates(shapes) > _MANY_CORNERS)
        return super().box_of(shapely.convex_hull(shapes, out=shapes.copy(), where=ragged))

    def metres(self, xy: Floats) -> Floats:
        return xy

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if x.ndim == 1 < y.ndim and min(len(x), len(y)) > _NODES:
            # The pixels of an image: away from the poles, a few geodesics place them all.
            nodes = [np.linspace(axis.min(), axis.max(), _NODES) for axis in (x, y)]
            lon, lat = self.lon_lat(nodes[0], nodes[1][:, None])
            if np.ptp(lon) < 40:
                across, down = (
                    np.maximum(0, 1 - abs(axis.reshape(-1, 1) - own) / (own[1] - own[0]))
                    for axis, own in zip((x, y), nodes, strict=True)
                )
                return down @ lon @ across.T, down @ lat @ across.T
        x, y = np.broadcast_arrays(x, y)
        lon, lat = self._projection(x, y, inverse=True)
        return self.centre_lon + wrap_lon(lon - self.centre_lon), floats(lat)

    def globe(self) -> Geometry:
        return shapely.Point(0, 0).buffer(math.pi * RADIUS_M)

    def true_km(self, box: Box) -> float:
        return 1e-3


def _segmentized(shapes: Shapes, longest_deg: float) -> Shapes:
    """GEOS checks every polygon that it is given, so it gets only those with a long edge."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    long = (np.hypot(*np.diff(xy, axis=0).T) > longest_deg) & (np.diff(ring) == 0)
    wanted = shapely.get_type_id(shapes) != shapely.GeometryType.MULTIPOLYGON
    wanted[owner[part[ring[1:][long]]]] = True
    dense = np.array(shapes, dtype=object)
    dense[wanted] = densified(dense[wanted], longest_deg)
    return dense


def true_edges(polygons: Shapes) -> Shapes:
    """The outlines of polygons in EPSG:4326, without the cuts along 180° and round the poles."""
    edges = np.asarray(shapely.boundary(polygons))
    west, south, east, north = shapely.bounds(polygons).T
    cut = (np.maximum(-west, east) > _CUT_LON) | (np.maximum(-south, north) > _CUT_LAT)
    for index in np.flatnonzero(cut):
        lines = []
        for ring in shapely.get_parts(edges[index]):
            xy = shapely.get_coordinates(ring)
            outermost = abs(xy) > (_CUT_LON, _CUT_LAT)
            false = (outermost[:-1] & outermost[1:]).any(axis=1)
            lines += [run for run in np.split(xy, np.flatnonzero(false) + 1) if len(run) > 1]
        edges[index] = shapely.MultiLineString(lines)
    return edges
