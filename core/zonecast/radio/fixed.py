"""Radiation patterns of fixed-service antennas. Angles are degrees; everything broadcasts."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.radio.dishes import MeasuredAntenna, beamwidth_deg, diameter_ratio, lg, with_main_lobe


def f699(phi: Numbers, peak_dbi: Numbers, ratio: Numbers, freq_ghz: Numbers) -> Floats:
    """F.699: the envelope of the side lobes' peaks. `ratio` is D/λ."""
    low = floats(freq_ghz) < 1
    large = (ratio > 100) & ~low
    near = np.where(large, 32, 52 - 10 * lg(ratio)) - 25 * lg(phi)
    cases = [low, floats(freq_ghz) > 70]
    edge = np.select(cases, [144.5 * ratio**-0.2, 120], 48)
    back = np.where(large, -10, 10 - 10 * lg(ratio))
    far = np.select(cases, [-2 - 5 * lg(ratio), back - 10], back)
    phi_r = np.where(large, 15.85 * ratio**-0.6, 100 / ratio)
    g1 = 2 + 15 * lg(ratio)
    return with_main_lobe(phi, peak_dbi, ratio, g1, phi_r, np.where(phi < edge, near, far))


def f1245(phi: Numbers, peak_dbi: Numbers, ratio: Numbers, freq_ghz: Numbers) -> Floats:
    """F.1245: the side lobes' average. Only a large dish has a plateau at G1."""
    large, high = ratio > 100, floats(freq_ghz) > 70
    near = np.where(large, 29, 39 - 5 * lg(ratio)) - 25 * lg(phi)
    far = np.where(large, -13, -3 - 5 * lg(ratio)) - 10 * high
    side_lobes = np.where(phi < np.where(high, 120, 48), near, far)
    phi_r = np.where(large, 12.02 * ratio**-0.6, 0)
    return with_main_lobe(phi, peak_dbi, ratio, 2 + 15 * lg(ratio), phi_r, side_lobes)


def f1336_omni(
    theta: Numbers, peak_dbi: Numbers, freq_ghz: Numbers, average: bool = False
) -> Floats:
    """F.1336, omnidirectional, at θ above or below the beam. Side lobes are the typical ones."""
    k = np.where(floats(freq_ghz) <= 3, 0.7, 0.0)
    x = np.abs(theta) / (107.6 * 10 ** (-0.1 * peak_dbi))
    knee = np.sqrt((1.25 if average else 1) - lg(k + 1) / 1.2)
    main_to, plateau_to, drop = (1, knee, 15) if average else (knee, 1, 12)
    side_lobes = 10 * lg(np.where(x < plateau_to, 1, np.maximum(x, 1)) ** -1.5 + k) - drop
    return floats(peak_dbi + np.where(x < main_to, -12 * x**2, side_lobes))


def f1336_sector(
    phi: Numbers,
    theta: Numbers,
    peak_dbi: Numbers,
    phi_3: Numbers,
    freq_ghz: Numbers,
    average: bool = False,
) -> Floats:
    """F.1336, a sector φ3 wide, at azimuth φ (within ±180°) and elevation θ from its axis."""
    theta_3 = np.minimum(31000 * 10 ** (-0.1 * peak_dbi) / phi_3, 180)
    shape = np.abs(phi), np.abs(theta), phi_3, theta_3, average
    below, above = sector_below_6_ghz_db(*shape), sector_above_6_ghz_db(*shape)
    return floats(peak_dbi + np.where(floats(freq_ghz) <= 6, below, above))


def sector_below_6_ghz_db(
    phi: Numbers,
    theta: Numbers,
    phi_3: Numbers,
    theta_3: Numbers,
    average: bool,
    kh: float = 0.8,
    kv: float = 0.7,
) -> Floats:
    """Gain relative to the peak; kh and kv default to those of typical antennas."""
    k, s = 0.7, 3 * average
    g_180 = -12 - s + 10 * lg(1 + 8 * k) - 15 * lg(180 / theta_3)

    def horizontal(x: Numbers) -> Floats:
        beyond = -12 * x ** (2 - kh) - 3 * (1 - 0.5**-kh)
        return floats(np.maximum(np.where(x <= 0.5, -12 * x**2, beyond), g_180))

    # From 22.5° up the branch with C is empty, and C itself is singular.
    span = np.maximum(lg(22.5 / theta_3), 1e-9)
    c = 10 * lg((180 / theta_3) ** 1.5 * (4**-1.5 + kv) / (1 + 8 * k)) / span
    x, x_k = theta / theta_3, np.sqrt(1.33 - 0.33 * kv if average else 1 - 0.36 * kv)
    lobes = -12 - s + 10 * lg(np.clip(x, x_k, 4) ** -1.5 + kv) - c * lg(np.maximum(x / 4, 1))
    vertical = np.where(x < x_k, -12 * x**2, lobes)
    g_h, g_back = horizontal(phi / phi_3), horizontal(180 / phi_3)
    return floats(g_h + (1 - g_h / np.minimum(g_back, -1e-9)) * vertical)


