"""The outputs that the studies which draw a contour have in common."""

from zonecast.schema.result import a_table

COUNTRIES = a_table(
    "countries",
    "Countries and areas that the contour touches",
    country="Name of the country or area. A disputed area counts as part of each country that "
    "claims or controls it.",
    iso_a3="Its ISO 3166 code; blank where there is none.",
    itu_symbol="Its ITU symbol; blank where there is none.",
    administration="ITU symbol of the administration that is responsible for the country or area.",
)
ADMINISTRATION_COLUMNS = {
    "administration": "ITU symbol of the administration, or its name if it has no symbol.",
    "status": "own (the station's administration), affected (reached by the contour), or near "
    "(outside the contour, but within its uncertainty).",
    "nearest_km": "Distance from the station to the administration's nearest territory.",
    "gap_km": "Distance by which that territory lies outside the contour.",
    "disputed": "Whether any area for which the administration is listed is disputed.",
    "areas": "Countries and areas for which the administration is listed.",
    "reason": "Why the administration is listed as near.",
}
ADMINISTRATIONS = a_table("administrations", "Administrations", ADMINISTRATION_COLUMNS)
CONTOUR_COLUMNS = {
    "min_distance_km": "Least distance from the station.",
    "max_distance_km": "Greatest distance from the station.",
    "area_km2": "Area inside the contour.",
}
AZIMUTH_COLUMNS = {
    "azimuth_deg": "Clockwise from true north.",
    "horizon_deg": "Elevation of the horizon.",
    "horizon_gain_dbi": "The earth station's gain toward the horizon.",
    "required_loss_db": "Minimum basic transmission loss that meets the criterion.",
}
LIMIT_COLUMN = "minimum or maximum where the distance is the model's limit; otherwise blank."
BAND_COLUMNS = {
    "low_ghz": "Lower edge of the station's band. If only a frequency is given, a coordination "
    "contour has the band of its column of Appendix 7.",
    "high_ghz": "Upper edge of the station's band.",
}
