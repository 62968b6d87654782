"""The report's plots, as pictures that stand alone."""

import io
import textwrap
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from zonecast.schema.colors import PALETTE
from zonecast.schema.columns import label
from zonecast.schema.presentation import Chart, Series
from zonecast.writers.fonts import house_style
from zonecast.writers.images import data_url
from zonecast.writers.names import xml_text

_LEAST_RANGE = 2.0  # of an axis of degrees or decibels, so that a flat line is seen to be flat


def chart_url(chart: Chart) -> str:
    """A chart as the data URL of an SVG."""
    names = [name for series in chart.series if series.draw == "bars" for name in series.x]
    with house_style([*names, *(series.label for series in chart.series)]):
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
        return figure_url(figure, "svg")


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


def _values(chart: Chart) -> Any:
    values = np.concatenate([np.asarray(series.y, dtype=float) for series in chart.series])
    return values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)


def _polar_axes(axes: Any, chart: Chart) -> None:
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids(range(0, 360, 45), ["N", "45°", "E", "135°", "S", "225°", "W", "315°"])
    values = _values(chart)
    low, high = values.min(), values.max()
    room = max(high - low, _LEAST_RANGE)
    if chart.y.endswith("_km"):
        centre, first, top = 0, 1e-9, 1.06 * max(high, 1)
    else:
        # The middle is left empty and unmarked, so that the least value makes a ring.
        centre, first, top = low - 0.6 * room, low - 0.3 * (high - low), low + 1.15 * room
    ticks = np.array(MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(first, top))
    axes.set_yticks(ticks[(ticks >= max(first, 0 if low >= 0 else first)) & (ticks < top)])
    axes.set_ylim(centre, top)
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
    values = _values(chart)
    if chart.y.endswith("_deg") and not (bars or chart.log_y) and np.ptp(values) < _LEAST_RANGE / 2:
        axes.set_ylim(min(values.min(), 0) - 0.1, max(values.max(), 0) + _LEAST_RANGE / 2)
    for logarithmic, name in ((chart.log_x, "x"), (chart.log_y, "y")):
        if logarithmic:
            axes.set(**{f"{name}scale": "log"})
            axis = getattr(axes, f"{name}axis")
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())


def figure_url(figure: Figure, form: str, **options: Any) -> str:
    """A figure as a data URL."""
    buffer = io.BytesIO()
    blank = dict.fromkeys(["Date", "Creator", "Type", "Format"]) if form == "svg" else None
    figure.savefig(buffer, format=form, metadata=blank, **options)
    return data_url(buffer.getvalue(), "svg+xml" if form == "svg" else form)
