"""Line of sight, diffraction, troposcatter and ducting, and their blend (P.452-18, sections 3, 4).

Each step is a loop with no branches over a lane of paths, so that it takes several at a time.
"""

import math

import numpy as np

from zonecast.base.compiled import helper, inlined
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.propagation.p452.elementary import asin, atan2, exp, least, lg, most, sin, ten_to
from zonecast.propagation.p452.records import CLEAR_NU, WIDTH, Record, Records

_LN_10 = math.log(10)
_LG_50 = math.log10(50)


@inlined
def slots(count: int) -> range:
    """A lane's first slots, and enough more to fill a vector."""
    return range(np.uint64(min((count + 3) & ~3, WIDTH)))


@inlined
def inverse_normal(lg_x: float) -> float:
    """I(x) for x up to 0.5 (eq. 172)."""
    t = math.sqrt(-2 * _LN_10 * lg_x)
    top = (0.010328 * t + 0.802853) * t + 2.515516698
    return top / (((0.001308 * t + 0.189269) * t + 1.432788) * t + 1) - t


@helper
def prepare(times: Records) -> bool:
    """Fill in what follows from each percentage. Returns whether all are the median."""
    only_median = True
    for k in range(len(times)):
        time = times[k]
        time.lg_p = math.log10(time.p)
        time.normal = inverse_normal(time.lg_p - 2)
        time.scatter = -10.1 * math.log10(50 / time.p) ** 0.7
        only_median &= time.p == 50
    return only_median


@helper
def horizon_angles(lane: Record, count: int) -> None:
    """Find the horizon angles from their slopes (eq. 152-157)."""
    for i in slots(count):
        lane.theta_t[i] = 1000 * atan2(lane.theta_t[i], 1000.0)
        lane.theta_r[i] = 1000 * atan2(lane.theta_r[i], 1000.0)


@helper
def anomalous_incidence(lane: Record, line: Record, count: int) -> None:
    """β0 at the path's centre (eq. 2-4)."""
    sin_lat = line.sin_lat
    for i in slots(count):
        half = lane.d[i] / (2 * MEAN_RADIUS_KM)
        sine = sin_lat * sin(math.pi / 2 - half) + lane.northing[i] * sin(half)
        lat = math.degrees(asin(least(abs(sine), 1.0)))
        lane.tau[i] = tau = 1 - exp(-4.12e-4 * ten_to(2.41 * lg(lane.d_lm[i])))
        over_land = ten_to(-lane.d_tm[i] / (16 - 6.6 * tau))
        lg_mu_1 = least(0.0, 0.2 * lg(over_land + ten_to(-5 * (0.496 + 0.354 * tau))))
        temperate = 1.67 - 0.015 * lat + lg_mu_1 * (1 + 0.0176 * lat - 0.935)
        lane.lg_beta_0[i] = temperate if lat <= 70 else math.log10(4.17) + 1.3 * lg_mu_1
        lane.normal_beta_0[i] = inverse_normal(lane.lg_beta_0[i] - 2)


@helper
def fixed_losses(lane: Record, line: Record, count: int) -> None:
    """Compute the terms of the loss that do not depend on the time percentage."""
    _direct_and_scattered(lane, line, count)
    _diffracted(lane, count)
    _ducted(lane, line, count)
    _duct_statistics(lane, line, count)


@helper
def _direct_and_scattered(lane: Record, line: Record, count: int) -> None:
    lg_f, a_e, dry, n0 = line.lg_f, line.a_e, line.gamma_dry, line.n0
    g_0, g_1, g_2, g_3 = line.gamma_0, line.gamma_1, line.gamma_2, line.gamma_3
    l_f = 25 * lg_f - 2.5 * (lg_f - math.log10(2)) ** 2
    for i in slots(count):
        d, omega, rise = lane.d[i], lane.omega[i], (lane.h_ts[i] - lane.h_rs[i]) / 1000
        lane.gas[i] = gas = g_0 + omega * (g_1 + omega * (g_2 + omega * g_3))
        slant = math.sqrt(d * d + rise * rise)
        lane.l_bfsg[i] = 92.4 + 20 * lg_f + 20 * lg(slant) + gas * slant  # eq. 8
        lane.multipath[i] = 2.6 * (1 - exp(-0.1 * (lane.d_lt[i] + lane.d_lr[i])))  # eq. 10
        lane.theta[i] = theta = 1000 * d / a_e + lane.theta_t[i] + lane.theta_r[i]  # eq. 159
        lane.lg_d[i] = lg_d = lg(d)
        lane.scatter[i] = 190 + l_f + 20 * lg_d + 0.573 * theta + dry * d - 0.15 * n0  # eq. 45
    for i in slots(count):
        lane.f_j[i] = 1 / (1 + exp(16 * lane.overshoot[i]))  # eq. 58, without its tanh
        lane.f_k[i] = 1 / (1 + exp(0.15 * (lane.d[i] - 20)))  # eq. 59, likewise


@helper
def _diffracted(lane: Record, count: int) -> None:
    """Eq. 40, for the median Earth radius and for that of β0."""
    for i in slots(count):
        lane.l_d50[i] = _bullington_db(lane.nu[i], lane.d[i])
        lane.l_dbeta[i] = _bullington_db(lane.nu_beta[i], lane.d[i])
    for i in slots(count):
        smooth_db = _bullington_db(lane.smooth_nu[i], lane.d[i])
        lane.l_d50[i] += most(lane.l_dsph[i] - smooth_db, 0.0)
        smooth_db = _bullington_db(lane.smooth_nu_beta[i], lane.d[i])
        lane.l_dbeta[i] += most(lane.l_dsph_beta[i] - smooth_db, 0.0)


