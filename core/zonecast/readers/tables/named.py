"""The columns that `columns`, or a register's layout, names for a table's keys."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from zonecast.base.errors import InputError, did_you_mean
from zonecast.base.notices import listing
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import ColumnSource
from zonecast.readers.tables.coordinate_headings import Aspect, aspect_of
from zonecast.readers.tables.headers import BRACKETS, NAMED, Headings, Match, is_numeric, suits
from zonecast.readers.tables.systems import System, system_of
from zonecast.readers.tables.vocabulary import Words, meant, mentions, plain, unit_named
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.named_columns import named_columns
from zonecast.schema.units import UNITS, find_unit, squash

# What may stand in a heading's brackets without being a unit.
_REMARKS = {
    "tx", "rx", "a", "b", "1", "2", "from", "to", "site", "station", "antenna", "mast", "tower",
    "centre", "center", "carrier", "channel", "peak", "max", "nominal", "true", "erp", "eirp",
    "dms", "lat", "lon",
}  # fmt: skip
_OF_AN_END = re.compile(r"^[tr]x_(?=height|gain|diameter|beamwidth|pattern)")
_OTHER_UNITS = ("yard", "yards", "yd", "inch", "inches", "nmi", "gon", "mils", "dbk", "dbuv")


@dataclass
class Named:
    feeds: dict[int, ColumnSource] = field(default_factory=dict)  # by place
    twins: list[ColumnSource] = field(default_factory=list)  # whose column also gives the other end
    ignored: list[int] = field(default_factory=list)
    system: System = field(default_factory=System)
    systems: list[int] = field(default_factory=list)

    def put(self, feed: ColumnSource) -> None:
        """In place of whatever gave the same thing."""

        def role(match: Match) -> tuple[str, str]:
            return match.key.name, match.aspect.part.replace("grid", "").replace("xy", "")

        kept = {p: f for p, f in self.feeds.items() if role(f.match) != role(feed.match)}
        self.twins = [twin for twin in self.twins if role(twin.match) != role(feed.match)]
        if (other := kept.get(feed.place)) and _OF_AN_END.match(other.match.key.name):
            self.twins.append(other)
        self.feeds = kept | {feed.place: feed}


class _NotHereError(InputError):
    """The entry may be meant for another of the study's tables."""

    code = "unknown_column"


def name_columns(
    cells: Cells, known: Headings, mapping: Mapping[str, str], table: str, label: str
) -> Named:
    """Find the columns that are named for keys.

    `mapping` must fit. The study's own entries come after it, and win.
    """
    named, study, own = Named(), named_columns(), dict[int, str]()
    for name, heading in mapping.items():
        _enter(named, name, heading, cells, known, label)
    for entry, heading in study.offered(table).items():
        name = entry.rpartition(".")[2]
        names = [name] if heading.isdecimal() and entry in study.taken else _ends(name, known)
        try:
            feeds = [_enter(named, each, heading, cells, known, label) for each in names]
        except _NotHereError as error:
            if "." in entry or error.where or entry not in study.misses:
                study.misses[entry] = InputError(
                    error.problem, error.key, error.where, code=error.code
                )
            continue
        for feed in filter(None, feeds):
            # One column may serve both ends of a link, and no other two keys.
            stem = _OF_AN_END.sub("", feed.match.key.name)
            if own.setdefault(feed.place, stem) != stem and "." not in entry:
                raise InputError(f'"{heading}" is given for two keys.', "columns", code="conflict")
        study.take(entry, table, by_number=heading.isdecimal() and any(feeds))
    return named


def _ends(name: str, known: Headings) -> list[str]:
    """In a table of links, height_m stands for tx_height_m and rx_height_m."""
    ends = [f"{end}_{name}" for end in ("tx", "rx")]
    both = not known.match(name) and _OF_AN_END.match(ends[0]) and all(map(known.match, ends))
    return ends if both else [name]


def _enter(
    named: Named, name: str, heading: str, cells: Cells, known: Headings, label: str
) -> ColumnSource | None:
    if name == "ignore":
        named.ignored += _places(cells, heading, label)
        return None
    if name == "crs" and any(axis_of(key.name) for key in known.keys):
        if find_column(cells, heading) is None and (system := system_of(heading)):
            named.system = system
        else:
            named.systems = _places(cells, heading, label, " Or give one such as EPSG:27700.")
        return None
    match = known.match(name)
    if match is None:
        hint = did_you_mean(name, (key.name for key in known.keys))
        raise _NotHereError(f"{name} is not a column that Zonecast reads.{hint}", "columns")
    bare, _, written = heading.rpartition(" in ")
    sure = unit_named(written) if bare and find_column(cells, heading) is None else None
    places = _places(cells, bare if sure else heading, label)
    side = None
    if not (is_numeric(match.key) and axis_of(match.key.name)):
        places = [_joined(cells, places, heading)] if places[1:] else places
    elif places[1:]:
        worded = (p for p in places if not re.search(r"\d", "".join(cells.filled(p, 20))))
        side = next((place for place in worded if cells.filled(place, 1)), None)
        places = [place for place in places if place != side]
    match = _as_named("" if sure else cells.headings[places[0]], match, sure, heading, label)
    named.put(feed := ColumnSource(match, places[0], parts=places[1:], side=side))
    return feed


