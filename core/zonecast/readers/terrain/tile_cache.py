"""The cache of Copernicus tiles, and the lists that say which tiles exist."""

import re
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio

from zonecast.base import progress
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, listing
from zonecast.geo.datasets import close_datasets
from zonecast.readers.network import offline
from zonecast.readers.terrain.download import CorruptDownload, download, sweep_up
from zonecast.readers.terrain.named import GLO_90, Product, Supply

LIST_NAME = "tileList.txt"
_NAME = re.compile(r"Copernicus_DSM_COG_(\d\d)_([NS])(\d\d)_00_([EW])(\d{3})_00_DEM/?")
_AT_ONCE = 4

Cell = tuple[int, int]  # the latitude and longitude of the south-west corner of a square degree


class TileId(NamedTuple):
    product: Product
    cell: Cell

    @property
    def name(self) -> str:
        lat, lon = self.cell
        corner = f"{'NS'[lat < 0]}{abs(lat):02}_00_{'EW'[lon < 0]}{abs(lon):03}_00"
        # The number is tenths of a second of arc, so GLO-90's tiles have 30.
        return f"Copernicus_DSM_COG_{36_000 // self.product.rows}_{corner}_DEM"

    def path(self, supply: Supply) -> Path:
        return supply.folder(self.product) / f"{self.name}.tif"


def tile_of(cell: Cell, product: Product, supply: Supply) -> TileId | None:
    """The tile of a square degree.

    None if no list has it. GLO-30 withholds some land, which only GLO-90's list tells from sea.
    """
    for each in dict.fromkeys((product, GLO_90)):
        if cell in listed(each, supply):
            return TileId(each, cell)
    return None


def listed(product: Product, supply: Supply) -> frozenset[Cell]:
    """The square degrees for which a product has a tile."""
    path = supply.folder(product) / LIST_NAME
    with suppress(OSError):
        try:
            return _cells(path, path.stat().st_mtime_ns, product)
        except CorruptDownload:
            _discard(path)
    _check_allowed(supply, f"the list of the tiles of {product.title} is")
    _fetch_list(product, supply)
    return _cells(path, path.stat().st_mtime_ns, product)


def is_whole(product: Product, supply: Supply) -> bool:
    """Whether the list is as long as the publisher's. One cut at a line's end looks sound."""
    return len(listed(product, supply)) >= product.tiles


def list_again(product: Product, supply: Supply) -> None:
    """Fetch a list afresh. If that cannot be done, the one in the cache stays."""
    with suppress(InputError):
        _check_allowed(supply, "the list is")
        _fetch_list(product, supply, afresh=True)


def _fetch_list(product: Product, supply: Supply, afresh: bool = False) -> None:
    path = supply.folder(product) / LIST_NAME
    check = partial(_cells, modified_ns=0, product=product)
    download(supply.url(product, LIST_NAME), path, check, threading.Event(), afresh)


def discard_damaged(tiles: Sequence[TileId], supply: Supply) -> None:
    """Read tiles in full, and remove those that are damaged inside."""
    for tile in tiles:
        try:
            _check_tile(tile.path(supply), tile.cell, every_block=True)
        except CorruptDownload:
            close_datasets()  # Windows does not remove an open file
            _discard(tile.path(supply))


def is_cached(tile: TileId, supply: Supply) -> bool:
    """Whether a tile is in the cache.

    A tile that was cut short later, as in a copy to another machine, does not count.
    """
    path = tile.path(supply)
    try:
        return _sound(path, path.stat().st_mtime_ns, path.stat().st_size, tile.cell)
    except OSError:
        return False


def size_mb(tiles: Sequence[TileId]) -> float:
    """The approximate size of some tiles."""
    return sum(tile.product.tile_mb for tile in tiles)


def size_words(megabytes: float) -> str:
    """A size in MB or GB."""
    return f"{megabytes / 1000:,.1f} GB" if megabytes >= 1000 else f"{megabytes:,.0f} MB"


