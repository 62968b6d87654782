"""The panel on the canvas: the tool that drags a station, and the marks that follow it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsGeometry, QgsPointXY, QgsProject, QgsWkbTypes
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..arguments import lat_lon, wgs84
from ..errors import QgsProcessingException

_WINE, _BLUE = "#882255", "#0072b2"


class DragTool(QgsMapTool):
    """Press to put the station there, and drag to move it."""

    moved = pyqtSignal(float, float)  # latitude, longitude

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.dragging = False
        self.setCursor(Qt.CursorShape.CrossCursor)

    def canvasPressEvent(self, event: Any) -> None:
        self.dragging = event.button() == Qt.MouseButton.LeftButton
        self.canvasMoveEvent(event)

    def canvasMoveEvent(self, event: Any) -> None:
        if self.dragging:
            self._move(event)

    def canvasReleaseEvent(self, event: Any) -> None:
        if self.dragging:
            self.dragging = False
            self._move(event)

    def _move(self, event: Any) -> None:
        crs = self.canvas().mapSettings().destinationCrs()
        try:
            lat, lon = lat_lon(event.mapPoint(), crs, QgsProject.instance().transformContext())
        except QgsProcessingException:
            return  # off the Earth, so it stays where it last was
        if abs(lat) <= 90 and abs(lon) <= 180:
            self.moved.emit(lat, lon)


class Marks:
    """Drawn over the map without redrawing it, and no part of the project."""

    def __init__(self, canvas: Any) -> None:
        self.canvas = canvas
        shapes: Any = QgsWkbTypes.GeometryType
        self.contour = self._band(shapes.PolygonGeometry, _WINE, 35)
        self.boxes = self._band(shapes.PolygonGeometry, _BLUE, 0)
        self.points = self._band(shapes.PointGeometry, _WINE, 255)
        self.points.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self.points.setIconSize(11)
        self.points.setStrokeColor(QColor("white"))
        self._shapes: dict[Any, Sequence[QgsGeometry]] = {}
        canvas.destinationCrsChanged.connect(self._redraw)

    def _band(self, shape: Any, color: str, alpha: int) -> Any:
        band, fill = QgsRubberBand(self.canvas, shape), QColor(color)
        fill.setAlpha(alpha)
        band.setFillColor(fill)
        band.setStrokeColor(QColor(color))
        band.setWidth(2)
        return band

    def draw(self, band: Any, shapes: Sequence[QgsGeometry]) -> None:
        """In degrees."""
        self._shapes[band] = shapes
        kinds: Any = QgsWkbTypes.GeometryType
        band.reset(kinds.PointGeometry if band is self.points else kinds.PolygonGeometry)
        for shape in shapes:
            band.addGeometry(shape, wgs84())

    def draw_points(self, places: Sequence[tuple[float, float]]) -> None:
        points = [QgsGeometry.fromPointXY(QgsPointXY(lon, lat)) for lat, lon in places]
        self.draw(self.points, points)

    def clear(self) -> None:
        for band in list(self._shapes):
            self.draw(band, [])

    def remove(self) -> None:
        self.canvas.destinationCrsChanged.disconnect(self._redraw)
        for band in (self.contour, self.boxes, self.points):
            sip.delete(band)

    def _redraw(self) -> None:
        for band, shapes in list(self._shapes.items()):
            self.draw(band, shapes)
