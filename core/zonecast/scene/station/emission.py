"""One use of an earth station: its direction, service, band and carrier, and its power or noise."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.density import Density, width_hz
from zonecast.scene.station.keys import TRANSMITS, FrequencyKeys
from zonecast.schema.conditions import holds

# These notices quote a figure that moves with the frequency, so a band gives only the first.
VARYING_NOTICES = (
    "column_other_band", "extra_azimuths", "gain_and_diameter", "paths_apart", "pattern_other_band",
    "pattern_peak", "search_ends", "time_clipped", "typical_noise",
)  # fmt: skip
_MOST_STEPS = 24
WIDTHS = ("bandwidth_mhz", "carrier_mhz")
_WIDEST_CARRIER = 0.25  # as a share of its frequency
_TABLE_STEP = 0.002
_JUST_GHZ = 1e-6


@dataclass(frozen=True, kw_only=True)
class Emission:
    """An emission that is only received counts as one too."""

    transmits: bool
    service: str | None
    freq_ghz: float  # the middle of the band
    bandwidth_mhz: float | None  # of the band
    carrier_mhz: float | None
    tunable: bool  # the carrier may lie anywhere in the band, so every frequency must be judged
    density: Density | None  # at the antenna, if it transmits and has a power
    noise_temp_k: float | None

    @property
    def direction(self) -> str:
        return "transmit" if self.transmits else "receive"

    @property
    def band_ghz(self) -> tuple[float, float]:
        half_ghz = (self.bandwidth_mhz or 0) / 2000
        return round(self.freq_ghz - half_ghz, 9), round(self.freq_ghz + half_ghz, 9)

    def frequencies_ghz(self, step: float, breaks_ghz: Iterable[float] = ()) -> list[float]:
        """The frequencies at which to look for the worst case, in rising order.

        They are the band's ends, both sides of each break, and others at most `step` (a share of
        the frequency) apart.
        """
        if not self.tunable:
            return [self.freq_ghz]
        low, high = self.band_ghz
        steps = min(math.ceil(math.log(high / low) / step), _MOST_STEPS)
        between = np.geomspace(low, high, steps + 1)[1:-1].round(4).tolist()
        beside = [f + side * _JUST_GHZ for f in breaks_ghz if low < f < high for side in (-1, 0, 1)]
        return sorted({low, high, *beside, *between})

    def inner_frequencies_ghz(self) -> list[float]:
        """Frequencies across the band for looking up tables, clear of bands that only touch it."""
        each_ghz = np.array(self.frequencies_ghz(_TABLE_STEP))
        return [float(f) for f in self.freq_ghz + 0.999 * (each_ghz - self.freq_ghz)]


def read_emission(keys: FrequencyKeys, as_given: bool = False) -> Emission:
    """The emission of a study. A study with no key for a power receives.

    `as_given` keeps the widths that the study itself does not use, as a receiving contour does not.
    """
    values: dict[str, Any] = dict(keys)
    transmits = holds(TRANSMITS.clauses, values)
    stated_mhz, carrier_mhz = (values[n] if as_given or keys.applies(n) else None for n in WIDTHS)
    carrier_mhz = carrier_mhz or stated_mhz
    if keys.band_ghz:
        low, high = sorted(keys.band_ghz)
        if keys.band_ghz[0] > low:
            message = f"band_ghz has its upper edge first, and is read as {low:g} to {high:g} GHz."
            warn("risk", "band_reversed", message)
        freq_ghz, bandwidth_mhz = (low + high) / 2, round(1000 * (high - low), 6) or carrier_mhz
    else:
        freq_ghz, bandwidth_mhz = values["freq_ghz"], stated_mhz or carrier_mhz
    if carrier_mhz and bandwidth_mhz:
        _check_carrier(keys, freq_ghz, bandwidth_mhz)
        carrier_mhz = min(carrier_mhz, bandwidth_mhz)
    ranged = len({*keys.band_ghz}) > 1 if keys.band_ghz else bool(stated_mhz and keys.carrier_mhz)
    return Emission(
        transmits=transmits,
        service=values.get("service"),
        freq_ghz=freq_ghz,
        bandwidth_mhz=bandwidth_mhz,
        carrier_mhz=carrier_mhz,
        tunable=ranged,
        density=_density(keys, carrier_mhz) if transmits else None,
        noise_temp_k=values.get("noise_temp_k"),
    )


def _check_carrier(keys: FrequencyKeys, freq_ghz: float, bandwidth_mhz: float) -> None:
    if keys.carrier_mhz is None:
        return
    if keys.carrier_mhz > bandwidth_mhz:
        problem = f"{keys.carrier_mhz:g} MHz is wider than the band of {bandwidth_mhz:g} MHz."
        raise InputError(problem, "carrier_mhz", code="conflict")
    if keys.carrier_mhz > _WIDEST_CARRIER * 1000 * freq_ghz:
        raise InputError(
            f"{keys.carrier_mhz:g} MHz is too wide for a carrier at {freq_ghz:g} GHz. Give the "
            "carrier's bandwidth, not its frequency.",
            "carrier_mhz",
            code="conflict",
        )
    if bandwidth_mhz >= 2000 * freq_ghz:
        raise InputError("the band would reach below 0 Hz.", "bandwidth_mhz", code="conflict")


def _density(keys: FrequencyKeys, carrier_mhz: float | None) -> Density | None:
    values = dict(keys)
    if values["power_dbw_hz"] is not None:
        return Density(*keys.stated("power_dbw_hz"), width_hz(carrier_mhz))
    if values["power_dbw"] is None:
        return None
    if carrier_mhz is None:
        raise InputError(
            "missing. power_dbw is spread over the carrier, so give the carrier's bandwidth.",
            "carrier_mhz" if keys.band_ghz else "bandwidth_mhz",
            code="missing",
        )
    if keys.carrier_mhz is None:
        warn(
            "risk",
            "carrier_fills_band",
            f"power_dbw is assumed to be spread evenly over all {carrier_mhz:g} MHz. If that is a "
            "tuning range, a narrower carrier has a higher power density; give its width in "
            "carrier_mhz.",
        )
    return Density.of_carrier(values["power_dbw"], width_hz(carrier_mhz))
