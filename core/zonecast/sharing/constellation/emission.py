"""What the satellites radiate, as the kernel takes it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.orbits.paths import Paths
from zonecast.sharing.constellation.kernel import Beams
from zonecast.sharing.constellation.traffic import TO_ALL, Allocation, carry

CO_FREQUENCY = 0.1  # an emission of unknown width fills this share of its frequency either side
DAY_MINUTES = 1440


class Bands(NamedTuple):
    freq_ghz: Floats  # of each one's middle
    bandwidth_mhz: Floats  # infinite if unknown

    @property
    def edges_mhz(self) -> tuple[Floats, Floats]:
        middle, known = 1e3 * self.freq_ghz, np.isfinite(self.bandwidth_mhz)
        half = np.where(known, self.bandwidth_mhz / 2, CO_FREQUENCY * middle)
        return middle - half, middle + half

    def shared_mhz(self, others: "Bands") -> Floats:
        """By (one of these, one of the others)."""
        (low, high), (other_low, other_high) = self.edges_mhz, others.edges_mhz
        shared = np.minimum(high[:, None], other_high) - np.maximum(low[:, None], other_low)
        return floats(np.round(np.maximum(shared, 0), 10))

    def channels(self, others: "Bands", width_mhz: float) -> tuple[Ints, Floats]:
        """Where in these bands a narrow channel may be worst off: its band, and its offset in MHz.

        Each set of the others that share a frequency starts at the lower edge of one of them.
        """
        low, high = (edge[:, None] for edge in self.edges_mhz)
        starts = np.clip(others.edges_mhz[0], low, np.maximum(high - width_mhz, low))
        band, other = np.nonzero(self.shared_mhz(others))
        offset_mhz = (starts + width_mhz / 2 - (low + high) / 2)[band, other]
        band, offset_mhz = np.unique([band, offset_mhz.round(10)], axis=1)
        return band.astype(np.int64), offset_mhz


@dataclass(frozen=True)
class Traffic:
    """Cells that offer carriers, and the e.i.r.p. densities in W/MHz that the beams answer with."""

    cells_km: Floats
    carriers: Floats  # of each cell, in its busy hour
    offset_minutes: Floats  # from UTC to the time at which each cell reads the daily curve
    curve: tuple[Floats, Floats]  # minutes, and the share of the busy hour's traffic
    allocation: Allocation
    highest: Floats
    mean: Floats
    lowest: Floats
    power_share: Floats  # of the satellite's greatest power, for each W/MHz of each beam

    def among(self, kept: Bools) -> "Traffic":
        parts = self.cells_km[kept], self.carriers[kept], self.offset_minutes[kept]
        return replace(self, cells_km=parts[0], carriers=parts[1], offset_minutes=parts[2])

    def loads(self, paths: Paths, beams: Beams, steps: Ints, time_s: Floats) -> Floats:
        """By (time, satellite, beam)."""
        minutes = time_s[:, None] / 60 + self.offset_minutes
        offered = self.carriers * np.interp(minutes, *self.curve, period=DAY_MINUTES)
        filled = carry(paths, steps, beams, self.cells_km, offered, self.allocation)
        return self.eirp(filled / self.allocation.beam_carriers)

    def eirp(self, filled: Floats) -> Floats:
        """From each beam's carriers over those of a full beam, with beams on the last axis."""
        if self.allocation.rule != TO_ALL:
            return np.maximum(self.highest * filled, self.lowest)
        eirp = np.where(filled >= 1, self.highest, np.where(filled > 0, self.mean, self.lowest))
        return floats(eirp / np.maximum(1, (eirp * self.power_share).sum(axis=-1, keepdims=True)))


@dataclass(frozen=True)
class Emission:
    title: str
    beams: Beams
    bands: Bands  # of each beam, or of the mask
    averaging: float  # 1/A
    steady: Floats  # each beam's W/MHz, where there is no traffic
    traffic: Traffic | None = None

    @property
    def varies(self) -> bool:
        return self.traffic is not None or bool(self.beams.spread.any())

    @property
    def follows_the_ground(self) -> bool:
        return self.traffic is not None or bool(self.beams.aim_km.any())

    def overlap(self, judged: Bands) -> Floats:
        """The share of each receiver's band that each beam fills: Bw/Bij of equation (1)."""
        return judged.shared_mhz(self.bands) / judged.bandwidth_mhz[:, None]
