"""How the engine reads a study's tables, asked for as they are chosen."""

from __future__ import annotations

import json
import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..errors import QgsProcessingException
from .document import LAYER, Study, is_layer
from .inputs import part_of, selection_of, with_files
from .server import Event, Server

_BEARING = ("columns", "direction", "pair_by")  # the keys that change how a table is read
# A larger table is read only when its fields are asked for.
_MOST_BYTES, _MOST_FEATURES = 5_000_000, 20_000


class Readings(QObject):
    read = pyqtSignal(str, object)  # the key, and the engine's answer or None

    def __init__(self, server: Server) -> None:
        super().__init__()
        self.server = server
        self._asked: dict[str, str] = {}
        self._scratch = Path(tempfile.mkdtemp(prefix="zonecast-"))

    def forget(self) -> None:
        self._asked = {}

    def remove(self) -> None:
        shutil.rmtree(self._scratch, ignore_errors=True)

    def refresh(self, study: Study, folder: str, wanted: str = "") -> None:
        """Read what has changed. The table `wanted` is read however large it is."""
        for name in (name for name, key in study.keys.items() if key.has_fields):
            value = study.values.get(name)
            values = {n: study.values[n] for n in (name, *_BEARING) if n in study.values}
            question = json.dumps([values, part_of(value)]) if value else ""
            if question == self._asked.get(name, ""):
                continue
            self._asked[name] = question
            if not value or (name != wanted and not _is_small(value, folder)):
                self.read.emit(name, None)
                continue
            listener = partial(self._heard, name, question)
            try:
                values = with_files(values, self._scratch)
            except QgsProcessingException as error:
                listener({"event": "refusal", "message": str(error).partition(": ")[2]})
                continue
            self.server.ask(
                "fields", listener, kind=study.kind, key=name, values=values, folder=folder
            )

    def again(self, study: Study, folder: str, name: str) -> None:
        self._asked.pop(name, None)
        self.refresh(study, folder, name)

    def _heard(self, name: str, question: str, event: Event) -> None:
        if question != self._asked.get(name):
            return
        if event.get("cancelled"):
            del self._asked[name]
        elif event["event"] == "answer":
            self.read.emit(name, event)
        elif event["event"] == "refusal":
            problem = event.get("problem") or event["message"]
            self.read.emit(name, {"problem": problem, "keys": [], "rows": 0, "reading": ""})


def _is_small(value: Any, folder: str) -> bool:
    if is_layer(value):
        layer: Any = QgsProject.instance().mapLayer(value[LAYER])
        count = len(selection_of(value)) if value["selected"] else layer and layer.featureCount()
        return (count or 0) <= _MOST_FEATURES
    if not isinstance(value, str):
        return True
    try:
        path = Path(folder) / value.partition("|")[0]
        return path.is_file() and path.stat().st_size <= _MOST_BYTES
    except (OSError, ValueError):
        return False
