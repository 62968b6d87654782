import numpy as np
import pytest

import zonecast
from support import EXAMPLES, warned
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import earth_centred_km, vertical
from zonecast.orbits.gso import gso_position_km
from zonecast.orbits.kepler import orbits
from zonecast.radio.dishes import appendix8, diameter_ratio

# Broad beams and a strong user, so that a simulation in time meets many events.
USERS = {
    "lat": 35, "lon": 175, "gain_dbi": 25, "pattern": "ap8", "relay_lon": [-110],
    "user_power_dbw_khz": -17, "user_gain_dbi": 20, "user_altitude_km": 1100,
    "user_inclination_deg": 52,
}  # fmt: skip


def share_pct(**keys):
    return zonecast.relay(**USERS | keys).tables["relay_users"]["exceeded_pct"].item()


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def gain_dbi(peak_dbi, axis, toward):
    angle = np.degrees(np.arccos(np.clip((unit(axis) * unit(toward)).sum(axis=-1), -1, 1)))
    return appendix8(angle, peak_dbi, diameter_ratio(peak_dbi))


def simulated_pct(time_s, wanted_km):
    station, relay = earth_centred_km(35, 175), gso_position_km(-110)
    user = orbits(6378.137 + 1100, 52).positions_km(time_s)[:, 0]
    path, ray = user - station, unit(relay - user)
    nearest = user + ray * np.maximum(0, -(user * ray).sum(axis=1))[:, None]
    heard = (path @ vertical(35, 175) > 0) & (np.linalg.norm(nearest, axis=1) > 6378.137)
    loss = 92.45 + 20 * np.log10(15 * np.linalg.norm(path, axis=1))
    level = -17 + gain_dbi(20, ray, -path) + gain_dbi(25, wanted_km - station, path) - loss
    return 100 * np.mean(heard & (level > -186))


def test_sa1626_table_6():
    result = zonecast.run(EXAMPLES / "sa1626-relay" / "study.toml")
    table = result.tables["relay_cases"].query("name == 'Table 6'")
    assert list(table["range_km"]) == pytest.approx([11.9, 83_360, 83_360, 34_985], rel=0.003)
    assert list(table["loss_db"]) == pytest.approx([137.5, 214.4, 214.4, 206.8], abs=0.05)
    assert list(table["interference_dbw_khz"]) == pytest.approx(
        [-178, -254.9, -201.6, -200], abs=0.05
    )
    assert list(table["margin_db"]) == pytest.approx([0, 76.9, 23.6, 22.0], abs=0.05)
    assert round(table["spacing_deg"].iloc[0], 2) == 0.02  # recommends 1


def test_placed_satellites_across_180_and_behind_the_earth():
    result = zonecast.relay(gso_power_dbw_khz=-40.5, sat_lon=179.5, relay_lon=[-179.5, 20, 0])
    near, limb, hidden = result.tables["relay_cases"][3:].itertuples()
    assert near.range_km == pytest.approx(42164 * np.radians(1), rel=1e-4)
    assert limb.margin_db == pytest.approx(23.6, abs=0.1)
    assert (hidden.interference_dbw_khz, hidden.margin_db) == (-np.inf, np.inf)


def test_the_share_of_time_matches_a_simulation_with_a_gso_satellite():
    expected = simulated_pct(np.arange(600_000) * 211.0, gso_position_km(-170))
    assert expected > 0.1
    assert share_pct(sat_lon=-170) == pytest.approx(expected, rel=0.04)


def test_the_share_of_time_matches_a_simulation_with_a_tracked_satellite():
    time_s = np.arange(3_000_000) * 977.0
    wanted = orbits(6378.137 + 3000, 80).positions_km(time_s)[:, 0]
    tracked = unit(wanted - earth_centred_km(35, 175)) @ vertical(35, 175) > np.sin(np.radians(10))
    expected = simulated_pct(time_s[tracked], wanted[tracked])
    found = share_pct(min_elevation_deg=10, altitude_km=3000, inclination_deg=80)
    assert found == pytest.approx(expected, rel=0.06)


def test_an_equatorial_user_is_heard_for_the_arc_above_the_horizon():
    keys = {"lat": 0, "sat_lon": 175, "relay_lon": [175], "user_inclination_deg": 0}
    one = np.arccos(6378.137 / (6378.137 + 1100)) / np.pi / 2
    found = share_pct(**keys, user_power_dbw_khz=40, users=3, duty_pct=50)
    assert found == pytest.approx(100 * (1 - (1 - one) ** 3), rel=1e-3)


def test_a_user_that_never_rises_contributes_nothing():
    result = zonecast.relay(**USERS | {"lat": 70, "sat_lon": 175, "user_inclination_deg": 10})
    (row,) = result.tables["relay_users"].itertuples()
    assert (row.exceeded_pct, row.margin_db, row.verdict) == (0, np.inf, "met")


def test_defaults_and_unused_keys_are_stated():
    result = zonecast.relay(sat_lon=10)
    assert warned(result, "example_values", "6")
    assert warned(result, "unused_key", "sat_lon")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"freq_ghz": 8}, "criterion: sa1155 has no level at 8 GHz"),
        ({"lat": 40, "lon": 0}, "relay_lon: missing"),
        (USERS, "Say where the station points"),
        (USERS | {"sat_lon": 0}, "below the station's horizon"),
        (USERS | {"sat_lon": 175, "freq_ghz": 40}, "station_criterion: sa609 has no level"),
        (USERS | {"min_elevation_deg": 10, "inclination_deg": 0}, "never rises"),
    ],
)
def test_bad_input_names_the_way_out(keys, message):
    with pytest.raises(InputError, match=message):
        zonecast.relay(**keys)


def test_an_interpolated_criterion_is_judged_between_its_levels():
    def judged(basis):
        levels = [
            {"level_dbw": level, "ref_bandwidth_khz": 1, "time_pct": pct, "basis": basis}
            for level, pct in ((-210, 20), (-150, 0.0001))
        ]
        return zonecast.relay(**USERS, sat_lon=-170, station_criterion=levels).tables["relay_users"]

    ends, all_along = judged("specified"), judged("derived")
    assert len(ends) == 2 and len(all_along) == 3
    assert all_along["margin_db"][1] < ends["margin_db"].min()
