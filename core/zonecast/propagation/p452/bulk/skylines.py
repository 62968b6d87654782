"""The horizons of a block's cells all round, and of far masts on a fan toward the block."""

import math

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.compiled import helper, kernel
from zonecast.propagation.p452.bulk import sampling, searches
from zonecast.propagation.p452.bulk.atlas import GROUND, NEAR_GROUND, Sheets
from zonecast.propagation.p452.bulk.sampling import Scratch
from zonecast.propagation.p452.records import Records

RAYS = 96
CELL_REACH_KM = 40.0
_GROWTH = 0.03  # of the step with distance

# A horizon: how far and how high it is, its elevation in mrad, and by how much that may be lower
# on an azimuth between its own and the next.
SKYLINE = np.dtype([(name, "f4") for name in ("d", "h", "theta", "uncertainty")])


def distances_km(step_km: float, reach_km: float) -> Floats:
    """A profile's steps, until those that grow with distance are longer."""
    even = step_km * np.arange(1, 1 / _GROWTH)
    count = max(0, math.ceil(math.log(reach_km / even[-1]) / math.log(1 + _GROWTH)))
    return np.append(even, even[-1] * (1 + _GROWTH) ** np.arange(1, count + 1)).astype(np.float32)


@kernel
def round_cells(
    sheets: Sheets, cells: Records, anchors: Floats, wanted: Bools, x: Floats, a_e: float,
    room: Scratch, found: Records,
) -> None:  # fmt: skip
    """Find the horizon all round each cell. `found` is indexed by (ray, cell)."""
    heights, finer, ground, near = room.ground, room.finer, sheets[GROUND], sheets[NEAR_GROUND]
    heights[: len(x)] = 0
    for number in np.flatnonzero(wanted):
        east, north = math.sin(2 * math.pi * number / RAYS), math.cos(2 * math.pi * number / RAYS)
        for cell in range(len(cells)):
            if ground.size:
                ray = sampling.ray(anchors, cell, GROUND, east, north)
                sampling.sample(ground, ray, x, 1.0, 0, len(x), room, heights)
            if near.size:
                ray = sampling.ray(anchors, cell, NEAR_GROUND, east, north)
                sampling.sample(near, ray, x, 1.0, 0, len(x), room, finer)
                sampling.overlay(heights, finer, 0, len(x))
            _note(found[number, cell], heights, x, len(x), cells[cell].top, a_e, finer)


@kernel
def from_masts(
    sheets: Sheets, masts: Records, anchors: Floats, lines: Records, mast: Ints,
    azimuth_deg: Floats, count: Ints, x: Floats, room: Scratch, found: Records,
) -> None:  # fmt: skip
    """Find the horizon of each mast on each azimuth, among the first `count` distances."""
    heights, slopes, ground = room.ground, room.finer, sheets[GROUND]
    heights[: len(x)] = 0
    for k in range(len(mast)):
        m, turn = mast[k], math.radians(azimuth_deg[k])
        if ground.size:
            ray = sampling.ray(anchors, m, GROUND, math.sin(turn), math.cos(turn))
            sampling.sample(ground, ray, x, 1.0, 0, count[k], room, heights)
        _note(found[k], heights, x, count[k], masts[m].top, lines[m].a_e, slopes)


@helper
def _note(
    found: Records, h: Floats, x: Floats, count: int, top: float, a_e: float, slopes: Floats
) -> None:
    i = searches.steepest(h, x, count, top, 500 / a_e, slopes)
    found.d, found.h = x[i], -1e4 if math.isnan(h[i]) else h[i]
    found.theta = (found.h - top) / x[i] - 500 / a_e * x[i]
