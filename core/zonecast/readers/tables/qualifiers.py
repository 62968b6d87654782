"""Columns that say how another is to be read: its unit, or what it is measured from.

A column does so only if its heading says that it does. Its cells alone may raise a question.
"""

import re
from collections.abc import Collection

from zonecast.base.errors import InputError
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.column_sources import IGNORE, ColumnSource
from zonecast.readers.tables.headers import Headings, is_numeric, readings, suits
from zonecast.readers.tables.vocabulary import meant, mentions, unit_named
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.units import UNITS

_OF_A_FACTOR = {"multiplier", "scale", "prefix"}
_OF_A_UNIT = {"unit", *_OF_A_FACTOR}
_OF_A_KIND = {"type", "ref", "reference", "datum", "basis", "kind", "code", "ind", "indicator"}
_VAGUE = {
    "vertical", "altitude", "elevation", "height", "mode", "measured", "from", "level", "above",
    "bearing", "azimuth", "system", "t", "m",
}  # fmt: skip
_RADIATED = {"power", "erp", "eirp", "radiated"}
_PREFIXES = {"h": "hz", "k": "khz", "m": "mhz", "g": "ghz"}  # as ITU's forms write them
# What a cell may say of a value beside it, and a part of the names of the keys that it bears on.
_KINDS = {
    "erp": ("eirp", "power"), "eirp": ("eirp", "power"), "asl": ("height",),
    "magnetic": ("azimuth",), "mag": ("azimuth",),
}  # fmt: skip
_SIXTIETHS = {"min", "mins", "minute", "minutes", "arcmin", "sec", "secs", "second", "seconds"}


def unit_in_cell(text: str, key: Key) -> str | None:
    """A unit of the key. "dBW ERP" is dBW."""
    unit = unit_named(text) or unit_named(" ".join(w for w in meant(text) if w not in _KINDS))
    return next((u for u in (unit, _PREFIXES.get(text.strip().lower())) if suits(u, key)), None)


def kind_in_cell(text: str) -> str | None:
    """The kind of quantity that a cell names, if any."""
    words = meant(text)
    if words[-1:] in (("dipole",), ("isotropic",)):
        return "erp" if words[-1] == "dipole" else "eirp"
    return next((word for word in words if word in _KINDS), None) if len(words) < 4 else None


def attach_qualifiers(
    feeds: dict[str, ColumnSource], cells: Cells, known: Headings, free: Collection[int], label: str
) -> None:
    """Attach each column of units or references to the column that its heading names."""
    measured = [f for f in feeds.values() if is_numeric(f.match.key) and f.match.key.unit]
    measured = [feed for feed in measured if not axis_of(feed.match.key.name)]
    for place in sorted(free):
        if not cells.filled(place, 50):
            continue
        words = meant(cells.headings[place])
        name = [word for word in words if word not in _OF_A_UNIT | _OF_A_KIND]
        owners = _owners(name, measured, cells, known)
        question = (
            _other_angles(place, feeds, cells)
            or _sixtieths(place, measured, cells)
            or _attach_units(place, name, owners, measured, place - 1 in free, cells)
            or _attach_kinds(place, name, owners, measured, cells)
        )
        if question:
            way_out = IGNORE.format(cells.headings[place] or place + 1)
            raise InputError(
                f"{cells.name(place)} {question} {way_out}", where=label, code="ambiguous_column"
            )
    _radiated_power(feeds, cells, known)


def _owners(
    name: list[str], measured: list[ColumnSource], cells: Cells, known: Headings
) -> list[ColumnSource]:
    """Those that a heading such as "Height unit" speaks of."""
    core = {word for word in name if word != "antenna"}
    match = known.match(" ".join(name))
    for owners in (
        [f for f in measured if list(readings(meant(cells.headings[f.place]))[-1][0]) == name],
        [f for f in measured if match and f.match.key is match.key],
        [f for f in measured if core <= set(meant(cells.headings[f.place]))],
    ):
        if core and owners:
            # "Power unit" beside an unread "Power" is not about "Noise power".
            unread = name in (list(meant(heading)) for heading in cells.headings)
            own = any(list(meant(cells.headings[feed.place])) == name for feed in owners)
            return [] if unread and not own else owners
    return []


