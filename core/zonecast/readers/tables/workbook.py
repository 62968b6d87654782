"""The sheet of a workbook that holds the table, as rows of text."""

import re
import zipfile
from pathlib import Path
from typing import NamedTuple

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.formats import Exact
from zonecast.readers.tables.header_rows import HEADER_WITHIN, Spread, header_score
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.spreadsheets import Book, Ods, Rows, Span, Xls, Xlsx
from zonecast.readers.text import (
    MAX_CELL_CHARACTERS,
    check_cells,
    check_size,
    check_unpacked_size,
    long_cell,
)
from zonecast.schema.source import Source

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"  # how the files begin
_CHUNK_BYTES = 2**20


class Sheet(NamedTuple):
    rows: list[list[str]]  # all of one length
    numbers: list[int]
    remark: str  # on which sheet it is, where there are several


def is_workbook(path: Path) -> bool:
    """Whether a file really is a workbook. Programs often export text under the name .xls."""
    if path.suffix.lower() != ".xls" or not path.is_file():
        return path.suffix.lower() in WORKBOOKS
    with path.open("rb") as file:
        return file.read(4).startswith((_ZIP, _COMPOUND))


def read_sheet(path: Path, source: Source, headings: Headings) -> Sheet:
    """Read the sheet of a workbook that holds the table."""
    label = source.label
    check_size(path, label)
    try:
        book = _opened(path, label)
        name = _pick_sheet(book, source, headings)
        rows = book.rows(name)
        width = max(map(len, rows.values()), default=0)
        check_cells((max(rows, default=0) + 1) * width, label)
        rows = {number: row + [""] * (width - len(row)) for number, row in sorted(rows.items())}
        _fill_merged(rows, book.merged(name), width)
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001  the libraries let every parser's own errors through
        raise InputError(
            f"this is not a readable workbook ({error}). If it has a password, save it without "
            "one.",
            where=label,
            code="unreadable",
        ) from None
    hidden = [sheet for sheet, visible in book.visible.items() if not visible and sheet != name]
    remark = f"sheet {name}" + f", and not the hidden {listing(hidden)}" * bool(hidden)
    return Sheet(list(rows.values()), [n + 1 for n in rows], remark * (len(book.visible) > 1))


def _opened(path: Path, label: str) -> Book:
    if not zipfile.is_zipfile(path):
        return Xls(path, label)
    with zipfile.ZipFile(path) as archive:
        check_unpacked_size(archive, label)
        _check_parts(archive, label)
        kind = Ods if "content.xml" in archive.namelist() else Xlsx
    return kind(path, label)


def _check_parts(archive: zipfile.ZipFile, label: str) -> None:
    """Count cells and measure texts in the raw XML, since parsing so much would take minutes."""
    for part in archive.infolist():
        if part.file_size <= MAX_CELL_CHARACTERS or not part.filename.lower().endswith(".xml"):
            continue
        with archive.open(part) as xml:
            chunk = xml.read(_CHUNK_BYTES)
            prefixed = re.search(rb"<(\w+:)worksheet", chunk)
            tag = b"<" + (prefixed[1] if prefixed else b"") + b"c"
            cells = since_tag = 0
            while chunk:
                cells += chunk.count(tag)
                check_cells(cells, label)
                first = chunk.find(b"<")
                since_tag += len(chunk) if first < 0 else first
                if since_tag > MAX_CELL_CHARACTERS:
                    raise long_cell(label)
                if first >= 0:
                    since_tag = len(chunk) - chunk.rfind(b"<")
                chunk = xml.read(_CHUNK_BYTES)


def _pick_sheet(book: Book, source: Source, headings: Headings) -> str:
    names = list(book.visible)
    if source.layer:
        if source.layer not in names:
            raise InputError(
                f"its sheets are {listing(names, 20)}.", where=source.label, code="unknown_name"
            )
        return source.layer
    tops = {name: list(book.rows(name, HEADER_WITHIN).values()) for name in names}
    scores = {name: header_score(tops[name], headings) for name in names}
    shown = [name for name in names if book.visible[name]] or names
    most = max(scores[name] for name in shown)
    best = [name for name in shown if scores[name] == most and tops[name]] or shown
    hidden = [name for name in names if scores[name] > 1 and name not in shown]
    if (len(best) > 1 and most) or (hidden and not most):
        problem = (
            f"sheets {listing(best)} all hold" if most else f"only the hidden {hidden[0]} holds"
        )
        raise InputError(
            f"{problem} such a table. "
            f'Name one, as in "{source.label}|layername={(best if most else hidden)[0]}".',
            where=source.label,
            code="ambiguous",
        )
    if others := [name for name in shown if name != best[0] and scores[name] > 1]:
        warn(
            "risk",
            "other_sheets",
            f"{source.label}: sheet {best[0]} was read, and not {listing(others)}.",
        )
    return best[0]


def _fill_merged(rows: Rows, spans: list[Span], width: int) -> None:
    """A merged cell's value holds for every row and column that it covers."""
    last = max(rows, default=0)
    for (top, left), (bottom, right) in spans:
        if top not in rows or left >= width or not (value := rows[top][left]):
            continue
        if top == bottom and sum(map(bool, rows[top])) == 1:  # a title
            continue
        across = value if isinstance(value, Exact) else Spread(value)
        cells = [value] + [across] * (min(right, width - 1) - left)
        for number in range(top, min(bottom, last) + 1):
            if number in rows:
                rows[number][left : left + len(cells)] = cells
