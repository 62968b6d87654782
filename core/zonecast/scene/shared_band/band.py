"""An earth station and the links and base stations round it, from their keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from zonecast.base.arrays import Bools
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import geodesic
from zonecast.geo.horizon import Horizon
from zonecast.propagation.p452.model import P452
from zonecast.radio.criteria import Criterion
from zonecast.radio.density import MHZ, Density, width_hz
from zonecast.radio.dishes import Antenna
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.base_stations.table import Network, load_network
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.land.year import of_the_year_pct
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.links.register import Register, load_register
from zonecast.scene.shared_band.keys import AdjacentKeys, SharedBandKeys
from zonecast.scene.shared_band.others import Others, gather
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.criterion import protection_criterion
from zonecast.scene.station.horizon import given_horizon
from zonecast.scene.station.keys import PointingKeys
from zonecast.scene.station.pointing import Aim
from zonecast.schema.source import Source

FROM_NOISE = (None, "ap7", "i_over_n")  # the criteria that follow from the victim's noise
_ADJACENT_SHARE = 0.2  # of the station's frequency


@dataclass(frozen=True, kw_only=True)
class Adjacent:
    """How channels outside the victim's band reach it. What is None is not tested."""

    unwanted: Density | None
    filter_db: float
    leak_db: float | None  # all the rejection between the antenna and the criterion
    blocking_dbw: float | None
    reach_hz: float


@dataclass(frozen=True, kw_only=True)
class SharedBand:
    model: P452
    register: Register | None
    network: Network | None
    others: Others
    radius_km: float | None
    antenna: Antenna
    pattern: str | Source
    aim: Aim
    height_m: float
    ground_m: float | None  # one that was given in place of terrain
    horizon: Horizon | None  # likewise
    freq_ghz: float
    bandwidth_mhz: float | None
    emission: Density | None  # None if the station receives
    adjacent: Adjacent | None
    service: str | None
    criterion: str | Source | None
    levels: Criterion | None  # unless they follow from the noise
    i_over_n_db: float
    noise_temp_k: float | None
    of_the_year_pct: Callable[[Sequence[float]], list[float]]

    @property
    def transmits(self) -> bool:
        return self.emission is not None

    @property
    def power_dbw_hz(self) -> float | None:
        return None if self.emission is None else float(self.emission.per_hz)


def read_shared_band(keys: SharedBandKeys) -> SharedBand:
    _check_others(keys)
    emission, adjacent, levels = _emission(keys), _adjacent(keys), _levels(keys)
    pattern = keys.pattern or _own_pattern(keys, levels)
    antenna = station_antenna(keys.model_copy(update={"pattern": pattern}), keys.freq_ghz)
    horizon, model = _given_horizon(keys), open_p452(keys)
    register = network = None
    if keys.links:
        needs = ("rx_gain_dbi",) if keys.transmits else ("tx_gain_dbi", "power_dbw")
        ground = None if model.terrain.smooth else model.terrain.known_ground_m
        wanted = partial(_may_count, keys, adjacent) if model.terrain.fetches else None
        register = load_register(keys, ("freq_ghz", "bandwidth_mhz", *needs), ground, wanted)
    if keys.base_stations:
        network = load_network(keys.base_stations, keys, keys.freq_ghz)
    others, given = gather(register, network, keys.transmits, model.terrain.smooth), dict(keys)
    if not model.terrain.smooth and "ground_m" in given:
        keys.warn_unused(("ground_m",), "the dem gives the ground")
    # The worst month stands out most toward the poles.
    lat = given.get("lat", np.abs(others.lat).max())
    return SharedBand(
        model=model,
        register=register,
        network=network,
        others=others,
        antenna=antenna,
        pattern=pattern,
        aim=Aim(**keys.pick(PointingKeys.declared())),
        ground_m=given.get("ground_m") if model.terrain.smooth else None,
        horizon=horizon,
        emission=emission,
        adjacent=adjacent,
        levels=levels,
        of_the_year_pct=partial(of_the_year_pct, keys, lat=lat),
        **keys.pick(("radius_km", "height_m", "freq_ghz", "bandwidth_mhz")),
        **keys.pick(("service", "criterion", "i_over_n_db", "noise_temp_k")),
    )


