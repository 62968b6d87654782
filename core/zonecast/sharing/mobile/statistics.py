"""The level exceeded for a share of the time, when gain and loss vary independently."""

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.compiled import kernel
from zonecast.sharing.mobile.gains import EXCEEDED

# The percentages at which a path's loss describes its distribution. Beyond either end it stays put.
CURVE_PCT = (
    0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0,
    7.0, 10.0, 13.0, 16.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0,
)  # fmt: skip
_MOST_SOLVED = 12  # time percentages; between them a convolved level is smooth
_PRECISION_DB = 0.002


def curve_shares(parts: int) -> tuple[Floats, Floats]:
    """Shares of the time from 0 to 1, and the matrix that takes a curve at CURVE_PCT to them.

    Each step of CURVE_PCT is cut into `parts`, evenly in lg p.
    """
    knots = np.arange(len(CURVE_PCT))
    places = np.r_[0, np.linspace(0, knots[-1], parts * knots[-1] + 1), knots[-1]]
    shares = np.exp(np.interp(places, knots, np.log(CURVE_PCT))) / 100
    shares[[0, -1]] = 0, 1
    return shares, floats(np.maximum(1 - np.abs(places - knots[:, None]), 0))


def rising(curve_db: Floats) -> Floats:
    """Rows of losses at CURVE_PCT, each no greater than the next, as a distribution's must be."""
    return np.minimum.accumulate(curve_db[:, ::-1], axis=1)[:, ::-1]


def net_loss_db(
    statistics: str, curve_db: Floats, gains_dbi: Floats, which: Ints, activity: Floats,
    time_pct: Floats,
) -> Floats:  # fmt: skip
    """Loss less gain that is undercut for each percentage, as (time, path).

    Each path has a row of losses at CURVE_PCT, the row `which` of the gains at EXCEEDED, and the
    share of time for which its sector is on. A sector that is on too seldom has an infinite loss.
    """
    times, level = np.unique(time_pct, return_inverse=True)
    solved = times
    if len(times) > _MOST_SOLVED and activity.min() > times[-1] / 100:
        solved = np.geomspace(times[0], times[-1], _MOST_SOLVED)
    net_db, curve_db = np.empty((len(solved), len(curve_db))), rising(curve_db)
    if statistics == "tvg":
        lg_pct = np.log10(CURVE_PCT)
        _time_variant(curve_db.copy(), lg_pct, gains_dbi, which, EXCEEDED, activity, solved, net_db)
    else:
        shares, finer = curve_shares(2)
        _convolve(
            curve_db.copy(), finer, shares, gains_dbi, which, EXCEEDED, activity, solved, net_db
        )
    if solved is times:
        return net_db[level]
    places = np.interp(np.log(time_pct), np.log(solved), np.arange(len(solved)))
    return floats(np.maximum(1 - np.abs(places[:, None] - np.arange(len(solved))), 0) @ net_db)


@kernel
def _convolve(
    curves: Floats, finer: Floats, shares: Floats, gains: Floats, which: Ints, exceeded: Floats,
    activity: Floats, time_pct: Floats, net: Floats,
) -> None:  # fmt: skip
    """Both distributions are taken as straight between their points, and integrated exactly."""
    last, steps = len(exceeded) - 1, len(shares)
    area, loss = np.zeros(last + 1), np.empty(steps)  # area: of the exceedance, above each gain
    for path in range(len(curves)):
        gain = gains[which[path]]
        for k in range(last):
            area[k + 1] = area[k] + (gain[k] - gain[k + 1]) * (exceeded[k] + exceeded[k + 1]) / 2
        for step in range(steps):
            knot = min(max(step - 1, 0) // 2, curves.shape[1] - 2)
            loss[step] = finer[knot, step] * curves[path, knot]
            loss[step] += finer[knot + 1, step] * curves[path, knot + 1]
        low = loss[0] - gain[0] - _PRECISION_DB
        for time in range(len(time_pct)):  # rising, so each answer bounds the next
            wanted, high = time_pct[time] / 100 / activity[path], loss[-1] - gain[last]
            while wanted < 1 and high - low > _PRECISION_DB:
                middle, total, k, before = (low + high) / 2, 0.0, last, 0.0
                for step in range(steps):
                    needed = loss[step] - middle  # the gain that brings this loss down to it
                    while k >= 0 and gain[k] < needed:
                        k -= 1
                    share = above = 0.0
                    if k == last:
                        share, above = 1.0, area[k] + gain[k] - needed
                    elif k >= 0:
                        part = (gain[k] - needed) / (gain[k] - gain[k + 1])
                        share = exceeded[k] + part * (exceeded[k + 1] - exceeded[k])
                        above = area[k] + (gain[k] - needed) * (exceeded[k] + share) / 2
                    if step:
                        width = loss[step] - loss[step - 1]
                        mean = (before - above) / width if width > 1e-6 else share
                        total += (shares[step] - shares[step - 1]) * mean
                    before = above
                    if k < 0 or total > wanted:
                        break
                low, high = (low, middle) if total > wanted else (middle, high)
            net[time, path] = (low + high) / 2 if wanted < 1 else np.inf


@kernel
def _time_variant(
    curves: Floats, lg_pct: Floats, gains: Floats, which: Ints, exceeded: Floats, activity: Floats,
    time_pct: Floats, net: Floats,
) -> None:  # fmt: skip
    """RR Appendix 7: a gain exceeded for pn % goes with the loss for 100 p/pn %, up to 50."""
    for path in range(len(curves)):
        gain, curve = gains[which[path]], curves[path]
        for time in range(len(time_pct)):
            wanted = time_pct[time] / 100 / activity[path]
            least = curve[-1] - np.interp(wanted, exceeded, gain) if wanted < 1 else np.inf
            for k in range(len(exceeded)):
                if exceeded[k] > wanted:
                    loss = np.interp(np.log10(100 * wanted / exceeded[k]), lg_pct, curve)
                    least = min(least, loss - gain[k])
            net[time, path] = least
