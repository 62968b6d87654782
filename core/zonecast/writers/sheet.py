"""NAME_sheet.pdf: one contour on A4, to be filed or sent to an administration."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from geopandas import GeoDataFrame
from matplotlib.backends.backend_pdf import PdfPages

from zonecast.base.version import __version__
from zonecast.schema.colors import BLACK, BLUE, GREY
from zonecast.schema.columns import display, label
from zonecast.schema.findings import dms_words
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Result, Run
from zonecast.schema.sheet import Fact, Party, Sheet
from zonecast.writers.basemap import map_credit
from zonecast.writers.drawing import Drawing
from zonecast.writers.lettering import DIM, house_style
from zonecast.writers.mapfigure import Picture, draw_legend, draw_map
from zonecast.writers.paper import ACROSS, HEIGHT, MARGIN, Page, Type
from zonecast.writers.view import StationView

_NAME, _HEADING, _ALARM = Type(15, "bold"), Type(8.5, "bold"), Type(8, "bold", "#a11a1a")
_BODY, _STRONG, _LABEL = Type(7.5), Type(7.5, "bold"), Type(7.5, color=DIM)
_FIGURES, _SMALL = Type(7), Type(6.5, color=DIM)
_BOTTOM = HEIGHT - 46
_GUTTER = 16.0
_LEAST_MAP, _MOST_MAP = 250.0, 470.0
_ROW, _ROWS_IN_A_COLUMN = 11.0, 60
_LIMITS = {"minimum": "*", "maximum": "†"}


class _Cell(NamedTuple):
    """Text at some distance from the left of its column."""

    x: float
    lines: list[str]
    kind: Type
    right: bool = False


Row = list[_Cell]


def write_sheet(sheet: Sheet, run: Run, result: Result, path: Path) -> None:
    picture = _picture(sheet, run)
    texts = [run.name, sheet.label, sheet.facts, sheet.parties, *run.warnings, *result.credits]
    about = {"Title": f"{sheet.heading}: {run.name}", "Creator": f"Zonecast {__version__}"}
    with house_style([*texts, *picture.texts]), PdfPages(path, metadata=about) as file:
        first, left_over = _first_page(sheet, run, result, picture)
        pages = [first, *_later_pages(sheet, run, left_over)]
        for number, page in enumerate(pages, 1):
            made = f"Zonecast {__version__} · {date.today().isoformat()}"
            page.write([made], MARGIN, _BOTTOM + 12, _SMALL)
            page.write(
                [f"Page {number} of {len(pages)}"], MARGIN + ACROSS, _BOTTOM + 12, _SMALL, "right"
            )
            file.savefig(page.figure, dpi=200)


def _picture(sheet: Sheet, run: Run) -> Picture:
    def drawing(symbols: Sequence[Symbol], shapes: list[object], named: str | None) -> Drawing:
        frame = GeoDataFrame({"name": run.name, "geometry": shapes}, crs=4326)
        style = Style("", tuple(symbols), label=named)
        return Drawing("", "", style, None, [], frame, np.arange(len(symbols)))

    symbols, shapes = zip(*sheet.outlines, strict=True)
    station = drawing(
        [Symbol("Earth station", BLACK)], [shapely.Point(sheet.lon, sheet.lat)], "name"
    )
    reach_m = 1000 * sheet.reach_km
    layers, frame = (
        [drawing(symbols, list(shapes), None), station],
        (-reach_m, -reach_m, reach_m, reach_m),
    )
    return Picture(layers, [], StationView(sheet.lon, sheet.lat), frame, [run])


def _new_page(sheet: Sheet, run: Run) -> tuple[Page, float]:
    page = Page()
    heading = sheet.heading if sheet.label in sheet.heading else f"{sheet.heading}: {sheet.label}"
    y = page.write(_NAME.wrap(run.name, ACROSS)[:2], MARGIN, MARGIN - 8, _NAME)
    y = page.write(Type(9.5).wrap(heading, ACROSS), MARGIN, y, Type(9.5, color=DIM))
    if run.incomplete:
        y = page.write(["Incomplete: some rows of the input were rejected."], MARGIN, y, _ALARM)
    page.block(MARGIN, y + 2, ACROSS, 1.2, BLUE)
    return page, y + 9


def _height(rows: Sequence[Row]) -> float:
    return sum(max(len(cell.lines) * cell.kind.leading for cell in row) + 1 for row in rows)


def _write_rows(page: Page, rows: Sequence[Row], x: float, y: float) -> float:
    for row in rows:
        for cell in row:
            page.write(cell.lines, x + cell.x, y, cell.kind, "right" if cell.right else "left")
        y += _height([row])
    return y


def _write_heading(page: Page, text: str, x: float, y: float, width: float) -> float:
    y = page.write([text], x, y, _HEADING)
    page.block(x, y, width, 0.5, GREY)
    return y + 2.5


def _paragraphs(texts: Sequence[str], kind: Type) -> list[Row]:
    return [[_Cell(0, kind.wrap(text, ACROSS), kind)] for text in texts]


def _first_page(
    sheet: Sheet, run: Run, result: Result, picture: Picture
) -> tuple[Page, list[Party]]:
    """The map takes the room that the text leaves. Gives the parties that still do not fit."""
    page, top = _new_page(sheet, run)
    column = (ACROSS - _GUTTER * (len(sheet.facts) - 1)) / max(1, len(sheet.facts))
    place = [
        Fact("Latitude", dms_words(sheet.lat, "NS")),
        Fact("Longitude", dms_words(sheet.lon, "EW")),
    ]
    facts = [
        _fact_rows([*(() if number else place), *own], column)
        for number, own in enumerate(sheet.facts.values())
    ]
    credits = [
        "Azimuthal equidistant: distances and azimuths from the station are true",
        map_credit(run.borders),
    ]
    notes = _paragraphs([f"Method: {sheet.method}", *sheet.notices], _SMALL._replace(color=BLACK))
    notes += _paragraphs([" · ".join([*credits, *result.credits])], Type(5.5, color=DIM))
    keys = [label for block in picture.legend for label, _ in block.entries]
    across = max(1, int(ACROSS // (max(map(_FIGURES.width, keys)) + 36)))
    key_height = 10.5 * -(-len(keys) // across) + 12
    facts_height = max(map(_height, facts), default=0) + 21
    room = _BOTTOM - top - key_height - facts_height - _height(notes) - 24

    shown = len(sheet.parties)
    while (listed := _party_columns(sheet.parties[:shown])) and shown:
        if max(map(_height, listed)) <= room - _LEAST_MAP - 10 * (shown < len(sheet.parties)):
            break
        shown -= 1
    more = len(sheet.parties) - shown
    map_height = np.clip(room - max(map(_height, listed)) - 10 * bool(more), 100, _MOST_MAP)
    axes = page.axes(top, map_height)
    draw_map(axes, picture)
    draw_legend(
        axes,
        picture.legend,
        7,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        ncols=across,
        borderpad=0,
        columnspacing=1.2,
    )

    y = top + map_height + key_height
    for number, (heading, rows) in enumerate(zip(sheet.facts, facts, strict=True)):
        x = MARGIN + number * (column + _GUTTER)
        _write_rows(page, rows, x, _write_heading(page, heading, x, y, column))
    y = _write_heading(
        page, "Administrations, for their countries and areas", MARGIN, y + facts_height, ACROSS
    )
    y = max(
        _write_rows(page, rows, MARGIN + number * (ACROSS + _GUTTER) / 2, y)
        for number, rows in enumerate(listed)
    )
    if more:
        page.write([f"{more} more follow the azimuths."], MARGIN, y, _STRONG)
    page.block(MARGIN, _BOTTOM - _height(notes) - 3, ACROSS, 0.5, GREY)
    _write_rows(page, notes, MARGIN, _BOTTOM - _height(notes))
    return page, list(sheet.parties[shown:])


def _fact_rows(facts: Sequence[Fact], width: float) -> list[Row]:
    indent = min(0.45 * width, max((_LABEL.width(fact.label) for fact in facts), default=0) + 8)
    return [
        [
            _Cell(0, _LABEL.wrap(fact.label, indent - 4), _LABEL),
            _Cell(indent, _BODY.wrap(fact.text, width - indent), _BODY),
        ]
        for fact in facts
    ]


def _party_columns(parties: Sequence[Party]) -> list[list[Row]]:
    """A short list runs down the page, and a long one down each half of it."""
    if len(parties) <= 8:
        return [_party_rows(parties, ACROSS)]
    head, *rows = _party_rows(parties, (ACROSS - _GUTTER) / 2)
    half = min(range(len(rows)), key=lambda n: max(_height(rows[:n]), _height(rows[n:]) + 0.1))
    return [[head, *rows[:half]], [head, *rows[half:]]]


def _party_rows(parties: Sequence[Party], width: float) -> list[Row]:
    if not parties:
        return _paragraphs(["None: the contour touches no land."], _BODY)
    wide = width > ACROSS / 2
    edge = 330 if wide else width  # of the figures; the remarks follow, or go with the name

    def row(texts: Sequence[str], kind: Type, first: Type) -> Row:
        symbol, name, status, nearest, gap, remark = texts
        name = f"{name} ({remark})" if remark and not wide else name
        cells = [
            _Cell(0, first.wrap(symbol, 30), first),
            _Cell(32, kind.wrap(name, edge - 140), kind),
            _Cell(edge - 104, [status], kind),
            _Cell(edge - 36, nearest.split("\n"), kind, True),
            _Cell(edge, gap.split("\n"), kind, True),
        ]
        return (
            [*cells, _Cell(edge + 14, kind.wrap(remark, width - edge - 14), kind)]
            if wide
            else cells
        )

    rows = [row(("ITU", "Name", "Status", "Nearest\n(km)", "Outside\nby (km)", ""), _SMALL, _SMALL)]
    for party in parties:
        marked = party.disputed and "disputed" not in party.remark.lower()
        remark = "; ".join(filter(None, ["disputed area" * marked, party.remark]))
        # One that has no symbol is listed by its name alone.
        symbol = party.symbol if party.symbol != party.name and len(party.symbol) < 5 else "–"
        gap = f"{party.gap_km:.1f}" if party.gap_km > 0 else ""
        texts = (symbol, party.name, party.status, f"{party.nearest_km:.0f}", gap, remark)
        rows.append(row(texts, _BODY, _STRONG))
    return rows


def _later_pages(sheet: Sheet, run: Run, parties: Sequence[Party]) -> Iterator[Page]:
    """The azimuths in two columns, and then the parties left over and the assumptions."""
    columns = {name: list(values) for name, values in sheet.azimuths.items()}
    marks = [_LIMITS.get(str(limit), "") for limit in columns.pop("limit", ())]
    cells = {
        label(name): [display(value, name, aligned=True) for value in values]
        for name, values in columns.items()
    }
    count = len(next(iter(cells.values())))
    for start in range(0, count, 2 * _ROWS_IN_A_COLUMN):
        page, top = _new_page(sheet, run)
        top = _write_heading(
            page, "Distances by azimuth, clockwise from true north", MARGIN, top, ACROSS
        )
        halves = np.array_split(np.arange(start, min(count, start + 2 * _ROWS_IN_A_COLUMN)), 2)
        y = max(
            _write_azimuths(
                page, cells, marks, rows.tolist(), MARGIN + number * (ACROSS + _GUTTER) / 2, top
            )
            for number, rows in enumerate(halves)
        )
        limits = [
            f"{mark} The method's {limit} distance."
            for limit, mark in _LIMITS.items()
            if mark in marks
        ]
        y = page.write(["  ".join(limits)], MARGIN, y + 3, _SMALL)
        if start + 2 * _ROWS_IN_A_COLUMN < count:
            yield page
    sections = {
        "Administrations, continued": _party_rows(parties, ACROSS) if parties else [],
        "Assumptions": [
            [_Cell(0, ["•"], _BODY), _Cell(8, _BODY.wrap(text, ACROSS - 8), _BODY)]
            for text in run.warnings
        ],
    }
    for heading, rows in sections.items():
        for number, row in enumerate(rows):
            if y + _height([row]) + 22 * (not number) > _BOTTOM:
                yield page
                page, y = _new_page(sheet, run)
            y = y if number else _write_heading(page, heading, MARGIN, y + 8, ACROSS)
            y = _write_rows(page, [row], MARGIN, y)
    yield page


def _write_azimuths(
    page: Page, cells: dict[str, list[str]], marks: list[str], rows: list[int], x: float, top: float
) -> float:
    width, small = (ACROSS - _GUTTER) / 2, Type(6, color=DIM)
    step = (width - 5) / len(cells)
    headings = [small.wrap(heading, step - 1.5) for heading in cells]
    top += max(map(len, headings)) * small.leading + 2
    page.block(x, top, width, 0.5, GREY)
    for band in range(3, len(rows), 6):
        page.block(x, top + band * _ROW + 1, width, min(3, len(rows) - band) * _ROW, "#f1f4f7")
    for number, (heading, texts) in enumerate(zip(headings, cells.values(), strict=True), 1):
        page.write(
            heading, x + number * step, top - len(heading) * small.leading - 1, small, "right"
        )
        kind = _FIGURES._replace(weight="bold") if number in (1, len(cells)) else _FIGURES
        for line, row in enumerate(rows):
            page.write([texts[row]], x + number * step, top + line * _ROW + 2, kind, "right")
    for line, row in enumerate(rows if marks else ()):
        page.write([marks[row]], x + width - 4.5, top + line * _ROW + 2, _FIGURES)
    return top + len(rows) * _ROW + 1
