"""The layers and columns of a screening."""

from zonecast.scene.base_stations.columns import SECTOR_COLUMNS
from zonecast.scene.links.columns import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.schema.result import a_layer

_LINK_MARGIN = "Single-entry margin against the criterion."
_DISTANCE = (
    "Distance from the earth station to the transmitter, or to the receiver if the "
    "station "
    "transmits."
)
_IN_SIGHT = "Whether there is a line of sight between that antenna and the station."
MARGIN_COLUMNS = {
    "margin_db": "The lower of the single-entry margin and the aggregate margin.",
    "single_margin_db": "Lowest single-entry margin of any link or sector.",
    "aggregate_margin_db": "Margin of the aggregate interference in the worst reference bandwidth, "
    "if the paths fade together. With the criterion of Appendix 7, it refers to the long-term "
    "level only.",
    "independent_margin_db": "Margin of the aggregate interference if the paths fade "
    "independently.",
    "worst_link": "The link or sector with the least margin.",
}
PLOT_COLUMN = {"plot_margin_db": "Lowest margin within plot_m of the position, if plot_m is given."}
CHANNEL_COLUMNS = {
    "low_ghz": "Lower edge of a part of the station's band.",
    "high_ghz": "Upper edge of that part.",
    "margin_db": "The margin in that part. Infinite where nothing interferes.",
}
VERDICT_COLUMNS = {
    "margin_db": f"{_LINK_MARGIN} Infinite with no overlap in frequency, unless adjacent channels "
    "are tested.",
    "long_term_margin_db": "Margin against the long-term levels, which are those for 10 % of the "
    "time or more.",
    "short_term_margin_db": "Margin against the short-term levels, which are those for less than "
    "10 % of the time.",
    "blocking_margin_db": "Margin against blocking_dbw, if it is given.",
    "verdict": "met, exceeded, no overlap, beyond radius or negligible. Negligible means that the "
    "path leaves the DEM, but the interference is too weak to matter over any terrain.",
    "overlap_mhz": "Bandwidth that the link or sector shares with the station.",
    "distance_km": _DISTANCE,
    "station_in_sight": _IN_SIGHT,
    "horizon_gain_dbi": "The earth station's gain along the path between them.",
    "other_horizon_gain_dbi": "The other antenna's gain along that path. For a sector, it is the "
    "steady gain that would give the same margin.",
    "time_pct": "Time percentage of the level that sets the margin.",
    "loss_db": "Basic transmission loss of that path, for that percentage, with any clutter loss.",
    "interference_dbw_mhz": "Interfering density in the worst reference bandwidth.",
    "level_dbw_mhz": "The criterion's level that sets the margin, per MHz. It is blank if blocking "
    "sets the margin.",
}
LINKS = a_layer(
    "links",
    "Links",
    LINK_COLUMNS,
    OPTIONAL_LINK_COLUMNS,
    VERDICT_COLUMNS,
    rain_scatter="Whether the link's beam passes near the station's beam, inside the rain-scatter "
    "contour.",
)
BASE_STATIONS = a_layer("base_stations", "Base stations", SECTOR_COLUMNS, VERDICT_COLUMNS)
WORST_PATHS = a_layer(
    "worst_paths",
    "The worst path",
    link=MARGIN_COLUMNS["worst_link"],
    part="path, from the station to that link or sector; or link, for the link itself.",
    margin_db=_LINK_MARGIN,
)
LINK_ENDS = a_layer(
    "link_ends",
    "The ends that interfere or are interfered with",
    link=LINK_COLUMNS["link"],
    margin_db=_LINK_MARGIN,
)
WORST_COLUMNS = {
    "link": "The name of the link or sector, or else its row.",
    "row": "Its row in its own table.",
    "margin_db": _LINK_MARGIN,
    "distance_km": _DISTANCE,
    "azimuth_deg": "Azimuth of that end from the station.",
    "station_in_sight": _IN_SIGHT,
    **{
        name: LINKS.columns[name]
        for name in ("horizon_gain_dbi", "other_horizon_gain_dbi", "loss_db", "time_pct")
    },
}
CASE_COLUMNS = {
    "link": WORST_COLUMNS["link"],
    "administration": "ITU symbol of the territory where the link's transmitter stands, or its "
    "receiver if the station transmits. In a disputed area, each claimant is given.",
    "margin_db": _LINK_MARGIN,
    "verdict": VERDICT_COLUMNS["verdict"].replace("no overlap, ", ""),
    **{name: LINKS.columns[name] for name in ("freq_ghz", "bandwidth_mhz", "overlap_mhz")},
    "distance_km": _DISTANCE,
    **{name: LINK_COLUMNS[name] for name in ("tx_lat", "tx_lon", "rx_lat", "rx_lon")},
    "row": WORST_COLUMNS["row"],
}
# In the order in which they are tried. The constraints raster numbers them from 1.
CONSTRAINTS = ("excluded", "water", "border", "slope", "horizon")