def sector_above_6_ghz_db(
    phi: Numbers, theta: Numbers, phi_3: Numbers, theta_3: Numbers, average: bool
) -> Floats:
    """Gain relative to the peak."""

    def ellipse(angle: Numbers, width: Numbers) -> Floats:
        return floats(1 / np.hypot(np.cos(angle) / width, np.sin(angle) / theta_3))

    knee = 1.152 if average else 1.0
    azimuth, elevation = np.radians(phi), np.radians(theta)
    psi = np.degrees(np.arccos(np.cos(azimuth) * np.cos(elevation)))
    behind = np.maximum(phi - knee * phi_3, 0) / np.maximum(180 - knee * phi_3, 1e-9)
    front = ellipse(np.arctan2(np.tan(elevation), np.sin(azimuth)), phi_3)
    back = ellipse(elevation, ellipse(np.pi / 2 * behind, phi_3))
    x = psi / np.where(psi <= 90, front, back)
    return floats(np.where(x < knee, -12 * x**2, -12 - 3 * average - 15 * lg(x)))


def f1336_low_gain(phi: Numbers, peak_dbi: Numbers) -> Floats:
    """F.1336, a circular beam of up to about 20 dBi, from 1 to 3 GHz."""
    phi_3 = _low_gain_beamwidth_deg(peak_dbi)
    side_lobes = np.maximum(peak_dbi - 14 - 32 * lg(np.maximum(phi / (1.9 * phi_3), 1)), -8)
    return floats(np.where(phi < 1.08 * phi_3, peak_dbi - 12 * (phi / phi_3) ** 2, side_lobes))


def _low_gain_beamwidth_deg(peak_dbi: Numbers) -> Floats:
    return floats(np.sqrt(27000 * 10 ** (-0.1 * peak_dbi)))


@dataclass(frozen=True)
class MeasuredCuts:
    """A horizontal and a vertical cut, each as angles round the circle and losses below the peak.

    Horizontal angles run clockwise from the axis, and vertical ones downward.
    """

    peak_dbi: float
    horizontal: tuple[Floats, Floats]
    vertical: tuple[Floats, Floats]

    def loss_db(self, phi: Numbers, theta: Numbers) -> Floats:
        """The horizontal loss, plus what the vertical cut adds on leaving the horizontal plane.

        The vertical cut's front and back are blended by azimuth, so both cuts are reproduced.
        """

        def vertical(angle: Numbers) -> Floats:
            return floats(np.interp(angle, *self.vertical, period=360))

        behind = np.abs(phi) / 180
        front, back = vertical(-theta) - vertical(0), vertical(180 + theta) - vertical(180)
        loss = np.interp(phi, *self.horizontal, period=360) + (1 - behind) * front + behind * back
        # A tilted antenna's horizontal cut may be taken through its beam, not on the horizon.
        loss += (1 - behind) * np.maximum(
            vertical(0) - np.interp(0, *self.horizontal, period=360), 0
        )
        return floats(np.clip(loss, 0, max(self.horizontal[1].max(), self.vertical[1].max())))


Measured = MeasuredAntenna | MeasuredCuts


