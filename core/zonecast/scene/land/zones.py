"""The terrain and the radio-climatic zones of a study that takes no profiles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from zonecast.geo.zones import Zones
from zonecast.readers.world import read_zones
from zonecast.scene.land.forced_zone import warn_of_inland_sea
from zonecast.scene.land.keys import DemKeys, ZoneKeys

if TYPE_CHECKING:
    from zonecast.geo.terrain import Terrain


def terrain_if_given(keys: DemKeys) -> Terrain | None:
    """Open the study's DEM. Without one, the terrain code is not even loaded."""
    if keys.dem is None:
        return None
    from zonecast.scene.land.terrain import open_terrain

    return open_terrain(keys)


def zones_round(keys: ZoneKeys, terrain: Terrain | None, lat: float, lon: float) -> Zones:
    """The zones from zone, zone_map or the world map. A DEM refines those of the world map."""
    warn_of_inland_sea(keys.zone, lat, lon)
    if terrain is None:
        return read_zones(keys.zone, keys.zone_map)
    if not terrain.refines_zones:
        return terrain.zones
    from zonecast.geo.terrain import DemZones
    from zonecast.scene.land.skyline import RADIUS_KM

    # No more tiles are fetched than for the horizon.
    return DemZones(terrain.within(lat, lon, RADIUS_KM))
