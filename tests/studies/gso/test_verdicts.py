"""Arcs, Resolution 762, verdicts, grouping and remedies."""

import numpy as np
import pandas as pd
import pytest

import zonecast
from support import refused, warned


def verdict(result):
    return result.tables["verdicts"].iloc[0]


@pytest.mark.parametrize(
    ("freq_ghz", "region", "services", "arc_deg"),
    [
        (3.8, 2, "fss fss", 7), (5.8, 1, "fss fss", 7), (5.8, 3, "fss fss", None),
        (6.3, 3, "fss fss", 7), (6.9, 1, "fss fss", None), (7.05, 2, "fss fss", 7),
        (3.8, 1, "fss mss", None), (10.8, 1, "fss fss", None), (11, 1, "fss bss", 6),
        (12, 2, "fss fss", 6), (12, 1, "fss fss", None), (12.3, 3, "bss fss", 6),
        (12.6, 1, "fss fss", 6), (12.6, 2, "fss fss", None), (12.72, 2, "fss fss", 6),
        (13.5, 1, "srs fss", 6), (13.5, 2, "srs fss", None), (14.2, 3, "fss fss", 6),
        (14.2, 3, "srs fss", None), (14.6, 2, "srs srs", 6), (17.5, 1, "fss fss", 8),
        (17.5, 2, "bss fss", 8), (17.5, 3, "fss bss", 16), (17.75, 3, "fss bss", 8),
        (18.05, 2, "metsat fss", 8), (18.05, 1, "metsat fss", None), (18.35, 3, "fss metsat", 8),
        (19, 2, "fss fss", 8), (21.7, 1, "bss bss", 12), (21.7, 2, "bss bss", 16),
        (29, 1, "fss fss", 8), (41, 1, "fss fss", 8), (41, 1, "fss bss", 16),
        # Added by the Regulations of 2024.
        (14.6, 1, "fss bss", 6), (20, 1, "mss mss", 8), (29.7, 2, "mss fss", 8),
        (19.5, 1, "mss fss", None),
    ],
)  # fmt: skip
def test_arcs_are_those_of_the_br_papers_table(study, freq_ghz, region, services, arc_deg):
    own, theirs = services.split()
    both = {"freq_ghz": freq_ghz, "regions": region, "power_dbw_hz": -120}
    row = verdict(study({"sat_lon": 5, "service": theirs}, both=both, service=own))
    assert row["arc_deg"] == pytest.approx(arc_deg or np.nan, nan_ok=True)
    assert row["verdict"] == ("coordinate" if arc_deg else "clear")


@pytest.mark.thorough
def test_the_region_comes_from_the_earth_stations_position(study):
    def arc_deg(lat, lon):
        both = {"freq_ghz": 12.3, "lat": lat, "lon": lon}
        return verdict(study({"sat_lon": 83}, both=both, sat_lon=80))["arc_deg"]

    assert arc_deg(35.7, 51.4) == 6  # Tehran is in Region 3
    assert np.isnan(arc_deg(41.3, 69.3))  # and Tashkent, further east, in Region 1


@pytest.mark.parametrize(
    ("sat_lon", "power", "expected", "words"),
    [
        (6, -80, "coordinate", "No. 9.41 can release it"),
        (-6.01, -80, "clear", "Outside the ±6° arc"),
        (6.01, -40, "on request", "No. 9.41 can bring it in"),
    ],
)
def test_the_arc_decides_and_delta_t_may_appeal(study, sat_lon, power, expected, words):
    row = verdict(study({"sat_lon": sat_lon}, both={"power_dbw_hz": power}))
    assert row["verdict"] == expected
    assert words in row["reason"]


@pytest.mark.parametrize(("power", "expected"), [(-80, "clear"), (-40, "coordinate")])
def test_a_band_outside_the_tables_says_so_and_delta_t_decides(study, power, expected):
    result = study({"sat_lon": 2}, both={"freq_ghz": 7.5, "power_dbw_hz": power})
    assert verdict(result)["verdict"] == expected
    assert "No arc applies in 7.482–7.518 GHz" in verdict(result)["reason"]
    assert warned(result, "no_arc", "7.482", "7.518")


def test_an_arc_for_only_some_regions_served_does_not_exempt(study):
    both = {"freq_ghz": 12, "power_dbw_hz": -40}
    assert verdict(study({"sat_lon": 9}, both=both | {"regions": 2}))["verdict"] == "on request"
    assert (
        verdict(study({"sat_lon": 9}, both=both | {"regions": [1, 2]}))["verdict"] == "coordinate"
    )


