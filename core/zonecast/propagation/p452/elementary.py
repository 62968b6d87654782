"""Elementary functions to ten digits, in plain arithmetic that vectorises as libm's do not."""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from zonecast.base.arrays import Floats
from zonecast.base.compiled import inlined

u8 = np.uint64
_FRACTION, _ONE = u8(2**52 - 1), np.float64(1).view(u8)
_WHOLE = 2.0**52  # the lowest bits of a float this large count in ones
_WHOLE_BITS = np.float64(_WHOLE).view(u8)
_LG_2, _LOG2_10, _LOG2_E, _ROOT_2 = math.log10(2), math.log2(10), math.log2(math.e), math.sqrt(2)


def _fit(function: Callable[[Floats], Floats], terms: int, *ends: float) -> tuple[float, ...]:
    series = Chebyshev.interpolate(function, terms - 1, ends).convert(kind=Polynomial)
    return tuple(np.asarray(series.coef, float).tolist())


_EXP2 = _fit(np.exp2, 8, -0.5, 0.5)
_ATANH = _fit(lambda t: 2 / math.log(10) * np.arctanh(t**0.5) / t**0.5, 4, 0, 0.02944)
_ASIN = _fit(lambda t: np.arcsin(t**0.5) / t**0.5, 8, 0, 0.25)
_SIN = _fit(lambda t: np.sin(t**0.5) / t**0.5, 8, 0, 2.5)


@inlined
def most(a: float, b: float) -> float:
    """The greater of two numbers."""
    return a if a > b else b


@inlined
def least(a: float, b: float) -> float:
    """The lesser of two numbers."""
    return a if a < b else b


@inlined
def _series(c: tuple[float, ...], x: float) -> float:
    """Of eight terms, in pairs, so that few steps wait for another."""
    x_2 = x * x
    low, high = c[0] + c[1] * x + x_2 * (c[2] + c[3] * x), c[4] + c[5] * x + x_2 * (c[6] + c[7] * x)
    return low + x_2 * x_2 * high


@inlined
def lg(x: float) -> float:
    """The logarithm to base 10. It is -308 at 0."""
    pattern = np.float64(x).view(u8)
    exponent: float = u8((pattern >> u8(52)) | _WHOLE_BITS).view(np.float64) - (_WHOLE + 1023)
    m: float = u8((pattern & _FRACTION) | _ONE).view(np.float64)
    z = (m - _ROOT_2) / (m + _ROOT_2)
    t = z * z
    rest = z * (_ATANH[0] + _ATANH[1] * t + t * t * (_ATANH[2] + _ATANH[3] * t))
    return _LG_2 * (exponent + 0.5) + rest


@inlined
def _two_to(x: float) -> float:
    x = least(most(x, -500.0), 500.0)
    whole: float = np.floor(x + 0.5)
    scale: float = u8(np.float64(whole + (_WHOLE + 1023)).view(u8) << u8(52)).view(np.float64)
    return scale * _series(_EXP2, x - whole)


@inlined
def ten_to(x: float) -> float:
    """Ten to a power, kept within 1e±150."""
    return _two_to(_LOG2_10 * x)


@inlined
def exp(x: float) -> float:
    """The exponential function."""
    return _two_to(_LOG2_E * x)


@inlined
def sin(x: float) -> float:
    """The sine of an angle of at most 90°."""
    return x * _series(_SIN, x * x)


@inlined
def asin(x: float) -> float:
    """The arcsine of a number from 0 to 1."""
    small = x <= 0.5
    t = x * x if small else most(0.5 - 0.5 * x, 0.0)
    angle = (x if small else math.sqrt(t)) * _series(_ASIN, t)
    return angle if small else math.pi / 2 - 2 * angle


@inlined
def atan2(y: float, x: float) -> float:
    """The angle of the point (x, y), in radians."""
    angle = asin(least(abs(x), abs(y)) / math.sqrt(x * x + y * y + 1e-300))
    angle = angle if abs(y) < abs(x) else math.pi / 2 - angle
    return math.copysign(math.pi - angle if x < 0 else angle, y)
