"""One raster file of heights: where it lies, and in what unit."""

import math
import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

import rasterio
from pyproj import CRS
from pyproj.exceptions import ProjError
from rasterio import DatasetReader

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.base.settings import ignoring_warnings
from zonecast.geo.datasets import check_blocks
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.mosaic import Box, Mosaic, Tile, transformer
from zonecast.readers.terrain.named import forms

_UNITS_M = {
    r"m|met(er|re)s?": 1.0,
    r"km|kilomet(er|re)s?": 1000.0,
    r"dm|decimet(er|re)s?": 0.1,
    r"cm|centimet(er|re)s?": 0.01,
    r"mm|millimet(er|re)s?": 0.001,
    r"ft|ft[_ -]?us|foot|feet": 0.3048,
    r"fathoms?": 1.8288,
}
_NO_LENGTH = re.compile(r"(?i)deg|°|rad|percent|%|^db")
_UNIT_TAGS = re.compile(r"(?i)(vertical_?|elevation_?|height_?|z_?)?units?")
_DATUM_TAGS = re.compile(r"(?i)vert|datum|standard_name|long_name")


class NotHeights(Exception):
    """A raster of something else. The message says of what."""


class HeightsFile(NamedTuple):
    name: str
    mosaic: Mosaic
    caveats: tuple[str, ...]
    ellipsoidal: bool
    one_byte: bool  # its values are whole numbers from 0 to 255, as in a picture


@lru_cache(maxsize=32768)
def open_raster(
    gdal_name: str, name: str, layer: str | None, modified_ns: int, key: str, crs: str | None = None
) -> HeightsFile:
    """Open one raster of heights.

    Only the header is read. `crs` is for a file that has none.
    """
    try:
        with ignoring_warnings(), rasterio.open(gdal_name) as dataset:
            inner = [sub for sub in dataset.subdatasets if sub.endswith(f":{layer}")]
            if not inner:
                return _describe(dataset, name, modified_ns, key, crs)
            with rasterio.open(inner[0]) as chosen:
                return _describe(chosen, name, modified_ns, key, crs)
    except (rasterio.RasterioIOError, rasterio.errors.CRSError, UnicodeError):
        raise InputError(
            f"{name} is not a raster, or is damaged. {forms(key)}", key, code="unreadable"
        ) from None


def _describe(
    dataset: DatasetReader, name: str, modified_ns: int, key: str, given_crs: str | None
) -> HeightsFile:
    _check_content(dataset, name, key)
    check_blocks(dataset, name, key)
    caveats: list[str] = []
    full, grid = _full_crs(dataset, name, key, given_crs, caveats), dataset.transform
    crs = full.to_2d()
    wkt = None if crs.equals(4326, ignore_axis_order=True) else crs.to_wkt()
    try:
        if wkt:
            transformer(wkt)
    except ProjError:
        raise InputError(
            f"the CRS of {name} is not tied to the Earth.", key, code="bad_crs"
        ) from None
    unit = crs.axis_info[0].unit_conversion_factor  # radians or metres
    cell_m = math.sqrt(abs(grid.determinant)) * unit
    if crs.is_geographic:
        lat = (grid.f + grid.e * dataset.height / 2) * unit
        if not abs(lat) <= math.pi / 2:
            raise InputError(
                f"the CRS of {name} is in degrees, but its grid is not.", key, code="bad_crs"
            )
        cell_m *= MEAN_RADIUS_KM * 1000 * math.sqrt(max(math.cos(lat), 0.1))

    unit_m = _height_unit_m(dataset, full, name, key, caveats)
    if unit_m is None and crs.is_projected and unit != 1:
        caveats.append(
            "its grid is not in metres, but its heights have no unit: metres are assumed."
        )
    if ellipsoidal := key == "dem" and _is_ellipsoidal(dataset, full):
        caveats.append(
            "its heights are above the ellipsoid, and are used as if above sea level, which is up "
            "to 100 m away. That matters little inland, and much on paths over water. Convert "
            'them, as with gdalwarp -t_srs EPSG:4326+3855, or use "copernicus".'
        )
    scale, offset = (value * (unit_m or 1) for value in (dataset.scales[0], dataset.offsets[0]))
    box = (0, 0, dataset.height, dataset.width)
    tile = Tile(dataset.name, modified_ns, box, scale, offset, _sourced_parts(dataset))
    turn = round(2 * math.pi / unit, 6) if crs.is_geographic else 0.0
    mosaic = Mosaic(key, wkt, tuple(~grid)[:6], turn, cell_m, (tile,))
    one_byte = dataset.dtypes[0] == "uint8" and (scale, offset) == (1, 0)
    return HeightsFile(name, mosaic, tuple(caveats), ellipsoidal, one_byte)


