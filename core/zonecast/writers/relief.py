"""Shaded relief, from the terrain that the studies used."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from PIL import Image

from zonecast.base.arrays import Bools, Floats, Shapes
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.lakes import lake_at
from zonecast.geo.zones import WorldZones, Zone
from zonecast.schema.result import Ground, Raster, Result, Run
from zonecast.writers.basemap import LAND, SEA
from zonecast.writers.drawing import drawings, raster_drawings
from zonecast.writers.framing import choose_view, subject
from zonecast.writers.view import Box, View, as_box, padded, pixel_centres

COAST_COLORS = (LAND, SEA)  # of the classes 1 and 2

_PROBE = 160  # points along a side, to find where there is terrain
_MOST_GROUNDS = 40
_MOST_PATCHES = 24
_FINEST_M = 25.0
_COAST_UNCERTAINTY_M = 5000.0  # how far the shipped coasts can be out


@dataclass
class Relief:
    box: Box  # in the view's metres
    light: Floats  # from 0 to 1, by which to multiply the map's colours; NaN with no terrain
    coast: Any | None  # classes that redraw the coast where the terrain has it; 0 is clear

    def jpeg(self) -> bytes:
        grey, file = np.nan_to_num(self.light, nan=1) * 255, io.BytesIO()
        Image.fromarray(grey.astype(np.uint8)).save(file, "JPEG", quality=62, optimize=True)
        return file.getvalue()


def reliefs(runs: Sequence[Run], view: View, box: Box, near: Shapes, pixels: int) -> list[Relief]:
    """A patch for each stretch of terrain in a box. Small ones are found if shapes are `near`."""
    grounds = [run.ground for run in runs if run.ground]
    if not grounds:
        return []
    grounds = grounds[:: len(grounds) // _MOST_GROUNDS + 1]
    boxes = _with_terrain(grounds, view, box, near)
    area_m2 = sum((east - west) * (north - south) for west, south, east, north in boxes)
    return [_shaded(grounds, view, each, np.sqrt(area_m2) / pixels) for each in boxes]


def relief_rasters(result: Result, pixels: int = 1400) -> list[Raster]:
    """The light of each patch in EPSG:4326, for a GIS to multiply its map by."""
    if not any(run.ground for run in result.runs):
        return []
    layers, rasters = drawings(result), raster_drawings(result)
    view, near = View(choose_view(layers, rasters)[0].centre_lon), subject(layers, rasters)
    frame = view.box_of(near)
    box = (
        padded(frame, 0.5)
        if frame[:2] != frame[2:]
        else as_box(np.add(frame, [-2e4] * 2 + [2e4] * 2))
    )
    found = []
    for relief in reliefs(result.runs, view, box, near, pixels):
        height, width = relief.light.shape
        bounds = view.degrees(relief.box)
        lat = view.lon_lat(*pixel_centres(relief.box, width, height))[1].ravel()
        wanted = pixel_centres(bounds, width, height)[1].ravel()
        rows = np.interp(-wanted, -lat, np.arange(height)).round().astype(int)
        found.append(Raster(relief.light[rows], bounds, "light"))
    return found


def _heights(grounds: Sequence[Ground], view: View, x: Floats, y: Floats) -> Floats:
    lon, lat = view.lon_lat(x, y)
    lon, lat, on_earth = np.broadcast_arrays(
        wrap_lon(lon), lat, np.isfinite(lon) & (abs(lat) <= 90)
    )
    heights = np.full(lon.shape, np.nan, dtype=np.float32)
    for ground in grounds:
        if (wanted := np.isnan(heights) & on_earth).any():
            heights[wanted] = ground(lat[wanted], lon[wanted])
    return heights


def _with_terrain(grounds: Sequence[Ground], view: View, box: Box, near: Shapes) -> list[Box]:
    x, y = np.broadcast_arrays(*pixel_centres(box, _PROBE, _PROBE))
    spots = shapely.get_coordinates(view.project(shapely.point_on_surface(near[-2000:])))
    x, y = np.append(x, spots[:, 0]), np.append(y, spots[:, 1])
    land = np.nan_to_num(_heights(grounds, view, x, y)) != 0
    lon, lat = view.lon_lat(x[land], y[land])
    place = lat, wrap_lon(lon)  # a large lake has a height even where there is no DEM
    land[land] = (lake_at(*place) == 0) | (WorldZones().at(*place) < Zone.B)
    edges = [np.linspace(box[axis], box[axis + 2], _PROBE + 1) for axis in (0, 1)]
    held = _grown(np.histogram2d(x[land], y[land], edges)[0] > 0, 2)
    column, end = np.nonzero(np.diff(held, prepend=False, append=False))
    column, low, high = column[::2], edges[1][end[::2]], edges[1][end[1::2]]
    boxes = shapely.box(edges[0][column], low, edges[0][column + 1], high)
    count = 0
    while count != len(boxes):  # until no two overlap, which would shade the ground twice
        count, boxes = len(boxes), shapely.envelope(shapely.get_parts(shapely.union_all(boxes)))
    largest = np.argsort(-shapely.area(boxes))[:_MOST_PATCHES]
    return [as_box(bounds) for bounds in shapely.bounds(boxes[largest])]


def _grown(cells: Bools, by: int) -> Bools:
    """With every cell that is no more than so many rows and columns from one of these."""
    for _ in range(2):
        sums = np.cumsum(np.pad(cells, ((0, 0), (by + 1, by))), axis=1, dtype=np.int32)
        cells = (sums[:, 2 * by + 1 :] > sums[:, : -2 * by - 1]).T
    return cells


def _shaded(grounds: Sequence[Ground], view: View, box: Box, pixel: float) -> Relief:
    true_m = 1000 * view.true_km(box)
    pixel = max(pixel, _FINEST_M / true_m)
    width, height = (max(2, round(side / pixel)) for side in np.subtract(box[2:], box[:2]))
    heights = _heights(grounds, view, *pixel_centres(box, width, height))
    southward, eastward = np.gradient(heights, pixel * true_m)
    slope = np.hypot(southward, eastward)
    # Low hills are raised until they can be seen, but the noise of a plain is not.
    sloping = slope[::4, ::4][slope[::4, ::4] > 0]
    steep = max(float(np.percentile(sloping, 92)) if sloping.size else 0, 0.03)
    lit = np.tanh((eastward + southward) / (1.6 * steep))  # by a sun in the north-west
    light = np.minimum(1, 0.93 + 0.17 * lit - 0.09 * np.tanh(slope / steep))
    sea, coast = heights == 0, None
    if sea.any() and (sea := _grown(~_grown(~sea, 2), 2)).any():  # a few cells at 0 m are no sea
        light[sea] = 1
        if (uncertainty_px := round(_COAST_UNCERTAINTY_M / (pixel * true_m))) >= 10:
            shore = _grown(sea, uncertainty_px) & np.isfinite(heights)
            coast = np.select([sea, shore], [2, 1]).astype(np.uint8)
            light[_grown(sea, 1) & (coast == 1)] = 0.45
    return Relief(box, light, coast)
