"""Finds the engine, checks its version, and runs it with its events shown as QGIS feedback."""

from __future__ import annotations

import json
import os
import re
import shutil
import tempfile
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProcessingFeedback, QgsSettings
from qgis.PyQt.QtCore import QObject, pyqtSignal

from . import bundle, child
from .errors import Cancelled, QgsProcessingException

VARIABLE = "ZONECAST_ENGINE"
SETTING = "zonecast/engine"
_WAY_OUT = (
    f"In QGIS, choose Plugins > Zonecast > Engine to set one up; or set {VARIABLE} to a Python "
    "that has Zonecast installed."
)
_MOST_WARNINGS = 100
# A short path by P.452, which loads every compiled library and has numba build a kernel.
_TRIAL = "path --freq-ghz=6 --lat=48 --lon=2 --other-lat=48.1 --other-lon=2.1 --formats=gpkg"
_VISUAL_C = (
    " Windows may lack MSVCP140.dll: install Microsoft's Visual C++ Redistributable (x64), and "
    "try again."
)
_checked: set[str] = set()


class _Signals(QObject):
    unusable = pyqtSignal()


signals = _Signals()


class Engine(NamedTuple):
    program: str  # a Python, or the zonecast command
    origin: str

    @property
    def words(self) -> list[str]:
        # Not resolved: a virtual environment's Python is a link to another.
        program = str(Path(_on_path(self.program) or self.program).expanduser().absolute())
        direct = Path(program).stem.lower() == "zonecast"
        return [program] if direct else [program, "-m", "zonecast"]


def find() -> Engine | None:
    """The first engine that a setting names. It starts no process, and so checks nothing."""
    named = {
        f"the {VARIABLE} variable": os.environ.get(VARIABLE),
        "the plugin's setting": QgsSettings().value(SETTING, ""),
        "PATH": _on_path("zonecast"),
    }
    return next((Engine(str(p).strip('" '), origin) for origin, p in named.items() if p), None)


def _on_path(name: str) -> str | None:
    return shutil.which(name, path=child.environment().get("PATH"))


def problem(engine: Engine | None, cancelled: Callable[[], bool]) -> str | None:
    """Why this engine cannot be used, if it cannot."""
    if engine is None:
        return "The Zonecast engine is not installed."
    said: list[str] = []
    which = f"{engine.program} (from {engine.origin})"
    try:
        child.run([*engine.words, "--version"], said.append, cancelled)
    except OSError as error:
        return f"{which} cannot be started: {error.strerror}."
    found = re.search(r"^zonecast (\d\S*)$", "\n".join(said), re.MULTILINE)
    if not found:
        return f"{which} does not run Zonecast: {said[-1] if said else 'it printed nothing'}."
    series = bundle.version().split(".")[:2]
    if found[1].split(".")[:2] != series:
        return f"{which} is Zonecast {found[1]}, but this plugin needs {'.'.join(series)}.x."
    return None


def trial_problem(engine: Engine, cancelled: Callable[[], bool]) -> str | None:
    """As `problem`, which an engine with broken libraries passes; but it must also compute."""
    if fault := problem(engine, cancelled):
        return fault
    said: list[str] = []
    try:
        with tempfile.TemporaryDirectory(prefix="zonecast-") as out:
            words = [*engine.words, *_TRIAL.split(), f"--out={out}"]
            status = child.run(words, said.append, cancelled)
    except OSError as error:
        return f"{engine.program} cannot be started: {error.strerror}."
    if not status:
        return None
    last = next(filter(None, reversed(said)), f"it stopped with status {status}").rstrip(".")
    lacks_runtime = re.search(r"DLL load failed|llvmlite\.dll", "\n".join(said))
    return f"{engine.program} starts, but cannot compute: {last}." + _VISUAL_C * bool(lacks_runtime)


def usable(cancelled: Callable[[], bool]) -> Engine:
    """The engine, once it has been checked."""
    engine = find()
    if engine is None or engine.program not in _checked:
        fault = problem(engine, cancelled)
        if fault or engine is None:
            signals.unusable.emit()
            raise QgsProcessingException(f"{fault} {_WAY_OUT}")
        _checked.add(engine.program)
    return engine


def not_started(engine: Engine, error: OSError) -> QgsProcessingException:
    """The error for an engine that cannot be started."""
    _checked.discard(engine.program)
    return QgsProcessingException(f"The engine cannot be started: {error}. {_WAY_OUT}")


def event_of(line: str) -> dict[str, Any] | None:
    """The engine's event on a line, or None for any other line, such as a library's own."""
    try:
        event = json.loads(line)
    except ValueError:
        return None
    return event if isinstance(event, dict) and "event" in event else None


def stage_of(progress: dict[str, Any]) -> str:
    """A progress event in words."""
    minutes = round((progress.get("left_s") or 0) / 60)
    left = f"{minutes / 60:.1f} h" if minutes > 90 else f"{minutes} min"
    return str(progress["description"]) + f" (about {left} left)" * bool(minutes)


def percent_of(progress: dict[str, Any]) -> float:
    """A progress event as a percentage."""
    return float(min(100, 100 * progress["done"] / (progress["total"] or 1)))


def run(
    words: Sequence[str],
    feedback: QgsProcessingFeedback,
    folder: Path | None = None,
    reword: Callable[[str], str] = str,
) -> dict[str, Any]:
    """Run a command in `folder` and return its "done" event, which incomplete results also give."""
    listener = _Listener(feedback, reword)
    try:
        engine = usable(feedback.isCanceled)
        status = child.run(
            [*engine.words, "--events", *words], listener, feedback.isCanceled, folder
        )
    except OSError as error:
        raise not_started(engine, error) from None
    except Cancelled as error:  # QGIS prints a traceback for any class but its own
        raise QgsProcessingException(str(error)) from None
    if listener.done is None:
        crash = "\n".join([f"The engine stopped with status {status}.", *listener.other])
        raise QgsProcessingException(listener.error or crash)
    return listener.done


class _Listener:
    def __init__(self, feedback: QgsProcessingFeedback, reword: Callable[[str], str]) -> None:
        self.feedback, self.reword = feedback, reword
        self.done: dict[str, Any] | None = None
        self.error, self.stage, self.warnings, self.lesser = "", "", 0, 0
        self.other: deque[str] = deque(maxlen=15)

    def __call__(self, line: str) -> None:
        event = event_of(line)
        if event is None:
            self.other.append(line)
        elif event["event"] == "progress":
            if stage_of(event) != self.stage:
                self.stage = stage_of(event)
                self.feedback.setProgressText(self.stage)
            self.feedback.setProgress(percent_of(event))
        elif event["event"] == "reading":
            self.feedback.pushInfo(f"Read {event['message']}")
        elif event["event"] == "warning" and event.get("level", "risk") != "risk":
            self.lesser += 1
            if self.lesser <= _MOST_WARNINGS:
                self.feedback.pushInfo(self.reword(event["message"]))
        elif event["event"] == "warning":
            self.warnings += 1
            if self.warnings <= _MOST_WARNINGS:
                self.feedback.pushWarning(self.reword(event["message"]))
            elif self.warnings == _MOST_WARNINGS + 1:
                self.feedback.pushWarning("run.json lists the other warnings.")
        elif event["event"] == "error":
            self.error = self.reword(event["message"])
        elif event["event"] == "done":
            self.done = event
