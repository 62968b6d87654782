"""How a study asks for its output to be shown. The map, the report and QGIS all follow it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Literal

from zonecast.schema.colors import BLUE, DIVERGING, SEQUENTIAL, blend
from zonecast.schema.columns import display
from zonecast.schema.verdict import Verdict


@dataclass(frozen=True)
class Symbol:
    """One legend entry. It draws values equal to `value`, or from `low` up to but not `high`.

    With none of the three it draws whatever the entries before it left.
    """

    label: str
    color: str = BLUE
    value: str | float | bool | None = None
    low: float | None = None
    high: float | None = None
    fill: float = 0.15  # a polygon's opacity
    width: float = 2.0  # of lines and outlines, in pixels
    dashed: bool = False
    radius: float = 6.0  # of points, in pixels

    @property
    def ranged(self) -> bool:
        return self.low is not None or self.high is not None


@dataclass(frozen=True)
class Style:
    """How a layer or a raster is drawn. What no symbol matches is not drawn."""

    title: str
    symbols: tuple[Symbol, ...]
    column: str | None = None  # whose values pick a layer's symbol
    label: str | None = None  # column written beside each feature
    tooltip: tuple[str, ...] = ()  # columns shown on hover; the first few by default
    visible: bool = True
    frames: bool = True  # the map opens on the layers that say so
    only_worst: bool = False  # of many runs, only those that fail, or else the worst, draw it


@dataclass(frozen=True)
class Series:
    label: str
    x: Any
    y: Any
    draw: Literal["line", "dashed", "points", "area", "bars"] = "line"
    color: str | None = None


@dataclass(frozen=True)
class Chart:
    """A plot for the report. `x` and `y` are column-style names, which give the axis labels.

    In a polar chart x is azimuth. With "bars", x holds the bars' names.
    """

    title: str
    x: str
    y: str
    series: tuple[Series, ...]
    polar: bool = False
    log_x: bool = False
    log_y: bool = False
    wide: bool = False


@dataclass(frozen=True)
class ReportPage:
    """A page of its own in the report. `Output.exports["report_pages"]` is a list of them."""

    heading: str
    verdict: Verdict | None = None
    facts: Mapping[str, str] = field(default_factory=dict)  # text with its unit, by label
    tables: Mapping[str, Any] = field(default_factory=dict)  # a frame or dict of columns, by title


def graduated(
    breaks: Sequence[float], ramp: Sequence[str] = SEQUENTIAL, **look: Any
) -> tuple[Symbol, ...]:
    """Symbols for below the first break, between each two, and from the last one up."""
    symbols = []
    for index, (low, high) in enumerate(pairwise([None, *map(float, breaks), None])):
        if low is None or high is None:
            text = f"below {display(high)}" if low is None else f"{display(low)} or more"
        else:
            text = f"{display(low)} to {display(high)}"
        symbols.append(Symbol(text, blend(ramp, index / len(breaks)), low=low, high=high, **look))
    return tuple(symbols)


def margin_symbols(**look: Any) -> tuple[Symbol, ...]:
    """The classes of every `margin_db`: reds fail, blues pass."""
    return graduated((-20, -10, 0, 10, 20), DIVERGING, **look)
