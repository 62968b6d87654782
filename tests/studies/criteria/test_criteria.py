import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, warned
from zonecast.base.errors import InputError


@pytest.fixture(scope="module")
def example():
    return zonecast.run(EXAMPLES / "sa1160-criteria" / "study.toml")


def judge(distribution, **keys):
    result = zonecast.criteria(freq_ghz=1.69, distribution=pd.DataFrame(distribution), **keys)
    return result.tables["assessment"]


@pytest.mark.parametrize(
    ("table", "name", "levels_dbw"),
    [
        ("criteria", "Table 2a", [-153.91, -148.72]),
        ("criteria", "Table 2b", [-144.64, -133.00]),
        ("criteria", "Table 3", [-153.35, -148.10]),
        # −133.4 is printed for the short term, which the Annex's equations do not give.
        ("uplink_criteria", "Table 3", [-136.65, -131.40]),
    ],
)
def test_sa1160_annex(example, table, name, levels_dbw):
    found = example.tables[table].query("name == @name")["level_dbw"]
    assert list(found) == pytest.approx(levels_dbw, abs=0.02)


def test_sa1160_table_2a_per_mhz_and_its_link(example):
    found = example.tables["criteria"].query("name == 'Table 2a'")["level_dbw_mhz"]
    assert list(found) == pytest.approx([-158.06, -152.87], abs=0.01)
    lines = example.tables["working"].set_index(["name", "step"])["value"].sort_index()
    assert lines["Table 2a", "Downlink C/N0"].item() == pytest.approx(79.0, abs=0.05)
    assert lines["Table 2b", "Margin"].item() == pytest.approx(5.1, abs=0.05)
    assert lines["Table 3", "Composite C/N0"].item() == pytest.approx(77.33, abs=0.01)


def test_the_pfd_times_the_dishs_effective_area_is_the_level():
    table = zonecast.criteria(freq_ghz=26, diameter_m=4, time_pct=1).tables["criteria"]
    area_db = 10 * np.log10(0.6 * np.pi * 2**2)
    assert list(table["basis"]) == ["specified", "interpolated", "specified"]
    assert np.allclose(table["pfd_dbw_m2_mhz"] + area_db, table["level_dbw_mhz"], atol=0.05)


@settings(max_examples=20)
@given(st.floats(60, 100), st.floats(60, 100), st.floats(2, 10), st.floats(5, 95))
def test_both_links_interference_together_uses_up_exactly_the_margin(up, down, margin, share):
    tables = zonecast.criteria(
        freq_ghz=1.69, cn0_db_hz=down, uplink_cn0_db_hz=up, link_margin_db=margin,
        noise_dbw_hz=-204, uplink_noise_dbw_hz=-201, uplink_share_pct=share,
    ).tables  # fmt: skip
    x = 10 ** ((tables["uplink_criteria"]["level_dbw_mhz"] - 60 + 201) / 10)
    y = 10 ** ((tables["criteria"]["level_dbw_mhz"] - 60 + 204) / 10)
    u, d = 10 ** (up / 10), 10 ** (down / 10)
    lost_db = 10 * np.log10(((1 + x) / u + (1 + y) / d) / (1 / u + 1 / d))
    assert list(lost_db) == pytest.approx([margin / 3, margin])


def test_interference_that_meets_both_points_can_fail_between_them(example):
    table = example.tables["assessment"]
    assert list(table["verdict"]) == ["met", "exceeded", "met"]
    between = -158 + 5.2 * np.log10(20) / np.log10(800)
    assert table["margin_db"][1] == pytest.approx(between + 155, abs=1e-6)


@pytest.mark.parametrize(("high", "verdict"), [(10, "met"), (11, "exceeded")])
def test_samples_may_exceed_the_level_for_exactly_the_time_allowed(high, verdict):
    samples = np.where(np.arange(10_000) < high, -150, -170)
    (row,) = judge({"interference_dbw_mhz": samples}, criterion="sa609").itertuples()
    assert (row.verdict, row.exceeded_pct) == (verdict, high / 100)


def test_rayleigh_samples_give_the_exponential_law():
    power = -np.log((np.arange(200_000) + 0.5) / 200_000)
    table = judge({"i_over_n_db": 10 * np.log10(power) - 15}, noise_dbw_hz=-208)
    expected = -163 + 10 * np.log10(-np.log(table["time_pct"] / 100))
    assert np.allclose(table["interference_dbw_mhz"], expected, atol=0.01)


