"""The headings of a list of stations, which often gives each direction a column of its own."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import shapely

from zonecast.base.arrays import Bools
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, listing, warn
from zonecast.readers.tables.headers import Headings
from zonecast.readers.tables.roles import is_role
from zonecast.readers.tables.table import Table, read_table
from zonecast.readers.tables.vocabulary import meant, mentions
from zonecast.schema.declaration import Key, column
from zonecast.schema.source import Source

Built = TypeVar("Built")

_WAYS = {"receive": ("rx", "downlink"), "transmit": ("tx", "uplink")}
_DIRECTED = {"freq_ghz": "freq", "bandwidth_mhz": "bandwidth", "gain_dbi": "gain"}
_OF_A_TRANSMITTER = {"power_dbw": "power", "power_dbw_hz": "power density"}
_DIRECTIONS = {
    "uplink": "transmit", "Earth-to-space": "transmit",
    "downlink": "receive", "space-to-Earth": "receive",
}  # fmt: skip
_BAND_EDGES = {
    "low_ghz": ("low freq", "lower freq", "lowest freq", "start freq"),
    "high_ghz": ("high freq", "upper freq", "highest freq", "stop freq"),
}
_LOWEST_MHZ = 100.0
_WIDTHS = ("channel width", "channel bandwidth", "occupied bandwidth", "necessary bandwidth")


def read_station_table(
    source: Source, declared: Mapping[str, Key], study: Mapping[str, Any], prefer: str, most: int,
    amend: Callable[[Table], None] | None = None,
) -> Table:  # fmt: skip
    """Read at most `most` rows of the `declared` keys. `study` has the values that they inherit."""

    def settle(table: Table) -> None:
        if len(table.rows) > most:
            problem = f"the table has more than the limit of {most:,} rows."
            raise InputError(problem, source.key, table.label, code="limit")
        if amend:
            amend(table)
        _leave_namesakes(table)
        _settle_band_edges(table)
        if "direction" in declared and is_role(declared["direction"]):
            if "direction" in table.values:
                table.values["direction"] = table.values["direction"].replace(_DIRECTIONS)
            _read_other_direction(table, source, declared, study, prefer)
            if "rows" not in declared:
                _prefer_density(table)

    keys = row_keys(declared, study.get("direction"))
    return read_table(source, keys, prefer=prefer, settle=settle)


def fault_unplaced(table: Table) -> None:
    """A row whose geometry is no point would otherwise run, unnoticed, at the study's position."""
    if table.geometry is not None:
        unplaced = table.values.get("lat", pd.Series(np.nan, table.values.index)).isna().to_numpy()
        drawn = ~shapely.is_missing(table.geometry)
        table.fault(unplaced & drawn, "lat", "its geometry is not a single point.")


def build_rows(table: Table, build: Callable[[int], Built]) -> list[Built]:
    """What `build` makes of each good row, by its position. It rejects the others by name."""
    built = []
    for position in range(len(table.rows)):
        try:
            if position not in table.errors:
                built.append(build(position))
        except InputError as error:
            table.errors[position] = error
    for position, fault in table.errors.items():
        where = table.where(position)
        table.errors[position] = InputError(fault.problem, fault.key, where, code=fault.code)
    table.usable()
    return built


def row_keys(declared: Mapping[str, Key], direction: str | None) -> list[Key]:
    """A study's keys as the columns of `rows`: for a receiver, "Rx frequency" is the frequency."""
    keys = {name: replace(key, default=None) for name, key in declared.items()}
    keys = {name: key for name, key in keys.items() if name not in ("rows", "sweep")}
    for name in _DIRECTED.keys() & keys.keys() if "direction" in keys else ():
        directed = (f"{way} {_DIRECTED[name]}" for way in _WAYS[direction or "receive"])
        more = (*directed, *_WIDTHS * (name == "bandwidth_mhz"))
        keys[name] = replace(keys[name], aliases=(*keys[name].aliases, *more))
    if "direction" in keys and is_role(keys["direction"]):
        choices = (*keys["direction"].choices, *_DIRECTIONS)
        keys["direction"] = replace(keys["direction"], choices=choices)
    # In `rows`, "Tx power" has always only passed through, often beside a power density.
    powers = _OF_A_TRANSMITTER.keys() & keys.keys()
    for name in powers if direction == "transmit" and "rows" not in declared else ():
        directed = (f"{way} {_OF_A_TRANSMITTER[name]}" for way in (*_WAYS["transmit"], "max"))
        keys[name] = replace(keys[name], aliases=(*keys[name].aliases, *directed))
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