def test_a_plan_has_no_arc(study):
    result = study({"sat_lon": 5, "planned": "yes"})
    assert np.isnan(verdict(result)["arc_deg"])
    assert warned(result, "plan_not_applied")


def test_your_own_arcs_replace_the_table(study):
    arcs = [{"from_ghz": 7, "to_ghz": 8, "arc_deg": 10, "services": "FSS, MSS"}]
    both = {"freq_ghz": 7.5}
    assert verdict(study({"sat_lon": 9, "service": "mss"}, both=both, arcs=arcs))["arc_deg"] == 10
    with refused("bad_value", "row 1", "4", "1", "2", "3", key="regions"):
        study({"sat_lon": 9}, arcs=[arcs[0] | {"regions": "1 4"}])


def test_positions_and_bands_alone_give_the_arc_and_leave_the_rest_unknown():
    band = {"link_direction": "down", "bandwidth_mhz": 100}
    groups = [band | {"group": "C", "freq_ghz": 3.9}, band | {"group": "X", "freq_ghz": 7.5}]
    result = zonecast.gso(sat_lon=0, groups=groups, networks=[g | {"sat_lon": 3} for g in groups])
    rows = result.tables["verdicts"]
    assert rows["verdict"].tolist() == ["coordinate", "undetermined"]
    assert rows[["harmful", "delta_t_pct", "margin_db"]].isna().all(axis=None)
    assert result.tables["groups"][["passes", "total_c_over_i_db"]].isna().all(axis=None)
    assert warned(
        result, "figures_missing", "power_dbw_hz", "noise_temp_k", "diameter_m", "sat_gain_dbi"
    )


def test_bands_that_only_touch_do_not_overlap(study):
    result = study({"sat_lon": 1, "freq_ghz": 11.536})
    assert verdict(result)[["verdict", "reason"]].tolist() == ["clear", "No frequency overlap."]


@pytest.mark.parametrize(
    ("direction", "freq_ghz", "sat_lon", "threshold"),
    [
        ("up", 6.2, 7.1, -204), ("up", 6.2, 7, None), ("up", 14.2, 6.1, -208),
        ("down", 11.5, 6, None), ("down", 11.5, 10.2, -179.674), ("down", 11.5, 40, -171.67),
        ("down", 3.9, 10, None), ("down", 14.2, 10, None),
    ],
)  # fmt: skip
def test_resolution_762_thresholds(study, direction, freq_ghz, sat_lon, threshold):
    result = study({"sat_lon": sat_lon}, both={"link_direction": direction, "freq_ghz": freq_ghz})
    rows = result.tables["interference"]
    thresholds = (rows["pfd_dbw_m2_hz"] + rows["pfd_margin_db"]).tolist()
    assert thresholds == pytest.approx([threshold or np.nan] * 2, abs=1e-3, nan_ok=True)


def test_resolution_762_takes_the_highest_pfd_in_the_affected_service_area(study):
    other = {"sat_lon": 10, "lat": None, "lon": None, "service_area": "GAB, STP, GHA, COG"}
    beam = {"aim_lat": 0, "aim_lon": 12, "beamwidth_deg": 0.05}
    row = study(other, **beam).tables["interference"].query("effect == 'caused'").iloc[0]
    assert row["pfd_dbw_m2_hz"] == pytest.approx(
        -30 - 10 * np.log10(4 * np.pi * 35950e3**2), abs=0.01
    )


def test_a_pfd_under_the_threshold_is_not_harmful_even_if_c_over_i_fails(study):
    row = verdict(study({"sat_lon": 7, "power_dbw_hz": -53}, diameter_m=0.6, c_over_n_db=20))
    assert row["margin_db"] < 0 < row["pfd_margin_db"]
    assert not row["harmful"]
    assert "but the pfd meets Resolution 762" in row["reason"]


