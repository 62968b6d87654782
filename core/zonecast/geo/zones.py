"""The radio-climatic zones of RR Appendix 7, read by window from a map."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.errors import InputError
from zonecast.geo.datasets import dataset
from zonecast.geo.world_grid import BLOCK, world_grid

if TYPE_CHECKING:
    from pyproj import Transformer

WORLD_ZONES = Path(__file__).parents[1] / "data" / "zones.tif"
COAST_UNCERTAINTY_KM = 3.0  # how far the world map's coast may be from the true one
_BITS = BLOCK.bit_length() - 1


class Zone(IntEnum):
    A1 = 1  # coastal land
    A2 = 2  # inland
    B = 3  # cold sea
    C = 4  # warm sea


class Zones(Protocol):
    def at(self, lat: Floats, lon: Floats) -> Ints:
        """The Zone of each point."""

    def own(self, lat: Floats, lon: Floats) -> Ints:
        """The Zone that the user gave to each point, or 0."""


@dataclass(frozen=True)
class OneZone:
    zone: Zone

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return np.full(np.shape(lat), self.zone, dtype=np.uint8)

    own = at


@dataclass(frozen=True)
class WorldZones:
    """The zone map that ships with Zonecast."""

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return world_grid(WORLD_ZONES).at(lat, lon)

    def own(self, lat: Floats, lon: Floats) -> Ints:
        return np.zeros(np.shape(lat), dtype=np.uint8)


@dataclass(frozen=True)
class ZoneRaster:
    """A user's raster of Zone numbers in any CRS. Where it has no data, the world map is used."""

    path: Path

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return _over_the_world(self.own(lat, lon), lat, lon)

    def own(self, lat: Floats, lon: Floats) -> Ints:
        zones = np.zeros(np.shape(lat), dtype=np.uint8)
        version = self.path.stat().st_mtime_ns
        height, width, (a, b, c, d, e, f), west, to_crs = _grid(self.path, version)
        x, y = to_crs.transform(lon, lat) if to_crs else (lon, lat)
        if west is not None:
            x = (x - west) % 360 + west
        with np.errstate(invalid="ignore"):  # a projection gives infinity far from its home
            columns, rows = a * x + b * y + c, d * x + e * y + f
        inside = (columns >= 0) & (columns < width) & (rows >= 0) & (rows < height)
        rows, columns = (index[inside].astype(np.int32) for index in (rows, columns))
        zones[inside] = gather(partial(_block, self.path, version), rows, columns, np.uint8)
        return zones


@dataclass(frozen=True)
class ZonePolygons:
    """Polygons laid over the world map, later ones on top."""

    polygons: tuple[tuple[Zone, Any], ...]

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return _over_the_world(self.own(lat, lon), lat, lon)

    def own(self, lat: Floats, lon: Floats) -> Ints:
        import shapely

        zones = np.zeros(np.shape(lat), dtype=np.uint8)
        for zone, polygon in self.polygons:
            shapely.prepare(polygon)
            zones[shapely.intersects_xy(polygon, lon, lat)] = zone
        return zones


def _over_the_world(own: Ints, lat: Floats, lon: Floats) -> Ints:
    blank = own == 0
    own[blank] = WorldZones().at(lat[blank], lon[blank])
    return own


def coast_uncertainty_km(zones: Zones, lat: Floats, lon: Floats) -> Floats:
    """How much nearer each point the coast may be than the zones say. A user's zones are exact."""
    return np.where(zones.own(lat, lon) == 0, COAST_UNCERTAINTY_KM, 0.0)


def gather(block: Callable[[int, int], Ints], rows: Ints, columns: Ints, kind: type) -> Ints:
    """Cells of a grid that comes in square blocks, of which only those in use are asked for."""
    if not rows.size:
        return np.zeros(rows.shape, dtype=kind)
    across = (int(columns.max()) >> _BITS) + 1
    blocks = (rows >> _BITS) * across + (columns >> _BITS)
    used = np.bincount(blocks.ravel()) > 0
    cells = np.stack([block(*divmod(int(n), across)) for n in np.flatnonzero(used)])
    place = (np.cumsum(used) - 1).take(blocks) << 2 * _BITS
    place += ((rows & (BLOCK - 1)) << _BITS) + (columns & (BLOCK - 1))
    return np.asarray(cells.take(place))


class _Grid(NamedTuple):
    height: int
    width: int
    to_cells: tuple[float, ...]  # the affine map from x and y to column and row
    west: float | None  # if x is a longitude
    to_crs: "Transformer | None"


@lru_cache(maxsize=4)
def _grid(path: Path, version: int) -> _Grid:
    import rasterio
    from pyproj import Transformer

    try:
        with dataset(str(path), version) as file:
            shape, crs, grid, west = file.shape, file.crs, file.transform, file.bounds.left
    except rasterio.RasterioIOError:
        problem = "cannot be read as a raster. Give a GeoTIFF of zones, or polygons."
        raise InputError(problem, "zone_map", path.name, code="unreadable") from None
    if crs is None:
        raise InputError("it has no CRS.", "zone_map", path.name, code="no_crs")
    to_crs = None if crs.to_epsg() == 4326 else Transformer.from_crs(4326, crs, always_xy=True)
    return _Grid(shape[0], shape[1], tuple(~grid)[:6], west if crs.is_geographic else None, to_crs)


@lru_cache(maxsize=2048)
def _block(path: Path, version: int, row: int, column: int) -> Ints:
    height, width = _grid(path, version)[:2]
    window = (
        (row * BLOCK, min((row + 1) * BLOCK, height)),
        (column * BLOCK, min((column + 1) * BLOCK, width)),
    )
    with dataset(str(path), version) as file:
        cells = file.read(1, window=window, masked=True)
    cells = np.ma.filled(cells, 0)
    if not np.isin(cells, [0, *Zone]).all():
        raise InputError(
            "its cells must be 1 (A1), 2 (A2), 3 (B), 4 (C), or 0 for no data.",
            "zone_map",
            path.name,
            code="bad_value",
        )
    return np.pad(cells.astype(np.uint8), [(0, BLOCK - size) for size in cells.shape])
