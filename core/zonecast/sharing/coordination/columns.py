"""The outputs that the studies which draw a contour have in common."""

from zonecast.schema.result import a_table

COUNTRIES = a_table(
    "countries",
    "Countries and areas that the contour touches",
    country="Its name. A disputed area counts as part of each that claims or controls it.",
    iso_a3="Its ISO 3166 code; blank where there is none.",
    itu_symbol="Its ITU symbol; blank where there is none.",
    administration="The ITU symbol of the administration that acts for it.",
)
ADMINISTRATION_COLUMNS = {
    "administration": "Its ITU symbol, or its name if it has none.",
    "status": "own, the station's; affected, reached by the contour; or near, which a reasonable "
    "uncertainty would add.",
    "nearest_km": "From the station to its nearest territory.",
    "gap_km": "How far outside the contour it lies.",
    "disputed": "Whether a disputed area is among those that it is listed for.",
    "areas": "The countries and areas that it is listed for.",
    "reason": "Why it is near.",
}
ADMINISTRATIONS = a_table("administrations", "Administrations", ADMINISTRATION_COLUMNS)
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
BAND_COLUMNS = {
    "low_ghz": "Lower edge of the station's band. Given only a frequency, a coordination contour "
    "has the band of its column of Appendix 7.",
    "high_ghz": "Its upper edge.",
}
