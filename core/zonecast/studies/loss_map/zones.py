"""The zones in which a transmitter would break the station's criterion."""

from dataclasses import dataclass

from zonecast.base.arrays import Numbers
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.propagation.p452 import Losses
from zonecast.radio.dishes import Antenna
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.base_stations.network import read_base_station
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.keys import DishKeys, PointingKeys
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.sharing.mobile.facing import FacingSector, facing_sector
from zonecast.studies.loss_map.keys import LossMap

_TRANSMITTER_KEYS = ("fs_psd_dbw_4khz", "fs_gain_dbi", "criterion_dbw_4khz")
_DISH_KEYS = (*DishKeys.declared(), *PointingKeys.declared())
_LABELS = {"toward": "Pointing at the station", "away": "Pointing away"}
_MOST_LEVELS = 12


@dataclass(frozen=True)
class Zone:
    """For a transmitter with `gain_dbi` toward the station; or, with none, for a loss as such."""

    label: str
    required_db: float  # before the station's own gain is added
    transmitter: str | None = None
    gain_dbi: float = 0.0
    sector: FacingSector | None = None  # whose gain moves, and is not in `required_db`


@dataclass(frozen=True)
class Station:
    antenna: Antenna | None = None
    pointing: Pointing | None = None
    horizon_gain_dbi: float = 0.0

    def gain_dbi(self, losses: Losses) -> Numbers:
        """Along each path, as it leaves the station."""
        if self.antenna is None or self.pointing is None:
            return self.horizon_gain_dbi
        return self.pointing.highest_gain_dbi(self.antenna, losses.azimuth_deg, losses.horizon_deg)


def wanted_zones(study: LossMap) -> tuple[list[Zone], Station]:
    if study.required_loss_db:
        others = ("fs_away_gain_dbi", "transmitters", "horizon_gain_dbi")
        unused = (*_TRANSMITTER_KEYS, *others, *_DISH_KEYS, *BaseStationKeys.declared())
        study.warn_unused(unused, "required_loss_db is given")
        if len(levels := sorted(set(study.required_loss_db), reverse=True)) > _MOST_LEVELS:
            raise InputError(f"give at most {_MOST_LEVELS} values.", "required_loss_db")
        return [Zone(f"Loss under {level:g} dB", level) for level in levels], Station()

    needed: tuple[str, ...] = _TRANSMITTER_KEYS
    if set(study.transmitters) == {"base"}:
        needed = ("criterion_dbw_4khz",)
        fixed = ("fs_psd_dbw_4khz", "fs_gain_dbi", "fs_away_gain_dbi")
        study.warn_unused(fixed, "the only transmitter is a base station")
    lacking = [name for name in needed if name not in study.model_fields_set]
    if lacking and study.transmitters:
        taken = [f"{name} = {getattr(study, name):g}" for name in lacking]
        warn(f"Taken from SA.1626's example, for the zones: {listing(taken)}.")
    gains_dbi = {"toward": study.fs_gain_dbi, "away": study.fs_away_gain_dbi}
    excess_db = study.fs_psd_dbw_4khz - study.criterion_dbw_4khz
    zones = [
        Zone(_LABELS[case], excess_db + gain_dbi, case, gain_dbi)
        for case, gain_dbi in gains_dbi.items()
        if case in study.transmitters
    ]
    if "base" in study.transmitters:
        zones.append(_base_zone(study))
    else:
        study.warn_unused(BaseStationKeys.declared(), "base is not among the transmitters")
    return zones, _station(study)


def _base_zone(study: LossMap) -> Zone:
    sector = facing_sector(read_base_station(study, study.freq_ghz))
    if "other_height_m" in study.model_fields_set and study.other_height_m != sector.height_m:
        warn(
            f"The base station's zone is for an antenna {sector.height_m:g} m high, and not for "
            "other_height_m. base_height_m changes it."
        )
    level_dbw, ref_hz = study.stated("criterion_dbw_4khz")
    return Zone("Base station", sector.density_dbw(ref_hz) - level_dbw, "base", sector=sector)


def _station(study: LossMap) -> Station:
    if study.gain_dbi is None and study.diameter_m is None and isinstance(study.pattern, str):
        study.warn_unused(_DISH_KEYS, "neither gain_dbi nor diameter_m is given")
        if study.horizon_gain_dbi is None and study.transmitters:
            warn("The station's antenna is not given, so the zones are for 0 dBi all round.")
        return Station(horizon_gain_dbi=study.horizon_gain_dbi or 0.0)
    study.warn_unused(("horizon_gain_dbi",), "a pattern is given")
    antenna = station_antenna(study, study.freq_ghz)
    return Station(antenna, station_pointing(study, study.lat, study.lon))
