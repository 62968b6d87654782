"""Paragraphs and tables in the house style, as ReportLab's flowables."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable, HRFlowable, LongTable, Paragraph, Table

from zonecast.schema.colors import BLACK, GREY
from zonecast.schema.document import Alarm
from zonecast.schema.sheet import Fact
from zonecast.writers.fonts import DIM, width_pt
from zonecast.writers.names import xml_text
from zonecast.writers.pdf.fonts import BOLD, REGULAR, Fonts

MARGIN, GUTTER = 40.0, 16.0
ACROSS = A4[0] - 2 * MARGIN
HALF = (ACROSS - GUTTER) / 2
_RED, _BAND = "#a11a1a", "#f1f4f7"
_GAP = 7.0  # between columns
_MOST_LINES = 40  # of a cell, since a row must fit on a page
_UNIT = re.compile(r"(?<=\d) (?=%|dB|[kMG]?Hz|k?m\b)")
_FIGURE = re.compile(r"[-−]?[\d.,∞]+[*†]?|–?")
_BARE: list[Any] = [
    *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("FONT", (0, 0), (-1, -1), REGULAR, 7.5, 10),
]


def _style(size: float, color: str = BLACK, font: str = REGULAR, **more: Any) -> ParagraphStyle:
    look: Any = {"fontName": font, "bulletFontName": font, "fontSize": size, "textColor": color}
    return ParagraphStyle("", **look | {"leading": 1.32 * size} | more)


STYLES = {
    "title": _style(15, font=BOLD),
    "subtitle": _style(9.5, DIM),
    "heading": _style(8.5, font=BOLD, spaceBefore=8),
    "answer": _style(9.5, font=BOLD, spaceAfter=3),
    "lead": _style(9, spaceAfter=3),
    "body": _style(7.5, spaceBefore=2, spaceAfter=1),
    "item": _style(7.5, leftIndent=8, bulletText="•", bulletFontSize=7.5, spaceAfter=1),
    "limit": _style(7.5, _RED, spaceAfter=2),
    "banner": _style(9, _RED, BOLD, backColor="#fbeaea", borderPadding=3, spaceAfter=8),
    "note": _style(6.5, DIM, spaceBefore=2),
    "credit": _style(5.5, DIM, spaceBefore=1),
    "entry": _style(8, leading=11),
}


class Layout:
    """Makes flowables of any part of the text that it was given. Users' text stays text."""

    def __init__(self, text: str) -> None:
        self.fonts = Fonts(text)

    def markup(self, text: str) -> str:
        return self.fonts.markup(_UNIT.sub("\xa0", _one_line(text)))

    def text(self, text: str, tone: str = "body") -> Paragraph:
        return Paragraph(self.markup(text), STYLES[tone])

    def heading(self, text: str) -> list[Flowable]:
        """Never the last thing on a page."""
        return [CondPageBreak(55), self.text(text, "heading"), rule()]

    def table(
        self,
        columns: Sequence[str],
        rows: Sequence[Sequence[str]],
        width: float = ACROSS,
        size: float = 7.5,
        bold: Sequence[int] = (),
    ) -> Table:
        """Figures are set to the right, text wraps, and the headings repeat on each page."""
        cells = [[row[n] for row in rows] for n in range(len(columns))]
        right = [_are_figures(own) for own in cells]
        looks = [
            _style(size, font=BOLD if n in bold else REGULAR, alignment=2 * right[n])
            for n in range(len(columns))
        ]
        titles = [_style(size - 1, DIM, alignment=2 * figures) for figures in right]
        wanted = [
            max(*(_width(word, title) for word in [*name.split(), ""]), _widest(own, look))
            for name, title, own, look in zip(columns, titles, cells, looks, strict=True)
        ]
        # Text that follows figures would touch them.
        pads = [2 + _GAP * (n > 0 and right[n - 1] and not right[n]) for n in range(len(columns))]
        widths = _shared(wanted, width - sum(pads) - (_GAP - 2) * len(columns))
        head = [self._cell(*each) for each in zip(columns, titles, widths, strict=True)]
        body = [
            [self._cell(*each) for each in zip(row, looks, widths, strict=True)] for row in rows
        ]
        style = [
            *_BARE,
            *(("LEFTPADDING", (n, 0), (n, -1), pad) for n, pad in enumerate(pads)),
            ("RIGHTPADDING", (0, 0), (-1, -1), _GAP - 2),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 1.2),
            ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
            ("ROWBACKGROUNDS", (0, 1), (-1, -1), [_BAND, None]),
        ]
        for n, (title, look) in enumerate(zip(titles, looks, strict=True)):
            style += _plain_style(title, (n, 0), (n, 0)) + _plain_style(look, (n, 1), (n, -1))
        spaced = [own + pad + _GAP - 2 for own, pad in zip(widths, pads, strict=True)]
        return LongTable([head, *body], spaced, style=style, repeatRows=1)

    def facts(self, facts: Sequence[Fact], width: float, indent: float) -> Table:
        """Labels, and their values at some distance from the left."""
        label, value = _style(7.5, DIM), _style(7.5)
        rows = [
            [
                self._cell(fact.label, label, indent - 4),
                self._cell(fact.text, value, width - indent),
            ]
            for fact in facts
        ]
        style = [
            *_BARE,
            *_plain_style(label, (0, 0), (0, -1)),
            *_plain_style(value, (1, 0), (1, -1)),
        ]
        style += [("BOTTOMPADDING", (0, 0), (-1, -1), 1), ("RIGHTPADDING", (0, 0), (0, -1), 4)]
        return Table(rows or [["", ""]], [indent, width - indent], style=style)

    def fact_groups(self, groups: Mapping[str, Sequence[Fact]]) -> Table:
        """Side by side under their headings, each as wide as its longest line asks."""
        look = STYLES["body"]
        indents = [min(80, _widest([f.label for f in own], look) + 7) for own in groups.values()]
        wanted = [min(150, _widest([f.text for f in own], look)) for own in groups.values()]
        room = ACROSS - GUTTER * (len(groups) - 1) - sum(indents)
        widths = [sum(pair) for pair in zip(indents, _shared(wanted, room), strict=True)]
        columns = [
            [self.text(heading, "heading"), rule(), self.facts(facts, width, indent)]
            for (heading, facts), width, indent in zip(groups.items(), widths, indents, strict=True)
        ]
        return side_by_side(columns, widths, spaceBefore=6)

    def _cell(self, text: str, look: ParagraphStyle, width: float) -> str | Paragraph:
        """A string where one will do, since a table of paragraphs is slow."""
        alarm, text = isinstance(text, Alarm), _one_line(text)
        if not alarm and self.fonts.plain(text) and _width(text, look) <= width:
            return text
        most = int(_MOST_LINES * max(1, width / look.fontSize))
        markup = self.markup(text if len(text) <= most else f"{text[:most]}…")
        return Paragraph(f'<font color="{_RED}">{markup}</font>' if alarm else markup, look)


