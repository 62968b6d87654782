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
    frame = read_table(source, _COLUMNS, unheaded=("azimuth_deg", "distance_km")).whole()
    distance_km = frame.drop(columns="azimuth_deg").max(axis=1)
    if frame.empty or distance_km.isna().any():
        problem = "each row needs a distance. If its heading is unusual, give it in columns, as in "
        raise InputError(
            f'{problem}"distance_km=HEADING".', "distance_km", source.label, code="missing_column"
        )
    farthest = distance_km.groupby(np.mod(frame["azimuth_deg"], 360)).max()
    return floats(farthest.index), floats(farthest)
