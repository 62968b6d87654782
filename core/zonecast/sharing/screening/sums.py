"""The interferers at one place, added up in each part of the band."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.radio.decibels import to_db
from zonecast.sharing.mobile.aggregate import Interferers, independent_db, together_db
from zonecast.sharing.screening.coupling import LinkEnds, Screener

_MOST_CONVOLVED = 32  # parts of the band; beyond that, neighbours are taken together
_Exceeded = Callable[[Interferers, Floats], Floats]


@dataclass(frozen=True)
class Sums:
    screener: Screener
    ends: LinkEnds
    margins_db: Floats  # of each end, with a row for each level
    alone_db: Floats  # the least of them
    interferers: Interferers  # with no regard to their power, which `ends` has

    @property
    def on_one_mast(self) -> bool:
        return not self.interferers.mast.any()

    def of(self, members: Bools) -> "Sums":
        """Of some of the ends alone."""
        own = np.flatnonzero(members)
        return Sums(
            self.screener, self.ends[own], self.margins_db[:, own], self.alone_db[own],
            self.interferers[own],
        )  # fmt: skip

    def channels(self) -> tuple[Floats, Floats, float]:
        """The edges of the parts of the band, the margin of each, and the least aggregate."""
        screener = self.screener
        spans_hz = np.round(np.clip(self.ends.edges_hz, *screener.edges_hz), 3)
        edges_hz = np.unique(np.r_[np.round(screener.edges_hz, 3), spans_hz.ravel()])
        spans = np.searchsorted(edges_hz, spans_hz)
        runs, run = np.unique(spans, axis=0, return_inverse=True)
        least_db = np.full(len(runs), np.inf)
        np.minimum.at(least_db, run, self.alone_db)
        convolved = self.ends.sectors is not None and self.ends.sectors.statistics == "convolution"
        # A row that is only there for blocking has no part in the other levels.
        moving = self.interferers.moving & convolved & np.isfinite(self.ends.isolation_db[:, -1])
        shares = screener.shares(self.margins_db)
        shares[int(screener.blocking) :, moving] = 0
        totals = np.array([np.bincount(run, level, len(runs)) for level in shares])

        single_db, sums = (
            np.full(len(edges_hz) - 1, np.inf),
            np.zeros((len(shares), len(edges_hz) - 1)),
        )
        for number, (first, stop) in enumerate(runs):
            single_db[first:stop] = np.minimum(single_db[first:stop], least_db[number])
            sums[:, first:stop] += totals[:, number, None]
        aggregate_db = single_db if screener.transmits else -to_db(sums.max(axis=0))
        if moving.any():
            parts = np.arange(len(single_db))
            for part in np.array_split(parts, min(len(parts), _MOST_CONVOLVED)):
                members = (spans[:, 0] <= part[-1]) & (part[0] < spans[:, 1])
                if (members & moving).any():
                    found_db = self._margin_db(members, together_db)
                    aggregate_db[part] = np.minimum(aggregate_db[part], found_db)
        return edges_hz, np.minimum(single_db, aggregate_db), float(aggregate_db.min())

    def independent_margin_db(self) -> float:
        margins_db = [self._margin_db(members, independent_db) for members in self._subbands()]
        if self.screener.blocking:
            margins_db.append(float(-to_db(self.screener.shares(self.margins_db)[0].sum())))
        return min(margins_db)

    def shared_time_margin_db(self, time_pct: float) -> float:
        """Of the last level, if all paths fade independently and share this percentage."""
        level, times = np.array([len(self.screener.time_pct) - 1]), floats([time_pct])
        return min(self._level_db(own, level, times, independent_db) for own in self._subbands())

    def _subbands(self) -> list[Bools]:
        first, stop = self.ends.subbands.T
        return [(first <= number) & (number < stop) for number in np.unique(stop - 1)]

    def _margin_db(self, members: Bools, exceeded_db: _Exceeded) -> float:
        """Over the summed levels. No sum has more margin than one of its terms."""
        screener, isolation_db = self.screener, self.ends.isolation_db
        levels = np.flatnonzero(screener.summed)[int(screener.blocking) :]
        least_db = float(self.margins_db[levels][:, members].min())
        members = members & np.isfinite(isolation_db[:, levels[0]])
        if members.sum() < 2:
            return least_db
        # Levels in one reference bandwidth weigh the interferers alike, and share one sum.
        weights_db = isolation_db[members][:, levels]
        weights_db = weights_db - weights_db[0]
        while len(levels):
            alike = np.abs(weights_db - weights_db[:, :1]).max(axis=0) < 1e-6
            times = floats(screener.time_pct)[levels[alike]]
            least_db = min(least_db, self._level_db(members, levels[alike], times, exceeded_db))
            levels, weights_db = levels[~alike], weights_db[:, ~alike]
        return least_db

    def _level_db(
        self, members: Bools, levels: Ints, time_pct: Floats, exceeded_db: _Exceeded
    ) -> float:
        members = members & np.isfinite(self.ends.isolation_db[:, levels[0]])
        if not members.any():
            return np.inf
        isolation_db = self.ends.isolation_db[members][:, levels]
        each = self.interferers[members].raised(isolation_db[:, 0])
        heard = 100 * (1 - np.prod(1 - each.activity)) > time_pct
        sum_db = np.where(heard, exceeded_db(each, time_pct), -np.inf)
        return float(np.min(isolation_db[0, 0] - isolation_db[0] - sum_db))
