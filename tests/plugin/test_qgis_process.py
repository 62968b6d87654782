"""Every algorithm as `qgis_process` runs it, against the library."""

import json
import sys
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
import rasterio
import shapely
from geopandas.testing import assert_geodataframe_equal
from pyproj import Transformer

import zonecast
from support import EXAMPLES
from zonecast.engine.studyfile import read_study_file
from zonecast.readers.vector import read_area
from zonecast.schema.source import Source
from zonecast.studies import KINDS, declaration

DATA = "gpkg,csv,tif"
STATION = {"freq_ghz": 8.475, "service": "srs", "direction": "receive", "gain_dbi": 68}
STATION |= {"min_elevation_deg": 10}
CEBREROS = {"lat": 40.4527, "lon": -4.3675, **STATION}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "résultats d'essai"


def typed(keys):
    """Keys as a user would type them after `qgis_process run … --`."""

    def text(value):
        if isinstance(value, dict):
            return ";".join(f"{name}={item}" for name, item in value.items())
        return ",".join(map(text, value)) if isinstance(value, list) else str(value)

    return {name.upper(): text(value) for name, value in keys.items()}


def outputs(finished):
    assert finished.ok, finished.log[-3000:]
    return finished.results


def refusal(finished):
    assert not finished.ok
    assert "Traceback" not in finished.log
    return finished.log


def assert_same_files(folder, result, pages=()):
    expected = folder.with_name("library")
    names = {path.name for path in zonecast.save(result, expected, DATA)} - {"run.json"}
    assert names
    assert names | set(pages) == {path.name for path in folder.iterdir()} - {"run.json"}
    for name in names:
        paths = folder / name, expected / name
        if name.endswith(".csv"):
            pd.testing.assert_frame_equal(*map(pd.read_csv, paths), rtol=1e-9)
        elif name.endswith(".qml"):
            assert paths[0].read_bytes() == paths[1].read_bytes()
        elif name.endswith(".tif"):
            with rasterio.open(paths[0]) as one, rasterio.open(paths[1]) as other:
                assert one.bounds == other.bounds
                np.testing.assert_array_equal(one.read(), other.read())
        else:
            for layer in (name for name, shape in pyogrio.list_layers(paths[1]) if shape):
                frames = (gpd.read_file(path, layer=layer) for path in paths)
                assert_geodataframe_equal(*frames, check_less_precise=True, normalize=True)


def example_of(kind, scratch):
    """The keys of a shipped study of this kind, with everything that it reads as a file."""
    declared = declaration(kind).declared()

    def in_place(request):
        files = (value for name, value in request.values.items() if declared[name].file)
        return sum(not isinstance(value, str) or value.startswith("@") for value in files)

    found = [
        (request, path)
        for path in sorted(EXAMPLES.glob("*/*.toml"))
        for request in read_study_file(path)[1]
        if request.kind == kind
    ]
    assert found, f"no example in data/ has a [[{kind}]] study"
    request, path = min(found, key=lambda pair: in_place(pair[0]))
    keys = dict(request.values)
    for name, source in declaration(kind).parse_values(keys, (request.folder,)).items():
        if getattr(source, "path", None):
            keys[name] = str(request.folder / keys[name])
        elif getattr(source, "reference", None):
            keys[name] = earlier_output(zonecast.run(path), source.reference, scratch)
        elif getattr(source, "data", None) is not None:
            keys[name] = written(source.data, declared[name].file, scratch / name)
    return keys


def earlier_output(result, reference, scratch):
    study, _, output = reference.rpartition("/")
    frame = (result.tables | result.layers)[output]
    frame = frame[frame["name"] == study] if study else frame
    return written(frame, "table", scratch / output)


def written(data, kind, stem):
    if kind == "polygons":
        data = gpd.GeoDataFrame(geometry=[shapely.box(*data)], crs=4326)
    if isinstance(data, gpd.GeoDataFrame):
        data.to_file(path := stem.with_suffix(".gpkg"))
    else:
        table = pd.DataFrame(data)
        headed = not isinstance(table.columns, pd.RangeIndex)
        table.to_csv(path := stem.with_suffix(".csv"), index=False, header=headed)
    return str(path)


