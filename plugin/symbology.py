"""QGIS symbology as the styles of run.json: the way back from styles.py, for Export web map."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsColorRampShader,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFields,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRenderContext,
    QgsSingleBandPseudoColorRenderer,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import Qt

from .layer_files import LayerFiles
from .results import TOOLTIP
from .styles import BELOW, MM_PER_PIXEL, dimension

_MOST_SYMBOLS = 254
_RAMP_CLASSES = 8
_TOOLTIP_COLUMNS = 10
_SYMBOL, _LABEL = "zonecast_symbol", "zonecast_label"


class VectorDrawing:
    """Asks the renderer which legend entry each feature has, so that any rule or class works."""

    def __init__(self, layer: QgsVectorLayer, frames: bool = True) -> None:
        self.title, self.fields, self.frames = layer.name(), layer.fields(), frames
        self.tooltip = json.loads(layer.customProperty(TOOLTIP, "[]"))
        self.name = _name_column(layer)
        self.shape, self.crs = layer.wkbType(), layer.crs()
        self.source = QgsVectorLayerFeatureSource(layer)
        self.renderer = layer.renderer().clone() if layer.renderer() else None
        self.label = _label_expression(layer)
        self.context = QgsRenderContext()
        scopes = QgsExpressionContextUtils.globalProjectLayerScopes(layer)
        self.context.setExpressionContext(QgsExpressionContext(scopes))
        items = self.renderer.legendSymbolItems() if self.renderer else []
        items = [item for item in items if item.symbol()]
        items = items if len(items) <= _MOST_SYMBOLS else []
        self.keys = [item.ruleKey() for item in items]
        self.symbols = [
            _look(item.symbol(), dimension(layer), layer.opacity())
            | {
                "label": item.label() or (self.title if len(items) == 1 else "Other"),
                "value": index,
            }
            for index, item in enumerate(items)
        ]

    def write(self, files: LayerFiles) -> dict[str, Any]:
        fields = QgsFields(self.fields)
        if self.name:
            fields.rename(fields.indexOf(self.name), "name")
        # Borrowed from a layer, because QGIS 3 and 4 name the types of fields differently.
        added = QgsVectorLayer(f"None?field={_SYMBOL}:integer&field={_LABEL}:string", "", "memory")
        fields.extend(added.fields())
        shown = [name for name in fields.names() if name not in ("fid", "kind", "name")]
        style = {
            "title": self.title,
            "symbols": self.symbols or [{"label": self.title}],
            "column": _SYMBOL,
            "label": _LABEL if self.label else None,
            "tooltip": self.tooltip or shown[:_TOOLTIP_COLUMNS] or ["name"],
            "frames": self.frames,
        }
        file = files.write(self.title, fields, self.shape, self.crs, self._rows())
        return {"file": file, "layer": "features", "title": self.title, "style": style}

    def _rows(self) -> Iterator[tuple[Any, list[Any]]]:
        renderer = self.renderer if self.symbols else None
        expressions = self.context.expressionContext()
        if renderer:
            renderer.startRender(self.context, self.fields)
        try:
            for feature in self.source.getFeatures():
                expressions.setFeature(feature)
                symbol = 0
                if renderer:
                    if not renderer.willRenderFeature(feature, self.context):
                        continue
                    keys = renderer.legendKeysForFeature(feature, self.context)
                    symbol = next((i for i, key in enumerate(self.keys) if key in keys), 0)
                label = self.label.evaluate(expressions) if self.label else None
                yield feature.geometry(), [*feature.attributes(), symbol, label]
        finally:
            if renderer:
                renderer.stopRender(self.context)


def _name_column(layer: QgsVectorLayer) -> str | None:
    """What the page calls each feature: its name, or else the text by which QGIS lists it."""
    texts = [field.name() for field in layer.fields().toList() if not field.isNumeric()]
    named = [name for name in layer.fields().names() if name.lower() == "name"]
    return next(iter(named or [name for name in texts if name == layer.displayField()]), None)


def _label_expression(layer: QgsVectorLayer) -> QgsExpression | None:
    labeling = layer.labeling()
    if not layer.labelsEnabled() or not isinstance(labeling, QgsVectorLayerSimpleLabeling):
        return None
    settings = labeling.settings()
    text = settings.fieldName
    text = text if settings.isExpression else QgsExpression.quotedColumnRef(text)
    return QgsExpression(f"to_string({text})")


def _look(symbol: Any, shape: int, opacity: float) -> dict[str, Any]:
    top, color = symbol.symbolLayer(symbol.symbolLayerCount() - 1), symbol.color()
    look: dict[str, Any] = {"color": color.name()}
    if shape == 0:
        return look | {"radius": _pixels(symbol.size(), symbol.sizeUnit(), 12) / 2}
    if hasattr(top, "penStyle"):  # a line, or an outline alone
        width = _pixels(top.width(), top.widthUnit(), 2)
        return look | {"width": width, "dashed": top.penStyle() != Qt.PenStyle.SolidLine, "fill": 0}
    look["fill"] = color.alphaF() * symbol.opacity() * opacity
    if hasattr(top, "brushStyle"):
        line = top.strokeStyle()
        width = _pixels(top.strokeWidth(), top.strokeWidthUnit(), 2)
        look |= {
            "width": width * (line != Qt.PenStyle.NoPen),
            "dashed": line != Qt.PenStyle.SolidLine,
        }
        if top.brushStyle() == Qt.BrushStyle.NoBrush or not color.alpha():
            look |= {"color": top.strokeColor().name(), "fill": 0}
    return look


def _pixels(size: float, unit: Any, otherwise: float) -> float:
    units: Any = QgsUnitTypes.RenderUnit
    scales = {units.RenderMillimeters: 1 / MM_PER_PIXEL, units.RenderPoints: 4 / 3}
    scales[units.RenderPixels] = 1
    return max(1.0, size * scales[unit]) if unit in scales else otherwise


def raster_style(layer: QgsRasterLayer, frames: bool = True) -> dict[str, Any] | None:
    """A raster layer's classes as a style. None leaves the classes to the engine."""
    renderer, symbols = layer.renderer(), []
    if renderer is None or renderer.usesBands() != [1]:
        return None
    if isinstance(renderer, QgsPalettedRasterRenderer):
        symbols = [_cell(each.label, each.color, value=each.value) for each in renderer.classes()]
    elif isinstance(renderer, QgsSingleBandPseudoColorRenderer) and renderer.shader():
        symbols = _ramp_cells(renderer.shader().rasterShaderFunction())
    symbols = [symbol for symbol in symbols if symbol]
    style = {"title": layer.name(), "symbols": symbols, "frames": frames}
    return style if 0 < len(symbols) <= _MOST_SYMBOLS else None


