from dataclasses import replace

import numpy as np
import pytest

from support import refused, warned
from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import destination
from zonecast.radio.mobile import BASE_PRESETS
from zonecast.scene.base_stations.keys import BaseStationKeys
from zonecast.scene.base_stations.network import read_base_station
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_p452
from zonecast.sharing.mobile.facing_sector import facing_sector
from zonecast.sharing.mobile.gains import EXCEEDED, sector_gains
from zonecast.sharing.mobile.statistics import CURVE_PCT

OWN = {
    "base_rows": 8, "base_columns": 16, "base_element_gain_dbi": 6.4, "base_cell_radius_m": 400,
    "base_height_m": 18, "base_power_dbw": 16.08, "base_bandwidth_mhz": 100,
}  # fmt: skip


def sector(freq_ghz=8.2, **keys):
    with notices.collecting():
        return facing_sector(read_base_station(BaseStationKeys.build(keys), freq_ghz))


def smooth_path(base, distance_km, time_pct):
    with notices.collecting():
        model = open_p452(P452Keys.build({"zone": "A2", "profile_step_m": 10 * distance_km}))
    far = destination(45, 60, 0, distance_km)
    return model.paths(*far, base.height_m, 45, 60, 10, base.base.freq_ghz, base.path_pct(time_pct))


def figures(cell, azimuth_deg, **options):
    gains, _ = sector_gains(cell, np.array([azimuth_deg]), np.zeros(1), **options)
    return [*np.interp([0, 0.01, 0.1, 0.5], EXCEEDED, gains.exceeded_dbi[0]), gains.mean_dbi[0]]


@pytest.mark.parametrize(
    ("name", "changes", "azimuth_deg", "expected"),
    [
        ("macro3", {}, 0, (22.6, 21.8, 15.0, -4.2, 10.3)),
        ("macro3", {}, 60, (18.3, 17.8, 10.4, 0.0, 6.9)),
        ("macro7", {}, 0, (22.4, 18.7, 3.0, -11.1, 4.5)),
        ("macro7", {}, -60, (19.4, 17.1, 6.0, -3.1, 4.0)),
        ("macro7", {}, 180, (-3.4, -14.6, -23.5, -39.5, -25.2)),
        ("macro7", {"height_m": 20, "cell_radius_m": 800}, 0, (28.5, 27.1, 12.6, -8.2, 13.1)),
        ("micro7", {}, 0, (23.9, 23.7, 20.2, 2.8, 13.9)),
        ("hot26", {}, 0, (22.5, 21.6, 18.0, 1.1, 11.9)),
    ],
)
def test_gain_toward_the_horizon_is_that_of_90000_users(name, changes, azimuth_deg, expected):
    """The highest, those exceeded by 1, 10 and 50 % of beams, and the mean."""
    cell = replace(BASE_PRESETS[name].cell, **changes)
    assert figures(cell, azimuth_deg) == pytest.approx(expected, abs=0.3)


def test_three_beams_spread_the_same_mean_power_more_evenly():
    found = figures(BASE_PRESETS["macro7"].cell, 0, all_beams=True)
    assert found[1:] == pytest.approx((16.2, 9.2, -7.5, 4.5), abs=0.3)


@pytest.mark.parametrize(
    ("freq_ghz", "time_pct", "distance_km", "expected"),
    [
        (8.2, 20, 20, (-107.3, -134.3, -135.0)),
        (8.2, 20, 40, (-136.1, -164.4, -171.5)),
        (8.2, 20, 60, (-166.3, -191.9, -199.3)),
        (8.2, 0.005, 60, (-112.2, -122.4, -125.5)),
        (8.2, 0.005, 120, (-119.8, -132.5, -136.4)),
        (8.2, 0.005, 200, (-130.1, -145.1, -149.7)),
        (26, 0.005, 10, (-130.9, -134.2, -134.9)),
        (26, 0.005, 25, (-140.9, -145.0, -146.1)),
        (26, 0.005, 50, (-151.0, -156.4, -158.1)),
    ],
)
def test_levels_are_those_worked_out_with_py452(freq_ghz, time_pct, distance_km, expected):
    """In dBW per 10 MHz, with the gain taken at 0° of elevation."""
    levels = []
    for statistics in ("highest", "convolution", "tvg"):
        base = sector(freq_ghz, beam_statistics=statistics)
        loss_db = smooth_path(base, distance_km, time_pct).loss_db()
        levels.append(
            base.base.power_dbw
            + 10 * np.log10(10 / base.base.bandwidth_mhz)
            - base.net_loss_db(loss_db, 0, distance_km, time_pct)[0]
        )
    assert levels == pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize(
    ("freq_ghz", "distance_km", "time_pct", "activity_pct"),
    [(8.2, 0.5, 20, 100), (8.2, 45, 1, 15), (3.6, 90, 0.1, 40), (26, 20, 10, 30)],
)
def test_the_convolution_agrees_with_a_monte_carlo(freq_ghz, distance_km, time_pct, activity_pct):
    base = sector(freq_ghz, base_activity_pct=activity_pct)
    path, cell = smooth_path(base, distance_km, time_pct), base.base.cell
    across, outward, when, on = np.random.default_rng(2).random((4, 300_000))
    gain_dbi = cell.array.gain_dbi(0, path.horizon_deg, *cell.beams_deg(across, outward))
    loss_db = np.interp(np.log(100 * when), np.log(CURVE_PCT), path.loss_db()[1:, 0])
    drawn_db = np.where(100 * on < activity_pct, loss_db - gain_dbi, 999)
    found_db = base.net_loss_db(path.loss_db(), path.horizon_deg, distance_km, time_pct)
    # Three standard errors of the count, and 0.1 dB.
    error_pct = 3 * np.sqrt(100 * time_pct / len(on))
    assert 100 * np.mean(drawn_db < found_db - 0.1) < time_pct + error_pct
    assert 100 * np.mean(drawn_db < found_db + 0.1) > time_pct - error_pct


def test_a_beam_that_never_moves_has_the_paths_own_loss():
    still = {"base_steering_deg": 0, "base_beam_elevation_deg": [0, 0]}
    base = sector(**still)
    assert base.highest_dbi == pytest.approx(30.70, abs=0.01)
    loss_db = smooth_path(base, 70, 1).loss_db()
    assert base.net_loss_db(loss_db, 0, 70, 1) == pytest.approx(loss_db[0] - 30.70, abs=0.02)


def test_an_array_given_by_its_figures_is_the_preset():
    rest = {
        "base_spacing": [0.5, 2.1], "base_subarray_elements": 3, "base_subarray_tilt_deg": 3,
        "base_tilt_deg": 6, "base_nearest_user_m": 35, "base_beam_elevation_deg": [-10, 0],
    }  # fmt: skip
    assert sector(15, **OWN, **rest).base.cell == BASE_PRESETS["macro7"].cell


def test_at_15_ghz_the_message_says_what_to_give():
    with refused("no_preset", "15", "base_rows", "base_columns", key="base_preset"):
        sector(15)
    for name in OWN.keys() - {"base_rows", "base_columns"}:
        with pytest.raises(InputError, match=f"{name}: missing"):
            sector(15, **OWN | {name: None})
    with notices.collecting() as noticed:
        read_base_station(BaseStationKeys.build({"base_preset": "macro7"}), 15)
    assert warned(noticed, "base_preset_band", "7.125", "8.4")
