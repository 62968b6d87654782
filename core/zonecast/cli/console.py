"""What the command line says: prose for people, or with --events, JSON lines for programs."""

import json
import re
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from zonecast.base import progress
from zonecast.base.notices import Notice, counted, listing
from zonecast.schema.result import Result

_MOST_RUNS = 12
_MOST_WARNINGS = 30
_EVENT_SECONDS = 0.1
_events = False


def use_events(wanted: bool) -> None:
    """Choose between JSON lines and prose."""
    global _events
    _events = wanted


def progress_display() -> progress.Display:
    """The progress display that suits the chosen output."""
    return _progress_events if _events else progress.on_terminal


def error(message: str, code: str) -> None:
    """Show an error."""
    if _events:
        _emit("error", message=message, code=code)
    else:
        say(f"Error: {message}", sys.stderr)


def warning(message: str) -> None:
    """Show a notice. Advice, and an estimate of the run time, are plain text and have no code."""
    if _events:
        coded = isinstance(message, Notice)
        details = {name: getattr(message, name) for name in ("code", "level") if coded}
        _emit("warning", message=message, **details)
    else:
        say(f"Warning: {message}", sys.stderr)


def finished(result: Result, files: list[Path], removed: Sequence[Path] = ()) -> None:
    """Show the findings and notices of a result, and the files that were written."""
    if _events:
        for message in result.readings:
            _emit("reading", message=message)
        for message in (*result.warnings, *result.advice):
            warning(message)
        _emit("done", files=[str(path.absolute()) for path in files], incomplete=result.incomplete)
        return
    for message in result.readings[:_MOST_RUNS]:
        say(f"Read {message}")
    for run in result.runs[:_MOST_RUNS]:
        say(run.title if run.name == run.kind else f"{run.title}: {run.name}")
        for what, answer in run.findings.items():
            say(f"  {what}: {answer}")
    if len(result.runs) > _MOST_RUNS:
        say(f"… and {counted(len(result.runs) - _MOST_RUNS, 'more run')}")
    for message in result.warnings[:_MOST_WARNINGS]:
        warning(message)
    if len(result.warnings) > _MOST_WARNINGS:
        say(
            f"run.json lists {counted(len(result.warnings) - _MOST_WARNINGS, 'more warning')}.",
            sys.stderr,
        )
    for message in result.advice:
        say(f"Tip: {message}", sys.stderr)
    if removed:
        say(f"Removed the earlier run's {listing([path.name for path in removed], 20)}")
    others = listing([path.name for path in files[1:]], 20)
    say(f"Wrote {files[0]}" + (f", and beside it {others}" if others else ""))


def say(text: str, stream: TextIO | None = None) -> None:
    """Print without control characters, in whatever the terminal can encode."""
    stream = stream or sys.stdout
    text, encoding = re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), stream.encoding or "utf-8"
    if "utf" not in encoding.lower():
        text = text.replace("−", "-").encode(encoding, "replace").decode(encoding)
    print(text, file=stream, flush=True)


def _emit(event: str, **details: Any) -> None:
    print(json.dumps({"event": event, **details}), flush=True)


@contextmanager
def _progress_events(description: str, total: float) -> Iterator[progress.Advance]:
    done, last, start = 0.0, 0.0, time.monotonic()

    def advance(amount: float) -> None:
        nonlocal done, last
        done += amount
        if done >= total or time.monotonic() - last > _EVENT_SECONDS:
            last = time.monotonic()
            left_s = progress.seconds_left(last - start, done, total)
            _emit("progress", description=description, done=done, total=total, left_s=left_s)

    advance(0)
    yield advance
