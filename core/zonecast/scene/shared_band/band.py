"""An earth station and the links and base stations round it, from their keys."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from zonecast.base.arrays import Bools
from zonecast.base.errors import InputError
from zonecast.base.notices import listing, once_each, warn
from zonecast.geo.geodesy import geodesic
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452.model import P452
from zonecast.radio.criteria import NAMED, Criterion
from zonecast.radio.density import MHZ, Density, width_hz
from zonecast.scene.base_stations.table import load_network
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.land.worst_month import of_the_year_pct
from zonecast.scene.links.register import Register, load_register
from zonecast.scene.shared_band.keys import AdjacentKeys, SharedBandKeys
from zonecast.scene.station.criterion import protection_criterion
from zonecast.scene.station.emission import Emission, read_emission
from zonecast.scene.station.keys import TRANSMITS
from zonecast.scene.station.station import EarthStation, read_station
from zonecast.scene.terrestrial.stations import TerrestrialStations, terrestrial_stations
from zonecast.schema.conditions import holds
from zonecast.schema.source import Source

FROM_NOISE = (None, "ap7", "i_over_n")  # the criteria that follow from the victim's noise
_ADJACENT_SHARE = 0.2  # of the station's frequency
_NONE = np.zeros(0)
_NOBODY = TerrestrialStations(
    register=None, network=None, links=0, names=np.zeros(0, object), rows=np.zeros(0, int),
    lat=_NONE, lon=_NONE, height_m=_NONE, ground_m=_NONE, freq_ghz=_NONE, bandwidth_mhz=_NONE,
    power_dbw=_NONE,
)  # fmt: skip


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
    """One emission of a station, the terrestrial stations in its band, and the criterion."""

    station: EarthStation
    emission: Emission
    terrestrial: TerrestrialStations
    model: P452
    radius_km: float | None
    adjacent: Adjacent | None
    criterion: str | Source | None
    levels: Criterion | None  # unless they follow from the noise
    i_over_n_db: float
    of_the_year_pct: Callable[[Sequence[float]], list[float]]


def read_shared_band(keys: SharedBandKeys) -> SharedBand:
    """Read the station, its emission, the terrain and the terrestrial stations of a study."""
    _check_tables(keys)
    band = read_protected_band(keys)
    terrestrial = _terrestrial(keys, band)
    # The worst month stands out most toward the poles.
    lat = dict(keys).get("lat", np.abs(terrestrial.lat).max())
    return replace(
        band, terrestrial=terrestrial, of_the_year_pct=partial(of_the_year_pct, keys, lat=lat)
    )


def read_protected_band(keys: SharedBandKeys, model: P452 | None = None) -> SharedBand:
    """The same with no terrestrial stations yet. `model` is on terrain that is open already."""
    emission = read_emission(keys)
    if emission.transmits and emission.density is None:
        raise InputError(
            "missing. A transmitting station needs this key or power_dbw.",
            "power_dbw_hz",
            code="missing",
        )
    adjacent, levels = _adjacent(keys, emission), _levels(keys, emission)
    station = read_station(keys, _pattern_of(keys, levels))
    _state_station(station)
    model = model or open_p452(keys)
    _state_shielding(station, model.terrain)
    return SharedBand(
        station=station if model.terrain.smooth else replace(station, ground_m=None),
        emission=emission,
        terrestrial=_NOBODY,
        model=model,
        adjacent=adjacent,
        levels=levels,
        of_the_year_pct=partial(of_the_year_pct, keys, lat=station.lat),
        **keys.pick(("radius_km", "criterion", "i_over_n_db")),
    )


def _terrestrial(keys: SharedBandKeys, band: SharedBand) -> TerrestrialStations:
    station, emission, adjacent = band.station, band.emission, band.adjacent
    terrain = band.model.terrain
    reach_mhz = (emission.bandwidth_mhz or 1e-3) / 2 + (adjacent.reach_hz / MHZ if adjacent else 0)

    def may_count(register: Register) -> Bools:
        """The links for whose ground it is worth fetching terrain."""
        apart_mhz = np.abs(register["freq_ghz"] - emission.freq_ghz) * 1000
        near: Bools = apart_mhz <= reach_mhz + register["bandwidth_mhz"] / 2
        if keys.radius_km and not np.isnan(station.lon):
            end = "rx" if emission.transmits else "tx"
            far = register[f"{end}_lat"], register[f"{end}_lon"]
            near &= geodesic(station.lat, station.lon, *far)[0] <= keys.radius_km
        return near

    register = network = None
    if keys.links:
        needs: tuple[str, ...] = (
            ("rx_gain_dbi",) if emission.transmits else ("tx_gain_dbi", "power_dbw")
        )
        ground = None if terrain.smooth else terrain.known_ground_m
        wanted = may_count if terrain.fetches else None
        needs = ("freq_ghz", "bandwidth_mhz", *needs)
        register = load_register(keys, needs, ground, wanted, keys.fs_gain_dbi)
        if not (emission.transmits or np.isnan(station.lon)):
            register = register.each_transmitter_once((station.lat, station.lon))
    if keys.base_stations:
        network = load_network(keys.base_stations, keys, emission.freq_ghz, reach_mhz)
    return terrestrial_stations(register, network, emission.transmits, terrain.smooth)


def _check_tables(keys: SharedBandKeys) -> None:
    if keys.links is None and keys.base_stations is None:
        raise InputError(
            "missing. Give a register of links, or base_stations, or both.", "links", code="missing"
        )
    if keys.base_stations and holds(TRANSMITS.clauses, dict(keys)):
        raise InputError(
            "base stations are modelled only as interferers, so they cannot be used with a "
            "transmitting station.",
            "base_stations",
            code="conflict",
        )


def _state_station(station: EarthStation) -> None:
    if station.diameter_m and station.diameter_m > 2 * station.height_m:
        warn(
            "risk",
            "dish_height",
            f"The centre of a {station.diameter_m:g} m dish is higher than the height_m of "
            f"{station.height_m:g} m, and a higher antenna has less loss. Give its true height.",
        )
    if station.horizon and station.horizon.elevation_deg.max() > 0:
        warn(
            "risk",
            "given_horizon",
            "P.452 takes its horizon only from the terrain, so the given horizon is applied as the "
            "site shielding of Appendix 7. Give a dem to get the true loss.",
        )


def _state_shielding(station: EarthStation, terrain: Terrain) -> None:
    """Check a station's shields or, while it is being sited, say where they and a mask count."""
    if not np.isnan(station.lon):
        if station.shields:
            station.check_shields(terrain)
        return
    if station.shields:
        warn(
            "risk",
            "shields_not_mapped",
            "The shields are included in the margins of the listed sites, with at most "
            f"{station.shields.limit_db:g} dB of loss. They are not included in the map, the "
            "constraints or the contours.",
        )
    if station.aim.mask and station.tracks:
        warn(
            "assumption",
            "mask_not_mapped",
            "The elevation mask is included in the margins of the listed sites. The map and the "
            f"constraints use its lowest value, {station.aim.min_elevation_deg:g}°, on every "
            "azimuth.",
        )