@pytest.mark.parametrize(
    "kind", [pytest.param(k, marks=[pytest.mark.thorough] * (k != "contour")) for k in KINDS]
)
def test_study_equals_the_library(qgis, kind, out, tmp_path):
    keys = example_of(kind, tmp_path)
    found = outputs(qgis.run(kind, typed(keys) | {"OUTPUT": out, "FORMATS": DATA}))
    result = getattr(zonecast, kind)(**keys)
    assert_same_files(out, result)
    record = json.loads((out / "run.json").read_text("utf-8"))
    assert record["warnings"] == result.warnings
    assert {f"OUTPUT_{name.upper()}" for name in result.layers if len(result.layers[name])} <= {
        *found
    }


@pytest.mark.thorough
def test_study_file_equals_the_library(qgis, out):
    path = next(
        p for p in sorted(EXAMPLES.glob("*/*.toml")) if "[[contour]]" in p.read_text("utf-8")
    )
    found = outputs(qgis.run("run", {"INPUT": path, "OUTPUT": out}))
    assert_same_files(out, zonecast.run(path), pages=("map.html", "report.html"))
    assert Path(found["REPORT"]).is_file()
    assert Path(found["MAP"]).is_file()


@pytest.mark.thorough
def test_lists_switches_and_a_projected_point_reach_the_engine(qgis, out):
    keys = {"freq_ghz": 6.2, "service": "fss", "direction": "transmit", "gain_dbi": 50}
    keys |= {"power_dbw_hz": -30, "arc_lon": [-30, 20], "modes": [1, 2], "correction": False}
    x, y = Transformer.from_crs(4326, 25830, always_xy=True).transform(-4.3675, 40.4527)
    point = {"POINT": f"{x},{y} [EPSG:25830]", "OUTPUT": out.name, "FORMATS": DATA}
    outputs(qgis.run_apart("contour", typed(keys) | point, cwd=out.parent))
    assert_same_files(out, zonecast.contour(lat=40.4527, lon=-4.3675, **keys))


@pytest.mark.thorough
@pytest.mark.parametrize("drawn", [True, False], ids=["extent", "layer"])
def test_siting_area_is_drawn_or_a_projected_layer(qgis, drawn, out, tmp_path):
    keys = example_of("siting", tmp_path)
    whole = read_area(Source.of(keys.pop("area")))
    west, south, east, north = whole.representative_point().buffer(0.02).bounds
    area = gpd.GeoDataFrame(geometry=[shapely.box(west, south, east, north)], crs=4326)
    if drawn:
        given = {"AREA_EXTENT": f"{west},{east},{south},{north} [EPSG:4326]"}
    else:
        area = area.to_crs(area.estimate_utm_crs())
        given = {"AREA": written(area, "layer", tmp_path / "área de búsqueda")}
    outputs(qgis.run("siting", typed(keys) | given | {"OUTPUT": out, "FORMATS": DATA}))
    assert_same_files(out, zonecast.siting(area=area, **keys))


def test_rejected_rows_give_incomplete_results_and_a_warning(qgis, out, tmp_path):
    (rows := tmp_path / "estações.csv").write_text("name,lat,lon\nGood,40,-4\nBad,140,-4\n")
    finished = qgis.run("contour", typed(STATION) | {"ROWS": rows, "OUTPUT": out, "FORMATS": DATA})
    assert outputs(finished)["INCOMPLETE"] is True
    assert "Incomplete: 1 row" in finished.log
    assert set(gpd.read_file(out / "results.gpkg", layer="contours")["name"]) == {"Good"}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"LAT": 140.45}, "Are lat and lon swapped?"),
        ({"FREQ_GHZ": None}, "freq_ghz: missing"),
        ({"DIRECTION": "recieve"}, "Did you mean receive?"),
        ({"FREQ": 8}, "Did you mean FREQ_GHZ?"),
        ({"POINT": "-4,40 [EPSG:4326]"}, "Give POINT or LAT, not both"),
        ({"LAT": None, "LON": None, "POINT": "Madrid"}, '"Madrid" cannot be read'),
    ],
)
def test_bad_input_is_refused_in_plain_words(qgis, change, words, out):
    parameters = {name: v for name, v in (typed(CEBREROS) | change).items() if v is not None}
    assert words in refusal(qgis.run("contour", parameters | {"OUTPUT": out}))
    assert not out.exists()


