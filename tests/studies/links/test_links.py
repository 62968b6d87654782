import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from pyproj import Geod
from rasterio.transform import from_origin

import zonecast
from support import EXAMPLES, refused, warned
from zonecast.base.notices import collecting
from zonecast.scene.links.keys import RegisterKeys
from zonecast.scene.links.register import load_register

GEOD = Geod(ellps="WGS84")
ENDS = ["tx_lat", "tx_lon", "rx_lat", "rx_lon"]


def hop(lat=45.0, lon=3.0, azimuth=0.0, km=40.0, **columns):
    far_lon, far_lat, _ = GEOD.fwd(lon, lat, azimuth, km * 1000)
    return dict(zip(ENDS, (lat, lon, far_lat, far_lon), strict=True)) | columns


def links(*rows, **keys):
    return zonecast.links(links=list(rows), **keys).layers["links"]


def test_flinders_peak_to_buninyong():
    """The geodesic that Geoscience Australia uses to show Vincenty's formulae."""
    ends = ["37°57'03.72030\"S", "144°25'29.52440\"E", "37 39 10.15610 S", "143 55 35.38390 E"]
    link = links(dict(zip(ENDS, ends, strict=True))).iloc[0]
    assert link.length_km == pytest.approx(54.972271, abs=1e-6)
    assert link.azimuth_deg == pytest.approx(306 + 52 / 60 + 5.37 / 3600, abs=1e-5)
    assert link.back_azimuth_deg == pytest.approx(127 + 10 / 60 + 25.07 / 3600, abs=1e-5)


def test_fresnel_radius_is_p530s_17_3_formula():
    assert links(hop(freq_ghz=8))["fresnel_radius_m"][0] == pytest.approx(
        17.3 * np.sqrt(20 * 20 / (8 * 40)), rel=0.002
    )


def test_missing_ground_is_level_and_is_stated():
    result = zonecast.links(links=[hop(km=50, tx_ground_m=900)])
    link = result.layers["links"].iloc[0]
    assert (link.elevation_deg, link.back_elevation_deg) == pytest.approx((-0.1686,) * 2, abs=1e-3)
    assert np.isnan(link.rx_ground_m)
    assert warned(result, "level_ground") and warned(result, "link_default", "30")


def test_a_link_across_180_degrees_draws_the_short_way_and_reads_back(tmp_path):
    result = zonecast.links(links=[hop(-17, -179.9, 260, tx_gain_dbi=40)])
    layer = result.layers["links"]
    assert layer.geometry[0].length < 0.5 and result.layers["sectors"].geometry[0].area < 0.01
    layer[["geometry"]].to_file(tmp_path / "line.gpkg")
    again = zonecast.links(links=tmp_path / "line.gpkg").layers["links"]
    assert again[ENDS].to_numpy() == pytest.approx(layer[ENDS].to_numpy())


@pytest.mark.parametrize(
    ("freq_ghz", "eirp_dbw", "azimuth", "too_close"),
    [
        (6, 36, 90, True), (6, 35, 90, False), (6, 50, 91.9, True), (6, 50, 92.1, False),
        (11, 44, 90, False), (11, 46, 268.6, True), (11, 46, 268.4, False), (18, 55, 90, False),
        (26, 35, 90, True), (26, 33, 90, False), (0.9, 50, 90, False), (None, None, 90, True),
    ],
)  # fmt: skip
def test_article_21_on_the_equator_where_the_arc_rises_due_east(
    freq_ghz, eirp_dbw, azimuth, too_close
):
    link = links(hop(0, 0, azimuth, freq_ghz=freq_ghz, eirp_dbw=eirp_dbw, bandwidth_mhz=10)).iloc[0]
    assert link.gso_separation_deg == pytest.approx(abs(azimuth % 180 - 90), abs=0.01)
    assert link.gso_too_close == too_close


