"""Columns that say how another is to be read: its unit, or what it is measured from."""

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

_OF_A_UNIT = {"unit", "multiplier", "scale", "prefix"}
_OF_A_KIND = {"type", "ref", "reference", "datum", "basis", "kind", "code", "ind", "indicator"}
_PREFIXES = {"h": "hz", "k": "khz", "m": "mhz", "g": "ghz"}  # as ITU's forms write them
# What a cell may say of a value beside it, and the end of the names of the keys that it bears on.
_KINDS = {
    "erp": ("eirp", "power"), "eirp": ("eirp", "power"), "asl": ("height",),
    "magnetic": ("azimuth",), "mag": ("azimuth",),
}  # fmt: skip


def unit_in_cell(text: str, key: Key) -> str | None:
    """A unit of the key. "dBW ERP" is dBW."""
    unit = unit_named(text) or unit_named(" ".join(w for w in meant(text) if w not in _KINDS))
    return next((u for u in (unit, _PREFIXES.get(text.strip().lower())) if suits(u, key)), None)


def kind_in_cell(text: str) -> str | None:
    """The kind of quantity that a cell names, if any."""
    words = meant(text)
    kinds = ({"dipole": "erp", "isotropic": "eirp"}.get(word, word) for word in words)
    return next((kind for kind in kinds if kind in _KINDS), None) if len(words) < 4 else None


def attach_qualifiers(
    feeds: dict[str, ColumnSource], cells: Cells, known: Headings, free: Collection[int], label: str
) -> None:
    """Attach each column of units or references to the column that it describes."""
    _refuse_other_angles(feeds, cells, free, label)
    measured = [f for f in feeds.values() if is_numeric(f.match.key) and f.match.key.unit]
    measured = [feed for feed in measured if not axis_of(feed.match.key.name)]
    for place in sorted(free) if measured else ():
        texts, words = cells.filled(place, 50), meant(cells.headings[place])
        name = [word for word in words if word not in _OF_A_UNIT | _OF_A_KIND]
        owners = _owners(name, measured, cells, known)
        if any(map(unit_named, texts)) or (texts and mentions(words, _OF_A_UNIT | _OF_A_KIND)):
            unread = place - 1 in free and bool(
                re.match(r"-?\d", "".join(cells.filled(place - 1, 1)))
            )
            for feed in _measured_in(place, name, owners, measured, unread, cells, label):
                feed.units = place if feed.units is None else feed.units
        if mentions(words, _OF_A_KIND | _OF_A_UNIT) or any(map(kind_in_cell, texts)):
            kinds = set(map(kind_in_cell, cells.filled(place)))
            stems = [stem for kind in kinds if kind for stem in _KINDS[kind]]
            borne = [f for f in measured if any(stem in f.match.key.name for stem in stems)]
            if set(name) <= {"power", "erp", "eirp", "radiated"}:
                owners = _beside(place, borne) or owners or borne
            for feed in (f for f in owners or _beside(place, borne) if f in borne):
                feed.kinds.append(place)
    _radiated_power(feeds, cells, known)


def _radiated_power(feeds: dict[str, ColumnSource], cells: Cells, known: Headings) -> None:
    """A power that is said to be an e.r.p. or an e.i.r.p. in every row is not the transmitter's."""
    power, eirp = feeds.get("power_dbw"), known.match("eirp_dbw")
    if power and power.kinds and eirp and "eirp_dbw" not in feeds:
        texts = as_text(cells.columns[power.kinds[0]])
        pairs = zip(as_text(cells.columns[power.place]), texts, strict=True)
        if all(kind_in_cell(text) in ("erp", "eirp") for value, text in pairs if value.strip()):
            power.match = power.match._replace(key=eirp.key)
            feeds["eirp_dbw"] = feeds.pop("power_dbw")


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
    """Those whose columns run up to this one."""
    by_end = {max(feed.places()): feed for feed in feeds}
    run: list[ColumnSource] = []
    while feed := by_end.get(place - 1):
        run.append(feed)
        place = feed.place
    return run


def _measured_in(
    place: int,
    name: list[str],
    owners: list[ColumnSource],
    measured: list[ColumnSource],
    after_unread: bool,
    cells: Cells,
    label: str,
) -> list[ColumnSource]:
    """The feeds whose units this column holds. `after_unread`: it follows numbers not in use."""
    words, texts = meant(cells.headings[place]), cells.filled(place)
    says_unit = mentions(words, _OF_A_UNIT)
    lettered = not says_unit and all(len(text) == 1 and not unit_named(text) for text in texts)
    fitting = [
        feed
        for feed in measured
        if not lettered and any(unit_in_cell(text, feed.match.key) for text in texts)
    ]
    if says_unit and set(texts) <= {"1"}:  # a multiplier that changes nothing
        return []
    if says_unit and not name and not fitting:
        return _beside(place, measured)[:1] if re.match(r"\d", texts[0]) else []
    if owners:
        return owners if says_unit else [f for f in owners if f in fitting and _plain(texts, f)]
    if not (says_unit and not name) and words:
        fitting = [feed for feed in fitting if _plain(texts, feed, every=True)]
    # A neighbour with a unit of its own only heeds a column that is surely about it.
    beside = _beside(place, [feed for feed in fitting if feed.units is None])
    first = beside[:1] if beside and (not name or not beside[0].match.unit) else []
    if first:
        return first + [feed for feed in beside[1:] if not feed.match.unit]
    wanting = [feed for feed in fitting if not feed.match.unit and feed.units is None]
    if name and (after_unread or all(len(text) == 1 for text in texts)):
        return []
    if len(wanting) > 1 or (wanting and (name or after_unread)):
        about = " or ".join(cells.name(feed.place) for feed in wanting[:2])
        raise InputError(
            f"{cells.name(place)} holds units, and could be about {about}. Put each unit in its "
            f"column's heading. {IGNORE.format(cells.headings[place] or place + 1)}",
            where=label,
            code="ambiguous_column",
        )
    return wanting


def _refuse_other_angles(
    feeds: dict[str, ColumnSource], cells: Cells, free: Collection[int], label: str
) -> None:
    """A column may say that the coordinates are not in degrees."""
    placing = [feed for name, feed in feeds.items() if axis_of(name)]
    for place in sorted(free) if placing else ():
        words = meant(cells.headings[place])
        about = {*words} - {"unit", "format"} <= {"lat", "lon", "position", "angle", "tx", "rx"}
        if about and mentions(words, ("unit", "format")):
            for text in cells.filled(place, 50):
                odd = re.fullmatch(r"(?i)rad(ians?)?|gons?|grades|grads|d+[.,]mm ?s+", text)
                if odd or (placing[0].grid and unit_named(text) in ("km", "ft") and words[1:]):
                    raise InputError(
                        f'{cells.name(place)} says "{text}". Put that in the headings of the '
                        f"coordinates, in brackets. {IGNORE.format(cells.headings[place])}",
                        where=label,
                        code="ambiguous_column",
                    )


def _plain(texts: Collection[str], feed: ColumnSource, every: bool = False) -> bool:
    """Whether the cells are units beyond doubt: a band may be called K, and a class M."""
    units = (unit_named(t) or (t[1:] and unit_in_cell(t, feed.match.key)) for t in texts)
    sure = [
        bool(unit and suits(unit, feed.match.key) and (text[1:] or text == UNITS[unit].symbol))
        for text, unit in zip(texts, units, strict=True)
    ]
    return all(sure) if every else any(sure)
