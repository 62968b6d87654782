"""The margin and the constraints in every cell, in pieces of one tile and a few links."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
from shapely import Geometry

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import geodesic, wrap_lon
from zonecast.geo.grids import Grid
from zonecast.sharing.screening.bound import negligible
from zonecast.sharing.screening.coupling import LinkEnds, Station
from zonecast.sharing.siting.constraints import EXCLUDED, HORIZON, WATER, Rules
from zonecast.sharing.siting.gains import cell_gain

_TILE_CELLS = (32, 512)  # along a side
_ONE_SKY_KM = 120.0  # across which the GSO looks much the same
_WIDE_TILE_KM = 320.0  # each tile's radials start at the link, so fewer tiles cost less
_LINKS_IN_A_PIECE = 10


@dataclass(frozen=True)
class Survey:
    """Arrays of the grid's shape. Cells outside the area are NaN, and so is an excluded margin."""

    grid: Grid
    margin_db: Floats
    dominant: Floats  # the worst link's position in the register, from 1
    constraint: Floats
    unswept: int  # links that no tile needed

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
class _Tile:
    window: tuple[slice, slice]
    lat: Floats  # of its rows
    lon: Floats  # of its columns, with no jump at 180°
    wanted: Bools

    def cells(self) -> tuple[Floats, Floats]:
        rows, columns = np.nonzero(self.wanted)
        return self.lat[rows], self.lon[columns]

    def middle(self) -> tuple[float, float]:
        return float(self.lat.mean()), float(wrap_lon(self.lon.mean()))

    def radius_km(self) -> float:
        corners = self.lat[[0, -1], None], self.lon[[0, -1]]
        return float(geodesic(*self.middle(), *corners)[0].max())


class _Sweeps(NamedTuple):
    tile: _Tile
    ends: LinkEnds
    which: Ints


@dataclass
class _Tally:
    """What some links do to a tile's cells."""

    single_db: Floats
    dominant: Ints
    sums: dict[tuple[int, int], Floats] = field(default_factory=dict)  # by run of sub-bands

    @classmethod
    def empty(cls, cells: int) -> "_Tally":
        return cls(np.full(cells, np.inf, np.float32), np.zeros(cells, np.int32))

    def note(self, single_db: Floats, dominant: Ints | int) -> None:
        np.copyto(self.dominant, dominant, where=single_db < self.single_db)
        np.minimum(self.single_db, single_db, out=self.single_db)


def survey(
    rules: Rules,
    ends: LinkEnds,
    grid: Grid,
    resolution_m: float,
    area: Geometry,
    exclude: Geometry,
    lakes: Geometry,
) -> Survey:
    station = rules.station
    margin_db, dominant, constraint = (np.full(grid.shape, np.nan, np.float32) for _ in range(3))
    wanted = grid.inside(area)
    constraint[wanted] = EXCLUDED
    wanted &= ~grid.inside(exclude)
    margin_db[wanted] = np.inf
    tiles = list(_tiles(grid, 1000 * _ONE_SKY_KM / resolution_m, wanted))
    checked = run_pieces(partial(_constraints, rules), tiles, "Applying constraints", "threads")
    for failed, tile in zip(checked, tiles, strict=True):
        constraint[tile.window][tile.wanted] = failed
    constraint[wanted & grid.inside(lakes)] = WATER

    if station.aim.arc_lon is None and not station.aim.inclination_deg:
        tiles = list(_tiles(grid, 1000 * _WIDE_TILE_KM / resolution_m, wanted))
    # Channels that share a mast come together, and then share its sweep.
    ends = ends[np.lexsort((ends.freq_ghz, ends.height_m, ends.lon, ends.lat))]
    pieces = _plan(station, ends, tiles)
    swept = run_pieces(partial(_sweep, station), pieces, "Sweeping links", "threads")
    for tile, answers in groupby(zip(swept, pieces, strict=True), key=lambda pair: pair[1].tile):
        totals = _total(station, ends, int(tile.wanted.sum()), (tally for tally, _ in answers))
        margin_db[tile.window][tile.wanted], dominant[tile.window][tile.wanted] = totals
    used = {position for piece in pieces for position in piece.ends.position[piece.which].tolist()}
    return Survey(grid, margin_db, dominant, constraint, len(ends) - len(used))


