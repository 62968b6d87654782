"""Which rows each style draws, and with which symbol. The map, report and KMZ share this."""

import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame

from zonecast.base.arrays import Floats, Ints
from zonecast.base.notices import listing
from zonecast.schema.colors import PALETTE
from zonecast.schema.columns import plain_label
from zonecast.schema.overview import worst_first
from zonecast.schema.presentation import Style, Symbol, graduated
from zonecast.schema.result import Raster, Result, Run
from zonecast.writers.scenarios import zone_styles

RASTER_OPACITY = 0.75
CROWD = 10  # more zones than this in one view are drawn finer and fainter
_TOOLTIP_COLUMNS = 7
_BLENDING_SHARE = 0.25  # of the smaller of two rasters


@dataclass
class Drawing:
    layer: str
    title: str
    style: Style
    kind: str | None  # with `names`, picks its rows from the layer; None for all of them
    names: list[str]
    frame: GeoDataFrame
    symbol: Ints  # of each row

    @property
    def dimension(self) -> int:
        """0 for points, 1 for lines, 2 for polygons."""
        return int(shapely.get_dimensions(self.frame.geometry.to_numpy()).max())

    @property
    def tooltip(self) -> list[str]:
        own = [c for c in self.frame.columns if c not in ("kind", "name", "geometry")]
        chosen = self.style.tooltip or own[:_TOOLTIP_COLUMNS]
        return [c for c in chosen if c in self.frame and self.frame[c].notna().any()]

    @property
    def margin_db(self) -> Floats:
        """Of each row; infinite where it has none."""
        given = self.frame.get("margin_db", np.full(len(self.frame), np.nan))
        numbers = pd.to_numeric(pd.Series(given), errors="coerce").to_numpy(float, na_value=np.nan)
        return np.where(np.isnan(numbers), np.inf, numbers)

    @property
    def order(self) -> Ints:
        """The rows from the bottom up: small polygons, bold symbols and failures lie on top."""
        if self.dimension == 2:
            # A dashed outline that all but follows a solid one stays beneath it.
            dashed = np.array([symbol.dashed for symbol in self.style.symbols])[self.symbol]
            sizes = shapely.area(self.frame.geometry.to_numpy()) * (1 + 0.25 * dashed)
            return np.argsort(-sizes, kind="stable")
        sizes = np.array([(symbol.radius, symbol.width) for symbol in self.style.symbols])
        radius, width = sizes[self.symbol].T
        return np.lexsort((self.symbol, width, -self.margin_db, radius))


@dataclass
class RasterDrawing:
    name: str  # in Result.rasters
    title: str
    style: Style
    raster: Raster
    owner: str | None = None  # the name of its run

    @cached_property
    def classes(self) -> Any:
        return raster_classes(self.raster, self.style)

    @cached_property
    def box(self) -> shapely.Geometry:
        """Its extent, in degrees."""
        from rasterio.warp import transform_bounds

        west, south, east, north = transform_bounds(self.raster.crs, 4326, *self.raster.bounds)
        return shapely.box(west, south, east + 360 * (east < west), north)

    def blends_with(self, other: "RasterDrawing") -> bool:
        """Whether the two together would mix into colours that neither legend has."""
        scales = self.style.symbols[0].ranged and other.style.symbols[0].ranged
        if self is other or (self.owner and self.owner == other.owner and not scales):
            return False
        shared = shapely.intersection(self.box, other.box).area
        return bool(shared > _BLENDING_SHARE * min(self.box.area, other.box.area))


def classify(values: Any, symbols: tuple[Symbol, ...]) -> Ints:
    """The first symbol that each value matches, or -1."""
    values = np.asarray(values)
    chosen = np.full(values.shape, -1, dtype=np.int16)
    for index, symbol in reversed(list(enumerate(symbols))):
        matches = np.full(values.shape, True)
        if symbol.value is not None:
            matches = np.equal(np.where(pd.isna(values), np.array(None), values), symbol.value)
        if symbol.low is not None:
            matches &= values.astype(float) >= symbol.low
        if symbol.high is not None:
            matches &= values.astype(float) < symbol.high
        chosen[matches] = index
    return chosen


