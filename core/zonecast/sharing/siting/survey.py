"""The margin and the constraints in every cell, in pieces of a few blocks of cells."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from zonecast.base import runtime_estimate
from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.notices import counted
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.geo.grids import Grid
from zonecast.propagation.p452.bulk.atlas import Atlas, put_away
from zonecast.propagation.p452.bulk.pairs import Pairs
from zonecast.sharing.screening.coupling import LinkEnds, Screener, thinned
from zonecast.sharing.screening.negligible_links import negligible
from zonecast.sharing.siting.block import PATH_SAMPLES, TRACE_ALL_SAMPLES, Block
from zonecast.sharing.siting.constraints import EXCLUDED, HORIZON, WATER, Rules
from zonecast.sharing.siting.gains import CellGains

_TILE_CELLS = (32, 512)  # along a side
_ONE_SKY_KM = 120.0  # across which the GSO looks much the same
_BLOCK_CELLS = (4, 32)
_BLOCK_KM = 20.0  # across which a far link's path is much the same
_FEW_BLOCKS = 100  # each is then a piece; otherwise four are
# In one cell, on one core: for its constraints and outputs, for a sample of a traced path, for its
# horizons and the few paths that decide it, and for each level of each estimate.
_CELL_US, _SAMPLE_US, _TRACED_US, _LINK_US, _LEVEL_US, _SECTOR_US = 15, 0.003, 70, 0.17, 0.015, 0.3
_CELL_BYTES, _OTHER_BYTES = 70, 6e8


@dataclass(frozen=True)
class Survey:
    """Arrays of the grid's shape. Cells outside the area are NaN, and so is an excluded margin."""

    grid: Grid
    margin_db: Floats
    dominant: Floats  # the worst link's position in the register, from 1
    constraint: Floats
    unswept: int  # links that no tile needed
    thinned_m: float | None  # the spacing of far terrain, if the DEM was too large to hold

    def at(self, lat: float, lon: float) -> float:
        """The margin of the cell that holds a point."""
        west, south, east, north = self.grid.bounds
        down, across = (north - lat) / (north - south), (lon - west) % 360 / (east - west)
        if not (0 <= down < 1 and across < 1):
            return np.nan
        return float(
            self.margin_db[int(down * self.grid.shape[0]), int(across * self.grid.shape[1])]
        )


@dataclass(frozen=True, eq=False)
class Tile:
    """A rectangle of a grid's cells."""

    window: tuple[slice, slice]
    lat: Floats  # of its rows
    lon: Floats  # of its columns, with no jump at 180°
    wanted: Bools

    @classmethod
    def whole(cls, grid: Grid, wanted: Bools) -> "Tile":
        return cls((slice(0, grid.shape[0]), slice(0, grid.shape[1])), grid.lat, grid.lon, wanted)

    def split(self, side: int, blocks: int = 1) -> Iterator["Tile"]:
        """Into tiles of so many even blocks each way, less those with no wanted cell.

        A block has at most `side` cells each way, and is as large as it can be.
        """
        for own in product(*(_runs(cells, side, blocks) for cells in self.wanted.shape)):
            if self.wanted[own].any():
                top, left = (
                    slice(whole.start + part.start, whole.start + part.stop)
                    for whole, part in zip(self.window, own, strict=True)
                )
                yield Tile((top, left), self.lat[own[0]], self.lon[own[1]], self.wanted[own])

    def cells(self) -> tuple[Floats, Floats]:
        rows, columns = np.nonzero(self.wanted)
        return self.lat[rows], self.lon[columns]

    def corners(self) -> tuple[Floats, Floats]:
        return self.lat[[0, 0, -1, -1]], wrap_lon(self.lon[[0, -1, 0, -1]])

    def middle(self) -> tuple[float, float]:
        return float(self.lat.mean()), float(wrap_lon(self.lon.mean()))

    def radius_km(self) -> float:
        return float(geodesic(*self.middle(), *self.corners())[0].max())


