from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import shapely
from rasterio.transform import rowcol, xy

import zonecast
from landscapes import (
    GEOD,
    JACKSBORO,
    LAT,
    LON,
    STATION,
    away,
    hills,
    jacksboro_links,
    link,
    register,
    ridge,
    write_dem,
)
from support import refused, warned
from terrain_server import serving
from zonecast.base import runtime_estimate
from zonecast.base.errors import InputError
from zonecast.sharing.siting import block, survey

HILLS = [-84.39, 36.47, -84.10, 36.71]
PLAIN = [LON - 0.1, LAT - 0.05, LON + 0.12, LAT + 0.05]
WEST = link(away(270, 12), away(270, 15))
GSO = {"min_elevation_deg": None, "rain_zone": "K"}
KINDS = {
    "tracking": {},
    "satellite": GSO | {"sat_lon": -25},
    "arc": GSO | {"arc_lon": [-130, -40], "criterion": "ap7"},
    "transmit": {"power_dbw_hz": -50, "criterion": "i_over_n"},
}


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return write_dem(tmp_path_factory.mktemp("dem") / "ridge.tif", ridge)


def siting(**keys):
    usual = {"area": PLAIN, "resolution_m": 250, "links": register(WEST), "sites": 2}
    return zonecast.siting(**(STATION | usual | keys))


def test_a_site_is_undecided_if_the_radius_leaves_out_a_link():
    weak, strong = WEST | {"power_dbw": -90}, link(away(90, 60), away(90, 55), power_dbw=15)
    assert siting(links=register(weak), radius_km=40).verdict.state == "met"
    assert siting(links=register(weak, strong)).verdict.state == "exceeded"
    assert siting(links=register(weak, strong), radius_km=40).verdict.state == "neither"


def value(raster, lat, lon):
    return raster.values[rowcol(raster.transform, lon, lat)]


def screened(places, **keys):
    keys.pop("rain_zone", None)
    rows = pd.DataFrame(places, columns=["lat", "lon"])
    return zonecast.screen(**(STATION | keys), rows=rows).tables["screening"]


def random_cells(raster, count):
    cells = np.random.default_rng(0).permutation(np.argwhere(np.isfinite(raster.values)))[:count]
    lon, lat = xy(raster.transform, *cells.T)
    return np.column_stack([lat, (lon + 180) % 360 - 180]), raster.values[tuple(cells.T)]


@pytest.mark.thorough
@pytest.mark.parametrize("kind", KINDS)
def test_sites_and_raster_agree_with_screen_on_real_terrain(kind):
    keys = KINDS[kind] | {"dem": JACKSBORO, "links": jacksboro_links(12)}
    result = siting(**keys, area=HILLS, resolution_m=300, sites=3, spacing_km=5)
    sites = result.layers["sites"]
    exact = screened(sites[["lat", "lon"]], **keys)
    assert sites["rank"].tolist() == [1, 2, 3]
    assert sites["margin_db"].is_monotonic_decreasing
    assert sites["margin_db"].to_numpy() == pytest.approx(exact["margin_db"], abs=1e-9)
    assert sites["worst_link"].tolist() == exact["worst_link"].tolist()
    for one, other in combinations(sites.itertuples(), 2):
        assert GEOD.inv(one.lon, one.lat, other.lon, other.lat)[2] >= 5000
    assert (
        value(result.rasters["margin"], sites["lat"][0], sites["lon"][0])
        == sites["raster_margin_db"][0]
    )
    places, mapped_db = random_cells(result.rasters["margin"], 10)
    assert mapped_db == pytest.approx(screened(places, **keys)["margin_db"], abs=0.3)


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_estimating_the_weaker_links_leaves_no_cell_too_hopeful(seed, tmp_path, monkeypatch):
    """On made-up hills of any height, against a raster in which every link is traced."""
    random = np.random.default_rng(seed)
    dem = write_dem(tmp_path / "hills.tif", hills(random, 10 ** random.uniform(1, 2.7)), 0.6, 0.003)
    ends = random.uniform((LAT - 0.55, LON - 0.55), (LAT + 0.55, LON + 0.55), (60, 2, 2))
    powers_dbw = random.uniform(-20, 10, len(ends))
    rows = [link(*pair, power_dbw=dbw) for pair, dbw in zip(ends, powers_dbw, strict=True)]
    keys = list(KINDS.values())[seed] | {"dem": dem, "links": register(*rows), "resolution_m": 400}

    def margins_db(samples):
        monkeypatch.setattr(block, "TRACE_ALL_SAMPLES", samples)
        return siting(**keys, sites=1, recheck=1).rasters["margin"].values

    errors_db = margins_db(0) - margins_db(np.inf)
    assert errors_db.any() or "power_dbw_hz" in keys  # then only the worst link counts
    assert errors_db.max() < 3
    assert np.percentile(np.abs(errors_db), 99) < 0.5


