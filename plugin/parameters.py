"""A study's keys as Processing parameters.

Every parameter is optional and starts unset, so that the engine sees only what the user gave and
applies its own defaults. Numbers are text, for the engine to read: a spin box would quietly take
"24 33 00 N" for 24 and "30 ft" for 30.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from . import bundle
from .bundle import Key

# Names that QGIS 3.22 has, and that later releases keep as aliases which the stubs leave out.
_FLAGS: Any = QgsProcessingParameterDefinition.Flag
SOURCES: Any = QgsProcessing.SourceType


@dataclass(frozen=True)
class Field:
    """One parameter. A key may have several: a layer or an extent; a point or its coordinates."""

    name: str
    label: str
    help: str
    widget: str  # the key's type or kind of file, or "choice", "point", "extent", "folder"
    key: Key
    essential: bool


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


def definition(field: Field) -> QgsProcessingParameterDefinition:
    """The Processing parameter for one field."""
    made: QgsProcessingParameterDefinition = _definition(field)
    made.setHelp(escape(field.help, quote=False))
    made.setFlags(made.flags() | _FLAGS.FlagOptional)
    if not field.essential:
        made.setFlags(made.flags() | _FLAGS.FlagAdvanced)
    return made


def _definition(field: Field) -> Any:
    key, named = field.key, (field.name, field.label)
    if field.widget == "choice":
        options = list(key.options or ("no", "yes"))  # numbered 0 and 1, as the engine reads them
        return QgsProcessingParameterEnum(*named, options, optional=True, usesStaticStrings=True)
    if field.widget == "boolean":
        return QgsProcessingParameterBoolean(*named, key.default)
    if field.widget == "polygons":
        return QgsProcessingParameterFeatureSource(*named, [SOURCES.TypeVectorPolygon])
    if field.widget in ("table", "points", "lines"):  # a plain table may hold the coordinates
        return QgsProcessingParameterFeatureSource(*named, [SOURCES.TypeVector])
    if field.widget == "folder":
        return QgsProcessingParameterFile(*named, QgsProcessingParameterFile.Behavior.Folder)
    plain: dict[str, Any] = {
        "point": QgsProcessingParameterPoint,
        "extent": QgsProcessingParameterExtent,
        "raster": QgsProcessingParameterRasterLayer,
        "layer": QgsProcessingParameterMapLayer,
        "file": QgsProcessingParameterFile,
    }
    return plain.get(field.widget, QgsProcessingParameterString)(*named)
