"""The Python functions: one for each study, and one for a study file."""

import inspect
from collections.abc import Callable
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from zonecast.base.notices import collecting
from zonecast.engine.result import Result
from zonecast.engine.runner import execute
from zonecast.engine.studyfile import Request, read_study_file
from zonecast.schema.source import Source
from zonecast.studies import declaration

_OPTIONS = {
    "title": "Heading of the map and the report.",
    "scheduler": "Address of a Dask scheduler, on whose cluster large jobs then run.",
}


def run(
    path: str | PathLike[str], *, title: str | None = None, scheduler: str | None = None
) -> Result:
    """Run every study in a TOML study file.

    `title` replaces the file's. With `scheduler`, the address of a Dask scheduler, large jobs run
    on its cluster.
    """
    with collecting() as noticed:
        own_title, requests = read_study_file(Path(path))
    hashes = Source.of(Path(path).absolute()).hashes()
    result = execute(requests, title or own_title, scheduler)
    result.warnings += noticed.warnings
    result.input_files = hashes | result.input_files
    return result


@cache
def study_function(kind: str) -> Callable[..., Result]:
    """The public function of a study, with the signature and help of its declaration."""
    model = declaration(kind)

    def study(*, title: str | None = None, scheduler: str | None = None, **keys: Any) -> Result:
        return execute([Request(kind, keys)], str(title or ""), scheduler)

    keys = model.declared().values()
    defaults = {key.name: None if key.required else key.default for key in keys}
    parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in (defaults | dict.fromkeys(_OPTIONS)).items()
    ]
    lines = [f"{key.name}{' (required)' * key.required}\n    {key.explanation}" for key in keys]
    lines += [f"{name}\n    {text}" for name, text in _OPTIONS.items()]
    study.__dict__["__signature__"] = inspect.Signature(parameters, return_annotation=Result)
    study.__doc__ = "\n".join([model.description(), "", "Parameters", "----------", *lines])
    study.__name__ = study.__qualname__ = kind
    study.__module__ = "zonecast"
    return study
