"""The projection and frame of a map: Mercator, or azimuthal where the subject is at a pole."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from pyproj import CRS, Transformer
from shapely import Geometry
from shapely.affinity import translate

from zonecast.base.arrays import Floats, Ints, Shapes, floats
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.rings import polygons_of, wrap
from zonecast.schema.presentation import Style
from zonecast.schema.result import Raster
from zonecast.writers.drawing import Drawing, RasterDrawing, raster_classes

Box = tuple[float, float, float, float]

_RADIUS_M = 6378137.0
_MERCATOR_LIMIT_DEG = 85.0
_POLAR_BEYOND_DEG = 84.0
_FAR_FROM_180_DEG = 125.0
_POLAR_REACH_DEG = 20.0  # a polar map runs this far past the equator
_IMAGE_PIXELS = 2000
_PIXELS_PER_CELL = 8
_WGS84 = CRS(4326)
_WORLD = shapely.box(-180, -58, 180, 75)


@dataclass(frozen=True)
class View:
    """Map coordinates are degrees within 180° of `centre_lon`, or metres from a pole."""

    centre_lon: float = 0.0
    pole: int = 0  # 1 north, -1 south, 0 for Mercator

    def place(self, shapes: Shapes) -> Shapes:
        """Shapes in EPSG:4326 to map coordinates, with their cuts at 180° healed."""
        shapes = np.array(shapes, dtype=object)
        if self.pole:
            return self._place_polar(shapes)
        west, _, east, _ = shapely.bounds(shapes).T
        left, right = self.centre_lon - 180, self.centre_lon + 180
        for index in np.flatnonzero((west < left) | (east > right)):
            shapes[index] = self._shifted(shapes[index], left, right)
        limit = (np.inf, _MERCATOR_LIMIT_DEG)
        return np.asarray(
            shapely.transform(shapes, lambda xy: np.clip(xy, np.negative(limit), limit))
        )

    def _shifted(self, shape: Geometry, left: float, right: float) -> Geometry:
        window = shapely.box(left, -90, right, 90)
        dimension = shapely.get_dimensions(shape)
        shape = polygons_of(shape) if dimension == 2 else shape
        moved = translate(shape, math.copysign(360, self.centre_lon))
        parts = shapely.get_parts(shapely.intersection([shape, moved], window))
        return shapely.union_all(parts[shapely.get_dimensions(parts) == dimension])

    def _place_polar(self, shapes: Shapes) -> Shapes:
        def project(lon_lat: Floats) -> Floats:
            radius = _RADIUS_M * np.radians(90 - self.pole * lon_lat[:, 1])
            angle = np.radians(lon_lat[:, 0] - self.centre_lon)
            # Rounded, so that the two sides of 180° land on the same line.
            return floats(np.round(radius * [np.sin(angle), -self.pole * np.cos(angle)], 1).T)

        south, north = sorted([91 * self.pole, -_POLAR_REACH_DEG * self.pole])
        kept = shapely.clip_by_rect(shapes, -181, south, 181, north)
        placed = shapely.transform(shapely.segmentize(kept, 1.0), project)
        for index in np.flatnonzero(shapely.get_dimensions(placed) == 2):
            west, _, east, _ = shapes[index].bounds
            if west < -179.999 and east > 179.999:
                mended = polygons_of(placed[index])
                placed[index] = mended.buffer(20, join_style="mitre").buffer(
                    -20, join_style="mitre"
                )
        return np.asarray(placed)

    def metres(self, xy: Floats) -> Floats:
        """Map coordinates to projected ones."""
        if self.pole:
            return xy
        lon, lat = np.radians(xy - (self.centre_lon, 0)).T
        return floats(_RADIUS_M * np.column_stack([lon, np.arcsinh(np.tan(lat))]))

    def box_of(self, shapes: Shapes) -> Box:
        west, south, east, north = map(float, shapely.total_bounds(self.place(shapes)))
        return west, south, east, north

    def lon_lat(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """From metres. Longitudes are not wrapped."""
        if self.pole:
            turn, lat = np.arctan2(x, -self.pole * y), np.pi / 2 - np.hypot(x, y) / _RADIUS_M
            return self.centre_lon + np.degrees(turn), self.pole * np.degrees(lat)
        lat = np.arctan(np.sinh(y / _RADIUS_M))
        return self.centre_lon + np.degrees(x / _RADIUS_M), np.degrees(lat)

    def image(self, raster: Raster, style: Style) -> tuple[Any, Box]:
        """A raster's classes, warped to the map, and their box."""
        box = self.box_of(np.array([outline(raster)]))
        corners = self.metres(np.reshape(box, (2, 2)))
        size = corners[1] - corners[0]
        if not (size > 0).all():  # wholly off this map
            return np.zeros((1, 1), dtype=np.uint8), (0.0, 0.0, 1e-9, 1e-9)
        longest = min(_IMAGE_PIXELS, _PIXELS_PER_CELL * max(raster.values.shape))
        width, height = np.maximum(1, np.round(size / size.max() * longest)).astype(int)
        x = corners[0, 0] + (np.arange(width) + 0.5) * size[0] / width
        y = corners[1, 1] - (np.arange(height)[:, None] + 0.5) * size[1] / height
        classes = np.pad(raster_classes(raster, style), 1)
        return classes[_cells(raster, *self.lon_lat(x, y))], box


