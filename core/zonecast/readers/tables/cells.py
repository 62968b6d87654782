"""The headings and raw cells of a text table, a workbook, a vector file or data in memory."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Shapes
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.delimited import numbered_rows, split_line
from zonecast.readers.tables.formats import cell_text
from zonecast.readers.tables.header_rows import HEADER_WITHIN, find_header, is_data
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.spaced import fit_spaced, join_comments
from zonecast.readers.tables.vocabulary import BLANKS, languages, plain
from zonecast.readers.tables.workbook import is_workbook, read_sheet
from zonecast.readers.text import (
    MAX_COLUMNS,
    check_cells,
    check_columns,
    check_lines,
    check_rows,
    decode,
    opened_zip,
    read_text,
)
from zonecast.readers.unpacking import unpacked
from zonecast.readers.vector import read_features, to_wgs84
from zonecast.schema.columns import axis_of
from zonecast.schema.source import Source
from zonecast.schema.units import squash

_TEXT = {".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv", ".xls", ""}
_QUICK_FROM_CHARACTERS = 100_000
_CHUNK = 1 << 17  # bytes, few enough to stay in the processor's cache
_LEGEND = re.compile(r"\*+ |[^\W\d][\w()]*: \S+ |.*(©|\(c\) )")  # "* in MHz", "A: Azimuth (deg)"
_TOTAL = re.compile(r"(?i)(grand )?(totals?|totale|sum|summe|gesamt|somme|suma):?")
_EXPONENT = re.compile(r"[eE](?<=\d.)\d")  # or a longitude, as 4E2203 is
_PLAIN_NUMBER = re.compile(r"\s*[-+−]?[\d.,]+\s*")


@dataclass
class Cells:
    headings: list[str]
    columns: list[Any]  # each a sequence of text, or a numeric array
    rows: Sequence[int]  # as the user's editor numbers them
    delimiter: str = ""
    geometry: Shapes | None = None
    faults: dict[int, str] = field(default_factory=dict)  # by position
    header: Sequence[Sequence[str]] = ()  # its rows as written, where there are several
    title: str = ""  # whatever stands above the header, and comments and footnotes
    remark: str = ""  # on where the cells came from

    def filled(self, place: int, most: int | None = None) -> list[str]:
        """The distinct texts of a column, or of its first `most` filled cells."""
        raw = self.columns[place]
        if isinstance(raw, np.ndarray):
            return list(as_text(pd.unique(raw[~pd.isna(raw)][:most])))
        cells = islice(filter(None, raw), most) if most else dict.fromkeys(raw)
        texts = dict.fromkeys(cell.strip() for cell in cells)
        return [text for text in texts if text.lower() not in BLANKS]

    def name(self, place: int) -> str:
        """Of a column, for a message."""
        return f'"{self.headings[place]}"' if self.headings[place] else f"column {place + 1}"


def read_cells(
    source: Source, known: Headings, unheaded: Sequence[str] = (), prefer: str | None = None
) -> Cells:
    """Read the headings and raw cells of any table.

    `unheaded` names, in order, the columns of a table that may come with no header.
    """
    with unpacked(source) as inner:
        return _read_cells(inner, known, unheaded, prefer)


def _read_cells(
    source: Source, known: Headings, unheaded: Sequence[str], prefer: str | None
) -> Cells:
    path, label = source.path, source.label
    if path is None:
        return _from_memory(source, unheaded)
    suffix = path.suffix.lower()
    if is_workbook(path):
        sheet = read_sheet(path, source, known)
        cells = _from_rows(sheet.rows, sheet.numbers, label, known, unheaded, gridded=True)
        cells.remark = sheet.remark
        return cells
    if suffix in (".xlsb", ".numbers"):
        raise InputError(
            f"save this {suffix} workbook as .xlsx or CSV.", where=label, code="unreadable"
        )
    text = _zipped_text(path, label, known) if suffix == ".zip" else None
    if suffix in _TEXT and not path.is_dir():
        text = read_text(path, label, sense=partial(_sense, known))
    if text is None:
        return _from_frame(read_features(source, prefer, table=True), label)
    return cells_of_text(text, label, known, unheaded)


def cells_of_text(text: str, label: str, known: Headings, unheaded: Sequence[str] = ()) -> Cells:
    """Split a text table into headings and cells."""
    check_lines(text, label)
    tidy = _from_tidy_text(text, label, known)
    if not tidy:
        check_rows(text.count("\n"), label)
    return tidy or _from_text(text, label, known, unheaded)


def _sense(known: Headings, top: str) -> int:
    """How many headings that need a code page are understood, when it is read with this one."""
    cells = [cell for cell in re.split(r"[,;\t|\n]", top)[:300] if not cell.isascii()]
    named = sum(squash(cell) in known.named for cell in cells)
    words = (w for cell in cells for w in re.findall(r"[^\W\d_]{2,}", cell) if not w.isascii())
    return named + sum(bool(languages([word])) for word in words)


def _from_tidy_text(text: str, label: str, known: Headings) -> Cells | None:
    """A large comma-separated table with nothing odd about it, by pandas' much quicker parser."""
    if len(text) < _QUICK_FROM_CHARACTERS or '"' in text:
        return None
    header, end = text[: max(text.find("\n"), 0)], len(text)
    while text[end - 1 : end] == "\n":
        end -= 1
    headings = [" ".join(cell.split()) for cell in header.split(",")]
    if len(headings) > MAX_COLUMNS:
        return None
    content = text.encode()
    lines, commas, gaps = _separators(content)
    rows, commas = lines - (len(text) - end), commas - header.count(",")
    check_rows(lines, label)
    check_cells(commas, label)
    if known.score(headings) < 2 or not all(headings) or commas != rows * (len(headings) - 1):
        return None
    if _TOTAL.match(text, text.rfind("\n", 0, end) + 1):
        return None
    lettered = any(text.find(letter, len(header)) > 0 for letter in "eE")
    if lettered and _EXPONENT.search(text, len(header)):
        return None
    numbers = [place for place, heading in enumerate(headings) if known.over_numbers(heading)]
    blanks: Any = {place: [""] for place in numbers}
    try:
        frame = pd.read_csv(
            io.BytesIO(content), header=None, skiprows=1, keep_default_na=False,
            dtype={place: float if place in numbers else object for place in range(len(headings))},
            na_values=blanks, na_filter=gaps,
        )  # fmt: skip
    except ValueError:
        return None
    if frame.shape != (rows, len(headings)) or frame[numbers].isna().all(axis=1).any():
        return None
    columns = [
        cells.to_numpy() if place in numbers else cells.tolist() for place, cells in frame.items()
    ]
    return Cells(headings, columns, range(2, rows + 2), ",")