def _read_other_direction(
    table: Table, source: Source, declared: Mapping[str, Key], study: Mapping[str, Any], prefer: str
) -> None:
    """Give the rows that work the other way their own columns, such as "Tx frequency"."""
    direction = study.get("direction")
    way = "receive" if direction == "transmit" else "transmit"
    cells = table.values.reindex(columns=["direction", *_OF_A_TRANSMITTER])
    turned = (cells["direction"] == way).to_numpy()
    if direction is None:
        powered = cells[[*_OF_A_TRANSMITTER]].notna().any(axis=1)
        powered |= any(study.get(name) is not None for name in _OF_A_TRANSMITTER)
        turned = turned | (cells["direction"].isna() & powered).to_numpy()
    keys = row_keys(declared, way)
    known = Headings([key for key in keys if key.name in _DIRECTED | _OF_A_TRANSMITTER])
    matches = (known.match(str(heading)) for heading in table.extra)
    names = {match.key.name for match in matches if match} - {*table.named}
    if not (names and turned.any()):
        return
    taken = " + ".join(table.headings[name] for name in sorted(names & table.headings.keys()))
    with collecting() as noticed:  # the first reading has said most of this
        other = read_table(source, keys, mapping={"ignore": taken} if taken else {}, prefer=prefer)
    for name, heading in other.headings.items():
        if name in names and heading in table.extra:
            _take_column(table, other, name, turned, way)
            for notice in noticed.warnings:
                if notice.code == "unit_assumed" and f'"{heading}"' in notice:
                    warn(notice.level, notice.code, notice)


def _take_column(table: Table, other: Table, name: str, turned: Bools, way: str) -> None:
    """Fill a key of the `turned` rows from the reading that is for their direction."""
    own = table.values.get(name, pd.Series(np.nan, table.values.index))
    first, heading = table.headings.get(name, ""), other.headings[name]
    if mentions(meant(first), _WAYS["receive" if way == "transmit" else "transmit"]):
        _warn_of_both_ways(table, first, turned & (own > 0).to_numpy())
        own = own.mask(turned)
        errors = table.errors.items()
        table.errors = {n: error for n, error in errors if not (turned[n] and error.key == name)}
    taken = turned & other.values[name].notna().to_numpy()
    table.values[name] = own.mask(taken, other.values[name])
    if name in other.units:
        units = table.units.get(name, other.units[name])
        table.units[name] = np.where(taken, other.units[name], units)
    table.errors = {n: error for n, error in other.errors.items() if turned[n]} | table.errors
    usable = ~np.isin(np.arange(len(turned)), list(other.errors))
    _warn_of_both_ways(table, heading, ~turned & usable & other.values[name].notna().to_numpy())
    del table.extra[heading]
    table.named = [*table.named, name]  # each row's column is chosen, so none is the wrong one
    table.headings[name] = " or ".join(filter(None, (first, heading)))
    origin = f"{other.origins[name]} in the rows that {way}"
    table.origins[name] = ", and ".join(filter(None, (table.origins.get(name), origin)))


def _prefer_density(table: Table) -> None:
    """A licence often lists both. The density is what the methods use."""
    both = table.values.reindex(columns=[*_OF_A_TRANSMITTER]).notna().all(axis=1)
    if both.any():
        table.values["power_dbw"] = table.values["power_dbw"].mask(both)
        heading = table.headings["power_dbw"]
        problem = f'"{heading}" is not used in the rows that also have a power density.'
        warn("risk", "unused_key", f"{table.label}: {problem}")


def _warn_of_both_ways(table: Table, heading: str, rows: Bools) -> None:
    if rows.any():
        warn(
            "risk",
            "other_direction",
            f'{table.label}: "{heading}" is not read in row {listing(table.rows[rows].tolist())}, '
            "which works in the other direction. A station that does both needs two rows.",
        )


def _leave_namesakes(table: Table) -> None:
    """Beside a frequency, "Band (GHz)" is a label. "Elevation mask" may be a figure, not a file."""
    values = table.values
    loose = {n for n, heading in table.headings.items() if heading != n and n not in table.named}
    tuned = values.reindex(columns=["freq_ghz"])["freq_ghz"].notna()
    if "band_ghz" in loose and tuned.any() and tuned[values["band_ghz"].notna()].all():
        table.leave_unread("band_ghz")
    masks = values["elevation_mask"].dropna() if "elevation_mask" in loose else ()
    if len(masks) and all(re.fullmatch(r"[\d.,]+ ?°?", str(cell)) for cell in masks):
        table.leave_unread("elevation_mask")


def _settle_band_edges(table: Table) -> None:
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
    if edges and min(edges.values()) <= cells.get("freq_ghz", np.nan) <= max(edges.values()):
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
        other = mentions(meant(heading), _WAYS["receive" if transmits else "transmit"])
        if other and name not in table.named:
            raise InputError(
                f'this station {own}s, and "{heading}" is for the other direction. Run it with '
                f'direction = "{own}", or say which column to use in columns: "{name}=HEADING".',
                name,
                code="other_direction",
            )
