"""Reads the world rasters that ship with Zonecast, a block at a time.

Blocks are read as they are first needed, and rows that are never read take no memory.
"""

from functools import cache
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.datasets import dataset

BLOCK = 256
_REGION_BLOCKS = 100  # points within so many blocks have them all read, which speeds later look-ups


class WorldGrid:
    def __init__(self, path: Path) -> None:
        self._path = str(path)
        with dataset(self._path, 0) as file:
            height, width = file.shape
        self._cells = np.zeros((height, width), np.uint8)
        self._read = np.full((-(-height // BLOCK), -(-width // BLOCK)), False)

    @property
    def shape(self) -> tuple[int, int]:
        return self._cells.shape[0], self._cells.shape[1]

    def cells(self, lat: Floats, lon: Floats) -> tuple[Ints, Ints]:
        """The row and column of each point."""
        height, width = self.shape
        rows = np.minimum(((90 - lat) * (height / 180)).astype(np.int32), height - 1)
        columns = np.floor((lon + 180) * (width / 360)).astype(np.int32)
        if columns.size and (columns.min() < 0 or columns.max() >= width):
            columns %= width
        return rows, columns

    def at(self, lat: Floats, lon: Floats) -> Ints:
        """The value of each point's cell."""
        rows, columns = self.cells(lat, lon)
        if rows.size:
            self._fill(rows, columns)
        return np.asarray(self._cells.take(rows * self.shape[1] + columns))

    def _fill(self, rows: Ints, columns: Ints) -> None:
        box = tuple(slice(each.min() // BLOCK, each.max() // BLOCK + 1) for each in (rows, columns))
        if self._read[box].all():
            return
        wanted = np.full(self._read.shape, False)
        if self._read[box].size <= _REGION_BLOCKS:
            wanted[box] = True
        else:
            wanted[rows // BLOCK, columns // BLOCK] = True
        with dataset(self._path, 0) as file:
            for row, column in np.argwhere(wanted & ~self._read):
                y, x = row * BLOCK, column * BLOCK
                block = self._cells[y : y + BLOCK, x : x + BLOCK]
                block[:] = file.read(1, window=((y, y + len(block)), (x, x + block.shape[1])))
                self._read[row, column] = True


@cache
def world_grid(path: Path) -> WorldGrid:
    """The one reader of a world raster that ships with Zonecast."""
    return WorldGrid(path)
