"""National registers that are tables. Each is described by a file in data/layouts."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import is_zipfile

import numpy as np

from zonecast.base.arrays import Ints
from zonecast.base.errors import InputError
from zonecast.base.notices import counted, warn
from zonecast.readers.registers.sifting import Wanted, sift
from zonecast.readers.tables.cells import Cells, as_text, cells_of_text, read_cells
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.named import find_column
from zonecast.readers.tables.vocabulary import BLANKS
from zonecast.readers.text import check_size, decode, opened_zip, read_text
from zonecast.schema.source import Source
from zonecast.schema.units import squash

FOLDER = Path(__file__).parents[2] / "data" / "layouts"
_SIFTED_FROM_BYTES = 10_000_000


@dataclass(frozen=True)
class Layout:
    """A layout file's fields.

    Rows that `keep` leaves out are counted in a warning. A blank cell keeps its row, unless the
    table has the column of `far_end` and the row names none.
    """

    title: str  # its name, for the reading
    columns: Mapping[str, str | list[str]]  # as the key `columns`; of a list, the first that fits
    known_by: Sequence[Sequence[str]] = ()  # sets of headings, any of which marks it
    paired_by: Sequence[str] = ()  # headings for pair_by, if it lists one station a row
    width: int = 0  # of a file with no header
    first_cell: str = ""  # a pattern, for the same
    headings: Mapping[str, str] = field(default_factory=dict)  # by number, for the same
    file: str = ""  # the main table, where there are several
    join: Sequence[Mapping[str, str]] = ()  # file, on, and `needed` where it may not be absent
    keep: Mapping[str, str] = field(default_factory=dict)  # by heading, what marks a fixed link
    far_end: Sequence[str] = ()  # the heading of a row's own number, and of its far end's
    power_before_loss: bool = False  # a transmitter's line loss is still to come off its power
    usual: Mapping[str, float] = field(default_factory=dict)  # diameter_m, where there is no gain
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # cells, by heading
    assumed: Mapping[str, str] = field(default_factory=dict)  # warnings, by the heading at issue

    def mapping(self, cells: Cells) -> dict[str, str]:
        found = {
            name: _first(cells, [given] if isinstance(given, str) else given)
            for name, given in self.columns.items()
        }
        return {name: heading for name, heading in found.items() if heading}

    def pair_by(self, cells: Cells) -> str | None:
        return _first(cells, self.paired_by)

    def far_rows(self, cells: Cells) -> Ints | None:
        """The position of the far end that each row names, or -1."""
        places = [find_column(cells, heading) for heading in self.far_end]
        if len(found := [place for place in places if place is not None]) < 2:
            return None
        own, far = ([text.strip() for text in as_text(cells.columns[place])] for place in found)
        index = {text: row for row, text in enumerate(own) if text}
        return np.array([index.get(text, -1) for text in far])

    def wanted(self, headings: list[str]) -> Wanted | None:
        """A test of whether a row under these headings is a fixed link's."""
        places = {squash(heading): place for place, heading in enumerate(headings)}
        marks = [(places[squash(h)], mark) for h, mark in self.keep.items() if squash(h) in places]
        far = places.get(squash(self.far_end[1])) if self.far_end else None
        if not marks:
            return None
        place, pattern = marks[0]

        @lru_cache(maxsize=4096)
        def is_link(kind: str) -> bool | None:
            return (
                None if kind.strip().lower() in BLANKS else bool(re.search(pattern, kind.strip()))
            )

        def wanted(row: Sequence[str]) -> bool:
            said = is_link(row[place])
            return (far is None or bool(row[far].strip())) if said is None else said

        return wanted


def _first(cells: Cells, headings: Sequence[str]) -> str | None:
    """The first that the table has, with something in it."""
    for heading in headings:
        places = [find_column(cells, part) for part in heading.split(" + ")]
        if all(place is not None and cells.filled(place, 1) for place in places):
            return heading
    return None


@cache
def layouts() -> tuple[Layout, ...]:
    files = sorted(FOLDER.glob("*.toml"))
    return tuple(Layout(**tomllib.loads(file.read_text("utf-8"))) for file in files)


def telling_headings() -> list[str]:
    """The headings by which the national layouts are recognised."""
    return [heading for layout in layouts() for marks in layout.known_by for heading in marks]


def cells_and_layout(source: Source, known: Headings) -> tuple[Cells, Layout | None]:
    """A register's cells, and its national layout if it has one."""
    for layout in layouts():
        if cells := _several_files(source, layout) or _headless(source, layout, known):
            return _prepared(cells, layout, source.label), layout
    cells = read_cells(source, known, prefer="links")
    for layout in layouts():
        if any(all(find_column(cells, h) is not None for h in marks) for marks in layout.known_by):
            return _prepared(_kept(cells, layout, source.label), layout, source.label), layout
    return cells, None


