"""Columns that say whether a row transmits or receives."""

from zonecast.readers.tables.cells import Cells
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


def is_role(key: Key) -> bool:
    """Whether a key says if a row transmits or receives."""
    return {"transmit", "receive"} <= set(key.choices)


def role_in_cell(text: str, heading: str) -> str | None:
    """Whether a cell says transmit or receive."""
    own = _UNDER.get("".join(meant(heading)), {})
    return own.get(squash(text)) or _ROLES.get("".join(meant(text)))


def holds_roles(cells: Cells, place: int, initials: bool) -> bool:
    """Whether a column holds roles.

    With `initials`, a column of R alone is one, if its heading could mean a role.
    """
    heading = cells.headings[place]
    if not any(role_in_cell(text, heading) for text in cells.filled(place, 20)):
        return False
    words, texts = meant(heading), cells.filled(place)
    roles = [role_in_cell(text, heading) for text in texts]
    if "role" in words or "".join(words) in ("txrx", "rxtx", "tr", "rt", "txorrx", "er", "se"):
        return True
    if "".join(words) in _UNDER:
        return initials and all(roles)
    hinted = mentions(words, ("type", "direction", "dir", "function", "mode", "class", "use"))
    hinted &= not mentions(words, ("antenna", "licence", "location", "site", "polarization"))
    if hinted and {"transmit", "receive"} <= set(roles):
        return initials or all(roles)
    spelt_out = all(len(text) > 1 for text in texts)
    both = {"transmit", "receive"} <= set(roles)
    return all(roles) and ((spelt_out and (hinted or initials)) or (initials and (hinted or both)))
