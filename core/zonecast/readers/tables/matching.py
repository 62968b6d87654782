"""Which of a table's columns give each key. What could change a value is understood or refused."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import ColumnSource
from zonecast.readers.tables.coordinate_headings import OF_A_POSITION, aspect_of
from zonecast.readers.tables.grids import place_systems
from zonecast.readers.tables.headers import (
    ALIAS,
    NAMED,
    TRANSLATED,
    Headings,
    Match,
    is_numeric,
    suits,
    unit_of,
)
from zonecast.readers.tables.named import Named
from zonecast.readers.tables.positions import Positions, is_coordinate
from zonecast.readers.tables.qualifiers import attach_qualifiers
from zonecast.readers.tables.roles import find_role
from zonecast.readers.tables.systems import zone_in
from zonecast.readers.tables.vocabulary import meant, mentions, unit_named
from zonecast.schema.coordinates import parse_coordinate, split_position
from zonecast.schema.notation import match_choice
from zonecast.schema.units import UNITS

_BAND_EDGES = ("low_ghz", "high_ghz")
_MAGNETIC = re.compile(
    r"(?i)magn[eé]ti|missweis|магнит|磁北|磁方位|compass (bearing|azimuth|reading)"
)
_MADE_TRUE = re.compile(
    r"(?i)not magn|(?<!not )\b(corrected|converted|applied)|(are|from) true"
    r"|^\W*true (az|bear|north)"
)


def match_columns(
    cells: Cells, known: Headings, named: Named, label: str
) -> dict[str, ColumnSource]:
    """Find the columns that give each key, in the order of the columns."""
    spoken_for = {p for feed in named.feeds.values() for p in feed.places()} | {*named.ignored}
    free = set(range(len(cells.headings))) - spoken_for - set(named.systems)
    found = {
        p: ColumnSource(match, p) for p in sorted(free) if (match := known.match(cells.headings[p]))
    }
    found |= named.feeds
    _split_positions(cells, known, found, free, label)
    # Text may be a hemisphere or a zone, although its heading is that of a key.
    loose = {p for p in free if p not in found or not is_numeric(found[p].match.key)}
    feeds = Positions(cells, known, found, loose, label).feeds()
    place_systems(feeds, found, cells, known, named, loose - _places(feeds), label)

    zones = (p for p in loose & found.keys() if found[p].match.key.name == "zone")
    namesakes = {place for place, feed in found.items() if _is_namesake(feed, cells)}
    taken = (
        _places(feeds) | namesakes | {place for place in zones if _holds_utm_zones(cells, place)}
    )
    rest = [f for p, f in found.items() if p not in taken and not is_coordinate(f.match)]
    spare = [feed for feed in rest if _is_spare(feed, known, rest)]
    powers = [feed for feed in spare if feed.match.key.name == "power_dbw"]
    rivals = powers if powers[1:] else []
    feeds |= _best([*(feed for feed in rest if feed not in rivals), *named.twins], cells, label)
    _check_title(feeds, cells, label)
    find_role(feeds, cells, known, free, label)
    attach_qualifiers(feeds, cells, known, free - _places(feeds), label)
    for name, feed in list(feeds.items()):
        try:
            _check_unit(feed, feeds.get(known.secondary.get(name, "")), cells, label)
        except InputError:
            if feed not in spare:
                raise
            del feeds[name]
    return dict(sorted(feeds.items(), key=lambda item: item[1].place))


def _places(feeds: Mapping[str, ColumnSource]) -> set[int]:
    return {place for feed in feeds.values() for place in feed.places()}


def _is_namesake(feed: ColumnSource, cells: Cells) -> bool:
    """Whether the cells show that a heading means something else: a site's "Altitude (m)"."""
    match, key = feed.match, feed.match.key
    if key.needs_unit and key.unit and match.rank > 0 and not match.unit:
        return True
    if key.name == "altitude_km" and match.unit in ("m", "ft") and match.rank != NAMED:
        return all(len(re.split(r"[.,]", text)[0]) < 6 for text in cells.filled(feed.place, 50))
    loosely = match.rank in (0, 1) and cells.headings[feed.place] != key.name
    if key.name in _BAND_EDGES and loosely and not match.unit:
        return True
    if key.name == "carrier_mhz" and loosely:
        texts = cells.filled(feed.place, 50)
        if not (match.unit or re.search(r"\d", "".join(texts))):
            return True  # an operator
        # No carrier is thousands of megahertz wide, so such a column holds its frequency.
        frequencies = all(re.fullmatch(r"([2-9]|\d{2,})\d{3}([.,]\d*)?", text) for text in texts)
        return frequencies and (match.unit or "mhz").lower() == "mhz"
    if match.rank <= TRANSLATED or not (texts := cells.filled(feed.place, 50)):
        return False
    if key.choices and not key.file:
        return not any(match_choice(text, key.choices) for text in texts)
    return is_numeric(key) and not re.search(r"\d", "".join(texts))