def rule() -> Flowable:
    """The line under a heading."""
    return HRFlowable("100%", 0.5, color=GREY, spaceBefore=0.5, spaceAfter=2)


def side_by_side(
    columns: Sequence[Any], widths: Sequence[float] = (HALF, HALF), **more: Any
) -> Table:
    """Flowables in columns, which stay on one page."""
    spaced = [width + GUTTER for width in widths[:-1]] + [widths[-1]]
    gutters = [("RIGHTPADDING", (0, 0), (-2, -1), GUTTER)] * (len(widths) > 1)
    return Table([[*columns]], spaced, style=[*_BARE, *gutters], **more)


def height_of(flowables: Sequence[Flowable]) -> float:
    """The most that they take across a page."""
    return sum(
        each.wrap(ACROSS, 1e6)[1] + each.getSpaceBefore() + each.getSpaceAfter()
        for each in flowables
    )


def _are_figures(cells: Sequence[str]) -> bool:
    """A word in red may stand in for one."""
    figures = [bool(_FIGURE.fullmatch(cell)) for cell in cells if cell]
    others = (cell for cell in cells if not _FIGURE.fullmatch(cell))
    return any(figures) and all(isinstance(cell, Alarm) for cell in others)


def _one_line(text: str) -> str:
    return xml_text(" ".join(text.split()))


def _width(text: str, look: ParagraphStyle) -> float:
    return width_pt(text, look.fontSize, "bold" if look.fontName == BOLD else "normal")


def _widest(texts: Sequence[str], look: ParagraphStyle) -> float:
    return max((_width(text, look) for text in set(texts)), default=0) + 1


def _shared(wanted: Sequence[float], room: float) -> list[float]:
    """Spare room is shared equally. If there is too little, only the widest columns give way."""
    widths, ranked = np.array(wanted) + 0.5, np.sort(wanted) + 0.5
    if widths.sum() <= room:
        return [*map(float, widths + (room - widths.sum()) / len(widths))]
    limits = (room - (ranked.cumsum() - ranked)) / np.arange(len(ranked), 0, -1)
    return [*map(float, np.minimum(widths, limits.max()))]


def _plain_style(look: ParagraphStyle, *span: tuple[int, int]) -> list[Any]:
    """For the cells that are strings, so that they match those that are paragraphs."""
    return [
        ("FONT", *span, look.fontName, look.fontSize, look.leading),
        ("TEXTCOLOR", *span, look.textColor),
        ("ALIGN", *span, "RIGHT" if look.alignment else "LEFT"),
    ]
