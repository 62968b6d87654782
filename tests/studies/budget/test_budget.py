import numpy as np
import pytest

import zonecast
from support import EXAMPLES, warned
from zonecast.base.errors import InputError

LOW_ORBIT = {
    "freq_ghz": 15,
    "altitude_km": 800,
    "tx_power_dbw": 7,
    "sat_gain_dbi": 33,
    "gain_dbi": 45,
}


@pytest.fixture(scope="module")
def example():
    return zonecast.run(EXAMPLES / "sa1626-budgets" / "study.toml").tables


def budget(**keys):
    return zonecast.budget(**LOW_ORBIT | keys).tables["budgets"].iloc[0]


def test_sa1626_table_3(example):
    table = example["budgets"]
    assert list(table["eirp_dbw"]) == pytest.approx([39.5, 52.5, 57.7])
    assert list(table["loss_db"]) == pytest.approx([183.45, 208.14, 225.66], abs=0.01)
    assert list(table["pfd_dbw_m2_4khz"][:2]) == pytest.approx([-146.0, -157.6], abs=0.05)
    assert list(table["ebn0_db"]) == pytest.approx([17.9, 16.2, 14.9], abs=0.05)


def test_sa1626_table_3_prints_its_first_two_ebn0_before_the_1_db_loss(example):
    found = example["working"].query("step == 'Eb/N0 at the antenna'")["value"]
    assert list(found[:2]) == pytest.approx([18.9, 17.2], abs=0.05)


def test_sa1626_table_3_antennas_from_their_diameters():
    keys = LOW_ORBIT | {"sat_gain_dbi": None, "sat_diameter_m": 0.38}
    lines = zonecast.budget(**keys).tables["working"].query("part == 'Satellite'").set_index("step")
    assert lines["value"]["Antenna gain"] == pytest.approx(33.0, abs=0.1)
    assert lines["value"]["Beamwidth"] == pytest.approx(3.68, abs=0.01)


def test_sa1626_table_4(example):
    table = example["fixed_receivers"].query("name == 'Low orbit'")
    assert list(table["pfd_dbw_m2_mhz"]) == pytest.approx(
        [-149.0, -146.8, -135.5, -141.5], abs=0.05
    )
    assert list(table["noise_dbw"]) == pytest.approx([-124.0, -134.5, -132.0, -127.0], abs=0.05)


def test_the_worst_pfd_of_a_low_orbit_is_at_the_nadir():
    nadir = 39.5 - 10 * np.log10(200) - 10 * np.log10(4 * np.pi * 800e3**2)
    row = budget()
    assert (row["worst_arrival_deg"], row["margin_db"]) == pytest.approx((90, -114 - nadir))
    assert row["pfd_margin_db"] == pytest.approx(-124 + 2.5 - row["pfd_dbw_m2_mhz"])


def test_a_gso_satellite_takes_recommends_3s_mask():
    row = budget(altitude_km=35786, elevation_deg=25)
    assert row["pfd_dbw_m2_mhz"] + row["pfd_margin_db"] == pytest.approx(-116)


def test_a_bandwidth_holds_no_more_than_the_whole_carrier():
    row = budget(rate_mbps=0.2, elevation_deg=90)
    whole = 39.5 - 10 * np.log10(4 * np.pi * 800e3**2)
    assert (row["pfd_dbw_m2_mhz"], row["pfd_margin_db"]) == pytest.approx((whole, -114 - whole))
    in_4_khz = budget(rate_mbps=0.2, elevation_deg=90, freq_ghz=8.475)
    assert in_4_khz["pfd_margin_db"] == pytest.approx(-140 - in_4_khz["pfd_dbw_m2_4khz"])


def test_a_receiver_of_ones_own_matches_system_c():
    keys = {"fs_gain_dbi": 36.5, "feeder_loss_db": 2, "fs_noise_figure_db": 5}
    table = zonecast.budget(freq_ghz=15, **keys).tables["fixed_receivers"]
    assert table["pfd_dbw_m2_mhz"].item() == pytest.approx(-135.5, abs=0.05)


def test_a_band_without_a_mask_is_not_judged():
    result = zonecast.budget(**LOW_ORBIT | {"freq_ghz": 9})
    assert warned(result, "no_mask", "9")
    assert result.tables["budgets"]["pfd_margin_db"].isna().all()
    assert "fixed_receivers" not in result.tables


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"altitude_km": None}, "altitude_km"),
        ({"tx_power_dbw": None}, "tx_power_dbw"),
        ({"gain_dbi": None}, "gain_dbi"),
        ({"min_altitude_km": 900}, "min_altitude_km"),
        ({"fs_gain_dbi": 40}, "fs_criterion_dbw_mhz"),
    ],
)
def test_bad_input_names_its_key(keys, key):
    with pytest.raises(InputError) as caught:
        budget(**keys)
    assert caught.value.key == key


def test_peak_factor_and_back_off_come_off_the_power_as_in_table_5():
    losses = {"peak_factor_db": 3.7, "back_off_db": 1.3, "tx_feeder_loss_db": 2}
    result = zonecast.budget(**LOW_ORBIT | {"tx_power_dbw": 5}, **losses)
    assert result.tables["budgets"]["eirp_dbw"][0] == pytest.approx(-2 + 33)


def test_a_mobile_receiver_meets_the_satellite_overhead_with_no_polarization_loss():
    keys = LOW_ORBIT | {"tx_power_dbw": 7, "fs_gain_dbi": 0, "fs_criterion_dbw_mhz": -150}
    found = zonecast.budget(**keys, mobile=True).tables["fixed_receivers"].squeeze()
    received_dbw_mhz = 39.5 - 23.01 - (92.45 + 23.52 + 58.06)
    assert found.main_beam_margin_db == pytest.approx(-150 - received_dbw_mhz, abs=0.02)
