"""Searches of a profile that do not visit every sample.

Lowered by the Earth's curvature, y = h - 500 x²/a, a profile no longer depends on where the
receiver is, and rays are straight. A horizon is then a tangent to the upper convex hull of the
samples. Linking each sample to the one before it on that hull keeps the hull of every leading
part of the profile at once, and skew-binary jumps search any of them in logarithmic time.
"""

import math

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper, reduction
from zonecast.propagation.p452.records import Records

_INDEX_MASK = 2**20 - 1


@helper
def build(hull: Records, x: Floats, y: Floats, antenna: float) -> None:
    """Link the samples between the first and the last."""
    root = hull[1]
    root.slope, root.rise = math.inf, (y[1] - antenna) / x[1]
    root.parent, root.jump, root.depth, root.peak = 1, 1, 0, 1
    rise, peak = root.rise, 1
    for i in range(2, len(x) - 1):
        parent = np.uint32(i - 1)
        while y[i] - y[parent] > hull[parent].slope * (x[i] - x[parent]):
            parent = hull[parent].parent
        node, before = hull[i], hull[parent]
        far = hull[before.jump]
        even = before.depth - far.depth == far.depth - hull[far.jump].depth
        node.parent, node.jump, node.depth = parent, far.jump if even else parent, before.depth + 1
        node.slope = (y[i] - y[parent]) / (x[i] - x[parent])
        if y[i] - antenna > rise * x[i]:
            rise, peak = (y[i] - antenna) / x[i], i
        node.rise, node.peak = rise, peak


@helper
def tangent(hull: Records, x: Floats, y: Floats, last: int, d: float, height: float) -> int:
    """Which of the samples up to `last` is the horizon of a point beyond them."""
    i = np.uint32(last)
    while height - y[i] > hull[i].slope * (d - x[i]):
        far = hull[i].jump
        i = far if height - y[far] > hull[far].slope * (d - x[far]) else hull[i].parent
    return int(np.int64(i))


@helper
def highest(hull: Records, last: int, slope: float) -> int:
    """Which of the samples up to `last` stands highest above a line of this slope."""
    i = np.uint32(last)
    while hull[i].slope < slope:
        far = hull[i].jump
        i = far if hull[far].slope < slope else hull[i].parent
    return int(np.int64(i))


@reduction
def height_above(hull: Records, x: Floats, y: Floats, first: int, last: int, slope: float) -> float:
    """The largest y - slope x over a run of samples."""
    top = highest(hull, last, slope)
    most = y[max(top, first)] - slope * x[max(top, first)]
    if top >= first:
        return float(most)
    # As in `tightest`, the bits of positive floats make a reduction that vectorises.
    excess = np.int64(0)
    for i in range(np.uint64(first), np.uint64(last + 1)):
        excess = max(excess, np.float64(y[i] - slope * x[i] - most).view(np.int64))
    return float(most + np.int64(excess).view(np.float64))


@reduction
def tightest(
    x: Floats, y: Floats, first: int, last: int, d: float, antenna: float, slope: float
) -> tuple[float, int]:
    """Least (height of a ray)² / (x (d - x)) over a run of samples, and the last one to have it."""
    # Positive floats sort as their bits do. With the index in the lowest bits, this is a plain
    # minimum of integers, which vectorises.
    least = np.float64(1e300).view(np.int64)
    for i in range(np.uint64(first), np.uint64(last + 1)):
        ratio = np.float64((antenna + slope * x[i] - y[i]) ** 2 / (x[i] * (d - x[i])))
        least = min(least, (ratio.view(np.int64) | _INDEX_MASK) - np.int64(i))
    return float(np.int64(least).view(np.float64)), int(_INDEX_MASK - (least & _INDEX_MASK))