def _runs(cells: int, side: int, blocks: int) -> list[slice]:
    count = math.ceil(cells / side)
    edges = [*(block * cells // count for block in range(0, count, blocks)), cells]
    return [slice(*ends) for ends in pairwise(edges)]


def _block_cells(resolution_m: float) -> int:
    return int(np.clip(1000 * _BLOCK_KM / resolution_m, *_BLOCK_CELLS))


class _Piece(NamedTuple):
    tile: Tile
    gains: CellGains
    needed: Bools  # which of the ends


def survey(
    rules: Rules,
    ends: LinkEnds,
    grid: Grid,
    resolution_m: float,
    area: Geometry,
    exclude: Geometry,
    lakes: Geometry,
) -> Survey:
    """Map the margin and the constraints in every cell of an area."""
    screener = rules.screener
    wanted = grid.inside(area)
    announce(screener, ends, Tile.whole(grid, wanted))
    margin_db, dominant, constraint = (np.full(grid.shape, np.nan, np.float32) for _ in range(3))
    constraint[wanted] = EXCLUDED
    wanted &= ~grid.inside(exclude)
    margin_db[wanted] = np.inf
    tiles = tiles_of(Tile.whole(grid, wanted), resolution_m)
    checked = run_pieces(partial(_constraints, rules), tiles, "Applying constraints", "threads")
    for failed, tile in zip(checked, tiles, strict=True):
        constraint[tile.window][tile.wanted] = failed
    constraint[wanted & grid.inside(lakes)] = WATER
    found = map_margins(screener, ends, tiles, resolution_m, margin_db, dominant)
    return Survey(grid, margin_db, dominant, constraint, *found)


def tiles_of(whole: Tile, resolution_m: float) -> list[Tile]:
    """Split an area into tiles across which the sky looks much the same."""
    side = _block_cells(resolution_m)
    most = np.clip(1000 * _ONE_SKY_KM / resolution_m, *_TILE_CELLS)
    return list(whole.split(side, max(1, int(most // side))))


def announce(screener: Screener, ends: LinkEnds, whole: Tile, noun: str = "link") -> None:
    """Say how long the map will take, if that is long. `noun` is what the ends are."""
    screener, ends = thinned(screener, ends)
    cells, radius_km = int(whole.wanted.sum()), whole.radius_km()
    distance_km = np.hypot(geodesic(*whole.middle(), ends.lat, ends.lon)[0], radius_km / 2)
    # The share of the cells that each link reaches.
    reached = np.minimum(screener.radius_km / np.maximum(distance_km, 1e-3), 1) ** 2
    samples = reached @ (PATH_SAMPLES + 1000 * distance_km / screener.model.terrain.step_m)
    each_us = _LINK_US + _LEVEL_US * len(screener.time_pct) + _SECTOR_US * ends.is_sector
    paths_us = (
        _SAMPLE_US * samples if samples <= TRACE_ALL_SAMPLES else _TRACED_US + reached @ each_us
    )
    runtime_estimate.expect(
        f"A search of {counted(cells, 'cell')} against {counted(len(ends), noun)}",
        "A larger resolution_m shortens it: twice the size takes a quarter of the time.",
        seconds=cells * (_CELL_US + paths_us) / 2e6,
        memory_bytes=_OTHER_BYTES + _CELL_BYTES * whole.wanted.size,
    )


def map_margins(
    screener: Screener, ends: LinkEnds, tiles: list[Tile], resolution_m: float, margin_db: Floats,
    dominant: Floats,
) -> tuple[int, float | None]:  # fmt: skip
    """Fill the tiles' cells of both rasters. Returns the rest of a Survey."""
    screener, ends = thinned(screener, ends)
    ends = ends[np.lexsort((ends.lon, ends.lat, *ends.subbands.T))]
    side = _block_cells(resolution_m)
    few = sum(tile.wanted.sum() for tile in tiles) < _FEW_BLOCKS * side**2
    pieces, used = _plan(screener, ends, tiles, side, 1 if few else 2)
    left_out = len(np.setdiff1d(ends.position, ends.position[used]))
    if not pieces:
        return left_out, None
    corners = _outermost(*np.hstack([tile.corners() for tile in tiles]))
    atlas = Atlas.between(screener.model.terrain, *corners, ends.lat[used], ends.lon[used])
    work = partial(_map, screener, ends, atlas, side)
    try:
        answers = run_pieces(work, pieces, "Mapping the margin", "threads")
        for (own_db, worst), (tile, *_) in zip(answers, pieces, strict=True):
            margin_db[tile.window][tile.wanted] = own_db[tile.wanted]
            dominant[tile.window][tile.wanted] = worst[tile.wanted]
    finally:
        put_away()
    return left_out, atlas.thinned_m


def _outermost(lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """The corners of the box round these points, and the middle of each side."""
    east = wrap_lon(lon - lon[0])
    sides = np.linspace(lat.min(), lat.max(), 3), np.linspace(east.min(), east.max(), 3)
    lat, east = (np.delete(values.ravel(), 4) for values in np.meshgrid(*sides))
    return lat, wrap_lon(lon[0] + east)


def _constraints(rules: Rules, tile: Tile) -> Ints:
    lat, lon = tile.cells()
    failed = rules.on_ground(lat, wrap_lon(lon))
    left = np.flatnonzero(failed == 0)
    pointing = rules.screener.pointing(*tile.middle())
    failed[left[rules.cells_hidden(lat[left], lon[left], pointing)]] = HORIZON
    return failed


def _plan(
    screener: Screener, ends: LinkEnds, tiles: list[Tile], side: int, blocks: int
) -> tuple[list[_Piece], Bools]:
    """The pieces, which depend on the input alone, and the ends that any of them needs."""
    pieces, used, gains = [], np.full(len(ends), False), None
    for tile in tiles:
        middle, within_km = tile.middle(), tile.radius_km()
        needed = geodesic(*middle, ends.lat, ends.lon)[0] - within_km <= screener.radius_km
        if not needed.any():
            continue
        needed[needed] = ~negligible(screener, ends[needed], *middle, within_km)
        used |= needed
        if gains is None or gains.off_axis_deg is not None:
            gains = CellGains.of(screener, screener.pointing(*middle))
        pieces += [_Piece(part, gains, needed) for part in tile.split(side, blocks)]
    # Mixed, so that the first pieces tell how long the rest will take.
    return [pieces[n] for n in np.random.default_rng(0).permutation(len(pieces))], used


def _map(
    screener: Screener, ends: LinkEnds, atlas: Atlas, side: int, piece: _Piece
) -> tuple[Floats, Floats]:
    """The margin and the dominant link, in arrays of the tile's shape."""
    tile, shape = piece.tile, piece.tile.wanted.shape
    margin_db, dominant = np.full(shape, np.inf, np.float32), np.full(shape, np.nan, np.float32)
    gap_km = geodesic(*tile.middle(), ends.lat, ends.lon)[0] - tile.radius_km()
    if not len(ends := ends[piece.needed & (gap_km <= screener.radius_km)]):
        return margin_db, dominant
    atlas = atlas.near(*tile.corners())
    sheets, masts = atlas.sheets(), atlas.places(ends.lat, ends.lon, ends.height_m)
    # Channels that share a mast share its paths.
    kinds = np.column_stack([ends.lat, ends.lon, ends.height_m, ends.freq_ghz])
    first, which = np.unique(kinds, axis=0, return_index=True, return_inverse=True)[1:]
    own = Tile((slice(0, shape[0]), slice(0, shape[1])), tile.lat, tile.lon, tile.wanted)
    for block in own.split(side):
        lat, lon = block.cells()
        cells = atlas.places(lat, wrap_lon(lon), screener.height_m)
        pairs = Pairs.of(screener.model, sheets, masts, ends.freq_ghz, cells, screener.transmits)
        gains = piece.gains.near(screener, *block.middle(), block.radius_km())
        own_db, worst = Block(screener, ends, gains, pairs, first[which.ravel()]).margins()
        margin_db[block.window][block.wanted] = own_db
        dominant[block.window][block.wanted] = np.where(worst < 0, np.nan, ends.position[worst] + 1)
    return margin_db, dominant
