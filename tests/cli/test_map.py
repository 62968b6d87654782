"""`zonecast map`, on files made here whose positions are known."""

import json
import re

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer

import zonecast
from support import command
from zonecast import InputError
from zonecast.engine.map_inputs import read_map
from zonecast.writers.drawing import drawings


def drawn(page):
    return json.loads(re.search(r"= drawZonecast\(\w+, (.*)\);", page.read_text("utf-8"))[1])


def raster(path, values, transform, crs="EPSG:32631", **options):
    bands, height, width = values.shape
    with rasterio.open(
        path, "w", "GTiff", width, height, bands, crs, transform, values.dtype, **options
    ) as file:
        file.write(values)
    return str(path)


def test_earlier_results_are_drawn_as_their_own_map_was(tmp_path):
    (rows := tmp_path / "rows.csv").write_text("name,lat,lon\nA,40,-4\nB,140,-4\n")
    keys = {"service": "srs", "direction": "receive", "gain_dbi": 60, "min_elevation_deg": 10}
    zonecast.save(zonecast.contour(rows=rows, freq_ghz=8.45, **keys), tmp_path / "out", "gpkg,map")
    finished = command("map", tmp_path / "out", "-o", tmp_path / "again.html")
    assert finished.returncode == 3
    assert drawn(tmp_path / "again.html") == drawn(tmp_path / "out" / "map.html")
    assert read_map([str(tmp_path / "out" / "results.gpkg")]).incomplete


@pytest.mark.thorough
def test_files_in_any_crs_share_one_offline_page(tmp_path, open_page):
    shapes = [shapely.Point(3, 45), shapely.box(3, 45, 3.1, 45.1), None]
    mixed = gpd.GeoDataFrame({"Name": ["<b>Dot", "Box", "None"]}, geometry=shapes, crs=4326)
    mixed.to_crs(2154).to_file(tmp_path / "mixed.gpkg")
    (tmp_path / "sites.csv").write_text("Site;Latitude;Longitude\nA;45,05;3,2\n")
    grid = rasterio.Affine(1000, 0, 500_000, 0, -1000, 4_990_000)
    raster(tmp_path / "relief.tif", np.arange(16, dtype="int16").reshape(1, 4, 4), grid)
    files = ["mixed.gpkg", "sites.csv", "relief.tif"]
    assert command("map", *files, "--title", "Été", "-o", "site", cwd=tmp_path).returncode == 0
    page = open_page(tmp_path / "site" / "map.html")
    assert page.title() == "Été"
    assert page.get_by_text("<b>Dot").count() == 1
    data = drawn(tmp_path / "site" / "map.html")
    places = {d["title"]: np.divide(d["shapes"][0][0][:2], data["scale"]) for d in data["layers"]}
    assert list(places) == ["mixed (areas)", "mixed (points)", "sites"]
    assert [*places["mixed (points)"], *places["sites"]] == pytest.approx([3, 45, 3.2, 45.05])
    corner = Transformer.from_crs(32631, 4326, always_xy=True).transform(500_000, 4_986_000)
    assert data["rasters"][0]["box"][:2] == pytest.approx(corner, abs=1e-3)


def test_a_south_up_scaled_raster_is_turned_over_and_keeps_its_gaps(tmp_path):
    values = np.array([[[1, -9], [3, 4]]], dtype="int16")
    path = raster(tmp_path / "r.tif", values, rasterio.Affine(9, 0, 5e5, 0, 9, 5e6), nodata=-9)
    with rasterio.open(path, "r+") as file:
        file.scales, file.offsets = [0.5], [100]
    (found,) = read_map([path]).rasters.values()
    np.testing.assert_array_equal(found.values, [[101.5, 102], [100.5, np.nan]])
    assert found.bounds == (5e5, 5e6, 5e5 + 18, 5e6 + 18)


def test_a_projected_shape_across_180_degrees_stays_small(tmp_path):
    fiji = gpd.GeoDataFrame(geometry=[shapely.box(179, -18, 181, -16)], crs=4326)
    fiji.to_crs(32760).to_file(tmp_path / "fiji.gpkg")
    (drawing,) = drawings(read_map([str(tmp_path / "fiji.gpkg")]))
    assert drawing.frame.geometry.iloc[0].area == pytest.approx(4, rel=0.01)


@pytest.mark.thorough
def test_only_its_own_pages_are_replaced(tmp_path):
    (tmp_path / "a.csv").write_text("lat,lon\n1,2\n")
    (tmp_path / "mine.html").write_text("mine")
    assert [command("map", "a.csv", cwd=tmp_path).returncode for _ in range(2)] == [0, 0]
    refused = command("map", "a.csv", "-o", "mine.html", cwd=tmp_path)
    assert (refused.returncode, (tmp_path / "mine.html").read_text()) == (2, "mine")


def test_a_raster_with_no_crs_is_refused(tmp_path):
    path = raster(tmp_path / "r.tif", np.ones((1, 2, 2)), rasterio.Affine(2, 0, 0, 0, -2, 0), None)
    with pytest.raises(InputError, match="no CRS"):
        read_map([path])


JSON = st.recursive(
    st.none() | st.integers() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["layers", "rasters", "title", "layer", "file"]), inner)
    ),
)


@settings(max_examples=40)
@given(
    name=st.sampled_from(["run.json", "a.tif", "a.gpkg", "a.geojson", "a.csv"]),
    content=st.binary(max_size=60) | JSON.map(lambda value: json.dumps(value).encode()),
)
def test_anything_else_is_refused_with_a_message(tmp_path_factory, name, content):
    (path := tmp_path_factory.mktemp("junk") / name).write_bytes(content)
    with pytest.raises(InputError):
        read_map([str(path)])