def test_refraction_lifts_the_arc_into_a_beam_that_clears_it_in_free_space():
    link = links(hop(82, 0, 180, freq_ghz=6, eirp_dbw=40)).iloc[0]
    assert np.isnan(link.gso_separation_deg) and link.gso_too_close


def test_the_users_own_avoidance_rule():
    beam = hop(0, 0, 93, freq_ghz=18, eirp_dbw=20)
    assert links(beam, avoidance_deg=4)["gso_too_close"][0]
    assert not links(beam, avoidance_deg=4, avoidance_eirp_dbw=25)["gso_too_close"][0]


def test_the_sector_is_as_wide_as_the_main_lobe():
    result = zonecast.links(links=[hop(azimuth=70, tx_gain_dbi=33, freq_ghz=2)], beam_km=60)
    sector = result.layers["sectors"].iloc[0]
    assert sector.beamwidth_deg == pytest.approx(69.28 / 18.4077, abs=0.01)
    for azimuth, inside in ((68.3, True), (71.7, True), (68, False), (72, False)):
        point = shapely.Point(GEOD.fwd(3, 45, azimuth, 59e3)[:2])
        assert sector.geometry.contains(point) == inside


def between(a, b, name=None):
    return dict(zip(ENDS, (*a, *b), strict=True), name=name)


def test_hops_chain_in_any_order_and_direction_and_go_straight_on_at_a_junction():
    a, b, c, d = ((0, lon) for lon in (0, 0.3, 0.6, 0.9))
    result = zonecast.links(
        links=[
            between(c, d, "cd"), between(b, (0.3, 0.3), "spur"), between(a, b, "ab"),
            between((0.0002, 0.6), b, "cb"), between(b, c, "bc"), between((5, 5), (5, 5.1), "lone"),
        ]
    )  # fmt: skip
    (route,) = result.layers["routes"].itertuples()
    assert (route.hops, route.trend_deg) == pytest.approx((3, 90))
    assert route.length_km == pytest.approx(0.9 * 111.3195, abs=0.01)
    places = result.layers["links"].set_index("link")["hop"].dropna().to_dict()
    assert places == {"ab": 1, "bc": 2, "cb": 2, "cd": 3}


@pytest.mark.parametrize("spur", [[], [between((0, 0), (0.1, 0.1))]])
def test_a_ring_is_one_route(spur):
    corners = [(0, 0), (0, 0.2), (0.2, 0.2), (0.2, 0)]
    ring = [between(corners[i - 1], corners[i]) for i in range(4)]
    (route,) = zonecast.links(links=ring + spur).layers["routes"].itertuples()
    assert (route.hops, route.span_km) == pytest.approx((4, 31.4), abs=0.05)


def test_links_finds_again_the_routes_that_route_drew(tmp_path):
    study = tmp_path / "study.toml"
    study.write_text(
        "[[route]]\nlat = -17\nlon = 180\nroutes = 20\nscatter_km = 500\n"
        '[[links]]\nname = "one"\nlinks = "@links"\n[[links]]\nname = "two"\nlinks = "@links"\n'
    )
    result = zonecast.run(study)
    for name, columns in {
        "routes": ["hops", "length_km", "trend_deg"],
        "links": [*ENDS, "route", "hop", "eirp_dbw", "elevation_deg", "gso_separation_deg"],
    }.items():
        drawn, *found = (
            frame[columns].to_numpy(float)
            for _, frame in result.layers[name].groupby("name", sort=False)
        )
        for again in found:
            assert again == pytest.approx(drawn)
    assert result.layers["links"].filter(like="row_").columns.tolist() == ["row_route"]


def test_routes_of_several_studies_stay_apart_in_a_later_one():
    drawn = [zonecast.route(lat=0, lon=i, name=str(i), routes=2, hops=1) for i in range(2)]
    both = pd.concat(result.layers["links"] for result in drawn)
    with collecting():
        assert load_register(RegisterKeys.build({"links": both})).extra["route"].tolist() == [
            1,
            2,
            3,
            4,
        ]


