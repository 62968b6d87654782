"""The panel keeps every value that the engine uses. These tests need no QGIS."""

import sys
from importlib import import_module
from types import ModuleType

import pytest

from support import ROOT
from zonecast.cli.describe import description
from zonecast.schema import conditions


@pytest.fixture
def study(monkeypatch):
    package, parameters = ModuleType("panel_alone"), ModuleType("panel_alone.parameters")
    package.__path__, parameters.output_keys = [str(ROOT / "plugin")], list
    modules = {"": package, ".parameters": parameters, ".conditions": conditions}
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, f"panel_alone{name}", module)
    monkeypatch.setattr(import_module("panel_alone.bundle"), "description", description)

    def typed(kind, **values):
        made = import_module("panel_alone.panel.document").Study(kind)
        for name, value in values.items():
            made.set(name, value)
        return made

    return typed


def test_a_level_that_rain_scatter_uses_stays_beside_a_required_loss(study):
    contour = study("contour", sat_lon="0", permissible_dbw="-170", required_loss_db="150")
    assert "permissible_dbw" in contour.values
    contour.set("modes", "1")
    assert "permissible_dbw" not in contour.values
    contour.set("modes", "1, 2")
    assert contour.values["permissible_dbw"] == "-170"


def test_clutter_stays_where_it_shapes_the_horizon(study):
    separation = study("separation", model="p452", dem="a.tif", clutter="b.tif")
    separation.set("model", "sm1448")
    assert "clutter" in separation.values


def test_a_change_of_study_carries_only_what_has_the_same_owner(study):
    typed = {"lat": "45", "lon": "60", "diameter_m": "9", "time_pct": "20", "freq_ghz": "4"}
    contour, route = study("contour"), study("route")
    contour.inherit(study("separation", **typed))
    route.inherit(study("screen", height_m="6", bandwidth_mhz="500"))
    assert contour.values.keys() == typed.keys() - {"time_pct"}
    assert not route.values


def test_a_band_stands_in_for_the_required_frequency(study):
    assert study("contour", lat="45", lon="60").missing() == ["freq_ghz"]
    assert not study("contour", lat="45", lon="60", band_ghz="3.4, 4.2").missing()
