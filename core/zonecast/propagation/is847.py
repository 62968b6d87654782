"""The older linear model of ITU-R IS.847, for inland paths. Its constants are unverified."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Terms, floats
from zonecast.propagation.sm1448.common import oxygen_db_km, vapour_db_km
from zonecast.radio.decibels import free_space_loss_db

FREQ_RANGE_GHZ = (1.0, 40.0)


def radio_horizon_km(height_m: float, other_height_m: float) -> float:
    """The sum of both antennas' distances to a smooth horizon."""
    return math.sqrt(17 * height_m) + math.sqrt(17 * other_height_m)


def distance_km(
    loss_db: Floats, f: float, p: float, shielding_db: Floats, horizon_km: float,
    terms: Terms | None = None,
) -> Floats:  # fmt: skip
    """The distance beyond which the loss is at least `loss_db`."""
    from scipy.special import wrightomega

    gases = oxygen_db_km(f) + vapour_db_km(f, 7.5)
    fixed_db = 120 + 20 * math.log10(f) + math.log10(p) + 5 * math.sqrt(p) + shielding_db
    per_km = 0.05 + 0.05 * math.log10(f) + 0.16 * p**0.1 + gases
    beyond_km = (loss_db - fixed_db) / per_km
    # In sight, 20 lg d + γd is the loss less that of 1 km, which Wright's ω function solves.
    scale = gases * math.log(10) / 20
    excess = (loss_db - free_space_loss_db(f, 1.0)) * math.log(10) / 20
    in_sight_km = wrightomega(excess + math.log(scale)) / scale
    if terms is not None:
        terms |= {"A1": fixed_db, "γ": per_km, "d1": beyond_km, "dfs": in_sight_km}
    return floats(np.where(beyond_km > horizon_km, beyond_km, np.minimum(in_sight_km, horizon_km)))
