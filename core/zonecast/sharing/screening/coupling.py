"""The interference model: from a path's loss and both antennas' gains to a margin."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from zonecast.base.arrays import Floats, floats
from zonecast.base.notices import once_each, warn
from zonecast.geo.geodesy import geodesic
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.sm1448.common import site_shielding_db
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna, HighestGain
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.emission import VARYING_NOTICES
from zonecast.scene.station.pointing import Pointing, gain_above_dbi
from zonecast.scene.station.station import EarthStation
from zonecast.schema.source import Source
from zonecast.sharing.mobile.statistics import CURVE_PCT, net_loss_db
from zonecast.sharing.screening.ends import LinkEnds as LinkEnds
from zonecast.sharing.screening.ends import far_ends, state_ground
from zonecast.sharing.screening.limits import Limits, protection_limits
from zonecast.sharing.screening.shielding import ShieldedLosses, whole_loss_db
from zonecast.sharing.screening.spectrum import Spectrum

StationGain = Callable[[Floats, Floats], Floats]  # of azimuth and elevation
Direction = tuple[Floats, Floats]  # azimuth and elevation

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
    gains_dbi: Floats  # the sum for which the loss was found; a sector's is its mean


@dataclass(frozen=True, kw_only=True)
class Screener:
    """Judges a station's emission, wherever it may stand. It is small enough to send to workers."""

    model: P452
    station: EarthStation
    antenna: Antenna  # across a band, the envelope of `antennas`
    antennas: Mapping[float, Antenna]  # by the frequency of a path, if the carrier is tunable
    height_m: float  # above the model's ground
    transmits: bool
    edges_hz: tuple[float, float]  # of its band
    time_pct: tuple[float, ...]  # of the year
    stated_pct: tuple[float, ...]  # as the criterion has them, which may be of the worst month
    summed: tuple[bool, ...]
    between: tuple[int, ...]  # the levels that are interpolated
    blocking: bool  # the first level is that of blocking
    radius_km: float

    def pointing(self, lat: float, lon: float) -> Pointing:
        """The directions of the station's beam from one place."""
        return self.station.at(lat, lon).pointing()

    def gain_toward(
        self, ends: LinkEnds, lat: float, lon: float, lowest_deg: Floats | None = None
    ) -> StationGain:
        """The station's gain along a path to each of these ends, at that path's frequency.

        `lowest_deg` is, for each end, an elevation below which the station would not point.
        """
        pointing = self.pointing(lat, lon)
        if not self.antennas and lowest_deg is None:
            return partial(pointing.highest_gain_dbi, self.antenna)

        def gain_dbi(azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
            each_dbi = np.empty(len(ends))
            for freq_ghz in np.unique(ends.freq_ghz).tolist():
                own, antenna = ends.freq_ghz == freq_ghz, self.antennas.get(freq_ghz, self.antenna)
                way = antenna, azimuth_deg[own], elevation_deg[own]
                each_dbi[own] = (
                    pointing.highest_gain_dbi(*way)
                    if lowest_deg is None
                    else gain_above_dbi(self.station.aim, pointing, *way, lowest_deg[own])
                )
            return each_dbi

        return gain_dbi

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
        at_station, at_end, shielding_db = self.directions(ends, paths, gain_dbi, outward)
        station_dbi, link_dbi = gain_dbi(*at_station), ends.antennas.gain_dbi(*at_end)
        if isinstance(paths, ShieldedLosses):  # a shield adds loss, and takes away no gain
            paths = paths.but_for(floats(shielding_db) > 0)  # those below the given horizon
            at_station, at_end, shielding_db = self.directions(ends, paths.bare, gain_dbi, outward)
            station_dbi = np.maximum(station_dbi, gain_dbi(*at_station))
            link_dbi = np.maximum(link_dbi, ends.antennas.gain_dbi(*at_end))
        if ends.is_sector.any():
            ends = ends[np.broadcast_to(np.arange(len(ends)), link_dbi.shape)]
            return self._with_sectors(
                ends, paths, at_end, station_dbi, link_dbi, shielding_db, coarse
            )
        gains_dbi, levels = station_dbi + link_dbi, len(self.time_pct)
        loss_db = whole_loss_db(paths, gains_dbi, shielding_db)
        net_db = loss_db - gains_dbi
        margin_db = net_db[:levels] - ends.isolation_db.T
        return Coupling(
            station_dbi, link_dbi, loss_db[:levels], margin_db, margin_db, net_db[levels:], None,
            gains_dbi,
        )  # fmt: skip

    def directions(
        self, ends: LinkEnds, paths: Losses, gain_dbi: StationGain, outward: bool
    ) -> tuple[Direction, Direction, Floats | float]:
        """Those of each path at the station and at its far end, and what a given horizon adds."""
        first = paths.azimuth_deg, paths.horizon_deg
        last = paths.back_azimuth_deg, paths.other_horizon_deg
        at_station, at_end = (first, last) if outward else (last, first)
        (azimuth_deg, elevation_deg), (toward_deg, rise_deg) = at_station, at_end
        if ends.ground_uncertainty_m.any():
            tilt_deg = _worst_tilt_deg(ends, paths, gain_dbi, at_station, at_end)
            elevation_deg = elevation_deg - tilt_deg * paths.line_of_sight
            rise_deg = rise_deg + tilt_deg
        elevation_deg, shielding_db = self.shielded(azimuth_deg, elevation_deg)
        return (azimuth_deg, elevation_deg), (toward_deg, rise_deg), shielding_db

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
        gains_dbi = station_dbi + link_dbi
        loss_db = whole_loss_db(paths, gains_dbi, shielding_db)
        loss_db[:, own] += sectors.clutter_db(ends.freq_ghz[own], paths.distance_km[own])
        net_db = loss_db - station_dbi - link_dbi
        loss_db, curve_db = loss_db[:levels], net_db[levels:]
        margin_db = net_db[:levels] - ends.isolation_db.T
        if not moving:
            return Coupling(
                station_dbi, link_dbi, loss_db, margin_db, margin_db, curve_db, None, gains_dbi
            )

        spread_db = exceeded_dbi - mean_dbi[:, None]
        allowance_db = net_loss_db(
            sectors.statistics, floats(curve_db[:, own].T), spread_db, np.arange(len(own)),
            sectors.activity, floats(self.time_pct),
        ) - net_db[:levels, own]  # fmt: skip
        summed_allowance_db = allowance_db.copy()
        if sectors.statistics == "convolution":
            summed_allowance_db = np.minimum(allowance_db, -to_db(sectors.activity))
        if self.blocking:  # an amplifier overloads at once, so the highest gain counts
            allowance_db[0] = summed_allowance_db[0] = -spread_db[:, 0]
        summed_db = margin_db.copy()
        summed_db[:, own] += summed_allowance_db
        margin_db[:, own] += allowance_db
        link_dbi[own] -= allowance_db[margin_db[:, own].argmin(axis=0), np.arange(len(own))]
        return Coupling(
            station_dbi, link_dbi, loss_db, margin_db, summed_db, curve_db, spread_db, gains_dbi
        )

    def shielded(self, azimuth_deg: Floats, elevation_deg: Floats) -> tuple[Floats, Floats | float]:
        """The elevation at which a path leaves the station, and what a given horizon adds to it."""
        if self.station.horizon is None:
            return elevation_deg, 0.0
        horizon_deg, horizon_km = self.station.horizon.at(azimuth_deg)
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
    most_deg = np.degrees(np.arctan2(ends.ground_uncertainty_m, 1000 * paths.distance_km))
    on_axis_deg = np.clip(ends.antennas.elevation_deg - rise_deg, 0, most_deg)
    tilts_deg = np.array([on_axis_deg, 0 * most_deg, most_deg])
    gains_dbi = [
        gain_dbi(azimuth_deg, elevation_deg - tilt_deg * paths.line_of_sight)
        + ends.highest_gain_dbi(toward_deg, rise_deg + tilt_deg)
        for tilt_deg in tilts_deg
    ]
    return floats(np.choose(np.argmax(gains_dbi, axis=0), tilts_deg))


def thinned(screener: Screener, ends: LinkEnds) -> tuple[Screener, LinkEnds]:
    """The screener and the ends with fewer interpolated levels, for a raster."""
    between = screener.between[_THINNED - 1 :: _THINNED]
    kept = [n for n in range(len(screener.time_pct)) if n in between or n not in screener.between]
    return replace(
        screener,
        time_pct=tuple(screener.time_pct[level] for level in kept),
        stated_pct=tuple(screener.stated_pct[level] for level in kept),
        summed=tuple(screener.summed[level] for level in kept),
        between=(),
    ), replace(ends, isolation_db=ends.isolation_db[:, kept])


@dataclass(frozen=True, kw_only=True)
class Coupled:
    """A station and the links and sectors round it, ready for any place."""

    band: SharedBand
    screener: Screener
    limits: Limits
    overlap_mhz: Floats  # of every link and sector
    gap_mhz: Floats  # between its channel and the station's band
    ends: LinkEnds  # of those that count
    neighbours: LinkEnds  # of those just outside the band that do not, as if they were inside it

    @property
    def names(self) -> NDArray[np.object_]:
        return self.band.terrestrial.names


def couple_band(band: SharedBand) -> Coupled:
    """Prepare a station and its terrestrial stations for screening at any place."""
    limits = protection_limits(band)
    spectrum = Spectrum(band, limits)
    ends = far_ends(band, limits, spectrum.emissions())
    antenna, antennas = _antennas(band, ends)
    screener = Screener(
        model=band.model,
        station=band.station,
        antenna=antenna,
        antennas=antennas,
        height_m=band.station.height_m + max(band.station.ground_m or 0.0, 0.0),
        transmits=band.emission.transmits,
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
            "risk",
            "beyond_radius",
            f"{band.terrestrial.noun.capitalize()}s farther than {band.radius_km:g} km are left "
            "out, however much interference they would add.",
        )
    overlap_hz = spectrum.overlap_hz
    return Coupled(
        band=band,
        screener=screener,
        limits=limits,
        overlap_mhz=overlap_hz / 1e6
        if band.emission.bandwidth_mhz
        else np.where(overlap_hz > 0, np.nan, 0),
        gap_mhz=spectrum.gap_hz / 1e6,
        ends=ends,
        neighbours=far_ends(band, limits, spectrum.neighbours()),
    )


def _antennas(band: SharedBand, ends: LinkEnds) -> tuple[Antenna, dict[float, Antenna]]:
    """The station's antenna and, if its carrier is tunable, that at the frequency of each path."""
    station, emission = band.station, band.emission
    if not emission.tunable or isinstance(station.pattern, Source) or not len(ends):
        return station.antenna(emission.freq_ghz), {}
    with once_each(VARYING_NOTICES):
        each = {
            freq_ghz: station.antenna(float(np.clip(freq_ghz, *emission.band_ghz)))
            for freq_ghz in np.unique(ends.freq_ghz).tolist()
        }
    return HighestGain(tuple(each.values())), each


def check_place(coupled: Coupled, lat: float, lon: float, reach_km: float, key: str) -> None:
    """Warn if the register is far away, since a wrong coordinate would give a good margin."""
    coupled.screener.model.terrain.refuse_swapped(lat, lon, key)
    terrestrial = coupled.band.terrestrial
    distance_km = geodesic(lat, lon, terrestrial.lat, terrestrial.lon)[0] - reach_km
    tables = ("link of the register", "base station")
    for what, own_km in zip(tables, np.split(distance_km, [terrestrial.links]), strict=True):
        if len(own_km) and own_km.min() > _FAR_KM:
            warn(
                "risk",
                "far_register",
                f"The nearest {what} is {own_km.min():,.0f} km away. Check the signs and the order "
                "of latitude and longitude, in the table and for the station.",
            )