def _is_spare(feed: ColumnSource, known: Headings, feeds: Collection[ColumnSource]) -> bool:
    """Whether the table can do without a column. If it is unclear, it is then only left unread."""
    name, rank = feed.match.key.name, feed.match.rank
    if name == "power_dbw":  # such as "Max power", beside an e.i.r.p.
        return rank == TRANSLATED and any(f.match.key.name == "eirp_dbw" for f in feeds)
    return rank != NAMED and known.secondary.get(name) == "freq_ghz"


def _holds_utm_zones(cells: Cells, place: int) -> bool:
    zones = [zone_in(text) for text in cells.filled(place)]
    return bool(zones) and all(zone and zone.side for zone in zones)


def _split_positions(
    cells: Cells, known: Headings, found: dict[int, ColumnSource], free: set[int], label: str
) -> None:
    """Make two columns of one that holds "40°27'N 4°22'W"."""
    given = {feed.match.key.name for feed in found.values() if not feed.match.aspect.part}
    for place in sorted(free - found.keys()) if cells.geometry is None else ():
        heading = cells.headings[place]
        words = aspect_of(heading).name
        axes = [word for word in words if word in ("lat", "lon")]
        if len(axes) != 2 and (axes or not mentions(words, ("position", "location", "gps"))):
            continue
        whose = [word for word in words if word not in (*axes, *OF_A_POSITION)]
        keys = [known.coordinate((*whose, axis)) for axis in ("lat", "lon")]
        sample = cells.filled(place, 20)
        if not all(key and key[0].name not in given for key in keys):
            continue
        if not any(map(_is_position, sample)):
            continue
        if not axes and not all(re.search("[NS]", text) for text in sample):
            warn(
                "risk",
                "position_order",
                f"{label}: {cells.name(place)} is taken as a latitude and then a longitude.",
            )
        texts = as_text(cells.columns[place])
        pairs = [split_position(text, axes[:1] == ["lon"]) or (text, text) for text in texts]
        cells.headings[place], cells.columns[place] = "", ()
        for key, column in zip(filter(None, keys), zip(*pairs, strict=True), strict=True):
            found[len(cells.columns)] = ColumnSource(Match(key[0], None, ALIAS), len(cells.columns))
            cells.headings.append(heading)
            cells.columns.append(column)


def _is_position(text: str) -> bool:
    try:
        pair = split_position(text)
        return bool(pair and [parse_coordinate(pair[0], "lat"), parse_coordinate(pair[1], "lon")])
    except ValueError:
        return False


def _best(candidates: list[ColumnSource], cells: Cells, label: str) -> dict[str, ColumnSource]:
    by_key = defaultdict(list)
    for feed in candidates:
        by_key[feed.match.key.name].append(feed)
    chosen = {}
    for name, rivals in by_key.items():
        best = min(_standing(feed, cells) for feed in rivals)
        equals = [feed for feed in rivals if _standing(feed, cells) == best]
        if len(equals) > 1:
            both = listing([cells.name(feed.place) for feed in equals])
            raise InputError(
                f"columns {both} both give it. Remove one, or choose one in the key columns: "
                f'"{name}={equals[0].place + 1}".',
                name,
                label,
                code="ambiguous_column",
            )
        chosen[name] = equals[0]
    return chosen


def _standing(feed: ColumnSource, cells: Cells) -> tuple[int, ...]:
    """An alias yields to the key's name, another language to English, and all to `columns`."""
    match = feed.match
    if match.rank < ALIAS:
        return (NAMED if match.rank == NAMED else 0,)
    if match.key.type == "text":
        return match.rank, match.preference, feed.place
    return match.rank, match.rank > TRANSLATED and "antenna" not in meant(
        cells.headings[feed.place]
    )


def refuse_second_header(
    cells: Cells,
    feeds: Mapping[str, ColumnSource],
    known: Headings,
    bad: Collection[int],
    label: str,
) -> None:
    """Refuse a table with a second header.

    A bad row may be new headings or units, which would change every row below it.
    """
    numeric = [feed for feed in feeds.values() if is_numeric(feed.match.key)]
    for position in sorted(set(bad) - {len(cells.rows) - 1})[:1000]:
        texts = [str(cells.columns[feed.place][position]).strip() for feed in numeric]
        if any(re.match(r"[-+−]?[.,]?\d", text) for text in texts):
            continue
        for feed, text in zip(numeric, texts, strict=True):
            own, match, unit = feed.match, known.match(text), unit_named(text)
            used = own.unit or own.usual_unit or unit_of(own.key)
            renamed = match and is_numeric(match.key) and match.aspect.part != "xy"
            if (suits(unit, own.key) and unit != used) or (
                match and renamed and (match.key is not own.key or match.unit not in (None, used))
            ):
                raise InputError(
                    f'"{text}" under {cells.name(feed.place)} starts a table with other headings '
                    "or units. Give each table a file or a sheet of its own.",
                    where=f"{label}, row {cells.rows[position]}",
                    code="bad_layout",
                )


