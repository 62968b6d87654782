"""Separation distances by P.452: in every direction, the farthest place with too little loss."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, floats
from zonecast.base.notices import warn
from zonecast.base.pieces import run_pieces
from zonecast.geo.geodesy import WHOLE_DEG, destination
from zonecast.geo.terrain import MOST_SAMPLES, Profiles
from zonecast.geo.zones import Zone
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.p452.kernel import solve
from zonecast.propagation.p452.records import END, Records
from zonecast.scene.land.terrain import open_p452
from zonecast.sharing.coordination.outline import Outline
from zonecast.studies.separation.keys import Separation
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
class _Rays:
    azimuth_deg: Floats
    gain_dbi: Floats  # the station's, toward its horizon
    horizon_deg: Floats
    horizon_km: Floats
    tabled: Bools  # missing terrain on one of these stops the run
    from_km: Floats  # nothing nearer is tried

    def __getitem__(self, part: slice) -> "_Rays":
        return _Rays(*(values[part] for values in vars(self).values()))


def reach(study: Separation, problem: Problem) -> Reach:
    model, around, source = open_p452(study), problem.around, problem.source
    if model.terrain.smooth and (around.horizon_deg > 0).any():
        warn("p452 takes the given horizon for a single sharp ridge on the smooth Earth.")
    step_km = model.terrain.step_m / 1000
    steps_km = np.arange(_FIRST, min(int(_FARTHEST_KM / step_km) + 1, MOST_SAMPLES)) * step_km
    least_db = model.least_loss_db(steps_km, study.freq_ghz, problem.time_pct)
    more_db = source.sector.peak_dbi - source.gain_dbi if source.sector else 0
    needed = int(np.searchsorted(least_db, problem.required_db.max() + more_db)) + 1
    count, nowhere = _FIRST + min(needed, len(steps_km)), np.zeros(len(around.azimuth_deg))
    horizon = around.horizon_deg, around.horizon_km
    rays = _Rays(around.azimuth_deg, around.gain_dbi, *horizon, around.regular, nowhere)
    if model.terrain.fetches:
        model, count = _enough_terrain(_Search(study, problem, model), rays, count)
    search = _Search(study, problem, model)
    distance_km = search.farthest_km(rays, count, "separation: azimuths")
    outline = around.outline(distance_km)
    if search.detailed or np.ptp(distance_km) > 0.01 * distance_km.max():
        outline = _with_those_between(search, outline, count)
    return Reach(
        distance_km=distance_km,
        at_minimum=distance_km <= steps_km[0],
        at_maximum=distance_km >= steps_km[-1],
        outline=outline,
    )


def _enough_terrain(search: "_Search", rays: _Rays, most: int) -> tuple[P452, int]:
    """Terrain that is fetched grows, disc by disc, until the zone stops short of its edge."""
    place, terrain = (search.study.lat, search.study.lon), search.model.terrain
    step_km, radius_km = terrain.step_m / 1000, _FIRST_FETCHED_KM
    while True:
        count = min(int(radius_km / step_km), most)
        terrain.prepare(*place, count * step_km)
        model = replace(search.model, terrain=terrain.within(*place, (count + 1) * step_km))
        if count == most:
            return model, count
        found_km = replace(search, model=model).farthest_km(rays, count, "separation: terrain")
        if found_km.max() < _NEAR_THE_EDGE * radius_km:
            warn(
                f"The search for the distance ends at {radius_km:.0f} km, with the fetched "
                "terrain. A transmitter on high ground beyond it may still break the criterion."
            )
            return model, count
        radius_km *= _BEYOND


def _with_those_between(search: "_Search", found: Outline, count: int) -> Outline:
    """Each whole degree takes the farthest place in the degree to either side of it.

    Rays half a sample apart at the far end meet every hilltop and every gap between two hills.
    """
    around, step_km = search.problem.around, search.model.terrain.step_m / 1000
    count = min(count, math.ceil(_BEYOND * found.distance_km.max() / step_km) + _FIRST + 1)
    per_degree = _SMOOTH_PER_DEGREE
    if search.detailed:
        wanted = math.ceil(2 * math.radians(found.distance_km.max()) / step_km)
        per_degree = max(min(wanted, _MOST_BETWEEN_SAMPLES // (360 * count)), 2)
        if (apart_km := math.radians(found.distance_km.max()) / per_degree) > 2 * step_km:
            warn(
                f"At the contour's farthest the paths are {apart_km:.1f} km apart, so a lone "
                "hilltop beyond it may be missed. loss_map shows every place."
            )
    sector_km = np.zeros(360)
    np.maximum.at(sector_km, found.azimuth_deg.astype(int), found.distance_km)
    sector_km = np.maximum(sector_km, np.roll(found.at(WHOLE_DEG), -1))
    azimuth_deg = (WHOLE_DEG[:, None] + np.arange(1, per_degree) / per_degree).ravel()
    horizon_deg, horizon_km = (
        np.interp(azimuth_deg, around.azimuth_deg, values, period=360)
        for values in (around.horizon_deg, around.horizon_km)
    )
    rays = _Rays(
        azimuth_deg=azimuth_deg,
        gain_dbi=search.problem.station_gain(azimuth_deg, horizon_deg),
        horizon_deg=horizon_deg,
        horizon_km=horizon_km,
        tabled=np.full(len(azimuth_deg), False),
        from_km=np.repeat(sector_km, per_degree - 1),
    )
    between_km = search.farthest_km(rays, count, "separation: between the azimuths")
    sector_km = np.maximum(sector_km, between_km.reshape(360, -1).max(axis=1))
    sector_km += step_km * search.detailed  # to the far side of the cell
    return Outline(found.lat, found.lon, WHOLE_DEG, np.maximum(sector_km, np.roll(sector_km, 1)))


@dataclass(frozen=True)
class _Search:
    study: Separation
    problem: Problem
    model: P452

    @property
    def detailed(self) -> bool:
        return bool(self.model.terrain.dem or self.model.terrain.clutter)

    def farthest_km(self, rays: _Rays, count: int, task: str) -> Floats:
        size = max(1, _PIECE_SAMPLES // count)
        pieces = [rays[first : first + size] for first in range(0, len(rays.azimuth_deg), size)]
        work = partial(self._farthest_km, count)
        return np.concatenate(list(run_pieces(work, pieces, task, "threads")))

    def _farthest_km(self, count: int, rays: _Rays) -> Floats:
        study, terrain = self.study, self.model.terrain
        start, many = (study.lat, study.lon), len(rays.azimuth_deg)
        profiles = terrain.radials(*start, rays.azimuth_deg, np.full(many, count))
        lines = self.model.air.lines(
            *start, study.height_m, rays.azimuth_deg, _TYPICAL_KM, study.freq_ghz,
            self.model.vertical,
        )  # fmt: skip
        x, ground_m = profiles.distance_km[:count], profiles.ground_m.reshape(many, count)
        if terrain.smooth:
            up = np.flatnonzero(rays.horizon_deg > 0)
            ridge = np.clip(np.searchsorted(x, rays.horizon_km[up] - 1e-9), 1, count - 1)
            slope = np.tan(np.radians(rays.horizon_deg[up])) + x[ridge] / (2 * lines["a_e"][up])
            ground_m[up, ridge] = study.height_m + 1000 * x[ridge] * slope
        gaps = np.isnan(ground_m)
        known = self._fill(rays, x, ground_m, gaps, profiles.zone.reshape(many, count) < Zone.B)

        tried = np.full(count, False)
        tried[np.rint(np.geomspace(_FIRST, count - 1, _SMOOTH_TRIALS)).astype(int)] = True
        tried = (tried | (self.detailed & ~gaps)) & (np.arange(count) < known[:, None])
        tried[:, :_FIRST] = False
        ray, sample = np.nonzero(tried & (x >= rays.from_km[:, None] - x[1]))
        distance_km = self._last_failing_km(rays, profiles, lines, ray, sample)
        distance_km = np.maximum(distance_km, x[_FIRST])

        if (cut := known < count).any():
            at_edge = cut & (distance_km > _NEAR_THE_EDGE * x[known - 1])
            self._refuse(rays, x, gaps, at_edge)
            warn(
                "The search for the distance ends at the edge of the DEM. "
                "A transmitter on high ground beyond it may still break the criterion."
            )
            if at_edge.any():
                warn("Between the azimuths the zone reaches the DEM's edge, and may go on past it.")
        return floats(distance_km)

    def _fill(self, rays: _Rays, x: Floats, ground_m: Floats, gaps: Bools, land: Bools) -> Ints:
        """Fill the gaps in place, and say how many samples of each ray can be used."""
        whole = np.full(len(ground_m), len(x))
        if not gaps.any():
            return whole
        if self.study.fallback_ground_m is not None:
            ground_m[gaps] = self._fallback_m(rays, x, gaps, int(gaps.any(axis=1).argmax()))
            return whole
        ground_m[gaps] = 0
        known = np.where(gaps.any(axis=1), gaps.argmax(axis=1), whole)
        hole = ((np.arange(len(x)) > known[:, None]) & (ground_m != 0) & land).any(axis=1)
        self._refuse(rays, x, gaps, hole | (known <= _FIRST))
        return np.asarray(known)

    def _refuse(self, rays: _Rays, x: Floats, gaps: Bools, which: Bools) -> None:
        for ray in np.flatnonzero(which & rays.tabled)[:1]:
            self._fallback_m(rays, x, gaps, int(ray))  # there is none, so this names the gap

    def _fallback_m(self, rays: _Rays, x: Floats, gaps: Bools, ray: int) -> float:
        places = destination(self.study.lat, self.study.lon, rays.azimuth_deg[ray], x[gaps[ray]])
        return self.model.terrain.fallback_m(*places)

    def _last_failing_km(
        self, rays: _Rays, profiles: Profiles, lines: Records, ray: Ints, sample: Ints
    ) -> Floats:
        """Where the margin last crosses zero on each ray, or 0. The places are in order."""
        problem, source = self.problem, self.problem.source
        distance_km = np.zeros(len(rays.azimuth_deg))
        if not len(ray):
            return distance_km
        over = partial(_losses, profiles, lines, source.height_m)
        losses = over(ray, sample, (problem.time_pct,))
        last = np.append(np.diff(ray) > 0, True)
        # A ray's own horizon may stand higher than the one that was traced on whole degrees.
        gain_dbi = rays.gain_dbi.copy()
        own_dbi = problem.station_gain(rays.azimuth_deg[ray[last]], losses.horizon_deg[last])
        gain_dbi[ray[last]] = np.maximum(gain_dbi[ray[last]], own_dbi)
        gains_dbi = gain_dbi[ray] + source.gain_dbi
        margin_db = losses.loss_db(gains_dbi)[0] - gains_dbi - problem.isolation_db
        failing = margin_db < 0
        if sector := source.sector:
            left = np.flatnonzero(margin_db < sector.peak_dbi - source.gain_dbi)
            failing[:], at_once = False, _FIRST_TRIED
            while len(left):  # its statistics are costly, and only the farthest place matters
                now = ray[left].searchsorted(ray[left], "right") - np.arange(len(left)) <= at_once
                some = left[now]
                curves = over(ray[some], sample[some], sector.path_pct(problem.time_pct))
                net_db = sector.net_loss_db(
                    curves.loss_db(gains_dbi[some]), curves.other_horizon_deg, curves.distance_km,
                    problem.time_pct,
                )  # fmt: skip
                failing[some] = net_db - gain_dbi[ray[some]] < problem.isolation_db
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
    profiles: Profiles, lines: Records, height_m: float, ray: Ints, sample: Ints,
    time_pct: tuple[float, ...],
) -> Losses:  # fmt: skip
    """With the transmitter at some samples of some rays."""
    place, ends = profiles.starts[ray] + sample, np.empty(len(ray), END)
    ends["d"], ends["ground"] = profiles.distance_km[place], profiles.ground_m[place]
    ends["h_rg"], ends["last"] = height_m, sample - 1
    first = ray.searchsorted(np.arange(len(lines) + 1))
    summary = solve(profiles, lines, first, ends, floats(time_pct)).summary
    unused = np.empty(len(ray))
    return Losses(profiles.distance_km[place], unused, unused, summary)
