"""Equation (1) of M.1143 term by term, and its three ways of loading the beams."""

import numpy as np
import pytest

import zonecast
from shell_integral import LEO, R_KM, f1245_dbi, local_axes, per_pfd_db, shell_fdp_pct, sighting
from support import warned
from zonecast.orbits import kepler
from zonecast.sharing.constellation import traffic

GSO_KM = 42164.17
# On the equator, 80° from the satellite, which stands 1.3° high in the east.
STATION = {
    "lat": 0, "lon": 0, "freq_ghz": 2.18, "azimuth_deg": 90, "fs_gain_dbi": 33,
    "feeder_loss_db": 2, "noise_temp_k": 730,
}  # fmt: skip
SPOT = {"aim_lat": 0, "aim_lon": 0, "beamwidth_deg": 2, "eirp_dbw_mhz": 30, "polarization": "v"}


def fdp_pct(beams, **keys):
    keys = STATION | {"sat_lon": 80, "min_elevation_deg": 0} | keys
    return zonecast.sat_to_fs(**keys, beams=beams).tables["fdp"]["fdp_pct"][0]


def by_hand_pct(sat_lon=80, eirp_dbw_mhz=30, **keys):
    _, phi, range_km = sighting(GSO_KM * local_axes(0, sat_lon)[2], STATION | keys)
    pfd = eirp_dbw_mhz - 10 * np.log10(4 * np.pi * (1e3 * range_km) ** 2)
    return 100 * 10 ** ((pfd + f1245_dbi(phi, 33) + per_pfd_db(STATION)) / 10)


def db(ratio):
    return 10 * np.log10(ratio)


def test_one_beam_follows_the_link_equation():
    assert fdp_pct([SPOT]) == pytest.approx(by_hand_pct(), rel=1e-3)
    assert fdp_pct([SPOT, SPOT], averaging_db=4) == pytest.approx(2 * by_hand_pct(80, 26), rel=1e-3)


def test_only_the_overlapping_share_of_a_beam_counts():
    edge = SPOT | {"freq_ghz": 2.18125, "bandwidth_mhz": 2}
    assert fdp_pct([edge]) == pytest.approx(by_hand_pct() / 4, rel=1e-3)
    assert fdp_pct([edge | {"freq_ghz": 2.19}]) == 0


@pytest.mark.parametrize(
    ("beam", "keys", "advantage_db"),
    [({}, {}, 1.7), ({}, {"azimuth_deg": 92}, 0), ({"aim_lon": 30}, {}, 0)],
)
def test_polarization_counts_only_from_main_beam_to_main_beam(beam, keys, advantage_db):
    linear, circular = (fdp_pct([SPOT | beam | {"polarization": p}], **keys) for p in ("v", "rhcp"))
    assert db(linear / circular) == pytest.approx(advantage_db, abs=1e-6)


def test_a_beam_belongs_to_the_satellite_at_its_longitude():
    own = fdp_pct([SPOT | {"sat_lon": 70}], sat_lon=[70, 80])
    assert own == pytest.approx(by_hand_pct(70), rel=1e-3)


@pytest.mark.parametrize(("orientation_deg", "half_width_deg"), [(0, 10), (90, 7)])
def test_an_elliptical_beam_is_oriented_from_the_direction_of_flight(
    orientation_deg, half_width_deg
):
    """The satellite flies east and the station lies due west of it, at the edge of the Earth."""
    beam = {
        "off_nadir_deg": 3, "azimuth_deg": 0, "beamwidth_deg": 20, "minor_beamwidth_deg": 14,
        "orientation_deg": orientation_deg, "eirp_dbw_mhz": 30, "polarization": "v",
    }  # fmt: skip
    psi = 3 + np.degrees(np.arctan2(np.sin(np.radians(80)), GSO_KM / R_KM - np.cos(np.radians(80))))
    assert db(fdp_pct([beam]) / by_hand_pct()) == pytest.approx(
        -3 * (psi / half_width_deg) ** 2, abs=0.01
    )


def test_a_beam_at_azimuth_90_points_to_the_right_of_the_track():
    beam = {"off_nadir_deg": 6, "azimuth_deg": 90, "beamwidth_deg": 3, "eirp_dbw_mhz": 30}
    south, north = (fdp_pct([beam], lat=lat, lon=80) for lat in (-38, 38))
    assert db(south / north) > 19


@pytest.mark.thorough
def test_moving_beams_agree_with_the_shell_integral_at_their_mean_load():
    def level(xyz, keys):
        elevation, phi, range_km = sighting(xyz, keys)
        psi = np.degrees(np.arcsin(R_KM / (R_KM + 1414) * np.cos(np.radians(elevation))))
        pfd = db(7) - 3 * (psi / 60) ** 2 - db(4 * np.pi * (1e3 * range_km) ** 2)
        gain = f1245_dbi(phi, 33) - 1.7 * (f1245_dbi(phi, 33) >= 30)
        return (elevation >= 0) * 10 ** ((pfd + gain + per_pfd_db(keys)) / 10)

    beam = {"off_nadir_deg": 0, "beamwidth_deg": 120, "pattern": "s672", "eirp_dbw_mhz": 10}
    keys = LEO | {"pfd_dbw_m2_mhz": None, "beams": [beam | {"mean_eirp_dbw_mhz": db(4)}]}
    result, expected = zonecast.sat_to_fs(**keys), shell_fdp_pct(LEO, level=level)
    assert result.tables["fdp"]["fdp_pct"][0] == pytest.approx(expected, rel=0.01)
    scan = result.tables["azimuths"].set_index("azimuth_deg")["fdp_pct"]
    assert scan[55] == pytest.approx(expected, rel=0.025) and warned(result, "circular_assumed")


