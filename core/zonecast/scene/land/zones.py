"""A study's radio-climatic zones."""

from zonecast.geo.zones import Zones
from zonecast.readers.world import read_zones
from zonecast.scene.land.keys import DemKeys, ZoneKeys


def study_zones(keys: ZoneKeys) -> Zones:
    """From zone, zone_map or the world map; a dem refines the world map's."""
    zones = read_zones(keys.zone, keys.zone_map)
    if not isinstance(keys, DemKeys) or keys.dem is None or keys.zone:
        return zones
    # Imported here, so that a station with no DEM does not wait for the terrain code to load.
    from zonecast.geo.terrain import DemZones
    from zonecast.scene.land.skyline import RADIUS_KM
    from zonecast.scene.land.terrain import open_terrain

    terrain, given = open_terrain(keys), dict(keys)
    if not terrain.refines_zones:
        return zones
    # No more tiles are fetched than for the horizon.
    return DemZones(
        terrain.within(given["lat"], given["lon"], RADIUS_KM) if "lat" in given else terrain
    )
