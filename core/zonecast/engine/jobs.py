"""Expands a requested study into its runs: one, or one for each of its `rows`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.engine.station import without_other_owners
from zonecast.engine.studyfile import Request
from zonecast.engine.sweep import Setting, in_words, settings
from zonecast.readers.tables.assumed import restore_assumed, take_assumed
from zonecast.readers.tables.column_sources import IGNORE
from zonecast.readers.tables.stations import (
    check_direction,
    fault_unplaced,
    overrides_method,
    read_station_table,
    with_band,
)
from zonecast.readers.tables.table import Table
from zonecast.scene.shared_band.inheriting import warn_of_use_for_links
from zonecast.scene.station.keys import TRANSMITS
from zonecast.schema.conditions import holds
from zonecast.schema.declaration import Key
from zonecast.schema.findings import position_words
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.result import SOURCE_INDEX
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.studies import declaration

MAX_RUNS = 100_000
_MOST_NAMING_KEYS = 3


@dataclass(frozen=True)
class Job:
    study: Study
    name: str
    where: str | None = None
    row: int | None = None
    extra: dict[str, Any] = field(default_factory=dict)  # the row's other cells
    setting: Setting = field(default_factory=dict)  # of the swept keys
    subject: str = ""  # its name without that setting


def check_request(request: Request) -> dict[str, Any]:
    """The study's own values, checked as far as they can be before any row is read."""
    model = declaration(request.kind)
    try:
        values = model.parse_values(request.values, (request.folder,))
        for setting in settings(model, values.get("sweep", {}), request.folder):
            if "rows" not in values:
                _study(request, values, setting=setting)
    except InputError as error:
        raise error.at(request.where) from None
    return values


def _study(
    request: Request, values: dict[str, Any], cells: Mapping[str, Any] = {},
    setting: Mapping[str, Any] = {},
) -> Study:  # fmt: skip
    """The keys of one run. A row's cells displace the study's values, and a sweep both."""
    model = declaration(request.kind)
    if setting:
        cells = model.inheritable(cells, setting) | dict(setting)
    values = {name: value for name, value in values.items() if name != "sweep"}
    rows: Source | None = values.get("rows")
    folders = (request.folder, *([rows.path.parent] if rows and rows.path else []))
    values = model.inheritable(values, cells) | dict(cells)
    values = without_other_owners(model, values, request.from_station - cells.keys())
    restored = model.inheritable(request.displaced, values)
    return model.build(values | restored, folders, {*request.inherited, *restored} - cells.keys())


def plan(request: Request, values: dict[str, Any]) -> list[Job]:
    """The runs of one requested study. Bad rows are rejected."""
    model = declaration(request.kind)
    values = {k: replace(v, key=k) if isinstance(v, Source) else v for k, v in values.items()}
    swept = settings(model, values.get("sweep", {}), request.folder)
    if "rows" in values:
        jobs = _plan_rows(request, values, swept)
    else:
        name = values.get("name", "")
        jobs = [Job(_study(request, values, {}, s), name, request.where, setting=s) for s in swept]
    for number, job in enumerate(jobs):
        words = [in_words(model.declared()[key], value) for key, value in job.setting.items()]
        name = ", ".join(filter(None, [job.name, *words])) or request.kind
        where = ", ".join(filter(None, [job.where, *words])) or None
        jobs[number] = replace(job, name=name, subject=job.name, where=where)
    return jobs


def filled_keys(request: Request) -> list[set[str]]:
    """The keys that each row of a request's table gives."""
    model = declaration(request.kind)
    values = model.parse_values(request.values, (request.folder,))
    with naming_columns(values.get("columns"), model.tables_among(values)):
        table = _read_rows(values["rows"], model, values)
    edges = {"low_ghz", "high_ghz"}
    return [{*cells, *["band_ghz"] * (edges <= cells.keys())} for cells in table.records()]


