"""The tables, layers and rasters of `sat_to_fs`."""

from zonecast.scene.links.columns import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.schema.result import a_layer, a_raster, a_table

_PLACE = {
    "lat": "Latitude of the station, or of a route's middle.",
    "lon": "Longitude of the station, or of a route's middle.",
    "azimuth_deg": "Azimuth of the receiving antenna. For a route, it is the trend of the "
    "receivers' azimuths.",
}
_FDP = {
    "fdp_pct": "Fractional degradation in performance: the time average of I/N. For a route, it is "
    "the mean over the hops. Repeating tracks are placed at their worst longitude.",
    "fdp_error_pct": "Standard error of fdp_pct, in the same unit.",
    "best_month_fdp_pct": "FDP of the best month. For repeating tracks, it is the FDP at their "
    "best longitude.",
    "worst_month_fdp_pct": "FDP of the worst month, to which the criteria apply.",
    "peak_i_over_n_db": "The highest I/N at a receiver.",
}
_MARGIN = {"margin_db": "Lowest margin against the criteria. A positive margin passes."}
_CASE = {"link": LINK_COLUMNS["link"], "route": "The route's number, or its name in the register."}
PRODUCTS = (
    a_table(
        "checks",
        "Criteria",
        criterion="The condition that must be met.",
        found="Value that was found for the case with the lowest margin.",
        margin_db="Amount by which the interference could rise. For C/(N+I) and total noise, it is "
        "the margin of that quantity. A positive margin passes.",
        verdict="met or exceeded. Coordination is needed if any criterion is exceeded.",
    ),
    a_table(
        "fdp",
        "Fractional degradation in performance",
        _CASE,
        _PLACE,
        _FDP,
        long_term_pw0p="Analogue interference noise of the receivers that end a route's hops, at "
        "the largest time percentage assessed.",
        short_term_pw0p="The same noise at the smallest time percentage.",
        all_long_term_pw0p="The long-term noise with the route's first station receiving too, as "
        "M.1143's equation (1) sums it.",
        all_short_term_pw0p="The short-term noise with the route's first station receiving too.",
        fade_margin_db="The unfaded C/N minus the C/N at the preset's threshold, where BER is "
        "10⁻³.",
        fading_outage_pct="Percentage of the worst month spent below the threshold, with fading "
        "alone.",
        outage_pct="Percentage of the worst month spent below the threshold, with fading and the "
        "satellites.",
        **_MARGIN,
    ),
    a_table(
        "azimuths",
        "FDP against azimuth, at the worst place",
        azimuth_deg="Clockwise from true north.",
        fdp_pct="FDP of a receiver that points at this azimuth.",
        reported=False,
    ),
    a_table(
        "distribution",
        "Distribution of the interference in the worst case",
        i_over_n_db="I/N; for an analogue route, summed over the receivers of its hops.",
        noise_pw0p="The interference as noise in a telephone channel, for an analogue route.",
        time_pct="Percentage of all time for which this level is exceeded.",
        worst_month_pct="Percentage of the worst month for which this level is exceeded.",
        reported=False,
    ),
    a_table(
        "performance",
        "Distribution of C/(N+I) with fading",
        _CASE,
        time_pct="Percentage of the worst month for which the figures are worse than these.",
        c_over_n_db="C/N from end to end, with fading alone.",
        c_over_n_plus_i_db="C/(N+I), with fading and the satellites.",
        noise_pw0p="Total noise in a telephone channel, for analogue links.",
        reported=False,
    ),
    a_table(
        "simulation",
        "What was simulated",
        purpose="The result for which the run was made.",
        step_s="Its shortest time step.",
        duration_days="Time simulated, over all its parts.",
        satellite_steps="Number of satellites multiplied by the number of steps, over all parts of "
        "the run.",
    ),
    a_raster("fdp", "FDP over the territory, at azimuth_deg or else the worst azimuth"),
    a_layer("stations", "Fixed stations", _PLACE, _FDP, _MARGIN),
    a_layer(
        "links",
        "Links, coloured by their receiver's FDP",
        LINK_COLUMNS,
        OPTIONAL_LINK_COLUMNS,
        _CASE,
        _FDP,
        _MARGIN,
    ),
    a_layer(
        "tracks",
        "Ground tracks of the first revolution",
        satellite="Name or number of the satellite.",
    ),
    a_layer(
        "satellites",
        "GSO satellites",
        satellite="Name or number of the satellite.",
        sat_lon="Longitude of the station, or of a route's middle.",
    ),
)
