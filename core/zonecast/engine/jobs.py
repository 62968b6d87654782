"""A requested study to the runs that it stands for: itself, or one for each of its `rows`."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.engine.studyfile import Request
from zonecast.readers.tables.stations import check_direction, row_keys
from zonecast.readers.tables.table import Table, read_table
from zonecast.schema.named_columns import naming_columns
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.studies import declaration

MAX_RUNS = 100_000


@dataclass(frozen=True)
class Job:
    study: Study
    name: str
    where: str | None = None
    row: int | None = None
    extra: dict[str, Any] = field(default_factory=dict)  # the row's other cells


def check_request(request: Request) -> dict[str, Any]:
    """The study's own values, checked as far as they can be before any row is read."""
    model = declaration(request.kind)
    try:
        values = model.parse_values(request.values, (request.folder,))
        if "rows" not in values:
            model.build(values)
    except InputError as error:
        raise error.at(request.where) from None
    return values


def plan(request: Request, values: dict[str, Any]) -> list[Job]:
    model = declaration(request.kind)
    name = values.get("name") or request.kind
    values = {k: replace(v, key=k) if isinstance(v, Source) else v for k, v in values.items()}
    if "rows" not in values:
        return [Job(model.build(values), name, request.where)]

    rows: Source = values["rows"]
    with naming_columns(values.get("columns"), model.tables_among(values)) as named:
        table = _read_rows(rows, model, values.get("direction"))
    # A column taken by its number must not displace the very table that the number may be for.
    for group in model.exclusive():
        for entry in (e for e in named.taken if e in group and named.entries[e].isdecimal()):
            for other in named.unread.intersection(group) - {entry}:
                named.take(entry, other, by_number=True)
    names_tables = any(model.declared()[key].file for key in table.values.columns)
    values["rows"] = replace(rows, took=tuple(named.taken), names_tables=names_tables)
    folders = (request.folder, *([rows.path.parent] if rows.path else []))
    studies = []
    for position, cells in enumerate(table.records()):
        try:
            if position not in table.errors:
                study = model.build(_inherit(model, values, cells), folders)
                check_direction(table, cells, getattr(study, "transmits", None), named.taken)
                studies.append(study)
        except InputError as error:
            if error.problem.startswith("missing.") and error.key not in table.values:
                error = _no_column(error, table)
            table.errors[position] = error.at(table.where(position))
    table = table.usable()
    extras: list[Any] = table.extra.to_dict("records") or [{}] * len(studies)
    return [
        Job(study, study.name or name, table.where(position), int(table.rows[position]), extra)
        for position, (study, extra) in enumerate(zip(studies, extras, strict=True))
    ]


def _no_column(error: InputError, table: Table) -> InputError:
    return InputError(
        f"{error.problem} No column gives it: the table has {table.found}. Say which does in "
        f'columns, by heading or number ("{error.key}=HEADING"), or give it for the study.',
        error.key,
    )


def _read_rows(rows: Source, model: type[Study], direction: str | None) -> Table:
    keys = row_keys(model.declared(), direction)
    table = read_table(rows, keys, prefer="sites")
    if {"kind", "site"} <= set(table.extra):  # the output of siting, whose `name` is the study's
        table.values["name"] = table.extra.pop("site")
    if len(table.rows) > MAX_RUNS:
        raise InputError(f"it has over {MAX_RUNS:,} rows, the limit.", "rows", rows.label)
    if table.values.columns.empty:
        raise InputError(
            f"none of its columns is a key of {model.kind}. It has {table.found}. Say which is "
            'which in columns, by heading or number, as in "lat=HEADING".',
            "rows",
            rows.label,
        )
    if table.geometry is not None and "lat" in model.declared():
        # Such a row would otherwise run, unnoticed, at the study's own position.
        unplaced = table.values.get("lat", pd.Series(np.nan, table.values.index)).isna().to_numpy()
        drawn = ~shapely.is_missing(table.geometry)
        table.fault(unplaced & drawn, "lat", "its geometry is not a single point.")
    if not table.extra.columns.empty:
        warn(
            f"{rows.label}: these columns are not keys of {model.kind}, and only pass through to "
            f"the output: {', '.join(table.extra.columns)}."
        )
    return table


def _inherit(model: type[Study], values: dict[str, Any], cells: dict[str, Any]) -> dict[str, Any]:
    replaced = {name for group in model.exclusive() if cells.keys() & group for name in group}
    return {name: value for name, value in values.items() if name not in replaced} | cells
