"""The highest e.i.r.p. toward the stations in every cell, by the engine of `siting`.

There a station in each cell faces links on masts. Here the roles are turned round: each cell holds
an isotropic transmitter, and the protected stations are the receivers on the masts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from zonecast.base import notices
from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.base.notices import warn
from zonecast.geo.geodesy import angle_between_deg
from zonecast.geo.grids import Grid
from zonecast.radio.constants import P452_FREQ_RANGE_GHZ
from zonecast.radio.decibels import to_db
from zonecast.radio.dishes import Antenna
from zonecast.radio.fixed import FixedAntennas
from zonecast.scene.links.register import Register
from zonecast.scene.shared_band.band import SharedBand
from zonecast.scene.station.antenna import build_antenna
from zonecast.scene.station.pointing import Aim, Beams, Pointing, Tracking, envelope_dbi
from zonecast.scene.terrestrial.stations import terrestrial_stations
from zonecast.sharing.licensing.pairs import Allowance, Pairs
from zonecast.sharing.screening.coupling import LinkEnds, Screener
from zonecast.sharing.screening.negligible_links import NEGLIGIBLE_MARGIN_DB
from zonecast.sharing.siting.survey import Tile, announce, map_margins, tiles_of

MOST_DBW_MHZ = 100.0  # far above any transmitter. Stations that allow more are left out
_PROBE_DBW_MHZ = MOST_DBW_MHZ - NEGLIGIBLE_MARGIN_DB
_PER_DEGREE = 100
_ANGLES_DEG = np.arange(180 * _PER_DEGREE + 1) / _PER_DEGREE


@dataclass(frozen=True)
class EirpMap:
    """Arrays of the grid's shape, NaN outside the area."""

    grid: Grid
    eirp_dbw_mhz: Floats
    station: Floats  # the position, from 1, of the station that sets it
    stations: Ints  # those that receive in the band
    thinned_m: float | None


@dataclass(frozen=True)
class _Victim:
    number: int
    screener: Screener
    end: LinkEnds  # the transmitter, as the station sees it
    antenna: Antenna
    pointing: Pointing


@dataclass(frozen=True)
class _Dishes(FixedAntennas):
    """Earth stations in the place of links' antennas. The bounds see only their peak gain."""

    which: Any = None  # of the victims
    victims: tuple[_Victim, ...] = ()
    tables_dbi: Any = None  # by off-axis angle, a row for each distinct pattern
    table: Any = None  # these three are by victim
    lowest_deg: Any = None  # of a tracking antenna, and otherwise NaN
    apart: Any = None  # it needs more than one beam or one lowest elevation

    @classmethod
    def of_victims(cls, victims: Sequence[_Victim]) -> Self:
        rows, beams, lowest_deg, apart = [], [], [], []
        for victim in victims:
            antenna, pointing = victim.antenna, victim.pointing
            still = isinstance(pointing, Beams) and len(pointing.azimuth_deg) == 1
            rows.append(
                antenna.gain_dbi(_ANGLES_DEG) if still else envelope_dbi(antenna, _ANGLES_DEG)
            )
            tracks = isinstance(pointing, Tracking)
            lowest_deg.append(
                pointing.min_elevation_deg if isinstance(pointing, Tracking) else np.nan
            )
            beams.append(getattr(pointing, "nominal", None) or (0.0, 0.0))
            station = victim.screener.station
            apart.append(not (still or tracks) or bool(station.horizon or station.aim.mask))
        distinct = {row.tobytes(): row for row in rows}
        order = {key: number for number, key in enumerate(distinct)}
        peaks_dbi = floats([victim.antenna.peak_dbi for victim in victims])
        return cls(
            **vars(FixedAntennas.of("isotropic", peaks_dbi, 1.0, *floats(beams).T)),
            which=np.arange(len(victims)),
            victims=tuple(victims),
            tables_dbi=np.array([*distinct.values()], np.float32),
            table=np.array([order[row.tobytes()] for row in rows]),
            lowest_deg=floats(lowest_deg),
            apart=np.array(apart),
        )

    def __getitem__(self, index: Any) -> Self:
        own = "pattern", "peak_dbi", "freq_ghz", "azimuth_deg", "elevation_deg", "ratio"
        return replace(self, **{n: getattr(self, n)[index] for n in (*own, "sector_deg", "which")})

    def gain_dbi(self, azimuth_deg: Numbers, elevation_deg: Numbers = 0.0) -> Floats:
        which, azimuth_deg, elevation_deg = np.broadcast_arrays(
            self.which, azimuth_deg, elevation_deg
        )
        off_deg = angle_between_deg(
            azimuth_deg, elevation_deg, self.azimuth_deg, self.elevation_deg
        )
        below_deg = np.maximum(self.lowest_deg[which] - elevation_deg, 0)
        off_deg = np.where(np.isnan(below_deg), off_deg, below_deg)
        shielding_db = np.zeros(which.shape)
        for number in np.unique(which[self.apart[which]]):
            victim, own = self.victims[number], which == number
            rise_deg, shielding_db[own] = victim.screener.shielded(
                azimuth_deg[own], elevation_deg[own]
            )
            off_deg[own] = victim.pointing.off_axis_deg(azimuth_deg[own], rise_deg)
        steps = np.minimum(np.nan_to_num(off_deg) * _PER_DEGREE, len(_ANGLES_DEG) - 1).astype(int)
        return floats(self.tables_dbi[self.table[which], steps] - shielding_db)


