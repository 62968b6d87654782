"""Workbooks of each kind: their sheets, their cells as text, and their merged cells."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Protocol
from xml.etree.ElementTree import Element, iterparse

from zonecast.readers.tables.formats import Exact, cell_text, displayed, formatted
from zonecast.readers.text import check_cells, check_columns, check_rows

Rows = dict[int, list[str]]  # those that hold anything, counted from 0
Span = tuple[tuple[int, int], tuple[int, int]]  # the first and last row and column

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)


class Book(Protocol):
    visible: dict[str, bool]  # by sheet

    def rows(self, sheet: str, most: int | None = None) -> Rows: ...
    def merged(self, sheet: str) -> list[Span]: ...


def _calamine(content: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def _kept(rows: Iterator[list[str]], label: str) -> Rows:
    """Formatting alone may reach the last row and column of a sheet."""
    kept, cells = {}, 0
    for number, row in enumerate(rows):
        if row:
            cells += len(row)
            check_rows(number, label)
            check_cells(cells, label)
            while row and not row[-1]:
                row.pop()
            check_columns(len(row), f"{label}, row {number + 1}")
            if row:
                kept[number] = row
    return kept


class Xlsx:
    """By openpyxl, which has the number formats and the formulas."""

    def __init__(self, path: Path, label: str) -> None:
        self._content, self._label = path.read_bytes(), label
        self._book = self._load(data_only=True)
        self.visible = {s.title: s.sheet_state == "visible" for s in self._book.worksheets}

    def _load(self, data_only: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), True, data_only=data_only)

    def rows(self, sheet: str, most: int | None = None) -> Rows:
        cells = self._book[sheet]
        cells.reset_dimensions()  # some programs store a wrong size, which would cut it short
        texts = (
            ["" if c.value is None else formatted(c.value, c.number_format) for c in row]
            for row in cells.iter_rows(max_row=most)
        )
        rows = _kept(texts, self._label)
        if most is None and self._holds(b"f>", b"f "):
            self._mark_unsaved_formulas(rows, sheet)
        return rows

    def _holds(self, *tags: bytes) -> bool:
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            sheets = map(archive.read, (n for n in archive.namelist() if "sheet" in n.lower()))
            return any(lead + t in xml for xml in sheets for t in tags for lead in (b"<", b":"))

    def _mark_unsaved_formulas(self, rows: Rows, sheet: str) -> None:
        """A formula with no stored value reads as blank. Its text makes the cell an error."""
        cells = self._load(data_only=False)[sheet]
        cells.reset_dimensions()
        for number, formulas in enumerate(cells.iter_rows(values_only=True)):
            for place, formula in enumerate(formulas):
                if str(formula).startswith("=") and '""' not in formula:
                    row = rows.setdefault(number, [])
                    row += [""] * (place + 1 - len(row))
                    row[place] = row[place] or formula

    def merged(self, sheet: str) -> list[Span]:
        if not self._holds(b"mergeCell "):
            return []
        cells = _calamine(self._content).get_sheet_by_name(sheet, load_merged_cells=True)
        return list(cells.merged_cell_ranges or ())


class Xls:
    """Values by calamine, which gives no number formats, and those by xlrd."""

    def __init__(self, path: Path, label: str) -> None:
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        self._content, self._label = path.read_bytes(), label
        self._book = _calamine(self._content)
        self.visible = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def _values(self, sheet: str, most: int | None) -> list[list[Any]]:
        cells = self._book.get_sheet_by_name(sheet, load_merged_cells=False)
        return list(cells.to_python(skip_empty_area=False, nrows=most)) if cells.end else []

    def rows(self, sheet: str, most: int | None = None) -> Rows:
        values = self._values(sheet, most)
        if most:
            return _kept((list(map(cell_text, row)) for row in values), self._label)
        return _kept(self._texts(values, sheet), self._label)

    def _texts(self, values: list[list[Any]], sheet: str) -> Iterator[list[str]]:
        import xlrd

        book = xlrd.open_workbook(
            file_contents=self._content, formatting_info=True, logfile=io.StringIO()
        )
        codes = [getattr(book.format_map.get(x.format_key), "format_str", "") for x in book.xf_list]
        cells = book.sheet_by_name(sheet)
        for number, row in enumerate(values):
            yield [
                v if isinstance(v, str) else formatted(v, codes[cells.cell_xf_index(number, place)])
                for place, v in enumerate(row)
            ]

    def merged(self, sheet: str) -> list[Span]:
        return list(
            self._book.get_sheet_by_name(sheet, load_merged_cells=True).merged_cell_ranges or ()
        )


class Ods(Xls):
    """Values by calamine. What each cell shows, and which are merged, is only in the XML."""

    def __init__(self, path: Path, label: str) -> None:
        self._shown: dict[str, dict[tuple[int, int], str]] = {}
        self._merged: dict[str, list[Span]] = {}
        # First, because calamine would unfold repeated cells without limit.
        with zipfile.ZipFile(path) as archive, archive.open("content.xml") as xml:
            sheet, number = "", 0
            for event, element in iterparse(xml, ("start", "end")):
                if event == "start" and element.tag == f"{_TABLE}table":
                    sheet, number = element.get(f"{_TABLE}name", ""), 0
                    self._shown[sheet], self._merged[sheet] = {}, []
                elif event == "end" and element.tag == f"{_TABLE}table-row":
                    number += self._note_row(element, sheet, number, label)
                    element.clear()
        super().__init__(path, label)

    def _note_row(self, row: Element, sheet: str, number: int, label: str) -> int:
        times, place = _count(row, "rows-repeated"), 0
        for cell in row:
            across = _count(cell, "columns-repeated")
            tall, wide = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if len(cell) or cell.get(f"{_OFFICE}value-type"):
                check_cells((number + times) * (place + across), label)
            if tall * wide > 1:
                self._merged[sheet].append(((number, place), (number + tall - 1, place + wide - 1)))
            if (text := _ods_text(cell)) is not None:
                self._shown[sheet] |= {
                    (number + down, place + over): text
                    for down in range(times)
                    for over in range(across)
                }
            place += across
        return times

    def _texts(self, values: list[list[Any]], sheet: str) -> Iterator[list[str]]:
        shown = self._shown[sheet]
        for number, row in enumerate(values):
            yield [shown.get((number, place)) or cell_text(v) for place, v in enumerate(row)]

    def merged(self, sheet: str) -> list[Span]:
        return self._merged[sheet]


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _ods_text(cell: Element) -> str | None:
    """None where the stored value says it all."""
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    shown = "".join(text for line in cell.findall(f"{_TEXT}p") for text in line.itertext())
    if kind == "time":
        return shown or None
    if value is None:
        formula = cell.get(f"{_TABLE}formula", "")
        return formula if formula and not kind and '""' not in formula else None
    if kind == "percentage":
        return Exact(f"{float(value) * 100:.15g}%")
    text = displayed(float(value), shown)
    return None if type(text) is Exact else text
