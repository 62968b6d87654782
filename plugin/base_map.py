"""What lies beneath every result, once for them all: the world, borders, relief and towns."""

from __future__ import annotations

import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsFillSymbol,
    QgsPalLayerSettings,
    QgsProject,
    QgsProperty,
    QgsRasterLayer,
    QgsSingleSymbolRenderer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor, QPainter

from . import sources
from .results import BACKDROP, CLOSED, FOLDER, Results, folder_of, is_backdrop, path_of

_GROUP = "zonecast/base map"
_ALL_TOWNS = "towns-of-all-results.geojson"
_ORDER = ("towns", "relief", "borders")  # from the top down, as their files begin
_COVERED = 0.9  # of an earlier relief, past which a new one that is about as fine replaces it
_LAND, _BORDER, _NAMES = "#f2efe6", "#a9b0b8", "#8a929c"


def add_world() -> bool:
    """Add QGIS's own copy of Natural Earth at the bottom, and say whether it has one."""
    path = Path(QgsApplication.pkgDataPath()) / "resources" / "data" / "world_map.gpkg"
    layer = QgsVectorLayer(f"{path}|layername=countries", "World", "ogr")
    if not layer.isValid():
        return False
    look = {"color": _LAND, "outline_color": _BORDER, "outline_width": "0.2"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(look)))
    layer.setLabeling(_country_names())
    layer.setLabelsEnabled(True)
    layer.setCustomProperty(BACKDROP, "Borders: Natural Earth")
    QgsProject.instance().addMapLayer(layer, False)
    QgsProject.instance().layerTreeRoot().addLayer(layer)
    return True


def _country_names() -> QgsVectorLayerSimpleLabeling:
    """At a point in each. In a local projection, a far country's outline may cover the map."""
    text, settings = QgsTextFormat(), QgsPalLayerSettings()
    text.setSize(9)
    text.setColor(QColor(_NAMES))
    settings.setFormat(text)
    settings.fieldName, settings.isExpression, settings.priority = 'upper("NAME")', True, 2
    mainland = "geometry_n(order_parts($geometry, 'area($geometry)', false), 1)"
    shapes: Any = QgsWkbTypes.GeometryType
    settings.geometryGenerator = f"pole_of_inaccessibility({mainland}, 0.2)"
    settings.geometryGeneratorEnabled, settings.geometryGeneratorType = True, shapes.PointGeometry
    settings.placement = QgsPalLayerSettings.Placement.OverPoint
    # It must be about as wide on the screen as its name. Areas are in square degrees.
    fits = 'area($geometry) > (@map_scale * 1.7e-8 * (length("NAME") + 2)) ^ 2'
    show: Any = QgsPalLayerSettings.Property
    settings.dataDefinedProperties().setProperty(show.Show, QgsProperty.fromExpression(fits))
    settings.scaleVisibility, settings.maximumScale, settings.minimumScale = True, 1e6, 1e9
    settings.obstacleSettings().setIsObstacle(False)
    return QgsVectorLayerSimpleLabeling(settings)


def add_backdrop(results: Results, given: Collection[str] = ()) -> list[Any]:
    """Bring in the towns, relief and borders of a result, and return the layers that are new.

    A file that was `given` before is not brought back if the user has removed its layer.
    """
    project, added = QgsProject.instance(), []
    for layer in _layers():  # the second release put them in each result's own group
        node = project.layerTreeRoot().findLayer(layer.id())
        if node and node.parent().customProperty("zonecast/run"):
            _place(layer).setItemVisibilityChecked(node.itemVisibilityChecked())
            node.parent().removeChildNode(node)
    stale = [one for one in sources.layers_from(results.folder) if one in _layers()]
    stale = [layer for layer in stale if _sort_of(path_of(layer)) != "towns"]
    for entry in results.backdrop():
        path = results.folder / "backdrop" / entry["file"]
        fresh = (QgsRasterLayer if path.suffix == ".tif" else QgsVectorLayer)(str(path))
        if not fresh.isValid():
            continue
        same = [one for one in _layers() if _gives_way(one, fresh, path, entry["credit"])]
        if not same and entry["file"] in given:
            continue
        if _sort_of(path) == "towns":
            path = _all_towns(path, same)
        layer = same[0] if same else fresh
        sources.point_at(layer, str(path))
        layer.setCustomProperty(BACKDROP, entry["credit"])
        layer.setCustomProperty(FOLDER, str(results.folder))
        if path.suffix == ".tif":  # where two overlap, the ground is not shaded twice
            layer.setBlendMode(QPainter.CompositionMode.CompositionMode_Darken)
        if not same:
            layer.setName(entry["title"])
            added.append(project.addMapLayer(layer, False))
            _place(layer)
        stale = [one for one in stale if one is not layer and one not in same]
        project.removeMapLayers([one.id() for one in same[1:]])
    project.removeMapLayers([layer.id() for layer in stale])
    return added


