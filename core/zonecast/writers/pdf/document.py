"""Writes a sheet, or a document whose chapters may hold sheets."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from reportlab.platypus import Flowable, Spacer

from zonecast.schema.document import (
    Chapter,
    Contents,
    Document,
    Facts,
    SheetChapter,
    StationMap,
    Text,
)
from zonecast.schema.result import Result, Run
from zonecast.schema.sheet import Sheet
from zonecast.writers.fonts import house_style
from zonecast.writers.mapfigure import Picture
from zonecast.writers.pdf.layout import Layout
from zonecast.writers.pdf.maps import MapFlowable, credit_line, picture_of, station_name
from zonecast.writers.pdf.pages import Section, contents, fit_map, write_pages
from zonecast.writers.pdf.sheet import sheet_flowables, sheet_map


def write_sheet(sheet: Sheet, run: Run, result: Result, path: Path) -> None:
    """Write one contour's sheet as a PDF."""
    chapter = SheetChapter("", sheet, run.verdict.limits if run.verdict else (), run.warnings)
    write_document(Document("sheet", sheet.heading, [chapter]), run, result, path)


def write_document(document: Document, run: Run, result: Result, path: Path) -> None:
    """Write a document as a PDF."""
    name, chapters = station_name(run), document.chapters
    pictures = [[picture_of(each, run) for each in _maps(chapter)] for chapter in chapters]
    on_maps = [text for own in pictures for picture in own for text in picture.texts]
    everything = " ".join([name, document.title, str(chapters), *result.credits, *on_maps])
    with house_style(on_maps):
        layout, sections = Layout(everything), []
        for chapter, own in zip(chapters, pictures, strict=True):
            if isinstance(chapter, SheetChapter):
                heading = chapter.sheet.heading
                title = f"{name}: {chapter.title}" if chapter.title else name
                entry = chapter.title and f"{chapter.title}: {heading[0].lower()}{heading[1:]}"
                flowables = sheet_flowables(chapter, own[0], result.credits, layout)
                sections.append(Section(title, heading, entry, flowables))
            else:
                fit_map(flowables := [*_blocks(chapter, iter(own), result.credits, layout)])
                subtitle = f"{document.title} · {chapter.title}" if sections else document.title
                sections.append(Section(name, subtitle, chapter.title, flowables))
        write_pages(path, f"{document.title}: {name}", sections, layout)


def _maps(chapter: Chapter | SheetChapter) -> list[StationMap]:
    if isinstance(chapter, SheetChapter):
        return [sheet_map(chapter.sheet)]
    return [block for block in chapter.blocks if isinstance(block, StationMap)]


def _blocks(
    chapter: Chapter, pictures: Iterator[Picture], credits: Sequence[str], layout: Layout
) -> Iterator[Flowable]:
    for block in chapter.blocks:
        if isinstance(block, Text):
            heads = block.tone == "heading"
            yield from layout.heading(block.text) if heads else [layout.text(*block)]
        elif isinstance(block, Facts):
            yield layout.fact_groups(block.groups)
        elif isinstance(block, StationMap):
            yield from (Spacer(0, 5), MapFlowable(picture := next(pictures)))
            yield layout.text(credit_line(picture, credits), "credit")
        elif isinstance(block, Contents):
            yield from (*layout.heading("Contents"), contents())
        else:
            yield from layout.heading(block.title) if block.title else [Spacer(0, 5)]
            yield layout.table(block.columns, block.rows)
