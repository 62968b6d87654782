"""The transmitters that a separation is worked out for."""

from zonecast.base.errors import InputError
from zonecast.radio.density import KHZ, MHZ, Density
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.studies.separation.keys import BITS_PER_SYMBOL, Separation
from zonecast.studies.separation.problem import Transmitter

REF_BANDWIDTH_HZ = 4 * KHZ
LESSENING = ("fs_peak_factor_db", "fs_back_off_db", "fs_feeder_loss_db")
_CARRIER = ("fs_modulation", "fs_rate_mbps", *LESSENING)
_POWER = ("fs_psd_dbw_4khz", "fs_power_dbw", *_CARRIER)
_CASE_KEYS = {
    "toward": (*_POWER, "fs_gain_dbi", "fs_height_m", "correction"),
    "away": (*_POWER, "fs_away_gain_dbi", "fs_height_m", "correction"),
    "mobile": (*_POWER, "mobile_gain_dbi", "mobile_height_m"),
    "base": tuple(BaseStationKeys.declared()),
}


def keys_of(study: Separation) -> set[str]:
    """Those that the study's transmitters use."""
    return {key for case in study.transmitters for key in _CASE_KEYS[case]}


def transmitters(study: Separation) -> list[Transmitter]:
    if not study.transmitters:
        raise InputError("give toward, away, mobile or base.", "transmitters")
    every = dict.fromkeys(key for keys in _CASE_KEYS.values() for key in keys)
    absent = [key for key in every if key not in keys_of(study)]
    study.warn_unused(absent, "that case is not among the transmitters")
    return [_transmitter(study, case) for case in dict.fromkeys(study.transmitters)]


def _transmitter(study: Separation, case: str) -> Transmitter:
    if case == "base":
        return _base_station(study)
    gain_dbi, height_m = {
        "toward": (study.fs_gain_dbi, study.fs_height_m),
        "away": (study.fs_away_gain_dbi, study.fs_height_m),
        "mobile": (study.mobile_gain_dbi, study.mobile_height_m),
    }[case]
    psd_dbw_4khz = float(_density(study).within(REF_BANDWIDTH_HZ))
    return Transmitter(case=case, psd_dbw_4khz=psd_dbw_4khz, gain_dbi=gain_dbi, height_m=height_m)


def _density(study: Separation) -> Density:
    """Eq. 1a and 1b: at its highest, the mean power is spread over the symbol rate."""
    if study.fs_psd_dbw_4khz is not None:
        study.warn_unused(_CARRIER, "there is no fs_power_dbw")
        return Density(*study.stated("fs_psd_dbw_4khz"))
    if study.fs_power_dbw is None or study.fs_modulation is None or study.fs_rate_mbps is None:
        missing = "fs_rate_mbps" if study.fs_modulation else "fs_modulation"
        raise InputError("missing. fs_power_dbw needs the modulation and the bit rate.", missing)
    mean_dbw = study.fs_power_dbw - sum(study.pick(LESSENING).values())
    symbols_hz = study.fs_rate_mbps * MHZ / BITS_PER_SYMBOL[study.fs_modulation]
    return Density.of_carrier(mean_dbw, symbols_hz)


def _base_station(study: Separation) -> Transmitter:
    # Imported here, so that the other cases do not wait for the compiled kernels to load.
    from zonecast.scene.base_stations.network import read_base_station
    from zonecast.sharing.mobile.facing import facing_sector

    sector = facing_sector(read_base_station(study, study.freq_ghz))
    return Transmitter(
        case="base",
        psd_dbw_4khz=sector.density_dbw(REF_BANDWIDTH_HZ),
        gain_dbi=sector.highest_dbi,
        height_m=sector.height_m,
        sector=sector,
    )
