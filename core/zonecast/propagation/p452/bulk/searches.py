"""Searches of a profile in n equal steps, which visit every sample, eight at a time.

A sample's height above the straight line between the antennas, divided by i (n - i), is its
`lifted` height. The Earth's bulge then only adds a constant. Positive floats sort as their bits do,
and a maximum of integers vectorises where one of floats does not.
"""

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.compiled import helper, inlined, reduction

f4, i4, u8 = np.float32, np.int32, np.uint64
_NEARLY = 1 - 1e-6
_HUGE = np.float32(3e38).view(np.int32)


@inlined
def bits(value: float | np.float32) -> np.int32:
    return f4(value).view(i4)


@inlined
def number(pattern: np.int32) -> float:
    return np.float64(i4(pattern).view(f4))


@reduction
def lift(
    h: Floats, ramp: Floats, n: int, h_ts: float, h_rs: float, lifted: Floats
) -> tuple[float, float]:
    """Add the Earth's bulge to a profile, and return Σ h and Σ i h between its ends."""
    start, rise, count = f4(h_ts), f4((h_rs - h_ts) / n), f4(n)
    total = moment = f4(0)
    for i in range(u8(1), u8(n)):
        lifted[i] = (h[i] - start - rise * ramp[i]) / (ramp[i] * (count - ramp[i]))
        total += h[i]
        moment += h[i] * ramp[i]
    return np.float64(total), np.float64(moment)


@helper
def cover(lifted: Floats, clutter: Floats, ramp: Floats, n: int, first: int, last: int) -> None:
    """Add clutter to a run of samples."""
    count, zero = f4(n), f4(0)
    for i in range(u8(first), u8(last + 1)):
        lifted[i] += (clutter[i] if clutter[i] > zero else zero) / (ramp[i] * (count - ramp[i]))


@helper
def obstruction(lifted: Floats, ramp: Floats, n: int, bulge: float) -> tuple[float, float, float]:
    """The most that the ground rises above the ray: for each step from either end, and in all.

    They are 0 if the ray is clear.
    """
    count, extra = f4(n), f4(bulge)
    from_t = from_r = highest = i4(0)
    for i in range(u8(1), u8(n)):
        height = lifted[i] + extra
        slope = height * (count - ramp[i])
        from_t, from_r = max(from_t, bits(slope)), max(from_r, bits(height * ramp[i]))
        highest = max(highest, bits(slope * ramp[i]))
    return number(from_t), number(from_r), number(highest)


@helper
def edges(
    lifted: Floats, ramp: Floats, n: int, bulge: float, from_t: float, from_r: float
) -> tuple[int, int]:
    """The samples that make an obstruction: the nearest to each end, on a tie."""
    count, extra, least_t, least_r = f4(n), f4(bulge), f4(from_t * _NEARLY), f4(from_r * _NEARLY)
    first, last = bits(count - f4(1)), bits(f4(1))
    for i in range(u8(1), u8(n)):
        height, here = lifted[i] + extra, bits(ramp[i])
        first = min(first, here if height * (count - ramp[i]) >= least_t else _HUGE)
        last = max(last, here if height * ramp[i] >= least_r else i4(0))
    return int(number(first)), int(number(last))


@helper
def clearance(lifted: Floats, ramp: Floats, n: int, bulge: float) -> tuple[float, float, float]:
    """Under a clear ray: the least gap for each step from either end, and gap² / (i (n - i))."""
    count, extra = f4(n), f4(bulge)
    from_t = from_r = tightest = _HUGE
    for i in range(u8(1), u8(n)):
        gap = abs(lifted[i] + extra)
        one, other = gap * (count - ramp[i]), gap * ramp[i]
        from_t, from_r = min(from_t, bits(one)), min(from_r, bits(other))
        tightest = min(tightest, bits(one * other))
    return number(from_t), number(from_r), number(tightest)


@helper
def tightest_at(lifted: Floats, ramp: Floats, n: int, bulge: float, tightest: float) -> int:
    """The last sample at which the clearance is this tight."""
    count, extra, most = f4(n), f4(bulge), f4(tightest / _NEARLY)
    last = bits(f4(1))
    for i in range(u8(1), u8(n)):
        gap, here = lifted[i] + extra, bits(ramp[i])
        last = max(last, here if gap * (count - ramp[i]) * (gap * ramp[i]) <= most else i4(0))
    return int(number(last))


@helper
def height_above(h: Floats, ramp: Floats, first: int, last: int, rise: float) -> float:
    """The largest h - rise i over a run of samples."""
    slope = f4(rise)
    base, excess = h[first] - slope * ramp[first], i4(0)
    for i in range(u8(first), u8(last + 1)):
        excess = max(excess, bits(h[i] - slope * ramp[i] - base))
    return float(base + number(excess))


@helper
def steepest(h: Floats, x: Floats, count: int, antenna: float, bulge: float, slopes: Floats) -> int:
    """The horizon among samples at any distances, passing over those that are NaN."""
    top, curve, offset, zero = f4(antenna), f4(bulge), f4(256), f4(0)
    most = i4(0)
    for i in range(u8(count)):
        slope = (h[i] - top) / x[i] - curve * x[i] + offset  # positive down to -14°
        slopes[i] = slope = slope if slope > zero else zero
        most = max(most, bits(slope))
    at = i4(count)
    for i in range(u8(count)):
        at = min(at, i4(i) if bits(slopes[i]) == most else _HUGE)
    return int(at)
