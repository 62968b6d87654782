"""Rasters land where their coordinates say, as Chromium draws them."""

import io

import numpy as np
import pytest
from PIL import Image
from pyproj import Transformer

import zonecast
from zonecast.geo.grids import Grid
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Raster, Result, Run
from zonecast.writers.drawing import RasterDrawing
from zonecast.writers.images import warped
from zonecast.writers.view import PolarView, View

STYLE = Style("Squares", (Symbol("even", "#ff0000", high=0.5), Symbol("odd", "#0000ff", low=0.5)))


def chequered(bounds, crs="EPSG:4326", gap=slice(0)):
    values = (np.indices((6, 12)).sum(axis=0) % 2).astype(float)
    values[:, gap] = np.nan
    return Raster(values.repeat(10, axis=0).repeat(10, axis=1), bounds, "value", crs), values


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("bounds", "crs", "gap"),
    [
        ((-60, -78, 100, 78), "EPSG:4326", slice(0)),
        ((170, 50, 200, 75), "EPSG:4326", slice(0)),
        ((-180, -60, 180, 60), "EPSG:4326", slice(2, 9)),
        ((-180, 60, 180, 90), "EPSG:4326", slice(0)),
        ((-180, -90, 180, -60), "EPSG:4326", slice(0)),
        ((600e3, 5000e3, 900e3, 5200e3), "EPSG:32660", slice(0)),
    ],
    ids=["tall", "past 180", "either side of 180", "north pole", "south pole", "UTM across 180"],
)
def test_each_square_has_its_colour_on_the_screen(open_page, tmp_path, bounds, crs, gap):
    raster, squares = chequered(bounds, crs, gap)
    run = Run("test", "test", rasters={"squares": raster}, styles={"squares": STYLE})
    result = Result(rasters=run.rasters, runs=[run])
    zonecast.web_map(result).save(tmp_path / "map.html")
    page = open_page(tmp_path / "map.html")
    page.add_style_tag(content=".leaflet-control, .zc-label, .zc-dot { display: none }")
    page.evaluate("zonecast.rasters[0].ready")

    centres, held = Grid(bounds, squares.shape), ~np.isnan(squares)
    x, y = (values[held] for values in np.meshgrid(centres.lon, centres.lat))
    lon, lat = Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    middle = page.evaluate("zonecast.view.centre_lon")
    lon = (lon - middle + 180) % 360 - 180 + middle
    on_screen = page.evaluate(
        "places => places.map(place => zonecast.map.latLngToContainerPoint(place))",
        np.column_stack([lat, lon]).tolist(),
    )
    screen = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    red, _, blue = np.array([screen.getpixel((p["x"], p["y"])) for p in on_screen]).T
    assert (np.sign(blue - red) * (abs(blue - red) > 80)).tolist() == (
        2 * squares[held] - 1
    ).tolist()
    read = page.evaluate(
        "places => places.map(([lat, lng]) => zonecast.rasters[0].valueAt({lat, lng}))",
        np.column_stack([lat, lon]).tolist(),
    )
    assert [float(text.removeprefix("about ")) for text in read] == squares[held].tolist()
    assert "odd" in page.locator(".zc-legend").text_content()


@pytest.mark.parametrize("view", [View(), PolarView(pole=-1)])
def test_a_raster_that_a_map_cannot_show_is_left_clear(view):
    image, box = warped(view, RasterDrawing("", "", STYLE, chequered((0, 86, 10, 88))[0]))
    assert not image.any()
    assert np.isfinite(box).all()
