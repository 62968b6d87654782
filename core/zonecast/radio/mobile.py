"""Kinds of base station: an array, its power, and where its users stand."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.radio.m2101 import Array

USER_HEIGHT_M = 1.5
_RAYLEIGH_RADII = 3.0345  # a hotspot's radius, which holds 99 % of its users, over σ
_FARTHEST_SHARE = 0.9985  # where that distribution's tail is cut


@dataclass(frozen=True, kw_only=True)
class Cell:
    """All that the directions of a sector's beams, and so its gains, depend on."""

    array: Array
    height_m: float
    cell_radius_m: float
    nearest_user_m: float = 5.0
    steering_deg: float = 60.0  # either side of the axis
    beam_elevation_deg: tuple[float, float] = (-90.0, 0.0)
    hotspot: bool = False  # its users gather near the axis and the mast

    def beams_deg(self, across: Floats, outward: Floats) -> tuple[Floats, Floats]:
        """Azimuth and elevation of the beam to users at these quantiles (0 to 1) of place."""
        near_m, far_m = min(self.nearest_user_m, self.cell_radius_m), self.cell_radius_m
        if self.hotspot:
            sigmas = np.linspace(-2, 2, 81)
            shares = floats([NormalDist().cdf(sigma) for sigma in sigmas])
            side = np.interp(shares[0] + across * np.ptp(shares), shares, sigmas / 2)
            radii = np.sqrt(-2 * np.log1p(-np.minimum(outward, _FARTHEST_SHARE)))
            range_m = np.maximum(far_m / _RAYLEIGH_RADII * radii, near_m)
        else:
            side, range_m = 2 * across - 1, np.sqrt(near_m**2 + outward * (far_m**2 - near_m**2))
        elevation_deg = -np.degrees(np.arctan2(self.height_m - USER_HEIGHT_M, range_m))
        return self.steering_deg * side, np.clip(elevation_deg, *self.beam_elevation_deg)


@dataclass(frozen=True)
class BasePreset:
    band_ghz: tuple[float, float]
    power_dbw: float  # of a sector, in both polarizations, at the antenna
    bandwidth_mhz: float
    cell: Cell


def _macro(rows: int, columns: int, height_m: float) -> Cell:
    array = Array(
        rows=rows, columns=columns, element_gain_dbi=6.4, spacing=(0.5, 2.1), subarray_elements=3,
        subarray_tilt_deg=3, tilt_deg=6,
    )  # fmt: skip
    return Cell(
        array=array, height_m=height_m, cell_radius_m=400, nearest_user_m=35,
        beam_elevation_deg=(-10, 0),
    )  # fmt: skip


_MICRO = Array(rows=8, columns=8, element_gain_dbi=6.4, spacing=(0.5, 0.7), tilt_deg=10)
_HOTSPOT = Array(rows=8, columns=8, element_gain_dbi=5, element_beamwidth_deg=(65, 65), tilt_deg=10)
# The urban figures of Working Party 5D's studies, as open implementations quote them.
# In each band the strongest comes first.
BASE_PRESETS = {
    "macro3": BasePreset((3, 4.99), 16.06, 100, _macro(4, 8, 20)),
    "macro7": BasePreset((7.125, 8.4), 16.08, 100, _macro(8, 16, 18)),
    "micro7": BasePreset(
        (7.125, 8.4), 7.07, 100,
        Cell(array=_MICRO, height_m=6, cell_radius_m=180, beam_elevation_deg=(-30, 0)),
    ),
    "hot26": BasePreset(
        (24.25, 27.5), -4.94, 200, Cell(array=_HOTSPOT, height_m=6, cell_radius_m=100, hotspot=True)
    ),
}  # fmt: skip
