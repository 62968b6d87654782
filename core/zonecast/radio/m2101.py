"""The steered array of M.2101, with fixed sub-arrays and a mechanical tilt.

Azimuths are from the sector's axis, elevations are positive upward and tilts positive downward.
Spacings are in wavelengths. Everything broadcasts.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.decibels import to_db

_FRONT_TO_BACK_DB = 30.0
_NULL = 1e-12  # the depth at which a null is cut off, as a ratio of powers


class Direction(NamedTuple):
    """A unit vector in the panel's frame."""

    ahead: Floats
    across: Floats  # cos ε sin φ
    up: Floats  # sin ε


@dataclass(frozen=True, kw_only=True)
class Array:
    rows: int
    columns: int
    element_gain_dbi: float
    element_beamwidth_deg: tuple[float, float] = (90.0, 65.0)  # in azimuth, and in elevation
    spacing: tuple[float, float] = (0.5, 0.5)  # of the columns, and of the rows
    subarray_elements: int = 1
    subarray_spacing: float = 0.7
    subarray_tilt_deg: float = 0.0
    tilt_deg: float = 0.0

    @property
    def peak_dbi(self) -> float:
        elements = self.subarray_elements * self.rows * self.columns
        return self.element_gain_dbi + 10 * math.log10(elements)

    def gain_dbi(
        self, azimuth_deg: Numbers, elevation_deg: Numbers, beam_azimuth_deg: Numbers,
        beam_elevation_deg: Numbers,
    ) -> Floats:  # fmt: skip
        toward = self.direction(azimuth_deg, elevation_deg)
        beam = self.direction(beam_azimuth_deg, beam_elevation_deg)
        steered = self.factor(toward.across - beam.across, toward.up - beam.up)
        return self.subarray_dbi(toward) + to_db(steered)

    def direction(self, azimuth_deg: Numbers, elevation_deg: Numbers) -> Direction:
        a, e, t = np.radians(azimuth_deg), np.radians(elevation_deg), math.radians(self.tilt_deg)
        level = np.cos(e) * np.cos(a)
        return Direction(
            level * math.cos(t) - np.sin(e) * math.sin(t),
            np.cos(e) * np.sin(a),
            level * math.sin(t) + np.sin(e) * math.cos(t),
        )

    def subarray_dbi(self, toward: Direction) -> Floats:
        """The part of the gain that steering does not change."""
        phi = np.degrees(np.arctan2(toward.across, toward.ahead))
        epsilon = np.degrees(np.arcsin(np.clip(toward.up, -1, 1)))
        phi_3, epsilon_3 = self.element_beamwidth_deg
        loss_db = np.minimum(
            12 * (phi / phi_3) ** 2 + 12 * (epsilon / epsilon_3) ** 2, _FRONT_TO_BACK_DB
        )
        phase = self.subarray_spacing * (toward.up + math.sin(math.radians(self.subarray_tilt_deg)))
        return self.element_gain_dbi - loss_db + to_db(_line(self.subarray_elements, floats(phase)))

    def factor(self, across: Floats, up: Floats) -> Floats:
        """The array factor, as a ratio, at these differences from the beam's direction."""
        return _line(self.columns, self.spacing[0] * across) * _line(
            self.rows, self.spacing[1] * up
        )


def _line(count: int, phase: Floats) -> Floats:
    """sin²(πNu) / (N sin²(πu)), the closed form of the sum over a line of elements."""
    angle = math.pi * (np.abs(phase - np.rint(phase)) + _NULL)
    ratio: Floats = (np.sin(count * angle) / np.sin(angle)) ** 2 / count + _NULL
    return ratio
