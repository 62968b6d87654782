"""The protected stations, from their table and the keys that its blanks inherit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.base.notices import Notices, counted, listing, warn
from zonecast.propagation.p452 import P452
from zonecast.readers.tables.stations import (
    build_rows,
    check_direction,
    fault_unplaced,
    read_station_table,
    with_band,
)
from zonecast.readers.tables.table import Table
from zonecast.scene.shared_band.band import SharedBand, read_protected_band
from zonecast.scene.shared_band.inheriting import not_for_links
from zonecast.scene.shared_band.keys import AdjacentKeys
from zonecast.scene.station.horizon import check_satellite_clears
from zonecast.schema.combining import unique_names
from zonecast.schema.declaration import Key, column
from zonecast.schema.named_columns import named_columns
from zonecast.schema.plausibility import warn_of_implausible_values
from zonecast.schema.source import Source
from zonecast.studies.licensing.keys import Licensing, ProtectedStation

MOST_STATIONS = 20_000
_MOST_OF_A_KIND = 3  # of notices that differ only in their figures
_POWERS = ("power_dbw_hz", "power_dbw")
_CALL_SIGN = column("call_sign", "text", aliases=("callsign",))


@dataclass(frozen=True)
class Protected:
    """One station. Its band has no terrestrial stations yet."""

    name: str
    row: int | None
    where: str | None  # in its table, for a message
    band: SharedBand
    extra: dict[Any, Any]  # the row's other cells
    noticed: Notices
    sources: tuple[Source, ...]
    inherited: frozenset[str]  # the study's keys that serve it
    shield_limit_db: float  # which a remedy needs, even if it has no shields yet


def read_stations(study: Licensing, model: P452) -> tuple[list[Protected], list[str]]:
    """The usable stations, and the names of those that were rejected."""
    if study.stations is None:
        if study.lat is None and study.lon is None:
            raise InputError(
                "missing. Give a table of earth stations, or one station's lat and lon.",
                "stations",
                code="missing",
            )
        name = study.name if study.name and study.name != study.kind else "Earth station"
        return [_protected(study, model, {}, name)], []
    keys = station_columns()
    table = read_station_table(study.stations, keys, vars(study), "stations", MOST_STATIONS)
    fault_unplaced(table)
    names, records = _names(table), table.records()
    table.notes = names
    extras = table.extra.to_dict("records") or [{}] * len(names)

    def of_row(position: int) -> Protected:
        cells = records[position]
        cells.pop("call_sign", None)
        station = _protected(study, model, with_band(cells), names[position])
        check_direction(table, cells, station.band.emission.transmits, named_columns().taken)
        row, where = int(table.rows[position]), table.where(position)
        return replace(station, row=row, where=where, extra=extras[position])

    stations = build_rows(table, of_row)
    # The study's band also serves the map and the search for channels.
    serving = {"name", "band_ghz", "freq_ghz"}.union(*(each.inherited for each in stations))
    idle = [name for name in _station_keys() if name not in serving]
    study.warn_unused(idle, "every station has its own, or needs none")
    return stations, [names[position] for position in sorted(table.errors)]


def _station_keys() -> dict[str, Key]:
    return {
        name: key
        for name, key in Licensing.declared().items()
        if key.owner == "station" or name in ("name", *AdjacentKeys.declared())
    }


def station_columns() -> dict[str, Key]:
    """The keys that the table of stations may give."""
    return _station_keys() | {"call_sign": _CALL_SIGN}


def _names(table: Table) -> list[str]:
    """A list whose names repeat has the licensee there, so its call signs serve better."""
    names, signs = (
        table.values.get(heading, pd.Series(None, table.values.index)).astype(object)
        for heading in ("name", "call_sign")
    )
    first, second = (signs, names) if names.dropna().duplicated().any() else (names, signs)
    chosen = first.where(first.notna(), second)
    pairs = zip(chosen, table.rows, strict=True)
    return unique_names([f"Row {row}" if pd.isna(name) else str(name) for name, row in pairs])


def _protected(study: Licensing, model: P452, cells: Mapping[str, Any], name: str) -> Protected:
    with notices.collecting() as noticed:
        keys = _keys(study, {**cells, "name": cells.get("name", name)})
        if cells:
            warn_of_implausible_values(keys)
            keys.warn_of_unused_keys()
        band = _band(keys, model)
    sources = tuple(source for _, source in keys.sources())
    inherited = frozenset(filter(keys.applies, keys.model_fields_set - cells.keys()))
    return Protected(name, None, None, band, {}, noticed, sources, inherited, keys.shield_limit_db)


def _keys(study: Licensing, cells: Mapping[str, Any]) -> ProtectedStation:
    offered = study.pick(study.model_fields_set)
    # The terrain is every station's, so a row's own horizon cannot displace it.
    values = ProtectedStation.inheritable(offered, cells) | {**cells, "dem": study.dem}
    whole = ProtectedStation.with_defaults(values)
    theirs = not_for_links(study, ProtectedStation, values, cells)
    if cells and not whole["direction"] and (powers := {*_POWERS} & values.keys() - cells.keys()):
        warn(
            "risk",
            "direction_assumed",
            "A station with no direction is taken to transmit, as the study gives "
            f'{listing(sorted(powers))}. If it receives, give direction = "receive".',
        )
    table = study.stations
    folders = (*table.folders, *([table.path.parent] if table.path else [])) if table else ()
    values = {name: value for name, value in values.items() if name not in theirs}
    return ProtectedStation.build(values, folders, values.keys() - cells.keys())


def _band(keys: ProtectedStation, model: P452) -> SharedBand:
    """The station and its criterion, on terrain that is open already."""
    band = read_protected_band(keys, model)
    station = band.station
    model.terrain.refuse_swapped(station.lat, station.lon, "lat")
    pointing = station.pointing()
    if station.horizon:
        check_satellite_clears(station.horizon, pointing)
    with notices.collecting():  # to find a fault now; it is built again for each frequency
        station.antenna(band.emission.freq_ghz)
    return band


def pass_on_notices(stations: list[Protected], gathered: list[Notices]) -> None:
    """Give each kind of notice once, with the stations that it concerns."""
    by_code: dict[str, dict[notices.Notice, list[str]]] = {}
    for station, later in zip(stations, gathered, strict=True):
        for notice in dict.fromkeys([*station.noticed.warnings, *later.warnings]):
            by_code.setdefault(notice.code, {}).setdefault(notice, []).append(station.name)
        for noticed in (station.noticed, later):
            notices.pass_on(replace(noticed, warnings=[]))
    by_code.pop("no_overlap", None)  # in a list of stations, most have none
    for code, kinds in by_code.items():
        shown = list(kinds.items())[:_MOST_OF_A_KIND]
        others = {name for names in list(kinds.values())[_MOST_OF_A_KIND:] for name in names}
        for number, (notice, names) in enumerate(shown, 1):
            lead = f"{listing(names, 3)}: " * (len(names) < len(stations))
            more = f" The like holds for {counted(len(others), 'more station')}."
            warn(notice.level, code, lead + notice + more * bool(others and number == len(shown)))
