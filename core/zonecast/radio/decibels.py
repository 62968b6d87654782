"""Decibel arithmetic and the free-space relations that every study shares."""

import math

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.constants import BOLTZMANN_J_K

BOLTZMANN_DBW_K_HZ = 10 * math.log10(BOLTZMANN_J_K)
LIGHT_M_PER_NS = 0.299792458


def to_db(ratio: Numbers) -> Floats:
    """Convert a power ratio to decibels. Zero is minus infinity."""
    with np.errstate(divide="ignore"):
        return floats(10 * np.log10(ratio))


def from_db(level_db: Numbers) -> Floats:
    """Convert decibels to a power ratio."""
    return floats(10 ** (floats(level_db) / 10))


def power_sum_db(levels_db: Floats, axis: int | None = None) -> Floats:
    """Add levels as powers."""
    return to_db(from_db(levels_db).sum(axis=axis))


def wavelength_m(freq_ghz: Numbers) -> Floats:
    """The wavelength in free space."""
    return LIGHT_M_PER_NS / floats(freq_ghz)


def spreading_loss_db(distance_km: Numbers) -> Floats:
    """From e.i.r.p. to pfd: 10 lg(4π d²), with d in metres."""
    return to_db(4 * np.pi * (floats(distance_km) * 1e3) ** 2)


def isotropic_area_db(freq_ghz: Numbers) -> Floats:
    """From pfd to the power in a 0 dBi antenna: 10 lg(λ²/4π)."""
    return to_db(wavelength_m(freq_ghz) ** 2 / (4 * np.pi))


def free_space_loss_db(freq_ghz: Numbers, distance_km: Numbers) -> Floats:
    """The basic transmission loss in free space."""
    return spreading_loss_db(distance_km) - isotropic_area_db(freq_ghz)


def noise_dbw(noise_temp_k: Numbers, bandwidth_hz: Numbers = 1.0) -> Floats:
    """Thermal noise, kTB."""
    return BOLTZMANN_DBW_K_HZ + to_db(noise_temp_k * bandwidth_hz)
