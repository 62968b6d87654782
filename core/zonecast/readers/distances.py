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
    column("distance_km", minimum=0, maximum=20_000, aliases=("radius", "range")),
    column(
        "coordination_km", minimum=0, maximum=20_000,
        aliases=(
            "coordination distance", "coord distance", "separation distance", "contour distance",
        ),
    ),
    column("mode1_km", minimum=0, maximum=20_000, aliases=("mode 1", "mode 1 distance")),
    column("mode2_km", minimum=0, maximum=20_000, aliases=("mode 2", "mode 2 distance")),
)  # fmt: skip


def read_distances(source: Source) -> tuple[Floats, Floats]:
    """Azimuths in order from north, and the greatest distance in km that is given for each.

    So a plain "Distance" that is the horizon's gives way to the contour's, and modes 1 and 2 join.
    """
    table = read_table(source, _COLUMNS, unheaded=("azimuth_deg", "distance_km"))
    distances_km = table.values.drop(columns="azimuth_deg")
    if distances_km.columns.empty:
        problem = 'no column gives it. Say which does in columns, as in "distance_km=HEADING".'
        raise InputError(problem, "distance_km", source.label, code="missing_column")
    distance_km = distances_km.max(axis=1)
    table.fault(distance_km.isna().to_numpy(), "distance_km", "the cell is blank.")
    frame = table.whole()
    farthest = distance_km.groupby(np.mod(frame["azimuth_deg"], 360)).max()
    return floats(farthest.index), floats(farthest)
