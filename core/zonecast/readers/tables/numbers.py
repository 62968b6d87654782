"""A column's cells as numbers in its key's unit."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import ColumnSource
from zonecast.readers.tables.formats import Exact, Formatted
from zonecast.readers.tables.headers import DIPOLE_GAIN_DB
from zonecast.readers.tables.qualifiers import kind_in_cell, unit_in_cell
from zonecast.readers.tables.vocabulary import BLANKS, unit_named
from zonecast.schema.notation import DecimalMark, parse_number
from zonecast.schema.units import UNITS, Stated, convert

_MARKS: tuple[DecimalMark, ...] = (".", ",")
# A mark that cannot be a thousands separator: 1.5, 1.2345, 1234.567 or 0.123.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"[{mark}](?:(?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?<=\d{{4}}.)\d|(?<=0.)(?<![\d.,]0.)\d)"
    )
    for mark in _MARKS
}
_NOT_UNDERSTOOD = {
    "asl": "is above sea level. Give it above the ground.",
    "magnetic": "is from magnetic north. Give it from true north.",
    "mag": "is from magnetic north. Give it from true north.",
}


class Parsed(NamedTuple):
    numbers: Floats
    problems: dict[int, str]  # by position
    units: Any = None  # of each cell, as it was given


def decimal_marks(cells: Cells, places: Sequence[int]) -> dict[int, DecimalMark | None]:
    """The decimal mark of each column: its own, or else the table's."""

    def only(marks: set[DecimalMark]) -> DecimalMark | None:
        return min(marks) if len(marks) == 1 else None

    shown = {}
    for place in places:
        raw = cells.columns[place]
        text = "" if isinstance(raw, np.ndarray) else "\n".join(raw)
        shown[place] = {m for m, sign in _SURELY_DECIMAL.items() if m in text and sign.search(text)}
    usual = only(set().union(*shown.values())) or ("," if cells.delimiter == ";" else None)
    return {place: only(marks) or usual for place, marks in shown.items()}


def as_shown(cells: Cells, place: int) -> Any:
    """A column, with what its cells' formats add."""
    raw = cells.columns[place]
    if cells.delimiter or isinstance(raw, np.ndarray) or Formatted not in set(map(type, raw)):
        return raw
    return [cell.shown if isinstance(cell, Formatted) else cell for cell in raw]


def plain_numbers(raw: Any, mark: DecimalMark | None, exponent: bool = True) -> Floats | None:
    """Quickly read a column of nothing but bare numbers and blanks."""
    if isinstance(raw, np.ndarray):
        return raw.astype(float)
    text = "\n".join(raw)
    if text.strip("0123456789\n+- " + "eE" * exponent + (mark or ".")) or text.count("\n") >= len(
        raw
    ):
        return None
    cells = text.replace(",", ".").split("\n") if mark == "," else raw
    try:
        return np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=float)
    except ValueError:
        return None


def read_numbers(cells: Cells, feed: ColumnSource, mark: DecimalMark | None) -> Parsed:
    """Read a column's cells as numbers in its key's unit."""
    match, raw = feed.match, as_shown(cells, feed.place)
    usual = match.unit or match.usual_unit or match.key.unit
    parsed = Parsed(np.full(len(raw), np.nan), {}, None)
    if match.key.is_density:
        parsed = parsed._replace(units=np.full(len(raw), usual, dtype=object))
    if feed.units is None:
        _fill(parsed, raw, np.arange(len(raw)), usual, match.key.unit, mark)
    else:
        _fill_by_unit(parsed, raw, cells, feed, mark)
    for position in parsed.problems:
        if isinstance(cells.columns[feed.place][position], Formatted):
            parsed.problems[position] += " That is how the cell's number format shows it."
    _apply_kinds(parsed, cells, feed)
    return parsed


