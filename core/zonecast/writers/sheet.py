"""NAME_sheet.pdf: one contour on A4, to be filed or sent to an administration."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from geopandas import GeoDataFrame
from matplotlib.backends.backend_pdf import PdfPages

from zonecast.base.version import __version__
from zonecast.schema.colors import BLACK, BLUE, GREY
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Result, Run
from zonecast.schema.sheet import Party, Sheet
from zonecast.writers.basemap import disputed_areas, map_credit
from zonecast.writers.drawing import Drawing
from zonecast.writers.fonts import DIM, house_style
from zonecast.writers.mapfigure import Picture, draw_legend, draw_map
from zonecast.writers.paper import (
    ACROSS,
    BODY,
    GUTTER,
    HALF,
    HEIGHT,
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
from zonecast.writers.sheet_tables import (
    Azimuths,
    fact_columns,
    parameter_rows,
    party_columns,
    party_rows,
)
from zonecast.writers.view import StationView

_NAME, _SUBJECT, _ALARM = Type(15, "bold"), Type(9.5, color=DIM), Type(7.5, color="#a11a1a")
_ANSWER = Type(9, "bold")
_KEY, _NOTICE, _CREDIT = Type(7), Type(6.5), Type(5.5, color=DIM)
_BOTTOM = HEIGHT - 46
_LEAST_MAP, _MOST_MAP = 250.0, 500.0
_AZIMUTHS_A_PAGE = 112
_PROJECTION = "Azimuthal equidistant: distances and azimuths from the station are true"


def write_sheet(sheet: Sheet, run: Run, result: Result, path: Path) -> None:
    """Write one contour's sheet as a PDF."""
    picture = _picture(sheet, run)
    texts = [
        run.name,
        sheet.answer,
        sheet.facts,
        sheet.parameters,
        sheet.parties,
        *run.warnings,
        *result.credits,
    ]
    about = {"Title": f"{sheet.heading}: {_name(run)}", "Creator": f"Zonecast {__version__}"}
    with house_style([*texts, *picture.texts]), PdfPages(path, metadata=about) as file:
        first, left_over = _first_page(sheet, run, result, picture)
        pages = [first, *_later_pages(sheet, run, left_over)]
        for number, page in enumerate(pages, 1):
            made = f"Zonecast {__version__}"
            page.write([made], MARGIN, _BOTTOM + 12, SMALL)
            page.write(
                [f"Page {number} of {len(pages)}"], MARGIN + ACROSS, _BOTTOM + 12, SMALL, "right"
            )
            file.savefig(page.figure, dpi=200)


def _name(run: Run) -> str:
    return "Earth station" if run.name == run.kind else run.name


def _picture(sheet: Sheet, run: Run) -> Picture:
    def drawing(symbols: Sequence[Symbol], shapes: list[object], named: str | None) -> Drawing:
        frame = GeoDataFrame({"name": _name(run), "geometry": shapes}, crs=4326)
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
    picture = Picture(layers, [], StationView(sheet.lon, sheet.lat), frame, [run])
    if not run.borders and any(party.disputed for party in sheet.parties):
        picture.hatched = disputed_areas()
    return picture


def _new_page(sheet: Sheet, run: Run) -> tuple[Page, float]:
    page = Page()
    y = page.write(_NAME.wrap(_name(run), ACROSS)[:2], MARGIN, MARGIN - 8, _NAME)
    page.write([str(date.today())], MARGIN + ACROSS, y, _SUBJECT, "right")
    y = page.write(_SUBJECT.wrap(sheet.heading, ACROSS - 70), MARGIN, y, _SUBJECT)
    page.block(MARGIN, y + 2, ACROSS, 1.2, BLUE)
    return page, y + 9


