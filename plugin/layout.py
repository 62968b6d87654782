"""One click's print layout: the visible layers, with their legend, findings and credits."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from itertools import count
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLegendStyle,
    QgsLineSymbol,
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
from qgis.PyQt.QtCore import QObject, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QFont

from . import cases, layout_text, results
from .arguments import wgs84
from .desktop import extent_of, in_focus, visible_layers
from .errors import QgsCsException
from .styles import NOT_DRAWN

# In millimetres, on A4 across.
_MARGIN, _PAGE_WIDTH = 10.0, 297.0
_MAP_TOP, _MAP_HEIGHT = 20.0, 132.0
_FINDINGS_TOP, _FINDINGS_HEIGHT, _CREDITS_TOP = 158.0, 32.0, 196.0
_LEGEND_COLUMN, _LEGEND_ROWS = 62.0, 30
_MOST_FEATURES = 2000
_WIDEST_LOCAL_DEG = 30  # past this, distances across one map differ too much for a scale bar
_GRID_STEPS_DEG = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30)
# QGIS heads a raster's classes "Band 1 (Gray)", in its own language.
_NO_CLASS = re.compile(rf"\w+ 1(: | \().*\)$|{NOT_DRAWN}$")
_SEA = "#dde8f0"
_FRAMED = "zonecast/framed"  # the layers that it was fitted round
_TWINS = "zonecast/twins"  # the layers that a legend leaves out, as it has an entry like theirs
_VIEW = "zonecast/view"  # the extent that the map was given, to tell if the user has moved it


def make_layout(layers: list[QgsMapLayer], canvas: Any) -> QgsPrintLayout:
    """Add a print layout to the project. `layers` run from the top down."""
    project, shown = QgsProject.instance(), layout_text.cases_among(layers)
    title = layout_text.title_of(shown)
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    names = (f"{title} {number}" if number > 1 else title for number in count(1))
    layout.setName(next(n for n in names if not project.layoutManager().layoutByName(n)))

    legend, width = _legend(layout, layers), _PAGE_WIDTH - 2 * _MARGIN
    map_width = width - _LEGEND_COLUMN * legend.columnCount()
    legend.attemptMove(QgsLayoutPoint(_MARGIN + map_width + 1, _MAP_TOP - 2))
    legend.setLinkedMap(_map(layout, layers, canvas, map_width))
    _label(layout, "Title", 15, (_MARGIN, _MARGIN, width - 32, 9), bold=True)
    date = _label(layout, "Date", 9, (_MARGIN + width - 30, _MARGIN + 2, 30, 6))
    date.setHAlign(Qt.AlignmentFlag.AlignRight)
    blocks = min(len(shown), layout_text.MOST_BLOCKS)
    for place in range(blocks):
        left, own = _MARGIN + place * width / blocks, width / blocks - 4
        heading, findings = layout_text.block_names(place)
        _label(layout, heading, 9, (left, _FINDINGS_TOP, own, 5), bold=True)
        _label(layout, findings, 8, (left, _FINDINGS_TOP + 5, own, _FINDINGS_HEIGHT))
    _label(layout, "Credits", 6, (_MARGIN, _CREDITS_TOP, width, 8))
    layout_text.write(layout, shown, layers)
    project.layoutManager().addLayout(layout)
    return layout


class Follower(QObject):
    """Keeps the layouts that were made here true to their results."""

    def __init__(self, canvas: Any) -> None:
        super().__init__()
        self.canvas, self._later = canvas, QTimer(self)
        self._later.setSingleShot(True)
        self._later.timeout.connect(self._after_change)
        self._removed, project = False, QgsProject.instance()
        self._connections = (
            (project.layersRemoved, self._note_removal),
            (project.readProject, self._soon),
            (project.layerTreeRoot().nameChanged, self._soon),
            (cases.signals.loaded, self._follow),
        )
        for signal, slot in self._connections:
            signal.connect(slot)

    def remove(self) -> None:
        self._later.stop()
        for signal, slot in self._connections:
            signal.disconnect(slot)

    def _note_removal(self, *_: object) -> None:
        self._removed = True
        self._soon()

    def _soon(self, *_: object) -> None:
        self._later.start(0)

    def _after_change(self) -> None:
        before = set(QgsProject.instance().mapLayers())
        if self._removed:
            self._removed = False
            cases.tidy_backdrop()
        added = [layer for layer in visible_layers() if layer.id() not in before]
        for layout in QgsProject.instance().layoutManager().printLayouts():
            if layout_text.follows(layout):
                if isinstance(item := layout.itemById("Map"), QgsLayoutItemMap):
                    _add_to_map(item, added)
                if (legend := _own_legend(layout)) is not None:
                    _list_layers(legend, [])
                _rewrite(layout)

    def _follow(self, case: cases.Case, _: object, added: list[Any]) -> None:
        for layout in QgsProject.instance().layoutManager().printLayouts():
            item = layout.itemById("Map")
            if case not in layout_text.cases_of(layout):
                continue
            if isinstance(item, QgsLayoutItemMap):
                self._redraw(layout, item, [one for one in added if one in visible_layers()])
            _rewrite(layout)

    def _redraw(self, layout: Any, item: Any, added: list[Any]) -> None:
        _add_to_map(item, added)
        layers = item.layers()
        if (legend := _own_legend(layout)) is not None:
            _list_layers(legend, added)
            _list_classes(legend)
        if item.customProperty(_VIEW) == _view_of(item):
            framing = item.customProperty(_FRAMED) or []
            framed = [layer for layer in layers if layer.id() in framing]
            _frame(item, framed or results.framing(layers), self.canvas)
            if isinstance(bar := layout.itemById("Scale"), QgsLayoutItemScaleBar):
                _size_scale_bar(bar)


def _add_to_map(item: Any, added: list[Any]) -> None:
    if item.keepLayerSet() and added:
        order = QgsProject.instance().layerTreeRoot().layerOrder()
        item.setLayers([layer for layer in order if layer in (*item.layers(), *added)])


def _rewrite(layout: Any) -> None:
    item = layout.itemById("Map")
    layers = item.layers() if isinstance(item, QgsLayoutItemMap) else []
    layout_text.write(layout, layout_text.cases_of(layout), layers)
    layout.refresh()


def _own_legend(layout: Any) -> Any:
    """Unless the user has left its entries to QGIS."""
    legend = layout.itemById("Legend")
    kept = isinstance(legend, QgsLayoutItemLegend) and not legend.autoUpdateModel()
    return legend if kept else None


def _legend(layout: QgsPrintLayout, layers: list[QgsMapLayer]) -> Any:
    legend: Any = QgsLayoutItemLegend(layout)
    legend.setId("Legend")
    legend.setAutoUpdateModel(False)
    legend.model().rootGroup().removeAllChildren()
    _list_layers(legend, layers)
    rows = _list_classes(legend)
    styles: Any = QgsLegendStyle.Style
    for style, bold in ((styles.Group, True), (styles.Subgroup, True), (styles.SymbolLabel, False)):
        _set_font(legend.rstyle(style), 8 + (style == styles.Group), bold)
    legend.rstyle(styles.Symbol).setMargin(QgsLegendStyle.Side.Top, 1)
    legend.setSymbolWidth(6)
    legend.setSymbolHeight(3.2)
    legend.setColumnCount(1 if rows <= _LEGEND_ROWS else 2)
    legend.setBackgroundEnabled(False)
    layout.addLayoutItem(legend)
    return legend


def _list_layers(legend: Any, new: list[QgsMapLayer]) -> None:
    """Add layers to a legend, each entry once, and take out those that have left the project."""
    root, project = legend.model().rootGroup(), QgsProject.instance()
    for node in root.findLayers():
        if project.mapLayer(node.layerId()) is None:
            node.parent().removeChildNode(node)
    # QGIS 3.40 reads an empty property of a saved project as None, whatever the default is.
    waiting = map(project.mapLayer, (legend.customProperty(_TWINS) or "").split())
    own = [one for one in (*new, *waiting) if one is not None and not results.is_backdrop(one)]
    twins = []
    # A layer of one symbol has no heading, and would seem to belong under the one before it.
    for layer in sorted(own, key=_has_classes):
        listed = [_entry_of(node.layer()) for node in root.findLayers()]
        if _entry_of(layer) in listed:
            twins.append(layer.id())
        else:
            root.insertLayer(-1 if _has_classes(layer) or not listed else _singles(root), layer)
    legend.setCustomProperty(_TWINS, " ".join(twins))


def _entry_of(layer: Any) -> Any:
    """It is the same for layers that a legend would show alike."""
    if not isinstance(layer, QgsVectorLayer) or layer.renderer() is None:
        return layer.id()
    entries = layer.renderer().legendSymbolItems()
    return layer.name(), [(entry.label(), _look_of(entry.symbol())) for entry in entries]


def _look_of(symbol: Any) -> Any:
    if symbol is None:
        return None
    return symbol.opacity(), [part.properties() for part in symbol.symbolLayers()]


def _list_classes(legend: Any) -> int:
    """Bring the classes of a legend's rasters up to date, and count its rows."""
    model, rows = legend.model(), 0
    for node in (node for node in model.rootGroup().findLayers() if node.layer() is not None):
        if isinstance(node.layer(), QgsRasterLayer) and results.folder_of(node.layer()):
            node.removeCustomProperty("legend/node-order")
            model.refreshLayerLegend(node)
            texts = [entry.data(0) for entry in model.layerLegendNodes(node)]
            kept = [index for index, text in enumerate(texts) if not _NO_CLASS.match(text or "")]
            if 0 < len(kept) < len(texts):
                QgsMapLayerLegendUtils.setLegendNodeOrder(node, kept)
                model.refreshLayerLegend(node)
        rows += max(1, len(model.layerLegendNodes(node))) + 2 * _has_classes(node.layer())
    return rows


