"""A Result saved, loaded, combined and shown."""

import json

import numpy as np
import pandas as pd
import pytest
from geopandas.testing import assert_geodataframe_equal

import zonecast
from support import refused, warned

NAME = "=007 <b>"


@pytest.fixture(scope="module")
def zone():
    return zonecast.separation(name=NAME, lat=40, lon=-4, zone="A2")


@pytest.fixture(scope="module")
def loss():
    return zonecast.loss_map(name="007", lat=40, lon=-4, freq_ghz=8, radius_km=3, resolution_m=300)


def test_what_is_saved_loads_again(zone, loss, tmp_path):
    for result in (zone, loss):
        result.save(tmp_path, "gpkg,csv,tif")
        found = zonecast.load(tmp_path)
        assert isinstance(found, zonecast.Result)
        assert (found.title, found.findings) == (result.title, result.findings)
        assert found.warnings == result.warnings
        assert found.layers.keys() == result.layers.keys()
        assert_geodataframe_equal(found.layers["stations"], result.layers["stations"])
        assert found.tables.keys() == result.tables.keys()
        for name, table in result.tables.items():
            filled = table.dropna(axis=1, how="any")
            pd.testing.assert_frame_equal(found.tables[name][filled.columns], filled, rtol=1e-9)
        assert found.rasters.keys() == result.rasters.keys()
    np.testing.assert_array_equal(found.rasters["loss"].values, loss.rasters["loss"].values)
    assert found.rasters["loss"].bounds == pytest.approx(loss.rasters["loss"].bounds)
    assert found.runs[0].styles["loss"] == loss.runs[0].styles["loss"]


def test_load_says_what_is_changed_missing_or_was_never_saved(zone, tmp_path):
    with refused("no_results"):
        zonecast.load(tmp_path)
    zone.save(tmp_path, "csv")
    assert warned(zonecast.load(tmp_path), "not_loaded")
    (tmp_path / "countries.csv").write_text("country\nAtlantis\n")
    assert warned(zonecast.load(tmp_path), "file_changed", "countries.csv")
    (tmp_path / "countries.csv").unlink()
    with refused("missing_file", "countries.csv"):
        zonecast.load(tmp_path)


def test_a_later_format_is_refused(zone, tmp_path):
    zone.save(tmp_path, "csv")
    record = json.loads((tmp_path / "run.json").read_bytes())
    (tmp_path / "run.json").write_text(json.dumps(record | {"format": 99}))
    with refused("later_format"):
        zonecast.load(tmp_path)


def test_a_list_is_saved_as_one_result_with_distinct_names(zone, loss, tmp_path):
    zonecast.save([zone, loss, zone, loss], tmp_path, "gpkg,csv,tif")
    found = zonecast.load(tmp_path)
    names = [NAME, "007", f"{NAME} 2", "007 2"]
    assert [run.name for run in found.runs] == list(found.layers["stations"]["name"]) == names
    assert len(found.tables["azimuths"]) == 2 * len(zone.tables["azimuths"])
    assert set(found.rasters) == {"007_loss", "007 2_loss"}
    assert zone.runs[0].name == NAME


@pytest.mark.parametrize("given", [[], ["out"], None])
def test_save_refuses_what_is_no_result(given, tmp_path):
    with refused("bad_value", key="result"):
        zonecast.save(given, tmp_path)


@pytest.mark.thorough
def test_a_notebook_shows_the_verdict_findings_risks_and_the_map(zone, tmp_path, open_page):
    (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{zone._repr_html_()}", "utf-8")
    page = open_page(tmp_path / "cell.html")
    text = page.inner_text("body")
    risks = zone.notices.query("level == 'risk'")["message"]
    lines = (NAME, zone.verdict.words, *zone.runs[0].details.values(), *risks)
    assert [line for line in lines if line not in text] == []
    page.frame_locator("iframe").locator(".leaflet-map-pane").wait_for(state="attached")


def test_explore_gives_a_folium_map_and_plot_matplotlib_axes(zone):
    import folium
    from matplotlib.figure import Figure

    assert isinstance(zone.explore(), folium.Map)
    axes = Figure().add_subplot()
    assert zone.plot(axes) is axes
    assert axes.has_data()


def test_a_result_of_tables_alone_shows_itself_but_has_no_map():
    result = zonecast.criteria(freq_ghz=26)
    assert "Criterion" in result._repr_html_()
    with refused("no_map"):
        result.plot()