def _first_page(
    sheet: Sheet, run: Run, result: Result, picture: Picture
) -> tuple[Page, Sequence[Party]]:
    """The map takes the room that the text leaves. Gives the parties that still do not fit."""
    page, top = _new_page(sheet, run)
    limits = [sheet.filed(limit) for limit in run.verdict.limits] if run.verdict else []
    answer = paragraphs([f"{sheet.answer}."], _ANSWER) + paragraphs(limits, _ALARM)
    top = page.rows(answer, MARGIN, top) + 4
    notes = paragraphs([f"Method: {sheet.method}", *sheet.notices], _NOTICE)
    hatching = [] if picture.hatched is None else ["Hatched: disputed areas, roughly"]
    credits = [_PROJECTION, *hatching, map_credit(run.borders), *result.credits]
    notes += paragraphs([" · ".join(credits)], _CREDIT)
    bottom = _BOTTOM - height_of(notes)
    page.block(MARGIN, bottom - 3, ACROSS, 0.5, GREY)
    page.rows(notes, MARGIN, bottom)

    keys = [_KEY.width(label) + 32 for block in picture.legend for label, _ in block.entries]
    across = len(keys) if sum(keys) < ACROSS else max(1, int(ACROSS // max(keys)))
    key_height = 10.5 * -(-len(keys) // across) + 12
    facts = fact_columns(sheet)
    facts_height = max(height_of(rows) for _, _, rows in facts) + 21
    room = bottom - top - key_height - facts_height - 24
    listed, left_over = _fitted(sheet.parties, room - _LEAST_MAP)
    map_height = min(room - max(map(height_of, listed)), _MOST_MAP)

    axes = page.axes(top, map_height)
    draw_map(axes, picture, searchable=True)
    beneath: Any = {"loc": "upper left", "bbox_to_anchor": (0, 0), "borderpad": 0}
    draw_legend(axes, picture.legend, _KEY.size, ncols=across, columnspacing=1.2, **beneath)
    x, y = MARGIN, top + map_height + key_height
    for heading, width, rows in facts:
        page.rows(rows, x, page.heading(heading, y, x, width))
        x += width + GUTTER
    y = page.heading("Administrations, for their countries and areas", y + facts_height)
    for number, rows in enumerate(listed):
        page.rows(rows, MARGIN + number * (HALF + GUTTER), y)
    return page, left_over


def _fitted(parties: Sequence[Party], room: float) -> tuple[list[list[Row]], Sequence[Party]]:
    """As many as fit, and the rest."""

    def columns(shown: int) -> list[list[Row]]:
        found = party_columns(parties[:shown])
        if shown < len(parties):
            found[-1] += paragraphs([f"{len(parties) - shown} more follow the azimuths."], STRONG)
        return found

    def height(shown: int) -> float:
        return max(map(height_of, columns(shown)))

    shown = len(parties)
    if height(shown) > room:
        shown = max(1, bisect(range(shown), room, key=height) - 1)
    return columns(shown), parties[shown:]


def _later_pages(sheet: Sheet, run: Run, parties: Sequence[Party]) -> Iterator[Page]:
    """The azimuths, and then the parameters, the parties left over and the assumptions."""
    azimuths = Azimuths(sheet)
    for start in range(0, azimuths.count, _AZIMUTHS_A_PAGE):
        page, y = _new_page(sheet, run)
        y = page.heading("Distances by azimuth, clockwise from true north", y)
        y = azimuths.write(page, y, start, start + _AZIMUTHS_A_PAGE)
        if start + _AZIMUTHS_A_PAGE < azimuths.count:
            yield page
    limits = run.verdict.limits if run.verdict else ()
    assumed = [
        [Cell(0, ["•"], BODY), Cell(8, BODY.wrap(text, ACROSS - 8), BODY)]
        for text in sheet.assumptions([n for n in run.warnings if n.message not in limits])
    ]
    sections = {heading: parameter_rows(facts) for heading, facts in sheet.parameters.items()}
    sections["Administrations, continued"] = party_rows(parties) if parties else []
    for heading, rows in (sections | {"Assumptions": assumed}).items():
        for number, row in enumerate(rows):
            if y + height_of([row]) + 22 * (not number) > _BOTTOM:
                yield page
                page, y = _new_page(sheet, run)
            y = page.rows([row], MARGIN, y if number else page.heading(heading, y + 8))
    yield page
    if sheet.working:
        title, columns, lines = sheet.working
        step = ACROSS / len(columns)
        page, y = _new_page(sheet, run)
        y = page.heading(title, y)
        for line in (columns, *lines):
            row = [Cell(n * step, BODY.wrap(text, step - 6), BODY) for n, text in enumerate(line)]
            if y + height_of([row]) > _BOTTOM:
                yield page
                page, y = _new_page(sheet, run)
            y = page.rows([row], MARGIN, y)
        yield page