def _singles(root: Any) -> int:
    return sum(not _has_classes(node.layer()) for node in root.findLayers())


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
    item.setCustomProperty(_FRAMED, [layer.id() for layer in framing])
    item.grids().addGrid(_grid(item))
    if _frame(item, framing, canvas):
        _scale_bar(layout, item)
    _north_arrow(layout, item, _MARGIN + width)
    return item


def _frame(item: Any, framing: list[QgsMapLayer], canvas: Any) -> bool:
    """Fit the map round some layers, and say whether it is true to scale."""
    local, wide = _local_view(framing), extent_of(framing, canvas) or canvas.extent()
    wide.scale(1.1)
    crs, extent = local or (canvas.mapSettings().destinationCrs(), wide)
    item.setCrs(crs)
    width, height = item.rect().width(), item.rect().height()
    half = max(extent.width() / width, extent.height() / height) / 2  # for each millimetre
    x, y, across, up = extent.center().x(), extent.center().y(), half * width, half * height
    item.setExtent(QgsRectangle(x - across, y - up, x + across, y + up))
    item.setCustomProperty(_VIEW, _view_of(item))
    span_deg = 2 * up / (1 if crs.isGeographic() else 111_000)
    step = next((s for s in _GRID_STEPS_DEG if span_deg / s <= 6), _GRID_STEPS_DEG[-1])
    for grid in item.grids().asList()[:1]:
        grid.setIntervalX(step)
        grid.setIntervalY(step)
        grid.setAnnotationPrecision(max(0, -math.floor(math.log10(step))))
    item.updateBoundingRect()  # to make room for the grid's figures
    return bool(local)


