"""The outputs that the studies which draw a contour have in common."""

from zonecast.schema.result import a_table

COUNTRIES = a_table(
    "countries",
    "Countries that the contour touches",
    country="Its name.",
    iso_a3="Its ISO 3166 code; blank where there is none.",
)
CONTOUR_COLUMNS = {
    "min_distance_km": "Least distance from the station.",
    "max_distance_km": "Greatest distance from the station.",
    "area_km2": "Area inside.",
}
AZIMUTH_COLUMNS = {
    "azimuth_deg": "Clockwise from true north.",
    "horizon_deg": "Elevation of the horizon.",
    "horizon_gain_dbi": "The earth station's gain toward the horizon.",
    "required_loss_db": "Least basic transmission loss that meets the criterion.",
}
LIMIT_COLUMN = "minimum or maximum where the distance is the model's limit; otherwise blank."
