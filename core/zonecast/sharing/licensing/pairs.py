"""One protected station against some of the applications: bounded first, and traced on request."""

from dataclasses import dataclass, replace

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import geodesic
from zonecast.radio.decibels import from_db, to_db
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.terrestrial.stations import TerrestrialStations
from zonecast.sharing.screening.coupling import Coupled, LinkEnds, Screener, couple_band
from zonecast.sharing.screening.exact import trace_ends
from zonecast.sharing.screening.negligible_links import (
    NEGLIGIBLE_MARGIN_DB,
    far_margin_db,
    least_margin_db,
)

CONFLICT_DB = 10.0  # a pair with less margin is always traced, and listed
SILENT_DB = 400.0  # a cut in power that leaves only the unwanted emissions
_EXISTING_TRACED_DB = 50.0  # an existing link with more margin counts at its bound


@dataclass(frozen=True)
class Allowance:
    """How much of a station's criterion the existing links use, across its band."""

    edges_hz: Floats
    used: Floats  # interference over what is allowed, as (level, part of the band)
    margin_db: float  # of the existing links, as `screen` gives it
    worst_link: int  # its position

    @property
    def reduction_db(self) -> Floats:
        """By how much each level is lowered. Where nothing is left, only the negligible may add."""
        return -to_db(np.maximum(1 - self.used, from_db(-NEGLIGIBLE_MARGIN_DB)))

    def worst_reduction_db(self, spans_hz: Floats) -> Floats:
        """The most between each pair of edges, as (span, level)."""
        spans_hz, which = np.unique(np.round(spans_hz, 3), axis=0, return_inverse=True)
        shared = (spans_hz[:, :1] < self.edges_hz[1:]) & (self.edges_hz[:-1] < spans_hz[:, 1:])
        each_db = [(shared * level_db).max(axis=1) for level_db in self.reduction_db]
        return np.column_stack(each_db)[which.ravel()]


def used_allowance(band: SharedBand, existing: TerrestrialStations) -> Allowance | None:
    """What the existing links take from a receiving station, if any of them reaches it."""
    pairs = Pairs.of(band, existing, np.arange(len(existing)))
    screener, ends = pairs.screener, pairs.ends
    if not len(ends):
        return None
    bound_db = _bound_db(screener, ends, _EXISTING_TRACED_DB)
    margins_db = np.tile(bound_db, (len(screener.time_pct), 1))
    wanted = np.flatnonzero(bound_db < _EXISTING_TRACED_DB)
    rows, traced_db = _traced(screener, ends, wanted, bound_db[wanted] < NEGLIGIBLE_MARGIN_DB)
    margins_db[:, rows] = traced_db

    spans_hz = np.round(np.clip(ends.edges_hz, *screener.edges_hz), 3)
    edges_hz = np.unique(np.r_[np.round(screener.edges_hz, 3), spans_hz.ravel()])
    runs, run = np.unique(np.searchsorted(edges_hz, spans_hz), axis=0, return_inverse=True)
    used = np.zeros((len(screener.time_pct), len(edges_hz) - 1))
    summed, shares = np.flatnonzero(screener.summed), screener.shares(margins_db)
    for number, (first, stop) in enumerate(runs):
        used[summed, first:stop] += shares[:, run.ravel() == number].sum(axis=1)[:, None]
    single_db = by_position(margins_db, ends.position, len(existing)).min(axis=0)
    margin_db = min(single_db.min(), -to_db(used.max()))
    return Allowance(edges_hz, used, float(margin_db), int(single_db.argmin()))


@dataclass(frozen=True)
class Pairs:
    """Arrays have an element for each of `which`. It is infinite where nothing couples."""

    coupled: Coupled
    ends: LinkEnds  # within the radius, and with the levels lowered by the existing links
    which: Ints  # the applications, in rising order

    @classmethod
    def of(
        cls, band: SharedBand, applications: TerrestrialStations, which: Ints,
        allowance: Allowance | None = None, **changes: Floats,
    ) -> "Pairs":  # fmt: skip
        """`changes` give the applications another freq_ghz or power_dbw."""
        coupled = couple_band(
            replace(band, terrestrial=replace(_some(applications, which), **changes))  # type: ignore[arg-type]
        )
        ends = coupled.ends
        if band.radius_km:
            distance_km = geodesic(band.station.lat, band.station.lon, ends.lat, ends.lon)[0]
            ends = ends[distance_km <= band.radius_km]
        if allowance and len(ends):
            reduction_db = allowance.worst_reduction_db(ends.edges_hz)
            ends = replace(ends, isolation_db=ends.isolation_db + reduction_db)
        return cls(coupled, ends, which)

    @property
    def screener(self) -> Screener:
        return self.coupled.screener

    def bound_db(self, enough_db: float) -> Floats:
        """A margin that each pair has at least. One above `enough_db` may be left coarse."""
        each_db = _bound_db(self.screener, self.ends, enough_db)
        return floats(by_position(each_db[None], self.ends.position, len(self.which))[0])

    def beyond_radius(self) -> Ints:
        """The applications that radius_km leaves out, and that no bound shows to be harmless."""
        ends = self.coupled.ends
        far = ends[~np.isin(ends.position, self.ends.position)]
        if not len(far):
            return self.which[:0]
        # The closer bound would download the ground that the radius is meant to spare.
        enough_db = -np.inf if self.screener.model.terrain.fetches else 0.0
        return self.which[np.unique(far.position[_bound_db(self.screener, far, enough_db) < 0])]

    def traced_db(self, wanted: Bools, needed: Bools) -> Floats:
        """The margins of the `wanted` pairs as (level, pair), and NaN for the others.

        A path that leaves the DEM is an error if it is `needed`, and is otherwise left out.
        """
        position = self.ends.position
        asked = np.flatnonzero(wanted[position])
        rows, margins_db = _traced(self.screener, self.ends, asked, needed[position[asked]])
        whole_db = by_position(margins_db, position[rows], len(self.which))
        return np.where(np.isin(np.arange(len(self.which)), position[rows]), whole_db, np.nan)


