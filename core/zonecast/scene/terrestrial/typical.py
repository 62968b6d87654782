"""The typical transmitter of SA.1626, which may stand anywhere round an earth station."""

from dataclasses import dataclass
from typing import Any

from zonecast.base.errors import InputError
from zonecast.radio.density import MHZ, Density
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.base_stations.network import BaseStation, read_base_station
from zonecast.scene.terrestrial.keys import BITS_PER_SYMBOL, LOSS_KEYS

_GAIN_KEYS = {"toward": "fs_gain_dbi", "away": "fs_away_gain_dbi", "mobile": "mobile_gain_dbi"}


@dataclass(frozen=True, kw_only=True)
class TypicalTransmitter:
    """A fixed or mobile station, or one sector of a base station that faces the earth station."""

    case: str  # toward, away, mobile or base
    density: Density  # at its antenna
    height_m: float
    gain_dbi: float = 0.0  # toward the earth station, unless it is a base station
    base: BaseStation | None = None


def read_typical_transmitters(
    keys: BaseStationKeys, freq_ghz: float, fixed_height_m: float
) -> list[TypicalTransmitter]:
    """One for each case in the study's `transmitters`."""
    values: dict[str, Any] = dict(keys)
    transmitters = []
    for case in dict.fromkeys(values["transmitters"]):
        if case == "base":
            base = read_base_station(keys, freq_ghz)
            density = Density.of_carrier(base.power_dbw, base.bandwidth_mhz * MHZ)
            own = TypicalTransmitter(case=case, density=density, height_m=base.height_m, base=base)
        else:
            own = TypicalTransmitter(
                case=case,
                density=_density(keys),
                height_m=values["mobile_height_m"] if case == "mobile" else fixed_height_m,
                gain_dbi=values[_GAIN_KEYS[case]],
            )
        transmitters.append(own)
    return transmitters


def _density(keys: BaseStationKeys) -> Density:
    """Eq. 1a and 1b: at its highest, the mean power is spread over the symbol rate."""
    values: dict[str, Any] = dict(keys)
    if values["fs_psd_dbw_4khz"] is not None:
        return Density(*keys.stated("fs_psd_dbw_4khz"))
    for name in ("fs_modulation", "fs_rate_mbps"):
        if values[name] is None:
            problem = "missing. fs_power_dbw needs the modulation and the bit rate."
            raise InputError(problem, name, code="missing")
    mean_dbw = values["fs_power_dbw"] - sum(keys.pick(LOSS_KEYS).values())
    symbols_hz = values["fs_rate_mbps"] * MHZ / BITS_PER_SYMBOL[values["fs_modulation"]]
    return Density.of_carrier(mean_dbw, symbols_hz)
