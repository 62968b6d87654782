"""Separation distances by P.452: in every direction, the farthest place with too little loss."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import warn
from zonecast.base.parallel import run_pieces
from zonecast.geo.geodesy import WHOLE_DEG, destination
from zonecast.geo.terrain import MOST_SAMPLES
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.p452.model import over_profiles
from zonecast.propagation.p452.rays import Rays, cut_rays
from zonecast.propagation.p452.working import loss_steps
from zonecast.schema.working import Step
from zonecast.sharing.coordination.outline import Outline
from zonecast.studies.separation.problem import Problem, Reach

_FARTHEST_KM = 1200.0  # as in SM.1448
_TYPICAL_KM = 200.0  # the length of the path at whose centre ITU's maps are read
_FIRST_FETCHED_KM = 200.0  # as for the horizon
_NEAR_THE_EDGE = 0.9  # of the way to the DEM's edge
_SMOOTH_TRIALS = 1000  # distances tried on smooth ground: under 1 % apart
_FIRST = 3  # sample with a loss: P.452 needs four
_PIECE_SAMPLES, _MOST_BETWEEN_SAMPLES = 300_000, 12_000_000
_BEYOND = 1.5  # how much farther than on any whole degree the search between them goes
_SMOOTH_PER_DEGREE = 4
_FIRST_TRIED = 16  # of a sector's places on one ray, from the far end


@dataclass(frozen=True)
class _Directions:
    azimuth_deg: Floats
    gain_dbi: Floats  # the station's, toward its horizon
    horizon_deg: Floats
    horizon_km: Floats
    tabled: Bools  # missing terrain on one of these stops the run
    from_km: Floats  # nothing nearer is tried

    def __getitem__(self, part: slice) -> "_Directions":
        return _Directions(*(values[part] for values in vars(self).values()))


def reach(problem: Problem) -> Reach:
    """Search every radial for the farthest place at which the transmitter breaks the criterion."""
    model, radials, source = problem.p452, problem.radials, problem.source
    assert model is not None
    if model.terrain.smooth and (radials.horizon_deg > 0).any():
        warn(
            "assumption",
            "horizon_as_ridge",
            "p452 treats the given horizon as a single knife-edge ridge on the smooth Earth.",
        )
    step_km = model.terrain.step_m / 1000
    steps_km = np.arange(_FIRST, min(int(_FARTHEST_KM / step_km) + 1, MOST_SAMPLES)) * step_km
    least_db = model.least_loss_db(steps_km, radials.freq_ghz, problem.time_pct)
    more_db = source.sector.peak_dbi - source.gain_dbi if source.sector else 0
    needed = int(np.searchsorted(least_db, problem.required_db.max() + more_db)) + 1
    count, nowhere = _FIRST + min(needed, len(steps_km)), np.zeros(len(radials.azimuth_deg))
    horizon = radials.horizon_deg, radials.horizon_km
    directions = _Directions(
        radials.azimuth_deg, radials.gain_dbi, *horizon, radials.regular, nowhere
    )
    if model.terrain.fetches:
        model, count = _enough_terrain(_Search(problem, model), directions, count)
    search = _Search(problem, model)
    distance_km = search.farthest_km(directions, count, "separation: azimuths")
    outline = radials.outline(distance_km)
    if search.detailed or np.ptp(distance_km) > 0.01 * distance_km.max():
        outline = _with_those_between(search, outline, count)
    return Reach(
        distance_km=distance_km,
        at_minimum=distance_km <= steps_km[0],
        at_maximum=distance_km >= steps_km[-1],
        outline=outline,
        steps=lambda row: search.steps(directions[row : row + 1], distance_km[row]),
    )


def _enough_terrain(search: "_Search", directions: _Directions, most: int) -> tuple[P452, int]:
    """Terrain that is fetched grows, disc by disc, until the zone stops short of its edge."""
    place, terrain = (search.problem.station.lat, search.problem.station.lon), search.model.terrain
    step_km, radius_km = terrain.step_m / 1000, _FIRST_FETCHED_KM
    while True:
        count = min(int(radius_km / step_km), most)
        terrain.prepare(*place, count * step_km)
        model = replace(search.model, terrain=terrain.within(*place, (count + 1) * step_km))
        if count == most:
            return model, count
        found_km = replace(search, model=model).farthest_km(
            directions, count, "separation: terrain"
        )
        if found_km.max() < _NEAR_THE_EDGE * radius_km:
            warn(
                "risk",
                "search_ends",
                f"The search for the distance ends at {radius_km:.0f} km, where the downloaded "
                "terrain ends. A transmitter on high ground beyond it may still exceed the "
                "criterion.",
            )
            return model, count
        radius_km *= _BEYOND


def _with_those_between(search: "_Search", found: Outline, count: int) -> Outline:
    """Each whole degree takes the farthest place in the degree to either side of it.

    Rays half a sample apart at the far end meet every hilltop and every gap between two hills.
    """
    radials, step_km = search.problem.radials, search.model.terrain.step_m / 1000
    count = min(count, math.ceil(_BEYOND * found.distance_km.max() / step_km) + _FIRST + 1)
    per_degree = _SMOOTH_PER_DEGREE
    if search.detailed:
        wanted = math.ceil(2 * math.radians(found.distance_km.max()) / step_km)
        per_degree = max(min(wanted, _MOST_BETWEEN_SAMPLES // (360 * count)), 2)
        if (apart_km := math.radians(found.distance_km.max()) / per_degree) > 2 * step_km:
            warn(
                "risk",
                "paths_apart",
                f"At the contour's greatest distance the paths are {apart_km:.1f} km apart, so an "
                "isolated hilltop beyond the contour may be missed. The loss_map study shows every "
                "place.",
            )
    sector_km = np.zeros(360)
    np.maximum.at(sector_km, found.azimuth_deg.astype(int), found.distance_km)
    sector_km = np.maximum(sector_km, np.roll(found.at(WHOLE_DEG), -1))
    azimuth_deg = (WHOLE_DEG[:, None] + np.arange(1, per_degree) / per_degree).ravel()
    horizon_deg, horizon_km = (
        np.interp(azimuth_deg, radials.azimuth_deg, values, period=360)
        for values in (radials.horizon_deg, radials.horizon_km)
    )
    directions = _Directions(
        azimuth_deg=azimuth_deg,
        gain_dbi=search.problem.station_gain(azimuth_deg, horizon_deg),
        horizon_deg=horizon_deg,
        horizon_km=horizon_km,
        tabled=np.full(len(azimuth_deg), False),
        from_km=np.repeat(sector_km, per_degree - 1),
    )
    between_km = search.farthest_km(directions, count, "separation: between the azimuths")
    sector_km = np.maximum(sector_km, between_km.reshape(360, -1).max(axis=1))
    sector_km += step_km * search.detailed  # to the far side of the cell
    return Outline(found.lat, found.lon, WHOLE_DEG, np.maximum(sector_km, np.roll(sector_km, 1)))


@dataclass(frozen=True)
class _Search:
    problem: Problem
    model: P452

    @property
    def detailed(self) -> bool:
        return bool(self.model.terrain.dem or self.model.terrain.clutter)

    def farthest_km(self, directions: _Directions, count: int, task: str) -> Floats:
        size = max(1, _PIECE_SAMPLES // count)
        pieces = [
            directions[first : first + size]
            for first in range(0, len(directions.azimuth_deg), size)
        ]
        work = partial(self._farthest_km, count)
        return np.concatenate(list(run_pieces(work, pieces, task, "threads")))

    def steps(self, direction: _Directions, distance_km: float) -> list[Step]:
        """The working of the last sample before a distance, which is the farthest that fails."""
        problem, source = self.problem, self.problem.source
        step_km, time_pct = self.model.terrain.step_m / 1000, problem.time_pct
        last = max(math.ceil(distance_km / step_km - 1e-6) - 1, _FIRST)
        rays = self._rays(last + 2, direction)  # so that a ridge farther out is not on the path
        over = partial(
            over_profiles, rays.profiles.first(last + 1), rays.lines, source.transmitter.height_m
        )
        at_km = rays.profiles.distance_km[[last]]
        losses = Losses(at_km, at_km, at_km, over(source.path_pct(time_pct)).summary)
        own_dbi = problem.station_gain(direction.azimuth_deg, losses.horizon_deg)
        station_dbi = max(direction.gain_dbi[0], own_dbi[0])
        solution = over([time_pct], detail=True)
        steps = [
            Step("p", "Time percentage, of the year", time_pct, "%", "the criterion"),
            Step("di", "The last sample inside the distance", at_km[0], "km", "profile"),
            *loss_steps(solution, rays.lines[0], station_dbi + source.gain_dbi, "the station"),
            Step("ΔGe", "More gain toward this path's own horizon",
                 station_dbi - direction.gain_dbi[0], "dB", "its pattern"),
        ]  # fmt: skip
        margin_db, words = source.margin_db(losses, station_dbi, time_pct)[0], "Lb − Lb(p) − ΔGe"
        if source.sector:
            meaning = "Allowance for the sector's moving beams, its activity and clutter"
            allowed_db = margin_db - source.steady_margin_db(losses, station_dbi)[0]
            steps.append(Step("Asec", meaning, allowed_db, "dB", "M.2101, P.2108"))
            words += " + Asec"
        return [*steps, Step("M", f"Margin at di: {words}", margin_db, "dB", "the sum")]

    def _rays(self, count: int, directions: _Directions) -> Rays:
        """On a smooth Earth, a horizon that is given stands on them as a ridge."""
        station, terrain, many = self.problem.station, self.model.terrain, len(directions.gain_dbi)
        start = station.lat, station.lon
        lines = self.model.air.lines(
            *start, station.height_m, directions.azimuth_deg, _TYPICAL_KM,
            self.problem.radials.freq_ghz, self.model.vertical,
        )  # fmt: skip
        rays = cut_rays(terrain, *start, directions.azimuth_deg, np.full(many, count), lines)
        x, ground_m = rays.profiles.distance_km[:count], rays.profiles.ground_m.reshape(many, count)
        if terrain.smooth:
            up = np.flatnonzero(directions.horizon_deg > 0)
            ridge = np.clip(np.searchsorted(x, directions.horizon_km[up] - 1e-9), 1, count - 1)
            rise = np.tan(np.radians(directions.horizon_deg[up]))
            slope = rise + x[ridge] / (2 * lines["a_e"][up])
            ground_m[up, ridge] = station.height_m + 1000 * x[ridge] * slope
        return rays

    def _farthest_km(self, count: int, directions: _Directions) -> Floats:
        rays, many = self._rays(count, directions), len(directions.gain_dbi)
        x, ground_m = rays.profiles.distance_km[:count], rays.profiles.ground_m.reshape(many, count)
        gaps, known = np.full((many, count), False), rays.known
        gaps.flat[rays.gaps] = True
        # Land beyond a gap shows it to be a hole in the DEM, and not its edge.
        land = (ground_m != 0) & (rays.profiles.zone.reshape(many, count) < Zone.B)
        hole = ((np.arange(count) > known[:, None]) & land).any(axis=1)
        self._refuse(directions, x, gaps, hole | ((known <= _FIRST) & (known < count)))

        tried = np.full(count, False)
        tried[np.rint(np.geomspace(_FIRST, count - 1, _SMOOTH_TRIALS)).astype(int)] = True
        tried = (tried | (self.detailed & ~gaps)) & (np.arange(count) < known[:, None])
        tried[:, :_FIRST] = False
        ray, sample = np.nonzero(tried & (x >= directions.from_km[:, None] - x[1]))
        distance_km = self._last_failing_km(directions, rays, ray, sample)
        distance_km = np.maximum(distance_km, x[_FIRST])

        if (cut := known < count).any():
            at_edge = cut & (distance_km > _NEAR_THE_EDGE * x[known - 1])
            self._refuse(directions, x, gaps, at_edge)
            warn(
                "risk",
                "search_ends",
                "The search for the distance ends at the edge of the DEM. A transmitter on high "
                "ground beyond it may still exceed the criterion.",
            )
            if at_edge.any():
                warn(
                    "risk",
                    "zone_reaches_edge",
                    "Between the azimuths the zone reaches the DEM's edge, and may continue beyond "
                    "it.",
                )
        return floats(distance_km)

    def _refuse(self, directions: _Directions, x: Floats, gaps: Bools, which: Bools) -> None:
        """Stop at a gap on a tabled azimuth. There is no fallback, so the terrain names the gap."""
        station = self.problem.station
        for ray in np.flatnonzero(which & directions.tabled)[:1]:
            way = directions.azimuth_deg[ray], x[gaps[ray]]
            self.model.terrain.fallback_m(*destination(station.lat, station.lon, *way))

    def _last_failing_km(
        self, directions: _Directions, rays: Rays, ray: Ints, sample: Ints
    ) -> Floats:
        """Where the margin last crosses zero on each ray, or 0. The places are in order."""
        problem, source = self.problem, self.problem.source
        distance_km = np.zeros(len(directions.azimuth_deg))
        if not len(ray):
            return distance_km
        over = partial(_losses, rays, source.transmitter.height_m)
        losses = over(ray, sample, (problem.time_pct,))
        last = np.append(np.diff(ray) > 0, True)
        # A ray's own horizon may stand higher than the one that was traced on whole degrees.
        gain_dbi = directions.gain_dbi.copy()
        own_dbi = problem.station_gain(directions.azimuth_deg[ray[last]], losses.horizon_deg[last])
        gain_dbi[ray[last]] = np.maximum(gain_dbi[ray[last]], own_dbi)
        margin_db = source.steady_margin_db(losses, gain_dbi[ray])
        failing = margin_db < 0
        if sector := source.sector:
            left = np.flatnonzero(margin_db < sector.peak_dbi - source.gain_dbi)
            failing[:], at_once = False, _FIRST_TRIED
            while len(left):  # its statistics are costly, and only the farthest place matters
                now = ray[left].searchsorted(ray[left], "right") - np.arange(len(left)) <= at_once
                some = left[now]
                curves = over(ray[some], sample[some], source.path_pct(problem.time_pct))
                failing[some] = source.margin_db(curves, gain_dbi[ray[some]], problem.time_pct) < 0
                left, at_once = left[~now & ~np.isin(ray[left], ray[failing])], 4 * at_once
        place = np.flatnonzero(failing)
        place = place[np.diff(ray[place], append=-1) != 0]
        after = place + ~last[place]
        rise_db = np.maximum(margin_db[after] - margin_db[place], 1e-12)
        share = 1.0 if sector else np.minimum(-margin_db[place] / rise_db, 1)
        near_km, far_km = losses.distance_km[place], losses.distance_km[after]
        distance_km[ray[place]] = near_km + share * (far_km - near_km)
        return distance_km


def _losses(
    rays: Rays, height_m: float, ray: Ints, sample: Ints, time_pct: tuple[float, ...]
) -> Losses:
    """With the transmitter at some samples of some rays."""
    place = rays.profiles.starts[ray] + sample
    distance_km, ground_m = rays.profiles.distance_km[place], rays.profiles.ground_m[place]
    summary = rays.summary(ray, distance_km, ground_m, sample - 1, height_m, floats(time_pct))
    unused = np.empty(len(ray))
    return Losses(distance_km, unused, unused, summary)
