"""P.452 over the same samples as `P452.paths`, for any pairs of a mast and a cell."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, kernel
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.terrain import SHORTEST_PATH_KM
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import diffraction, mechanisms
from zonecast.propagation.p452.bulk import sampling, searches
from zonecast.propagation.p452.bulk.atlas import CLUTTER, GROUND, NEAR_KM, ZONES, Sheets
from zonecast.propagation.p452.bulk.sampling import Scratch, Way
from zonecast.propagation.p452.records import PATH, Record, Records
from zonecast.radio.constants import CLEARED_KM

A_BETA = 3 * MEAN_RADIUS_KM  # eq. 6b
_CBRT_A_BETA = math.cbrt(A_BETA)
_INLAND, _SEA = float(Zone.A2), float(Zone.B)

# With the least-squares line's height at each end, and the summit above it.
TRACED = np.dtype([*PATH.descr, *((name, "f8") for name in ("h_st", "h_sr", "d_top", "h_top"))])


@kernel
def trace(
    sheets: Sheets, step_km: float, masts: Records, mast_anchors: Floats, lines: Records,
    cells: Records, cell_anchors: Floats, which_mast: Ints, which_cell: Ints, times: Records,
    outward: bool, short_km: float, room: Scratch, paths: Records, terms: Records, ways: Floats,
    summary: Floats,
) -> None:  # fmt: skip
    """A summary that starts with NaN marks a path that the sheets cannot give.

    `outward` paths start at the cell. With one of `paths` for each pair, they are kept, each with
    its summit up to `short_km` from the cell.
    """
    mechanisms.prepare(times)
    for pair in range(len(which_mast)):
        m, c, row = which_mast[pair], which_cell[pair], summary[pair]
        mast, cell, line, path = masts[m], cells[c], lines[m], paths[min(pair, len(paths) - 1)]
        d, way = sampling.between(mast, cell)
        path.d = ways[0, pair] = d = max(d, SHORTEST_PATH_KM)
        for part in range(4):
            ways[1 + part, pair] = way[part]
        n = max(3, math.ceil(d / step_km - 1e-6))
        row[0] = math.nan
        if d > min(mast.longest, cell.longest) or n >= len(room.ramp):
            continue
        _cut(sheets, GROUND, mast_anchors, m, cell_anchors, c, way, d, n, room, room.ground)
        room.ground[0], room.ground[n] = mast.ground, cell.ground
        path.ln_d, path.h_ts, path.h_rs = math.log(d), mast.top, cell.top
        if not _fit_line(path, room, n):
            continue
        nu = _analyse(path, line, room, n, outward)
        if short_km >= 0:
            _find_summit(path, room.ground, n, int(n * (1 - short_km / d)))
        if sheets[CLUTTER].size:
            _cut(sheets, CLUTTER, mast_anchors, m, cell_anchors, c, way, d, n, room, room.other)
            first = max(1, math.ceil(CLEARED_KM * n / d))
            searches.cover(room.lifted, room.other, room.ramp, n, first, max(n - first, 0))
            nu = _nu(line, room, n, d, line.a_e)
        zones = sampling.curve(mast_anchors, m, cell_anchors, c, ZONES, way)
        _zone_lengths(path, sheets[ZONES], zones, room, n)
        line.northing = mast.cos_lat * way[1] / d
        mechanisms.anomalous_incidence(path, line)
        mechanisms.fixed_losses(path, line)
        mechanisms.duct_statistics(path, line)
        _diffract(path, line, room, n, nu)
        mechanisms.summarise(row, terms, path, times)
        if outward:
            row[0], row[1] = row[1], row[0]


@helper
def _cut(
    sheets: Sheets, sheet: int, starts: Floats, start: int, ends: Floats, end: int, way: Way,
    d: float, n: int, room: Scratch, heights: Floats,
) -> None:  # fmt: skip
    if not sheets[sheet].size:
        return
    path = sampling.curve(starts, start, ends, end, sheet, way)
    sampling.sample(sheets[sheet], path, room.ramp, 1 / n, 1, n, room, heights)
    if sheets[sheet + 1].size:
        first = max(1, int(n * (1 - NEAR_KM / d)))
        path = sampling.curve(starts, start, ends, end, sheet + 1, way)
        sampling.sample(sheets[sheet + 1], path, room.ramp, 1 / n, first, n, room, room.finer)
        sampling.overlay(heights, room.finer, first, n)


@helper
def _fit_line(path: Record, room: Scratch, n: int) -> bool:
    """Eq. 161-164. Returns whether the profile is whole."""
    h = room.ground
    total, moment = searches.lift(h, room.ramp, n, path.h_ts, path.h_rs, room.lifted)
    v_1 = (2 * total + h[0] + h[n]) / n  # over d
    v_2 = (6 * moment + h[0] + h[n] * (3 * n - 1)) / n**2  # over d²
    path.h_st, path.h_sr = 2 * v_1 - v_2, v_2 - v_1
    return not math.isnan(total)


@helper
def _analyse(path: Record, line: Record, room: Scratch, n: int, outward: bool) -> float:
    """Horizons and smooth surfaces (eq. 152-171). Returns ν of the bare ground's edge."""
    d, h, lifted, ramp = path.d, room.ground, room.lifted, room.ramp
    step, scale = d / n, 0.002 * d / line.wavelength
    bulge = 500 * step**2 / line.a_e
    over_t, over_r, _ = searches.obstruction(lifted, ramp, n, bulge)
    if over_t > 0:
        i_t, i_r = searches.edges(lifted, ramp, n, bulge, over_t, over_r)
        path.overshoot = (over_r if outward else over_t) / step
        nu = math.sqrt(scale * over_t * over_r) / step
    else:
        under_t, under_r, tightest = searches.clearance(lifted, ramp, n, bulge)
        i_t = i_r = searches.tightest_at(lifted, ramp, n, bulge, tightest)
        path.overshoot = -(under_r if outward else under_t) / step
        nu = -math.sqrt(scale * tightest) / step
    ray, dip = (path.h_rs - path.h_ts) / d, 500 * d / line.a_e
    path.theta_t = 1000 * math.atan((over_t / step + ray - dip) / 1000)
    path.theta_r = 1000 * math.atan((over_r / step - ray - dip) / 1000)
    path.theta = 2 * dip + path.theta_t + path.theta_r
    path.d_lt, path.d_lr = i_t * step, (n - i_r) * step

    alpha_t, alpha_r, h_obs = searches.obstruction(lifted, ramp, n, 0.0)
    lower_t = h_obs * alpha_t / (alpha_t + alpha_r) if h_obs > 0 else 0.0
    path.h_std = min(path.h_st - lower_t, h[0])
    path.h_srd = min(path.h_sr - (h_obs - lower_t), h[n])
    k_t, k_r = min(path.h_st, h[0]), min(path.h_sr, h[n])
    path.h_te, path.h_re = path.h_ts - k_t, path.h_rs - k_r
    path.h_m = searches.height_above(h, ramp, min(i_t, i_r), max(i_t, i_r), (k_r - k_t) / n) - k_t
    return nu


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
def _nu(line: Record, room: Scratch, n: int, d: float, a: float) -> float:
    """Of the Bullington edge (eq. 14-20)."""
    bulge, scale = 500 * (d / n) ** 2 / a, 0.002 * d / line.wavelength
    over_t, over_r, _ = searches.obstruction(room.lifted, room.ramp, n, bulge)
    if over_t > 0:
        return math.sqrt(scale * over_t * over_r) * n / d
    return -math.sqrt(scale * searches.clearance(room.lifted, room.ramp, n, bulge)[2]) * n / d


