"""Add today's public names to the list that every later release must keep."""

import inspect
import sys
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import typer

import zonecast
from zonecast.cli.app import build_app
from zonecast.cli.describe import description
from zonecast.studies import KINDS, declaration
from zonecast.writers.formats import FORMATS

ROOT = Path(__file__).parents[1]
PROMISED = ROOT / "tests" / "compatibility" / "public-names.txt"
_OF_EVERY_RUN = (
    "parameter OUTPUT folderDestination", "output OUTPUT", "output REPORT", "output MAP",
    "output INCOMPLETE",
)  # fmt: skip
_OF_THE_MAP = (
    "parameter LAYERS multilayer", "parameter TITLE string", "parameter FRAME multilayer",
    "parameter OUTPUT fileDestination", "output OUTPUT",
)  # fmt: skip


def public_names() -> set[str]:
    names = {f"python {name}" for name in zonecast.__all__} | {f"format {name}" for name in FORMATS}
    for name in ("run", "save", "load", "compare", "web_map", "Result", "Raster"):
        names |= {
            f"python {name} {p}" for p in inspect.signature(getattr(zonecast, name)).parameters
        }
    for name in zonecast.models.__all__:
        parameters = inspect.signature(getattr(zonecast.models, name)).parameters
        names |= {f"python models.{name} {p}" for p in parameters}
    for name in ("save", "plot", "explore", "to_geodataframe"):
        parameters = inspect.signature(getattr(zonecast.Result, name)).parameters
        names |= {f"python Result.{name} {p}" for p in parameters}
    names |= {f"python Result.{name}" for name in ("findings", "incomplete", "notices")}
    app: Any = typer.main.get_command(build_app(KINDS[:1]))
    for name, command in {"zonecast": app, **app.commands}.items():
        # A study's own flags follow from its keys.
        options = [
            p
            for p in command.params
            if name not in KINDS or p.name not in declaration(name).declared()
        ]
        names |= {f"command {name} {flag}" for option in options for flag in option.opts}
    for kind in KINDS:
        for key in declaration(kind).declared().values():
            names.add(f"{kind} key {key.name} {key.type}{' list' * key.many}")
            names |= {f"{kind} choice {key.name} {choice}" for choice in key.choices}
        for product in declaration(kind).products:
            names.add(f"{kind} {product.form} {product.name}")
            names |= {f"{kind} {product.form} {product.name} {name}" for name in product.columns}
    return names | qgis_names()


def plugin_module(name: str) -> Any:
    """One of the plugin's modules that need no QGIS, as it is once the ZIP has been built."""
    package = ModuleType("plugin_alone")
    package.__path__ = [str(ROOT / "plugin"), str(ROOT / "core/zonecast/schema")]
    sys.modules.setdefault(package.__name__, package)
    vars(import_module("plugin_alone.bundle"))["description"] = cache(description)
    return import_module(f"plugin_alone.{name}")


def qgis_names() -> set[str]:
    """The algorithms, with their parameters' types and their outputs. QGIS checks this list."""
    fields = plugin_module("fields")
    names = {"qgis run parameter INPUT file", *(f"qgis map {name}" for name in _OF_THE_MAP)}
    runs = {s["kind"]: (fields.study_fields(s), s["products"]) for s in description()["studies"]}
    runs["run"] = fields.fields_of(fields.output_keys()), []
    for kind, (parameters, products) in runs.items():
        own = [f"parameter {field.name} {field.type}" for field in parameters]
        own += [f"output {name}" for name in fields.outputs_of(products)]
        names |= {f"qgis {kind} {name}" for name in (*own, *_OF_EVERY_RUN)}
    return names


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else PROMISED
    earlier = path.read_text("utf-8").splitlines() if path.exists() else []
    path.write_text("".join(f"{name}\n" for name in sorted({*earlier, *public_names()})), "utf-8")
