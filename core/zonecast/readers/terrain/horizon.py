"""A table of the horizon round a station."""

import pandas as pd

from zonecast.base.errors import InputError
from zonecast.base.notices import listing
from zonecast.readers.tables.table import read_table
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_COLUMNS = (
    column("azimuth_deg", required=True, minimum=-180, maximum=360, aliases=("bearing",)),
    column(
        "horizon_deg", required=True, minimum=-10, maximum=90,
        aliases=("elevation", "horizon elevation", "elevation angle", "horizon angle", "mask"),
    ),
    column("horizon_km", minimum=0, aliases=("distance", "horizon distance")),
    column("name", "text"),
    column("site", "text"),
)  # fmt: skip


def read_horizon(source: Source, station: str | None = None) -> pd.DataFrame:
    """Rows in order of azimuth. A table of several stations gives the rows named `station`."""
    order = [key.name for key in _COLUMNS[:3]]
    frame = read_table(source, _COLUMNS, unheaded=order).whole()
    for owner in ("site", "name"):
        if owner in frame and len(names := frame[owner].dropna().unique()) > 1:
            frame = frame[frame[owner] == station]
            if frame.empty:
                raise InputError(
                    f"it holds the horizons of {listing(list(names))}. Give this study one of "
                    "those names.",
                    "horizon",
                    source.label,
                )
    # Two rows in succession may share an azimuth: that is a vertical edge.
    distinct = frame.drop_duplicates(order[:2])["azimuth_deg"]
    distinct = distinct[distinct.diff() != 0]
    if len(again := distinct[distinct.duplicated()]):
        raise InputError(
            f"azimuth {again.iloc[0]:g}° comes up again with another elevation. Does it hold "
            "several stations? A name column tells them apart.",
            "horizon",
            source.label,
        )
    frame = frame.assign(azimuth_deg=frame["azimuth_deg"] % 360).reindex(columns=order)
    return frame.sort_values("azimuth_deg", kind="stable", ignore_index=True)
