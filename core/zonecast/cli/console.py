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
from zonecast.schema.overview import folded, in_brief, line, unsaid, worst_first
from zonecast.schema.result import Result, Run

_MOST_RUNS = 12
_MOST_WARNINGS = 30
_LEVELS = {"risk": "Warning", "assumption": "Assumption", "note": "Note"}
_EVENT_SECONDS = 0.1
_MOST_RUNS_IN_FULL = 2
_MOST_READINGS = 4
_events = _verbose = False


def use_events(wanted: bool) -> None:
    """Choose between JSON lines and prose."""
    global _events
    _events = wanted


def be_verbose(wanted: bool) -> None:
    """Choose between every run and notice, and what fits one screen."""
    global _verbose
    _verbose = wanted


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
    """Show the verdict, findings and notices of a result, and the files that were written."""
    if _events:
        for message in result.readings:
            _emit("reading", message=message)
        for message in (*result.warnings, *result.advice):
            warning(message)
        _emit("done", files=[str(path.absolute()) for path in files], incomplete=result.incomplete)
        return
    _show_answers(result)
    for message in result.readings[: None if _verbose else _MOST_READINGS]:
        say(f"Read {message}")
    _show_notices(result)
    if removed:
        say(f"Removed the earlier run's {listing([path.name for path in removed], 20)}")
    others = listing([path.name for path in files[1:]], 20)
    say(f"Wrote {files[0]}" + (f", and beside it {others}" if others else ""))


def _show_answers(result: Result) -> None:
    verdict, runs = result.verdict, [run for run in worst_first(result.runs) if run.verdict]
    if verdict is None:
        return
    say(f"{_heading(runs[0]) if len(runs) == 1 else result.title}: {verdict.words}")
    for limit in verdict.limits:
        say(f"  {limit}")
    if len(runs) == 1:
        _show_details(runs[0], "  ")
        return
    failing = [run for run in runs if run.fails]
    listed = runs if _verbose or len(runs) <= _MOST_RUNS else (failing or runs)[:_MOST_RUNS]
    alike = len({run.kind for run in runs}) == 1
    for run in listed:
        assert run.verdict
        say(f"  {run.name if alike else _heading(run)}: {run.verdict.words}")
        if _verbose or len(runs) <= _MOST_RUNS_IN_FULL:
            _show_details(run, "    ")
    if left := len(runs) - len(listed):
        of_which = f", of which {len(failing) - len(listed):,} fail" * (len(failing) > len(listed))
        say(f"  … and {counted(left, 'more run')}{of_which}")


def _heading(run: Run) -> str:
    return run.title if run.name == run.kind else f"{run.title}, {run.name}"


def _show_details(run: Run, indent: str) -> None:
    for what, answer in run.details.items():
        say(f"{indent}{what}: {answer}")


def _show_notices(result: Result) -> None:
    if _verbose:
        # The verdict of many runs may have had no room for all their limits.
        for notice in folded(result.warnings) if result.runs[1:] else unsaid(result):
            say(f"{_LEVELS[notice.level]}: {line(notice, len(result.runs))}", sys.stderr)
        for message in result.advice:
            say(f"Tip: {message}", sys.stderr)
        return
    risks, rest = in_brief(result)
    for message in risks[:_MOST_WARNINGS]:
        warning(message)
    hidden = [
        counted(count, noun)
        for count, noun in (
            (len(risks) - _MOST_WARNINGS, "more warning"),
            (len(result.readings) - _MOST_READINGS, "more file"),
            (len(result.advice), "tip"),
        )
        if count > 0
    ]
    if rest or hidden:
        say(f"--verbose also shows {'; '.join(filter(None, [rest, *hidden]))}.", sys.stderr)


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
