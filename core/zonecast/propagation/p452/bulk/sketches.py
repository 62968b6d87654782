"""P.452 over a sketch of a path: the mast's horizon, the cell's, and one summit between them.

The rest comes from the mast's traced path to the middle of the cell's block. Clutter is left out,
and so is the spherical-Earth term on paths inside the smooth horizon: both can only add loss.
A lane of cells is worked at a time, in loops with no branches.
"""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.base.compiled import helper, inlined, kernel
from zonecast.propagation.p452 import mechanisms
from zonecast.propagation.p452.bulk.quick import exp, least, lg, most, ten_to
from zonecast.propagation.p452.bulk.skylines import RAYS
from zonecast.propagation.p452.bulk.tracing import A_BETA
from zonecast.propagation.p452.records import Record, Records

WIDTH = 64
_LG_50 = math.log10(50)
_LARGEST_SHARE = 1e30

LANE = np.dtype([
    (name, "f8", WIDTH)
    for name in (
        *("d", "ground", "h_rs", "d_t", "h_t", "d_r", "h_r", "gain", "own_gain", "knot"),
        *("theta_t", "theta_r", "over", "d_lt", "d_lr", "nu_50", "nu_beta", "u", "v"),
        *("l_bfsg", "multipath", "scatter", "duct", "lg_beta", "gamma", "f_j", "f_k"),
        *("l_d50", "l_dbeta", "excess", "share"),
    )
])  # fmt: skip

# A mast's fan: its first knot, their number, and the sine of the angle that each side spans.
FAN = np.dtype([("first", "i8"), ("count", "i8"), ("span", "f8"), ("back", "f8")])


@kernel
def estimate(
    rows: Ints, lines: Records, paths: Records, fans: Records, knots: Records, knot_gains: Floats,
    excess_db: Floats, cells: Records, east: Floats, north: Floats, skylines: Records,
    cell_gains: Floats, times: Records, radius_km: float, lanes: Records, shares: Floats,
) -> None:  # fmt: skip
    """Fill `rows` of `shares`, which is as (mast, level, cell), with 10^((excess - loss) / 10).

    `excess_db` is as (level, knot), and the cell's gain is added to it. `back` is in radians.
    """
    mechanisms.prepare(times)
    lane = lanes[0]
    for m in range(len(rows)):
        line, path, fan = lines[m], paths[m], fans[m]
        sine, cosine, per_sine = math.sin(fan.back), math.cos(fan.back), (fan.count - 1) / fan.span
        ray_of_mast, rays_in_radian = (fan.back / (2 * math.pi) + 1) * RAYS, RAYS / (2 * math.pi)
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
                ray = np.int64(ray_of_mast + rays_in_radian * turn * (1 + turn * turn / 6) + 0.5)
                ray = np.uint64(ray) % np.uint64(RAYS)
                lane.d_t[i], lane.h_t[i] = knots[knot].d, knots[knot].h
                lane.d_r[i], lane.h_r[i] = skylines[ray, c].d, skylines[ray, c].h
                lane.gain[i], lane.own_gain[i] = knot_gains[knot], cell_gains[ray, c]
                lane.ground[i], lane.h_rs[i] = cells[c].ground, cells[c].top
            _geometry(lane, line, path)
            _fixed_losses(lane, line, path)
            _diffraction(lane, line, path)
            for level in range(len(times)):
                for i in range(np.uint64(count)):
                    knot = np.uint64(np.int64(lane.knot[i]))
                    before, after = excess_db[level, knot], excess_db[level, knot + np.uint64(1)]
                    lane.excess[i] = before + (lane.knot[i] - np.int64(knot)) * (after - before)
                _blend(lane, path, times[level], radius_km)
                for i in range(np.uint64(count)):
                    shares[rows[m], level, np.uint64(first) + i] = lane.share[i]