def _separators(content: bytes) -> tuple[int, int, bool]:
    """How many line ends and commas there are, and whether any cell is empty."""
    lines, commas, gaps = 0, 0, content.endswith(b",")
    for start in range(0, len(content), _CHUNK):
        chunk = np.frombuffer(content, np.uint8)[start : start + _CHUNK + 1]
        ends, marks = chunk == ord("\n"), chunk == ord(",")
        lines += int(np.count_nonzero(ends[:_CHUNK]))
        commas += int(np.count_nonzero(marks[:_CHUNK]))
        marks |= ends
        gaps = gaps or bool((marks[1:] & marks[:-1]).any())
    return lines, commas, gaps


def _zipped_text(path: Path, label: str, known: Headings) -> str | None:
    """The text of a ZIP that holds one text table and nothing else."""
    with opened_zip(path, label) as archive:
        names = [name for name in archive.namelist() if not re.search(r"^__MACOSX|/$", name)]
        if len(names) == 1 and Path(names[0]).suffix.lower() in _TEXT:
            return decode(archive.read(names[0]), label, partial(_sense, known))
    return None


def _from_memory(source: Source, unheaded: Sequence[str]) -> Cells:
    data = source.data
    if isinstance(data, Mapping) and not any(np.ndim(value) for value in data.values()):
        data = [data]
    lists = isinstance(data, list | tuple) and all(isinstance(row, list | tuple) for row in data)
    if lists and len({len(row) for row in data}) > 1:
        raise InputError(
            "its rows are not all of one length.", where=source.label, code="bad_layout"
        )
    try:
        frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    except (ValueError, TypeError):
        raise InputError(
            "this is not a file name or a table.", where=source.label, code="bad_value"
        ) from None
    if isinstance(frame.columns, pd.RangeIndex) and 0 < frame.shape[1] <= len(unheaded):
        frame = frame.set_axis(list(unheaded[: frame.shape[1]]), axis=1)
    return _from_frame(frame, source.label)