def test_the_mean_load_is_the_satellites_power_over_its_beams():
    """Note 1 of Appendix 2: 10 W over two beams of 10 MHz and 30 dBi is half of the greatest."""
    beams = [SPOT | {"gain_dbi": 30}] * 2
    found = fdp_pct(beams, sat_power_w=10, bandwidth_mhz=10)
    assert found == pytest.approx(2 * 0.75 * by_hand_pct(), rel=0.015)
    assert fdp_pct(beams, sat_power_w=10, bandwidth_mhz=10) == found


def test_the_allocation_rules_give_m1143s_shares():
    plain, favoured = np.array([[60, 30]] * 2) / 90
    traffic.shares(plain, traffic.BY_ELEVATION)
    traffic.shares(favoured, traffic.HIGHEST_FIRST)
    assert plain == pytest.approx([2 / 3, 1 / 3]) and favoured == pytest.approx([6 / 7, 1 / 7])


def loaded(carriers, **keys):
    cells = [{"lat": 0, "lon": 0, "carriers": carriers}]
    return {"loading": "tdma", "traffic": cells, "beam_carriers": 100} | keys


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("keys", "load"),
    [(loaded(30), 0.3), (loaded(500), 1), (loaded(500, sat_carriers=60), 0.6)],
)
def test_a_tdma_beam_radiates_its_carriers_up_to_the_caps(keys, load):
    assert fdp_pct([SPOT], **keys) == pytest.approx(load * by_hand_pct(), rel=1e-3)


def test_tdma_traffic_goes_by_elevation_and_overflows_to_the_lower_satellite():
    low, high = (sighting(GSO_KM * local_axes(0, lon)[2], STATION)[0] for lon in (80, 20))
    each = np.array([by_hand_pct(80), by_hand_pct(20)])
    shared = fdp_pct([SPOT], sat_lon=[80, 20], **loaded(50))
    assert shared == pytest.approx(0.5 * each @ [low, high] / (low + high), rel=1e-3)
    assert fdp_pct([SPOT], sat_lon=[80, 20], **loaded(140)) == pytest.approx(
        each @ [0.4, 1], rel=1e-3
    )


def test_the_daily_curve_is_read_at_local_time_plus_the_cells_offset():
    curve = [{"time_hours": h, "load_pct": load} for h, load in ((0, 0), (8, 100), (16, 0))]
    cells = [{"lat": 0, "lon": 30, "carriers": 100, "offset_minutes": 60}]
    keys = loaded(0, traffic=cells, daily_traffic=curve, lon=30, sat_lon=110)
    beam = [SPOT | {"aim_lon": 30}]
    assert fdp_pct(beam, **keys) == pytest.approx(by_hand_pct() / 3, rel=0.01)
    # From 00:00 to 02:00 UTC the cell reads the curve from 03:00 to 05:00.
    assert fdp_pct(beam, **keys, duration_days=1 / 12) == pytest.approx(by_hand_pct() / 2, rel=0.01)


@pytest.mark.parametrize(
    ("carriers", "idle", "share"),
    [(100, 0, 1), (5, 0, 1 / 6), (100, 50, 4 / (1 + 50 * 4 / 50))],
)
def test_cdma_levels_and_power_cap_are_those_of_leo_d(carriers, idle, share):
    """The idle beams lie in another band, so they only draw power."""
    other = SPOT | {"aim_lon": 100, "freq_ghz": 2.4, "bandwidth_mhz": 5}
    found = fdp_pct([SPOT] + [other] * idle, **loaded(carriers, loading="cdma"))
    assert found == pytest.approx(share * by_hand_pct(), rel=1e-3)


def test_tdma_on_a_moving_satellite_matches_each_step_worked_out_directly():
    """One wide beam is at half load while the cell sees the satellite 10° up, and else silent."""
    xyz = kepler.orbits(R_KM + 1414, 52).positions_km(np.arange(0, 864000, 5.0))[:, 0]
    elevation, phi, range_km = sighting(xyz, LEO)
    psi = np.degrees(np.arcsin(R_KM / (R_KM + 1414) * np.cos(np.radians(elevation))))
    pfd = db(5) - 3 * (psi / 60) ** 2 - db(4 * np.pi * (1e3 * range_km) ** 2)
    active = (elevation >= 0) & (sighting(xyz, LEO | {"lat": 50, "lon": 40})[0] > 10)
    expected = 100 * np.mean(active * 10 ** ((pfd + f1245_dbi(phi, 33) + per_pfd_db(LEO)) / 10))
    beam = {"off_nadir_deg": 0, "beamwidth_deg": 120, "pattern": "s672", "eirp_dbw_mhz": 10}
    keys = LEO | loaded(0, traffic=[{"lat": 50, "lon": 40, "carriers": 50}])
    keys |= {
        "pfd_dbw_m2_mhz": None,
        "planes": 1,
        "sats_per_plane": 1,
        "polarization_advantage_db": 0,
    }
    result = zonecast.sat_to_fs(**keys, beams=[beam], duration_days=10, step_s=5)
    assert result.tables["fdp"]["fdp_pct"][0] == pytest.approx(expected, rel=0.01)
