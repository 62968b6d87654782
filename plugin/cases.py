"""A case: one folder of results in the project, known by an identity that its layers carry.

Its layers and its group are the user's to rename, restyle and move. A new run updates them.
"""

from __future__ import annotations

import json
import uuid
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsLayerTree,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from . import base_map, case_inputs, restyling, sources, styles
from .errors import QgsProcessingException
from .results import (
    FOLDER,
    FRAMES,
    INCOMPLETE,
    ROLE,
    TOOLTIP,
    Part,
    Results,
    folder_of,
    is_backdrop,
    path_of,
)

IDENTITY = "zonecast/run"  # of a group, and of each of its layers
OWN_FOLDER = "zonecast/own folder"  # the plugin chose the folder, and so may move it
_TITLE, _ROWS = "zonecast/title", "zonecast/rows"  # as the last run gave them
_ROLES = "zonecast/roles"  # of all the last run's layers, so that one that was removed stays away
_BACKDROP = "zonecast/backdrop given"  # likewise, the files of its towns and relief
_MARKED = "zonecast/marked"  # the id of the layer that these properties were meant for
_STAMP = "zonecast/stamp"  # of the results that the project last showed
_ORDER, _SHOWN = "zonecast/order", "zonecast/shown"


class _Signals(QObject):
    loaded = pyqtSignal(object, object, object)  # the Case, its Results, and its new layers
    not_replaced = pyqtSignal(object)  # a folder, from any thread

    def reopen(self, folder: Path) -> None:
        sources.reopen(folder)


signals = _Signals()
signals.not_replaced.connect(signals.reopen)  # a method of its own runs on the main thread
_placers: list[_Placer] = []  # their context deletes them; until then Python must keep them


