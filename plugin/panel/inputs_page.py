"""The page of inputs, which joins the form to the map and to the engine."""

from __future__ import annotations

from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from .. import cases, engine
from ..desktop import Desktop
from ..keeping import home_of_results
from ..paths import unused_folder
from . import study_files
from .chooser import Chooser
from .document import Document, Study, is_layer, summary_of
from .field_lists import FieldLists, problem_of, rows_in_words
from .form import Form, plain_label
from .inputs import base_folder, layers_of, part_of
from .placing import Placing
from .readings import Readings
from .running import Job, Runner
from .server import Event, Server
from .sketch import Sketch

_PAUSE_MS = 300  # in typing, after which the values are checked
_WIDTH_CHARACTERS = 56


class InputsPage(QWidget):
    def __init__(self, desktop: Desktop, runner: Runner) -> None:
        super().__init__()
        self.desktop, self.runner, self.document = desktop, runner, Document()
        self.form: Any = None
        self.output_form: Any = None
        self.field_lists: FieldLists | None = None
        self._watched: set[str] = set()  # the layers whose filters are followed
        self.checker, self.worker = Server(), Server()  # the second may be slow
        self.placing, self.readings = Placing(desktop), Readings(self.worker)
        self.sketch = Sketch(self.placing.marks, self.worker)
        self.chooser = Chooser(
            {
                "New study": lambda: self._begin(Document([Study(self.study.kind)])),
                "Open study…": lambda: study_files.open_study(*self._filing(), self._begin),
                "Save study…": lambda: study_files.save_study(*self._filing()),
                "Add a study to this map": self._add_study,
            }
        )
        self.everything, self.scroller = QCheckBox("All options"), QScrollArea()
        self.run_button, self.keep_button = QPushButton("Run"), QPushButton("Keep both")
        self.pause = QTimer(self)
        self.pause.setSingleShot(True)
        self.pause.setInterval(_PAUSE_MS)
        self._lay_out()
        self._connect()

    @property
    def study(self) -> Study:
        return self.document.study

    def _filing(self) -> tuple[Document, Server, Runner]:
        return self.document, self.checker, self.runner

    def _lay_out(self) -> None:
        self.scroller.setWidgetResizable(True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.setMinimumWidth(_WIDTH_CHARACTERS * self.fontMetrics().averageCharWidth())
        self.run_button.setStyleSheet("font-weight: bold")
        self.keep_button.setToolTip("Run it as a new result, and leave the earlier one as it is.")
        layout, row = QVBoxLayout(self), QHBoxLayout()
        row.addWidget(self.everything)
        row.addWidget(self.run_button, 1)
        row.addWidget(self.keep_button)
        layout.setContentsMargins(2, 4, 2, 4)
        layout.setSpacing(4)
        layout.addWidget(self.chooser)
        layout.addWidget(self.scroller, 1)
        layout.addLayout(row)

    def _connect(self) -> None:
        self.chooser.kind_chosen.connect(self._change_kind)
        self.chooser.tabs.currentChanged.connect(self._show_study)
        self.chooser.tabs.tabCloseRequested.connect(self._remove_study)
        self.everything.toggled.connect(self._show_everything)
        self.pause.timeout.connect(self._check)
        self.placing.placed.connect(self._placed)
        self.sketch.reached.connect(self.desktop.ensure_map)
        self.readings.read.connect(self._read)
        self.run_button.clicked.connect(lambda: self._run(anew=False))
        self.keep_button.clicked.connect(lambda: self._run(anew=True))
        self.runner.changed.connect(self.show_destination)
        self.desktop.canvas.selectionChanged.connect(self._selection_changed)

    def remove(self) -> None:
        self.desktop.canvas.selectionChanged.disconnect(self._selection_changed)
        for layer in map(QgsProject.instance().mapLayer, self._watched):
            if isinstance(layer, QgsVectorLayer):
                layer.subsetStringChanged.disconnect(self._filter_changed)
        self.pause.stop()
        self._close_field_lists()
        for server in (self.checker, self.worker):
            server.close()
        for part in (self.sketch, self.readings, self.placing):
            part.remove()

    def set_active(self, active: bool) -> None:
        if active:
            self.pause.start()
        else:
            self.pause.stop()
            self.placing.stop()
            self.clear_marks()

    def clear_marks(self) -> None:
        self.sketch.erase()
        self.placing.marks.clear()

    def place_station(self) -> None:
        if "lat" not in self.study.keys:
            self._change_kind("contour")
        self.placing.pick("")

    def open_example(self, example: dict[str, Any]) -> None:
        study_files.open_example(example, self.checker, self.runner, self._begin)

    def show_document(self, document: Document) -> None:
        self.document = document
        self._show_study(document.index)

    def replace_document(self, document: Document, news: str = "") -> None:
        """Keep what was typed for other kinds of study, and offer back whatever gives way."""
        earlier = self.document
        document.follow(earlier)
        lost = document.lost_from(earlier)
        if base_folder(earlier) != base_folder(document):
            for draft in document.study.drafts.values():
                draft.anchor(base_folder(earlier))
        self.show_document(document)
        if lost:
            text = f"{news} What was typed for {' and '.join(lost)} has been replaced."
            undo: Any = {"Undo": partial(self.bring_back, earlier)}
            self.desktop.tell(text.strip(), Qgis.MessageLevel.Info, undo)

    def bring_back(self, document: Document) -> None:
        self.desktop.clear()
        self.show_document(document)

    def reset(self) -> None:
        """The form, with its layers and its results, belongs to the project that was closed."""
        self._watched.clear()
        self.show_document(Document())

    def _begin(self, document: Document) -> None:
        self.replace_document(document)
        document.unlink()
        self.show_destination()

    def _show_study(self, index: int) -> None:
        self.document.index, everything = index, self.everything.isChecked()
        self.chooser.show_document(self.document)
        self.runner.log.hide()
        self._close_field_lists()
        self.form = Form(self.study, everything)
        self.output_form = Form(self.document.output, everything)
        self.form.edited.connect(self._edited)
        self.form.picking_wanted.connect(self.placing.pick)
        self.form.drawing_wanted.connect(self.placing.draw)
        self.form.fields_wanted.connect(self._open_field_lists)
        self.output_form.edited.connect(self.show_destination)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 2, 0)
        for part in (plain_label(summary_of(self.study.kind)), self.form, self.output_form):
            layout.addWidget(part)
        layout.addStretch()
        self.scroller.setWidget(page)
        self.placing.stop()
        self.placing.show(self.study, {})
        self.sketch.erase()
        self.readings.forget()
        self.show_destination()
        self.pause.start()

    def _change_kind(self, kind: str) -> None:
        if kind != self.study.kind:
            self.document.change_kind(kind)
            self._show_study(self.document.index)

    def _add_study(self) -> None:
        study = Study(self.study.kind)
        study.inherit(self.study)
        self.document.studies.append(study)
        self._show_study(len(self.document.studies) - 1)

    def _remove_study(self, index: int) -> None:
        del self.document.studies[index]
        self._show_study(max(0, self.document.index - (index <= self.document.index)))

    def _show_everything(self, everything: bool) -> None:
        for form in (self.form, self.output_form):
            form.everything = everything
            form.refresh()

    def _placed(self, values: dict[str, Any]) -> None:
        self.form.put(values)
        if "lat" in values:
            self.sketch.follow(self.study, base_folder(self.document), self.placing.drag.dragging)

    def _edited(self, name: str) -> None:
        if name == "name":
            self.chooser.show_document(self.document)
        elif not self.placing.drag.dragging:
            self.sketch.outdate()
        if not self.placing.drag.dragging:
            self.show_destination()
        QgsProject.instance().setDirty(True)  # so that QGIS asks before the values are lost
        self.pause.start()

    def _selection_changed(self, *_: object) -> None:
        if any(is_layer(value) and value["selected"] for value in self.study.values.values()):
            self.show_destination()
            self.pause.start()

    def _filter_changed(self) -> None:
        self.show_destination()
        self.pause.start()

    def _watch_filters(self) -> None:
        for layer in (layer for study in self.document.studies for layer in layers_of(study)):
            if isinstance(layer, QgsVectorLayer) and layer.id() not in self._watched:
                self._watched.add(layer.id())
                layer.subsetStringChanged.connect(self._filter_changed)

    def _check(self) -> None:
        if self.isVisible() and engine.find():
            folder = base_folder(self.document)
            self.readings.refresh(self.study, folder)
            if self.study.values:
                values = {name: v for name, v in self.study.values.items() if not is_layer(v)}
                heard = partial(self._checked, self.form, dict(self.study.values))
                self.checker.ask("check", heard, kind=self.study.kind, values=values, folder=folder)

    def _checked(self, form: Form, asked: dict[str, Any], event: Event) -> None:
        if form is not self.form or asked != self.study.values or event.get("cancelled"):
            return
        if event["event"] == "refusal":
            self.runner.complain(event["message"])
        elif event["event"] == "answer":
            faults = self.study.clashes() | event["faults"]
            form.mark(faults, event["numbers"])
            self.placing.show(self.study, event["numbers"])
            self.study.note_place({name: read[0] for name, read in event["numbers"].items()})
            self.show_destination()
            if not self.isVisible():
                self.clear_marks()
            elif faults:
                self.sketch.erase()
            elif not self.runner.job:
                folder = base_folder(self.document)
                self.sketch.follow(self.study, folder, self.placing.drag.dragging)

    def _open_field_lists(self, name: str) -> None:
        self._close_field_lists()
        self.field_lists = FieldLists(self, self.study.keys[name])
        self.field_lists.edited.connect(partial(self._fields_chosen, name))
        self.field_lists.show()
        self.readings.again(self.study, base_folder(self.document), name)

    def _fields_chosen(self, name: str, columns: dict[str, str] | None) -> None:
        self.form.put({"columns": columns})
        self.readings.again(self.study, base_folder(self.document), name)

    def _close_field_lists(self) -> None:
        lists, self.field_lists = self.field_lists, None
        if lists is not None:
            lists.close()
            lists.deleteLater()

    def _read(self, name: str, reading: dict[str, Any] | None) -> None:
        words = (problem_of(reading), rows_in_words(reading)) if reading else ("", "")
        self.form.show_reading(name, reading, *words)
        if reading and self.field_lists is not None and self.field_lists.key.name == name:
            inherited = self.form.in_words() if self.study.keys[name].inherits else {}
            self.field_lists.show_reading(reading, inherited)

    def _linked_case(self) -> cases.Case | None:
        """The result that this form gave, while it is still about the same stations."""
        case = cases.Case(self.document.linked(self.document.subject(part_of)))
        return case if case in cases.all_cases() else None

    def _new_folder(self) -> Path:
        if chosen := self.document.output.values.get("out"):
            return Path(base_folder(self.document)) / Path(chosen).expanduser()
        first = self.document.studies[0]
        title = self.document.output.values.get("title")
        title = title or f"{first.title} {first.values.get('name', '')}"
        return unused_folder(home_of_results(), title)

    def show_destination(self, *_: object) -> None:
        """Say what Run would write, and where."""
        if self.output_form is None:
            return
        self._watch_filters()
        case = self._linked_case()
        self.run_button.setText("Run again" if case else "Run")
        self.run_button.setToolTip(f"<p>{escape(f'Update “{case.name}”.')}</p>" if case else "")
        self.keep_button.setVisible(case is not None)
        for button in (self.run_button, self.keep_button):
            button.setEnabled(self.runner.job is None)
        folder = case.folder if case else self._new_folder()
        line = self.output_form.fields["out"].editor.lineEdit()
        line.setPlaceholderText(f"{folder.parent.name}/{folder.name}")
        line.setToolTip(str(folder))
        # The defaults are ticked, so that one more tick adds to them.
        self.output_form.fields["formats"].editor.show_value(self.document.formats())

    def _run(self, anew: bool) -> None:
        for study in self.document.studies:
            if missing := study.missing():
                labels = ", ".join(study.keys[name].label for name in missing)
                for key in reversed(missing):
                    self.point_at(study, key, "Required.")
                self.runner.complain(f"Still to fill in: {labels}.")
                return
        case, folder = None if anew else self._linked_case(), self._new_folder()
        beside = unused_folder(folder.parent, folder.name)
        if case:
            self._start(case.folder, case.has_own_folder)
        elif not (folder / "run.json").exists():
            self._start(folder, "out" not in self.document.output.values)
        elif anew:
            self._start(beside, False)
        else:
            answers: Any = {
                "Replace": partial(self._start, folder, False),
                "Keep both": partial(self._start, beside, False),
            }
            text = f"The folder “{folder.name}” holds other results."
            self.desktop.tell(text, Qgis.MessageLevel.Warning, answers)

    def _start(self, folder: Path, own_folder: bool) -> None:
        self.desktop.clear()
        document, subject = self.document, self.document.subject(part_of)
        # An unnamed station is called after its place, if that is known to be as typed.
        settled = not self.pause.isActive() and not self.checker.busy
        name = self.placing.place_name() if settled and "rows" not in self.study.values else None
        job = Job(folder, lambda case: document.link(subject, case.identity), own_folder)
        for study in document.studies:
            study.inherited = None  # it is the user's own now
        self.runner.run(document, job, {self.study: name} if name else {})

    def point_at(self, study: Study, key: str, problem: str) -> None:
        if study is not self.study:
            said = self.runner.log.isVisible()
            self._show_study(self.document.studies.index(study))
            self.runner.log.setVisible(said)
        if key in study.keys:
            self.form.pin(key, problem)
            QTimer.singleShot(0, partial(self._scroll_to, self.form, key))

    def _scroll_to(self, form: Form, key: str) -> None:
        if form is self.form:
            self.scroller.ensureWidgetVisible(form.fields[key].note)
            form.fields[key].editor.setFocus()
