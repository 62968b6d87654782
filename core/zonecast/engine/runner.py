"""Checks every requested study, runs them in order and combines what they return."""

import time
from collections.abc import Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from typing import Any

from zonecast.base import notices, progress
from zonecast.base.errors import InputError
from zonecast.base.parallel import Local, cores, on_cluster, run_pieces
from zonecast.engine.jobs import Job, check_request, plan
from zonecast.engine.main_answer import index_by_input
from zonecast.engine.record import StoredRequest
from zonecast.engine.result import Result
from zonecast.engine.stored_frames import packed
from zonecast.engine.studyfile import Request
from zonecast.engine.sweep import add_sweep
from zonecast.engine.tabulating import Finished, tabulate
from zonecast.geo.datasets import close_datasets
from zonecast.readers.network import offline
from zonecast.schema import result as data
from zonecast.schema.combining import combine, stack, unique_names
from zonecast.schema.result import SOURCE_INDEX, Run
from zonecast.schema.source import Source
from zonecast.schema.verdict import settled
from zonecast.studies import compute, declaration

_POOL_WORTH_SECONDS = 4.0  # of work; less than this does not pay for starting processes
_PIECE_SECONDS = 0.1
_TRIAL_ROWS = 4
_QUICK_ROW_SECONDS = 0.01


def execute(requests: Sequence[Request], title: str = "", scheduler: str | None = None) -> Result:
    """Run studies in order, and combine their results."""
    checked = [_checked(request) for request in requests]
    _check_names(requests, checked)
    if scheduler and offline():
        raise InputError(
            "ZONECAST_OFFLINE is set, so no cluster may be used.", "scheduler", code="offline"
        )
    results: list[data.Result] = []
    files: dict[str, str | None] = {}
    with ExitStack() as stack:
        stack.callback(close_datasets)  # Windows keeps an open DEM locked
        stack.enter_context(on_cluster(scheduler))
        for request, values in zip(requests, checked, strict=True):
            with notices.collecting() as noticed:
                try:
                    jobs = plan(request, _resolve_references(values, results))
                except InputError as error:
                    raise error.at(request.where) from None
                reserved = {run.name for r in results for run in r.runs if run.kind == request.kind}
                reserved |= _own_names(requests, checked, request)
                names = unique_names([job.name for job in jobs], reserved)
                jobs = [replace(job, name=name) for job, name in zip(jobs, names, strict=True)]
                finished = _run_jobs(jobs)
            results.append(
                tabulate(finished, request.kind, values.get("name") or request.kind, noticed)
            )
            results[-1].requests = [_recorded(request, values)]
            if values.get("sweep"):
                add_sweep(results[-1], {job.name: (job.subject, job.setting) for job in jobs})
            sources = {source for job in jobs for _, source in job.study.sources()}
            for source in sources | {source for item in finished for source in item.output.sources}:
                files |= source.hashes()
    result = combine(results, Result)
    result.title = title or _default_title(result.runs)
    result.input_files = dict(sorted(files.items()))
    return result


def _checked(request: Request) -> dict[str, Any]:
    try:
        return check_request(request)
    except InputError as error:
        if error.key and error.key in request.inherited:
            raise InputError(
                error.problem,
                f"{error.key} (from {request.inherited[error.key]})",
                error.where,
                code=error.code,
            ) from None
        raise


def _recorded(request: Request, values: dict[str, Any]) -> dict[str, Any]:
    """What run.json keeps of a request, so that it can be run again."""
    model = declaration(request.kind)
    displaced = model.parse_values(request.displaced, (request.folder,))
    sources = {k: v for k, v in (displaced | values).items() if isinstance(v, Source)}
    files = {name: str(source.path) for name, source in sources.items() if source.path}
    frames = {k: each for k, source in sources.items() if (each := packed(source, k == "rows"))}
    stored = StoredRequest(
        request.kind, model.as_typed(values), str(request.folder.absolute()), files,
        dict(request.inherited), model.as_typed(displaced), frames,
    )  # fmt: skip
    return vars(stored)


def _check_names(requests: Sequence[Request], checked: Sequence[dict[str, Any]]) -> None:
    for request, values in zip(requests, checked, strict=True):
        own = "rows" not in values and "name" not in request.inherited
        if own and values.get("name") in _own_names(requests, checked, request):
            raise InputError(
                f"another {request.kind} study has this name.",
                "name",
                request.where,
                code="repeated_name",
            )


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


def _resolve_references(values: dict[str, Any], earlier: Sequence[data.Result]) -> dict[str, Any]:
    """Put in the data that "@OUTPUT" or "@NAME/OUTPUT" stands for."""
    resolved = dict(values)
    for key, source in values.items():
        if not isinstance(source, Source) or source.reference is None:
            continue
        name, _, output = source.reference.rpartition("/")
        giving = [r for r in earlier if any(name in ("", run.name) for run in r.runs)]
        frames = [r.layers[output] for r in giving if output in r.layers]
        frames = frames or [r.tables[output] for r in giving if output in r.tables]
        if not frames:
            raise InputError(
                f"no study above this one gives {source.label}.", key, code="bad_reference"
            )
        frame = stack([each[each["name"] == name] if name else each for each in frames])
        resolved[key] = Source(source.label, data=frame)
        if any(
            run.incomplete if name else r.incomplete
            for r in giving
            for run in r.runs
            if name in ("", run.name)
        ):
            notices.warn(
                "risk",
                "incomplete_source",
                f"{source.label} is incomplete, so the results that depend on it are incomplete "
                "too.",
            )
    return resolved


def _run_jobs(jobs: Sequence[Job]) -> list[Finished]:
    if jobs[0].row is None:
        sweeping = progress.task(f"{jobs[0].study.kind}: sweep", len(jobs))
        with sweeping if jobs[1:] else nullcontext(lambda done: None) as advance:
            finished = []
            for job in jobs:
                finished.append(_run_job(job))
                advance(1)
        return finished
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
            notices.reject(job.study.rows.label, job.row, str(outcome), outcome.code)
    return [outcome for outcome in outcomes if isinstance(outcome, Finished)]


def _trial(jobs: Sequence[Job]) -> tuple[list[Finished | InputError], float]:
    """Run the first rows, and say how many seconds one takes."""
    outcomes: list[Finished | InputError] = []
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
    if SOURCE_INDEX not in job.extra:
        index_by_input(study, output)
    inputs = study.recorded()
    given = tuple(key for key in inputs if key in job.study.model_fields_set)
    inputs |= output.resolved
    run = Run(
        kind=study.kind,
        name=job.name,
        title=study.title,
        inputs=inputs,
        given=given,
        labels=study.input_labels(inputs, job.study.own(given)),
        warnings=noticed.warnings,
        verdict=settled(output.verdict, output.findings, noticed.warnings, len(noticed.rejected)),
        findings=output.findings,
        styles=output.styles,
        charts=output.charts,
        rasters=output.rasters,
        exports=output.exports,
        tables={product.name: product.title for product in study.products if product.in_report},
        passed=tuple(job.extra),
        incomplete=bool(noticed.rejected),
        topics=noticed.topics,
        ground=output.ground,
        borders=getattr(study, "borders", None),
        inherited=tuple(sorted({*study.given(given)} - {*job.study.own(given)})),
        sources={key: source for key, source in study.sources() if key != "rows"},
    )
    return Finished(run, output, job.extra, noticed.rejected)


def _default_title(runs: Sequence[Run]) -> str:
    titles = notices.listing(list(dict.fromkeys(run.title for run in runs)), 3)
    return f"{titles}: {runs[0].name}" if len(runs) == 1 and "name" in runs[0].given else titles
