"""An earth station and the register of links round it, from their keys."""

from dataclasses import dataclass

from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.horizon import Horizon
from zonecast.propagation.p452.model import P452
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.links.register import Register, load_register
from zonecast.scene.shared_band.keys import SharedBandKeys
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import given_horizon
from zonecast.scene.station.keys import PointingKeys
from zonecast.scene.station.pointing import Aim
from zonecast.schema.source import Source

FROM_NOISE = (None, "ap7", "i_over_n")  # the criteria that follow from the victim's noise


@dataclass(frozen=True, kw_only=True)
class SharedBand:
    model: P452
    register: Register
    radius_km: float | None
    antenna: Antenna
    aim: Aim
    height_m: float
    horizon: Horizon | None  # one that was given in place of terrain
    freq_ghz: float
    bandwidth_mhz: float | None
    power_dbw_hz: float | None  # None if the station receives
    service: str | None
    criterion: str | Source | None
    i_over_n_db: float
    noise_temp_k: float | None

    @property
    def transmits(self) -> bool:
        return self.power_dbw_hz is not None


def read_shared_band(keys: SharedBandKeys) -> SharedBand:
    power_dbw_hz = _density_dbw_hz(keys)
    antenna, horizon = station_antenna(keys, keys.freq_ghz), _given_horizon(keys)
    model = open_p452(keys)
    needs = ("rx_gain_dbi",) if keys.transmits else ("tx_gain_dbi", "power_dbw")
    ground = None if model.terrain.smooth else model.terrain.known_ground_m
    register = load_register(keys, ("freq_ghz", "bandwidth_mhz", *needs), ground)
    if keys.criterion not in FROM_NOISE:
        keys.warn_unused(("i_over_n_db", "noise_temp_k"), "the criterion has its own levels")
    elif keys.transmits:
        keys.warn_unused(("noise_temp_k",), "the station transmits")
    return SharedBand(
        model=model,
        register=register,
        antenna=antenna,
        aim=Aim(**keys.pick(PointingKeys.declared())),
        horizon=horizon,
        power_dbw_hz=power_dbw_hz,
        **keys.pick(("radius_km", "height_m", "freq_ghz", "bandwidth_mhz")),
        **keys.pick(("service", "criterion", "i_over_n_db", "noise_temp_k")),
    )


def _density_dbw_hz(keys: SharedBandKeys) -> float | None:
    if not keys.transmits:
        keys.warn_unused(("power_dbw_hz", "power_dbw"), "the station receives")
        return None
    if keys.power_dbw_hz is not None:
        return keys.power_dbw_hz
    if keys.power_dbw is None:
        raise InputError("missing. A transmitting station needs it, or power_dbw.", "power_dbw_hz")
    if keys.bandwidth_mhz is None:
        raise InputError("missing. power_dbw is spread over it.", "bandwidth_mhz")
    return keys.power_dbw - float(to_db(keys.bandwidth_mhz * 1e6))


def _given_horizon(keys: SharedBandKeys) -> Horizon | None:
    if keys.horizon is None and keys.horizon_deg is None:
        keys.warn_unused(("horizon_km", "horizon_shape"), "no horizon is given")
        return None
    horizon = given_horizon(keys, getattr(keys, "name", None))
    if horizon.elevation_deg.max() > 0:
        warn(
            "P.452 takes no horizon but the terrain's, so the one given is credited with the site "
            "shielding of Appendix 7. A dem gives the true loss."
        )
    return horizon
