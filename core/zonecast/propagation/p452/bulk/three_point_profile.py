"""P.452 over a profile of three points: both horizons, and one summit between them.

The rest comes from the mast's traced path to the middle of the cell's block. Clutter is left out,
and so is the spherical-Earth term on paths inside the smooth horizon: both can only add loss.
"""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, inlined, kernel
from zonecast.propagation.p452 import mechanisms
from zonecast.propagation.p452.bulk.skylines import RAYS
from zonecast.propagation.p452.diffraction import A_BETA
from zonecast.propagation.p452.elementary import exp, least, lg, most, ten_to
from zonecast.propagation.p452.records import LANE, WIDTH, Record, Records

_LARGEST_SHARE = 1e30

# A lane with both horizons' distances and heights, and what is set against the loss.
_MORE = (
    *("ground", "d_t", "h_t", "uncertainty_t", "d_r", "h_r", "uncertainty_r", "exposed"),
    *("gain", "own_gain", "knot", "excess", "share", "claim"),
)
SKETCH = np.dtype([*LANE.descr, *((name, "f8", WIDTH) for name in _MORE)])

# A mast's fan: its first knot, their number, and the sine of the angle that each side spans.
FAN = np.dtype([("first", "i8"), ("count", "i8"), ("span", "f8"), ("back", "f8")])


@kernel
def estimate(
    rows: Ints, lines: Records, paths: Records, fans: Records, knots: Records, knot_gains: Floats,
    excess_db: Floats, cells: Records, east: Floats, north: Floats, skylines: Records,
    cell_gains: Floats, times: Records, radius_km: float, lanes: Records, shares: Floats,
    claims: Floats,
) -> None:  # fmt: skip
    """Fill `rows` of `shares`, which is as (mast, level, cell), with 10^((excess - loss) / 10).

    `excess_db` is as (level, knot), and the cell's gain is added to it. `back` is in radians.
    `claims` is as (mast, cell): the largest share, with nothing in the way if neither horizon is
    sure to block the path.
    """
    mechanisms.prepare(times)
    lane = lanes[0]
    for m in range(len(rows)):
        line, path, fan = lines[m], paths[m], fans[m]
        sine, cosine, per_sine = math.sin(fan.back), math.cos(fan.back), (fan.count - 1) / fan.span
        ray_of_mast, per_radian = (fan.back / (2 * math.pi) + 1) * RAYS, RAYS / (2 * math.pi)
        _copy_climate(lane, path)
        for first in range(0, len(cells), WIDTH):
            count = min(WIDTH, len(cells) - first)
            for i in range(np.uint64(count)):
                c = np.uint64(first) + i
                ahead = path.d - east[c] * sine - north[c] * cosine
                across = east[c] * cosine - north[c] * sine
                lane.d[i] = d = math.sqrt(ahead * ahead + across * across)
                turn = -across / d
                place = least(most((turn + fan.span) * per_sine / 2, 0.0), fan.count - 1.001)
                lane.knot[i] = place = fan.first + place
                knot = np.uint64(np.int64(place + 0.5))
                nearest = np.int64(ray_of_mast + per_radian * turn * (1 + turn * turn / 6) + 0.5)
                ray = np.uint64(nearest) % np.uint64(RAYS)
                lane.d_t[i], lane.h_t[i] = knots[knot].d, knots[knot].h
                lane.d_r[i], lane.h_r[i] = skylines[ray, c].d, skylines[ray, c].h
                lane.uncertainty_t[i], lane.uncertainty_r[i] = (
                    knots[knot].uncertainty,
                    skylines[ray, c].uncertainty,
                )
                lane.gain[i], lane.own_gain[i] = knot_gains[knot], cell_gains[ray, c]
                lane.ground[i], lane.h_rs[i] = cells[c].ground, cells[c].top
            _geometry(lane, line, path)
            _spheres(lane, line, path)
            mechanisms.fixed_losses(lane, line, WIDTH)
            for level in range(len(times)):
                for i in range(np.uint64(count)):
                    knot = np.uint64(np.int64(lane.knot[i]))
                    before, after = excess_db[level, knot], excess_db[level, knot + np.uint64(1)]
                    lane.excess[i] = before + (lane.knot[i] - np.int64(knot)) * (after - before)
                mechanisms.blend(lane, times[level], WIDTH)
                _shares(lane, radius_km)
                for i in range(np.uint64(count)):
                    shares[rows[m], level, np.uint64(first) + i] = lane.share[i]
            for i in range(np.uint64(count)):
                claims[rows[m], np.uint64(first) + i] = lane.claim[i]