def _levels(keys: SharedBandKeys, emission: Emission) -> Criterion | None:
    """The criterion's own levels. A named one may change across a band, and the lowest counts."""
    if keys.criterion in FROM_NOISE:
        return None
    named = isinstance(keys.criterion, str) and keys.criterion in NAMED
    found, faults = [], []
    with once_each(("unverified",)):
        for freq_ghz in emission.inner_frequencies_ghz() if named else [emission.freq_ghz]:
            try:
                found.append(protection_criterion(keys.criterion or "", freq_ghz))
            except InputError as error:
                faults.append(error)
    if not found:
        raise faults[0]
    return min(found, key=lambda each: min(level.density_dbw_hz for level in each.levels))


def _pattern_of(keys: SharedBandKeys, levels: Criterion | None) -> str:
    """The pattern that goes with the criterion, for a station that names none."""
    if keys.pattern or levels is None or levels.pattern is None:
        return "ap7"
    warn(
        "note",
        "pattern_of_criterion",
        f"No antenna pattern was given, so {levels.pattern} is used, to match the criterion "
        f"{keys.criterion}.",
    )
    return levels.pattern


def _adjacent(keys: SharedBandKeys, emission: Emission) -> Adjacent | None:
    if keys.given(AdjacentKeys.declared()) in ([], ["adjacent_mhz"]):
        return None
    if emission.bandwidth_mhz is None:
        raise InputError(
            "missing. The station's band is needed to find the adjacent channels.",
            "bandwidth_mhz",
            code="missing",
        )
    rejections = [db for db in (keys.filter_rejection_db, keys.selectivity_db) if db is not None]
    tests = {
        "unwanted emissions (unwanted_dbw_mhz)": keys.unwanted_dbw_mhz is None,
        "what passes the filter (filter_rejection_db)": not rejections,
        "blocking (blocking_dbw)": keys.blocking_dbw is None,
    }
    if untested := [test for test, missing in tests.items() if missing]:
        warn(
            "risk",
            "adjacent_untested",
            f"Adjacent channels are not tested for {listing(untested)}.",
        )
    return Adjacent(
        unwanted=None
        if keys.unwanted_dbw_mhz is None
        else Density(*keys.stated("unwanted_dbw_mhz")),
        filter_db=keys.filter_rejection_db or 0.0,
        leak_db=sum(rejections) if rejections else None,
        blocking_dbw=keys.blocking_dbw,
        reach_hz=width_hz(keys.adjacent_mhz or 1000 * _ADJACENT_SHARE * emission.freq_ghz),
    )
