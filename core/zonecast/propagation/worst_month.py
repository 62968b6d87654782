"""From a share of the worst month to a share of the average year (ITU-R P.452, eq. 1)."""

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats


def annual_pct(worst_month_pct: Numbers, lat: Numbers, sea_share: Numbers) -> Floats:
    """Convert a percentage of the worst month to one of the year.

    For a path with its centre at `lat`, and `sea_share` (0 to 1) of its length over sea.
    """
    swing = np.abs(np.cos(np.radians(2 * floats(lat)))) ** 0.7
    g_l = np.sqrt(1.1 + np.where(np.abs(lat) <= 45, swing, -swing))  # eq. 1a
    lg_pct = np.log10(worst_month_pct * g_l) - 0.186 * sea_share - 0.444
    return floats(np.maximum(10 ** (lg_pct / (0.816 + 0.078 * sea_share)), worst_month_pct / 12))