def test_a_group_splits_into_what_passes_and_what_does_not(study):
    loud = {"sat_lon": 2, "network": "Loud", "freq_ghz": 11.68, "power_dbw_hz": -40}
    quiet = {"sat_lon": -5, "network": "Quiet", "freq_ghz": 11.55}
    result = study(loud, quiet, freq_ghz=11.6, bandwidth_mhz=200)
    rows = result.tables["filing"]
    assert rows["from_ghz"].tolist() == [11.5, 11.532, 11.568, 11.662, 11.698]
    assert rows["passes"].tolist() == [True, True, True, False, True]
    assert rows["coordinate_with"].fillna("").tolist() == ["", "Quiet", "", "Loud", ""]
    assert result.runs[0].findings["Passing"] == "0 of 1 group whole; 164 of 200 MHz if split"


def test_a_small_dish_does_not_spoil_a_large_one_in_the_same_band(study):
    groups = [
        {"group": "1.2 m", "diameter_m": 1.2, "power_dbw_hz": -45},
        {"group": "9 m", "diameter_m": 9, "power_dbw_hz": -62.5},
    ]
    both = {"link_direction": "up", "freq_ghz": 14.2, "noise_temp_k": 500}
    result = study({"sat_lon": 2.5}, both=both, groups=groups)
    assert result.tables["groups"]["passes"].tolist() == [False, True]


LOUD = {"sat_lon": 3, "power_dbw_hz": -50}


@pytest.fixture(scope="module")
def remedies(study):
    table = study(LOUD, c_over_n_db=12).tables["remedies"]
    return table[table["effect"] == "received"].set_index("remedy")


def test_remedies_gain_what_their_laws_say(remedies):
    expected = {
        "spacing": 25 * np.log10(3.8 / 2.8), "dish size": 6.02, "side lobes": 3,
        "polarization": 6.02, "frequency": 3.01, "power": 3, "required C/N": 2,
    }  # fmt: skip
    assert remedies["margin_gain_db"].to_dict() == pytest.approx(expected, abs=0.015)
    unmoved = remedies.loc[["dish size", "frequency", "power", "required C/N"], "delta_t_gain_db"]
    assert unmoved.tolist() == pytest.approx([0] * 4, abs=0.01)


@pytest.mark.parametrize(
    ("remedy", "key", "start", "sign", "step"),
    [
        ("spacing", "sat_lon", 0, -1, 0.1), ("dish size", "diameter_m", 0, 1, 0.1),
        ("power", "power_dbw_hz", -60, 1, 0.1), ("frequency", "freq_ghz", 11.5, 0.001, 1),
        ("required C/N", "c_over_n_db", 12, -1, 0.1),
    ],
)  # fmt: skip
def test_what_is_called_enough_is_just_enough(study, remedies, remedy, key, start, sign, step):
    amount = float(remedies.loc[remedy, "enough"].split()[0].rstrip("°"))

    def harmful(by):
        result = study(LOUD, **({"c_over_n_db": 12} | {key: start + sign * by}))
        return result.tables["interference"].query("effect == 'received'")["harmful"].item()

    assert (harmful(amount), harmful(amount - step)) == (False, True)


def test_a_larger_uplink_dish_lowers_what_it_causes_at_the_same_eirp(study):
    both = {"link_direction": "up", "freq_ghz": 14.2}
    rows = study({"sat_lon": 3}, both=both, power_dbw_hz=-40).tables["remedies"]
    gains = pd.Series(rows["delta_t_gain_db"].to_numpy(), rows["remedy"])
    assert set(rows["effect"]) == {"caused"}
    assert gains[["dish size", "power"]].tolist() == pytest.approx([6.02, 3], abs=0.01)


def test_the_example_of_appendix_8_annex_4():
    """It prints 7.8 %, from rounded losses and gains."""
    both = {"bandwidth_mhz": 36, "sat_gain_dbi": 15.5, "lat": 49.5, "lon": 0, "diameter_m": 13}
    both |= {"pattern": "ap8", "station_keeping_deg": 0}
    up = {"group": "Up", "link_direction": "up", "freq_ghz": 6.175, "power_dbw_hz": -37}
    down = {"group": "Down", "link_direction": "down", "freq_ghz": 3.95, "power_dbw_hz": -57}
    down |= {"transmission_gain_db": -15, "link_noise_temp_k": 105, "uplink_group": "Up"}
    groups = [both | up | {"noise_temp_k": 1000}, both | down | {"noise_temp_k": 70}]
    networks = [group | {"network": "B", "sat_lon": 4.546} for group in groups]
    result = zonecast.gso(name="A", sat_lon=0, groups=groups, networks=networks)
    assert result.tables["verdicts"]["delta_t_pct"].max() == pytest.approx(7.8, abs=0.1)
