"""The buttons that bring results back and pass them on."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtWidgets import QFileDialog, QHBoxLayout, QPushButton, QWidget

from .. import results
from ..desktop import Desktop, in_focus, open_file, visible_layers
from ..errors import QgsProcessingException
from ..layout import make_layout

_PADDING = 16  # pixels; at the style's own least width, four buttons would widen the panel


class _Feedback(QgsProcessingFeedback):
    error = ""

    def reportError(self, error: str | None, fatalError: bool = False) -> None:
        self.error = error or ""


class Sharing(QWidget):
    def __init__(self, desktop: Desktop) -> None:
        super().__init__()
        self.desktop = desktop
        # A task does not own its context and feedback, which must outlive it.
        self.running: dict[Any, tuple[Any, _Feedback]] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for text, meaning, act in (
            ("Report", "Open the report of the results on top.", self.open_report),
            ("Sheet", "Open the coordination sheet (PDF) of the contour on top.", self.open_sheet),
            ("Print layout", "Lay the visible layers out on a page.", self.print_layout),
            ("Export web map…", "Save the visible layers as one offline page.", self.export),
        ):
            button = QPushButton(text)
            button.setToolTip(meaning)
            button.setMinimumWidth(button.fontMetrics().horizontalAdvance(text) + _PADDING)
            button.clicked.connect(lambda _=False, act=act: act())
            row.addWidget(button)

    def open_results(self) -> None:
        project = QgsProject.instance()
        chosen = QFileDialog.getExistingDirectory(self, "Folder of results", project.homePath())
        if not chosen:
            return
        try:
            found = results.Results(Path(chosen))
            results.unload(found.folder, project)
            found.load()
        except QgsProcessingException as error:
            self.desktop.warn(str(error))
            return
        if missing := found.missing():
            self.desktop.warn(f"These files are no longer in {chosen}: {', '.join(missing)}.")

    def open_report(self) -> None:
        reports = (run.file("report.html") for run in _visible_runs())
        if report := next(filter(None, reports), None):
            open_file(report)
        else:
            self.desktop.warn("No visible results have a report. Run a study, or open results.")

    def open_sheet(self) -> None:
        for run in _visible_runs():
            if sheets := [name for name in run.record["files"] if name.endswith("_sheet.pdf")]:
                open_file((len(sheets) == 1 and run.file(sheets[0])) or str(run.folder))
                return
        self.desktop.warn(
            "No visible results have a sheet. Run a coordination contour, with "
            "“Coordination sheets (PDF)” ticked under Show all options > Formats."
        )

    def print_layout(self) -> None:
        if layers := self._layers():
            self.desktop.iface.openLayoutDesigner(make_layout(layers, self.desktop.canvas))

    def export(self) -> None:
        if not (layers := self._layers()):
            return
        runs = results.behind(layers)
        start = runs[0].folder if runs else Path(QgsProject.instance().homePath()) / "map"
        page = QFileDialog.getSaveFileName(self, "Web map", f"{start}.html", "HTML (*.html)")[0]
        if not page:
            return
        page += ".html" * (not page.lower().endswith((".html", ".htm")))
        algorithm = QgsApplication.processingRegistry().algorithmById("zonecast:map")
        context, feedback = QgsProcessingContext(), _Feedback()
        context.setProject(QgsProject.instance())
        parameters = {"LAYERS": [layer.id() for layer in layers], "OUTPUT": page}
        parameters["FRAME"] = [layer.id() for layer in in_focus(layers, self.desktop.canvas)]
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
        self.running[task] = context, feedback
        task.executed.connect(lambda ok, outputs: self._exported(task, ok, outputs))
        QgsApplication.taskManager().addTask(task)

    def cancel(self) -> None:
        for task in list(self.running):
            task.cancel()
            task.waitForFinished(5000)

    def _layers(self) -> list[Any]:
        layers = visible_layers()
        if not results.framing(layers):
            self.desktop.warn("There is nothing to show yet. Run a study, or open results.")
            return []
        return layers

    def _exported(self, task: Any, ok: bool, outputs: dict[str, Any]) -> None:
        _, feedback = self.running.pop(task)
        if ok:
            opening: Any = {"Open": partial(open_file, outputs["OUTPUT"])}
            self.desktop.tell(f"Saved {outputs['OUTPUT']}", Qgis.MessageLevel.Success, opening)
        elif not feedback.isCanceled():
            self.desktop.warn(feedback.error)


def _visible_runs() -> list[results.Results]:
    nodes = QgsProject.instance().layerTreeRoot().findLayers()
    return results.behind(node.layer() for node in nodes if node.isVisible())
