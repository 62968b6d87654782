"""The margin in a block of cells. The links that decide a cell are traced, and the rest estimated.

A share is a link's interference over what a level allows.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.propagation.p452 import Losses
from zonecast.propagation.p452.bulk.estimates import RAY_AZIMUTHS_DEG, Estimates
from zonecast.propagation.p452.bulk.pairs import Pairs
from zonecast.radio.decibels import from_db, to_db
from zonecast.sharing.screening.coupling import Coupling, LinkEnds, Screener, StationGain
from zonecast.sharing.siting.gains import CellGains

PATH_SAMPLES = 400  # a path's formulas cost as much as this many samples of its profile
TRACE_ALL_SAMPLES = 20_000  # for each cell: with fewer, estimates would save little
# A link is traced if it may have this part of a cell's interference, for each sample of its cost.
_PART_FOR_A_SAMPLE = 1e-5
_LARGEST_PART = 0.1
_MOST_SUBBANDS_TRACED = 4
_SHARES_AT_ONCE = 8_000_000
_PATHS_AT_ONCE = 20_000
_FARTHEST_DB = 300.0  # from a level, so that a share fits in single precision


@dataclass(frozen=True)
class Block:
    """`ends` are the masts of `pairs`, in order of their sub-bands."""

    screener: Screener
    ends: LinkEnds
    gains: CellGains
    pairs: Pairs
    twin: Ints  # for each end, the first that has the same paths

    def margins(self) -> tuple[Floats, Ints]:
        """Each cell's margin, and which of the ends is its worst, or -1."""
        cells, levels = len(self.pairs.cells), len(self.screener.time_pct)
        parts = math.ceil(cells * levels * len(self.ends) / _SHARES_AT_ONCE)
        edges = np.unique(np.linspace(0, cells, parts + 1).astype(int)).tolist()
        margins_db, worst = zip(*(self._solve(slice(*e)) for e in pairwise(edges)), strict=True)
        return np.concatenate(margins_db), np.concatenate(worst)

    def _solve(self, cells: slice) -> tuple[Floats, Ints]:
        screener, count = self.screener, cells.stop - cells.start
        shares = np.zeros((len(self.ends), len(self.screener.time_pct), count), np.float32)
        wanted = np.full((len(self.ends), count), True)
        claims = np.zeros(wanted.shape, np.float32)  # the share that an untraced link may have
        if estimates := self._estimates:
            gains = self._estimated_gains
            estimates.fill(shares, claims, cells, screener.time_pct, *gains, screener.radius_km)
            wanted[estimates.masts] = False
            claims /= self._parts[:, None]
        largest, worst = np.zeros(count, np.float32), np.full(count, -1)
        while True:
            end, cell = np.divmod(np.flatnonzero(wanted), count)
            shares[end, :, cell] = traced = self._trace(end, cell + cells.start)
            claims[end, cell], own = 0, traced.max(axis=1)
            np.maximum.at(largest, cell, own)
            leads = np.flatnonzero((own == largest[cell]) & (own > 0))[::-1]
            worst[cell[leads]] = end[leads]
            sums, single = self._sums(shares), shares.max(axis=(0, 1))
            total = np.maximum(sums.max(axis=(0, 1), initial=0), single)
            # Where many links are alike, and in different sub-bands, tracing all would not pay.
            crowd = shares.sum(axis=0).max(axis=0) / _MOST_SUBBANDS_TRACED
            bar = np.minimum(np.maximum(total, crowd), total / (2 * self._parts.max()))
            wanted = claims > bar
            if len(unled := np.flatnonzero(single > largest)):  # the worst is always traced
                wanted[shares[:, :, unled].max(axis=1).argmax(axis=0), unled] = True
            if not wanted.any():
                break
        if len(np.unique(self.ends.position)) < len(self.ends):
            single, worst = self._by_link(shares)
        single_db = -to_db(floats(single))
        return np.minimum(single_db, self.screener.aggregate_margin_db(sums, single_db)), worst

    def _by_link(self, shares: Floats) -> tuple[Floats, Ints]:
        """What one link gives in the band and from beside it adds up."""
        _, first, link = np.unique(self.ends.position, return_index=True, return_inverse=True)
        whole = np.zeros((len(first), *shares.shape[1:]), np.float32)
        for end, own in enumerate(link.tolist()):
            whole[own] += shares[end]
        each = whole.max(axis=1)
        return each.max(axis=0), np.where(each.any(axis=0), first[each.argmax(axis=0)], -1)

    def _sums(self, shares: Floats) -> Floats:
        """As (sub-band, summed level, cell)."""
        subbands, summed = self.ends.subbands, np.flatnonzero(self.screener.summed)
        sums = np.zeros((subbands.max(), len(summed), shares.shape[2]))
        if not self.screener.transmits:
            changes = np.flatnonzero(np.diff(subbands, axis=0).any(axis=1)) + 1
            for first, stop in pairwise([0, *changes.tolist(), len(subbands)]):
                sums[slice(*subbands[first])] += shares[first:stop].sum(axis=0)[summed]
        return sums

    def _trace(self, end: Ints, cell: Ints) -> Floats:
        """The shares of these pairs, as (pair, level)."""
        screener, count = self.screener, len(self.pairs.cells)
        shares = np.empty((len(end), len(screener.time_pct)), np.float32)
        shared = (self.twin != np.arange(len(self.twin))).any()
        order = np.argsort(self.twin[end], kind="stable") if shared else np.arange(len(end))
        for first in range(0, len(end), _PATHS_AT_ONCE):
            some = order[first : first + _PATHS_AT_ONCE]
            ends = self.ends[end[some]]
            if shared:
                keys = self.twin[end[some]] * count + cell[some]
                keys, which = np.unique(keys, return_inverse=True)
                paths = self.pairs.losses(*np.divmod(keys, count), screener.path_pct(ends))[which]
            else:
                paths = self.pairs.losses(end[some], cell[some], screener.path_pct(ends))
            gain_dbi = partial(self.gains.toward_dbi, self._beams[:, cell[some]])
            margins_db = self._couple(ends, paths, gain_dbi)[1]
            within = paths.distance_km <= screener.radius_km
            shares[some] = (from_db(-np.maximum(margins_db, -_FARTHEST_DB)) * within).T
        return shares

    def _couple(
        self, ends: LinkEnds, paths: Losses, gain_dbi: StationGain
    ) -> tuple[Coupling, Floats]:
        """Return the coupling, and the limiting margin in dB for each level of the criterion."""
        coupling = self.screener.couple(ends, paths, gain_dbi, self.pairs.outward, coarse=True)
        summed = np.array(self.screener.summed)[:, None]
        return coupling, np.where(summed, coupling.summed_db, coupling.margin_db)

    @cached_property
    def _estimates(self) -> Estimates | None:
        if self._samples[np.unique(self.twin)].sum() <= TRACE_ALL_SAMPLES:
            return None
        found = Estimates.of(self.pairs, self.screener.path_pct(self.ends))
        return found if len(found.masts) else None

    @cached_property
    def _estimated_gains(self) -> tuple[Floats, Floats, Floats]:
        """The link's gain and all else that `couple` sets against the loss; the cell's gain."""
        estimates, horizon = self._estimates, self.screener.station.horizon
        assert estimates is not None
        link_dbi, excess_db = [], []
        for first in range(0, len(estimates.knots), _PATHS_AT_ONCE):
            mast, paths = estimates.at_knots(slice(first, first + _PATHS_AT_ONCE))
            ends = self.ends[mast]
            coupling, margins_db = self._couple(ends, paths, lambda azimuth, _: 0 * azimuth)
            link_dbi.append(coupling.link_gain_dbi)
            excess_db.append(paths.loss_db(link_dbi[-1])[: len(margins_db)] - margins_db)
        azimuth_deg, elevation_deg = RAY_AZIMUTHS_DEG[:, None], estimates.horizons_deg
        if horizon is not None:
            elevation_deg = np.maximum(elevation_deg, horizon.at(azimuth_deg)[0])
        cell_dbi = self.gains.toward_dbi(self._beams, azimuth_deg, elevation_deg)
        return np.concatenate(link_dbi), np.maximum(np.hstack(excess_db), -_FARTHEST_DB), cell_dbi

    @cached_property
    def _samples(self) -> Floats:
        return PATH_SAMPLES + 1000 * self.pairs.distance_km / self.screener.model.terrain.step_m

    @cached_property
    def _parts(self) -> Floats:
        return np.asarray(np.minimum(_PART_FOR_A_SAMPLE * self._samples, _LARGEST_PART), np.float32)

    @cached_property
    def _beams(self) -> Floats:
        return self.gains.beams(self.pairs.cells.lat, self.pairs.cells.lon)