def _beside(place: int, feeds: list[ColumnSource]) -> list[ColumnSource]:
    """Those whose columns run up to this one, the nearest first."""
    run: list[ColumnSource] = []
    while ending := [feed for feed in feeds if max(feed.places()) == place - 1]:
        run += ending
        place = ending[0].place
    return run


def _attach_units(
    place: int,
    name: list[str],
    owners: list[ColumnSource],
    measured: list[ColumnSource],
    after_unread: bool,
    cells: Cells,
) -> str | None:
    """Attach a column of units, or return the question that it raises."""
    words, texts = meant(cells.headings[place]), cells.filled(place, 2000)
    says_unit, numbers = mentions(words, _OF_A_UNIT), all(text[0].isdigit() for text in texts)
    open_to_it = [feed for feed in measured if feed.units is None]
    if numbers:  # "Units" of 2 is a count
        scaled = mentions(words, _OF_A_FACTOR) and texts != ["1"]
        about = owners if name else _beside(place, open_to_it)
        if scaled and about:
            return f"is not a unit, and may scale {cells.name(about[0].place)}. Multiply it out."
        return None
    if not (says_unit or any(unit_in_cell(t, f.match.key) for t in texts[:50] for f in measured)):
        return None

    fitting = [
        feed
        for feed in open_to_it
        if any(_is_unit(text, feed.match.key, initials=says_unit) for text in texts)
    ]
    wanting = [feed for feed in fitting if not feed.match.unit]
    beside = _beside(place, fitting)
    # After numbers that are not read, it may well be theirs.
    astray = after_unread and bool(re.match(r"-?\d", "".join(cells.filled(place - 1, 1))))
    if owners:
        taken = [feed for feed in owners if says_unit or feed in fitting]
    elif beside and (not words or (says_unit and not name) or _lists_units(words)):
        taken = beside[:1] + [feed for feed in beside[1:] if not feed.match.unit]
        # An elevation in milliradians may well stand beside an azimuth in degrees.
        azimuths = [feed for feed in taken[1:] if "azimuth" in feed.match.key.name]
        if azimuths and any(unit_named(text) in ("mrad", "arcmin") for text in texts):
            return (
                f"may also be about {cells.name(azimuths[0].place)}. Put each unit in its heading."
            )
    elif says_unit and not name and len(wanting) == 1 and not astray:
        taken = wanting
    else:
        if says_unit and not name:  # it may hold a unit that is not known
            wanting = wanting or [f for f in _beside(place, open_to_it)[:1] if not f.match.unit]
        elif (
            astray
            or not all(any(_is_unit(t, f.match.key) for f in wanting) for t in texts)
            or (not beside and all(len(text) == 1 for text in texts))
        ):
            return None
        either = " or ".join(cells.name(feed.place) for feed in wanting[:2])
        advice = "Put each unit in its heading."
        return f"holds units, and could be about {either}. {advice}" if either else None
    for feed in taken:
        feed.units = place if feed.units is None else feed.units
    return None


def _lists_units(words: tuple[str, ...]) -> bool:
    """Whether a heading says only that it holds units, as "ft/m" and "Measured in" do."""
    named = [word for word in words if word != "or"]
    return words == ("measured",) or (len(named) > 1 and all(map(unit_named, named)))


def _is_unit(text: str, key: Key, initials: bool = False) -> bool:
    """A lone letter counts only as its unit's own symbol: a class may be called M."""
    unit = unit_in_cell(text, key)
    return bool(unit and (initials or text[1:] or text == UNITS[unit].symbol))


