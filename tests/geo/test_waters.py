from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from rasterio.transform import from_origin

import zonecast
from support import warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.geo.coastline import surroundings
from zonecast.geo.zones import WorldZones, Zone
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_terrain
from zonecast.scene.land.zones import terrain_if_given, zones_round

DATA = Path(__file__).parents[1] / "readers" / "terrain" / "data"
AKTAU = {"freq_ghz": 6, "lat": 43.65, "lon": 51.2, "other_lat": 43.55, "other_lon": 51.05}
NICE = {"lat": 43.70, "lon": 7.27, "other_lat": 42.565, "other_lon": 8.757, "freq_ghz": 8.4}
NICE |= {"time_pct": 1, "height_m": 15, "other_height_m": 40}


@pytest.fixture
def dem(tmp_path):
    def write(west, north, heights, size_deg=1.0, cells=200):
        step = size_deg / cells
        lon, lat = np.meshgrid(
            *(np.array([west, north]) + np.c_[np.arange(cells) + 0.5] * [step, -step]).T
        )
        path, grid = (
            tmp_path / f"{len(list(tmp_path.iterdir()))}.tif",
            from_origin(west, north, step, step),
        )
        with rasterio.open(
            path, "w", "GTiff", cells, cells, 1, "EPSG:4326", grid, "float32"
        ) as file:
            file.write(np.broadcast_to(heights(lat, lon), lat.shape).astype("float32"), 1)
        return path

    with collecting():
        yield write


def opened(dem, **more):
    return open_terrain(P452Keys.build({"dem": dem, **more}))


def loss_db(result):
    return result.tables["paths"]["loss_db"][0]


def wet(lat, lon):
    return WorldZones().at(lat, lon) >= Zone.B


def test_the_shore_of_the_caspian_is_no_cliff():
    result = zonecast.path(**AKTAU, dem=DATA / "caspian.tif")
    assert loss_db(result) == pytest.approx(132.4, abs=0.05)
    assert not warned(result, "below_sea_level")


def test_a_profile_table_keeps_the_level_of_inland_water():
    table = zonecast.path(**AKTAU, dem=DATA / "caspian.tif").tables["profile"]
    for profile in (table, table.drop(columns="zone")):
        assert loss_db(zonecast.path(**AKTAU, profile=profile)) == pytest.approx(132.4, abs=0.05)
    dead_sea = pd.DataFrame({"distance_km": range(5), "zone": ["A2", "C", "C", "C", "A2"]})
    dead_sea["ground_m"] = [-420, -430, -700, -430, -400]
    result = zonecast.path(lat=31.5, lon=35.4, freq_ghz=6, profile=dead_sea)
    assert result.tables["profile"]["ground_m"].tolist() == [-420] * 4 + [-400]


def test_lake_superior_keeps_its_level_past_the_dem():
    ends = {"lat": 46.54, "lon": -87.42, "other_lat": 47, "other_lon": -87.3}
    result = zonecast.path(**ends, freq_ghz=6, dem=DATA / "lake-shore.tif")
    assert result.tables["profile"]["ground_m"].agg(["min", "max"]).tolist() == pytest.approx(
        [183, 190]
    )
    assert warned(result, "water_level", "183")


@pytest.mark.parametrize(
    ("lat", "lon", "bed_m", "level_m"),
    [(-1, 33, 1070, 1134), (53.3, 108, -1100, 456), (43.6, -78, -100, 75), (39, 51, -900, -28)],
)
def test_the_bed_of_a_lake_is_raised_to_its_own_surface(dem, lat, lon, bed_m, level_m):
    terrain = opened(dem(lon - 0.5, lat + 0.5, lambda lat, lon: bed_m))
    assert terrain.ground_m(lat, lon) == level_m


def test_the_users_own_inland_water_is_not_put_at_sea_level(dem):
    lake = pd.DataFrame({"zone": ["C"], "wkt": [shapely.box(35.4, 31, 35.6, 31.8).wkt]})
    terrain = opened(dem(35.3, 31.7, lambda lat, lon: -430, 0.4), zone_map=lake)
    assert terrain.ground_m(31.5, 35.5) == pytest.approx(-430)
    with pytest.raises(InputError, match="missing terrain"):
        terrain.ground_m(31.1, 35.5)


def test_a_station_within_the_maps_error_of_a_coast_is_on_it():
    result = zonecast.path(**NICE)
    assert loss_db(result) == pytest.approx(155.8, abs=0.05)
    assert warned(result, "coast_nearer", "coast_km", "0")
    assert loss_db(zonecast.path(**NICE, coast_km=2.6)) > loss_db(result) + 3


