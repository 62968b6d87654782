"""Write the typed signatures of the study functions from their declarations."""

import sys
import textwrap
from pathlib import Path

from zonecast.engine.api import study_function
from zonecast.schema.declaration import Key
from zonecast.studies import KINDS, declaration

STUB = Path(__file__).parents[1] / "core" / "zonecast" / "engine" / "signatures.pyi"
HEAD = """\
# Written by scripts/build_signatures.py. Edit the declaration, then run make docs.
# ruff: noqa: E501
# fmt: off
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Literal, Protocol, SupportsFloat, TypeAlias

from pandas import DataFrame

from zonecast.engine.result import Result
from zonecast.engine.station import Station

class _Shape(Protocol):
    @property
    def __geo_interface__(self) -> object: ...

Number: TypeAlias = float | SupportsFloat | str  # text may carry a unit, or degrees and minutes
File: TypeAlias = str | PathLike[str] | Iterable[object] | _Shape  # or a frame, rows or a geometry
"""
TYPES = {
    "number": "Number",
    "integer": "Number",
    "boolean": "bool | str",
    "text": "str",
    "mapping": "Mapping[str, str | int] | str",
    "file": "File",
}


def annotation(key: Key) -> str:
    """Choices are offered, but any text is allowed, as their case and spelling may vary."""
    if key.of_lists:
        return "Mapping[str, Iterable[object]] | str | None"
    words = ", ".join(f'"{choice}"' for choice in key.choices)
    one = f"Literal[{words}] | {TYPES[key.type]}" if words else TYPES[key.type]
    return f"Iterable[{one}] | {TYPES[key.type]} | None" if key.many else f"{one} | None"


def signature(kind: str) -> str:
    keys = declaration(kind).declared().values()
    lines = [f"{key.name}: {annotation(key)} = ...," for key in keys]
    subject = "station: Station |" if declaration(kind).has_station() else "frame:"
    first = f"{subject} DataFrame | None = ...,"
    lines = [first, "/,", "*,", *lines, "title: str | None = ...,", "scheduler: str | None = ...,"]
    text = (study_function(kind).__doc__ or "").replace("\\", "\\\\")
    parameters, help = (textwrap.indent(part, "    ") for part in ("\n".join(lines), text))
    return f'\ndef {kind}(\n{parameters}\n) -> Result:\n    """{help.lstrip()}\n    """\n'


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else STUB
    path.write_text(HEAD + "".join(map(signature, KINDS)), "utf-8")