@helper
def _diffract(path: Record, line: Record, room: Scratch, n: int, nu: float) -> None:
    """Eq. 40, for the median Earth radius and for that of β0."""
    x, ramp, step, spaced = room.x, room.ramp, path.d / n, False
    for median in range(2):
        a, cbrt_a = (line.a_e, line.cbrt_a_e) if median else (A_BETA, _CBRT_A_BETA)
        edge = nu if median else _nu(line, room, n, path.d, a)
        loss_db = diffraction.bullington_db(edge, path.d)
        path.l_dsph = diffraction.sphere_db(path, line, a, cbrt_a)
        if path.l_dsph > 0:
            for i in range(np.uint64(0 if spaced else n + 1)):
                x[i] = step * ramp[i]
            spaced = True
            loss_db += max(path.l_dsph - diffraction.smooth_db(path, line, a, x, n - 1), 0.0)
        if median:
            path.l_d50 = loss_db
        else:
            path.l_dbeta = loss_db


@helper
def _zone_lengths(path: Record, zones: Floats, way: sampling.Curve, room: Scratch, n: int) -> None:
    """A sample owns the path as far as halfway to its neighbours."""
    d, values, node = path.d, zones.reshape(-1), room.node
    if len(values) == 1:
        at_sea = values[0] >= _SEA
        path.omega, path.d_tm = (1.0, 0.0) if at_sea else (0.0, d)
        path.d_lm = d if values[0] == _INLAND else 0.0
        path.d_ct = path.d_cr = 0.0 if at_sea else math.inf
        return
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
