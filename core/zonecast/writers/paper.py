"""A page of A4 to write on, in points from its top left."""

import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle

from zonecast.schema.colors import BLACK, GREY
from zonecast.writers.fonts import DIM, width_pt
from zonecast.writers.names import xml_text

WIDTH, HEIGHT, MARGIN = 595.28, 841.89, 40.0
ACROSS, GUTTER = WIDTH - 2 * MARGIN, 16.0
HALF = (ACROSS - GUTTER) / 2
Side = Literal["left", "right"]
_WORD = re.compile(r"\S*\d (?:%|dB|[kMG]?Hz|km\b)\S*|\S+")  # a number keeps its unit


class Type(NamedTuple):
    size: float
    weight: str = "normal"
    color: str = BLACK

    @property
    def leading(self) -> float:
        return 1.32 * self.size

    def width(self, text: str) -> float:
        return width_pt(text, self.size, self.weight)

    def wrap(self, text: str, width: float) -> list[str]:
        """At spaces; within a word only if it is too long, as text with no spaces is."""
        lines = [""]
        for word in _WORD.findall(xml_text(text)):
            if self.width(joined := f"{lines[-1]} {word}".strip()) <= width:
                lines[-1] = joined
                continue
            lines += [""] if lines[-1] else []
            for letter in word:
                lines += [""] if lines[-1] and self.width(lines[-1] + letter) > width else []
                lines[-1] += letter
        return lines


HEADING, BODY, STRONG = Type(8.5, "bold"), Type(7.5), Type(7.5, "bold")
SMALL = Type(6.5, color=DIM)


class Cell(NamedTuple):
    """Text at some distance from the left of its table."""

    x: float
    lines: list[str]
    kind: Type
    side: Side = "left"


Row = list[Cell]


def height_of(rows: Sequence[Row]) -> float:
    """The height of some rows on the page."""
    return sum(max(len(cell.lines) * cell.kind.leading for cell in row) + 1 for row in rows)


def paragraphs(texts: Sequence[str], kind: Type) -> list[Row]:
    """Texts as rows of the page's whole width."""
    return [[Cell(0, kind.wrap(text, ACROSS), kind)] for text in texts]


class _Writing(Artist):
    """Lines of text that go straight to the renderer, since a table of Text objects is slow."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[tuple[float, float, str, Type]] = []
        self.set_zorder(10)

    def draw(self, renderer: Any) -> None:
        for x, y, text, kind in self.lines:
            pen = renderer.new_gc()
            pen.set_foreground(kind.color)
            font = FontProperties(size=kind.size, weight=kind.weight)
            renderer.draw_text(pen, x, HEIGHT - y, text, font, 0)
            pen.restore()


class Page:
    """For the PDF renderer, and within `house_style`."""

    def __init__(self) -> None:
        self.figure = Figure((WIDTH / 72, HEIGHT / 72))
        self._writing = _Writing()
        self.figure.add_artist(self._writing)

    def write(
        self,
        lines: list[str],
        x: float,
        top: float,
        kind: Type,
        side: Side = "left",
    ) -> float:
        """Gives the y below the last line."""
        for number, text in enumerate(lines):
            start = x - kind.width(text) if side == "right" else x
            if text:
                self._writing.lines.append(
                    (start, top + kind.size + number * kind.leading, text, kind)
                )
        return top + len(lines) * kind.leading

    def rows(self, rows: Sequence[Row], x: float, y: float) -> float:
        for row in rows:
            for cell in row:
                self.write(cell.lines, x + cell.x, y, cell.kind, cell.side)
            y += height_of([row])
        return y

    def heading(self, text: str, y: float, x: float = MARGIN, width: float = ACROSS) -> float:
        y = self.write([text], x, y, HEADING)
        self.block(x, y, width, 0.5, GREY)
        return y + 2.5

    def block(self, x: float, top: float, width: float, height: float, color: str) -> None:
        left, low, across, up = self._shares(x, top, width, height)
        self.figure.add_artist(Rectangle((left, low), across, up, color=color, linewidth=0))

    def axes(self, top: float, height: float) -> Axes:
        return self.figure.add_axes(self._shares(MARGIN, top, ACROSS, height))

    @staticmethod
    def _shares(
        x: float, top: float, width: float, height: float
    ) -> tuple[float, float, float, float]:
        return x / WIDTH, 1 - (top + height) / HEIGHT, width / WIDTH, height / HEIGHT
