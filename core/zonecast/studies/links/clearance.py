"""Line of sight and Fresnel clearance over the terrain."""

from typing import Any

import numpy as np
import pandas as pd

from zonecast.base import progress
from zonecast.base.arrays import Floats, Ints
from zonecast.base.notices import listing, warn
from zonecast.geo.geodesy import MEAN_RADIUS_KM
from zonecast.geo.terrain import Terrain
from zonecast.radio.constants import CLEARED_KM
from zonecast.scene.links.hops import fresnel_radius_m
from zonecast.scene.links.register import Register, altitudes_m
from zonecast.studies.links.keys import Links

_GROUND_MISMATCH_M = 30.0


class Rays:
    """Some links' profiles, end to end, with the Earth's bulge added to the terrain."""

    def __init__(self, links: Register, terrain: Terrain, k_factor: float) -> None:
        profiles = terrain.profiles(
            links["tx_lat"], links["tx_lon"], links["rx_lat"], links["rx_lon"]
        )
        self.starts: Ints = profiles.starts[:-1]
        self.owner = np.repeat(np.arange(len(links)), np.diff(profiles.starts))
        self.distance_km = out_km = profiles.distance_km
        length_km = out_km[profiles.starts[1:] - 1][self.owner]
        self.from_end_km = np.minimum(out_km, length_km - out_km)
        bulge_m = 1000 * out_km * (length_km - out_km) / (2 * k_factor * MEAN_RADIUS_KM)
        clutter_m = np.where(self.from_end_km < CLEARED_KM, 0, profiles.clutter_m)
        self.terrain_m = profiles.ground_m + clutter_m + bulge_m
        tx_m, rx_m = (metres[self.owner] for metres in altitudes_m(links))
        self.ray_m = tx_m + (rx_m - tx_m) * out_km / length_km
        self.radius_m = fresnel_radius_m(links["freq_ghz"][self.owner], out_km, length_km)

    def least(self, values: Floats) -> tuple[Floats, Floats]:
        """The least value between each link's ends, and how far along it is."""
        values = np.where(self.from_end_km > 0, values, np.inf)
        least = np.minimum.reduceat(values, self.starts)
        where_km = np.where(values == least[self.owner], self.distance_km, np.nan)
        return least, np.fmin.reduceat(where_km, self.starts)


def clearance_columns(links: Register, terrain: Terrain, keys: Links) -> dict[str, Any]:
    """Each link's line of sight and Fresnel clearance."""
    _compare_ground(links, terrain)
    clearance_m, share_pct, obstacle_km = np.empty((3, len(links)))
    with progress.task("links: clearance", len(links)) as advance:
        for part in terrain.batches(links["length_km"]):
            rays = Rays(links.take(part), terrain, keys.k_factor)
            above_m = rays.ray_m - rays.terrain_m
            clearance_m[part] = rays.least(above_m)[0]
            share_pct[part], obstacle_km[part] = rays.least(
                100 * above_m / np.maximum(rays.radius_m, 1e-9)
            )
            advance(len(rays.starts))
    clear = np.where(np.isnan(share_pct), np.array(None), share_pct >= keys.required_clearance_pct)
    return {
        "clearance_m": clearance_m,
        "fresnel_clearance_pct": share_pct,
        "obstacle_km": obstacle_km,
        "line_of_sight": clearance_m > 0,
        "fresnel_clear": pd.array(clear, dtype="boolean"),
    }


def _compare_ground(links: Register, terrain: Terrain) -> None:
    apart_m = [
        np.abs(
            terrain.ground_m(links[f"{end}_lat"], links[f"{end}_lon"]) - links[f"{end}_ground_m"]
        )
        for end in ("tx", "rx")
    ]
    if len(odd := links.links["link"][np.maximum(*apart_m) > _GROUND_MISMATCH_M]):
        warn(
            "risk",
            "ground_disagrees",
            f"The ground heights of {listing(odd.tolist())} differ by more than "
            f"{_GROUND_MISMATCH_M:g} m from the DEM. The register's heights are used, so check "
            "them and the positions.",
        )
