"""The Python functions: one for each study, and one for a study file."""

import inspect
import warnings
from collections.abc import Callable
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from pandas import DataFrame

from zonecast.base.errors import InputError
from zonecast.base.notices import Notice, collecting
from zonecast.engine.record import read_record
from zonecast.engine.rerun import stored_requests
from zonecast.engine.result import Result
from zonecast.engine.runner import execute
from zonecast.engine.station import Station
from zonecast.engine.stored import results_folder
from zonecast.engine.studyfile import Request, read_study_file
from zonecast.schema.source import Source
from zonecast.studies import declaration
from zonecast.writers.staging import RECORD

_OPTIONS = {
    "title": "Heading of the map and the report.",
    "scheduler": "Address of a Dask scheduler, on whose cluster large jobs then run.",
}


def run(
    path: str | PathLike[str], *, title: str | None = None, scheduler: str | None = None
) -> Result:
    """Run every study in a TOML study file, or run the result that is stored in a folder again.

    A stored result runs with its stored keys, on its input files as they are now. Its notices name
    each file that has changed. Nothing is written until the new result is saved.

    `title` replaces the file's. With `scheduler`, the address of a Dask scheduler, large jobs run
    on its cluster.
    """
    return _announced(run_file(path, title, scheduler))


def run_file(path: str | PathLike[str], title: str | None, scheduler: str | None) -> Result:
    """Run a study file or a stored result. The caller must say if the result is incomplete."""
    path, hashes = Path(path), {}
    with collecting() as noticed:
        if is_stored(path):
            folder = results_folder(path)
            record = read_record(folder / RECORD)
            own_title, requests = record.title, stored_requests(record, folder)
        else:
            own_title, requests = read_study_file(path)
            hashes = Source.of(path.absolute()).hashes()
    result = execute(requests, title or own_title, scheduler)
    result.warnings[:0] = noticed.warnings
    result.input_files = hashes | result.input_files
    return result


def is_stored(path: Path) -> bool:
    """Whether a path stands for a stored result, and not for a study file."""
    return path.is_dir() or path.name == RECORD or not (path.suffix or path.exists())


def _announced(result: Result) -> Result:
    """A program that never reads `warnings` must still learn that rows are missing."""
    for notice in map(Notice.of, result.warnings):
        if notice.code == "incomplete":
            warnings.warn(notice.message, stacklevel=3)
    return result


@cache
def study_function(kind: str) -> Callable[..., Result]:
    """The public function of a study, with the signature and help of its declaration."""
    model = declaration(kind)

    def study(
        station: Station | DataFrame | None = None, /, *, title: str | None = None,
        scheduler: str | None = None, **keys: Any,
    ) -> Result:  # fmt: skip
        if isinstance(station, DataFrame):
            if keys.get("rows") is not None:
                raise InputError(
                    "the first argument gives the rows already.", "rows", code="conflict"
                )
            # A study that needs one table and answers for its rows, as `links` does, takes it.
            own = (
                k for k in model.answer if k in model.declared() and model.declared()[k].required
            )
            name = next((k for k in own if k not in keys and k not in station), "rows")
            station, keys = None, keys | {name: station}
        if station is not None and not isinstance(station, Station):
            problem = "the first argument must be a zonecast.Station or a DataFrame of rows."
            raise InputError(problem, code="bad_value")
        if station is not None and not model.has_station():
            raise InputError(f"{kind} has no earth station, so it takes none.", code="no_station")
        request = Request.inheriting(kind, keys, station.keys if station else {}, {})
        return _announced(execute([request], str(title or ""), scheduler))

    keys = model.declared().values()
    defaults = {key.name: None if key.required else key.default for key in keys}
    parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in (defaults | dict.fromkeys(_OPTIONS)).items()
    ]
    lines = [f"{key.name}{' (required)' * key.required}\n    {key.explanation}" for key in keys]
    lines += [f"{name}\n    {text}" for name, text in _OPTIONS.items()]
    subject = "station" if model.has_station() else "frame"
    parameters.insert(
        0, inspect.Parameter(subject, inspect.Parameter.POSITIONAL_ONLY, default=None)
    )
    first = "A DataFrame or GeoDataFrame of `rows`, whose index the outputs carry in source_index."
    if model.has_station():
        first += "\n    Or a zonecast.Station, whose keys are used where none is given here."
    lines.insert(0, f"{subject}\n    {first}")
    study.__dict__["__signature__"] = inspect.Signature(parameters, return_annotation=Result)
    study.__doc__ = "\n".join([model.description(), "", "Parameters", "----------", *lines])
    study.__name__ = study.__qualname__ = kind
    study.__module__ = "zonecast"
    return study
