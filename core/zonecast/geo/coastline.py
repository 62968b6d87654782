"""The world map's zones made finer by a DEM: the coast, and the 100 m line between A1 and A2."""

import math
from functools import cache, lru_cache

import numpy as np

from zonecast.base.arrays import Bools, Floats, Ints
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.lakes import LAKE_SWING_M, LEVELS_M, lake_at
from zonecast.geo.world_grid import BLOCK, world_grid
from zonecast.geo.zones import COAST_UNCERTAINTY_KM, WORLD_ZONES, WorldZones, Zone, Zones, gather

_COASTAL_KM, _COASTAL_HEIGHT_M = 50, 100  # the limits of A1 (RR Appendix 7, 1.5.1)
_SHORE_KM = COAST_UNCERTAINTY_KM + 1  # from a cell's centre to that of the nearest across the coast
_AWASH_M = 1.0
_PATCH, _MOST_PATCHES = 16, 24  # cells on a side, and patches on a side of the quick test

# A point's surroundings are one number: its Zone, these flags, and the nearest lake above them.
_ZONE, _COASTAL, _SHORE, _WARM, _LAKE_SHIFT = 7, 8, 16, 32, 6


def surroundings(zones: Zones, lat: Floats, lon: Floats) -> Ints:
    """What `refined` needs to know of each point. Zones that the user gave have no flags."""
    cells = world_grid(WORLD_ZONES).cells(lat, lon)
    patches = [int(end(c)) // _PATCH for c in cells for end in (np.min, np.max)] if lat.size else []
    inland = patches and _all_inland(*patches)
    found = np.uint16(Zone.A2) if inland else gather(_block, *cells, np.uint16)
    own = zones.own(lat, lon)
    return np.where(own > 0, own, found)


def depends_on_height(around: Ints) -> Bools:
    """Whether the height of the ground could change the zone."""
    return np.asarray((around & _COASTAL) > 0)


def far_from_water(lat: Floats, lon: Floats) -> Bools:
    """Whether each point is inland by more than the uncertainty of the world map's coast."""
    return np.asarray((surroundings(WorldZones(), lat, lon) & (_ZONE | _SHORE)) == Zone.A2)


def refined(around: Ints, ground_m: Floats) -> Ints:
    """The Zone of each point. Where the ground is NaN, the map's stands."""
    zone = (around & _ZONE).astype(np.uint8)
    judged = depends_on_height(around) & ~np.isnan(ground_m)
    around, ground_m = around[judged], ground_m[judged]
    highest_water_m, highest_coast_m, water = _limits()
    land = np.where(ground_m <= highest_coast_m[around], np.uint8(Zone.A1), np.uint8(Zone.A2))
    zone[judged] = np.where(ground_m <= highest_water_m[around], water[around], land)
    return zone


@cache
def _limits() -> tuple[Floats, Floats, Ints]:
    """For all surroundings: how high water and coastal land may be, and the water's zone."""
    around = np.arange(len(LEVELS_M) << _LAKE_SHIFT)
    lake = around >> _LAKE_SHIFT
    water_m = LEVELS_M[lake] + np.where(lake, LAKE_SWING_M, _AWASH_M)
    water = np.where(around & _WARM, np.uint8(Zone.C), np.uint8(Zone.B))
    return np.where(around & _SHORE, water_m, -np.inf), LEVELS_M[lake] + _COASTAL_HEIGHT_M, water


def _with_margin(rows: range, columns: range) -> tuple[Floats, Floats, tuple[float, float]]:
    """The centres of some cells of the world map and of all within 50 km, and a cell's size."""
    step_deg = 180 / world_grid(WORLD_ZONES).shape[0]
    middle_lat = 90 - (rows.start + rows.stop) / 2 * step_deg
    squeeze = max(math.cos(math.radians(middle_lat)), 0.1)
    cell_km = KM_PER_DEGREE * step_deg, KM_PER_DEGREE * step_deg * squeeze
    above, beside = (math.ceil(1.1 * _COASTAL_KM / side) for side in cell_km)
    lat = 90 - (np.arange(rows.start - above, rows.stop + above) + 0.5) * step_deg
    lon = (np.arange(columns.start - beside, columns.stop + beside) + 0.5) * step_deg - 180
    lon, lat = np.meshgrid(wrap_lon(lon), lat.clip(-90, 90))
    return lat, lon, cell_km


@lru_cache(maxsize=4096)
def _all_inland(top: int, bottom: int, left: int, right: int) -> bool:
    """A quick test of some patches, which spares an inland study the distance transforms."""
    if max(bottom - top, right - left) > _MOST_PATCHES:
        return False
    spans = (range(a * _PATCH, (b + 1) * _PATCH) for a, b in ((top, bottom), (left, right)))
    lat, lon, _ = _with_margin(*spans)
    return bool((WorldZones().at(lat, lon) < Zone.B).all())


@lru_cache(maxsize=512)
def _block(row: int, column: int) -> Ints:
    """The surroundings of a block of the world map's cells."""
    lat, lon, cell_km = _with_margin(*(range(n * BLOCK, (n + 1) * BLOCK) for n in (row, column)))
    zone = WorldZones().at(lat, lon)
    core = tuple(slice((size - BLOCK) // 2, (size + BLOCK) // 2) for size in zone.shape)
    wet = zone >= Zone.B
    if wet.all() or not wet.any():
        return zone[core].astype(np.uint16)
    from scipy.ndimage import distance_transform_edt

    to_water_km, nearest = distance_transform_edt(~wet, cell_km, return_indices=True)
    shore = np.maximum(to_water_km, distance_transform_edt(wet, cell_km)) <= _SHORE_KM
    coastal = shore | (~wet & (to_water_km <= _COASTAL_KM))
    water = (zone == Zone.C) * _WARM | lake_at(lat, lon).astype(np.int64) << _LAKE_SHIFT
    around = zone | coastal * (_COASTAL | water[*nearest]) | shore * _SHORE
    return np.asarray(around[core], dtype=np.uint16)
