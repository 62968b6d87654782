"""The dialog that shows which engine is in use, and sets one up."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsApplication, QgsSettings, QgsTask
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
)

from . import engine, install
from .errors import Cancelled, SetupError

_ABOUT = (
    "Zonecast computes in a Python of its own. “Set up” makes one inside this QGIS profile and "
    "downloads the engine's libraries into it with pip, which takes a few minutes and about "
    "1 GB of disk. QGIS's own Python is not changed."
)


class _Job(QgsTask):
    """Installs, if asked to, and then checks the engine."""

    said = pyqtSignal(str)

    def __init__(self, installing: bool, python: str | None) -> None:
        super().__init__("Setting up Zonecast" if installing else "Checking Zonecast")
        self.installing, self.python = installing, python
        self.outcome = "Stopped before it finished."

    def run(self) -> bool:
        try:
            if self.installing:
                self.python = install.install(self.python, self.said.emit, self.isCanceled)
            elif self.python:
                chosen = engine.Engine(self.python, "your choice")
                if fault := engine.trial_problem(chosen, self.isCanceled):
                    raise SetupError(fault)
            if self.python:
                QgsSettings().setValue(engine.SETTING, self.python)
            found = engine.find()
            if found is None or found.program == self.python:  # none to try, or tried already
                fault = engine.problem(found, self.isCanceled)
            else:
                fault = engine.trial_problem(found, self.isCanceled)
        except SetupError as error:
            self.outcome = f"Set-up failed. {error}"
            return False
        except Cancelled as error:
            self.outcome = str(error)
            return False
        if found and not fault:
            self.outcome = f"Ready: {found.program} (from {found.origin})."
            self.outcome += (
                "\nTo begin, choose Plugins > Zonecast > Zonecast Panel." * self.installing
            )
            return True
        self.outcome = str(fault)
        if os.environ.get(engine.VARIABLE):
            self.outcome += f" {engine.VARIABLE} wins over this dialog: correct it, or unset it."
        return False


class EngineDialog(QDialog):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle("Zonecast engine")
        self.resize(680, 400)
        self.job: _Job | None = None
        about, self.status = QLabel(_ABOUT), QLabel()
        self.status.setStyleSheet("font-weight: bold")
        self.status.setTextFormat(Qt.TextFormat.PlainText)
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.bar, self.log = QProgressBar(), QPlainTextEdit()
        self.bar.setRange(0, 0)
        self.log.setReadOnly(True)
        layout, row = QVBoxLayout(self), QHBoxLayout()
        for label in (about, self.status):
            label.setWordWrap(True)
        for widget in (about, self.status, self.bar, self.log):
            layout.addWidget(widget)
        layout.addLayout(row)
        self.buttons = []
        for text, action in (
            ("Set up", lambda: self.start(installing=True)),
            ("Set up with another Python…", lambda: self._choose(installing=True)),
            ("Use an installed engine…", lambda: self._choose(installing=False)),
            ("Close", lambda: self.cancel() if self.job else self.close()),
        ):
            self.buttons.append(QPushButton(text))
            self.buttons[-1].setAutoDefault(False)
            self.buttons[-1].clicked.connect(action)
            row.addWidget(self.buttons[-1])

    def start(self, installing: bool = False, python: str | None = None) -> None:
        self.show()
        self.raise_()
        if self.job:
            return
        self.job = _Job(installing, python)
        self.job.said.connect(self.log.appendPlainText)
        self.job.taskCompleted.connect(self._finished)
        self.job.taskTerminated.connect(self._finished)
        self._show(f"{self.job.description()}…")
        QgsApplication.taskManager().addTask(self.job)

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()

    def _choose(self, installing: bool) -> None:
        what = "Python 3.11 or later" if installing else "A Python with Zonecast installed"
        unresolved = QFileDialog.Option.DontResolveSymlinks
        if path := QFileDialog.getOpenFileName(self, what, options=unresolved)[0]:
            self.start(installing, path)

    def _finished(self) -> None:
        job, self.job = self.job, None
        self._show(job.outcome if job else "")

    def _show(self, status: str) -> None:
        self.status.setText(status)
        self.bar.setVisible(bool(self.job))
        for button in self.buttons[:-1]:
            button.setEnabled(not self.job)
        self.buttons[-1].setText("Cancel" if self.job else "Close")
