"""A study's keys as Processing parameters.

Every parameter is optional and starts unset, so that the engine sees only what the user gave and
applies its own defaults. Numbers are text, for the engine to read: a spin box would quietly take
"24 33 00 N" for 24 and "30 ft" for 30.
"""

from __future__ import annotations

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

from .fields import Field

# Names that QGIS 3.22 has, and that later releases keep as aliases which the stubs leave out.
_FLAGS: Any = QgsProcessingParameterDefinition.Flag
SOURCES: Any = QgsProcessing.SourceType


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
    if field.type == "enum":
        options = list(key.options or ("no", "yes"))  # numbered 0 and 1, as the engine reads them
        return QgsProcessingParameterEnum(*named, options, optional=True, usesStaticStrings=True)
    if field.widget == "boolean":
        return QgsProcessingParameterBoolean(*named, key.default)
    if field.widget == "polygons":
        return QgsProcessingParameterFeatureSource(*named, [SOURCES.TypeVectorPolygon])
    if field.type == "source":  # a plain table may hold the coordinates
        return QgsProcessingParameterFeatureSource(*named, [SOURCES.TypeVector])
    if field.widget == "folder":
        return QgsProcessingParameterFile(*named, QgsProcessingParameterFile.Behavior.Folder)
    plain: dict[str, Any] = {
        "point": QgsProcessingParameterPoint,
        "extent": QgsProcessingParameterExtent,
        "raster": QgsProcessingParameterRasterLayer,
        "layer": QgsProcessingParameterMapLayer,
        "file": QgsProcessingParameterFile,
        "string": QgsProcessingParameterString,
    }
    return plain[field.type](*named)