def test_a_distribution_that_stops_short_is_not_passed():
    table = judge({"time_pct": [50, 1], "interference_dbw_mhz": [-180, -170]})
    assert list(table["verdict"]) == ["met", "met", "undecided"]
    table = judge({"time_pct": [50, 1, 0], "interference_dbw_mhz": [-180, -170, -160]})
    assert set(table["verdict"]) == {"met"}
    table = judge({"time_pct": [50, 1], "interference_dbw_mhz": [-180, -155]})
    assert list(table["verdict"]) == ["met", "exceeded", "undecided"]


def test_a_distribution_of_pfd_in_another_bandwidth():
    pfd = {"time_pct": [20, 0.025], "pfd_dbw_m2_4khz": [-200, -200]}
    aperture_db = 45 + 10 * np.log10((0.29979 / 1.69) ** 2 / (4 * np.pi))
    assert judge(pfd, gain_dbi=45)["margin_db"][0] == pytest.approx(
        -158 - (-200 + 10 * np.log10(250) + aperture_db), abs=0.01
    )


@settings(max_examples=30)
@given(st.lists(st.tuples(st.floats(0, 100), st.floats(-200, -120)), min_size=1, max_size=6))
def test_any_distribution_gives_verdicts_that_agree_with_its_margins_or_a_message(rows):
    try:
        table = judge(pd.DataFrame(rows, columns=["time_pct", "interference_dbw_mhz"])).dropna()
    except InputError as error:
        assert error.key == "time_pct"
    else:
        assert list(table["verdict"] == "met") == list(table["margin_db"] >= 0)


def test_a_derived_criterion_feeds_a_later_study(tmp_path):
    (tmp_path / "study.toml").write_text(
        'format = 1\n[[criteria]]\nname = "a"\nfreq_ghz = 8\nlink_margin_db = 3\n'
        "noise_temp_k = 100\n"
        '[[criteria]]\nname = "b"\nfreq_ghz = 8\ncriterion = "@criteria"\n'
    )
    levels = list(zonecast.run(tmp_path / "study.toml").tables["criteria"]["level_dbw"])
    assert levels[2:] == levels[:2]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"freq_ghz": 8.2}, "sa1160 has no level at 8.2 GHz"),
        ({"time_pct": 50}, "defined from 0.025 % to 20 %"),
        ({"criterion": "sa609", "time_pct": 1}, "only for 0.1 %"),
        ({"link_margin_db": 2}, "noise_temp_k: missing"),
        ({"link_margin_db": 2, "uplink_cn0_db_hz": 90}, "downlink needs cn0_db_hz"),
        ({"link_margin_db": 2, "criterion": "sa609"}, "only one of"),
        ({"distribution": [{"time_pct": t, "i_over_n_db": t} for t in (1, 99)]}, "subtract"),
        ({"distribution": [{"i_over_n_db": 1}]}, "at least 100 samples"),
    ],
)
def test_bad_input_names_the_way_out(keys, message):
    with pytest.raises(InputError, match=message):
        zonecast.criteria(**{"freq_ghz": 1.69} | keys)


def test_unused_keys_and_recalled_levels_are_stated():
    result = zonecast.criteria(freq_ghz=26, criterion="sa609", fade_db=3)
    assert warned(result, "unused_key", "fade_db")
    assert warned(result, "unverified")


@pytest.mark.parametrize("elevation_deg", [2, 3])
def test_sa1160_holds_from_3_degrees_of_elevation(elevation_deg):
    result = zonecast.criteria(freq_ghz=1.69, elevation_deg=elevation_deg)
    assert "3° of elevation" in result.runs[0].findings["Protects"]
    assert warned(result, "low_elevation") == (elevation_deg < 3)


def test_a_derived_criterion_still_holds_between_its_levels_when_passed_on():
    levels = zonecast.criteria(freq_ghz=1.69, link_margin_db=3, noise_temp_k=100).tables["criteria"]
    long, short = levels["level_dbw"]
    curve = {"time_pct": [0.01, 2, 19, 50], "interference_dbw_mhz": [short, short, long, long - 9]}
    passed_on = zonecast.criteria(freq_ghz=1.69, criterion=levels, distribution=curve)
    worst = passed_on.tables["assessment"].sort_values("margin_db").iloc[0]
    assert worst["time_pct"] == 2 and worst["verdict"] == "exceeded"
    bare = levels.drop(columns="basis")
    typed = zonecast.criteria(freq_ghz=1.69, criterion=bare, distribution=curve)
    assert warned(typed, "between_levels")
