"""A key that is given changes something, draws a warning or is refused: none is passed over."""

import pickle
import tomllib

import pytest

import zonecast
from support import ROOT
from zonecast.studies import KINDS, declaration

BASES = ROOT / "tests/compatibility/format1"
QUICKER = {
    "contour": {"rows": None, "lat": 50.05, "lon": -5.18, "azimuth_step_deg": 30},
    "sat_to_fs": {"duration_days": 0.2},
    "horizon": {"azimuth_step_deg": 30},
    "separation": {"azimuth_step_deg": 30},
    "footprint": {"resolution_deg": 4},
    "siting": {"sites": 1, "recheck": 2, "resolution_m": 1000},
}
# Keys that are used, but to which these particular cases are blind.
NO_GAP = ("fallback_ground_m", "fill_voids")  # the DEM has none
INLAND = ("polarization",)  # it matters at low frequencies over sea
WIDE = ("bandwidth_mhz",)  # a carrier wider than the reference bandwidth has the same density
SIDE_LOBES = ("efficiency_pct",)  # with a gain, it shapes only the main lobe
INSENSITIVE = {
    "contour": (*WIDE, *SIDE_LOBES),
    "separation": SIDE_LOBES,
    "links": (*NO_GAP, "required_clearance_pct", "same_site_m"),  # one link, which is blocked
    "horizon": ("fill_voids", "zone"),  # the zone says where a gap in the DEM is sea
    "path": (*NO_GAP, *INLAND, "coast_km", "other_coast_km"),
    "loss_map": (*NO_GAP, *INLAND),
    "screen": (*NO_GAP, *INLAND),
    # One site is asked for, in the middle of one country.
    "siting": (*NO_GAP, *INLAND, "allow_water", "rain_zone", "recheck", "spacing_km"),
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
