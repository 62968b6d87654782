"""Where the world map's line between coastal and inland zones may be wrong, and by how much."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from zonecast.base.arrays import Floats, Ints
from zonecast.geo.world_grid import world_grid
from zonecast.geo.zones import Zone

UNCERTAINTY_MAP = Path(__file__).parents[1] / "data" / "zone_uncertainty.tif"
# Of the land where the map differs from another, most lies this near a shore or the line.
UNCERTAIN_BAND_KM = 20.0
MAY_BE_A1, MAY_BE_A2 = 8, 16  # added to a cell's least-loss zone in that file
LEAST_LOSS_STEP_KM = 15.0


@dataclass(frozen=True)
class LeastLossZones:
    """Zones that lose no more than any reading of the map, if sampled every KINDEST_STEP_KM."""

    def at(self, lat: Floats, lon: Floats) -> Ints:
        return world_grid(UNCERTAINTY_MAP).at(lat, lon) & (MAY_BE_A1 - 1)


def read_as(reading: Ints, zones: Ints, lat: Floats, lon: Floats) -> Ints:
    """The zones of these points, with the land that `reading` says may be A1, or A2, taken so."""
    flipped = world_grid(UNCERTAINTY_MAP).at(lat, lon) & reading
    inland = (zones == Zone.A1.value) & (flipped == MAY_BE_A2)
    coastal = (zones == Zone.A2.value) & (flipped == MAY_BE_A1)
    return np.asarray(zones + inland - coastal)
