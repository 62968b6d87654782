"""C/(N+I) with multipath fading (M.1143, Annex 3).

Fading and interference are independent, so their distributions are combined exactly rather than
sampled. That resolves percentages far smaller than a simulation could.
"""

from functools import reduce

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.propagation.p530 import fade_exceeded_pct
from zonecast.radio.decibels import from_db, to_db
from zonecast.sharing.constellation.kernel import BIN_DB
from zonecast.sharing.constellation.statistics import LEVELS_DB

_POINTS = 1400
# Each distribution gives the probability of these rises of (N+I)/C over its clear-sky value.
_RISE_DB = BIN_DB * np.arange(_POINTS)


class Degradation:
    """The distribution of (N+I)/C, for one hop or for hops in a chain."""

    def __init__(self, clear_db: float, chance: Floats) -> None:
        self.clear_db, self.chance = clear_db, chance

    @classmethod
    def of_fading(cls, clear_db: float, occurrence_pct: float) -> "Degradation":
        deeper = fade_exceeded_pct(_RISE_DB - BIN_DB / 2, occurrence_pct) / 100
        return cls(clear_db, np.maximum(-np.diff(deeper, append=0), 0))

    def with_interference(
        self, exceeded_pct: Floats, peak: float, allowance_db: float
    ) -> "Degradation":
        """`exceeded_pct` is the distribution of I/N, whose N lacks the allowance."""
        chance = -np.diff(floats(exceeded_pct), append=0) / 100
        level = np.minimum(from_db(LEVELS_DB + BIN_DB / 2), peak) / from_db(allowance_db)
        total = np.convolve(self.chance, _binned(to_db(1 + level), chance))
        return Degradation(
            self.clear_db, np.append(total[: _POINTS - 1], total[_POINTS - 1 :].sum())
        )

    def __add__(self, other: "Degradation") -> "Degradation":
        """Noise adds along a route. The hops are taken as independent."""
        clear_db = float(to_db(from_db(self.clear_db) + from_db(other.clear_db)))
        first, second = (from_db(each.clear_db - clear_db + _RISE_DB) for each in (self, other))
        rise_db = to_db(first[:, None] + second).ravel()
        return Degradation(clear_db, _binned(rise_db, np.outer(self.chance, other.chance).ravel()))

    def exceeded_db(self, time_pct: Floats) -> Floats:
        """The (N+I)/C that is exceeded for each share of the time."""
        above_pct = np.maximum(100 * np.cumsum(self.chance[::-1]), 1e-30)
        rise_db = np.interp(np.log(time_pct), np.log(above_pct), _RISE_DB[::-1] - BIN_DB / 2)
        return floats(self.clear_db + np.maximum(rise_db, 0))

    def exceeded_pct(self, level_db: float) -> float:
        """The share of the time for which (N+I)/C is above a level."""
        above_pct = np.maximum(100 * np.cumsum(self.chance[::-1])[::-1], 1e-30)
        rise_db = level_db - self.clear_db
        return float(np.exp(np.interp(rise_db, _RISE_DB - BIN_DB / 2, np.log(above_pct))))


def in_chain(hops: list[Degradation]) -> Degradation:
    """The degradation of a route, from that of its hops."""
    return reduce(Degradation.__add__, hops)


def _binned(rise_db: Floats, chance: Floats) -> Floats:
    """Each value's chance is shared between the two points beside it, which keeps the mean."""
    place = np.clip(rise_db / BIN_DB, 0, _POINTS - 1)
    lower = np.minimum(place.astype(int), _POINTS - 2)
    beyond = chance * (place - lower)
    return floats(
        np.bincount(lower, chance - beyond, _POINTS) + np.bincount(lower + 1, beyond, _POINTS)
    )
