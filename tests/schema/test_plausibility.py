"""Input that is possible but surely not meant must never give a confident answer."""

import pandas as pd
import pytest

import zonecast
from support import EXAMPLES, warned

DEM = EXAMPLES / "jacksboro/jacksboro.tif"
LINK = {
    "tx_lat": 36.62, "tx_lon": -84.3, "rx_lat": 36.55, "rx_lon": -84.2, "tx_height_m": 30,
    "rx_height_m": 30, "tx_gain_dbi": 38, "rx_gain_dbi": 38, "freq_ghz": 8.2, "bandwidth_mhz": 28,
    "power_dbw": 0,
}  # fmt: skip
STATION = {
    "freq_ghz": 8.2,
    "bandwidth_mhz": 10,
    "gain_dbi": 55,
    "min_elevation_deg": 10,
    "links": [LINK],
}
SCREEN = STATION | {"lat": 36.59, "lon": -84.275}
AREA = [-84.3, 36.55, -84.25, 36.6]


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"lon": 84.275}, "far_register"),
        ({"power_dbw_hz": 42}, "implausible_value"),
        ({"noise_temp_k": 1.2}, "implausible_value"),
        ({"height_m": 850}, "implausible_value"),
        ({"links": [LINK | {"power_dbw": 33}]}, "high_power"),
        ({"dem": DEM, "clutter": DEM, "clutter_classes": "heights"}, "tall_clutter"),
        ({"freq_ghz": 8.39, "bandwidth_mhz": 100}, "band_spans_columns"),
    ],
)
def test_a_likely_mistake_is_warned_of(keys, code):
    assert warned(zonecast.screen(**SCREEN | keys), code)
    assert not warned(zonecast.screen(**SCREEN), code)


def test_a_radius_that_leaves_no_link_is_not_called_a_pass():
    assert "none was assessed" in zonecast.screen(**SCREEN, radius_km=1).findings["Margin"]


def test_swapped_coordinates_are_recognised_from_the_dem():
    with pytest.raises(zonecast.InputError, match="swapped"):
        zonecast.screen(**STATION, lat=-84.275, lon=36.59, dem=DEM)
    with pytest.raises(zonecast.InputError, match=r"area: .* swapped"):
        zonecast.siting(**STATION, area=[36.55, -84.3, 36.6, -84.25], dem=DEM)


def test_an_exclusion_that_misses_the_area_is_warned_of():
    result = zonecast.siting(
        **STATION, area=AREA, exclude=[36.55, -84.3, 36.6, -84.25], resolution_m=1000
    )
    assert warned(result, "exclude_misses")


def test_the_long_term_level_of_ap7_is_that_of_i_over_n_for_a_narrow_carrier():
    keys = SCREEN | {
        "power_dbw": 0,
        "bandwidth_mhz": 0.001,
        "links": [LINK | {"rx_noise_temp_k": 750}],
    }
    first, second = (
        zonecast.screen(**keys, criterion=name).layers["links"]["long_term_margin_db"].item()
        for name in ("ap7", "i_over_n")
    )
    assert first == pytest.approx(second)


def test_a_narrow_carrier_puts_no_more_than_its_whole_flux_in_a_megahertz():
    point = zonecast.footprint(
        sat_lon=0, aim_lat=0, aim_lon=0, beamwidth_deg=2, eirp_dbw=30, bandwidth_mhz=0.1,
        mask=[-126, -116], points=[{"lat": 0, "lon": 0}], resolution_deg=2,
    ).tables["points"].iloc[0]  # fmt: skip
    columns = ["pfd_dbw_m2_mhz", "pfd_dbw_m2_4khz", "limit_dbw_m2_mhz", "margin_db"]
    assert point[columns].tolist() == pytest.approx([-132.07, -146.05, -116, 16.07], abs=0.01)


def test_a_gso_beam_aimed_near_the_limb_is_on_unless_the_user_says_otherwise():
    beams = pd.DataFrame([{"aim_lat": -40, "aim_lon": 170, "beamwidth_deg": 2, "eirp_dbw_mhz": 45}])
    keys = {
        "lat": -40,
        "lon": 170,
        "azimuth_deg": 77,
        "freq_ghz": 15,
        "sat_lon": -120,
        "beams": beams,
    }
    assert zonecast.sat_to_fs(**keys).tables["fdp"]["fdp_pct"].item() > 1
    assert warned(zonecast.sat_to_fs(**keys, min_elevation_deg=10), "beams_never_on", "1")


def test_a_level_in_a_wide_bandwidth_is_said_to_be_spread_evenly():
    for typed, said in (("-10 dBW/MHz", True), ("-70 dBW/Hz", False)):
        assert warned(zonecast.relay(leo_power_dbw_khz=typed), "density_spread") == said
