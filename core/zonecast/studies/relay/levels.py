"""Powers and criteria as the level in 1 kHz of the interfering carrier."""

from zonecast.radio.criteria import Level
from zonecast.radio.density import KHZ, Density, width_hz
from zonecast.studies.relay.keys import Relay


def power_dbw_khz(study: Relay, name: str) -> float:
    """A key's power density as the level in 1 kHz."""
    return _in_khz(study, *study.stated(name))


def limit_dbw_khz(study: Relay, level: Level) -> float:
    """A criterion's level as the level in 1 kHz of the interfering carrier."""
    return _in_khz(study, level.level_dbw, level.bandwidth_hz)


def _in_khz(study: Relay, level_dbw: float, ref_hz: float) -> float:
    return float(Density(level_dbw, ref_hz, width_hz(study.bandwidth_mhz)).within(KHZ))
