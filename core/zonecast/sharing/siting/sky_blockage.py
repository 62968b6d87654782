"""Whether terrain hides the sky from each of many cells. Sites get a full horizon afterwards."""

import math

import numpy as np

from zonecast.base.arrays import Bools, Floats
from zonecast.base.compiled import kernel
from zonecast.geo.geodesy import MEAN_RADIUS_KM, wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.terrain import Terrain
from zonecast.radio.constants import CLEARED_KM, STANDARD_K_FACTOR

_REACH_KM = 30.0
_RELIEF_KM = 4.0  # the most that terrain is taken to rise above a cell
_MOST_NODES = 1500  # along a side of the resampled terrain
_ROWS_AT_ONCE = 128
_GROWTH = 0.05  # of the step with distance
_BULGE_PER_M = 1 / (2000 * STANDARD_K_FACTOR * MEAN_RADIUS_KM)


def hidden(
    terrain: Terrain, lat: Floats, lon: Floats, height_m: float, azimuth_deg: Floats,
    elevation_deg: Floats, allowed: int,
) -> Bools:  # fmt: skip
    """Whether more than `allowed` of the directions meet the ground. Longitudes must not jump."""
    slopes = np.tan(np.radians(elevation_deg))
    reach_km = min(_REACH_KM, _RELIEF_KM / max(slopes.min(), 1e-3))
    squeeze = np.maximum(np.cos(np.radians(lat)), 1e-3)
    pad_lat, pad_lon = reach_km / KM_PER_DEGREE, min(reach_km / KM_PER_DEGREE / squeeze.min(), 90)
    south, north = max(lat.min() - pad_lat, -90), min(lat.max() + pad_lat, 90)
    west, east = lon.min() - pad_lon, lon.max() + pad_lon
    side_m = 1000 * KM_PER_DEGREE * max(north - south, (east - west) * squeeze.mean())
    node_m = max(terrain.step_m, side_m / _MOST_NODES)
    lat_step = node_m / 1000 / KM_PER_DEGREE
    lon_step = lat_step / squeeze.mean()
    node_lat = np.arange(south, north, lat_step)
    node_lon = wrap_lon(np.arange(west, east, lon_step))
    tops = np.empty((len(node_lat), len(node_lon)), dtype=np.float32)
    for first in range(0, len(node_lat), _ROWS_AT_ONCE):
        nodes = np.meshgrid(node_lat[first : first + _ROWS_AT_ONCE], node_lon, indexing="ij")
        tops[first : first + _ROWS_AT_ONCE] = terrain.known_ground_m(*nodes) + terrain.clutter_m(
            *nodes
        )
    antenna_m = terrain.ground_m(lat, wrap_lon(lon)) + height_m
    first_m = max(node_m, 1000 * CLEARED_KM if terrain.clutter else 0)
    rays = np.column_stack(
        [np.cos(np.radians(azimuth_deg)), np.sin(np.radians(azimuth_deg)), slopes]
    )
    cells = np.column_stack(
        [(lat - south) / lat_step, (lon - west) / lon_step, squeeze.mean() / squeeze, antenna_m]
    )
    highest_m = float(np.nanmax(tops, initial=-math.inf))
    blocked = np.full(len(lat), False)
    _follow_rays(tops, highest_m, node_m, first_m, cells, rays, allowed, blocked)
    return blocked


@kernel
def _follow_rays(
    tops: Floats, highest_m: float, node_m: float, first_m: float, cells: Floats, rays: Floats,
    allowed: int, blocked: Bools,
) -> None:  # fmt: skip
    """Follow each ray until it meets the ground, leaves the grid or passes the highest summit."""
    last_row, last_column = tops.shape[0] - 1, tops.shape[1] - 1
    start = 0  # the ray that stopped a neighbour is the likeliest to stop this cell
    for cell in range(len(cells)):
        row, column, stretch, antenna_m = cells[cell]
        met = 0
        for turn in range(len(rays)):
            ray = (start + turn) % len(rays)
            north = rays[ray, 0] / node_m
            east = rays[ray, 1] * stretch / node_m
            slope = rays[ray, 2]
            d = first_m
            while True:
                ray_m = antenna_m + d * (slope + d * _BULGE_PER_M)
                y, x = row + d * north, column + d * east
                if (ray_m > highest_m and slope >= 0) or not (
                    0 <= y < last_row and 0 <= x < last_column
                ):
                    break
                i, j = int(y), int(x)
                low = tops[i, j] + (x - j) * (tops[i, j + 1] - tops[i, j])
                high = tops[i + 1, j] + (x - j) * (tops[i + 1, j + 1] - tops[i + 1, j])
                if low + (y - i) * (high - low) > ray_m:  # never true where terrain is unknown
                    met += 1
                    break
                d += max(node_m, d * _GROWTH)
            if met > allowed:
                blocked[cell], start = True, ray
                break