@helper
def _copy_climate(lane: Record, path: Record) -> None:
    """A path that is nearly one over the sea counts as one, with the cell on the shore."""
    omega = max(path.omega, 0.75) if path.omega >= 0.7 else path.omega
    for i in range(WIDTH):
        lane.h_ts[i], lane.h_te[i], lane.tau[i] = path.h_ts, path.h_te, path.tau
        lane.omega[i], lane.d_ct[i], lane.d_cr[i] = omega, path.d_ct, 0.0
        lane.lg_beta_0[i], lane.normal_beta_0[i] = path.lg_beta_0, path.normal_beta_0


@helper
def _geometry(lane: Record, line: Record, path: Record) -> None:
    """Horizons, edges and smooth surfaces (eq. 14-20 and 152-171). Slopes serve as angles."""
    h_ts, h_st, h_sr, h_top, d_top = path.h_ts, path.h_st, path.h_sr, path.h_top, path.d_top
    median, beta, scale = 500 / line.a_e, 500 / A_BETA, 0.002 / line.wavelength
    ground_t, k_t = h_ts - line.h_tg, h_ts - path.h_te
    for i in range(WIDTH):
        d, h_rs = lane.d[i], lane.h_rs[i]
        ray = (h_rs - h_ts) / d
        # A horizon beyond the other end is no obstacle.
        d_t, d_r = least(lane.d_t[i], 0.99 * d), least(lane.d_r[i], 0.99 * d)
        h_t = lane.h_t[i] if d_t == lane.d_t[i] else -1e4
        h_r = lane.h_r[i] if d_r == lane.d_r[i] else -1e4
        above_t, above_r = h_t - h_ts - ray * d_t, h_r - h_rs + ray * d_r
        lift_t, lift_r = above_t / (d_t * (d - d_t)), above_r / (d_r * (d - d_r))

        own_t, own_r = (lift_t + median) * (d - d_t), (lift_r + median) * (d - d_r)
        over_t, over_r = most(own_t, (lift_r + median) * d_r), most(own_r, (lift_t + median) * d_t)
        # Nearer the mast than the cell, only the mast's finer fan is trusted.
        sure = (own_t > lane.uncertainty_t[i]) | ((own_r > lane.uncertainty_r[i]) & (d_r < d / 2))
        lane.exposed[i], lane.claim[i] = 0.0 if sure else 1.0, 0.0
        lane.d_lt[i] = d_lt = d_t if own_t >= over_t else d - d_r
        lane.d_lr[i] = least(d_r if own_r >= over_r else d - d_t, d - d_lt)
        lane.overshoot[i], over_t, over_r = over_t, most(over_t, 0.0), most(over_r, 0.0)
        lane.theta_t[i], lane.theta_r[i] = over_t + ray - median * d, over_r - ray - median * d
        lane.nu[i] = math.sqrt(scale * d * over_t * over_r) if over_t > 0 else -1.0
        over_t = most((lift_t + beta) * (d - d_t), (lift_r + beta) * d_r)
        over_r = most((lift_r + beta) * (d - d_r), (lift_t + beta) * d_t)
        lane.nu_beta[i] = math.sqrt(abs(scale * d * over_t * over_r)) if over_t > 0 else -1.0

        d_s = least(d_top, 0.99 * d)
        above_s = h_top - h_ts - ray * d_s
        lift_s = above_s / (d_s * (d - d_s))
        alpha_t = most(most(lift_t * (d - d_t), lift_r * d_r), most(lift_s * (d - d_s), 1e-9))
        alpha_r = most(most(lift_r * (d - d_r), lift_t * d_t), most(lift_s * d_s, 1e-9))
        h_obs = most(most(above_t, above_r), most(above_s, 0.0))
        lower_t = h_obs * alpha_t / (alpha_t + alpha_r)
        lane.h_std[i] = least(h_st - lower_t, ground_t)
        lane.h_srd[i] = least(h_sr - h_obs + lower_t, lane.ground[i])

        k_r = least(h_sr, lane.ground[i])
        slope, lane.h_re[i] = (k_r - k_t) / d, h_rs - k_r
        highest = most(most(h_t - slope * d_t, h_r - slope * (d - d_r)), h_top - slope * d_s)
        lane.h_m[i] = highest - k_t