@pytest.mark.thorough
def test_a_link_seen_where_the_arc_meets_the_horizon_gets_the_main_beam():
    """From here the arc sets due west-south-west, at an azimuth of 262.8°."""
    keys = GSO | {"arc_lon": [-179, -100], "links": register(link(away(263, 9), away(263, 15)))}
    area = [LON - 0.002, LAT - 0.004, LON + 0.002, LAT + 0.004]
    raster = siting(**keys, area=area, resolution_m=60, sites=1, recheck=1).rasters["margin"]
    places, mapped_db = random_cells(raster, 20)
    exact_db = screened(places, **keys)["margin_db"]
    assert np.ptp(exact_db) > 20
    assert (mapped_db - exact_db).between(-2, 0.3).all()


def sectors(count):
    random = np.random.default_rng(0)
    lat, lon = np.transpose([away(*way) for way in random.uniform((0, 8), (360, 16), (count, 2))])
    return pd.DataFrame({"lat": lat, "lon": lon, "freq_ghz": 8.475, "preset": "macro7"})


@pytest.mark.parametrize("samples", [0, np.inf], ids=["estimated", "traced"])
def test_the_raster_of_base_stations_is_near_screen_and_not_more_optimistic(
    dem, samples, monkeypatch
):
    monkeypatch.setattr(block, "TRACE_ALL_SAMPLES", samples)
    keys = {"dem": dem, "base_stations": sectors(3), "links": None}
    result = siting(**keys, area=[LON + 0.03, LAT, LON + 0.08, LAT + 0.03], sites=1, recheck=1)
    places, mapped_db = random_cells(result.rasters["margin"], 6)
    errors_db = mapped_db - screened(places, **keys)["margin_db"]
    assert -5 < errors_db.min() <= errors_db.max() < 1
    assert len(result.layers["base_stations"]) == 9
    assert "links" not in result.layers


@pytest.mark.thorough
@pytest.mark.parametrize(
    "keys",
    [
        {"unwanted_dbw_mhz": -40, "filter_rejection_db": 27, "criterion": "ap7", "service": "srs"},
        {"unwanted_dbw_mhz": -40, "filter_rejection_db": 27, "power_dbw_hz": -50},
        {"blocking_dbw": -170},
        {"worst_month": True, "criterion": "-170 dBW/MHz at 1 %"},
    ],
)
def test_the_raster_follows_screen_beside_the_band_and_in_the_worst_month(keys):
    keys = keys | {"links": register(WEST | {"freq_ghz": 8.4949}, WEST | {"freq_ghz": 8.52})}
    raster = siting(**keys, resolution_m=2000, sites=1, recheck=1).rasters["margin"]
    places, mapped_db = random_cells(raster, 4)
    assert mapped_db == pytest.approx(screened(places, **keys)["margin_db"], abs=0.05)


def test_each_site_is_explained_as_screen_explains_it(dem, tmp_path):
    lower, upper = WEST | {"freq_ghz": 8.445}, link(away(0, 12), away(0, 15), freq_ghz=8.505)
    links = register(link((95, 0), (0, 0)), lower, upper).drop(columns="name")
    links.to_csv(tmp_path / "links.csv", index=False)
    keys = {"dem": dem, "links": tmp_path / "links.csv", "bandwidth_mhz": 80}
    result = siting(**keys, resolution_m=500)
    for site in result.layers["sites"].itertuples():
        check = zonecast.screen(**STATION | keys, lat=site.lat, lon=site.lon)
        own = result.tables["channels"].query(f"rank == {site.rank}")
        columns = ["low_ghz", "high_ghz", "margin_db"]
        assert own[columns].to_numpy() == pytest.approx(
            check.tables["channels"][columns].to_numpy()
        )
        assert own["margin_db"].tolist()[1] == np.inf
        summary = check.tables["screening"].iloc[0]
        assert site.independent_margin_db == pytest.approx(summary["independent_margin_db"])
        paths = result.layers["worst_paths"].query(f"rank == {site.rank}").set_index("part")
        assert paths["link"].tolist() == [site.worst_link] * 2
        assert paths.geometry["path"].distance(site.geometry) < 1e-9
    # The file's second row is rejected, and the others keep the numbers that an editor shows.
    assert result.tables["rejected"]["row"].tolist() == [2]
    for table in ("dominant_links", "site_links"):
        assert set(result.tables[table]["row"]) == {3, 4}
        assert all(str(each.row) in each.link for each in result.tables[table].itertuples())


