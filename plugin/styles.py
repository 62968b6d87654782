"""The styles in run.json on QGIS layers, by the code with which the engine saves them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtXml import QDomDocument

if TYPE_CHECKING:
    from zonecast.writers import qgis_styles as qml
else:
    from . import qgis_styles as qml  # the build copies it here

BELOW, MM_PER_PIXEL, NOT_DRAWN = qml.BELOW, qml.MM_PER_PIXEL, qml.NOT_DRAWN
rows_of = qml.rows_of


def dimension(layer: QgsVectorLayer) -> int:
    """0 for a layer of points, 1 for lines and 2 for polygons."""
    shapes: Any = QgsWkbTypes.GeometryType
    return {shapes.PointGeometry: 0, shapes.LineGeometry: 1}.get(layer.geometryType(), 2)


def style_vector(layer: QgsVectorLayer, style: dict[str, Any]) -> None:
    """Apply a result's style to a vector layer."""
    numeric = {field.name(): field.isNumeric() for field in layer.fields().toList()}
    classed = style["column"] in numeric and any(s["value"] is not None for s in style["symbols"])
    values = layer.uniqueValues(layer.fields().indexOf(style["column"])) if classed else ()
    _apply(layer, qml.vector_qml([qml.Part(style, numeric, values)], dimension(layer)))


def style_raster(layer: QgsRasterLayer, style: dict[str, Any]) -> None:
    """Apply a result's style to a raster layer."""
    _apply(layer, qml.raster_qml(style))


def _apply(layer: QgsMapLayer, text: str) -> None:
    document = QDomDocument()
    document.setContent(text)
    layer.importNamedStyle(document)
