"""One run at a time: its progress, its faults, and its results brought into the project."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QProgressBar, QPushButton, QTextBrowser, QWidget

from .. import bundle, case_inputs, cases, engine, sources
from ..errors import QgsProcessingException
from ..paths import unused_folder
from ..results import Results
from .document import Document, Study
from .form import RED
from .inputs import base_folder, layers_of, state_of_run, with_files, with_own_copies
from .server import Event, Server

_MOST_LINES = 4
_MOST_WARNINGS = 30


@dataclass
class Job:
    folder: Path
    done: Callable[[cases.Case], object] = id
    own_folder: bool = True  # the plugin chose it
    studies: list[Study] = field(default_factory=list)
    form: dict[str, Any] | None = None  # that the results keep
    inputs: Path | None = None  # where its layers were written out
    earlier: bytes | None = None  # the record that it is about to replace
    advice: list[str] = field(default_factory=list)


class Runner(QWidget):
    refused = pyqtSignal(object, str, str)  # the Study, its key, and the problem
    changed = pyqtSignal()  # it has started or ended
    finished = pyqtSignal(object)  # the advice of a run that gave results

    def __init__(self) -> None:
        super().__init__()
        self.server = Server(tries=1)
        self.job: Job | None = None
        self.button, self.bar, self.log = QPushButton("Cancel"), QProgressBar(), QTextBrowser()
        self.button.clicked.connect(self.cancel)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setColumnStretch(0, 1)
        layout.addWidget(self.bar, 0, 0)
        layout.addWidget(self.button, 0, 1)
        layout.addWidget(self.log, 1, 0, 1, 2)
        self._show_job(None)
        self.log.hide()

    def cancel(self) -> None:
        self.server.stop()

    def run(self, document: Document, job: Job, names: dict[Study, str] | None = None) -> None:
        """Run a form's studies. `names` are for those that have none of their own."""
        if self._is_taken():
            return
        job.studies = list(document.studies)
        # Kept with the results, so that they can be explained and run again.
        job.inputs = unused_folder(job.folder / case_inputs.LAYERS, "layers")
        try:
            cases.check_replaceable(job.folder, [a for s in job.studies for a in layers_of(s)])
            given = [with_own_copies(study.values, job.inputs) for study in job.studies]
            files = [with_files(values, job.inputs) for values in given]
        except QgsProcessingException as error:
            _discard(job)
            self.complain(self._in_form_words(job, str(error)))
            return
        files = [{"name": (names or {}).get(s)} | own for s, own in zip(job.studies, files)]
        job.form = job.form or state_of_run(document, given, files)
        self.start(
            "run",
            job,
            studies=[{"kind": s.kind, "values": own} for s, own in zip(job.studies, files)],
            title=document.output.values.get("title", ""),
            folder=base_folder(document),
            formats=",".join(
                dict.fromkeys([*document.formats(), *_papers_in(job.folder, document)])
            ),
        )

    def start(self, ask: str, job: Job, **arguments: Any) -> None:
        """Ask the engine for anything that writes a folder of results."""
        if not self._is_taken():
            self._show_job(job)
            self.log.hide()
            heard = partial(self._heard, job)
            self.server.ask(ask, heard, out=str(job.folder), wait=True, **arguments)

    def _is_taken(self) -> bool:
        if self.job:
            self.complain("Wait for this run to end, or cancel it.")
        return self.job is not None

    def _heard(self, job: Job, event: Event) -> None:
        if event["event"] == "progress":
            self.bar.setRange(0, 100)
            self.bar.setFormat(engine.stage_of(event))
            self.bar.setValue(round(engine.percent_of(event)))
        elif event["event"] == "warning" and "code" not in event:  # those are in the record
            job.advice.append(self._in_form_words(job, event["message"]))
            self.say(*map(escape, job.advice[:_MOST_WARNINGS]))  # such as that it will take hours
        elif event["event"] == "replacing":
            self.button.setEnabled(False)
            job.earlier = _record_in(job.folder)
            sources.close_folder(job.folder)
            self.server.proceed()
        elif event["event"] in ("answer", "refusal"):
            self.server.stop()  # each run has a new engine, which holds no file open afterwards
            try:
                self._end(job, event)
            finally:
                sources.reopen(job.folder)
                self._show_job(None)

    def _end(self, job: Job, event: Event) -> None:
        # An engine that is stopped at the last moment may have replaced the files all the same.
        if event["event"] == "refusal" and job.earlier in (None, _record_in(job.folder)):
            _discard(job)
            self._refuse(job, event)
            return
        results = Results(job.folder)
        if job.form:
            case_inputs.store(results, job.form)
            _remove_unused_inputs(job)
        self.log.hide()
        case = cases.show(results)
        for layer in case.layers:
            layer.setCustomProperty(cases.OWN_FOLDER, int(job.own_folder))
        job.done(case)
        self.finished.emit(job.advice)

    def _refuse(self, job: Job, event: Event) -> None:
        key, where = event.get("key"), re.fullmatch(r"study (\d+)", event.get("where") or "")
        if where is None or not job.studies:
            self.complain(self._in_form_words(job, event["message"]))
            return
        study = job.studies[int(where[1]) - 1]
        message = f"{key}: {event['problem']}" if key else event["problem"]
        self.complain(bundle.with_labels(message, study.keys.values()))
        self.refused.emit(study, key or "", event["problem"])

    def complain(self, message: str) -> None:
        self.say(f'<span style="color: {RED}">{escape(message)}</span>'.replace("\n", "<br>"))

    def say(self, *html: str) -> None:
        self.log.setHtml("".join(f'<p style="margin: 0 0 3px">{line}</p>' for line in html))
        self.log.show()
        page = self.log.document().clone()
        page.setTextWidth(self.parentWidget().width() - 40)
        tallest = _MOST_LINES * self.fontMetrics().lineSpacing() + 10
        self.log.setFixedHeight(min(round(page.size().height()) + 6, tallest))

    def remove(self) -> None:
        self.server.close()
        if self.job:
            _discard(self.job)
            sources.reopen(self.job.folder)

    def _in_form_words(self, job: Job, text: str) -> str:
        return bundle.with_labels(text, bundle.keys_of(study.kind for study in job.studies))

    def _show_job(self, job: Job | None) -> None:
        self.job = job
        self.bar.setRange(0, 0)
        self.button.setEnabled(True)
        for widget in (self.bar, self.button):
            widget.setVisible(job is not None)
        self.changed.emit()


def _papers_in(folder: Path, document: Document) -> list[str]:
    """The formats of the sheets and dossiers that a case has, which a new run would delete."""
    with suppress(QgsProcessingException):
        if cases.case_in(folder):
            endings = {Path(name).suffix[1:] for name in Results(folder).record["files"]}
            return [name for name in document.papers() if name in endings]
    return []


def _record_in(folder: Path) -> bytes:
    try:
        return (folder / "run.json").read_bytes()
    except OSError:
        return b""


def _discard(job: Job) -> None:
    """Remove what a run that gave nothing has left."""
    if job.inputs:
        shutil.rmtree(job.inputs, ignore_errors=True)
        for folder in (job.inputs.parent, job.folder):
            with suppress(OSError):
                folder.rmdir()


def _remove_unused_inputs(job: Job) -> None:
    """Those of earlier runs."""
    studies = job.form["studies"] if job.form else []
    values = (value for study in studies for value in study["files"].values())
    used = {Path(value).parent for value in values if isinstance(value, str)}
    for folder in (job.folder / case_inputs.LAYERS).glob("layers*"):
        if folder not in used and re.fullmatch(r"layers( \d+)?", folder.name):
            shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        (job.folder / case_inputs.LAYERS).rmdir()