@pytest.mark.thorough
def test_plot_m_ranks_a_site_deep_in_a_shadow_above_one_at_its_edge(tmp_path):
    """A wall hides the link from all to the east of it, as far as its north end."""

    def wall(north_km, east_km):
        return 200 + 150 * ((np.abs(east_km) < 0.15) & (north_km < 0))

    keys = {"dem": write_dem(tmp_path / "wall.tif", wall), "links": register(WEST)}
    places = {"Edge": away(180, 0.25, *away(90, 2)), "Deep": away(180, 3, *away(90, 6))}
    own = pd.DataFrame([(name, *at) for name, at in places.items()], columns=["name", "lat", "lon"])
    plain = zonecast.siting(**STATION, **keys, shortlist=own).layers["sites"].set_index("site")
    keys["required_margin_db"] = plain["margin_db"].min() - 3
    result = zonecast.siting(**STATION, **keys, shortlist=own, plot_m=400)
    sites = result.layers["sites"].set_index("site")
    assert "plot_margin_db" not in plain
    assert sites["status"].to_dict() == {"Deep": "best", "Edge": "low margin"}
    assert sites.at["Edge", "plot_margin_db"] < sites.at["Edge", "margin_db"] - 25
    found = siting(**keys, plot_m=400, resolution_m=400).layers["sites"]
    assert found["plot_margin_db"].is_monotonic_decreasing
    assert (found["margin_db"] - found["plot_margin_db"]).between(0, 10).all()


def test_a_site_whose_horizon_runs_off_the_dem_says_so(dem):
    """The DEM ends 17.3 km to the west."""
    places = {"Middle": away(270, 4), "Rim": away(270, 16.3)}
    own = pd.DataFrame([(name, *at) for name, at in places.items()], columns=["name", "lat", "lon"])
    keys = STATION | {"links": register(WEST), "dem": dem, "shortlist": own}
    result = zonecast.siting(**keys)
    sites = result.layers["sites"].set_index("site")
    assert sites["horizon_off_dem"].to_dict() == {"Middle": False, "Rim": True}
    assert sites["dem_edge_km"].to_dict() == pytest.approx({"Middle": 13.3, "Rim": 1}, rel=0.05)
    assert warned(result, "horizon_off_dem", "1.0")
    # A crest like that to the east would, at the western edge, hide a satellite 0.8° high.
    low = zonecast.siting(**keys | GSO | {"sat_lon": LON - 77.8}).layers["sites"]
    assert low["horizon_off_dem"].all()


def test_work_of_hours_is_announced_before_it_starts():
    def stop(words):
        raise KeyboardInterrupt(words)

    keys = {"dem": JACKSBORO, "links": jacksboro_links(200), "area": [-84.35, 36.5, -84.14, 36.68]}
    with (
        runtime_estimate.announced_by(stop),
        pytest.raises(KeyboardInterrupt, match="larger resolution_m"),
    ):
        siting(**keys, resolution_m=5)


def test_copernicus_gives_the_raster_that_screen_does(monkeypatch, tmp_path, reference):
    with serving(monkeypatch, tmp_path):
        keys = {"dem": "copernicus30", "links": register(link((0.35, 6.7), (0.37, 6.65)))}
        keys["radius_km"] = 100
        result = siting(**keys, area=[6.6, 0.2, 6.7, 0.3], resolution_m=1000, sites=1, recheck=1)
        places, mapped_db = random_cells(result.rasters["margin"], 5)
        assert mapped_db == pytest.approx(screened(places, **keys)["margin_db"], abs=0.3)


def test_a_ridge_casts_a_shadow_and_the_best_site_is_in_it(dem):
    result = siting(dem=dem)
    lit, shaded = (value(result.rasters["margin"], *away(90, km)) for km in (1, 7))
    assert shaded > lit + 30
    assert (result.layers["sites"]["lon"] > away(90, 3)[1]).all()
    assert set(result.tables["site_links"]["link"]) == {"L1"}
    assert result.tables["site_horizons"].groupby("rank").size().tolist() == [360, 360]