def _ramp_cells(ramp: Any) -> list[dict[str, Any]]:
    items = ramp.colorRampItemList()
    if ramp.colorRampType() == QgsColorRampShader.Type.Exact or len(items) < 2:
        return [_cell(item.label, item.color, value=item.value) for item in items]
    if ramp.colorRampType() == QgsColorRampShader.Type.Discrete:
        edges = [None, *(i.value + BELOW if math.isfinite(i.value) else None for i in items)]
        return [
            _cell(item.label, item.color, low=low, high=high)
            for item, low, high in zip(items, edges, edges[1:])
        ]
    # A smooth ramp becomes even classes, each in the colour of its middle.
    start, step = items[0].value, (items[-1].value - items[0].value) / _RAMP_CLASSES
    cells = []
    for index in range(_RAMP_CLASSES):
        low, high = start + index * step, start + (index + 1) * step
        _, red, green, blue, _ = ramp.shade(low + step / 2)
        cell = {"label": f"{low:.4g} to {high:.4g}", "low": low, "high": high}
        cells.append(cell | {"color": f"#{red:02x}{green:02x}{blue:02x}"})
    cells[0] |= {"label": f"below {start + step:.4g}", "low": None}
    cells[-1] |= {"label": f"{items[-1].value - step:.4g} or more", "high": None}
    return cells


def _cell(label: str | None, color: Any, **values: Any) -> dict[str, Any]:
    return {"label": label or "", "color": color.name(), **values} if color.alpha() else {}
