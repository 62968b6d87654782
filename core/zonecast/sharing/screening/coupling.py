"""The interference model: from a path's loss and both antennas' gains to a margin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.base.errors import InputError
from zonecast.base.notices import warn
from zonecast.geo.geodesy import geodesic
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.sm1448.common import site_shielding_db
from zonecast.radio.constants import FREQ_RANGE_GHZ
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna
from zonecast.radio.fixed import FixedAntennas
from zonecast.scene.land.skyline import Horizon
from zonecast.scene.land.terrain import open_p452
from zonecast.scene.links.register import End, Register, load_register
from zonecast.scene.shared_band.keys import SharingKeys
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import given_horizon
from zonecast.scene.station.keys import PointingKeys
from zonecast.scene.station.pointing import Pointing, station_pointing
from zonecast.sharing.screening.limits import Limits, protection_limits
from zonecast.sharing.screening.subbands import subbands

StationGain = Callable[[Floats, Floats], Floats]  # of azimuth and elevation

# So that the channels of one mast can share a sweep. It moves a loss by about 0.1 dB.
_FREQ_STEP = 0.01
_FAR_KM = 400.0
_NEPERS_PER_DB = np.log(10) / 10
_LOWEST_ANTENNA_M = 0.1  # P.452 has no answer at ground level


@dataclass(frozen=True)
class LinkEnds:
    """The links' transmitters or, against a transmitting station, their receivers."""

    position: Ints  # in the register
    lat: Floats
    lon: Floats
    height_m: Floats
    freq_ghz: Floats
    antennas: FixedAntennas
    isolation_db: Floats  # loss less both gains that just meets a level; a column for each level
    subbands: Ints  # the first that it is in, and the one after its last

    def __len__(self) -> int:
        return len(self.position)

    def __getitem__(self, index: Any) -> Self:
        return replace(self, **{name: value[index] for name, value in vars(self).items()})


class Coupling(NamedTuple):
    """Losses and margins have a row for each level."""

    station_gain_dbi: Floats
    link_gain_dbi: Floats
    loss_db: Floats
    margin_db: Floats


@dataclass(frozen=True)
class Station:
    """An earth station wherever it may stand. It is small enough to send with each piece."""

    model: P452
    antenna: Antenna
    aim: PointingKeys
    height_m: float
    transmits: bool
    horizon: Horizon | None  # one that was given in place of terrain
    time_pct: tuple[float, ...]
    summed: tuple[bool, ...]
    radius_km: float

    def pointing(self, lat: float, lon: float) -> Pointing:
        return station_pointing(self.aim, lat, lon)

    def couple(
        self, ends: LinkEnds, paths: Losses, gain_dbi: StationGain, outward: bool = False
    ) -> Coupling:
        """Paths run to the station, or `outward` from it. One end may serve many paths."""
        first = paths.azimuth_deg, paths.horizon_deg
        last = paths.back_azimuth_deg, paths.other_horizon_deg
        (azimuth_deg, elevation_deg), at_link = (first, last) if outward else (last, first)
        elevation_deg, shielding_db = self._shielded(azimuth_deg, elevation_deg, ends.freq_ghz)
        station_dbi = gain_dbi(azimuth_deg, elevation_deg)
        link_dbi = ends.antennas.gain_dbi(*at_link)
        gains_dbi = station_dbi + link_dbi
        loss_db = paths.loss_db(gains_dbi) + shielding_db
        return Coupling(station_dbi, link_dbi, loss_db, loss_db - gains_dbi - ends.isolation_db.T)

    def _shielded(
        self, azimuth_deg: Floats, elevation_deg: Floats, freq_ghz: Floats
    ) -> tuple[Floats, Floats | float]:
        """The elevation at which a path leaves the station, and what a given horizon adds to it."""
        if self.horizon is None:
            return elevation_deg, 0.0
        horizon_deg, horizon_km = self.horizon.at(azimuth_deg)
        above_deg = np.maximum(horizon_deg - np.maximum(elevation_deg, 0), 0)
        # Of Appendix 7's shielding against ducting (eq. 23) and troposcatter (eq. 41), the lesser.
        ducting_db = site_shielding_db(float(np.min(freq_ghz)), above_deg, horizon_km)
        return np.maximum(elevation_deg, horizon_deg), np.minimum(ducting_db, 10 * above_deg)

    def shares(self, margin_db: Floats) -> Floats:
        """Interference over allowance, for the levels that hold for all links together."""
        return floats(np.exp(-_NEPERS_PER_DB * margin_db[list(self.summed)]))

    def aggregate_margin_db(self, sums: Floats, single_db: Floats) -> Floats:
        """From the shares summed by sub-band and level. A link's receiver has one interferer."""
        return single_db if self.transmits else -to_db(sums.max(axis=(0, 1)))


@dataclass(frozen=True)
class Sharing:
    station: Station
    register: Register
    limits: Limits
    overlap_mhz: Floats  # of every link
    ends: LinkEnds  # of those that overlap


