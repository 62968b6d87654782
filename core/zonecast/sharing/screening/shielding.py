"""P.452 with a station's shields: each is one more point of ground on the paths that cross it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints, Numbers, floats
from zonecast.geo.terrain import Profiles
from zonecast.propagation.p452 import P452, Losses
from zonecast.propagation.p452.kernel import Solution
from zonecast.propagation.p452.model import over_profiles
from zonecast.propagation.p452.records import Records

_APART_KM = 1e-6  # at least, between two points of a profile


@dataclass(frozen=True)
class ShieldedLosses(Losses):
    """Losses over the shields, which may be at most `limit_db` above those without them."""

    bare: Losses
    limit_db: float

    @classmethod
    def over(cls, bare: Losses, summary: Floats, limit_db: float) -> "ShieldedLosses":
        way = bare.distance_km, bare.azimuth_deg, bare.back_azimuth_deg
        return cls(*way, summary, bare, limit_db)

    def __getitem__(self, which: Ints) -> "ShieldedLosses":
        return self.over(self.bare[which], self.summary[which], self.limit_db)

    def but_for(self, hidden: Bools) -> "ShieldedLosses":
        """With the shields taken off some paths."""
        return replace(self, summary=np.where(hidden[..., None], self.bare.summary, self.summary))

    def loss_db(self, gains_dbi: Numbers = 0.0, horizon_db: Numbers = 0.0) -> Floats:
        """`horizon_db` is what a given horizon adds to the bare paths.

        A shield and that horizon stand in one path, so only the greater of them counts.
        """
        bare_db = self.bare.loss_db(gains_dbi)
        added_db = super().loss_db(gains_dbi) - bare_db
        beyond_db = np.clip(added_db - horizon_db, np.minimum(added_db, 0), self.limit_db)
        return floats(bare_db + horizon_db + beyond_db)


def whole_loss_db(paths: Losses, gains_dbi: Numbers, horizon_db: Numbers) -> Floats:
    """The loss of some paths with their shields, and with what a given horizon adds."""
    if isinstance(paths, ShieldedLosses):
        return paths.loss_db(gains_dbi, horizon_db)
    return paths.loss_db(gains_dbi) + horizon_db


@dataclass(frozen=True)
class Walls:
    """Where shields cross paths. A path may have several."""

    path: Ints
    distance_km: Floats  # from the station
    height_m: Floats  # above the model's ground


NO_WALLS = Walls(np.zeros(0, int), np.zeros(0), np.zeros(0))


@dataclass(frozen=True)
class CutPaths:
    """Paths whose profiles are kept, so that shields can be tried on them."""

    profiles: Profiles
    lines: Records
    other_height_m: Floats
    outward: bool  # they start at the station

    @classmethod
    def of(
        cls, model: P452, start: Sequence[Numbers], other_height_m: Numbers, freq_ghz: Floats,
        paths: Losses, outward: bool,
    ) -> "CutPaths":  # fmt: skip
        """`start` is the latitude, longitude and height at which `paths` begin."""
        lat, lon, height_m, other_m, _ = np.broadcast_arrays(*start, other_height_m, freq_ghz)
        way = paths.azimuth_deg, paths.distance_km
        lines = model.air.lines(lat, lon, height_m, *way, freq_ghz, model.vertical)
        return cls(model.terrain.toward(lat, lon, *way), lines, other_m, outward)

    def solve(self, walls: Walls, time_pct: Sequence[float], detail: bool = False) -> Solution:
        profiles = _with_walls(self.profiles, walls, self.outward)
        return over_profiles(profiles, self.lines, self.other_height_m, time_pct, detail)

    def ground_m(self, distance_km: Floats) -> Floats:
        """The ground of each path at a distance from the station."""
        path = np.arange(len(self.profiles))
        return _place(self.profiles, path, distance_km, self.outward)[2]


def _place(
    profiles: Profiles, path: Ints, away_km: Floats, outward: bool
) -> tuple[Ints, Floats, Floats]:
    """For points on paths: the sample after each, its distance from the start, and its ground."""
    length_km = profiles.distance_km[profiles.starts[1:] - 1]
    before_km = np.r_[0, np.cumsum(length_km + 1)[:-1]]  # lays the paths end to end
    along_km = profiles.distance_km + np.repeat(before_km, np.diff(profiles.starts))
    x = np.clip(away_km if outward else length_km[path] - away_km, 0, length_km[path])
    after = np.searchsorted(along_km, x + before_km[path])
    after = np.clip(after, profiles.starts[path] + 1, profiles.starts[path + 1] - 1)
    low_km, high_km = profiles.distance_km[after - 1], profiles.distance_km[after]
    x = np.clip(x, low_km + _APART_KM, high_km - _APART_KM)
    return after, x, floats(np.interp(x + before_km[path], along_km, profiles.ground_m))


def _with_walls(profiles: Profiles, walls: Walls, outward: bool) -> Profiles:
    if not len(walls.path):
        return profiles
    after, x, ground_m = _place(profiles, walls.path, walls.distance_km, outward)
    # In order along each path, and of two at one place only the higher.
    order = np.lexsort((-walls.height_m, x, after))
    order = order[np.r_[True, (np.diff(after[order]) != 0) | (np.diff(x[order]) != 0)]]
    after = after[order]
    added = np.bincount(walls.path[order], minlength=len(profiles))
    return replace(
        profiles,
        starts=profiles.starts + np.r_[0, added.cumsum()],
        distance_km=np.insert(profiles.distance_km, after, x[order]),
        ground_m=np.insert(profiles.ground_m, after, (ground_m + walls.height_m)[order]),
        clutter_m=np.insert(profiles.clutter_m, after, 0),
        zone=np.insert(profiles.zone, after, profiles.zone[after - int(outward)]),
    )