def test_the_example_marks_the_links_with_an_end_in_the_contour():
    result = zonecast.run(EXAMPLES / "links" / "study.toml")
    layer, area = result.layers["links"], result.layers["contours"].union_all()
    assert layer["inside"].tolist() == layer.boundary.intersects(area).tolist()
    assert 10 < layer["inside"].sum() < len(layer) - 10


def test_a_preset_fills_only_what_is_missing_and_says_so():
    result = zonecast.links(
        links=[hop(), hop(eirp_dbw=40, rx_gain_dbi=20), hop(power_dbw=0, eirp_dbw=41)],
        preset="m1143_digital",
    )
    layer = result.layers["links"]
    figures = layer[["power_dbw", "tx_gain_dbi", "eirp_dbw", "rx_gain_dbi"]].to_numpy().tolist()
    assert figures == [[-1, 33, 32, 33], [7, 33, 40, 20], [0, 41, 41, 33]]
    assert layer["rx_noise_temp_k"][0] == pytest.approx(728.4, abs=0.1)
    assert warned(result, "preset_values", "m1143_digital", "bandwidth_mhz") and warned(
        result, "preset_values", "1"
    )


def test_a_hub_and_its_outstation_take_different_presets():
    link = links(hop(), preset="m1143_digital_omni", rx_preset="m1143_digital_outstation").iloc[0]
    assert (link.eirp_dbw, link.tx_pattern, link.rx_gain_dbi) == (24, "f1336_omni", 27)


def test_a_power_that_contradicts_the_eirp_yields_to_it():
    result = zonecast.links(links=[hop(power_dbw=0, tx_gain_dbi=40, eirp_dbw=37)])
    assert result.layers["links"]["power_dbw"][0] == -3 and warned(result, "eirp_disagrees")


def test_unusable_rows_are_rejected_with_their_reasons():
    rows = [hop(), hop(km=0), hop() | {"tx_lat": -45}, hop() | {"rx_lat": 140}, hop(freq_ghz=8400)]
    result = zonecast.links(links=rows)
    reasons = result.tables["rejected"].set_index("row")["reason"]
    assert result.incomplete and len(result.layers["links"]) == 1
    for row, text in enumerate(["same place", "lost its sign", "swapped", "If that is MHz"], 2):
        assert text in reasons[row]


def test_a_study_may_need_a_column():
    def load(*rows):
        with collecting() as noticed:
            return load_register(RegisterKeys.build({"links": rows}), ["power_dbw"]), noticed

    register, noticed = load(hop(eirp_dbw=30, tx_gain_dbi=35), hop())
    assert register["power_dbw"] == [-5] and noticed.rejected[0].row == 2
    with refused("missing_column", "eirp_dbw", key="power_dbw"):
        load(hop())


def test_each_antenna_points_at_the_other():
    row = hop(
        azimuth=30, tx_gain_dbi=33, rx_gain_dbi=45, freq_ghz=2, tx_ground_m=0, rx_ground_m=900
    )
    register = load_register(RegisterKeys.build({"links": [row], "fs_height_m": 10}))
    out, back = (register[f"{way}elevation_deg"] for way in ("", "back_"))
    assert register.antennas("tx").gain_dbi(30, out + 10) == pytest.approx(14.35, abs=0.01)
    assert register.antennas("rx").gain_dbi(register["back_azimuth_deg"], back) == pytest.approx(45)


@pytest.fixture
def ridge(tmp_path):
    """A plain at 100 m, with a ridge 20 m high along 3.1° E."""
    heights = np.full((100, 400), 100, dtype="float32")
    heights[:, 148:152] = 120
    grid = from_origin(2.95, 45.05, 0.001, 0.001)
    with rasterio.open(
        tmp_path / "dem.tif", "w", "GTiff", 400, 100, 1, "EPSG:4326", grid, "float32"
    ) as dem:
        dem.write(heights, 1)
    return tmp_path / "dem.tif"


