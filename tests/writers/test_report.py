"""The report's content, its printed pages, and the figures that it shares with `Result.plot`."""

import base64
import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader

import zonecast
from zonecast.schema.presentation import Chart, ReportPage, Series
from zonecast.schema.result import Run
from zonecast.schema.verdict import Verdict
from zonecast.writers.figures import chart_url
from zonecast.writers.report_tables import grid
from zonecast.writers.user_plot import plot_map

NOTICE = "produced using Copernicus WorldDEM-90"


@pytest.fixture(scope="module")
def result():
    rows = pd.DataFrame({"name": ["Redu", "Weilheim"], "lat": [50, 47.88], "lon": [5.15, 11.08]})
    found = zonecast.contour(rows=rows, freq_ghz=8.2, direction="receive", predetermined_km=150)
    found.credits, found.readings, found.advice = [NOTICE], ["a.csv: 2 rows."], ["pip install x"]
    return found


@pytest.mark.thorough
def test_each_station_has_its_map_and_printed_pages_are_numbered(result, open_page, tmp_path):
    zonecast.save(result, tmp_path, "report")
    page = open_page(tmp_path / "report.html")
    maps = page.evaluate("[...document.querySelectorAll('.map img')].map(image => image.alt)")
    assert maps == ["Map of the results", "Map of Redu", "Map of Weilheim"]
    text = page.inner_text("body")
    assert text.count(NOTICE) == 3 and "a.csv: 2 rows." in text and "0 to 355" in text
    assert not re.search("pip install|sats_per_plane|horizon_shape", text)
    printed = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert f"Page 2 of {len(printed)}" in printed[1].extract_text()


def test_kmz_points_have_their_colour_and_the_credits_go_along(result, tmp_path):
    zonecast.save(result, tmp_path, "kmz")
    archive = zipfile.ZipFile(tmp_path / "results.kmz")
    kml = ElementTree.fromstring(archive.read("doc.kml"))
    assert NOTICE in kml.findtext("{*}Document/{*}description")
    used = kml.findtext(".//{*}Point/../{*}styleUrl")[1:]
    icon = kml.find(f".//{{*}}Style[@id='{used}']/{{*}}IconStyle")
    assert icon.findtext("{*}color") == "ff30241c"  # #1c2430, as KML orders it
    assert icon.findtext("{*}Icon/{*}href") in archive.namelist()


def test_a_map_is_drawn_on_the_users_axes_with_labels_that_do_not_touch(result):
    axes = Figure((7, 5)).add_subplot()
    assert plot_map(result, axes) is axes
    labels = [text for text in axes.texts if text.get_path_effects()]
    assert {"Redu", "Weilheim", "Munich", "GERMANY"} <= {text.get_text() for text in labels}
    assert any(NOTICE in " ".join(text.get_text().split()) for text in axes.texts)
    axes.figure.draw_without_rendering()
    boxes = [text.get_window_extent().padded(-1) for text in labels]
    assert {box.count_overlaps(boxes) for box in boxes} == {1}


def test_only_neighbouring_equal_azimuths_are_folded():
    table = pd.DataFrame({"azimuth_deg": range(0, 360, 60), "distance_km": [1, 1, 1, 2, 1, 1]})
    assert grid("", table).rows == [["0 to 120", "1"], ["180", "2"], ["240 to 300", "1"]]
    assert len(grid("", table.assign(azimuth_deg=[5, 300, 20, 77, 190, 3])).rows) == 6


@pytest.mark.parametrize("keys", [{}, {"transmitters": ["mobile"]}])
def test_a_default_that_the_report_leaves_out_does_not_move_the_result(keys):
    keys |= {"lat": 40, "lon": -4, "zone": "A2", "azimuth_step_deg": 30}
    plain = zonecast.separation(**keys)
    inputs, used = plain.runs[0].inputs, plain.runs[0].labels
    idle = {k: v + 1 for k, v in inputs.items() if k not in used and isinstance(v, float)}
    assert {"height_m", "pressure_hpa", "fs_away_gain_dbi"} <= idle.keys()
    moved = zonecast.separation(**keys, **idle)
    assert moved.tables["azimuths"].equals(plain.tables["azimuths"])


@pytest.mark.parametrize("polar", [True, False])
def test_a_flat_horizon_is_plotted_from_zero_up(polar):
    series = Series("Horizon", np.arange(0, 360, 5), np.zeros(72))
    url = chart_url(Chart("Horizon", "azimuth_deg", "horizon_deg", (series,), polar=polar))
    texts = [*ElementTree.fromstring(base64.b64decode(url.partition(",")[2])).itertext()]
    assert {"0", "0.0"} & {*texts} and {"1", "1.0"} & {*texts}
    assert not any(text.startswith("−") for text in texts)


@pytest.mark.thorough
def test_a_page_carries_the_cjk_letters_that_it_shows(open_page, tmp_path):
    pytest.importorskip("noto_cjk_sans_otc")
    zonecast.save(zonecast.Result(title="密云"), tmp_path, "report")
    page = open_page(tmp_path / "report.html")
    page.evaluate("document.fonts.ready.then(() => {})")
    letters = page.locator("h1").screenshot()
    page.evaluate("document.querySelector('h1').textContent = '云密'")
    assert page.locator("h1").screenshot() != letters  # boxes would be alike
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]


@pytest.mark.thorough
def test_the_verdict_is_on_the_first_page_and_no_table_shrinks_it(open_page, tmp_path):
    wide = {"link": ["Hop", "Other"]} | {f"interference_{n}_dbw": [-150.25] * 2 for n in range(17)}
    verdict = Verdict.of_margin(-3).limited("Only a bound.")
    page_two = ReportPage("Application", verdict, tables={"Wide": wide | {"margin_db": [-3, 5.0]}})
    run = Run("test", "test", verdict=verdict, exports={"report_pages": [page_two]})
    zonecast.Result(runs=[run]).save(tmp_path, "report")
    page = open_page(tmp_path / "report.html", 680, 800)  # as wide as the text of A4
    assert page.locator(".verdict.exceeded").first.bounding_box()["y"] < 200
    assert page.locator("thead").first.inner_text().split()[:2] == ["Link", "Margin"]
    assert all(text.startswith("Hop") for text in page.locator(".fails").all_inner_texts())
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    first, second = (each.extract_text() for each in PdfReader(io.BytesIO(page.pdf())).pages)
    assert "Exceeded by 3 dB" in first and "Only a bound." in first
    assert second.count("−150.25") == 2 * 17


def test_no_row_that_fails_is_left_out():
    assert len(grid("", pd.DataFrame({"margin_db": np.arange(-450.0, 50)})).rows) == 450