@dataclass(frozen=True)
class Case:
    identity: str

    @property
    def layers(self) -> list[Any]:
        """From the top down."""
        layers = QgsProject.instance().mapLayers().values()
        own = (layer for layer in layers if layer.customProperty(IDENTITY) == self.identity)
        return sorted(own, key=lambda layer: int(layer.customProperty(_ORDER, 0)))

    @property
    def group(self) -> Any:
        groups = _groups(QgsProject.instance().layerTreeRoot())
        return next((g for g in groups if g.customProperty(IDENTITY) == self.identity), None)

    @property
    def folder(self) -> Path:
        if not (folder := next(filter(None, map(folder_of, self.layers)), None)):
            raise QgsProcessingException("That result is no longer in the project.")
        return folder

    @property
    def name(self) -> str:
        """As the Layers panel shows it."""
        return self.folder.name if self.group is None else str(self.group.name())

    @property
    def has_own_folder(self) -> bool:
        return any(int(layer.customProperty(OWN_FOLDER, 0)) for layer in self.layers)

    def results(self) -> Results:
        return Results(self.folder)

    def update(self, results: Results, whole: bool = False) -> None:
        """Show a folder's results. Only `whole` brings back the layers that the user removed."""
        project, parts = QgsProject.instance(), {part.role: part for part in results.parts()}
        layers = self.layers
        earlier = json.loads(layers[0].customProperty(_ROLES, "[]")) if layers else []
        given = json.loads(layers[0].customProperty(_BACKDROP, "[]")) if layers else []
        present, added = {layer.customProperty(ROLE) for layer in layers}, []
        for layer in layers:
            if part := parts.get(layer.customProperty(ROLE)):
                _refresh(layer, part)
                self._mark(layer, part, results, [*parts])
        for role, part in parts.items():
            if role not in present and (whole or role not in earlier):
                layer = self._new_layer(part, results, [*parts])
                if layer.isValid():
                    added.append(project.addMapLayer(layer, False))
                    self.place(layer, results)
        project.removeMapLayers(
            [one.id() for one in layers if one.customProperty(ROLE) not in parts]
        )
        self.finish(results, added, () if whole else given)

    def load_on_completion(self, results: Results, context: QgsProcessingContext) -> None:
        """Leave it to whoever ran the algorithm: a dialog loads the layers, a script need not."""
        _placers[:] = [placer for placer in _placers if not sip.isdeleted(placer)]
        parts = results.parts()
        made = (self._new_layer(part, results, [each.role for each in parts]) for part in parts)
        layers = [layer for layer in made if layer.isValid()]
        waiting = {layer.id() for layer in layers}
        for layer in layers:
            context.temporaryLayerStore().addMapLayer(layer)
            details = QgsProcessingContext.LayerDetails(layer.name(), context.project())
            details.forceName = True
            context.addLayerToLoadOnCompletion(layer.id(), details)
            _placers.append(_Placer(self, results, waiting))
            context.layerToLoadOnCompletionDetails(layer.id()).setPostProcessor(_placers[-1])

    def place(self, layer: QgsMapLayer, results: Results) -> None:
        """Put a new layer into the group, in its turn."""
        root, group = QgsProject.instance().layerTreeRoot(), self.group
        if group is None:
            group = root.insertGroup(0, title := self._unused_title(results))
            group.setCustomProperty(IDENTITY, self.identity)
            group.setCustomProperty(_TITLE, title)
        # Processing has put it beside the current layer, which may be in this very group.
        first, order = root.findLayer(layer.id()), layer.customProperty(_ORDER)
        later = (
            place
            for place, node in enumerate(group.children())
            if QgsLayerTree.isLayer(node) and node.layer()
            if int(node.layer().customProperty(_ORDER, -1)) > order
        )
        group.insertLayer(next(later, -1), layer)
        if first is not None:
            first.parent().removeChildNode(first)

    def finish(self, results: Results, added: list[Any], given: Collection[str] = ()) -> None:
        """Once the new layers have been placed. An earlier run has `given` some backdrop files."""
        for layer in added:
            node = QgsProject.instance().layerTreeRoot().findLayer(layer.id())
            shown = bool(int(layer.customProperty(_SHOWN)))
            node.setItemVisibilityChecked(shown)
            _expand(node, shown)
        if (group := self.group) is not None:
            if len(added) == len(self.layers):
                _expand(group, True)
            if group.name() == group.customProperty(_TITLE):
                group.setName(self._unused_title(results))
                group.setCustomProperty(_TITLE, group.name())
        stamp = results.stamp
        for layer in self.layers:
            layer.setCustomProperty(_STAMP, stamp)
        added = [*added, *base_map.add_backdrop(results, given)]
        sources.reopen(results.folder)
        QgsProject.instance().setDirty(True)
        signals.loaded.emit(self, results, added)

    def _unused_title(self, results: Results) -> str:
        """Two scenarios of one station are numbered, and each keeps its number."""
        groups, own = _groups(QgsProject.instance().layerTreeRoot()), self.group
        taken = {g.name() for g in groups if g.customProperty(IDENTITY) != self.identity}
        if own is not None and own.name().rpartition(" (")[0] == results.title:
            return str(own.name()) if own.name()[-2].isdigit() else results.title
        titles = (results.title + f" ({number})" * (number > 1) for number in count(1))
        return next(title for title in titles if title not in taken)

    def _new_layer(self, part: Part, results: Results, roles: list[str]) -> Any:
        layer = _open(part)
        if part.style and layer.isValid():
            restyling.remember(layer)
        self._mark(layer, part, results, roles)
        return layer

    def _mark(self, layer: Any, part: Part, results: Results, roles: list[str]) -> None:
        style = part.style or {"frames": False, "tooltip": [], "visible": True}
        for name, value in {
            IDENTITY: self.identity,
            _MARKED: layer.id(),
            _BACKDROP: json.dumps([entry["file"] for entry in results.backdrop()]),
            ROLE: part.role,
            FOLDER: str(results.folder),
            INCOMPLETE: int(results.record["incomplete"]),
            FRAMES: int(style["frames"]),
            TOOLTIP: json.dumps(style["tooltip"]),
            _SHOWN: int(style["visible"]),
            _TITLE: part.title,
            _ROWS: part.rows,
            _ROLES: json.dumps(roles),
            _ORDER: roles.index(part.role),
        }.items():
            layer.setCustomProperty(name, value)
        metadata = layer.metadata()  # the risks stay with the layer, under its properties
        metadata.setAbstract("\n".join([results.title, *results.limits(), *results.risks()[:10]]))
        layer.setMetadata(metadata)


class _Placer(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, case: Case, results: Results, waiting: set[str]) -> None:
        super().__init__()
        self.case, self.results, self.waiting = case, results, waiting

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self.case.place(layer, self.results)
        self.waiting.discard(layer.id())
        if not self.waiting:
            self.case.finish(self.results, self.case.layers)


def _open(part: Part) -> Any:
    if part.provider == "gdal":
        raster = QgsRasterLayer(part.source, part.title, part.provider)
        styles.style_raster(raster, part.style or {})
        return raster
    layer = QgsVectorLayer(_filtered(part.source, part.rows), part.title, part.provider)
    if part.style:
        styles.style_vector(layer, part.style)
    return layer


def _filtered(source: str, rows: str) -> str:
    return source + f"|subset={rows}" * bool(rows)


def _refresh(layer: Any, part: Part) -> None:
    own_filter, given = sources.filter_of(layer), layer.customProperty(_ROWS) or ""
    rows = own_filter.replace(given, part.rows or "1") if given else own_filter
    rows = part.rows if own_filter == given else rows
    if part.rows and not given and own_filter:
        rows = f"({part.rows}) AND ({own_filter})"
    # Not setSubsetString, which opens the GeoPackage for writing under its other layers.
    sources.point_at(layer, _filtered(part.source, rows))
    if layer.name() == layer.customProperty(_TITLE):
        layer.setName(part.title)
    if part.style and layer.isValid():
        restyling.restyle(layer, _open(part))


def _expand(node: Any, expanded: bool) -> None:
    node.setExpanded(not expanded)  # the Layers panel follows only a change
    node.setExpanded(expanded)