def _check_content(dataset: DatasetReader, name: str, key: str) -> None:
    if not dataset.count:
        layers = listing([sub.rpartition(":")[2] for sub in dataset.subdatasets], 10)
        raise InputError(
            f'{name} holds several rasters: {layers}. Add "|layername=NAME".', key, code="ambiguous"
        )
    if dataset.dtypes[0] == "uint8" and dataset.count >= 3:
        raise NotHeights("a colour picture")
    if dataset.tags().get("COLUMN", "").endswith("_db"):
        raise NotHeights("the result of a study")


def _full_crs(
    dataset: DatasetReader, name: str, key: str, given: str | None, caveats: list[str]
) -> CRS:
    grid = dataset.transform
    if grid.is_identity or not 0 < abs(grid.determinant) < math.inf:
        raise InputError(f"{name} has no CRS or position. {forms(key)}", key, code="no_crs")
    if dataset.crs:
        own = _crs(dataset.crs.to_wkt())
        if given and not own.to_2d().equals(_crs(given).to_2d(), ignore_axis_order=True):
            caveats.append(f"it has its own CRS, {own.name}, which is used and not dem_crs.")
        return own
    if given:
        return _crs(given)
    west, south, east, north = dataset.bounds
    in_degrees = -181 <= west < east <= 361 and max(abs(south), abs(north)) <= 91
    if not in_degrees or abs(grid.a) >= 1:
        way = 'Give it in dem_crs, such as "EPSG:27700"' if key == "dem" else "Add its .prj file"
        raise InputError(
            f"{name} has no CRS, and its grid is not in degrees. {way}.", key, code="no_crs"
        )
    caveats.append("it has no CRS. Its grid looks like degrees, so WGS84 is assumed.")
    return _crs("EPSG:4326")


@lru_cache(maxsize=64)
def _crs(text: str) -> CRS:
    try:
        return CRS.from_user_input(text)
    except ProjError:
        raise InputError(
            f'"{text[:60]}" is not a CRS, such as "EPSG:27700".', "dem_crs", code="bad_crs"
        ) from None


def _height_unit_m(
    dataset: DatasetReader, crs: CRS, name: str, key: str, caveats: list[str]
) -> float | None:
    """From the band, its tags or the CRS. It is negative for depths."""
    tags = dataset.tags() | dataset.tags(1)
    upright = [axis for axis in crs.axis_info if axis.direction in ("up", "down")]
    sign = (
        -1 if tags.get("positive") == "down" or any(a.direction == "down" for a in upright) else 1
    )
    if sign < 0:
        caveats.append("its values are declared as depths, so their sign is reversed.")
    tagged = (value for tag, value in tags.items() if _UNIT_TAGS.fullmatch(tag))
    if unit := (dataset.units[0] or next(tagged, "")).strip():
        for spelling, unit_m in _UNITS_M.items():
            if re.search(rf"(?i)(?<![a-z])({spelling})(?![a-z])", unit):
                return sign * unit_m
        if dataset.units[0] and _NO_LENGTH.search(unit):
            raise NotHeights(f'a grid in "{unit}"')
        if not upright:
            caveats.append(f'its unit, "{unit[:40]}", is not known: metres are assumed.')
    return sign * upright[0].unit_conversion_factor if upright else None if sign > 0 else -1


def _is_ellipsoidal(dataset: DatasetReader, crs: CRS) -> bool:
    tags = dataset.tags() | dataset.tags(1)
    words = [
        value for tag, value in tags.items() if _DATUM_TAGS.search(tag) and "hor" not in tag.lower()
    ]
    words += [axis.name for axis in crs.axis_info] + [part.name for part in crs.sub_crs_list[1:]]
    return any("ellips" in word.lower() for word in [*words, dataset.units[0] or ""])


def _sourced_parts(dataset: DatasetReader) -> tuple[Box, ...]:
    """A VRT without a no-data value reads as zero between its tiles, so note where they are."""
    if dataset.driver != "VRT" or dataset.nodata is not None:
        return ()
    try:
        rectangles = list(ElementTree.parse(dataset.name).iter("DstRect"))
    except (OSError, ElementTree.ParseError):
        return ()
    sides = ("yOff", "xOff", "ySize", "xSize")
    boxes = ([round(float(found.get(side, 0))) for side in sides] for found in rectangles)
    return tuple((top, left, height, width) for top, left, height, width in boxes)
