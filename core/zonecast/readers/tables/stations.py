"""The headings of a list of stations, which often gives each direction a column of its own."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from zonecast.base.errors import InputError
from zonecast.readers.tables.table import Table
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.schema.declaration import Key

_WAYS = {"receive": ("rx", "downlink"), "transmit": ("tx", "uplink")}
_DIRECTED = {"freq_ghz": "freq", "bandwidth_mhz": "bandwidth", "gain_dbi": "gain"}
_WIDTHS = ("channel width", "channel bandwidth", "occupied bandwidth", "necessary bandwidth")


def row_keys(declared: Mapping[str, Key], direction: str | None) -> list[Key]:
    """A study's keys as the columns of `rows`: for a receiver, "Rx frequency" is the frequency."""
    keys = {name: replace(key, default=None) for name, key in declared.items() if name != "rows"}
    for name in _DIRECTED.keys() & keys.keys() if "direction" in keys else ():
        directed = (f"{way} {_DIRECTED[name]}" for way in _WAYS[direction or "receive"])
        more = (*directed, *_WIDTHS * (name == "bandwidth_mhz"))
        keys[name] = replace(keys[name], aliases=(*keys[name].aliases, *more))
    return list(keys.values())


def check_direction(
    table: Table, filled: Collection[str], transmits: bool | None, named: Collection[str]
) -> None:
    """A row may turn out to work the other way. `named` are the entries of `columns`."""
    for name, stem in _DIRECTED.items():
        if transmits is None or name not in filled or any(stem in entry for entry in named):
            continue
        heading, own = table.headings[name], "transmit" if transmits else "receive"
        if mentions(meant(heading), _WAYS["receive" if transmits else "transmit"]):
            raise InputError(
                f'this station {own}s, and "{heading}" is for the other direction. Run it with '
                f'direction = "{own}", or say which column to use in columns: "{name}=HEADING".',
                name,
            )
