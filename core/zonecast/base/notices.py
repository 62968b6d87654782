"""Notices and rejected rows, gathered from wherever they arise during one run of a study."""

import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

# risk: the answer may be too optimistic, or an input may be misread.
# assumption: a guess that errs toward protection. note: anything else.
Level = Literal["risk", "assumption", "note"]
# readings: how a file was read. advice: for the operator, and not for a page that is passed on.
# credits: notices that every map must carry. tiles: the names of fetched terrain tiles.
Topic = Literal["readings", "advice", "credits", "tiles"]


class Notice(str):
    """A message with its level and code. It is text, so `Result.warnings` is a list of strings.

    `names` are the runs that it concerns in a result of several, and they lead the text.
    """

    level: Level
    code: str
    message: str
    names: tuple[str, ...]

    def __new__(cls, level: Level, code: str, message: str, names: Sequence[str] = ()) -> Self:
        notice = super().__new__(cls, f"{listing(names, 3)}: {message}" if names else message)
        notice.level, notice.code, notice.message, notice.names = level, code, message, (*names,)
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.level, self.code, self.message, self.names)

    @classmethod
    def of(cls, text: str) -> "Notice":
        """Plain text, as earlier releases stored it, counts as a risk."""
        return text if isinstance(text, Notice) else cls("risk", "uncoded", text)


class Rejection(NamedTuple):
    """A row of an input that was left out."""

    source: str
    row: int | None
    reason: str
    code: str


@dataclass
class Notices:
    """All that was reported inside one `collecting` block."""

    warnings: list[Notice] = field(default_factory=list)
    rejected: list[Rejection] = field(default_factory=list)
    topics: dict[Topic, list[str]] = field(default_factory=dict)


_current: ContextVar[Notices | None] = ContextVar("notices", default=None)


@contextmanager
def collecting() -> Iterator[Notices]:
    """Gather the notices that are raised in this block, and keep them from any outer block."""
    notices = Notices()
    token = _current.set(notices)
    try:
        yield notices
    finally:
        _current.reset(token)


@contextmanager
def once_each(codes: Collection[str]) -> Iterator[None]:
    """Of the notices in this block with one of these codes, keep only the first of each code."""
    with collecting() as noticed:
        yield
    first = {notice.code: notice for notice in reversed(noticed.warnings)}
    noticed.warnings = [n for n in noticed.warnings if n.code not in codes or first[n.code] is n]
    pass_on(noticed)


def warn(level: Level, code: str, message: str) -> None:
    """Report something that bears on the result. Do not call it from a cached function."""
    notices = _current.get()
    if notices is None:
        warnings.warn(message, stacklevel=2)
    elif message not in notices.warnings:
        notices.warnings.append(Notice(level, code, message))


def reject(source: str, row: int | None, reason: str, code: str) -> None:
    """Leave a row of an input out. It goes to `rejected`, and the result is marked incomplete."""
    notices = _current.get()
    if notices is None:
        warnings.warn(f"{source}, row {row}: {reason}", stacklevel=2)
    else:
        notices.rejected.append(Rejection(source, row, reason, code))


def inform(topic: Topic, *texts: str) -> None:
    """Record something that is no warning. Do not call it from a cached function."""
    if notices := _current.get():
        notices.topics[topic] = list(dict.fromkeys([*notices.topics.get(topic, ()), *texts]))


def pass_on(noticed: Notices) -> None:
    """Add what was gathered elsewhere, as in a worker, to this run's notices."""
    for notice in noticed.warnings:
        warn(notice.level, notice.code, notice.message)
    for rejection in noticed.rejected:
        reject(*rejection)
    for topic, texts in noticed.topics.items():
        inform(topic, *texts)


def listing(items: Sequence[object], most: int = 5) -> str:
    """Items as prose: "a, b and c", or "a, b and 7 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, noun: str) -> str:
    """A number with its noun: "1 link", "3 links"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
