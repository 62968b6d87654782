from itertools import product

import pandas as pd
import pytest
import shapely

import zonecast
from support import EXAMPLES, refused, warned
from terrain_server import SAO_TOME, serving, tile_name
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import destination

PLAIN = {"lat": 40, "lon": -100, "zone": "A2", "model": "p452", "azimuth_step_deg": 30}
HILLS = PLAIN | {
    "lat": 36.59, "lon": -84.285, "min_elevation_deg": 40, "transmitters": "mobile",
    "dem": EXAMPLES / "jacksboro" / "jacksboro.tif", "fs_psd_dbw_4khz": -46,
}  # fmt: skip


def distance_km(**keys):
    return zonecast.separation(**keys).tables["separations"]["distance_km"][0]


def test_path_has_just_the_required_loss_at_the_distance_of_sa1626_table_5():
    found_km = zonecast.separation(**PLAIN).tables["azimuths"]["distance_km"][3]
    lat, lon = destination(40, -100, 90, found_km)
    path = zonecast.path(
        lat=40, lon=-100, other_lat=float(lat), other_lon=float(lon), zone="A2", freq_ghz=15,
        time_pct=0.1, horizon_gain_dbi=7, other_horizon_gain_dbi=49,
    )  # fmt: skip
    assert found_km == pytest.approx(293, abs=5)  # SM.1448's, which derives from P.452
    assert path.tables["paths"]["loss_db"][0] == pytest.approx(196.3, abs=0.05)


def test_sea_lengthens_the_distance_and_a_horizon_shortens_it():
    shielded = zonecast.separation(**PLAIN, horizon_deg=1)
    assert warned(shielded, "horizon_as_ridge")
    shielded_km = shielded.tables["separations"]["distance_km"][0]
    assert shielded_km < distance_km(**PLAIN) - 50 < distance_km(**PLAIN | {"zone": "B"}) - 100


def test_on_terrain_the_distance_is_that_of_the_farthest_exposed_place():
    result = zonecast.separation(**HILLS)
    assert warned(result, "search_ends")
    worst = result.tables["azimuths"].sort_values("distance_km").iloc[-1]
    margins_db = []
    for offset_km in (-0.083, 0.17, 0.5):
        lat, lon = destination(
            36.59, -84.285, worst["azimuth_deg"], worst["distance_km"] + offset_km
        )
        path = zonecast.path(
            lat=36.59, lon=-84.285, other_lat=float(lat), other_lon=float(lon), dem=HILLS["dem"],
            freq_ghz=15, time_pct=0.1, other_height_m=2,
        )  # fmt: skip
        margins_db.append(path.tables["paths"]["loss_db"][0] - worst["required_loss_db"])
    assert margins_db[0] < 0 < min(margins_db[1:])


@pytest.mark.thorough
def test_a_distance_beyond_the_dem_stops_unless_there_is_a_fallback():
    strong = HILLS | {"fs_psd_dbw_4khz": 20}
    with pytest.raises(InputError, match="missing terrain on land"):
        distance_km(**strong)
    assert distance_km(**strong, fallback_ground_m=400) > 20


def test_limits_and_unused_keys_are_said():
    result = zonecast.separation(**PLAIN | {"zone": "B"}, freq_ghz=2, criterion_dbw_4khz=-300)
    assert result.tables["separations"]["limit"][0] == "maximum"
    assert warned(zonecast.separation(**PLAIN | {"model": "sm1448"}, n0=300), "unused_key", "n0")
    with refused("out_of_range", key="freq_ghz"):
        distance_km(**PLAIN, freq_ghz=60)


def outside_share(keys, radius_km):
    """Of the zone that loss_map draws, pixel by pixel."""
    result = zonecast.separation(**keys, model="p452")
    zones = zonecast.loss_map(**keys, freq_ghz=15, time_pct=0.1, radius_km=radius_km).layers[
        "zones"
    ]
    zone, contour = shapely.union_all(zones.geometry), result.layers["contours"].geometry.item()
    return (zone - contour).area / zone.area, result


@pytest.mark.thorough
def test_the_contour_holds_the_whole_zone_of_loss_map_in_the_eifel(reference):
    keys = {
        "lat": 50.5, "lon": 6.5, "gain_dbi": 55, "min_elevation_deg": 10, "transmitters": ["away"],
        "fs_psd_dbw_4khz": -45, "fallback_ground_m": 0, "dem": reference / "dem/N50E006.hgt",
    }  # fmt: skip
    assert outside_share(keys, 30)[0] < 1e-4


def test_a_coarse_step_of_azimuth_loses_no_hilltop():
    keys = {name: HILLS[name] for name in ("lat", "lon", "min_elevation_deg", "dem")} | {
        "gain_dbi": 55, "transmitters": ["away"], "fs_psd_dbw_4khz": -46, "fallback_ground_m": 300,
    }  # fmt: skip
    share, result = outside_share(keys, 12)
    assert share < 1e-3
    table = result.tables["azimuths"]
    assert (table["worst_km"] >= table["distance_km"]).all()
    assert (table["worst_km"] > table["distance_km"] + 1).any()
    assert table["worst_km"].max() == result.tables["separations"]["distance_km"].item()


def test_screen_finds_no_margin_for_a_sector_at_the_separation_distance():
    station = {
        "lat": 40, "lon": -100, "zone": "A2", "freq_ghz": 8.2, "gain_dbi": 55, "pattern": "sa509",
        "min_elevation_deg": 10, "base_preset": "macro7",
    }  # fmt: skip
    keys = station | {"model": "p452", "transmitters": ["base"], "criterion_dbw_4khz": -170}
    km = distance_km(**keys, time_pct=1)
    lat, lon = destination(40, -100, 0, km)
    sector = {"name": ["A"], "lat": [float(lat)], "lon": [float(lon)], "azimuth_deg": [180]}
    found = zonecast.screen(
        **station, criterion="-170 dBW/4kHz at 1 %",
        base_stations=pd.DataFrame(sector | {"freq_ghz": [8.2]}),
    )  # fmt: skip
    assert found.tables["screening"]["margin_db"].item() == pytest.approx(0.3, abs=0.7)
    assert distance_km(**keys, time_pct=1, beam_statistics="highest") > km


@pytest.mark.thorough
def test_fetched_terrain_is_searched_only_as_far_as_the_zone_needs(monkeypatch, tmp_path):
    with serving(monkeypatch, tmp_path) as mirror:
        mirror.add(4, 6, lambda lat, lon: 50)  # 400 km away
        land = [(1, 7), (-2, 5), *product(range(-2, 3), (8, 9))]  # two islands, and Gabon
        for corner in land:
            mirror.add(*corner, lambda lat, lon: 0)
        result = zonecast.separation(
            **SAO_TOME, dem="copernicus", model="p452", profile_step_m=1000, transmitters="away",
            fs_psd_dbw_4khz=-5, min_elevation_deg=30,
        )  # fmt: skip
    assert tile_name(0, 6) in mirror.tiles_asked
    assert tile_name(4, 6) not in mirror.tiles_asked
    assert 200 < result.tables["separations"]["distance_km"].item() < 270
    assert warned(result, "search_ends", "300")
