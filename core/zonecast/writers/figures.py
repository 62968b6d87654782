"""The report's plots and its map, as pictures that stand alone."""

import base64
import io
import textwrap
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
import shapely
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from zonecast.base.arrays import Shapes
from zonecast.schema.colors import BLACK, GREY, PALETTE
from zonecast.schema.columns import label, quantity
from zonecast.schema.presentation import Chart, Series
from zonecast.writers import basemap
from zonecast.writers.drawing import Drawing, RasterDrawing
from zonecast.writers.names import xml_text
from zonecast.writers.view import View, choose_view

_LOOK: Any = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans"],
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "zonecast",
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#dde1e6",
    "legend.frameon": False,
}
_MOST_LABELS = 40
_MAP_PIXELS = 1100


def chart_url(chart: Chart) -> str:
    """A chart as the data URL of an SVG."""
    with mpl.rc_context(_LOOK), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # missing glyphs: the browser draws the text
        size = (3.3, 3.5) if chart.polar else (9.0, 3.6) if chart.wide else (4.8, 3.6)
        figure = Figure(size, layout="constrained")
        axes = figure.add_subplot(projection="polar" if chart.polar else None)
        for number, series in enumerate(chart.series):
            _plot(axes, series, series.color or PALETTE[number % len(PALETTE)], chart.polar)
        (_polar_axes if chart.polar else _plain_axes)(axes, chart)
        if len(chart.series) > 1:
            longest = max(len(series.label) for series in chart.series)
            columns = max(1, int(size[0] * 13 // (longest + 8)))
            figure.legend(loc="outside lower center", ncols=columns, handlelength=1.6)
        return _url(figure, "svg")


def _plot(axes: Any, series: Series, color: str, polar: bool) -> None:
    y, look = np.asarray(series.y, dtype=float), {"color": color, "label": xml_text(series.label)}
    if series.draw == "bars":
        names = [textwrap.shorten(xml_text(str(name)), 30, placeholder="…") for name in series.x]
        axes.barh(np.arange(len(y)), y, tick_label=names, **look)
        return
    x = np.asarray(series.x, dtype=float)
    if polar:
        x, y = np.radians(np.append(x, x[0] + 360)), np.append(y, y[0])
    if series.draw == "points":
        axes.plot(x, y, "o", markersize=4, rasterized=len(x) > 2000, **look)
    elif series.draw == "area":
        low, high = np.nanmin(y), np.nanmax(y)
        axes.fill_between(x, y, low - 0.1 * (high - low), alpha=0.35, linewidth=0.8, **look)
    else:
        axes.plot(x, y, "--" if series.draw == "dashed" else "-", linewidth=1.6, **look)


def _polar_axes(axes: Any, chart: Chart) -> None:
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids(range(0, 360, 45), ["N", "45°", "E", "135°", "S", "225°", "W", "315°"])
    values = np.concatenate([np.asarray(series.y, dtype=float) for series in chart.series])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    low, high = values.min(), values.max()
    room = max(high - low, 2.0)
    axes.set_ylim(0 if chart.y.endswith("_km") else low - 0.6 * room, high + 0.15 * room)
    axes.yaxis.set_major_locator(MaxNLocator(4, prune="lower"))
    axes.set_rlabel_position(112)
    axes.tick_params(axis="y", labelsize=8, labelcolor="#55606e")
    axes.set_title(label(chart.y), fontsize=9)


def _plain_axes(axes: Any, chart: Chart) -> None:
    bars = chart.series[0].draw == "bars"
    axes.set(xlabel=label(chart.y if bars else chart.x), ylabel="" if bars else label(chart.y))
    axes.grid(axis="x" if bars else "both")
    axes.set_axisbelow(True)
    if bars:
        axes.invert_yaxis()
    for logarithmic, name in ((chart.log_x, "x"), (chart.log_y, "y")):
        if logarithmic:
            axes.set(**{f"{name}scale": "log"})
            axis = getattr(axes, f"{name}axis")
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())


def map_url(layers: list[Drawing], rasters: list[RasterDrawing]) -> str:
    """What the web map shows at first, as the data URL of a PNG."""
    view, frame = choose_view(layers, rasters)
    corners = view.metres(np.reshape(frame, (2, 2)))
    size = np.maximum(corners[1] - corners[0], 1.0)
    aspect = float(np.clip(size[1] / size[0], 0.45, 0.75))
    half = 0.54 * max(size[0], size[1] / aspect) * np.array([1, aspect])
    low, high = corners.mean(axis=0) - half, corners.mean(axis=0) + half
    with mpl.rc_context(_LOOK), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        figure = Figure((8, 8 * aspect))
        axes: Any = figure.add_axes(
            (0.001, 0.002, 0.998, 0.996), facecolor=basemap.SEA, xticks=[], yticks=[]
        )
        base = basemap.basemap(view, frame, whole_world=False)
        for shapes, color in ((base.land, basemap.LAND), (base.lakes, basemap.SEA)):
            look: Any = {"facecolors": color, "edgecolors": basemap.BORDER, "linewidths": 0.4}
            axes.add_collection(PathCollection(_paths(view, shapes), zorder=0, **look))
        if rasters:
            look = {"facecolors": "none", "edgecolors": to_rgba(BLACK, 0.35), "linewidths": 0.4}
            axes.add_collection(PathCollection(_paths(view, base.land), zorder=1.5, **look))
        for raster in (raster for raster in rasters if raster.style.visible):
            _draw_raster(axes, view, raster)
        for drawing in (drawing for drawing in layers if drawing.style.visible):
            _draw_layer(axes, view, drawing)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        axes.spines[:].set_visible(True)
        _label(axes, view, layers, base)
        _scale_bar(axes, view, frame, 2 * half[0])
        return _url(figure, "png", dpi=130)


def _paths(view: View, shapes: Shapes) -> list[Path]:
    rings = (shapely.get_rings(shapely.get_parts(s)) for s in shapely.orient_polygons(shapes))
    return [
        Path.make_compound_path(
            *(Path(view.metres(shapely.get_coordinates(ring)), closed=True) for ring in own)
        )
        for own in rings
    ]


def _draw_raster(axes: Any, view: View, drawing: RasterDrawing) -> None:
    classes, box = view.image(drawing.raster, drawing.style)
    colors = [(0, 0, 0, 0), *(to_rgba(symbol.color, 0.75) for symbol in drawing.style.symbols)]
    extent = view.metres(np.reshape(box, (2, 2))).T.ravel()
    step = max(classes.shape) // _MAP_PIXELS + 1
    picture = ListedColormap(colors)(classes[::step, ::step], bytes=True)
    axes.imshow(picture, extent=extent, interpolation="nearest", zorder=1)


def _draw_layer(axes: Any, view: View, drawing: Drawing) -> None:
    placed = view.place(drawing.frame.geometry.to_numpy())
    for index in np.unique(drawing.symbol):
        symbol, shapes = drawing.style.symbols[index], placed[drawing.symbol == index]
        stroke: Any = {
            "linewidth": symbol.width * 0.65,
            "linestyle": "--" if symbol.dashed else "-",
        }
        if drawing.dimension == 2:
            look: Any = {"facecolor": to_rgba(symbol.color, symbol.fill), "edgecolor": symbol.color}
            axes.add_collection(PathCollection(_paths(view, shapes), zorder=2, **look, **stroke))
        elif drawing.dimension == 1:
            lines = [view.metres(shapely.get_coordinates(s)) for s in shapely.get_parts(shapes)]
            axes.add_collection(LineCollection(lines, color=symbol.color, zorder=3, **stroke))
        else:
            xy = view.metres(shapely.get_coordinates(shapes)).T
            look = {"color": symbol.color, "markersize": symbol.radius * 1.2, "mec": "white"}
            axes.plot(*xy, "o", zorder=4, **look)


def _label(axes: Any, view: View, layers: list[Drawing], base: basemap.Basemap) -> None:
    """Points' labels first, then countries'; one that would overlap or stick out is dropped."""
    wanted: list[tuple[str, Any, dict[str, Any]]] = []
    halo = {"path_effects": [withStroke(linewidth=2.5, foreground="white")], "color": BLACK}
    for drawing in reversed(layers):
        column, frame = drawing.style.label, drawing.frame
        if drawing.style.visible and column and column in frame and len(frame) <= _MOST_LABELS:
            points = shapely.point_on_surface(view.place(frame.geometry.to_numpy()))
            look = {"xytext": (6, 0), "fontweight": "bold", "fontsize": 8} | halo
            texts = (quantity(value, column)[:40] for value in frame[column])
            wanted += [(text, point, look) for text, point in zip(texts, points, strict=True)]
    width = np.ptp(axes.get_xlim()) / (1 if view.pole else 111_000)
    look = {"xytext": (0, 0), "ha": "center", "color": GREY, "fontsize": 7}
    wanted += [(name.upper(), point, look) for name, point, size in base.names if size > width / 18]
    taken: list[Any] = []
    for text, point, look in wanted:
        for xy in view.metres(shapely.get_coordinates(point)):
            if not axes.bbox.contains(*axes.transData.transform(xy)):
                continue
            note = axes.annotate(
                text, xy, textcoords="offset points", va="center", zorder=5, **look
            )
            box = note.get_window_extent().padded(2)
            if box.count_overlaps(taken) or axes.bbox.count_contains(box.corners()) < 4:
                note.remove()
            else:
                taken.append(box)


def _scale_bar(axes: Any, view: View, frame: tuple[float, ...], width_m: float) -> None:
    """True at the map's middle latitude. A map wider than a continent has no one scale."""
    width_km = width_m / 1000 * (1 if view.pole else np.cos(np.radians(np.mean(frame[1::2]))))
    if width_km < 6000:
        bar_km = MaxNLocator(5, steps=[1, 2, 5]).tick_values(0, width_km * 0.6)[1]
        ends = [0.97 - bar_km / width_km, 0.97]
        axes.plot(ends, [0.035] * 2, "|-", color=BLACK, transform=axes.transAxes, zorder=6)
        axes.text(np.mean(ends), 0.05, f"{bar_km:g} km", ha="center", transform=axes.transAxes)


def _url(figure: Figure, form: str, **options: Any) -> str:
    buffer = io.BytesIO()
    blank = dict.fromkeys(["Date", "Creator", "Type", "Format"] if form == "svg" else ["Software"])
    figure.savefig(buffer, format=form, metadata=blank, **options)
    media = "svg+xml" if form == "svg" else form
    return f"data:image/{media};base64,{base64.b64encode(buffer.getvalue()).decode()}"
