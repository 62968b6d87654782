import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, warned
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import angle_between_deg, look_at
from zonecast.orbits.gso import gso_position_km
from zonecast.orbits.heo import Ellipse, arc_separation_deg, note1_faults
from zonecast.orbits.kepler import ellipse, orbits, subsatellite_point

DOWN = {
    "freq_ghz": 19,
    "pfd_dbw_m2_4khz": -140,
    "satellites": 2,
    "noise_temp_k": 300,
    "diameter_m": 1,
}
UP = {"link_direction": "up", "freq_ghz": 29, "satellites": 2, "noise_temp_k": 500}
MOLNIYA = {"perigee_km": 1000, "apogee_km": 39367.2, "inclination_deg": 63.4}
TUNDRA = {"perigee_km": 24500, "apogee_km": 47072, "inclination_deg": 63.4}


def worst(**keys):
    (row,) = zonecast.heo(**keys).tables["heo"].itertuples()
    return row


def brute_force_deg(positions_km, lat, lon, lowest_deg=0.0):
    azimuth, elevation, _ = look_at(lat, lon, positions_km)
    arc_azimuth, arc_elevation, _ = look_at(lat, lon, gso_position_km(np.arange(0, 360, 0.1)))
    seen, arc = elevation >= lowest_deg, arc_elevation >= 0
    sky = azimuth[seen, None], elevation[seen, None]
    return angle_between_deg(*sky, arc_azimuth[arc], arc_elevation[arc]).min(initial=np.inf)


@pytest.fixture(scope="module")
def tables():
    return zonecast.run(EXAMPLES / "s1673-tables" / "study.toml").tables


def test_s1673_table_1(tables):
    row = tables["heo"].set_index("name").loc["Table 1"]
    assert row["i_over_n_db"] == pytest.approx(-21.14, abs=0.01)
    assert row["delta_t_pct"] == pytest.approx(0.77, rel=0.01)
    assert row["long_term_delta_t_pct"] == pytest.approx(row["delta_t_pct"] / 2)
    lines = tables["working"].query("name == 'Table 1'")["value"][:6]
    assert list(lines) == pytest.approx([30, -140, -4.9, -52.0, -192.0, -228.0], abs=0.05)


def test_s1673_table_2(tables):
    found = tables["heo"].set_index("name")["delta_t_pct"][["Table 2, clear", "Table 2, rain"]]
    assert list(found) == pytest.approx([0.246, 2.46], rel=0.01)
    lines = tables["working"].query("name == 'Table 2, clear'").set_index("step")["value"]
    assert lines["Spreading loss"] == pytest.approx(162.07, abs=0.01)
    assert lines["pfd at the GSO satellite"] == pytest.approx(-188.0, abs=0.01)


def test_s1673_tables_3_and_4(tables):
    found = tables["heo"]["epfd_dbw_m2_40khz"][3:]
    assert list(found) == pytest.approx([-175.22, -174.98, -164.98], abs=0.01)
    assert tables["heo"]["epfd_margin_db"].iloc[-1] == pytest.approx(-162 + 164.98, abs=0.01)


def test_s1673_table_2_as_printed_needs_a_longer_range():
    row = worst(**UP, power_dbw_4khz=-21, separation_deg=30, range_km=37_600)
    assert row.delta_t_pct == pytest.approx(0.22, abs=0.005)
    assert row.epfd_dbw_m2_40khz == pytest.approx(-175.4, abs=0.05)


@pytest.mark.parametrize(
    "keys",
    [
        {"pfd_dbw_m2_4khz": -188.0, "separation_deg": 30, "gain_dbi": 44, "pattern": "s465"},
        {"pfd_dbw_m2_4khz": -188.0},
        {"eirp_dbw_4khz": -25.93, "sat_gain_dbi": 47, "sat_discrimination_db": 3},
    ],
)
def test_s1673_table_2_from_any_of_its_lines(keys):
    assert worst(**UP, **keys).delta_t_pct == pytest.approx(0.246, rel=0.01)


def test_systems_add_as_powers_and_a_bad_row_is_rejected():
    rows = [
        {"system": "a", "separation_deg": 30},
        {"system": "b", "separation_deg": 40, "pfd_dbw_m2_4khz": -135, "satellites": 3},
        {"system": "c", "separation_deg": 400},
    ]
    result = zonecast.heo(**DOWN, systems=rows)
    alone = [
        worst(**DOWN | {key: value for key, value in row.items() if key != "system"})
        for row in rows[:2]
    ]
    total = result.tables["heo"].iloc[0]
    assert total["delta_t_pct"] == pytest.approx(sum(row.delta_t_pct for row in alone))
    powers = sum(10 ** (row.epfd_dbw_m2_40khz / 10) for row in alone)
    assert total["epfd_dbw_m2_40khz"] == pytest.approx(10 * np.log10(powers))
    assert list(result.tables["heo_systems"]["system"]) == ["a", "b"]
    assert "separation_deg" in result.tables["rejected"]["reason"].item()


