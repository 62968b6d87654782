"""`zonecast serve`: an engine that stays alive, and answers over its standard input and output.

A request is one line of JSON: `ask` names a function below, and the rest are its arguments. The
reply is any of the events of `--events`, and then one `answer` or `refusal`. Requests are taken in
turn, so it is for the asker to hold back those that have gone stale.
"""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from inspect import signature
from pathlib import Path
from typing import Any

import typer

from zonecast.base import notices, progress
from zonecast.base.errors import InputError, ZonecastError, did_you_mean
from zonecast.cli import console, unforeseen
from zonecast.cli.options import deliver
from zonecast.schema.columns import unit_symbol
from zonecast.schema.source import Source
from zonecast.studies import KINDS, compute, declaration

Values = dict[str, Any]
Studies = list[dict[str, Any]]  # each has its `kind` and its `values`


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
    forms = {"values": (dict, "an object"), "studies": (list, "a list")}
    for name, value in arguments.items():
        form, words = forms.get(name, (str, "text"))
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


def sketch(values: Values, folder: str = "") -> dict[str, Any]:
    """A station's coordination contour and whom it touches, as a run would give them."""
    with notices.collecting(), progress.shown_by(progress.silent):
        station = declaration("contour").build(values, (Path(folder),))
        output = compute(station.model_copy(update={"name": station.name or "contour"}))
    contours, touched = output.layers["contours"], output.tables["administrations"]
    columns = (touched[name] for name in ("administration", "status", "areas"))
    return {
        "position": list(station.pick(("lat", "lon")).values()),
        "shapes": [
            shape.wkb_hex
            for mode, shape in zip(contours["mode"], contours["geometry"], strict=True)
            if mode == "coordination"
        ],
        "administrations": list(zip(*columns, strict=True)),
        "headline": next(iter(output.findings.items())),
    }


def run(
    studies: Studies, out: str, title: str = "", folder: str = "", formats: str | None = None
) -> dict[str, Any]:
    """Run into `out`. A refusal's `where` is "study N" if the fault is in that study's own keys."""
    from zonecast.engine.runner import execute
    from zonecast.engine.studyfile import Request
    from zonecast.writers.qgis_backdrop import write_backdrop

    requests = [
        Request(study["kind"], study["values"], Path(folder), f"study {number}")
        for number, study in enumerate(studies, 1)
    ]
    computed = cache(partial(execute, requests, title))
    with suppress(typer.Exit):  # incomplete, as the "done" event has said
        deliver(computed, Path(out), formats)
    try:
        write_backdrop(computed(), Path(out))
    except (OSError, ZonecastError) as error:
        console.warning(f"The results are saved, but without towns and relief: {error}")
    return {}


def read(path: str) -> dict[str, Any]:
    """The studies of a study file, with each choice as it is declared."""
    from zonecast.engine.station import without_other_owners
    from zonecast.engine.studyfile import read_study_file

    with notices.collecting():
        title, requests = read_study_file(Path(path))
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
    return {"title": title, "studies": studies}


def write(path: str, studies: Studies, title: str = "", folder: str = "") -> dict[str, Any]:
    """Save a study file. `kept` names the copy of an earlier one whose comments would be lost."""
    from zonecast.cli.study_writer import write_study_file

    return {"kept": write_study_file(Path(path), title, studies, Path(folder))}


_ASKS: dict[str, Callable[..., dict[str, Any]]] = {
    ask.__name__: ask for ask in (check, sketch, run, read, write)
}
