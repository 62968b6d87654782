"""A case that is run again, kept, saved, moved and revisited. Nothing is lost on the way."""

import shutil
from datetime import date
from pathlib import Path

import processing
from hands import (
    CEBREROS,
    PATHS,
    ask_why,
    buttons,
    choose_study,
    choosing,
    colour_of,
    command,
    drawn_labels,
    fields,
    fill,
    groups,
    inputs,
    layer_named,
    memory_layer,
    new_folder,
    new_study,
    notice,
    opened_by,
    panel,
    photograph,
    pick,
    press,
    print_layout,
    printed,
    record,
    right_click,
    run_panel,
    said,
    screenshot,
    show_map,
    wait_for,
    wait_until_quiet,
    write_only,
)
from qgis.core import QgsProject, QgsRectangle
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument
from qgis.utils import iface
from zonecast_qgis.results import folder_of

project = QgsProject.instance()
RAISTING = {"Name": "Raisting", "Latitude (°)": "47.9", "Longitude (°)": "11.11"}
RADIO = {"Frequency (GHz)": "3.9", "Service": "Fixed-satellite", "Direction": "Receive"}
RADIO |= {"Dish diameter (m)": "13", "Satellite longitude (°)": "10"}
TABLE = "Several at once, from a table"


def contour(*formats):
    new_study()
    fill(RAISTING | RADIO)
    write_only(*formats)


def stations():
    rows = [("POINT(2 48)", "West"), ("POINT(20 50)", "East"), ("POINT(12 42)", "South")]
    return memory_layer("Point?crs=EPSG:4326&field=name:string", rows)


def folder(group=None):
    return folder_of(layer_named("results.gpkg", group))


def reach_km(group=None):
    return max(each["max_distance_km"] for each in layer_named("=contours", group).getFeatures())


def verdict(group=None):
    return record(folder(group))["verdict"]["words"]


def all_valid():
    return all(layer.isValid() for layer in project.mapLayers().values())


def step_running_again_keeps_names_styles_ticks_and_layouts_and_updates_them():
    contour()
    inputs().form.put({"modes": "1"})
    run_panel()
    layout, first, first_km = print_layout(), verdict(), reach_km()
    group, zones, dot = groups()[0], layer_named("=contours"), layer_named("=stations")
    group.setName("Option A")
    zones.setName("My zone")
    zones.renderer().rootRule().children()[0].symbol().setColor(QColor("#00aa00"))
    classes = len(zones.renderer().rootRule().children())
    table = iface.showAttributeTable(zones)
    group.findLayer(dot).setItemVisibilityChecked(False)
    project.removeMapLayer(layer_named("countries.csv"))
    layers, label = set(project.mapLayers()), layout.itemById("Findings")
    label.setText(f"{label.text()}\nChecked.")
    height = layout.itemById("Map").extent().height()

    inputs().form.put({"modes": None})  # which adds rain scatter, a class of its own
    fill({"Frequency (GHz)": "12.2"})
    run_panel("Run again")
    assert groups() == [group] and group.name() == "Option A" and zones.name() == "My zone"
    assert (
        layers <= set(project.mapLayers()) and all_valid() and not group.findLayer(dot).isVisible()
    )
    assert not [node for node in group.findLayers() if "countries.csv" in node.layer().source()]
    colours = {each["mode"]: colour_of(zones, each) for each in zones.getFeatures()}
    assert colours["coordination"] == ["#00aa00"] and all(colours.values()), colours
    assert len(zones.renderer().rootRule().children()) > classes
    table.close()
    assert reach_km() < first_km - 50 and verdict() != first
    text = printed(layout, "Findings")
    assert verdict() in text and first not in text and text.endswith("Checked."), text
    assert zones in layout.itemById("Map").layers() and printed(layout, "Title") == "Option A"
    assert layout.itemById("Map").extent().height() < height
    photograph(layout, "followed-layout")

    second = verdict()
    fill({"Satellite longitude (°)": "150"})
    assert run_panel().startswith("Satellite longitude")
    assert all_valid() and second in printed(layout, "Findings")
    project.removeMapLayers(group.findLayerIds())
    wait_for(lambda: second not in printed(layout, "Findings"))


