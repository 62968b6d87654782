"""The map, chart and words of the relay's users."""

import numpy as np
import pandas as pd

from zonecast.schema.colors import BLUE, DIVERGING, RED
from zonecast.schema.presentation import Chart, Series, Style, Symbol, graduated
from zonecast.schema.result import Output, Raster
from zonecast.studies.relay.users import Exceedance

# Most of the sky passes by far more than the 20 dB at which the usual classes stop.
_MARGIN_SYMBOLS = (
    Symbol("below 0", DIVERGING[0], high=0),
    *graduated((0, 10, 20, 30, 40), DIVERGING[:2:-1])[1:],
)


def share_words(share_pct: float) -> str:
    """A share of the time in words.

    Smaller shares rest on too few of the sampled positions.
    """
    return "under 0.0001 %" if share_pct < 1e-4 else f"{share_pct:.2g} %"


def users_chart(found: Exceedance, judged_levels: pd.DataFrame) -> Chart:
    """The chart of the users' interference against time."""
    shown = np.unique(np.geomspace(1, len(found.time_pct), 300).round().astype(int)) - 1
    series = (
        Series("Interference", found.time_pct[shown], found.level_dbw_khz[shown], color=BLUE),
        Series(
            "Criterion", judged_levels["time_pct"], judged_levels["level_dbw_khz"], "points", RED
        ),
    )
    title = "Interference from the users, against the time for which it is exceeded"
    return Chart(title, "time_pct", "interference_dbw_khz", series, log_x=True)


def add_user_map(output: Output, margin: Raster) -> None:
    """Add the map of the margin by the user's position."""
    output.rasters["user_margin"] = margin
    output.styles["user_margin"] = Style("Margin by user position (dB)", _MARGIN_SYMBOLS)