def _from_frame(frame: Any, label: str) -> Cells:
    check_rows(len(frame), label)
    check_columns(frame.shape[1], label)
    geometry = None
    if getattr(frame, "active_geometry_name", None):
        geometry = to_wgs84(frame, label).geometry.to_numpy()
        frame = pd.DataFrame(frame.drop(columns=frame.active_geometry_name))
    columns = [
        values.to_numpy()
        if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf"
        else [cell_text(value) for value in values]
        for _, values in frame.items()
    ]
    headings = [
        " ".join(str(tier) for tier in heading if not str(tier).startswith("Unnamed: "))
        if isinstance(heading, tuple)
        else str(heading)
        for heading in frame.columns
    ]
    return Cells(headings, columns, range(1, len(frame) + 1), geometry=geometry)


def _from_text(text: str, label: str, known: Headings, unheaded: Sequence[str]) -> Cells:
    head = text[:200_000].split("\n")[:HEADER_WITHIN]

    def merit(delimiter: str) -> tuple[int, int, int]:
        rows = [_split(line, delimiter)[:MAX_COLUMNS] for line in head if line]
        numeric = sum(len(row) > 1 and _all_numbers(row) for row in rows)
        parted = (row for row in rows if len(row) > 1 or not re.search(r"[;\t,|]", "".join(row)))
        even = min(map(len, rows), default=0) * (delimiter != " ")
        return max(map(known.score, parted), default=0), numeric, even

    # Headings have spaces within them, so spaces part the columns only if nothing else does.
    merits = {delimiter: merit(delimiter) for delimiter in ";\t,|"}
    score, numeric, even = max(merits.values())
    if score < 2 and not (score and (numeric or even > 1)):
        merits[" "] = merit(" ")
    delimiter = max(merits, key=merits.__getitem__)
    check_cells(text.count(delimiter) * (delimiter != " "), label)
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    rows, numbers = list[list[str]](), []
    for number, row in numbered_rows(io.StringIO(text), delimiter, label):
        if len(row) > MAX_COLUMNS:  # a spreadsheet may write thousands of empty cells
            while row and not row[-1]:
                row.pop()
            check_columns(len(row), f"{label}, row {number}")
            row += [""] * (len(rows[0]) - len(row) if rows else 0)
        rows.append(row)
        numbers.append(number)
    join_comments(rows, delimiter, known)
    misfits = fit_spaced(rows, numbers, label, known, unheaded) if delimiter == " " else set()
    cells = _from_rows(rows, numbers, label, known, unheaded)
    cells.delimiter = delimiter
    for position in (p for p, number in enumerate(cells.rows) if number in misfits):
        cells.faults[position] = "it lacks a cell, and spaces cannot show which. Write - for it."
    return cells


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    return split_line(line[:100_000], delimiter)


def _all_numbers(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell.strip()]
    return bool(filled) and all(_PLAIN_NUMBER.fullmatch(cell) for cell in filled)