def remove_unless_from(folders: Collection[Path]) -> bool:
    """Remove the layers of any other folder of results, and say if there were any."""
    project = QgsProject.instance()
    orphans = [layer.id() for layer in _layers() if folder_of(layer) not in folders]
    if orphans:
        project.removeMapLayers(orphans)
        for group in project.layerTreeRoot().findGroups():
            if group.customProperty(_GROUP) and not group.children():
                project.layerTreeRoot().removeChildNode(group)
    return bool(orphans)


def _layers() -> list[Any]:
    layers = QgsProject.instance().mapLayers().values()
    marked = (layer for layer in layers if is_backdrop(layer) and layer.customProperty(FOLDER))
    # Not a layer of the user's that has had the style of one pasted on it.
    return [layer for layer in marked if path_of(layer).parent.name == "backdrop"]


def _sort_of(path: Path) -> str:
    return next((sort for sort in _ORDER if path.name.startswith(sort)), _ORDER[-1])


def _gives_way(layer: Any, fresh: Any, path: Path, credit: str) -> bool:
    """Whether a layer that is there already would show the same as a new one."""
    sort = _sort_of(path)
    if _sort_of(path_of(layer)) != sort:
        return False
    if sort == "towns" or path_of(layer) == path:
        return True
    if sort == "borders" or layer.customProperty(CLOSED):
        return sort == "borders" and layer.customProperty(BACKDROP) == credit
    covered = layer.extent().intersect(fresh.extent()).area() >= _COVERED * layer.extent().area()
    return bool(covered and fresh.rasterUnitsPerPixelY() < 2 * layer.rasterUnitsPerPixelY())


def _all_towns(new: Path, layers: list[Any]) -> Path:
    """Write the towns of these layers and the new ones as one file, each town once."""
    towns = {}
    for path in (*map(path_of, layers), new):
        with suppress(OSError, ValueError, KeyError):
            for town in json.loads(path.read_bytes())["features"]:
                town.pop("id", None)
                towns[town["properties"]["name"], str(town["geometry"])] = town
    for layer in layers:
        sources.close(layer)
    text = json.dumps({"type": "FeatureCollection", "features": [*towns.values()]})
    try:
        new.with_name(_ALL_TOWNS).write_text(text, "utf-8")
    except OSError:
        return new
    return new.with_name(_ALL_TOWNS)


def _place(layer: Any) -> Any:
    root = QgsProject.instance().layerTreeRoot()
    group = next((one for one in root.findGroups() if one.customProperty(_GROUP)), None)
    if group is None:
        nodes = root.children()
        ours = [place for place, node in enumerate(nodes) if node.customProperty("zonecast/run")]
        group = root.insertGroup(max(ours, default=-1) + 1, "Towns and relief")
        group.setCustomProperty(_GROUP, 1)
        group.setExpanded(False)
    rank = _ORDER.index(_sort_of(path_of(layer)))
    others: Any = (node.layer() for node in group.findLayers() if node.layer())
    above = sum(_ORDER.index(_sort_of(path_of(other))) < rank for other in others)
    node = group.insertLayer(above, layer)
    node.setExpanded(False)
    return node
