"""`zonecast serve`: an engine that stays alive, and answers over its standard input and output.

A request is one line of JSON: `ask` names a function below, and the rest are its arguments. The
reply is any of the events of `--events`, and then one `answer` or `refusal`. Requests are taken in
turn, so it is for the asker to hold back those that have gone stale.
"""

import json
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields as parts_of
from functools import cache, partial
from inspect import signature
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from zonecast.base import notices, progress
from zonecast.base.errors import InputError, ZonecastError, did_you_mean
from zonecast.cli import console, forms, unforeseen
from zonecast.cli.examples import copy_example
from zonecast.cli.options import deliver
from zonecast.schema.columns import quantity, unit_symbol
from zonecast.schema.result import Result
from zonecast.schema.source import Source
from zonecast.schema.working import Question
from zonecast.studies import KINDS, compute, declaration
from zonecast.writers.formats import FORMATS

if TYPE_CHECKING:
    from zonecast.engine.studyfile import Request

Values = dict[str, Any]
Studies = list[dict[str, Any]]  # each has its `kind` and its `values`
_SKETCHED_COLUMNS = ("mode", "geometry", "max_distance_km")


def serve() -> None:
    """Answer JSON lines on standard input until it closes, for the QGIS panel."""
    console.use_events(True)
    for line in sys.stdin.buffer:
        if line.strip():
            print(json.dumps(reply(line), default=str), flush=True)


def reply(line: bytes | str) -> dict[str, Any]:
    try:
        request = json.loads(line)
        function = _ASKS[request.pop("ask")]
        signature(function).bind(**request)
        _check_arguments(request)
    except InputError as error:
        return {"event": "refusal", "message": str(error), "code": error.code}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        form = f'JSON with an "ask" of {", ".join(_ASKS)}, and its arguments'
        return {"event": "refusal", "message": f"a request is {form}.", "code": "bad_request"}
    try:
        return {"event": "answer", **function(**request)}
    except InputError as error:
        place = {"key": error.key, "where": error.where, "problem": error.problem}
        return {"event": "refusal", "message": str(error), "code": error.code, **place}
    except ZonecastError as error:
        return {"event": "refusal", "message": str(error), "code": error.code}
    except Exception as error:  # noqa: BLE001 (the panel's engine must outlive any one request)
        message, code = unforeseen.explain(error)
        return {"event": "refusal", "message": message, "code": code}


def _check_arguments(arguments: dict[str, Any]) -> None:
    """Refuse an argument of the wrong type. Any that is not named here is text."""
    types: dict[str, tuple[Any, str]] = {"values": (dict, "an object"), "studies": (list, "a list")}
    types |= {"wait": (bool, "true or false"), "question": (dict, "an object")}
    for name, value in arguments.items():
        form, words = types.get(name, (str, "text"))
        if not isinstance(value, form) and (name, value) != ("formats", None):
            raise InputError(f"it must be {words}.", name, code="bad_request")
    if (kind := arguments.get("kind", KINDS[0])) not in KINDS:
        problem = f'"{kind}" is not a kind of study.{did_you_mean(kind, KINDS)}'
        raise InputError(problem, "kind", code="bad_request")
    if arguments.get("studies") == [] and "out" in arguments:
        raise InputError("there is no study to run.", "studies", code="bad_request")
    for study in arguments.get("studies", ()):
        if not isinstance(study, dict) or not study.keys() >= {"kind", "values"}:
            raise InputError("each needs a kind and values.", "studies", code="bad_request")
        _check_arguments({name: study[name] for name in ("kind", "values")})


def check(kind: str, values: Values, folder: str = "") -> dict[str, Any]:
    """What is wrong with each value on its own, and how each good number was read."""
    model, faults, numbers = declaration(kind), {}, {}
    for name, value in values.items():
        try:
            with notices.collecting():
                read = model.parse_values({name: value}, (Path(folder),)).get(name)
        except InputError as error:
            faults[name] = error.problem
            continue
        if isinstance(read, float):
            numbers[name] = read, unit_symbol(name)
    return {"faults": faults, "numbers": numbers}


def sketch(values: Values, folder: str = "", kind: str = "contour") -> dict[str, Any]:
    """A station's zone and whom it touches, as a run would give them. No link is screened."""
    if kind not in forms.SKETCHED:
        raise InputError(f"{kind} has no zone to sketch.", "kind", code="bad_request")
    values = {name: v for name, v in values.items() if name not in ("links", "base_stations")}
    with notices.collecting(), progress.shown_by(progress.silent):
        station = declaration(kind).build(values, (Path(folder),))
        output = compute(station.model_copy(update={"name": station.name or kind}))
    contours, touched = output.layers["contours"], output.tables["administrations"]
    drawn = [
        (shape, km)
        for mode, shape, km in zip(*(contours[name] for name in _SKETCHED_COLUMNS), strict=True)
        if mode in ("coordination", "separation")
    ]
    columns = (touched[name] for name in ("administration", "status", "areas"))
    headline = next(iter(output.findings.items()))
    if kind == "dossier":
        headline = "Greatest distance", quantity(max(km for _, km in drawn), "distance_km")
    return {
        "position": list(station.pick(("lat", "lon")).values()),
        "shapes": [shape.wkb_hex for shape, _ in drawn],
        "administrations": list(zip(*columns, strict=True)),
        "headline": headline,
    }


