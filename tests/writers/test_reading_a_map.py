"""What a reader with no GIS can learn from the web map, in real Chromium."""

import io
from itertools import combinations

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from PIL import Image
from pyproj import Geod

import zonecast
from zonecast.schema.presentation import Style, Symbol, margin_symbols
from zonecast.schema.result import Raster, Result, Run

NOTICE = "produced using <b>Copernicus</b> WorldDEM-90"


def on_screen(page, lat, lon):
    at = page.evaluate("at => zonecast.map.latLngToContainerPoint(at)", [lat, lon])
    return at["x"], at["y"]


def colours(page, *places):
    """The median round each place, so that a thin line does not count."""
    page.add_style_tag(content=".leaflet-labels-pane, .leaflet-grid-pane { display: none }")
    screen = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), dtype=int)
    spots = (on_screen(page, *place) for place in places)
    return [np.median(screen[y - 1 : y + 2, x - 1 : x + 2], axis=(0, 1)) for x, y in spots]


def asked(page, text):
    page.fill(".zc-find input", text)
    page.press(".zc-find input", "Enter")
    return page.locator(".leaflet-popup-content").last


def opened(open_page, tmp_path, result, *size):
    zonecast.web_map(result).save(tmp_path / "map.html")
    return open_page(tmp_path / "map.html", *size)


@pytest.fixture(scope="module")
def teleport():
    """Two contours at one site, which is 63 km from Madrid."""
    rows = pd.DataFrame(
        {"name": ["Up", "Down"], "direction": ["transmit", "receive"], "km": [100, 200]}
    ).rename(columns={"km": "predetermined_km"})
    return zonecast.contour(rows=rows, lat=40.45, lon=-4.45, freq_ghz=8.2)


@pytest.mark.thorough
def test_a_reader_finds_places_and_switches_stations(open_page, tmp_path, teleport):
    page = opened(open_page, tmp_path, teleport)
    legend = page.inner_text(".zc-legend")
    assert legend.count("Coordination contours") == 1
    both, outer = colours(page, (40.0, -4.45), (39.0, -4.45))
    assert outer[0] - outer[1] > 10 > both[0] - both[1]

    # Valladolid is 135 km away: between the two contours.
    inside, outside = asked(page, "valladolid").inner_text().split("Outside")
    assert "Down" in inside and "Up" not in inside and "Up" in outside
    km = Geod(ellps="WGS84").inv(-4.45, 40.45, -4.724, 41.655)[2] / 1000
    assert float(outside.split("(")[1].split()[0]) == pytest.approx(km - 100, abs=1)
    asked(page, "Lisboa").get_by_text("Lisbon").wait_for()
    asked(page, "40°25′N 3°42′W").get_by_text("40.4167° N, 3.7000° W").wait_for()
    assert "Outside" not in page.locator(".leaflet-popup-content").last.inner_text()
    page.fill(".zc-find input", "Nowhere at all")
    page.press(".zc-find input", "Enter")
    assert "Not found" in page.inner_text(".zc-find")

    page.get_by_label("Down", exact=True).uncheck()
    bare, alone = colours(page, (39.0, -4.45), (40.0, -4.45))
    assert bare.min() > 235 > alone.min()

    written = {
        "40.45, -4.37": [40.45, -4.37],
        "40,45 −4,37": [40.45, -4.37],
        "40.45,-4.37": [40.45, -4.37],
        "40,4": [40, 4],
        "W 4 30 N 40 15": [40.25, -4.5],
        "-0 30 0, -0 15 0": [-0.5, -0.25],
        "33°30'S, 70°30'00\"w": [-33.5, -70.5],
        **dict.fromkeys(["140, 4", "40 61 N 4 E", "40 N 4 N", "40", "-40 N 4 E", "Essen"]),
    }
    parse = "texts => texts.map(zonecast.parsePosition).map(at => at && [at.lat, at.lng])"
    for text, found in zip(written, page.evaluate(parse, [*written]), strict=True):
        assert found == (written[text] and pytest.approx(written[text])), text


def test_no_label_touches_another_or_a_marker_on_a_phone(open_page, tmp_path, teleport):
    page = opened(open_page, tmp_path, teleport, 360, 700)
    boxes = """[...document.querySelectorAll('.zc-label')].map(node => {
        const r = node.getBoundingClientRect();
        return [r.left, r.top, r.right, r.bottom];
    })"""
    towns = []
    for zoom in (None, 9):
        if zoom:
            page.evaluate(f"void zonecast.map.setView([40.45, -4.45], {zoom}, {{animate: false}})")
        marker = shapely.Point(on_screen(page, 40.45, -4.45)).buffer(6)
        shapes = [marker, *(shapely.box(*box).buffer(-1) for box in page.evaluate(boxes))]
        assert not any(a.intersects(b) for a, b in combinations(shapes, 2))
        assert sorted(page.locator(".zc-result").all_inner_texts()) == ["Down", "Up"]
        towns.append({*page.locator(".zc-town").all_inner_texts()})
    assert "Valladolid" in towns[0] and len(towns[1] - towns[0]) > 3


