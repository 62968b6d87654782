"""The distribution of a sum of independent powers, convolved on a scale of decibels.

A distribution is an array of probabilities: of no power at all, and then of each step up from a
floor. What falls between two of them is shared out so that the mean power stays the same.
"""

import math

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.compiled import helper, kernel
from zonecast.radio.decibels import power_sum_db
from zonecast.sharing.mobile.gains import EXCEEDED

_STEP_DB = 0.25
_NEPERS = _STEP_DB * math.log(10) / 10
_NEAR = 50  # steps apart, beyond which the lesser power moves the sum by under one step
_DEEPEST = 160  # steps below the floor, beyond which a power is none
_UNLIKELY = 1e-15


def sum_exceeded_db(
    *, steady_db: Floats, first: Ints, levels_db: Floats, activity: Floats, fades_db: Floats,
    fade_shares: Floats, floor_db: float, shares: Floats,
) -> Floats:  # fmt: skip
    """The levels that the sum over some independent groups exceeds for these shares of the time.

    A group is a steady level and the members from its `first` on. Each member is on for its
    `activity`, and then exceeds its row of `levels_db` for EXCEEDED. The whole group fades
    together, by less than its row of `fades_db` for `fade_shares` of the time.
    """
    top_db = float(power_sum_db(np.r_[steady_db, levels_db[:, 0], floor_db]))
    total = np.zeros(int((top_db - floor_db) / _STEP_DB) + 32)
    steady, levels = (1 + (level - floor_db) / _STEP_DB for level in (steady_db, levels_db))
    fades = np.ascontiguousarray(1 + fades_db / _STEP_DB)
    _sum(steady, first, np.ascontiguousarray(levels), EXCEEDED, activity, fades, fade_shares, total)
    above = np.cumsum(total[:0:-1])  # each step's lower edge, from the top down
    edges_db = floor_db + _STEP_DB * (np.arange(len(above))[::-1] - 0.5)
    return floats(np.interp(shares, above, edges_db))


@kernel
def _sum(
    steady: Floats, first: Ints, levels: Floats, exceeded: Floats, activity: Floats, fades: Floats,
    fade_shares: Floats, total: Floats,
) -> None:  # fmt: skip
    """Sums are paired as in a tree, so that no term is rounded more than a few times."""
    size = len(total)
    ratios = np.exp(-_NEPERS * np.arange(size + _DEEPEST))
    rises = np.log1p(ratios[: _NEAR + 1]) / _NEPERS
    stack, held = np.zeros((40, size)), np.zeros(40, np.bool_)
    group, member, spare = np.zeros(size), np.zeros(size), np.zeros(size)
    fade = np.zeros(size + _DEEPEST)
    for n in range(len(steady)):
        group[:] = 0
        _put(group, steady[n], 1.0)
        for k in range(first[n], first[n + 1]):
            member[:] = 0
            member[0] = 1 - activity[k]
            _spread(member, levels[k], exceeded, activity[k])
            _add(group, member, spare, rises, ratios)
        if len(fade_shares):
            fade[:] = 0
            _spread(fade, fades[n], fade_shares, 1.0)
            _fade(group, fade, spare, ratios)
        depth = 0
        while held[depth]:
            _add(group, stack[depth], spare, rises, ratios)
            held[depth], depth = False, depth + 1
        held[depth] = True
        for i in range(size):
            stack[depth, i] = group[i]
    total[0] = 1
    for depth in range(len(held)):
        if held[depth]:
            _add(total, stack[depth], spare, rises, ratios)


@helper
def _put(chances: Floats, step: float, chance: float) -> None:
    if step >= 1:
        step = min(step, len(chances) - 1.001)
        below = int(step)
        chances[below] += chance * (below + 1 - step)
        chances[below + 1] += chance * (step - below)
    else:
        share = math.exp(_NEPERS * (step - 1)) if step > -_DEEPEST else 0.0
        chances[0] += chance * (1 - share)
        chances[1] += chance * share


@helper
def _spread(chances: Floats, steps: Floats, shares: Floats, chance: float) -> None:
    for k in range(len(steps) - 1):
        span, own = steps[k + 1] - steps[k], chance * (shares[k + 1] - shares[k])
        parts = min(int(abs(span)), 100) + 1 if max(steps[k], steps[k + 1]) > 1 else 1
        for part in range(parts):
            _put(chances, steps[k] + span * (part + 0.5) / parts, own / parts)


@helper
def _extent(chances: Floats) -> tuple[int, int]:
    low, high = 1, len(chances) - 1
    while high > 0 and chances[high] < _UNLIKELY:
        high -= 1
    while low <= high and chances[low] < _UNLIKELY:
        low += 1
    return low, high


@helper
def _add(a: Floats, b: Floats, out: Floats, rises: Floats, ratios: Floats) -> None:
    """Makes `a` the sum of the two."""
    (a_low, a_high), (b_low, b_high) = _extent(a), _extent(b)
    last = min(max(a_high, b_high), len(a) - 15)
    out[:] = 0
    out[0] = a[0] * b[0]
    a_far, b_far, a_power, b_power = a[0], b[0], 0.0, 0.0
    per_step = ratios[_NEAR + 1] / math.expm1(_NEPERS)
    for i in range(1, last + 1):
        j = i - _NEAR - 1
        if j >= 1:
            a_far, a_power = a_far + a[j], a_power * ratios[1] + a[j]
            b_far, b_power = b_far + b[j], b_power * ratios[1] + b[j]
        raised = (a[i] * b_power + b[i] * a_power) * per_step
        out[i] += a[i] * b_far + b[i] * a_far - raised
        out[i + 1] += raised
    for apart in range(_NEAR + 1):
        whole, weight = int(rises[apart]), 1.0 if apart else 0.5
        part, carried = rises[apart] - whole, 0.0
        start = max(a_low, b_low, apart + 1)
        stop = min(last, min(a_high, b_high) + apart) + 1
        for i in range(start, stop):
            chance = weight * (a[i] * b[i - apart] + b[i] * a[i - apart])
            out[i + whole] += chance * (1 - part) + carried
            carried = chance * part
        if stop > start:
            out[stop + whole] += carried
    for i in range(len(a)):
        a[i] = out[i]


@helper
def _fade(chances: Floats, fade: Floats, out: Floats, ratios: Floats) -> None:
    (low, high), (_, deepest) = _extent(chances), _extent(fade)
    out[:] = 0
    out[0] = chances[0]
    lost = kept = 0.0  # of the fades that take step i below the floor: their chance, and power
    for i in range(high, low - 1, -1):
        if i == high:
            for k in range(i + 1, deepest + 1):
                lost, kept = lost + fade[k], kept + fade[k] * ratios[k - i]
        else:
            lost, kept = lost + fade[i + 1], (kept + fade[i + 1]) * ratios[1]
        out[0] += chances[i] * (lost - kept)
        out[1] += chances[i] * kept
        for k in range(1, min(i, deepest) + 1):
            out[i - k + 1] += chances[i] * fade[k]
    for i in range(len(chances)):
        chances[i] = out[i]
