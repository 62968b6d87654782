"""Profiles along radials from one station, and the loss to any places on them."""

from dataclasses import dataclass

import numpy as np

from zonecast.base.arrays import Floats, Ints, floats
from zonecast.geo.geodesy import destination
from zonecast.geo.terrain import Profiles, Terrain
from zonecast.propagation.p452.kernel import solve
from zonecast.propagation.p452.records import END, Records


@dataclass(frozen=True)
class Rays:
    """The radials of a loss map, or of the search for a separation distance."""

    profiles: Profiles
    lines: Records
    gaps: Ints  # the samples on land that the DEM lacks
    known: Ints  # how many samples of each radial can be used

    def summary(
        self, ray: Ints, distance_km: Floats, ground_m: Floats, last: Ints, height_m: float,
        time_pct: Floats, into: tuple[Floats, Ints] | None = None,
    ) -> Floats:  # fmt: skip
        """The kernel's summary for places in order of `ray`, each beyond its `last` sample."""
        ends = np.empty(len(ray), END)
        ends["d"], ends["ground"], ends["h_rg"], ends["last"] = (
            distance_km,
            ground_m,
            height_m,
            last,
        )
        first = ray.searchsorted(np.arange(len(self.lines) + 1))
        return solve(self.profiles, self.lines, first, ends, time_pct, into=into).summary


def cut_rays(
    terrain: Terrain, lat: float, lon: float, azimuth_deg: Floats, count: Ints, lines: Records,
    zone_only_last: bool = False,
) -> Rays:  # fmt: skip
    """Cut `count` samples on each azimuth. A gap takes the fallback height, or ends its radial.

    With `zone_only_last`, the last sample of each needs no terrain.
    """
    profiles = terrain.radials(lat, lon, azimuth_deg, count)
    if zone_only_last:
        profiles.ground_m[profiles.starts[1:] - 1] = 0
    gaps, known = np.flatnonzero(np.isnan(profiles.ground_m)), count.copy()
    if len(gaps):
        ray = np.searchsorted(profiles.starts, gaps, side="right") - 1
        if terrain.fallback_ground_m is None:
            profiles.ground_m[gaps] = 0
            np.minimum.at(known, ray, gaps - profiles.starts[ray])
        else:
            place = destination(lat, lon, azimuth_deg[ray[:1]], profiles.distance_km[gaps[:1]])
            profiles.ground_m[gaps] = terrain.fallback_m(*map(floats, place))
    return Rays(profiles, lines, gaps, known)
