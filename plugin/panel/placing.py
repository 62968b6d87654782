"""Gives the form's positions and areas from the map, and shows them there."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsProject, QgsRectangle
from qgis.gui import QgsMapToolExtent
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..arguments import wgs84
from ..desktop import Desktop
from ..errors import QgsCsException
from ..fields import position_prefix
from .document import Study
from .tools import DragTool, Marks

_EDGE_POINTS = 16


class Placing(QObject):
    placed = pyqtSignal(object)  # new values, by key

    def __init__(self, desktop: Desktop) -> None:
        super().__init__()
        self.desktop, self.canvas = desktop, desktop.canvas
        self.marks = Marks(self.canvas)
        self.drag, self.box = DragTool(self.canvas), QgsMapToolExtent(self.canvas)
        self.drag.moved.connect(self._moved)
        self.box.extentChanged.connect(self._drawn)
        self._target = ""
        self._places: dict[str, tuple[float, float]] = {}

    def pick(self, prefix: str) -> None:
        self._use(self.drag, prefix)

    def draw(self, key: str) -> None:
        self._use(self.box, key)

    def stop(self) -> None:
        for tool in (self.drag, self.box):
            if self.canvas.mapTool() is tool:
                self.desktop.iface.actionPan().trigger()

    def remove(self) -> None:
        self.marks.remove()
        # At once: as QGIS quits, the canvas would go first, and free the box's rubber band too.
        for tool in (self.drag, self.box):
            self.canvas.unsetMapTool(tool)
            sip.delete(tool)

    def show(self, study: Study, numbers: dict[str, Any]) -> None:
        """`numbers` are the study's, as the engine read them."""
        prefixes = (position_prefix(name, numbers) for name in numbers)
        self._places = {
            prefix: (numbers[f"{prefix}lat"][0], numbers[f"{prefix}lon"][0])
            for prefix in prefixes
            if prefix is not None
        }
        self.marks.draw_points(list(self._places.values()))
        boxes = [
            QgsGeometry.fromRect(QgsRectangle(*value)).densifyByCount(_EDGE_POINTS)
            for name, value in study.values.items()
            if study.keys[name].file == "polygons" and _is_box(value)
        ]
        self.marks.draw(self.marks.boxes, boxes)

    def place_name(self) -> str | None:
        if "" not in self._places:
            return None
        lat, lon = self._places[""]
        return f"{abs(lat):.3f}°{'NS'[lat < 0]} {abs(lon):.3f}°{'EW'[lon < 0]}"

    def _use(self, tool: Any, target: str) -> None:
        self.desktop.ensure_map()
        self._target = target
        self.canvas.setMapTool(tool)

    def _moved(self, lat: float, lon: float) -> None:
        self._places[self._target] = lat, lon
        self.marks.draw_points(list(self._places.values()))
        self.placed.emit({f"{self._target}lat": round(lat, 5), f"{self._target}lon": round(lon, 5)})

    def _drawn(self, box: QgsRectangle) -> None:
        self.box.clearRubberBand()
        crs = self.canvas.mapSettings().destinationCrs()
        transform = QgsCoordinateTransform(crs, wgs84(), QgsProject.instance())
        with suppress(QgsCsException):
            if not box.isEmpty():
                box = transform.transformBoundingBox(box)
                edges = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
                self.placed.emit({self._target: [round(edge, 4) for edge in edges]})
                self.stop()


def _is_box(value: Any) -> bool:
    numbers = isinstance(value, list) and all(isinstance(item, (int, float)) for item in value)
    return numbers and len(value) == 4 and value[0] < value[2]