def open_sharing(keys: SharingKeys) -> Sharing:
    own_dbw_hz = station_density_dbw_hz(keys)
    antenna, horizon = station_antenna(keys, keys.freq_ghz), _given_horizon(keys)
    model = open_p452(keys)
    needs = ("rx_gain_dbi",) if keys.transmits else ("tx_gain_dbi", "power_dbw")
    ground = None if model.terrain.smooth else model.terrain.known_ground_m
    register = load_register(keys, ("freq_ghz", "bandwidth_mhz", *needs), ground)
    limits = protection_limits(keys, register)
    low_hz, high_hz = _shared_band_hz(keys, register)
    overlap_hz = np.maximum(high_hz - low_hz, 0)
    coupled_dbw_hz = _coupled_dbw_hz(keys, register, own_dbw_hz, overlap_hz, limits)
    inside = np.flatnonzero(overlap_hz)
    end: End = "rx" if keys.transmits else "tx"
    ends = LinkEnds(
        inside,
        register[f"{end}_lat"][inside],
        register[f"{end}_lon"][inside],
        np.maximum(register[f"{end}_height_m"][inside], _LOWEST_ANTENNA_M),
        _path_freq_ghz(keys.freq_ghz, (low_hz + high_hz)[inside] / 2e9),
        register.antennas(end)[inside],
        (coupled_dbw_hz - limits.allowed_dbw_hz).T[inside],
        subbands(low_hz[inside], high_hz[inside], limits.ref_bandwidth_hz.max()),
    )
    aim = PointingKeys(**{name: getattr(keys, name) for name in PointingKeys.declared()})
    station = Station(
        model, antenna, aim, keys.height_m, keys.transmits, horizon, limits.time_pct,
        limits.summed, keys.radius_km or np.inf,
    )  # fmt: skip
    if keys.radius_km:
        warn(f"Links farther than {keys.radius_km:g} km are left out, whatever they would add.")
    shown_mhz = overlap_hz / 1e6 if keys.bandwidth_mhz else np.where(overlap_hz > 0, np.nan, 0)
    return Sharing(station, register, limits, shown_mhz, ends)


def check_place(sharing: Sharing, lat: float, lon: float, reach_km: float, key: str) -> None:
    """A slip in any coordinate would otherwise read as a fine margin."""
    sharing.station.model.terrain.refuse_swapped(lat, lon, key)
    ends = sharing.register["tx_lat"], sharing.register["tx_lon"]
    if (nearest_km := geodesic(lat, lon, *ends)[0].min() - reach_km) > _FAR_KM:
        warn(
            f"The nearest link of the register is {nearest_km:,.0f} km away. Check the signs and "
            "the order of latitude and longitude, there and here."
        )


def station_density_dbw_hz(keys: SharingKeys) -> float | None:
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


def _given_horizon(keys: SharingKeys) -> Horizon | None:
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


def _shared_band_hz(keys: SharingKeys, register: Register) -> tuple[Floats, Floats]:
    """The edges of what each link has in common with the station. They cross if that is nothing."""
    own_hz, own_half_hz = keys.freq_ghz * 1e9, (keys.bandwidth_mhz or 0) * 5e5 or 1.0
    link_hz, link_half_hz = register["freq_ghz"] * 1e9, register["bandwidth_mhz"] * 5e5
    # Rounded, so that channels which only touch do not overlap.
    low_hz = np.round(np.maximum(own_hz - own_half_hz, link_hz - link_half_hz), 3)
    high_hz = np.round(np.minimum(own_hz + own_half_hz, link_hz + link_half_hz), 3)
    if keys.bandwidth_mhz is None:
        warn(
            f"No bandwidth_mhz was given, so only the links that cover {keys.freq_ghz:g} GHz count."
        )
    if (low_hz >= high_hz).all():
        warn(
            "No link overlaps the station in frequency, so every margin is infinite. The links "
            f"lie between {link_hz.min() / 1e9:g} and {link_hz.max() / 1e9:g} GHz."
        )
    return low_hz, high_hz


def _path_freq_ghz(own_ghz: float, shared_ghz: Floats) -> Floats:
    steps = np.round((shared_ghz / own_ghz - 1) / _FREQ_STEP)
    return floats(np.clip(own_ghz * (1 + steps * _FREQ_STEP), *FREQ_RANGE_GHZ))


def _coupled_dbw_hz(
    keys: SharingKeys,
    register: Register,
    own_dbw_hz: float | None,
    overlap_hz: Floats,
    limits: Limits,
) -> Floats:
    """The interferer's density, averaged over the victim's worst reference bandwidth."""
    link_hz = register["bandwidth_mhz"] * 1e6
    source_dbw_hz: Floats
    victim_hz: Floats | float
    if own_dbw_hz is None:
        source_dbw_hz = register["power_dbw"] - to_db(link_hz)
        victim_hz = (keys.bandwidth_mhz or np.inf) * 1e6
    else:
        register.assume("rx_feeder_loss_db", 0)
        source_dbw_hz, victim_hz = own_dbw_hz - register["rx_feeder_loss_db"], link_hz
    # A station whose band is not known may take in the whole of a link's.
    shared_hz = overlap_hz if keys.bandwidth_mhz else link_hz
    window_hz = np.minimum(limits.ref_bandwidth_hz[:, None], victim_hz)
    return source_dbw_hz + to_db(np.minimum(shared_hz / window_hz, 1))
