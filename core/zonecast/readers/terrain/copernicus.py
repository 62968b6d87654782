"""The Copernicus DEM, whose tiles are fetched as a study first samples them."""

import math
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product as pairs
from pathlib import Path
from typing import ClassVar, Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, inform, warn
from zonecast.geo.geodesy import geodesic, vertical, wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.heights import Heights, sample_mosaics
from zonecast.geo.mosaic import Mosaic
from zonecast.geo.tracks import Track
from zonecast.geo.zones import WorldZones, Zone
from zonecast.readers.terrain.joining import join
from zonecast.readers.terrain.named import GLO_90, PRODUCTS, NamedDem, Product, Supply
from zonecast.readers.terrain.raster import open_raster
from zonecast.readers.terrain.tile_cache import (
    Cell,
    TileId,
    discard_damaged,
    fetch,
    is_cached,
    is_whole,
    list_again,
    listed,
    size_mb,
    size_words,
    tile_of,
)

# From each latitude on, a tile's cells are so many times wider than they are tall, in degrees.
_BANDS_LAT, _STRETCH = (50, 60, 70, 80, 85), np.array([1, 1.5, 2, 3, 5, 10])
_LOWEST_LAT = -89.9995  # the last row of the last tiles
_fetching = threading.Lock()  # threads that need the same tiles announce and count them once