def _attach_kinds(
    place: int,
    name: list[str],
    owners: list[ColumnSource],
    measured: list[ColumnSource],
    cells: Cells,
) -> str | None:
    """Attach a column such as "Power type", or return the question that it raises."""
    words, texts = meant(cells.headings[place]), cells.filled(place, 2000)
    said = {text: kind for text in texts if (kind := kind_in_cell(text))}
    stems = {stem for kind in said.values() for stem in _KINDS[kind]}
    borne = [feed for feed in measured if any(stem in feed.match.key.name for stem in stems)]
    if not borne:
        return None
    beside = _beside(place, borne)
    of_power = words in (("reference", "antenna"), ("ref", "antenna"))
    if of_power or (name and set(name) <= _RADIATED):
        powers = [feed for feed in borne if feed.match.key.name.endswith("_dbw")]
        taken = _beside(place, powers) or [feed for feed in owners if feed in powers] or powers
    elif name and set(name) <= {*_KINDS, "true", "north", "or"}:
        taken = beside or borne
    else:
        taken = [feed for feed in borne if feed.units == place]
        if mentions(words, _OF_A_KIND | _OF_A_UNIT):
            taken += [feed for feed in owners if feed in borne and feed not in taken]
    for feed in taken:
        feed.kinds.append(place)
    vague = set(name) <= _VAGUE
    if not taken and vague and (about := beside or (borne if name else [])):
        heading = cells.headings[about[0].place]
        return (
            f'says "{next(iter(said))}", and could be about "{heading}". If so, head it '
            f'"{" ".join(readings(meant(heading))[-1][0])} type".'
        )
    return None


def _radiated_power(feeds: dict[str, ColumnSource], cells: Cells, known: Headings) -> None:
    """A power that is said to be an e.r.p. or an e.i.r.p. in every row is not the transmitter's."""
    power, eirp = feeds.get("power_dbw"), known.match("eirp_dbw")
    if power and power.kinds and eirp and "eirp_dbw" not in feeds:
        texts = as_text(cells.columns[power.kinds[0]])
        pairs = zip(as_text(cells.columns[power.place]), texts, strict=True)
        if all(kind_in_cell(text) in ("erp", "eirp") for value, text in pairs if value.strip()):
            power.match = power.match._replace(key=eirp.key)
            feeds["eirp_dbw"] = feeds.pop("power_dbw")


def _sixtieths(place: int, measured: list[ColumnSource], cells: Cells) -> str | None:
    """Whole degrees beside "Elevation min" may not be the whole angle."""
    words = meant(re.sub(r"['′’](?!\w)", " minute", cells.headings[place]))
    twin = tuple("max" if word == "min" else word for word in words)
    if not words or words[-1] not in _SIXTIETHS:
        return None
    if twin != words and twin in map(meant, cells.headings):
        return None
    angles = [feed for feed in measured if feed.match.key.unit == "deg"]
    for feed in angles if words[1:] else _beside(place, angles)[:1]:
        whole = not any(re.search(r"[.,]\d*[1-9]", text) for text in cells.filled(feed.place))
        if whole and set(words[:-1]) <= set(meant(cells.headings[feed.place])):
            return f"may hold a part of {cells.name(feed.place)}. If so, give decimal degrees."
    return None


def _other_angles(place: int, feeds: dict[str, ColumnSource], cells: Cells) -> str | None:
    """A column may say that the coordinates are not in degrees."""
    placing = [feed for name, feed in feeds.items() if axis_of(name)]
    words = meant(cells.headings[place])
    about = {*words} - {"unit", "format"} <= {"lat", "lon", "position", "angle", "tx", "rx"}
    if placing and about and mentions(words, ("unit", "format")):
        for text in cells.filled(place, 50):
            odd = re.fullmatch(r"(?i)rad(ians?)?|gons?|grades|grads|d+[.,]mm ?s+", text)
            if odd or (placing[0].grid and unit_named(text) in ("km", "ft") and words[1:]):
                return f'says "{text}". Put that in the headings of the coordinates, in brackets.'
    return None
