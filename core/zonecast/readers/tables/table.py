"""The one reader of every table that Zonecast takes."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from unicodedata import normalize

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Bools, Floats, Ints, Shapes
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, reject, warn
from zonecast.readers.tables.cells import Cells, as_text, read_cells
from zonecast.readers.tables.headers import Headings, Match
from zonecast.readers.tables.matching import is_numeric, match_columns
from zonecast.readers.tables.workbook import Exact
from zonecast.readers.text import paused_collector
from zonecast.readers.vector import to_wgs84
from zonecast.schema.columns import axis_of
from zonecast.schema.coordinates import parse_coordinate
from zonecast.schema.declaration import Key
from zonecast.schema.notation import DecimalMark, match_choice, parse_number
from zonecast.schema.source import Source
from zonecast.schema.units import convert, squash

# Given the geometries of a vector file, the columns that they supply (NaN where they cannot).
FromGeometry = Callable[[Any], Mapping[str, Floats]]

_BLANKS = {"", "-", "–", "—", "n/a", "na", "null", "none"}
_WKT_HEADINGS = {"wkt", "wktgeom", "geometry", "geom", "thegeom"}
_MARKS: tuple[DecimalMark, ...] = (".", ",")
# A mark that cannot be a thousands separator: 1.5, 1.2345, 1234.567 or 0.123.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"[{mark}](?:(?:\d{{1,2}}|\d{{4,}})(?![\d.,])|(?<=\d{{4}}.)\d|(?<=0.)(?<![\d.,]0.)\d)"
    )
    for mark in _MARKS
}


@dataclass
class Table:
    """A table's rows under the names and in the units of its keys. A blank cell is NaN."""

    label: str
    values: pd.DataFrame  # only the keys that the table has
    extra: pd.DataFrame  # its other columns, untouched
    rows: Ints  # each row's number in the file
    errors: dict[int, InputError]  # the first fault of each bad row, by position
    geometry: Shapes | None = None
    notes: Sequence[str] = ()  # for each row, what else helps to find it

    def where(self, position: int) -> str:
        note = f" ({self.notes[position]})" if self.notes and self.notes[position] else ""
        return f"{self.label}, row {self.rows[position]}{note}"

    def fault(self, bad: Bools, key: str | None, problem: str) -> None:
        """Mark more rows as bad."""
        for position in np.flatnonzero(bad).tolist():
            self.errors.setdefault(position, InputError(problem, key, self.where(position)))

    def whole(self) -> pd.DataFrame:
        """The values, for a table that is useless with a row missing. Raises the first fault."""
        if self.errors:
            raise self.errors[min(self.errors)]
        return self.values

    def usable(self) -> "Table":
        """The good rows. The others go to `rejected`; if there are no good ones, it is an error."""
        if len(self.errors) == len(self.rows):
            raise self.errors[0]
        if not self.errors:
            return self
        keep = np.ones(len(self.rows), dtype=bool)
        for position, error in sorted(self.errors.items()):
            reject(self.label, int(self.rows[position]), str(error))
            keep[position] = False
        return self.take(keep)

    def take(self, keep: Bools) -> "Table":
        """Some rows of a table that has no faults left to report."""
        values, extra = (frame[keep].reset_index(drop=True) for frame in (self.values, self.extra))
        geometry = None if self.geometry is None else self.geometry[keep]
        return Table(self.label, values, extra, self.rows[keep], {}, geometry)

    def warn_of_unused_columns(self) -> None:
        if not self.extra.columns.empty:
            warn(f"{self.label}: these columns are not used: {listing(list(self.extra), 12)}.")

    def records(self) -> list[dict[str, Any]]:
        """Each row's filled cells."""
        return [
            {str(name): value for name, value in record.items() if not pd.isna(value)}
            for record in self.values.to_dict("records")
        ] or [{} for _ in self.rows]


def point_positions(geometry: Shapes) -> dict[str, Floats]:
    single = (shapely.get_dimensions(geometry) == 0) & (shapely.get_num_coordinates(geometry) == 1)
    points = shapely.centroid(np.where(single, geometry, np.array(None)))
    return {"lat": shapely.get_y(points), "lon": (shapely.get_x(points) + 180) % 360 - 180}


