"""The working of a result's figures. It is worked out again, and compared with what is stored."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

from zonecast import studies
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting, listing
from zonecast.engine.rebuilding import changed_files, study_of
from zonecast.geo.datasets import close_datasets
from zonecast.schema.notation import parse_number
from zonecast.schema.overview import worst_first
from zonecast.schema.result import Result, Run
from zonecast.schema.study import Study
from zonecast.schema.working import (
    DisagreementError,
    Question,
    Recorded,
    Step,
    Working,
    unknown_name,
)

_AGAIN = "Run the study again, and explain the new result."
_RANGES = {"azimuth_deg": math.inf, "lat": 90, "lon": 360}
_WITH = {
    "azimuth_deg": ("contour", "separation", "dossier"),
    "link": ("screen", "siting", "licensing", "dossier"),
    "lat": ("siting",),
    "emission": ("dossier",),
    "station": ("licensing",),
    "transmitter": ("separation",),
}


def explain(result: Result, name: object = None, **asked: Any) -> Working:
    """The working that a question asks for. It is refused if it differs from the result."""
    question = _question(asked)
    run, question = _run(result, None if name is None else str(name), question)
    frames = {
        label: frame[(frame["kind"] == run.kind) & (frame["name"].astype(str) == run.name)]
        for label, frame in (result.layers | result.tables).items()
        if {"kind", "name"} <= set(frame)
    }
    recorded = Recorded(frames, run.rasters)
    try:
        with collecting():  # the result has these notices already
            working = studies.explain(_study(run, result, recorded), question, recorded)
    except DisagreementError as error:
        raise _disagreement(result, str(error)) from None
    finally:
        close_datasets()
    if not recorded.confirmed:
        problem = "the result holds no figure to compare this calculation with."
        raise InputError(f"{problem} Save it with the formats gpkg and csv.", code="not_confirmed")
    whose = f"{run.name}: " * (len(result.runs) > 1)
    return replace(working, title=whose + working.title)


def as_frame(working: Working) -> pd.DataFrame:
    """Its steps as rows. `attrs["title"]` says what they explain."""
    frame = pd.DataFrame(list(working.steps), columns=Step._fields).astype({"value": float})
    frame.attrs["title"] = working.title
    return frame


def _question(asked: dict[str, Any]) -> Question:
    values: dict[str, Any] = {}
    for key, value in asked.items():
        if value is not None:
            values[key] = _number(key, value) if key in _RANGES else str(value)
    if {"azimuth_deg", "link"} <= values.keys():
        raise InputError("give only one of azimuth_deg and link.", "link", code="conflict")
    return Question(**values)


def _number(key: str, value: Any) -> float:
    try:
        number = parse_number(value) if isinstance(value, str) else float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not (math.isfinite(number) and abs(number) <= _RANGES[key]):
        raise InputError(f"{value} is not a usable number of degrees.", key, code="bad_value")
    return number


def _run(result: Result, name: str | None, question: Question) -> tuple[Run, Question]:
    """The run that is meant. `name` may also be that of a dossier's emission."""
    runs = [run for run in result.runs if run.kind in studies.EXPLAINED]
    if not runs:
        kinds = listing([*dict.fromkeys(run.kind for run in result.runs)]) or "no study"
        problem = (
            f"a calculation can be shown only for {listing(studies.EXPLAINED, 9)}, and this "
            f"result holds {kinds}."
        )
        raise InputError(problem, code="not_explained")
    if name is not None:
        named = [run for run in runs if run.name == name]
        dossiers = [run for run in runs if run.kind == "dossier" and name in run.findings]
        if not (named or dossiers):
            raise unknown_name("name", name, [run.name for run in runs])
        runs = named or dossiers
        question = question if named else replace(question, emission=name)
    for key, kinds_with in _WITH.items():
        if getattr(question, key) is not None:
            runs = [run for run in runs if run.kind in kinds_with] or runs[:1]
    if len(runs) > 1 and question == Question():
        runs = worst_first(runs)[:1]
    if len({run.name for run in runs}) > 1:
        offered = listing([f'"{each}"' for each in dict.fromkeys(run.name for run in runs)], 8)
        raise InputError(f"missing. Give the name of one run: {offered}.", "name", code="missing")
    return runs[0], question


def _study(run: Run, result: Result, recorded: Recorded) -> Study:
    """A register that has changed or gone lives on in the result's own layer of links."""
    try:
        return study_of(run, result)
    except InputError as error:
        if error.code != "input_changed":
            problem = f"the stored inputs no longer run: {error} {_AGAIN}"
            raise InputError(problem, code="stale_result") from None
        refusal = InputError(f"{error.problem} {_AGAIN}", error.key, code=error.code)
        links = recorded.rows("links")
        if error.key != "links" or run.kind not in ("screen", "licensing") or links is None:
            raise refusal from None
    instead = {"links": links.drop(columns=["kind", "name"]), "pair_by": None, "columns": None}
    try:
        return study_of(run, result, instead)
    except InputError:
        raise refusal from None


def _disagreement(result: Result, difference: str) -> InputError:
    changed = [path.name for path in changed_files(result) if path.suffix != ".toml"]
    cause = "The result may be of another release, or data in memory may have changed."
    if changed:
        cause = f"Changed or gone since the run: {listing(changed)}."
    return InputError(
        f"the calculation would not agree with the result: {difference}. {cause} {_AGAIN}",
        code="input_changed" if changed else "stale_result",
    )
