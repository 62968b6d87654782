"""Brings results back, and passes the visible layers on as a print layout or a web map."""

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
from qgis.PyQt.QtWidgets import QFileDialog

from .. import cases, results, sources
from ..desktop import Desktop, in_focus, open_file, visible_layers
from ..errors import QgsProcessingException
from ..layout import make_layout


class _Feedback(QgsProcessingFeedback):
    error = ""

    def reportError(self, error: str | None, fatalError: bool = False) -> None:
        self.error = error or ""


class Sharing:
    def __init__(self, desktop: Desktop) -> None:
        self.desktop, self.window = desktop, desktop.iface.mainWindow()
        # A task does not own its context and feedback, which must outlive it.
        self.running: dict[Any, tuple[Any, _Feedback]] = {}

    def open_results(self) -> None:
        home = QgsProject.instance().homePath()
        if not (chosen := QFileDialog.getExistingDirectory(self.window, "Folder of results", home)):
            return
        try:
            found = results.Results(Path(chosen))
            cases.check_replaceable(found.folder, ())
        except QgsProcessingException as error:
            self.desktop.warn(str(error))
            return
        sources.close_folder(found.folder)
        cases.show(found, whole=True)
        if missing := found.missing():
            self.desktop.warn(f"These files are no longer in {chosen}: {', '.join(missing)}.")

    def print_layout(self) -> None:
        if layers := self._layers():
            self.desktop.iface.openLayoutDesigner(make_layout(layers, self.desktop.canvas))

    def export(self) -> None:
        if not (layers := self._layers()):
            return
        runs = results.behind(layers)
        start = runs[0].folder if runs else Path(QgsProject.instance().homePath()) / "map"
        page = QFileDialog.getSaveFileName(
            self.window, "Web map", f"{start}.html", "HTML (*.html)"
        )[0]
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
