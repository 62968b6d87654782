"""Line of sight, troposcatter and ducting, and their blend (P.452-18, sections 3 and 4).

Powers are written with exp and log, so that one logarithm serves several of them.
"""

import math

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.propagation.p452.diffraction import lg
from zonecast.propagation.p452.records import Record, Records

_LN_10 = math.log(10)
_LG_50 = math.log10(50)


@helper
def inverse_normal(ln_x: float) -> float:
    """I(x) for x up to 0.5 (eq. 172)."""
    t = math.sqrt(-2 * ln_x)
    top = (0.010328 * t + 0.802853) * t + 2.515516698
    return top / (((0.001308 * t + 0.189269) * t + 1.432788) * t + 1) - t


@helper
def prepare(times: Records) -> bool:
    """Fill in what follows from each percentage. Returns whether all are the median."""
    only_median = True
    for k in range(len(times)):
        time = times[k]
        time.lg_p = math.log10(time.p)
        time.normal = inverse_normal(math.log(time.p / 100))
        time.scatter = -10.1 * math.log10(50 / time.p) ** 0.7
        only_median &= time.p == 50
    return only_median


@helper
def anomalous_incidence(path: Record, line: Record) -> None:
    """β0 at the path's centre (eq. 2-4)."""
    half = path.d / (2 * MEAN_RADIUS_KM)
    sine = line.sin_lat * math.cos(half) + line.northing * math.sin(half)
    lat = math.degrees(math.asin(min(abs(sine), 1.0)))
    tau = 1 - math.exp(-4.12e-4 * math.exp(2.41 * math.log(path.d_lm))) if path.d_lm else 0.0
    over_land = math.exp(-_LN_10 * path.d_tm / (16 - 6.6 * tau))
    lg_mu_1 = min(0.0, 0.2 * lg(over_land + math.exp(-5 * _LN_10 * (0.496 + 0.354 * tau))))
    if lat <= 70:
        path.lg_beta_0 = 1.67 - 0.015 * lat + lg_mu_1 * (1 + 0.0176 * lat - 0.935)
    else:
        path.lg_beta_0 = math.log10(4.17) + 1.3 * lg_mu_1
    path.tau, path.normal_beta_0 = tau, inverse_normal(_LN_10 * (path.lg_beta_0 - 2))


@helper
def fixed_losses(path: Record, line: Record) -> None:
    """All that does not depend on the time percentage."""
    d, omega = path.d, path.omega
    gas_db_km = line.gamma_0 + omega * (
        line.gamma_1 + omega * (line.gamma_2 + omega * line.gamma_3)
    )
    slant = math.sqrt(d**2 + ((path.h_ts - path.h_rs) / 1000) ** 2)
    path.l_bfsg = 92.4 + 20 * line.lg_f + 20 * lg(slant) + gas_db_km * slant  # eq. 8
    path.multipath = 2.6 * (1 - math.exp(-0.1 * (path.d_lt + path.d_lr)))  # eq. 10
    path.l_b0beta = path.l_bfsg + path.multipath * (path.lg_beta_0 - _LG_50)  # eq. 12

    l_f = 25 * line.lg_f - 2.5 * (line.lg_f - math.log10(2)) ** 2
    path.scatter = 190 + l_f + 20 * path.ln_d / _LN_10 + 0.573 * path.theta  # eq. 45
    path.scatter += line.gamma_dry * d - 0.15 * line.n0

    path.duct = _duct_db(path, line) + gas_db_km * d
    path.f_j = 1 / (1 + math.exp(min(16 * path.overshoot, 600.0)))  # eq. 58, without its tanh
    path.f_k = 1 / (1 + math.exp(min(0.15 * (d - 20), 600.0)))  # eq. 59, likewise


