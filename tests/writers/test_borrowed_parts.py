"""Other people's scripts and base maps in a page, and names that other systems reserve."""

import pytest

import zonecast
from support import refused, warned
from zonecast.base.notices import collecting
from zonecast.writers import web_libraries
from zonecast.writers.online_maps import online_maps


def test_an_altered_leaflet_is_never_embedded(monkeypatch, tmp_path):
    script = tmp_path / "static" / "js_lib_leaflet" / "leaflet.js"
    script.parent.mkdir(parents=True)
    script.write_bytes(web_libraries.leaflet_file("leaflet.js") + b";")
    monkeypatch.setattr(web_libraries, "files", lambda package: tmp_path)
    with refused("altered_library", "leaflet.js"):
        web_libraries.leaflet_file.__wrapped__("leaflet.js")


def test_a_page_offers_the_users_own_base_map_with_its_credit_as_text(monkeypatch):
    url = "http://127.0.0.1:9/{z}/{x}/{y}.png"
    monkeypatch.setenv("ZONECAST_BASE_MAP", url)
    monkeypatch.setenv("ZONECAST_BASE_MAP_CREDIT", "<b>Ours</b>")
    free, own = online_maps()
    assert "opentopomap" in free.url
    assert own[:3] == ("127.0.0.1 (online)", url, "&lt;b&gt;Ours&lt;/b&gt;")


@pytest.mark.parametrize("url", ["javascript:{z}{x}{y}", "http://127.0.0.1/{z}/{x}/{y}?k={key}"])
def test_a_base_map_that_cannot_work_is_named_and_left_out(monkeypatch, url):
    monkeypatch.setenv("ZONECAST_BASE_MAP", url)
    with collecting() as noticed:
        assert len(online_maps()) == 1
    assert warned(noticed, "bad_base_map")


@pytest.mark.parametrize("name", ["CON", "nul", "com1"])
def test_no_file_takes_a_name_that_windows_reserves(tmp_path, name):
    beam = {"sat_lon": 10, "eirp_dbw_mhz": 30, "beamwidth_deg": 3, "resolution_deg": 5}
    files = zonecast.footprint(name=name, **beam).save(tmp_path, "gxt")
    assert f"{name}_.gxt" in [path.name for path in files]