def fetch(tiles: Sequence[TileId], supply: Supply) -> None:
    """Bring tiles into the cache, several at once."""
    names = listing([tile.name for tile in tiles], 3)
    _check_allowed(supply, f"{names} {'is' if len(tiles) == 1 else 'are'}")
    product = tiles[0].product
    sweep_up(supply.folder(product))
    words = f"Fetching {counted(len(tiles), 'tile')} of {product.title}"
    print(f"{words}, about {size_words(size_mb(tiles))}.", file=sys.stderr, flush=True)
    stop, pool = threading.Event(), ThreadPoolExecutor(_AT_ONCE)
    try:
        with progress.task(words, len(tiles)) as advance:
            pending = {pool.submit(_fetch_one, tile, supply, stop) for tile in tiles}
            while pending:
                done, pending = wait(pending, 0.5, FIRST_COMPLETED)  # the bar shows meanwhile
                for future in done:
                    future.result()
                advance(len(done))
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _fetch_one(tile: TileId, supply: Supply, stop: threading.Event) -> None:
    url, path = supply.url(tile.product, f"{tile.name}/{tile.name}.tif"), tile.path(supply)
    if path.is_file() and not is_cached(tile, supply):
        _discard(path)
    download(url, path, partial(_check_tile, cell=tile.cell, every_block=True), stop)


def _discard(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError:
        raise InputError(
            f"{path} is damaged, and cannot be replaced. Delete it.", "dem", code="damaged_cache"
        ) from None


def _check_allowed(supply: Supply, subject: str) -> None:
    if supply.offline or offline():
        raise InputError(
            f"{subject} not in the cache, and ZONECAST_OFFLINE forbids the network. Run "
            '"zonecast terrain" where there is a network, and copy the cache to '
            f"{supply.folder(GLO_90).parent}.",
            "dem",
            code="offline",
        )
    if supply.mirror and not supply.mirror.lower().startswith(("http://", "https://", "file://")):
        raise InputError(
            "it must start with http://, https:// or file://.",
            "ZONECAST_TERRAIN_URL",
            code="bad_value",
        )


@lru_cache(maxsize=8)
def _cells(path: Path, modified_ns: int, product: Product) -> frozenset[Cell]:
    found = [_NAME.fullmatch(name) for name in path.read_text("utf-8-sig", "replace").split()]
    own = [name for name in found if name and int(name[1]) * product.rows == 36_000]
    if not own or len(own) < len(found):
        raise CorruptDownload("the download is not a list of tiles, and may be a proxy's page")
    sign = {"N": 1, "E": 1, "S": -1, "W": -1}
    return frozenset((sign[n[2]] * int(n[3]), sign[n[4]] * int(n[5])) for n in own)


@lru_cache(maxsize=4096)
def _sound(path: Path, modified_ns: int, size: int, cell: Cell) -> bool:
    with suppress(CorruptDownload):
        _check_tile(path, cell, every_block=False)
        return True
    return False


def _check_tile(path: Path, cell: Cell, every_block: bool) -> None:
    """It opens, lies on its square degree, and holds all its blocks."""
    try:
        with rasterio.open(path, driver="GTiff") as file:
            square = np.array([cell[1], cell[0], cell[1] + 1, cell[0] + 1])
            if (np.abs(file.bounds - square) > 1.01 * np.tile(file.res, 2)).any() or not file.crs:
                raise CorruptDownload("the download is a raster of another place")
            size = path.stat().st_size
            for (row, column), window in file.block_windows(1):
                tags = (f"BLOCK_{part}_{column}_{row}" for part in ("OFFSET", "SIZE"))
                if sum(int(file.get_tag_item(tag, "TIFF", bidx=1) or size) for tag in tags) > size:
                    raise CorruptDownload("what came is cut short")
                if every_block:
                    file.read(1, window=window)
    except rasterio.errors.RasterioError:
        raise CorruptDownload(
            "the download is not a whole GeoTIFF, and may be a proxy's page"
        ) from None
