"""One click's print layout: the visible layers, with their legend, findings and credits."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from itertools import count, zip_longest
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPointXY,
    QgsPrintLayout,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsTextFormat,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QFont

from . import bundle, results
from .arguments import wgs84
from .desktop import extent_of, in_focus
from .errors import QgsCsException
from .styles import NOT_DRAWN

# In millimetres, on A4 across.
_MARGIN, _PAGE_WIDTH = 10.0, 297.0
_MAP_TOP, _MAP_HEIGHT = 22.0, 140.0
_LEGEND_COLUMN, _LEGEND_ROWS = 62.0, 32
_FINDING_LINES, _LETTER_WIDTH = 7, 1.55
_MOST_FEATURES = 2000
_WIDEST_LOCAL_DEG = 30  # past this, distances across one map differ too much for a scale bar
# QGIS heads a raster's classes "Band 1 (Gray)", in its own language.
_NO_CLASS = re.compile(rf"\w+ 1(: | \().*\)$|{NOT_DRAWN}$")
_SEA = "#dde8f0"


def make_layout(layers: list[QgsMapLayer], canvas: Any) -> QgsPrintLayout:
    """Add a print layout to the project. `layers` run from the top down."""
    project, runs = QgsProject.instance(), results.behind(layers)
    title = ", ".join(dict.fromkeys(run.title for run in runs[:3])) or project.title() or "Map"
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    names = (f"{title} {number}" if number > 1 else title for number in count(1))
    layout.setName(next(n for n in names if not project.layoutManager().layoutByName(n)))

    legend, width = _legend(layout, layers), _PAGE_WIDTH - 2 * _MARGIN
    map_width = width - _LEGEND_COLUMN * legend.columnCount()
    legend.attemptMove(QgsLayoutPoint(_MARGIN + map_width + 1, _MAP_TOP - 2))
    legend.setLinkedMap(_map(layout, layers, canvas, map_width))
    below = _MAP_TOP + _MAP_HEIGHT + 2
    _label(layout, "Title", title, 16, (_MARGIN, _MARGIN, width, 10))
    _label(layout, "Findings", _findings(runs, map_width), 8, (_MARGIN, below, map_width, 29))
    backdrop = (layer.customProperty(results.BACKDROP) for layer in layers)
    credits = [f"Zonecast {bundle.version()}", *backdrop, *results.credits_of(layers)]
    text = " · ".join(dict.fromkeys(filter(None, credits)))
    _label(layout, "Credits", text, 6, (_MARGIN, below + 30, width, 10))
    project.layoutManager().addLayout(layout)
    return layout


def _findings(runs: list[results.Results], width: float) -> str:
    """Each study's first, then each one's second, while they fit. A list is never cut short."""
    studies = [lines for run in runs for lines in run.findings_by_study()]
    kept: list[list[str]] = [[] for _ in studies]
    room = _FINDING_LINES
    for turn in zip_longest(*studies):
        for study, line in enumerate(turn):
            room -= math.ceil(len(line or "") * _LETTER_WIDTH / width)
            if line and room >= 0:
                kept[study].append(line)
    shown = [line for lines in kept for line in lines]  # by study, so that "Its margin" reads on
    warnings = sum(len(run.record["warnings"]) for run in runs)
    rest = ["more findings"] * (room < 0) + [f"the warnings ({warnings})"] * bool(warnings)
    return "\n".join(shown + [f"See the report for {' and '.join(rest)}."] * bool(rest))


def _legend(layout: QgsPrintLayout, layers: list[QgsMapLayer]) -> Any:
    legend: Any = QgsLayoutItemLegend(layout)
    legend.setId("Legend")
    legend.setAutoUpdateModel(False)
    root, rows = legend.model().rootGroup(), 0
    root.removeAllChildren()
    # A layer of one symbol has no heading, and would seem to belong under the one before it.
    for layer in sorted((one for one in layers if not results.is_backdrop(one)), key=_has_classes):
        node = root.addLayer(layer)
        texts = [entry.data(0) for entry in legend.model().layerLegendNodes(node)]
        rows += len(texts) + 2 * _has_classes(layer)
        kept = [index for index, text in enumerate(texts) if not _NO_CLASS.match(text or "")]
        if isinstance(layer, QgsRasterLayer) and 0 < len(kept) < len(texts):
            QgsMapLayerLegendUtils.setLegendNodeOrder(node, kept)
            legend.model().refreshLayerLegend(node)
    styles: Any = QgsLegendStyle.Style
    for style, size, bold in ((styles.Subgroup, 8, True), (styles.SymbolLabel, 8, False)):
        _set_font(legend.rstyle(style), size, bold)
    legend.rstyle(styles.Symbol).setMargin(QgsLegendStyle.Side.Top, 1)
    legend.setSymbolWidth(6)
    legend.setSymbolHeight(3.2)
    legend.setColumnCount(1 if rows <= _LEGEND_ROWS else 2)
    legend.setBackgroundEnabled(False)
    layout.addLayoutItem(legend)
    return legend


def _has_classes(layer: Any) -> bool:
    renderer = layer.renderer() if isinstance(layer, QgsVectorLayer) else None
    return renderer is None or renderer.type() != "singleSymbol"


def _map(layout: QgsPrintLayout, layers: list[QgsMapLayer], canvas: Any, width: float) -> Any:
    item: Any = QgsLayoutItemMap(layout)
    _add(layout, item, "Map", (_MARGIN, _MAP_TOP, width, _MAP_HEIGHT))
    item.setLayers(layers)
    item.setKeepLayerSet(True)
    item.setFrameEnabled(True)
    if any(results.is_backdrop(layer) and not results.folder_of(layer) for layer in layers):
        item.setBackgroundColor(QColor(_SEA))
    framing = in_focus(layers, canvas)
    local, wide = _local_view(framing), extent_of(framing, canvas) or canvas.extent()
    wide.scale(1.1)
    crs, extent = local or (canvas.mapSettings().destinationCrs(), wide)
    item.setCrs(crs)
    half = max(extent.width() / width, extent.height() / _MAP_HEIGHT) / 2  # for each millimetre
    x, y, across, up = extent.center().x(), extent.center().y(), half * width, half * _MAP_HEIGHT
    item.setExtent(QgsRectangle(x - across, y - up, x + across, y + up))
    if local:
        _scale_bar(layout, item)
    return item


def _local_view(layers: list[QgsMapLayer]) -> tuple[Any, QgsRectangle] | None:
    """A projection that is true to scale round the layers, also across 180° and at a pole."""
    points = [point for layer in layers for point in _corners(layer)]
    angles = [(math.radians(point.y()), math.radians(point.x())) for point in points]
    units = [(math.cos(a) * math.cos(o), math.cos(a) * math.sin(o), math.sin(a)) for a, o in angles]
    x, y, z = (sum(unit[axis] for unit in units) for axis in range(3))
    least = math.hypot(x, y, z) * math.cos(math.radians(_WIDEST_LOCAL_DEG))
    if not points or any(a * x + b * y + c * z < least for a, b, c in units):
        return None
    lat, lon = math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))
    crs = QgsCoordinateReferenceSystem.fromProj(
        f"+proj=aeqd +lat_0={lat:.3f} +lon_0={lon:.3f} +datum=WGS84 +units=m"
    )
    transform = QgsCoordinateTransform(wgs84(), crs, QgsProject.instance())
    box = QgsGeometry.fromMultiPointXY([transform.transform(p) for p in points]).boundingBox()
    box.grow(max(0.06 * max(box.width(), box.height()), 500))
    return crs, box


def _corners(layer: QgsMapLayer) -> list[QgsPointXY]:
    """In degrees. Each part has its own box, since one round them all may span the globe."""
    boxes = [layer.extent()]
    if isinstance(layer, QgsVectorLayer) and layer.featureCount() <= _MOST_FEATURES:
        features: Any = layer.getFeatures(QgsFeatureRequest().setNoAttributes())
        shapes = [feature.geometry() for feature in features if feature.hasGeometry()]
        boxes = [part.boundingBox() for shape in shapes for part in shape.asGeometryCollection()]
    transform = QgsCoordinateTransform(layer.crs(), wgs84(), QgsProject.instance())
    with suppress(QgsCsException):
        return [
            transform.transform(QgsPointXY(x, y))
            for box in boxes
            for x in (box.xMinimum(), box.center().x(), box.xMaximum())
            for y in (box.yMinimum(), box.yMaximum())
        ]
    return []


def _scale_bar(layout: QgsPrintLayout, linked: Any) -> None:
    bar: Any = QgsLayoutItemScaleBar(layout)
    bar.setId("Scale")
    bar.setLinkedMap(linked)
    bar.setStyle("Line Ticks Up")
    units: Any = QgsUnitTypes.DistanceUnit
    bar.applyDefaultSize(units.DistanceKilometers)
    bar.setUnitLabel("km")
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    _set_font(bar, 7)
    layout.addLayoutItem(bar)
    bar.resizeToMinimumWidth()
    bar.attemptMove(QgsLayoutPoint(_MARGIN + 2, _MAP_TOP + _MAP_HEIGHT - 10))


def _label(layout: QgsPrintLayout, name: str, text: str, size: int, box: tuple[float, ...]) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text.replace("[%", "[\u200b%"))  # which would open an expression
    _set_font(label, size, bold=name == "Title")
    _add(layout, label, name, box)


def _set_font(item: Any, size: int, bold: bool = False) -> None:
    font = QFont()
    font.setPointSize(size)
    font.setBold(bold)
    if hasattr(item, "setTextFormat"):
        item.setTextFormat(QgsTextFormat.fromQFont(font))
    else:  # labels and legends before QGIS 3.30
        item.setFont(font)


def _add(layout: QgsPrintLayout, item: Any, name: str, box: tuple[float, ...]) -> None:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(box[0], box[1]))
    item.attemptResize(QgsLayoutSize(box[2], box[3]))
