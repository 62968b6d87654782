"""The tables, layers and rasters of `sat_to_fs`."""

from zonecast.scene.links.columns import LINK_COLUMNS, OPTIONAL_LINK_COLUMNS
from zonecast.schema.result import a_layer, a_raster, a_table

_PLACE = {
    "lat": "Latitude of the station, or of a route's middle.",
    "lon": "Its longitude.",
    "azimuth_deg": "Where the receiver points; on a route, the trend of that.",
}
_FDP = {
    "fdp_pct": "Fractional degradation in performance: the time average of I/N. A route's is the "
    "mean of its hops'. Repeating tracks are placed at their worst longitude.",
    "fdp_error_pct": "Standard error of fdp_pct, in the same unit.",
    "best_month_fdp_pct": "FDP of the best month; for repeating tracks, at their best longitude.",
    "worst_month_fdp_pct": "FDP of the worst month, which the criteria judge.",
    "peak_i_over_n_db": "The highest I/N at a receiver.",
}
_MARGIN = {"margin_db": "The least margin against the criteria. Positive passes."}
_CASE = {"link": LINK_COLUMNS["link"], "route": "The route's number, or its name in the register."}
PRODUCTS = (
    a_table(
        "checks",
        "Criteria",
        criterion="What must hold.",
        found="What was found, for the case with the least margin.",
        margin_db="By how much the interference could rise; for C/(N+I) and total noise, "
        "the margin of that figure. Positive passes.",
        verdict="met or exceeded. Coordination is needed if any criterion is exceeded.",
    ),
    a_table(
        "fdp",
        "Fractional degradation in performance",
        _CASE,
        _PLACE,
        _FDP,
        long_term_pw0p="Analogue interference noise of the receivers that end a route's hops, at "
        "the largest time percentage judged.",
        short_term_pw0p="The same at the smallest.",
        all_long_term_pw0p="The long-term noise with the route's first station receiving too, as "
        "M.1143's equation (1) sums it.",
        all_short_term_pw0p="The same in the short term.",
        fade_margin_db="The unfaded C/N less that at the preset's threshold, where BER is 10⁻³.",
        fading_outage_pct="Share of the worst month spent below the threshold, with fading alone.",
        outage_pct="The same with the satellites.",
        **_MARGIN,
    ),
    a_table(
        "azimuths",
        "FDP against azimuth, at the worst place",
        azimuth_deg="Clockwise from true north.",
        fdp_pct="FDP of a receiver so pointed.",
        reported=False,
    ),
    a_table(
        "distribution",
        "Distribution of the interference in the worst case",
        i_over_n_db="I/N; for an analogue route, summed over the receivers of its hops.",
        noise_pw0p="The same as noise in a telephone channel, for an analogue route.",
        time_pct="Share of all the time for which it is exceeded.",
        worst_month_pct="Share of the worst month for which it is exceeded.",
        reported=False,
    ),
    a_table(
        "performance",
        "Distribution of C/(N+I) with fading",
        _CASE,
        time_pct="Share of the worst month for which the figures are worse than these.",
        c_over_n_db="C/N from end to end, with fading alone.",
        c_over_n_plus_i_db="C/(N+I), with fading and the satellites.",
        noise_pw0p="Total noise in a telephone channel, for analogue links.",
        reported=False,
    ),
    a_table(
        "simulation",
        "What was simulated",
        purpose="What the run gave.",
        step_s="Its shortest time step.",
        duration_days="Time simulated, over all its parts.",
        satellite_steps="Satellites times steps, over all its parts.",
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
    a_layer("tracks", "Ground tracks of the first revolution", satellite="Its name or number."),
    a_layer(
        "satellites", "GSO satellites", satellite="Its name or number.", sat_lon="Its longitude."
    ),
)
