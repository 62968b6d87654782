"""The panel itself, which joins the form to the map and to the engine."""

from __future__ import annotations

import json
from contextlib import suppress
from functools import partial
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QCheckBox, QFrame, QScrollArea, QVBoxLayout, QWidget

from .. import engine, results
from ..desktop import Desktop
from .chooser import Chooser
from .document import Document, Study, is_layer
from .form import Form, plain_label
from .inputs import base_folder
from .placing import Placing
from .running import Runner, results_folder
from .server import Event, Server
from .sharing import Sharing
from .sketch import Sketch
from .study_files import open_study, save_study

_PAUSE_MS = 300  # in typing, after which the values are checked
_WIDTH_CHARACTERS = 56


class Panel(QgsDockWidget):
    def __init__(self, desktop: Desktop) -> None:
        super().__init__("Zonecast")
        self.setObjectName("ZonecastPanel")
        self.document, self.index = Document(), 0
        self.form: Any = None
        self.output_form: Any = None
        self.checker = Server()  # apart from the sketch's, which may be slow
        self.placing, self.runner, self.sharing = Placing(desktop), Runner(), Sharing(desktop)
        self.sketch = Sketch(self.placing.marks)
        self.chooser = Chooser(
            {
                "New study": lambda: self.show_document(Document()),
                "Open study…": lambda: open_study(*self._filing(), self.show_document),
                "Save study…": lambda: save_study(*self._filing()),
                "Add a study to this map": self._add_study,
                "Open results…": self.sharing.open_results,
            }
        )
        self.everything, self.scroller = QCheckBox("Show all options"), QScrollArea()
        self.pause = QTimer(self)
        self.pause.setSingleShot(True)
        self.pause.setInterval(_PAUSE_MS)
        self._lay_out()
        self._connect()
        self._restore()

    @property
    def study(self) -> Study:
        return self.document.studies[self.index]

    def _filing(self) -> tuple[Document, Server, Runner]:
        return self.document, self.checker, self.runner

    def _lay_out(self) -> None:
        self.scroller.setWidgetResizable(True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setMinimumWidth(_WIDTH_CHARACTERS * self.fontMetrics().averageCharWidth())
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(4, 0, 4, 4)
        for part in (self.chooser, self.scroller, self.everything, self.sketch, self.runner):
            layout.addWidget(part, int(part is self.scroller))
        layout.addWidget(self.sharing)
        self.setWidget(body)

    def _connect(self) -> None:
        self.chooser.kind_chosen.connect(self._change_kind)
        self.chooser.tabs.currentChanged.connect(self._show_study)
        self.chooser.tabs.tabCloseRequested.connect(self._remove_study)
        self.everything.toggled.connect(self._show_everything)
        self.pause.timeout.connect(self._check)
        self.placing.placed.connect(self._placed)
        self.runner.wanted.connect(self._run)
        self.runner.refused.connect(self._point_at)
        self.runner.finished.connect(self._ran)
        self.openedStateChanged.connect(self._opened)
        self._outside = (
            (QgsProject.instance().readProject, self._restore),
            (QgsProject.instance().writeProject, self._store),
            (QgsProject.instance().cleared, self._project_cleared),
            (QgsProject.instance().homePathChanged, self._show_folder),
            (results.signals.loaded, self.runner.present),
        )
        for signal, slot in self._outside:
            signal.connect(slot)

    def remove(self) -> None:
        for signal, slot in self._outside:
            signal.disconnect(slot)
        self.openedStateChanged.disconnect(self._opened)
        self.pause.stop()
        self.checker.close()
        self.sharing.cancel()
        for part in (self.runner, self.sketch, self.placing):
            part.remove()

    def place_station(self) -> None:
        self.setUserVisible(True)
        if "lat" not in self.study.keys:
            self._change_kind("contour")
        self.placing.pick("")

    def show_document(self, document: Document) -> None:
        self.document = document
        self.runner.log.hide()
        self._show_study(0)

    def _show_study(self, index: int) -> None:
        self.index, everything = index, self.everything.isChecked()
        self.chooser.show_document(self.document, index)
        self.form = Form(self.study, everything)
        self.output_form = Form(self.document.output, everything)
        self.form.edited.connect(self._edited)
        self.form.picking_wanted.connect(self.placing.pick)
        self.form.drawing_wanted.connect(self.placing.draw)
        self.output_form.edited.connect(self._show_folder)
        for form in (self.form, self.output_form):
            form.edited.connect(self._show_formats)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 2, 0)
        for part in (plain_label(self.study.summary), self.form, self.output_form):
            layout.addWidget(part)
        layout.addStretch()
        self.scroller.setWidget(page)
        self.placing.stop()
        self.placing.show(self.study, {})
        self.sketch.erase()
        self._show_folder()
        self._show_formats()
        self.pause.start()

    def _change_kind(self, kind: str) -> None:
        if kind != self.study.kind:
            self.document.change_kind(self.index, kind)
            self._show_study(self.index)

    def _add_study(self) -> None:
        study = Study(self.study.kind)
        study.inherit(self.study)
        study.set("name", None)
        self.document.studies.append(study)
        self._show_study(len(self.document.studies) - 1)

    def _remove_study(self, index: int) -> None:
        del self.document.studies[index]
        self._show_study(max(0, self.index - (index <= self.index)))

    def _show_everything(self, everything: bool) -> None:
        for form in (self.form, self.output_form):
            form.everything = everything
            form.refresh()

    def _show_folder(self, *_: object) -> None:
        line = self.output_form.fields["out"].editor.lineEdit()
        folder = results_folder(self.document)
        line.setPlaceholderText(f"{folder.parent.name}/{folder.name}")
        line.setToolTip(str(folder))

    def _show_formats(self, *_: object) -> None:
        """The defaults are ticked, so that one more tick adds to them."""
        self.output_form.fields["formats"].editor.show_value(self.document.formats())

    def _placed(self, values: dict[str, Any]) -> None:
        self.form.put(values)
        if "lat" in values:
            self.sketch.follow(self.study, base_folder(self.document), self.placing.drag.dragging)

    def _edited(self, name: str) -> None:
        if name == "name":
            self.chooser.show_document(self.document, self.index)
            self._show_folder()
        elif not self.placing.drag.dragging:
            self.sketch.outdate()
        self.pause.start()

    def _check(self) -> None:
        if self.isVisible() and self.study.values and engine.find():
            values = {name: v for name, v in self.study.values.items() if not is_layer(v)}
            listener = partial(self._checked, self.form, dict(self.study.values))
            folder = base_folder(self.document)
            self.checker.ask("check", listener, kind=self.study.kind, values=values, folder=folder)

    def _checked(self, form: Form, asked: dict[str, Any], event: Event) -> None:
        if form is not self.form or asked != self.study.values or event.get("cancelled"):
            return
        if event["event"] == "refusal":
            self.runner.complain(event["message"])
        elif event["event"] == "answer":
            faults = self.study.clashes() | event["faults"]
            form.mark(faults, event["numbers"])
            self.placing.show(self.study, event["numbers"])
            if faults or not self.isVisible():
                self.sketch.erase()
            elif not self.runner.server.busy:
                folder = base_folder(self.document)
                self.sketch.follow(self.study, folder, self.placing.drag.dragging)

    def _run(self) -> None:
        for study in self.document.studies:
            if missing := study.missing():
                labels = ", ".join(study.keys[name].label for name in missing)
                self.runner.complain(f"Still to fill in: {labels}.")
                for key in reversed(missing):
                    self._point_at(study, key, "Required.")
                return
        # An unnamed station is called after its place, if that is known to be as typed.
        settled = not self.pause.isActive() and not self.checker.busy
        name = self.placing.place_name() if settled and "rows" not in self.study.values else None
        self.runner.start(self.document, {self.study: name} if name else {})

    def _point_at(self, study: Study, key: str, problem: str) -> None:
        if study in self.document.studies and study is not self.study:
            self._show_study(self.document.studies.index(study))
        if study is self.study and key in study.keys:
            self.form.pin(key, problem)
            QTimer.singleShot(0, partial(self._scroll_to, self.form, key))

    def _scroll_to(self, form: Form, key: str) -> None:
        if form is self.form:
            self.scroller.ensureWidgetVisible(form.fields[key].note)
            form.fields[key].editor.setFocus()

    def _ran(self) -> None:
        self.pause.stop()
        self.sketch.erase()
        self.placing.marks.clear()
        self._show_folder()

    def _opened(self, opened: bool) -> None:
        if opened:
            self.pause.start()
            return
        self.placing.stop()
        self.sketch.erase()
        self.placing.marks.clear()
        self.sketch.server.stop()

    def _store(self, *_: object) -> None:
        """QGIS asks before it writes the project's own entries."""
        if any(study.values for study in self.document.studies):
            QgsProject.instance().writeEntry("zonecast", "panel", json.dumps(self.document.state()))

    def _restore(self, *_: object) -> None:
        stored = QgsProject.instance().readEntry("zonecast", "panel")[0] or ""
        with suppress(ValueError, KeyError, TypeError):
            self.document = Document.of(json.loads(stored))
        self.show_document(self.document)

    def _project_cleared(self) -> None:
        self.document.made = []  # they belong to the project that was closed
        self.runner.log.hide()
        self._ran()
