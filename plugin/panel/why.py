"""The page of working: click a cell, a link or a contour, and the engine shows every term."""

from __future__ import annotations

from functools import partial
from html import escape
from typing import Any

from qgis.core import QgsPointXY, QgsProject
from qgis.gui import QgsMapToolEmitPoint
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton, QTextBrowser, QVBoxLayout, QWidget

from .. import bundle, cases
from ..arguments import lat_lon
from ..desktop import Desktop
from ..errors import QgsProcessingException
from .form import RED
from .questions import question_at
from .server import Event, Server
from .tools import Marks

_REACH_PIXELS = 6
_INVITATION = "Click a cell or a site of a site plan, a link, or a contour."


class Why(QWidget):
    def __init__(self, desktop: Desktop) -> None:
        super().__init__()
        self.canvas, self.server, self.marks = desktop.canvas, Server(), Marks(desktop.canvas)
        self.first: cases.Case | None = None  # where two cases lie under a click
        self.tool = QgsMapToolEmitPoint(self.canvas)
        self.tool.canvasClicked.connect(self._clicked)
        self.button, self.text = QPushButton("Click the map"), QTextBrowser()
        self.button.setCheckable(True)
        self.button.clicked.connect(lambda: self.start(self.first))
        self.tool.setButton(self.button)
        self._desktop, self._asked = desktop, 0
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.button)
        layout.addWidget(self.text)
        self.clear()

    def prefer(self, case: cases.Case | None) -> None:
        self.first = case

    def start(self, case: cases.Case | None) -> None:
        self.first = case
        self.canvas.setMapTool(self.tool)
        self.button.setChecked(True)

    def stop(self) -> None:
        self.marks.clear()
        if self.canvas.mapTool() is self.tool:
            self._desktop.iface.actionPan().trigger()

    def clear(self) -> None:
        """The working of a result that has been replaced must not stay in view."""
        self._asked += 1
        self.server.stop()
        self.marks.clear()
        self.text.setPlainText(_INVITATION)

    def remove(self) -> None:
        self.server.close()
        self.marks.remove()
        self.canvas.unsetMapTool(self.tool)
        sip.delete(self.tool)

    def _clicked(self, point: QgsPointXY, *_: object) -> None:
        self._asked += 1
        beside = QgsPointXY(point.x() + _REACH_PIXELS * self.canvas.mapUnitsPerPixel(), point.y())
        try:
            here, there = self._in_degrees(point), self._in_degrees(beside)
            for case in sorted(cases.all_cases(), key=lambda case: case != self.first):
                if question := question_at(case, here, here.distance(there)):
                    self.marks.draw_points([(here.y(), here.x())])
                    self.text.setPlainText(f"{case.name}: working it out…")
                    heard = partial(self._heard, self._asked, case.name, case.results().kinds)
                    self.server.ask("explain", heard, folder=str(case.folder), question=question)
                    return
        except QgsProcessingException as error:
            self.text.setPlainText(str(error))
            return
        self.marks.clear()
        self.text.setPlainText(f"No result with working is shown there. {_INVITATION}")

    def _in_degrees(self, point: QgsPointXY) -> QgsPointXY:
        crs = self.canvas.mapSettings().destinationCrs()
        lat, lon = lat_lon(point, crs, QgsProject.instance().transformContext())
        return QgsPointXY(lon, lat)

    def _heard(self, asked: int, name: str, kinds: list[str], event: Event) -> None:
        if asked != self._asked or event["event"] not in ("answer", "refusal"):
            return
        words = partial(bundle.with_labels, keys=bundle.keys_of(kinds))
        if event["event"] == "refusal":
            self.text.setPlainText(f"{name}: {words(event['message'])}")
            return
        _, meaning, value, unit, _ = event["steps"][-1]
        answer = meaning if not unit else f"{meaning}: {value} {unit}"
        color = f"color: {RED}" * (value.startswith("−") or not unit)
        rows = "".join(_row(step, words) for step in event["steps"])
        self.text.setHtml(
            f'<p style="margin: 0">{escape(name)}<br>{escape(event["title"])}</p>'
            f'<p style="margin: 4px 0; {color}"><b>{escape(answer)}</b></p>'
            f'<table width="100%" cellpadding="2" cellspacing="0">{rows}</table>'
        )


def _row(step: list[str], words: Any) -> str:
    symbol, meaning, value, unit, source = map(escape, (*step[:4], words(step[4])))
    cited = f'<br><small style="color: gray">{source}</small>' * bool(source)
    figure = f"{value}&nbsp;{unit}".replace("&nbsp;°", "°")
    return (
        f"<tr><td><i>{symbol}</i></td><td>{meaning}{cited}</td>"
        f'<td align="right"><nobr>{figure}</nobr></td></tr>'
    )
