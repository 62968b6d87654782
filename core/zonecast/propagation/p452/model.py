"""P.452 over terrain: exact paths, and sweeps round one station."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.base.compiled import kernel
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import geodesic, vertical
from zonecast.geo.terrain import SHORTEST_PATH_KM, Profiles, Terrain
from zonecast.propagation.p452.air import Air
from zonecast.propagation.p452.elementary import least, lg, ten_to
from zonecast.propagation.p452.kernel import Solution, solve
from zonecast.propagation.p452.radials import Receivers, fan
from zonecast.propagation.p452.rays import cut_rays
from zonecast.propagation.p452.records import END, Records

RANGES = {"freq_ghz": (0.1, 50), "time_pct": (0.001, 50)}
_NEAR_STEPS = 12
_SMOOTH_SPACING_STEPS = 4  # with no terrain, radials need follow only the coast

Times = Sequence[float] | Floats


@dataclass(frozen=True)
class Losses:
    """The losses of several paths, each for several percentages of the time."""

    distance_km: Floats
    azimuth_deg: Floats
    back_azimuth_deg: Floats
    summary: Floats  # the kernel's

    def __getitem__(self, which: Ints) -> "Losses":
        return Losses(*(values[which] for values in vars(self).values()))

    @property
    def horizon_deg(self) -> Floats:
        """Elevation of the first station's horizon, or of the other antenna if it is in sight."""
        return np.degrees(self.summary[:, 0] / 1000)

    @property
    def other_horizon_deg(self) -> Floats:
        return np.degrees(self.summary[:, 1] / 1000)

    @property
    def line_of_sight(self) -> Bools:
        """Over bare ground, in median refraction."""
        return self.summary[:, 2] <= 0

    def loss_db(self, gains_dbi: Numbers = 0.0) -> Floats:
        """As (time, path), for the sum of both antennas' gains toward the horizon."""
        scatter_db = self.summary[:, 3::2].T + coupling_db(gains_dbi)
        return together_db(scatter_db, self.summary[:, 4::2].T)


def coupling_db(gains_dbi: Numbers) -> Floats:
    """Troposcatter's aperture-to-medium coupling loss (eq. 45b)."""
    return floats(0.051 * np.exp(0.055 * gains_dbi))


def together_db(first_db: Floats, second_db: Floats) -> Floats:
    """Combine two mechanisms' losses by eq. 64, in a form that cannot underflow."""
    first_db, second_db = np.broadcast_arrays(floats(first_db), floats(second_db))
    loss_db = np.array(first_db, order="C")
    _add_weaker(loss_db.reshape(-1), second_db.flatten())
    return loss_db


@kernel
def _add_weaker(loss_db: Floats, other_db: Floats) -> None:
    for i in range(len(loss_db)):
        apart_db = abs(loss_db[i] - other_db[i])
        loss_db[i] = least(other_db[i], loss_db[i]) - 5 * lg(1 + ten_to(-0.2 * apart_db))


