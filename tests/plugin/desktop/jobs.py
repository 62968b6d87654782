"""The three jobs, through the panel alone."""

import json
import re
import shutil
from pathlib import Path

from hands import (
    PATHS,
    ask_why,
    choose_study,
    choosing,
    command,
    drawn_labels,
    fields,
    fill,
    groups,
    inputs,
    layer_named,
    memory_layer,
    message,
    mouse,
    new_study,
    panel,
    photograph,
    pick,
    press,
    print_layout,
    printed,
    record,
    run_panel,
    screenshot,
    settle,
    show_map,
    tick,
    wait_for,
    wait_until_quiet,
    write_only,
)
from qgis.core import QgsPointXY, QgsProject, QgsRasterLayer, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface
from zonecast_qgis.results import folder_of

HERE = Path.cwd()
project = QgsProject.instance()


def step_map_a_zone():
    iface.messageBar().clearWidgets()
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    new_study()
    fill({"Name": "Raisting", "Frequency (GHz)": "3.9", "Service": "Fixed-satellite"})
    fill({"Direction": "Receive", "Dish diameter (m)": "13", "Satellite longitude (°)": "10"})
    press("Drag on map")
    settle()
    show_map("EPSG:32632", QgsRectangle(1e5, 4.7e6, 1.2e6, 5.9e6))
    mouse("Press", 6e5, 5.4e6)
    mouse("Move", 657_700, 5_307_400)
    wait_until_quiet()
    screenshot("zone-dragging")
    write_only()
    mouse("Release", 657_700, 5_307_400)
    told = run_panel()
    assert "AUT" in told
    screenshot("zone")
    assert "Documents/Zonecast" in str(folder_of(layer_named("=contours")))
    layout = print_layout("zone-layout")
    listed = [node.layer() for node in layout.itemById("Legend").model().rootGroup().findLayers()]
    assert listed == [layer_named("=stations"), layer_named("=contours")]
    assert printed(layout, "Title") == "Coordination contour: Raisting"
    assert printed(layout, "Findings").startswith(told.splitlines()[0])
    sheet = layout.itemById("Map")
    assert 770e3 < sheet.extent().height() < 1000e3
    assert "GeoNames" in printed(layout, "Credits") and layout.itemById("Scale")


