"""Where results are kept, and how they follow the project when it is saved somewhere new."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from qgis.core import QgsProcessingUtils, QgsProject
from qgis.PyQt.QtCore import QObject, QStandardPaths, pyqtSignal

from . import case_inputs, cases, sources
from .errors import QgsProcessingException
from .paths import unused_folder


def documents_folder() -> Path:
    """Where the results of a project go until it is saved."""
    documents = QStandardPaths.StandardLocation.DocumentsLocation
    return Path(QStandardPaths.writableLocation(documents) or Path.home()) / "Zonecast"


def home_of_results() -> Path:
    """The folder that holds the folders of this project's results."""
    project = QgsProject.instance()
    if not project.absolutePath():
        return documents_folder()
    return Path(project.absolutePath()) / f"{project.baseName()} results"


def is_temporary(folder: Path) -> bool:
    """Whether QGIS will delete a folder as it quits."""
    return folder.is_relative_to(QgsProcessingUtils.tempFolder())


class Keeper(QObject):
    """A saved project gets the results that have no lasting place, or that were its original's."""

    moved = pyqtSignal(object, object)  # the old folder and the new

    def __init__(self, warn: Callable[[str], object], busy: Callable[[], Path | None]) -> None:
        super().__init__()
        self.warn, self.busy = warn, busy
        self._home = home_of_results()
        self._spent: list[Path] = []
        project = QgsProject.instance()
        self._connections = (
            (project.readProject, self._note_home),
            (project.cleared, self._note_home),
            (project.writeProject, self._gather),  # which comes before the layers are written
            (project.projectSaved, self._remove_spent),
        )
        for signal, slot in self._connections:
            signal.connect(slot)

    def remove(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)

    def _note_home(self, *_: object) -> None:
        self._home, self._spent = home_of_results(), []

    def _gather(self, *_: object) -> None:
        sources.reopen()
        home, earlier = home_of_results(), self._home
        for case in cases.all_cases() if home != documents_folder() else ():
            folder, own = case.folder, case.has_own_folder
            loose = is_temporary(folder) or folder.parent == documents_folder()
            saved_as = own and home != earlier and folder.parent != home
            if not (loose or saved_as) or folder == self.busy() or sources.being_edited(folder):
                continue
            if self._copy(case, home) and own and loose:
                self._spent.append(folder)
        self._home = home

    def _copy(self, case: cases.Case, home: Path) -> bool:
        old = case.folder
        new = unused_folder(home, case.name)
        try:
            results = case.results()
            shutil.copytree(old, new, ignore=shutil.ignore_patterns("*-wal", "*-shm", ".zonecast*"))
            case_inputs.carry(results, new)
        except (OSError, QgsProcessingException) as error:
            shutil.rmtree(new, ignore_errors=True)
            self.warn(f"“{case.name}” stays in {old}, as it could not be copied: {error}")
            return False
        sources.move(old, new)
        for layer in case.layers:
            layer.setCustomProperty(cases.OWN_FOLDER, 1)
        self.moved.emit(old, new)
        return True

    def _remove_spent(self) -> None:
        for folder in self._spent:
            with suppress(OSError):
                shutil.rmtree(folder)
        self._spent = []
