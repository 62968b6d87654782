"""The remedies of the station's lowest elevation and of a shield across a path."""

from dataclasses import dataclass, field, replace

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.propagation.p452 import Losses
from zonecast.scene.station.pointing import Beams
from zonecast.scene.station.shields import Shields, blocked_beam
from zonecast.sharing.licensing.pairs import Pairs, by_position
from zonecast.sharing.mobile.statistics import CURVE_PCT
from zonecast.sharing.remedies.trials import Trials, least_passing, levels_db
from zonecast.sharing.screening.coupling import LinkEnds, StationGain
from zonecast.sharing.screening.exact import cut_paths, paths_to, screen_at, walls_across
from zonecast.sharing.screening.shielding import ShieldedLosses, Walls

ONE_SATELLITE = "The station points at one satellite."
NO_ELEVATION = "The link fails at any elevation of the beam."
BELOW_THE_RIM = (
    "The antenna is taken as a point at its centre. The upper part of the dish may look over this "
    "shield, so a real one may need to be higher."
)
_SHIELD_WIDTH_DEG = 20.0
_RISES_M = (0, 1.5, 3, 6, 12, 25, 60)  # of the top that is tried, above the path
_TALLEST_M = 500.0  # that the table of shields takes


@dataclass
class Found:
    """One kind of remedy for the failing links of a station. A value is NaN if none would do."""

    value: Floats
    margin_db: Floats
    notes: list[str | None]
    aggregate_margin_db: float = np.nan
    columns: dict[str, Floats] = field(default_factory=dict)

    @classmethod
    def none(cls, count: int, why: str) -> "Found":
        return cls(np.full(count, np.nan), np.full(count, np.nan), [why] * count)


def elevation_range_deg(trials: Trials) -> tuple[float, float] | None:
    """How low the station points now, and the most that this could be raised to, if it can be."""
    pointing = trials.band.station.pointing()
    if not isinstance(pointing, Beams):
        return pointing.min_elevation_deg, 90.0
    return (
        None if pointing.nominal else (pointing.elevation_deg.min(), pointing.elevation_deg.max())
    )


def lowest_elevations(trials: Trials) -> Found:
    """How low the station may point, for each failing link."""
    count, station = len(trials.failing), trials.band.station
    if (ends_deg := elevation_range_deg(trials)) is None:
        return Found.none(count, ONE_SATELLITE)
    pairs = trials.pairs(trials.failing)
    screener, ends = pairs.screener, pairs.ends
    paths = _paths(pairs, ends, trials)

    def margin_db(lowest_deg: Floats) -> Floats:
        gain = screener.gain_toward(ends, *trials.place, lowest_deg[ends.position])
        return _margins_db(pairs, ends, paths, gain)

    value, left_db = least_passing(margin_db, *_one_rung(ends_deg, count))
    if trials.allowance:
        for each_deg in np.unique(value[~np.isnan(value)]):
            again = trials.at(station.no_lower_than(each_deg)).pairs(
                trials.failing[value == each_deg]
            )
            left_db[value == each_deg] = levels_db(again).min(axis=0)
    part = None if station.tracks else "As an elevation mask, it cuts off the ends of the arc."
    found = Found(value, left_db, [NO_ELEVATION if np.isnan(each) else part for each in value])
    if not np.isnan(value).all():
        raised = trials.at(station.no_lower_than(float(np.nanmax(value))))
        found.aggregate_margin_db = raised.whole_margin_db()
    return found


def joint_elevation_deg(trials: Trials, ends_deg: tuple[float, float]) -> tuple[float, float]:
    """The lowest elevation that clears every link and their sum, and the margin that it leaves."""
    station, pairs = trials.band.station, trials.pairs(trials.counted)

    def margin_db(lowest_deg: Floats) -> Floats:
        raised = replace(pairs.screener, station=station.no_lower_than(lowest_deg[0]))
        return floats([screen_at(raised, pairs.ends, *trials.place).margin_db])

    value, left_db = least_passing(margin_db, *_one_rung(ends_deg, 1))
    return float(value[0]), float(left_db[0])


def _one_rung(ends_deg: tuple[float, float], count: int) -> tuple[Floats, Floats]:
    return np.full(count, ends_deg[0]), np.full((1, count), ends_deg[1])


