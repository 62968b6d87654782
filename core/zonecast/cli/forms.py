"""How a form presents the keys: their labels, their choices in words, and when each applies.

A key or a choice that is not listed here keeps its own name, and always applies.
"""

import re
from fnmatch import fnmatchcase
from typing import Any

from zonecast.radio.presets import PRESETS
from zonecast.schema.columns import label, unit_symbol
from zonecast.schema.declaration import Key
from zonecast.schema.study import Study

JOBS = {
    "Map a zone": ("contour", "separation", "loss_map", "horizon", "path"),
    "Plan a site": ("siting", "screen", "links", "route"),
    "Satellites": ("footprint", "sat_to_fs", "gso", "heo", "budget", "relay", "criteria"),
}
FORMAT_WORDS = {
    "gpkg": "Layers (GeoPackage)", "csv": "Tables (CSV)", "tif": "Rasters (GeoTIFF)",
    "map": "Web map", "report": "Report", "geojson": "GeoJSON", "kmz": "Google Earth (KMZ)",
    "gxt": "Gain contours (GXT)", "pdf": "Coordination sheets (PDF)", "xlsx": "Workbook (xlsx)",
}  # fmt: skip

_LABELS = {
    "rows": "Several at once, from a table", "columns": "Column headings",
    "dem": "Terrain heights", "fallback_ground_m": "Ground where terrain is missing",
    "horizon_deg": "Horizon elevation all round", "horizon_km": "Horizon distance",
    "horizon": "Horizon by azimuth", "horizon_shape": "Between the horizon's rows",
    "height_m": "Antenna height", "diameter_m": "Dish diameter",
    "arc_lon": "GSO arc, west and east",
    "power_dbw_hz": "Power density", "zone": "Radio-climatic zone", "zone_map": "Your own zones",
    "borders": "Your own borders", "against": "Sharing with", "tle": "Orbital elements",
    "gxt": "GXT file", "table_column": "Appendix 7 column", "modes": "Propagation modes",
    "correction": "Credit the correction factor", "correction_db": "Your own correction factor",
    "permissible_dbw": "Permissible interference", "predetermined_km": "Predetermined distance",
    "equivalence_db": "Equivalence factor", "auxiliary_db": "Auxiliary contours, less loss",
    "auxiliary_deg": "Auxiliary contours, beam offset", "links": "Register of links",
    "preset": "Reference system", "rx_preset": "Receivers' reference system",
    "presets": "Reference systems", "base_preset": "Reference base station",
    "pair_by": "Pair the ends by", "include_inactive": "Include inactive licences",
    "exclude": "Where not to build", "shortlist": "Your own sites", "sites": "Sites to find",
    "recheck": "Cells to recheck", "min_border_km": "Least distance from a border",
    "max_blocked_pct": "Most of the sky blocked", "model": "Propagation model",
    "fs_psd_dbw_4khz": "Fixed-station power density", "band_ghz": "Band, low and high",
    "plot_m": "Radius of the plot", "mask": "pfd mask",
    "dem_crs": "CRS of the terrain", "max_download_gb": "Most to download (GB)",
    "fill_voids": "Fill the terrain's voids", "worst_month": "Times are of the worst month",
}  # fmt: skip

