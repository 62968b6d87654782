"""Absorption by oxygen and water vapour, line by line (ITU-R P.676-11, Annex 1)."""

from functools import cache
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats

LINES = Path(__file__).parents[1] / "data" / "p676_lines.csv"


def specific_attenuation_db_km(
    freq_ghz: Numbers, vapour_g_m3: Numbers, pressure_hpa: float, temp_k: float
) -> Floats:
    """The specific attenuation γ by gases. Frequency and water-vapour density broadcast."""
    f, p, theta = floats(freq_ghz)[..., None], pressure_hpa, 300 / temp_k
    e = floats(vapour_g_m3)[..., None] * temp_k / 216.7

    f0, a1, a2, a3, a4, a5, a6 = _lines("O2")
    strength = a1 * 1e-7 * p * theta**3 * np.exp(a2 * (1 - theta))
    width = np.hypot(a3 * 1e-4 * (p * theta ** (0.8 - a4) + 1.1 * e * theta), 1.5e-3)
    correction = (a5 + a6 * theta) * 1e-4 * (p + e) * theta**0.8
    oxygen = np.sum(strength * _shape(f, f0, width, correction), axis=-1)

    f0, b1, b2, b3, b4, b5, b6 = _lines("H2O")
    strength = b1 * 0.1 * e * theta**3.5 * np.exp(b2 * (1 - theta))
    width = b3 * 1e-4 * (p * theta**b4 + b5 * e * theta**b6)
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * f0**2 / theta)
    vapour = np.sum(strength * _shape(f, f0, width, 0.0), axis=-1)

    d = 5.6e-4 * (p + e) * theta**0.8
    debye = 6.14e-5 / (d * (1 + (f / d) ** 2))
    continuum = f * p * theta**2 * (debye + 1.4e-12 * p * theta**1.5 / (1 + 1.9e-5 * f**1.5))
    return floats(0.182 * f[..., 0] * (oxygen + vapour + continuum[..., 0]))


def _shape(f: Floats, f0: Floats, width: Floats, correction: Numbers) -> Floats:
    below, above = ((width - correction * df) / (df**2 + width**2) for df in (f0 - f, f0 + f))
    return f / f0 * (below + above)


@cache
def _lines(gas: str) -> Floats:
    rows = [line.split(",") for line in LINES.read_text(encoding="utf-8").splitlines()]
    return floats([row[1:] for row in rows if row[0] == gas]).T