@dataclass(frozen=True, kw_only=True)
class Copernicus(Heights):
    product: Product
    supply: Supply
    most_gb: float
    disc: tuple[float, float, float] | None = None  # latitude, longitude and radius of its edge
    may_fetch: bool = True
    fetched: set[TileId] = field(default_factory=set, compare=False)  # by this study so far
    relisted: set[Product] = field(default_factory=set, compare=False)  # likewise
    fetches: ClassVar[bool] = True

    def at(self, track: Track) -> Floats:
        if self.disc is None:
            return self._sample(track)
        lat, lon, radius_km = self.disc
        cosine = vertical(*track.coordinates()) @ vertical(lat, lon).ravel()
        inside = cosine >= math.cos(math.radians(radius_km / KM_PER_DEGREE))
        heights = np.full(len(track), np.nan)
        heights[inside] = self._sample(track[inside])
        return heights

    def grid(self, lat: float) -> Mosaic:
        rows, columns = self.product.rows, self.product.rows / float(_stretch(np.array(lat)))
        return Mosaic("dem", None, (columns, 0, 0.5, 0, -rows, 0.5), 360.0, self.cell_m, ())

    def prepare(self, lat: float, lon: float, radius_km: float) -> None:
        self.obtain(cells_round(lat, lon, radius_km))

    def within(self, lat: float, lon: float, radius_km: float) -> Self:
        return replace(self, disc=(lat, lon, radius_km))

    def at_hand(self) -> Self:
        return replace(self, may_fetch=False, supply=replace(self.supply, offline=True))

    def obtain(self, cells: Iterable[Cell]) -> dict[Cell, TileId | None]:
        """Each cell's tile, now in the cache; None if no list has one."""
        with _fetching:
            tiles = self._tiles(cells)
            lacking = [t for t in tiles.values() if t and not is_cached(t, self.supply)]
            if lacking and self.may_fetch:
                self._check_size(lacking)
                fetch(lacking, self.supply)
                self.fetched.update(lacking)
            elif lacking:
                tiles = {cell: tile for cell, tile in tiles.items() if tile not in lacking}
        self._report(tiles)
        return tiles

    def _tiles(self, cells: Iterable[Cell]) -> dict[Cell, TileId | None]:
        tiles = {}
        for cell in sorted(cells):
            try:
                self._check_lists(cell)
                tiles[cell] = tile_of(cell, self.product, self.supply)
            except InputError:
                if self.may_fetch:
                    raise
        return tiles

    def _check_lists(self, cell: Cell) -> None:
        """A short list that lacks some land may have been cut, so it is fetched once more."""
        for product in dict.fromkeys((self.product, GLO_90)):
            if cell in listed(product, self.supply):
                return
            suspect = product not in self.relisted and not is_whole(product, self.supply)
            if suspect and _has_land(cell):
                self.relisted.add(product)
                list_again(product, self.supply)
                if cell in listed(product, self.supply):
                    return

    def _sample(self, track: Track) -> Floats:
        try:
            return self._sample_cached(track)
        except InputError as error:
            if error.code != "unreadable" or not self.may_fetch:
                raise
            tiles = self.obtain(_cells_under(track, GLO_90.rows)).values()
            with _fetching:
                discard_damaged([tile for tile in tiles if tile], self.supply)
        return self._sample_cached(track)

    def _sample_cached(self, track: Track) -> Floats:
        if not len(track):
            return np.empty(0)
        track = replace(track, knot_lat=np.maximum(track.knot_lat, _LOWEST_LAT))
        rows: float = self.product.rows
        tiles, mosaics = self._under(track, rows)
        # Coarser tiles, as of GLO-90 among GLO-30, leave a wider strip to their neighbours.
        if (
            fewest := min((abs(mosaic.to_cells[4]) for mosaic in mosaics), default=rows)
        ) < rows - 1:
            tiles, mosaics = self._under(track, rows := fewest)
        heights, _ = sample_mosaics(mosaics, track)
        sea = [cell for cell, tile in tiles.items() if tile is None]
        if sea and len(blank := np.flatnonzero(np.isnan(heights))):
            lat, lon = track[blank].coordinates()
            at_sea = _beside(lat, lon, sea, rows)
            if not is_whole(GLO_90, self.supply):
                at_sea &= WorldZones().at(lat, lon) >= Zone.B
            heights[blank[at_sea]] = 0
        return heights

    def _under(
        self, track: Track, rows: float
    ) -> tuple[dict[Cell, TileId | None], tuple[Mosaic, ...]]:
        tiles = self.obtain(_cells_under(track, rows))
        paths = [tile.path(self.supply) for tile in tiles.values() if tile]
        return tiles, _mosaics(tuple((path, path.stat().st_mtime_ns) for path in paths))

    def _check_size(self, lacking: list[TileId]) -> None:
        tiles = [*{*self.fetched, *lacking}]
        if (total_gb := size_mb(tiles) / 1000) > self.most_gb:
            coarser = ', or use "copernicus", a ninth of the size' * (self.product.metres == 30)
            raise InputError(
                f"{counted(len(tiles), 'tile')} of {self.label} would have to be fetched, about "
                f"{size_words(size_mb(tiles))}, and the limit is {self.most_gb:g} GB. To allow it, "
                f"set max_download_gb to {math.ceil(total_gb)} or more. Or take a smaller "
                f"area{coarser}.",
                "dem",
                code="download_limit",
            )

    def _report(self, tiles: dict[Cell, TileId | None]) -> None:
        used = [tile for tile in tiles.values() if tile]
        inform("tiles", *(tile.name for tile in used))
        for other in {tile.product for tile in used} - {self.product}:
            inform("credits", *other.notices)
            warn(
                "note",
                "coarser_tiles",
                f"{self.label} does not publish part of this area, so {other.title} is used there.",
            )
        if unlisted := [cell for cell, tile in tiles.items() if tile is None]:
            self._report_unlisted(any(map(_has_land, unlisted)))

    def _report_unlisted(self, land: bool) -> None:
        if is_whole(GLO_90, self.supply):
            if land:  # in seven square degrees, each with a few km² of islets or shore
                warn(
                    "assumption",
                    "islets_without_tile",
                    f"{self.label} has no tile for a few km² that the world map shows as land. "
                    "They are taken to be at sea level.",
                )
            return
        short = (
            f"The list of {GLO_90.title} names only {len(listed(GLO_90, self.supply)):,} of its "
            f"{GLO_90.tiles:,} tiles, so it is cut short or from a partial mirror."
        )
        if land:
            warn("risk", "land_without_tile", f"{short} Some land here has no terrain.")
        else:
            islets = "Islets that the world map lacks may be taken for sea."
            warn("assumption", "short_tile_list", f"{short} {islets}")