@dataclass(frozen=True)
class P452:
    """Its methods use one core and release the GIL, so threads may share a model."""

    terrain: Terrain
    air: Air
    vertical: bool = True

    @property
    def resolved(self) -> dict[str, float]:
        """The keys whose values may have been chosen for the user."""
        values = {"delta_n": self.air.delta_n, "n0": self.air.n0}
        chosen = {name: float(value) for name, value in values.items() if np.ndim(value) == 0}
        return chosen | {"profile_step_m": self.terrain.step_m}

    def paths(
        self, lat: Numbers, lon: Numbers, height_m: Numbers, other_lat: Numbers,
        other_lon: Numbers, other_height_m: Numbers, freq_ghz: Numbers, time_pct: Times,
    ) -> Losses:  # fmt: skip
        """Each path over a profile of its own. All but `time_pct` broadcast to one dimension."""
        check_ranges(freq_ghz=freq_ghz, time_pct=floats(time_pct))
        given = (lat, lon, height_m, other_lat, other_lon, other_height_m, freq_ghz)
        lat, lon, height_m, other_lat, other_lon, other_height_m, freq_ghz = np.broadcast_arrays(
            *np.atleast_1d(*given)
        )
        length_km, azimuth_deg, back_deg = geodesic(lat, lon, other_lat, other_lon)
        summary = np.empty((len(lat), 3 + 2 * len(time_pct)))
        # Paths that lie side by side share their blocks of terrain.
        order = np.lexsort((lon + other_lon, np.round(lat + other_lat)))
        for batch in self.terrain.batches(length_km[order]):
            part = order[batch]
            start, way = (lat[part], lon[part]), (azimuth_deg[part], length_km[part])
            lines = self.air.lines(*start, height_m[part], *way, freq_ghz[part], self.vertical)
            profiles = self.terrain.toward(*start, *way)
            summary[part] = over_profiles(profiles, lines, other_height_m[part], time_pct).summary
        return Losses(np.maximum(length_km, SHORTEST_PATH_KM), azimuth_deg, back_deg, summary)

    def receivers(self, lat: Floats, lon: Floats) -> Receivers:
        return Receivers(lat, lon, self.terrain.ground_m(lat, lon), vertical(lat, lon))

    def sweep(
        self, lat: float, lon: float, height_m: float, receivers: Receivers, other_height_m: float,
        freq_ghz: float, time_pct: Times, reach_km: float | None = None,
    ) -> Losses:  # fmt: skip
        """Each receiver, at its own distance and height, over the profile of the nearest radial.

        The radials are `spacing_km` apart at `reach_km`, by default the farthest receiver's.
        """
        check_ranges(freq_ghz=freq_ghz, time_pct=floats(time_pct))
        distance_km, azimuth_deg, back_deg = receivers.seen_from(lat, lon)
        summary = np.empty((len(receivers), 3 + 2 * len(time_pct)))
        step_km = self.terrain.step_m / 1000
        exact = distance_km < self.near_km
        if not exact.all():
            turn_km = 2 * math.pi * (reach_km or distance_km.max())
            radials = fan(distance_km, azimuth_deg, ~exact, math.ceil(turn_km / self.spacing_km))
            for part in self.terrain.batches(radials.reach_km):
                first = radials.first[part.start : part.stop + 1]
                which = radials.order[first[0] : first[-1]]
                ray = np.repeat(np.arange(len(first) - 1), np.diff(first))
                way = radials.azimuth_deg[part], radials.reach_km[part]
                lines = self.air.lines(lat, lon, height_m, *way, freq_ghz, self.vertical)
                count = (way[1] / step_km - 0.5).astype(np.int64) + 2
                rays = cut_rays(self.terrain, lat, lon, way[0], count, lines, zone_only_last=True)
                last = (distance_km[which] / step_km - 0.5).astype(np.int64)
                places = ray, distance_km[which], receivers.ground_m[which], last
                rays.summary(*places, other_height_m, floats(time_pct), into=(summary, which))
                # A radial may stray off the DEM where the receiver's own path does not.
                exact[which] = last >= rays.known[ray]
        if exact.any():
            others = receivers.lat[exact], receivers.lon[exact], other_height_m
            summary[exact] = self.paths(lat, lon, height_m, *others, freq_ghz, time_pct).summary
        return Losses(np.maximum(distance_km, SHORTEST_PATH_KM), azimuth_deg, back_deg, summary)

    @property
    def near_km(self) -> float:
        """In a sweep, a receiver nearer than this gets a profile of its own."""
        return _NEAR_STEPS * self.terrain.step_m / 1000

    @property
    def spacing_km(self) -> float:
        """The widest gap between two radials of a sweep."""
        detailed = self.terrain.dem or self.terrain.clutter
        return self.terrain.step_m / 1000 * (1 if detailed else _SMOOTH_SPACING_STEPS)

    def least_loss_db(self, distance_km: Numbers, freq_ghz: Numbers, time_pct: float) -> Floats:
        """A loss that no terrain and no antennas can undercut, at this distance or beyond."""
        check_ranges(freq_ghz=freq_ghz, time_pct=time_pct)
        d, lg_f = np.maximum(distance_km, SHORTEST_PATH_KM), np.log10(freq_ghz)
        gamma, rarity = self.air.absorption_db_km(freq_ghz), math.log10(50 / time_pct)
        # Eq. 11 at its strongest; or eq. 60, where lg(50/β0) / -I(β0/100) is under 1/1.2.
        enhancement_db = 2.6 * max(rarity, -NormalDist().inv_cdf(time_pct / 100) / 1.2)
        direct_db = 92.39 + 20 * lg_f + 20 * np.log10(d) + gamma[..., 1] * d - enhancement_db
        scatter_db = 190 + 25 * lg_f - 2.5 * (lg_f - math.log10(2)) ** 2 + 20 * np.log10(d)
        scatter_db += gamma[..., 0] * d - 0.15 * np.max(self.air.n0) - 10.1 * rarity**0.7
        return together_db(direct_db, scatter_db)


def over_profiles(
    profiles: Profiles, lines: Records, other_height_m: Numbers, time_pct: Times,
    detail: bool = False,
) -> Solution:  # fmt: skip
    """Work out P.452 with the other station at the end of each line's profile."""
    ends, final = np.empty(len(lines), END), profiles.starts[1:] - 1
    ends["d"], ends["ground"] = profiles.distance_km[final], profiles.ground_m[final]
    ends["h_rg"], ends["last"] = other_height_m, np.diff(profiles.starts) - 2
    return solve(profiles, lines, np.arange(len(ends) + 1), ends, floats(time_pct), detail=detail)


def check_ranges(**given: Numbers) -> None:
    """Refuse a frequency or a time percentage outside the range of P.452."""
    for name, values in given.items():
        low, high = RANGES[name]
        if len(bad := floats(values)[~((floats(values) >= low) & (floats(values) <= high))]):
            raise InputError(
                f"{bad[0]:g} is outside {low} to {high}, the range of P.452.",
                name,
                code="out_of_range",
            )