@paused_collector()
def read_table(
    source: Source,
    keys: Sequence[Key],
    *,
    mapping: Mapping[str, str] | None = None,
    from_geometry: FromGeometry = point_positions,
    unheaded: Sequence[str] = (),
    prefer: str | None = None,
) -> Table:
    """Read CSV, xlsx, a vector file or data in memory. Declare `keys` with `column`.

    `mapping` gives the heading of any key that has an unusual one, or several joined by " + ".
    Geometry wins over columns. Of a file's several layers, the one named `prefer` is taken.
    `unheaded` is the order of the columns where a header may be left out.
    """
    label, mappable, mapping = source.label, mapping is not None, mapping or {}
    shapefile = source.path is not None and source.path.suffix.lower() in (".shp", ".zip", ".dbf")
    headings = Headings(keys, truncated=shapefile)
    mapped = {squash(part) for h in mapping.values() for part in (h, *h.split(" + "))} - {""}

    def score(row: Sequence[str]) -> int:
        return sum(squash(cell) in mapped or bool(headings.match(cell)) for cell in row[:500])

    def over_numbers(heading: str) -> bool:
        match = headings.match(heading)
        return match is not None and is_numeric(match.key) and squash(heading) not in mapped

    cells = read_cells(source, score, over_numbers, unheaded, prefer)
    if not len(cells.rows):
        raise InputError("it has no rows below its header.", where=label)
    matches = match_columns(cells, keys, headings, mapping, label)
    if not any(axis_of(match.key.name) for match in matches.values()):
        _take_wkt(cells, label)
    table = Table(label, pd.DataFrame(), _extra(cells, matches), np.asarray(cells.rows), {})
    for position, problem in cells.faults.items():
        table.errors[position] = InputError(problem, where=table.where(position))

    numeric = [place for place, match in matches.items() if is_numeric(match.key)]
    shown = {place: _decimal_marks(cells.columns[place]) for place in numeric}
    usual = _only(set().union(*shown.values())) or ("," if cells.delimiter == ";" else None)
    values: dict[str, Any] = {}
    for place, match in matches.items():
        raw = cells.columns[place]
        if is_numeric(match.key):
            values[match.key.name] = _numbers(raw, match, _only(shown[place]) or usual, table)
        else:
            values[match.key.name] = _texts(raw, match.key, table)
    if cells.geometry is not None:
        table.geometry = cells.geometry
        _take_geometry(values, from_geometry(cells.geometry), keys, label)
    table.values = pd.DataFrame(values, index=pd.RangeIndex(len(table.rows)))
    _check(table, keys, cells.headings, mappable)
    return table


def _take_wkt(cells: Cells, label: str) -> None:
    """A text table may carry its geometry in a column, as GDAL and QGIS write it."""
    place = next((i for i, h in enumerate(cells.headings) if squash(h) in _WKT_HEADINGS), None)
    if place is not None and cells.geometry is None:
        texts = np.array(as_text(cells.columns[place]), dtype=object)
        shapes = shapely.force_2d(shapely.from_wkt(texts, on_invalid="ignore"))
        if not shapely.is_missing(shapes).all():
            cells.geometry = to_wgs84(gpd.GeoSeries(shapes), label).to_numpy()
            cells.headings[place], cells.columns[place] = "", ()


def _extra(cells: Cells, matches: Mapping[int, Match]) -> pd.DataFrame:
    extra: dict[str, Any] = {}
    for place, (heading, raw) in enumerate(zip(cells.headings, cells.columns, strict=True)):
        if place not in matches and (heading or any(map(str.strip, raw))):
            name = heading if heading and heading not in extra else f"{heading} {place + 1}".strip()
            extra[name] = raw if isinstance(raw, np.ndarray) else _cleaned(raw)
    return pd.DataFrame(extra, index=pd.RangeIndex(len(cells.rows)))


def _cleaned(cells: Sequence[str]) -> list[str | None]:
    texts = (
        c.strip() if c.isascii() else normalize("NFC", c).replace("\xa0", " ").strip()
        for c in cells
    )
    # Undo the apostrophe that keeps a spreadsheet from running text as a formula.
    return [
        (text[1:] if text[0] == "'" and text[1:2] in ("=", "+", "-", "@") else text)
        if text
        else None
        for text in texts
    ]


def _decimal_marks(raw: Any) -> set[DecimalMark]:
    """The marks that a column surely uses as decimal marks."""
    text = "" if isinstance(raw, np.ndarray) else "\n".join(raw)
    return {mark for mark, sign in _SURELY_DECIMAL.items() if mark in text and sign.search(text)}


