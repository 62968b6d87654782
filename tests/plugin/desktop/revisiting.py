"""Coming back to a case: no number goes stale, and nothing is replaced or lost unasked."""

import shutil

from hands import (
    PATHS,
    actions,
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
    message,
    mouse,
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
    settle,
    show_map,
    wait_for,
    wait_until_quiet,
    write_only,
)
from qgis.core import QgsLayoutUtils, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from cases import RADIO, TABLE, all_valid, contour, folder, reach_km, stations, verdict

project = QgsProject.instance()
EMISSIONS, POWER = "Table of emissions", 4


def cell(column):
    return fields()[EMISSIONS].table.grid.cellWidget(0, column)


def dossier():
    """It returns the layer of its register."""
    links = shutil.copy(PATHS["examples"] / "deep-space-site/links.csv", new_folder())
    register = project.addMapLayer(QgsVectorLayer(links, "Register"))
    new_study("Coordination dossier")
    fill({"Name": "Sierra", "Latitude (°)": "39.75", "Longitude (°)": "-6.6"})
    fill({"Service": "Space research", "Dish diameter (m)": "35", "Satellite longitude (°)": "40"})
    fill({"Register of links": "Layer: Register"})
    for column, text in enumerate(["Up", "Transmit", "7.145", "7.19", "-20"]):
        enter(cell(column), text)
    write_only()
    return register


def empty(editor):
    editor.lineEdit().selectAll()
    QTest.keyClick(editor.lineEdit(), Qt.Key.Key_Delete)


def names(group):
    return [each["name"] for each in layer_named("=stations", group).getFeatures()]


def legend_of(layout):
    return [node.name() for node in layout.itemById("Legend").model().rootGroup().findLayers()]


def step_a_project_that_was_closed_unsaved_catches_up_with_its_folders():
    dossier()
    run_panel()
    print_layout()
    first, path = verdict(), str(new_folder() / "job.qgz")
    assert project.write(path) and project.read(path)
    wait_until_quiet()
    assert not message() and not project.isDirty()
    enter(cell(POWER), "-10")
    run_panel("Run again")
    second = verdict()
    assert second != first and project.read(path)
    wait_until_quiet()
    text = printed(project.layoutManager().printLayouts()[0], "Findings")
    assert second in text and first not in text and all_valid(), text
    assert cell(POWER).text() == "-10" and inputs().run_button.text() == "Run again"
    assert groups()[0].name() in message() and project.isDirty()
    screenshot("caught-up")
    buttons(notice())["Restore form"].click()
    assert cell(POWER).text() == "-20"


def step_a_pdf_is_of_the_inputs_as_run_and_is_made_again_by_later_runs():
    register = dossier()
    run_panel()
    first = verdict()
    assert register.setSubsetString("link NOT LIKE 'Trujillo%'")
    press("Make dossier")
    wait_until_quiet()
    QApplication.activePopupWidget().close()  # the list of its PDFs
    (pdf,) = folder().glob("*_dossier.pdf")
    assert verdict() == first
    register.setSubsetString("")
    before = pdf.read_bytes()
    enter(cell(POWER), "-10")
    run_panel("Run again")
    assert verdict() != first and pdf.read_bytes() != before


def step_a_pdf_asks_first_if_an_input_file_has_changed():
    table = new_folder() / "stations.csv"
    table.write_text("name,lat,lon\nWest,48,2\n")
    new_study()
    fill(RADIO | {TABLE: table})
    write_only()
    run_panel()
    (first,), before = groups(), record(folder())
    table.write_text("name,lat,lon\nWest,60,2\n")
    press("Make sheet")
    wait_until_quiet()
    assert "stations.csv" in message() and record(folder()) == before
    pdf = opened_by(buttons(notice())["Keep both"].click)
    assert pdf.parent == folder() != folder(first) and record(folder(first)) == before


def step_each_filter_gives_a_result_of_its_own_which_keeps_its_rows():
    layer = stations()
    layer.setSubsetString("name = 'West'")
    new_study()
    fill(RADIO | {TABLE: "Layer: Mes stations é"})
    write_only()
    run_panel()
    (west,) = groups()
    assert inputs().run_button.text() == "Run again"
    layer.setSubsetString("name = 'East'")
    assert inputs().run_button.text() == "Run"
    run_panel()
    right_click(west, "Run Again")
    assert not panel().runner.log.isVisible(), said()
    assert [*map(names, groups())] == [["East"], ["West"]]


