"""Conditions on a study's keys, and their one evaluator.

The QGIS plugin carries a copy of this file, so it uses only the standard library of Python 3.9.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_
from typing import Any

# A test is a `key`, the `values` of which it must hold one (any, if none is listed), and `negated`.
Test = Mapping[str, Any]


@dataclass(frozen=True)
class Condition:
    """It holds if each of its clauses has a test that holds. Combine them with &, | and ~."""

    clauses: tuple[tuple[Test, ...], ...]

    def __and__(self, other: Condition) -> Condition:
        return Condition(self.clauses + other.clauses)

    def __or__(self, other: Condition) -> Condition:
        return Condition(tuple(a + b for a in self.clauses for b in other.clauses))

    def __invert__(self) -> Condition:
        def opposite(test: Test) -> Condition:
            return Condition((({**test, "negated": not test["negated"]},),))

        return reduce(or_, (reduce(and_, map(opposite, tests)) for tests in self.clauses))


def given(*keys: str) -> Condition:
    """At least one of these keys has a value."""
    return Condition((tuple({"key": key, "values": [], "negated": False} for key in keys),))


def chosen(key: str, *values: object) -> Condition:
    """The key has one of these values or, if it is a list, includes one."""
    return Condition((({"key": key, "values": [*map(str, values)], "negated": False},),))


def holds(clauses: Sequence[Sequence[Test]], values: Mapping[str, Any]) -> bool:
    """Evaluate a condition's clauses. `values` has the defaults too, and may be text as typed."""
    return all(any(_passes(test, values.get(test["key"])) for test in tests) for tests in clauses)


def owner_among(usual: str, others: Iterable[Sequence[Any]], values: Mapping[str, Any]) -> str:
    """Whose a key is. Each of `others` is an owner, and the clauses under which it has the key."""
    return next((owner for owner, clauses in others if holds(clauses, values)), usual)


def _passes(test: Test, value: Any) -> bool:
    items = value if isinstance(value, (list, tuple)) else [] if value is None else [value]
    if not test["values"]:
        return bool(items) != bool(test["negated"])
    words = {w.strip().lower() for item in items for w in re.split(r"[,;]|\s(?=\d)", str(item))}
    return any(wanted.lower() in words for wanted in test["values"]) != bool(test["negated"])
