"""The surface of seas and lakes, in place of their beds and of the gaps that a DEM leaves there."""

from collections.abc import Iterator

import numpy as np

from zonecast.base.arrays import Floats
from zonecast.base.notices import warn
from zonecast.geo.coastline import far_from_water
from zonecast.geo.geodesy import wrap_lon
from zonecast.geo.grids import KM_PER_DEGREE
from zonecast.geo.heights import Heights
from zonecast.geo.lakes import LAKE_SWING_M, LAKES, LEVELS_M, lake_at, lakes_near
from zonecast.geo.tracks import Track
from zonecast.geo.zones import COAST_UNCERTAINTY_KM, WorldZones, Zone, Zones

_SHORE_DEG = 1.1 * COAST_UNCERTAINTY_KM / KM_PER_DEGREE
_LOWEST_POLDER_M = -10


def water_level_m(zones: Zones, lat: Floats, lon: Floats) -> Floats:
    """NaN on land, and on the user's own inland water, whose level only a DEM can tell."""
    wet = zones.at(lat, lon) >= Zone.B
    if zones != WorldZones():
        wet[wet] = ~far_from_water(lat[wet], lon[wet])
    return np.where(wet, LEVELS_M[lake_at(lat, lon)], np.nan)


def level_water(ground_m: Floats, track: Track, zones: Zones, dem: Heights) -> None:
    """Raise what is under water, or nearly so by the map, and fill the gaps on water."""
    lakes = lakes_near(track.knot_lat, track.knot_lon, 4 * _SHORE_DEG)
    if not len(uncertain := np.flatnonzero(~(ground_m >= LEVELS_M[[0, *lakes]].max()))):
        return
    low_m, (lat, lon) = ground_m[uncertain], track[uncertain].coordinates()
    level_m = water_level_m(zones, lat, lon)
    # Terrain that is fetched has every lake, and is blank only where the study has no use for it.
    assumed = np.isnan(low_m) & (np.abs(level_m) > 0) & (not dem.fetches)
    for lake in np.unique(lake_at(lat[assumed], lon[assumed])):
        name, own_m, _ = LAKES[lake - 1]
        warn(
            "note",
            "water_level",
            f"Where {dem.label} has no heights for {name}, the water is taken as at {own_m:g} m.",
        )
    ashore = np.flatnonzero(np.isnan(level_m) & ~np.isnan(low_m))
    for near in _neighbours(lat[ashore], lon[ashore]):
        level_m[ashore] = np.fmax(level_m[ashore], water_level_m(zones, *near))
    sunk = ~np.isnan(level_m) & ~(low_m >= level_m - LAKE_SWING_M * (level_m != 0))
    low_m[sunk] = level_m[sunk]
    if (low_m < LEVELS_M[[0, *lakes]].min() + _LOWEST_POLDER_M).any():
        warn(
            "risk",
            "below_sea_level",
            "The DEM is below sea level away from the sea, as in an open mine or a depression, "
            "and is used as it is. If that is sea floor, mark the sea in zone_map.",
        )
    ground_m[uncertain] = low_m


def blank_bays_m(track: Track, zones: Zones, dem: Heights) -> Floats:
    """The water level for DEM gaps on the map's land that adjoin gaps on water."""
    level_m = np.full(len(track), np.nan)
    inside = np.flatnonzero(dem.covers(track))
    for lat, lon in _neighbours(*track[inside].coordinates()):
        near_m = water_level_m(zones, lat, lon)
        wet = np.flatnonzero(~np.isnan(near_m))
        blank = wet[np.isnan(dem.at(Track.of(lat[wet], lon[wet])))] if len(wet) else wet
        level_m[inside[blank]] = near_m[blank]
    if not np.isnan(level_m).all():
        warn(
            "assumption",
            "gaps_as_water",
            f"{dem.label} has no heights over the water, so its gaps within about "
            f"{COAST_UNCERTAINTY_KM:g} km of the map's coast are taken as water too.",
        )
    return level_m


def _neighbours(lat: Floats, lon: Floats) -> Iterator[tuple[Floats, Floats]]:
    """Eight places round each point, as far off as the map's coast may be."""
    for north, east in ((n, e) for n in (0, -1, 1) for e in (0, -1, 1) if (n or e) and len(lat)):
        near_lat = np.clip(lat + north * _SHORE_DEG, -89, 89)
        yield near_lat, wrap_lon(lon + east * _SHORE_DEG / np.cos(np.radians(near_lat)))