def _only(marks: set[DecimalMark]) -> DecimalMark | None:
    return min(marks) if len(marks) == 1 else None


def _numbers(raw: Any, match: Match, mark: DecimalMark | None, table: Table) -> Floats:
    key = match.key
    axis: Any = axis_of(key.name)
    unit = match.unit or key.unit
    numbers = raw.astype(float) if isinstance(raw, np.ndarray) else _plain_numbers(raw, mark, axis)
    if numbers is None:

        @lru_cache(maxsize=100_000, typed=True)
        def parse(cell: str) -> float:
            if cell.strip().lower() in _BLANKS:
                return np.nan
            if axis:
                return parse_coordinate(cell, axis)
            return parse_number(cell, unit, "." if type(cell) is Exact else mark)

        numbers = np.full(len(raw), np.nan)
        for position, cell in enumerate(raw):
            try:
                numbers[position] = parse(cell)
            except ValueError as error:
                fault = InputError(str(error), key.name, table.where(position))
                table.errors.setdefault(position, fault)
    wanted = "deg" if axis else key.unit
    converted: Floats = convert(numbers, unit, wanted) if unit and wanted else numbers
    table.fault(~np.isnan(numbers) & ~np.isfinite(converted), key.name, "not a usable number.")
    return converted


def _plain_numbers(raw: Sequence[str], mark: DecimalMark | None, axis: str | None) -> Floats | None:
    """The quick way, for a column of nothing but bare numbers and blanks."""
    text = "\n".join(raw)
    exponent = "" if axis else "eE"  # 4E0001 is a longitude, and not forty
    if text.strip("0123456789\n+- " + exponent + (mark or ".")) or text.count("\n") >= len(raw):
        return None
    cells = text.replace(",", ".").split("\n") if mark == "," else raw
    try:
        return np.array([cell or "nan" for cell in cells] if "" in cells else cells, dtype=float)
    except ValueError:
        return None


def _texts(raw: Any, key: Key, table: Table) -> list[str | None]:
    texts = _cleaned(as_text(raw))
    if key.choices and key.type == "text" and not key.many:
        choices = {text: match_choice(text, key.choices) for text in set(texts) if text}
        for text in (text for text, choice in choices.items() if choice is None):
            problem = f'"{text}" is not one of {", ".join(key.choices)}.'
            table.fault(np.array([cell == text for cell in texts]), key.name, problem)
        texts = [text and choices[text] for text in texts]
    return texts


def _take_geometry(
    values: dict[str, Any], supplied: Mapping[str, Floats], keys: Sequence[Key], label: str
) -> None:
    for name in (key.name for key in keys if key.name in supplied):
        shape, typed = supplied[name], values.get(name, supplied[name])
        if (np.abs(shape - typed) > 1e-3).any():
            warn(f"{label}: the column {name} disagrees with the geometry, which is what is used.")
        if name in values or not np.isnan(shape).all():
            values[name] = np.where(np.isnan(shape), typed, shape)


def _check(table: Table, keys: Sequence[Key], headings: Sequence[str], mappable: bool) -> None:
    if missing := [key.name for key in keys if key.required and key.name not in table.values]:
        also = f", or {listing(missing[1:], 12)}" if missing[1:] else ""
        pairs = ", ".join(f"{name}=HEADING" for name in missing)
        raise InputError(
            f"no column gives it{also}. The headings are {listing(headings, 30) or 'missing'}."
            + f' Say which is which in columns: "{pairs}".' * mappable,
            missing[0],
            table.label,
        )
    for key in (key for key in keys if key.name in table.values):
        if is_numeric(key):
            numbers = table.values[key.name].to_numpy()
            for position in np.flatnonzero(key.out_of_range(numbers)).tolist():
                problem = key.range_problem(numbers[position])
                if "If that is MHz" in problem:
                    problem += " Or put (MHz) in the column's heading."
                table.errors.setdefault(
                    position, InputError(problem, key.name, table.where(position))
                )
            if key.type == "integer":
                table.fault(
                    np.nan_to_num(numbers, posinf=0) % 1 != 0, key.name, "not a whole number."
                )
        if key.required:
            table.fault(table.values[key.name].isna().to_numpy(), key.name, "the cell is blank.")