def _from_rows(
    rows: list[list[str]],
    numbers: list[int],
    label: str,
    known: Headings,
    unheaded: Sequence[str],
    gridded: bool = False,
) -> Cells:
    """In a `gridded` table, a sheet, no comma can have pushed a cell along."""
    top = rows[:HEADER_WITHIN]
    if not any(cell.strip() for row in top for cell in row):
        raise InputError("the file is empty.", where=label, code="empty")
    headings, first, start = find_header(top, numbers, known)
    if known.numbered and is_data(headings) and known.score(headings) < 2:
        first = start = next(
            place for place, row in enumerate(top) if is_data(row) or place == first
        )
        headings = [f"column {place + 1}" for place in range(max(map(len, top[first:])))]
    elif unheaded and not known.score(headings) and _all_numbers(headings):
        start = first
        headings = list(unheaded[: len(headings)])
        warn(
            "risk",
            "no_header",
            f"{label} has no header, so its columns are taken as {listing(headings)}.",
        )
    header, width = top[first:start], len(headings)
    while width and not headings[width - 1]:
        width -= 1
    if 0 < width < len(headings) and (gridded or _belong(headings, width, rows[start:], known)):
        width = len(headings)
    notes = [" ".join(filter(None, row)) for row in top[:first]]

    last = next(n for n, row in zip(numbers[::-1], rows[::-1], strict=True) if "".join(row).strip())
    full = (n for n, row in zip(numbers[::-1], rows[::-1], strict=True) if any(row[1:]))
    last_full = next(full, last)
    kept: list[list[str]] = []
    kept_numbers, faults, short = [], {}, []
    for row, number in islice(zip(rows, numbers, strict=True), start, None):
        lead = row[0].strip() if row else ""
        if " " in lead and width > 1 and (lead[0] == "#" or not any(row[1:])):
            notes.append(" ".join(row))
        if (not lead or lead[0] in "#`") and not "".join(row[1:]).strip():
            continue
        if number > last_full and _LEGEND.match(lead):
            continue
        if lead[:1] in "-–—" and not "".join(row).strip("-–—=: "):  # a rule, or no units
            continue
        if row in header:  # files joined end to end
            continue
        if number == last and _TOTAL.fullmatch(lead) and _adds_up(row, kept, headings, known):
            warn(
                "risk",
                "totals_row",
                f"{label}: row {number} is taken as a row of totals, and left out.",
            )
            continue
        if len(row) > width and "".join(row[width:]).strip():
            faults[len(kept)] = (
                f"it has more cells than the header's {width}. "
                "Is there a decimal comma, or a comma in a name, without quotes?"
            )
        elif len(row) < width and any(headings[len(row) :]):
            short.append(number)
        kept.append(row)
        kept_numbers.append(number)
    if short:
        warn(
            "risk",
            "short_row",
            f"{label}: row {listing(short)} ends early; the missing cells count as blank.",
        )
    check_cells(len(kept) * width, label)
    columns: list[Any] = list(islice(zip_longest(*kept, fillvalue=""), width))
    columns += [("",) * len(kept)] * (width - len(columns))
    return Cells(
        headings[:width],
        columns,
        kept_numbers,
        faults=faults,
        header=header,
        title="\n".join(notes[:200]),
    )


def _belong(headings: list[str], width: int, rows: list[list[str]], known: Headings) -> bool:
    """Whether cells under the last, blank headings are columns, and not pushed by a comma."""
    last = known.match(headings[width - 1])
    if last and axis_of(last.key.name) and width > 1 and not headings[width - 2]:
        return True  # the rest of "Latitude,,,Longitude,,"
    filled = [cell for row in rows for cell in row[width:] if cell.strip()]
    return (
        bool(filled)
        and max(map(len, rows)) <= len(headings)
        and not any(map(_PLAIN_NUMBER.fullmatch, filled))
    )


def _adds_up(row: list[str], above: list[list[str]], headings: list[str], known: Headings) -> bool:
    """Whether a row that is named like a total is one. A station may be called Suma."""

    def number(cells: list[str], place: int) -> float:
        try:
            return float(plain("".join(cells[place : place + 1])).replace(",", "."))
        except ValueError:
            return np.nan

    def is_sum(place: int) -> bool:
        blank = "".join(row[place : place + 1]).strip().lower() in BLANKS
        return (
            blank or abs(number(row, place) - np.nansum([number(r, place) for r in above])) < 0.01
        )

    matches = enumerate(map(known.match, headings))
    placing = [place for place, match in matches if match and axis_of(match.key.name)]
    return all(map(is_sum, placing)) if placing else any(map(is_sum, range(1, len(headings))))


def as_text(raw: Any) -> Sequence[str]:
    """A column of `Cells` as text."""
    if isinstance(raw, np.ndarray):
        return ["" if number != number else f"{number:.15g}" for number in raw.tolist()]
    return list(raw)
