"""Layers as a study's tables: the lists that offer them, their fields, and typed rows."""

import shutil

import processing
from hands import (
    CEBREROS,
    PATHS,
    ask_why,
    buttons,
    choose_study,
    command,
    enter,
    fields,
    fill,
    groups,
    inputs,
    layer_named,
    memory_layer,
    new_folder,
    new_study,
    offers,
    open_dialog,
    pick,
    print_layout,
    record,
    run_panel,
    screenshot,
    show_map,
    wait_for,
    wait_until_quiet,
    write_only,
)
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QComboBox
from zonecast_qgis.results import folder_of

project = QgsProject.instance()
TABLE = "Several at once, from a table"
RADIO = {"Service": "Fixed-satellite", "Direction": "Receive", "Satellite longitude (°)": "10"}


def add_table(path, name):
    source = f"{path.as_uri()}?type=csv&geomType=none"
    return project.addMapLayer(QgsVectorLayer(source, name, "delimitedtext"))


def step_fields_are_chosen_from_lists_and_inherited_values_say_so():
    definition = "Point?crs=EPSG:4326&field=Name:string&field=Teller:double&field=Kanal:double"
    definition += "&field=gain_dbi:double"
    memory_layer(
        definition, [("POINT(2 48)", "A", 4.5, 3900, 1), ("POINT(9 50)", "B", None, 4100, 2)]
    )
    new_study()
    fill(RADIO | {"Dish diameter (m)": "9", TABLE: "Layer: Mes stations é"})
    wait_until_quiet()
    assert "Not read: Teller, Kanal" in fields()[TABLE].note.text()
    assert fields()["Service"].note.text() == "Every row takes this."
    fields()[TABLE].button.click()
    wait_until_quiet()
    dialog = inputs().field_lists
    shown = {label: box.currentText() for label, box in dialog.lists.items()}
    assert shown["Name"] == "Name" and shown["Gain (dBi)"] == "gain_dbi", shown
    assert shown["Service"] == "From the form: Fixed-satellite"
    assert shown["Latitude (°)"] == "From the geometry"
    for label, field in {
        "Gain (dBi)": "",
        "Dish diameter (m)": "Teller",
        "Frequency (GHz)": "Kanal",
    }.items():
        pick(dialog.lists[label], field)
        wait_until_quiet()
    pick(dialog.units["Frequency (GHz)"], "MHz")
    wait_until_quiet()
    assert dialog.units["Frequency (GHz)"].currentText() == "MHz"
    screenshot("fields", dialog)
    dialog.close()
    assert fields()["Dish diameter (m)"].note.text() == "Rows with a blank take this."
    screenshot("inherited")
    write_only()
    told = run_panel()
    assert groups(), told
    runs = record(folder_of(layer_named("=contours")))["studies"]
    used = [(run["inputs"]["diameter_m"], run["inputs"]["freq_ghz"]) for run in runs]
    assert used == [(4.5, 3.9), (9, 4.1)] and "gain_dbi" not in runs[0]["given"], used


def step_lists_offer_only_the_layers_that_fit():
    stored = shutil.copytree(PATHS["tests"] / "compatibility/format1/results", new_folder() / "a")
    command("Open results…", stored)
    heights = PATHS["examples"] / "jacksboro/jacksboro.tif"
    project.addMapLayer(QgsRasterLayer(str(heights), "Heights"))
    for shape in ("Point", "LineString", "Polygon"):
        memory_layer(f"{shape}?crs=EPSG:4326", []).setName(shape)
    new_study("Site planning")

    def offered(label):
        return {text[7:] for text in offers(fields()[label].editor) if text.startswith("Layer: ")}

    assert offered("Terrain heights") == {"Heights"} and offered(TABLE) == {"Point"}
    assert offered("Register of links") == {"Point", "LineString"}
    assert offered("Where not to build") - {layer_named("=zones").name()} == {
        "Polygon",
        layer_named("=contours").name(),
    }
    dialog = open_dialog("siting")
    box = dialog.mainWidget().wrappers["DEM"].wrappedWidget().findChild(QComboBox)
    box = sip.cast(box, QgsMapLayerComboBox)
    wait_for(box.exceptedLayerList)
    assert {box.layer(row).name() for row in range(box.count()) if box.layer(row)} == {"Heights"}
    assert box.currentLayer() is None
    dialog.close()
    choose_study("Footprint")
    assert "Service area" in fields()