def open_copernicus(source: NamedDem, lat: float, most_gb: float) -> Copernicus:
    """Open the Copernicus DEM.

    `lat` is about where the study is, for the size of a cell.
    """
    product = PRODUCTS[source.label]
    inform("credits", *product.notices)
    middle = min(math.floor(lat), 89) + 0.5
    squeeze = float(_stretch(np.array(middle))) * max(math.cos(math.radians(middle)), 0.1)
    cell_m = 1000 * KM_PER_DEGREE / product.rows * math.sqrt(squeeze)
    return Copernicus(
        product.title, (), cell_m, product=product, supply=source.supply, most_gb=most_gb
    )


def cells_round(lat: float, lon: float, radius_km: float) -> list[Cell]:
    """The square degrees that a disc reaches into."""
    reach = math.ceil(1.01 * radius_km / KM_PER_DEGREE)
    rows = np.arange(max(math.floor(lat) - reach, -90), min(math.floor(lat) + reach + 1, 90))
    south, west = (grid.ravel() for grid in np.meshgrid(rows, np.arange(-180, 180)))
    # The nearest meridian of each cell, and on it the latitude that is nearest to the centre.
    apart = np.maximum(np.abs(wrap_lon(west + 0.5 - lon)) - 0.5, 0)
    phi = math.radians(lat)
    foot = np.degrees(np.arctan2(math.sin(phi), math.cos(phi) * np.cos(np.radians(apart))))
    near = geodesic(lat, 0.0, np.clip(foot, south, south + 1), apart)[0] <= radius_km
    return list(zip(south[near].tolist(), west[near].tolist(), strict=True))


def _stretch(lat: Floats) -> Floats:
    return _STRETCH[np.searchsorted(_BANDS_LAT, np.abs(lat), side="right")]


def _numbers(lat: Floats, lon: Floats) -> Ints:
    """Each point's cell, as one number."""
    row, column = np.clip(np.floor(lat), -90, 89) + 90, (np.floor(lon) + 180) % 360
    return np.asarray(row * 360 + column, dtype=np.intp)


def _corners(lat: Floats, lon: Floats, rows: float) -> list[Ints]:
    """The cells of the posts round each point, which near a tile's edge are in its neighbour."""
    step = 1 / rows
    east = step * _stretch(np.abs(lat) + step)
    return [_numbers(lat + n * step, lon + e * east) for n, e in pairs((-1, 1), repeat=2)]


def _cells_under(track: Track, rows: float) -> list[Cell]:
    lat, lon = (np.array([knots.min(), knots.max()]) for knots in (track.knot_lat, track.knot_lon))
    numbers = np.unique(_corners(lat, lon, rows))
    if len(numbers) > 1:
        lat, lon = track.coordinates()
        rim = 0.5 - _STRETCH[-1] / rows
        edge = (
            np.maximum(np.abs(lat - np.floor(lat) - 0.5), np.abs(lon - np.floor(lon) - 0.5)) > rim
        )
        every = np.concatenate([_numbers(lat, lon), *_corners(lat[edge], lon[edge], rows)])
        numbers = np.flatnonzero(np.bincount(every))
    return [(int(number // 360) - 90, int(number % 360) - 180) for number in numbers]


def _beside(lat: Floats, lon: Floats, cells: list[Cell], rows: float) -> Bools:
    """Whether each point is in one of the cells, or within a post of it."""
    numbers = _numbers(*np.array(cells, float).T)
    found = np.isin(_numbers(lat, lon), numbers)
    found[~found] = np.isin(_corners(lat[~found], lon[~found], rows), numbers).any(axis=0)
    return found


@lru_cache(maxsize=4096)
def _has_land(cell: Cell) -> bool:
    """Whether the world map, whose cells are a minute of arc, has any in this square degree."""
    minutes = (np.arange(60) + 0.5) / 60
    lat, lon = (grid.ravel() for grid in np.meshgrid(*(side + minutes for side in cell)))
    return bool((WorldZones().at(lat, lon) < Zone.B).any())


@lru_cache(maxsize=64)
def _mosaics(files: tuple[tuple[Path, int], ...]) -> tuple[Mosaic, ...]:
    rasters = [open_raster(str(path), path.name, None, stamp, "dem") for path, stamp in files]
    return join([raster.mosaic for raster in rasters], "dem", worldwide=True)