def fields(kind: str, key: str, values: Values, folder: str = "") -> dict[str, Any]:
    """The fields of the study's table `key`, and which of them gives which of its columns."""
    from zonecast.cli.table_fields import table_fields

    return table_fields(kind, key, values, Path(folder))


def run(
    studies: Studies,
    out: str,
    title: str = "",
    folder: str = "",
    formats: str | None = None,
    wait: bool = False,
) -> dict[str, Any]:
    """Run into `out`. A refusal's `where` is "study N" if the fault is in that study's own keys.

    With `wait`, the event "replacing" comes before any file is, and must be answered with a line.
    """
    from zonecast.engine.runner import execute
    from zonecast.engine.studyfile import Request

    requests = [
        Request(study["kind"], study["values"], Path(folder), f"study {number}")
        for number, study in enumerate(studies, 1)
    ]
    return _deliver(partial(execute, requests, title), Path(out), formats, wait)


def compare(before: str, after: str, out: str, title: str = "", wait: bool = False) -> Values:
    """Write what changed from one folder of results to another into `out`."""
    from zonecast.engine.comparison.compare import compare as compared

    return _deliver(partial(compared, before, after, title=title), Path(out), None, wait)


def _deliver(
    work: Callable[[], Result], out: Path, formats: str | None, wait: bool
) -> dict[str, Any]:
    from zonecast.writers.qgis_backdrop import write_backdrop
    from zonecast.writers.staging import before_commit

    computed, usual = cache(work), before_commit.get()
    before_commit.set(_wait_for_the_asker if wait else usual)
    try:
        with suppress(typer.Exit):  # incomplete, as the "done" event has said
            deliver(computed, out, formats)
    finally:
        before_commit.set(usual)
    try:
        write_backdrop(computed(), out)
    except (OSError, ZonecastError) as error:
        console.warning(f"The results are saved, but without towns and relief: {error}")
    return {}


def _wait_for_the_asker() -> None:
    print(json.dumps({"event": "replacing"}), flush=True)
    sys.stdin.buffer.readline()


def explain(folder: str, question: Values) -> dict[str, Any]:
    """The working behind one figure of stored results. Each step is ready to show."""
    from zonecast.engine import explaining
    from zonecast.engine.stored import load

    if unknown := question.keys() - {"name", *(each.name for each in parts_of(Question))}:
        raise InputError(f"it cannot hold {min(unknown)}.", "question", code="bad_request")
    with progress.shown_by(progress.silent):
        title, _, steps = explaining.explain(load(folder), **question).as_text()
    return {"title": title, "steps": steps}


def example(name: str, out: str) -> dict[str, Any]:
    """Copy an example into `out`."""
    copy_example(name, Path(out))
    return {}


def read(path: str) -> dict[str, Any]:
    """The studies of a study file, with each choice as it is declared."""
    from zonecast.engine.studyfile import read_study_file

    with notices.collecting():
        title, requests = read_study_file(Path(path))
    return {"title": title, "studies": _for_a_form(requests)}


def inputs(folder: str) -> dict[str, Any]:
    """The studies that gave a folder of results, with its `title` and `formats`."""
    from zonecast.engine.record import read_record
    from zonecast.engine.rerun import stored_requests
    from zonecast.writers.staging import RECORD

    record = read_record(Path(folder, RECORD))
    with notices.collecting():
        requests = stored_requests(record, Path(folder))
    endings = {Path(name).suffix[1:] for name in record.files}
    formats = [name for name in FORMATS if name in endings or f"{name}.html" in record.files]
    return {
        "title": record.title,
        "formats": formats,
        "folder": str(requests[0].folder),
        "studies": _for_a_form(requests),
    }


def _for_a_form(requests: Sequence["Request"]) -> Studies:
    from zonecast.engine.station import without_other_owners

    studies = []
    for request in requests:
        model = declaration(request.kind)
        keys, values = (
            model.declared(),
            without_other_owners(model, request.values, request.from_station),
        )
        # A form has no inherited values, so it gets only those that apply.
        idle = () if "rows" in values else model.unused_among(values).keys() & request.inherited
        values = {name: value for name, value in values.items() if name not in idle}
        for name, value in values.items():
            if name not in keys:  # no field could show it
                try:
                    declaration(request.kind).parse_values({name: value})
                except InputError as error:
                    raise error.at(request.where) from None
            elif keys[name].choices or keys[name].type == "boolean":
                with suppress(ValueError), notices.collecting():
                    parsed = keys[name].parse(value, (request.folder,))
                    values[name] = value if isinstance(parsed, Source) else parsed
        studies.append({"kind": request.kind, "values": values})
    return studies


def write(path: str, studies: Studies, title: str = "", folder: str = "") -> dict[str, Any]:
    """Save a study file. `kept` names the copy of an earlier one whose comments would be lost."""
    from zonecast.cli.study_writer import write_study_file

    return {"kept": write_study_file(Path(path), title, studies, Path(folder))}


_ASKS: dict[str, Callable[..., dict[str, Any]]] = {
    ask.__name__: ask
    for ask in (check, sketch, fields, run, compare, explain, example, read, inputs, write)
}
