"""The least margin over a plot of land: a few metres can take an antenna out of a hill's shadow."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import warn
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import destination
from zonecast.sharing.screening.coupling import LinkEnds, Screener, thinned
from zonecast.sharing.screening.exact import Screening, paths_to, screen_at

Offsets = NDArray[np.complexfloating]  # metres north, and east as the imaginary part

_FOLLOWED = 24  # links, over the whole plot
_MOST_RINGS = 10
_HOPELESS_DB = 70.0  # no shadow is taken to hide a link by more
_STARTS, _ROUNDS = 3, 4  # of the search between the points of the lattice
_PATHS_IN_A_PIECE = 2000


def plot_margin_db(screener: Screener, ends: LinkEnds, centre: Screening, plot_m: float) -> float:
    """The least margin within a distance of a site."""
    return worst_of_plot(screener, ends, centre, plot_m).margin_db


def worst_of_plot(
    screener: Screener, ends: LinkEnds, centre: Screening, plot_m: float
) -> Screening:
    """The screening at the worst place that a search finds within `plot_m` of the centre."""
    margins_db = centre.links["margin_db"].reindex(ends.position).to_numpy()
    matter = np.isfinite(margins_db) & (margins_db <= centre.single_margin_db + _HOPELESS_DB)
    if not matter.any():
        return centre
    quick, few = thinned(screener, ends[matter])
    if len(few) > _FOLLOWED:
        scouted_db = _margins_db(quick, few, centre, _lattice(screener, centre, plot_m, 2))[0]
        # Those that come nearest to being the worst, anywhere.
        behind_db = (scouted_db - scouted_db.min(axis=1, keepdims=True)).min(axis=0)
        few = few[np.lexsort((scouted_db.min(axis=0), behind_db.round(-1)))[:_FOLLOWED]]
    rings = int(np.clip(np.ceil(2 * plot_m / screener.model.terrain.step_m), 3, _MOST_RINGS))
    offsets = _lattice(screener, centre, plot_m, rings)
    worst = offsets[np.argsort(_margins_db(quick, few, centre, offsets)[1])[:_STARTS]]
    for halving in range(1, _ROUNDS + 1):
        tried = worst[:, None] + np.r_[0, _ring(6)] * plot_m / rings / 2**halving
        tried *= plot_m / np.maximum(np.abs(tried), plot_m)
        tried = np.where(_covered(screener, centre, tried), tried, worst[:, None])
        scores_db = _margins_db(quick, few, centre, tried.ravel())[1].reshape(tried.shape)
        worst = tried[np.arange(len(tried)), scores_db.argmin(axis=1)]
    places = zip(*(part.tolist() for part in _places(centre, np.unique(worst))), strict=True)
    found = (screen_at(screener, ends, lat, lon) for lat, lon in places)
    return min(centre, *found, key=lambda screening: screening.margin_db)


def _ring(points: int) -> Offsets:
    return np.exp(2j * np.pi * np.arange(points) / points)


def _lattice(screener: Screener, centre: Screening, plot_m: float, rings: int) -> Offsets:
    offsets = plot_m * np.concatenate(
        [[0], *(n / rings * _ring(6 * n) for n in range(1, rings + 1))]
    )
    if not (covered := _covered(screener, centre, offsets)).all():
        warn(
            "risk",
            "plot_off_dem",
            "Part of a plot lies outside the DEM, so plot_margin_db covers only the rest of it.",
        )
    kept: Offsets = offsets[covered]
    return kept


def _places(centre: Screening, offsets: Offsets) -> tuple[Floats, Floats]:
    return destination(
        centre.lat, centre.lon, np.degrees(np.angle(offsets)), np.abs(offsets) / 1000
    )


def _covered(screener: Screener, centre: Screening, offsets: Offsets) -> NDArray[np.bool_]:
    terrain = screener.model.terrain
    known = ~np.isnan(terrain.known_ground_m(*_places(centre, offsets)))
    return known | (terrain.fallback_ground_m is not None)


def _margins_db(
    screener: Screener, ends: LinkEnds, centre: Screening, offsets: Offsets
) -> tuple[Floats, Floats]:
    """At each place: the margin of each end, and an estimate of the margin of them all."""
    pieces = np.array_split(
        offsets, min(len(offsets), len(offsets) * len(ends) // _PATHS_IN_A_PIECE + 1)
    )
    work = partial(_trace, screener, ends, centre.lat, centre.lon)
    places = [_places(centre, piece) for piece in pieces]
    each, together = zip(*run_pieces(work, places, "Searching the plot", "threads"), strict=True)
    return np.vstack(each), np.concatenate(together)


def _trace(
    screener: Screener, ends: LinkEnds, lat: float, lon: float, places: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    shape = len(places[0]), len(ends)
    pairs = ends[np.tile(np.arange(len(ends)), shape[0])]
    here = [np.repeat(part, len(ends)) for part in places]
    paths = paths_to(screener, pairs, here[0], here[1], screener.path_pct(ends))
    gain_dbi = screener.gain_toward(pairs, lat, lon)
    coupling = screener.couple(pairs, paths, gain_dbi, screener.transmits, coarse=True)
    each_db = np.minimum(coupling.margin_db.min(axis=0).reshape(shape), 1e3)
    numbers = np.arange(ends.subbands.max())
    members = (ends.subbands[:, :1] <= numbers) & (numbers < ends.subbands[:, 1:])
    sums = (screener.shares(coupling.summed_db).reshape(-1, *shape) @ members).swapaxes(1, 2)
    single_db = each_db.min(axis=1)
    return each_db, floats(np.minimum(single_db, screener.aggregate_margin_db(sums, single_db)))
