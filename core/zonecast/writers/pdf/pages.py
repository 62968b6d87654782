"""Pages of A4, with a running head, page numbers, bookmarks and a table of contents."""

import io
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    KeepInFrame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
)
from reportlab.platypus.tableofcontents import TableOfContents

from zonecast.base.version import __version__
from zonecast.schema.colors import BLUE
from zonecast.writers.fonts import DIM
from zonecast.writers.names import xml_text
from zonecast.writers.pdf.fonts import REGULAR
from zonecast.writers.pdf.layout import ACROSS, MARGIN, STYLES, Layout, height_of
from zonecast.writers.pdf.maps import MapFlowable, fill_forms

_TOP, _BOTTOM = A4[1] - 74, 42.0
_PROGRAM = f"Zonecast {__version__}"
_MOST_LETTERS = 200  # of a running head


class Section(NamedTuple):
    """Pages under one running head."""

    title: str
    subtitle: str
    entry: str  # in the contents and the bookmarks, if it has one
    flowables: Sequence[Flowable]


def fit_map(flowables: Sequence[Flowable]) -> bool:
    """Give any map the room that the rest leave on a page. Says whether they all fit."""
    maps = [each for each in flowables if isinstance(each, MapFlowable)]
    rest = [each for each in flowables if each not in maps]
    return all(each.fit(_TOP - _BOTTOM - height_of(rest) - 2) for each in maps)


def contents() -> Flowable:
    """The sections' entries, each with its page and a link to it."""
    bare = [(f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
    style: Any = [*bare, ("FONT", (0, 0), (-1, -1), REGULAR)]
    return TableOfContents(levelStyles=[STYLES["entry"]], dotsMinLevel=0, tableStyle=style)


def write_pages(path: Path, title: str, sections: Sequence[Section], layout: Layout) -> None:
    """Write a PDF. Needs `house_style`, for its maps."""
    about: Any = {"title": xml_text(title), "creator": _PROGRAM, "author": "", "subject": ""}
    document = _Document(pages := io.BytesIO(), pagesize=A4, initialFontName=REGULAR, **about)
    story: list[Flowable] = []
    for number, section in enumerate(sections):
        frame = Frame(MARGIN, _BOTTOM, ACROSS, _TOP - _BOTTOM, 0, 0, 0, 0)
        head = partial(_running_head, section, layout)
        document.addPageTemplates(PageTemplate(str(number), [frame], head))
        story += [NextPageTemplate(number), PageBreak()] if number else []
        story += [_Entry(section.entry, layout.markup(section.entry))] if section.entry else []
        story += section.flowables
    document.multiBuild(story, canvasmaker=_NumberedCanvas)
    path.write_bytes(fill_forms(pages, [each for each in story if isinstance(each, MapFlowable)]))


class _Entry(Flowable):
    def __init__(self, text: str, markup: str) -> None:
        super().__init__()
        self.text, self.markup = xml_text(text), markup

    def draw(self) -> None:
        self.canv.bookmarkPage(key := str(self.canv.getPageNumber()))
        self.canv.addOutlineEntry(self.text, key)


class _Document(BaseDocTemplate):
    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, _Entry):
            self.notify("TOCEntry", (0, flowable.markup, self.page, str(self.page)))


class _NumberedCanvas(Canvas):
    """Each page's foot is a form, which is written when the number of pages is known."""

    def save(self) -> None:
        pages = self.getPageNumber() - 1
        for page in range(1, pages + 1):
            self.beginForm(f"foot{page}")
            self.setFont(REGULAR, 6.5)
            self.setFillColor(DIM)
            self.drawString(MARGIN, _BOTTOM - 15, _PROGRAM)
            self.drawRightString(MARGIN + ACROSS, _BOTTOM - 15, f"Page {page} of {pages}")
            self.endForm()
        super().save()


def _running_head(section: Section, layout: Layout, canvas: Canvas, _: BaseDocTemplate) -> None:
    lines = ((section.title, "title", ACROSS, 23, 22), (section.subtitle, "subtitle", 450, 9, 13))
    for text, tone, width, above, height in lines:
        line = KeepInFrame(
            width, height, [layout.text(text[:_MOST_LETTERS], tone)], fakeWidth=False
        )
        line.wrapOn(canvas, width, height)
        line.drawOn(canvas, MARGIN, _TOP + above)
    canvas.saveState()
    canvas.setFont(REGULAR, 9.5)
    canvas.setFillColor(DIM)
    canvas.drawRightString(MARGIN + ACROSS, _TOP + 12, str(date.today()))
    canvas.setFillColor(BLUE)
    canvas.rect(MARGIN, _TOP + 6, ACROSS, 1.2, stroke=0, fill=1)
    canvas.restoreState()
    canvas.doForm(f"foot{canvas.getPageNumber()}")