_SERVICES = {
    "fss": "Fixed-satellite", "mss": "Mobile-satellite", "bss": "Broadcasting-satellite",
    "srs": "Space research", "sos": "Space operation", "eess": "Earth exploration-satellite",
    "metsat": "Meteorological-satellite", "rdss": "Radiodetermination-satellite",
    "rnss": "Radionavigation-satellite", "amsrs": "Aeronautical mobile-satellite (R)",
    "iss": "Inter-satellite",
}  # fmt: skip
# By the last word or words of the key's name.
_WORDS = {
    "service": _SERVICES,
    "link_direction": {"down": "Space to Earth", "up": "Earth to space"},
    "pattern": {
        "ap7": "Appendix 7", "ap8": "Appendix 8", "omni": "Omnidirectional",
        "sa509": "SA.509, one interferer", "sa509_multiple": "SA.509, several interferers",
        "f1336_omni": "F.1336 omnidirectional, peak", "f1336_sector": "F.1336 sector, peak",
        "f1336_omni_average": "F.1336 omnidirectional, average",
        "f1336_sector_average": "F.1336 sector, average",
    },
    "criterion": {
        "ap7": "Appendix 7, with a long-term I/N", "i_over_n": "Long-term I/N alone",
        "sa609": "SA.609, near-Earth research", "sa609_manned": "SA.609, crewed spacecraft",
        "sa609_spacecraft": "SA.609, at the spacecraft", "sa1155": "SA.1155, data relay",
        "sa1157": "SA.1157, deep space", "sa1160": "SA.1160, GSO Earth observation",
    },
    "zone": {"A1": "A1, coastal land", "A2": "A2, inland", "B": "B, cold sea", "C": "C, warm sea"},
    "rain_zone": {},
    "horizon_shape": {"linear": "A straight line", "steps": "The earlier row's value"},
    "tracking": {"any": "The worst satellite", "highest": "The highest satellite"},
    "against": {"terrestrial": "Terrestrial stations", "met_aids": "Radiosondes"},
    "model": {
        "sm1448": "SM.1448, for coordination", "p452": "P.452, over terrain",
        "is847": "IS.847, the older inland model",
    },
    "polarization": {"lhcp": "Left-hand circular", "rhcp": "Right-hand circular"},
    "transmitters": {
        "toward": "Fixed, pointing at the station", "away": "Fixed, pointing away",
        "base": "Base station",
    },
    "mask": {"article21": "Article 21", "appendix5": "Appendix 5"},
    "orbit": {"gso": "Geostationary", "ngso": "Non-geostationary", "heo": "Highly elliptical"},
    "loading": {"random": "Random, up to the greatest", "full": "Always the greatest"},
    "allocation": {"elevation": "In proportion to elevation"},
    "base_preset": {
        "macro3": "Macro cell, 3.5 GHz", "macro7": "Macro cell, 7 GHz",
        "micro7": "Micro cell, 7 GHz", "hot26": "Hotspot, 26 GHz",
    },
    "beam_statistics": {
        "convolution": "Beams and fading combined", "highest": "The highest gain at all times",
        "tvg": "Time-variant gain",
    },
    "preset": {name: preset.title for name, preset in PRESETS.items()},
    "presets": {name: preset.title for name, preset in PRESETS.items()},
    "dem": {
        "copernicus": "Copernicus, 90 m (downloads)",
        "copernicus30": "Copernicus, 30 m (downloads)",
    },
}  # fmt: skip
_FOLDERS = ("dem", "links", "refractivity_maps")
_INITIALS = re.compile(r"\b(n?gso|leo|meo|[tc]dma|\w*psk|\d+qam)\b")

