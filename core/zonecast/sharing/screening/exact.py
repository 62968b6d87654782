"""Every link and sector against a station at one place, each over its own profile."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Bools, Floats, Ints, Numbers
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import geodesic
from zonecast.propagation.p452 import Losses
from zonecast.radio.decibels import from_db, to_db
from zonecast.sharing.mobile.aggregate import Interferers
from zonecast.sharing.mobile.gains import EXCEEDED
from zonecast.sharing.mobile.statistics import CURVE_PCT, rising
from zonecast.sharing.screening.coupling import Coupling, LinkEnds, Screener
from zonecast.sharing.screening.negligible_links import negligible
from zonecast.sharing.screening.shielding import NO_WALLS, CutPaths, ShieldedLosses, Walls
from zonecast.sharing.screening.sums import Sums

_LINKS_IN_A_PIECE = 256
_LONG_TERM_FROM_PCT = 10.0
_MAST_DECIMALS = 4  # of a degree: antennas this near one another share their path
_Antennas = tuple[Numbers, Numbers, Numbers]  # latitude, longitude and height


@dataclass(frozen=True, kw_only=True)
class Screening:
    lat: float
    lon: float
    links: pd.DataFrame  # the links and sectors that were traced, indexed by their position
    beyond: Ints  # positions of those outside the radius
    single_margin_db: float
    aggregate_margin_db: float
    channels: pd.DataFrame  # low_ghz, high_ghz and margin_db, across the station's band
    sums: Sums | None

    @property
    def margin_db(self) -> float:
        return min(self.single_margin_db, self.aggregate_margin_db)

    @cached_property
    def independent_margin_db(self) -> float:
        if self.sums is None or self.sums.screener.transmits or self.sums.on_one_mast:
            return self.aggregate_margin_db
        return self.sums.independent_margin_db()

    def worst(self, most: int) -> pd.DataFrame:
        return self.links.sort_values("margin_db", kind="stable").head(most)


def screen_at(screener: Screener, ends: LinkEnds, lat: float, lon: float) -> Screening:
    """Screen every link and sector against the station at one place."""
    near = geodesic(lat, lon, ends.lat, ends.lon)[0] <= screener.radius_km
    beyond, ends = np.unique(ends.position[~near]), ends[near]
    screener.pointing(lat, lon)  # a satellite out of sight is an error even with no links
    ends = ends[~_spared(screener, ends, lat, lon)]
    links, sums = pd.DataFrame({"margin_db": np.zeros(0)}), None
    edges_hz, margins_db, aggregate_db = np.array(screener.edges_hz), np.full(1, np.inf), np.inf
    if len(ends):
        links, sums = trace_ends(screener, ends, lat, lon)
        edges_hz, margins_db, aggregate_db = sums.channels()
    # Neighbours with the same margin are one row.
    starts = np.flatnonzero(np.r_[True, ~np.isclose(margins_db[1:], margins_db[:-1], 0, 1e-9)])
    edges_ghz = np.round(edges_hz[np.r_[starts, -1]] / 1e9, 8)
    channels = {
        "low_ghz": edges_ghz[:-1],
        "high_ghz": edges_ghz[1:],
        "margin_db": margins_db[starts],
    }
    return Screening(
        lat=lat,
        lon=lon,
        links=links,
        beyond=beyond,
        single_margin_db=float(links["margin_db"].to_numpy().min(initial=np.inf)),
        aggregate_margin_db=aggregate_db,
        channels=pd.DataFrame(channels),
        sums=sums,
    )


def paths_to(
    screener: Screener, ends: LinkEnds, lat: Numbers, lon: Numbers, time_pct: Sequence[float]
) -> Losses:
    """The loss of each path, traced from the interferer: near grazing, P.452 is not reciprocal."""
    start, end = _both_ends(screener, ends, lat, lon)
    bare = screener.model.paths(*start, *end, ends.freq_ghz, time_pct)
    crossing, shields = np.unique(walls_across(screener, bare).path), screener.station.shields
    if shields is None or not len(crossing):
        return bare
    summary = bare.summary.copy()
    lat, lon = (np.broadcast_to(each, len(ends)) for each in (lat, lon))
    for batch in screener.model.terrain.batches(bare.distance_km[crossing]):
        own = crossing[batch]
        cut = cut_paths(screener, ends[own], lat[own], lon[own], bare[own])
        summary[own] = cut.solve(walls_across(screener, bare[own]), time_pct).summary
    return ShieldedLosses.over(bare, summary, shields.limit_db)


def cut_paths(
    screener: Screener, ends: LinkEnds, lat: Numbers, lon: Numbers, paths: Losses
) -> CutPaths:
    """The profiles of the paths that `paths_to` gave."""
    start, end = _both_ends(screener, ends, lat, lon)
    return CutPaths.of(screener.model, start, end[2], ends.freq_ghz, paths, screener.transmits)


def _both_ends(
    screener: Screener, ends: LinkEnds, lat: Numbers, lon: Numbers
) -> tuple[_Antennas, _Antennas]:
    link, here = (ends.lat, ends.lon, ends.height_m), (lat, lon, screener.height_m)
    return (here, link) if screener.transmits else (link, here)


def walls_across(screener: Screener, paths: Losses) -> Walls:
    """Where the station's shields cross these paths."""
    if (shields := screener.station.shields) is None:
        return NO_WALLS
    azimuth_deg = paths.azimuth_deg if screener.transmits else paths.back_azimuth_deg
    between = shields.distance_m / 1000 < paths.distance_km[:, None]
    path, shield = np.nonzero(shields.cover(azimuth_deg) & between)
    ground_m = screener.height_m - screener.station.height_m  # where there is no DEM
    return Walls(path, shields.distance_m[shield] / 1000, shields.height_m[shield] + ground_m)


