"""Reference radiation patterns of earth-station antennas.

Each takes the off-axis angle φ in degrees, the peak gain in dBi and the ratio D/λ, as scalars or
arrays, and takes the first branch that fits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats

PatternFormula = Callable[[Numbers, Numbers, Numbers], Floats]


class Antenna(Protocol):
    """Any antenna whose gain depends only on the angle from its axis."""

    @property
    def peak_dbi(self) -> float: ...

    def gain_dbi(self, off_axis_deg: Numbers) -> Floats: ...


@dataclass(frozen=True)
class HighestGain:
    """The envelope of one antenna's patterns at several frequencies."""

    antennas: tuple[Antenna, ...]

    @property
    def peak_dbi(self) -> float:
        return max(antenna.peak_dbi for antenna in self.antennas)

    def gain_dbi(self, off_axis_deg: Numbers) -> Floats:
        return floats(np.max([each.gain_dbi(off_axis_deg) for each in self.antennas], axis=0))


def diameter_ratio(peak_dbi: Numbers, efficiency: float | None = None) -> Floats:
    """D/λ from the gain. With no efficiency, by the Regulations' 20 lg(D/λ) = G − 7.7."""
    return floats(10 ** ((peak_dbi - peak_gain_dbi(1.0, efficiency)) / 20))


def peak_gain_dbi(ratio: Numbers, efficiency: float | None = None) -> Floats:
    """The peak gain of a dish from its ratio D/λ."""
    unit_dbi = 7.7 if efficiency is None else 10 * np.log10(efficiency * np.pi**2)
    return floats(20 * np.log10(ratio) + unit_dbi)


def beamwidth_deg(ratio: Numbers) -> Floats:
    """The width of the main lobe between its 3 dB points."""
    return floats(40 * np.sqrt(3) / ratio)


def lg(value: Numbers) -> Floats:
    """The logarithm to base 10, kept finite at zero so that an unused branch does not warn."""
    return floats(np.log10(np.maximum(value, 1e-12)))


