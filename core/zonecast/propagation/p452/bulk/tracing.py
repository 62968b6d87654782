"""P.452 over the same samples as `P452.paths`, for any pairs of a mast and a cell."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, kernel
from zonecast.geo.terrain import SHORTEST_PATH_KM
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import diffraction, lanes, mechanisms
from zonecast.propagation.p452.bulk import sampling, searches
from zonecast.propagation.p452.bulk.atlas import CLUTTER, GROUND, NEAR_KM, ZONES, Sheets
from zonecast.propagation.p452.bulk.sampling import Scratch, Way
from zonecast.propagation.p452.diffraction import A_BETA
from zonecast.propagation.p452.lanes import Bench
from zonecast.propagation.p452.records import CLEAR_NU, WIDTH, Record, Records
from zonecast.radio.constants import CLEARED_KM

_INLAND, _SEA = float(Zone.A2), float(Zone.B)


@kernel
def trace(
    sheets: Sheets, step_km: float, masts: Records, mast_anchors: Floats, lines: Records,
    cells: Records, cell_anchors: Floats, which_mast: Ints, which_cell: Ints, outward: bool,
    short_km: float, room: Scratch, bench: Bench, ways: Floats,
) -> None:  # fmt: skip
    """Work out P.452 for pairs of a mast and a cell.

    It skips a path that the sheets cannot give. θt and θr are always the mast's and the cell's.

    `outward` paths start at the cell. Unless `short_km` is negative, each path's summit is sought
    up to that far from the cell.
    """
    mechanisms.prepare(bench.times)
    path, fields, table, waiting, m = bench.path[0], bench.fields, bench.table, 0, 0
    h, ramp, lifted, x = room.ground, room.ramp, room.lifted, room.x
    hilly, cluttered, zones = sheets[GROUND].size > 0, sheets[CLUTTER].size > 0, sheets[ZONES]
    for pair in range(len(which_mast)):
        if waiting == WIDTH or (waiting and which_mast[pair] != m):
            lanes.work_out(bench, lines[m], waiting)
            waiting = 0
        m, c = which_mast[pair], which_cell[pair]
        mast, cell, line = masts[m], cells[c], lines[m]
        d, way = sampling.between(mast, cell)
        path.d = ways[0, pair] = d = max(d, SHORTEST_PATH_KM)
        for part in range(4):
            ways[1 + part, pair] = way[part]
        n = max(3, math.ceil(d / step_km - 1e-6))
        if d > min(mast.longest, cell.longest) or n >= len(ramp):
            continue
        if hilly:
            _cut(sheets, GROUND, mast_anchors, m, cell_anchors, c, way, d, n, room, h)
        h[0], h[n] = mast.ground, cell.ground
        path.row, path.h_ts, path.h_rs = pair, mast.top, cell.top
        path.northing = mast.cos_lat * way[1] / d
        if not _fit_line(path, h, ramp, n, lifted):
            continue
        _analyse(path, line, h, ramp, n, lifted, outward)
        if short_km >= 0:
            _find_summit(path, h, n, int(n * (1 - short_km / d)))
        if cluttered:
            _cut(sheets, CLUTTER, mast_anchors, m, cell_anchors, c, way, d, n, room, room.other)
            first = max(1, math.ceil(CLEARED_KM * n / d))
            searches.cover(lifted, room.other, ramp, n, first, max(n - first, 0))
            path.nu = _nu(line, lifted, ramp, n, d, line.a_e)
        clear = path.nu <= CLEAR_NU and line.a_e <= A_BETA  # a larger radius lowers the ground
        path.nu_beta = CLEAR_NU if clear else _nu(line, lifted, ramp, n, d, A_BETA)
        if zones.size == 1:
            _one_zone(path, zones[0, 0])
        else:
            curve = sampling.curve(mast_anchors, m, cell_anchors, c, ZONES, way)
            _zone_lengths(path, zones, curve, room, n)
        path.d_ct = max(path.d_ct - line.coast_uncertainty, 0.0)
        path.d_cr = max(path.d_cr - line.coast_uncertainty, 0.0)
        for i in range(np.uint64(n + 1)):
            x[i] = d / n * ramp[i]
        diffraction.over_spheres(path, line, x, n - 1, False)
        lanes.line_up(fields, table, waiting)
        waiting += 1
    if waiting:
        lanes.work_out(bench, lines[m], waiting)


@helper
def _cut(
    sheets: Sheets, sheet: int, starts: Floats, start: int, ends: Floats, end: int, way: Way,
    d: float, n: int, room: Scratch, heights: Floats,
) -> None:  # fmt: skip
    path = sampling.curve(starts, start, ends, end, sheet, way)
    sampling.sample(sheets[sheet], path, room.ramp, 1 / n, 1, n, room, heights)
    if sheets[sheet + 1].size:
        first = max(1, int(n * (1 - NEAR_KM / d)))
        path = sampling.curve(starts, start, ends, end, sheet + 1, way)
        sampling.sample(sheets[sheet + 1], path, room.ramp, 1 / n, first, n, room, room.finer)
        sampling.overlay(heights, room.finer, first, n)


@helper
def _fit_line(path: Record, h: Floats, ramp: Floats, n: int, lifted: Floats) -> bool:
    """Eq. 161-164. Returns whether the profile is whole."""
    total, moment = searches.lift(h, ramp, n, path.h_ts, path.h_rs, lifted)
    v_1 = (2 * total + h[0] + h[n]) / n  # over d
    v_2 = (6 * moment + h[0] + h[n] * (3 * n - 1)) / n**2  # over d²
    path.h_st, path.h_sr = 2 * v_1 - v_2, v_2 - v_1
    return not math.isnan(total)


@helper
def _analyse(
    path: Record, line: Record, h: Floats, ramp: Floats, n: int, lifted: Floats, outward: bool
) -> None:
    """Horizons, the bare ground's edge, and smooth surfaces (eq. 152-171)."""
    d = path.d
    step, scale = d / n, 0.002 * d / line.wavelength
    bulge = 500 * step**2 / line.a_e
    over_t, over_r, _ = searches.obstruction(lifted, ramp, n, bulge)
    if over_t > 0:
        i_t, i_r = searches.edges(lifted, ramp, n, bulge, over_t, over_r)
        path.overshoot = (over_r if outward else over_t) / step
        path.nu = math.sqrt(scale * over_t * over_r) / step
    else:
        under_t, under_r, tightest = searches.clearance(lifted, ramp, n, bulge)
        i_t = i_r = searches.tightest_at(lifted, ramp, n, bulge, tightest)
        path.overshoot = -(under_r if outward else under_t) / step
        path.nu = -math.sqrt(scale * tightest) / step
    ray, dip = (path.h_rs - path.h_ts) / d, 500 * d / line.a_e
    path.theta_t, path.theta_r = over_t / step + ray - dip, over_r / step - ray - dip
    path.d_lt, path.d_lr = i_t * step, (n - i_r) * step

    alpha_t, alpha_r, h_obs = searches.obstruction(lifted, ramp, n, 0.0)
    lower_t = h_obs * alpha_t / (alpha_t + alpha_r) if h_obs > 0 else 0.0
    path.h_std = min(path.h_st - lower_t, h[0])
    path.h_srd = min(path.h_sr - (h_obs - lower_t), h[n])
    k_t, k_r = min(path.h_st, h[0]), min(path.h_sr, h[n])
    path.h_te, path.h_re = path.h_ts - k_t, path.h_rs - k_r
    path.h_m = searches.height_above(h, ramp, min(i_t, i_r), max(i_t, i_r), (k_r - k_t) / n) - k_t


