"""Narrow emissions, analogue channels, thresholds and mobile receivers."""

import numpy as np
import pytest

import zonecast
from shell_integral import per_pfd_db
from support import refused, warned
from zonecast.propagation.p530 import occurrence_pct

STILL = {"freq_ghz": 2.18, "sat_lon": [60]}
STATION = STILL | {"lat": 40, "lon": 10, "azimuth_deg": 120}
HOP = {
    "name": "A", "tx_lat": 39.8, "tx_lon": 10.5, "rx_lat": 40, "rx_lon": 10, "freq_ghz": 2.18,
    "bandwidth_mhz": 20, "eirp_dbw": 32, "rx_gain_dbi": 33, "rx_noise_temp_k": 730,
}  # fmt: skip
SPOT = {"aim_lat": 40, "aim_lon": 10, "beamwidth_deg": 2, "eirp_dbw_mhz": 30}


def fdp(**keys):
    return zonecast.sat_to_fs(**keys).tables["fdp"].squeeze()


def test_a_narrow_carriers_pfd_in_1_mhz_is_not_scaled_a_second_time():
    for given in ("pfd_dbw_m2_mhz", "mask"):
        found = fdp(**STATION, bandwidth_mhz=0.025, **{given: [-120, -110]})
        assert found.fdp_pct == pytest.approx(54.1, abs=0.1)


def test_an_analogue_link_is_judged_in_its_worst_4_khz():
    keys = STILL | {"links": [HOP], "pfd_dbw_m2_mhz": [-120, -110], "bandwidth_mhz": 1.25}
    digital = fdp(**keys).fdp_pct
    for freq_ghz in (2.18, 2.1885):
        analogue = fdp(**keys | {"freq_ghz": freq_ghz}, analogue=True).fdp_pct
        assert analogue == pytest.approx(digital * 20 / 1.25)


def test_only_beams_on_one_frequency_add_in_an_analogue_channel():
    def with_beams(*freqs_ghz):
        beams = [SPOT | {"freq_ghz": freq_ghz, "bandwidth_mhz": 1} for freq_ghz in freqs_ghz]
        return fdp(**STILL, links=[HOP], analogue=True, beams=beams).fdp_pct

    one = with_beams(2.175)
    assert with_beams(2.175, 2.176, 2.185) == pytest.approx(one)
    assert with_beams(2.175, 2.185, 2.1855) == pytest.approx(2 * one)


@pytest.mark.parametrize(
    ("freq_ghz", "mask", "service", "in_4khz", "in_mhz"),
    [
        (2.18, "appendix5", "mss", [-146, -136], [-128, -118]),
        (6.9, "article21", "fss", [-154, -144], [-134, -124]),
        (2.52, "appendix5", "mss", [-159.9794, -148.9794], [-136, -125]),
    ],
)
def test_each_kind_of_receiver_meets_the_row_of_its_own_bandwidth(
    freq_ghz, mask, service, in_4khz, in_mhz
):
    for preset, levels in (
        ("m1143_analogue", [f"{level} dBW/m²/4kHz" for level in in_4khz]),
        ("m1143_digital", in_mhz),
    ):
        keys = STATION | {"freq_ghz": freq_ghz, "preset": preset}
        own = fdp(**keys, pfd_dbw_m2_mhz=levels).margin_db
        assert fdp(**keys, mask=mask, service=service).margin_db == pytest.approx(own, abs=1e-4)


def test_equation_1_sums_over_13_stations():
    keys = STATION | {"pfd_dbw_m2_mhz": [-120], "preset": "m1143_analogue", "azimuth_deg": 300}
    result = zonecast.sat_to_fs(**keys)  # every station has the satellite in its back lobe
    one_pw0p = 25 * result.layers["links"]["fdp_pct"].mean() / 100
    assert len(result.layers["links"]) == 12
    found = result.tables["fdp"].squeeze()
    assert found.long_term_pw0p == pytest.approx(12 * one_pw0p, rel=0.01)
    assert found.all_long_term_pw0p == pytest.approx(13 * one_pw0p, rel=0.01)
    assert found.margin_db == pytest.approx(10 * np.log10(1000 / found.all_long_term_pw0p))