_SHELL = (
    "planes sats_per_plane phasing_deg plane_spacing_deg node_lon mean_anomaly_deg repeat_days "
)
_ORBITS = "altitude_km or apogee_km or perigee_km"
_AIR = "polarization delta_n n0 refractivity_maps pressure_hpa temperature_c"
_REGISTER = "pair_by include_inactive rx_preset fs_height_m k_factor"
# Kinds of study, a rule, and the keys that apply only while it holds. In a rule, "and" binds less
# tightly than "or". A test is `key` (it has a value), `not key`, `key=a|b` or `key!=a|b`.
# A form withholds a value that stops applying, so list only what the study really leaves unused.
_WHEN = (
    ("contour separation screen siting loss_map", "dem", "fallback_ground_m"),
    ("*", "dem", "fill_voids dem_crs max_download_gb"),
    ("links", "dem", "fallback_ground_m clutter profile_step_m required_clearance_pct"),
    ("path", "not profile", "clutter fallback_ground_m profile_step_m"),
    ("contour separation screen siting", "horizon", "horizon_shape"),
    ("contour separation screen siting", "horizon or horizon_deg", "horizon_km"),
    ("contour screen siting", "direction!=receive", "power_dbw_hz power_dbw"),
    ("contour screen siting", "direction!=transmit", "noise_temp_k"),
    ("contour", "direction!=receive", "other_noise_temp_k bandwidth_mhz"),
    ("contour", "direction!=transmit", "other_power_dbw"),
    ("contour", "against=earth_stations", "other_horizon_gain_dbi other_min_elevation_deg"),
    ("contour", "dem", "height_m"),
    ("contour", "not sat_lon and not arc_lon", "altitude_km apogee_km perigee_km tle"),
    ("contour", f"{_ORBITS} or tle", "tracking"),
    ("contour", f"{_ORBITS} or not min_elevation_deg", "inclination_deg"),
    ("contour sat_to_fs", _ORBITS, _SHELL),
    ("contour sat_to_fs", "apogee_km or perigee_km", "perigee_argument_deg"),
    ("contour", "not required_loss_db", "table_column terrestrial_modulation permissible_dbw"),
    ("contour", "not required_loss_db", "link_noise_db link_margin_db equivalence_db"),
    ("separation", "model=p452", f"{_AIR} clutter profile_step_m"),
    ("separation", "model=sm1448", "correction"),
    ("separation", "fs_power_dbw or not fs_psd_dbw_4khz", "fs_modulation fs_rate_mbps"),
    ("separation", "transmitters=mobile", "mobile_gain_dbi mobile_height_m"),
    ("separation loss_map", "transmitters=away", "fs_away_gain_dbi"),
    ("separation loss_map", "transmitters=base", "base_* beam_statistics"),
    ("loss_map", "not required_loss_db", "fs_psd_dbw_4khz fs_gain_dbi fs_away_gain_dbi"),
    ("screen siting", "links or not base_stations", f"{_REGISTER} preset fs_pattern"),
    ("screen siting", "base_stations", "base_* beam_statistics"),
    ("screen siting", "not criterion or criterion=ap7|i_over_n", "i_over_n_db noise_temp_k"),
    ("siting", "area or not shortlist", "resolution_m sites spacing_km recheck"),
    ("siting", "dem", "max_slope_deg"),
    ("footprint gso", "gxt", "beam_id"),
    ("footprint", "not beams", "aim_lat aim_lon"),
    ("footprint", "minor_beamwidth_deg or beams", "orientation_deg"),
    ("sat_to_fs", "links", f"{_REGISTER} dn1 roughness_m noise_allowance_db objective_c_over_n_db"),
    ("sat_to_fs", "not links", "azimuth_deg fs_gain_dbi elevation_deg fs_sector_deg routes"),
    ("sat_to_fs", "beams", "loading sat_power_w polarization_advantage_db"),
    ("sat_to_fs", "loading=tdma|cdma", "traffic daily_traffic beam_carriers"),
    ("sat_to_fs", "loading=tdma", "allocation sat_carriers"),
    ("sat_to_fs", "not sat_lon and not gso_satellites", "step_s duration_days tolerance_pct"),
    ("heo", "link_direction=up", "sat_gain_dbi sat_discrimination_db range_km"),
    ("heo", "link_direction=up", "power_dbw_4khz eirp_dbw_4khz"),
    ("gso", "maps!=False", "map_group resolution_deg"),
    ("budget", "not fs_criterion_dbw_mhz", "i_over_n_db"),
)  # fmt: skip
_TEST = re.compile(r"(not )?(\w+)(?:(!?)=(\S+))?")


def form_label(name: str) -> str:
    unit = unit_symbol(name)
    if name not in _LABELS:
        return label(name)
    return f"{_LABELS[name]} ({unit})" if unit and "(" not in _LABELS[name] else _LABELS[name]


def takes_folder(key: Key) -> bool:
    return bool(key.file) and (key.name in _FOLDERS or "folder" in key.help)


def options(key: Key) -> dict[str, str]:
    """What a drop-down lists, with the words for each: the choices, and any named sources."""
    ending = max((end for end in _WORDS if f"_{key.name}".endswith(f"_{end}")), key=len, default="")
    words = _WORDS.get(ending, {})
    named = [name for name in words if key.words and re.fullmatch(key.words, name)]
    return {name: words.get(name) or _spelt(name) for name in (*key.choices, *named)}


def _spelt(choice: str) -> str:
    """ "s1528_leo" is "S.1528 LEO"."""
    text = re.sub(r"^([a-z]{1,2})(\d{3,4})", lambda m: f"{m[1].upper()}.{m[2]}", choice)
    text = _INITIALS.sub(lambda match: match[0].upper(), text.replace("_", " "))
    return text[:1].upper() + text[1:]


def conditions(model: type[Study], name: str) -> list[list[dict[str, Any]]]:
    """The key applies while each list has a test that holds.

    A test holds if its `key` has a value, among `values` if there are any; `negated` turns that.
    """
    rules = [
        rule
        for kinds, rule, keys in _WHEN
        if _among(model.kind, kinds) and _among(name, keys) and name not in rule.split()
    ]
    clauses = [
        [_test(text) for text in clause.split(" or ")]
        for rule in rules
        for clause in rule.split(" and ")
    ]
    return [tests for tests in clauses if all(test["key"] in model.declared() for test in tests)]


def _among(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


def _test(text: str) -> dict[str, Any]:
    match = _TEST.fullmatch(text)
    if match is None:
        raise ValueError(f'"{text}" is not a test.')
    absent, key, unequal, values = match.groups()
    return {
        "key": key,
        "values": values.split("|") if values else [],
        "negated": bool(absent or unequal),
    }
