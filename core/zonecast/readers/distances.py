"""A contour from another program, as a plain table of azimuths and distances."""

import numpy as np

from zonecast.base.arrays import Floats, floats
from zonecast.base.errors import InputError
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_COLUMNS = (
    column(
        "azimuth_deg", required=True, minimum=-180, maximum=360,
        aliases=("bearing", "true bearing", "true azimuth"),
    ),
    column(
        "distance_km", required=True, above=0, maximum=20_000,
        aliases=(
            "coordination distance", "coord distance", "separation distance", "contour distance",
            "radius", "range",
        ),
    ),
)  # fmt: skip


def read_distances(source: Source) -> tuple[Floats, Floats]:
    """Azimuths in order from north, and their distances in km. Of a repeated one, the greatest."""
    frame = read_table(source, _COLUMNS, unheaded=[key.name for key in _COLUMNS]).whole()
    if frame.empty:
        raise InputError("it has no distances.", where=source.label, code="empty")
    farthest = frame["distance_km"].groupby(np.mod(frame["azimuth_deg"], 360)).max()
    return floats(farthest.index), floats(farthest)
