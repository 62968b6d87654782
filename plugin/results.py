"""A folder of results as styled layers in one named group."""

from __future__ import annotations

import json
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsAbstractMetadataBase,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from . import styles
from .errors import QgsProcessingException

FOLDER, INCOMPLETE = "zonecast/folder", "zonecast/incomplete"
BACKDROP = "zonecast/backdrop"  # the world, towns and relief; its value is the credit
FRAMES, TOOLTIP = "zonecast/frames", "zonecast/tooltip"
_RUN, _ORDER = "zonecast/run", "zonecast/order"
_MOST_IN_FULL = 4  # runs; of more, only their verdicts are listed
_GEOPACKAGE = "results.gpkg"


class _Signals(QObject):
    loaded = pyqtSignal(object)  # Results, once all its layers are in the project


signals = _Signals()
_placers: list[_Placer] = []  # their context deletes them; until then Python must keep them


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.record: dict[str, Any] = json.loads((folder / "run.json").read_bytes())
            self.title: str = self.record["title"] + " (incomplete)" * self.record["incomplete"]
        except (OSError, ValueError, KeyError, TypeError):
            raise QgsProcessingException(
                f"{folder} holds no results of Zonecast. Choose the folder that has their run.json."
            ) from None
        self.framing: list[str] = []  # the layers that the view should show
        self._token = uuid.uuid4().hex
        self._hidden: set[str] = set()
        self._waiting = 0

    def file(self, name: str) -> str | None:
        path = self.folder / name
        return str(path) if name in self.record["files"] and path.is_file() else None

    def missing(self) -> list[str]:
        return [name for name in self.record["files"] if not self.file(name)]

    def product(self, form: str, name: str) -> str | None:
        """Where another algorithm finds a layer, a table, or the first run's raster."""
        if form == "table":
            return self.file(f"{name}.csv")
        if form == "raster":
            names = (raster["file"] for raster in self.record["rasters"])
            return next((self.file(file) for file in names if file.endswith(f"_{name}.tif")), None)
        drawn = any(entry["layer"] == name for entry in self.record["layers"])
        return f"{path}|layername={name}" if drawn and (path := self.file(_GEOPACKAGE)) else None

    @property
    def verdict(self) -> dict[str, Any] | None:
        """Its `words`, `state` and `limits`. Results of 0.2.0 and earlier have none."""
        return self.record.get("verdict")

    def notices_in_brief(self) -> tuple[list[str], str]:
        """A line for each risk, and a count of the other notices in words."""
        overview = self.record.get("overview", {})
        return overview.get("risks", self.record["warnings"]), overview.get("other_notices", "")

    def findings(self) -> Iterator[str]:
        return (line for lines in self.findings_by_study() for line in lines)

    def findings_by_study(self) -> Iterator[list[str]]:
        """The verdict with its limits, and then the findings of each run, worst first."""
        studies = self.record["studies"]
        if self.verdict:
            yield [self.verdict["words"], *self.verdict["limits"]]
        for place in self.record.get("overview", {}).get("order", range(len(studies))):
            study, verdict = studies[place], studies[place].get("verdict") or {}
            whose = f"{study['name']}: " if len(studies) > 1 else ""
            lines = [verdict["words"]] if verdict and whose else []
            if len(studies) <= _MOST_IN_FULL or not verdict:
                said = verdict.get("covers", ())
                lines += [f"{k}: {text}" for k, text in study["findings"].items() if k not in said]
            yield [whose + line for line in lines]

    def load(self) -> None:
        layers, project = self._layers(), QgsProject.instance()
        for layer in layers:
            project.addMapLayer(layer)
            self.place(layer, project)
        if not layers:
            signals.loaded.emit(self)

    def load_on_completion(self, context: QgsProcessingContext) -> None:
        """Leave it to whoever ran the algorithm: a dialog loads the layers, a script need not."""
        _placers[:] = [placer for placer in _placers if not sip.isdeleted(placer)]
        for layer in self._layers():
            context.temporaryLayerStore().addMapLayer(layer)
            details = QgsProcessingContext.LayerDetails(layer.name(), context.project())
            details.forceName = True
            context.addLayerToLoadOnCompletion(layer.id(), details)
            _placers.append(_Placer(self))
            context.layerToLoadOnCompletionDetails(layer.id()).setPostProcessor(_placers[-1])

    def place(self, layer: QgsMapLayer, project: QgsProject | None) -> None:
        """Move a layer that has just been added into the group, in its turn."""
        root = project.layerTreeRoot()
        ours = (g for g in root.findGroups() if g.customProperty(_RUN) == self._token)
        group = next(ours, None)
        if group is None:
            group = root.insertGroup(0, self.title)
            group.setCustomProperty(_RUN, self._token)
        # QGIS has put it beside the current layer, which may be in this very group.
        first, order = root.findLayer(layer.id()), layer.customProperty(_ORDER)
        orders = [node.layer().customProperty(_ORDER) for node in group.findLayers()]
        group.insertLayer(next((i for i, o in enumerate(orders) if o > order), -1), layer)
        if first is not None:
            first.parent().removeChildNode(first)
        self._waiting -= 1
        if not self._waiting:
            for node in group.findLayers():
                shown = node.layerId() not in self._hidden
                node.setItemVisibilityChecked(shown)
                _expand(node, shown and not is_backdrop(node.layer()))
            _expand(group, True)
            signals.loaded.emit(self)

    def _layers(self) -> list[QgsMapLayer]:
        """From the top down: points, lines, polygons, rasters, towns, relief, tables."""
        drawn = [*self._vectors(), *self._rasters()]
        self._hidden = {layer.id() for layer, style in drawn if not style["visible"]}
        self.framing = [
            layer.id() for layer, style in drawn if style["visible"] and style["frames"]
        ]
        for layer, style in drawn:
            layer.setCustomProperty(FRAMES, int(style["frames"]))
            layer.setCustomProperty(TOOLTIP, json.dumps(style["tooltip"]))
        layers = [*(layer for layer, _ in drawn), *self._backdrop(), *self._tables()]
        for order, layer in enumerate(layers):
            layer.setCustomProperty(_ORDER, order)
            layer.setCustomProperty(FOLDER, str(self.folder))
            layer.setCustomProperty(INCOMPLETE, int(self.record["incomplete"]))
            self._document(layer)
        self._waiting = len(layers)
        return layers

    def _vectors(self) -> Iterator[tuple[QgsMapLayer, dict[str, Any]]]:
        entries = self.record["layers"] if self.file(_GEOPACKAGE) else []
        drawings = Counter(entry["layer"] for entry in entries)
        for entry in reversed(entries):
            source = f"{self.file(_GEOPACKAGE)}|layername={entry['layer']}"
            if drawings[entry["layer"]] > 1:
                source += f"|subset={styles.rows_of(entry['kind'], entry['names'])}"
            layer = QgsVectorLayer(source, entry["title"], "ogr")
            styles.style_vector(layer, entry["style"])
            yield layer, entry["style"]

    def _rasters(self) -> Iterator[tuple[QgsMapLayer, dict[str, Any]]]:
        for entry in (e for e in reversed(self.record["rasters"]) if self.file(e["file"])):
            layer = QgsRasterLayer(str(self.folder / entry["file"]), entry["title"], "gdal")
            styles.style_raster(layer, entry["style"])
            yield layer, entry["style"]

    def _backdrop(self) -> Iterator[QgsMapLayer]:
        """What the engine left for the panel, each with its style beside it."""
        index: dict[str, Any] = {}
        with suppress(OSError, ValueError):
            index = json.loads((self.folder / "backdrop" / "index.json").read_bytes())
        # A later run from the command line leaves an earlier one's backdrop in place.
        for entry in index["layers"] if index.get("of") == self.record["files"] else ():
            path = str(self.folder / "backdrop" / entry["file"])
            kind = QgsRasterLayer if path.endswith(".tif") else QgsVectorLayer
            layer = kind(path, entry["title"])
            layer.setCustomProperty(BACKDROP, entry["credit"])
            if layer.isValid():
                yield layer

    def _tables(self) -> Iterator[QgsMapLayer]:
        for path in (self.folder / name for name in self.record["files"] if name.endswith(".csv")):
            source = f"{path.as_uri()}?type=csv&geomType=none&encoding=UTF-8&detectTypes=yes"
            layer = QgsVectorLayer(
                source, path.stem.replace("_", " ").capitalize(), "delimitedtext"
            )
            if layer.isValid():
                yield layer

    def _document(self, layer: QgsMapLayer) -> None:
        """The warnings and the report stay with the layer, under its properties."""
        metadata = layer.metadata()
        metadata.setAbstract("\n".join([self.title, *self.record["warnings"][:10]]))
        for name, file in (("Report", "report.html"), ("Web map", "map.html")):
            if self.file(file):
                url = (self.folder / file).as_uri()
                metadata.addLink(QgsAbstractMetadataBase.Link(name, "WWW:LINK", url))
        layer.setMetadata(metadata)


