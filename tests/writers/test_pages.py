"""The map and the report in real Chromium, with no network."""

import io

import folium
import numpy as np
import pandas as pd
import pytest
from PIL import Image

import zonecast

STUDY = {"service": "srs", "freq_ghz": 8.475, "gain_dbi": 60, "min_elevation_deg": 10}
NAMES = [
    "<img src=x onerror=alert(1)>",
    "</script><script>alert(2)</script>",
    '`${alert(3)}` \\ "it\'s" {{ 7*7 }} {% x %} $x^$',
    "=1+1",
]


def pixel_of(page, layer, row=0):
    """Where a point of the map's own is on the screen."""
    return page.evaluate(
        """([layer, row]) => {
            const dot = zonecast.layers.find(l => l.title == layer).drawn.getLayers()[row];
            const at = zonecast.map.latLngToContainerPoint(dot.getLatLng());
            return [at.x, at.y];
        }""",
        [layer, row],
    )


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("lat", "lon", "country"),
    [(40.45, -4.37, "Portugal"), (-17.8, 179.9, None), (78.23, 15.41, None), (-90, 0, None)],
)
def test_the_contour_is_drawn_round_its_station_anywhere(open_page, tmp_path, lat, lon, country):
    zonecast.save(zonecast.contour(**STUDY, lat=lat, lon=lon, name="Site"), tmp_path, "map")
    assert (tmp_path / "map.html").stat().st_size < 2e6
    page = open_page(tmp_path / "map.html")
    x, y = map(round, pixel_of(page, "Earth station"))
    picture = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), dtype=int)
    tinted = picture[..., 0] - picture[..., 1] > 5
    for dx, dy in ((-70, -70), (-70, 70), (70, -70), (70, 70)):
        assert tinted[y + dy - 8 : y + dy + 8, x + dx - 8 : x + dx + 8].mean() > 0.5
    assert 0.1 < tinted.mean() < 0.6
    assert not tinted[:, -20:].any()
    assert "Coordination area" in page.inner_text(".zc-legend")
    assert page.inner_text(".leaflet-control-scale").endswith("km")
    assert country is None or country.upper() in page.inner_text(".leaflet-labels-pane")


def test_layers_switch_off_and_tooltips_show_units(open_page, tmp_path):
    zonecast.save(zonecast.contour(**STUDY, lat=40, lon=-4), tmp_path, "map")
    page = open_page(tmp_path / "map.html")
    x, y = pixel_of(page, "Earth station")
    page.mouse.move(x - 150, y)
    assert "km²" in page.inner_text(".leaflet-tooltip")
    page.hover(".leaflet-control-layers")
    assert not page.get_by_label("Topographic (online)").is_checked()
    page.get_by_label("Coordination contours").uncheck()
    assert "Coordination area" not in page.inner_text(".zc-legend")


def test_users_text_stays_text(open_page, tmp_path):
    rows = pd.DataFrame({"name": NAMES, "lat": [30, 35, 40, 45], "lon": 90, NAMES[0]: NAMES})
    result = zonecast.contour(**STUDY, rows=rows)
    result.title = NAMES[1]
    zonecast.save(result, tmp_path, "map,report")
    page = open_page(tmp_path / "map.html")
    assert page.title() == page.inner_text("h1") == NAMES[1]
    for row, name in enumerate(NAMES):
        page.mouse.click(*pixel_of(page, "Earth station", row))
        assert page.locator(".leaflet-popup strong").inner_text() == name
        page.click(".leaflet-popup-close-button")
        page.wait_for_selector(".leaflet-popup", state="detached")
    text = open_page(tmp_path / "report.html").inner_text("body")
    assert all(name in text for name in NAMES)


@pytest.mark.thorough
def test_both_pages_fit_a_phone(open_page, tmp_path):
    zonecast.save(zonecast.contour(**STUDY, lat=40, lon=-4), tmp_path, "map,report")
    page = open_page(tmp_path / "map.html", 360, 700)
    x, y = pixel_of(page, "Earth station")
    assert page.evaluate("([x, y]) => document.elementFromPoint(x, y).tagName", [x, y]) == "CANVAS"
    report = open_page(tmp_path / "report.html", 360, 700)
    assert report.evaluate("document.documentElement.scrollWidth") <= 360
    assert (
        report.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
    )
    assert all(
        word in report.inner_text("body") for word in ("Assumptions", "Spain", "355", "Inputs")
    )


def test_users_can_add_to_the_folium_map(open_page, tmp_path):
    drawn = zonecast.web_map(zonecast.separation(lat=40, lon=-4))
    folium.Marker((41, -4), popup="Mine").add_to(drawn)
    drawn.save(tmp_path / "map.html")
    page = open_page(tmp_path / "map.html")
    page.click(".leaflet-marker-icon")
    assert "Mine" in page.inner_text(".leaflet-popup")


def test_results_folders_and_frames_share_one_map(open_page, tmp_path):
    first, second = (zonecast.separation(lat=lat, lon=-4, name=f"At {lat}") for lat in (38, 42))
    zonecast.save(first, tmp_path, "gpkg")
    frame = second.layers["stations"].assign(name="Mine").translate(3).to_frame("geometry")
    zonecast.web_map([tmp_path, second, frame], title="All").save(tmp_path / "map.html")
    page = open_page(tmp_path / "map.html")
    assert page.evaluate("zonecast.layers.length") == 5
    assert all(text in page.inner_text(".zc-title") for text in ("All", "At 38", "At 42"))