def _groups(parent: Any) -> Iterator[Any]:
    for group in parent.findGroups():
        yield group
        yield from _groups(group)


def all_cases() -> list[Case]:
    """The project's cases, in the order of the Layers panel."""
    _adopt()
    layers = (node.layer() for node in QgsProject.instance().layerTreeRoot().findLayers())
    identities = (layer.customProperty(IDENTITY) for layer in layers if layer is not None)
    return [Case(identity) for identity in dict.fromkeys(identities) if identity]


def case_of(node: Any) -> Case | None:
    """The case of a layer or a group of the Layers panel."""
    cases = all_cases()
    owner = node.layer() if node is not None and QgsLayerTree.isLayer(node) else node
    case = Case("" if owner is None else owner.customProperty(IDENTITY, ""))
    return case if case in cases else None


def case_in(folder: Path) -> Case | None:
    """The case whose results are in this folder."""
    return next((c for c in all_cases() if c.folder.resolve() == folder.resolve()), None)


def new_case() -> Case:
    """A case that has no layers yet."""
    return Case(uuid.uuid4().hex)


def show(results: Results, whole: bool = False) -> Case:
    """Bring a folder's results into the project, as the case that it is there or as a new one."""
    case = case_in(results.folder) or new_case()
    case.update(results, whole)
    return case


def catch_up() -> list[Case]:
    """Update the cases whose folders were run again after the project was saved, and list them."""
    behind = []
    for case in all_cases():
        with suppress(QgsProcessingException):
            results = case.results()
            stamps = {layer.customProperty(_STAMP, "") for layer in case.layers}
            # The second release gave no stamps, and stored no form either.
            if results.stamp not in stamps and (any(stamps) or case_inputs.recall(results)):
                case.update(results)
                behind.append(case)
    return behind


def tidy_backdrop() -> None:
    """Once a case has been removed, the towns and relief come from those that are left."""
    left = all_cases()
    if base_map.remove_unless_from({case.folder for case in left}):
        for case in reversed(left):
            with suppress(QgsProcessingException):
                base_map.add_backdrop(case.results())


def check_replaceable(folder: Path, inputs: Iterable[Any]) -> None:
    """Refuse to replace results that are an input of the run, or that are being edited."""
    if any(layer in sources.layers_from(folder) for layer in inputs):
        raise QgsProcessingException(
            f"An input is among the results in {folder}. Choose another folder."
        )
    if names := sources.being_edited(folder):
        raise QgsProcessingException(f"Stop editing {names[0]}, which this run would replace.")
    _adopt()  # while the record that its layers came from is still there


def _adopt() -> None:
    """Find from its file what a layer is, if its own marks cannot be trusted.

    Earlier releases gave no identity, and pasting a style brings the marks of another layer.
    """
    known, unmarked = {}, dict[Path, list[Any]]()
    for layer in QgsProject.instance().mapLayers().values():
        if layer.customProperty(_MARKED) == layer.id():
            known[path_of(layer).parent] = Case(layer.customProperty(IDENTITY))
        elif not is_backdrop(layer):
            unmarked.setdefault(path_of(layer).parent, []).append(layer)
    for folder, layers in unmarked.items():
        if folder in known or any(layer.customProperty(FOLDER) for layer in layers):
            with suppress(QgsProcessingException):
                _identify(layers, Results(folder), known.get(folder))
        for layer in layers:
            if layer.customProperty(_MARKED, layer.id()) != layer.id():
                for name in (IDENTITY, FOLDER, ROLE, FRAMES, TOOLTIP, INCOMPLETE, _MARKED):
                    layer.removeCustomProperty(name)


def _identify(layers: list[Any], results: Results, case: Case | None) -> None:
    own_folder = case.has_own_folder if case else results.folder.parent.name.endswith(" results")
    if case is None:
        nodes = (QgsProject.instance().layerTreeRoot().findLayer(layer.id()) for layer in layers)
        groups = (node.parent() for node in nodes if node is not None)
        free = (g for g in groups if g.customProperty(IDENTITY) and not g.customProperty(_TITLE))
        if (group := next(free, None)) is not None:
            group.setCustomProperty(_TITLE, results.title)
        case = new_case() if group is None else Case(group.customProperty(IDENTITY))
    parts = results.parts()
    for layer in layers:
        if part := next((part for part in parts if _is(layer, part)), None):
            if part.style and not restyling.is_remembered(layer):
                restyling.remember(layer, _open(part))
            case._mark(layer, part, results, [each.role for each in parts])
            layer.setCustomProperty(OWN_FOLDER, int(own_folder))


def _is(layer: Any, part: Part) -> bool:
    if part.provider != "ogr":
        name = part.role.split("/")[2] + ".csv" if part.style is None else Path(part.source).name
        return bool(path_of(layer).name == name)
    table = "|" + part.source.rpartition("|")[2] + "|"
    return table in layer.source() + "|" and part.rows in sources.filter_of(layer)