@helper
def _find_summit(path: Record, h: Floats, n: int, last: int) -> None:
    """Above the surface for ducting, from the mast's horizon to the sample `last`."""
    last = max(1, min(last, n - 1))
    rise = (min(path.h_sr, h[n]) - min(path.h_st, h[0])) / n
    top = min(last, round(path.d_lt / path.d * n))
    most = h[top] - rise * top
    for i in range(top, last + 1):
        if h[i] - rise * i > most:
            top, most = i, h[i] - rise * i
    path.d_top, path.h_top = top * path.d / n, h[top]


@helper
def _nu(line: Record, lifted: Floats, ramp: Floats, n: int, d: float, a: float) -> float:
    """Of the Bullington edge (eq. 14-20)."""
    bulge, scale = 500 * (d / n) ** 2 / a, 0.002 * d / line.wavelength
    over_t, over_r, _ = searches.obstruction(lifted, ramp, n, bulge)
    if over_t > 0:
        return math.sqrt(scale * over_t * over_r) * n / d
    return -math.sqrt(scale * searches.clearance(lifted, ramp, n, bulge)[2]) * n / d


@helper
def _one_zone(path: Record, zone: float) -> None:
    path.omega, path.d_tm = (1.0, 0.0) if zone >= _SEA else (0.0, path.d)
    path.d_lm = path.d if zone == _INLAND else 0.0
    path.d_ct = path.d_cr = 0.0 if zone >= _SEA else math.inf


@helper
def _zone_lengths(path: Record, zones: Floats, way: sampling.Curve, room: Scratch, n: int) -> None:
    """A sample owns the path as far as halfway to its neighbours."""
    d, values, node = path.d, zones.reshape(-1), room.node
    (c_0, c_1, c_2, c_3), (r_0, r_1, r_2, r_3) = way
    nearest = (c_0 + 0.5, c_1, c_2, c_3), (r_0 + 0.5, r_1, r_2, r_3)
    shape = zones.shape[0], zones.shape[1]
    sampling.locate(shape, nearest, room.ramp, 1 / n, 0, n + 1, node, room.right, room.down)
    sea = land = inland = longest_land = longest_inland = 0.0
    first_sea, last_sea, start = math.inf, -math.inf, 0
    while start <= n:
        zone, stop = values[node[start]], start + 1
        while stop <= n and values[node[np.uint64(stop)]] == zone:
            stop += 1
        length = min(stop - 0.5, n) - max(start - 0.5, 0.0)
        if zone >= _SEA:
            sea, first_sea, last_sea = sea + length, min(first_sea, start), stop - 1.0
        land = 0.0 if zone >= _SEA else land + length
        inland = inland + length if zone == _INLAND else 0.0
        longest_land, longest_inland = max(longest_land, land), max(longest_inland, inland)
        start = stop
    path.omega, path.d_tm, path.d_lm = sea / n, longest_land * d / n, longest_inland * d / n
    path.d_ct, path.d_cr = first_sea * d / n, (n - last_sea) * d / n