def find_column(cells: Cells, heading: str) -> int | None:
    """Find a column by its heading, by one row of its heading, or by its number from 1."""
    wanted = squash(heading)
    tiers = [(p, cell) for row in cells.header for p, cell in enumerate(row[: len(cells.headings)])]
    for found in (
        [place for place, own in enumerate(cells.headings) if own == heading],
        [place for place, own in enumerate(cells.headings) if wanted and squash(own) == wanted],
        list({place for place, cell in tiers if wanted and squash(cell) == wanted}),
    ):
        if len(found) == 1:
            return found[0]
    if heading.isdecimal() and 1 <= int(heading) <= len(cells.headings):
        return int(heading) - 1
    return None


def _places(cells: Cells, heading: str, label: str, advice: str = "") -> list[int]:
    whole = None if re.fullmatch(r"[\d +]+\+[\d ]+", heading) else find_column(cells, heading)
    parts = re.split(r" \+ |(?<=\d)\+(?=\d)", heading)
    places = [whole] if whole is not None else [find_column(cells, p.strip()) for p in parts]
    if None in places:
        missing = next(p.strip() for p, place in zip(parts, places, strict=True) if place is None)
        wanted = f"column {missing}" if missing.isdecimal() else f'one column headed "{missing}"'
        problem = f"it needs {wanted}, and has {numbered_headings(cells)}.{advice}"
        raise _NotHereError(problem, "columns", label)
    return [place for place in places if place is not None]


def numbered_headings(cells: Cells) -> str:
    """A table's headings with their numbers, for a message."""
    headings = [f"{own} ({place})" for place, own in enumerate(cells.headings, 1) if own]
    return listing(headings, 60) or "no headings"


def _joined(cells: Cells, places: list[int], heading: str) -> int:
    """Make one column of "Value + Unit", and blank the parts."""
    texts = [as_text(cells.columns[place]) for place in places]
    joined = [" ".join(filter(None, map(str.strip, row))) for row in zip(*texts, strict=True)]
    for place in places:
        cells.headings[place], cells.columns[place] = "", ()
    cells.headings.append(heading.replace(" + ", " and "))
    cells.columns.append(joined)
    return len(cells.columns) - 1


def _as_named(heading: str, match: Match, sure: str | None, given: str, label: str) -> Match:
    """The entry's key may name another unit, as freq_mhz does. The heading's own unit wins."""
    key, heading = match.key, plain(heading)
    named = Match(key, None, NAMED, erp=match.erp, usual_unit=match.unit)
    if not (key.unit or axis_of(key.name)):
        return named
    words, bracketed = meant(heading), BRACKETS.fullmatch(heading)
    aspect = _aspect(heading, match.aspect) if axis_of(key.name) else Aspect()
    unit = sure or (None if aspect.packing or aspect.part else _unit_among(words, key))
    remark = aspect_of(bracketed[2]).name if bracketed and axis_of(key.name) else ()
    if bracketed and not axis_of(key.name):
        remark = meant(bracketed[2])
        unit = next(filter(None, map(unit_named, (bracketed[2], *remark[:1]))), unit)
    unknown = not unit and not aspect.part and set(remark) - _REMARKS - set(meant(key.name))
    problem = None
    if unit and not suits(unit, key):
        problem = f"is in {UNITS[unit].symbol}, which does not suit {key.name}."
    elif mentions(words, _OTHER_UNITS) or (unknown and match.unit == key.unit):
        symbol = UNITS[key.unit or "deg"].symbol
        problem = (
            f"has a unit that is not known. Convert the column; or if it is in {symbol}, "
            f'write "{key.name}={given} in {symbol}".'
        )
    elif "asl" in words and key.name.endswith("height_m"):
        problem = f"is above sea level, and {key.name} is above the ground."
    elif mentions(words, ("erp", "eirp")) and "power" in key.name:
        problem = f"includes the antenna's gain, and {key.name} does not. Name it as an eirp."
    if problem:
        raise InputError(f'"{heading or given}" {problem}', "columns", label, code="unknown_column")
    erp = match.erp or ("erp" in words and "eirp" in key.name)
    return named._replace(unit=unit, erp=erp, aspect=aspect)


def _aspect(heading: str, of_key: Aspect) -> Aspect:
    """A lone letter in an unknown heading is no hemisphere and no minute."""
    own, bracketed = aspect_of(heading), BRACKETS.fullmatch(heading)
    side = own.side if own.axis or (bracketed and aspect_of(bracketed[2]).side) else ""
    part = of_key.part or (own.part if own.part in ("grid", "xy") else "")
    return own._replace(part=part, side=of_key.side or side, packing=of_key.packing or own.packing)


def _unit_among(words: Words, key: Key) -> str | None:
    """The longest run of words that is a unit of the key, or is plainly of another kind."""
    for length in range(min(len(words), 6), 0, -1):
        for start in range(len(words) - length, -1, -1):
            text = "".join(words[start : start + length])
            unit, last = find_unit(text), start + length == len(words) and start > 0
            if unit and ((suits(unit, key) and (last or text[1:])) or text.startswith("db")):
                return unit if suits(unit, key) or unit != "db" else None
    return None
