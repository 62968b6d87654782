"""Which projection suits a map, and what it opens on."""

import numpy as np
import shapely

from zonecast.base.arrays import Floats, Shapes
from zonecast.writers.drawing import Drawing, RasterDrawing
from zonecast.writers.images import outline
from zonecast.writers.view import POLAR_REACH_DEG, Box, PolarView, View, WideView, as_box

_POLAR_BEYOND_DEG = 84.0
_FAR_FROM_180_DEG = 125.0
_WORLD = shapely.box(-180, -58, 180, 75)
_WIDE_DEG = 100.0
_TALL_DEG = 25.0
_ONE_HEMISPHERE_DEG = 15.0
_LEAST_M = 2000.0
_WORST_ROWS = 12  # that stay in view though they pass


def choose_view(layers: list[Drawing], rasters: list[RasterDrawing]) -> tuple[View, Box]:
    """The view that suits what is drawn, and the box in metres to open on."""
    shapes = subject(layers, rasters)
    west, south, east, north = shapely.bounds(shapely.get_parts(shapes)).T
    low, high = float(south.min()), float(north.max())
    centre_lon, span_deg = longitudes(west, east)
    view: View
    if high > _POLAR_BEYOND_DEG and low > -POLAR_REACH_DEG:
        view = PolarView(centre_lon, 1)
    elif low < -_POLAR_BEYOND_DEG and high < POLAR_REACH_DEG:
        view = PolarView(centre_lon, -1)
    elif span_deg > _WIDE_DEG or _exaggeration(low, high) > _most_exaggeration(north - south):
        # Equal Earth flattens the far north, which a view from the pole shows better.
        pole = (low > _ONE_HEMISPHERE_DEG) - (high < -_ONE_HEMISPHERE_DEG)
        view = PolarView(centre_lon, pole) if pole else WideView(centre_lon)
    else:
        # The world comes cut at 180°, and cutting it elsewhere takes time.
        view = View(0.0 if max(-west.min(), east.max()) < _FAR_FROM_180_DEG else centre_lon)
    return view, opening_box(view, shapes)


def opening_box(view: View, shapes: Shapes) -> Box:
    """The box in metres that holds these shapes, and is neither tiny nor a sliver."""
    box = np.array(view.box_of(shapes))
    if (box[2:] - box[:2]).max() < _LEAST_M / 100:  # a lone point
        box += np.array([-10, -10, 10, 10]) * _LEAST_M
    size = box[2:] - box[:2]
    widen = np.maximum(0, size.max() / 10 - size) / 2  # for features along one parallel or meridian
    return as_box(box + np.r_[-widen, widen])


def subject(layers: list[Drawing], rasters: list[RasterDrawing]) -> Shapes:
    """The shapes in EPSG:4326 that the opening view must hold."""
    items = [(drawing.style, _what_matters(drawing)) for drawing in layers]
    items += [(drawing.style, np.array([outline(drawing.raster)])) for drawing in rasters]
    framing = [shapes for style, shapes in items if style.frames and style.visible]
    return np.concatenate(framing or [shapes for _, shapes in items] or [np.array([_WORLD])])


def _what_matters(drawing: Drawing) -> Shapes:
    """Of a register that was judged, the rows that fail and those that come nearest to it.

    Of stations that were judged, those that fail if any does.
    """
    shapes: Shapes = drawing.frame.geometry.to_numpy()
    margin_db = drawing.margin_db
    if drawing.layer == "stations" and (margin_db < 0).any():
        return np.asarray(shapes[margin_db < 0])
    if drawing.dimension == 2 or drawing.style.label or not np.isfinite(margin_db).any():
        return shapes
    if (margin_db < 0).any() and len(drawing.names) > _WORST_ROWS:  # once for each of many stations
        return np.asarray(shapes[margin_db < 0])
    ranked = np.sort(margin_db[np.isfinite(margin_db)])
    return np.asarray(shapes[margin_db <= max(0, ranked[:_WORST_ROWS][-1])])


def _most_exaggeration(heights_deg: Floats) -> float:
    """Mercator keeps small zones round, so it is given up later for them than for a footprint."""
    return 3.5 if heights_deg.max() > _TALL_DEG else 9.0


def _exaggeration(south: float, north: float) -> float:
    """Of areas at one end of a Mercator map, against the other."""
    if north - south < _TALL_DEG:
        return 1.0
    nearest, farthest = max(0, south, -north), max(north, -south)
    return float((np.cos(np.radians(nearest)) / np.cos(np.radians(farthest))) ** 2)


def longitudes(west: Floats, east: Floats) -> tuple[float, float]:
    """The middle and the width of what is left by the widest stretch that holds nothing."""
    order = np.argsort(west)
    starts, ends = west[order], np.maximum.accumulate(east[order])
    gaps = np.append(starts[1:], starts[0] + 360) - ends
    widest = int(gaps.argmax())
    span_deg = float(360 - gaps[widest])
    if gaps[widest] < 1 or (widest == len(gaps) - 1 and gaps[widest] < 90):
        return 0.0, span_deg
    return float(round((ends[widest] + gaps[widest] / 2) % 360 - 180)), span_deg
