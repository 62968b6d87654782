"""The one reader of every table that Zonecast takes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from unicodedata import normalize

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Bools, Floats, Ints, Shapes, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, reject, warn
from zonecast.readers.tables.cells import Cells, as_text, read_cells
from zonecast.readers.tables.column_sources import IGNORE, ColumnSource, partner
from zonecast.readers.tables.degrees import read_degrees
from zonecast.readers.tables.grids import to_degrees
from zonecast.readers.tables.headers import NAMED, Headings, is_numeric
from zonecast.readers.tables.matching import match_columns, refuse_second_header
from zonecast.readers.tables.named import name_columns, numbered_headings
from zonecast.readers.tables.numbers import decimal_marks, read_numbers
from zonecast.readers.tables.reading import how_placed, how_read, places_a_row, tell_reading
from zonecast.readers.tables.roles import is_role, role_in_cell
from zonecast.readers.text import paused_collector
from zonecast.readers.vector import to_wgs84
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.named_columns import named_columns
from zonecast.schema.notation import match_choice
from zonecast.schema.result import ASSUMED
from zonecast.schema.source import Source
from zonecast.schema.units import UNITS, Stated, split_unit, squash

# Given the geometries of a vector file, the columns that they supply (NaN where they cannot).
FromGeometry = Callable[[Any], Mapping[str, Floats]]

_WKT_HEADINGS = {"wkt", "wktgeom", "geometry", "geom", "thegeom"}
_NOUNS = {
    "rows": "station", "links": "link", "shortlist": "site", "points": "point", "beams": "beam",
    "base_stations": "sector",
}  # fmt: skip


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
    units: dict[str, Any] = field(default_factory=dict)  # of each density's cells, as given
    headings: dict[str, str] = field(default_factory=dict)  # that each key was read from
    origins: dict[str, str] = field(default_factory=dict)  # of each key but positions, in words
    named: Collection[str] = ()  # the keys whose columns `columns` or a layout names
    ignored: Collection[str] = ()  # the headings that `columns` says to leave unread
    usual: dict[str, float] = field(default_factory=dict)  # what its layout assumes where blank
    found: str = ""  # all its headings, for a message
    title: str = ""  # the notes above and below its rows
    remarks: list[str] = field(default_factory=list)  # on how it was read
    unreadable: dict[str, dict[int, str]] = field(default_factory=dict)  # secondary keys' problems

    def where(self, position: int) -> str:
        note = f" ({self.notes[position]})" if self.notes and self.notes[position] else ""
        return f"{self.label}, row {self.rows[position]}{note}"

    def fault(self, bad: Bools, key: str | None, problem: str, code: str = "bad_value") -> None:
        """Mark more rows as bad."""
        for position in np.flatnonzero(bad).tolist():
            self.errors.setdefault(
                position, InputError(problem, key, self.where(position), code=code)
            )

    def blame(self, key: str, problems: Mapping[int, str]) -> None:
        """Mark more rows as bad, each with its own problem."""
        for position, problem in problems.items():
            self.errors.setdefault(
                position, InputError(problem, key, self.where(position), code="bad_value")
            )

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
            reject(self.label, int(self.rows[position]), str(error), error.code)
            keep[position] = False
        return self.take(keep)

    def take(self, keep: Bools) -> "Table":
        """Some rows of a table that has no faults left to report."""
        values, extra = (frame[keep].reset_index(drop=True) for frame in (self.values, self.extra))
        geometry = None if self.geometry is None else self.geometry[keep]
        return replace(
            self,
            values=values,
            extra=extra,
            rows=self.rows[keep],
            errors={},
            geometry=geometry,
            notes=[note for note, kept in zip(self.notes, keep, strict=False) if kept],
            units={name: units[keep] for name, units in self.units.items()},
        )

    def stated(self, name: str) -> tuple[Floats, Floats]:
        """A density column's levels and reference bandwidths, as they were given."""
        own = str(split_unit(name)[1])
        ref_hz = floats(
            [UNITS[unit].ref_hz for unit in self.units.get(name, [own] * len(self.rows))]
        )
        return floats(self.values[name]) + 10 * np.log10(ref_hz / floats(UNITS[own].ref_hz)), ref_hz

    def leave_unread(self, name: str) -> None:
        """Let a key's column only pass through, as it has proved to hold something else."""
        self.extra[self.headings.pop(name)] = self.values.pop(name)
        self.errors = {row: error for row, error in self.errors.items() if error.key != name}
        del self.origins[name]

    def tell_reading(self, key: str, expect_others: bool = False) -> None:
        """Say which column gave which value, which were not read, and where the good rows lie.

        `key` is the study's. Unread columns also draw a warning, unless `expect_others` is set.
        """
        if not key:
            return
        own = [name for name, origin in self.origins.items() if not origin]
        remarks = self.remarks + [f"{listing(own, 40)} as headed"] * bool(own)
        remarks += [f"{name} {origin}" for name, origin in self.origins.items() if origin]
        if unread := [f'"{heading}"' for heading in self.extra.columns]:
            remarks.append(f"not read: {listing(unread, 12 if expect_others else 40)}")
        names, noun = list(self.values.columns), _NOUNS.get(key, "row")
        if name := next((n for n in names if axis_of(n) == "lat" and partner(n) in names), None):
            pair = (floats(self.values[axis]) for axis in (name, partner(name)))
            lat, lon = (np.delete(degrees, list(self.errors)) for degrees in pair)
        else:
            lat = lon = np.full(len(self.rows) - len(self.errors), np.nan)
        tell_reading(self.label, noun, lat, lon, remarks)
        surprising = [heading for heading in self.extra.columns if heading not in self.ignored]
        if surprising and not expect_others:
            warn(
                "risk",
                "unread_columns",
                f"{self.label}: these columns are not read, and do not affect the result: "
                f"{listing(surprising, 20)}. To use one, name it in the key columns.",
            )

    def records(self) -> list[dict[str, Any]]:
        """Each row's filled cells."""
        records = [
            {str(name): value for name, value in record.items() if not pd.isna(value)}
            for record in self.values.to_dict("records")
        ] or [{} for _ in self.rows]
        for name, units in self.units.items():
            for record, unit in zip(records, units, strict=True):
                if name in record and unit != split_unit(name)[1]:
                    record[name] = Stated(record[name], unit)
        return records