def test_article_22_is_judged_at_each_reference_dish_by_its_worst_side_lobe(tables):
    table = tables["epfd_limits"].query("name == 'Table 3' and diameter_m == 1")
    peak_dbi = 20 * np.log10(18 / 0.29979) + 7.7
    assert list(table["time_pct"]) == [100, 0.05]
    assert table["epfd_dbw_m2_40khz"].iloc[0] == pytest.approx(-130 - 4 - peak_dbi, abs=0.01)
    assert table["limit_dbw_m2_40khz"].iloc[0] == -175.4


def test_a_band_without_limits_says_so():
    result = zonecast.heo(**DOWN, separation_deg=30)
    assert result.runs[0].findings["epfd limit"].startswith("None at 19 GHz")
    assert "epfd_limits" not in result.tables
    assert warned(
        zonecast.heo(**DOWN | {"freq_ghz": 4}, separation_deg=30), "outside_s1673", "10", "30"
    )
    own = worst(**DOWN, separation_deg=30, epfd_limit_dbw_m2_40khz=-180)
    assert own.margin_db == pytest.approx(-180 - own.epfd_dbw_m2_40khz)


@pytest.mark.parametrize(
    ("perigee_km", "apogee_km", "inclination_deg", "fault"),
    [
        (500, 39_873, 63.4, None),
        (24_500, 47_072, 116.6, None),
        (35_786, 35_786, 45, None),
        (517, 27_288, 63.4, None),
        (500, 39_873, 30, "inclination"),
        (20_182, 20_182, 55, "not geosynchronous"),
        (35_000, 36_572, 45, "between 0.005 and 0.05"),
        (3_000, 17_700, 63.4, "below 18,000 km"),
        (1_000, 41_000, 63.4, "not m/n"),
    ],
)
def test_s1673_note_1(perigee_km, apogee_km, inclination_deg, fault):
    faults = note1_faults(Ellipse(*ellipse(perigee_km, apogee_km), inclination_deg, 270))
    assert [fault in text for text in faults] == [True] * bool(fault)


@settings(max_examples=40)
@given(st.floats(-78, 78), st.floats(-180, 180), st.floats(0, 60), st.sampled_from([0, 20]))
def test_the_separation_matches_a_search_of_every_pair(lat, lon, active_lat, lowest_deg):
    orbit = Ellipse(*ellipse(1000, 39_367), 63.4, 285)
    (arc,) = orbit.positions_km(orbit.arc_poleward_of(active_lat, True), np.array([170.0]))
    assert subsatellite_point(arc[[0, -1]])[0] == pytest.approx([active_lat] * 2, abs=1e-6)
    found = arc_separation_deg(arc, np.array([lat]), np.array([lon]), lowest_deg).item()
    assert found == pytest.approx(brute_force_deg(arc[::4], lat, lon, lowest_deg), abs=0.15)


def test_from_the_equator_the_least_separation_is_that_of_a_setting_satellite():
    """The GSO arc fills the equator's plane, so the angle is that of the height above it."""
    circular = {"perigee_km": 35786, "apogee_km": 35786, "inclination_deg": 60, "active_lat": 30}
    row = worst(**DOWN, **circular, service_area=[0, 0, 0.001, 0.001])
    sine = 42164 * np.sin(np.radians(30)) / np.sqrt(42164**2 - 6378**2)
    assert row.separation_deg == pytest.approx(np.degrees(np.arcsin(sine)), abs=0.02)


def test_both_apogees_of_a_molniya_count_and_match_an_orbit_flown_in_time():
    flown = orbits(26561.75, 63.4, 0.72223, 0, 270, 180, precession=False)
    hours = np.linspace(-4, 4, 400)
    positions = flown.positions_km(np.r_[hours, hours + 11.967] * 3600)[:, 0]
    apogee_lon = subsatellite_point(flown.positions_km(0.0))[1].item()
    result = zonecast.heo(
        **DOWN, **MOLNIYA, apogee_lon=apogee_lon, active_hours=8, service_area=[-100, 30, -90, 40]
    )
    (place,) = result.layers["worst_places"].itertuples()
    assert len(result.layers["active_arcs"]) == 2
    assert place.separation_deg == pytest.approx(
        brute_force_deg(positions, place.lat, place.lon), abs=0.05
    )
    assert place.separation_deg <= np.nanmin(result.rasters["separation"].values)


