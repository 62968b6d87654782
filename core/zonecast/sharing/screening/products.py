"""The layers and columns of a screening."""

from zonecast.scene.links.products import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.schema.result import a_layer

_LINK_MARGIN = "By how much this link alone meets the criterion."
_DISTANCE = (
    "From the earth station to the link's transmitter, or to its receiver if the station transmits."
)
_IN_SIGHT = "Whether that end of the link and the station see each other."
MARGIN_COLUMNS = {
    "margin_db": "The lesser of the single and the aggregate margin.",
    "single_margin_db": "The least margin of any one link.",
    "aggregate_margin_db": "The margin of the links' sum, in the worst reference bandwidth.",
    "worst_link": "The link with the least margin.",
}
LINKS = a_layer(
    "links",
    "Links",
    LINK_COLUMNS,
    OPTIONAL_LINK_COLUMNS,
    margin_db=f"{_LINK_MARGIN} Infinite with no overlap in frequency.",
    long_term_margin_db="The same for the levels at 10 % of the time or more.",
    short_term_margin_db="The same for the levels at less than 10 %.",
    verdict="met, exceeded, no overlap, beyond radius, or negligible: off the DEM, and too "
    "weak to matter on any terrain.",
    overlap_mhz="Bandwidth that the link and the station have in common.",
    distance_km=_DISTANCE,
    station_in_sight=_IN_SIGHT,
    horizon_gain_dbi="The earth station's gain along the path between them.",
    other_horizon_gain_dbi="The link antenna's gain along that path.",
    time_pct="Time percentage of the level that sets the margin.",
    loss_db="Basic transmission loss of that path, for that percentage.",
    interference_dbw_mhz="Interfering density in the worst reference bandwidth.",
    level_dbw_mhz="The criterion's level that sets the margin, per MHz.",
)
LINK_ENDS = a_layer(
    "link_ends",
    "The ends that interfere or are interfered with",
    link=LINK_COLUMNS["link"],
    margin_db=_LINK_MARGIN,
)
WORST_COLUMNS = {
    "link": LINK_COLUMNS["link"],
    "margin_db": _LINK_MARGIN,
    "distance_km": _DISTANCE,
    "azimuth_deg": "Azimuth of that end from the station.",
    "station_in_sight": _IN_SIGHT,
    **{
        name: LINKS.columns[name]
        for name in ("horizon_gain_dbi", "other_horizon_gain_dbi", "loss_db", "time_pct")
    },
}
# In the order in which they are tried. The constraints raster numbers them from 1.
CONSTRAINTS = ("excluded", "water", "border", "slope", "horizon")
