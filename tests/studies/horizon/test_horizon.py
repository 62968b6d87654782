import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zonecast
from landscapes import JACKSBORO, LAT, LON, away, ridge, write_dem
from support import refused, warned
from zonecast.geo.geodesy import angle_between_deg
from zonecast.geo.horizon import Horizon
from zonecast.radio.dishes import Dish, sa509
from zonecast.readers.terrain.horizon import read_horizon
from zonecast.scene.station.pointing import Aim, Tracking, station_pointing
from zonecast.schema.source import Source

VALLEY = {"lat": 36.6, "lon": -84.215}
CONTOUR = {"freq_ghz": 8.475, "service": "srs", "gain_dbi": 60, "min_elevation_deg": 15}


def horizon(**keys):
    result = zonecast.horizon(**({"lat": LAT, "lon": LON} | keys))
    return result.tables["horizon"].set_index("azimuth_deg"), result


@pytest.mark.parametrize("k_factor", [1, 4 / 3])
def test_smooth_earth_has_the_dip_and_range_of_a_tangent(k_factor):
    table, result = horizon(height_m=100, k_factor=k_factor, azimuth_step_deg=30)
    radius_km = 6371 * k_factor
    dip = math.acos(radius_km / (radius_km + 0.1))
    assert table["horizon_deg"].to_numpy() == pytest.approx(-math.degrees(dip), abs=1e-4)
    assert table["horizon_km"].to_numpy() == pytest.approx(radius_km * dip, abs=0.05)
    assert warned(result, "smooth_earth")


def test_a_ridge_stands_where_trigonometry_puts_it(tmp_path):
    table, result = horizon(dem=write_dem(tmp_path / "ridge.tif", ridge))
    for azimuth in (45, 90, 120):
        range_km = 2.8 / math.sin(math.radians(azimuth))
        angle = math.degrees(math.atan(0.290 / range_km) - range_km / (2 * 8495))
        assert table.loc[azimuth, "horizon_deg"] == pytest.approx(angle, abs=0.15)
        assert table.loc[azimuth, "horizon_km"] == pytest.approx(range_km, abs=0.15)
    assert table.loc[270, "horizon_deg"] < 0
    assert warned(result, "dem_ends")
    assert result.layers["skyline"].is_valid.all()


def test_the_horizon_is_p452s_on_a_path_beyond_it():
    table, _ = horizon(dem=JACKSBORO, **VALLEY)
    for azimuth in (230, 270, 300):
        lat, lon = away(azimuth, 14, **VALLEY)
        path = zonecast.path(
            **VALLEY, other_lat=lat, other_lon=lon, height_m=10, other_height_m=1, dem=JACKSBORO,
            freq_ghz=8, time_pct=50,
        ).tables["paths"]  # fmt: skip
        assert table.loc[azimuth, "horizon_deg"] == pytest.approx(path["horizon_deg"][0], abs=0.1)


def test_clutter_raises_the_horizon(tmp_path):
    dem = write_dem(tmp_path / "plain.tif", lambda north, east: 200)
    trees = write_dem(tmp_path / "trees.tif", lambda north, east: 45.0 * (east > 1))
    table, _ = horizon(dem=dem, clutter=trees, radius_km=5)
    assert table.loc[90, "horizon_deg"] == pytest.approx(math.degrees(0.035 / 1.05), abs=0.15)


def test_missing_terrain_stops_the_run_unless_there_is_a_fallback(tmp_path):
    def holed(north, east):
        return np.where(np.hypot(north, east + 3) < 1.5, np.nan, ridge(north, east))

    dem = write_dem(tmp_path / "holed.tif", holed)
    for keys in (
        {"dem": dem},
        {"dem": JACKSBORO},
        {"dem": JACKSBORO, "radius_km": 50, **VALLEY},
    ):
        with refused("missing_terrain", key="dem"):
            horizon(**keys)
    assert warned(horizon(dem=dem, fallback_ground_m=200)[1], "fallback_ground", "200")


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("contour", CONTOUR),
        ("separation", {"freq_ghz": 15, "gain_dbi": 60, "min_elevation_deg": 15}),
    ],
)
def test_a_dem_shields_as_its_saved_horizon_does(tmp_path, kind, keys):
    zonecast.save(horizon(dem=JACKSBORO, **VALLEY)[1], tmp_path, formats=["csv"])
    from_dem, from_table, flat = (
        getattr(zonecast, kind)(**VALLEY, **keys, **shield).tables["azimuths"]
        for shield in ({"dem": JACKSBORO}, {"horizon": tmp_path / "horizon.csv"}, {})
    )
    pd.testing.assert_frame_equal(from_dem, from_table, rtol=1e-6)
    assert from_dem["distance_km"].mean() < flat["distance_km"].mean() - 5


def test_a_station_has_one_source_of_horizon():
    with refused("conflict", key="dem"):
        zonecast.contour(**VALLEY, **CONTOUR, dem=JACKSBORO, horizon_deg=1)


def test_a_satellite_behind_the_hills_is_refused():
    with refused("below_horizon", key="sat_lon"):
        zonecast.contour(
            **VALLEY, dem=JACKSBORO, freq_ghz=4, service="fss", gain_dbi=50, sat_lon=-159
        )


def test_a_horizon_is_joined_across_north():
    rows = np.array([10.0, 180, 350]), np.array([4.0, 9, 2]), np.ones(3)
    assert Horizon(*rows).at(np.array([0.0, 360, -5]))[0] == pytest.approx([3, 3, 2.5])
    assert Horizon(*rows, steps=True).at(np.array([0.0, 10, 179]))[0] == pytest.approx([2, 4, 4])


def test_the_madrid_mask_is_read(reference):
    table = read_horizon(Source.of(reference / "stations" / "dss65_mask.csv"))
    assert table["azimuth_deg"].is_monotonic_increasing
    assert table["horizon_deg"].between(5, 30).all()


@pytest.mark.filterwarnings("ignore:.*has no header")
@settings(max_examples=40)
@given(
    st.dictionaries(st.integers(0, 359), st.integers(-50, 800), min_size=1, max_size=20),
    st.sampled_from(",;\t"),
    st.booleans(),
)
@pytest.mark.filterwarnings("ignore:Half of the horizon")
def test_a_written_horizon_is_read_back(tmp_path_factory, rows, separator, headed):
    path = tmp_path_factory.mktemp("horizon") / "mask.csv"
    lines = [f"{azimuth}{separator}{tenths / 10}" for azimuth, tenths in rows.items()]
    path.write_text("\n".join([f"Azimuth{separator}Elevation (deg)"] * headed + lines))
    table = read_horizon(Source.of(path))
    assert dict(zip(table["azimuth_deg"], (table["horizon_deg"] * 10).round(), strict=True)) == rows


def test_the_angle_from_an_arc_is_the_least_of_equation_89():
    beams = station_pointing(Aim(None, (-30, 20), None, None), 50, 5)
    azimuth, elevation = np.random.default_rng(0).uniform((0, -5), (360, 60), (200, 2)).T
    each = angle_between_deg(
        azimuth[:, None], elevation[:, None], beams.azimuth_deg, beams.elevation_deg
    )
    assert beams.off_axis_deg(azimuth, elevation) == pytest.approx(each.min(axis=1), abs=1e-6)


def test_a_tracking_antenna_may_turn_sa509s_spillover_lobe_to_the_horizon():
    gains = Tracking(50).highest_gain_dbi(Dish(sa509, 62.4, 500), 0.0, np.array([0.0, 40, 55]))
    assert gains == pytest.approx([-5, 7, 62.4])
