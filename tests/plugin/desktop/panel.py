"""The panel, step by step. The project is cleared between steps."""

import os
import shutil
import signal
from pathlib import Path
from unittest.mock import patch

from hands import (
    PATHS,
    actions,
    choose_study,
    colour_of,
    command,
    drawn_labels,
    fields,
    fill,
    groups,
    inputs,
    layer_named,
    message,
    mouse,
    new_study,
    panel,
    plugin,
    press,
    record,
    run_panel,
    said,
    screenshot,
    settle,
    show_map,
    wait_for,
    wait_until_quiet,
    write_only,
)
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.utils import iface
from zonecast_qgis import bundle
from zonecast_qgis.panel.server import Server

HERE = Path.cwd()
project = QgsProject.instance()
RADIO = {"Frequency (GHz)": "8475 MHz", "Service": "Space research", "Direction": "Receive"}
RADIO |= {"Gain (dBi)": "68", "Minimum elevation (°)": "10"}


def step_each_study_opens_short_and_no_two_fields_share_a_label():
    for study in bundle.description()["studies"]:
        new_study(study["title"])
        assert 3 <= len(fields()) <= 20, (study["kind"], [*fields()])
        labels = [key["label"].partition(" (")[0] for key in study["keys"]]
        assert len({key["label"] for key in study["keys"]}) == len(labels), study["kind"]
        assert labels.count("Horizon") < 2


def step_fields_follow_the_choices_and_an_idle_value_is_put_aside():
    new_study()
    fill({"Power density (dBW/Hz)": "-42", "Satellite longitude (°)": "10"})
    assert "Minimum elevation (°)" not in fields()
    fill({"Direction": "Receive"})
    assert "Power density (dBW/Hz)" not in fields() and "power_dbw_hz" not in inputs().study.values
    fill({"Direction": "Transmit"})
    assert fields()["Power density (dBW/Hz)"].editor.text() == "-42"
    assert "Noise temperature (K)" not in fields()
    inputs().everything.setChecked(True)
    assert "Rain zone" in fields() and "Planes" not in fields()
    fill({"Terrain heights": "Copernicus, 90 m (downloads)"})
    assert inputs().study.values["dem"] == "copernicus"
    assert "Antenna height (m)" in fields() and "Horizon by azimuth" not in fields()
    choose_study("Link screening")
    assert inputs().study.values["sat_lon"] == "10"


def step_a_bad_value_is_marked_where_it_stands_and_degrees_are_read_whole():
    new_study()
    fill({"Latitude (°)": "24 33 00 N", "Longitude (°)": "24 33 00 N", "Gain (dBi)": "high"})
    wait_until_quiet()
    assert fields()["Latitude (°)"].note.text() == "Read as 24.55°"
    assert "is not a longitude" in fields()["Longitude (°)"].fault
    assert fields()["Gain (dBi)"].note.isVisible() and "high" in fields()["Gain (dBi)"].fault
    screenshot("faults")
    fill({"Longitude (°)": ""})
    assert "Longitude (°)" in run_panel() and fields()["Longitude (°)"].fault == "Required."
    fill({"Longitude (°)": "81 48 W", "Gain (dBi)": "50", "Frequency (GHz)": "4"})
    fill({"Service": "Fixed-satellite", "Satellite longitude (°)": "100"})
    told = run_panel()
    assert told.startswith("Satellite longitude (°): ") and "sat_lon" not in told, told
    assert [label for label, field in fields().items() if field.fault] == [
        "Satellite longitude (°)"
    ]


