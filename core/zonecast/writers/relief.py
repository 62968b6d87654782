"""Shaded relief, from the terrain that the studies used."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from PIL import Image
from scipy import ndimage

from zonecast.base.arrays import Floats, Shapes
from zonecast.base.notices import Ground
from zonecast.geo.geodesy import wrap_lon
from zonecast.schema.result import Raster, Result, Run
from zonecast.writers.basemap import LAND, SEA
from zonecast.writers.drawing import drawings, raster_drawings
from zonecast.writers.framing import choose_view, subject
from zonecast.writers.view import Box, View, as_box, padded, pixel_centres

COAST_COLORS = (LAND, SEA)  # of the classes 1 and 2

_PROBE = 160  # points along a side, to find where there is terrain
_MOST_GROUNDS = 40
_MOST_PATCHES = 24
_FINEST_M = 25.0
_COAST_DOUBT_M = 5000.0  # how far the shipped coasts can be out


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
    lon, lat = np.broadcast_arrays(*view.lon_lat(x, y))
    heights = np.full(lon.shape, np.nan)
    for ground in grounds:
        if (wanted := np.isnan(heights) & np.isfinite(lon) & (abs(lat) <= 90)).any():
            heights[wanted] = ground(lat[wanted], wrap_lon(lon[wanted]))
    return heights


def _with_terrain(grounds: Sequence[Ground], view: View, box: Box, near: Shapes) -> list[Box]:
    x, y = np.broadcast_arrays(*pixel_centres(box, _PROBE, _PROBE))
    spots = shapely.get_coordinates(view.project(shapely.point_on_surface(near[-2000:])))
    x, y = np.append(x, spots[:, 0]), np.append(y, spots[:, 1])
    land = np.nan_to_num(_heights(grounds, view, x, y)) != 0
    edges = [np.linspace(box[axis], box[axis + 2], _PROBE + 1) for axis in (0, 1)]
    held = ndimage.binary_dilation(np.histogram2d(x[land], y[land], edges)[0], np.ones((5, 5)))
    while True:  # until no two boxes overlap, which would shade the ground twice
        slices = ndimage.find_objects(ndimage.label(held)[0])
        if all(held[each].all() for each in slices):
            break
        for each in slices:
            held[each] = True
    boxes = [
        (edges[0][across.start], edges[1][up.start], edges[0][across.stop], edges[1][up.stop])
        for across, up in slices
    ]
    return sorted(boxes, key=lambda b: (b[0] - b[2]) * (b[3] - b[1]))[:_MOST_PATCHES]


def _shaded(grounds: Sequence[Ground], view: View, box: Box, pixel: float) -> Relief:
    true_m = 1000 * view.true_km(box)
    pixel = max(pixel, _FINEST_M / true_m)
    width, height = (max(2, round(side / pixel)) for side in np.subtract(box[2:], box[:2]))
    heights = _heights(grounds, view, *pixel_centres(box, width, height)).astype(np.float32)
    southward, eastward = np.gradient(heights, pixel * true_m)
    slope = np.hypot(southward, eastward)
    # Low hills are raised until they can be seen, but the noise of a plain is not.
    sloping = slope[::4, ::4][slope[::4, ::4] > 0]
    steep = max(float(np.percentile(sloping, 92)) if sloping.size else 0, 0.03)
    lit = np.tanh((eastward + southward) / (1.6 * steep))  # by a sun in the north-west
    light = np.minimum(1, 0.93 + 0.17 * lit - 0.09 * np.tanh(slope / steep))
    sea = ndimage.binary_opening(heights == 0, np.ones((5, 5)))
    light[sea] = 1
    coast = _coast(sea, heights, pixel * true_m)
    if coast is not None:
        light[ndimage.binary_dilation(sea) & (coast == 1)] = 0.45
    return Relief(box, light, coast)


def _coast(sea: Any, heights: Floats, pixel_m: float) -> Any | None:
    if not sea.any() or pixel_m > _COAST_DOUBT_M / 10:
        return None
    inland_px = ndimage.distance_transform_edt(~sea)
    shore = (inland_px * pixel_m < _COAST_DOUBT_M) & np.isfinite(heights)
    return np.select([sea, shore], [2, 1]).astype(np.uint8)