def _fill_by_unit(
    parsed: Parsed, raw: Any, cells: Cells, feed: ColumnSource, mark: DecimalMark | None
) -> None:
    assert feed.units is not None
    match, column = feed.match, cells.name(feed.units)
    codes, texts = pd.factorize(np.array(as_text(cells.columns[feed.units]), dtype=object))
    for code, text in enumerate(map(str.strip, texts)):
        rows, unit = np.flatnonzero(codes == code), unit_in_cell(text, match.key)
        own = raw[rows] if isinstance(raw, np.ndarray) else [raw[row] for row in rows]
        problem = None
        if text.lower() in BLANKS or (kind_in_cell(text) and not unit and len(text.split()) == 1):
            unit = match.unit or match.usual_unit
            problem = None if unit else f"its unit in {column} is blank."
        elif unit is None:
            problem = f'"{text}" in {column} is not a unit that this key accepts.'
        elif match.unit not in (None, unit) and {match.unit, unit} != {"db", "dbi"}:
            problem = f"its heading says {UNITS[str(match.unit)].symbol}, and {column} says {text}."
        _fill(parsed, own, rows, unit or match.key.unit, match.key.unit, mark)
        if problem:
            parsed.problems.update(
                dict.fromkeys(rows[~np.isnan(parsed.numbers[rows])].tolist(), problem)
            )


def _fill(
    parsed: Parsed, raw: Any, rows: Any, unit: str | None, to: str | None, mark: DecimalMark | None
) -> None:
    numbers = plain_numbers(raw, mark)
    if parsed.units is not None:
        parsed.units[rows] = unit
    if numbers is None:
        numbers, parse = np.full(len(raw), np.nan), _parser(unit, mark)
        for index, cell in enumerate(raw):
            try:
                numbers[index] = value = parse(cell)
                if isinstance(value, Stated) and parsed.units is not None:
                    parsed.units[rows[index]] = value.unit
            except ValueError as error:
                parsed.problems[int(rows[index])] = str(error)
    converted = convert(numbers, unit, to) if unit and to else numbers
    unusable = rows[~np.isnan(numbers) & ~np.isfinite(converted)]
    parsed.problems.update(dict.fromkeys(unusable.tolist(), "not a usable number."))
    parsed.numbers[rows] = converted


def _parser(unit: str | None, mark: DecimalMark | None) -> Callable[[str], float]:
    @lru_cache(maxsize=100_000, typed=True)
    def parse(cell: str) -> float:
        if cell.strip().lower() in BLANKS:
            return np.nan
        own_mark = "." if isinstance(cell, Exact) else mark
        try:
            return parse_number(cell, unit, own_mark)
        except ValueError:  # its unit may be in another language
            split = re.fullmatch(r"([^^\d]?[\d\s.,]*\d)\s*([^\W\d].*)", cell.strip())
            if not (split and (own := unit_named(split[2]))):
                raise
            return parse_number(f"{split[1]} {UNITS[own].symbol}", unit, own_mark)

    return parse


def _apply_kinds(parsed: Parsed, cells: Cells, feed: ColumnSource) -> None:
    """An e.r.p. becomes an e.i.r.p. What cannot be converted is its row's fault."""
    erp = np.full(len(parsed.numbers), feed.match.erp)
    for place in feed.kinds:
        codes, texts = pd.factorize(np.array(as_text(cells.columns[place]), dtype=object))
        for code, kind in enumerate(map(kind_in_cell, texts)):
            rows = np.flatnonzero((codes == code) & ~np.isnan(parsed.numbers))
            if kind in ("erp", "eirp") and "eirp" in feed.match.key.name:
                erp[rows] = kind == "erp"
            elif kind:
                radiated = "includes the antenna's gain. Name the column as an eirp in columns."
                problem = f"{cells.name(place)} says that it {_NOT_UNDERSTOOD.get(kind, radiated)}"
                parsed.problems.update(dict.fromkeys(rows.tolist(), problem))
    if erp.any():
        parsed.numbers[erp] = np.round(parsed.numbers[erp] + DIPOLE_GAIN_DB, 12)
