"""Rasters as a map shows them: their classes warped to it, and their values for the pointer."""

import base64
import zlib
from typing import Any

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS, Transformer
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.rings import wrap
from zonecast.schema.columns import display, unit_symbol
from zonecast.schema.presentation import Style
from zonecast.schema.result import Raster
from zonecast.writers.drawing import RasterDrawing
from zonecast.writers.view import Box, View, as_box, pixel_centres

_PIXELS_PER_CELL = 8
_WGS84 = CRS(4326)
_MOST_VALUES = 2_000_000  # of one raster, which a phone must unpack
_MOST_LEVELS = 30_000


def data_url(content: bytes, form: str = "png") -> str:
    """An image as a data URL."""
    return f"data:image/{form};base64,{base64.b64encode(content).decode()}"


def warped(view: View, drawing: RasterDrawing, pixels: int = 2000) -> tuple[Any, Box]:
    """A raster's classes on the map, and their box in metres."""
    raster = drawing.raster
    box = view.box_of(np.array([outline(raster)]))
    size = np.subtract(box[2:], box[:2])
    if not (size > 0).all():  # wholly off this map
        return np.zeros((1, 1), dtype=np.uint8), (0.0, 0.0, 1.0, 1.0)
    longest = min(pixels, _PIXELS_PER_CELL * max(raster.values.shape))
    width, height = np.maximum(1, np.round(size / size.max() * longest)).astype(int)
    places = view.lon_lat(*pixel_centres(box, width, height))
    return np.pad(drawing.classes, 1)[_cells(raster, *places)], box


def _cells(raster: Raster, lon: Floats, lat: Floats) -> tuple[Ints, Ints]:
    """The row and column, counted from 1, of each place. Those outside fall on a border."""
    crs, (west, south, east, north) = CRS(raster.crs), raster.bounds
    x, y = lon, lat
    if crs != _WGS84:
        to_raster = Transformer.from_crs(_WGS84, crs, always_xy=True)
        lon, lat = np.broadcast_arrays(wrap_lon(lon), lat)
        x, y = to_raster.transform(lon, lat)
    if crs.is_geographic:
        x = (x - west) % 360 + west
    rows, columns = raster.values.shape
    row = np.fmin(np.fmax((north - y) / (north - south) * rows + 1, 0), rows + 1)
    column = np.fmin(np.fmax((x - west) / (east - west) * columns + 1, 0), columns + 1)
    return row.astype(np.int32), column.astype(np.int32)


def _degrees(raster: Raster) -> Box:
    if CRS(raster.crs) == _WGS84:
        return raster.bounds
    to_degrees = Transformer.from_crs(raster.crs, _WGS84, always_xy=True)
    west, south, east, north = to_degrees.transform_bounds(*raster.bounds)
    return west, south, east + 360 * (east < west), north


def outline(raster: Raster) -> Geometry:
    """The extent in EPSG:4326 of the cells that hold data."""
    west, south, east, north = _degrees(raster)
    south, north = max(south, -90), min(north, 90)
    if CRS(raster.crs) == _WGS84 and (held := ~np.isnan(raster.values).all(axis=0)).any():
        # A band round the Earth may hold data only on the two sides of 180°.
        edges = np.linspace(west, east, len(held) + 1)
        starts, ends = edges[np.flatnonzero(np.diff(held, prepend=0, append=0))].reshape(-1, 2).T
        return wrap(shapely.multipolygons(shapely.box(starts, south, ends, north)))
    return wrap(shapely.box(west, south, east, north))


def packed_values(raster: Raster, style: Style, most_bytes: int) -> dict[str, Any]:
    """Each cell's value as a number in a list of texts, deflated, on a grid of degrees.

    A grid that does not fit is thinned, and is then not `exact`.
    """
    values, box, exact = raster.values, _degrees(raster), CRS(raster.crs) == _WGS84
    if not exact:
        side = min(1400, 4 * max(values.shape))
        outside = np.pad(values.astype(float), 1, constant_values=np.nan)
        values = outside[_cells(raster, *pixel_centres(box, side, side))]
    rows, columns = values.shape
    held = np.flatnonzero(~np.isnan(values).all(axis=0))
    step = int(np.sqrt(rows * len(held) / _MOST_VALUES)) + 1
    while True:
        codes, texts = _levels(values[::step, ::step], raster.column, style)
        # Neighbours differ little, and the high bytes of their differences hardly at all.
        changes = np.diff(codes.ravel(), prepend=np.int16(0)).astype("<i2")
        packed = zlib.compress(changes.view(np.uint8).reshape(-1, 2).T.tobytes(), 4)
        if len(packed) <= most_bytes:
            break
        step = max(step + 1, round(step * np.sqrt(len(packed) / most_bytes)))
    return {
        "box": as_box(np.array(box)),
        "shape": [rows, columns],
        "step": step,
        "exact": exact and step == 1,
        "texts": texts,
        "packed": base64.b64encode(packed).decode(),
    }


def _levels(values: Floats, column: str, style: Style) -> tuple[Ints, list[str]]:
    """Each cell's place among the texts, of which the first is for no data."""
    named = {symbol.value: symbol.label for symbol in style.symbols if symbol.value is not None}
    unit, held = unit_symbol(column), ~np.isnan(values)
    own = values[held].astype(float)
    found, levels = pd.factorize(own if named else _rounded(own, unit, style), sort=True)
    stride = len(levels) // _MOST_LEVELS + 1
    texts = [
        named.get(level, "") if named else _words(level, unit)
        for level in levels[::stride].tolist()
    ]
    codes = np.zeros(values.shape, dtype=np.int16)
    codes[held] = found // stride + 1
    return codes, ["", *texts]


def _rounded(values: Floats, unit: str, style: Style) -> Floats:
    """But never up into the next class: −0.04 dB is not a margin of 0."""
    with np.errstate(all="ignore"):
        figures = 3 if unit else 4
        step = (
            0.1 if unit.startswith("dB") else 10 ** (np.floor(np.log10(abs(values))) + 1 - figures)
        )
        rounded = np.round(values / step) * step
        lifted = np.zeros(values.shape, dtype=bool)
        for low in (symbol.low for symbol in style.symbols if symbol.low is not None):
            lifted |= (values < low) & (rounded > low - 1e-9 * abs(low) - 1e-30)
        rounded -= step * lifted
    return np.where(np.isfinite(rounded), rounded, values)


def _words(value: float, unit: str) -> str:
    text = display(value, "value_db" if unit.startswith("dB") else "")
    return text + (unit if unit in ("°", "") else f" {unit}")