def _headless(source: Source, layout: Layout, known: Headings) -> Cells | None:
    path = source.path
    if not (layout.width and path and path.is_file()):
        return None
    member = None
    if path.suffix.lower() == ".zip":
        with opened_zip(path, source.label) as archive:
            names = [name for name in archive.namelist() if not re.search(r"^__MACOSX|/$", name)]
            if len(names) != 1:
                return None
            with archive.open(member := names[0]) as packed:
                top = packed.read(4000)
    else:
        with path.open("rb") as file:
            top = file.read(4000)
    start = (
        top.replace(b"\0", b"").decode("ascii", "ignore").replace("\r\n", "\n").replace("\r", "\n")
    )
    lines = re.sub(r'"[^"\n]*"', lambda cell: re.sub(r'[",;\t]', "", cell[0]), start).split("\n")
    mark = max(",;\t", key="".join(lines).count)
    first = next((n for n, line in enumerate(lines) if line.count(mark) + 1 >= layout.width), None)
    if first is None or not re.fullmatch(layout.first_cell, lines[first].split(mark)[0].strip()):
        return None
    count = lines[first].count(mark) + 1
    names = [layout.headings.get(str(n), f"column {n}") for n in range(1, count + 1)]
    parts = _text(path, member, source.label).split("\n", first)
    parts.insert(first, mark.join(names))
    cells = cells_of_text("\n".join(parts), source.label, Headings((), named=names))
    return _kept(replace(cells, rows=[row - 1 for row in cells.rows]), layout, source.label)


def _text(path: Path, member: str | None, label: str) -> str:
    if member is None:
        return read_text(path, label)
    with opened_zip(path, label) as archive:
        return decode(archive.read(member), label)


def _sifted(path: Path, member: str | None, layout: Layout, label: str) -> Cells | None:
    """The fixed links of a large main table, whose other rows are never held in memory."""
    check_size(path, label)
    with ExitStack() as stack:
        if member is None:
            size = path.stat().st_size
            file: IO[bytes] = stack.enter_context(path.open("rb"))
        else:
            archive = stack.enter_context(opened_zip(path, label))
            size, file = (
                archive.getinfo(member).file_size,
                stack.enter_context(archive.open(member)),
            )
        found = sift(file, label, layout.wanted) if size >= _SIFTED_FROM_BYTES else None
    if not found or not found[0].rows:
        return None
    _say_left_out(found[1], label)
    return found[0]


def _several_files(source: Source, layout: Layout) -> Cells | None:
    """From a folder, a ZIP, or the main table with the others beside it."""
    path, label = source.path, source.label
    if not (layout.file and path):
        return None
    files: dict[str, tuple[Path, str | None]] = {}
    if path.is_dir() or path.name.lower() == layout.file:
        folder = path if path.is_dir() else path.parent
        files = {file.name.lower(): (file, None) for file in folder.iterdir()}
    elif path.suffix.lower() == ".zip" and is_zipfile(path):
        with opened_zip(path, label) as archive:
            files = {PurePosixPath(name).name.lower(): (path, name) for name in archive.namelist()}
    if layout.file not in files:
        return None
    known = Headings((), named=[*telling_headings(), *(join["on"] for join in layout.join)])

    def read(name: str) -> Cells:
        return cells_of_text(_text(*files[name], f"{label}, {name}"), f"{label}, {name}", known)

    cells = _sifted(*files[layout.file], layout, label) or _kept(read(layout.file), layout, label)
    for join in layout.join:
        if join["file"] in files:
            _join(cells, read(join["file"]), join["on"], f"{label}, {join['file']}")
        elif join.get("needed"):
            raise InputError(
                f"{layout.title} needs {join['file']} as well.", where=label, code="missing_file"
            )
    return cells


def _join(cells: Cells, other: Cells, on: str, label: str) -> None:
    here, there = find_column(cells, on), find_column(other, on)
    if here is None or there is None:
        raise InputError(
            f"it and the main table each need a column {on}.", where=label, code="missing_column"
        )
    index = {text.strip(): row for row, text in enumerate(as_text(other.columns[there]))}
    index = {text: row for text, row in index.items() if text and row not in other.faults}
    rows = [index.get(text.strip(), -1) for text in as_text(cells.columns[here])]
    for heading, column in zip(other.headings, other.columns, strict=True):
        if heading not in cells.headings:
            texts = [*as_text(column), ""]
            cells.headings.append(heading)
            cells.columns.append([texts[row] for row in rows])


def _prepared(cells: Cells, layout: Layout, label: str) -> Cells:
    for heading, warning in layout.assumed.items():
        if find_column(cells, heading) is not None:
            warn("risk", "layout_assumption", f"{label}: {warning}")
    for heading, codes in layout.codes.items():
        if (place := find_column(cells, heading)) is not None:
            meaning = {
                text: next((new for old, new in codes.items() if re.fullmatch(old, text)), text)
                for text in cells.filled(place)
            }
            cells.columns[place] = [
                meaning.get(c.strip(), c) for c in as_text(cells.columns[place])
            ]
    return cells


def _say_left_out(rows: int, label: str) -> None:
    if rows:
        warn(
            "note",
            "other_services",
            f"{label}: other services are left out, in {counted(rows, 'row')}.",
        )


def _kept(cells: Cells, layout: Layout, label: str) -> Cells:
    """The rows of fixed links. If none says that it is one, all stay."""
    if not (wanted := layout.wanted(cells.headings)):
        return cells
    rows = zip(*map(as_text, cells.columns), strict=True)
    keep = [position for position, row in enumerate(rows) if wanted(row)]
    if not keep and layout.far_end and find_column(cells, layout.far_end[1]) is not None:
        raise InputError("it holds no fixed links.", where=label, code="empty")
    if len(keep) in (0, len(cells.rows)):
        return cells
    _say_left_out(len(cells.rows) - len(keep), label)
    return replace(
        cells,
        columns=[
            c[keep] if isinstance(c, np.ndarray) else [c[p] for p in keep] for c in cells.columns
        ],
        rows=[cells.rows[position] for position in keep],
        geometry=None if cells.geometry is None else cells.geometry[keep],
        faults={new: cells.faults[old] for new, old in enumerate(keep) if old in cells.faults},
    )