def test_the_dominant_link_is_the_nearer_of_two_alike():
    east = link(away(90, 12), away(90, 15))
    other_band = link(away(0, 1), away(0, 5), freq_ghz=6)
    result = siting(links=register(other_band, WEST, east))
    dominant = result.rasters["dominant"]
    assert (value(dominant, *away(270, 5)), value(dominant, *away(90, 5))) == (2, 3)
    assert result.tables["dominant_links"]["link"].tolist() == ["L3", "L2"]
    assert warned(result, "smooth_earth")


def test_channels_of_one_mast_add_as_in_screen():
    links = register(WEST, WEST, WEST | {"freq_ghz": 8.5}, WEST | {"tx_height_m": 80})
    places, mapped_db = random_cells(siting(links=links, bandwidth_mhz=80).rasters["margin"], 8)
    exact = screened(places, links=links, bandwidth_mhz=80)
    assert mapped_db == pytest.approx(exact["margin_db"], abs=0.05)


def test_tiles_leave_no_seams(dem, monkeypatch):
    whole = siting(dem=dem).rasters
    monkeypatch.setattr(survey, "_TILE_CELLS", (20, 20))
    tiled = siting(dem=dem).rasters
    assert whole["margin"].values == pytest.approx(tiled["margin"].values, abs=0.01)
    assert np.mean(whole["constraints"].values != tiled["constraints"].values) < 0.01


def test_suitable_areas_are_the_cells_that_meet_everything(dem):
    result = siting(dem=dem, required_margin_db=10, max_slope_deg=10)
    areas, margin = result.layers["suitable_areas"], result.rasters["margin"]
    good = (margin.values >= 10) & (result.rasters["constraints"].values == 0)
    lon, lat = xy(margin.transform, *np.indices(good.shape).reshape(2, -1))
    assert 0 < good.mean() < 1
    assert (shapely.contains_xy(areas.union_all(), lon, lat) == good.ravel()).all()
    true_km2 = abs(GEOD.geometry_area_perimeter(areas.union_all())[0]) / 1e6
    assert areas["area_km2"].sum() == pytest.approx(true_km2, rel=0.01)


def test_exclusion_slope_and_horizon_fall_where_geometry_puts_them(dem):
    north = shapely.box(LON - 1, LAT + 0.02, LON + 1, LAT + 1)
    result = siting(dem=dem, exclude=north, max_slope_deg=10, min_elevation_deg=5)
    rasters = result.rasters
    # The flanks slope at 16.7°, and the crest, 290 m up, is 5° high from 3.3 km off.
    expected = {-1.0: 0, 0.0: 5, 2.3: 4, 3.7: 4, 6.0: 5, 7.0: 0}
    assert {km: value(rasters["constraints"], *away(90, km)) for km in expected} == expected
    assert value(rasters["constraints"], LAT + 0.03, LON) == 1
    assert np.isnan(value(rasters["margin"], LAT + 0.03, LON))
    sites = result.layers["sites"]
    assert len(sites) == 2
    assert not sites.intersects(north).any()
    assert (sites["max_horizon_deg"] <= 5).all()


@pytest.mark.thorough
def test_a_ridge_hides_only_the_satellite_behind_it(dem):
    def hidden(**keys):
        return [
            value(siting(dem=dem, **GSO | keys).rasters["constraints"], *away(90, km))
            for km in (1.5, 4.5)
        ]

    assert hidden(sat_lon=LON + 70) == [5, 0]
    assert hidden(sat_lon=LON + 70, max_blocked_pct=100) == [0, 0]


def test_sites_keep_off_the_sea_and_lakes():
    for west, south in ((3.4, 51.9), (6.3, 46.35)):  # off the Dutch coast; on Lake Geneva
        links = register(link((south, west + 1.5), (south, west + 1.6)))
        keys = {
            "area": [west, south, west + 0.9, south + 0.15],
            "links": links,
            "resolution_m": 1000,
        }
        result = siting(**keys)
        water = result.rasters["constraints"].values == 2
        assert 0.1 < water.mean() < 0.95
        for site in result.layers["sites"].itertuples():
            assert value(result.rasters["constraints"], site.lat, site.lon) == 0
    assert not siting(**keys, allow_water=True).rasters["constraints"].values.any()


