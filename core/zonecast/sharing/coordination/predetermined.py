"""The cases whose coordination distance is fixed by Table 10 of RR Appendix 7."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import FLAT, Horizon
from zonecast.geo.zones import OneZone, Zone
from zonecast.radio import appendix7
from zonecast.sharing.coordination.gains import horizon_gain_dbi
from zonecast.sharing.coordination.outline import Outline
from zonecast.sharing.coordination.parameters import table_number
from zonecast.sharing.coordination.radials import Radials, survey
from zonecast.sharing.coordination.request import Request

_SHIELDED_FROM_DEG, _SHIELDED_KM = 11.0, 100.0


class Fixed(NamedTuple):
    around: Radials
    distance_km: Floats  # on each azimuth
    unshielded_km: float

    @property
    def outline(self) -> Outline:
        return self.around.outline(self.distance_km)


def predetermined(station: Request, find_horizon: Callable[[], Horizon]) -> Fixed | None:
    """None where the distance is to be computed."""
    case = _case(station)
    fixed_km = station.predetermined_km or (case.distance_km if case else None)
    if fixed_km is None:
        return None
    horizon = find_horizon() if case and case.shielded else FLAT
    no_gain = partial(horizon_gain_dbi, None, None)
    around = survey(station, station.azimuth_step_deg, OneZone(Zone.A2), horizon, None, no_gain)
    rise = 0.254 * np.maximum(around.horizon_deg, 0)
    distance_km = fixed_km * (np.hypot(1, rise) - rise)
    distance_km[around.horizon_deg >= _SHIELDED_FROM_DEG] = min(_SHIELDED_KM, fixed_km)
    warn("The distance is predetermined, so the antenna, power, orbits and climate play no part.")
    return Fixed(around, distance_km, fixed_km)


def _case(station: Request) -> appendix7.Predetermined | None:
    against = "terrestrial" if station.bidirectional and station.airborne else station.against
    case = appendix7.predetermined(
        against, station.airborne, station.service, station.role, station.freq_ghz
    )
    if case is None and against == "met_aids" and station.predetermined_km is None:
        raise InputError(
            "Table 10 covers radiosondes in 400.15 to 401 and 1668.4 to 1675 MHz, and against "
            "receiving metsat stations. For any other case give predetermined_km.",
            "against",
        )
    if case and against == "terrestrial" and not station.airborne:
        # Where the Appendix also has a column, the computed distance is never the smaller.
        tabulated = appendix7.fitting(table_number(station), station.service, station.freq_ghz)
        return None if tabulated or station.required_loss_db is not None else case
    return case
