"""Columns that say how another is to be read: its unit, what it is measured from, a role."""

from collections.abc import Collection, Iterable

from zonecast.base.errors import InputError
from zonecast.readers.tables.cells import Cells, as_text
from zonecast.readers.tables.feeds import IGNORE, Feed
from zonecast.readers.tables.headers import Headings, is_numeric, readings, suits
from zonecast.readers.tables.vocabulary import meant, mentions, unit_named
from zonecast.schema.columns import axis_of
from zonecast.schema.declaration import Key
from zonecast.schema.units import UNITS, squash

_OF_A_UNIT = {"unit", "multiplier", "scale", "prefix"}
_OF_A_KIND = {"type", "ref", "reference", "datum", "basis", "kind", "code", "ind", "indicator"}
_PREFIXES = {"h": "hz", "k": "khz", "m": "mhz", "g": "ghz"}  # as ITU's forms write them
# What a cell may say of a value beside it, and the end of the names of the keys that it bears on.
_KINDS = {
    "erp": ("eirp", "power"), "eirp": ("eirp", "power"), "asl": ("height",),
    "magnetic": ("azimuth",), "mag": ("azimuth",),
}  # fmt: skip
_ROLES = {
    spelling: role
    for role, spellings in {
        "transmit": "t tx transmitting transmitonly txonly",
        "receive": "r rx receiving receiveonly rxonly ro",
        "both": "tr rt txrx rxtx txandrx trx both duplex transceiver",
    }.items()
    for spelling in spellings.split()
}
_INITIALS = {"er": {"e": "transmit"}, "se": {"s": "transmit", "e": "receive"}}  # by heading


def unit_in_cell(text: str, key: Key) -> str | None:
    """A unit of the key. "dBW ERP" is dBW."""
    unit = unit_named(text) or unit_named(" ".join(w for w in meant(text) if w not in _KINDS))
    return next((u for u in (unit, _PREFIXES.get(text.strip().lower())) if suits(u, key)), None)


def kind_in_cell(text: str) -> str | None:
    words = meant(text)
    return next((word for word in words if word in _KINDS), None) if len(words) < 4 else None


def attach_qualifiers(
    feeds: dict[str, Feed], cells: Cells, known: Headings, free: Iterable[int], label: str
) -> None:
    measured = [f for f in feeds.values() if is_numeric(f.match.key) and f.match.key.unit]
    measured = [feed for feed in measured if not axis_of(feed.match.key.name)]
    for place in sorted(free) if measured else ():
        texts, words = cells.filled(place, 50), meant(cells.headings[place])
        name = [word for word in words if word not in _OF_A_UNIT | _OF_A_KIND]
        owners = _owners(name, measured, cells, known)
        if any(map(unit_named, texts)) or (texts and mentions(words, _OF_A_UNIT | _OF_A_KIND)):
            for feed in _measured_in(place, name, owners, measured, cells, label):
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


def _radiated_power(feeds: dict[str, Feed], cells: Cells, known: Headings) -> None:
    """A power that is said to be an e.r.p. or an e.i.r.p. in every row is not the transmitter's."""
    power, eirp = feeds.get("power_dbw"), known.match("eirp_dbw")
    if power and power.kinds and eirp and "eirp_dbw" not in feeds:
        texts = as_text(cells.columns[power.kinds[0]])
        pairs = zip(as_text(cells.columns[power.place]), texts, strict=True)
        if all(kind_in_cell(text) in ("erp", "eirp") for value, text in pairs if value.strip()):
            power.match = power.match._replace(key=eirp.key)
            feeds["eirp_dbw"] = feeds.pop("power_dbw")


def _owners(name: list[str], measured: list[Feed], cells: Cells, known: Headings) -> list[Feed]:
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


def _beside(place: int, feeds: list[Feed]) -> list[Feed]:
    """Those whose columns run up to this one."""
    by_end = {max(feed.places()): feed for feed in feeds}
    run: list[Feed] = []
    while feed := by_end.get(place - 1):
        run.append(feed)
        place = feed.place
    return run


def _measured_in(
    place: int, name: list[str], owners: list[Feed], measured: list[Feed], cells: Cells, label: str
) -> list[Feed]:
    """The feeds whose units this column holds."""
    words, texts = meant(cells.headings[place]), cells.filled(place)
    says_unit = mentions(words, _OF_A_UNIT)
    lettered = not says_unit and all(len(text) == 1 and not unit_named(text) for text in texts)
    fitting = [
        feed
        for feed in measured
        if not lettered and any(unit_in_cell(text, feed.match.key) for text in texts)
    ]
    if owners:
        return owners if says_unit else [f for f in owners if f in fitting and _plain(texts, f)]
    if not (says_unit and not name) and words:
        fitting = [feed for feed in fitting if _plain(texts, feed, every=True)]
    # A neighbour with a unit of its own only heeds a column that is surely about it.
    beside = _beside(place, [feed for feed in fitting if feed.units is None])
    first = beside[:1] if beside and (not name or not beside[0].match.unit) else []
    if first or name:
        return first + [feed for feed in beside[1:] if first and not feed.match.unit]
    wanting = [feed for feed in fitting if not feed.match.unit and feed.units is None]
    if len(wanting) > 1:
        raise InputError(
            f"{cells.name(place)} holds units, and could be about {cells.name(wanting[0].place)} "
            f"or {cells.name(wanting[1].place)}. Put the unit in their headings. "
            + IGNORE.format(cells.headings[place] or place + 1),
            where=label,
        )
    return wanting


def _plain(texts: Collection[str], feed: Feed, every: bool = False) -> bool:
    """Whether the cells are units beyond doubt: a band may be called K, and a class M."""
    units = (unit_named(t) or (t[1:] and unit_in_cell(t, feed.match.key)) for t in texts)
    sure = [
        bool(unit and suits(unit, feed.match.key) and (text[1:] or text == UNITS[unit].symbol))
        for text, unit in zip(texts, units, strict=True)
    ]
    return all(sure) if every else any(sure)


def is_role(key: Key) -> bool:
    return {"transmit", "receive"} <= set(key.choices)


def role_in_cell(text: str, heading: str) -> str | None:
    initials = _INITIALS.get(squash(heading), {})
    return initials.get(squash(text)) or _ROLES.get("".join(meant(text)))


def holds_roles(cells: Cells, place: int, initials: bool) -> bool:
    """With `initials`, a column of R alone is one, if its heading could mean a role."""
    heading = cells.headings[place]
    if not any(role_in_cell(text, heading) for text in cells.filled(place, 20)):
        return False
    words, texts = meant(heading), cells.filled(place)
    roles = [role_in_cell(text, heading) for text in texts]
    if "role" in words or "".join(words) in ("txrx", "rxtx", "tr", "rt", "txorrx", *_INITIALS):
        return True
    hinted = mentions(words, ("type", "direction", "dir", "function", "mode", "class", "use"))
    hinted &= not mentions(words, ("antenna", "licence", "location", "site", "polarization"))
    if hinted and {"transmit", "receive"} <= set(roles):
        return initials or all(roles)
    spelt_out = all(len(text) > 1 for text in texts)
    both = {"transmit", "receive"} <= set(roles)
    return all(roles) and ((spelt_out and (hinted or initials)) or (initials and (hinted or both)))
