"""A protection criterion from its key."""

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.radio.criteria import NAMED, Criterion, Level, named_criterion
from zonecast.readers.limits.levels import read_levels
from zonecast.schema.columns import display
from zonecast.schema.source import Source


def protection_criterion(given: str | Source, freq_ghz: float, key: str = "criterion") -> Criterion:
    """A named protection criterion at a frequency, or the user's own levels."""
    try:
        if isinstance(given, Source) or given not in NAMED:
            return read_levels(given)
        criterion = named_criterion(given, freq_ghz)
    except InputError as error:
        raise InputError(
            error.problem,
            key if error.key == "criterion" else error.key,
            error.where,
            code=error.code,
        ) from None
    if not criterion.verified:
        warn(
            "note",
            "unverified",
            f"The {given} criterion at {freq_ghz:g} GHz ({describe(criterion)}) has not been "
            "checked in full against its Recommendation. Give your own levels to replace it.",
        )
    return criterion


def describe(criterion: Criterion) -> str:
    """A criterion's levels in words."""
    return "; ".join(map(describe_level, criterion.levels))


def describe_level(level: Level) -> str:
    """One level in words, as the key takes it: "−144.6 dBW/10 MHz at 20 %"."""
    power = display(float(level.level_dbw), "level_dbw")
    return f"{power} dBW/{bandwidth_words(level.bandwidth_hz)} at {level.time_pct:g} %"


def bandwidth_words(bandwidth_hz: float) -> str:
    """A bandwidth in words, such as "MHz" or "2.6 MHz", to follow "per"."""
    units = ((1e6, "MHz"), (1e3, "kHz"))
    scale, unit = next((pair for pair in units if bandwidth_hz >= pair[0]), (1, "Hz"))
    return unit if bandwidth_hz == scale else f"{bandwidth_hz / scale:g} {unit}"
