"""The interference model: from a path's loss and both antennas' gains to a margin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import warn
from zonecast.geo.geodesy import geodesic
from zonecast.geo.horizon import Horizon
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.sm1448.common import site_shielding_db
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna
from zonecast.radio.fixed import FixedAntennas
from zonecast.scene.links.register import End, Register
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.pointing import Aim, Pointing, station_pointing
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

    def __getitem__(self, index: Bools | Ints | slice) -> Self:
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
    aim: Aim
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
class Coupled:
    """A station and a register, ready for any place."""

    station: Station
    register: Register
    limits: Limits
    overlap_mhz: Floats  # of every link
    ends: LinkEnds  # of those that overlap


def couple_band(band: SharedBand) -> Coupled:
    register, limits = band.register, protection_limits(band)
    low_hz, high_hz = _shared_band_hz(band)
    overlap_hz = np.maximum(high_hz - low_hz, 0)
    coupled_dbw_hz = _coupled_dbw_hz(band, overlap_hz, limits)
    inside = np.flatnonzero(overlap_hz)
    end: End = "rx" if band.transmits else "tx"
    ends = LinkEnds(
        position=inside,
        lat=register[f"{end}_lat"][inside],
        lon=register[f"{end}_lon"][inside],
        height_m=np.maximum(register[f"{end}_height_m"][inside], _LOWEST_ANTENNA_M),
        freq_ghz=_path_freq_ghz(band.freq_ghz, (low_hz + high_hz)[inside] / 2e9),
        antennas=register.antennas(end)[inside],
        isolation_db=(coupled_dbw_hz - limits.allowed_dbw_hz).T[inside],
        subbands=subbands(low_hz[inside], high_hz[inside], limits.ref_bandwidth_hz.max()),
    )
    station = Station(
        model=band.model,
        antenna=band.antenna,
        aim=band.aim,
        height_m=band.height_m,
        transmits=band.transmits,
        horizon=band.horizon,
        time_pct=limits.time_pct,
        summed=limits.summed,
        radius_km=band.radius_km or np.inf,
    )
    if band.radius_km:
        warn(f"Links farther than {band.radius_km:g} km are left out, whatever they would add.")
    shown_mhz = overlap_hz / 1e6 if band.bandwidth_mhz else np.where(overlap_hz > 0, np.nan, 0)
    return Coupled(station, register, limits, shown_mhz, ends)


def check_place(coupled: Coupled, lat: float, lon: float, reach_km: float, key: str) -> None:
    """A slip in any coordinate would otherwise read as a fine margin."""
    coupled.station.model.terrain.refuse_swapped(lat, lon, key)
    ends = coupled.register["tx_lat"], coupled.register["tx_lon"]
    if (nearest_km := geodesic(lat, lon, *ends)[0].min() - reach_km) > _FAR_KM:
        warn(
            f"The nearest link of the register is {nearest_km:,.0f} km away. Check the signs and "
            "the order of latitude and longitude, there and here."
        )


def _shared_band_hz(band: SharedBand) -> tuple[Floats, Floats]:
    """The edges of what each link has in common with the station. They cross if that is nothing."""
    own_hz, own_half_hz = band.freq_ghz * 1e9, (band.bandwidth_mhz or 0) * 5e5 or 1.0
    link_hz, link_half_hz = band.register["freq_ghz"] * 1e9, band.register["bandwidth_mhz"] * 5e5
    # Rounded, so that channels which only touch do not overlap.
    low_hz = np.round(np.maximum(own_hz - own_half_hz, link_hz - link_half_hz), 3)
    high_hz = np.round(np.minimum(own_hz + own_half_hz, link_hz + link_half_hz), 3)
    if band.bandwidth_mhz is None:
        warn(
            f"No bandwidth_mhz was given, so only the links that cover {band.freq_ghz:g} GHz count."
        )
    if (low_hz >= high_hz).all():
        warn(
            "No link overlaps the station in frequency, so every margin is infinite. The links "
            f"lie between {link_hz.min() / 1e9:g} and {link_hz.max() / 1e9:g} GHz."
        )
    return low_hz, high_hz


def _path_freq_ghz(own_ghz: float, shared_ghz: Floats) -> Floats:
    steps = np.round((shared_ghz / own_ghz - 1) / _FREQ_STEP)
    return floats(np.clip(own_ghz * (1 + steps * _FREQ_STEP), *P452_FREQ_RANGE_GHZ))


def _coupled_dbw_hz(band: SharedBand, overlap_hz: Floats, limits: Limits) -> Floats:
    """The interferer's density, averaged over the victim's worst reference bandwidth."""
    register, own_dbw_hz = band.register, band.power_dbw_hz
    link_hz = register["bandwidth_mhz"] * 1e6
    source_dbw_hz: Floats
    victim_hz: Floats | float
    if own_dbw_hz is None:
        source_dbw_hz = register["power_dbw"] - to_db(link_hz)
        victim_hz = (band.bandwidth_mhz or np.inf) * 1e6
    else:
        register.assume("rx_feeder_loss_db", 0)
        source_dbw_hz, victim_hz = own_dbw_hz - register["rx_feeder_loss_db"], link_hz
    # A station whose band is not known may take in the whole of a link's.
    shared_hz = overlap_hz if band.bandwidth_mhz else link_hz
    window_hz = np.minimum(limits.ref_bandwidth_hz[:, None], victim_hz)
    return source_dbw_hz + to_db(np.minimum(shared_hz / window_hz, 1))
