"""Several results as one. Study files, `save` and `zonecast map` all combine their results here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, get_args

import pandas as pd

from zonecast.base.notices import Notice, Rejection, Topic, counted, listing
from zonecast.schema.result import Result, Run, rasters_of

Whole = TypeVar("Whole", bound=Result)
_NULLABLE: dict[str, Any] = {"boolean": "boolean", "string": "str"}
Renamed = dict[tuple[str, str], str]  # new names, by kind and old name


def combine(results: Sequence[Result], into: type[Whole]) -> Whole:
    """Join results as if one study file had held them all. A repeated name gets a number."""
    whole = into(title=listing(list(dict.fromkeys(each.title for each in results)), 3))
    frames: dict[tuple[str, str], list[pd.DataFrame]] = {}
    notices: list[Notice] = []
    for each in results:
        renamed = _add_runs(whole, each.runs)
        for form, named in (("layers", each.layers), ("tables", each.tables)):
            for name, frame in named.items():
                frames.setdefault((form, name), []).append(_with_names(frame, renamed))
        owned = {id(raster) for run in each.runs for raster in run.rasters.values()}
        whole.rasters |= {k: v for k, v in each.rasters.items() if id(v) not in owned}
        notices += _named_notices(each, renamed)
        for topic in get_args(Topic):
            setattr(whole, topic, [*dict.fromkeys([*getattr(whole, topic), *getattr(each, topic)])])
        whole.input_files |= each.input_files
        whole.charts += each.charts
        whole.rows_not_run += each.rows_not_run
    if all(each.requests for each in results):
        whole.requests = [request for each in results for request in each.requests]
    for (form, name), parts in frames.items():
        getattr(whole, form)[name] = stack(parts)
    whole.rasters |= rasters_of(whole.runs)
    if "row" in (rejected := whole.tables.get("rejected", pd.DataFrame())):
        same = [name for name in ("kind", *Rejection._fields) if name in rejected]
        whole.tables["rejected"] = rejected = rejected.drop_duplicates(same, ignore_index=True)
        notices = [_incomplete(rejected), *(n for n in notices if n.code != "incomplete")]
    whole.warnings = [*_each_once(notices, several=len(whole.runs) > 1)]
    return whole


def with_run_names(result: Result, names: Renamed) -> Result:
    """The same result with some of its runs renamed."""
    return replace(
        result,
        runs=[replace(run, name=names.get((run.kind, run.name), run.name)) for run in result.runs],
        layers={name: _with_names(frame, names) for name, frame in result.layers.items()},
        tables={name: _with_names(frame, names) for name, frame in result.tables.items()},
        warnings=[*_named_notices(result, names)],
    )


def stack(frames: Sequence[pd.DataFrame]) -> Any:
    """Frames one below another. A column keeps its type where some rows lack it."""
    # An empty frame's columns have no real types, and would spoil those of the others.
    frame = pd.concat([part for part in frames if len(part)] or frames[:1], ignore_index=True)
    for column in frame.columns[frame.dtypes == "object"]:
        if kind := _NULLABLE.get(pd.api.types.infer_dtype(frame[column])):
            frame[column] = frame[column].astype(kind)
    return frame


def unique_names(names: Sequence[str], reserved: Iterable[str] = ()) -> list[str]:
    """Number each name that is reserved or repeated: "Goonhilly", "Goonhilly 2"."""
    wanted, taken, numbers, unique = {*names}, {*reserved}, dict.fromkeys(names, 1), []
    for name in names:
        own = name
        while own in taken or (own != name and own in wanted):
            numbers[name] += 1
            own = f"{name} {numbers[name]}"
        taken.add(own)
        unique.append(own)
    return unique


def _add_runs(whole: Result, runs: Sequence[Run]) -> Renamed:
    renamed: Renamed = {}
    for kind in {run.kind for run in runs}:
        names = [run.name for run in runs if run.kind == kind]
        unique = unique_names(names, (run.name for run in whole.runs if run.kind == kind))
        renamed |= {(kind, old): new for old, new in zip(names, unique, strict=True) if old != new}
    for run in runs:
        # A raster is known by its identity, and one result may be given twice.
        rasters = {name: replace(raster) for name, raster in run.rasters.items()}
        name = renamed.get((run.kind, run.name), run.name)
        whole.runs.append(replace(run, name=name, rasters=rasters))
    return renamed


def _with_names(frame: pd.DataFrame, renamed: Renamed) -> Any:
    if not renamed or not {"kind", "name"} <= set(frame):
        return frame
    owners = zip(frame["kind"], frame["name"], strict=True)
    return frame.assign(name=[renamed.get(owner, owner[1]) for owner in owners])


def _named_notices(result: Result, renamed: Renamed) -> list[Notice]:
    """Its notices, each with the names that its runs have in the whole."""
    new = {old: name for (_, old), name in renamed.items()}
    only = result.runs[0] if len(result.runs) == 1 else None
    notices = []
    for notice in map(Notice.of, result.warnings):
        names = notice.names or ([only.name] if only and notice in only.warnings else [])
        notices.append(
            Notice(notice.level, notice.code, notice.message, [new.get(n, n) for n in names])
        )
    return notices


def _each_once(notices: Sequence[Notice], several: bool) -> list[Notice]:
    """The same notice from many runs is one. Those that concern no run come first."""
    alike: dict[tuple[bool, str], list[Notice]] = {}
    for notice in sorted(notices, key=lambda notice: bool(notice.names)):
        alike.setdefault((bool(notice.names) and several, notice.message), []).append(notice)
    return [
        Notice(
            same[0].level, same[0].code, message,
            [*dict.fromkeys(name for notice in same for name in notice.names)] if named else (),
        )
        for (named, message), same in alike.items()
    ]  # fmt: skip


def _incomplete(rejected: pd.DataFrame) -> Notice:
    return Notice(
        "risk",
        "incomplete",
        f"Incomplete: {counted(len(rejected), 'row')} of the input could not be used. See the "
        f"rejected table. The first: {rejected['reason'].iloc[0]}",
    )
