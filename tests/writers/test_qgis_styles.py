"""The styles that QGIS finds in saved results. tests/plugin has QGIS itself draw with them."""

import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import numpy as np
import shapely
from geopandas import GeoDataFrame

import zonecast
from zonecast.schema.presentation import Style, Symbol, margin_symbols
from zonecast.schema.result import Raster, Result, Run


def test_each_layer_has_one_default_style_that_covers_every_study_in_it(tmp_path):
    names = ["O'Hara <1>", "B"]
    sites = {"kind": ["screen", "path"], "name": names, "margin_db": [0.0, np.nan]}
    styles = [Style("A", margin_symbols(), "margin_db"), Style("B", (Symbol("End", "#010203"),))]
    result = Result(
        layers={"stations": GeoDataFrame(sites, geometry=shapely.points([1, 2], 3), crs=4326)},
        runs=[
            Run(kind, name, styles={"stations": style})
            for kind, name, style in zip(sites["kind"], names, styles, strict=True)
        ],
    )
    zonecast.save(result, tmp_path, "gpkg")
    with closing(sqlite3.connect(tmp_path / "results.gpkg")) as database:
        columns = "f_table_name, f_geometry_column, useAsDefault, styleQML"
        ((*owner, qml),) = database.execute(f"SELECT {columns} FROM layer_styles")
        assert owner == ["stations", "geom", 1]
        drawn = {
            name: rule.get("label")
            for rule in ElementTree.fromstring(qml).iter("rule")
            for (name,) in database.execute(f"SELECT name FROM stations WHERE {rule.get('filter')}")
        }
    assert drawn == {names[0]: "0 to 10", "B": "End"}


def test_a_raster_s_style_lies_beside_it_and_a_margin_of_zero_passes(tmp_path):
    raster = Raster(np.zeros((2, 2)), (0, 0, 1, 1), "margin_db")
    styles = {"margin": Style("Margin", margin_symbols())}
    run = Run("siting", "A", rasters={"margin": raster}, styles=styles)
    zonecast.save(Result(rasters=run.rasters, runs=[run]), tmp_path, "tif")
    (tif,) = tmp_path.glob("*.tif")
    classes = ElementTree.parse(tif.with_suffix(".qml")).iter("item")
    # QGIS takes the first class whose value is at least the cell's.
    assert next(c.get("label") for c in classes if float(c.get("value")) >= 0) == "0 to 10"
