"""A table of the terrain along a path."""

import numpy as np
import pandas as pd

from zonecast.base.errors import InputError
from zonecast.geo.terrain import MOST_SAMPLES
from zonecast.geo.zones import Zone
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_ZONES = {zone.name: zone for zone in Zone} | {str(zone.value): zone for zone in Zone}
_ITU_ZONE_HEADING = "zone: A1=Coastal Land/A2=Inland/B=Sea"
_COLUMNS = (
    column("distance_km", required=True, minimum=0, maximum=10_000, aliases=("d", "range")),
    column(
        "ground_m", required=True, minimum=-11_100, maximum=9000,
        aliases=("h", "height", "elevation", "altitude", "terrain", "terrain height"),
    ),
    column("clutter_m", minimum=0, maximum=1000, aliases=("clutter height", "ground cover height")),
    column("zone", "text", choices=tuple(_ZONES), aliases=(_ITU_ZONE_HEADING,)),
)  # fmt: skip


def read_profile(source: Source) -> pd.DataFrame:
    """Read a terrain profile.

    Rows from the first station to the other. A blank zone is 0, and blank clutter none.
    """
    order = [key.name for key in _COLUMNS]
    table = read_table(source, _COLUMNS, unheaded=order)
    distance_km = table.whole()["distance_km"].to_numpy()
    if not 4 <= len(distance_km) < MOST_SAMPLES:
        raise InputError(
            f"it has {len(distance_km):,} rows, and P.452 needs from 4 to {MOST_SAMPLES:,}.",
            "profile",
            source.label,
            code="too_few",
        )
    first = np.arange(len(distance_km)) == 0
    table.fault(first & (distance_km != 0), "distance_km", "the first row must be at 0.")
    backward = np.diff(distance_km, prepend=-1) < 1e-6
    table.fault(backward, "distance_km", "it must be greater than in the row before.")
    frame = table.whole().reindex(columns=order)
    zones = np.array([_ZONES.get(name, 0) for name in frame["zone"]], dtype=np.uint8)
    return frame.assign(clutter_m=frame["clutter_m"].fillna(0.0), zone=zones)