def raster_classes(raster: Raster, style: Style) -> Any:
    """Each cell's symbol number plus one; 0 is clear."""
    classes = (classify(raster.values, style.symbols) + 1).astype(np.uint8)
    classes[np.isnan(raster.values)] = 0
    return classes


def palette_png(classes: Any, colors: Sequence[str]) -> bytes:
    """Classes as a PNG with a palette. Class 0 is clear."""
    from PIL import Image

    image, png = Image.fromarray(classes), io.BytesIO()
    image.putpalette(bytes.fromhex("000000" + "".join(color[1:] for color in colors)))
    image.save(png, "PNG", transparency=0)
    return png.getvalue()


def drawings(result: Result) -> list[Drawing]:
    """What to draw of a result's layers.

    Polygons first, then lines, then points. Runs of one kind and style are drawn together.
    """
    found = []
    for number, (layer, frame) in enumerate(result.layers.items()):
        groups: dict[tuple[str | None, Style], list[str]] = {}
        runs = _drawing_runs([run for run in result.runs if layer in run.styles], layer)
        zones = len(runs) > 1 and (shapely.get_dimensions(frame.geometry.to_numpy()) == 2).any()
        styles = zone_styles(runs, layer) if zones else [run.styles[layer] for run in runs]
        for run, style in zip(runs, styles, strict=True):
            groups.setdefault((run.kind, style), []).append(run.name)
        if not groups:  # a layer that the user added
            symbol = Symbol(plain_label(layer), PALETTE[number % len(PALETTE)])
            groups[None, Style(symbol.label, (symbol,), label="name")] = []
        for (kind, style), names in groups.items():
            rows = frame.to_crs(4326) if frame.crs and frame.crs != "EPSG:4326" else frame
            if kind and "kind" in rows:
                rows = rows[(rows["kind"] == kind) & rows["name"].isin(names)]
            values = rows[style.column] if style.column in rows else np.zeros(len(rows))
            symbols = classify(values, style.symbols)
            shapes = rows.geometry.to_numpy()
            drawn = (symbols >= 0) & ~shapely.is_missing(shapes) & ~shapely.is_empty(shapes)
            if drawn.any():
                found.append(
                    Drawing(layer, style.title, style, kind, names, rows[drawn], symbols[drawn])
                )
    titles = Counter(drawing.title for drawing in found)
    for drawing in found:
        if titles[drawing.title] > 1 and drawing.names:
            drawing.title += f": {listing(drawing.names, 2)}"
    return sorted(found, key=lambda drawing: -drawing.dimension)


def _drawing_runs(runs: list[Run], layer: str) -> list[Run]:
    """The worst paths of a hundred stations that pass would hide the few that matter."""
    if len(runs) <= CROWD or not all(run.styles[layer].only_worst for run in runs):
        return runs
    return [run for run in runs if run.fails] or worst_first(runs)[:1]


def raster_drawings(result: Result) -> list[RasterDrawing]:
    """Each raster of a result, with its style and title."""
    owners = {
        id(raster): (run, name) for run in result.runs for name, raster in run.rasters.items()
    }
    found = []
    for key, raster in result.rasters.items():
        run, name = owners.get(id(raster), (None, key))
        style = (run and run.styles.get(name)) or _raster_style(name, raster)
        several = run and sum(name in other.rasters for other in result.runs) > 1
        title = f"{style.title}: {run.name}" if run and several else style.title
        owner = run.name if run and run.kind else None
        found.append(RasterDrawing(key, title, style, raster, owner))
    shown: list[RasterDrawing] = []
    for drawing in (drawing for drawing in found if drawing.style.visible):
        if any(drawing.blends_with(other) for other in shown):
            drawing.style = replace(drawing.style, visible=False)
        else:
            shown.append(drawing)
    return found


def _raster_style(name: str, raster: Raster) -> Style:
    from matplotlib.ticker import MaxNLocator

    finite = raster.values[np.isfinite(raster.values)]
    low, high = np.percentile(finite, [2, 98]) if finite.size else (0, 1)
    breaks = list(MaxNLocator(7).tick_values(low, high))
    return Style(plain_label(name), graduated(breaks[1:-1] or breaks))
