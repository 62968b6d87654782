"""Maps of land cover: their classes, how they are recognised, and a value for each class."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import rasterio
from rasterio.windows import Window

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.base.settings import ignoring_warnings
from zonecast.geo.heights import Heights
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source


class Legend(NamedTuple):
    title: str
    codes: Sequence[int]
    heights_m: Mapping[int, float]  # P.452's representative clutter heights; all others are 0
    groups: Mapping[str, Sequence[int]]


_CORINE_CODES = (
    111, 112, 121, 122, 123, 124, 131, 132, 133, 141, 142, 211, 212, 213, 221, 222, 223, 231, 241,
    242, 243, 244, 311, 312, 313, 321, 322, 323, 324, 331, 332, 333, 334, 335, 411, 412, 421, 422,
    423, 511, 512, 521, 522, 523,
)  # fmt: skip


def _corine(*starts: int) -> list[int]:
    """The classes whose codes start so. Some files number them from 1 to 44."""
    numbered = enumerate(_CORINE_CODES, 1)
    prefixes = tuple(map(str, starts))
    return [each for pair in numbered if str(pair[1]).startswith(prefixes) for each in pair]


LEGENDS = {
    "worldcover": Legend(
        "ESA WorldCover",
        (10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 100),
        {10: 15, 50: 15},
        {"built-up": [50], "forest": [10], "cropland": [40], "wetland": [90, 95], "water": [80]},
    ),
    "nlcd": Legend(
        "NLCD",
        (11, 12, 21, 22, 23, 24, 31, 41, 42, 43, 51, 52, 71, 72, 73, 74, 81, 82, 90, 95),
        dict.fromkeys((41, 42, 43, 90, 23, 24), 15) | {22: 10},
        {
            "built-up": [21, 22, 23, 24], "forest": [41, 42, 43], "cropland": [82],
            "wetland": [90, 95], "water": [11],
        },
    ),
    "corine": Legend(
        "CORINE",
        _corine(1, 2, 3, 4, 5),
        dict.fromkeys(_corine(111, 31), 15) | dict.fromkeys(_corine(112, 121), 10),
        {
            "built-up": _corine(11, 12), "forest": _corine(31), "cropland": _corine(21, 22, 24),
            "wetland": _corine(4), "water": _corine(5),
        },
    ),
}  # fmt: skip
_WORLDCOVER_COLOURS = {
    10: (0, 100, 0), 20: (255, 187, 34), 30: (255, 255, 76), 40: (240, 150, 255), 50: (250, 0, 0),
    60: (180, 180, 180), 70: (240, 240, 240), 80: (0, 100, 200), 90: (0, 150, 160),
    95: (0, 207, 117), 100: (250, 230, 160),
}  # fmt: skip
_OF_CLASSES = re.compile(r"(?i)land[ _]?(cover|use)|\blegend\b|thematic|flag_meanings")
_NO_DATA = (0, 48, 128, 250, 255, 999)  # as these maps write it, often without declaring it
_TALLEST_USUAL_M = 30  # heights that are drawn up by hand, as 10, 20 and 30 m, stay within this
_WINDOW, _WINDOWS_ACROSS, _MOST_TILES = 200, 5, 8
_CLASS_COLUMNS = (
    column("class", "integer", True, aliases=("code", "class code", "class id", "id", "gridcode")),
    column(
        "height_m", required=True, minimum=0, maximum=500, aliases=("clutter height", "clutter")
    ),
)


class Glance(NamedTuple):
    """What a few windows of a raster, and its tags, show."""

    values: Floats  # without no-data
    worldcover: bool  # its tags or its colours are WorldCover's own
    like_classes: bool  # by its tags or by its values
    palette: bool

    @property
    def codes(self) -> set[float]:
        return set(np.unique(self.values).tolist()) - set(_NO_DATA)

    def likely_legend(self) -> str | None:
        """The legend that holds all its values, if they are unlikely to be heights."""
        if self.worldcover:
            return "worldcover"
        codes = self.codes
        if len(codes) < 2 or max(codes) <= _TALLEST_USUAL_M:
            return None
        own = {name: set(legend.codes) for name, legend in LEGENDS.items()}
        fitting = own | {"corine": set(_CORINE_CODES)}
        return next((name for name, known in fitting.items() if codes <= known), None)


def glance_at(raster: Heights) -> Glance:
    """Look at the first few tiles of a raster."""
    tiles = [tile for mosaic in raster.mosaics for tile in mosaic.tiles][:_MOST_TILES]
    seen = [_glance(tile.path, tile.modified_ns) for tile in tiles]
    values = [own.values * tile.scale + tile.offset for own, tile in zip(seen, tiles, strict=True)]
    worldcover, tagged, palette = np.any([own[1:] for own in seen], axis=0).tolist()
    sample = np.concatenate(values)
    return Glance(sample, worldcover, tagged or _may_be_classes(sample), palette)


def _may_be_classes(values: Floats) -> bool:
    """Whether the values fit a legend. A small clip may have one class, with 0 round it."""
    cover = values[~np.isin(values, _NO_DATA)]
    codes = np.unique(cover)
    # CORINE's numbers from 1 to 44 are also common heights, so they count only if they are few.
    # Even then, open ground with cover of 15 or 25 m is more likely to be heights.
    drawn_up = len(cover) < len(values) and not (codes % 5).any()
    numbered = range(1, len(_CORINE_CODES) + 1) if len(codes) < 4 and not drawn_up else ()
    legends = (LEGENDS["worldcover"].codes, LEGENDS["nlcd"].codes, _CORINE_CODES, numbered)
    return bool(len(codes)) and any(np.isin(codes, legend).all() for legend in legends)


@lru_cache(maxsize=32)
def _glance(path: str, modified_ns: int) -> Glance:
    try:
        with ignoring_warnings(), rasterio.open(path) as file:
            tops, lefts = (
                np.unique(np.linspace(0, max(size - _WINDOW, 0), _WINDOWS_ACROSS).astype(int))
                for size in file.shape
            )
            size = min(_WINDOW, file.width), min(_WINDOW, file.height)
            windows = (Window(left, top, *size) for top in tops for left in lefts)
            parts = [file.read(1, window=window, masked=True).compressed() for window in windows]
            tags = " ".join(f"{k} {v}" for k, v in (file.tags() | file.tags(1)).items())
            colours = file.colormap(1) if file.colorinterp[0].name == "palette" else {}
    except (rasterio.RasterioIOError, ValueError):  # the fault is named where it is read in full
        return Glance(np.zeros(0), False, False, False)
    values = floats(np.concatenate(parts))
    values = values[np.isfinite(values) & (values > -9999)]
    codes = set(np.unique(values).tolist()) - {0}
    fits = codes <= _WORLDCOVER_COLOURS.keys()
    coloured = (
        fits
        and bool(codes and colours)
        and all(
            np.allclose(colours.get(int(code), (0, 0, 0))[:3], _WORLDCOVER_COLOURS[code], atol=10)
            for code in codes
        )
    )
    # Heights that were made from such a map may have kept its tags.
    named = fits and "worldcover" in tags.lower()
    return Glance(values, named or coloured, bool(_OF_CLASSES.search(tags)), bool(colours))


def by_class(raster: Heights, values: Mapping[int, float]) -> Heights:
    """The raster with each class replaced by its value, and any other class by 0."""
    classes = tuple(sorted(values.items()))
    mosaics = tuple(
        replace(mosaic, tiles=tuple(tile._replace(classes=classes) for tile in mosaic.tiles))
        for mosaic in raster.mosaics
    )
    return replace(raster, mosaics=mosaics)


def read_class_heights(source: Source) -> dict[int, float]:
    """Read a table of class and height_m."""
    table = read_table(source, _CLASS_COLUMNS, unheaded=("class", "height_m"))
    rows = table.whole()[["class", "height_m"]].drop_duplicates()
    if len(again := rows["class"][rows["class"].duplicated()]):
        problem = f"class {again.iloc[0]:g} has two heights."
        raise InputError(problem, "clutter_classes", source.label, code="conflict")
    return {int(code): float(height_m) for code, height_m in rows.to_numpy()}
