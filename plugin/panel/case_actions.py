"""What can be done with a case, from the panel or by a right click in the Layers panel."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import QEvent, QObject, pyqtSignal
from qgis.PyQt.QtGui import QCursor, QIcon
from qgis.PyQt.QtWidgets import QMenu

from .. import bundle, case_inputs, cases, comparisons
from ..cases import Case
from ..desktop import Desktop, open_file
from ..errors import QgsProcessingException
from ..keeping import home_of_results
from ..paths import unused_folder
from ..results import Results
from .document import Document
from .inputs import document_as_run, document_of_run
from .running import Job, Runner
from .server import Event, Server

_MOST_PAPERS = 25  # in a menu


def _studies_of(results: Results) -> list[dict[str, Any]]:
    return [bundle.studies()[kind] for kind in results.kinds if kind in bundle.studies()]


def can_explain(results: Results) -> bool:
    """Whether the engine has working for any of these results."""
    return any(study["explained"] for study in _studies_of(results))


def papers_button(results: Results) -> str:
    """What the button for a result's PDFs says. Nothing, if it can have none."""
    noun = "Dossier" if "dossier" in results.kinds else "Sheet"
    if results.papers():
        return noun
    possible = any(study["papers"] for study in _studies_of(results))
    return f"Make {noun.lower()}" * possible


