"""A study's radio-climatic zones."""

from zonecast.geo.zones import Zones
from zonecast.readers.world import read_zones
from zonecast.scene.land.keys import ZoneKeys


def study_zones(keys: ZoneKeys) -> Zones:
    """From zone, zone_map or the world map; a dem refines the world map's."""
    return read_zones(keys.zone, keys.zone_map)