def _spared(screener: Screener, ends: LinkEnds, lat: float, lon: float) -> Bools:
    """A link that cannot matter is still traced, unless it would need more terrain."""
    if not len(ends):
        return np.full(0, False)
    terrain = screener.model.terrain
    if terrain.fetches:
        weak = negligible(screener, ends, lat, lon, 0.0)
        # In one call, so that the tiles arrive together.
        terrain.known_ground_m(np.r_[lat, ends.lat[~weak]], np.r_[lon, ends.lon[~weak]])
        return weak
    off_dem = np.isnan(terrain.known_ground_m(ends.lat, ends.lon))
    return off_dem & negligible(screener, ends, lat, lon, 0.0) if off_dem.any() else off_dem


def trace_ends(
    screener: Screener, ends: LinkEnds, lat: float, lon: float
) -> tuple[pd.DataFrame, Sums]:
    """Trace these ends, however weak: a row for each link and sector, and each end's margins."""
    # Sectors of one kind share the directions of their beams, so they go together.
    ends = ends[np.argsort(ends.sectors.cell, kind="stable")] if ends.sectors else ends
    pieces = [
        ends[start : start + _LINKS_IN_A_PIECE] for start in range(0, len(ends), _LINKS_IN_A_PIECE)
    ]
    work = partial(_trace, screener, lat, lon)
    geometry, parts = zip(*run_pieces(work, pieces, "Tracing links", "threads"), strict=True)
    margins_db, loss_db, curve_db = (
        np.hstack([getattr(part, name) for part in parts])
        for name in ("margin_db", "loss_db", "curve_db")
    )
    moving = ends.is_sector & any(part.spread_db is not None for part in parts)
    spread_db = np.zeros((len(ends), len(EXCEEDED)), np.float32)
    if moving.any():
        spread_db[moving] = np.vstack([p.spread_db for p in parts if p.spread_db is not None])
    places = np.round(ends.lat, _MAST_DECIMALS) + 1j * np.round(ends.lon, _MAST_DECIMALS)
    interferers = Interferers(
        levels_db=-rising(curve_db.T),
        moving=moving,
        spread_db=spread_db,
        activity=np.where(moving, ends.sectors.activity, 1.0)
        if ends.sectors
        else np.ones(len(ends)),
        mast=np.unique(places, return_inverse=True)[1],
    )
    links = _one_row_each(screener, ends, pd.concat(geometry), margins_db, loss_db)
    whole_db = links["margin_db"].reindex(ends.position).to_numpy()
    alone_db = np.where(ends.outside, margins_db.min(axis=0), whole_db)
    return links, Sums(screener, ends, margins_db, alone_db, interferers)


def _trace(
    screener: Screener, lat: float, lon: float, ends: LinkEnds
) -> tuple[pd.DataFrame, Coupling]:
    paths = paths_to(screener, ends, lat, lon, screener.time_pct + CURVE_PCT)
    gain_dbi = screener.gain_toward(ends, lat, lon)
    coupling = screener.couple(ends, paths, gain_dbi, outward=screener.transmits)
    geometry = {
        "distance_km": paths.distance_km,
        "azimuth_deg": paths.azimuth_deg if screener.transmits else paths.back_azimuth_deg,
        "station_in_sight": paths.line_of_sight,
        "horizon_gain_dbi": coupling.station_gain_dbi,
        "other_horizon_gain_dbi": coupling.link_gain_dbi,
    }
    return pd.DataFrame(geometry), coupling


def _one_row_each(
    screener: Screener, ends: LinkEnds, geometry: pd.DataFrame, margins_db: Floats, loss_db: Floats
) -> pd.DataFrame:
    """What a link gives in the band and from beside it adds up. The worse path describes it."""
    order = np.lexsort((margins_db.min(axis=0), ends.position))
    position, starts = np.unique(ends.position[order], return_index=True)
    worse = order[starts]
    if len(position) < len(ends):
        margins_db = -to_db(np.add.reduceat(from_db(-margins_db[:, order]), starts, axis=1))
    else:
        margins_db = margins_db[:, worse]
    level, time_pct = margins_db.argmin(axis=0), np.array(screener.stated_pct)
    blocking = (np.arange(len(time_pct)) == 0) & screener.blocking
    long_term = time_pct >= _LONG_TERM_FROM_PCT
    columns: dict[str, Any] = {"margin_db": margins_db.min(axis=0)}
    for name, own in (
        ("long_term", long_term & ~blocking),
        ("short_term", ~long_term & ~blocking),
        ("blocking", blocking),
    ):
        columns[f"{name}_margin_db"] = margins_db[own].min(axis=0) if own.any() else np.nan
    columns |= {"level": level, "time_pct": time_pct[level], "loss_db": loss_db[level, worse]}
    return geometry.iloc[worse].set_index(position).assign(**columns)
