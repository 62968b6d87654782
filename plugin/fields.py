"""The parameters and outputs of each algorithm. This file needs no QGIS."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from . import bundle
from .bundle import Key

# QGIS's name for the type of parameter that each widget gets. Any other is a string.
_TYPES = {
    "choice": "enum", "boolean": "boolean", "point": "point", "extent": "extent",
    "polygons": "source", "table": "source", "points": "source", "lines": "source",
    "raster": "raster", "layer": "layer", "file": "file", "folder": "file",
}  # fmt: skip


@dataclass(frozen=True)
class Field:
    """One parameter. A key may have several: a layer or an extent; a point or its coordinates."""

    name: str
    label: str
    help: str
    widget: str  # the key's type or kind of file, or "choice", "point", "extent", "folder"
    key: Key
    essential: bool

    @property
    def type(self) -> str:
        return _TYPES.get(self.widget, "string")


def fields_of(keys: Sequence[Key], alternatives: Sequence[Sequence[str]] = ()) -> list[Field]:
    """The essential fields, and then the others, each group together."""
    groups = list(bundle.in_groups(keys))
    names = {key.name for key in keys}
    fields = [field for key in keys for field in _fields(key, names, _help(key, alternatives))]
    return sorted(fields, key=lambda field: (not field.essential, groups.index(field.key.group)))


def output_keys() -> list[Key]:
    """The options that every run takes."""
    described = bundle.description()
    return [
        Key(
            "formats",
            "Formats",
            f"Files to write: any of {', '.join(described['formats'])}. QGIS loads gpkg, tif, csv.",
            many=True,
            default_text=", ".join(described["default_formats"]),
            options=described["format_words"],
        ),
        Key("title", "Title", "The heading of the map and the report."),
        Key("scheduler", "Dask scheduler", "Run large jobs on the Dask cluster at this address."),
    ]


def _help(key: Key, alternatives: Sequence[Sequence[str]]) -> str:
    text = key.help + (f" Default: {key.default_text}." if key.default_text else "")
    for names in (names for names in alternatives if key.name in names):
        text += f" Give only one of {', '.join(names).upper()}."
    return text + " Required, unless ROWS gives it." * key.required


def position_prefix(name: str, names: Collection[str]) -> str | None:
    """ "aim_" for aim_lat, if with aim_lon it gives a place that can be picked on the map."""
    prefix = name.removesuffix("lat")
    return prefix if prefix not in (name, "sat_") and f"{prefix}lon" in names else None


def _fields(key: Key, names: set[str], help: str) -> Iterator[Field]:
    """The key's own field, and any other ways to give it."""
    name, prefix = key.name.upper(), position_prefix(key.name, names)
    if prefix is not None:
        label = key.label.replace("Latitude", "Position").replace("latitude", "position")
        text = f"A point in any CRS, in place of {name} and {prefix.upper()}LON."
        label = f"{label.partition(' (')[0]} on the map"
        yield Field(f"{prefix.upper()}POINT", label, text, "point", key, key.essential)
    yield Field(name, key.label, help, _widget(key), key, key.essential)

    def other(suffix: str, how: str, widget: str, essential: bool = False) -> Field:
        text = f"In place of {name}. {key.help.partition(' One of: ')[0]}"
        return Field(f"{name}_{suffix}", f"{key.label}, {how}", text, widget, key, essential)

    if key.file == "polygons" and key.name.endswith("area"):
        yield other("EXTENT", "drawn on the map", "extent", key.essential)
    if key.options and not key.choices:
        yield other("NAME", "by name", "choice", key.essential)
    elif key.words:
        yield other("TEXT", "written out", "text")
    if key.file and key.choices:
        yield other("FILE", "from a file", key.file)
    if key.folder:
        yield other("FOLDER", "from a folder", "folder")


def _widget(key: Key) -> str:
    if key.many or key.type == "mapping":
        return "text"
    # A tick box cannot be left unset, so it suits only a switch whose default is known.
    if key.choices or (key.type == "boolean" and key.default is None):
        return "choice"
    return key.file or key.type


def study_fields(study: dict[str, Any]) -> list[Field]:
    """The fields of a study's algorithm, from its description."""
    return fields_of([*map(Key.described, study["keys"]), *output_keys()], study["alternatives"])


def outputs_of(products: Sequence[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """A study's products by output name. A table yields its name to a layer or a raster."""
    outputs: dict[str, dict[str, Any]] = {}
    for product in sorted(products, key=lambda product: product["form"] == "table"):
        name = f"OUTPUT_{product['name']}"
        name += f"_{product['form']}" if name.upper() in outputs else ""
        outputs[name.upper()] = product
    return outputs
