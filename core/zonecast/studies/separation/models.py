"""The distance at which each propagation model gives the required loss."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.zones import Zone
from zonecast.propagation import is847
from zonecast.propagation.sm1448.common import site_shielding_db
from zonecast.propagation.sm1448.mode1 import CORRECTION_DB
from zonecast.propagation.sm1448.paths import ZONE_LIMITS_KM
from zonecast.sharing.coordination.radials import Radials, check_mode1
from zonecast.studies.separation.keys import Separation


@dataclass(frozen=True)
class Transmitter:
    case: str
    gain_dbi: float  # toward the earth station
    height_m: float


# The distance on each azimuth, and where it is the model's minimum, and its maximum.
Reach = tuple[Floats, Bools, Bools]


def _sm1448(study: Separation, around: Radials, source: Transmitter, required_db: Floats) -> Reach:
    check_mode1(around, study.time_pct)
    correction_db = CORRECTION_DB["receive"] if study.correction and source.case != "mobile" else 0
    distance_km, capped = around.mode1_km(required_db, study.time_pct, correction_db)
    return distance_km, around.at_minimum(distance_km), capped


def _is847(study: Separation, around: Radials, source: Transmitter, required_db: Floats) -> Reach:
    low_ghz, high_ghz = is847.FREQ_RANGE_GHZ
    if not low_ghz <= study.freq_ghz <= high_ghz:
        raise InputError(
            f"is847 holds from {low_ghz:g} to {high_ghz:g} GHz. Use sm1448.", "freq_ghz"
        )
    if study.zone not in (None, "A2"):
        raise InputError("is847 holds inland (A2) only. Use sm1448.", "zone")
    warn("is847 is an older model with unverified constants. It protects less than sm1448.")
    shielding_db = site_shielding_db(study.freq_ghz, around.horizon_deg, around.horizon_km)
    horizon_km = is847.radio_horizon_km(study.height_m, source.height_m)
    distance_km = is847.distance_km(
        required_db, study.freq_ghz, study.time_pct, shielding_db, horizon_km
    )
    never = np.full(len(distance_km), False)
    if (around.paths(~never, 0, ZONE_LIMITS_KM[Zone.A2]).coast_km < distance_km).any():
        warn("Some paths cross the sea, which is847 takes for land. Those distances are too short.")
    return distance_km, never, never


def _p452(study: Separation, around: Radials, source: Transmitter, required_db: Floats) -> Reach:
    # Imported here, so that the other models do not wait for the compiled kernel to load.
    from zonecast.studies.separation.over_terrain import reach

    return reach(study, around, source.height_m, source.gain_dbi, required_db)


MODELS: dict[str, Callable[[Separation, Radials, Transmitter, Floats], Reach]] = {
    "sm1448": _sm1448,
    "p452": _p452,
    "is847": _is847,
}


@dataclass(frozen=True)
class Case:
    source: Transmitter
    required_db: Floats
    distance_km: Floats
    at_minimum: Bools
    at_maximum: Bools