def least_shields(trials: Trials, distance_m: float, limit_db: float) -> Found:
    """The height of a wall across the path of each failing link, beside any shields it has."""
    station, pairs = trials.band.station, trials.pairs(trials.failing)
    ends, count = pairs.ends, len(trials.failing)
    paths = _paths(pairs, ends, trials)
    bare = paths.bare if isinstance(paths, ShieldedLosses) else paths
    first = np.unique(ends.position, return_index=True)[1]
    gain = pairs.screener.gain_toward(ends, *trials.place)
    short_db, length_km = -_margins_db(pairs, ends, bare, gain), bare.distance_km[first]
    value, left_db = np.full((2, count), np.nan)
    possible = np.flatnonzero((short_db <= limit_db) & (length_km > distance_m / 1000))
    for batch in trials.band.model.terrain.batches(length_km[possible]) if len(possible) else ():
        own = possible[batch]
        value[own], left_db[own] = _heights_m(trials, pairs, own, bare, distance_m, limit_db)

    azimuth_deg = (bare.azimuth_deg if pairs.screener.transmits else bare.back_azimuth_deg)[first]
    from_deg = (np.round(azimuth_deg) - _SHIELD_WIDTH_DEG / 2) % 360
    widths_deg, distances_m = np.full(count, _SHIELD_WIDTH_DEG), np.full(count, distance_m)
    walls = Shields(from_deg, widths_deg, distances_m, value, limit_db)
    for link in np.flatnonzero(~np.isnan(value)).tolist() if trials.allowance else ():
        shielded = trials.at(station.with_shields(walls[[link]]))
        left_db[link] = levels_db(shielded.pairs(trials.failing[[link]])).min()
    value[left_db < 0] = left_db[left_db < 0] = np.nan  # it lets in more of the existing links

    built, pointing = ~np.isnan(value), station.pointing()
    notes: list[str | None] = []
    for link in range(count):
        if built[link]:
            tops = walls[[link]].tops(*trials.place, station.height_m, trials.band.model.terrain)
            rim_m = station.height_m + (station.diameter_m or 0) / 2
            low = BELOW_THE_RIM if value[link] < rim_m else None
            notes.append(blocked_beam(tops, pointing) or low)
        elif short_db[link] > limit_db:
            needs = f"It needs {short_db[link]:.1f} dB"
            notes.append(f"{needs}, and a shield is allowed at most {limit_db:g} dB.")
        else:
            notes.append(f"No shield at {distance_m:g} m from the antenna gives enough loss.")
    place = {"from_azimuth_deg": from_deg, "to_azimuth_deg": (from_deg + widths_deg) % 360}
    place["distance_m"] = distances_m
    found = Found(value, left_db, notes)
    found.columns = {name: np.where(built, each, np.nan) for name, each in place.items()}
    if built.any():
        found.aggregate_margin_db = trials.at(station.with_shields(walls[built])).whole_margin_db()
    return found


def _heights_m(
    trials: Trials, pairs: Pairs, links: Ints, bare: Losses, distance_m: float, limit_db: float
) -> tuple[Floats, Floats]:
    """The profiles of these links are cut once, and solved for each height that is tried."""
    screener, rows = pairs.screener, np.flatnonzero(np.isin(pairs.ends.position, links))
    ends, bare = pairs.ends[rows], bare[rows]
    link, first = links.searchsorted(ends.position), np.unique(ends.position, return_index=True)[1]
    cut, old = cut_paths(screener, ends, *trials.place, bare), walls_across(screener, bare)
    gain, away_km = screener.gain_toward(ends, *trials.place), np.full(len(ends), distance_m / 1000)
    raised_m = screener.height_m - screener.station.height_m  # the ground, where there is no DEM

    def margin_db(height_m: Floats) -> Floats:
        walls = Walls(
            np.r_[old.path, np.arange(len(ends))],
            np.r_[old.distance_km, away_km],
            np.r_[old.height_m, height_m[link] + raised_m],
        )
        summary = cut.solve(walls, screener.path_pct(pairs.ends)).summary
        return _margins_db(pairs, ends, ShieldedLosses.over(bare, summary, limit_db), gain)[links]

    # Where the path passes the wall: a lower one does little, and a few metres more do most.
    rise_deg = bare.horizon_deg if screener.transmits else bare.other_horizon_deg
    path_m = screener.station.height_m + distance_m * np.tan(np.radians(rise_deg))
    path_m += cut.ground_m(0 * away_km) - cut.ground_m(away_km)
    rungs = np.minimum(np.maximum(path_m[first], 0) + floats(_RISES_M)[:, None], _TALLEST_M)
    return least_passing(margin_db, np.zeros(len(links)), rungs)


def _paths(pairs: Pairs, ends: LinkEnds, trials: Trials) -> Losses:
    """Asked for as the screening does, so that they are traced once; then only what is needed."""
    screener = pairs.screener
    paths = paths_to(screener, ends, *trials.place, screener.time_pct + CURVE_PCT)
    columns = 3 + 2 * len(screener.path_pct(ends))
    if isinstance(paths, ShieldedLosses):
        paths = replace(paths, bare=replace(paths.bare, summary=paths.bare.summary[:, :columns]))
    return replace(paths, summary=paths.summary[:, :columns])


def _margins_db(pairs: Pairs, ends: LinkEnds, paths: Losses, gain: StationGain) -> Floats:
    margins_db = pairs.screener.couple(ends, paths, gain, pairs.screener.transmits).margin_db
    return floats(by_position(margins_db, ends.position, len(pairs.which)).min(axis=0))
