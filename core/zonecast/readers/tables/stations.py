"""The headings of a list of stations, which often gives each direction a column of its own."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.tables.table import Table
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.schema.declaration import Key, column

_WAYS = {"receive": ("rx", "downlink"), "transmit": ("tx", "uplink")}
_DIRECTED = {"freq_ghz": "freq", "bandwidth_mhz": "bandwidth", "gain_dbi": "gain"}
_BAND_EDGES = {
    "low_ghz": ("low freq", "lower freq", "lowest freq", "start freq"),
    "high_ghz": ("high freq", "upper freq", "highest freq", "stop freq"),
}
_LOWEST_MHZ = 100.0
_WIDTHS = ("channel width", "channel bandwidth", "occupied bandwidth", "necessary bandwidth")


def row_keys(declared: Mapping[str, Key], direction: str | None) -> list[Key]:
    """A study's keys as the columns of `rows`: for a receiver, "Rx frequency" is the frequency."""
    keys = {name: replace(key, default=None) for name, key in declared.items()}
    keys = {name: key for name, key in keys.items() if name not in ("rows", "sweep")}
    for name in _DIRECTED.keys() & keys.keys() if "direction" in keys else ():
        directed = (f"{way} {_DIRECTED[name]}" for way in _WAYS[direction or "receive"])
        more = (*directed, *_WIDTHS * (name == "bandwidth_mhz"))
        keys[name] = replace(keys[name], aliases=(*keys[name].aliases, *more))
    for name in (name for name, key in keys.items() if overrides_method(key) or name == "time_pct"):
        keys[name] = replace(keys[name], needs_unit=True)
    if band := keys.get("band_ghz"):
        for name, aliases in _BAND_EDGES.items():
            # The top is checked as band_ghz, once the unit is known.
            keys[name] = column(name, minimum=band.minimum, aliases=aliases)
    return list(keys.values())


def overrides_method(key: Key) -> bool:
    """Whether a key replaces a value that the method would have chosen itself."""
    return key.owner == "appendix7" or key.name == "zone"


def settle_band_edges(table: Table) -> None:
    """Headings such as "Lower Frequency" have no unit. From 100 up, it can only be MHz."""
    read = (name for name in _BAND_EDGES if name in table.values)
    edges = [name for name in read if "hz" not in table.headings[name].lower()]
    if edges and table.values[edges].median().min() >= _LOWEST_MHZ:
        table.values[edges] /= 1000
        headings = listing([f'"{table.headings[name]}"' for name in edges])
        warn("note", "band_in_mhz", f"{table.label}: {headings} give no unit, and are read as MHz.")


def with_band(cells: Mapping[str, Any]) -> dict[str, Any]:
    """A row's cells, with low_ghz and high_ghz joined as band_ghz. It replaces a freq_ghz in it."""
    edges = {name: cells[name] for name in _BAND_EDGES if name in cells}
    others = {name: value for name, value in cells.items() if name not in edges}
    if "freq_ghz" in cells and edges:
        if len(edges) == 1:
            return others
        if min(edges.values()) <= cells["freq_ghz"] <= max(edges.values()):
            del others["freq_ghz"]
    if lacking := [name for name in _BAND_EDGES if edges and name not in edges]:
        raise InputError("missing. A band needs low_ghz and high_ghz.", lacking[0], code="missing")
    if edges and edges["low_ghz"] > edges["high_ghz"]:
        problem = f"{edges['low_ghz']:g} is above high_ghz, which is {edges['high_ghz']:g}."
        raise InputError(problem, "low_ghz", code="conflict")
    if edges and "band_ghz" in cells:
        raise InputError("give this key, or low_ghz and high_ghz.", "band_ghz", code="conflict")
    return others | ({"band_ghz": [*edges.values()]} if edges else {})


def check_direction(
    table: Table, filled: Collection[str], transmits: bool | None, named: Collection[str]
) -> None:
    """Refuse a row whose columns are for the other direction.

    A row may turn out to work the other way. `named` are the entries of `columns`.
    """
    for name, stem in _DIRECTED.items():
        if transmits is None or name not in filled or any(stem in entry for entry in named):
            continue
        heading, own = table.headings[name], "transmit" if transmits else "receive"
        if mentions(meant(heading), _WAYS["receive" if transmits else "transmit"]):
            raise InputError(
                f'this station {own}s, and "{heading}" is for the other direction. Run it with '
                f'direction = "{own}", or say which column to use in columns: "{name}=HEADING".',
                name,
                code="other_direction",
            )
