"""What both modes share: climate, gases, the minimum distance, and site shielding."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats

# Where a formula of SM.1448 changes or turns, or Table 6's noise temperature does.
BREAKS_GHZ = (0.4, 0.79, 1, 4.2, 10, 17, 22.2, 40, 40.5, 54, 56.77, 60, 66, 75, 90)
BAND_STEP = 0.02  # between the other frequencies at which a band is tried, as a share of each
STEP_KM = 1.0


def reduced_lat(lat: float) -> float:
    """The reduced latitude ζr (eq. 9 and 10)."""
    return max(abs(lat) - 1.8, 0.0)


def anomalous_pct(lat: float) -> float:
    """βe: the share of time with anomalous propagation (eq. 7 and 8)."""
    zeta_r = reduced_lat(lat)
    return 10 ** (1.67 - 0.015 * zeta_r) if zeta_r <= 70 else 4.17


def surface_refractivity(lat: float) -> float:
    """The sea-level surface refractivity N0 (eq. 11)."""
    return 330 + 62.6 * math.exp(-(((lat - 2) / 32.7) ** 2))


def minimum_distance_km(freq_ghz: float, lat: float) -> float:
    """Radius inside which coordination is always needed (eq. 12-18)."""
    if freq_ghz < 40:
        return 100 + (anomalous_pct(lat) - freq_ghz) / 2
    at_40_ghz = 100 + (anomalous_pct(lat) - 40) / 2
    return float(np.interp(freq_ghz, [40, 54, 66, 75, 90, 105], [at_40_ghz, 10, 10, 45, 45, 35]))


def oxygen_db_km(f: float) -> float:
    """The specific attenuation by oxygen, γo (eq. 33)."""
    if f > 56.77:
        return 10.0
    return (7.19e-3 + 6.09 / (f**2 + 0.227) + 4.81 / ((f - 57) ** 2 + 1.50)) * f**2 * 1e-3


def vapour_db_km(f: float, density_g_m3: float) -> float:
    """The specific attenuation by water vapour, γw (eq. 34)."""
    lines = 0.050 + 0.0021 * density_g_m3 + 3.6 / ((f - 22.2) ** 2 + 8.5)
    return lines * f**2 * density_g_m3 * 1e-4


def site_shielding_db(f: float, horizon_deg: Numbers, horizon_km: Numbers) -> Floats:
    """The site shielding Ah (eq. 23-25)."""
    if not np.count_nonzero(horizon_deg):
        return np.zeros(np.broadcast(horizon_deg, horizon_km).shape)
    up, down = np.maximum(horizon_deg, 0), np.clip(horizon_deg, -0.5, 0)
    nearness = 1 - np.exp((0.5 - np.clip(horizon_km, 0.5, 5)) / 5)
    a_d = 15 * nearness * (1 - np.exp(-up * f ** (1 / 3)))
    above = 20 * np.log10(1 + 4.5 * up * f**0.5) + up * f ** (1 / 3) + a_d
    below = 3 * (math.sqrt(f + 1) - 0.0001 * f - 1.0487) * down
    return floats(np.clip(above + below, -10, 30 + floats(horizon_deg)))
