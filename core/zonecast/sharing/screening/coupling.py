"""The interference model: from a path's loss and both antennas' gains to a margin."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import warn
from zonecast.geo.geodesy import geodesic
from zonecast.geo.horizon import Horizon
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.sm1448.common import site_shielding_db
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.pointing import Aim, Pointing, station_pointing
from zonecast.sharing.mobile.statistics import CURVE_PCT, net_loss_db
from zonecast.sharing.screening.ends import LinkEnds as LinkEnds
from zonecast.sharing.screening.ends import far_ends, state_ground
from zonecast.sharing.screening.limits import Limits, protection_limits
from zonecast.sharing.screening.spectrum import Spectrum

StationGain = Callable[[Floats, Floats], Floats]  # of azimuth and elevation

_FAR_KM = 400.0
_NEPERS_PER_DB = np.log(10) / 10
_THINNED = 4  # of the interpolated levels, a raster keeps one in so many


class Coupling(NamedTuple):
    """Losses and margins have a row for each level."""

    station_gain_dbi: Floats
    link_gain_dbi: Floats  # a sector's is the steady gain that would leave its least margin
    loss_db: Floats  # with any clutter
    margin_db: Floats
    summed_db: Floats  # the margins to add up, where sectors' distributions would cost too much
    curve_db: Floats  # loss less both gains, for any percentages beyond the levels'
    spread_db: Floats | None  # for each sector, its gains at EXCEEDED over that in `curve_db`


@dataclass(frozen=True, kw_only=True)
class Station:
    """An earth station wherever it may stand. It is small enough to send with each piece."""

    model: P452
    antenna: Antenna
    aim: Aim
    height_m: float  # above the model's ground
    transmits: bool
    horizon: Horizon | None  # one that was given in place of terrain
    edges_hz: tuple[float, float]  # of its band
    time_pct: tuple[float, ...]  # of the year
    stated_pct: tuple[float, ...]  # as the criterion has them, which may be of the worst month
    summed: tuple[bool, ...]
    between: tuple[int, ...]  # the levels that are interpolated
    blocking: bool  # the first level is that of blocking
    radius_km: float

    def pointing(self, lat: float, lon: float) -> Pointing:
        return station_pointing(self.aim, lat, lon)

    def path_pct(self, ends: LinkEnds) -> tuple[float, ...]:
        """The percentages for which `couple` needs the loss to these ends."""
        moving = ends.sectors and ends.sectors.statistics != "highest" and ends.is_sector.any()
        return self.time_pct + CURVE_PCT if moving else self.time_pct

    def couple(
        self, ends: LinkEnds, paths: Losses, gain_dbi: StationGain, outward: bool = False,
        coarse: bool = False,
    ) -> Coupling:  # fmt: skip
        """Paths run to the station, or `outward` from it. One end may serve many paths.

        `coarse` takes sectors' gains from fewer beams, in directions rounded to a degree.
        """
        first = paths.azimuth_deg, paths.horizon_deg
        last = paths.back_azimuth_deg, paths.other_horizon_deg
        (azimuth_deg, elevation_deg), (toward_deg, rise_deg) = (
            (first, last) if outward else (last, first)
        )
        if ends.doubt_m.any():
            tilt_deg = _worst_tilt_deg(
                ends, paths, gain_dbi, (azimuth_deg, elevation_deg), (toward_deg, rise_deg)
            )
            elevation_deg, rise_deg = (
                elevation_deg - tilt_deg * paths.line_of_sight,
                rise_deg + tilt_deg,
            )
        elevation_deg, shielding_db = self._shielded(azimuth_deg, elevation_deg)
        station_dbi = gain_dbi(azimuth_deg, elevation_deg)
        link_dbi = ends.antennas.gain_dbi(toward_deg, rise_deg)
        if ends.is_sector.any():
            ends = ends[np.broadcast_to(np.arange(len(ends)), link_dbi.shape)]
            at_sector = toward_deg, rise_deg
            return self._with_sectors(
                ends, paths, at_sector, station_dbi, link_dbi, shielding_db, coarse
            )
        gains_dbi, levels = station_dbi + link_dbi, len(self.time_pct)
        loss_db = paths.loss_db(gains_dbi) + shielding_db
        net_db = loss_db - gains_dbi
        margin_db = net_db[:levels] - ends.isolation_db.T
        return Coupling(
            station_dbi, link_dbi, loss_db[:levels], margin_db, margin_db, net_db[levels:], None
        )

    def _with_sectors(
        self, ends: LinkEnds, paths: Losses, at_sector: tuple[Floats, Floats], station_dbi: Floats,
        link_dbi: Floats, shielding_db: Floats | float, coarse: bool,
    ) -> Coupling:  # fmt: skip
        assert ends.sectors is not None
        own, levels = np.flatnonzero(ends.is_sector), len(self.time_pct)
        sectors = ends.sectors[own]
        moving = sectors.statistics != "highest"
        exceeded_dbi, mean_dbi = sectors.gains_dbi(at_sector[0][own], at_sector[1][own], coarse)
        link_dbi[own] = mean_dbi if moving else exceeded_dbi[:, 0]
        loss_db = paths.loss_db(station_dbi + link_dbi) + shielding_db
        loss_db[:, own] += sectors.clutter_db(ends.freq_ghz[own], paths.distance_km[own])
        net_db = loss_db - station_dbi - link_dbi
        loss_db, curve_db = loss_db[:levels], net_db[levels:]
        margin_db = net_db[:levels] - ends.isolation_db.T
        if not moving:
            return Coupling(station_dbi, link_dbi, loss_db, margin_db, margin_db, curve_db, None)

        spread_db = exceeded_dbi - mean_dbi[:, None]
        credit_db = net_loss_db(
            sectors.statistics, floats(curve_db[:, own].T), spread_db, np.arange(len(own)),
            sectors.activity, floats(self.time_pct),
        ) - net_db[:levels, own]  # fmt: skip
        summed_credit_db = credit_db.copy()
        if sectors.statistics == "convolution":
            summed_credit_db = np.minimum(credit_db, -to_db(sectors.activity))
        if self.blocking:  # an amplifier overloads at once, so the highest gain counts
            credit_db[0] = summed_credit_db[0] = -spread_db[:, 0]
        summed_db = margin_db.copy()
        summed_db[:, own] += summed_credit_db
        margin_db[:, own] += credit_db
        link_dbi[own] -= credit_db[margin_db[:, own].argmin(axis=0), np.arange(len(own))]
        return Coupling(station_dbi, link_dbi, loss_db, margin_db, summed_db, curve_db, spread_db)

    def _shielded(
        self, azimuth_deg: Floats, elevation_deg: Floats
    ) -> tuple[Floats, Floats | float]:
        """The elevation at which a path leaves the station, and what a given horizon adds to it."""
        if self.horizon is None:
            return elevation_deg, 0.0
        horizon_deg, horizon_km = self.horizon.at(azimuth_deg)
        above_deg = np.maximum(horizon_deg - np.maximum(elevation_deg, 0), 0)
        lowest_ghz = max(self.edges_hz[0] / 1e9, P452_FREQ_RANGE_GHZ[0])
        # Of Appendix 7's shielding against ducting (eq. 23) and troposcatter (eq. 41), the lesser.
        ducting_db = site_shielding_db(lowest_ghz, above_deg, horizon_km)
        return np.maximum(elevation_deg, horizon_deg), np.minimum(ducting_db, 10 * above_deg)

    def shares(self, margin_db: Floats) -> Floats:
        """Interference over allowance, for the levels that hold for all links together."""
        return floats(np.exp(-_NEPERS_PER_DB * margin_db[list(self.summed)]))

    def aggregate_margin_db(self, sums: Floats, single_db: Floats) -> Floats:
        """From the shares summed by sub-band and level. A link's receiver has one interferer."""
        return single_db if self.transmits else -to_db(sums.max(axis=(0, 1)))


