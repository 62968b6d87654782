"""Add today's public names to the list that every later release must keep."""

import inspect
import sys
from pathlib import Path
from typing import Any

import typer

import zonecast
from zonecast.cli.app import build_app
from zonecast.studies import KINDS, declaration
from zonecast.writers.formats import FORMATS

PROMISED = Path(__file__).parents[1] / "tests" / "compatibility" / "public-names.txt"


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
    return names


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else PROMISED
    earlier = path.read_text("utf-8").splitlines() if path.exists() else []
    path.write_text("".join(f"{name}\n" for name in sorted({*earlier, *public_names()})), "utf-8")
