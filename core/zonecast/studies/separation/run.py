"""The method of SA.1626, Annex 1 section 6."""

import math
from functools import partial

from zonecast.base.errors import InputError
from zonecast.base.notices import listing, warn
from zonecast.readers.world import read_zones
from zonecast.scene.land.keys import DemKeys, P452Keys, TerrainKeys, ZoneKeys
from zonecast.scene.links.keys import DEFAULT_PSD_DBW_4KHZ
from zonecast.scene.station.antenna import station_antenna
from zonecast.scene.station.horizon import check_satellite_clears, station_horizon
from zonecast.scene.station.pointing import station_pointing
from zonecast.schema.result import Output
from zonecast.sharing.coordination.radials import survey
from zonecast.studies.separation.keys import BITS_PER_SYMBOL, Separation
from zonecast.studies.separation.models import MODELS, Case, Transmitter
from zonecast.studies.separation.output import SYMBOLS, present

_REF_BANDWIDTH_HZ = 4e3
# The middle one of SA.1626's three earth stations.
_DEFAULT_GAIN_DBI, _DEFAULT_ELEVATION_DEG = 55.0, 10.0
_CASE_KEYS = {
    "toward": ("fs_gain_dbi",),
    "away": ("fs_away_gain_dbi",),
    "mobile": ("mobile_gain_dbi", "mobile_height_m"),
}


def run(given: Separation) -> Output:
    defaults = _defaults(given)
    study = given.model_copy(update=defaults)
    _check_model_keys(study)
    psd_dbw_4khz = _psd_dbw_4khz(study)
    antenna = station_antenna(study, study.freq_ghz)
    pointing = station_pointing(study, study.lat, study.lon)
    horizon = station_horizon(study, study.name)
    check_satellite_clears(horizon, pointing)
    zones = read_zones(study.zone, study.zone_map)
    gain = partial(pointing.highest_gain_dbi, antenna)
    around = survey(study, study.azimuth_step_deg, zones, horizon, pointing, gain)
    cases = []
    for source in _transmitters(study):
        required_db = psd_dbw_4khz + source.gain_dbi + around.gain_dbi - study.criterion_dbw_4khz
        reach = MODELS[study.model](study, around, source, required_db)
        cases.append(Case(source, required_db, *reach))
        _flag_limits(study, cases[-1])
    return present(study, antenna, pointing, around, psd_dbw_4khz, cases, defaults)


def _defaults(study: Separation) -> dict[str, float]:
    given, defaults = study.model_fields_set, {}
    if not given & {"sat_lon", "arc_lon", "min_elevation_deg"}:
        defaults["min_elevation_deg"] = _DEFAULT_ELEVATION_DEG
    if not given & {"gain_dbi", "diameter_m"} and isinstance(study.pattern, str):
        defaults["gain_dbi"] = _DEFAULT_GAIN_DBI
    if not given & {"fs_psd_dbw_4khz", "fs_power_dbw"}:
        defaults["fs_psd_dbw_4khz"] = DEFAULT_PSD_DBW_4KHZ
    if "fs_gain_dbi" not in given and "toward" in study.transmitters:
        defaults["fs_gain_dbi"] = study.fs_gain_dbi
    for name in ("freq_ghz", "time_pct", "criterion_dbw_4khz"):
        if name not in given:
            defaults[name] = getattr(study, name)
    if defaults:
        taken = [f"{name} = {value:g}" for name, value in defaults.items()]
        warn(f"Taken from SA.1626's example: {listing(taken, 8)}.")
    return defaults


def _check_model_keys(study: Separation) -> None:
    unused = [] if study.model == "sm1448" else ["correction"]
    if study.model != "p452":
        # With a DEM, clutter and the step still shape the horizon.
        others = {*ZoneKeys.declared(), *(TerrainKeys if study.dem else DemKeys).declared()}
        unused += [name for name in P452Keys.declared() if name not in others]
    study.warn_unused(unused, f"the model is {study.model}")
    if study.model == "sm1448":
        heights = ["fs_height_m", "mobile_height_m", *["height_m"] * (study.dem is None)]
        study.warn_unused(heights, "sm1448 takes no antenna heights")
    absent = [
        key for case, keys in _CASE_KEYS.items() if case not in study.transmitters for key in keys
    ]
    study.warn_unused(absent, "that case is not among the transmitters")
    if study.min_elevation_deg is not None:
        study.warn_unused(["inclination_deg"], "the antenna tracks in every direction")


def _psd_dbw_4khz(study: Separation) -> float:
    """Eq. 1a and 1b. A carrier narrower than 4 kHz puts all its power there."""
    if study.fs_psd_dbw_4khz is not None:
        study.warn_unused(("fs_modulation", "fs_rate_mbps"), "there is no fs_power_dbw")
        return study.fs_psd_dbw_4khz
    if study.fs_power_dbw is None or study.fs_modulation is None or study.fs_rate_mbps is None:
        missing = "fs_rate_mbps" if study.fs_modulation else "fs_modulation"
        raise InputError("missing. fs_power_dbw needs the modulation and the bit rate.", missing)
    symbol_s = BITS_PER_SYMBOL[study.fs_modulation] / (study.fs_rate_mbps * 1e6)
    return study.fs_power_dbw + 10 * math.log10(min(1, symbol_s * _REF_BANDWIDTH_HZ))


def _transmitters(study: Separation) -> list[Transmitter]:
    if not study.transmitters:
        raise InputError("give toward, away or mobile.", "transmitters")
    figures = {
        "toward": (study.fs_gain_dbi, study.fs_height_m),
        "away": (study.fs_away_gain_dbi, study.fs_height_m),
        "mobile": (study.mobile_gain_dbi, study.mobile_height_m),
    }
    return [Transmitter(case, *figures[case]) for case in dict.fromkeys(study.transmitters)]


def _flag_limits(study: Separation, case: Case) -> None:
    for flagged, limit, meaning in (
        (case.at_minimum, "minimum", "less may be enough"),
        (case.at_maximum, "maximum", "the loss there is still short of what is required"),
    ):
        if flagged.any():
            where = "every azimuth" if flagged.all() else "some azimuths"
            warn(
                f"{SYMBOLS[case.source.case].label}: on {where} the distance is the {limit} "
                f"of {study.model}, and {meaning}."
            )