def step_plan_a_site():
    files = PATHS["examples"] / "site-plan"
    project.addMapLayer(QgsVectorLayer(str(files / "reserve.geojson"), "Reserve"))
    new_study("Site planning")
    show_map("EPSG:4326", QgsRectangle(-84.45, 36.42, -84.05, 36.76))
    fill({"Name": "Teleport", "Frequency (GHz)": "3.95", "Bandwidth (MHz)": "500"})
    fill({"Dish diameter (m)": "9", "Satellite longitude (°)": "101 W", "Resolution (m)": "300"})
    fill({"Terrain heights": files / "jacksboro.tif", "Register of links": files / "links.csv"})
    fill({"Where not to build": "Layer: Reserve", "Area": "Draw on the map"})
    mouse("Press", -84.38, 36.705)
    mouse("Move", -84.11, 36.475)
    mouse("Release", -84.11, 36.475)
    wait_until_quiet()
    screenshot("site-form")
    write_only()
    told = run_panel()
    assert groups(), told
    screenshot("site")
    folder = folder_of(layer_named("=sites"))
    saved = record(folder)
    assert saved["readings"] and saved["readings"][0] in told, told
    assert abs(saved["studies"][0]["inputs"]["area"][0] + 84.38) < 0.002
    assert project.mapLayersByName("Relief")[0].renderer().type() == "singlebandgray"
    for entry in saved["rasters"]:  # as any QGIS opens them
        plain = QgsRasterLayer(str(folder / entry["file"]))
        legend = plain.renderer().legendSymbologyItems()
        wanted = {(symbol["label"], symbol["color"]) for symbol in entry["style"]["symbols"]}
        assert wanted <= {(label, colour.name()) for label, colour in legend}
    margins = layer_named("_margin.tif").dataProvider()
    lon, lat = next(
        (lon, 36.6)
        for lon in (-84.3, -84.27, -84.24, -84.21, -84.18)
        if margins.sample(QgsPointXY(lon, 36.6), 1)[0] < -3
    )
    for node in groups()[0].findLayers()[:4]:
        node.setItemVisibilityChecked(False)
    working = ask_why(lon, lat)
    assert working.splitlines()[2].startswith("Margin of this place: too little: −"), working
    screenshot("site-why")
    for node in groups()[0].findLayers()[:4]:
        node.setItemVisibilityChecked(True)
    legend = print_layout("site-layout").itemById("Legend").model()
    nodes = [n for node in legend.rootGroup().findLayers() for n in legend.layerLegendNodes(node)]
    assert not [node.data(0) for node in nodes if node.data(0).startswith("Band")]

    layout, margins = project.layoutManager().printLayouts()[0], layer_named("_margin.tif")
    margins.renderer().setOpacity(0.4)
    width, count = margins.width(), project.count()
    fill({"Resolution (m)": "600"})
    told = run_panel("Run again")
    assert layer_named("_margin.tif") is margins and margins.width() < 0.6 * width, told
    assert margins.renderer().opacity() == 0.4 and project.count() == count
    assert all(layer.isValid() for layer in project.mapLayers().values())
    assert printed(layout, "Findings").startswith(told.splitlines()[0])
    photograph(layout, "site-layout-again")
    command("Open results…", shutil.copytree(folder, folder.with_name("A copy")))
    assert len(groups()) == 2 and len(project.mapLayersByName("Relief")) == 1


def step_a_zone_gives_its_sheet_and_its_station_to_a_site_plan_that_the_pages_frame():
    new_study()
    fill({"Name": "Both", "Latitude (°)": "36.6", "Longitude (°)": "-84.25"})
    fill({"Frequency (GHz)": "3.95", "Service": "Fixed-satellite", "Direction": "Receive"})
    fill(
        {"Noise temperature (K)": "60", "Dish diameter (m)": "9", "Satellite longitude (°)": "-101"}
    )
    inputs().everything.setChecked(True)
    formats = fields()["Formats"].editor
    assert "Sheets and dossiers (PDF)" in formats.checkedItems()
    tick(formats, "Google Earth (KMZ)")
    told = run_panel()
    saved = record(folder_of(layer_named("=contours")))
    assert {"map.html", "Both_sheet.pdf"} <= {*saved["files"]} and "kmz" in str(saved["files"])
    assert told.splitlines()[0] == saved["verdict"]["words"], told

    choose_study("Site planning")
    station = {"freq_ghz": "3.95", "service": "fss", "direction": "receive", "noise_temp_k": "60"}
    assert station.items() <= inputs().study.values.items()
    files = PATHS["examples"] / "site-plan"
    fill({"Terrain heights": files / "jacksboro.tif", "Register of links": files / "links.csv"})
    fill({"Name": "Both", "Resolution (m)": "600", "Bandwidth (MHz)": "500"})
    inputs().form.put({"area": [-84.35, 36.5, -84.14, 36.68]})
    write_only()
    told = run_panel()
    assert len(groups()) == 2 and len(project.mapLayersByName("Towns")) == 1, told
    tree = iface.layerTreeView()
    assert tree.isExpanded(tree.node2index(groups()[0]))
    paths = layer_named("=worst_paths")
    links = [text for text, *_ in drawn_labels([paths], paths.crs(), paths.extent().buffered(0.02))]
    show_map("EPSG:4326", paths.extent().buffered(0.02))
    assert 0 < len(links) == len(set(links)) < paths.featureCount() / 2, links
    layout = print_layout("both-layout")
    assert layout.itemById("Map").extent().height() < 100e3
    with choosing(HERE / "both"):
        press("Export web map…")
    wait_for(lambda: not panel().sharing.running)
    text = (HERE / "both.html").read_text("utf-8")
    drawn = json.loads(re.search(r"= drawZonecast\(\w+, (.*)\);", text)[1])
    assert {run["heading"] for run in drawn["runs"]} == {
        "Site planning: Both",
        "Coordination contour: Both",
    }
    west, _, east, _ = drawn["frame"]
    assert east - west < 100e3, (west, east)
    show_map("EPSG:4326", QgsRectangle(-90, 32, -78, 41))
    assert print_layout("both-wide").itemById("Map").extent().height() > 500e3


