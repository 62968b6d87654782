"""Which links cannot matter, on any terrain."""

from dataclasses import replace

import numpy as np

from zonecast.base.arrays import Bools, Floats, Numbers, floats
from zonecast.geo.geodesy import WHOLE_DEG, geodesic
from zonecast.propagation.p452.beyond_horizon import FarPaths
from zonecast.radio.decibels import from_db
from zonecast.radio.fixed import FixedAntennas
from zonecast.scene.station.pointing import Beams, envelope_dbi
from zonecast.sharing.screening.coupling import LinkEnds, Screener

NEGLIGIBLE_MARGIN_DB = 40.0
_MOST_BEAMS = 2000
_DEG_PER_KM = 0.02  # at most, by which the look angles to the GSO turn from place to place
# The station's horizon lies between two of these. A higher one has more gain, but more loss too.
_HORIZONS_DEG = np.array([-90.0, 0, 1, 2, 4, 8, 16, 90])
_BEAMS_AT_ONCE = 50


def negligible(
    screener: Screener, ends: LinkEnds, lat: float, lon: float, within_km: float
) -> Bools:
    """The weakest links, whose sum leaves NEGLIGIBLE_MARGIN_DB anywhere this near a point.

    The strongest is always kept, so that a margin stays finite.
    """
    shares = from_db(-least_margin_db(screener, ends, lat, lon, within_km))
    order = np.argsort(shares, kind="stable")[:-1]
    weak = np.full(len(ends), False)
    weak[order] = np.cumsum(shares[order]) <= from_db(-NEGLIGIBLE_MARGIN_DB)
    return weak


def least_margin_db(
    screener: Screener, ends: LinkEnds, lat: float, lon: float, within_km: float
) -> Floats:
    """A lower bound on each margin: P.452's least loss, with the worst elevation at both ends."""
    distance_km, toward_deg, back_deg = geodesic(ends.lat, ends.lon, lat, lon)
    nearest_km = np.maximum(distance_km - within_km, 0.001)
    # Twice the angle on a plane, which covers the sphere's.
    share = 2 * within_km / np.maximum(distance_km, 0.001)
    spread_deg = np.where(share < 1, np.degrees(np.arcsin(np.minimum(share, 1))), 180)
    gains_dbi = _link_gain_dbi(ends.antennas, toward_deg, spread_deg)
    gains_dbi += _station_gain_dbi(screener, lat, lon, back_deg, spread_deg, within_km)
    loss_db = np.column_stack(
        [screener.model.least_loss_db(nearest_km, ends.freq_ghz, pct) for pct in screener.time_pct]
    )
    return floats((loss_db - ends.isolation_db).min(axis=1) - gains_dbi)


def far_margin_db(screener: Screener, ends: LinkEnds, lat: float, lon: float) -> Floats:
    """A far closer lower bound for paths beyond the horizon, and -∞ for the others.

    It samples the terrain next to both ends of each path.
    """
    link = ends.lat, ends.lon, ends.height_m, ends.freq_ghz
    paths = FarPaths.of(screener.model, lat, lon, screener.height_m, *link)
    horizons_deg = _HORIZONS_DEG[:2] if screener.model.terrain.smooth else _HORIZONS_DEG
    with np.errstate(all="ignore"):  # on the paths that are not obstructed
        loss_db = paths.least_loss_db(floats(screener.time_pct), horizons_deg[:-1])
    station_dbi = _gain_below_dbi(screener, lat, lon, horizons_deg[1:])
    station_dbi = station_dbi[:, paths.azimuth_deg.astype(int) % 360]
    margin_db = ((loss_db - ends.isolation_db.T).min(axis=1) - station_dbi).min(axis=0)
    margin_db -= _link_gain_dbi(ends.antennas, paths.back_azimuth_deg, np.zeros(len(ends)))
    bounded = paths.obstructed
    if shields := screener.station.shields:  # a path over one meets the antenna higher up
        bounded = bounded & ~shields.cover(paths.azimuth_deg).any(axis=1)
    return np.where(bounded, margin_db, -np.inf)


def _gain_below_dbi(screener: Screener, lat: float, lon: float, top_deg: Floats) -> Floats:
    """The station's highest gain up to each elevation, in each whole degree of azimuth."""
    if screener.station.horizon is not None:
        top_deg = np.maximum(top_deg, screener.station.horizon.elevation_deg.max())
    pointing, top_deg = screener.pointing(lat, lon), top_deg[:, None]
    if not isinstance(pointing, Beams):
        return envelope_dbi(screener.antenna, pointing.off_axis_deg(WHOLE_DEG, top_deg))
    # The nearest direction on an azimuth is at the foot of the perpendicular, or else at the top.
    top, cosine = np.radians(top_deg)[..., None], np.full((len(top_deg), 360), -1.0)
    for first in range(0, len(pointing.azimuth_deg), _BEAMS_AT_ONCE):
        some = slice(first, first + _BEAMS_AT_ONCE)
        turn = np.radians(WHOLE_DEG[:, None] + 0.5 - pointing.azimuth_deg[some])
        elevation = np.radians(pointing.elevation_deg[some])
        along, up = np.cos(elevation) * np.cos(turn), np.sin(elevation)
        at_top = np.maximum(along * np.cos(top) + up * np.sin(top), -up)
        nearest = np.where(np.arctan2(up, along) <= top, np.hypot(along, up), at_top)
        cosine = np.maximum(cosine, nearest.max(axis=-1))
    off_axis_deg = np.degrees(np.arccos(np.minimum(cosine, 1)))
    return envelope_dbi(screener.antenna, np.maximum(off_axis_deg - 0.5, 0))


def _closest_deg(turn_deg: Floats, spread_deg: Floats, axis_elevation_deg: Numbers) -> Floats:
    """The least angle from an axis to any elevation, on azimuths within a spread of `turn_deg`."""
    turn = np.radians(np.clip(np.abs((turn_deg + 180) % 360 - 180) - spread_deg, 0, 90))
    return floats(np.degrees(np.arcsin(np.cos(np.radians(axis_elevation_deg)) * np.sin(turn))))


def _link_gain_dbi(antennas: FixedAntennas, azimuth_deg: Floats, spread_deg: Floats) -> Floats:
    closest = _closest_deg(azimuth_deg - antennas.azimuth_deg, spread_deg, antennas.elevation_deg)
    level = replace(antennas, azimuth_deg=0 * closest, elevation_deg=0 * closest)
    # Only these patterns are known to fall all the way to their back lobes.
    falling = np.isin(antennas.pattern, ("f699", "f1245"))
    dish_dbi = np.maximum(level.gain_dbi(closest), level.gain_dbi(180.0))
    return np.where(falling, dish_dbi, antennas.peak_dbi)


def _station_gain_dbi(
    screener: Screener,
    lat: float,
    lon: float,
    azimuth_deg: Floats,
    spread_deg: Floats,
    within_km: float,
) -> Numbers:
    beams = screener.pointing(lat, lon)
    if not isinstance(beams, Beams) or len(beams.azimuth_deg) > _MOST_BEAMS:
        return screener.antenna.peak_dbi
    closest = np.full(len(azimuth_deg), 180.0)
    for beam_deg, elevation_deg in zip(beams.azimuth_deg, beams.elevation_deg, strict=True):
        closest = np.minimum(
            closest, _closest_deg(azimuth_deg - beam_deg, spread_deg, elevation_deg)
        )
    return envelope_dbi(screener.antenna, np.maximum(closest - _DEG_PER_KM * within_km, 0))
