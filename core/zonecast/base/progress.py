"""Progress of long work. Studies report it; whoever runs them chooses how it shows."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar

Advance = Callable[[float], None]
Display = Callable[[str, float], AbstractContextManager[Advance]]

_QUIET_SECONDS = 0.7


@contextmanager
def silent(description: str, total: float) -> Iterator[Advance]:
    yield lambda amount: None


@contextmanager
def terminal_bar(description: str, total: float) -> Iterator[Advance]:
    """A bar on a terminal's standard error, once the work has proved to be slow."""
    start, done = time.monotonic(), 0.0
    bar = None
    with ExitStack() as stack:

        def advance(amount: float) -> None:
            nonlocal bar, done
            done += amount
            if bar is None and time.monotonic() - start > _QUIET_SECONDS and sys.stderr.isatty():
                from rich.console import Console
                from rich.markup import escape
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(escape(description), total=total)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield advance


_display: ContextVar[Display] = ContextVar("display", default=terminal_bar)


@contextmanager
def shown_by(display: Display) -> Iterator[None]:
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