def test_clearance_over_a_ridge_by_hand(ridge):
    rows = [
        between((45, 3), (45, 3.2)) | {"tx_height_m": h, "rx_height_m": h, "freq_ghz": 6}
        for h in (20, 28, 40)
    ]
    layer = links(*rows, dem=ridge)
    km = layer["length_km"][0]
    above_m = np.array([20, 28, 40]) - 20 - km**2 / (8 * 8.4947)
    assert layer["tx_ground_m"].tolist() == [100] * 3
    assert layer["clearance_m"].to_numpy() == pytest.approx(above_m, abs=0.02)
    assert layer["fresnel_clearance_pct"].to_numpy() == pytest.approx(
        100 * above_m / (17.31 * np.sqrt(km / 4 / 6)), abs=0.3
    )
    assert layer["obstacle_km"].to_numpy() == pytest.approx(km / 2, abs=0.15)
    assert layer["status"].tolist() == ["blocked", "grazing", "ok"]


def test_terrain_is_never_guessed_and_a_wrong_ground_height_is_named(ridge):
    with refused("missing_terrain", key="dem"):
        links(hop(km=40), dem=ridge)
    result = zonecast.links(links=[hop(km=2, name="X", tx_ground_m=328)], dem=ridge)
    assert warned(result, "ground_disagrees")
    assert result.layers["links"]["fresnel_clear"].isna().all()


def test_other_columns_pass_through_and_are_named():
    frame = pd.DataFrame([hop(Owner="Acme", status="live", length_km=40)])
    result = zonecast.links(links=frame)
    link = result.layers["links"].iloc[0]
    assert (link.Owner, link.row_status, link.row_length_km) == ("Acme", "live", 40)
    assert warned(result, "unread_columns", "length_km")


@pytest.mark.parametrize(("suffix", "crs"), [("gpkg", 2154), ("shp", 32631), ("geojson", 4326)])
def test_lines_in_any_crs_give_their_ends(tmp_path, suffix, crs):
    line = shapely.LineString([(3, 45), (3.2, 45.1)])
    frame = gpd.GeoDataFrame({"name": ["A"], "tx_height_m": [12.0]}, geometry=[line], crs=4326)
    frame.to_crs(crs).rename(columns=lambda n: n[:10] if suffix == "shp" else n).to_file(
        tmp_path / f"links.{suffix}"
    )
    link = zonecast.links(links=tmp_path / f"links.{suffix}").layers["links"].iloc[0]
    assert link[[*ENDS, "tx_height_m"]].tolist() == pytest.approx([45, 3, 45.1, 3.2, 12])


def test_a_bent_line_is_named_and_other_shapes_are_rejected():
    shapes = shapely.from_wkt(
        [
            "LINESTRING (0 0, 0.1 0.1, 0.2 0)",
            "POINT (0 0)",
            "MULTILINESTRING ((0 0, 1 0), (2 0, 3 0))",
        ]
    )
    result = zonecast.links(links=gpd.GeoDataFrame(geometry=shapes, crs=4326))
    assert warned(result, "bent_line", "row 1") and result.tables["rejected"]["row"].tolist() == [
        2,
        3,
    ]


@pytest.mark.thorough
def test_a_map_of_20_000_links_draws_and_zooms(tmp_path, open_page):
    result = zonecast.route(lat=48, lon=10, routes=2000, hops=10, hop_km=20, scatter_km=800)
    zonecast.save(zonecast.links(links=result.layers["links"]), tmp_path, formats=["map"])
    page = open_page(tmp_path / "map.html")
    page.evaluate("void zonecast.map.setZoom(9, {animate: false})")
    drawn = "zonecast.layers.find(layer => layer.title == 'Links').shapes.length"
    assert page.evaluate(drawn) == 20_000
    assert (tmp_path / "map.html").stat().st_size < 8e6