def step_the_contour_follows_a_drag_in_any_crs_and_outlives_its_engine():
    new_study()
    fill(RADIO)
    press("Drag on map")
    assert project.mapLayersByName("World")
    settle()
    show_map("EPSG:3857", QgsRectangle(-1.5e6, 4e6, 2e6, 7e6))
    drawn, ticks, timer = [], [], QTimer()
    inputs().sketch.drawn.connect(lambda *place: drawn.append(place))
    mouse("Press", -486188, 4931957)  # Cebreros
    wait_for(lambda: drawn)
    near_madrid = inputs().sketch.text()
    engine = inputs().sketch.server.child.process.pid
    drawn.clear()
    for step in range(1, 51):  # faster than any engine
        mouse("Move", -486188 + step * 31988, 4931957 + step * 30286)
    mouse("Release", 1113195, 6446276)  # 50°N 10°E
    wait_until_quiet()
    assert len(drawn) <= 4 and inputs().sketch.server.child.process.pid == engine
    assert abs(drawn[-1][0] - 50) < 0.05 and abs(drawn[-1][1] - 10) < 0.05
    assert float(fields()["Latitude (°)"].editor.text()) == drawn[-1][0]
    assert inputs().placing.marks.contour.asGeometry().boundingBox().contains(1113195, 6446276)
    assert "Spain" in near_madrid and "Germany" not in near_madrid, near_madrid
    assert "Germany" in inputs().sketch.text() and "Spain" not in inputs().sketch.text()

    os.kill(engine, signal.SIGKILL)
    timer.timeout.connect(lambda: ticks.append(1))
    timer.start(20)
    for kind in ("Press", "Release"):
        mouse(kind, 0, 5621521)  # 45°N 0°E
    wait_until_quiet()
    assert abs(drawn[-1][0] - 45) < 0.05 and len(ticks) > 10
    assert inputs().sketch.server.child.process.pid != engine
    inputs().sketch.drawn.disconnect()


def step_a_stuck_engine_gives_way_to_a_newer_request_and_to_cancel():
    (stuck := HERE / "stuck engine").write_text(
        f"#!/bin/sh\ncase $3 in --version) echo zonecast {bundle.version()}; exit;; esac\n"
        "while read -r line; do case $line in *slow*) sleep 600;; *fatal*) exit 9;; esac\n"
        """echo '{"event": "answer"}'; done\n"""
    )
    stuck.chmod(0o755)
    server, heard = Server(), []
    server.patience_s = 1
    with patch.dict(os.environ, ZONECAST_ENGINE=str(stuck)):
        for what in ("slow", "dropped", "last"):
            server.ask("sketch", lambda event, what=what: heard.append((what, event)), what=what)
        wait_for(lambda: not server.busy)
        server.ask("sketch", lambda event: heard.append(("fatal", event)), what="fatal")
        wait_for(lambda: not server.busy)
        new_study()
        fill({"Name": "slow", "Latitude (°)": "1", "Longitude (°)": "2", "Frequency (GHz)": "4"})
        inputs().pause.stop()
        press("Run")
        wait_for(lambda: panel().runner.server.child)
        engine = panel().runner.server.child
        press("Cancel")
        wait_until_quiet()
    assert not engine.alive and panel().runner.log.toPlainText() == "Cancelled."
    server.close()
    outcomes = [(what, event["event"]) for what, event in heard]
    assert outcomes == [("slow", "refusal"), ("last", "answer"), ("fatal", "refusal")]
    assert "stopped with status 9" in heard[-1][1]["message"]


def step_a_study_file_opens_is_changed_and_saves_without_loss():
    folder = Path(shutil.copytree(PATHS["examples"] / "coordination", HERE / "études"))
    before = (folder / "study.toml").read_text("utf-8")
    new_study()
    command("Open study…", folder / "study.toml")
    assert inputs().chooser.tabs.tabText(1) == "Goonhilly"
    assert fields()["Horizon by azimuth"].editor.currentText() == "cebreros-horizon.csv"
    assert not [field.fault for field in fields().values() if field.fault]
    fill({"Dish diameter (m)": "34"})
    changed = inputs().document.state()["studies"]
    changed[0] = changed[0] | {"values": changed[0]["values"] | {"diameter_m": 34}}
    command("Save study…", folder / "study.toml")
    assert (folder / "study.toml.1.bak").read_text("utf-8") == before
    new_study()
    command("Open study…", folder / "study.toml")
    assert inputs().document.state()["studies"] == changed


def step_results_last_beside_the_project_and_carry_their_styles():
    (HERE / "job").mkdir()
    project.write(str(HERE / "job/Spain.qgz"))
    new_study()
    fill({"Name": "Cebreros", "Latitude (°)": "40 27 09.7 N", "Longitude (°)": "4 22 03 W"} | RADIO)
    wait_until_quiet()
    sketched = inputs().sketch.text()
    write_only()
    told = run_panel()
    folder = HERE / "job/Spain results/Coordination contour Cebreros"
    farthest = record(folder)["studies"][0]["findings"]["Greatest distance"]
    assert farthest in told and farthest in sketched
    assert project.mapLayersByName("World") and project.mapLayersByName("Towns")
    plain = QgsVectorLayer(f"{folder}/results.gpkg|layername=contours")  # as any QGIS opens it
    style = next(e["style"] for e in record(folder)["layers"] if e["layer"] == "contours")
    wanted = {symbol["value"]: [symbol["color"]] for symbol in style["symbols"]}
    for feature in plain.getFeatures():
        assert colour_of(plain, feature) == wanted[feature[style["column"]]]
    assert QgsVectorLayer(f"{folder}/results.gpkg|layername=stations").labelsEnabled()
    del plain

    command("Open results…", folder)
    assert len(groups()) == 1 and layer_named("=contours").isValid() and farthest in said()


