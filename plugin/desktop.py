"""What the plugin does to the main window: messages, the view, and a world to click on."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateTransform,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QMessageBox, QPushButton

from . import base_map
from .arguments import wgs84
from .cases import Case
from .errors import QgsCsException
from .results import BACKDROP, FRAMES, Results, folder_of, framing

_TOO_SMALL = 0.5  # of the view's width and height
_FAR_LARGER = 4  # times the width and height of the view
_MOST_WARNINGS = 20
_FRESH_SECONDS = 3.0


class Desktop(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface, self.canvas = iface, iface.mapCanvas()
        self._message: Any = None
        self._affected: tuple[Any, ...] = ()
        self._affected_at = 0.0
        self._lasting = False
        iface.messageBar().widgetAdded.connect(self._covered)
        QgsProject.instance().cleared.connect(self._project_cleared)

    def remove(self) -> None:
        self.iface.messageBar().widgetAdded.disconnect(self._covered)
        QgsProject.instance().cleared.disconnect(self._project_cleared)
        self.clear()

    def tell(
        self,
        text: str,
        level: Any,
        buttons: dict[str, Callable[[], object]] | None = None,
        lasting: bool = False,
    ) -> None:
        """One message at a time, until it is closed. Only a `lasting` one outlives the project."""
        self._lasting = lasting
        self._affected, self._affected_at = (text, level, buttons), time.monotonic()
        self._push(text, level, buttons)

    def _push(self, text: str, level: Any, buttons: dict[str, Callable[[], object]] | None) -> None:
        self.clear()
        bar = self.iface.messageBar()
        self._message = bar.createMessage("Zonecast", escape(text))
        for label, action in (buttons or {}).items():
            button = QPushButton(label)
            button.clicked.connect(lambda _=False, action=action: action())
            self._message.layout().addWidget(button)
        bar.pushWidget(self._message, level, 0)

    def _project_cleared(self) -> None:
        if not self._lasting:  # its buttons would act on what has gone
            self.clear()

    def _covered(self, item: Any) -> None:
        """QGIS follows a long task with "Task complete", on top of what the task has said."""
        fresh = time.monotonic() - self._affected_at < _FRESH_SECONDS
        if fresh and item is not self._message:
            QTimer.singleShot(0, self._uncover)

    def _uncover(self) -> None:
        bar, calm = self.iface.messageBar(), (Qgis.MessageLevel.Info, Qgis.MessageLevel.Success)
        if self._message in bar.items()[1:] and bar.currentItem().level() in calm:
            self._push(*self._affected)

    def warn(self, text: str) -> None:
        self.tell(text, Qgis.MessageLevel.Warning)

    def clear(self) -> None:
        message, self._message = self._message, None
        if message is not None and not sip.isdeleted(message):
            self.iface.messageBar().popWidget(message)

    def announce(self, results: Results) -> None:
        """For results that the panel does not show."""
        buttons: dict[str, Callable[[], object]] = {}
        if warnings := [*results.limits(), *results.risks()]:
            buttons[f"Risks ({len(warnings)})"] = partial(self._list, results.title, warnings)
        for label, name in (("Report", "report.html"), ("Web map", "map.html")):
            if path := results.file(name):
                buttons[label] = partial(open_file, path)
        if results.record["incomplete"]:
            text = "Incomplete: some rows of the input were rejected. See the Rejected table."
            self.tell(text, Qgis.MessageLevel.Warning, buttons)
        else:
            verdict = results.verdict or {"state": "neither"}
            text = ". ".join([next(results.findings(), results.title), *results.limits()[:1]])
            fails = verdict["state"] == "exceeded"
            self.tell(text, Qgis.MessageLevel.Warning if fails else Qgis.MessageLevel.Info, buttons)

    def frame(self, case: Case, *_: object) -> None:
        """Bring a case into view: later, as the canvas takes its CRS from the first layer."""
        QTimer.singleShot(0, partial(self._bring_into_view, case))

    def add_world(self) -> None:
        if not base_map.add_world():
            self.warn("This QGIS has no world map. Add a base map of your own.")

    def ensure_map(self, zone: QgsRectangle | None = None) -> None:
        """Give a project that has no map the world, and show a zone in degrees on it."""
        if not any(layer.isSpatial() for layer in QgsProject.instance().mapLayers().values()):
            self.add_world()
            if zone is not None:
                QTimer.singleShot(0, partial(self._show_degrees, zone))

    def _show_degrees(self, box: QgsRectangle) -> None:
        crs = self.canvas.mapSettings().destinationCrs()
        with suppress(QgsCsException):
            box = QgsCoordinateTransform(wgs84(), crs, QgsProject.instance()).transformBoundingBox(
                box
            )
            box.scale(1.8)
            self.canvas.setExtent(box)
            self.canvas.refresh()

    def _list(self, title: str, warnings: list[str]) -> None:
        more = ["The report lists the rest."] * (len(warnings) > _MOST_WARNINGS)
        items = "".join(f"<p>{escape(text)}</p>" for text in [*warnings[:_MOST_WARNINGS], *more])
        QMessageBox.information(self.iface.mainWindow(), title, items)

    def _bring_into_view(self, case: Case) -> None:
        own = case.layers
        framed = (one for one in visible_layers() if int(one.customProperty(FRAMES, 0)))
        box = extent_of([layer for layer in framed if layer in own], self.canvas)
        if box is None:
            return
        if not self._has_map_under(box):
            self.add_world()
        view = self.canvas.extent()
        small = (
            box.width() < _TOO_SMALL * view.width() and box.height() < _TOO_SMALL * view.height()
        )
        if not box.isEmpty() and (small or not view.contains(box)):
            box.scale(1.4)
            self.canvas.setExtent(box)
            self.canvas.refresh()

    def _has_map_under(self, box: QgsRectangle) -> bool:
        """The world, or a layer of the user's own that reaches all round the results."""
        return any(
            layer.customProperty(BACKDROP)
            or self.canvas.mapSettings()
            .layerExtentToOutputExtent(layer, layer.extent())
            .contains(box)
            for layer in QgsProject.instance().mapLayers().values()
            if layer.isSpatial() and not folder_of(layer)
        )


def extent_of(layers: list[Any], canvas: Any) -> QgsRectangle | None:
    """The extent of some layers, in the canvas's CRS."""
    boxes = [canvas.mapSettings().layerExtentToOutputExtent(one, one.extent()) for one in layers]
    for other in boxes[1:]:
        boxes[0].combineExtentWith(other)
    return QgsRectangle(boxes[0]) if boxes else None


def in_focus(layers: list[Any], canvas: Any) -> list[Any]:
    """The layers that a map should open on.

    Those that frame a map. A zone gives way to a site plan deep inside it that is in view.
    """
    runs: dict[Path | None, list[Any]] = {}
    for layer in framing(layers):
        runs.setdefault(folder_of(layer), []).append(layer)
    view, kept, seen = canvas.extent(), [], False
    for own in runs.values():
        box: Any = extent_of(own, canvas)
        if box.width() < _FAR_LARGER * view.width() or box.height() < _FAR_LARGER * view.height():
            kept += own
            seen = seen or view.intersects(box)
    return kept if seen else framing(layers)


def visible_layers() -> list[Any]:
    """Those that the canvas draws, from the top down."""
    root = QgsProject.instance().layerTreeRoot()
    return [layer for layer in root.layerOrder() if root.findLayer(layer.id()).isVisible()]


def open_file(path: str) -> None:
    """Open a file with the system's own program."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))
