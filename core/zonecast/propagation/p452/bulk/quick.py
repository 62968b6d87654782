"""Logarithms and powers to about 0.001 dB, in plain arithmetic that vectorises as libm does not."""

import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from zonecast.base.compiled import inlined

u8 = np.uint64
_LOG2 = tuple(Chebyshev.interpolate(np.log2, 4, (1, 2)).convert(kind=Polynomial).coef)
_EXP2 = tuple(Chebyshev.interpolate(np.exp2, 3, (0, 1)).convert(kind=Polynomial).coef)
_FRACTION, _ONE = u8(2**52 - 1), np.float64(1).view(u8)
_WHOLE = 2.0**52  # the lowest bits of a float this large count in ones
_WHOLE_BITS = np.float64(_WHOLE).view(u8)
_LG_2, _LOG2_10, _LOG2_E = math.log10(2), math.log2(10), math.log2(math.e)


@inlined
def most(a: float, b: float) -> float:
    return a if a > b else b


@inlined
def least(a: float, b: float) -> float:
    return a if a < b else b


@inlined
def lg(x: float) -> float:
    pattern = np.float64(x).view(u8)
    exponent = u8((pattern >> u8(52)) | _WHOLE_BITS).view(np.float64) - (_WHOLE + 1023)
    m = u8((pattern & _FRACTION) | _ONE).view(np.float64)
    rest = _LOG2[0] + m * (_LOG2[1] + m * (_LOG2[2] + m * (_LOG2[3] + m * _LOG2[4])))
    return _LG_2 * (exponent + rest)  # type: ignore[no-any-return]


@inlined
def _two_to(x: float) -> float:
    x = least(most(x, -250.0), 250.0)
    whole = np.floor(x)
    f = x - whole
    scale = u8(np.float64(whole + (_WHOLE + 1023)).view(u8) << u8(52)).view(np.float64)
    return scale * (_EXP2[0] + f * (_EXP2[1] + f * (_EXP2[2] + f * _EXP2[3])))  # type: ignore[no-any-return]


@inlined
def ten_to(x: float) -> float:
    return _two_to(_LOG2_10 * x)


@inlined
def exp(x: float) -> float:
    return _two_to(_LOG2_E * x)
