"""Which defaults played a part in a run. A key means the same in every study that has it."""

from collections.abc import Callable, Mapping
from typing import Any

Inputs = Mapping[str, Any]
Rule = Callable[[Inputs], bool]


def _with(*keys: str) -> Rule:
    """One of these keys has a value, or the study has none of them."""
    return lambda inputs: all(k not in inputs for k in keys) or any(inputs.get(k) for k in keys)


def _where(key: str, *choices: str) -> Rule:
    """This key holds one of the choices, or the study has no such key."""

    def rule(inputs: Inputs) -> bool:
        held = inputs.get(key, choices[0])
        return any(choice in (held if isinstance(held, list) else [held]) for choice in choices)

    return rule


def _height_counts(inputs: Inputs) -> bool:
    """Appendix 7 knows a station's height only through the horizon that terrain gives."""
    return bool(inputs.get("dem")) or not ("modes" in inputs or not _P452(inputs))


def _modelled(inputs: Inputs) -> bool:
    return inputs.get("predetermined_km") is None


def _has_antenna(inputs: Inputs) -> bool:
    """A distance or a loss that is given needs none."""
    given = not _modelled(inputs) or inputs.get("required_loss_db") is not None
    return not given or _with("gain_dbi", "diameter_m")(inputs)


_P452 = _where("model", "p452")
_SHELL = _with("altitude_km", "perigee_km", "apogee_km", "repeat_days")
# The default of each key counts only where all the rules that name it hold.
_RULES: tuple[tuple[str, Rule], ...] = (
    ("planes sats_per_plane mean_anomaly_deg", _SHELL),
    ("perigee_argument_deg", _with("perigee_km", "apogee_km")),
    ("tracking", _with("altitude_km", "perigee_km", "apogee_km", "repeat_days", "tle")),
    ("horizon_shape", _with("horizon")),
    ("height_m", _height_counts),
    ("pattern", _has_antenna),
    ("modes", _modelled),
    ("polarization pressure_hpa temperature_c worst_month fs_height_m mobile_height_m", _P452),
    ("correction", _where("model", "sm1448")),
    ("fs_gain_dbi", _where("transmitters", "toward")),
    ("fs_away_gain_dbi", _where("transmitters", "away")),
    ("fs_height_m", _where("transmitters", "toward", "away")),
    ("mobile_gain_dbi mobile_height_m", _where("transmitters", "mobile")),
    ("base_preset beam_statistics", _with("base_stations")),
    ("base_preset beam_statistics", _where("transmitters", "base")),
    ("include_inactive", _with("links")),
    ("required_clearance_pct fill_voids", _with("dem")),
    ("max_download_gb", lambda inputs: False),
    ("fs_peak_factor_db fs_back_off_db fs_feeder_loss_db", _with("fs_power_dbw")),
    ("i_over_n_db", _where("criterion", "ap7", "i_over_n")),
    ("hops hop_km spread_deg", _with("routes")),
    ("loading", _with("beams")),
    ("allocation", _with("traffic")),
    ("orientation_deg", _with("minor_beamwidth_deg", "beams", "networks")),
    ("sat_discrimination_db range_km", _where("link_direction", "up")),
    ("uplink_share_pct", _with("uplink_cn0_db_hz", "uplink_eirp_dbw")),
)


def used_inputs(inputs: Inputs, given: tuple[str, ...]) -> dict[str, Any]:
    """What the user gave, and those defaults that could have moved the result."""
    idle = {key for keys, rule in _RULES if not rule(inputs) for key in keys.split()}
    return {
        key: value
        for key, value in inputs.items()
        if value is not None and (key in given or key not in idle)
    }