@dataclass(frozen=True)
class FixedAntennas:
    """Any number of aimed antennas, one for each element of these arrays.

    Index it as you would an array: `antennas[near]`, or `antennas[:, None]` to set every antenna
    against many directions.
    """

    pattern: Any  # an array of names; "measured" takes the shape of `measured`
    peak_dbi: Floats
    freq_ghz: Floats
    azimuth_deg: Floats
    elevation_deg: Floats
    ratio: Floats  # D/λ
    sector_deg: Floats  # the width of an F.1336 sector
    measured: Measured | None = None

    @classmethod
    def of(
        cls,
        pattern: Any,
        peak_dbi: Numbers,
        freq_ghz: Numbers,
        azimuth_deg: Numbers = 0.0,
        elevation_deg: Numbers = 0.0,
        ratio: Numbers = np.nan,
        sector_deg: Numbers = 90.0,
        measured: Measured | None = None,
    ) -> Self:
        """From scalars or arrays. Where `ratio` is NaN it follows from the gain."""
        ratio = np.where(np.isnan(ratio), diameter_ratio(floats(peak_dbi)), ratio)
        numbers = map(floats, (peak_dbi, freq_ghz, azimuth_deg, elevation_deg, ratio, sector_deg))
        names, peak, freq, azimuth, elevation, ratio, sector = np.broadcast_arrays(
            np.asarray(pattern, dtype=str), *numbers
        )
        return cls(names, peak, freq, azimuth, elevation, ratio, sector, measured)

    def __getitem__(self, index: Any) -> Self:
        arrays = {name: value[index] for name, value in vars(self).items() if name != "measured"}
        return replace(self, **arrays)

    def gain_dbi(self, azimuth_deg: Numbers, elevation_deg: Numbers = 0.0) -> Floats:
        """Gain toward a direction, given by its true azimuth and elevation at the antenna."""
        turn, up = np.radians(azimuth_deg - self.azimuth_deg), np.radians(elevation_deg)
        tilt, level = np.radians(self.elevation_deg), np.cos(up) * np.cos(turn)
        ahead = level * np.cos(tilt) + np.sin(up) * np.sin(tilt)
        off_axis = np.degrees(np.arccos(np.clip(ahead, -1, 1)))

        def planes() -> tuple[Floats, Floats]:
            right = np.cos(up) * np.sin(turn)
            above = np.clip(np.sin(up) * np.cos(tilt) - level * np.sin(tilt), -1, 1)
            return np.degrees(np.arctan2(right, ahead)), np.degrees(np.arcsin(above))

        def gain_by(name: str) -> Floats:
            peak, average = self.peak_dbi, name.endswith("_average")
            if name in ("f699", "f1245"):
                formula = f699 if name == "f699" else f1245
                return formula(off_axis, peak, self.ratio, self.freq_ghz)
            if name == "isotropic":
                return peak
            if name == "f1336_low_gain":
                return f1336_low_gain(off_axis, peak)
            if name.startswith("f1336_omni"):  # a mast stands upright, whatever the path's slope
                return f1336_omni(elevation_deg, peak, self.freq_ghz, average)
            if name.startswith("f1336_sector"):
                return f1336_sector(*planes(), peak, self.sector_deg, self.freq_ghz, average)
            if name == "measured" and isinstance(self.measured, MeasuredCuts):
                return peak - self.measured.loss_db(*planes())
            if name == "measured" and isinstance(self.measured, MeasuredAntenna):
                return peak - self.measured.peak_dbi + self.measured.gain_dbi(off_axis)
            raise ValueError(f"no fixed-service pattern is called {name}")

        gain = np.full(np.shape(off_axis), np.nan)
        for name in self._names():
            gain = np.where(self.pattern == name, gain_by(name), gain)
        return gain

    def beamwidth_deg(self) -> Floats:
        """In azimuth, between the 3 dB points."""
        width = beamwidth_deg(self.ratio)
        for name in self._names():
            if name.startswith("f1336_omni"):
                own: Numbers = 360.0
            elif name.startswith("f1336_sector"):
                own = self.sector_deg
            elif name == "f1336_low_gain":
                own = _low_gain_beamwidth_deg(self.peak_dbi)
            elif name == "measured":
                level = self.of(name, 0.0, 1.0, measured=self.measured)
                gains = level.gain_dbi(np.arange(0.005, 360, 0.01))
                own = 360 * float(np.mean(gains >= gains.max() - 3))
            else:
                continue
            width = np.where(self.pattern == name, own, width)
        return floats(np.minimum(width, 360))

    def _names(self) -> list[str]:
        names, rest = [], np.ravel(self.pattern)
        while rest.size:
            names.append(str(rest[0]))
            rest = rest[rest != rest[0]]
        return names