def _tiles(grid: Grid, cells: float, wanted: Bools) -> Iterator[_Tile]:
    side = int(np.clip(cells, *_TILE_CELLS))
    rows, columns = (
        [slice(part[0], part[-1] + 1) for part in np.array_split(range(count), -(-count // side))]
        for count in grid.shape
    )
    for window in ((row, column) for row in rows for column in columns):
        if wanted[window].any():
            yield _Tile(window, grid.lat[window[0]], grid.lon[window[1]], wanted[window])


def _constraints(rules: Rules, tile: _Tile) -> Ints:
    lat, lon = tile.cells()
    failed = rules.on_ground(lat, wrap_lon(lon))
    left = np.flatnonzero(failed == 0)
    pointing = rules.station.pointing(*tile.middle())
    failed[left[rules.cells_hidden(lat[left], lon[left], pointing)]] = HORIZON
    return failed


def _plan(station: Station, ends: LinkEnds, tiles: list[_Tile]) -> list[_Sweeps]:
    """The pieces depend on the input alone, so any number of workers gives the same sums."""
    starts = range(0, len(ends), _LINKS_IN_A_PIECE)
    groups = [ends[start : start + _LINKS_IN_A_PIECE] for start in starts]
    pieces = []
    for tile in tiles:
        middle, within_km = tile.middle(), tile.radius_km()
        needed = geodesic(*middle, ends.lat, ends.lon)[0] - within_km <= station.radius_km
        if needed.any():
            needed[needed] = ~negligible(station, ends[needed], *middle, within_km)
        for start, group in zip(starts, groups, strict=True):
            if len(which := np.flatnonzero(needed[start : start + _LINKS_IN_A_PIECE])):
                pieces.append(_Sweeps(tile, group, which))
    return pieces


def _sweep(station: Station, piece: _Sweeps) -> _Tally:
    """The loss is reciprocal, so one sweep from a link's end serves every cell."""
    tile, ends = piece.tile, piece.ends
    lat, lon = tile.cells()
    cells = station.model.receivers(lat, wrap_lon(lon))
    gain_dbi = cell_gain(station, station.pointing(*tile.middle()), lat, lon)
    tally = _Tally.empty(len(lat))

    def mast(index: int) -> tuple[float, float, float, float]:
        return ends.lat[index], ends.lon[index], ends.height_m[index], ends.freq_ghz[index]

    for place, channels in groupby(piece.which.tolist(), key=mast):
        paths = station.model.sweep(*place[:3], cells, station.height_m, place[3], station.time_pct)
        for index in channels:
            margins_db = station.couple(ends[index : index + 1], paths, gain_dbi).margin_db
            if station.radius_km < np.inf:
                margins_db[:, paths.distance_km > station.radius_km] = np.inf
            tally.note(margins_db.min(axis=0).astype(np.float32), int(ends.position[index]) + 1)
            if not station.transmits:
                first, stop = ends.subbands[index].tolist()
                shares = station.shares(margins_db).astype(np.float32)
                tally.sums[first, stop] = tally.sums.get((first, stop), 0) + shares
    return tally


def _total(
    station: Station, ends: LinkEnds, cells: int, parts: Iterable[_Tally]
) -> tuple[Floats, Floats]:
    """Each cell's margin and dominant link."""
    total = _Tally.empty(cells)
    sums = np.zeros((ends.subbands.max(), sum(station.summed), cells), np.float32)
    for part in parts:
        total.note(part.single_db, part.dominant)
        for (first, stop), shares in part.sums.items():
            sums[first:stop] += shares
    margin_db = np.minimum(total.single_db, station.aggregate_margin_db(sums, total.single_db))
    return margin_db, np.where(total.dominant, total.dominant, np.nan)
