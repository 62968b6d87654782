"""The columns that describe a sector."""

from zonecast.schema.result import ASSUMED_COLUMN

SECTOR_COLUMNS = {
    "sector": "Name of the sector, or else its row. Sectors that share a name also show their "
    "azimuth.",
    "row": "Its row in the table.",
    "lat": "Latitude.",
    "lon": "Longitude.",
    "height_m": "Height of the antenna above ground.",
    "ground_m": "Ground height above sea level, if the table gives it.",
    "azimuth_deg": "Azimuth of the sector's axis.",
    "freq_ghz": "Centre frequency.",
    "bandwidth_mhz": "Bandwidth.",
    "power_dbw": "Power at the antenna.",
    "activity_pct": "Percentage of the time for which the sector transmits.",
    "preset": "The kind of base station.",
    "tilt_deg": "Mechanical downtilt.",
    "cell_radius_m": "Distance to the farthest user.",
    **ASSUMED_COLUMN,
}