def step_only_the_same_case_is_replaced_and_each_button_opens_its_own_files():
    layer = stations()
    contour("pdf", "report")
    run_panel()
    (single,), sheet = groups(), folder() / "Raisting_sheet.pdf"
    before = sheet.read_bytes()
    layer.selectByIds([1])
    fill({TABLE: "Selected in Mes stations é"})
    write_only()
    run_panel("Run")
    table = groups()[0]
    assert groups() == [table, single] and sheet.read_bytes() == before and all_valid()

    layer.selectByIds([2, 3])  # the sheet is still that of the row that was run
    assert inputs().run_button.text() == "Run"
    assert panel().answer.names.currentText() == table.name()
    assert opened_by(lambda: press("Make sheet")) == folder(table) / "West_sheet.pdf"
    pick(panel().answer.names, single.name())
    assert opened_by(lambda: press("Sheet")) == sheet
    assert opened_by(lambda: press("Report")) == folder(single) / "report.html"

    new_study("Separation distance")
    fill({"Latitude (°)": "40", "Longitude (°)": "-4"})
    assert "pdf" in inputs().document.formats()
    write_only("pdf")
    run_panel()
    assert opened_by(lambda: press("Sheet")).parent == folder()
    assert len(groups()) == 3


def step_keep_both_is_one_click_and_a_right_click_revisits_either():
    contour()
    run_panel()
    (first,), first_km = groups(), reach_km()
    fill({"Frequency (GHz)": "12.2"})
    run_panel("Keep both")
    second = groups()[0]
    assert second.name() == f"{first.name()} (2)" and reach_km(first) == first_km > reach_km(second)

    right_click(first, "Show Inputs")
    assert fields()["Frequency (GHz)"].editor.text() == "3.9"
    buttons(notice())["Undo"].click()
    assert fields()["Frequency (GHz)"].editor.text() == "12.2"
    assert groups() == [second, first]
    assert opened_by(lambda: right_click(second, "Open Folder")) == folder(second)

    layout = print_layout("two-layout")
    for heading, findings, group in (
        ("Heading", "Findings", second),
        ("Heading 2", "Findings 2", first),
    ):
        assert printed(layout, heading) == group.name()
        assert printed(layout, findings).startswith(verdict(group))
    sheet = layout.itemById("Map")
    assert printed(layout, "Date") == date.today().isoformat()
    assert sheet.grid().enabled() and layout.itemById("North").linkedMap() is sheet
    (towns,) = project.mapLayersByName("Towns")
    names = [text for text, *_ in drawn_labels(sheet.layers(), sheet.crs(), sheet.extent())]
    assert names.count("Munich") + names.count("Vienna") in (1, 2) and towns in sheet.layers()
    assert towns.featureCount() == len(
        {each.geometry().asWkt() + each["name"] for each in towns.getFeatures()}
    )

    # Pasting a style copies a layer's properties too, and must not move it into the other case.
    own, zones = memory_layer("Polygon?crs=EPSG:4326", []), layer_named("=contours", second)
    layer_named("=contours", first).exportNamedStyle(style := QDomDocument())
    for layer in (own, zones):
        layer.importNamedStyle(style)
    project.removeMapLayer(towns)
    stamp = (folder(first) / "run.json").stat().st_ino
    right_click(first.findLayers()[1], "Run Again")
    assert (folder(first) / "run.json").stat().st_ino != stamp and reach_km(first) == first_km
    assert folder_of(zones) == folder_of(layer_named("=stations", second)) != folder(first)
    assert own.providerType() == "memory" and own.isValid() and not folder_of(own)
    assert not project.mapLayersByName("Towns")

    right_click(second, "Compare With", first.name())
    changes = {row["item"]: row for row in layer_named("changes.csv").getFeatures()}
    assert len(groups()) == 3 and any("freq" in item.lower() for item in changes), said()
    screenshot("compared")
    assert folder_of(project.mapLayersByName("Towns")[0]) == folder()
    project.removeMapLayers(groups()[0].findLayerIds())
    wait_for(lambda: folder_of(project.mapLayersByName("Towns")[0]) == folder(second))


def step_a_chosen_folder_with_other_results_is_replaced_only_when_the_user_says_so():
    out = new_folder() / "out"
    processing.run("zonecast:contour", CEBREROS | {"FORMATS": "gpkg", "OUTPUT": str(out)})
    contour()
    with choosing(out):
        pick(fields()["Results folder"].editor, "Choose a folder…")
    run_panel()
    assert not groups() and record(out)["studies"][0]["name"] == "Cebreros"
    buttons(notice())["Keep both"].click()
    wait_until_quiet()
    assert folder() == out.with_name("out 2") and record(out)["studies"][0]["name"] == "Cebreros"

    command("Open results…", out)
    right_click(groups()[0], "Show Inputs")  # which no form gave
    assert fields()["Gain (dBi)"].editor.text() == "68" and not inputs().document.output.values.get(
        "title"
    )
    fill({"Latitude (°)": "41"})
    run_panel("Run again")
    assert len(groups()) == 2 and record(out)["studies"][0]["inputs"]["lat"] == 41


