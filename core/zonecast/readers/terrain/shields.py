"""A table of the walls and berms round a station."""

import pandas as pd

from zonecast.readers.tables.table import read_table
from zonecast.readers.terrain.azimuth_notes import azimuth_offset_deg
from zonecast.readers.terrain.station_rows import STATION_COLUMNS, station_rows
from zonecast.schema.declaration import column
from zonecast.schema.source import Source

_COLUMNS = (
    column(
        "from_azimuth_deg", required=True, minimum=-180, maximum=360,
        aliases=("start azimuth", "azimuth from", "azimuth start", "from"),
    ),
    column(
        "to_azimuth_deg", required=True, minimum=-180, maximum=360,
        aliases=("end azimuth", "azimuth to", "azimuth end", "to"),
    ),
    column("distance_m", required=True, minimum=1, maximum=10_000),
    column("height_m", required=True, above=0, maximum=500),
)  # fmt: skip


def read_shields_table(
    source: Source, station: str | None = None, alone: bool = False
) -> pd.DataFrame:
    """A station's rows of from_azimuth_deg, to_azimuth_deg, distance_m and height_m, if any."""
    table = read_table(source, (*_COLUMNS, *STATION_COLUMNS))
    same = table.values["from_azimuth_deg"] == table.values["to_azimuth_deg"]
    problem = "it equals from_azimuth_deg. For a shield on every azimuth, give 0 and 360."
    table.fault(same.to_numpy(), "to_azimuth_deg", problem)
    frame = station_rows(table, station, "shields", optional=True, alone=alone)
    frame = frame.reindex(columns=[key.name for key in _COLUMNS])
    frame[["from_azimuth_deg", "to_azimuth_deg"]] += azimuth_offset_deg(table, "shields")
    return frame
