"""The Run button: where results go, their progress, and what they found."""

from __future__ import annotations

import re
import shutil
import tempfile
from functools import partial
from html import escape
from itertools import count, islice
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QStandardPaths, pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QProgressBar, QPushButton, QTextBrowser, QWidget

from .. import bundle, engine, results
from ..desktop import open_file
from ..errors import QgsProcessingException
from .document import Document, Study
from .form import RED
from .inputs import base_folder, layers_of, with_files
from .server import Event, Server

_MOST_LINES = 8
_MOST_READINGS, _MOST_FINDINGS, _MOST_WARNINGS = 2, 30, 30


def results_folder(document: Document) -> Path:
    """A folder for results: beside the project, and never over another study's."""
    if chosen := document.output.values.get("out"):
        return Path(base_folder(document)) / Path(chosen).expanduser()
    project, first = QgsProject.instance(), document.studies[0]
    if project.absolutePath():
        parent = Path(project.absolutePath()) / f"{project.baseName()} results"
    else:
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        parent = Path(QStandardPaths.writableLocation(documents) or Path.home()) / "Zonecast"
    title = document.output.values.get("title") or f"{first.title} {first.values.get('name', '')}"
    stem = " ".join(re.sub(r"[^\w,()°+-]+", " ", title).split())[:80].strip() or "Results"
    folders = (parent / (f"{stem} {n}" if n > 1 else stem) for n in count(1))
    return next(f for f in folders if str(f) in document.made or not f.exists())


class Runner(QWidget):
    wanted = pyqtSignal()
    refused = pyqtSignal(object, str, str)  # the Study, its key, and the problem
    finished = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.server = Server(tries=1)
        self.button, self.bar, self.log = QPushButton("Run"), QProgressBar(), QTextBrowser()
        self.button.setStyleSheet("font-weight: bold")
        self.button.clicked.connect(self._clicked)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.bar, 0, 0)
        layout.addWidget(self.button, 0, 1)
        layout.addWidget(self.log, 1, 0, 1, 2)
        self._show_busy(False)
        self.log.hide()
        self.log.setOpenLinks(False)
        self.log.anchorClicked.connect(lambda url: open_file(url.toLocalFile()))
        self._scratch: Path | None = None
        self._keys: list[bundle.Key] = []
        self._warned: list[str] = []

    def _clicked(self) -> None:
        if self.server.busy:
            self.server.stop()
        else:
            self.wanted.emit()

    def start(self, document: Document, names: dict[Study, str]) -> None:
        """`names` are for the studies that have none of their own."""
        folder, output = results_folder(document), document.output.values
        self._keys = [key for study in document.studies for key in study.keys.values()]
        self._scratch, self._warned = Path(tempfile.mkdtemp(prefix="zonecast-")), []
        try:
            studies = [
                {
                    "kind": study.kind,
                    "values": {"name": names.get(study)} | with_files(study, self._scratch),
                }
                for study in document.studies
            ]
            inputs = [layer for study in document.studies for layer in layers_of(study)]
            was_loaded = results.unload(folder, QgsProject.instance(), inputs)
        except QgsProcessingException as error:
            self._tidy()
            self.complain(bundle.with_labels(str(error), self._keys))
            return
        self._show_busy(True)
        self.log.hide()
        self.server.ask(
            "run",
            partial(self._heard, document, list(document.studies), folder, was_loaded),
            studies=studies,
            out=str(folder),
            title=output.get("title", ""),
            folder=base_folder(document),
            formats=",".join(document.formats()),
        )

    def _heard(
        self, document: Document, studies: list[Study], folder: Path, was_loaded: bool, event: Event
    ) -> None:
        if event["event"] == "progress":
            self.bar.setRange(0, 100)
            self.bar.setFormat(engine.stage_of(event))
            self.bar.setValue(round(engine.percent_of(event)))
        elif event["event"] == "warning" and "code" not in event:  # those are in the record
            self._warned.append(event["message"])  # such as that the run will take hours
            self.say(*map(self._warning, self._warned[:_MOST_WARNINGS]))
        if event["event"] not in ("answer", "refusal"):
            return
        self._tidy()
        self._show_busy(False)
        warned, self._warned = self._warned, []
        if event["event"] == "answer":
            document.made = list(dict.fromkeys([*document.made, str(folder)]))
            found = results.Results(folder)
            found.load()
            self.present(found, warned)
            self.finished.emit()
            return
        if was_loaded and (folder / "run.json").is_file():
            results.Results(folder).load()
        self._refuse(studies, event)

    def _refuse(self, studies: list[Study], event: Event) -> None:
        key, where = event.get("key"), re.fullmatch(r"study (\d+)", event.get("where") or "")
        if where is None:
            self.complain(bundle.with_labels(event["message"], self._keys))
            return
        study = studies[int(where[1]) - 1]
        message = f"{key}: {event['problem']}" if key else event["problem"]
        self.complain(bundle.with_labels(message, study.keys.values()))
        self.refused.emit(study, key or "", event["problem"])

    def present(self, found: results.Results, advice: list[str] | None = None) -> None:
        lines, findings = [f"<b>{escape(found.title)}</b>"], found.findings()
        if verdict := found.verdict:
            color = f"color: {RED}" * (verdict["state"] == "exceeded")
            lines.append(f'<b style="{color}">{escape(next(findings))}</b>')
            lines += map(escape, islice(findings, len(verdict["limits"])))
        readings = found.record.get("readings", [])
        # What was read comes early, to show a wrong sign, but its columns would hide the findings.
        shown = readings[:_MOST_READINGS]
        lines += [f"<i>Read {escape(text.partition('; ')[0])}</i>" for text in shown]
        if len(readings) > _MOST_READINGS:
            lines[-1] += f" <i>(run.json lists {len(readings) - _MOST_READINGS} more)</i>"
        lines += map(escape, islice(findings, _MOST_FINDINGS))
        risks, rest = found.notices_in_brief()
        lines += map(self._warning, risks[:_MOST_WARNINGS])
        lines += [self._warning(text, "Note") for text in (advice or [])[:_MOST_WARNINGS]]
        lines += [f"The report also has {escape(rest)}."] * bool(rest)
        lines += [f"<i>Read {escape(text)}</i>" for text in shown if "; " in text]
        link = f'<a href="{found.folder.absolute().as_uri()}">{escape(str(found.folder))}</a>'
        self.say(*lines, f"Saved in {link}")

    def complain(self, message: str) -> None:
        self.say(f'<span style="color: {RED}">{escape(message)}</span>'.replace("\n", "<br>"))

    def say(self, *html: str) -> None:
        self.log.setHtml("".join(f'<p style="margin: 0 0 3px">{line}</p>' for line in html))
        self.log.show()
        page = self.log.document().clone()
        page.setTextWidth(self.width() - 30)
        tallest = _MOST_LINES * self.fontMetrics().lineSpacing()
        self.log.setFixedHeight(min(round(page.size().height()) + 6, tallest))

    def remove(self) -> None:
        self.server.close()
        self._tidy()

    def _warning(self, text: str, heading: str = "Warning") -> str:
        return f"<b>{heading}:</b> {escape(bundle.with_labels(text, self._keys))}"

    def _tidy(self) -> None:
        self.server.stop()  # each run has a new engine, which holds no file open afterwards
        if self._scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _show_busy(self, busy: bool) -> None:
        self.button.setText("Cancel" if busy else "Run")
        self.bar.setRange(0, 0)
        self.bar.setVisible(busy)
        self.layout().setColumnStretch(0, int(busy))
        self.layout().setColumnStretch(1, int(not busy))
