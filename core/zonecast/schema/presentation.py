"""How a study asks for its output to be shown. The map, the report and QGIS all follow it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

from zonecast.schema.columns import display

# Okabe and Ito's colour-blind-safe set.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, RED, PURPLE, BLACK, GREY = "#e69f00", "#d55e00", "#cc79a7", "#1c2430", "#7a8491"
WINE = "#aa1f5c"  # a thin wash of it stays clean over both land and sea
PALETTE = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, BLACK, YELLOW)
# Low to high: viridis; and red to blue, for margins (bad to good), strong enough for lines.
SEQUENTIAL = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
DIVERGING = ("#b2182b", "#e0603c", "#f6b083", "#92c5de", "#4393c3", "#1b5a9e")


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


def blend(ramp: Sequence[str], share: float) -> str:
    """The colour that lies `share` (0 to 1) of the way along a ramp."""
    position = share * (len(ramp) - 1)
    index = min(int(position), len(ramp) - 2)
    first, second = (bytes.fromhex(color[1:]) for color in ramp[index : index + 2])
    mixed = (round(a + (b - a) * (position - index)) for a, b in zip(first, second, strict=True))
    return f"#{bytes(mixed).hex()}"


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