@helper
def _geometry(lane: Record, line: Record, path: Record) -> None:
    """Horizons, edges and smooth surfaces, and the statistics of ducting (eq. 53a-56)."""
    h_ts, h_st, h_sr, h_top, d_top = path.h_ts, path.h_st, path.h_sr, path.h_top, path.d_top
    median, beta, scale = 500 / line.a_e, 500 / A_BETA, 0.002 / line.wavelength
    ground_t, root_te, lg_beta_0 = h_ts - line.h_tg, math.sqrt(path.h_te), path.lg_beta_0
    k_t, alpha = h_ts - path.h_te, max(-3.4, -0.6 - 3.5e-9 * path.d**3.1 * path.tau)
    decay = 1e-6 * path.d**1.13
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
        lane.d_lt[i] = d_lt = d_t if own_t >= over_t else d - d_r
        lane.d_lr[i] = d_lr = d_r if own_r >= over_r else d - d_t
        lane.over[i], over_t, over_r = over_t, most(over_t, 0.0), most(over_r, 0.0)
        lane.theta_t[i], lane.theta_r[i] = over_t + ray - median * d, over_r - ray - median * d
        lane.nu_50[i] = scale * d * over_t * over_r  # both are squared
        over_t = most(most((lift_t + beta) * (d - d_t), (lift_r + beta) * d_r), 0.0)
        over_r = most(most((lift_r + beta) * (d - d_r), (lift_t + beta) * d_t), 0.0)
        lane.nu_beta[i] = scale * d * over_t * over_r

        d_s = least(d_top, 0.99 * d)
        above_s = h_top - h_ts - ray * d_s
        lift_s = above_s / (d_s * (d - d_s))
        alpha_t = most(most(lift_t * (d - d_t), lift_r * d_r), most(lift_s * (d - d_s), 1e-9))
        alpha_r = most(most(lift_r * (d - d_r), lift_t * d_t), most(lift_s * d_s, 1e-9))
        h_obs = most(most(above_t, above_r), most(above_s, 0.0))
        lower_t = h_obs * alpha_t / (alpha_t + alpha_r)
        lane.u[i] = h_ts - least(h_st - lower_t, ground_t)
        lane.v[i] = h_rs - least(h_sr - h_obs + lower_t, lane.ground[i])

        k_r = least(h_sr, lane.ground[i])
        slope = (k_r - k_t) / d
        h_m = most(most(h_t - slope * d_t, h_r - slope * (d - d_r)), h_top - slope * d_s) - k_t
        beyond = median * d * d / (root_te + math.sqrt(h_rs - k_r)) ** 2
        d_i = most(least(d - d_lt - d_lr, 40.0), 0.0)
        lg_mu_3 = -4.6e-5 / math.log(10) * most(h_m - 10, 0.0) * (43 + 6 * d_i)
        lane.lg_beta[i] = b = lg_beta_0 + alpha * lg(most(beyond, 1.0)) + lg_mu_3
        lg_decay = (9.51 - 4.8 * b + 0.198 * b * b) * (decay / math.log(10))
        lane.gamma[i] = 1.076 * ten_to(-1.012 * lg(2.0058 - b) - lg_decay)


@helper
def _fixed_losses(lane: Record, line: Record, path: Record) -> None:
    """All that does not depend on the time percentage (eq. 8, 10, 45, 47-52, 58 and 59)."""
    f, lg_f, cbrt_f, per_km = line.f, line.lg_f, line.cbrt_f, 1000 / line.a_e
    gas, dry = line.gamma_0 + path.omega * line.gamma_1, line.gamma_dry
    scatter = 190 + 25 * lg_f - 2.5 * (lg_f - math.log10(2)) ** 2 - 0.15 * line.n0
    duct = 102.45 + 20 * lg_f + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0.0)
    per_mrad, by_sea = 5e-5 * line.a_e * cbrt_f, path.omega >= 0.7
    if by_sea:  # the cell is taken to be on the shore
        duct -= 3 * math.exp(-0.25 * path.d_ct**2) * (1 + math.tanh(0.07 * (50 - path.h_ts)))
    shore = 6.0 * by_sea
    for i in range(WIDTH):
        d, d_lt, d_lr = lane.d[i], lane.d_lt[i], lane.d_lr[i]
        theta_t, theta_r, spreading = lane.theta_t[i], lane.theta_r[i], 20 * lg(d)
        lane.l_bfsg[i] = 92.4 + 20 * lg_f + spreading + gas * d
        lane.multipath[i] = 2.6 * (1 - exp(-0.1 * (d_lt + d_lr)))
        coupling = 0.051 * exp(0.055 * (lane.gain[i] + lane.own_gain[i]))
        theta = per_km * d + theta_t + theta_r
        lane.scatter[i] = scatter + spreading + 0.573 * theta + dry * d + coupling
        hidden_t, hidden_r = most(theta_t - 0.1 * d_lt, 0.0), most(theta_r - 0.1 * d_lr, 0.0)
        spread = (d_lt + d_lr) * (1 + 0.361 * hidden_t * math.sqrt(f * d_lt))
        spread *= 1 + 0.361 * hidden_r * math.sqrt(f * d_lr)
        hidden = hidden_t + hidden_r
        loss = duct + 20 * lg(spread) + 0.264 * hidden * cbrt_f + per_mrad * (theta - hidden)
        lane.duct[i] = loss + gas * d - shore * least(most(1.5 - 0.02 * lane.h_rs[i], 0.0), 1.0)
        lane.f_j[i] = 1 / (1 + exp(16 * lane.over[i]))
        lane.f_k[i] = 1 / (1 + exp(0.15 * (d - 20)))