@helper
def _duct_db(path: Record, line: Record) -> float:
    """Coupling and angular losses (eq. 47-52)."""
    f, spread = line.f, path.d_lt + path.d_lr
    loss_db = 102.45 + 20 * line.lg_f + (45.375 - 137 * f + 92.5 * f**2 if f < 0.5 else 0.0)
    angle = 1000 * path.d / line.a_e
    for theta, d_l, d_c, h_s in (
        (path.theta_t, path.d_lt, path.d_ct, path.h_ts),
        (path.theta_r, path.d_lr, path.d_cr, path.h_rs),
    ):
        shielding = max(theta - 0.1 * d_l, 0.0)
        spread *= 1 + 0.361 * shielding * math.sqrt(f * d_l)
        loss_db += 0.264 * shielding * line.cbrt_f
        if path.omega >= 0.75 and d_c <= min(d_l, 5.0):
            loss_db -= 3 * math.exp(-0.25 * d_c**2) * (1 + math.tanh(0.07 * (50 - h_s)))
        angle += min(theta, 0.1 * d_l)
    return float(loss_db + 20 * lg(spread) + 5e-5 * line.a_e * line.cbrt_f * angle)


@helper
def duct_statistics(path: Record, line: Record) -> None:
    """β and Γ (eq. 53a-56)."""
    d = path.d
    alpha = max(-3.4, -0.6 - 3.5e-9 * math.exp(3.1 * path.ln_d) * path.tau)
    beyond = 500 * d**2 / (line.a_e * (math.sqrt(path.h_te) + math.sqrt(path.h_re)) ** 2)
    lg_mu_2 = alpha * lg(beyond) if beyond > 1 else 0.0
    d_i = min(d - path.d_lt - path.d_lr, 40.0)
    lg_mu_3 = -4.6e-5 * max(path.h_m - 10, 0.0) * (43 + 6 * d_i) / _LN_10
    path.lg_beta = lg_beta = path.lg_beta_0 + lg_mu_2 + lg_mu_3
    decay = (9.51 - 4.8 * lg_beta + 0.198 * lg_beta**2) * 1e-6 * math.exp(1.13 * path.ln_d)
    path.gamma = 1.076 * math.exp(-1.012 * math.log(2.0058 - lg_beta) - decay)


@helper
def blend(terms: Record, path: Record, time: Record) -> None:
    """The losses not exceeded for one percentage of the time."""
    rare = time.lg_p < path.lg_beta_0
    f_i = 1.0 if rare else time.normal / path.normal_beta_0  # eq. 41
    l_dp = path.l_d50 + (f_i * (path.l_dbeta - path.l_d50) if time.p < 50 else 0.0)  # eq. 42
    l_b0p = path.l_bfsg + path.multipath * (time.lg_p - _LG_50)  # eq. 11
    l_bd50, l_bd = path.l_bfsg + path.l_d50, l_b0p + l_dp  # eq. 43, 44
    lg_ratio = time.lg_p - path.lg_beta
    l_ba = path.duct - 12 + (1.2 + 0.0037 * path.d) * lg_ratio  # eq. 46, 53
    l_ba += 12 * math.exp(_LN_10 * path.gamma * lg_ratio)

    over_land = (1 - path.omega) * l_dp
    l_minb0p = l_b0p + over_land if rare else l_bd50 + (path.l_b0beta + over_land - l_bd50) * f_i
    l_bda = l_bd
    if l_ba < l_bd:
        l_minbap = max(l_ba, l_b0p) + 2.5 * math.log(1 + math.exp(-abs(l_ba - l_b0p) / 2.5))
        l_bda = min(l_bd, l_minbap + (l_bd - l_minbap) * path.f_k)  # eq. 61, 62
    terms.l_b0p, terms.l_dp, terms.l_ba = l_b0p, l_dp, l_ba
    terms.l_bs = path.scatter + time.scatter
    terms.l_bam = l_bda + (l_minb0p - l_bda) * path.f_j  # eq. 63


@helper
def summarise(row: Floats, terms: Records, path: Record, times: Records) -> None:
    """θt, θr and the overshoot; then l_bs and l_bam for each time percentage."""
    row[0], row[1], row[2] = path.theta_t, path.theta_r, path.overshoot
    for k in range(len(times)):
        blend(terms[k], path, times[k])
        row[3 + 2 * k], row[4 + 2 * k] = terms[k].l_bs, terms[k].l_bam
