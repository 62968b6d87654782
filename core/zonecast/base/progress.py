"""Progress of long work. Studies report it; whoever runs them chooses how it shows."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar

from zonecast.base.runtime_estimate import duration_words

Advance = Callable[[float], None]
Display = Callable[[str, float], AbstractContextManager[Advance]]

_QUIET_SECONDS = 0.7
_LINE_SECONDS = 60


def seconds_left(spent_s: float, done: float, total: float) -> int | None:
    """Estimate the time left from the pace so far."""
    return round(spent_s * max(total - done, 0) / done) if done else None


@contextmanager
def silent(description: str, total: float) -> Iterator[Advance]:
    """A progress display that shows nothing."""
    yield lambda amount: None


@contextmanager
def on_terminal(description: str, total: float) -> Iterator[Advance]:
    """A bar with the time left, once the work has proved to be slow. A log gets a line a minute."""
    start, done, lines = time.monotonic(), 0.0, 0
    bar = None
    with ExitStack() as stack:

        def advance(amount: float) -> None:
            nonlocal bar, done, lines
            done += amount
            spent_s = time.monotonic() - start
            if not sys.stderr.isatty():
                if spent_s // _LINE_SECONDS > lines and (
                    left_s := seconds_left(spent_s, done, total)
                ):
                    lines = int(spent_s // _LINE_SECONDS)
                    words = f"{done / total:.0%} done, {duration_words(left_s)} left"
                    print(f"{description}: {words}", file=sys.stderr, flush=True)
            elif bar is None and spent_s > _QUIET_SECONDS:
                from rich.console import Console
                from rich.markup import escape
                from rich.progress import Progress

                # Pieces may be minutes apart, so the pace is taken over the whole task.
                bar = Progress(
                    console=Console(stderr=True), transient=True, speed_estimate_period=math.inf
                )
                stack.enter_context(bar)
                bar.add_task(escape(description), total=total)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield advance


_display: ContextVar[Display] = ContextVar("display", default=on_terminal)


@contextmanager
def shown_by(display: Display) -> Iterator[None]:
    """Use this progress display inside the block."""
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


@contextmanager
def task(description: str, total: float) -> Iterator[Advance]:
    """Yield a function to call with each amount of `total` done. Nested tasks stay silent."""
    with _display.get()(description, total) as advance, shown_by(silent):
        yield advance
