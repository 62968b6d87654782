"""Checks every requested study, runs them in order and merges what they return."""

import time
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from zonecast.base import notices, progress
from zonecast.base.errors import InputError
from zonecast.base.pieces import MANY_ROWS, Local, cores, on_cluster, run_pieces
from zonecast.engine.jobs import Job, check_request, plan
from zonecast.engine.merge import Finished, merge, merged_layer, merged_table
from zonecast.engine.result import Result
from zonecast.engine.studyfile import Request
from zonecast.geo.datasets import close_datasets
from zonecast.readers.network import offline
from zonecast.schema.result import Run
from zonecast.schema.source import Source
from zonecast.studies import compute

_POOL_WORTH_SECONDS = 4.0  # of work; less than this does not pay for starting processes
_PIECE_SECONDS = 0.1
_TRIAL_ROWS = 4
_QUICK_ROW_SECONDS = _POOL_WORTH_SECONDS / MANY_ROWS


def execute(requests: Sequence[Request], title: str = "", scheduler: str | None = None) -> Result:
    checked = [_checked(request) for request in requests]
    _check_names(requests, checked)
    if scheduler and offline():
        raise InputError("ZONECAST_OFFLINE is set, so no cluster may be used.", "scheduler")
    finished: list[Finished] = []
    general = []
    files: dict[str, str | None] = {}
    with ExitStack() as stack:
        stack.callback(close_datasets)  # Windows keeps an open DEM locked
        stack.enter_context(on_cluster(scheduler))
        for request, values in zip(requests, checked, strict=True):
            with notices.collecting() as noticed:
                try:
                    jobs = plan(request, _resolve_references(values, finished))
                except InputError as error:
                    raise error.at(request.where) from None
                reserved = {item.run.name for item in finished if item.run.kind == request.kind}
                reserved |= _own_names(requests, checked, request)
                finished += _run_jobs(_with_unique_names(jobs, reserved))
            general.append((request.kind, values.get("name") or request.kind, noticed))
            for source in {source for job in jobs for _, source in job.study.sources()}:
                files |= source.hashes()
    for source in {source for item in finished for source in item.output.sources}:
        files |= source.hashes()
    result = merge(finished, general, title or _default_title([item.run for item in finished]))
    result.input_files = dict(sorted(files.items()))
    return result


def _checked(request: Request) -> dict[str, Any]:
    try:
        return check_request(request)
    except InputError as error:
        if error.key in request.inherited:
            raise InputError(error.problem, f"{error.key} (from [defaults])", error.where) from None
        raise


def _check_names(requests: Sequence[Request], checked: Sequence[dict[str, Any]]) -> None:
    for request, values in zip(requests, checked, strict=True):
        own = "rows" not in values and "name" not in request.inherited
        if own and values.get("name") in _own_names(requests, checked, request):
            raise InputError(f"another {request.kind} study has this name.", "name", request.where)


def _own_names(
    requests: Sequence[Request], checked: Sequence[dict[str, Any]], request: Request
) -> set[str]:
    """The names that the user gave to the other single studies of this request's kind."""
    return {
        values["name"]
        for other, values in zip(requests, checked, strict=True)
        if other is not request and other.kind == request.kind
        if values.get("name") and "rows" not in values and "name" not in other.inherited
    }


def _with_unique_names(jobs: Sequence[Job], reserved: set[str]) -> list[Job]:
    wanted, taken = {job.name for job in jobs}, set(reserved)
    numbers: Counter[str] = Counter()
    named = []
    for job in jobs:
        name = job.name
        while name in taken or (name != job.name and name in wanted):
            numbers[job.name] += 1
            name = f"{job.name} {numbers[job.name] + 1}"
        taken.add(name)
        named.append(replace(job, name=name))
    return named


