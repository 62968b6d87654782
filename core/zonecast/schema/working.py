"""Working: every term of a calculation, from its inputs to a distance or a margin."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, NamedTuple

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.schema.sheet import TextTable

if TYPE_CHECKING:
    import pandas as pd

    from zonecast.schema.result import Raster

_SAME = 0.002  # dB or km, between a stored figure and the one that is worked out again
_MOST_OFFERED = 8


class Step(NamedTuple):
    symbol: str
    meaning: str
    value: float
    unit: str
    source: str  # its equation or table, or the key that gives it


@dataclass(frozen=True)
class Working:
    """The last step is the answer."""

    title: str
    steps: Sequence[Step]

    def __getitem__(self, symbol: str) -> float:
        return next(step.value for step in self.steps if step.symbol == symbol)

    def as_text(self) -> TextTable:
        """Ready to print."""
        rows = [(s.symbol, s.meaning, _figure(s), s.unit, s.source) for s in self.steps]
        return TextTable(self.title, [name.capitalize() for name in Step._fields], rows)


def _figure(step: Step) -> str:
    if math.isinf(step.value):
        return "unlimited" if step.value > 0 else "none"
    in_db = step.unit.startswith("dB") and step.unit != "dB/km"
    text = f"{round(step.value, 2) + 0.0:.2f}" if in_db else f"{step.value + 0.0:.6g}"
    return text.replace("-", "−")


@dataclass(frozen=True, kw_only=True)
class Question:
    """What is to be explained. With nothing, it is the farthest azimuth or the worst link."""

    azimuth_deg: float | None = None
    link: str | None = None
    lat: float | None = None
    lon: float | None = None
    emission: str | None = None
    station: str | None = None
    transmitter: str | None = None

    def allow(self, kind: str, *names: str) -> None:
        """Refuse what this kind of study has no working for."""
        for name in (each.name for each in fields(self)):
            if getattr(self, name) is not None and name not in names:
                problem = (
                    f"a result of {kind} has none. Its calculation is chosen by {listing(names)}."
                )
                raise InputError(problem, name, code="not_explained")


def unknown_name(key: str, given: str, known: Sequence[str]) -> InputError:
    """The error for a name that a result lacks. It offers the nearest, and then the first."""
    known = list(dict.fromkeys(known))
    holding = [name for name in known if given.lower() in name.lower()]
    near = [*holding, *get_close_matches(given, known, 3)]
    offered = [f'"{name}"' for name in dict.fromkeys([*near, *known])]
    has = f"It has {listing(offered, _MOST_OFFERED)}." if known else "It has none."
    noun = "run" if key == "name" else key
    return InputError(f'the result has no {noun} "{given}". {has}', key, code="unknown_name")


class DisagreementError(Exception):
    """A figure that was worked out again is not the one that the result holds."""


@dataclass
class Recorded:
    """One run's layers, tables and rasters, with which its working must agree."""

    frames: Mapping[str, pd.DataFrame]
    rasters: Mapping[str, Raster] = field(default_factory=dict)
    confirmed: list[str] = field(default_factory=list)  # the frames that it was compared with

    def rows(self, name: str, **where: Any) -> pd.DataFrame | None:
        """The rows of a frame that have these values, or None if it was not stored."""
        frame = self.frames.get(name)
        if frame is None or not where.keys() <= set(frame):
            return None
        for column, value in where.items():
            own = frame[column]
            same = own.astype(str) == value if isinstance(value, str) else abs(own - value) < 1e-6
            frame = frame[same]
        return frame

    def confirm(self, name: str, where: Mapping[str, Any], **values: float) -> None:
        """If the frame has such rows, one of them must hold these values. NaN is not compared."""
        rows = self.rows(name, **where)
        if rows is None or rows.empty:
            return
        for column, value in values.items():
            if column not in rows or math.isnan(value) or (stored := rows[column].dropna()).empty:
                continue
            same = (stored == value) | ((stored - value).abs() <= _SAME)
            if not same.any():
                now = f"{column} is now {value:.6g}, and the result has {stored.iloc[0]:.6g}"
                raise DisagreementError(now)
            self.confirmed.append(name)
