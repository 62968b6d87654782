"""Statistics of I/N that stream: their size does not grow with the run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.radio.decibels import to_db
from zonecast.sharing.constellation.job import Tally
from zonecast.sharing.constellation.kernel import BIN_DB, BINS, FLOOR_DB

LEVELS_DB = np.round(FLOOR_DB + BIN_DB * np.arange(BINS), 6)  # the lower edge of each bin


@dataclass(frozen=True)
class Statistics:
    """By channel. Levels are ratios of I to N, and months are NaN where there was only one."""

    mean: Floats
    error: Floats  # the mean's standard error
    best_month: Floats
    worst_month: Floats
    peak: Floats
    exceeded_pct: Floats  # (channel, level)
    worst_month_pct: Floats

    def __getitem__(self, which: Any) -> "Statistics":
        return Statistics(*(values[which] for values in vars(self).values()))

    @classmethod
    def join(cls, parts: Sequence["Statistics"]) -> "Statistics":
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))

    def worst_of_each(self, group: Ints) -> "Statistics":
        """The highest of every figure over each run of channels that `group` numbers alike."""
        starts = np.unique(group, return_index=True)[1]
        return Statistics(*(np.fmax.reduceat(values, starts) for values in vars(self).values()))

    @property
    def judged(self) -> Floats:
        """The objectives hold in any month."""
        return np.fmax(self.mean, self.worst_month)

    def level_db(self, time_pct: float) -> Floats:
        """The I/N exceeded for this share of the worst month."""
        curves = np.pad(floats(self.worst_month_pct), ((0, 0), (0, 1)))
        last, rows = (curves > time_pct).sum(axis=1) - 1, np.arange(len(curves))
        before, after = curves[rows, last], curves[rows, last + 1]
        levels_db = LEVELS_DB[last] + BIN_DB * (before - time_pct) / (before - after)
        return np.minimum(np.where(last == BINS - 1, np.inf, levels_db), to_db(self.peak))


class Sums:
    """Legs of equal length, added up."""

    def __init__(self) -> None:
        self.legs = 0
        self.total: Any = 0.0
        self.squares: Any = 0.0
        self.peak: Any = 0.0
        self.counts: Any = 0.0

    def add(self, leg: Tally) -> None:
        self.legs += 1
        self.total, self.squares = self.total + leg.mean, self.squares + leg.mean**2
        self.peak, self.counts = np.maximum(self.peak, leg.peak), self.counts + leg.counts

    def statistics(self) -> Statistics:
        mean = self.total / self.legs
        variance = np.maximum(self.squares / self.legs - mean**2, 0) / max(self.legs - 1, 1)
        above = np.cumsum(self.counts[:, ::-1], axis=1)[:, ::-1]
        curves, blank = (100 * above / above[:, :1]).astype(np.float32), np.full(len(mean), np.nan)
        return Statistics(mean, np.sqrt(variance), blank, blank, self.peak, curves, curves)


def with_month(whole: Statistics, month: Statistics) -> Statistics:
    """The same long-term figures, with the spread widened to take in a month, or its months."""
    return replace(
        whole,
        best_month=np.fmin(
            np.fmin(whole.best_month, whole.mean), np.fmin(month.best_month, month.mean)
        ),
        worst_month=np.fmax(whole.judged, month.judged),
        peak=np.maximum(whole.peak, month.peak),
        worst_month_pct=np.maximum(whole.worst_month_pct, month.worst_month_pct),
    )


def worse(first: Statistics, second: Statistics) -> Statistics:
    """The worse statistics of each channel, from two placings of repeating tracks."""
    both, higher = with_month(first, second), second.mean > first.mean
    error = np.where(higher, second.error, first.error)
    return replace(both, mean=both.worst_month, error=error, exceeded_pct=both.worst_month_pct)
