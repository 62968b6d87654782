"""The headings and raw cells of a text table, a workbook, a vector file or data in memory."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Shapes
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.workbook import HEADER_WITHIN, Score, cell_text, read_sheet
from zonecast.readers.text import check_cells, check_rows, decode, opened_zip, read_text
from zonecast.readers.vector import read_features, to_wgs84
from zonecast.schema.source import Source
from zonecast.schema.units import find_unit

_TEXT = {".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv", ""}
_QUICK_FROM_CHARACTERS = 100_000
_TOTAL = re.compile(r"(?i)(grand )?(totals?|totale|sum|summe|gesamt|somme|suma):?")
_PLAIN_NUMBER = re.compile(r"\s*[-+−]?[\d.,]+\s*")


@dataclass
class Cells:
    headings: list[str]
    columns: list[Any]  # each a sequence of text, or a numeric array
    rows: Sequence[int]  # as the user's editor numbers them
    delimiter: str = ""
    geometry: Shapes | None = None
    faults: dict[int, str] = field(default_factory=dict)  # by position


def read_cells(
    source: Source,
    score: Score,
    numeric: Callable[[str], bool],
    unheaded: Sequence[str] = (),
    prefer: str | None = None,
) -> Cells:
    """`numeric` says which headings stand over numbers.

    `unheaded` names, in order, the columns of a table that may come with no header.
    """
    path, label = source.path, source.label
    if path is None:
        return _from_memory(source, unheaded)
    suffix = path.suffix.lower()
    if suffix in (".xlsx", ".xlsm"):
        rows = read_sheet(path, source, score)
        return _from_rows(rows, list(range(1, len(rows) + 1)), label, score, unheaded)
    if suffix in (".xls", ".ods", ".numbers"):
        raise InputError(f"save this {suffix} workbook as .xlsx or CSV.", where=label)
    text = _zipped_text(path, label) if suffix == ".zip" else None
    if suffix in _TEXT and not path.is_dir():
        text = read_text(path, label)
    if text is None:
        return _from_frame(read_features(source, prefer), label)
    check_rows(text.count("\n"), label)
    return _from_tidy_text(text, label, score, numeric) or _from_text(text, label, score, unheaded)


def _from_tidy_text(
    text: str, label: str, score: Score, numeric: Callable[[str], bool]
) -> Cells | None:
    """A large comma-separated table with nothing odd about it, by pandas' much quicker parser."""
    if len(text) < _QUICK_FROM_CHARACTERS or '"' in text:
        return None
    header, _, body = text.rstrip("\n").partition("\n")
    headings = [" ".join(cell.split()) for cell in header.split(",")]
    rows, commas = body.count("\n") + 1, body.count(",")
    check_cells(commas, label)
    if score(headings) < 2 or not all(headings) or commas != rows * (len(headings) - 1):
        return None
    if _TOTAL.match(body[body.rfind("\n") + 1 :]):
        return None
    if ("e" in body or "E" in body) and re.search(r"[eE](?<=\d.)\d", body):  # 4E2203
        return None
    numbers = [place for place, heading in enumerate(headings) if numeric(heading)]
    blanks: Any = {place: [""] for place in numbers}
    try:
        frame = pd.read_csv(
            io.BytesIO(body.encode()), header=None, keep_default_na=False,
            dtype={place: float if place in numbers else object for place in range(len(headings))},
            na_values=blanks,
        )  # fmt: skip
    except ValueError:
        return None
    if frame.shape != (rows, len(headings)) or frame[numbers].isna().all(axis=1).any():
        return None
    columns = [
        cells.to_numpy() if place in numbers else cells.tolist() for place, cells in frame.items()
    ]
    return Cells(headings, columns, range(2, rows + 2), ",")


def _zipped_text(path: Path, label: str) -> str | None:
    """The text of a ZIP that holds one text table and nothing else."""
    with opened_zip(path, label) as archive:
        names = [name for name in archive.namelist() if not re.search(r"^__MACOSX|/$", name)]
        if len(names) == 1 and Path(names[0]).suffix.lower() in _TEXT:
            return decode(archive.read(names[0]), label)
    return None


def _from_memory(source: Source, unheaded: Sequence[str]) -> Cells:
    data = source.data
    if isinstance(data, Mapping) and not any(np.ndim(value) for value in data.values()):
        data = [data]
    lists = isinstance(data, list | tuple) and all(isinstance(row, list | tuple) for row in data)
    if lists and len({len(row) for row in data}) > 1:
        raise InputError("its rows are not all of one length.", where=source.label)
    try:
        frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    except (ValueError, TypeError):
        raise InputError("this is not a file name or a table.", where=source.label) from None
    if isinstance(frame.columns, pd.RangeIndex) and 0 < frame.shape[1] <= len(unheaded):
        frame = frame.set_axis(list(unheaded[: frame.shape[1]]), axis=1)
    return _from_frame(frame, source.label)


