"""Zonecast maps where satellite earth stations and terrestrial radio links can share spectrum.

Each study is a function of keyword arguments that returns a Result: see `help(zonecast.contour)`.
A `Station` carries one earth station from study to study.
`run` runs a study file or a stored result. `save` and `load` store a result, `compare` says what
changed between two, and `web_map` draws one. `models` has the propagation models, antenna
patterns and pfd masks as plain functions.
"""

from importlib import import_module

TYPE_CHECKING = False  # importing typing would lengthen the moment in which Ctrl-C is not handled

__all__ = [
    "InputError", "OutputError", "Raster", "Result", "Station", "ZonecastError", "__version__",
    "budget", "compare", "contour", "criteria", "dossier", "footprint", "gso", "heo", "horizon",
    "licensing", "links", "load", "loss_map", "models", "path", "relay", "route", "run",
    "sat_to_fs", "save", "screen", "separation", "siting", "web_map",
]  # fmt: skip

# Loaded on first use, so that importing the package (and --help) stays quick.
_HOMES = {
    **dict.fromkeys(("InputError", "OutputError", "ZonecastError"), "base.errors"),
    **dict.fromkeys(("Result", "save"), "engine.result"),
    "Station": "engine.station",
    "KINDS": "studies",
    "Raster": "schema.result",
    "__version__": "base.version",
    "compare": "engine.comparison.compare",
    "load": "engine.stored",
    "run": "engine.api",
    "web_map": "engine.map_inputs",
}

if TYPE_CHECKING:
    from zonecast import models
    from zonecast.base.errors import InputError, OutputError, ZonecastError
    from zonecast.base.version import __version__
    from zonecast.engine.api import run
    from zonecast.engine.comparison.compare import compare
    from zonecast.engine.map_inputs import web_map
    from zonecast.engine.result import Result, save
    from zonecast.engine.signatures import (
        budget,
        contour,
        criteria,
        dossier,
        footprint,
        gso,
        heo,
        horizon,
        licensing,
        links,
        loss_map,
        path,
        relay,
        route,
        sat_to_fs,
        screen,
        separation,
        siting,
    )  # fmt: skip
    from zonecast.engine.station import Station
    from zonecast.engine.stored import load
    from zonecast.schema.result import Raster
else:  # out of a type checker's sight, so that it reports a misspelt name

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"zonecast.{_HOMES[name]}"), name)
        if name == "models":
            return import_module("zonecast.models")
        if name in __all__:
            return import_module("zonecast.engine.api").study_function(name)
        raise AttributeError(f"module 'zonecast' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__)
