"""A distribution of interference, in dBW/MHz, against a criterion."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Numbers
from zonecast.base.notices import warn
from zonecast.radio.criteria import Criterion, Level
from zonecast.radio.density import MHZ, Density
from zonecast.readers.limits.distribution import Distribution

_ROUNDING_DB = 1e-9


def in_mhz(level: Level, carrier_hz: float = np.inf) -> float:
    """The power in 1 MHz of a carrier that just reaches a level."""
    return float(Density(level.level_dbw, level.bandwidth_hz, carrier_hz).within(MHZ))


def against_carrier(criterion: Criterion, carrier_hz: float) -> Criterion:
    """A criterion's levels as they apply to a carrier of this width."""
    levels = (Level(in_mhz(level, carrier_hz), MHZ, level.time_pct) for level in criterion.levels)
    return replace(criterion, levels=tuple(levels))


def assess(criterion: Criterion, interference: Distribution) -> pd.DataFrame:
    """The table of a distribution's margin at each level of a criterion."""
    times = [level.time_pct for level in criterion.levels]
    rows = [_row(criterion, interference, time_pct) for time_pct in times]
    # Both curves are straight between their points, so they come closest at one of those.
    corners = np.outer(interference.time_pct, [1, 1 - 1e-10]).ravel()  # both sides of any step
    corners = corners[(corners > times[-1]) & (corners < times[0])]
    margins = _level_dbw_mhz(criterion, corners) - interference.exceeded_db(corners)
    least = np.fmin.reduce([np.inf, *(row["margin_db"] for row in rows)])
    if (margins < least - 1e-6).any():
        worst = _row(criterion, interference, corners[np.nanargmin(margins)])
        if criterion.interpolated:
            rows.append(worst)
        elif worst["margin_db"] < 0:
            warn(
                "risk",
                "between_levels",
                "The criterion is checked only at its own levels. The line between them is "
                f"exceeded by {-worst['margin_db']:.1f} dB at {worst['time_pct']:.3g} %.",
            )
    table = pd.DataFrame(rows).sort_values("time_pct", ascending=False, ignore_index=True)
    return table.round({"time_pct": 8})


def _level_dbw_mhz(criterion: Criterion, time_pct: Numbers) -> Floats:
    return Density(criterion.density_dbw_hz(time_pct), 1.0).within(MHZ)


def _row(criterion: Criterion, interference: Distribution, time_pct: float) -> dict[str, Any]:
    level = float(_level_dbw_mhz(criterion, time_pct))
    found = float(interference.exceeded_db(time_pct))
    verdict = "met" if found <= level + _ROUNDING_DB else "exceeded"
    if np.isnan(found):
        # Past either end of the distribution, that end is still a bound.
        if time_pct < interference.time_pct[0]:
            verdict = "exceeded" if interference.level_db[0] > level else "undecided"
        else:
            verdict = "met" if interference.level_db[-1] <= level else "undecided"
        warn(
            "risk",
            "distribution_short",
            f"The distribution runs from {interference.time_pct[0]:.4g} % to "
            f"{interference.time_pct[-1]:.4g} % of the time, so there is no margin at {time_pct:g} "
            "%.",
        )
    return {
        "time_pct": time_pct,
        "level_dbw_mhz": level,
        "interference_dbw_mhz": found,
        "exceeded_pct": interference.exceeded_pct(level + _ROUNDING_DB),
        "margin_db": round(level - found, 9),
        "verdict": verdict,
    }
