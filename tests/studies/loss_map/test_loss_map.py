import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from rasterio.transform import from_origin

import zonecast
from support import EXAMPLES, refused, warned
from zonecast.base.errors import InputError
from zonecast.geo.geodesy import destination, geodesic
from zonecast.geo.grids import Grid

SITE = {"lat": 36.59, "lon": -84.245, "freq_ghz": 8, "time_pct": 1}
DEM = EXAMPLES / "jacksboro" / "jacksboro.tif"


def pixels(result):
    raster = result.rasters["loss"]
    grid = Grid(raster.bounds, raster.values.shape)
    return raster.values, *np.meshgrid(grid.lat, grid.lon, indexing="ij")


def test_pixels_are_where_the_raster_says_and_agree_with_path():
    loss_db, lat, lon = pixels(zonecast.loss_map(**SITE, dem=DEM, radius_km=10, resolution_m=100))
    assert loss_db.shape == (201, 201)
    assert (lat[100, 100], lon[100, 100]) == pytest.approx((36.59, -84.245), abs=1e-9)
    distance_km = geodesic(36.59, -84.245, lat, lon)[0]
    assert distance_km[100, 101] == pytest.approx(0.1) == distance_km[99, 100]
    assert np.isfinite(loss_db[distance_km < 9.999]).all()
    assert np.isnan(loss_db[distance_km > 10.001]).all()
    chosen = np.random.default_rng(0).choice(np.flatnonzero(np.isfinite(loss_db)), 25)
    exact = [
        zonecast.path(**SITE, dem=DEM, other_lat=lat.flat[n], other_lon=lon.flat[n]) for n in chosen
    ]
    errors_db = [path.tables["paths"]["loss_db"][0] for path in exact] - loss_db.flat[chosen]
    assert np.median(np.abs(errors_db)) < 0.2


def test_a_ridge_casts_a_shadow_and_trees_add_loss(tmp_path):
    heights = np.zeros((300, 300), "float32")
    heights[:, 180] = 200
    for name, values in (("ridge", heights), ("trees", 0 * heights + 20)):
        with rasterio.open(
            tmp_path / f"{name}.tif", "w", driver="GTiff", width=300, height=300, count=1,
            dtype="float32", crs="EPSG:4326", transform=from_origin(-84.395, 36.74, 0.001, 0.001),
        ) as file:  # fmt: skip
            file.write(values, 1)
    keys = SITE | {"dem": tmp_path / "ridge.tif", "radius_km": 8, "resolution_m": 200}
    bare = pixels(zonecast.loss_map(**keys))[0]
    wooded = pixels(zonecast.loss_map(**keys, clutter=tmp_path / "trees.tif"))[0]
    assert bare[40, 70] > bare[40, 10] + 30
    assert wooded[40, 10] > bare[40, 10] + 15


@pytest.mark.parametrize("place", [(0, 179.99), (0, -179.99), (-90, 0), (89.98, 30)])
def test_free_space_zone_is_a_circle_even_across_180_and_at_the_poles(place):
    result = zonecast.loss_map(
        lat=place[0], lon=place[1], freq_ghz=1, height_m=300, other_height_m=300, radius_km=6,
        required_loss_db=92.4 + 20 * np.log10(4),
    )  # fmt: skip
    (zone,) = result.layers["zones"].to_dict("records")
    assert zone["geometry"].is_valid
    assert zone["area_km2"] == pytest.approx(np.pi * 16, rel=0.02)
    assert zone["max_distance_km"] == pytest.approx(4, abs=0.03)


def test_zones_equal_the_separation_distances_of_the_same_transmitter():
    keys = {
        "lat": 40, "lon": -100, "freq_ghz": 15, "time_pct": 0.1, "gain_dbi": 55, "zone": "A2",
        "pattern": "sa509", "min_elevation_deg": 10, "transmitters": ["toward", "away"],
    }  # fmt: skip
    zones = zonecast.loss_map(**keys, radius_km=320, resolution_m=2000).layers["zones"]
    separations = zonecast.separation(**keys, model="p452").tables["separations"]
    assert zones["max_distance_km"].tolist() == pytest.approx(separations["distance_km"], abs=1.5)