def map_eirp(
    bands: Sequence[SharedBand], allowances: Sequence[Allowance | None],
    band_ghz: tuple[float, float] | None, height_m: float, grid: Grid, wanted: Bools,
    resolution_m: float,
) -> EirpMap:  # fmt: skip
    """For a transmitter anywhere in `band_ghz` or, with none, in each station's own band."""
    if any(band.station.shields for band in bands):
        warn(
            "risk",
            "shields_not_mapped",
            "The map of the highest e.i.r.p. leaves out the stations' shields. The decisions "
            "include them.",
        )
    groups: dict[object, list[_Victim]] = {}
    for number, (band, allowance) in enumerate(zip(bands, allowances, strict=True)):
        if victim := _victim(number, band, allowance, band_ghz, height_m):
            # One sweep has one set of time percentages, and one height of the transmitter.
            alike = victim.screener.time_pct, victim.screener.between, victim.end.height_m[0]
            groups.setdefault(alike, []).append(victim)
    eirp = np.where(wanted, np.float32(MOST_DBW_MHZ), np.float32(np.nan))
    station, thinned_m = np.full(grid.shape, np.nan, np.float32), None
    whole = Tile.whole(grid, wanted)
    for victims in groups.values():
        screener, ends = _turned_round(victims)
        announce(screener, ends, whole, "station")
        margin_db, worst = np.full((2, *grid.shape), np.nan, np.float32)
        tiles = tiles_of(whole, resolution_m)
        thinned_m = (
            map_margins(screener, ends, tiles, resolution_m, margin_db, worst)[1] or thinned_m
        )
        lower = margin_db + _PROBE_DBW_MHZ < eirp
        eirp[lower], station[lower] = margin_db[lower] + _PROBE_DBW_MHZ, worst[lower]
    numbers = sorted(victim.number for victims in groups.values() for victim in victims)
    return EirpMap(grid, eirp, station, np.array(numbers, int), thinned_m)


def _victim(
    number: int, band: SharedBand, allowance: Allowance | None,
    band_ghz: tuple[float, float] | None, height_m: float,
) -> _Victim | None:  # fmt: skip
    """Couple a station with a transmitter that fills the band, as any application is coupled."""
    if band.emission.transmits:
        return None
    station, (low, high) = band.station, band_ghz or band.emission.band_ghz
    width_mhz = max(1000 * (high - low), 1.0)
    ends = {"lat": station.lat, "lon": station.lon, "height_m": height_m, "ground_m": np.nan}
    link = {f"{end}_{name}": value for end in ("tx", "rx") for name, value in ends.items()} | {
        "link": "", "freq_ghz": (low + high) / 2, "bandwidth_mhz": width_mhz, "tx_gain_dbi": 0.0,
        "power_dbw": _PROBE_DBW_MHZ + float(to_db(width_mhz)), "tx_pattern": "isotropic",
    }  # fmt: skip
    register = Register("", pd.DataFrame([link]), pd.DataFrame(index=[0]), np.zeros(1, int))
    probe = terrestrial_stations(register, None, False, band.model.terrain.smooth)
    if allowance and band.adjacent and band.adjacent.blocking_dbw is not None:
        allowance = replace(allowance, used=allowance.used[1:])
    with notices.collecting():
        pairs = Pairs.of(replace(band, adjacent=None), probe, np.zeros(1, int), allowance)
        if not len(pairs.ends):
            return None
        # The loss is least at the bottom of what the two share.
        freq_ghz = max(low, band.emission.band_ghz[0], P452_FREQ_RANGE_GHZ[0])
        antenna = station.antenna(freq_ghz) if band.emission.tunable else pairs.screener.antenna
        end = replace(pairs.ends, freq_ghz=floats([freq_ghz]))
        return _Victim(number, pairs.screener, end, antenna, station.pointing())


def _turned_round(victims: Sequence[_Victim]) -> tuple[Screener, LinkEnds]:
    first, count = victims[0], len(victims)
    anywhere = replace(
        first.screener.station, aim=Aim(None, None, 0.0, None), horizon=None, shields=None
    )
    transmitter = replace(
        first.screener,
        station=anywhere,
        antenna=build_antenna("omni", 1.0, gain_dbi=0.0),
        antennas={},
        height_m=float(first.end.height_m[0]),
        transmits=True,
    )
    return transmitter, LinkEnds(
        position=np.array([victim.number for victim in victims]),
        lat=floats([victim.screener.station.lat for victim in victims]),
        lon=floats([victim.screener.station.lon for victim in victims]),
        height_m=floats([victim.screener.height_m for victim in victims]),
        ground_uncertainty_m=np.zeros(count),
        freq_ghz=np.concatenate([victim.end.freq_ghz for victim in victims]),
        antennas=_Dishes.of_victims(victims),
        sectors=None,
        isolation_db=np.vstack([victim.end.isolation_db for victim in victims]),
        outside=np.full(count, False),
        edges_hz=np.vstack([victim.end.edges_hz for victim in victims]),
        subbands=np.tile([0, 1], (count, 1)),
    )
