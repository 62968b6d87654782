"""A key that is given changes something, draws a warning or is refused: none is passed over."""

import pickle
import tomllib
from random import Random

import pytest

import zonecast
from support import ROOT
from zonecast.schema.declaration import OWNERS
from zonecast.studies import KINDS, declaration

BASES = ROOT / "tests/compatibility/format1"
QUICKER = {
    "contour": {"rows": None, "lat": 50.05, "lon": -5.18, "azimuth_step_deg": 30},
    "sat_to_fs": {"duration_days": 0.2},
    "horizon": {"azimuth_step_deg": 30},
    "separation": {"azimuth_step_deg": 30},
    "footprint": {"resolution_deg": 4},
    "siting": {"sites": 1, "recheck": 2, "resolution_m": 1000},
    "licensing": {"area": None, "resolution_m": None},
}
QUICK_KINDS = ("path", "links", "route", "criteria", "budget")
# Keys that are used, but to which these particular cases are blind.
NO_GAP = ("fallback_ground_m", "fill_voids")  # the DEM has none
INLAND = ("polarization",)  # it matters at low frequencies over sea
WIDE = ("bandwidth_mhz", "carrier_mhz")  # wider than the reference bandwidth, so no denser
SIDE_LOBES = ("efficiency_pct",)  # with a gain, it shapes only the main lobe
OWN_GAINS = ("fs_gain_dbi",)  # the links have their own
INSENSITIVE = {
    "contour": (*WIDE, *SIDE_LOBES),
    "separation": (*WIDE, *SIDE_LOBES),
    "links": (*NO_GAP, "required_clearance_pct", "same_site_m"),  # one link, which is blocked
    "horizon": ("fill_voids", "zone"),  # the zone says where a gap in the DEM is sea
    "path": (*NO_GAP, *INLAND, "coast_km", "other_coast_km"),
    "loss_map": (*NO_GAP, *INLAND, *WIDE),
    "screen": (*NO_GAP, *INLAND, *OWN_GAINS),
    "dossier": (*INLAND, *OWN_GAINS, *WIDE, *SIDE_LOBES),
    "licensing": (*NO_GAP, *INLAND, *SIDE_LOBES, *OWN_GAINS),
    # One site is asked for, in the middle of one country.
    # The noise and the rain only size its contour.
    "siting": (
        *NO_GAP,
        *INLAND,
        *OWN_GAINS,
        "allow_water",
        "rain_zone",
        "noise_temp_k",
        "recheck",
        "spacing_km",
    ),
    **dict.fromkeys(("footprint", "sat_to_fs", "heo", "relay"), WIDE),
}


def base(kind):
    keys = tomllib.loads((BASES / f"{kind}.toml").read_text("utf-8"))[kind][0]
    keys |= {"dem": BASES / keys["dem"]} if "dem" in keys else {}
    return {k: v for k, v in (keys | QUICKER.get(kind, {})).items() if v is not None}


def outcome(kind, keys):
    result = getattr(zonecast, kind)(**keys)
    frames = [frame.to_csv() for frame in (*result.layers.values(), *result.tables.values())]
    rasters = [raster.values.tobytes() for raster in result.rasters.values()]
    shown = [pickle.dumps((run.styles, run.findings)) for run in result.runs]
    return frames, rasters, shown, result.warnings


def other_values(key, now):
    """Modest ones first, which cost least and are likeliest to be accepted."""
    if key.type == "boolean":
        values = [not now, bool(now)]
    elif key.choices:
        values = key.choices
    elif key.type in ("number", "integer"):
        low = next((v for v in (key.minimum, key.above) if v is not None), -100)
        high = key.maximum if key.maximum is not None else 100
        near = [now * 0.7, now * 1.4 + 1] if isinstance(now, int | float) else []
        values = [*near, *(low + share * (high - low) for share in (0.3, 0.02, 0.9))]
        values = [round(v) if key.type == "integer" else v for v in values]
        values = [v for v in values if not key.out_of_range(v)]
    else:
        return []
    values = [[v] * (key.length or 1) if key.many else v for v in values]
    return [value for value in values if value not in (now, key.default)]


