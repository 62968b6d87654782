"""ΔT/T and C/I, against the closed forms of Appendix 8 and against physical laws."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, warned

UP = {"link_direction": "up", "freq_ghz": 14.25}


def case(result, effect="received", **match):
    rows = result.tables["interference"]
    for column, value in (match | {"effect": effect}).items():
        rows = rows[rows[column] == value]
    assert len(rows) == 1
    return rows.iloc[0]


def line(result, step, part=""):
    lines = result.tables["working"]
    return lines[(lines["step"] == step) & lines["part"].str.contains(part)]["value"].iloc[0]


def appendix8_range_km(lat, lon, sat_lon):
    return 42644 * np.sqrt(1 - 0.2954 * np.cos(np.radians(lat)) * np.cos(np.radians(sat_lon - lon)))


def appendix8_loss_db(freq_ghz, distance_km):
    return 32.45 + 20 * np.log10(freq_ghz * 1000 * distance_km)


@pytest.fixture(scope="module")
def paper():
    return zonecast.run(EXAMPLES / "gso-br-paper" / "study.toml")


@pytest.mark.parametrize(("level", "computed"), [(12, 0.266), (10, 0.414), (6, 0.973)])
def test_br_paper_degradations_of_0_26_0_4_and_1_db(paper, level, computed):
    row = case(paper, network=f"Minus {level} dB")
    assert row["i_over_n_db"] == pytest.approx(-level, abs=0.005)
    assert row["degradation_db"] == pytest.approx(computed, abs=0.002)
    assert row["degradation_db"] == pytest.approx({12: 0.26, 10: 0.4, 6: 1}[level], abs=0.05)
    assert row["delta_t_pct"] == pytest.approx({12: 6.31, 10: 10, 6: 25.12}[level], rel=0.002)


def test_br_paper_gain_of_4_8_db_from_2_to_3_degrees(paper):
    rows = paper.tables["remedies"].query("name == 'Spacing' and remedy == 'spacing'").iloc[0]
    assert rows["delta_t_gain_db"] == pytest.approx(4.8, abs=0.01)
    assert rows["margin_gain_db"] == pytest.approx(4.8, abs=0.01)


def test_br_paper_mask_meets_its_ceiling_at_20_9_degrees(paper):
    assert line(paper, "Least spacing θg", "Minus 6") == pytest.approx(20.9)
    assert line(paper, "pfd threshold", "Minus 6") == pytest.approx(-171.67, abs=0.005)


@pytest.mark.parametrize(
    ("antenna", "printed"),
    [("A", (59.40, 23.34, 1.50, 1.68, 1.17)), ("B", (259.28, 35.21, 0.35, 0.56, 0.27))],
)
def test_br_paper_antennas(paper, antenna, printed):
    steps = "D/λ", "First side lobe G1", "End of the main lobe φm", "End of the first side lobe φr"
    computed = [line(paper, step, f"of Antennas, {antenna}") for step in (*steps, "Beamwidth")]
    assert computed == pytest.approx(printed, abs=0.0051)


@pytest.mark.parametrize(
    ("lat", "lon", "own", "other", "range_km", "angle_deg"),
    [
        (0, 0, 0, 2, 35800.1, 2.356),
        (45, 0, 10, 13, 38057.8, 3.325),
        (60, 20, -20, -14, 39947.9, 6.31),
    ],
)
def test_geometry_is_that_of_appendix_8(study, lat, lon, own, other, range_km, angle_deg):
    both = {"lat": lat, "lon": lon, "station_keeping_deg": 0}
    result = study({"sat_lon": other, "network": "N"}, both=both, sat_lon=own)
    assert case(result)["separation_deg"] == pytest.approx(angle_deg, abs=0.002)
    assert line(result, "Downlink: distance d", "^N,") == pytest.approx(range_km, abs=20)


@pytest.mark.parametrize("link", [{}, UP])
def test_delta_t_of_a_regenerative_link_by_hand(study, link):
    result = study({"sat_lon": 4, "power_dbw_hz": -52}, both=link)
    first, second = appendix8_range_km(45, 0, 0.1), appendix8_range_km(45, 0, 3.9)
    between = 84332 * np.sin(np.radians(3.8 / 2))
    angle = np.degrees(np.arccos((first**2 + second**2 - between**2) / (2 * first * second)))
    loss = appendix8_loss_db(link.get("freq_ghz", 11.5), first if link else second)
    delta_t_k = 10 ** ((-52 + 30 + 32 - 25 * np.log10(angle) - loss + 228.6) / 10)
    assert case(result)["delta_t_pct"] == pytest.approx(100 * delta_t_k / 150, rel=0.003)


def transponder(**down):
    """Gains of 15.5 dBi in space and 14.5 dBi on the ground, and losses of 200 and 196 dB."""
    freq_ghz = {loss: 10 ** ((loss - appendix8_loss_db(1, 35790)) / 20) for loss in (200, 196)}
    both = {"lat": 0, "lon": 2.5, "sat_gain_dbi": 15.5, "gain_dbi": 14.5, "pattern": "omni"}
    both |= {"bandwidth_mhz": 36, "noise_temp_k": 500}
    up = {"group": "U", "link_direction": "up", "freq_ghz": freq_ghz[200], "power_dbw_hz": -37}
    link = {"group": "D", "link_direction": "down", "freq_ghz": freq_ghz[196], "power_dbw_hz": -57}
    return [both | up, both | link | {"uplink_group": "U"} | down]


def against(groups, rows, **keys):
    return zonecast.gso(
        sat_lon=0, groups=groups, networks=[{"sat_lon": 5} | r for r in rows], **keys
    )


def test_a_transparent_link_adds_gamma_times_the_uplinks_rise_to_the_downlinks():
    groups = transponder(transmission_gain_db=-15, link_noise_temp_k=105)
    result = against(groups, groups)
    assert line(result, "Rise in noise ΔTs") == pytest.approx(144.5, rel=0.003)
    assert line(result, "Rise in noise ΔTe") == pytest.approx(3.63, rel=0.003)
    assert result.tables["interference"]["delta_t_pct"].tolist() == pytest.approx([7.81] * 4, 0.003)
    only_up = case(against(groups, groups[:1]))
    assert only_up["delta_t_pct"] == pytest.approx(144.5 / 10**1.5 / 1.05, rel=0.003)


def test_gamma_and_t_follow_from_the_carriers_when_not_given():
    result = against(transponder(noise_temp_k=100), transponder())
    assert line(result, "Transmission gain γ", "into Proposed") == pytest.approx(-16, abs=0.01)
    assert line(result, "Noise temperature T", "into Proposed") == pytest.approx(112.56, abs=0.03)
    # Equal carriers give 0 dB on each link, and the two links' interference adds.
    assert case(result, group="D")["c_over_i_db"] == pytest.approx(-3.01, abs=0.01)


def test_an_unknown_gamma_takes_the_worse_end_of_its_range():
    up, down = transponder(noise_temp_k=100)
    spread = {"lat": None, "lon": None, "aim_lat": 0, "aim_lon": 2.5, "beamwidth_deg": 2}
    for theirs, gamma_db in ((transponder()[:1], -13), ([down | {"uplink_group": None}], -16)):
        result = against([up | spread, down], theirs)
        assert line(result, "Transmission gain γ", "into Pro") == pytest.approx(gamma_db, abs=0.05)


def test_the_reverse_band_runs_between_the_satellites(study):
    both = {"freq_ghz": 17.5, "arc_gain_dbi": 5}
    result = study({"sat_lon": 1.2, "power_dbw_hz": -50}, both=both, link_direction="up")
    loss = appendix8_loss_db(17.5, 84332 * np.sin(np.radians(0.5)))
    (row,) = result.tables["interference"].to_dict("records")
    assert (row["effect"], row["link_case"]) == ("received", "reverse band")
    assert row["delta_t_pct"] == pytest.approx(10 ** ((188.6 - loss) / 10) / 1.5, rel=0.003)
    assert warned(result, "reverse_band")


def test_a_transparent_reverse_band_is_scaled_by_gamma_over_t():
    up, down = transponder(transmission_gain_db=-15, link_noise_temp_k=105)
    theirs = [up | {"link_direction": "down"}]
    apart, joined = case(against([up], theirs)), case(against([up, down], theirs))
    assert joined["link_case"] == "transparent reverse band"
    assert joined["delta_t_pct"] == pytest.approx(apart["delta_t_pct"] * 500 / 10**1.5 / 105)


@pytest.mark.parametrize(("sat_lon", "heard"), [(162, True), (164, False)])
def test_the_earth_comes_between_satellites_162_6_degrees_apart(study, sat_lon, heard):
    result = study({"sat_lon": sat_lon, "lon": 160}, link_direction="up")
    assert (case(result)["delta_t_pct"] > 0) == heard


@pytest.mark.parametrize("link", [{}, UP])
def test_a_satellite_below_the_horizon_contributes_nothing(study, link):
    # From 45° N the arc sets 77.7° away.
    result = study(*({"sat_lon": lon, "lon": lon} for lon in (77, 78.5)), both=link)
    assert case(result, network="77° E")["delta_t_pct"] > 0
    hidden = case(result, network="78.5° E")
    assert (hidden["delta_t_pct"], hidden["c_over_i_db"], hidden["harmful"]) == (0, np.inf, False)
    assert "The Earth blocks" in result.tables["verdicts"]["reason"].iloc[-1]


@pytest.mark.thorough
@settings(max_examples=5)
@given(st.sampled_from([178.0, 180.0, -180.0, -179.0]), st.sampled_from([-7, 3]), st.booleans())
def test_results_are_the_same_across_180_degrees(study, origin, offset, uplink):
    def turned(by):
        def at(lon):
            return lon + by if abs(lon + by) <= 180 else (lon + by + 180) % 360 - 180

        both = {"lat": None, "lon": None, "aim_lat": -15, "beamwidth_deg": 3} | (
            UP if uplink else {}
        )
        other = {"sat_lon": at(offset), "aim_lon": at(5)}
        return study(other, both=both, sat_lon=at(0), aim_lon=at(-1), resolution_deg=0.5)

    here, there = turned(0), turned(origin)
    columns = ["delta_t_pct", "c_over_i_db", "pfd_margin_db", "separation_deg"]
    pd.testing.assert_frame_equal(
        *(r.tables["interference"][columns] for r in (here, there)), rtol=3e-3
    )
    assert there.tables["verdicts"]["spacing_deg"].tolist() == [abs(offset)]
    assert np.allclose(*(r.rasters["c_over_i"].values for r in (here, there)), equal_nan=True)
    for layer in there.layers.values():
        assert layer.is_valid.all() and np.abs(layer.total_bounds).max() <= 180


def test_twins_in_one_slot_have_no_discrimination(study):
    row = case(study({"sat_lon": 0.15}))
    assert (row["separation_deg"], row["c_over_i_db"]) == pytest.approx((0, 0), abs=1e-3)
    assert row["margin_db"] == pytest.approx(-8 - 12.2, abs=1e-3)


def test_only_the_power_inside_the_wanted_carrier_counts(study):
    whole = case(study({"sat_lon": 3}))
    half = study({"sat_lon": 3, "freq_ghz": 11.518})
    assert case(half)["c_over_i_db"] - whole["c_over_i_db"] == pytest.approx(3.01, abs=0.01)
    assert case(half)["delta_t_pct"] == pytest.approx(whole["delta_t_pct"], rel=0.003)
    assert line(half, "Downlink: bandwidth advantage") == pytest.approx(3.01, abs=0.001)
    narrow = case(study({"sat_lon": 3, "freq_ghz": 11.518}, carrier_bandwidth_mhz=9))
    assert narrow["c_over_i_db"] == pytest.approx(whole["c_over_i_db"], abs=0.01)


def test_interferers_add_as_powers_and_a_networks_alternatives_do_not(study):
    def total(*others, **keys):
        return study(*others, **keys).tables["groups"].iloc[0]

    one = total({"sat_lon": 3})["total_c_over_i_db"]
    assert total({"sat_lon": 3}, {"sat_lon": 3})["total_c_over_i_db"] == pytest.approx(one)
    three = total(
        {"sat_lon": 3}, {"sat_lon": -3}, other_c_over_i_db=one, total_protection_ratio_db=7
    )
    assert three["total_c_over_i_db"] == pytest.approx(one - 4.771, abs=1e-3)
    assert three["total_margin_db"] == pytest.approx(one - 4.771 - 15, abs=1e-3)
    halves = {"sat_lon": 3, "freq_ghz": 11.482}, {"sat_lon": -3, "freq_ghz": 11.518}
    assert total(*halves)["total_c_over_i_db"] == pytest.approx(one, abs=0.01)
    apart = {"sat_lon": 3, "freq_ghz": 11.473}, {"sat_lon": -3, "freq_ghz": 11.527}
    narrow = total(*apart, carrier_bandwidth_mhz=9)
    assert narrow["total_c_over_i_db"] == pytest.approx(one, abs=0.02)


def test_a_link_that_needs_all_its_c_over_n_fails_just_where_delta_t_does(study):
    row = case(study({"sat_lon": 3}, c_over_n_db=None))
    assert row["margin_db"] == pytest.approx(-12.2 - row["i_over_n_db"])


@pytest.mark.parametrize(
    ("theirs", "agreed", "factor"),
    [("lhcp", True, 4), ("V", True, 1.4), ("rhcp", True, 1), ("lhcp", False, 1)],
)
def test_polarization_counts_only_by_agreement(study, theirs, agreed, factor):
    other = {"sat_lon": 3, "polarization": theirs, "polarization_agreed": agreed}
    plain, row = case(study({"sat_lon": 3})), case(study(other, polarization="rhcp"))
    assert plain["delta_t_pct"] / row["delta_t_pct"] == pytest.approx(factor)


@pytest.mark.parametrize("link", [{}, UP])
def test_an_eirp_stands_for_its_power_and_gain(study, link):
    link = link | {"gain_dbi": 50, "diameter_m": None}
    eirp = {"sat_lon": 3, "power_dbw_hz": None, "eirp_dbw_mhz": 50 if link.keys() & UP else 30}
    expected = case(study({"sat_lon": 3}, both=link))["delta_t_pct"]
    assert case(study(eirp, both=link))["delta_t_pct"] == pytest.approx(expected)