class CaseActions(QObject):
    inputs_wanted = pyqtSignal(object, object)  # the Case, and its Document
    why_wanted = pyqtSignal(object)
    started = pyqtSignal()

    def __init__(self, desktop: Desktop, runner: Runner, server: Server) -> None:
        super().__init__()
        self.desktop, self.runner, self.server = desktop, runner, server
        self.view = desktop.iface.layerTreeView()
        if hasattr(self.view, "contextMenuAboutToShow"):  # from QGIS 3.32
            self.view.contextMenuAboutToShow.connect(self._add_to)
        else:
            self.view.viewport().installEventFilter(self)

    def remove(self) -> None:
        if hasattr(self.view, "contextMenuAboutToShow"):
            self.view.contextMenuAboutToShow.disconnect(self._add_to)
        self.view.viewport().removeEventFilter(self)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """Show QGIS's own menu in its place, as it has no other way to add to that of a group."""
        if event.type() != QEvent.Type.ContextMenu or not self.view.indexAt(event.pos()).isValid():
            return False
        if not cases.case_of(self.view.currentNode()):
            return False
        menu = self.view.menuProvider().createContextMenu()
        self._add_to(menu)
        menu.exec(event.globalPos())
        return True

    def _add_to(self, menu: Any) -> None:
        if case := cases.case_of(self.view.currentNode()):
            own, first = QMenu("Zonecast", menu), next(iter(menu.actions()), None)
            own.setIcon(QIcon(bundle.ICON))
            self.attempt(partial(self.fill, own), case)
            menu.insertMenu(first, own)
            menu.insertSeparator(first)

    def attempt(self, act: Callable[[Case], object], case: Case) -> None:
        """Its folder or its layers may have gone since the action was offered."""
        try:
            act(case)
        except QgsProcessingException as error:
            self.desktop.warn(str(error))

    def fill(self, menu: Any, case: Case) -> None:
        results = case.results()

        def add(menu: Any, text: str, act: Callable[[Case], object], possible: Any = True) -> None:
            action = menu.addAction(text.replace("&", "&&"))
            action.triggered.connect(lambda: self.attempt(act, case))
            action.setEnabled(bool(possible))

        is_study = len(_studies_of(results)) == len(results.kinds)
        add(menu, "Show Inputs", self.show_inputs, is_study)
        add(menu, "Run Again", self.run_again, is_study or comparisons.sides_of(results))
        add(menu, "Ask Why on the Map", self.why_wanted.emit, can_explain(results))
        others = menu.addMenu("Compare With")
        for other in (other for other in cases.all_cases() if other != case):
            add(others, other.name, partial(self.compare, other))
        others.setEnabled(is_study and not others.isEmpty())
        menu.addSeparator()
        add(menu, "Open Report", self.open_report, results.file("report.html"))
        label = papers_button(results)
        opening = f"Open {label or 'Sheet'}" if results.papers() or not label else label.title()
        add(menu, opening, self.open_papers, label)
        add(menu, "Open Web Map", partial(_open, "map.html"), results.file("map.html"))
        add(menu, "Open Folder", lambda case: open_file(str(case.folder)))

    def open_report(self, case: Case) -> None:
        _open("report.html", case)

    def open_papers(self, case: Case) -> None:
        """Its PDF, or a list of them. If it has none, they are made from the inputs as run."""
        results = case.results()
        if results.papers():
            self._open_papers(case)
            return
        changes = [f"{name} has changed" for name in case_inputs.changed_files(results)[:3]]
        if results.record.get("version") != bundle.version():
            changes.append("Zonecast has been updated")
        if not changes:
            self._make_papers(False, case)
            return
        answers: Any = {
            text: partial(self.attempt, partial(self._make_papers, anew), case)
            for text, anew in (("Replace", False), ("Keep both", True))
        }
        text = f"Since “{case.name}” was run, {' and '.join(changes)}. The PDF needs a new run,"
        self.desktop.tell(f"{text} whose numbers may differ.", Qgis.MessageLevel.Warning, answers)

    def _make_papers(self, anew: bool, case: Case) -> None:
        self.desktop.clear()
        job = Job(case.folder, self._open_papers, case.has_own_folder)
        if anew:
            job = Job(unused_folder(home_of_results(), case.name), self._open_papers)
        else:
            job.form = case_inputs.recall(case.results())  # which still names the layers

        def run(document: Document) -> None:
            document.output.values["formats"] = [*{*document.formats(), *document.papers()}]
            self._run(case, job, document)

        self._with_inputs(case, run, document_as_run)

    def _open_papers(self, case: Case) -> None:
        names = case.results().papers()
        if len(names) == 1:
            _open(names[0], case)
        elif names:
            menu = QMenu(self.desktop.iface.mainWindow())
            for name in names[:_MOST_PAPERS]:
                action = menu.addAction(name.replace("&", "&&"))
                action.triggered.connect(lambda _=False, name=name: _open(name, case))
            menu.addSeparator()
            menu.addAction("Open Folder").triggered.connect(lambda: open_file(str(case.folder)))
            menu.aboutToHide.connect(menu.deleteLater)
            menu.popup(QCursor.pos())

    def show_inputs(self, case: Case) -> None:
        self._with_inputs(case, partial(self.inputs_wanted.emit, case))

    def run_again(self, case: Case) -> None:
        job = Job(case.folder, own_folder=case.has_own_folder)
        if sides := comparisons.sides_of(case.results()):
            self._compare(sides[0], sides[1], job)
        else:
            self._with_inputs(case, partial(self._run, case, job))

    def compare(self, before: Case, after: Case) -> None:
        job = Job(unused_folder(home_of_results(), f"Changes in {after.name}"))
        self._compare(before, after, job)

    def _compare(self, before: Case, after: Case, job: Job) -> None:
        stamps = {side.identity: side.results().stamp for side in (before, after)}
        job.done = partial(comparisons.note, stamps)
        folders = {"before": str(before.folder), "after": str(after.folder)}
        self.runner.start("compare", job, title=comparisons.title_of(before, after), **folders)
        self.started.emit()

    def _run(self, case: Case, job: Job, document: Document) -> None:
        runs = case.results().record["studies"]
        one_each = len(runs) == len(document.studies)
        names = {
            study: run["name"]
            for study, run in zip(document.studies, runs)
            if one_each and "name" in run.get("given", ()) and "rows" not in study.values
        }
        self.runner.run(document, job, names)
        self.started.emit()

    def _with_inputs(
        self,
        case: Case,
        use: Callable[[Document], object],
        recalled: Callable[[dict[str, Any]], Document] = document_of_run,
    ) -> None:
        """As they were typed, or else as the engine recorded them."""

        def heard(event: Event) -> None:
            if event["event"] == "answer":
                usual = event["title"] == case.results().usual_title()
                output = {"formats": event["formats"]} | (
                    {} if usual else {"title": event["title"]}
                )
                document = Document.of(event | {"output": output})
                self.attempt(lambda _: use(document), case)
            elif event["event"] == "refusal":
                self.desktop.warn(f"{case.name}: {event['message']}")

        if state := case_inputs.recall(case.results()):
            use(recalled(state))
        else:
            self.server.ask("inputs", heard, folder=str(case.folder))


def _open(name: str, case: Case) -> None:
    if not (path := case.results().file(name)):
        raise QgsProcessingException(f"{case.name} has no {name}.")
    open_file(path)
