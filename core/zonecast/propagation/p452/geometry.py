"""Analysis of the path profile (P.452-18, Attachment 2), shared among a profile's receivers."""

import math

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import hulls
from zonecast.propagation.p452.records import Record, Records

_INLAND, _SEA = int(Zone.A2), int(Zone.B)  # P.452 has one sea zone: B and C alike


@helper
def accumulate(running: Records, x: Floats, h: Floats, zone: Ints) -> None:
    """Add up the lengths of each zone along a profile.

    A sample owns the path as far as halfway to its neighbours.
    """
    v_1 = v_2 = sea = land_from = land_longest = inland_from = inland_longest = 0.0
    first_sea, last_sea = (0.0, 0.0) if zone[0] >= _SEA else (math.inf, -math.inf)
    border = 0.0
    for i in range(1, len(x) - 1):
        step = x[i] - x[i - 1]
        v_1 += step * (h[i] + h[i - 1])  # eq. 161
        v_2 += step * (h[i] * (2 * x[i] + x[i - 1]) + h[i - 1] * (x[i] + 2 * x[i - 1]))  # eq. 162
        before, border = border, (x[i] + x[i - 1]) / 2
        if zone[i - 1] >= _SEA:
            sea, land_from = sea + border - before, border
        if zone[i - 1] != _INLAND:
            inland_from = border
        if zone[i] >= _SEA:
            first_sea, last_sea = min(first_sea, x[i]), x[i]
        land_longest = max(land_longest, border - land_from)
        inland_longest = max(inland_longest, border - inland_from)
        so_far = running[i]
        so_far.v_1, so_far.v_2 = v_1, v_2
        so_far.sea, so_far.first_sea, so_far.last_sea = sea, first_sea, last_sea
        so_far.land_from, so_far.land_longest = land_from, land_longest
        so_far.inland_from, so_far.inland_longest = inland_from, inland_longest


@helper
def zone_lengths(
    path: Record, line: Record, so_far: Record, x: Floats, zone: Ints, last: int
) -> None:
    """ω, the longest land and inland stretches, and each end's distance to the coast."""
    d, near, far = path.d, zone[last], zone[last + 1]
    before, border = (x[last - 1] + x[last]) / 2, (x[last] + d) / 2
    sea = so_far.sea + (near >= _SEA) * (border - before) + (far >= _SEA) * (d - border)
    path.omega = min(sea / d, 1.0)
    land = _stretch(near < _SEA, far < _SEA, so_far.land_from, border, d)
    inland = _stretch(near == _INLAND, far == _INLAND, so_far.inland_from, border, d)
    path.d_tm, path.d_lm = max(so_far.land_longest, land), max(so_far.inland_longest, inland)
    d_ct, d_cr = so_far.first_sea, d - so_far.last_sea
    if far >= _SEA:
        d_ct, d_cr = min(d_ct, d), 0.0
    path.d_ct = max(d_ct - line.coast_uncertainty, 0.0) if math.isnan(line.d_ct) else line.d_ct
    path.d_cr = max(d_cr - line.coast_uncertainty, 0.0) if math.isnan(line.d_cr) else line.d_cr


@helper
def _stretch(near: bool, far: bool, start: float, border: float, d: float) -> float:
    """Length of the last stretch of a zone, given which of the last two samples are in it."""
    return (d if far else border) - (start if near else border)


@helper
def horizons(
    path: Record, a_e: float, hull: Records, x: Floats, y: Floats, last: int
) -> tuple[int, int]:
    """Horizon slopes and distances (eq. 152-159). Returns the two horizons' samples."""
    d, u, v = path.d, path.h_ts, path.h_rs - 500 * path.d**2 / a_e
    ray = (v - u) / d
    path.overshoot = hull[last].rise - ray
    toward_r, toward_t = ray, -ray - 1000 * d / a_e
    if path.overshoot > 0:
        i_t, i_r = int(hull[last].peak), hulls.tangent(hull, x, y, last, d, v)
        toward_r = hull[last].rise
        toward_t = max(toward_t, (y[i_r] - v) / (d - x[i_r]) - 1000 * d / a_e)
    else:
        path.clearance, i_t = hulls.tightest(x, y, 1, last, d, u, ray)
        i_r = i_t
    path.theta_t, path.theta_r = toward_r, toward_t
    path.d_lt, path.d_lr = x[i_t], d - x[i_r]
    return i_t, i_r


@helper
def smooth_surfaces(
    path: Record, end: Record, so_far: Record, hull: Records, x: Floats, h: Floats,
    i_t: int, i_r: int,
) -> None:  # fmt: skip
    """The surfaces for diffraction and for ducting, and the roughness (eq. 161-171)."""
    d, last, h_n = path.d, end.last, end.ground
    step = d - x[last]
    v_1 = so_far.v_1 + step * (h_n + h[last])
    v_2 = so_far.v_2 + step * (h_n * (2 * d + x[last]) + h[last] * (d + 2 * x[last]))
    h_st, h_sr = (2 * v_1 * d - v_2) / d**2, (v_2 - v_1 * d) / d**2

    ray = (path.h_rs - path.h_ts) / d
    alpha_t = hull[last].rise - ray
    lower_t = lower_r = 0.0
    if alpha_t > 0:
        top, edge = hulls.highest(hull, last, ray), hulls.tangent(hull, x, h, last, d, path.h_rs)
        h_obs = h[top] - path.h_ts - ray * x[top]
        alpha_r = max((h[edge] - path.h_rs) / (d - x[edge]) + ray, 0.0)
        lower_t = h_obs * alpha_t / (alpha_t + alpha_r)
        lower_r = h_obs - lower_t
    path.h_std, path.h_srd = min(h_st - lower_t, h[0]), min(h_sr - lower_r, h_n)

    h_st, h_sr = min(h_st, h[0]), min(h_sr, h_n)
    path.h_te, path.h_re = path.h_ts - h_st, path.h_rs - h_sr
    slope = (h_sr - h_st) / d
    path.h_m = hulls.height_above(hull, x, h, min(i_t, i_r), max(i_t, i_r), slope) - h_st
