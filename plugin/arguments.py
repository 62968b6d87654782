"""The values of Processing parameters as the engine's flags. The engine checks them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterExtent,
    QgsProcessingParameterPoint,
    QgsProperty,
)

from .errors import QgsCsException, QgsProcessingException
from .fields import Field
from .layer_files import LayerFiles, plain_file

_EDGE_POINTS = 32  # keep a rectangle's sides in place when it is reprojected


def wgs84() -> QgsCoordinateReferenceSystem:
    """The CRS of latitude and longitude."""
    return QgsCoordinateReferenceSystem("EPSG:4326")


def lat_lon(point: QgsPointXY, crs: Any, transforms: Any) -> tuple[float, float]:
    """The latitude and longitude of a point in any CRS."""
    if crs.isValid() and crs != wgs84():
        try:
            point = QgsCoordinateTransform(crs, wgs84(), transforms).transform(point)
        except QgsCsException:
            raise QgsProcessingException("That point is not on the Earth.") from None
    return point.y(), point.x() - 360 * (180 < point.x() <= 360) + 360 * (-360 <= point.x() < -180)


def given(parameters: dict[str, Any], context: QgsProcessingContext) -> dict[str, Any]:
    """The parameters that are set, with expressions evaluated."""
    values = {}
    for name, value in parameters.items():
        if isinstance(value, QgsProperty):
            value = value.value(context.expressionContext())[0]
        null = value is None or (hasattr(value, "isNull") and value.isNull())
        if not null and not (isinstance(value, (str, list)) and not value):
            values[name] = value
    return values


def flags(
    algorithm: QgsProcessingAlgorithm,
    fields: Sequence[Field],
    values: dict[str, Any],
    context: QgsProcessingContext,
    files: LayerFiles,
) -> list[str]:
    """An algorithm's parameters as the engine's command-line flags."""
    texts: dict[str, str] = {}
    givers: dict[str, str] = {}
    switches = {field.key.name for field in fields if field.key.type == "boolean"}
    for field in (field for field in fields if field.name in values):
        for key, text in _texts(algorithm, field, values, context, files).items():
            if key in givers:
                raise QgsProcessingException(f"Give {givers[key]} or {field.name}, not both.")
            texts[key], givers[key] = text, field.name
    words = []
    for key, text in texts.items():
        flag = "--" + key.replace("_", "-")
        words += [flag, text] if key in switches else [f"{flag}={text}"]
    return words


def _texts(
    algorithm: QgsProcessingAlgorithm,
    field: Field,
    values: dict[str, Any],
    context: QgsProcessingContext,
    files: LayerFiles,
) -> dict[str, str]:
    key, value = field.key, values[field.name]
    if field.widget == "point":
        if not QgsProcessingParameterPoint(field.name).checkValueIsAcceptable(value, context):
            raise _unreadable(field, value, "-4.3675,40.4527 [EPSG:4326]")
        point = algorithm.parameterAsPoint(values, field.name, context)
        crs = algorithm.parameterAsPointCrs(values, field.name, context)
        lat, lon = lat_lon(point, crs, context.transformContext())
        return {key.name: f"{lat:.10f}", f"{key.name.removesuffix('lat')}lon": f"{lon:.10f}"}
    if field.widget == "extent":
        if not QgsProcessingParameterExtent(field.name).checkValueIsAcceptable(value, context):
            raise _unreadable(field, value, "west,east,south,north [EPSG:4326]")
        box = QgsGeometry.fromRect(algorithm.parameterAsExtent(values, field.name, context))
        crs = algorithm.parameterAsExtentCrs(values, field.name, context)
        if crs.isValid() and crs != wgs84():
            return {key.name: files.of_polygon(box.densifyByCount(_EDGE_POINTS), crs, key.name)}
        return {key.name: files.of_polygon(box, wgs84(), key.name)}
    if field.widget == "boolean" and value is key.default:
        return {}  # the tick box was left alone
    if field.widget == "choice" and key.options and value not in key.options:
        # QGIS's own help numbers the options.
        value = {str(index): text for index, text in enumerate(key.options)}.get(str(value), value)
    # A layer may be called "copernicus", but a named source is what the word means.
    named = isinstance(value, str) and value in key.options and not plain_file(value)
    if key.file and value not in key.choices and not named and not isinstance(value, (list, tuple)):
        return {key.name: files.of_value(value, by_name=field.widget not in ("text", "choice"))}
    return {key.name: _text(value)}


def _text(value: Any) -> str:
    if isinstance(value, (list, tuple)):
        return ";".join(map(_text, value))
    if isinstance(value, dict):
        return ";".join(f"{name}={item}" for name, item in value.items())
    if isinstance(value, Path):
        return str(value.absolute())
    return repr(float(value)) if isinstance(value, float) else str(value)


def _unreadable(field: Field, value: Any, example: str) -> QgsProcessingException:
    return QgsProcessingException(f'{field.name}: "{value}" cannot be read. Write it as {example}.')
