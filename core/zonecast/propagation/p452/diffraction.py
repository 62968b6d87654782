"""The edges and the spherical-Earth loss of the delta-Bullington method (P.452-18, section 4.2)."""

import math

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.propagation.p452 import hulls
from zonecast.propagation.p452.elementary import asin, lg, sin, ten_to
from zonecast.propagation.p452.records import CLEAR_NU, Record, Records

A_BETA = 3 * MEAN_RADIUS_KM  # eq. 6b
_CBRT_A_BETA = math.cbrt(A_BETA)


@helper
def bare_nu(path: Record, line: Record) -> float:
    """ν of the edge that the search for the horizons found, while θr is still a slope."""
    d, scale = path.d, 0.002 * path.d / line.wavelength
    if path.overshoot <= 0:
        return -math.sqrt(scale * path.clearance)
    over_r = path.theta_r + (path.h_rs - path.h_ts) / d + 500 * d / line.a_e
    return math.sqrt(abs(scale * path.overshoot * over_r))  # eq. 19 and 20 in one


@helper
def terrain_nu(
    path: Record, line: Record, a: float, hull: Records, x: Floats, y: Floats, h: Floats,
    covered: int, last: int,
) -> float:  # fmt: skip
    """ν of the real profile's edge: `y` up to `covered`, and bare ground from there on."""
    d, u, v = path.d, path.h_ts, path.h_rs - 500 * path.d**2 / a
    ray = (v - u) / d
    # By how much each end's horizon is steeper than the direct ray.
    over_t = over_r = -math.inf
    clearance = math.inf
    if covered:
        edge = hulls.tangent(hull, x, y, covered, d, v)
        over_t, over_r = hull[covered].rise - ray, (y[edge] - v) / (d - x[edge]) + ray
    for i in range(covered + 1, last + 1):
        height = h[i] - 500 * x[i] ** 2 / a - u - ray * x[i]
        over_t, over_r = max(over_t, height / x[i]), max(over_r, height / (d - x[i]))
        clearance = min(clearance, height**2 / (x[i] * (d - x[i])))
    scale = 0.002 * d / line.wavelength
    nu = math.sqrt(abs(scale * over_t * over_r))
    if over_t >= 0:
        return nu
    if -nu <= CLEAR_NU:  # no sample can be closer to the ray than both horizons together
        return CLEAR_NU
    clearance = min(clearance, hulls.tightest(x, y, 1, covered, d, u, ray)[0])
    return -math.sqrt(scale * clearance)


@helper
def over_spheres(path: Record, line: Record, x: Floats, last: int, only_median: bool) -> None:
    """The smooth surface's part of eq. 40, for the median Earth radius and for that of β0."""
    path.l_dsph = _sphere_db(path, line, line.a_e, line.cbrt_a_e)
    path.l_dsph_beta = 0.0 if only_median else _sphere_db(path, line, A_BETA, _CBRT_A_BETA)
    path.smooth_nu = path.smooth_nu_beta = CLEAR_NU
    if path.l_dsph > 0:
        path.smooth_nu = _smooth_nu(path, line, line.a_e, x, last)
    if path.l_dsph_beta > 0:
        path.smooth_nu_beta = _smooth_nu(path, line, A_BETA, x, last)


@helper
def _smooth_nu(path: Record, line: Record, a: float, x: Floats, last: int) -> float:
    """ν of the smooth surface's edge, at the same samples."""
    d, u, v = path.d, path.h_ts - path.h_std, path.h_rs - path.h_srd
    bulge, ray = 500 / a, (v - u) / d
    scale = 0.002 * d / line.wavelength
    # A sphere's horizon is at one of the two samples round its tangent point.
    i, j = _before(x, last, math.sqrt(u / bulge)), _before(x, last, d - math.sqrt(v / bulge))
    over_t = max(bulge * (d - x[i]) - u / x[i], bulge * (d - x[i + 1]) - u / x[i + 1]) - ray
    if over_t >= 0:
        over_r = max(bulge * x[j] - v / (d - x[j]), bulge * x[j + 1] - v / (d - x[j + 1])) + ray
        return math.sqrt(abs(scale * over_t * over_r))
    # So is its greatest ν, round the point of eq. 25.
    i = _before(x, last, _closest_km(d, u, v, a))
    clearance = min(_clearance(x[i], d, u, ray, bulge), _clearance(x[i + 1], d, u, ray, bulge))
    return -math.sqrt(scale * clearance)