def _from_frame(frame: Any, label: str) -> Cells:
    check_rows(len(frame), label)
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
    headings = [str(heading) for heading in frame.columns]
    return Cells(headings, columns, range(1, len(frame) + 1), geometry=geometry)


def _from_text(text: str, label: str, score: Score, unheaded: Sequence[str]) -> Cells:
    head = text[:200_000].split("\n")[:HEADER_WITHIN]

    def merit(delimiter: str) -> tuple[int, int]:
        rows = [_split(line, delimiter) for line in head]
        numeric = sum(len(row) > 1 and _all_numbers(row) for row in rows)
        return max(map(score, rows)), numeric

    delimiter = max(";\t,| ", key=merit)
    check_cells(text.count(delimiter) * (delimiter != " "), label)
    if delimiter == " ":
        text = re.sub(r"(?m)^ +| +$", "", text.replace("\t", " "))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, numbers, line = [], [], 1
    try:
        for row in reader:
            # An unclosed quote would swallow the rows below it without a word.
            spans = reader.line_num > line
            if spans and any(cell.partition("\n")[2].count(delimiter) > 1 for cell in row):
                raise csv.Error
            rows.append(row)
            numbers.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError("a quotation mark is not closed.", where=f"{label}, row {line}") from None
    cells = _from_rows(rows, numbers, label, score, unheaded)
    cells.delimiter = delimiter
    return cells


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])


def _all_numbers(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell.strip()]
    return bool(filled) and all(_PLAIN_NUMBER.fullmatch(cell) for cell in filled)


def _all_units(row: Sequence[str]) -> bool:
    """Whether this is a second header row, which gives the columns' units."""
    filled = [cell for cell in row if cell.strip("-()[] ")]
    return bool(filled) and filled != row[:1] and all(map(find_unit, filled))


def _from_rows(
    rows: list[list[str]], numbers: list[int], label: str, score: Score, unheaded: Sequence[str]
) -> Cells:
    top = rows[:HEADER_WITHIN]
    if not any(cell.strip() for row in top for cell in row):
        raise InputError("the file is empty.", where=label)
    merits = [(score(row), sum(bool(cell.strip()) for cell in row)) for row in top]
    start = merits.index(max(merits)) + 1
    headings = [" ".join(cell.split()) for cell in top[start - 1]]
    if unheaded and not max(merits)[0] and _all_numbers(headings):
        start -= 1
        headings = list(unheaded[: len(headings)])
        warn(f"{label} has no header, so its columns are taken as {listing(headings)}.")
    elif start < len(rows) and _all_units(rows[start]):
        pairs = zip_longest(headings, (unit.strip("()[] ") for unit in rows[start]), fillvalue="")
        headings = [
            f"{name} ({unit})" if name and unit.strip("-") else name for name, unit in pairs
        ]
        start += 1
    header, width = top[start - 1] if start else None, len(headings)
    while width and not headings[width - 1]:
        width -= 1

    last = next(n for n, row in zip(numbers[::-1], rows[::-1], strict=True) if "".join(row).strip())
    kept: list[list[str]] = []
    kept_numbers, faults, short = [], {}, []
    for row, number in islice(zip(rows, numbers, strict=True), start, None):
        first = row[0].strip() if row else ""
        if (not first or first[0] in "#`") and not "".join(row[1:]).strip():
            continue
        if row == header:  # files joined end to end
            continue
        if number == last and _TOTAL.fullmatch(first):
            warn(f"{label}: row {number} is taken as a row of totals, and left out.")
            continue
        if len(row) > width and "".join(row[width:]).strip():
            faults[len(kept)] = (
                f"it has more cells than the header's {width}. "
                "Is there a decimal comma, or a comma in a name, without quotes?"
            )
        elif len(row) < width:
            short.append(number)
        kept.append(row)
        kept_numbers.append(number)
    if short:
        warn(f"{label}: row {listing(short)} ends early; the missing cells count as blank.")
    check_cells(len(kept) * width, label)
    columns: list[Any] = list(islice(zip_longest(*kept, fillvalue=""), width))
    columns += [("",) * len(kept)] * (width - len(columns))
    return Cells(headings[:width], columns, kept_numbers, faults=faults)


def as_text(raw: Any) -> Sequence[str]:
    """A column of `Cells`."""
    if isinstance(raw, np.ndarray):
        return ["" if number != number else f"{number:.15g}" for number in raw.tolist()]
    return list(raw)
