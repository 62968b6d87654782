"""Every link against a station at one place, each over its own profile."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import geodesic
from zonecast.sharing.screening.bound import negligible
from zonecast.sharing.screening.coupling import LinkEnds, Station
from zonecast.sharing.screening.subbands import MOST_SUBBANDS

_LINKS_IN_A_PIECE = 256
_LONG_TERM_FROM_PCT = 10.0


@dataclass(frozen=True)
class Screening:
    links: pd.DataFrame  # those that were traced, indexed by their position in the register
    beyond: Ints  # positions of those outside the radius
    single_margin_db: float
    aggregate_margin_db: float

    @property
    def margin_db(self) -> float:
        return min(self.single_margin_db, self.aggregate_margin_db)

    def worst(self, most: int) -> pd.DataFrame:
        return self.links.sort_values("margin_db", kind="stable").head(most)


def screen_at(station: Station, ends: LinkEnds, lat: float, lon: float) -> Screening:
    near = geodesic(lat, lon, ends.lat, ends.lon)[0] <= station.radius_km
    beyond, ends = ends.position[~near], ends[near]
    station.pointing(lat, lon)  # a satellite out of sight is an error even with no links
    ends = ends[~_spared(station, ends, lat, lon)]
    if not len(ends):
        return Screening(pd.DataFrame({"margin_db": np.zeros(0)}), beyond, np.inf, np.inf)
    pieces = [
        ends[start : start + _LINKS_IN_A_PIECE] for start in range(0, len(ends), _LINKS_IN_A_PIECE)
    ]
    work = partial(_trace, station, lat, lon)
    frames, sums = zip(*run_pieces(work, pieces, "Tracing links", "threads"), strict=True)
    links = pd.concat(frames)
    single_db = links["margin_db"].to_numpy().min()
    aggregate_db = station.aggregate_margin_db(np.sum(sums, axis=0), single_db)
    return Screening(links, beyond, float(single_db), float(aggregate_db))


def _spared(station: Station, ends: LinkEnds, lat: float, lon: float) -> Bools:
    """A link that cannot matter is still traced, unless it would need more terrain."""
    if not len(ends):
        return np.full(0, False)
    off_dem = np.isnan(station.model.terrain.known_ground_m(ends.lat, ends.lon))
    return off_dem & negligible(station, ends, lat, lon, 0.0) if off_dem.any() else off_dem


def _trace(station: Station, lat: float, lon: float, ends: LinkEnds) -> tuple[pd.DataFrame, Floats]:
    # From the interferer: near grazing, P.452 is not quite reciprocal.
    link, here = (ends.lat, ends.lon, ends.height_m), (lat, lon, station.height_m)
    if outward := station.transmits:
        paths = station.model.paths(*here, *link, ends.freq_ghz, station.time_pct)
    else:
        paths = station.model.paths(*link, *here, ends.freq_ghz, station.time_pct)
    gain_dbi = partial(station.pointing(lat, lon).highest_gain_dbi, station.antenna)
    coupling = station.couple(ends, paths, gain_dbi, outward)
    margins_db, time_pct = coupling.margin_db, np.array(station.time_pct)
    level, long_term = margins_db.argmin(axis=0), time_pct >= _LONG_TERM_FROM_PCT
    columns: dict[str, Any] = {"margin_db": margins_db.min(axis=0)}
    for term, own in (("long", long_term), ("short", ~long_term)):
        columns[f"{term}_term_margin_db"] = margins_db[own].min(axis=0) if own.any() else np.nan
    columns |= {
        "distance_km": paths.distance_km,
        "azimuth_deg": paths.azimuth_deg if outward else paths.back_azimuth_deg,
        "station_in_sight": paths.line_of_sight,
        "horizon_gain_dbi": coupling.station_gain_dbi,
        "other_horizon_gain_dbi": coupling.link_gain_dbi,
        "level": level,
        "time_pct": time_pct[level],
        "loss_db": coupling.loss_db[level, np.arange(len(ends))],
    }
    numbers = np.arange(MOST_SUBBANDS)[:, None]
    members = (ends.subbands[:, 0] <= numbers) & (numbers < ends.subbands[:, 1])
    sums = (members[:, None] * station.shares(margins_db)).sum(axis=2)
    return pd.DataFrame(columns, ends.position), sums
