"""FDP on every azimuth from one run.

FDP is linear in the flux, so the kernel sums the flux by direction, and the antenna's pattern is
then turned across that map of the sky by a Fourier transform.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.radio.decibels import from_db
from zonecast.radio.fixed import FixedAntennas
from zonecast.sharing.constellation.kernel import Sky

NO_SKY = Sky(np.zeros((0, 0, 0, 0)), np.zeros(0, np.int64), (0.0, 0.0))

_CELLS_PER_BEAM = 10
_RING_GROWTH = 0.06  # of its distance from the beam, where that makes a ring wider
_SINES = 2**15


def fan_azimuths_deg(beamwidth_deg: float) -> Floats:
    """Azimuths all round, close enough for a beam of this width."""
    per_degree = next((n for n in (2, 4, 5, 10) if n * beamwidth_deg >= _CELLS_PER_BEAM), 20)
    return floats(np.arange(360 * per_degree) / per_degree)


@dataclass(frozen=True)
class Fan:
    azimuth_deg: Floats
    ring: Ints
    near_sines: tuple[float, float]
    spectra: Any  # of the gain round each ring: all of it, and less the main beam's

    @classmethod
    def of(cls, antenna: FixedAntennas, block_deg: float) -> "Fan":
        width_deg = min(float(antenna.beamwidth_deg()), 10)
        centre_deg = float(antenna.elevation_deg)
        offsets = [0.0]
        while offsets[-1] < 100:
            offsets.append(
                offsets[-1] + max(width_deg / _CELLS_PER_BEAM, _RING_GROWTH * offsets[-1])
            )
        edges = np.unique(np.clip(centre_deg + np.append(offsets, -floats(offsets)), 0, 90))
        elevations = np.degrees(np.arcsin((np.arange(_SINES) + 0.5) / _SINES))
        ring = np.searchsorted(edges, np.append(elevations, 90)) - 1

        azimuth_deg = fan_azimuths_deg(width_deg)
        gain_dbi = antenna.gain_dbi(azimuth_deg, (edges[:-1] + edges[1:])[:, None] / 2)
        gains = from_db(gain_dbi) * np.stack(
            [1 + 0 * gain_dbi, -1.0 * (gain_dbi >= antenna.peak_dbi - 3)]
        )
        near_deg = 2 * width_deg + 1.25 * block_deg
        low, high = (math.sin(math.radians(min(centre_deg + s * near_deg, 90))) for s in (-1, 1))
        return cls(azimuth_deg, ring.astype(np.int64), (low, high), np.fft.rfft(gains).conj())

    @property
    def cells(self) -> int:
        return int(2 * self.spectra.shape[1] * len(self.azimuth_deg))

    def empty_sky(self, receivers: int) -> Sky:
        shape = receivers, 2, self.spectra.shape[1], len(self.azimuth_deg)
        return Sky(np.zeros(shape), self.ring, self.near_sines)

    def sweep(self, sky: Sky) -> Floats:
        """The sum of I/N over the steps, by (receiver, azimuth)."""
        parts = 2 if sky.flux[:, 1].any() else 1
        spectrum = (np.fft.rfft(sky.flux[:, :parts]) * self.spectra[:parts]).sum(axis=(1, 2))
        return floats(np.maximum(np.fft.irfft(spectrum), 0))