def point_positions(geometry: Shapes) -> dict[str, Floats]:
    """The latitude and longitude of each point; NaN for any other shape."""
    single = (shapely.get_dimensions(geometry) == 0) & (shapely.get_num_coordinates(geometry) == 1)
    points = shapely.centroid(np.where(single, geometry, np.array(None)))
    return {"lat": shapely.get_y(points), "lon": (shapely.get_x(points) + 180) % 360 - 180}


def read_table(
    source: Source,
    keys: Sequence[Key],
    *,
    mapping: Mapping[str, str] | None = None,
    from_geometry: FromGeometry = point_positions,
    unheaded: Sequence[str] = (),
    prefer: str | None = None,
    expect_others: bool = False,
    settle: Callable[[Table], None] | None = None,
) -> Table:
    """Read text, a workbook, a vector file or data in memory. Declare `keys` with `column`.

    The study's `columns` apply, after `mapping`, which has the same form. Geometry wins over
    columns. Of a file's several layers, the one named `prefer` is taken. `unheaded` is the order
    of the columns where a header may be left out. Unread columns draw a warning, unless
    `expect_others` is set. `settle` may amend the table before its reading is told.
    """
    with paused_collector():
        known = headings_for(source, keys, list((mapping or {}).values()))
        cells = read_cells(source, known, unheaded, prefer)
        table = table_of(cells, source, known, mapping or {}, from_geometry)
    if settle:
        settle(table)
    # An earlier study's output has many columns that are no inputs.
    earlier = source.label.startswith("@") or {"kind", ASSUMED} <= set(table.extra)
    only_places = all(axis_of(key.name) for key in keys)
    table.tell_reading(source.key, expect_others or earlier or only_places)
    return table