def test_algorithms_are_listed_with_no_engine_and_say_how_to_get_one(qgis, out):
    listed = json.loads(qgis.process("list", "--json", ZONECAST_ENGINE=None).stdout)
    assert {*listed["providers"]["zonecast"]["algorithms"]} == {
        f"zonecast:{name}" for name in (*KINDS, "run", "map")
    }
    finished = qgis.run_apart("contour", typed(CEBREROS) | {"OUTPUT": out}, ZONECAST_ENGINE=None)
    assert "Plugins > Zonecast > Engine" in refusal(finished)


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo zonecast 99.0.0", "is Zonecast 99.0.0, but this plugin needs"),
        ("echo No module named zonecast", "does not run Zonecast: No module named zonecast"),
        (f"echo zonecast {zonecast.__version__}; exit 9", "The engine stopped with status 9"),
    ],
)
def test_a_wrong_engine_is_explained(qgis, script, words, out, tmp_path):
    (python := tmp_path / "python").write_text(f"#!/bin/sh\n{script}\n")
    python.chmod(0o755)
    assert words in refusal(qgis.run("contour", {"OUTPUT": out}, ZONECAST_ENGINE=python))


def test_engine_is_found_on_path_and_sees_none_of_qgis_s_libraries(qgis, out, tmp_path):
    (engine := tmp_path / "zonecast").write_text(
        f'#!/bin/sh\nenv > "{tmp_path}/seen"\nexec "{sys.executable}" -m zonecast "$@"\n'
    )
    engine.chmod(0o755)
    around = {"PATH": f"/usr/bin:/bin:{tmp_path}", "PROJ_LIB": "/usr/share/proj"}
    parameters = typed(CEBREROS) | {"LAT": "24 33 00 N", "OUTPUT": out, "FORMATS": "csv"}
    outputs(qgis.run("contour", parameters, ZONECAST_ENGINE=None, **around))
    assert json.loads((out / "run.json").read_bytes())["studies"][0]["inputs"]["lat"] == 24.55
    seen = (tmp_path / "seen").read_text().splitlines()
    assert not [line for line in seen if line.startswith(("PROJ_", "QGIS_", "QT_", "PYTHONPATH"))]


@pytest.mark.thorough
def test_web_map_draws_vector_and_raster_layers_offline(qgis, out, tmp_path, open_page):
    sites = gpd.GeoDataFrame({"name": ["A", "B"]}, geometry=shapely.points([3, 3.1], 45), crs=4326)
    layers = [written(sites.to_crs(2154), "layer", tmp_path / "mes sites"), tmp_path / "relief.tif"]
    grid = {"crs": "EPSG:4326", "transform": rasterio.Affine(0.1, 0, 2.8, 0, -0.1, 45.2)}
    with rasterio.open(layers[1], "w", "GTiff", 4, 4, 1, dtype="int16", **grid) as file:
        file.write(np.arange(16, dtype="int16").reshape(1, 4, 4))
    parameters = {"LAYERS": layers, "TITLE": "Été", "OUTPUT": tmp_path / "ma carte.html"}
    page = open_page(Path(outputs(qgis.run("map", parameters))["OUTPUT"]))
    assert page.title() == "Été"
    assert page.evaluate("[zonecast.layers[0].names, zonecast.rasters.length]") == [["A", "B"], 1]
