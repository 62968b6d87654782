"""A study's time percentages as shares of the average year, which the models take."""

from collections.abc import Sequence

import numpy as np

from zonecast.base.arrays import floats
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.propagation.worst_month import annual_pct
from zonecast.radio.constants import P452_TIME_RANGE_PCT
from zonecast.scene.land.keys import WorstMonthKeys

_FORCED_SEA_SHARE = {"A1": 0.0, "A2": 0.0, "B": 1.0, "C": 1.0}


def of_the_year_pct(
    keys: WorstMonthKeys, time_pct: Sequence[float], lat: float, sea_share: float | None = None
) -> list[float]:
    """Convert time percentages to those of the average year.

    `time_pct` itself, unless worst_month is set.

    For many paths leave `sea_share` out: the rarer of the times over land and over sea is taken.
    """
    if not keys.worst_month:
        return list(time_pct)
    if sea_share is None:
        sea_share = _FORCED_SEA_SHARE.get(dict(keys).get("zone") or "")
    shares = floats([[0], [1]] if sea_share is None else [[sea_share]])
    least, most = P452_TIME_RANGE_PCT
    year_pct = np.minimum(annual_pct(floats(time_pct), lat, shares).min(axis=0), most)
    if year_pct.min() < least:
        raise InputError(
            f"{min(time_pct):g} % of the worst month is {year_pct.min():.2g} % of the year here, "
            f"and the propagation models are valid only down to {least:g} %. Give a larger "
            "percentage.",
            "worst_month",
            code="out_of_range",
        )
    if sea_share is None:
        pairs = [f"{m:g} % as {y:.3g} %" for m, y in zip(time_pct, year_pct, strict=True)]
        warn(
            "assumption",
            "worst_month",
            "Percentages of the worst month are converted to percentages of the year for land or "
            f"for sea, whichever gives less loss: {listing(pairs, 3)}.",
        )
    return [float(pct) for pct in year_pct]