def main_lobe_dbi(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    return floats(peak_dbi - 2.5e-3 * (ratio * phi) ** 2)


def with_main_lobe(
    phi: Numbers,
    peak_dbi: Numbers,
    ratio: Numbers,
    g1: Numbers,
    phi_r: Numbers,
    side_lobes: Numbers,
) -> Floats:
    """The main lobe down to G1, a plateau out to φr, then the side lobes."""
    main = main_lobe_dbi(phi, peak_dbi, ratio)
    return floats(np.minimum(peak_dbi, np.select([main > g1, phi < phi_r], [main, g1], side_lobes)))


def _first_side_lobe(ratio: Numbers) -> tuple[Floats, Floats]:
    """G1 and φr of the patterns whose side lobes are 29 − 25 lg φ."""
    large = ratio >= 100
    g1 = np.where(large, -1 + 15 * lg(ratio), -21 + 25 * lg(ratio))
    return g1, np.where(large, 15.85 * ratio**-0.6, 100 / ratio)


def _first_side_lobe_ap8(ratio: Numbers) -> tuple[Floats, Floats]:
    phi_r = np.where(ratio >= 100, 15.85 * ratio**-0.6, np.minimum(100 / ratio, 48))
    return 2 + 15 * lg(ratio), phi_r


def appendix7(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """RR Appendix 7, eq. 97, for D/λ of 35 or more."""
    side_lobes = np.where(phi < 36, 29 - 25 * lg(phi), -10)
    return with_main_lobe(phi, peak_dbi, ratio, *_first_side_lobe(ratio), side_lobes)


def appendix8(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """RR Appendix 8, Annex III. F.699 has the same equations from 1 to 70 GHz."""
    large = ratio >= 100
    near = np.where(large, 32, 52 - 10 * lg(ratio)) - 25 * lg(phi)
    far = np.where(large, -10, 10 - 10 * lg(ratio))
    side_lobes = np.where(phi < 48, near, far)
    return with_main_lobe(phi, peak_dbi, ratio, *_first_side_lobe_ap8(ratio), side_lobes)


def s465(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """S.465-6, with the main lobe that the Radiocommunication Bureau gives it (APEREC025V01)."""
    side_lobes = np.maximum(32 - 25 * lg(phi), -10)
    phi_r = 15.85 * ratio**-0.6
    large = with_main_lobe(phi, peak_dbi, ratio, 32 - 25 * lg(phi_r), phi_r, side_lobes)
    main, edge = main_lobe_dbi(phi, peak_dbi, ratio), 114 * ratio**-1.09
    phi_min = np.where(ratio >= 50, np.maximum(1, 100 / ratio), np.maximum(2, edge))
    small = np.select(
        [phi < 0.9 * edge, phi < phi_min], [main, np.maximum(main, side_lobes)], side_lobes
    )
    return np.where(ratio > 54.5, large, np.minimum(small, peak_dbi))


def s580(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """S.580-6, in the Bureau's complete form (APEREC015V01)."""
    side_lobes = np.where(phi <= 19.95, 29 - 25 * lg(phi), np.clip(32 - 25 * lg(phi), -10, -3.5))
    large = with_main_lobe(phi, peak_dbi, ratio, *_first_side_lobe(ratio), side_lobes)
    return np.where(ratio >= 50, large, appendix8(phi, peak_dbi, ratio))


def s1428(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """S.1428-1, for interference from non-GSO satellites, for D/λ of 20 or more."""
    near = 29 - 25 * lg(phi)
    back = np.where(ratio <= 25, -5, np.where(phi <= 120, -4, -9))
    small = np.select([phi <= 33.1, phi <= 80], [near, -9], back)
    large = np.select(
        [phi < 10, phi < 34.1, phi < 80, phi < 120], [near, 34 - 30 * lg(phi), -12, -7], -12
    )
    is_large = ratio > 100
    g1 = np.where(is_large, -1 + 15 * lg(ratio), 29 - 25 * lg(95 / ratio))
    phi_r = np.where(is_large, 15.85 * ratio**-0.6, 95 / ratio)
    return with_main_lobe(phi, peak_dbi, ratio, g1, phi_r, np.where(is_large, large, small))


def _sa509(phi: Numbers, peak_dbi: Numbers, ratio: Numbers, lower_db: float) -> Floats:
    side_lobes = np.select([phi < 48, phi < 80, phi < 120], [32 - 25 * lg(phi), -10, -5], -10)
    phi_2 = 10 ** ((49 - peak_dbi) / 25)
    plateau = peak_dbi - 17 - lower_db
    return with_main_lobe(phi, peak_dbi, ratio, plateau, phi_2, side_lobes - lower_db)


def sa509(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """SA.509-3, for a single interferer."""
    return _sa509(phi, peak_dbi, ratio, 0)


def sa509_multiple(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """SA.509-3, for many interferers."""
    return _sa509(phi, peak_dbi, ratio, 3)


def omni(phi: Numbers, peak_dbi: Numbers, ratio: Numbers) -> Floats:
    """The same gain in every direction."""
    return floats(peak_dbi + 0 * floats(phi))


@dataclass(frozen=True)
class ReferencePattern:
    title: str
    formula: PatternFormula
    efficiency: float | None = None  # that relates its gain and its diameter
    smallest_ratio: float = 0.0


PATTERNS = {
    "ap7": ReferencePattern("Appendix 7", appendix7, smallest_ratio=35),
    "ap8": ReferencePattern("Appendix 8", appendix8, smallest_ratio=1.2),
    "s465": ReferencePattern("S.465", s465, 0.7, 1.2),
    "s580": ReferencePattern("S.580", s580, 0.7, 1.2),
    "s1428": ReferencePattern("S.1428", s1428, smallest_ratio=20),
    "sa509": ReferencePattern("SA.509", sa509, 0.7, 100),
    "sa509_multiple": ReferencePattern("SA.509", sa509_multiple, 0.7, 100),
    "omni": ReferencePattern("omnidirectional", omni),
}


@dataclass(frozen=True)
class Dish:
    formula: PatternFormula
    peak_dbi: float
    ratio: float

    def gain_dbi(self, off_axis_deg: Numbers) -> Floats:
        return self.formula(floats(off_axis_deg), self.peak_dbi, self.ratio)

    def plateau(self) -> tuple[float, float, float] | None:
        """G1, φm and φr of the Appendix 7, Appendix 8 and S.580 patterns."""
        if self.formula not in (appendix7, appendix8, s580):
            return None
        as_ap8 = self.formula is appendix8 or (self.formula is s580 and self.ratio < 50)
        g1, phi_r = (_first_side_lobe_ap8 if as_ap8 else _first_side_lobe)(self.ratio)
        phi_m = 20 / self.ratio * np.sqrt(np.maximum(self.peak_dbi - g1, 0))
        return float(g1), float(phi_m), float(phi_r)


@dataclass(frozen=True)
class MeasuredAntenna:
    """Gains at rising off-axis angles, joined by straight lines in decibels."""

    angles_deg: Floats
    gains_dbi: Floats

    @property
    def peak_dbi(self) -> float:
        return float(self.gains_dbi.max())

    def gain_dbi(self, off_axis_deg: Numbers) -> Floats:
        return floats(np.interp(off_axis_deg, self.angles_deg, self.gains_dbi))