def _may_count(keys: SharedBandKeys, adjacent: Adjacent | None, register: Register) -> Bools:
    """The links for whose ground it is worth fetching terrain."""
    reach_mhz = (register["bandwidth_mhz"] + (keys.bandwidth_mhz or 1e-3)) / 2
    reach_mhz += adjacent.reach_hz / MHZ if adjacent else 0.0
    near: Bools = np.abs(register["freq_ghz"] - keys.freq_ghz) * 1000 <= reach_mhz
    if keys.radius_km and "lon" in (given := dict(keys)):  # an area has a latitude, but no centre
        end = "rx" if keys.transmits else "tx"
        far = register[f"{end}_lat"], register[f"{end}_lon"]
        near &= geodesic(given["lat"], given["lon"], *far)[0] <= keys.radius_km
    return near


def _check_others(keys: SharedBandKeys) -> None:
    if keys.links is None and keys.base_stations is None:
        raise InputError("missing. Give a register of links, or base_stations, or both.", "links")
    if keys.base_stations is None:
        keys.warn_unused(BaseStationKeys.declared(), "there are no base_stations")
    elif keys.transmits:
        raise InputError(
            "they count only as interferers, and this station transmits.", "base_stations"
        )
    if keys.links is None:
        own = [name for name in RegisterKeys.declared() if name != "columns"]
        keys.warn_unused(own, "there are no links (a base station's keys start with base_)")
    if keys.min_elevation_deg is not None:
        keys.warn_unused(("inclination_deg",), "the antenna tracks in every direction")
    if keys.diameter_m and keys.diameter_m > 2 * keys.height_m:
        warn(
            f"The centre of a {keys.diameter_m:g} m dish is higher than the height_m of "
            f"{keys.height_m:g} m, and a higher antenna has less loss. Give its true height."
        )


def _levels(keys: SharedBandKeys) -> Criterion | None:
    if keys.criterion in FROM_NOISE:
        if keys.transmits:
            keys.warn_unused(("noise_temp_k",), "the station transmits")
        return None
    keys.warn_unused(("i_over_n_db", "noise_temp_k"), "the criterion has its own levels")
    return protection_criterion(keys.criterion or "", keys.freq_ghz)


def _own_pattern(keys: SharedBandKeys, levels: Criterion | None) -> str:
    if levels is None or levels.pattern is None:
        return "ap7"
    warn(f"No pattern was given, so it is {levels.pattern}, which goes with {keys.criterion}.")
    return levels.pattern


def _emission(keys: SharedBandKeys) -> Density | None:
    if not keys.transmits:
        keys.warn_unused(("power_dbw_hz", "power_dbw"), "the station receives")
        return None
    if keys.power_dbw_hz is not None:
        return Density(*keys.stated("power_dbw_hz"), width_hz(keys.bandwidth_mhz))
    if keys.power_dbw is None:
        raise InputError("missing. A transmitting station needs it, or power_dbw.", "power_dbw_hz")
    if keys.bandwidth_mhz is None:
        raise InputError("missing. power_dbw is spread over it.", "bandwidth_mhz")
    return Density.of_carrier(keys.power_dbw, width_hz(keys.bandwidth_mhz))


def _adjacent(keys: SharedBandKeys) -> Adjacent | None:
    if keys.given(AdjacentKeys.declared()) in ([], ["adjacent_mhz"]):
        keys.warn_unused(("adjacent_mhz",), "nothing says how adjacent channels couple")
        return None
    if keys.bandwidth_mhz is None:
        raise InputError("missing. Adjacent channels lie outside it.", "bandwidth_mhz")
    rejections = [db for db in (keys.filter_rejection_db, keys.selectivity_db) if db is not None]
    tests = {
        "unwanted emissions (unwanted_dbw_mhz)": keys.unwanted_dbw_mhz is None,
        "what passes the filter (filter_rejection_db)": not rejections,
        "blocking (blocking_dbw)": keys.blocking_dbw is None,
    }
    if untested := [test for test, missing in tests.items() if missing]:
        warn(f"Adjacent channels are not tested for {listing(untested)}.")
    return Adjacent(
        unwanted=None
        if keys.unwanted_dbw_mhz is None
        else Density(*keys.stated("unwanted_dbw_mhz")),
        filter_db=keys.filter_rejection_db or 0.0,
        leak_db=sum(rejections) if rejections else None,
        blocking_dbw=keys.blocking_dbw,
        reach_hz=width_hz(keys.adjacent_mhz or 1000 * _ADJACENT_SHARE * keys.freq_ghz),
    )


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
