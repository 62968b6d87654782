"""What a user must be told, gathered from wherever they arise during one run of a study."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

# readings: how a file was read. advice: for the operator, and not for a page that is passed on.
# credits: notices that every map must carry. tiles: the names of fetched terrain tiles.
Topic = Literal["readings", "advice", "credits", "tiles"]
Ground = Callable[..., Any]  # heights at arrays of latitude and longitude; NaN where unknown


class Rejection(NamedTuple):
    source: str
    row: int | None
    reason: str


@dataclass
class Notices:
    warnings: list[str] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)
    told: dict[Topic, list[str]] = field(default_factory=dict)
    ground: Ground | None = None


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


def tell(topic: Topic, *texts: str) -> None:
    """Record something that is no warning. Do not call it from a cached function."""
    if notices := _current.get():
        notices.told[topic] = list(dict.fromkeys([*notices.told.get(topic, ()), *texts]))


def offer_ground(ground: Ground) -> None:
    """Let maps shade the relief of the run's terrain. It must pickle, and must fetch nothing."""
    if notices := _current.get():
        notices.ground = ground


def pass_on(noticed: Notices) -> None:
    """Add what was gathered elsewhere, as in a worker, to this run's notices."""
    for message in noticed.warnings:
        warn(message)
    for rejection in noticed.rejected:
        reject(*rejection)
    for topic, texts in noticed.told.items():
        tell(topic, *texts)


def listing(items: Sequence[object], most: int = 5) -> str:
    """Items as prose: "a, b and c", or "a, b and 7 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
