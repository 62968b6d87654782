"""The panel itself: its pages of inputs, results and working, and what the project keeps of it."""

from __future__ import annotations

import json
from contextlib import suppress
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from .. import case_inputs, cases, comparisons
from ..desktop import Desktop
from ..errors import QgsProcessingException
from ..keeping import Keeper
from ..paths import rebased, relocated
from ..results import Results
from .answer import Answer
from .case_actions import CaseActions
from .document import Document, Study
from .inputs import document_as_typed, part_of
from .inputs_page import InputsPage
from .running import Runner
from .sharing import Sharing
from .subjects import is_near
from .why import Why


class Panel(QgsDockWidget):
    def __init__(self, desktop: Desktop) -> None:
        super().__init__("Zonecast")
        self.setObjectName("ZonecastPanel")
        self.desktop, self.runner, self.sharing = desktop, Runner(), Sharing(desktop)
        self.inputs, self.why = InputsPage(desktop, self.runner), Why(desktop)
        self.case_actions = CaseActions(desktop, self.runner, self.inputs.worker)
        sharing: Any = {
            "Open results…": self.sharing.open_results,
            "Print layout": self.sharing.print_layout,
            "Export web map…": self.sharing.export,
        }
        self.answer = Answer(self.case_actions, sharing)
        self.keeper = Keeper(
            desktop.warn, lambda: self.runner.job.folder if self.runner.job else None
        )
        self.pages, self.later = QTabWidget(), QTimer(self)
        self.after_read = QTimer(self)  # QGIS has not finished with a project as it says it is read
        for timer in (self.later, self.after_read):
            timer.setSingleShot(True)
        self._lay_out()
        self._connect()
        self._restore()

    def _lay_out(self) -> None:
        self.pages.setDocumentMode(True)
        for page, title in ((self.inputs, "Inputs"), (self.answer, "Results"), (self.why, "Why")):
            self.pages.addTab(page, title)
        body = QWidget()
        layout = QVBoxLayout(body)
        layout.setContentsMargins(2, 0, 2, 0)
        layout.setSpacing(0)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.runner)
        self.setWidget(body)

    def _connect(self) -> None:
        self.pages.currentChanged.connect(self._turned)
        self.runner.refused.connect(self._refused)
        self.runner.finished.connect(self._ran)
        self.answer.why_wanted.connect(lambda: self._ask_why(self.answer.case))
        self.case_actions.why_wanted.connect(self._ask_why)
        self.case_actions.inputs_wanted.connect(self._show_inputs)
        self.case_actions.started.connect(lambda: self.setUserVisible(True))
        self.keeper.moved.connect(self._moved)
        self.later.timeout.connect(self._layers_changed)
        self.after_read.timeout.connect(self._catch_up)
        self.answer.shown.connect(self.why.prefer)
        project = QgsProject.instance()
        tree = project.layerTreeRoot()
        self._outside = (
            (self.openedStateChanged, self._turned),
            (project.readProject, self._restore),
            (project.writeProject, self._store),
            (project.cleared, self._project_cleared),
            (project.homePathChanged, self._soon),
            (tree.addedChildren, self._soon),
            (tree.removedChildren, self._soon),
            (tree.nameChanged, self._soon),
            (self.case_actions.view.selectionModel().currentChanged, self._node_chosen),
            (cases.signals.loaded, self._loaded),
        )
        for signal, slot in self._outside:
            signal.connect(slot)

    def remove(self) -> None:
        for signal, slot in self._outside:
            signal.disconnect(slot)
        self.later.stop()
        self.after_read.stop()
        self.sharing.cancel()
        for part in (self.keeper, self.case_actions, self.runner, self.inputs, self.why):
            part.remove()

    def show_page(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        self.setUserVisible(True)

    def place_station(self) -> None:
        self.show_page(self.inputs)
        self.inputs.place_station()

    def open_example(self, example: dict[str, Any]) -> None:
        self.show_page(self.inputs)
        self.inputs.open_example(example)

    def _turned(self, *_: object) -> None:
        """Each page has its own marks and tools on the map."""
        page = self.pages.currentWidget() if self.isUserVisible() else None
        self.inputs.set_active(page is self.inputs)
        if page is not self.why:
            self.why.stop()
        if page is None:
            self.inputs.worker.stop()
            self.why.server.stop()

    def _soon(self, *_: object) -> None:
        self.later.start(0)

    def _layers_changed(self) -> None:
        comparisons.review()  # a new name must not hide that one is out of date
        self.answer.refresh()
        self.inputs.show_destination()

    def _node_chosen(self, *_: object) -> None:
        case = cases.case_of(self.case_actions.view.currentNode())
        if case and not self.later.isActive():
            self.why.prefer(case)
            if case != self.answer.case:
                self.answer.show_case(case)

    def _loaded(self, case: cases.Case, results: Results, added: list[Any]) -> None:
        comparisons.review()
        self.why.clear()
        self.answer.show_case(case)
        if self.isUserVisible() and case.layers:
            self.desktop.clear()
            self.pages.setCurrentWidget(self.answer)
        else:
            self.desktop.announce(results)

    def _ran(self, advice: list[str]) -> None:
        self.answer.show_case(self.answer.case, advice)

    def _refused(self, *fault: Any) -> None:
        if fault[0] in self.inputs.document.studies:
            self.pages.setCurrentWidget(self.inputs)
            self.inputs.point_at(*fault)

    def _ask_why(self, case: cases.Case | None) -> None:
        self.show_page(self.why)
        self.why.start(case)

    def _show_inputs(self, case: cases.Case, document: Document) -> None:
        runs = case.results().record["studies"]
        for study, run in zip(document.studies, runs if len(runs) == len(document.studies) else ()):
            study.note_place(run["inputs"])
        self.inputs.replace_document(document, f"The form now has the inputs of “{case.name}”.")
        document.link(document.subject(part_of), case.identity)
        self.inputs.show_destination()
        self.show_page(self.inputs)

    def _moved(self, old: Path, new: Path) -> None:
        """The form may name a layer that a run has kept."""
        state = self.inputs.document.state()
        if (today := relocated(state, old, new)) != state:
            self.inputs.show_document(Document.of(today))
        self.answer.show_case(self.answer.case)
        self._soon()

    def _store(self, *_: object) -> None:
        """QGIS asks before it writes the project's own entries."""
        project, document = QgsProject.instance(), self.inputs.document
        if document.has_values():
            state = document.state() | {"saved in": project.absolutePath()}
            project.writeEntry("zonecast", "panel", json.dumps(state))
        else:
            project.removeEntry("zonecast", "panel")

    def _restore(self, *_: object) -> None:
        project, document = QgsProject.instance(), Document()
        with suppress(ValueError, KeyError, TypeError):
            state = json.loads(project.readEntry("zonecast", "panel")[0] or "")
            document = Document.of(rebased(state, state.get("saved in"), project.absolutePath()))
            _link_by_folder(document, state.get("made", ()))
        self.inputs.show_document(document)
        self._soon()
        self.after_read.start(0)

    def _catch_up(self) -> None:
        """A run changes its folder at once, and the project only when that is saved."""
        if not (behind := cases.catch_up()):
            return
        document, answers = self.inputs.document, dict[str, Any]()
        saved = Document.of(deepcopy(document.state()))
        for case in behind:
            state = case_inputs.recall(case.results())
            if state and document.take_up(case.identity, document_as_typed(state)):
                answers["Restore form"] = partial(self.inputs.bring_back, saved)
        self.inputs.show_document(document)
        names = " and ".join(f"“{case.name}”" for case in behind)
        text = f"Updated to a run that came after the last save: {names}."
        self.desktop.tell(text, Qgis.MessageLevel.Warning, answers)

    def _project_cleared(self) -> None:
        self.after_read.stop()
        self.inputs.reset()
        self.runner.cancel()
        self.runner.log.hide()
        self.why.clear()
        self.inputs.clear_marks()
        self._soon()


def _link_by_folder(document: Document, made: list[str]) -> None:
    """The second release listed the folders that a form had made, and not which was which."""
    names = {Path(folder.replace("\\", "/")).name for folder in made}
    for case in (case for case in cases.all_cases() if case.folder.name in names):
        with suppress(QgsProcessingException):
            runs = case.results().record["studies"]
            if len(runs) == len(document.studies) and all(
                run["kind"] == study.kind
                and run["name"] == study.values.get("name", run["name"])
                and "rows" not in (*study.values, *run["given"])
                and not _has_moved(study, run["inputs"])
                for run, study in zip(runs, document.studies)
            ):
                document.link(document.subject(part_of), case.identity)
                return


def _has_moved(study: Study, inputs: dict[str, Any]) -> bool:
    place, ran = study.place(), list[Any]([inputs.get("lat"), inputs.get("lon")])
    return bool(study.is_unnamed() and place and None not in ran and not is_near(place, ran))