def _worst_tilt_deg(
    ends: LinkEnds, paths: Losses, gain_dbi: StationGain, at_station: tuple[Floats, Floats],
    at_end: tuple[Floats, Floats],
) -> Floats:  # fmt: skip
    """By how much the path should be levelled, as the station may stand as high as a raised end."""
    (azimuth_deg, elevation_deg), (toward_deg, rise_deg) = at_station, at_end
    most_deg = np.degrees(np.arctan2(ends.doubt_m, 1000 * paths.distance_km))
    on_axis_deg = np.clip(ends.antennas.elevation_deg - rise_deg, 0, most_deg)
    tilts_deg = np.array([on_axis_deg, 0 * most_deg, most_deg])
    gains_dbi = [
        gain_dbi(azimuth_deg, elevation_deg - tilt_deg * paths.line_of_sight)
        + ends.highest_gain_dbi(toward_deg, rise_deg + tilt_deg)
        for tilt_deg in tilts_deg
    ]
    return floats(np.choose(np.argmax(gains_dbi, axis=0), tilts_deg))


def thinned(station: Station, ends: LinkEnds) -> tuple[Station, LinkEnds]:
    """With fewer of the levels between a criterion's own, for a raster."""
    between = station.between[_THINNED - 1 :: _THINNED]
    kept = [n for n in range(len(station.time_pct)) if n in between or n not in station.between]
    return replace(
        station,
        time_pct=tuple(station.time_pct[level] for level in kept),
        stated_pct=tuple(station.stated_pct[level] for level in kept),
        summed=tuple(station.summed[level] for level in kept),
        between=(),
    ), replace(ends, isolation_db=ends.isolation_db[:, kept])


