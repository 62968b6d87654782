"""Where a table's header is, and its one to three rows as one heading for each column."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from zonecast.readers.tables.coordinate_headings import aspect_of
from zonecast.readers.tables.headers import (
    BRACKETS,
    Headings,
    Match,
    is_figures,
    is_numeric,
    readings,
    suits,
)
from zonecast.readers.tables.vocabulary import BLANKS, meant, mentions, plain, unit_named
from zonecast.schema.columns import axis_of
from zonecast.schema.units import squash

HEADER_WITHIN = 60  # rows of the top
_MOST_ROWS = 3
_VALUE = re.compile(r"\s*(?:[NSEW北南东西][纬经]? ?)?[-+−]?[.,]?\d")
# A group of this name changes what the headings under it mean: "Ground" over "Height".
_QUALIFYING = ("ground", "terrain", "asl", "sat", "horizon", "coordination", "separation")
_DIRECTIONS = ("tx", "rx", "uplink", "downlink")

Row = Sequence[str]


class Spread(str):
    """The text of a merged cell, in a column after its first."""


class Header(NamedTuple):
    headings: list[str]
    first: int  # among the rows
    end: int


def header_score(top: Sequence[Row], known: Headings) -> int:
    """How well the best header among the top rows fits the known headings."""
    if not top:
        return 0
    return max(known.score(find_header(top, range(len(top)), known).headings), 0)


def find_header(top: Sequence[Row], numbers: Sequence[int], known: Headings) -> Header:
    """Find the header among the top rows of a table."""
    merits = [(known.score(row), _wordy(row), len(_filled(row))) for row in top]
    first = merits.index(max(merits))
    end, headings = first + 1, _tidy(top[first])
    while end < min(len(top), first + _MOST_ROWS) and _continues(headings, top[end], known):
        headings, end = _combined(headings, _tidy(top[end]), known), end + 1
    while (
        first > max(0, end - _MOST_ROWS)
        and numbers[first - 1] == numbers[first] - 1
        and _leads(_tidy(top[first - 1]), headings, known)
    ):
        first -= 1
        headings = _combined(_tidy(top[first]), headings, known)
    return Header(["" if isinstance(cell, Spread) else cell for cell in headings], first, end)


def is_data(row: Row) -> bool:
    """Whether a row looks like data, and not like headings."""
    return 2 * sum(bool(_VALUE.match(cell)) for cell in row) >= max(1, len(_filled(row)))


def _wordy(row: Row) -> bool:
    """Of rows with no known heading, one that speaks of coordinates is the likeliest header."""
    words = (meant(cell) for cell in row[:100] if not is_figures(cell))
    return any(mentions(own, ("lat", "lon")) for own in words) and len(_filled(row)) > 1


def _filled(row: Row) -> list[str]:
    return [cell for cell in row if cell.strip() and not isinstance(cell, Spread)]


def _tidy(row: Row) -> list[str]:
    return [(Spread if isinstance(c, Spread) else str)(" ".join(c.split())) for c in row]


def _says_nothing(cell: str) -> bool:
    return cell.strip("()[] ").lower() in BLANKS


def _qualifies(cell: str) -> bool:
    """Whether it is only a unit, a part of a coordinate or a hemisphere: "MHz", "min", "°W"."""
    aspect = aspect_of(cell)
    marks = re.search(r"[\w°º'\"′″]", cell)
    return bool(unit_named(cell) or (marks and not aspect.name) or squash(cell) in _COMPASS)


_COMPASS = ("n", "e", "north", "east", "degn", "dege")


def _continues(headings: Row, row: Row, known: Headings) -> bool:
    row = _tidy(row)
    cells = {p: c for p, c in enumerate(row) if not _says_nothing(c) and [c] != headings[p : p + 1]}
    if not cells or row[0].startswith("#") or any(map(_VALUE.match, cells.values())):
        return False
    if list(cells) != [0] and all(map(unit_named, cells.values())):
        return True
    combined = _combined(headings, row, known)
    for place, cell in cells.items():
        match, above = known.match(combined[place]), "".join(headings[place : place + 1])
        if (match and is_numeric(match.key)) or squash(above) in known.named:
            understood = _qualifies(cell) or (match and not match.unknown_unit)
            # An unknown unit is still a unit, where the row has no name to make it a record.
            if understood or (match and (0 not in cells or BRACKETS.fullmatch(cell))):
                return True
    return False


def _leads(row: Row, headings: Row, known: Headings) -> bool:
    """A row above is part of the header if it changes what some column means."""
    if any(map(_VALUE.match, row)) or not any(row[1:]) or row[0].startswith("#"):
        return False

    def sense(heading: str) -> object:
        match = known.match(heading)
        return match and (match.key.name, match.unit, match.aspect[2:], match.erp)

    pairs = zip_longest(headings, _combined(row, headings, known), fillvalue="")
    return any(
        sense(old) != sense(new) or (squash(new) in known.named and new != old)
        for old, new in pairs
    )


def _combined(upper: Row, lower: Row, known: Headings) -> list[str]:
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    merged = any(isinstance(cell, Spread) for cell in upper)
    # In text, a group's name stands only over its first column.
    groups = [above for above, _ in pairs]
    for place, ((_, left), (above, below)) in enumerate(pairwise(pairs), 1):
        if not (above or merged) and left and below and not unit_named(groups[place - 1]):
            groups[place] = groups[place - 1]
    for run in () if merged else _runs_of_parts([below for _, below in pairs]):
        # The name of a coordinate may also be centred over its parts, or stand over the last.
        if len(names := [pairs[place][0] for place in run if pairs[place][0]]) == 1:
            groups[run.start : run.stop] = names * len(run)
    return [
        _heading(group, below, known, group != above, groups.count(group) > 1)
        for group, (above, below) in zip(groups, pairs, strict=True)
    ]


def _runs_of_parts(row: Row) -> list[range]:
    """Each "deg, min, sec" of a row, in any order. It ends where a part comes round again."""
    runs, start, seen = [], 0, set[str]()
    for place, cell in enumerate([*row, ""]):
        aspect = aspect_of(cell)
        part = f"{aspect.part}{aspect.side}" or "degree"
        is_part = bool(cell) and _qualifies(cell) and not aspect.name
        if not is_part or part in seen:
            runs += [range(start, place)] if {"degree", "minute"} <= seen else []
            start, seen = place + (not is_part), set()
        seen |= {part} if is_part else set()
    return runs


def _heading(above: str, below: str, known: Headings, guessed: bool, shared: bool) -> str:
    if _says_nothing(below) or (squash(above) == squash(below) != ""):
        return above
    if _says_nothing(above):
        return below
    upper, lower = known.match(above), known.match(below)
    # "Direction" is a hemisphere only under a coordinate. Elsewhere it is a column of its own.
    alone = lower and aspect_of(below).part == "hemisphere" and not aspect_of(above).axis
    if _qualifies(below) and not (alone and not (upper and is_numeric(upper.key))):
        return above if upper and upper.key.type == "text" else _with_unit(above, below)
    if lower and axis_of(lower.key.name) and squash(above) in ("s", "w"):
        return _with_unit(below, above)
    if unit := unit_named(above):
        return _with_unit(below, above) if not lower or suits(unit, lower.key) else below
    both = _joined(above, below)
    if (match := known.match(both)) and not match.unknown_unit:
        return both
    if upper and lower and upper.key is lower.key:  # in two languages
        clash = upper.unit and lower.unit and upper.unit != lower.unit
        return f"{above} ({below})" if clash else above if upper.unit else below
    directed = lower and any(alias.startswith(_DIRECTIONS[2:]) for alias in lower.key.aliases)
    if directed and mentions(meant(above), _DIRECTIONS):  # and it is the other direction's
        return both
    if lower and (guessed or not _changes_meaning(above)):
        return _with_group_unit(below, lower, above)
    if upper and not shared:
        return _with_unit(above, below) if is_numeric(upper.key) else above
    return both


def _changes_meaning(group: str) -> bool:
    words = meant(group)
    return mentions(words, _QUALIFYING) and not mentions(words, ("station", "antenna", "terminal"))


def _with_unit(heading: str, unit: str) -> str:
    unit = unit.strip("()[] ")
    stated = [found for _, found in readings(meant(heading)) if found]
    return str(heading) if unit_named(unit) in stated else f"{heading} ({unit})"


def _with_group_unit(heading: str, match: Match, group: str) -> str:
    """ "Dimensions (ft)" over "Diameter"."""
    bracketed = BRACKETS.fullmatch(plain(group))
    if bracketed and not match.unit and suits(unit_named(bracketed[2]), match.key):
        return _with_unit(heading, bracketed[2])
    return heading


def _joined(above: str, below: str) -> str:
    """With the unit last: "Height (ft)" over "Tx" is "Height Tx (ft)"."""
    bracketed = BRACKETS.fullmatch(plain(above))
    if not bracketed:
        return f"{above} {below}"
    return _with_unit(f"{bracketed[1].strip()} {below}", bracketed[2])