@helper
def _diffraction(lane: Record, line: Record, path: Record) -> None:
    scale, cbrt_f = 0.002 / line.wavelength, line.cbrt_f
    k = line.k_sea if path.omega > 0 else line.k_land
    median, beta = _sphere(line.a_e, cbrt_f, k), _sphere(A_BETA, cbrt_f, k)
    for i in range(WIDTH):
        d, u, v = lane.d[i], lane.u[i], lane.v[i]
        heights = u, v, math.sqrt(u), math.sqrt(v)
        lane.l_d50[i] = _delta_bullington_db(lane.nu_50[i], d, heights, scale, median)
        lane.l_dbeta[i] = _delta_bullington_db(lane.nu_beta[i], d, heights, scale, beta)


@helper
def _sphere(a: float, cbrt_f: float, k: float) -> tuple[float, float, float, float, float]:
    """The bulge and its root, X for a km and B for a metre (eq. 32, 33), and the least G."""
    cbrt_a = a ** (1 / 3)
    per_km, per_m = 21.88 * cbrt_f / cbrt_a**2, 0.9575 * cbrt_f**2 / cbrt_a
    return 500 / a, math.sqrt(500 / a), per_km, per_m, 2 + 20 * math.log10(k / cbrt_a)


@inlined
def _delta_bullington_db(
    nu_2: float, d: float, heights: tuple[float, ...], scale: float, sphere: tuple[float, ...]
) -> float:
    """Eq. 40."""
    (u, v, root_u, root_v), (bulge, root, per_km, per_m, least_db) = heights, sphere
    ray, x = (v - u) / d, per_km * d
    over_t, over_r = bulge * d - 2 * root * root_u - ray, bulge * d - 2 * root * root_v + ray
    smooth_db = _bullington_db(most(scale * d * over_t * over_r, 0.0), d)
    sphere_db = 17.6 * x - 11 - 10 * lg(x)
    sphere_db -= _height_gain_db(per_m * u, least_db) + _height_gain_db(per_m * v, least_db)
    delta_db = most(sphere_db - smooth_db, 0.0) if root * d > root_u + root_v else 0.0
    return (_bullington_db(nu_2, d) if nu_2 > 0 else 0.0) + (delta_db if x > 1.6 else 0.0)


@inlined
def _bullington_db(nu_2: float, d: float) -> float:
    nu = math.sqrt(nu_2) - 0.1
    edge_db = 6.9 + 20 * lg(math.sqrt(nu * nu + 1) + nu)
    return edge_db + (1 - exp(-edge_db / 6)) * (10 + 0.02 * d)


@inlined
def _height_gain_db(b: float, least_db: float) -> float:
    above = most(b - 1.1, 0.9)
    lg_b = lg(above if b > 2 else b + 0.1 * b * b * b)
    return most(17.6 * math.sqrt(above) - 5 * lg_b - 8 if b > 2 else 20 * lg_b, least_db)


@helper
def _blend(lane: Record, path: Record, time: Record, radius_km: float) -> None:
    """Eq. 41-44, 53 and 60-64."""
    lg_p, rare, scatter, land = time.lg_p, time.lg_p < path.lg_beta_0, time.scatter, 1 - path.omega
    f_i = 1.0 if rare else time.normal / path.normal_beta_0 * (time.p < 50)
    lg_rarest = lg_p if rare else path.lg_beta_0
    for i in range(WIDTH):
        d, l_bfsg, l_d50, multipath = lane.d[i], lane.l_bfsg[i], lane.l_d50[i], lane.multipath[i]
        l_dp = l_d50 + f_i * (lane.l_dbeta[i] - l_d50)
        l_b0p = l_bfsg + multipath * (lg_p - _LG_50)
        l_bd, lg_ratio = l_b0p + l_dp, lg_p - lane.lg_beta[i]
        l_ba = lane.duct[i] - 12 + (1.2 + 0.0037 * d) * lg_ratio
        l_minbap = most(l_ba + 12 * ten_to(lane.gamma[i] * lg_ratio), l_b0p)
        l_bda = least(l_bd, l_minbap + (l_bd - l_minbap) * lane.f_k[i])
        l_minb0p = l_bfsg + l_d50 + (multipath * (lg_rarest - _LG_50) + land * l_dp - l_d50) * f_i
        l_bam = l_bda + (l_minb0p - l_bda) * lane.f_j[i]
        excess = lane.excess[i] + lane.own_gain[i]
        both = ten_to(0.2 * (excess - lane.scatter[i] - scatter)) + ten_to(0.2 * (excess - l_bam))
        lane.share[i] = least(math.sqrt(both), _LARGEST_SHARE) if d <= radius_km else 0.0
