"""An earth station's antenna from its keys."""

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.decibels import wavelength_m
from zonecast.radio.dishes import PATTERNS, Antenna, Dish, diameter_ratio, peak_gain_dbi
from zonecast.readers.antennas.patterns import read_pattern_table
from zonecast.scene.station.keys import DishKeys
from zonecast.schema.source import Source


def station_antenna(keys: DishKeys, freq_ghz: float) -> Antenna:
    """Build an earth station's antenna from its keys."""
    return build_antenna(
        keys.pattern, freq_ghz, keys.gain_dbi, keys.diameter_m, keys.efficiency_pct
    )


def build_antenna(
    pattern: str | Source,
    freq_ghz: float,
    gain_dbi: float | None = None,
    diameter_m: float | None = None,
    efficiency_pct: float | None = None,
) -> Antenna:
    """Build an antenna. Whichever of gain and diameter is missing follows from the other."""
    if isinstance(pattern, Source):
        return _measured(pattern, freq_ghz, gain_dbi, diameter_m, efficiency_pct)
    reference = PATTERNS[pattern]
    efficiency = reference.efficiency if efficiency_pct is None else efficiency_pct / 100
    if diameter_m is not None:
        ratio = float(diameter_m / wavelength_m(freq_ghz))
        if gain_dbi is None:
            gain_dbi = float(peak_gain_dbi(ratio, efficiency))
        elif not -7 < gain_dbi - peak_gain_dbi(ratio, 1.0) <= 0:
            warn(
                "risk",
                "gain_and_diameter",
                f"A {diameter_m:g} m dish gives about {peak_gain_dbi(ratio, efficiency):.1f} dBi "
                f"at {freq_ghz:g} GHz, not {gain_dbi:g} dBi. Both are used as given, so check "
                "them.",
            )
    elif gain_dbi is not None:
        ratio = float(diameter_ratio(gain_dbi, efficiency))
    else:
        raise InputError(
            "missing. Give the antenna's gain_dbi or its diameter_m.", "gain_dbi", code="missing"
        )

    if ratio < reference.smallest_ratio:
        # Stretching a large dish's side lobes to a small one would understate them.
        stand_in = PATTERNS["ap8" if ratio >= PATTERNS["ap8"].smallest_ratio else "omni"]
        warn(
            "assumption",
            "small_antenna",
            f"The {reference.title} pattern does not cover an antenna under "
            f"{reference.smallest_ratio:g} wavelengths across, "
            f"so the {stand_in.title} pattern is used.",
        )
        reference = stand_in
    return Dish(reference.formula, gain_dbi, ratio)


def _measured(
    pattern: Source,
    freq_ghz: float,
    gain_dbi: float | None,
    diameter_m: float | None,
    efficiency_pct: float | None,
) -> Antenna:
    """The dish's gain, given or from its size, completes a relative pattern and tests any other."""
    expected_dbi = gain_dbi
    if gain_dbi is None and diameter_m is not None:
        efficiency = PATTERNS["ap7"].efficiency if efficiency_pct is None else efficiency_pct / 100
        expected_dbi = float(peak_gain_dbi(diameter_m / wavelength_m(freq_ghz), efficiency))
    antenna = read_pattern_table(pattern, expected_dbi, freq_ghz)
    if gain_dbi is not None and abs(antenna.peak_dbi - gain_dbi) > 0.5:
        warn(
            "risk",
            "pattern_peak",
            f"{pattern.label} has a peak gain of {antenna.peak_dbi:.1f} dBi, which is used instead "
            "of gain_dbi.",
        )
    elif expected_dbi is not None and abs(antenna.peak_dbi - expected_dbi) > 3:
        warn(
            "risk",
            "pattern_peak",
            f"{pattern.label} peaks at {antenna.peak_dbi:.1f} dBi, but a dish of this size gives "
            f"about {expected_dbi:.1f} dBi. The pattern is used as it is: check it.",
        )
    return antenna
