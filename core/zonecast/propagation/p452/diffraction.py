"""The delta-Bullington diffraction loss (P.452-18, section 4.2)."""

import math

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper
from zonecast.propagation.p452 import hulls
from zonecast.propagation.p452.records import Record, Records

_CLEAR_NU = -0.78
_LG_E = 1 / math.log(10)


@helper
def lg(x: float) -> float:
    return math.log(x) * _LG_E  # quicker than log10


@helper
def terrain_db(
    path: Record, line: Record, a: float, hull: Records, x: Floats, y: Floats, h: Floats,
    covered: int, last: int,
) -> float:  # fmt: skip
    """Bullington loss of the real profile: `y` up to `covered`, and bare ground from there on."""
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
    nu = math.sqrt(abs(scale * over_t * over_r))  # eq. 19 and 20 in one
    if over_t >= 0:
        return bullington_db(nu, d)
    if -nu <= _CLEAR_NU:  # no sample can be closer to the ray than both horizons together
        return 0.0
    clearance = min(clearance, hulls.tightest(x, y, 1, covered, d, u, ray)[0])
    return bullington_db(-math.sqrt(scale * clearance), d)


@helper
def bullington_db(nu: float, d: float) -> float:
    """Eq. 13 and 22."""
    if nu <= _CLEAR_NU:
        return 0.0
    edge_db = 6.9 + 20 * lg(math.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1)
    return edge_db + (1 - math.exp(-edge_db / 6)) * (10 + 0.02 * d)


@helper
def smooth_db(path: Record, line: Record, a: float, x: Floats, last: int) -> float:
    """Bullington loss of the smooth surface, at the same samples."""
    d, u, v = path.d, path.h_ts - path.h_std, path.h_rs - path.h_srd
    bulge, ray = 500 / a, (v - u) / d
    scale = 0.002 * d / line.wavelength
    # A sphere's horizon is at one of the two samples round its tangent point.
    i, j = _before(x, last, math.sqrt(u / bulge)), _before(x, last, d - math.sqrt(v / bulge))
    over_t = max(bulge * (d - x[i]) - u / x[i], bulge * (d - x[i + 1]) - u / x[i + 1]) - ray
    if over_t >= 0:
        over_r = max(bulge * x[j] - v / (d - x[j]), bulge * x[j + 1] - v / (d - x[j + 1])) + ray
        return bullington_db(math.sqrt(abs(scale * over_t * over_r)), d)
    # So is its greatest ν, round the point of eq. 25.
    i = _before(x, last, _closest_km(d, u, v, a))
    clearance = min(_clearance(x[i], d, u, ray, bulge), _clearance(x[i + 1], d, u, ray, bulge))
    return bullington_db(-math.sqrt(scale * clearance), d)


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
def sphere_db(path: Record, line: Record, a: float, cbrt_a: float) -> float:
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
    first_db = _first_term_db(path, line, math.exp(math.log(grazing_a) / 3), u, v)
    return float((1 - h_se / h_req) * max(first_db, 0.0))


@helper
def _closest_km(d: float, u: float, v: float, a: float) -> float:
    """d_se1 of eq. 25, with a sine that keeps its precision when m is small."""
    c, m = (u - v) / (u + v), 250 * d**2 / (a * (u + v))
    root = math.sqrt(3 * m / (m + 1))
    return d * (0.5 + math.sin(math.asin(max(-1.0, min(1.5 * c * root / (m + 1), 1.0))) / 3) / root)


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
    ln_x = math.log(x)
    if x >= 1.6:
        distance_db = 11 + 10 * _LG_E * ln_x - 17.6 * x
    else:
        distance_db = -20 * _LG_E * ln_x - 5.6488 * math.exp(1.425 * ln_x)
    per_m = 0.9575 * beta**2 * cbrt_f**2 / cbrt_a
    return -distance_db - _height_gain_db(per_m * u, k) - _height_gain_db(per_m * v, k)


@helper
def _height_gain_db(b: float, k: float) -> float:
    """Never under 2 + 20 lg K."""
    if b <= 2:
        return 20 * lg(max(b + 0.1 * b**3, 10**0.1 * k))
    gain_db = 17.6 * math.sqrt(b - 1.1) - 5 * lg(b - 1.1) - 8
    return gain_db if k < 1 else max(gain_db, 2 + 20 * lg(k))
