"""Many sectors, each with one path to an earth station."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.propagation.p2108 import clutter_loss_db
from zonecast.radio.decibels import from_db, to_db
from zonecast.radio.mobile import Cell
from zonecast.sharing.mobile.gains import EXCEEDED, moment, sector_gains

NO_CELL = -1


@dataclass(frozen=True, kw_only=True)
class Sectors:
    """An element for each of a list of transmitters, of which those with NO_CELL are no sectors."""

    cells: tuple[Cell, ...]
    statistics: str
    cell: Ints
    azimuth_deg: Floats
    activity: Floats  # from 0 to 1
    clutter_pct: Floats  # NaN for none
    all_beams: Bools  # the victim takes in the mean of its three beams
    unwanted: Floats  # the share of what the victim takes in that lies outside its channel

    def __getitem__(self, index: Bools | Ints | slice) -> Self:
        shared = ("cells", "statistics")
        arrays = {name: part[index] for name, part in vars(self).items() if name not in shared}
        return replace(self, **arrays)

    def gains_dbi(
        self, azimuth_deg: Floats, elevation_deg: Floats, coarse: bool = False
    ) -> tuple[Floats, Floats]:
        """Each one's gains at EXCEEDED, and its mean gain while it is on."""
        exceeded_dbi = np.empty((len(self.cell), len(EXCEEDED)))
        mean_dbi, unsteered_dbi = np.empty((2, len(self.cell)))
        for kind, own in _groups(2 * self.cell + self.all_beams):
            turn_deg = azimuth_deg[own] - self.azimuth_deg[own]
            cell, all_beams = self.cells[kind // 2], bool(kind % 2)
            gains, which = sector_gains(cell, turn_deg, elevation_deg[own], all_beams, coarse)
            exceeded_dbi[own], mean_dbi[own], unsteered_dbi[own] = (part[which] for part in gains)
        if len(own := np.flatnonzero(self.unwanted)):
            # Outside the channel the elements may or may not stay in phase: the worse counts.
            steered, share = from_db(exceeded_dbi[own]), self.unwanted[own, None]
            either = np.maximum(steered, from_db(unsteered_dbi[own, None]))
            exceeded_dbi[own] = to_db((1 - share) * steered + share * either)
            mean_dbi[own] = to_db(moment(exceeded_dbi[own]))
        return exceeded_dbi, mean_dbi

    def bound_dbi(self, azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
        """The gain of a beam steered along the path, which none exceeds."""
        gain_dbi = np.empty(len(self.cell))
        for kind, own in _groups(self.cell):
            array = self.cells[kind].array
            toward = array.direction(azimuth_deg[own] - self.azimuth_deg[own], elevation_deg[own])
            gain_dbi[own] = array.subarray_dbi(toward) + to_db(array.rows * array.columns)
        return gain_dbi

    def clutter_db(self, freq_ghz: Floats, distance_km: Floats) -> Floats:
        loss_db = np.zeros(len(self.cell))
        if (own := ~np.isnan(self.clutter_pct)).any():
            loss_db[own] = clutter_loss_db(freq_ghz[own], distance_km[own], self.clutter_pct[own])
        return floats(loss_db)


def _groups(kinds: Ints) -> list[tuple[int, Ints]]:
    order = np.argsort(kinds, kind="stable")
    distinct, starts = np.unique(kinds[order], return_index=True)
    return list(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))
