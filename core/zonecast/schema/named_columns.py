"""A study's `columns`, shared out among the tables that it reads."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from zonecast.base.errors import InputError
from zonecast.base.notices import warn


@dataclass
class NamedColumns:
    """An entry serves each table that has its key and heading; "rows.lat" serves only `rows`."""

    entries: Mapping[str, str] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)  # the keys of tables that are still to come
    taken: dict[str, str] = field(default_factory=dict)  # by entry, the key of a table that took it
    misses: dict[str, InputError] = field(default_factory=dict)  # why a table did not
    strict: bool = True

    def offered(self, table: str) -> dict[str, str]:
        """The entries that may be this table's; those that name it come last, and so win."""
        mine = (e for e in self.entries if table and e.rpartition(".")[0] in ("", table))
        return {entry: self.entries[entry] for entry in sorted(mine, key=lambda e: "." in e)}

    def take(self, entry: str, table: str, by_number: bool = False) -> None:
        other = self.taken.setdefault(entry, table)
        if other != table and entry == "ignore":
            warn(
                "risk",
                "ignored_in_two_tables",
                f"ignore={self.entries[entry]} leaves a column unread in both {other} and {table}. "
                f"If it is meant for one, say which, as in {other}.ignore={self.entries[entry]}.",
            )
        if other != table and by_number:
            raise InputError(
                f"{entry}={self.entries[entry]} could be a column of {other} or of {table}. "
                f"Say which, as in {table}.{entry}={self.entries[entry]}.",
                "columns",
                code="ambiguous_column",
            )

    def done(self, table: str) -> None:
        """A mistake is reported as soon as no table is left that could account for it."""
        self.unread.discard(table)
        if table and self.strict and not self.unread:
            self.settle()

    def settle(self) -> None:
        for entry in (entry for entry in self.entries if entry not in self.taken):
            unused = f"{entry}={self.entries[entry]} fits no table that this study reads."
            error = self.misses.get(entry)
            if error and self.strict:
                raise error
            warn(
                "risk",
                "unused_columns_entry",
                str(error or InputError(unused, "columns", code="unknown_column")),
            )


_current: ContextVar[NamedColumns | None] = ContextVar("named_columns", default=None)


def named_columns() -> NamedColumns:
    """The entries of `columns` for the study that is being read."""
    return _current.get() or NamedColumns()


@contextmanager
def naming_columns(
    entries: Mapping[str, str] | None,
    tables: Iterable[str],
    taken: Mapping[str, str] | None = None,
    strict: bool = True,
) -> Iterator[NamedColumns]:
    """Tables that are read inside this block see the entries."""
    named = NamedColumns(entries or {}, set(tables), dict(taken or {}), strict=strict)
    token = _current.set(named)
    try:
        yield named
    finally:
        _current.reset(token)
