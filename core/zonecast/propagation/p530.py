"""Multipath fading of a line-of-sight link in the average worst month (P.530-17, section 2.3)."""

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats

# Beyond this the all-depth curve no longer falls steadily.
MAX_OCCURRENCE_PCT = 2000.0


def occurrence_pct(
    length_km: Numbers,
    freq_ghz: Numbers,
    altitude_m: Numbers,
    other_altitude_m: Numbers,
    dn1: float,
    roughness_m: float | None = None,
) -> Floats:
    """The multipath occurrence factor p0, for antennas at these heights above sea level.

    `dn1` is the refractivity gradient in the lowest 65 m that is not exceeded for 1 % of the year.
    Without the terrain's roughness, this is the method for quick planning.
    """
    d, f = floats(length_km), freq_ghz
    inclination_mrad = np.abs(other_altitude_m - altitude_m) / d
    lower_m = np.minimum(altitude_m, other_altitude_m)
    if roughness_m is None:
        k = 10 ** (-4.6 - 0.0027 * dn1)
        p0 = k * d**3.1 * (1 + inclination_mrad) ** -1.29 * f**0.8 * 10 ** (-0.00089 * lower_m)
    else:
        k = 10 ** (-4.4 - 0.0027 * dn1) * (10 + roughness_m) ** -0.46
        p0 = k * d**3.4 * (1 + inclination_mrad) ** -1.03 * f**0.8 * 10 ** (-0.00076 * lower_m)
    return floats(p0)


def fade_exceeded_pct(depth_db: Numbers, p0: Numbers) -> Floats:
    """Share of the worst month with a deeper fade. Enhancement counts as a fade of 0 dB."""
    a = np.maximum(depth_db, 0)
    # Below the floor, the transition depth would fall to 0 dB.
    p0 = np.clip(p0, 1e-10, MAX_OCCURRENCE_PCT)
    at = 25 + 1.2 * np.log10(p0)
    pt = p0 * 10 ** (-at / 10)
    q = -20 * np.log10(-np.log1p(-pt / 100)) / at
    qt = (q - 2) / _taper(at) - 4.3 * (10 ** (-at / 20) + at / 800)
    qa = 2 + _taper(a) * (qt + 4.3 * (10 ** (-a / 20) + a / 800))
    shallow = -100 * np.expm1(-(10 ** (-qa * a / 20)))
    return floats(
        np.where(floats(depth_db) < 0, 100, np.where(a < at, shallow, p0 * 10 ** (-a / 10)))
    )


def _taper(a: Floats) -> Floats:
    return floats((1 + 0.3 * 10 ** (-a / 20)) * 10 ** (-0.016 * a))