def speak_of_magnetic_north(lines: Collection[str]) -> bool:
    """Whether notes say that azimuths are magnetic, and not that they have been made true."""
    return any(_MAGNETIC.search(line) and not _MADE_TRUE.search(line) for line in lines)


def _check_title(feeds: Mapping[str, ColumnSource], cells: Cells, label: str) -> None:
    """A title or a footnote may turn the signs round, or the azimuths."""
    lines = cells.title.split("\n")
    if "azimuth_deg" in feeds and speak_of_magnetic_north(lines):
        raise InputError(
            "a note in the file speaks of magnetic north. Give azimuths from true north, and "
            "remove the note.",
            "azimuth_deg",
            label,
            code="ambiguous",
        )
    words = " ".join(word for line in lines for word in meant(line))
    for name, feed in feeds.items():
        if not is_coordinate(feed.match):
            continue
        side = "west" if name.endswith("lon") else "south"
        turned = re.search(
            rf"\b{side}( lon\w*| lat\w*)?( is| are)? positive|positive( is| to)? {side}\b"
            rf"(?!( is)? negative)|deg\w* {side}\b|all (lon|lat)\w*( are)? {side}\b",
            words,
        )
        if turned and feed.side is None and not feed.match.aspect.side and not feed.grid:
            if any(re.search("[NSEW]", text) for text in cells.filled(feed.place, 20)):
                continue
            raise InputError(
                f"a note in the file counts degrees to the {side}. Say so in the heading, as "
                f'in "{cells.headings[feed.place]} ({side[0].upper()})", or remove the note.',
                name,
                label,
                code="ambiguous",
            )


def _check_unit(feed: ColumnSource, primary: ColumnSource | None, cells: Cells, label: str) -> None:
    """A column with no unit takes that of its `primary`, as Rx frequency does from Tx frequency."""
    match, heading = feed.match, cells.headings[feed.place]
    key = match.key
    if match.unknown_unit:
        raise InputError(
            f'"{match.unknown_unit}" in the heading "{heading}" is not a unit that this key '
            f"accepts. Convert the column, and give it the heading {key.name}.",
            key.name,
            label,
            code="bad_unit",
        )
    given = match.unit or match.usual_unit
    if key.unit and not is_numeric(key) and given not in (None, key.unit):
        raise InputError(
            f'give "{heading}" in {UNITS[key.unit].symbol}.', key.name, label, code="bad_unit"
        )
    if given or feed.units is not None or not key.unit:
        return
    raw = cells.columns[feed.place]
    if all(str(getattr(cell, "shown", cell))[-1:].isalpha() for cell in raw if cell):
        return
    if primary and (primary.match.unit or primary.match.usual_unit or primary.units is not None):
        feed.match = match._replace(usual_unit=primary.match.unit or primary.match.usual_unit)
        feed.units = primary.units
        warn(
            "risk",
            "unit_assumed",
            f'{label}: the heading "{heading}" gives no unit, so it is read in the unit of '
            f"{cells.name(primary.place)}.",
        )
        return
    unit = UNITS[key.unit]
    noted = _unit_in_title(cells.title, heading, feed)
    if noted or unit.family in ("power", "density", "pfd"):
        symbol = UNITS[noted or key.unit].symbol
        note = f", and a note in the file speaks of {symbol}" * bool(noted)
        raise InputError(
            f'the heading "{heading}" gives no unit{note}. Add one, as in "{heading} ({symbol})".',
            key.name,
            label,
            code="no_unit",
        )
    # The size of a band's edges shows their unit.
    if unit.family not in ("angle", "gain", "percentage") and key.name not in _BAND_EDGES:
        warn(
            "risk",
            "unit_assumed",
            f'{label}: the heading "{heading}" gives no unit, so it is read as {unit.symbol}.',
        )


def _unit_in_title(title: str, heading: str, feed: ColumnSource) -> str | None:
    """Of "All heights are in feet", and not of "Links at 8 GHz"."""
    words = meant(re.sub(r"\d[\d.,]* ?\w+", " ", title))
    stems = [word[:4] for word in meant(heading) if len(word) > 3] + ["unit", "all", "dime"]
    units = [unit_named(word) for word in words if word[1:] or word == "m"]
    units = [unit for unit in units if suits(unit, feed.match.key)]
    about = any(word.startswith(tuple(stems)) for word in words)
    return units[0] if units and about and feed.match.key.unit not in units else None
