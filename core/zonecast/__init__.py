"""Zonecast maps where satellite earth stations and terrestrial radio links can share spectrum.

Each study is a function of keyword arguments that returns a Result: see `help(zonecast.contour)`.
`run` runs a study file, `save` writes a result and `web_map` draws one.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from zonecast.base.errors import InputError, OutputError, ZonecastError
from zonecast.base.version import __version__
from zonecast.schema.result import Raster, Result
from zonecast.studies import KINDS

if TYPE_CHECKING:
    from zonecast.engine.api import run
    from zonecast.engine.map_inputs import web_map
    from zonecast.writers.folder import save

__all__ = [
    "InputError",
    "OutputError",
    "Raster",
    "Result",
    "ZonecastError",
    "__version__",
    "run",
    "save",
    "web_map",
]
__all__ += KINDS

# Loaded on first use, so that importing the package (and --help) stays quick.
_HOMES = {"run": "engine.api", "save": "writers.folder", "web_map": "engine.map_inputs"}


def __getattr__(name: str) -> Any:
    if name in KINDS:
        return import_module("zonecast.engine.api").study_function(name)
    if name in _HOMES:
        return getattr(import_module(f"zonecast.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'zonecast' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
