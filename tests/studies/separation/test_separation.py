import numpy as np
import pytest
import shapely

import zonecast
from support import EXAMPLES, refused, warned
from zonecast.geo.geodesy import destination

PLACE = {"lat": 40, "lon": 100}
QAM = {"fs_power_dbw": 5 - 3.7 - 1.3 - 2, "fs_modulation": "64-QAM", "fs_rate_mbps": 140}
PSK = {"fs_power_dbw": -5, "fs_modulation": "8-PSK", "fs_rate_mbps": 156}


def separation(**keys):
    return zonecast.separation(**PLACE | keys).tables["separations"].iloc[0]


@pytest.mark.parametrize(
    ("carrier", "gain", "loss", "km"),
    [(QAM, 0, 147.3, 30), (QAM, 49, 196.3, 200), (PSK, 0, 141, 18), (PSK, 52, 193, 190)],
)
def test_sa1626_table_5(carrier, gain, loss, km):
    row = separation(**carrier, fs_gain_dbi=gain, model="is847")
    assert row["required_loss_db"] == pytest.approx(loss, abs=0.2)
    assert row["distance_km"] == pytest.approx(km, rel=0.12)


def test_the_example_gives_the_computed_densities_and_distances():
    table = zonecast.run(EXAMPLES / "separation/study.toml").tables["separations"]
    assert table["fs_psd_dbw_4khz"].tolist() == pytest.approx(
        [-39.66] * 2 + [-46.14] * 2, abs=0.005
    )
    assert table["distance_km"].tolist() == pytest.approx([293, 99, 184, 17], rel=0.03)


@pytest.mark.parametrize(
    ("lat", "plain", "corrected"), [(0, 341, 301), (40, 293, 260), (70, 248, 221)]
)
def test_sm1448_regression_distances(lat, plain, corrected):
    found = [separation(lat=lat, zone="A2", correction=on)["distance_km"] for on in (False, True)]
    assert found == pytest.approx([plain, corrected], abs=0.51)


def test_is847_in_sight_is_free_space_and_gases():
    row = separation(fs_psd_dbw_4khz=-46, fs_gain_dbi=0, model="is847")
    km = row["distance_km"]
    assert 92.448 + 20 * np.log10(15 * km) + 0.029478 * km == pytest.approx(141, abs=0.002)


@pytest.mark.parametrize(("psd", "limit"), [(-90, "minimum"), (20, "maximum")])
def test_a_distance_at_the_models_limit_is_flagged(psd, limit):
    result = zonecast.separation(**PLACE, fs_psd_dbw_4khz=psd)
    assert result.tables["separations"]["limit"].item() == limit
    assert warned(result, f"at_{limit}")


def test_each_kind_of_transmitter_has_its_own_contour():
    result = zonecast.separation(**PLACE, model="is847", transmitters="toward, away, mobile")
    toward, away, mobile = result.layers["contours"].geometry
    assert toward.contains(away)
    assert away.contains(mobile)


def test_is847_is_for_inland_paths():
    assert warned(zonecast.separation(lat=50.05, lon=-5.18, model="is847"), "sea_as_land")
    with refused("conflict", key="zone"):
        separation(model="is847", zone="B")


def test_a_power_needs_its_modulation_and_rate():
    with refused("missing", key="fs_rate_mbps"):
        separation(fs_power_dbw=0, fs_modulation="qpsk")


def test_table_5_from_the_greatest_output_power_and_its_three_reductions():
    row = separation(
        fs_power_dbw=5, fs_peak_factor_db=3.7, fs_back_off_db=1.3, fs_feeder_loss_db=2,
        fs_modulation="64-QAM", fs_rate_mbps=140, model="is847",
    )  # fmt: skip
    assert row["fs_psd_dbw_4khz"] == pytest.approx(-39.7, abs=0.05)
    assert warned(zonecast.separation(**PLACE, fs_back_off_db=3), "unused_key", "fs_back_off_db")


def test_equivalent_units_agree_and_3_db_more_power_needs_3_db_more_loss():
    plain = separation(fs_psd_dbw_4khz=-40, criterion_dbw_4khz=-180)
    per_hz = separation(fs_psd_dbw_4khz="-46.0206 dBm/Hz", criterion_dbw_4khz="-216.0206 dBW/Hz")
    assert per_hz["required_loss_db"] == pytest.approx(plain["required_loss_db"], abs=1e-3)
    more = separation(fs_psd_dbw_4khz=-37)
    assert more["required_loss_db"] == pytest.approx(plain["required_loss_db"] + 3)
    assert more["distance_km"] > plain["distance_km"]
    narrow = separation(fs_power_dbw=-40, fs_modulation="bpsk", fs_rate_mbps=0.001)
    assert narrow["required_loss_db"] == pytest.approx(plain["required_loss_db"])


def test_the_summary_names_the_model_and_a_distance_that_is_only_its_minimum():
    findings = zonecast.separation(**PLACE, transmitters="toward, away").findings
    assert findings["Model"].startswith("sm1448")
    assert "only the minimum" in findings["Fixed, pointing away"]
    assert "minimum" not in findings["Fixed, pointing at the station"]


def test_the_contour_holds_the_directions_between_its_azimuths():
    coast = {"lat": 6.45, "lon": 3.47, "freq_ghz": 4, "fs_psd_dbw_4khz": -45}
    coarse = zonecast.separation(**coast, azimuth_step_deg=30)
    fine = zonecast.separation(**coast, azimuth_step_deg=1).tables["azimuths"]
    lat, lon = destination(6.45, 3.47, fine["azimuth_deg"], fine["distance_km"] - 0.1)
    assert shapely.intersects_xy(coarse.layers["contours"].geometry.item(), lon, lat).all()
    assert coarse.tables["administrations"]["administration"].tolist()[:2] == ["NIG", "BEN"]


def test_the_worst_month_needs_more_distance_than_the_year():
    assert separation(worst_month=True)["distance_km"] > separation()["distance_km"]


def test_a_sector_at_its_highest_gain_is_a_fixed_transmitter_and_bounds_its_moving_beams():
    keys = {"freq_ghz": 8.2, "zone": "A2", "transmitters": ["base"], "base_preset": "macro7"}
    highest, moving = (separation(**keys, beam_statistics=s) for s in ("highest", "convolution"))
    fixed = separation(
        freq_ghz=8.2, zone="A2", fs_psd_dbw_4khz=highest["fs_psd_dbw_4khz"],
        fs_gain_dbi=highest["other_horizon_gain_dbi"],
    )  # fmt: skip
    assert highest["distance_km"] == fixed["distance_km"] > moving["distance_km"]
    assert separation(**keys, base_activity_pct=20)["distance_km"] < moving["distance_km"]


def test_a_base_station_at_15_ghz_needs_its_figures():
    with refused("no_preset", "base_rows", key="base_preset"):
        separation(transmitters=["base"])
    assert warned(zonecast.separation(**PLACE, base_preset="macro7"), "unused_key", "base_preset")


def test_within_the_maps_error_of_the_shore_the_coast_is_at_hand():
    nice = {"lat": 43.7, "lon": 7.27, "freq_ghz": 8.4, "fs_gain_dbi": 20}
    sea = zonecast.separation(**nice, zone="C").tables["azimuths"]["distance_km"][36]
    mapped = zonecast.separation(**nice).tables["azimuths"]["distance_km"][36]
    assert mapped == pytest.approx(sea, abs=8)
    contour = zonecast.contour(lat=43.7, lon=7.27, freq_ghz=8.4, required_loss_db=170, time_pct=1)
    assert warned(contour, "near_shore", "3")
