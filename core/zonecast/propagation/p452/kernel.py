"""The compiled P.452 kernel: any number of receivers on each of any number of profiles."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, kernel
from zonecast.geo.terrain import Profiles
from zonecast.propagation.p452 import diffraction, geometry, hulls, lanes, mechanisms
from zonecast.propagation.p452.diffraction import A_BETA
from zonecast.propagation.p452.lanes import Bench
from zonecast.propagation.p452.records import CLEAR_NU, HULL, RUNNING, WIDTH, Record, Records
from zonecast.radio.constants import CLEARED_KM

# The profile as each step sees it: level, then curved for the median, with clutter, and for β0.
_LEVEL, _BARE, _MEDIAN, _BETA = range(4)


@dataclass(frozen=True)
class Solution:
    """One row for each receiver."""

    summary: Floats  # as a Bench has it
    paths: Records  # these two only on request
    terms: Records


def solve(
    profiles: Profiles, lines: Records, first_end: Ints, ends: Records, time_pct: Floats,
    into: tuple[Floats, Ints] | None = None, detail: bool = False,
) -> Solution:  # fmt: skip
    """Work out the losses to receivers on profiles.

    Each line has a profile of its own, or all share one.
    `ends` are in order of their lines, and `first_end` says where each line's begin.

    `into` is a summary to fill, and each receiver's row in it.
    """
    lines["coast_uncertainty"] = profiles.coast_uncertainty_km
    summary, rows = into or (np.empty((len(ends), 3 + 2 * len(time_pct))), np.arange(len(ends)))
    bench, longest = Bench.of(summary, time_pct, detail), np.diff(profiles.starts).max(initial=0)
    _solve(
        profiles.starts, profiles.distance_km, profiles.ground_m, profiles.clutter_m, profiles.zone,
        lines, first_end, ends, rows, bench, np.empty(longest, RUNNING),
        np.empty((4, longest), HULL), np.empty((4, longest)),
    )  # fmt: skip
    return Solution(summary, *bench.details())


@kernel
def _solve(
    starts: Ints, distance: Floats, ground: Floats, clutter: Floats, zones: Ints, lines: Records,
    first_end: Ints, ends: Records, rows: Ints, bench: Bench, running: Records, hull: Records,
    y: Floats,
) -> None:  # fmt: skip
    only_median, path = mechanisms.prepare(bench.times), bench.path[0]
    fields, table = bench.fields, bench.table
    level, bare, bare_y, beta, beta_y = hull[_LEVEL], hull[_BARE], y[_BARE], hull[_BETA], y[_BETA]
    median, median_y = hull[_MEDIAN], y[_MEDIAN]
    shared, cluttered = len(starts) == 2, False
    for n in range(len(lines)):
        own = 0 if shared else n
        line, here = lines[n], slice(starts[own], starts[own + 1])
        x, h, zone = distance[here], ground[here], zones[here]
        if n == own or line.h_tg != lines[n - 1].h_tg or line.a_e != lines[n - 1].a_e:
            geometry.accumulate(running, x, h, zone)
            cluttered = _build_hulls(hull, y, line, x, h, clutter[here], only_median)
        path.h_ts, path.northing = h[0] + line.h_tg, line.northing
        for first in range(first_end[n], first_end[n + 1], WIDTH):
            count = min(WIDTH, first_end[n + 1] - first)
            for slot in range(count):
                end = ends[first + slot]
                last, so_far = end.last, running[end.last]
                path.row, path.d, path.h_rs = rows[first + slot], end.d, end.ground + end.h_rg
                geometry.zone_lengths(path, line, so_far, x, zone, last)
                i_t, i_r = geometry.horizons(path, line.a_e, bare, x, bare_y, last)
                geometry.smooth_surfaces(path, end, so_far, level, x, h, i_t, i_r)
                covered = last
                while cluttered and covered and x[covered] > path.d - CLEARED_KM:
                    covered -= 1
                if cluttered:
                    path.nu = diffraction.terrain_nu(
                        path, line, line.a_e, median, x, median_y, h, covered, last
                    )
                else:
                    path.nu = diffraction.bare_nu(path, line)
                path.nu_beta = CLEAR_NU
                # A larger radius only lowers the ground.
                if not only_median and (path.nu > CLEAR_NU or line.a_e > A_BETA):
                    path.nu_beta = diffraction.terrain_nu(
                        path, line, A_BETA, beta, x, beta_y, h, covered, last
                    )
                diffraction.over_spheres(path, line, x, last, only_median)
                lanes.line_up(fields, table, slot)
            lanes.work_out(bench, line, count)


@helper
def _build_hulls(
    hull: Records, y: Floats, line: Record, x: Floats, h: Floats, clutter: Floats,
    only_median: bool,
) -> bool:  # fmt: skip
    """Returns whether there is any clutter; if not, the median profile is the bare one."""
    cluttered, median, beta = False, 500 / line.a_e, 500 / A_BETA
    for i in range(len(x)):
        cover = clutter[i] if x[i] >= CLEARED_KM else 0.0
        cluttered |= cover > 0
        y[_LEVEL, i], y[_BARE, i] = h[i], h[i] - median * x[i] ** 2
        y[_MEDIAN, i], y[_BETA, i] = y[_BARE, i] + cover, h[i] + cover - beta * x[i] ** 2
    for view in range(4):
        if (view != _MEDIAN or cluttered) and (view != _BETA or not only_median):
            hulls.build(hull[view], x, y[view], h[0] + line.h_tg)
    return cluttered