def test_borders_are_kept_at_a_distance_and_named_for_coordination():
    """Montana meets Canada on the 49th parallel."""
    links = register(link((48.3, -108), (48.2, -108)))
    keys = {"area": [-108.2, 48.5, -107.8, 48.98], "links": links, "resolution_m": 1000}
    result = siting(**keys, min_border_km=20)
    edge = 49 - 20 / 111.2
    near = [value(result.rasters["constraints"], edge + turn, -108) for turn in (-0.02, 0.02)]
    assert near == [0, 3]
    best = result.layers["sites"].iloc[0]
    assert best["lat"] == pytest.approx(edge, abs=0.03)
    contour = zonecast.contour(
        lat=best["lat"], lon=best["lon"], freq_ghz=8.475, service="srs", gain_dbi=55,
        min_elevation_deg=10,
    )  # fmt: skip
    assert best["countries"] == ", ".join(contour.tables["countries"]["country"])
    assert "Canada" in best["countries"]
    topics = result.tables["administrations"].query("rank == 1")
    for column in ("administration", "status"):
        assert topics[column].tolist() == contour.tables["administrations"][column].tolist()


def test_countries_are_found_in_a_band_that_appendix_7_lacks():
    result = siting(links=register(WEST | {"freq_ghz": 9.5}), freq_ghz=9.5)
    assert result.layers["sites"]["countries"][0] == "United States of America"


@pytest.mark.thorough
def test_your_own_sites_are_ranked_and_told_why_they_fail(dem):
    places = {"Foot": away(90, 4.3), "Open": away(270, 2), "Shade": away(90, 9), "Bad": (95, 0)}
    places["Off the DEM"] = away(0, 100)
    own = pd.DataFrame([(name, *at) for name, at in places.items()], columns=["name", "lat", "lon"])
    result = zonecast.siting(**STATION, links=register(WEST), dem=dem, shortlist=own)
    sites = result.layers["sites"]
    assert sites["site"].tolist() == ["Shade", "Open", "Foot"]
    assert sites["status"].tolist() == ["best", "low margin", "horizon"]
    assert len(result.tables["rejected"]) == 2
    assert not result.rasters
    mixed = siting(dem=dem, shortlist=own[:3]).layers["sites"].set_index("site")
    assert len(mixed) == 5
    assert mixed.loc["Open", "raster_margin_db"] == pytest.approx(
        mixed.loc["Open", "margin_db"], abs=0.3
    )


def test_a_link_that_cannot_matter_needs_no_terrain(dem):
    keys = {"dem": dem, "criterion": "-120 dBW/MHz at 1 %", **GSO, "sat_lon": LON}
    far = link(away(0, 300), away(0, 310))
    with_far = siting(**keys, links=register(WEST, far))
    assert warned(with_far, "negligible_links", "1")
    assert np.array_equal(
        with_far.rasters["margin"].values, siting(**keys).rasters["margin"].values
    )
    with refused("missing_terrain", key="dem"):
        siting(dem=dem, links=register(WEST, far))


def test_an_area_may_cross_180_degrees():
    links = register(link((67, 179.7), (67, 179.5)))
    result = siting(area="179.8, 66.95, -179.8, 67.05", links=links, resolution_m=500)
    assert -180 < result.layers["sites"]["lon"][0] < -179.7
    assert result.layers["suitable_areas"].is_valid.all()
    places, mapped_db = random_cells(result.rasters["margin"], 8)
    assert mapped_db == pytest.approx(screened(places, links=links)["margin_db"], abs=0.05)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"clearance_deg": 60, "horizon_deg": 0}, ["few_sites", "0"]),
        ({"links": register(WEST | {"freq_ghz": 6})}, ["no_overlap"]),
        ({"spacing_km": 100}, ["few_sites", "1"]),
    ],
)
def test_an_empty_answer_is_explained_and_can_be_saved(tmp_path, keys, words):
    result = siting(**keys, resolution_m=1000)
    zonecast.save(result, tmp_path)
    assert warned(result, *words)
    assert (tmp_path / "map.html").exists()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"area": None}, "area: missing"),
        ({"area": "1, 2, 3, 1"}, "west, south, east, north"),
        ({"resolution_m": 1}, "resolution_m: .* the limit is"),
        ({"exclude": [-100, 38, -98, 40]}, "exclude: .* whole area"),
        ({"recheck": 1}, "recheck"),
        ({"dem": JACKSBORO}, "missing terrain"),
    ],
)
def test_bad_input_names_its_key(keys, words):
    with pytest.raises(InputError, match=words):
        siting(**keys)