def headings_for(
    source: Source,
    keys: Sequence[Key],
    more: Sequence[str] = (),
    secondary: Mapping[str, str] | None = None,
) -> Headings:
    """The headings that a table may have.

    `more` are other headings by which the header may be known.
    """
    shapefile = source.path is not None and source.path.suffix.lower() in (".shp", ".zip", ".dbf")
    named = [*more, *named_columns().offered(source.key).values()]
    return Headings(keys, shapefile, named, secondary)


def table_of(
    cells: Cells,
    source: Source,
    known: Headings,
    mapping: Mapping[str, str],
    from_geometry: FromGeometry = point_positions,
) -> Table:
    """Make a table of keys from raw cells."""
    label = source.label
    if not len(cells.rows):
        raise InputError("it has no rows below its header.", where=label, code="empty")
    found = numbered_headings(cells)
    named = name_columns(cells, known, mapping, source.key, label)
    feeds = match_columns(cells, known, named, label)
    # Its cells may name more tables.
    if not any(feed.match.key.file for feed in feeds.values()):
        named_columns().done(source.key)
    if not any(map(axis_of, feeds)):
        _take_wkt(cells, label)
    rows = cells.rows
    row_numbers = np.arange(rows.start, rows.stop) if isinstance(rows, range) else np.array(rows)
    table = Table(label, pd.DataFrame(), _extra(cells, feeds), row_numbers, {})
    table.found, table.title = found, cells.title
    table.headings = {name: cells.headings[feed.place] for name, feed in feeds.items()}
    table.origins = {n: how_read(cells, feed) for n, feed in feeds.items() if not places_a_row(n)}
    table.named = [name for name, feed in feeds.items() if feed.match.rank == NAMED]
    table.ignored = [cells.headings[place] for place in named.ignored]
    for position, problem in cells.faults.items():
        table.errors[position] = InputError(problem, where=table.where(position), code="bad_row")

    values = _values(cells, feeds, table, known.secondary)
    refuse_second_header(cells, feeds, known, table.errors, label)
    systems = []
    for name in (name for name in feeds if axis_of(name) == "lat" and partner(name) in feeds):
        problems, names = to_degrees(values[name], values[partner(name)], feeds[name], cells)
        table.blame(name, problems)
        systems += [system for system in names if system not in systems]
    if cells.geometry is not None:
        table.geometry = cells.geometry
        _take_geometry(values, from_geometry(cells.geometry), known.keys, label)
    table.values = pd.DataFrame(values, index=pd.RangeIndex(len(table.rows)))
    table.remarks = how_placed(cells, feeds, cells.geometry is not None, systems)
    table.remarks += [cells.remark] if cells.remark else []
    _require_columns(table, known.keys, source.key)
    check_values(table, [key for key in known.keys if key.name not in known.secondary])
    return table


def _values(
    cells: Cells, feeds: Mapping[str, ColumnSource], table: Table, secondary: Collection[str]
) -> dict[str, Any]:
    numeric = [feed for feed in feeds.values() if is_numeric(feed.match.key)]
    forms = (form for feed in numeric for form in (feed, *feed.rivals))
    marks = decimal_marks(cells, [place for form in forms for place in (form.place, *form.parts)])
    values: dict[str, Any] = {}
    for name, feed in feeds.items():
        if feed not in numeric:
            values[name] = _texts(cells, feed, table)
            continue
        if axis_of(name):
            parsed = read_degrees(cells, feed, feeds.get(partner(name)), marks, table.label)
        else:
            parsed = read_numbers(cells, feed, marks[feed.place])
        values[name] = parsed.numbers
        way_out = ""
        if np.isnan(parsed.numbers).all() and not axis_of(name):
            way_out = " " + IGNORE.format(cells.headings[feed.place])
        problems = {row: problem + way_out for row, problem in parsed.problems.items()}
        if name in secondary:
            table.unreadable[name] = problems
        else:
            table.blame(name, problems)
        if parsed.units is not None:
            table.units[name] = parsed.units
    return values


def _take_wkt(cells: Cells, label: str) -> None:
    """A text table may carry its geometry in a column, as GDAL and QGIS write it."""
    place = next((i for i, h in enumerate(cells.headings) if squash(h) in _WKT_HEADINGS), None)
    if place is not None and cells.geometry is None:
        texts = np.array(as_text(cells.columns[place]), dtype=object)
        shapes = shapely.force_2d(shapely.from_wkt(texts, on_invalid="ignore"))
        if not shapely.is_missing(shapes).all():
            cells.geometry = to_wgs84(gpd.GeoSeries(shapes), label).to_numpy()
            cells.headings[place], cells.columns[place] = "", ()