def step_a_comparison_says_when_it_is_out_of_date_and_its_layout_is_tidy():
    contour()
    run_panel()
    fill({"Frequency (GHz)": "12.2"})
    run_panel("Keep both")
    second, first = groups()
    show_map("EPSG:4326", QgsRectangle(0, 42, 26, 56))
    assert ask_why(11.6, 47.9).splitlines()[0] == second.name()
    iface.layerTreeView().setCurrentLayer(layer_named("=contours", first))
    for kind in ("Press", "Release"):
        mouse(kind, 11.6, 47.9)
    wait_until_quiet()
    assert panel().why.text.toPlainText().splitlines()[0] == first.name()

    right_click(second, "Compare With", first.name())
    changes, layout = groups()[0], print_layout("comparison-layout")
    name, found = changes.name(), printed(layout, "Findings")
    assert printed(layout, "Title") == name and legend_of(layout).count("Earth station") == 1
    fill({"Frequency (GHz)": "11"})
    run_panel("Run again")
    pick(panel().answer.names, f"Out of date: {name}")
    assert said().startswith("Out of date") and changes.name() == f"Out of date: {name}"
    assert printed(layout, "Findings").startswith("Out of date")
    screenshot("outdated")
    photograph(layout, "outdated-layout")
    command("Export web map…", page := new_folder() / "map.html")
    wait_for(lambda: not panel().sharing.running)
    assert "<title>Out of date" in page.read_text("utf-8")
    right_click(changes, "Run Again")
    settle()
    assert changes.name() == name and len(groups()) == 3 and "Out of date" not in said()
    assert printed(layout, "Findings") != found and "Out of" not in printed(layout, "Findings")

    changes.setName("What the move to the upper band does, " * 4 + "in the end")
    first.setName("The licence as it stands, " * 4)
    settle()
    assert printed(layout, "Title").endswith("in the end")
    for label in map(layout.itemById, ("Title", "Heading", "Heading 2", "Heading 3")):
        assert QgsLayoutUtils.textWidthMM(label.font(), label.currentText()) < label.rect().width()
    photograph(layout, "renamed-layout")
    project.removeMapLayers(changes.findLayerIds())
    settle()
    assert legend_of(layout).count("Earth station") == 1


def step_a_layer_that_goes_and_comes_back_is_in_the_legend_once():
    dossier()
    run_panel()
    layout = print_layout()
    listed = legend_of(layout)
    empty(fields()["Register of links"].editor)
    run_panel("Run again")
    assert len(legend_of(layout)) < len(listed)
    fill({"Register of links": "Layer: Register"})
    run_panel("Run again")
    assert sorted(legend_of(layout)) == sorted(listed)

    enter(cell(POWER), "-5")  # and what is typed for a hidden study is offered back
    new_study()
    right_click(groups()[0], "Show Inputs")
    assert cell(POWER).text() == "-20"
    buttons(notice())["Undo"].click()
    choose_study("Coordination dossier")
    assert cell(POWER).text() == "-5"


def step_typed_rows_and_each_study_s_title_and_formats_stay_its_own():
    dossier()
    inputs().everything.setChecked(True)
    fill({"Title": "For Lisbon"})
    choose_study("Coordination contour")
    assert not fields()["Title"].editor.text() and "report" in inputs().document.formats()
    fill({"Name": "Gone"})
    actions("New study")[0].trigger()
    assert not inputs().study.values
    buttons(notice())["Undo"].click()
    assert fields()["Name"].editor.text() == "Gone"
    actions("New study")[0].trigger()
    path = str(new_folder() / "job.qgz")
    assert project.write(path) and project.read(path)
    choose_study("Coordination dossier")
    assert fields()["Title"].editor.text() == "For Lisbon"
    assert "report" not in inputs().document.formats()
    rows = inputs().study.values["emissions"]
    QTest.keyClicks(fields()[EMISSIONS].editor.lineEdit(), " ")
    fill({EMISSIONS: "Layer: Register"})
    empty(fields()[EMISSIONS].editor)
    assert inputs().study.values["emissions"] == rows and cell(POWER).text() == "-20"

    iface.newProject(False)
    choose_study("Coordination dossier")
    assert not inputs().study.values and not fields()["Register of links"].editor.currentText()


def step_another_layer_keeps_the_choices_of_the_fields_that_it_has():
    both = "field=Kanal:double&field=Teller:double"
    for name, own in (("March", both), ("April", both), ("May", "field=Kanal:double")):
        memory_layer(f"Point?crs=EPSG:4326&{own}", []).setName(name)
    new_study()
    fill({TABLE: "Layer: March"})
    chosen = {"rows.freq_ghz": "Kanal in MHz", "rows.diameter_m": "Teller"}
    inputs().form.put({"columns": dict(chosen)})
    fill({TABLE: "Layer: April"})
    assert inputs().study.values["columns"] == chosen
    fill({TABLE: "Layer: May"})
    assert inputs().study.values["columns"] == {"rows.freq_ghz": "Kanal in MHz"}
    empty(fields()[TABLE].editor)
    assert "columns" not in inputs().study.values
    fill({TABLE: "Layer: March"})
    assert inputs().study.values["columns"] == chosen


def step_a_result_made_from_another_s_inputs_has_its_own_copy_of_them():
    stations().selectByIds([2])
    new_study()
    fill(RADIO | {TABLE: "Selected in Mes stations é"})
    write_only()
    run_panel()
    right_click(groups()[0], "Show Inputs")
    fill({"Satellite longitude (°)": "0"})
    run_panel("Keep both")
    second, first = groups()
    assert project.write(str(new_folder() / "job.qgz"))
    shutil.rmtree(folder(first) / "layers as run")
    right_click(second, "Run Again")
    assert not panel().runner.log.isVisible(), said()
    assert names(second) == ["East"]


def step_an_unnamed_station_that_moves_far_is_a_new_case():
    new_study()
    fill(RADIO | {"Latitude (°)": "48", "Longitude (°)": "2"})
    write_only()
    run_panel()
    (first,), first_km = groups(), reach_km()
    fill({"Latitude (°)": "48 01 00 N"})
    wait_until_quiet()
    assert inputs().run_button.text() == "Run again"
    fill({"Latitude (°)": "40.4", "Longitude (°)": "-3.7"})
    run_panel("Run")
    assert len(groups()) == 2 and reach_km(first) == first_km != reach_km()
