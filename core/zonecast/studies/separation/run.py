"""The method of SA.1626, Annex 1 section 6."""

from functools import partial

from zonecast.base.notices import listing, warn
from zonecast.radio.density import Density
from zonecast.readers.world import read_atlas
from zonecast.scene.land.keys import DemKeys, P452Keys, TerrainKeys, WorstMonthKeys, ZoneKeys
from zonecast.scene.land.year import of_the_year_pct
from zonecast.scene.land.zones import study_zones
from zonecast.scene.links.keys import DEFAULT_PSD_DBW_4KHZ
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import check_satellite_clears, station_horizon
from zonecast.scene.station.pointing import station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination.administrations import who_must_be_told
from zonecast.sharing.coordination.outline import outermost
from zonecast.sharing.coordination.radials import survey
from zonecast.studies.separation.keys import Separation
from zonecast.studies.separation.models import MODELS
from zonecast.studies.separation.output import SYMBOLS, present
from zonecast.studies.separation.problem import Problem, Reach
from zonecast.studies.separation.transmitters import REF_BANDWIDTH_HZ, keys_of, transmitters

# The middle one of SA.1626's three earth stations.
_DEFAULT_GAIN_DBI, _DEFAULT_ELEVATION_DEG = 55.0, 10.0
_GAINS = ("fs_gain_dbi", "fs_away_gain_dbi", "mobile_gain_dbi")
_HEIGHTS = ("fs_height_m", "mobile_height_m")


def run(given: Separation) -> Output:
    defaults = _defaults(given)
    study = given.model_copy(update=defaults)
    _check_model_keys(study)
    sources = transmitters(study)
    antenna = station_antenna(study, study.freq_ghz)
    pointing = station_pointing(study, study.lat, study.lon)
    horizon = station_horizon(study, study.name)
    check_satellite_clears(horizon, pointing)
    gain = partial(pointing.highest_gain_dbi, antenna)
    around = survey(study, study.azimuth_step_deg, study_zones(study), horizon, pointing, gain)
    (time_pct,) = of_the_year_pct(study, [study.time_pct], study.lat)
    level_dbw = float(Density(*study.stated("criterion_dbw_4khz")).within(REF_BANDWIDTH_HZ))
    cases = []
    for source in sources:
        problem = Problem(
            source=source,
            around=around.fine,
            station_gain=gain,
            isolation_db=source.psd_dbw_4khz - level_dbw,
            time_pct=time_pct,
        )
        cases.append((problem, MODELS[study.model](study, problem)))
        _flag_limits(study, *cases[-1])
    whole = outermost([reach.outline for _, reach in cases])
    widest_first = sorted((reach for _, reach in cases), key=lambda r: -r.outline.area_km2)
    told = who_must_be_told(
        read_atlas(study.borders),
        whole,
        [reach.clear_air for reach in widest_first if reach.clear_air],
        own=study.own_administration,
    )
    return present(study, antenna, pointing, around, cases, whole, told, defaults)


def _defaults(study: Separation) -> dict[str, float]:
    given, used, defaults = study.model_fields_set, keys_of(study), {}
    if not given & {"sat_lon", "arc_lon", "min_elevation_deg"}:
        defaults["min_elevation_deg"] = _DEFAULT_ELEVATION_DEG
    if not given & {"gain_dbi", "diameter_m"} and isinstance(study.pattern, str):
        defaults["gain_dbi"] = _DEFAULT_GAIN_DBI
    if "fs_power_dbw" in used and not given & {"fs_psd_dbw_4khz", "fs_power_dbw"}:
        defaults["fs_psd_dbw_4khz"] = DEFAULT_PSD_DBW_4KHZ
    names = [name for name in _GAINS if name in used]
    names += ["freq_ghz", "time_pct", "criterion_dbw_4khz"]
    if study.model != "sm1448":
        names += ["height_m", *(name for name in _HEIGHTS if name in used)]
    defaults |= {name: getattr(study, name) for name in names if name not in given}
    if defaults:
        taken = [f"{name} = {value:g}" for name, value in defaults.items()]
        warn(
            f"Taken from SA.1626's example, or typical: {listing(taken, 15)}. These are not the "
            "worst case, and your own may need more distance."
        )
    return defaults


def _check_model_keys(study: Separation) -> None:
    unused = [] if study.model == "sm1448" else ["correction"]
    if study.model != "p452":
        # With a DEM, clutter and the step still shape the horizon.
        others = {*ZoneKeys.declared(), *(TerrainKeys if study.dem else DemKeys).declared()}
        others |= {*WorstMonthKeys.declared()}
        unused += [name for name in P452Keys.declared() if name not in others]
    study.warn_unused(unused, f"the model is {study.model}")
    if study.model == "sm1448":
        heights = [*_HEIGHTS, *["height_m"] * (study.dem is None)]
        study.warn_unused(heights, "sm1448 takes no antenna heights")
    if study.min_elevation_deg is not None:
        study.warn_unused(["inclination_deg"], "the antenna tracks in every direction")


def _flag_limits(study: Separation, problem: Problem, reach: Reach) -> None:
    for flagged, limit, meaning in (
        (reach.at_minimum, "minimum", "less may be enough"),
        (reach.at_maximum, "maximum", "the loss there is still short of what is required"),
    ):
        if flagged.any():
            where = "every azimuth" if flagged.all() else "some azimuths"
            warn(
                f"{SYMBOLS[problem.source.case].label}: on {where} the distance is the {limit} "
                f"of {study.model}, and {meaning}."
            )