def _resolve_references(values: dict[str, Any], finished: Sequence[Finished]) -> dict[str, Any]:
    """Put in the data that "@OUTPUT" or "@NAME/OUTPUT" stands for."""
    resolved = dict(values)
    for key, source in values.items():
        if not isinstance(source, Source) or source.reference is None:
            continue
        name, _, output = source.reference.rpartition("/")
        runs = [item for item in finished if name in ("", item.run.name)]
        if any(output in item.output.layers for item in runs):
            data = merged_layer(runs, output)
        elif any(output in item.output.tables for item in runs):
            data = merged_table(runs, output)
        else:
            raise InputError(f"no study above this one gives {source.label}.", key)
        resolved[key] = Source(source.label, data=data)
        if any(item.rejected for item in runs):
            notices.warn(f"{source.label} is incomplete, and so is what rests on it.")
    return resolved


def _run_jobs(jobs: Sequence[Job]) -> list[Finished]:
    if jobs[0].row is None:
        return [_run_job(jobs[0])]
    outcomes, each = _trial(jobs)
    rest = jobs[len(outcomes) :]
    size = max(1, round(_PIECE_SECONDS / each))
    worth_it = cores() > 1 and each * len(rest) >= _POOL_WORTH_SECONDS
    local: Local = "processes" if worth_it else "serial"
    pieces = [rest[start : start + size] for start in range(0, len(rest), size)]
    for piece in run_pieces(_run_rows, pieces, f"{jobs[0].study.kind}: rows", local):
        outcomes += piece

    errors = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    if len(errors) == len(jobs):
        raise errors[0]
    for job, outcome in zip(jobs, outcomes, strict=True):
        if isinstance(outcome, InputError) and job.study.rows:
            notices.reject(job.study.rows.label, job.row, str(outcome))
    return [outcome for outcome in outcomes if isinstance(outcome, Finished)]


def _trial(jobs: Sequence[Job]) -> tuple[list[Finished | InputError], float]:
    """The first rows and the seconds of one, unless there are enough to share out anyway."""
    outcomes: list[Finished | InputError] = []
    if len(jobs) >= MANY_ROWS:
        return outcomes, _QUICK_ROW_SECONDS
    seconds = []
    with progress.task(f"{jobs[0].study.kind}: first rows", _TRIAL_ROWS) as advance:
        for job in jobs[:_TRIAL_ROWS]:
            start = time.perf_counter()
            outcomes += _run_rows([job])
            if isinstance(outcomes[-1], Finished):
                seconds.append(time.perf_counter() - start)
            advance(1)
    return outcomes, min(seconds, default=_QUICK_ROW_SECONDS)  # the quickest is free of warm-up


def _run_rows(jobs: Sequence[Job]) -> list[Finished | InputError]:
    outcomes: list[Finished | InputError] = []
    for job in jobs:
        try:
            outcomes.append(_run_job(job))
        except InputError as error:
            outcomes.append(error)
    return outcomes


def _run_job(job: Job) -> Finished:
    study = job.study.model_copy(update={"name": job.name})
    with notices.collecting() as noticed:
        try:
            output = compute(study)
        except InputError as error:
            raise error.at(job.where) from None
    inputs = study.recorded()
    inputs |= {key: source.describe() for key, source in study.sources()}
    run = Run(
        kind=study.kind,
        name=job.name,
        title=study.title,
        inputs=inputs | output.resolved,
        given=tuple(key for key in inputs if key in job.study.model_fields_set),
        warnings=noticed.warnings,
        findings=output.findings,
        styles=output.styles,
        charts=output.charts,
        rasters=output.rasters,
        exports=output.exports,
        tables={product.name: product.title for product in study.products if product.in_report},
        passed=tuple(job.extra),
        incomplete=bool(noticed.rejected),
        told=noticed.told,
        ground=noticed.ground,
        borders=getattr(study, "borders", None),
    )
    return Finished(run, output, job.extra, noticed.rejected)


def _default_title(runs: Sequence[Run]) -> str:
    titles = notices.listing(list(dict.fromkeys(run.title for run in runs)), 3)
    return f"{titles}: {runs[0].name}" if len(runs) == 1 and "name" in runs[0].given else titles
