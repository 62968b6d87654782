"""Clutter round one end of a terrestrial path: the statistical model of P.2108-1, section 3.2."""

from statistics import NormalDist

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats

FREQ_RANGE_GHZ = (0.5, 67.0)
SHORTEST_KM = 0.25
_LEVELS_OFF_KM = 2.0


def clutter_loss_db(freq_ghz: Numbers, distance_km: Numbers, locations_pct: Numbers) -> Floats:
    """The loss not exceeded at this share of locations. A path too short for the model has none."""
    shares, which = np.unique(floats(locations_pct) / 100, return_inverse=True)
    normal = floats([NormalDist().inv_cdf(share) for share in shares])[which]
    lg_f = np.log10(freq_ghz)
    l_l = -2 * np.log10(10 ** (-5 * lg_f - 12.5) + 10**-16.5)

    def loss_db(d: Numbers) -> Floats:
        l_s = 32.98 + 23.9 * np.log10(d) + 3 * lg_f
        w_l, w_s = 10 ** (-0.2 * l_l), 10 ** (-0.2 * l_s)
        sigma = np.sqrt((16 * w_l + 36 * w_s) / (w_l + w_s))
        return floats(-5 * np.log10(w_l + w_s) + sigma * normal)

    least_db = np.minimum(loss_db(np.maximum(distance_km, SHORTEST_KM)), loss_db(_LEVELS_OFF_KM))
    return np.where(distance_km >= SHORTEST_KM, np.maximum(least_db, 0), 0.0)