def step_a_model_shows_words_and_loads_no_layers_of_its_steps():
    model, source = QgsProcessingModelAlgorithm(), QgsProcessingModelChildParameterSource
    step = QgsProcessingModelChildAlgorithm("zonecast:contour")
    step.setChildId("contour")
    for name, value in (CEBREROS | {"FORMATS": "gpkg"}).items():
        step.addParameterSources(name, [source.fromStaticValue(value)])
    model.addChildAlgorithm(step)
    algorithm = QgsApplication.processingRegistry().algorithmById("zonecast:contour")
    dialog = ModelerParametersDialog(algorithm, model, "contour")
    dialog.setModal(False)
    dialog.show()
    wait_for(
        lambda: any(b.currentText() == "Space research" for b in dialog.findChildren(QComboBox)), 60
    )
    assert all(box.findText("amsrs") < 0 for box in dialog.findChildren(QComboBox))
    assert dialog.createAlgorithm().parameterSources()["SERVICE"][0].staticValue() == "srs"
    dialog.close()
    processing.runAndLoadResults(model, {})
    assert not project.count()
    kept = QgsProcessingModelOutput("kept")
    kept.setChildId("contour")
    kept.setChildOutputName("OUTPUT")
    model.childAlgorithm("contour").setModelOutputs({"kept": kept})
    model.updateDestinationParameters()
    (output,) = model.destinationParameterDefinitions()
    processing.runAndLoadResults(model, {output.name(): "TEMPORARY_OUTPUT"})
    assert layer_named("=contours").isValid()


def step_a_dossier_is_typed_as_a_small_table_with_links_from_a_layer():
    add_table(PATHS["examples"] / "deep-space-site/links.csv", "Register")
    new_study("Coordination dossier")
    fill({"Name": "Sierra", "Latitude (°)": "39.75", "Longitude (°)": "-6.6"})
    fill({"Service": "Space research", "Dish diameter (m)": "35", "Minimum elevation (°)": "10"})
    fill({"Register of links": "Layer: Register"})
    table = fields()["Table of emissions"].table
    table.add_column("criterion")
    rows = [
        {0: "Down", 1: "Receive", 2: "8400 MHz", 3: "8.45", 6: "SA.1157, deep space"},
        {0: "Mistake"},
        {0: "Up", 1: "Transmit", 2: "7.145", 3: "7.19", 4: "-20"},
    ]
    for row, cells in enumerate(rows):
        for _ in range(row > 0):
            buttons(table)["Add row"].click()
        for column, text in cells.items():
            enter(table.grid.cellWidget(row, column), text)
    table.grid.setCurrentCell(1, 0)
    buttons(table)["Remove row"].click()
    wait_until_quiet()
    assert "Portugal" in inputs().sketch.text(), inputs().sketch.text()
    screenshot("dossier-form")
    assert inputs().scroller.widget().width() <= inputs().scroller.viewport().width()
    assert {"pdf", "xlsx"} <= {*inputs().document.formats()}
    write_only("pdf")
    told = run_panel()
    assert groups(), told
    screenshot("dossier")
    listed = [(r["emission"], r["low_ghz"]) for r in layer_named("emissions.csv").getFeatures()]
    assert listed == [("Down", 8.4), ("Up", 7.145)]
    assert any(
        name.endswith("_dossier.pdf")
        for name in record(folder_of(layer_named("=envelope")))["files"]
    )
    links = layer_named("=links")
    worst = min((f for f in links.getFeatures() if f["margin_db"]), key=lambda f: f["margin_db"])
    show_map("EPSG:4326", worst.geometry().boundingBox().buffered(0.05))
    middle = worst.geometry().interpolate(worst.geometry().length() / 2).asPoint()
    working = ask_why(middle.x(), middle.y())
    assert f"{worst['margin_db']:.2f}".replace("-", "−") in working.splitlines()[2], working
    screenshot("dossier-why")


def step_licensing_takes_its_stations_and_applications_from_layers():
    files = PATHS["examples"] / "licensing"
    for name in ("stations", "applications", "existing"):
        add_table(files / f"{name}.csv", name)
    project.addMapLayer(QgsRasterLayer(str(files / "jacksboro.tif"), "Heights"))
    new_study("Licensing")
    fill(
        {
            "Name": "March",
            "Protected stations": "Layer: stations",
            "Terrain heights": "Layer: Heights",
        }
    )
    fill({"Links applied for": "Layer: applications", "Existing links": "Layer: existing"})
    fill(
        {
            "Dish diameter (m)": "3.7",
            "Noise temperature (K)": "90",
            "Criterion": "Long-term I/N alone",
        }
    )
    wait_until_quiet()
    assert fields()["Noise temperature (K)"].note.text() == "Every row takes this."
    screenshot("licensing-form")
    write_only()
    told = run_panel()
    assert groups(), told
    screenshot("licensing")
    decisions = list(layer_named("decisions.csv").getFeatures())
    assert len(decisions) == 6 and {row["verdict"] for row in decisions} == {"met", "exceeded"}
    path = next(layer_named("=worst_paths").getFeatures())
    show_map("EPSG:4326", path.geometry().boundingBox().buffered(0.01))
    middle = path.geometry().interpolate(path.geometry().length() / 2).asPoint()
    working = ask_why(middle.x(), middle.y())
    assert path["station"] in working and "−" in working.splitlines()[2], working
    print_layout("licensing-layout")