def _extra(cells: Cells, feeds: Mapping[str, ColumnSource]) -> pd.DataFrame:
    used = {place for feed in feeds.values() for place in feed.places()}
    extra: dict[str, Any] = {}
    for place, (heading, raw) in enumerate(zip(cells.headings, cells.columns, strict=True)):
        if place not in used and (heading or any(map(str.strip, raw))):
            name = heading if heading and heading not in extra else f"{heading} {place + 1}".strip()
            extra[name] = raw if isinstance(raw, np.ndarray) else _cleaned(raw)
    return pd.DataFrame(extra, index=pd.RangeIndex(len(cells.rows)))


def _cleaned(cells: Sequence[str]) -> list[str | None]:
    joined = "".join(cells)
    if joined.isascii() and "'" not in joined:
        return [text or None for text in map(str.strip, cells)]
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


def _texts(cells: Cells, feed: ColumnSource, table: Table) -> list[str | None]:
    key, texts = feed.match.key, _cleaned(as_text(cells.columns[feed.place]))
    if key.choices and key.type == "text" and not key.many:
        heading = cells.headings[feed.place]
        choices = {
            text: match_choice((is_role(key) and role_in_cell(text, heading)) or text, key.choices)
            for text in set(texts)
            if text
        }
        for text in (text for text, choice in choices.items() if choice is None):
            problem = f'"{text}" is not one of {", ".join(key.choices)}.'
            problem += "" if key.required else f" {IGNORE.format(heading)}"
            table.fault(np.array([cell == text for cell in texts]), key.name, problem)
        texts = [text and choices[text] for text in texts]
    return texts


def _take_geometry(
    values: dict[str, Any], supplied: Mapping[str, Floats], keys: Sequence[Key], label: str
) -> None:
    for name in (key.name for key in keys if key.name in supplied):
        shape, typed = supplied[name], values.get(name, supplied[name])
        if (np.abs(shape - typed) > 1e-3).any():
            warn(
                "risk",
                "geometry_disagrees",
                f"{label}: the column {name} disagrees with the geometry. The geometry is used.",
            )
        if name in values or not np.isnan(shape).all():
            values[name] = np.where(np.isnan(shape), typed, shape)


def _require_columns(table: Table, keys: Sequence[Key], of_key: str) -> None:
    if missing := [key.name for key in keys if key.required and key.name not in table.values]:
        also = f", or {listing(missing[1:], 12)}" if missing[1:] else ""
        pairs = ", ".join(f"{name}=HEADING" for name in missing)
        advice = f' Name the columns in the key columns, by heading or number: "{pairs}".'
        raise InputError(
            f"no column gives it{also}. The table has {table.found}.{advice * bool(of_key)}",
            missing[0],
            table.label,
            code="missing_column",
        )


def check_values(table: Table, keys: Sequence[Key]) -> None:
    """Mark the rows whose values are blank where required, or out of range."""
    for key in (key for key in keys if key.name in table.values):
        if is_numeric(key):
            numbers = table.values[key.name].to_numpy()
            for position in np.flatnonzero(key.out_of_range(numbers)).tolist():
                problem = key.range_problem(numbers[position])
                if key.may_be_mhz(numbers[position]):
                    problem += " Or put (MHz) in the column's heading."
                if axis_of(key.name) and abs(numbers[position]) >= 1000:
                    problem += (
                        " If its digits are packed, put (DDMMSS) in the column's heading. If it "
                        "is in metres, give crs in columns."
                    )
                table.errors.setdefault(
                    position, InputError(problem, key.name, table.where(position), code="bad_value")
                )
            if key.type == "integer":
                table.fault(
                    np.nan_to_num(numbers, posinf=0) % 1 != 0, key.name, "not a whole number."
                )
        if key.required:
            table.fault(table.values[key.name].isna().to_numpy(), key.name, "the cell is blank.")
