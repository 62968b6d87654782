"""Rasters of heights, read in blocks as they are needed and interpolated between cell centres."""

import math
import threading
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import rasterio
from pyproj import Transformer
from rasterio.features import sieve
from rasterio.fill import fillnodata

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.compiled import kernel
from zonecast.base.errors import InputError
from zonecast.geo.datasets import dataset
from zonecast.geo.tracks import Track

SMALL_VOID_CELLS = 100
_BLOCK = 256
_MARGIN = 32  # read round a block, so that a void on its edge is filled from all sides
LARGE_VOID_REACH_CELLS = 256
_BLOCKS_AT_ONCE = 128
_GDAL_CACHE_BYTES = 128 * 2**20
_POSSIBLE_M = (-11_100, 9_000)
_UNDECLARED_VOID = -9999
_reading = threading.Lock()  # so that two threads do not work out the same block

Box = tuple[int, int, int, int]  # first row, first column, height and width


class Tile(NamedTuple):
    path: str
    modified_ns: int
    box: Box  # in its mosaic
    scale: float  # metres are value * scale + offset
    offset: float
    parts: tuple[Box, ...] = ()  # all that holds data, where the file itself cannot say
    classes: tuple[tuple[int, float], ...] = ()  # of land cover: codes in order, with their values

    def __hash__(self) -> int:
        return hash((self.path, self.modified_ns, self.box))  # a VRT may have thousands of parts


@dataclass(frozen=True)
class Mosaic:
    """Tiles that lie on one grid."""

    key: str  # the study's key that names them
    crs: str | None  # None for latitude and longitude on WGS84
    to_cells: tuple[float, ...]  # the affine map from x and y to column and row
    turn: float  # 360° in the units of x; 0 if the CRS is projected
    cell_m: float
    tiles: tuple[Tile, ...] = field(hash=False, repr=False)
    fills: bool = False  # whether large voids are interpolated too

    def sample(self, track: Track) -> tuple[Floats, bool]:
        """Heights, NaN where there are none, and whether a void near them was filled."""
        columns, rows, visited = self._located(track)
        needed = np.unique(visited)
        heights, filled = np.full(len(track), np.nan), False
        for first in range(0, len(needed), _BLOCKS_AT_ONCE):
            some = needed[first : first + _BLOCKS_AT_ONCE]
            with _reading:
                cells, mended = zip(*(_block(self, b) for b in some.tolist()), strict=True)
            _interpolate(np.stack(cells), some, columns, rows, heights)
            filled |= any(mended)
        return heights, filled

    def covers(self, track: Track) -> Bools:
        """Whether each point is inside a tile."""
        columns, rows, visited = self._located(track)
        inside = np.zeros(len(track), bool)
        for tile in {t for b in np.unique(visited).tolist() for t in _tiles_near(self, b)}:
            top, left, height, width = tile.box
            down, right = rows - 0.5 - top, columns - 0.5 - left
            inside |= (down >= 0) & (down <= height) & (right >= 0) & (right <= width)
        return inside

    def cells_read(self, track: Track) -> int:
        """How many cells must be read to sample these points."""
        return len(np.unique(self._located(track)[2])) * _BLOCK**2

    def _located(self, track: Track) -> tuple[Floats, Floats, Ints]:
        x, y = track.knot_lon, track.knot_lat
        if self.crs is not None:
            x, y = map(floats, transformer(self.crs).transform(x, y))
        height, width = (max(t.box[k] + t.box[k + 2] for t in self.tiles) for k in (0, 1))
        columns, rows, blocks = (np.empty(len(track), kind) for kind in (float, float, np.int64))
        grid = floats(self.to_cells), abs(self.to_cells[0]) * self.turn, width, height
        visits = _locate(x, y, track.position, *grid, columns, rows, blocks)
        return columns, rows, blocks[:visits]