def test_nothing_changes_across_180():
    def study(middle, area):
        return zonecast.heo(**DOWN, **TUNDRA, active_lat=30, apogee_lon=middle, service_area=area)

    here, there = study(0, [-10, 40, 10, 50]), study(180, [170, 40, -170, 50])
    assert np.allclose(here.rasters["delta_t"].values, there.rasters["delta_t"].values, rtol=1e-4)
    assert there.tables["heo"]["separation_deg"].item() == pytest.approx(
        here.tables["heo"]["separation_deg"].item(), abs=0.01
    )
    for name in ("active_arcs", "separation_lines"):
        parts = shapely.get_parts(there.layers[name].geometry)
        assert np.ptp(shapely.bounds(parts)[:, ::2], axis=1).max() < 90


def test_the_least_separation_does_not_depend_on_the_pixels():
    keys = DOWN | TUNDRA | {"active_altitude_km": 40_000, "apogee_lon": 20, "service_area": "NOR"}
    coarse, fine = (worst(**keys, resolution_deg=step).separation_deg for step in (10, 0.25))
    assert coarse == pytest.approx(fine, abs=0.02)


@pytest.mark.thorough
def test_an_unknown_longitude_is_the_worst_of_all():
    keys = DOWN | TUNDRA | {"active_lat": 30, "service_area": [0, 50, 1, 51], "resolution_deg": 1}
    placed = [worst(**keys, apogee_lon=lon).separation_deg for lon in range(-180, 180, 15)]
    assert 0 <= np.nanmin(placed) - worst(**keys).separation_deg + 0.01 < 0.5


def test_a_satellite_below_the_horizon_contributes_nothing():
    result = zonecast.heo(**DOWN, **TUNDRA, active_lat=50, apogee_lon=0, service_area="NZL")
    assert result.tables["heo"]["delta_t_pct"].item() == 0
    assert warned(result, "arc_not_visible")


def test_the_map_peaks_at_the_worst_case():
    result = zonecast.heo(
        **UP, **TUNDRA, power_dbw_4khz=-21, active_lat=30, apogee_lon=0, service_area="DEU"
    )
    assert np.nanmax(result.rasters["delta_t"].values) == pytest.approx(
        result.tables["heo"]["delta_t_pct"].item(), rel=0.005
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "separation_deg: missing"),
        ({"pfd_dbw_m2_4khz": None, "power_dbw_4khz": -21}, "describes an uplink"),
        ({"separation_deg": 30, "long_term_satellites": 3}, "more than satellites"),
        ({"active_lat": 30}, "perigee_km: missing"),
        (TUNDRA | {"active_lat": 70}, "no farther than 63.4"),
        (TUNDRA | {"active_hours": 30}, "more than the period"),
        (TUNDRA | {"apogee_km": 500}, "swapped"),
        (TUNDRA | {"active_lat": 30, "resolution_deg": 0.01}, "pixels"),
    ],
)
def test_bad_input_names_the_way_out(keys, message):
    with pytest.raises(InputError, match=message):
        zonecast.heo(**DOWN | keys)


def test_an_arc_that_crosses_the_gso_arc_gives_the_main_beam_and_valid_shapes():
    result = zonecast.heo(**DOWN, **MOLNIYA, active_lat=10, apogee_lon=175)
    assert result.tables["heo"]["epfd_dbw_m2_40khz"].item() == pytest.approx(-127, abs=0.02)
    assert all(layer.is_valid.all() for layer in result.layers.values())


UPLINK = {
    "link_direction": "up", "freq_ghz": 28, "separation_deg": 30, "satellites": 2, "diameter_m": 1,
}  # fmt: skip


@pytest.mark.parametrize("credit", [{"sat_discrimination_db": 20}, {"range_km": 41_000}])
def test_table_22_2_holds_for_any_gso_position_and_pointing(credit):
    plain, found = (worst(**UPLINK, power_dbw_4khz=-5, **more) for more in ({}, credit))
    assert found.epfd_margin_db == plain.epfd_margin_db == pytest.approx(-3.02, abs=0.01)
    assert found.delta_t_pct < plain.delta_t_pct


def test_power_control_gives_the_rain_columns_of_tables_2_and_4_and_sets_the_margins():
    keys = UPLINK | {"power_dbw_4khz": -21, "power_control_db": 10}
    table_2, table_4 = worst(**keys | {"freq_ghz": 29}), worst(**keys)
    assert (table_2.delta_t_pct, table_2.rain_delta_t_pct) == pytest.approx((0.246, 2.46), rel=0.01)
    assert table_4.rain_epfd_dbw_m2_40khz == pytest.approx(-164.98, abs=0.01)
    assert table_4.margin_db == pytest.approx(worst(**UPLINK, power_dbw_4khz=-11).margin_db)
