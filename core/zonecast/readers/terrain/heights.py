"""A DEM or a clutter raster: one file, a VRT or a folder of tiles."""

import math
import re
import warnings
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import rasterio
from pyproj import CRS
from pyproj.exceptions import ProjError

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.mosaic import Box, Mosaic, Tile, transformer
from zonecast.geo.terrain import Heights
from zonecast.readers.vrt import check_virtual
from zonecast.schema.source import Source

_SURELY_RASTER = re.compile(r"\.(tiff?|hgt|img|asc|bil|flt|dem|dt[012])$", re.IGNORECASE)
# Side files, and the masks and quality layers that come with ASTER, ALOS and Copernicus tiles.
_NOT_HEIGHTS = re.compile(
    r"^\.|\.(ovr|msk|aux|rrd|xml|hdr|prj|png|jpg|kml|pdf|txt)$|_(num|msk|stk|wbm|flm|edm|hem)\.",
    re.IGNORECASE,
)
_UNITS_M = {"cm": 0.01, "dm": 0.1, "mm": 0.001, "centimetre": 0.01, "centimeter": 0.01}
_FOOT_M = 0.3048
_ALIGNED_CELLS = 0.01


def read_heights(source: Source, key: str) -> Heights:
    """Only headers are read here."""
    if source.path is None:
        raise InputError("must be a raster file or a folder of tiles.", key)
    folder = source.path.is_dir() and not (source.path / "hdr.adf").exists()
    paths = [p for p in source.files() if not _NOT_HEIGHTS.search(p.name)] if folder else []
    if any(path.suffix.lower() != ".vrt" and _SURELY_RASTER.search(path.name) for path in paths):
        paths = [path for path in paths if path.suffix.lower() != ".vrt"]
    singles = []
    for path in paths if folder else [source.path]:
        check_virtual(path, path.name, key)
        try:
            single, doubt = _open(path, source.layer, path.stat().st_mtime_ns, key)
        except InputError:
            if folder and not _SURELY_RASTER.search(path.name):
                continue
            raise
        singles.append(single)
        if doubt:
            warn(f"{source.path.name}: {doubt}")
    if not singles:
        raise InputError(f"the folder {source.label} holds no raster that GDAL can read.", key)
    return Heights(source.path.name, _join(singles, key))


@lru_cache(maxsize=32768)
def _open(path: Path, layer: str | None, modified_ns: int, key: str) -> tuple[Mosaic, str | None]:
    """One file as a mosaic, and any doubt about its unit."""
    packed = {".zip": "/vsizip/", ".gz": "/vsigzip/"}.get(path.suffix.lower())
    for name in [str(path), *([f"{packed}{path}"] if packed else [])]:
        try:
            with warnings.catch_warnings(action="ignore"), rasterio.open(name) as dataset:
                inner = [sub for sub in dataset.subdatasets if sub.endswith(f":{layer}")]
                if not inner:
                    return _describe(dataset, path, modified_ns, key)
                with rasterio.open(inner[0]) as chosen:
                    return _describe(chosen, path, modified_ns, key)
        except (rasterio.RasterioIOError, rasterio.errors.CRSError, UnicodeError):
            continue
    raise InputError(f"{path.name} is not a raster that GDAL can read.", key)


