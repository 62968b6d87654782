"""A check on a radio-climatic zone that is forced all round a station."""

import numpy as np

from zonecast.base.notices import warn
from zonecast.geo.zones import WorldZones, Zone


def warn_of_inland_sea(zone: str | None, lat: float, lon: float) -> None:
    """Warn of a zone of sea that is forced round a station far from any."""
    if zone in ("B", "C") and WorldZones().at(np.array([lat]), np.array([lon]))[0] == Zone.A2:
        warn(
            "risk",
            "sea_zone_inland",
            f"zone = {zone} assumes sea in all directions, but the world map shows the station "
            "inland. Check that the value is a radio-climatic zone, and not a rain zone or another "
            "kind.",
        )