def step_share_a_map():
    new_study()
    command("Open study…", PATHS["examples"] / "ku-band-beam/study.toml")
    told = run_panel()
    assert groups(), told
    top_down = project.layerTreeRoot().layerOrder()
    assert top_down[-1].name() == "World"
    saved = record(folder_of(top_down[0]))
    memory_layer("Point?crs=EPSG:4326&field=NAME:string", [("POINT(120 -30)", "Far away")])
    with choosing(HERE / "shared map"):
        press("Export web map…")
    wait_for(lambda: not panel().sharing.running)
    assert message().startswith("Saved"), message()
    screenshot("share")
    text = (HERE / "shared map.html").read_text("utf-8")
    page = json.loads(re.search(r"= drawZonecast\(\w+, (.*)\);", text)[1])
    assert page["title"] == saved["title"]
    assert page["verdict"]["words"] == saved["verdict"]["words"]
    titles = {layer["title"]: layer for layer in page["layers"]}
    assert not {"World", "Towns"} & {*titles} and titles["Mes stations é"]["names"] == ["Far away"]
    own = (folder_of(layer_named("results.gpkg")) / "map.html").read_text("utf-8")
    frame = json.loads(re.search(r"= drawZonecast\(\w+, (.*)\);", own)[1])["frame"]
    span = frame[2] - frame[0]
    assert all(abs(a - b) < 0.05 * span for a, b in zip(frame, page["frame"], strict=True)), page[
        "frame"
    ]
    print_layout("share-layout")


def step_your_own_borders_are_drawn_under_the_results():
    wkt = "POLYGON((0 44, 8 44, 8 52, 0 52, 0 44))"
    memory_layer("Polygon?crs=EPSG:4326&field=country:string", [(wkt, "Ruritania")])
    new_study()
    inputs().everything.setChecked(True)
    fill({"Latitude (°)": "48", "Longitude (°)": "4", "Frequency (GHz)": "3.9"})
    fill({"Service": "Fixed-satellite", "Dish diameter (m)": "9", "Satellite longitude (°)": "0"})
    fill({"Your own borders": "Layer: Mes stations é"})
    wait_until_quiet()
    assert "Ruritania" in inputs().sketch.text(), inputs().sketch.text()
    write_only()
    assert "Ruritania" in run_panel()
    assert groups()[0].name() == "Coordination contour: 48.000°N 4.000°E"
    assert [each["name"] for each in project.mapLayersByName("Borders")[0].getFeatures()] == [
        "Ruritania"
    ]
    screenshot("options")


def step_fetched_terrain_is_credited_on_the_layout():
    folder = HERE / "applied"
    new_study("Path loss")
    fill({"Latitude (°)": "48", "Longitude (°)": "2", "Frequency (GHz)": "6"})
    fill({"Other latitude (°)": "48.1", "Other longitude (°)": "2.1"})
    with choosing(folder):
        pick(fields()["Results folder"].editor, "Choose a folder…")
    write_only()
    run_panel()
    saved = record(folder) | {"credits": ["Terrain: [% a survey %]"]}
    (folder / "run.json").write_text(json.dumps(saved))
    credits = print_layout("path-layout").itemById("Credits").currentText()
    assert "Terrain: [% a survey %]" in credits
