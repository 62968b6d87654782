"""Opens and saves study files, which the engine reads and writes."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QFileDialog

from .. import bundle
from ..errors import QgsProcessingException
from ..keeping import documents_folder
from .document import Document
from .inputs import base_folder, with_files
from .running import Runner
from .server import Event, Server

_KINDS = "Study files (*.toml);;All files (*)"


def open_study(
    current: Document, server: Server, runner: Runner, show: Callable[[Document], object]
) -> None:
    """Ask for a study file, and show it in the panel."""
    if path := QFileDialog.getOpenFileName(runner, "Open study", base_folder(current), _KINDS)[0]:
        _read(Path(path), server, runner, show)


def open_example(
    example: dict[str, Any], server: Server, runner: Runner, show: Callable[[Document], object]
) -> None:
    """Show an example. It is copied with its inputs, unless it is there from an earlier time."""
    home = Path(QgsProject.instance().absolutePath() or documents_folder())
    path = home / "Zonecast examples" / example["name"] / example["file"]

    def heard(event: Event) -> None:
        if event["event"] == "answer":
            _read(path, server, runner, show)
        elif event["event"] == "refusal":
            runner.complain(event["message"])

    if path.is_file():
        _read(path, server, runner, show)
    else:
        server.ask("example", heard, name=example["name"], out=str(path.parent))


def _read(path: Path, server: Server, runner: Runner, show: Callable[[Document], object]) -> None:
    def heard(event: Event) -> None:
        if event["event"] == "answer":
            output = {"title": event["title"]} if event["title"] else {}
            show(Document.of({"studies": event["studies"], "output": output, "path": path}))
        elif event["event"] == "refusal":
            runner.complain(event["message"])

    server.ask("read", heard, path=str(path))


def save_study(document: Document, server: Server, runner: Runner) -> None:
    """Ask for a name, and save the panel's studies as a study file."""
    start = document.path or Path(base_folder(document)) / "study.toml"
    chosen = QFileDialog.getSaveFileName(runner, "Save study", str(start), _KINDS)[0]
    if not chosen:
        return
    path = Path(chosen + ".toml" * (not Path(chosen).suffix))
    layers, studies = path.with_name(f"{path.stem} layers"), []
    for study in document.studies:
        try:
            studies.append({"kind": study.kind, "values": with_files(study.values, layers)})
        except QgsProcessingException as error:
            runner.complain(bundle.with_labels(str(error), study.keys.values()))
            return
    with suppress(OSError):
        layers.rmdir()  # if every layer was simply its file

    def heard(event: Event) -> None:
        if event["event"] == "answer":
            document.path = path
            kept = f"The earlier file, with its comments, is now {event['kept']}."
            runner.say(escape(f"Saved {path}"), *[escape(kept)] * bool(event["kept"]))
        elif event["event"] == "refusal":
            runner.complain(event["message"])

    title, folder = document.output.values.get("title", ""), base_folder(document)
    server.ask("write", heard, path=str(path), studies=studies, title=title, folder=folder)