@inlined
def _bullington_db(nu: float, d: float) -> float:
    """Eq. 13 and 22."""
    shifted = most(nu, CLEAR_NU) - 0.1
    edge_db = 6.9 + 20 * lg(math.sqrt(shifted * shifted + 1) + shifted)
    loss_db = edge_db + (1 - exp(-edge_db / 6)) * (10 + 0.02 * d)
    return loss_db if nu > CLEAR_NU else 0.0


@helper
def _ducted(lane: Record, line: Record, count: int) -> None:
    """Coupling and angular losses (eq. 47-52)."""
    f, cbrt_f, per_mrad = line.f, line.cbrt_f, 5e-5 * line.a_e * line.cbrt_f
    fixed_db = 102.45 + 20 * line.lg_f + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0.0)
    for i in slots(count):
        d_lt, d_lr = lane.d_lt[i], lane.d_lr[i]
        shielding_t = most(lane.theta_t[i] - 0.1 * d_lt, 0.0)
        shielding_r = most(lane.theta_r[i] - 0.1 * d_lr, 0.0)
        spread = (d_lt + d_lr) * (1 + 0.361 * shielding_t * math.sqrt(f * d_lt))
        spread *= 1 + 0.361 * shielding_r * math.sqrt(f * d_lr)
        shielding = shielding_t + shielding_r
        loss_db = fixed_db + 20 * lg(spread) + 0.264 * shielding * cbrt_f
        lane.duct[i] = loss_db + per_mrad * (lane.theta[i] - shielding) + lane.gas[i] * lane.d[i]
    for i in range(np.uint64(count)):
        if lane.omega[i] >= 0.75:
            lane.duct[i] += _sea_coupling_db(lane.d_ct[i], lane.d_lt[i], lane.h_ts[i])
            lane.duct[i] += _sea_coupling_db(lane.d_cr[i], lane.d_lr[i], lane.h_rs[i])


@helper
def _sea_coupling_db(d_c: float, d_l: float, h_s: float) -> float:
    """Eq. 49, without its tanh."""
    if d_c > min(d_l, 5.0):
        return 0.0
    return -6 * exp(-0.25 * d_c**2) / (1 + exp(0.14 * (h_s - 50)))


@helper
def _duct_statistics(lane: Record, line: Record, count: int) -> None:
    """β and Γ (eq. 53a-56)."""
    bulge = 500 / line.a_e
    for i in slots(count):
        d, heights = lane.d[i], math.sqrt(lane.h_te[i]) + math.sqrt(lane.h_re[i])
        alpha = most(-3.4, -0.6 - 3.5e-9 * ten_to(3.1 * lane.lg_d[i]) * lane.tau[i])
        lg_mu_2 = alpha * most(lg(bulge * d * d / (heights * heights)), 0.0)
        d_i = least(d - lane.d_lt[i] - lane.d_lr[i], 40.0)
        lg_mu_3 = -4.6e-5 / _LN_10 * most(lane.h_m[i] - 10, 0.0) * (43 + 6 * d_i)
        lane.lg_beta[i] = lane.lg_beta_0[i] + lg_mu_2 + lg_mu_3
    for i in slots(count):
        lg_beta, power = lane.lg_beta[i], ten_to(1.13 * lane.lg_d[i])
        decay = (9.51 - 4.8 * lg_beta + 0.198 * lg_beta * lg_beta) * 1e-6 * power
        lane.gamma[i] = 1.076 * ten_to(-1.012 * lg(2.0058 - lg_beta) - decay / _LN_10)


@helper
def blend(lane: Record, time: Record, count: int) -> None:
    """The losses not exceeded for one percentage of the time."""
    lg_p, normal, scatter = time.lg_p, time.normal, time.scatter
    under_half = 1.0 if time.p < 50 else 0.0
    for i in slots(count):
        lg_ratio = lg_p - lane.lg_beta[i]
        l_ba = lane.duct[i] - 12 + (1.2 + 0.0037 * lane.d[i]) * lg_ratio  # eq. 46, 53
        lane.l_ba[i] = l_ba + 12 * ten_to(lane.gamma[i] * lg_ratio)
        lane.l_b0p[i] = lane.l_bfsg[i] + lane.multipath[i] * (lg_p - _LG_50)  # eq. 11
        lane.l_bs[i] = lane.scatter[i] + scatter
    for i in slots(count):
        l_bfsg, l_d50, l_b0p, l_ba = lane.l_bfsg[i], lane.l_d50[i], lane.l_b0p[i], lane.l_ba[i]
        rare = lg_p < lane.lg_beta_0[i]
        f_i = 1.0 if rare else normal / lane.normal_beta_0[i]  # eq. 41
        lane.l_dp[i] = l_dp = l_d50 + under_half * f_i * (lane.l_dbeta[i] - l_d50)  # eq. 42
        l_bd50, l_bd = l_bfsg + l_d50, l_b0p + l_dp  # eq. 43, 44
        l_b0beta = l_bfsg + lane.multipath[i] * (lane.lg_beta_0[i] - _LG_50)  # eq. 12
        over_land = (1 - lane.omega[i]) * l_dp
        l_minb0p = l_b0p + over_land if rare else l_bd50 + (l_b0beta + over_land - l_bd50) * f_i
        l_minbap = most(l_ba, l_b0p) + 2.5 * _LN_10 * lg(1 + exp(-abs(l_ba - l_b0p) / 2.5))
        l_bda = least(l_bd, l_minbap + (l_bd - l_minbap) * lane.f_k[i])  # eq. 61, 62
        lane.l_bam[i] = l_bda + (l_minb0p - l_bda) * lane.f_j[i]  # eq. 63
