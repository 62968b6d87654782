"""Warnings and rejected rows, gathered from wherever they arise during one run of a study."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import NamedTuple


class Rejection(NamedTuple):
    source: str
    row: int | None
    reason: str


@dataclass
class Notices:
    warnings: list[str] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)


_current: ContextVar[Notices | None] = ContextVar("notices", default=None)


@contextmanager
def collecting() -> Iterator[Notices]:
    notices = Notices()
    token = _current.set(notices)
    try:
        yield notices
    finally:
        _current.reset(token)


def warn(message: str) -> None:
    """State an assumption that moves the result. Do not call it from a cached function."""
    notices = _current.get()
    if notices is None:
        warnings.warn(message, stacklevel=2)
    elif message not in notices.warnings:
        notices.warnings.append(message)


def reject(source: str, row: int | None, reason: str) -> None:
    """Leave a row of an input out. It goes to `rejected`, and the result is marked incomplete."""
    notices = _current.get()
    if notices is None:
        warnings.warn(f"{source}, row {row}: {reason}", stacklevel=2)
    else:
        notices.rejected.append(Rejection(source, row, reason))


def listing(items: Sequence[object], most: int = 5) -> str:
    """Items as prose: "a, b and c", or "a, b and 7 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