def test_a_lesser_load_counts_by_its_own_bandwidth():
    beam = SPOT | {"bandwidth_mhz": 4}
    keys = STATION | {"loading": "tdma", "beam_carriers": 10}
    keys["traffic"] = [{"lat": -40, "lon": 60, "carriers": 1}]  # elsewhere, so the beam idles
    full = fdp(**STATION, beams=[beam], loading="full").fdp_pct
    for least, share in (
        ({"min_bandwidth_mhz": 0.1}, 0.1),
        ({"min_bandwidth_mhz": 2}, 1),
        ({"min_bandwidth_mhz": 0.1, "min_eirp_dbw_mhz": 10}, 0.01),
    ):
        assert fdp(**keys, beams=[beam | least]).fdp_pct == pytest.approx(share * full)
    mean = fdp(**STATION, beams=[beam | {"mean_bandwidth_mhz": 0.5}]).fdp_pct
    assert mean == pytest.approx(0.75 * full, rel=0.02)
    with refused("bad_value", "row 1", key="mean_bandwidth_mhz"):
        fdp(**STATION, beams=[beam | {"mean_bandwidth_mhz": 5}])


@pytest.mark.parametrize(
    ("pattern", "beamwidth_deg", "relative_db"),
    [("parabolic", 0.5, -17), ("warc77", 3, -30), ("orb88", 3, -22 - 20 * np.log10(6.29 / 3))],
)
def test_m1143s_other_beam_patterns(pattern, beamwidth_deg, relative_db):
    """From above 10° E, a station at 40° N is 6.29° from the nadir."""
    beam = {"beamwidth_deg": beamwidth_deg, "eirp_dbw_mhz": 30, "pattern": pattern}
    keys, beam["side_lobe_db"] = STATION | {"sat_lon": [10]}, -17
    on, off = (fdp(**keys, beams=[beam | {"aim_lat": lat, "aim_lon": 10}]) for lat in (40, 0))
    assert 10 * np.log10(off.fdp_pct / on.fdp_pct) == pytest.approx(relative_db, abs=0.05)


def test_table_1s_threshold_gives_the_reference_hops_outage():
    """32 dBW over 50 km into 33 dBi and 2 dB of feeder, against −106 dBW."""
    found = fdp(**STATION, pfd_dbw_m2_mhz=[-120, -110])
    margin_db = 32 - 92.45 - 20 * np.log10(2.18 * 50) + 33 - 2 + 106
    assert found.fade_margin_db == pytest.approx(margin_db, abs=0.01)
    deep_pct = occurrence_pct(50, 2.18, 30, 30, -400) * 10 ** (-margin_db / 10)
    assert found.fading_outage_pct == pytest.approx(deep_pct, rel=0.01)
    assert found.outage_pct == pytest.approx(deep_pct * (1 + found.fdp_pct / 100), rel=0.01)


def test_table_1s_threshold_is_the_objective_of_real_links_that_give_only_a_time():
    keys = STILL | {"links": [HOP], "pfd_dbw_m2_mhz": [-120], "preset": "m1143_digital"}
    outage_pct = fdp(**keys).outage_pct
    check = zonecast.sat_to_fs(**keys, objective_pct=[outage_pct]).tables["checks"].iloc[1]
    assert "below 23.98 dB" in check["criterion"]
    assert check["margin_db"] == pytest.approx(0, abs=0.01)


def test_a_mobile_receiver_has_its_gain_toward_every_satellite_and_sa1626s_criteria():
    keys = {"lat": 0, "lon": 0, "freq_ghz": 15, "sat_lon": [0, 30, -30], "mobile": True}
    result = zonecast.sat_to_fs(**keys, mask="sa1626", fs_gain_dbi=6)
    receiver = {"freq_ghz": 15, "feeder_loss_db": 0, "noise_temp_k": 290}
    i_over_n_db = -116 + 10 * np.log10(3) + 6 + per_pfd_db(receiver)
    assert result.tables["checks"]["margin_db"].tolist() == pytest.approx(
        [-10 - i_over_n_db] * 2, abs=0.01
    )
    assert warned(result, "mobile_receiver")


def test_appendix_5s_4_khz_row_gives_an_analogue_route_four_times_the_noise_of_its_1_mhz_row():
    keys = {
        "lat": 40, "lon": 10, "freq_ghz": 2.18, "altitude_km": 1414, "inclination_deg": 52,
        "planes": 8, "sats_per_plane": 6, "preset": "m1143_analogue", "azimuth_deg": 55,
        "duration_days": 2,
    }  # fmt: skip
    noise_pw0p = fdp(**keys, mask="appendix5").long_term_pw0p
    wide_pw0p = fdp(**keys, mask=[-123, -113]).long_term_pw0p
    assert noise_pw0p / wide_pw0p == pytest.approx(250 * 10 ** (-18 / 10), rel=0.005)
    assert noise_pw0p == pytest.approx(577, abs=1)