def step_every_study_and_result_outlives_a_first_save_a_restart_and_a_move():
    job = Path.cwd() / "first place"
    job.mkdir()
    (job / "horizon.csv").write_text("azimuth_deg,elevation_deg\n0,1\n180,0.5\n")
    stations().selectByIds([2])
    contour()
    inputs().everything.setChecked(True)
    fill({"Horizon by azimuth": job / "horizon.csv", TABLE: "Selected in Mes stations é"})
    fill({"Name": "", "Latitude (°)": "", "Longitude (°)": ""})
    run_panel()
    groups()[0].setName("From the layer")
    fill(RAISTING)
    inputs().form.put({"rows": None})
    run_panel()
    unsaved = folder()
    print_layout()
    choose_study("Link screening")
    assert not fields()["Name"].editor.text() and fields()["Latitude (°)"].editor.text() == "47.9"
    fill({"Name": "Links", "Dish diameter (m)": "7"})
    project.removeMapLayers([each.id() for each in project.mapLayersByName("Mes stations é")])
    assert project.write(str(job / "Bavaria.qgz"))
    assert folder().parent == job / "Bavaria results" and not unsaved.exists() and all_valid()
    project.clear()
    shutil.move(job, job.with_name("second place"))
    return carry_on_in_the_moved_folder


def carry_on_in_the_moved_folder():
    job = Path.cwd() / "second place"
    assert project.read(str(job / "Bavaria.qgz")) and all_valid()
    assert [fields()[label].editor.text() for label in ("Name", "Dish diameter (m)")] == [
        "Links",
        "7",
    ]
    choose_study("Coordination contour")
    assert fields()["Name"].editor.text() == "Raisting"
    assert fields()["Dish diameter (m)"].editor.text() == "13"
    assert fields()["Horizon by azimuth"].editor.currentText() == str(job / "horizon.csv")
    show_map("EPSG:4326", QgsRectangle(0, 42, 26, 56))
    assert "azimuth 90°" in (working := ask_why(12.5, 47.9)), working
    pick(panel().answer.names, "From the layer")
    assert "azimuth 0°" in (working := ask_why(20, 50.8)), working

    count, first = project.count(), verdict()
    fill({"Satellite longitude (°)": "-60"})
    run_panel("Run again")
    assert len(groups()) == 2 and project.count() == count and verdict() != first and all_valid()
    assert verdict() in printed(project.layoutManager().printLayouts()[0], "Findings")
    right_click(groups()[1], "Run Again")
    assert not panel().runner.log.isVisible(), said()
    assert [each["name"] for each in layer_named("=stations", groups()[1]).getFeatures()] == [
        "East"
    ]

    original, copy = folder(), new_folder()
    assert project.write(str(copy / "Copy.qgs"))  # whose runs must leave the original's alone
    assert folder().parent == copy / "Copy results" and (original / "run.json").is_file()


def step_a_project_of_the_second_release_is_updated_in_place():
    job = shutil.copytree(PATHS["tests"] / "compatibility/qgis-0.2", new_folder() / "job")
    assert project.read(str(job / "Spain.qgz")) and all_valid()
    (group,), (layout,) = groups(), project.layoutManager().printLayouts()
    zones, first = layer_named("=contours"), printed(layout, "Findings")
    assert fields()["Latitude (°)"].editor.text() == "40.45"
    fill({"Minimum elevation (°)": "5"})
    run_panel("Run again")
    assert groups() == [group] and layer_named("=contours") is zones and all_valid(), said()
    assert len(project.mapLayersByName("Towns")) == 1 and len(group.findLayers()) == len(
        {n.name() for n in group.findLayers()}
    )
    assert all(colour_of(zones, each) for each in zones.getFeatures())
    assert verdict() in printed(layout, "Findings") and first.splitlines()[0] not in printed(
        layout, "Findings"
    )


def step_temporary_results_of_an_algorithm_are_saved_with_the_project():
    parameters = CEBREROS | {"FORMATS": "gpkg,csv", "OUTPUT": "TEMPORARY_OUTPUT"}
    processing.runAndLoadResults("zonecast:contour", parameters)
    home = new_folder()
    assert project.write(str(home / "Spain.qgs"))
    assert folder().parent == home / "Spain results" and all_valid()
    assert folder_of(layer_named("azimuths.csv")) == folder()
    assert "processing_" not in "".join(
        line
        for line in (home / "Spain.qgs").read_text("utf-8").splitlines()
        if "<datasource>" in line
    )
