"""A raster of the whole world in one array, for the quickest look-up of many points in a region.

Blocks are read as they are first needed, and rows that are never read take no memory.
"""

from functools import cache
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.datasets import dataset

_BLOCK = 256


class WorldGrid:
    def __init__(self, path: Path) -> None:
        self._path = str(path)
        with dataset(self._path, 0) as file:
            height, width = file.shape
        self._cells = np.zeros((height, width), np.uint8)
        self._read = np.full((-(-height // _BLOCK), -(-width // _BLOCK)), False)

    def at(self, lat: Floats, lon: Floats) -> Ints:
        height, width = self._cells.shape
        rows = ((90 - lat) * (height / 180)).astype(np.int32)
        columns = ((lon + 180) * (width / 360)).astype(np.int32)
        top, bottom, left, right = rows.min(), rows.max(), columns.min(), columns.max()
        if bottom >= height or right >= width or left < 0:
            rows, columns, left = np.minimum(rows, height - 1), columns % width, 0
        self._fill(top // _BLOCK, bottom // _BLOCK + 1, left // _BLOCK, right // _BLOCK + 1)
        rows *= width
        rows += columns
        return np.asarray(self._cells.take(rows))

    def _fill(self, top: int, bottom: int, left: int, right: int) -> None:
        if self._read[top:bottom, left:right].all():
            return
        with dataset(self._path, 0) as file:
            for row, column in np.argwhere(~self._read[top:bottom, left:right]) + np.array(
                [top, left]
            ):
                y, x = row * _BLOCK, column * _BLOCK
                block = self._cells[y : y + _BLOCK, x : x + _BLOCK]
                block[:] = file.read(1, window=((y, y + len(block)), (x, x + block.shape[1])))
                self._read[row, column] = True


@cache
def world_grid(path: Path) -> WorldGrid:
    return WorldGrid(path)