def ridge(lat, lon):
    """It runs north and south along 6.5° E, and is known only within the degree."""
    return np.where(abs(lon - 6.5) < 0.5, 3000 - 5000 * abs(lon - 6.5), np.nan) + 0 * lat


def test_relief_credits_and_values_are_on_a_map_with_terrain(open_page, tmp_path):
    margins = Raster(np.array([[-0.04, 12.34], [np.nan, np.inf]]), (6.3, 50.2, 6.7, 50.4), "m_db")
    styles = {"m": Style("Margin (dB)", margin_symbols())}
    run = Run("test", "test", rasters={"m": margins}, styles=styles, ground=ridge)
    page = opened(open_page, tmp_path, Result(rasters=run.rasters, runs=[run], credits=[NOTICE]))
    assert NOTICE in page.inner_text(".leaflet-control-attribution")
    page.evaluate("zonecast.rasters[0].ready")
    sunny, shaded = colours(page, (50.185, 6.45), (50.185, 6.55))
    assert (sunny - shaded).min() > 25
    # A failure is not rounded into a pass.
    for lat, lon, value in ((50.35, 6.4, "−0.1 dB"), (50.35, 6.6, "12.3 dB"), (50.25, 6.6, "∞")):
        page.mouse.move(*on_screen(page, lat, lon))
        tip = page.locator(".leaflet-tooltip").last.inner_text()
        assert value in tip
        assert float(tip.split("°")[0]) == pytest.approx(lat, abs=1e-3)


def drawn(shapes, style, **columns):
    names = {"kind": "test", "name": "test"}
    frame = gpd.GeoDataFrame(names | columns | {"geometry": shapes}, crs=4326)
    return Result({"own": frame}, runs=[Run("test", "test", styles={"own": style})])


def test_the_map_opens_on_a_failing_link_which_lies_on_top(open_page, tmp_path):
    here, far = (shapely.LineString([(lon, 45), (lon + 0.3, 45.1)]) for lon in (3, 30))
    style = Style("Links", margin_symbols(width=6), "margin_db")
    result = drawn([here] * 14 + [far], style, margin_db=[-25.0] + [25.0] * 13 + [60.0])
    page = opened(open_page, tmp_path, result)
    assert page.evaluate("zonecast.map.getBounds().getEast()") < 4
    ((red, _, blue),) = colours(page, (45.05, 3.15))
    assert red > blue + 80


@pytest.mark.thorough
def test_overlapping_zones_are_no_darker_than_one(open_page, tmp_path):
    zones = [shapely.box(-30 - n / 50, 30, -28, 32 + n / 50) for n in range(40)]
    result = drawn([*zones, shapely.box(-27, 30, -26, 32)], Style("Zones", (Symbol("Zone"),)))
    stacked, single = colours(opened(open_page, tmp_path, result), (31, -29), (31, -26.5))
    assert stacked == pytest.approx(single, abs=2)


@pytest.mark.thorough
def test_a_wide_map_keeps_areas_true_until_the_reader_zooms_in(open_page, tmp_path):
    result = drawn([shapely.box(-60, -81, 100, 81)], Style("Beam", (Symbol("Beam"),)))
    page = opened(open_page, tmp_path, result)
    ratios = []
    for lat in (0, 70):
        cell = shapely.box(10, lat, 30, lat + 10).segmentize(2)
        pixels = page.evaluate(
            "ring => ring.map(([x, y]) => zonecast.map.project([y, x])).map(p => [p.x, p.y])",
            shapely.get_coordinates(cell).tolist(),
        )
        true_m2 = Geod(ellps="WGS84").geometry_area_perimeter(cell)[0]
        ratios.append(shapely.Polygon(pixels).area / true_m2)
    assert ratios[0] / ratios[1] == pytest.approx(1, abs=0.03)
    page.evaluate("void zonecast.map.setView([78.2, 15.6], 7, {animate: false})")
    assert page.evaluate("zonecast.map.options.crs.code") == "EPSG:3857"
    assert "Longyearbyen" in page.locator(".zc-town").all_inner_texts()