def test_zone_holds_the_pixels_that_fail_and_says_when_it_is_cut():
    result = zonecast.loss_map(**SITE, dem=DEM, radius_km=8, required_loss_db=[140, 10])
    loss_db, lat, lon = pixels(result)
    (shape,) = result.layers["zones"].geometry
    core = geodesic(36.59, -84.245, lat, lon)[0] < 7.8
    assert (shapely.contains_xy(shape, lon[core], lat[core]) == (loss_db[core] < 140)).all()
    assert warned(result, "zone_reaches_edge")
    assert result.runs[0].findings["Loss under 10 dB"] == "nowhere on the map"


def test_a_map_with_no_zone_is_written(tmp_path):
    result = zonecast.loss_map(**SITE, radius_km=0.05, resolution_m=500, required_loss_db=1)
    zonecast.save(result, tmp_path)
    assert result.layers["zones"].empty
    assert (tmp_path / "loss_map_loss.tif").exists()


def test_missing_terrain_stops_the_map_unless_there_is_a_fallback():
    keys = SITE | {"dem": DEM, "radius_km": 18, "resolution_m": 400}
    with refused("missing_terrain", key="dem"):
        zonecast.loss_map(**keys)
    assert warned(zonecast.loss_map(**keys, fallback_ground_m=400), "fallback_ground", "400")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"radius_km": 1000, "resolution_m": 1}, "resolution_m: .* the limit is 30,000,000"),
        ({"radius_km": 1000, "profile_step_m": 1}, "profile_step_m: .* the limit"),
        ({"gain_dbi": 50}, "sat_lon: missing"),
    ],
)
def test_too_much_or_too_little_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        zonecast.loss_map(**SITE, **keys)


def test_a_base_station_zone_over_a_smooth_earth_ends_where_screen_finds_no_margin():
    station = {"lat": 45, "lon": 60, "freq_ghz": 8.2, "zone": "A2", "gain_dbi": 55}
    station |= {"min_elevation_deg": 5, "base_preset": "macro7"}
    keys = {"transmitters": ["base"], "criterion_dbw_4khz": "-130 dBW/10MHz", "time_pct": 20}
    result = zonecast.loss_map(**station, **keys, radius_km=60, resolution_m=1000)
    (zone,) = result.layers["zones"].itertuples()
    assert (zone.transmitter, np.isnan(zone.required_loss_db)) == ("base", True)

    def margin_db(distance_km):
        lat, lon = destination(45, 60, 0, distance_km)
        sector = {"lat": [float(lat)], "lon": [float(lon)], "azimuth_deg": 180, "freq_ghz": 8.2}
        found = zonecast.screen(
            **station, bandwidth_mhz=20, base_stations=pd.DataFrame(sector),
            criterion="-130 dBW/10MHz at 20 %",
        )  # fmt: skip
        return found.tables["screening"]["single_margin_db"][0]

    assert margin_db(zone.max_distance_km - 0.7) < 0 < margin_db(zone.max_distance_km + 0.7)
    keys |= {"beam_statistics": "highest", "radius_km": 60, "resolution_m": 1000}
    assert zonecast.loss_map(**station, **keys).layers["zones"]["area_km2"][0] > zone.area_km2


def test_the_worst_month_is_that_of_path():
    keys = SITE | {"worst_month": True, "zone": "A2"}
    loss_db, lat, lon = pixels(zonecast.loss_map(**keys, radius_km=80, resolution_m=8000))
    end = {"other_lat": lat[2, 10], "other_lon": lon[2, 10]}
    month_db, year_db = (
        zonecast.path(**keys | {"worst_month": month}, **end).tables["paths"]["loss_db"][0]
        for month in (True, False)
    )
    assert loss_db[2, 10] == pytest.approx(month_db, abs=0.2)
    assert month_db < year_db - 3