@pytest.mark.thorough
@pytest.mark.parametrize("kind", KINDS)
def test_no_key_is_passed_over_in_silence(kind):
    keys = base(kind)
    usual = outcome(kind, keys)

    def noticed(name, value):
        try:
            return outcome(kind, keys | {name: value}) != usual
        except zonecast.InputError:
            return True

    silent = {
        name
        for name, key in declaration(kind).declared().items()
        if (values := other_values(key, keys.get(name, key.default)))
        if not any(noticed(name, value) for value in values)
    }
    assert not (found := silent - set(INSENSITIVE.get(kind, ()))), " ".join(sorted(found))


LINK = {
    "tx_lat": 45.36, "tx_lon": 60, "rx_lat": 45.54, "rx_lon": 60, "freq_ghz": 4,
    "bandwidth_mhz": 28, "power_dbw": 10, "tx_gain_dbi": 40, "rx_gain_dbi": 40,
}  # fmt: skip
SMOOTH = {"dem": None, "lat": 45, "lon": 60, "freq_ghz": 4, "links": [LINK], "zone": "A2"}
GSO = {"min_elevation_deg": None, "arc_lon": None, "sat_lon": 0, "rain_zone": "K"}
# Changes to a base case that turn its conditions the other way.
VARIANTS = {
    "contour": [
        GSO | {"direction": "receive", "power_dbw_hz": None, "service": "fss", "freq_ghz": 4},
        GSO | {"direction": None, "power_dbw_hz": -45, "service": "fss", "freq_ghz": 6.2},
        GSO | {"required_loss_db": 180, "time_pct": 0.01, "modes": [1]},
        GSO | {"required_loss_db": 180, "time_pct": 0.01},
        GSO | {"predetermined_km": 300},
        GSO | {"against": "earth_stations", "direction": "transmit", "power_dbw_hz": -45,
               "service": "fss", "freq_ghz": 6.8},
    ],
    "separation": [
        {"transmitters": ["mobile"], "model": "is847", "zone": None},
        {"transmitters": ["away"], "model": "p452", "fs_power_dbw": None, "fs_psd_dbw_4khz": -70},
        {"transmitters": ["base"], "freq_ghz": 3.7, "beam_statistics": "highest"},
    ],
    "loss_map": [{"required_loss_db": [130]}, {"transmitters": ["away"], "required_loss_db": None}],
    "screen": [
        SMOOTH | {"sat_lon": 60, "min_elevation_deg": None, "criterion": "-150 dBW/MHz at 1 %"},
        SMOOTH | {"sat_lon": 60, "min_elevation_deg": None, "direction": "transmit",
                  "power_dbw_hz": -45, "criterion": "i_over_n"},
    ],
    "path": [{"dem": None}],
    "links": [{"dem": None}],
}  # fmt: skip


def numbers(kind, keys):
    return outcome(kind, keys)[:2]


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        pytest.param(kind, change, marks=[pytest.mark.thorough] * (kind not in QUICK_KINDS))
        for kind in KINDS
        for change in [{}, *VARIANTS.get(kind, ())]
    ],
)
def test_a_key_that_is_declared_not_to_apply_changes_no_number(kind, change):
    model, random = declaration(kind), Random(f"{kind} {change}")
    keys = {name: value for name, value in (base(kind) | change).items() if value is not None}
    usual, idle = numbers(kind, keys), model.unused_among(keys)
    for name in idle:
        key = model.declared()[name]
        for value in random.sample(
            values := other_values(key, keys.get(name)), min(2, len(values))
        ):
            changed = keys | {name: value}
            if name not in model.unused_among(changed):
                continue
            try:
                assert numbers(kind, changed) == usual, name
            except zonecast.InputError as error:
                # It asks for something that the case cannot give, and says so.
                assert error.code in ("conflict", "missing"), name


@pytest.mark.parametrize("kind", KINDS)
def test_every_rule_names_keys_and_choices_that_exist(kind):
    keys = {name: key for each in KINDS for name, key in declaration(each).declared().items()}
    own = declaration(kind).declared()
    for key in own.values():
        assert {key.owner, *(other.owner for other in key.other_owners)} <= OWNERS.keys()
        for rule in (*key.when, *key.other_owners):
            assert {*rule.keys} <= keys.keys()
            for test in (test for tests in rule.condition.clauses for test in tests):
                choices = own.get(test["key"], keys[test["key"]]).choices
                assert not choices or {*test["values"]} <= {*choices, "mobile"}
