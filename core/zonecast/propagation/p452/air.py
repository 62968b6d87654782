"""The atmosphere of a path, and what follows from it and the frequency alone."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from zonecast.base.arrays import Floats, Numbers, floats
from zonecast.geo.geodesy import MEAN_RADIUS_KM, destination
from zonecast.propagation.p452.records import LINE, Records
from zonecast.propagation.p676 import specific_attenuation_db_km

_MAP_STEP_DEG = 1.5
_FREQUENCIES_AT_ONCE = 64
_SEA_SHARES = np.array([0, 0.25, 0.75, 1])  # a cubic through these is within 1e-8 dB/km
_GROUNDS = {"k_land": (22, 0.003), "k_sea": (80, 5)}  # permittivity, and conductivity in S/m


@dataclass(frozen=True)
class Air:
    """ΔN and N0 are each a number, or a world map laid out as ITU's are."""

    delta_n: Numbers
    n0: Numbers
    pressure_hpa: float = 1013.0
    temperature_c: float = 15.0

    def refractivity(
        self, lat: Numbers, lon: Numbers, azimuth_deg: Numbers, length_km: Numbers
    ) -> tuple[Numbers, Numbers]:
        """ΔN and N0 at the centre of each path."""
        if np.ndim(self.delta_n) == np.ndim(self.n0) == 0:
            return self.delta_n, self.n0
        centre = destination(lat, lon, azimuth_deg, length_km / 2)
        return _look_up(self.delta_n, *centre), _look_up(self.n0, *centre)

    def absorption_db_km(self, freq_ghz: Numbers) -> Floats:
        """On the last axis: γ for troposcatter, then the rising powers of ω that give the other."""
        distinct, which = np.unique(freq_ghz, return_inverse=True)
        size, air = _FREQUENCIES_AT_ONCE, (self.pressure_hpa, self.temperature_c)
        parts = (distinct[start : start + size].tolist() for start in range(0, len(distinct), size))
        rows = [_absorption(tuple(part), *air) for part in parts] or [np.empty((0, 5))]
        return np.concatenate(rows)[which.reshape(np.shape(freq_ghz))]

    def lines(
        self, lat: Numbers, lon: Numbers, height_m: Numbers, azimuth_deg: Floats,
        length_km: Numbers, freq_ghz: Numbers, vertical: bool,
    ) -> Records:  # fmt: skip
        """The kernel's constants for a line on each azimuth."""
        lines, f = np.empty(len(azimuth_deg), LINE), floats(freq_ghz)
        lines["h_tg"], lines["d_ct"], lines["d_cr"] = height_m, np.nan, np.nan
        lines["coast_uncertainty"] = 0
        lines["sin_lat"] = np.sin(np.radians(lat))
        lines["northing"] = np.cos(np.radians(lat)) * np.cos(np.radians(azimuth_deg))
        lines["f"], lines["lg_f"], lines["cbrt_f"] = f, np.log10(f), np.cbrt(f)
        lines["wavelength"] = 0.2998 / f
        lines["delta_n"], lines["n0"] = self.refractivity(lat, lon, azimuth_deg, length_km)
        a_e = MEAN_RADIUS_KM * 157 / (157 - lines["delta_n"])  # eq. 5, 6a
        lines["a_e"], lines["cbrt_a_e"] = a_e, np.cbrt(a_e)
        for name, (permittivity, conductivity) in _GROUNDS.items():  # eq. 30
            k = 0.036 / np.cbrt(f) / np.sqrt(np.hypot(permittivity - 1, 18 * conductivity / f))
            lines[name] = k * np.hypot(permittivity, 18 * conductivity / f) if vertical else k
        gamma = self.absorption_db_km(f)
        for index, name in enumerate(("dry", "0", "1", "2", "3")):
            lines[f"gamma_{name}"] = gamma[..., index]
        return lines


@lru_cache(maxsize=4096)
def _absorption(freqs_ghz: tuple[float, ...], pressure_hpa: float, temperature_c: float) -> Floats:
    vapour = np.append(3.0, 7.5 + 2.5 * _SEA_SHARES)  # eq. 9a
    f, temp_k = floats(freqs_ghz)[:, None], temperature_c + 273.15
    gamma = specific_attenuation_db_km(f, vapour, pressure_hpa, temp_k)
    powers = np.linalg.solve(np.vander(_SEA_SHARES, increasing=True), gamma[:, 1:, None])
    return np.column_stack([gamma[:, 0], powers[..., 0]])


def _look_up(world: Numbers, lat: Floats, lon: Floats) -> Numbers:
    if np.ndim(world) == 0:
        return world
    from scipy.ndimage import map_coordinates

    cells = np.atleast_1d((90 - lat) / _MAP_STEP_DEG, lon % 360 / _MAP_STEP_DEG)
    return floats(map_coordinates(world, cells, order=1, mode="nearest"))