class _Placer(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results = results

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.results.place(layer, context.project())


def _expand(node: Any, expanded: bool) -> None:
    node.setExpanded(not expanded)  # the Layers panel follows only a change
    node.setExpanded(expanded)


def is_backdrop(layer: QgsMapLayer | None) -> bool:
    """Whether a layer is the world, towns or relief beneath the results."""
    return layer is not None and BACKDROP in layer.customPropertyKeys()


def folder_of(layer: QgsMapLayer | None) -> Path | None:
    """The folder of a layer of results. It is found from the layer's file, which may move."""
    if layer is None or not layer.customProperty(FOLDER):
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    folder = Path(parts.get("path") or layer.source()).parent
    return folder.parent if is_backdrop(layer) else folder


def behind(layers: Iterable[QgsMapLayer | None]) -> list[Results]:
    """The runs that these layers came from, where their records are still there."""
    found = []
    for folder in dict.fromkeys(filter(None, map(folder_of, layers))):
        with suppress(QgsProcessingException):
            found.append(Results(folder))
    return found


def framing(layers: list[QgsMapLayer]) -> list[QgsMapLayer]:
    """Those that a map of them all should open on: the results' own choice, or else any."""
    own = [layer for layer in layers if not is_backdrop(layer)]
    return [layer for layer in own if int(layer.customProperty(FRAMES, 0))] or own


def credits_of(layers: list[QgsMapLayer]) -> list[str]:
    """The credits that a map of these layers must carry."""
    return list(dict.fromkeys(c for run in behind(layers) for c in run.record.get("credits", ())))


def unload(folder: Path, project: QgsProject | None, inputs: Iterable[Any] = ()) -> bool:
    """Remove a folder's layers and the groups that they leave empty, and say if there were any.

    While QGIS holds earlier results open it would go on showing them, and on Windows they could
    not be replaced.
    """
    layers = [
        layer
        for layer in project.mapLayers().values()
        if (own := folder_of(layer)) and own.resolve() == folder.resolve()
    ]
    if any(layer in layers for layer in inputs):
        raise QgsProcessingException(
            f"An input is among the results in {folder}. Choose another folder."
        )
    project.removeMapLayers([layer.id() for layer in layers])
    root = project.layerTreeRoot()
    for group in root.findGroups():
        if group.customProperty(_RUN) and not group.children():
            root.removeChildNode(group)
    return bool(layers)
