"""Estimates of run time and memory, announced before costly work starts."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LONG_SECONDS = 2 * 60
_LARGE_BYTES = 1.5e9

Announcer = Callable[[str], None]

_announcer: ContextVar[Announcer] = ContextVar("announcer", default=warnings.warn)


@contextmanager
def announced_by(announcer: Announcer) -> Iterator[None]:
    """Send the announcements of this block to this function."""
    token = _announcer.set(announcer)
    try:
        yield
    finally:
        _announcer.reset(token)


def announce(message: str) -> None:
    """Say something at once, and not with the results."""
    _announcer.get()(message)


def expect(what: str, remedy: str, seconds: float = 0.0, memory_bytes: float = 0.0) -> None:
    """Announce `what` if it is costly. `remedy` names the key.

    `seconds` is the time on two ordinary cores, from the size of the work and not from a clock.
    """
    costs = [f"take {duration_words(seconds)}"] if seconds >= _LONG_SECONDS else []
    if memory_bytes >= _LARGE_BYTES:
        costs.append(f"need about {memory_bytes / 1e9:,.0f} GB of memory")
    if costs:
        announce(f"{what} will {' and '.join(costs)}. {remedy}")


def duration_words(seconds: float) -> str:
    """A duration in words, such as "about 3 hours"."""
    units = ((86_400, "days"), (3600, "hours"), (60, "minutes"))
    length, unit = next((each for each in units if seconds >= 1.5 * each[0]), (1, "seconds"))
    return f"about {seconds / length:,.0f} {unit}"
