"""The one kernel behind paths and maps: any number of receivers on each of any number of lines."""

import math
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, kernel
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.terrain import Profiles
from zonecast.propagation.p452 import diffraction, geometry, hulls, mechanisms
from zonecast.propagation.p452.records import HULL, PATH, RUNNING, TERMS, TIME, Record, Records
from zonecast.radio.constants import CLEARED_KM

_AT_ONCE = 32
_A_BETA = 3 * MEAN_RADIUS_KM  # eq. 6b
_CBRT_A_BETA = math.cbrt(_A_BETA)
# The profile as each step sees it: level, then curved for the median, with clutter, and for β0.
_LEVEL, _BARE, _MEDIAN, _BETA = range(4)


@dataclass(frozen=True)
class Solution:
    """One row for each receiver."""

    summary: Floats  # θt, θr and the overshoot; then l_bs and l_bam for each time percentage
    paths: Records  # these two only on request
    terms: Records


def solve(
    profiles: Profiles, lines: Records, first_end: Ints, ends: Records, time_pct: Floats,
    into: tuple[Floats, Ints] | None = None, detail: bool = False,
) -> Solution:  # fmt: skip
    """`ends` are in order of their lines, and `first_end` says where each line's begin.

    `into` is a summary to fill, and each receiver's row in it.
    """
    times = np.zeros(len(time_pct), TIME)
    times["p"] = time_pct
    kept, longest = len(ends) if detail else _AT_ONCE, int(np.diff(profiles.starts).max(initial=0))
    summary, rows = into or (np.empty((len(ends), 3 + 2 * len(times))), np.arange(len(ends)))
    solution = Solution(summary, np.zeros(kept, PATH), np.zeros((kept, len(times)), TERMS))
    _solve(
        profiles.starts, profiles.distance_km, profiles.ground_m, profiles.clutter_m, profiles.zone,
        lines, first_end, ends, times, summary, rows, solution.paths, solution.terms,
        np.empty(longest, RUNNING), np.empty((4, longest), HULL), np.empty((4, longest)),
    )  # fmt: skip
    return solution


@kernel
def _solve(
    starts: Ints, distance: Floats, ground: Floats, clutter: Floats, zones: Ints, lines: Records,
    first_end: Ints, ends: Records, times: Records, summary: Floats, rows: Ints, paths: Records,
    terms: Records, running: Records, hull: Records, y: Floats,
) -> None:  # fmt: skip
    only_median = mechanisms.prepare(times)
    for n in range(len(lines)):
        line, here = lines[n], slice(starts[n], starts[n + 1])
        x, h, zone = distance[here], ground[here], zones[here]
        geometry.accumulate(running, x, h, zone)
        cluttered = _build_hulls(hull, y, line, x, h, clutter[here])
        # A step at a time for a few receivers, whose independent work the processor overlaps.
        for first in range(first_end[n], first_end[n + 1], _AT_ONCE):
            some = ends[first : min(first + _AT_ONCE, first_end[n + 1])]
            slot = first if len(paths) == len(ends) else 0
            batch = paths[slot : slot + len(some)]
            for r in range(len(some)):
                _analyse(batch[r], some[r], line, running, hull, y, x, h, zone)
            for r in range(len(some)):
                mechanisms.anomalous_incidence(batch[r], line)
            for r in range(len(some)):
                mechanisms.fixed_losses(batch[r], line)
            for r in range(len(some)):
                mechanisms.duct_statistics(batch[r], line)
            for r in range(len(some)):
                _diffract(batch[r], line, hull, y, x, h, some[r].last, cluttered, only_median)
            for r in range(len(some)):
                mechanisms.summarise(summary[rows[first + r]], terms[slot + r], batch[r], times)


@helper
def _analyse(
    path: Record, end: Record, line: Record, running: Records, hull: Records, y: Floats,
    x: Floats, h: Floats, zone: Ints,
) -> None:  # fmt: skip
    path.d, path.ln_d = end.d, math.log(end.d)
    path.h_ts, path.h_rs = h[0] + line.h_tg, end.ground + end.h_rg
    geometry.zone_lengths(path, line, running[end.last], x, zone, end.last)
    i_t, i_r = geometry.horizons(path, line.a_e, hull[_BARE], x, y[_BARE], end.last)
    geometry.smooth_surfaces(path, end, running[end.last], hull[_LEVEL], x, h, i_t, i_r)


@helper
def _build_hulls(
    hull: Records, y: Floats, line: Record, x: Floats, h: Floats, clutter: Floats
) -> bool:
    """Returns whether there is any clutter; if not, the median profile is the bare one."""
    cluttered, median, beta = False, 500 / line.a_e, 500 / _A_BETA
    for i in range(len(x)):
        cover = clutter[i] if x[i] >= CLEARED_KM else 0.0
        cluttered |= cover > 0
        y[_LEVEL, i], y[_BARE, i] = h[i], h[i] - median * x[i] ** 2
        y[_MEDIAN, i], y[_BETA, i] = y[_BARE, i] + cover, h[i] + cover - beta * x[i] ** 2
    for view in range(4):
        if view != _MEDIAN or cluttered:
            hulls.build(hull[view], x, y[view], h[0] + line.h_tg)
    return cluttered


@helper
def _diffract(
    path: Record, line: Record, hull: Records, y: Floats, x: Floats, h: Floats, last: int,
    cluttered: bool, only_median: bool,
) -> None:  # fmt: skip
    """Eq. 40, for the median Earth radius and for that of β0."""
    covered = last
    while cluttered and covered and x[covered] > path.d - CLEARED_KM:
        covered -= 1
    for median in range(only_median, 2):
        a, cbrt_a = (line.a_e, line.cbrt_a_e) if median else (_A_BETA, _CBRT_A_BETA)
        view = _BETA if not median else _MEDIAN if cluttered else _BARE
        if view == _BARE and path.overshoot < 0:  # the search for the horizons found this edge
            nu = -math.sqrt(0.002 * path.d / line.wavelength * path.clearance)
            loss_db = diffraction.bullington_db(nu, path.d)
        else:
            loss_db = diffraction.terrain_db(
                path, line, a, hull[view], x, y[view], h, covered, last
            )
        path.l_dsph = diffraction.sphere_db(path, line, a, cbrt_a)
        if path.l_dsph > 0:
            loss_db += max(path.l_dsph - diffraction.smooth_db(path, line, a, x, last), 0.0)
        if median:
            path.l_d50 = loss_db
        else:
            path.l_dbeta = loss_db
