"""Filling, listing and emptying the cache of terrain, outside any study."""

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import ClassVar, Literal

import numpy as np
import shapely

from zonecast.base.errors import InputError, OutputError
from zonecast.base.notices import collecting, counted
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.readers.terrain.copernicus import cells_round, open_copernicus
from zonecast.readers.terrain.named import GLO_90, PRODUCTS, NamedDem, Product, Supply
from zonecast.readers.terrain.tile_cache import LIST_NAME, Cell, listed, size_words
from zonecast.readers.vector import read_features
from zonecast.schema.declaration import Alternatives, key
from zonecast.schema.keyset import Keys
from zonecast.schema.source import Source

_HORIZON_KM = 200.0
_MARGIN_KM = 0.2  # heights near a tile's edge draw on its neighbour
_NUMBERS = r"[-+\d.,;\s]+"


class _Place(Keys):
    alternatives: ClassVar[Alternatives] = (("lat", "area"), ("lon", "area"))

    lat: float | None = key(None, "")
    lon: float | None = key(None, "")
    area: str | Source | None = key(None, "", file="layer", words=_NUMBERS)
    radius_km: float | None = key(None, "", 0, 5000)
    dem: Literal["copernicus", "copernicus30"] = key("copernicus", "")


def fetch_ahead(
    given: Mapping[str, str | None], supply: Supply, most_gb: float
) -> tuple[list[str], list[str]]:
    """Fetch the tiles of a place into the cache. Return what to say, and any warnings."""
    with collecting() as noticed:
        place = _Place.build(given)
        dem = open_copernicus(NamedDem(place.dem, supply=supply), 0.0, most_gb)
        tiles = [tile for tile in dem.obtain(_cells(place)).values() if tile]
        listed(GLO_90, supply)  # it tells sea from land, also for GLO-30
    done = f"This place has {counted(len(tiles), 'tile')} of {dem.label}"
    done += f": {len(dem.fetched):,} fetched, {len(tiles) - len(dem.fetched):,} already here."
    return [done if tiles else "No tile is listed for this place, as for open sea."], [
        *noticed.warnings
    ]


def contents(supply: Supply, names: bool) -> Iterator[str]:
    """Lines that describe what the terrain cache holds."""
    yield f"The cache is {supply.folder(GLO_90).parent}"
    for word, product in PRODUCTS.items():
        tiles = _tiles(supply, product)
        yield f"  {word}: {counted(len(tiles), 'tile')}, {_size(tiles)}"
        yield from (f"    {path.stem}" for path in tiles if names)


def clear(supply: Supply) -> str:
    """Empty the terrain cache.

    Only Zonecast's own files go, whatever else the folder holds.
    """
    tiles = [path for product in PRODUCTS.values() for path in _tiles(supply, product)]
    folders = [supply.folder(product) for product in PRODUCTS.values()]
    others = [path for f in folders for name in (LIST_NAME, ".*.part") for path in f.glob(name)]
    done = f"Removed {counted(len(tiles), 'tile')} ({_size(tiles)}) from {folders[0].parent}"
    for path in (*tiles, *others):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise OutputError(
                f"could not remove {path}: {error.strerror}.", code="cannot_write"
            ) from None
    return done


def _tiles(supply: Supply, product: Product) -> list[Path]:
    return sorted(supply.folder(product).glob("Copernicus_DSM_COG_*_DEM.tif"))


def _size(paths: list[Path]) -> str:
    return size_words(math.ceil(sum(path.stat().st_size for path in paths) / 1e6))


def _cells(place: _Place) -> list[Cell]:
    if place.area is None:
        if place.lat is None or place.lon is None:
            lacking = "lat" if place.lat is None else "lon"
            raise InputError("missing. Give --lat and --lon, or --area.", lacking, code="missing")
        radius_km = _HORIZON_KM if place.radius_km is None else place.radius_km
        return cells_round(place.lat, place.lon, radius_km + _MARGIN_KM)
    # Each square degree, grown by the radius, and again a turn to each side.
    south, west, turn = np.mgrid[-90:90, -180:180, -360:361:360].reshape(3, -1)
    north_deg = ((place.radius_km or 0) + _MARGIN_KM) * 1.01 / KM_PER_DEGREE
    poleward = np.minimum(np.abs(south + 0.5) + 0.5 + north_deg, 89.9)
    east_deg, left = north_deg / np.cos(np.radians(poleward)), west + turn
    grown = shapely.box(
        left - east_deg, south - north_deg, left + 1 + east_deg, south + 1 + north_deg
    )
    _, hit = shapely.STRtree(grown).query(_shapes(place.area), "intersects")
    return sorted(set(zip(south[hit].tolist(), west[hit].tolist(), strict=True)))


def _shapes(area: str | Source) -> list[shapely.Geometry]:
    if isinstance(area, Source):
        frame = read_features(area)
        if "geometry" not in frame:
            raise InputError(
                f"{area.label} has no shapes. Give a GIS file, or a box.", "area", code="empty"
            )
        return list(frame.geometry)
    try:
        west, south, east, north = map(float, re.split(r"[,;\s]+", area))
    except ValueError:
        raise InputError(
            'a box is four numbers: "west, south, east, north".', "area", code="bad_value"
        ) from None
    if not (-90 <= south <= north <= 90 and max(abs(west), abs(east)) <= 180):
        raise InputError(
            f'"{area}" is not a box of west, south, east, north.', "area", code="bad_value"
        )
    return [shapely.box(west, south, east + 360 * (east < west), north)]
