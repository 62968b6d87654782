"""The panel keeps every value that the engine uses. These tests need no QGIS."""

import json
import runpy

import pytest

from support import ROOT


@pytest.fixture(scope="module")
def documents():
    return runpy.run_path(str(ROOT / "scripts/public_names.py"))["plugin_module"]("panel.document")


@pytest.fixture
def study(documents):
    def typed(kind, **values):
        made = documents.Study(kind)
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


def test_one_stations_direction_and_register_do_not_reach_a_licensing_check(study):
    screen = study("screen", lat="45", direction="receive", links="a.csv", dem="a.tif")
    licensing, dossier = study("licensing"), study("dossier")
    licensing.inherit(screen)
    dossier.inherit(screen)
    assert licensing.values.keys() == {"dem"}
    assert dossier.values.keys() == {"lat", "links", "dem"}


def test_a_notice_calls_each_key_by_its_label_and_leaves_plain_words_alone(documents):
    keys = documents.Study("contour").keys.values()
    notice = 'sat_lon, service and lat are idle in this service: "sat_lon".'
    assert documents.bundle.with_labels(notice, keys) == (
        '“Satellite longitude”, “Service” and “Latitude” are idle in this service: "sat_lon".'
    )


def test_each_kind_keeps_its_own_values_and_name_when_stored(documents, study):
    document = documents.Document([study("contour", name="A", lat="45", diameter_m="9")])
    document.change_kind("screen")
    assert document.study.values == {"lat": "45", "diameter_m": "9"}
    document.study.set("diameter_m", "7")
    document = documents.Document.of(json.loads(json.dumps(document.state())))
    document.change_kind("contour")
    assert document.study.values == {"name": "A", "lat": "45", "diameter_m": "9"}
    document.change_kind("screen")
    assert document.study.values == {"lat": "45", "diameter_m": "7"}


@pytest.mark.parametrize(
    ("change", "same"),
    [({"lat": "46"}, True), ({"name": "B"}, False), ({"rows": "others.csv"}, False)],
)
def test_a_case_is_the_same_while_it_is_about_the_same_stations(documents, study, change, same):
    document = documents.Document([study("contour", name="A", lat="45")])
    document.link(document.subject(lambda _: []), "first")
    document.study.values |= change
    assert (document.linked(document.subject(lambda _: [])) == "first") == same


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (("48", "2"), ("48.08", "2"), True),  # a degree of latitude is 111 km
        (("48", "2"), ("48.1", "2"), False),
        (("0", "179.99"), ("0", "-179.99"), True),
        (("48 N", "2 E"), ("48 N", "2 E"), True),
        (("48", "2"), ("40 24 N", "2"), False),
        (("48", "2"), ("inf", "2"), False),
    ],
)
def test_an_unnamed_station_is_the_same_within_10_km(documents, study, first, second, same):
    document = documents.Document([study("contour", lat=first[0], lon=first[1])])
    document.link(document.subject(lambda _: []), "first")
    document.study.values |= {"lat": second[0], "lon": second[1]}
    assert (document.linked(document.subject(lambda _: [])) == "first") == same


def test_a_band_stands_in_for_the_required_frequency(study):
    assert study("contour", lat="45", lon="60").missing() == ["freq_ghz"]
    assert not study("contour", lat="45", lon="60", band_ghz="3.4, 4.2").missing()
