"""Values at places, and the summary of any area."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from zonecast.base.arrays import Floats, Shapes
from zonecast.base.notices import counted, warn
from zonecast.geo.geodesy import look_at
from zonecast.geo.grids import share_pct
from zonecast.radio.density import KHZ, MHZ, Density
from zonecast.readers.tables.table import read_table
from zonecast.schema.columns import passed_names
from zonecast.schema.declaration import column
from zonecast.schema.source import Source
from zonecast.studies.footprint.downlink import Downlink
from zonecast.studies.footprint.search import Extremes

POINT_COLUMNS = (
    column("point", "text", aliases=("name", "site", "site name", "station", "city", "place")),
    column("lat", required=True),
    column("lon", required=True),
)
_MASK_COLUMNS = ["limit_dbw_m2_mhz", "ref_bandwidth_khz"]


def values_at(downlink: Downlink, lat: Floats, lon: Floats) -> pd.DataFrame:
    """The exact values at some places, not read from the raster."""
    ground, mask = downlink.at(lat, lon), downlink.mask
    azimuth_deg, arrival_deg, range_km = look_at(lat, lon, downlink.satellite_km)
    blank = np.where(ground.visible, 0.0, np.nan)
    pfd = Density(ground.pfd_dbw_m2_mhz + blank, MHZ, downlink.carrier_hz)
    frame = pd.DataFrame(
        {
            "lat": lat,
            "lon": lon,
            "visible": ground.visible,
            "pfd_dbw_m2_mhz": pfd.level_db,
            "margin_db": ground.margin_db + blank,
            "pfd_dbw_m2_4khz": pfd.within(4 * KHZ),
            "arrival_deg": arrival_deg,
            "azimuth_deg": azimuth_deg,
            "range_km": range_km,
            "relative_gain_db": downlink.relative_gain_db(lat, lon) + blank,
            "limit_dbw_m2_mhz": ground.pfd_dbw_m2_mhz + ground.margin_db + blank,
            "ref_bandwidth_khz": mask.ref_bandwidth_khz if mask else np.nan,
        }
    )
    return frame if mask else frame.drop(columns=_MASK_COLUMNS)


def listed_points(downlink: Downlink, source: Source) -> pd.DataFrame:
    """The pfd and the margin at each listed point."""
    table = read_table(source, POINT_COLUMNS, unheaded=("lat", "lon")).usable()
    frame = values_at(downlink, table.values["lat"].to_numpy(), table.values["lon"].to_numpy())
    rows = pd.Series([f"row {row}" for row in table.rows])
    frame.insert(0, "point", table.values.get("point", rows).fillna(rows))
    if hidden := int((~frame["visible"]).sum()):
        warn(
            "note",
            "points_not_visible",
            f"The satellite is below the horizon at {counted(hidden, 'point')} of {source.label}.",
        )
    extra = table.extra.rename(columns=passed_names(table.extra.columns, frame.columns))
    return pd.concat([frame, extra], axis=1)


def summary(
    downlink: Downlink, areas: Shapes, extremes: Extremes, parts: Mapping[str, Any]
) -> pd.DataFrame:
    """The worst figures of each area.

    `parts` holds, by column, the polygon whose share of each area is wanted.
    """
    worst, peak = extremes
    columns: dict[str, Any] = {}
    if downlink.mask and downlink.eirp_dbw_mhz is not None:
        columns = {
            "margin_db": worst.value,
            "worst_lat": worst.lat,
            "worst_lon": worst.lon,
            "arrival_deg": np.maximum(downlink.at(worst.lat, worst.lon).arrival_deg, 0),
            "max_eirp_dbw_mhz": downlink.eirp_dbw_mhz + worst.value,
        }
    columns["max_pfd_dbw_m2_mhz"] = peak.value
    columns |= {name: share_pct(areas, part) for name, part in parts.items()}
    if downlink.mask:
        columns["ref_bandwidth_khz"] = downlink.mask.ref_bandwidth_khz
    return pd.DataFrame(columns)
