"""Where the world map's line between coastal and inland zones may be wrong, and by how much."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.zones import Zone

DOUBTS = Path(__file__).parents[1] / "data" / "zone_doubts.tif"
# Nine tenths of the land on which the map differs from another lies this near a shore or the line.
DOUBT_KM = 20.0
AS_MAPPED, MAY_BE_A1, MAY_BE_A2 = 0, 8, 16  # added to a cell's kindest zone in that file
KINDEST_STEP_KM = 15.0


@dataclass(frozen=True)
class KindestZones:
    """Zones that lose no more than any reading of the map, if sampled every KINDEST_STEP_KM."""

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return _cells(lat, lon) & (MAY_BE_A1 - 1)


def read_as(reading: Ints, zones: Ints, lat: Floats, lon: Floats) -> Ints:
    """The zones of these points, with doubtful land AS_MAPPED, or taken for A1 or A2."""
    flipped = _cells(lat, lon) & reading
    inland = (zones == Zone.A1.value) & (flipped == MAY_BE_A2)
    coastal = (zones == Zone.A2.value) & (flipped == MAY_BE_A1)
    return np.asarray(zones + inland - coastal)


def _cells(lat: Floats, lon: Floats) -> Ints:
    grid = _grid()
    height, width = grid.shape
    rows = np.minimum(((90 - lat) * (height / 180)).astype(np.int32), height - 1)
    columns = np.minimum(((lon + 180) * (width / 360)).astype(np.int32), width - 1)
    return np.asarray(grid.take(rows * width + columns))


@cache
def _grid() -> Ints:
    import rasterio

    with rasterio.open(DOUBTS) as raster:
        return np.asarray(raster.read(1))