@kernel
def _locate(
    x: Floats, y: Floats, position: Floats, to_cells: Floats, period: float, width: int,
    height: int, columns: Floats, rows: Floats, blocks: Ints,
) -> int:  # fmt: skip
    """Place each point, counting from the centre of cell -1, and list the blocks passed through."""
    visits, last, (a, b, c, d, e, f) = 0, len(x) - 1, to_cells
    for i in range(len(position)):
        knot = int(position[i])
        column, row = a * x[knot] + b * y[knot] + c, d * x[knot] + e * y[knot] + f
        share = position[i] - knot
        if share > 0 and knot < last:
            east = a * x[knot + 1] + b * y[knot + 1] + c - column
            south = d * x[knot + 1] + e * y[knot + 1] + f - row
            if period and abs(east) > period / 2:
                east -= math.copysign(period, east)
            column, row = column + share * east, row + share * south
        if period and not -1e-6 <= column < period:
            column %= period
        if -1e-6 <= column <= width + 1e-6 and -1e-6 <= row <= height + 1e-6:
            columns[i], rows[i] = column + 0.5, row + 0.5
            block = (int(row + 0.5) // _BLOCK << 32) + int(column + 0.5) // _BLOCK
            if visits == 0 or block != blocks[visits - 1]:
                blocks[visits] = block
                visits += 1
        else:
            columns[i] = rows[i] = -1
    return visits


@kernel
def _interpolate(
    cells: Floats, blocks: Ints, columns: Floats, rows: Floats, heights: Floats
) -> None:
    slot = 0
    for i in range(len(heights)):
        if columns[i] < 0:
            continue
        row, column = int(rows[i]), int(columns[i])
        block = (row // _BLOCK << 32) + column // _BLOCK
        if not blocks[0] <= block <= blocks[-1]:
            continue
        while blocks[slot] != block:
            slot += 1 if blocks[slot] < block else -1
        down, right, row, column = rows[i] - row, columns[i] - column, row % _BLOCK, column % _BLOCK
        left, below = 1 - right, row + 1
        upper = left * cells[slot, row, column] + right * cells[slot, row, column + 1]
        lower = left * cells[slot, below, column] + right * cells[slot, below, column + 1]
        heights[i] = (1 - down) * upper + down * lower
        if not math.isnan(heights[i]):
            continue
        total = weight = 0.0
        for r in range(2):
            for c in range(2):
                value = cells[slot, row + r, column + c]
                share = (down if r else 1 - down) * (right if c else 1 - right)
                if not math.isnan(value):
                    total, weight = total + share * value, weight + share
        # A cell answers up to its own edge, where it has a quarter of the weight at least.
        if weight > 0.2499:
            heights[i] = total / weight


def _block(mosaic: Mosaic, block: int) -> tuple[Floats, bool]:
    """A block with the row and column before it, and whether a void in it was filled."""
    return _cells(_tiles_near(mosaic, block), block, mosaic.key, mosaic.fills)


def _window(block: int, fills: bool) -> tuple[Box, int]:
    margin = LARGE_VOID_REACH_CELLS if fills else _MARGIN
    top, left = (index * _BLOCK - 1 - margin for index in divmod(block, 2**32))
    size = _BLOCK + 1 + 2 * margin
    return (top, left, size, size), margin


@lru_cache(maxsize=4096)
def _tiles_near(mosaic: Mosaic, block: int) -> tuple[Tile, ...]:
    window, _ = _window(block, mosaic.fills)
    return tuple(tile for tile in mosaic.tiles if _overlap(window, tile.box))


@lru_cache(maxsize=384)  # by its own tiles, so that it lasts while a mosaic gains others
def _cells(tiles: tuple[Tile, ...], block: int, key: str, fills: bool) -> tuple[Floats, bool]:
    window, margin = _window(block, fills)
    cells, covered = np.full(window[2:], np.nan, np.float32), np.zeros(window[2:], bool)
    for tile in tiles:
        if shared := _overlap(window, tile.box):
            here = _slices(shared, window)
            values = _read(tile, shared, key)
            cells[here], covered[here] = np.where(np.isnan(values), cells[here], values), True
    void, core = np.isnan(cells) & covered, (slice(margin, -margin),) * 2
    # In a clutter raster, no data is open ground.
    if key in ("clutter", "land_cover") or not void[core].any():
        return cells[core].copy(), False
    if not fills:
        void &= sieve(void.astype(np.uint8), SMALL_VOID_CELLS + 1, connectivity=8) == 0
    if void.any():
        cells[void] = fillnodata(cells.copy(), ~np.isnan(cells), margin)[void]
    return cells[core].copy(), bool(void[core].any())


def _read(tile: Tile, box: Box, key: str) -> Floats:
    window = rasterio.windows.Window.from_slices(*_slices(box, tile.box))
    try:
        with rasterio.Env(GDAL_CACHEMAX=_GDAL_CACHE_BYTES), dataset(*tile[:2]) as file:
            raw = file.read(1, window=window, masked=True)
    except rasterio.RasterioIOError as error:
        problem = (
            f"{tile.path} is damaged or incomplete, or lacks a file that it names. Download or "
            f"export it again. GDAL says: {error.__cause__ or error}"
        )
        raise InputError(problem, key, code="unreadable") from None
    values = floats(raw.data) * tile.scale + tile.offset
    known = ~np.ma.getmaskarray(raw) & (raw.data != _UNDECLARED_VOID)
    if tile.classes:
        codes, meanings = floats(tile.classes).T
        nearest = np.searchsorted(codes, values).clip(max=len(codes) - 1)
        known &= ~np.isnan(values)
        values = np.where(codes[nearest] == values, meanings[nearest], 0.0)
    known &= (values > _POSSIBLE_M[0]) & (values < _POSSIBLE_M[1])
    if tile.parts:
        sourced = np.zeros_like(known)
        for part in tile.parts:
            if shared := _overlap(box, (part[0] + tile.box[0], part[1] + tile.box[1], *part[2:])):
                sourced[_slices(shared, box)] = True
        known &= sourced
    return np.where(known, values, np.nan)


def _overlap(a: Box, b: Box) -> Box | None:
    top, left = max(a[0], b[0]), max(a[1], b[1])
    height, width = min(a[0] + a[2], b[0] + b[2]) - top, min(a[1] + a[3], b[1] + b[3]) - left
    return (top, left, height, width) if height > 0 and width > 0 else None


def _slices(box: Box, within: Box) -> tuple[slice, slice]:
    top, left = box[0] - within[0], box[1] - within[1]
    return slice(top, top + box[2]), slice(left, left + box[3])


@lru_cache(maxsize=64)
def transformer(crs: str) -> Transformer:
    """A transformer from WGS84 longitude and latitude to a CRS."""
    return Transformer.from_crs(4326, crs, always_xy=True)
