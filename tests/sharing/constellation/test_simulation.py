"""The simulation against calculations that share none of its code."""

import numpy as np
import pytest
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_tle
from sgp4.propagation import gstime

import zonecast
from shell_integral import LEO, R_KM, i_over_n, shell_fdp_pct
from support import warned
from zonecast.base import parallel
from zonecast.base.errors import InputError
from zonecast.orbits import kepler

MEO = {"altitude_km": 10355, "inclination_deg": 45, "planes": 2, "sats_per_plane": 5}
POLAR = {"altitude_km": 780, "inclination_deg": 86.4, "planes": 6, "sats_per_plane": 11}
LONE = {"altitude_km": 800, "inclination_deg": 98.6, "planes": 1, "sats_per_plane": 1}
ELLIPTICAL = {"altitude_km": None, "perigee_km": 520, "apogee_km": 7846}
GSO = dict.fromkeys(MEO)


def row(**keys):
    return zonecast.sat_to_fs(**LEO | keys).tables["fdp"].squeeze()


@pytest.fixture(scope="module")
def leo():
    return zonecast.sat_to_fs(**LEO)


@pytest.mark.thorough
@pytest.mark.parametrize(
    "keys",
    [
        {"lat": 65, "azimuth_deg": 83},
        {"lat": -10, "lon": 179, "azimuth_deg": 200},
        MEO | {"lat": 0, "azimuth_deg": 139},
        MEO | {"lat": 90, "azimuth_deg": 10},
        POLAR | {"lat": 55, "azimuth_deg": 355, "fs_gain_dbi": 49, "freq_ghz": 15},
        LONE | {"lat": -30, "fs_gain_dbi": 45, "step_s": 0.72},
        ELLIPTICAL | {"inclination_deg": 116.6, "perigee_argument_deg": 250},
    ],
)
def test_fdp_agrees_with_the_integral_over_the_orbit_shell(keys):
    assert row(**keys)["fdp_pct"] == pytest.approx(shell_fdp_pct(LEO | keys), rel=0.01)


def test_the_core_keys_give_one_row_and_no_assumption(leo):
    assert leo.tables["fdp"]["fdp_pct"].tolist() == pytest.approx([shell_fdp_pct(LEO)], rel=0.005)
    assert not leo.warnings and leo.runs[0].findings["Coordination"].startswith("needed")


def test_halving_the_time_step_changes_fdp_by_under_1_percent(leo):
    halved = row(step_s=leo.tables["simulation"]["step_s"].min() / 2)
    assert halved["fdp_pct"] == pytest.approx(leo.tables["fdp"]["fdp_pct"][0], rel=0.003)


def test_the_scan_agrees_with_the_shell_integral_all_round(leo):
    scan = leo.tables["azimuths"].set_index("azimuth_deg")["fdp_pct"]
    for azimuth_deg in (0, 50, 57, 120, 303):
        expected = shell_fdp_pct(LEO | {"azimuth_deg": azimuth_deg})
        assert scan[azimuth_deg] == pytest.approx(expected, rel=0.02)


def test_the_exceedance_curve_integrates_to_fdp(leo):
    curve = leo.tables["distribution"]
    shares = -np.diff(curve["time_pct"], append=0)
    mean = (shares * 10 ** ((curve["i_over_n_db"] + 0.05) / 10)).sum()
    assert mean == pytest.approx(leo.tables["fdp"]["fdp_pct"][0], rel=0.002)


def test_the_worst_azimuth_lies_just_inside_that_of_s1257():
    """The formula gives 79.0°, where half the beam sees empty sky."""
    found = row(lat=65, azimuth_deg=None)
    assert found["azimuth_deg"] == pytest.approx(82.7, abs=0.8)
    assert found["fdp_pct"] > 2 * shell_fdp_pct(LEO | {"lat": 65, "azimuth_deg": 79})


def test_the_same_seed_gives_the_same_result_on_any_number_of_cores(monkeypatch):
    first = row(**MEO, seed=4)
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    assert row(**MEO, seed=4).equals(first) and not row(**MEO, seed=5).equals(first)


def test_a_given_duration_matches_every_step_worked_out_directly():
    node, anomaly = kepler.plane_slots_deg(8, 6, 7.5, 45)
    shell = kepler.orbits(R_KM + 1414, 52, node_lon=node + 20, mean_anomaly_deg=anomaly)
    series = i_over_n(shell.positions_km(np.arange(0, 86400, 4.0)), LEO).sum(axis=1)
    result = zonecast.sat_to_fs(**LEO, node_lon=20, duration_days=1, step_s=4)
    found, curve = result.tables["fdp"].squeeze(), result.tables["distribution"]
    assert found["fdp_pct"] == pytest.approx(100 * series.mean(), rel=0.002)
    assert found["peak_i_over_n_db"] == pytest.approx(10 * np.log10(series.max()), abs=0.02)
    for level_db in (-5, 5, 15):
        share_pct = np.interp(level_db, curve["i_over_n_db"], curve["time_pct"])
        assert share_pct == pytest.approx(100 * np.mean(series > 10 ** (level_db / 10)), rel=0.04)