def power_headroom_db(levels_db: Floats, silent_db: Floats) -> Floats:
    """By how much each power may rise, from its margins as (level, link) with and without it.

    Unwanted emissions are given as a density, so they do not fall with the power.
    """
    fixed = np.nan_to_num(from_db(-silent_db))
    scaled = np.maximum(from_db(-levels_db) - fixed, 0)
    with np.errstate(invalid="ignore"):
        headroom_db = to_db(np.maximum(1 - fixed, 0)) - to_db(scaled)
    return floats(np.where(fixed < 1, headroom_db, -np.inf).min(axis=0))


def _some(terrestrial: TerrestrialStations, which: Ints) -> TerrestrialStations:
    """A copy, as a station may fill the register's blanks in its own way."""
    links = which[which < terrestrial.links]
    sectors, network = which[len(links) :] - terrestrial.links, terrestrial.network
    if network is not None:
        network = replace(
            network,
            sectors=network.sectors.iloc[sectors],
            cell=network.cell[sectors],
            clutter_pct=network.clutter_pct[sectors],
        )
    arrays = {n: v[which] for n, v in vars(terrestrial).items() if isinstance(v, np.ndarray)}
    return TerrestrialStations(
        register=terrestrial.register.take(links) if terrestrial.register and len(links) else None,
        network=network if len(sectors) else None,
        links=len(links),
        **arrays,
    )


def _bound_db(screener: Screener, ends: LinkEnds, enough_db: float) -> Floats:
    place = screener.station.lat, screener.station.lon
    if not len(ends):
        return np.zeros(0)
    terrain, bounds = screener.model.terrain, [_coarse_margin_db, far_margin_db]
    if terrain.fetches:  # the closer bound would download the ground at both ends
        enough_db = min(enough_db, NEGLIGIBLE_MARGIN_DB)
    elif terrain.smooth or enough_db == np.inf:  # the coarse one would save little
        bounds, enough_db = bounds[::-1], CONFLICT_DB
    bound_db = bounds[0](screener, ends, *place)
    if (close := bound_db < enough_db).any():
        bound_db[close] = np.maximum(bound_db[close], bounds[1](screener, ends[close], *place))
    return bound_db


def _coarse_margin_db(screener: Screener, ends: LinkEnds, lat: float, lon: float) -> Floats:
    return least_margin_db(screener, ends, lat, lon, 0.0)


def _traced(screener: Screener, ends: LinkEnds, rows: Ints, needed: Bools) -> tuple[Ints, Floats]:
    """The rows that could be traced, and their margins as (level, row)."""
    place, terrain = (screener.station.lat, screener.station.lon), screener.model.terrain
    if terrain.fetches:
        rows, needed = rows[needed], needed[needed]
    if not len(rows):
        return rows, np.zeros((len(screener.time_pct), 0))
    try:
        sums = trace_ends(screener, replace(ends[rows], position=rows), *place)[1]
    except InputError as error:
        if error.code != "missing_terrain" or needed.all():
            raise
        covered = [
            must or not np.isnan(terrain.profiles(*place, lat, lon, gaps=True).ground_m).any()
            for must, lat, lon in zip(needed, ends.lat[rows], ends.lon[rows], strict=True)
        ]
        return _traced(screener, ends, rows[covered], np.full(sum(covered), True))
    return sums.ends.position, sums.margins_db


def by_position(margins_db: Floats, position: Ints, count: int) -> Floats:
    """What a link gives in the band and from beside it adds up."""
    shares = [np.bincount(position, from_db(-level_db), count) for level_db in margins_db]
    return -to_db(floats(shares))