def step_results_of_the_first_release_open_and_any_other_folder_is_refused():
    stored = shutil.copytree(PATHS["tests"] / "compatibility/format1/results", HERE / "stored")
    command("Open results…", stored)
    assert layer_named(".tif").renderer().type() == "singlebandpseudocolor"
    assert layer_named("=contours").renderer().type() == "RuleRenderer"
    command("Open results…", HERE)
    assert "holds no results" in message()


def step_a_separation_follows_the_mouse():
    new_study("Separation distance")
    press("Drag on map")
    show_map("EPSG:4326", QgsRectangle(-12, 33, 28, 60))
    zone = inputs().placing.marks.contour
    for kind, lon, lat, country in (("Press", -4, 40, "Spain"), ("Move", 20, 52, "Poland")):
        mouse(kind, lon, lat)
        wait_until_quiet()
        assert zone.asGeometry().boundingBox().center().distance(lon, lat) < 1
        assert country in inputs().sketch.text(), inputs().sketch.text()
    mouse("Release", 20, 52)


def step_the_form_keeps_its_room_on_a_small_screen_and_the_risks_come_first():
    def in_sight():
        return [
            name for name, field in fields().items() if not field.editor.visibleRegion().isEmpty()
        ]

    new_study("Separation distance")
    fill({"Latitude (°)": "40", "Longitude (°)": "-4"})
    write_only()
    wait_until_quiet()
    before = in_sight()
    lines = run_panel().splitlines()
    assert lines[1] == "Risks" and lines.index("Findings") > 2, lines
    risks = " ".join(lines[2 : lines.index("Findings")])
    assert "“Frequency”" in risks and "freq_ghz" not in risks, risks
    assert iface.mainWindow().width() <= 1366 and iface.mainWindow().height() <= 705
    assert iface.mapCanvas().width() > 550 and len(before) >= 11 and in_sight() == before, before


def step_country_names_lie_on_their_countries_in_any_projection():
    actions("Add World Map")[0].trigger()
    (world,) = project.mapLayersByName("World")
    for code in ("EPSG:4326", "EPSG:3857", "EPSG:32632", "EPSG:3035"):
        crs = QgsCoordinateReferenceSystem(code)
        transform = QgsCoordinateTransform(world.crs(), crs, project)
        labels = drawn_labels(
            [world], crs, transform.transformBoundingBox(QgsRectangle(0, 36, 20, 55))
        )
        assert {"FRANCE", "GERMANY"} <= {text for text, *_ in labels}, labels
        for text, _, feature, place in labels:
            place = QgsCoordinateTransform(crs, world.crs(), project).transform(place)
            assert world.getFeature(feature).geometry().contains(place), (code, text)


def step_the_menu_has_the_manual_and_every_example():
    new_study("Site planning")
    actions("Help on This Study")[0].trigger()
    assert "resolution_m" in plugin().help.page.toPlainText()
    next(action for action in plugin().actions if action.text() == "Help").trigger()
    assert "Keep both" in plugin().help.page.toPlainText()
    screenshot("help", plugin().help)
    plugin().help.page.anchorClicked.emit(QUrl("inputs.md"))
    assert plugin().help.page.source().fileName() == "inputs.md"
    plugin().help.close()
    listed = {a.text(): a for job in plugin().examples.actions() for a in job.menu().actions()}
    assert len(listed) == len([*PATHS["examples"].glob("*/*.toml")])
    listed["Six applications beside four earth stations"].trigger()
    wait_until_quiet()
    assert inputs().study.kind == "licensing" and inputs().document.path.is_file()
    assert fields()["Protected stations"].note.text().startswith("4 ")
    assert not [field.fault for field in fields().values() if field.fault]