def _describe(dataset: Any, path: Path, modified_ns: int, key: str) -> tuple[Mosaic, str | None]:
    if not dataset.count:
        raise InputError(f'{path.name} holds several rasters. Add "|layername=NAME".', key)
    if dataset.count >= 3 and dataset.dtypes[0] == "uint8":
        raise InputError(f"{path.name} is a colour picture, not a grid of heights.", key)
    grid = dataset.transform
    if not dataset.crs or grid.is_identity or not 0 < abs(grid.determinant) < math.inf:
        raise InputError(
            f"{path.name} has no CRS or position. Assign one, as with gdal_edit -a_srs.", key
        )
    full = _crs(dataset.crs.to_wkt())
    crs = full.to_2d()
    wkt = None if crs.equals(4326, ignore_axis_order=True) else crs.to_wkt()
    try:
        if wkt:
            transformer(wkt)
    except ProjError:
        raise InputError(f"the CRS of {path.name} is not tied to the Earth.", key) from None
    unit = crs.axis_info[0].unit_conversion_factor  # radians or metres
    cell_m = math.sqrt(abs(grid.determinant)) * unit
    if crs.is_geographic:
        lat = (grid.f + grid.e * dataset.height / 2) * unit
        if not abs(lat) <= math.pi / 2:
            raise InputError(f"the CRS of {path.name} is in degrees, but its grid is not.", key)
        cell_m *= MEAN_RADIUS_KM * 1000 * math.sqrt(max(math.cos(lat), 0.1))

    unit_m = _height_unit_m(dataset, full)
    doubt = None
    if unit_m is None and crs.is_projected and unit != 1:
        doubt = "its grid is not in metres, but its heights have no unit and are read as metres."
    scale, offset = (value * (unit_m or 1) for value in (dataset.scales[0], dataset.offsets[0]))
    box = (0, 0, dataset.height, dataset.width)
    tile = Tile(dataset.name, modified_ns, box, scale, offset, _sourced_parts(dataset))
    turn = round(2 * math.pi / unit, 6) if crs.is_geographic else 0.0
    return Mosaic(key, wkt, tuple(~grid)[:6], turn, cell_m, (tile,)), doubt


@lru_cache(maxsize=64)
def _crs(wkt: str) -> CRS:
    return CRS.from_wkt(wkt)


def _height_unit_m(dataset: Any, crs: CRS) -> float | None:
    if name := (dataset.units[0] or "").lower():
        return _FOOT_M if re.search("ft|foot|feet", name) else _UNITS_M.get(name, 1.0)
    upward = [axis.unit_conversion_factor for axis in crs.axis_info if axis.direction == "up"]
    return upward[0] if upward else None


def _sourced_parts(dataset: Any) -> tuple[Box, ...]:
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


def _join(singles: list[Mosaic], key: str) -> tuple[Mosaic, ...]:
    """Gather tiles that share a grid, so that heights run smoothly across their seams."""
    groups: list[tuple[Mosaic, dict[Box, Tile]]] = []
    for single in singles:
        for first, tiles in groups:
            if box := _place(single, first):
                if box in tiles:
                    names = (Path(tile.path).name for tile in (tiles[box], single.tiles[0]))
                    problem = f"{' and '.join(names)} cover the same ground. Keep only one of them."
                    raise InputError(problem, key)
                tiles[box] = single.tiles[0]._replace(box=box)
                break
        else:
            groups.append((single, {single.tiles[0].box: single.tiles[0]}))
    mosaics = []
    for first, tiles in groups:
        top, left = (min(box[axis] for box in tiles) for axis in (0, 1))
        a, b, c, d, e, f = first.to_cells
        moved = (t._replace(box=(r - top, k - left, h, w)) for (r, k, h, w), t in tiles.items())
        mosaics.append(replace(first, to_cells=(a, b, c - left, d, e, f - top), tiles=tuple(moved)))
    return tuple(sorted(mosaics, key=lambda mosaic: mosaic.cell_m))


def _place(single: Mosaic, on: Mosaic) -> Box | None:
    """Where a tile lies on another's grid, if its cells are that grid's."""
    if single.crs != on.crs:
        return None
    _, _, height, width = single.tiles[0].box
    theirs, own = (np.reshape([*mosaic.to_cells, 0, 0, 1], (3, 3)) for mosaic in (on, single))
    a, b, c, d, e, f = (theirs @ np.linalg.inv(own))[:2].ravel().tolist()
    slips = (c - round(c), f - round(f), (a - 1) * width, (e - 1) * height, b * height, d * width)
    return (round(f), round(c), height, width) if max(map(abs, slips)) < _ALIGNED_CELLS else None