@pytest.mark.parametrize("sea_m", [0, -50, np.nan])
def test_a_dem_finds_the_coast_that_the_map_misses(dem, sea_m):
    terrain = opened(dem(7.2, 43.75, lambda lat, lon: np.where(lat > 43.695, 8, sea_m), 0.2))
    assert not wet(np.array([43.69]), np.array([7.28]))[0]
    profile = terrain.profiles(43.70, 7.27, 43.6, 7.4)
    assert profile.distance_km[profile.zone >= Zone.B][0] == pytest.approx(0.76, abs=0.12)
    assert profile.coast_uncertainty_km == 0


def test_coastal_land_ends_at_100_m_or_50_km_from_its_water(dem):
    def zones(west, north, height_m, lat, lon, **more):
        keys = P452Keys.build({"dem": dem(west, north, lambda lat, lon: height_m, 1.5), **more})
        found = zones_round(keys, terrain_if_given(keys), lat[0], lon[0])
        return [Zone(zone).name for zone in found.at(np.array(lat), np.array(lon))]

    landes = [44.2, 44.2, 44.2], [-1.5, -1.0, -0.4]  # at sea, and 25 and 72 km inland
    assert zones(-1.6, 45, 90, *landes) == ["B", "A1", "A2"]
    assert zones(-1.6, 45, 110, *landes) == ["B", "A2", "A2"]
    assert zones(-1.6, 45, 110, *landes, zone="A1") == ["A1"] * 3
    own = pd.DataFrame({"zone": ["A1"], "wkt": [shapely.box(-1.1, 44, -0.9, 44.3).wkt]})
    assert zones(-1.6, 45, 110, [44.2, 44.4], [-1.0, -1.0], zone_map=own) == ["A1", "A2"]
    by_lake_victoria = [-1.0], [31.6]
    assert zones(31, 0, 1220, *by_lake_victoria) == ["A1"]
    assert zones(31, 0, 1250, *by_lake_victoria) == ["A2"]


def test_radials_and_single_points_have_the_same_zones(dem):
    terrain = opened(dem(-1.6, 45, lambda lat, lon: np.maximum(0, 400 * (lon + 1.28)), 1.5))
    profile = terrain.radials(44.2, -1.5, np.array([90.0]), np.array([900]))
    exact = terrain.toward(44.2, -1.5, np.array([90.0]), profile.distance_km[-1:])
    assert set(profile.zone) == {Zone.A1, Zone.A2, Zone.B}
    assert (profile.zone == exact.zone).all()


def test_on_sao_tome_the_refined_coast_is_the_dems(reference):
    tile = reference / "copernicus" / "Copernicus_DSM_COG_10_N00_00_E006_00_DEM.tif"
    lat, lon = (grid.ravel() for grid in np.mgrid[0.01:0.45:0.004, 6.4:6.8:0.004])
    with collecting():
        terrain = opened(tile)
        land, refined = terrain.ground_m(lat, lon) > 1, terrain.zones_at(lat, lon) < Zone.B
    assert (wet(lat, lon) == land).sum() > 0.05 * land.sum()
    assert (refined != land).sum() < 0.005 * land.sum()


@pytest.mark.parametrize(
    ("lat", "lon", "hot"), [(1.35, 103.8, True), (25, 55.5, True), (50, 7, False)]
)
def test_the_default_refractivity_is_called_too_kind_only_in_hot_climates(lat, lon, hot):
    ends = {"lat": lat, "lon": lon, "other_lat": lat + 0.5, "other_lon": lon, "freq_ghz": 8}
    assert warned(zonecast.path(**ends), "hot_climate") == hot
    assert not warned(zonecast.path(**ends, delta_n=60, n0=380), "hot_climate")


def test_a_lake_beyond_the_edge_of_a_dem_does_not_make_that_edge_a_hole(dem):
    result = zonecast.horizon(lat=46.2, lon=-88, dem=dem(-88.1, 46.3, lambda lat, lon: 450, 0.2))
    assert warned(result, "dem_ends", "200")


def test_a_points_surroundings_do_not_depend_on_the_points_asked_with_it():
    random = np.random.default_rng(3)
    lat, lon = random.uniform(49, 55, 300), random.uniform(2, 9, 300)
    alone = [surroundings(WorldZones(), lat[[n]], lon[[n]])[0] for n in range(300)]
    assert alone == surroundings(WorldZones(), lat, lon).tolist()
