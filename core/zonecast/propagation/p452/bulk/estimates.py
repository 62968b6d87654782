"""An estimate of the path from each far mast to every cell of a block."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.geo.tracks import offsets, ramps
from zonecast.propagation.p452.bulk import skylines, three_point_profile
from zonecast.propagation.p452.bulk.pairs import Pairs
from zonecast.propagation.p452.bulk.skylines import RAYS, SKYLINE
from zonecast.propagation.p452.model import Losses, Times
from zonecast.propagation.p452.records import TIME, Records

RAY_AZIMUTHS_DEG = np.arange(RAYS) * (360 / RAYS)
_KNOT_RAD = math.radians(0.5)  # a link's main lobe spans a few
_BEYOND_KM = 3.0
_LEAST_UNCERTAINTY_MRAD = 1.5


def nearest_km(block_radius_km: float) -> float:
    """How far from the middle of a block a mast must be for an estimate."""
    return 2 * block_radius_km + _BEYOND_KM


@dataclass(frozen=True)
class Estimates:
    """Each mast has a fan of azimuths across the block, at the knots of which gains are taken."""

    pairs: Pairs
    masts: Ints  # those that have an estimate
    paths: Records  # from each to the middle cell
    fans: Records
    knots: Records
    knot_fan: Ints
    turn_deg: Floats  # of each knot from the middle of its fan
    losses: Losses  # to the middle cell
    skylines: Records  # as (ray, cell)

    @classmethod
    def of(cls, pairs: Pairs, time_pct: Times) -> "Estimates":
        masts = np.flatnonzero(pairs.distance_km >= nearest_km(pairs.radius_km))
        # In turn round the block, each path finds most of its terrain in the processor's cache.
        masts = masts[np.argsort(pairs.bearing_deg[masts], kind="stable")]
        middle = np.full(len(masts), pairs.middle)
        losses, paths = pairs.traced(masts, middle, time_pct, pairs.radius_km)
        whole = np.flatnonzero(~np.isnan(losses.summary[:, 0]))
        masts, paths, losses = masts[whole], paths[whole], losses[whole]
        out_deg, back_deg = (losses.azimuth_deg, losses.back_azimuth_deg)[:: 1 - 2 * pairs.outward]

        fans = np.empty(len(masts), three_point_profile.FAN)
        fans["span"], fans["back"] = pairs.radius_km / paths["d"] + 1e-6, np.radians(back_deg)
        fans["count"] = np.ceil(2 * fans["span"] / _KNOT_RAD) + 1
        fans["first"] = offsets(fans["count"])[:-1]
        own = np.repeat(np.arange(len(masts)), fans["count"])
        sine = (2 * ramps(fans["count"]) / (fans["count"] - 1)[own] - 1) * fans["span"][own]
        turn_deg = np.degrees(np.arcsin(sine))
        knots = _from_masts(pairs, masts[own], out_deg[own] + turn_deg, paths["d"][own])

        around = _round_cells(pairs, back_deg[own] + turn_deg)
        return cls(pairs, masts, paths, fans, knots, own, turn_deg, losses, around)

    def at_knots(self, knots: slice) -> tuple[Ints, Losses]:
        """Each one's mast, and its path to the middle as if that left along the knot."""
        fan = self.knot_fan[knots]
        mast, losses = self.masts[fan], self.losses[fan]
        for azimuth_deg in (losses.azimuth_deg, losses.back_azimuth_deg):
            azimuth_deg[:] = (azimuth_deg + self.turn_deg[knots]) % 360
        d, rise_m = self.paths["d"][fan], (self.paths["h_rs"] - self.paths["h_ts"])[fan]
        direct = rise_m / d - 500 * d / self.pairs.lines["a_e"][mast]
        losses.summary[:, int(self.pairs.outward)] = np.maximum(self.knots["theta"][knots], direct)
        return mast, losses

    @property
    def horizons_deg(self) -> Floats:
        """Of the cells, as (ray, cell)."""
        return floats(np.degrees(np.arctan(self.skylines["theta"] / 1000)))

    def fill(
        self, shares: Floats, claims: Floats, cells: slice, time_pct: Times, mast_dbi: Floats,
        excess_db: Floats, cell_dbi: Floats, radius_km: float,
    ) -> None:  # fmt: skip
        """Into (mast, level, cell): the power ratio of `excess_db` + `cell_dbi` to the loss.

        `claims` is as (mast, cell): the most that this may be, where the path may be in sight.
        `mast_dbi` is at each knot, `excess_db` as (level, knot) and `cell_dbi` as (ray, cell).
        """
        places, times = self.pairs.cells.records, np.zeros(len(time_pct), TIME)
        times["p"], middle = time_pct, places[self.pairs.middle]
        east, north = ((places["km"][cells] - middle["km"]) @ middle[n] for n in ("east", "north"))
        around, own_dbi = (each[:, cells].copy() for each in (self.skylines, cell_dbi))
        three_point_profile.estimate(
            self.masts, self.pairs.lines[self.masts], self.paths, self.fans, self.knots, mast_dbi,
            np.ascontiguousarray(excess_db), places[cells], east, north, around, own_dbi, times,
            float(radius_km), np.zeros(1, three_point_profile.SKETCH), shares, claims,
        )  # fmt: skip


def _from_masts(pairs: Pairs, mast: Ints, azimuth_deg: Floats, distance_km: Floats) -> Records:
    """Each horizon is sought as far as the block. Within that, the cells' own take over."""
    x = skylines.distances_km(pairs.model.terrain.step_m / 1000, pairs.distance_km.max())
    count = np.maximum(np.searchsorted(x, distance_km - pairs.radius_km), 1)
    found, masts = np.empty(len(mast), SKYLINE), pairs.masts
    skylines.from_masts(
        pairs.sheets, masts.records, masts.anchors, pairs.lines, mast, azimuth_deg, count, x,
        pairs.room, found,
    )  # fmt: skip
    _add_uncertainties(found, mast == np.roll(mast, 1))
    return found


def _round_cells(pairs: Pairs, azimuth_deg: Floats) -> Records:
    """Only on the rays near these azimuths."""
    wanted = np.full(RAYS, False)
    wanted[np.rint(azimuth_deg * (RAYS / 360)).astype(int) % RAYS] = True
    wanted |= np.roll(wanted, 1) | np.roll(wanted, -1)
    x = skylines.distances_km(pairs.model.terrain.step_m / 1000, skylines.CELL_REACH_KM)
    found, cells = np.zeros((RAYS, len(pairs.cells)), SKYLINE), pairs.cells
    a_e = float(pairs.lines["a_e"].mean())
    skylines.round_cells(
        pairs.sheets, cells.records, cells.anchors, wanted, x, a_e, pairs.room, found
    )
    _add_uncertainties(found, (wanted & np.roll(wanted, 1))[:, None])
    return found


def _add_uncertainties(found: Records, follows: Bools) -> None:
    """From how much each horizon differs from those beside it, along the first axis."""
    change = np.abs(found["theta"] - np.roll(found["theta"], 1, axis=0)) * follows
    found["uncertainty"] = _LEAST_UNCERTAINTY_MRAD + np.maximum(change, np.roll(change, -1, axis=0))
