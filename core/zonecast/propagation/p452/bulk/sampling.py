"""Heights along a geodesic, which on a sheet is all but a cubic curve.

The loops are in single precision, with no branches, so that they take eight samples at a time.
"""

import math
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.propagation.p452.records import Record

Cubic = tuple[float, float, float, float]
Curve = tuple[Cubic, Cubic]  # the column and the row, from 0 at its start to 1 at its end
Way = tuple[float, float, float, float]  # a path's run east and north in km, at each end

f4 = np.float32


class Scratch(NamedTuple):
    """Room for the samples of one path."""

    ramp: Floats  # 0, 1, 2 …
    node: Ints
    right: Floats
    down: Floats
    ground: Floats
    other: Floats
    finer: Floats
    lifted: Floats
    x: Floats

    @classmethod
    def of(cls, samples: int) -> "Scratch":
        right, down, ground, other, finer, lifted = np.zeros((6, samples), f4)
        ramp, node = np.arange(samples, dtype=f4), np.zeros(samples, np.uint32)
        return cls(ramp, node, right, down, ground, other, finer, lifted, np.zeros(samples))


@helper
def between(start: Record, end: Record) -> tuple[float, Way]:
    """The distance between two places.

    From the chord: within 2 m at 300 km, and 30 m at 1,000 km.
    """
    x, y, z = end.km[0] - start.km[0], end.km[1] - start.km[1], end.km[2] - start.km[2]
    half = math.sqrt(x * x + y * y + z * z) / (2 * MEAN_RADIUS_KM)
    d = 2 * MEAN_RADIUS_KM * math.asin(min(half, 1.0))
    return d, _run(start, x, y, z, d) + _run(end, x, y, z, d)


@helper
def _run(place: Record, x: float, y: float, z: float, d: float) -> tuple[float, float]:
    east = x * place.east[0] + y * place.east[1] + z * place.east[2]
    north = x * place.north[0] + y * place.north[1] + z * place.north[2]
    scale = d / max(math.sqrt(east * east + north * north), 1e-12)
    return east * scale, north * scale


@helper
def curve(starts: Floats, start: int, ends: Floats, end: int, sheet: int, way: Way) -> Curve:
    """Fit the path on the terrain grid.

    Through both ends, in the path's direction at each. `starts` and `ends` are anchors.
    """
    return _cubic(starts, start, ends, end, sheet, 0, way), _cubic(
        starts, start, ends, end, sheet, 1, way
    )


@helper
def _cubic(
    starts: Floats, start: int, ends: Floats, end: int, sheet: int, axis: int, way: Way
) -> Cubic:
    first = starts[start, sheet, 0, axis]
    span = ends[end, sheet, 0, axis] - first
    out = starts[start, sheet, 1, axis] * way[0] + starts[start, sheet, 2, axis] * way[1]
    into = ends[end, sheet, 1, axis] * way[2] + ends[end, sheet, 2, axis] * way[3]
    return first, out, 3 * span - 2 * out - into, out + into - 2 * span


@helper
def ray(anchors: Floats, place: int, sheet: int, east: float, north: float) -> Curve:
    """Fit a straight line on the terrain grid, which serves as far as a horizon."""
    column = anchors[place, sheet, 1, 0] * east + anchors[place, sheet, 2, 0] * north
    row = anchors[place, sheet, 1, 1] * east + anchors[place, sheet, 2, 1] * north
    return (anchors[place, sheet, 0, 0], column, 0.0, 0.0), (
        anchors[place, sheet, 0, 1], row, 0.0, 0.0,
    )  # fmt: skip


@helper
def locate(
    shape: tuple[int, int], path: Curve, along: Floats, scale: float, first: int, stop: int,
    node: Ints, right: Floats, down: Floats,
) -> None:  # fmt: skip
    """The node before each sample at `along` × `scale`. Beyond the sheet it is one on the edge."""
    c_0, c_1, c_2, c_3 = f4(path[0][0]), f4(path[0][1]), f4(path[0][2]), f4(path[0][3])
    r_0, r_1, r_2, r_3 = f4(path[1][0]), f4(path[1][1]), f4(path[1][2]), f4(path[1][3])
    last_row, last_column, width = f4(shape[0] - 1.5), f4(shape[1] - 1.5), np.int32(shape[1])
    factor, zero = f4(scale), f4(0)
    for i in range(np.uint64(first), np.uint64(stop)):
        t = along[i] * factor
        column, row = c_0 + t * (c_1 + t * (c_2 + t * c_3)), r_0 + t * (r_1 + t * (r_2 + t * r_3))
        column, row = column if column > zero else zero, row if row > zero else zero
        column = column if column < last_column else last_column
        row = row if row < last_row else last_row
        j, k = np.int32(column), np.int32(row)
        node[i], right[i], down[i] = k * width + j, column - f4(j), row - f4(k)


@helper
def sample(
    sheet: Floats, path: Curve, along: Floats, scale: float, first: int, stop: int, room: Scratch,
    heights: Floats,
) -> None:  # fmt: skip
    """Interpolate heights between the four nodes round each sample; NaN where one is missing."""
    node, right, down = room.node, room.right, room.down
    locate((sheet.shape[0], sheet.shape[1]), path, along, scale, first, stop, node, right, down)
    values, one, width = sheet.reshape(-1), np.uint64(1), np.uint64(sheet.shape[1])
    for i in range(np.uint64(first), np.uint64(stop)):
        k = np.uint64(node[i])
        upper = values[k] + right[i] * (values[k + one] - values[k])
        lower = values[k + width] + right[i] * (values[k + width + one] - values[k + width])
        heights[i] = upper + down[i] * (lower - upper)


@helper
def overlay(heights: Floats, finer: Floats, first: int, stop: int) -> None:
    """Replace heights with those of the finer grid, where it has them."""
    for i in range(np.uint64(first), np.uint64(stop)):
        heights[i] = heights[i] if math.isnan(finer[i]) else finer[i]
