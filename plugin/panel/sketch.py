"""The zone that follows the station, and the administrations that it touches."""

from __future__ import annotations

import shutil
import tempfile
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsGeometry
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QLabel

from .. import bundle
from ..errors import QgsProcessingException
from .document import Study, is_layer
from .inputs import with_files
from .server import Event, Server
from .tools import Marks

_STATUSES = {"own": "Own", "affected": "Affected", "near": "Near"}
_MARGIN, _WIDEST = 6, 520  # pixels
_LOOK = "QLabel { background: rgba(255, 255, 255, 225); color: black; padding: 4px }"


class Sketch(QLabel):
    """Its words lie on a corner of the map, and leave the panel to the form."""

    drawn = pyqtSignal(float, float)  # the latitude and longitude of the contour now shown
    reached = pyqtSignal(object)  # its box, in degrees

    def __init__(self, marks: Marks, server: Server) -> None:
        super().__init__(marks.canvas)
        self.marks, self.server = marks, server
        self._era = 0  # answers from an earlier one are about a form that has since changed
        self._files: dict[str, Any] | None = None
        self._scratch = Path(tempfile.mkdtemp(prefix="zonecast-"))
        self.setWordWrap(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setStyleSheet(_LOOK)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        marks.canvas.extentsChanged.connect(self._fit)  # as it does when it is resized
        self.hide()

    def outdate(self) -> None:
        self._era += 1
        self._files = None
        self.server.drop("sketch")

    def erase(self) -> None:
        self.outdate()
        self.marks.draw(self.marks.contour, [])
        self.hide()

    def remove(self) -> None:
        self.marks.canvas.extentsChanged.disconnect(self._fit)
        self.hide()
        self.deleteLater()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def follow(self, study: Study, folder: str, moving: bool = False) -> None:
        sketched = bundle.studies()[study.kind]["sketched"]
        if not sketched or "rows" in study.values or study.missing():
            self.erase()
            return
        values = {n: v for n, v in study.values.items() if n not in ("links", "base_stations")}
        # Tracing a horizon is too slow for a drag, and only Run may download.
        fetched = str(values.get("dem")).lower() in study.keys["dem"].options
        flat = "dem" in values and (moving or fetched)
        try:
            if self._files is None:
                files = with_files(values, self._scratch)
                self._files = {name: files[name] for name in values if is_layer(values[name])}
        except QgsProcessingException as error:
            self._refused(study, str(error))
            return
        of_terrain = ("dem", "clutter", "clutter_classes") * flat
        values = {n: v for n, v in (values | self._files).items() if n not in of_terrain}
        if self.isHidden():
            self._say("Drawing the contour…")
        listener = partial(self._heard, study, self._era, flat)
        self.server.ask("sketch", listener, kind=study.kind, values=values, folder=folder)

    def _heard(self, study: Study, era: int, flat: bool, event: Event) -> None:
        if era != self._era or event.get("cancelled"):
            return
        if event["event"] == "refusal":
            self._refused(study, event["message"])
        elif event["event"] == "answer":
            shapes = [_shape(text) for text in event["shapes"]]
            self.marks.draw(self.marks.contour, shapes)
            self.reached.emit(QgsGeometry.collectGeometry(shapes).boundingBox())
            said = dict([event["headline"]]) | _by_status(event["administrations"])
            lines = [f"<b>{escape(what)}:</b> {escape(text)}" for what, text in said.items()]
            lines += ["<i>Without the terrain, which Run uses.</i>"] * flat
            self._say("<br>".join(lines))
            self.drawn.emit(*event["position"])

    def _refused(self, study: Study, message: str) -> None:
        self.marks.draw(self.marks.contour, [])
        text = bundle.with_labels(message, study.keys.values())
        self._say(f"<b>No contour yet.</b> {escape(text)}")

    def _say(self, html: str) -> None:
        self.setText(html)
        self._fit()
        self.show()

    def _fit(self) -> None:
        canvas = self.marks.canvas
        width = min(canvas.width() - 2 * _MARGIN, _WIDEST)
        height = self.heightForWidth(width)
        self.setGeometry(_MARGIN, canvas.height() - _MARGIN - height, width, height)


def _by_status(rows: list[list[str]]) -> dict[str, str]:
    """With several contours an administration has several rows. It is listed by its gravest."""
    said, listed = {}, set()
    for status, words in _STATUSES.items():
        areas = {who: where for who, found, where in rows if found == status and who not in listed}
        listed |= {*areas}
        names = (who if where in (who, "") else f"{who} ({where})" for who, where in areas.items())
        said[words] = ", ".join(names) or "none"
    return said


def _shape(wkb: str) -> QgsGeometry:
    shape = QgsGeometry()
    shape.fromWkb(bytes.fromhex(wkb))
    return shape
