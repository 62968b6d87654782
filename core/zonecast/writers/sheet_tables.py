"""The tables of a sheet: the facts, the administrations and the azimuths."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import pandas as pd

from zonecast.schema.colors import GREY
from zonecast.schema.columns import plain_label, unit_symbol
from zonecast.schema.findings import dms_words
from zonecast.schema.sheet import Fact, Party, Sheet
from zonecast.writers.fonts import DIM
from zonecast.writers.paper import (
    ACROSS,
    BODY,
    GUTTER,
    HALF,
    MARGIN,
    SMALL,
    STRONG,
    Cell,
    Page,
    Row,
    Type,
    height_of,
    paragraphs,
)
from zonecast.writers.report_tables import column_texts

_LABEL, _FIGURES, _TITLES = Type(7.5, color=DIM), Type(7), Type(6, color=DIM)
_ROW, _LABEL_WIDTH = 11.0, 105.0
_MOST_IN_ONE_COLUMN = 14
_TITLE_OF = {"horizon_km": "Horizon distance", "horizon_deg": "Horizon angle"}
_LIMITS = {
    "minimum": ("*", "At the method's minimum distance."),
    "maximum": (
        "†",
        "At the method's maximum distance. That depends on the zones crossed, so it can step.",
    ),
}


def fact_columns(sheet: Sheet) -> list[tuple[str, float, list[Row]]]:
    """Each heading with its width, which follows its longest line, and its rows."""
    groups = [list(facts) for facts in sheet.facts.values()]
    groups[0][:0] = [
        Fact("Latitude", dms_words(sheet.lat, "NS")),
        Fact("Longitude", dms_words(sheet.lon, "EW")),
    ]
    indents = [min(80, max((_LABEL.width(f.label) for f in own), default=0) + 7) for own in groups]
    wanted = np.array(
        [min(150, max((BODY.width(f.text) for f in own), default=1)) for own in groups]
    )
    widths = wanted / wanted.sum() * (ACROSS - GUTTER * (len(groups) - 1) - sum(indents))
    return [
        (
            heading,
            indent + width,
            [
                [
                    Cell(0, _LABEL.wrap(label, indent - 4), _LABEL),
                    Cell(indent, BODY.wrap(text, width + 4), BODY),
                ]
                for label, text in own
            ],
        )
        for heading, own, indent, width in zip(sheet.facts, groups, indents, widths, strict=True)
    ]


def parameter_rows(facts: Sequence[Fact]) -> list[Row]:
    """Facts in two columns across the page."""
    cells = [
        [
            Cell(x := number % 2 * (HALF + GUTTER), _LABEL.wrap(label, _LABEL_WIDTH - 4), _LABEL),
            Cell(x + _LABEL_WIDTH, BODY.wrap(text, HALF - _LABEL_WIDTH), BODY),
        ]
        for number, (label, text) in enumerate(facts)
    ]
    return [list(chain(*cells[start : start + 2])) for start in range(0, len(cells), 2)]


def party_columns(parties: Sequence[Party]) -> list[list[Row]]:
    """Lay out the list of administrations.

    A short list runs down the page, and a long one down each half of it.
    """
    if len(parties) <= _MOST_IN_ONE_COLUMN:
        return [party_rows(parties)]
    head, *rows = party_rows(parties, HALF)
    ends = np.cumsum([height_of([row]) for row in rows])
    half = int(np.maximum(ends, ends[-1] - ends + 0.1).argmin()) + 1
    return [[head, *rows[:half]], [head, *rows[half:]]]


def party_rows(parties: Sequence[Party], width: float = ACROSS) -> list[Row]:
    """The rows of the list of administrations."""
    if not parties:
        return paragraphs(["None: the contour touches no land."], BODY)
    wide = width > HALF
    edge = 290 if wide else width  # of the figures; the remarks follow them, or else the name

    def row(texts: Sequence[str], kind: Type, first: Type) -> Row:
        symbol, name, status, nearest, gap, remark = texts
        name = f"{name} ({remark})" if remark and not wide else name
        return [
            Cell(0, [symbol], first),
            Cell(28, kind.wrap(name, edge - 130), kind),
            Cell(edge - 98, [status], kind),
            Cell(edge - 34, nearest.split("\n"), kind, "right"),
            Cell(edge, gap.split("\n"), kind, "right"),
            Cell(edge + 14, kind.wrap(remark, width - edge - 14) if wide else [], kind),
        ]

    outside = "Outside\nby (km)" * any(party.gap_km > 0 for party in parties)
    remarks = "Remarks" * any(party.remark or party.disputed for party in parties)
    rows = [row(("ITU", "Name", "Status", "Nearest\n(km)", outside, remarks), SMALL, SMALL)]
    for party in parties:
        unsaid = party.disputed and "disputed" not in party.remark.lower()
        remark = "; ".join(filter(None, ["disputed area" * unsaid, party.remark]))
        symbol = party.symbol if len(party.symbol) < 5 else "–"  # one with none has its name there
        gap = f"{party.gap_km:.1f}" if party.gap_km > 0 else ""
        texts = (symbol, party.name, party.status, f"{party.nearest_km:.0f}", gap, remark)
        rows.append(row(texts, BODY, STRONG))
    return rows


class Azimuths:
    """Two columns to a page."""

    def __init__(self, sheet: Sheet) -> None:
        table = pd.DataFrame(dict(sheet.azimuths))
        self.count = len(table)
        self.limits = [
            _LIMITS.get(limit, ("", "")) for limit in table.get("limit", [""] * len(table))
        ]
        self.columns = {
            name: column_texts(table, name) for name in table.columns if name != "limit"
        }

    def write(self, page: Page, top: float, start: int, stop: int) -> float:
        rows = range(start, min(stop, self.count))
        half = -(-len(rows) // 2)
        y = self._write_half(page, rows[:half], MARGIN, top)
        self._write_half(page, rows[half:], MARGIN + HALF + GUTTER, top)
        notes = [" ".join(limit) for limit in _LIMITS.values() if limit in self.limits]
        return page.rows(paragraphs(notes, SMALL), MARGIN, y + 3)

    def _write_half(self, page: Page, rows: range, x: float, top: float) -> float:
        step = (HALF - 5) / len(self.columns)
        top += 3 * _TITLES.leading + 2
        page.block(x, top, HALF, 0.5, GREY)
        for band in range(3, len(rows), 6):
            page.block(x, top + band * _ROW + 1, HALF, min(3, len(rows) - band) * _ROW, "#f1f4f7")
        for number, name in enumerate(self.columns, 1):
            words = _TITLE_OF.get(name) or plain_label(name)
            title = [*_TITLES.wrap(words, step - 5), f"({unit_symbol(name)})"]
            y = top - len(title) * _TITLES.leading - 1
            page.write(title, x + number * step, y, _TITLES, "right")
        # Row by row, which is the order in which a reader's program copies them.
        for line, row in enumerate(rows):
            y = top + line * _ROW + 2
            for number, texts in enumerate(self.columns.values(), 1):
                kind = (
                    _FIGURES._replace(weight="bold")
                    if number in (1, len(self.columns))
                    else _FIGURES
                )
                page.write([texts[row]], x + number * step, y, kind, "right")
            page.write([self.limits[row][0]], x + HALF - 4.5, y, _FIGURES)
        return top + len(rows) * _ROW + 1