def _plan_rows(request: Request, values: dict[str, Any], swept: list[Setting]) -> list[Job]:
    model = declaration(request.kind)
    rows: Source = values["rows"]
    with naming_columns(values.get("columns"), model.tables_among(values)) as named:
        table = _read_rows(rows, model, values)
    # A column taken by its number must not displace the very table that the number may be for.
    for group in model.exclusive():
        for entry in (e for e in named.taken if e in group and named.entries[e].isdecimal()):
            for other in named.unread.intersection(group) - {entry}:
                named.take(entry, other, by_number=True)
    names_tables = any(key.file for name, key in model.declared().items() if name in table.values)
    values["rows"] = replace(rows, took=tuple(named.taken), names_tables=names_tables)
    # What an earlier study only assumed gives way to this study's own keys.
    earlier = take_assumed(table)
    kept = earlier[[*model.inheritable(dict.fromkeys(map(str, earlier)), values)]]
    restore_assumed(table.values, kept, rows.label)
    if len(table.rows) * len(swept) > MAX_RUNS:
        problem = (
            f"together with the rows, the sweep makes more than the limit of {MAX_RUNS:,} runs."
        )
        raise InputError(problem, "sweep", code="limit")
    studies, filled = [], []
    for position, cells in enumerate(table.records()):
        try:
            if position not in table.errors:
                banded = with_band(cells)
                of_row = [_study(request, values, banded, each) for each in swept]
                for study in of_row if "direction" in model.declared() else ():
                    transmits = holds(TRANSMITS.clauses, vars(study))
                    check_direction(table, cells, transmits, named.taken)
                studies.append(of_row)
                filled.append(banded)
        except InputError as error:
            if error.code == "missing" and error.key not in table.values:
                error = _no_column(error, table)
            table.errors[position] = error.at(table.where(position))
    table = table.usable()
    # A key of the study that serves some rows draws no notice in the others.
    serving = {key for key in values if any(s.applies(key) for row in studies for s in row)}
    for of_row, own in zip(studies, filled, strict=True):
        for study in of_row:
            study.inherit(key for key in serving - own.keys() if not study.applies(key))
    _warn_of_two_owners([of_row[0] for of_row in studies], filled)
    names = _row_names(model, filled, values.get("name", ""))
    extras: list[Any] = table.extra.to_dict("records") or [{}] * len(studies)
    if isinstance(rows.data, pd.DataFrame) and not rows.label.startswith("@"):
        labels = rows.data.index[table.rows - 1]  # a frame's rows are counted from 1
        extras = [{**own, SOURCE_INDEX: label} for own, label in zip(extras, labels, strict=True)]
    return [
        Job(study, name, table.where(position), int(table.rows[position]), extra, setting)
        for position, (of_row, name, extra) in enumerate(zip(studies, names, extras, strict=True))
        for study, setting in zip(of_row, swept, strict=True)
    ]


def _warn_of_two_owners(studies: list[Study], filled: list[dict[str, Any]]) -> None:
    """A key of the study describes the station in a row that receives, and a link in another."""
    owners: dict[str, set[str]] = {}
    values = {}
    for study, cells in zip(studies, filled, strict=True):
        keys = study.declared()
        for name in study.given(n for n in study.model_fields_set if keys[n].other_owners):
            if name not in cells:
                owners.setdefault(name, set()).add(keys[name].owner_with(vars(study)))
                values[name] = getattr(study, name)
    both = sorted(name for name, own in owners.items() if own >= {"station", "link"})
    warn_of_use_for_links({name: values[name] for name in both})


def _row_names(model: type[Study], rows: list[dict[str, Any]], shared: str) -> list[str]:
    """A row with no name of its own is named by the cells in which the rows differ."""
    if all(cells.get("name") for cells in rows):
        return [cells["name"] for cells in rows]
    keys = model.declared()
    varied = [k for k in keys if k != "name" and len({repr(cells.get(k)) for cells in rows}) > 1]
    places = {(cells.get("lat"), cells.get("lon")) for cells in rows}
    placed = len(places) > 1 and all(None not in place for place in places)
    if placed:  # a place is name enough, unless it is repeated
        varied = [key for key in varied if key not in ("lat", "lon") and len(places) < len(rows)]

    def by_cells(cells: dict[str, Any]) -> str:
        words = [in_words(keys[key], cells[key]) for key in varied if key in cells]
        if placed:
            words.insert(0, position_words(cells["lat"], cells["lon"]))
        return ", ".join(filter(None, [shared, *words[:_MOST_NAMING_KEYS]]))

    return [cells.get("name") or by_cells(cells) for cells in rows]


def _no_column(error: InputError, table: Table) -> InputError:
    return InputError(
        f"{error.problem} No column gives it: the table has {table.found}. Name its column in the "
        f'key columns, by heading or number ("{error.key}=HEADING"), or give it for the study.',
        error.key,
        code="missing_column",
    )


def _read_rows(rows: Source, model: type[Study], values: Mapping[str, Any]) -> Table:
    table = read_station_table(rows, model.declared(), values, "sites", MAX_RUNS, _name_sites)
    if table.values.columns.empty:
        raise InputError(
            f"none of its columns is a key of {model.kind}. It has {table.found}. Name them in the "
            'key columns, by heading or number, as in "lat=HEADING".',
            "rows",
            rows.label,
            code="missing_column",
        )
    if "lat" in model.declared():
        fault_unplaced(table)
    _warn_of_overrides(table, model.declared().values())
    return table


def _name_sites(table: Table) -> None:
    """In the output of siting, `name` is the study's."""
    if {"kind", "site"} <= set(table.extra):
        table.values["name"] = table.extra.pop("site")
        table.origins["name"] = 'from "site"'


def _warn_of_overrides(table: Table, keys: Iterable[Key]) -> None:
    for name in (key.name for key in keys if overrides_method(key) and key.name in table.headings):
        if name not in table.named and table.values[name].notna().any():
            heading = table.headings[name]
            warn(
                "risk",
                "column_overrides_method",
                f'{table.label}: "{heading}" is read as {name}, and replaces what the method '
                f"would choose. {IGNORE.format(heading)}",
            )