def _view_of(item: Any) -> str:
    box = item.extent()
    return " ".join(f"{edge:.5g}" for edge in (box.xMinimum(), box.yMinimum(), box.width()))


def _grid(item: Any) -> Any:
    grid: Any = QgsLayoutItemMapGrid("Latitude and longitude", item)
    grid.setCrs(wgs84())
    look = {"color": "90,100,112,110", "width": "0.1"}
    grid.setLineSymbol(QgsLineSymbol.createSimple(look))
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(grid.AnnotationFormat.DecimalWithSuffix)
    text = QgsTextFormat()
    text.setSize(7)
    grid.setAnnotationTextFormat(text)
    sides, shown = grid.BorderSide, grid.DisplayMode
    for side in (sides.Top, sides.Right):
        grid.setAnnotationDisplay(shown.HideAll, side)
    grid.setAnnotationDisplay(shown.LatitudeOnly, sides.Left)
    grid.setAnnotationDisplay(shown.LongitudeOnly, sides.Bottom)
    grid.setAnnotationDirection(grid.AnnotationDirection.Vertical, sides.Left)
    return grid


def _north_arrow(layout: QgsPrintLayout, linked: Any, right: float) -> None:
    arrow: Any = QgsLayoutItemPicture(layout)
    arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    _add(layout, arrow, "North", (right - 10, _MAP_TOP + 2, 8, 11))
    arrow.setLinkedMap(linked)
    arrow.setNorthMode(arrow.NorthMode.TrueNorth)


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
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1)
    _set_font(bar, 7)
    layout.addLayoutItem(bar)
    _size_scale_bar(bar)
    bar.attemptMove(QgsLayoutPoint(_MARGIN + 2, _MAP_TOP + _MAP_HEIGHT - 10))


def _size_scale_bar(bar: Any) -> None:
    units: Any = QgsUnitTypes.DistanceUnit
    bar.applyDefaultSize(units.DistanceKilometers)
    bar.setUnitLabel("km")
    bar.resizeToMinimumWidth()


def _label(
    layout: QgsPrintLayout, name: str, size: int, box: tuple[float, ...], bold: bool = False
) -> Any:
    label = QgsLayoutItemLabel(layout)
    label.setText(layout_text.expression_for(name))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    _set_font(label, size, bold)
    _add(layout, label, name, box)
    return label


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