@helper
def _before(x: Floats, last: int, distance: float) -> int:
    """The last sample not beyond a distance, among 1 to last - 1."""
    i = int(max(1.0, min(distance * last / x[last], last - 1.0)))
    while i > 1 and x[i] > distance:
        i -= 1
    while i < last - 1 and x[i + 1] <= distance:
        i += 1
    return i


@helper
def _clearance(x: float, d: float, u: float, ray: float, bulge: float) -> float:
    return (u + ray * x - bulge * x * (d - x)) ** 2 / (x * (d - x))


@helper
def _sphere_db(path: Record, line: Record, a: float, cbrt_a: float) -> float:
    """Spherical-Earth loss (eq. 23-28)."""
    d, u, v = path.d, path.h_ts - path.h_std, path.h_rs - path.h_srd
    grazing_a = 500 * (d / (math.sqrt(u) + math.sqrt(v))) ** 2
    if grazing_a >= a:  # that is, d >= d_los
        return _first_term_db(path, line, cbrt_a, u, v)
    if math.sqrt(u * v) - 125 * d**2 / a > 8.728 * math.sqrt(d * line.wavelength):
        return 0.0  # h_se exceeds h_req wherever the closest point is
    d_1 = _closest_km(d, u, v, a)
    d_2 = d - d_1
    h_se = ((u - 500 * d_1**2 / a) * d_2 + (v - 500 * d_2**2 / a) * d_1) / d
    h_req = 17.456 * math.sqrt(max(d_1 * d_2, 0.0) * line.wavelength / d)
    if h_se > h_req:
        return 0.0
    first_db = _first_term_db(path, line, ten_to(lg(grazing_a) / 3), u, v)
    return float((1 - h_se / h_req) * max(first_db, 0.0))


@helper
def _closest_km(d: float, u: float, v: float, a: float) -> float:
    """d_se1 of eq. 25, with a sine that keeps its precision when m is small."""
    c, m = (u - v) / (u + v), 250 * d**2 / (a * (u + v))
    root = math.sqrt(3 * m / (m + 1))
    third = asin(min(1.5 * abs(c) * root / (m + 1), 1.0)) / 3
    return d * (0.5 + math.copysign(sin(third), c) / root)


@helper
def _first_term_db(path: Record, line: Record, cbrt_a: float, u: float, v: float) -> float:
    """Eq. 29."""
    loss_db = 0.0
    if path.omega > 0:
        loss_db += path.omega * _ground_db(line.k_sea / cbrt_a, line.cbrt_f, cbrt_a, path.d, u, v)
    if path.omega < 1:
        land_db = _ground_db(line.k_land / cbrt_a, line.cbrt_f, cbrt_a, path.d, u, v)
        loss_db += (1 - path.omega) * land_db
    return loss_db


@helper
def _ground_db(k: float, cbrt_f: float, cbrt_a: float, d: float, u: float, v: float) -> float:
    """Eq. 31-37."""
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)
    x = 21.88 * beta * cbrt_f / cbrt_a**2 * d
    lg_x = lg(x)
    if x >= 1.6:
        distance_db = 11 + 10 * lg_x - 17.6 * x
    else:
        distance_db = -20 * lg_x - 5.6488 * ten_to(1.425 * lg_x)
    per_m = 0.9575 * beta**2 * cbrt_f**2 / cbrt_a
    return -distance_db - _height_gain_db(per_m * u, k) - _height_gain_db(per_m * v, k)


@helper
def _height_gain_db(b: float, k: float) -> float:
    """Never under 2 + 20 lg K."""
    if b <= 2:
        return 20 * lg(max(b + 0.1 * b**3, 10**0.1 * k))
    gain_db = 17.6 * math.sqrt(b - 1.1) - 5 * lg(b - 1.1) - 8
    return gain_db if k < 1 else max(gain_db, 2 + 20 * lg(k))