def _cells(raster: Raster, lon: Floats, lat: Floats) -> tuple[Ints, Ints]:
    """The row and column, counted from 1, of each place. Those outside fall on a border."""
    crs, (west, south, east, north) = CRS(raster.crs), raster.bounds
    x, y = lon, lat
    if crs != _WGS84:
        to_raster = Transformer.from_crs(_WGS84, crs, always_xy=True)
        lon, lat = np.broadcast_arrays(wrap_lon(lon), lat)
        x, y = to_raster.transform(lon, lat)
    if crs.is_geographic:
        x = (x - west) % 360 + west
    rows, columns = raster.values.shape
    row = np.clip((north - y) / (north - south) * rows + 1, 0, rows + 1)
    column = np.clip((x - west) / (east - west) * columns + 1, 0, columns + 1)
    return row.astype(np.int32), column.astype(np.int32)


def outline(raster: Raster) -> Geometry:
    """The extent in EPSG:4326 of the cells that hold data."""
    west, south, east, north = raster.bounds
    if CRS(raster.crs) != _WGS84:
        to_degrees = Transformer.from_crs(raster.crs, _WGS84, always_xy=True)
        west, south, east, north = to_degrees.transform_bounds(*raster.bounds)
    elif (held := ~np.isnan(raster.values).all(axis=0)).any():
        # A band round the Earth may hold data only on the two sides of 180°.
        edges = np.linspace(west, east, len(held) + 1)
        starts, ends = edges[np.flatnonzero(np.diff(held, prepend=0, append=0))].reshape(-1, 2).T
        return wrap(shapely.multipolygons(shapely.box(starts, south, ends, north)))
    return wrap(shapely.box(west, max(south, -90), east + 360 * (east < west), min(north, 90)))


def choose_view(layers: list[Drawing], rasters: list[RasterDrawing]) -> tuple[View, Box]:
    """The view that suits what is drawn, and the box to open on."""
    items: list[tuple[Style, Any]] = [(d.style, d.frame.geometry.to_numpy()) for d in layers]
    items += [(r.style, [outline(r.raster)]) for r in rasters]
    framing = [shapes for style, shapes in items if style.frames and style.visible]
    shapes = np.concatenate(framing or [shapes for _, shapes in items] or [[_WORLD]])
    west, south, east, north = shapely.bounds(shapely.get_parts(shapes)).T
    pole = 0
    if north.max() > _POLAR_BEYOND_DEG and south.min() > -_POLAR_REACH_DEG:
        pole = 1
    elif south.min() < -_POLAR_BEYOND_DEG and north.max() < _POLAR_REACH_DEG:
        pole = -1
    # The world comes cut at 180°, and cutting it elsewhere takes time.
    as_it_is = not pole and max(-west.min(), east.max()) < _FAR_FROM_180_DEG
    view = View(0.0 if as_it_is else _centre_lon(west, east), pole)
    box = np.array(view.box_of(shapes))
    least = 2000.0 if view.pole else 0.02
    if (box[2:] - box[:2]).max() < least / 100:  # a lone point
        box += np.array([-10, -10, 10, 10]) * least
    size = box[2:] - box[:2]
    widen = np.maximum(0, size.max() / 10 - size) / 2  # for features along one parallel or meridian
    box += np.r_[-widen, widen]
    return view, (float(box[0]), float(box[1]), float(box[2]), float(box[3]))


def _centre_lon(west: Floats, east: Floats) -> float:
    """The meridian opposite the widest stretch of longitude that holds nothing."""
    order = np.argsort(west)
    starts, ends = west[order], np.maximum.accumulate(east[order])
    gaps = np.append(starts[1:], starts[0] + 360) - ends
    widest = int(gaps.argmax())
    if gaps[widest] < 1 or (widest == len(gaps) - 1 and gaps[widest] < 90):
        return 0.0
    return float(round((ends[widest] + gaps[widest] / 2) % 360 - 180))
