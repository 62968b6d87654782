"""The rows of an xlsx sheet, as text."""

import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.text import check_cells, check_rows, check_size, check_unpacked_size
from zonecast.schema.source import Source

Score = Callable[[Sequence[str]], int]  # how many of a row's cells are known headings

HEADER_WITHIN = 60  # rows of the top


class Exact(str):
    """Text made from a stored number, so that its point is surely a decimal point."""


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | np.ndarray):
        return "; ".join(map(cell_text, value))
    if pd.isna(value):
        return ""
    return Exact(f"{value:.15g}") if isinstance(value, float) else str(value)


def read_sheet(path: Path, source: Source, score: Score) -> list[list[str]]:
    import openpyxl

    label = source.label
    check_size(path, label)
    try:
        with zipfile.ZipFile(path) as archive:
            check_unpacked_size(archive, label)
        with path.open("rb") as first, path.open("rb") as second:
            book = openpyxl.load_workbook(first, read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(second, read_only=True)
            name = _pick_sheet(book, source, score)
            rows = list(_sheet_rows(book[name], label))
            _mark_unsaved_formulas(rows, formulas[name])
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001  openpyxl lets every parser's own errors through
        raise InputError(f"this is not a readable workbook ({error}).", where=label) from None
    width = max(map(len, rows), default=0)
    check_cells(len(rows) * width, label)
    return [row + [""] * (width - len(row)) for row in rows]


def _pick_sheet(book: Any, source: Source, score: Score) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if source.layer:
        if source.layer not in names:
            raise InputError(f"its sheets are {listing(names, 20)}.", where=source.label)
        return source.layer
    scores = {
        name: max(map(score, islice(_sheet_rows(book[name], ""), HEADER_WITHIN)), default=0)
        for name in names
    }
    best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1 and scores[best[0]]:
        raise InputError(
            f"sheets {listing(best)} all hold such a table. "
            f'Name one, as in "{source.label}|layername={best[0]}".',
            where=source.label,
        )
    if others := [name for name in names if name != best[0] and scores[name] > 1]:
        warn(f"{source.label}: sheet {best[0]} was read, and not {listing(others)}.")
    return str(best[0])


def _sheet_rows(sheet: Any, label: str) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs store a wrong size, which would cut the table short
    cells = 0
    for number, row in enumerate(sheet.iter_rows()):
        cells += len(row)
        check_rows(number, label)
        check_cells(cells, label)
        yield [
            # A cell that shows 0.1% holds 0.001.
            Exact(f"{cell.value * 100:.15g}%")
            if isinstance(cell.value, int | float)
            and "%" in re.sub(r'".*?"|\\.', "", cell.number_format)
            else cell_text(cell.value)
            for cell in row
        ]


def _mark_unsaved_formulas(rows: list[list[str]], sheet: Any) -> None:
    """A formula with no stored value reads as blank. Its text makes the cell an error instead."""
    if not any("" in row for row in rows):
        return
    sheet.reset_dimensions()
    for row, formulas in zip(rows, sheet.iter_rows(values_only=True), strict=False):
        for place, formula in enumerate(formulas[: len(row)]):
            if not row[place] and str(formula).startswith("=") and '""' not in formula:
                row[place] = formula
