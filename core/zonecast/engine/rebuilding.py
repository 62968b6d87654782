"""The study behind one run of a result, with the very inputs that the run had."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from zonecast.base.errors import InputError
from zonecast.engine.input_files import place_today, recorded_as
from zonecast.schema.result import Result, Run
from zonecast.schema.source import IN_MEMORY, LAYER_MARK, Source
from zonecast.schema.study import Study
from zonecast.studies import declaration


def study_of(run: Run, result: Result, instead: Mapping[str, Any] = {}) -> Study:
    """The keys that were given, with the files that the run read. `instead` replaces some.

    It refuses a file that has changed or gone, and data that was never stored.
    """
    model = declaration(run.kind)
    values = {key: run.inputs.get(key) for key in run.given if key not in ("rows", "sweep")}
    for key in values.keys() & model.declared().keys() - instead.keys():
        value, declared = values[key], model.declared()[key]
        if key in run.sources:
            values[key] = _unchanged(run.sources[key], result.input_files, key)
        elif declared.names_a_file(value):
            values[key] = _file(key, str(value), result)
        elif declared.file and value == IN_MEMORY:
            problem = "it was given as data in memory, and a stored result is explained from files."
            raise InputError(problem, key, code="input_changed")
        elif declared.file and isinstance(value, str) and value.startswith("@"):
            values[key] = _earlier_output(key, value, run, result)
    if "rows" in run.given and values.get("columns"):
        # Entries of `columns` that served the table of rows need serve no other.
        values["rows"] = Source("rows", data=[], names_tables=True)
    return model.build(values | {"name": run.name, **instead}, (), run.inherited)


def changed_files(result: Result) -> list[Path]:
    """The input files that are gone, or are no longer as the result read them."""
    return [
        path
        for path, digest in _digests(result).items()
        if not path.is_file() or digest not in (None, Source("", path).hashes()[str(path)])
    ]


def _today(earlier: str, result: Result) -> Path:
    return place_today(earlier, *result.stored_in) if result.stored_in else Path(earlier)


def _digests(result: Result) -> dict[Path, str | None]:
    return {_today(name, result): digest for name, digest in result.input_files.items()}


def _file(key: str, text: str, result: Result) -> Source:
    typed, mark, layer = text.partition(LAYER_MARK)
    # Of several that end alike, the shortest is the one that was typed in full.
    recorded = min(
        recorded_as(typed, result.input_files), key=lambda p: len(p.parts), default=typed
    )
    path = _today(str(recorded), result)
    # The files that its cells name are looked for beside the study file, or where it was run.
    homes = [_today(name, result).parent for name in result.input_files if name.endswith(".toml")]
    homes += path.parents[len(Path(typed).parts) - 1 :][:1]
    source = Source(path.name, path, layer if mark else None, folders=(*homes,), key=key)
    digests = {str(path): digest for path, digest in _digests(result).items()}
    return _unchanged(replace(source, given=text), digests, key)


def _unchanged(source: Source, digests: Mapping[str, str | None], key: str) -> Source:
    if source.path and not source.path.exists():
        raise InputError(
            f"{source.path} has been moved or deleted since the run.", key, code="input_changed"
        )
    for path, digest in source.hashes().items():
        if digests.get(path, digest) != digest:
            raise InputError(f"{path} has changed since the run.", key, code="input_changed")
    return source


def _earlier_output(key: str, text: str, run: Run, result: Result) -> Source:
    name, _, output = text[1:].rpartition("/")
    frame = result.layers.get(output, result.tables.get(output))
    earlier = result.runs[: [each is run for each in result.runs].index(True)]
    owners = {(each.kind, each.name) for each in earlier if name in ("", each.name)}
    if frame is None or not owners:
        raise InputError(f"the result does not hold {text}.", key, code="input_changed")
    own = [owner in owners for owner in zip(frame["kind"], frame["name"], strict=True)]
    return Source(text, data=frame[own].dropna(axis=1, how="all"), key=key)
