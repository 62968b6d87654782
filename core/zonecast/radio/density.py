"""A power or a pfd in a reference bandwidth. Every change of bandwidth goes through here."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.decibels import to_db

KHZ, MHZ = 1e3, 1e6


@dataclass(frozen=True)
class Density:
    """A flat spectrum `carrier_hz` wide, of which `level_db` falls in the worst `ref_hz`.

    A reference bandwidth wider than the carrier holds all of it: a carrier of 100 kHz that is
    10 dBW in 4 kHz is 24 dBW in 1 MHz, and not 34. Any field may be an array.
    """

    level_db: Numbers
    ref_hz: Numbers
    carrier_hz: Numbers = math.inf  # infinite if unknown: it fills any bandwidth

    @classmethod
    def of_carrier(cls, power_db: Numbers, carrier_hz: Numbers) -> Self:
        """A carrier's whole power, spread evenly over its width."""
        return cls(power_db, carrier_hz, carrier_hz)

    @property
    def per_hz(self) -> Floats:
        """The height of the spectrum, inside the carrier."""
        return floats(self.level_db - to_db(np.minimum(self.ref_hz, self.carrier_hz)))

    def within(self, bandwidth_hz: Numbers, overlap_hz: Numbers = math.inf) -> Floats:
        """The level in the worst `bandwidth_hz`, of a band that shares `overlap_hz` with it."""
        held_hz = np.minimum(np.minimum(bandwidth_hz, self.carrier_hz), overlap_hz)
        return floats(self.level_db + to_db(held_hz / np.minimum(self.ref_hz, self.carrier_hz)))

    def mean_per_hz(self, bandwidth_hz: Numbers, overlap_hz: Numbers = math.inf) -> Floats:
        """That level spread over the bandwidth, to set against a density of noise."""
        return floats(self.within(bandwidth_hz, overlap_hz) - to_db(bandwidth_hz))

    def plus(self, gain_db: Numbers) -> Self:
        return replace(self, level_db=self.level_db + gain_db)


def width_hz(bandwidth_mhz: float | None) -> float:
    """A carrier's width from its key, which may be missing."""
    return math.inf if bandwidth_mhz is None else bandwidth_mhz * MHZ
