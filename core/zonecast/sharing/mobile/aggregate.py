"""The level that many interferers exceed together, if their paths fade as one or independently."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.radio.decibels import from_db, power_sum_db, to_db
from zonecast.sharing.mobile.gains import EXCEEDED, moment
from zonecast.sharing.mobile.power_sums import sum_exceeded_db
from zonecast.sharing.mobile.statistics import CURVE_PCT, curve_shares

_FLOOR_DB = 60.0  # below the strongest interferer's usual level
_KNOTS_APART = 3
_CONVOLVED = 32  # sectors; the rest are one gamma variable with their mean and variance
_RAREST = 1e-7
_SHARES = np.r_[np.geomspace(_RAREST, 0.2, 150, endpoint=False), np.linspace(0.2, 1, 81)]
_BIN_DB = 0.02
_RARER_DECADES = 2


@dataclass(frozen=True)
class Interferers:
    """A row for each."""

    levels_db: Floats  # exceeded for CURVE_PCT of the time; a sector's, with its mean gain
    moving: Bools  # a sector, whose beams and activity vary
    spread_db: Floats  # its gains at EXCEEDED, over its mean gain
    activity: Floats
    mast: Ints  # those with the same number share a path

    def __getitem__(self, index: Bools | Ints) -> Self:
        return replace(self, **{name: value[index] for name, value in vars(self).items()})

    def raised(self, by_db: Floats) -> Self:
        return replace(self, levels_db=self.levels_db + by_db[:, None])


def together_db(each: Interferers, time_pct: Floats) -> Floats:
    """The aggregate level if all paths fade together, and each sector's beams move alone."""
    sectors, knots = each[each.moving], np.arange(len(CURVE_PCT))
    mean = sectors.activity * moment(sectors.spread_db)
    variance = np.maximum(sectors.activity * moment(sectors.spread_db, 2) - mean**2, 0)
    top_db = sectors.levels_db.max(axis=0)
    powers = from_db(sectors.levels_db - top_db)
    # The sum's shape about its mean changes slowly with the percentage, so a few serve.
    solved, mean_db = knots[::_KNOTS_APART], to_db(mean @ powers)
    shapes_db = [_sum_db(sectors, powers[:, k], mean, variance) - mean_db[k] for k in solved]
    between = np.maximum(1 - np.abs(knots - solved[:, None]) / _KNOTS_APART, 0)
    moving_db = top_db + mean_db + np.transpose(shapes_db) @ between
    sums_db = to_db(from_db(moving_db) + from_db(each.levels_db[~each.moving]).sum(axis=0))
    shares, finer = curve_shares(16)
    levels_db = sums_db @ ((finer[:, 1:] + finer[:, :-1]) / 2)
    highest_db = levels_db.max()
    bins = ((highest_db - levels_db) / _BIN_DB).astype(np.intp)
    above = np.cumsum(
        np.bincount(bins.ravel(), np.outer(np.diff(_SHARES), np.diff(shares)).ravel())
    )
    return floats(highest_db - _BIN_DB * np.searchsorted(above, time_pct / 100 * (1 - 1e-6)))


def _sum_db(sectors: Interferers, power: Floats, mean: Floats, variance: Floats) -> Floats:
    """The levels between _SHARES of the sectors' sum, each with this power."""
    order = np.argpartition(-variance * power**2, min(_CONVOLVED, len(power) - 1))
    strong, rest = order[:_CONVOLVED], order[_CONVOLVED:]
    levels_db = to_db(power[strong, None] + 1e-300) + sectors.spread_db[strong]
    activity = sectors.activity[strong]
    if len(rest):
        rest_db = _gamma_db((power * mean)[rest].sum(), (power**2 * variance)[rest].sum())
        levels_db, activity = np.vstack([levels_db, rest_db]), np.r_[activity, 1.0]
    return sum_exceeded_db(
        steady_db=np.full(len(activity), -np.inf),
        first=np.arange(len(activity) + 1),
        levels_db=levels_db,
        activity=activity,
        fades_db=np.zeros((1, 1)),
        fade_shares=np.zeros(0),
        floor_db=-_FLOOR_DB,
        shares=(_SHARES[1:] + _SHARES[:-1]) / 2,
    )


def _gamma_db(mean: float, variance: float) -> Floats:
    """Its levels at EXCEEDED, from its density in the logarithm t of its ratio to the mean."""
    k = min(max(mean**2 / max(variance, 1e-300), 1e-3), 1e6)
    t = np.linspace(math.log1p(5 / k**0.5 + 15 / k), -min(5 / k**0.5 + 5 / k, 20), 400)
    chances = np.exp(k * (math.log(k) + t - np.exp(t)) - math.lgamma(k)) * (t[0] - t[1])
    above = np.cumsum(chances) - chances / 2
    return to_db(max(mean, 1e-300) * np.exp(np.interp(np.clip(EXCEEDED, 1e-5, 0.999), above, t)))


def independent_db(each: Interferers, time_pct: Floats) -> Floats:
    """The aggregate level if each mast's path fades independently."""
    each = each[np.argsort(each.mast, kind="stable")]
    _, starts, mast = np.unique(each.mast, return_index=True, return_inverse=True)
    top_db = float(each.levels_db.max())
    power = from_db(each.levels_db - top_db) + 1e-300
    masts_db = to_db(np.add.reduceat(power, starts))
    # Many paths together reach levels that each has more rarely than P.452 goes: its slope runs on.
    rare_db = (
        (masts_db[:, 0] - masts_db[:, 1]) * _RARER_DECADES / np.log10(CURVE_PCT[1] / CURVE_PCT[0])
    )
    each = each.raised(rare_db[mast])
    steady_db = top_db + rare_db + to_db(np.add.reduceat(power[:, 0] * ~each.moving, starts))
    sectors, (shares, finer) = each[each.moving], curve_shares(2)
    fades_db = rare_db[:, None] + np.maximum(masts_db[:, :1] - masts_db, 0) @ finer[:, 1:]
    rarer = np.linspace(0, 1, 3 * _RARER_DECADES, endpoint=False)
    return sum_exceeded_db(
        steady_db=steady_db,
        first=np.r_[0, np.cumsum(np.add.reduceat(each.moving.astype(int), starts))],
        levels_db=floats(sectors.levels_db[:, :1] + sectors.spread_db),
        activity=sectors.activity,
        fades_db=np.column_stack([0 * rare_db, np.outer(rare_db, rarer), fades_db]),
        fade_shares=np.r_[0, shares[1] * 10 ** (_RARER_DECADES * (rarer - 1)), shares[1:]],
        floor_db=float(power_sum_db(masts_db[:, -1])) + top_db - _FLOOR_DB,
        shares=time_pct / 100,
    )