@dataclass(frozen=True, kw_only=True)
class Coupled:
    """A station and the links and sectors round it, ready for any place."""

    band: SharedBand
    station: Station
    limits: Limits
    overlap_mhz: Floats  # of every link and sector
    gap_mhz: Floats  # between its channel and the station's band
    ends: LinkEnds  # of those that count
    neighbours: LinkEnds  # of those just outside the band that do not, as if they were inside it

    @property
    def names(self) -> NDArray[np.object_]:
        return self.band.others.names


def couple_band(band: SharedBand) -> Coupled:
    limits = protection_limits(band)
    spectrum = Spectrum(band, limits)
    ends = far_ends(band, limits, spectrum.emissions())
    station = Station(
        model=band.model,
        antenna=band.antenna,
        aim=band.aim,
        height_m=band.height_m + max(band.ground_m or 0.0, 0.0),
        transmits=band.transmits,
        horizon=band.horizon,
        edges_hz=spectrum.edges_hz,
        time_pct=tuple(band.of_the_year_pct(limits.time_pct)),
        stated_pct=limits.time_pct,
        summed=limits.summed,
        between=limits.between,
        blocking=limits.blocking,
        radius_km=band.radius_km or np.inf,
    )
    state_ground(band, ends)
    if band.radius_km:
        warn(
            f"{band.others.noun.capitalize()}s farther than {band.radius_km:g} km are left out, "
            "whatever they would add."
        )
    overlap_hz = spectrum.overlap_hz
    return Coupled(
        band=band,
        station=station,
        limits=limits,
        overlap_mhz=overlap_hz / 1e6 if band.bandwidth_mhz else np.where(overlap_hz > 0, np.nan, 0),
        gap_mhz=spectrum.gap_hz / 1e6,
        ends=ends,
        neighbours=far_ends(band, limits, spectrum.neighbours()),
    )


def check_place(coupled: Coupled, lat: float, lon: float, reach_km: float, key: str) -> None:
    """A slip in any coordinate would otherwise read as a fine margin."""
    coupled.station.model.terrain.refuse_swapped(lat, lon, key)
    others = coupled.band.others
    distance_km = geodesic(lat, lon, others.lat, others.lon)[0] - reach_km
    tables = ("link of the register", "base station")
    for what, own_km in zip(tables, np.split(distance_km, [others.links]), strict=True):
        if len(own_km) and own_km.min() > _FAR_KM:
            warn(
                f"The nearest {what} is {own_km.min():,.0f} km away. Check the signs and the "
                "order of latitude and longitude, there and here."
            )
