"""What `contour` and `separation` both show of their azimuths."""

from typing import Any

import numpy as np

from zonecast.base.arrays import Bools
from zonecast.schema.colors import BLUE, GREEN
from zonecast.schema.presentation import Chart, Series
from zonecast.sharing.coordination.radials import Radials


def limit_words(at_minimum: Bools, at_maximum: Bools) -> Any:
    """The `limit` column."""
    return np.array([None, "minimum", "maximum"])[np.where(at_maximum, 2, at_minimum)]


def horizon_charts(around: Radials) -> list[Chart]:
    shown = (
        ("horizon_deg", Series("Horizon", around.azimuth_deg, around.horizon_deg, color=GREEN)),
        (
            "horizon_gain_dbi",
            Series("Gain toward the horizon", around.azimuth_deg, around.gain_dbi, color=BLUE),
        ),
    )
    drawn = ((y, series) for y, series in shown if not np.isnan(series.y).all())
    return [Chart(series.label, "azimuth_deg", y, (series,), polar=True) for y, series in drawn]