def test_tles_match_sgp4_stepped_directly(tmp_path):
    records, lines = [Satrec() for _ in range(6)], []
    for n, record in enumerate(records):
        record.sgp4init(WGS72, "i", n + 1, 27000, 0, 0, 0, 0.001, 1, 0.9, 2.0 * n % 6, 0.055, n)
        lines += export_tle(record)
    (tmp_path / "six.tle").write_text("\n".join(lines))
    days = np.arange(0, 2, 5 / 86400)
    turn = np.exp(-1j * np.array([gstime(2460281.5 + day) for day in days]))
    series = 0
    for record in records:
        x, y, z = record.sgp4_array(2460281.5 + 0 * days, days)[1].T
        fixed = (x + 1j * y) * turn
        series += i_over_n(np.column_stack([fixed.real, fixed.imag, z]), LEO)
    found = row(**GSO, tle=tmp_path / "six.tle", duration_days=2, step_s=5)
    assert found["fdp_pct"] == pytest.approx(100 * series.mean(), rel=0.01)


def test_months_of_a_slowly_drifting_track_differ_and_the_worst_is_judged():
    found = row(**MEO | {"planes": 1, "sats_per_plane": 1})
    assert found["best_month_fdp_pct"] < 0.7 * found["fdp_pct"] < 0.6 * found["worst_month_fdp_pct"]
    assert found["margin_db"] == pytest.approx(10 * np.log10(25 / found["worst_month_fdp_pct"]))


@pytest.mark.thorough
def test_repeating_tracks_are_placed_at_their_worst_longitude():
    keys = MEO | {"planes": 1, "sats_per_plane": 1, "repeat_days": 1}
    u = np.arange(0, 8 * np.pi, 0.002)  # four revolutions to one turn of the Earth
    track = (np.cos(u) + 1j * np.sin(u) * 0.5**0.5) * np.exp(-0.25j * u)

    def direct_pct(node_lon):
        fixed = track * np.exp(1j * np.radians(node_lon))
        xyz = (R_KM + 10355) * np.column_stack([fixed.real, fixed.imag, np.sin(u) * 0.5**0.5])
        return 100 * i_over_n(xyz, LEO).mean()

    each = [direct_pct(node_lon) for node_lon in np.arange(0, 90, 0.5)]
    found = row(**keys)
    assert found["fdp_pct"] == pytest.approx(max(each), rel=0.03)
    assert found["best_month_fdp_pct"] == pytest.approx(min(each), rel=0.03)
    assert row(**keys, node_lon=33)["fdp_pct"] == pytest.approx(direct_pct(33), rel=0.01)


def test_gso_satellites_add_up_without_time_steps():
    lon = np.radians(np.arange(24) * 15 + 5)
    arc = 42164.17 * np.column_stack([np.cos(lon), np.sin(lon), 0 * lon])
    keys = LEO | {"azimuth_deg": 99}
    result = zonecast.sat_to_fs(**keys | GSO, gso_satellites=24, sat_lon=5)
    assert result.tables["fdp"]["fdp_pct"][0] == pytest.approx(
        100 * i_over_n(arc, keys).sum(), rel=1e-4
    )
    assert result.tables["simulation"]["satellite_steps"].tolist() == [24]


@pytest.mark.thorough
def test_a_hub_antenna_agrees_with_the_shell_integral():
    def f1336_dbi(elevation):
        x = elevation / 10.76
        lobes = -2 + 10 * np.log10(np.maximum(x, 1) ** -1.5 + 0.7)
        return np.where(elevation < 9.672, 10 - 12 * x**2, lobes)

    expected = shell_fdp_pct(LEO, level=lambda xyz, keys: i_over_n(xyz, keys, f1336_dbi))
    found = row(preset="m1143_digital_omni", fs_gain_dbi=None, azimuth_deg=None)
    assert found["fdp_pct"] == pytest.approx(expected, rel=0.005)


def test_a_sectors_scan_agrees_with_its_own_run():
    result = zonecast.sat_to_fs(**LEO | MEO | {"fs_gain_dbi": None}, preset="m1143_digital_sector")
    scan = result.tables["azimuths"].set_index("azimuth_deg")["fdp_pct"]
    assert scan[55] == pytest.approx(result.tables["fdp"]["fdp_pct"][0], rel=0.01)


@pytest.mark.thorough
def test_satellites_that_never_rise_pass_with_a_warning(tmp_path):
    result = zonecast.sat_to_fs(**LEO | {"lat": 80, "inclination_deg": 10, "azimuth_deg": None})
    assert result.tables["fdp"]["fdp_pct"][0] == 0 and warned(result, "no_interference")
    zonecast.save(result, tmp_path)


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"lat": None}, "lat"),
        ({"altitude_km": None}, "altitude_km"),
        ({"inclination_deg": None}, "inclination_deg"),
        ({"pfd_dbw_m2_mhz": None}, "pfd_dbw_m2_mhz"),
        ({"altitude_km": None, "apogee_km": 900}, "perigee_km"),
        ({"planes": 5000, "sats_per_plane": 11}, "sats_per_plane"),
        ({"altitude_km": 1200, "repeat_days": 1, "inclination_deg": 98}, "repeat_days"),
        ({"routes": 5000}, "routes"),
        ({"step_s": 0.001, "duration_days": 3000, "planes": 500}, "duration_days"),
    ],
)
def test_bad_input_names_its_key(change, key):
    with pytest.raises(InputError) as caught:
        row(**change)
    assert caught.value.key == key
