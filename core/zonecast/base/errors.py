"""The exceptions that Zonecast raises on purpose."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches


class ZonecastError(Exception):
    """Base of every error whose message is meant for the user.

    Programs should test `code`, which names the kind of fault. The wording may change.
    """

    code = "error"

    def __init__(self, *args: object, code: str | None = None) -> None:
        super().__init__(*args)
        self.code = code or self.code


class InputError(ZonecastError, ValueError):
    """A value or file that cannot be used. It reads "where, key: problem"."""

    code = "bad_value"

    def __init__(
        self, problem: str, key: str | None = None, where: str | None = None, *,
        code: str | None = None,
    ) -> None:  # fmt: skip
        super().__init__(problem, key, where, code=code)
        self.problem, self.key, self.where = problem, key, where

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.where, self.key) if part)
        return f"{place}: {self.problem}" if place else self.problem

    def at(self, where: str | None) -> "InputError":
        """The same error placed in `where`, unless it already names a place."""
        return InputError(self.problem, self.key, self.where or where, code=self.code)


class OutputError(ZonecastError):
    """Results could not be written. Earlier results are as they were."""


def install_command(package: str) -> str:
    """The pip command for this Python, which in QGIS is not the one on the user's PATH."""
    words = sys.executable, "-m", "pip", "install", package
    return " ".join(f'"{word}"' if {" ", "["} & set(word) else word for word in words)


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that names the nearest known word; or nothing."""
    known = list(known)
    word = word.lower()
    nearest = [name for name in known if name.startswith(f"{word}_")]
    nearest = get_close_matches(word, nearest, 1, 0) or get_close_matches(word, known, 1, 0.55)
    return f" Did you mean {nearest[0]}?" if nearest else ""
