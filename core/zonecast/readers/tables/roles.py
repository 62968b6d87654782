"""Columns that say whether a row transmits or receives."""

from collections.abc import Collection

from zonecast.base.errors import InputError
from zonecast.readers.tables.cells import Cells
from zonecast.readers.tables.column_sources import IGNORE, ColumnSource
from zonecast.readers.tables.headers import ALIAS, NAMED, Headings, Match
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.schema.declaration import Key
from zonecast.schema.units import squash

_ROLES = {
    spelling: role
    for role, spellings in {
        "transmit": "t e tx transmits transmitting transmitonly txonly",
        "receive": "r rx receives receiving receiveonly rxonly ro",
        "both": "tr rt txrx rxtx txandrx trx both duplex transceiver",
    }.items()
    for spelling in spellings.split()
}
_AS_WRITTEN = {"E-s": "transmit", "s-E": "receive"}  # in any other form, SE is a compass point
_YES, _NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0")
# What cells mean under certain headings: Sender/Empfänger, and questions.
_UNDER = {
    **{heading: {"s": "transmit", "e": "receive"} for heading in ("se", "betriebsart", "funktion")},
    **{
        heading: dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, no)
        for headings, yes, no in (
            ("tx transmits transmitting istx", "transmit", "receive"),
            ("rxonly receivesonly", "receive", "transmit"),
        )
        for heading in headings.split()
    },
}
_SURELY = ("txrx", "rxtx", "tr", "rt", "txorrx", "er", "se")
# Headings that may be a role's, and words that may stand beside them: "Station type".
_PERHAPS = {
    "type",
    "direction",
    "dir",
    "function",
    "mode",
    "class",
    "use",
    "usage",
    "sens",
    "betrieb",
}
_WHOSE = {
    "station",
    "device",
    "service",
    "operating",
    "operation",
    "link",
    "freq",
    "tx",
    "rx",
    "es",
}


def is_role(key: Key) -> bool:
    """Whether a key says if a row transmits or receives."""
    return {"transmit", "receive"} <= set(key.choices)


def role_in_cell(text: str, heading: str) -> str | None:
    """Whether a cell says transmit or receive."""
    own = _UNDER.get("".join(meant(heading)), {})
    return _AS_WRITTEN.get(text) or own.get(squash(text)) or _ROLES.get("".join(meant(text)))


def find_role(
    feeds: dict[str, ColumnSource], cells: Cells, known: Headings, free: Collection[int], label: str
) -> None:
    """Find the column of roles, under a heading such as "Tx/Rx" or "Station type"."""
    for key in filter(is_role, known.keys):
        of_register, feed = key.name == "role", feeds.get(key.name)
        if feed and (feed.match.rank == NAMED or not of_register):
            continue
        feeds.pop(key.name, None)
        taken = {place for feed in feeds.values() for place in feed.places()}
        paired = of_register and "rx_lat" not in feeds
        held = {p: _holds_roles(cells, p, paired) for p in sorted(set(free) - taken)}
        first = feeds.get("tx_lat")
        moot = not paired and first and "tx" in meant(cells.headings[first.place])
        if (place := next((place for place, sure in held.items() if sure), None)) is not None:
            feeds[key.name] = ColumnSource(Match(key, None, ALIAS), place)
        elif not moot and (unsure := [place for place, sure in held.items() if sure is None]):
            heading = cells.headings[unsure[0]] or unsure[0] + 1
            raise InputError(
                f"{cells.name(unsure[0])} may say which rows transmit. If so, say so in columns: "
                f'"{key.name}={heading}". {IGNORE.format(heading)}',
                where=label,
                code="ambiguous_column",
            )


def _holds_roles(cells: Cells, place: int, paired: bool) -> bool | None:
    """None if only its cells suggest it. A `paired` register has one station a row."""
    heading = cells.headings[place]
    if not any(role_in_cell(text, heading) for text in cells.filled(place, 20)):
        return False
    words, texts = meant(heading), cells.filled(place)
    roles = [role_in_cell(text, heading) for text in texts]
    if "role" in words or "".join(words) in _SURELY:
        return True
    if "".join(words) in _UNDER:
        return all(roles)
    both = {"transmit", "receive"} <= set(roles)
    spelt_out = all(roles) and all(text[1:] for text in texts)
    if words in (("type",), ("class",)) and not (paired and both):  # of what, it does not say
        return (spelt_out and both) or (None if all(roles) and (both or spelt_out) else False)
    if mentions(words, _PERHAPS) and set(words) <= _PERHAPS | _WHOSE:
        return both or spelt_out
    if not (paired and both and all(roles)):
        return False
    return mentions(words, ("tx", "rx", "tr", "function")) or words[:2] == ("t", "r") or None