@helper
def _spheres(lane: Record, line: Record, path: Record) -> None:
    scale, k = 0.002 / line.wavelength, line.k_sea if path.omega > 0 else line.k_land
    median, beta = _sphere(line.a_e, line.cbrt_f, k), _sphere(A_BETA, line.cbrt_f, k)
    for i in range(WIDTH):
        u, v = lane.h_ts[i] - lane.h_std[i], lane.h_rs[i] - lane.h_srd[i]
        heights = u, v, math.sqrt(u), math.sqrt(v)
        lane.smooth_nu[i], lane.l_dsph[i] = _beyond(lane.d[i], heights, scale, median)
        lane.smooth_nu_beta[i], lane.l_dsph_beta[i] = _beyond(lane.d[i], heights, scale, beta)


@helper
def _sphere(a: float, cbrt_f: float, k: float) -> tuple[float, float, float, float, float]:
    """The bulge and its root, X for a km and B for a metre (eq. 32, 33), and the least G."""
    cbrt_a = ten_to(lg(a) / 3)
    per_km, per_m = 21.88 * cbrt_f / cbrt_a**2, 0.9575 * cbrt_f**2 / cbrt_a
    return 500 / a, math.sqrt(500 / a), per_km, per_m, 2 + 20 * lg(k / cbrt_a)


@inlined
def _beyond(
    d: float, heights: tuple[float, ...], scale: float, sphere: tuple[float, ...]
) -> tuple[float, float]:
    """ν of the smooth surface's edge, and the first-term loss beyond its horizon (eq. 29-37)."""
    (u, v, root_u, root_v), (bulge, root, per_km, per_m, least_db) = heights, sphere
    ray, x = (v - u) / d, per_km * d
    over_t, over_r = bulge * d - 2 * root * root_u - ray, bulge * d - 2 * root * root_v + ray
    loss_db = 17.6 * x - 11 - 10 * lg(x)
    loss_db -= _height_gain_db(per_m * u, least_db) + _height_gain_db(per_m * v, least_db)
    beyond = (root * d > root_u + root_v) & (x > 1.6)
    return math.sqrt(abs(scale * d * over_t * over_r)), loss_db if beyond else 0.0


@inlined
def _height_gain_db(b: float, least_db: float) -> float:
    above = most(b - 1.1, 0.9)
    lg_b = lg(above if b > 2 else b + 0.1 * b * b * b)
    return most(17.6 * math.sqrt(above) - 5 * lg_b - 8 if b > 2 else 20 * lg_b, least_db)


@helper
def _shares(lane: Record, radius_km: float) -> None:
    """Eq. 45b and 64."""
    for i in range(WIDTH):
        excess = lane.excess[i] + lane.own_gain[i]
        l_bs = lane.l_bs[i] + 0.051 * exp(0.055 * (lane.gain[i] + lane.own_gain[i]))
        both = ten_to(0.2 * (excess - l_bs)) + ten_to(0.2 * (excess - lane.l_bam[i]))
        largest = _LARGEST_SHARE if lane.d[i] <= radius_km else 0.0
        lane.share[i] = share = least(math.sqrt(both), largest)
        in_sight = least(lane.exposed[i] * ten_to(0.1 * (excess - lane.l_b0p[i])), largest)
        lane.claim[i] = most(lane.claim[i], most(share, in_sight))
