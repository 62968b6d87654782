"""The algorithms on the desktop, step by step. The project is cleared between steps."""

import json
import os
import re
import sys
from pathlib import Path
from unittest.mock import patch

import processing
import qgis.utils
from hands import (
    CEBREROS,
    PATHS,
    STATION,
    actions,
    buttons,
    colour_of,
    groups,
    layer_named,
    memory_layer,
    message,
    notice,
    open_dialog,
    plugin,
    record,
    run_dialog,
    settle,
    type_into,
    wait_for,
)
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import (
    Qgis,
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingParameterDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize, QTimer
from qgis.PyQt.QtWidgets import QComboBox, QTextEdit
from qgis.utils import iface
from zonecast_qgis import arguments, bundle, child, restyling, styles, symbology
from zonecast_qgis.layer_files import LayerFiles

HERE = Path.cwd()
QUICK = {"FORMATS": "gpkg,csv", "OUTPUT": "TEMPORARY_OUTPUT"}
project, registry = QgsProject.instance(), QgsApplication.processingRegistry()


def before_each_step():
    plugin().panel.hide()


def step_untouched_dialogs_are_short_and_give_the_engine_nothing():
    memory_layer("Polygon?crs=EPSG:4326", [("POLYGON((0 0, 1 0, 1 1, 0 0))",)])
    advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    for study in bundle.description()["studies"]:
        dialog = open_dialog(study["kind"])
        algorithm, context = dialog.algorithm(), processing.tools.dataobjects.createContext()
        shown = [p for p in algorithm.parameterDefinitions() if not p.flags() & advanced]
        assert len(shown) <= 22, study["kind"]
        names = {p.name() for p in algorithm.parameterDefinitions()}
        assert names >= {key["name"].upper() for key in study["keys"]}
        values = arguments.given(dialog.createProcessingParameters(), context)
        assert arguments.flags(algorithm, algorithm.fields, values, context, None) == []
        assert dialog.mainWidget().wrappers["NAME"].wrappedLabel().text() == "Name"
        dialog.close()


def step_the_algorithms_have_every_public_name_and_no_other():
    found = set()
    for algorithm in registry.providerById("zonecast").algorithms():
        own = [f"parameter {p.name()} {p.type()}" for p in algorithm.parameterDefinitions()]
        own += [f"output {output.name()}" for output in algorithm.outputDefinitions()]
        found |= {f"qgis {algorithm.name()} {name}" for name in own}
    lines = (PATHS["tests"] / "compatibility/public-names.txt").read_text("utf-8").splitlines()
    assert not (odd := found ^ {line for line in lines if line.startswith("qgis ")}), odd


def step_a_dialog_reads_degrees_and_units_and_its_results_load_styled_in_a_group():
    dialog = open_dialog("contour", CEBREROS | {"FREQ_GHZ": None, "OUTPUT": str(HERE / "été 1")})
    assert "Frequency (GHz): missing" in run_dialog(dialog)
    service = dialog.mainWidget().wrappers["SERVICE"].wrappedWidget()
    assert service.currentText() == "Space research"
    type_into(dialog, "FREQ_GHZ", "8475 MHz")
    type_into(dialog, "LAT", "24 33 00 N")
    log = run_dialog(dialog)
    dialog.close()
    saved = record(HERE / "été 1")
    assert [saved["studies"][0]["inputs"][key] for key in ("lat", "freq_ghz")] == [24.55, 8.475]
    keys = [field.key for field in registry.algorithmById("zonecast:contour").fields]
    assert saved["warnings"], saved
    assert all(bundle.with_labels(warning, keys) in log for warning in saved["warnings"]), log
    assert [group.name() for group in groups()] == [saved["title"]]
    assert len(project.layerTreeRoot().children()) == 2
    assert all(node.layer().isValid() for node in groups()[0].findLayers())
    top_down = [node.layer() for node in groups()[0].findLayers()]
    assert top_down[:2] == [layer_named("=stations"), layer_named("=contours")]
    assert [layer.name() for layer in top_down[2:]] == sorted(t.name() for t in top_down[2:])
    assert layer_named("=stations").labelsEnabled()
    style = next(entry["style"] for entry in saved["layers"] if entry["layer"] == "contours")
    wanted = {symbol["value"]: [symbol["color"]] for symbol in style["symbols"]}
    for feature in layer_named("=contours").getFeatures():
        assert colour_of(layer_named("=contours"), feature) == wanted[feature[style["column"]]]
    assert {"Report", "Web map"} <= {*buttons(notice())}


def step_task_complete_does_not_cover_the_result():
    plugin().desktop.tell("Greatest distance", Qgis.MessageLevel.Info)
    iface.messageBar().pushInfo("Task complete", "Coordination contour")
    settle()
    assert iface.messageBar().currentItem() is notice()
    iface.messageBar().pushCritical("Layer", "It cannot be opened.")
    settle()
    assert iface.messageBar().currentItem().title() == "Layer"
    iface.messageBar().clearWidgets()


def step_named_terrain_and_qgis_s_proxy_reach_the_engine():
    dialog = open_dialog("horizon", {"DEM_NAME": "copernicus30"})
    algorithm, context = dialog.algorithm(), processing.tools.dataobjects.createContext()
    files = LayerFiles(HERE, context, None)
    for values in (
        arguments.given(dialog.createProcessingParameters(), context),
        {"DEM": "copernicus30"},
    ):
        words = arguments.flags(algorithm, algorithm.fields, values, context, files)
        assert words == ["--dem=copernicus30"], words
    dialog.close()
    proxy = {"Enabled": True, "Type": "HttpProxy", "Host": "127.0.0.1", "Port": "3128"}
    for name, value in (proxy | {"User": "ana", "Password": "p@ss"}).items():
        QgsSettings().setValue(f"proxy/proxy{name}", value)
    with patch.dict(os.environ, clear=True):
        seen = child.environment()
    QgsSettings().remove("proxy")
    assert seen["HTTPS_PROXY"] == "http://ana:p%40ss@127.0.0.1:3128"


def step_a_second_run_into_a_folder_replaces_the_first_on_the_canvas():
    seen = []
    for lat in (40, 45):
        parameters = CEBREROS | QUICK | {"LAT": lat, "OUTPUT": str(HERE / "again")}
        processing.runAndLoadResults("zonecast:contour", parameters)
        seen.append(layer_named("=stations").id())
        assert next(layer_named("=stations").getFeatures()).geometry().asPoint().y() == lat
        assert len(groups()) == 1 and seen[0] == seen[-1]
    dialog = open_dialog("contour", parameters | {"LAT": 140})
    run_dialog(dialog)
    dialog.close()
    wait_for(project.mapLayer(seen[0]).isValid)
    dialog = open_dialog("contour", parameters | {"ROWS": layer_named("=stations").id()})
    assert "Choose another folder" in run_dialog(dialog)
    dialog.close()
    assert len(groups()) == 1


def step_studies_that_share_a_layer_each_get_their_own_rows_and_style():
    study = PATHS["examples"] / "jacksboro" / "study.toml"
    parameters = {"INPUT": str(study), "FORMATS": "gpkg,tif", "OUTPUT": str(HERE / "shared")}
    for _ in range(2):  # and keep them as they are updated
        processing.runAndLoadResults("zonecast:run", parameters)
    settle()
    layers = [node.layer() for node in groups()[0].findLayers()]
    assert all(layer.crs().isValid() and layer.extent().isFinite() for layer in layers)
    assert isinstance(layers[-1], QgsRasterLayer)
    shared = [layer for layer in layers if "=stations" in layer.source()]
    kinds = [{feature["kind"] for feature in layer.getFeatures()} for layer in shared]
    assert sorted(map(sorted, kinds)) == [["loss_map"], ["path"]], kinds


def step_a_selection_in_a_projected_memory_layer_gives_the_rows():
    rows = [("POINT(500000 0)", "A", 60), ("POINT(500000 4427757.219)", "Ñandú", 55)]
    rows += [("POINT(500000 100)", "Bad", 900)]
    layer = memory_layer("Point?crs=EPSG:32630&field=name:string&field=gain_dbi:double", rows)
    layer.selectByIds([2, 3])
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    found = processing.runAndLoadResults("zonecast:contour", STATION | QUICK | {"ROWS": selection})
    (study,) = record(found["OUTPUT"])["studies"]
    inputs = study["inputs"]
    assert (study["name"], inputs["gain_dbi"]) == ("Ñandú", 55)
    assert abs(inputs["lat"] - 40) < 1e-6 and abs(inputs["lon"] + 3) < 1e-6
    assert groups()[0].name().endswith("(incomplete)") and "Incomplete" in message()
    assert layer_named("rejected.csv").featureCount() == 1


def small_grid():
    (HERE / "grid.asc").write_text("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 7\n")
    return str(HERE / "grid.asc")


def step_layers_reach_the_engine_as_qgis_shows_them():
    (HERE / "sites.geojson").write_text(
        '{"type": "MultiPoint", "coordinates": [[1, 2]]}',
    )
    (HERE / "scratch").mkdir()
    context = processing.tools.dataobjects.createContext()
    files = LayerFiles(HERE / "scratch", context, qgis.core.QgsProcessingFeedback())
    sites = project.addMapLayer(QgsVectorLayer(str(HERE / "sites.geojson"), "sites"))
    grid = project.addMapLayer(QgsRasterLayer(small_grid(), "grid"))
    assert files.of_value(sites.id()) == str(HERE / "sites.geojson")
    for layer, kind in ((sites, QgsVectorLayer), (grid, QgsRasterLayer)):
        layer.setCrs(QgsCoordinateReferenceSystem("EPSG:2154"))
        copy = kind(str(HERE / "scratch" / files.of_value(layer.id())))
        assert (copy.crs().authid(), copy.extent()) == ("EPSG:2154", layer.extent())


def step_a_value_on_a_break_is_drawn_in_the_class_above_as_on_the_web_map():
    look = {"value": None, "fill": 0.2, "width": 2, "dashed": False, "radius": 6}
    symbols = [
        look | {"label": "fails", "color": "#ff0000", "low": None, "high": 0.0},
        look | {"label": "passes", "color": "#0000ff", "low": 0.0, "high": None},
        look | {"label": "unknown", "color": "#888888", "low": None, "high": None},
    ]
    style = {"symbols": symbols, "column": "margin_db", "label": None}
    rows = [("POINT(0 0)", value) for value in (-0.001, 0.0, None)]
    layer = memory_layer("Point?field=margin_db:double", rows)
    styles.style_vector(layer, style)
    colours = [colour_of(layer, feature) for feature in layer.getFeatures()]
    assert colours == [["#ff0000"], ["#0000ff"], ["#888888"]], colours
    grid = QgsRasterLayer(small_grid())
    styles.style_raster(grid, style)
    shader = grid.renderer().shader()
    assert [shader.shade(value)[1:4] for value in (-0.001, 0)] == [(255, 0, 0), (0, 0, 255)]
    assert [cell["high"] for cell in symbology.raster_style(grid)["symbols"]] == [0, None]


def step_a_new_run_renames_a_raster_s_classes_and_keeps_the_user_s_colours():
    def numbered(*classes):
        look = {"low": None, "high": None}
        symbols = [look | {"value": v, "label": name, "color": color} for v, name, color in classes]
        styles.style_raster(layer := QgsRasterLayer(small_grid()), {"symbols": symbols})
        return layer

    grid = numbered((5, "North", "#ff0000"), (7, "South", "#0000ff"))
    restyling.remember(grid)
    chosen = numbered((5, "North", "#00aa00"), (7, "South", "#0000ff"))
    grid.setRenderer(chosen.renderer().clone())
    restyling.restyle(grid, numbered((5, "East", "#ff0000"), (7, "North", "#0000ff")))
    drawn = [(each.value, each.label, each.color.name()) for each in grid.renderer().classes()]
    assert drawn == [(5, "East", "#ff0000"), (7, "North", "#00aa00")], drawn
    assert grid.previewAsImage(QSize(2, 1)).pixelColor(1, 0).green() > 150


def step_web_map_keeps_the_canvas_s_classes_and_labels():
    processing.runAndLoadResults("zonecast:contour", CEBREROS | QUICK)
    layers = [layer_named("=stations"), layer_named("=contours")]
    page = processing.run("zonecast:map", {"LAYERS": layers, "OUTPUT": "TEMPORARY_OUTPUT"})
    text = Path(page["OUTPUT"]).read_text("utf-8")
    contours, stations = json.loads(re.search(r"= drawZonecast\(\w+, (.*)\);", text)[1])["layers"]
    assert stations["labels"] == ["Cebreros"]
    drawn = sorted([contours["symbols"][index]["color"]] for index in contours["symbol"])
    assert drawn == sorted(colour_of(layers[1], feature) for feature in layers[1].getFeatures())


def step_a_model_feeds_a_contour_to_another_algorithm():
    source = QgsProcessingModelChildParameterSource
    model = QgsProcessingModelAlgorithm()
    contour = QgsProcessingModelChildAlgorithm("zonecast:contour")
    contour.setChildId("contour")
    for name, value in (CEBREROS | {"FORMATS": "gpkg"}).items():
        contour.addParameterSources(name, [source.fromStaticValue(value)])
    count = QgsProcessingModelChildAlgorithm("qgis:basicstatisticsforfields")
    count.setChildId("count")
    count.addParameterSources("INPUT_LAYER", [source.fromChildOutput("contour", "OUTPUT_STATIONS")])
    count.addParameterSources("FIELD_NAME", [source.fromStaticValue("name")])
    model.addChildAlgorithm(contour)
    model.addChildAlgorithm(count)
    assert processing.run(model, {})["CHILD_RESULTS"]["count"]["MIN"] == "Cebreros"


def step_batch_runs_every_row_while_the_window_stays_alive():
    dialog = BatchAlgorithmDialog(registry.createAlgorithmById("zonecast:contour"))
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow()
    context = processing.tools.dataobjects.createContext()
    for row, wrappers in enumerate(panel.wrappers):
        values = CEBREROS | {"LAT": 40 + row, "FORMATS": "gpkg"}
        for wrapper in filter(None, wrappers):
            if (name := wrapper.parameterDefinition().name()) in values:
                wrapper.setParameterValue(values[name], context)
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        output.setValue(str(HERE / f"batch {row}"))
    wait_for(lambda: "Space research" in [b.currentText() for b in panel.findChildren(QComboBox)])
    ticks, timer = [], QTimer()
    timer.timeout.connect(lambda: ticks.append(1))
    timer.start(20)
    dialog.runAlgorithm()
    wait_for(lambda: len(groups()) == 2)  # from QGIS 3.40 on, it returns at once
    wait_for(lambda: not dialog.cancelButton().isEnabled())
    timer.stop()
    dialog.close()
    assert [record(HERE / f"batch {n}")["studies"][0]["inputs"]["lat"] for n in (0, 1)] == [40, 41]
    assert len(groups()) == 2
    assert len(ticks) > 20


def step_progress_shows_and_cancel_stops_the_engine_and_its_workers():
    progress = json.dumps({"event": "progress", "description": "Slow", "done": 2, "total": 5})
    (slow := HERE / "slow engine").write_text(
        f"#!/bin/sh\ncase $3 in --version) echo zonecast {bundle.version()}; exit;; esac\n"
        f"sleep 600 &\necho $! > worker\necho '{progress}'\nwait\n"
    )
    slow.chmod(0o755)
    with patch.dict(os.environ, ZONECAST_ENGINE=str(slow)):
        dialog = open_dialog("contour", CEBREROS)
        buttons(dialog)["Run"].click()
        wait_for(lambda: dialog.feedback.progress() == 40)
    dialog.cancelButton().click()
    wait_for(lambda: dialog.feedback is None)
    status = Path(f"/proc/{(HERE / 'worker').read_text().strip()}/status")
    assert not status.exists() or "zombie" in status.read_text()
    assert not groups()
    assert "Traceback" not in dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()


def step_plugin_unloads_and_loads_again_cleanly():
    actions("Place a Station")[0].trigger()
    assert qgis.utils.unloadPlugin("zonecast_qgis")
    settle()
    assert registry.providerById("zonecast") is None
    assert not actions("Place a Station") and not actions("Engine…")
    assert qgis.utils.loadPlugin("zonecast_qgis") and qgis.utils.startPlugin("zonecast_qgis")
    assert registry.algorithmById("zonecast:contour") and len(actions("Place a Station")) == 1
    assert not {"zonecast", "rasterio", "pydantic"} & {*sys.modules}
