"""What a user does in the main window."""

import json
import os
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import processing
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsGeometry,
    QgsLayoutExporter,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsPointXY,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QPointF, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QContextMenuEvent, QDesktopServices, QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QAction, QApplication, QFileDialog, QTextEdit
from qgis.utils import iface, plugins

_TEST = json.loads(os.environ["ZONECAST_TEST"])
PATHS = {name: Path(_TEST[name]) for name in ("engine", "examples", "tests")}
STATION = {"FREQ_GHZ": 8.475, "SERVICE": "srs", "DIRECTION": "receive", "GAIN_DBI": 68}
STATION |= {"MIN_ELEVATION_DEG": 10}
CEBREROS = {"NAME": "Cebreros", "LAT": 40.4527, "LON": -4.3675, **STATION}


def settle(milliseconds=30):
    """Let the events that are due be handled. To wait for anything else, use `wait_for`."""
    QTest.qWait(milliseconds)
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_for(condition, seconds=_TEST["step_seconds"] / 2):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting; the message bar says: {message()}"
        settle(20)


def actions(text):
    return [a for a in iface.mainWindow().findChildren(QAction) if a.text() == text]


def buttons(parent):
    return {button.text(): button for button in parent.findChildren(QAbstractButton)}


def notice():
    """The plugin's item in the message bar, which QGIS's own may cover."""
    return next((item for item in iface.messageBar().items() if item.title() == "Zonecast"), None)


def message():
    return notice().text() if notice() else ""


def groups():
    """Those of results."""
    found = QgsProject.instance().layerTreeRoot().findGroups()
    return [group for group in found if group.customProperty("zonecast/run")]


def layer_named(title, group=None):
    nodes = (group or groups()[0]).findLayers()
    return next(node.layer() for node in nodes if title in node.layer().source())


def drawn_labels(layers, crs, box):
    """As they are placed on a map of a box, in that CRS."""
    settings, context = QgsMapSettings(), QgsExpressionContext()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(QSize(800, 600))
    settings.setExtent(box)
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    placed = job.takeLabelingResults()
    return [
        (label.labelText, label.layerID, label.featureId, QgsPointXY(label.labelRect.center()))
        for label in placed.labelsWithinRect(settings.visibleExtent())
    ]


def open_dialog(kind, parameters=None):
    dialog = processing.createAlgorithmDialog(f"zonecast:{kind}", parameters or {})
    dialog.show()
    settle()
    return dialog


def type_into(dialog, name, text):
    field = dialog.mainWidget().wrappers[name].wrappedWidget()
    field.selectAll()
    QTest.keyClicks(field, text)


def run_dialog(dialog):
    """Press Run, and return the log."""
    buttons(dialog)["Run"].click()
    wait_for(lambda: dialog.feedback is None)
    settle()
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def show_map(authid, box):
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem(authid))
    iface.mapCanvas().setExtent(box)
    iface.mapCanvas().refresh()
    settle()


def mouse(kind, x, y):
    """Press, Move or Release, with the left button, at a point in the map's own units."""
    canvas, left = iface.mapCanvas(), Qt.MouseButton.LeftButton
    pixel = canvas.getCoordinateTransform().transform(QgsPointXY(x, y))
    event = QMouseEvent(
        getattr(QEvent.Type, "MouseMove" if kind == "Move" else f"MouseButton{kind}"),
        QPointF(round(pixel.x()), round(pixel.y())),
        Qt.MouseButton.NoButton if kind == "Move" else left,
        Qt.MouseButton.NoButton if kind == "Release" else left,
        Qt.KeyboardModifier.NoModifier,
    )
    QgsApplication.sendEvent(canvas.viewport(), event)


def record(folder):
    return json.loads((Path(folder) / "run.json").read_bytes())


def memory_layer(definition, rows):
    layer = QgsVectorLayer(definition, "Mes stations é", "memory")
    for wkt, *attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(attributes)
        layer.dataProvider().addFeature(feature)
    return QgsProject.instance().addMapLayer(layer)


def colour_of(layer, feature):
    context, renderer = QgsRenderContext(), layer.renderer().clone()
    renderer.startRender(context, layer.fields())
    context.expressionContext().setFeature(feature)
    colours = [symbol.color().name() for symbol in renderer.symbolsForFeature(feature, context)]
    renderer.stopRender(context)
    return colours


def screenshot(name, window=None):
    if folder := os.environ.get("ZONECAST_SCREENSHOTS"):
        settle(500)
        iface.mapCanvas().waitWhileRendering()
        settle(300)
        (window or iface.mainWindow()).grab().save(str(Path(folder) / f"{name}.png"))


def new_folder():
    return Path(tempfile.mkdtemp(prefix="trabajo é ", dir=Path.cwd()))


def plugin():
    return plugins["zonecast_qgis"].menu


def panel():
    return plugin().panel


def inputs():
    return panel().inputs


def turn_to(page):
    if not panel().isVisible():
        actions("Zonecast Panel")[0].trigger()
    panel().pages.setCurrentWidget(page)
    settle(1)


def new_study(title="Coordination contour"):
    choose_study(title)
    actions("New study")[0].trigger()
    inputs().everything.setChecked(False)
    settle()


def choose_study(title):
    turn_to(inputs())
    pick(inputs().chooser.kinds, title)


def fields():
    """Those that the panel shows, by their labels."""
    turn_to(inputs())
    both = [*inputs().form.fields.values(), *inputs().output_form.fields.values()]
    return {field.label.text(): field for field in both if field.editor.isVisible()}


def offers(box):
    box.showPopup()
    box.hidePopup()
    return [box.itemText(row) for row in range(box.count())]


def pick(box, text):
    assert text in offers(box), offers(box)
    box.setCurrentIndex(index := box.findText(text))
    box.activated.emit(index)


def tick(box, text):
    box.showPopup()
    view, deadline = box.view(), time.monotonic() + 60
    place = view.visualRect(box.model().index(box.findText(text), 0)).center()
    while text not in box.checkedItems():  # a click straight after opening is ignored
        assert time.monotonic() < deadline
        settle(200)
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)
    for _ in range(2):  # the first after a tick is ignored
        box.hidePopup()


def enter(editor, text):
    """Type or choose. A Path is chosen in the file dialog."""
    if isinstance(text, Path):
        with choosing(text):
            pick(editor, "Choose a file…")
    elif hasattr(editor, "showPopup"):
        pick(editor, text)
    else:
        editor.selectAll()
        QTest.keyClick(editor, Qt.Key.Key_Delete)
        QTest.keyClicks(editor, text)


def fill(entries):
    """By label."""
    for label, text in entries.items():
        enter(fields()[label].editor, text)


def choosing(path):
    """Answers any file dialog."""
    file = lambda *_: (str(path), "")  # noqa: E731
    return patch.multiple(
        QFileDialog,
        getOpenFileName=file,
        getSaveFileName=file,
        getExistingDirectory=lambda *_: str(path),
    )


def press(text):
    """A button of the panel, on whichever page it is."""
    button = buttons(panel())[text]
    pages = map(panel().pages.widget, range(panel().pages.count()))
    for page in (page for page in pages if page.isAncestorOf(button)):
        turn_to(page)
    assert button.isVisible() and button.isEnabled(), text
    button.click()


def command(text, path):
    with choosing(path):
        press(text)
    wait_until_quiet()


def opened_by(act):
    """The file that an action has the system open."""
    with patch.object(QDesktopServices, "openUrl") as opened:
        act()
        wait_until_quiet()
    return Path(opened.call_args[0][0].toLocalFile())


def right_click(node, *texts):
    """Choose an entry of the menu of a layer or a group in the Layers panel."""
    view, chosen = iface.layerTreeView(), []
    index = view.node2index(node)
    view.scrollTo(index)
    view.setCurrentIndex(index)

    def choose():
        if (menu := QApplication.activePopupWidget()) is None:
            return
        timer.stop()
        try:
            entry = menu
            for text in ("Zonecast", *texts):
                action = {each.text(): each for each in entry.actions()}[text]
                assert action.isEnabled(), text
                entry = action.menu()
            action.trigger()
            chosen.append(text)
        finally:
            menu.close()

    timer, place = QTimer(), view.visualRect(index).center()
    timer.timeout.connect(choose)
    timer.start(10)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, view.mapToGlobal(place))
    QgsApplication.sendEvent(view.viewport(), event)
    assert chosen
    wait_until_quiet()


def wait_until_quiet():
    it = inputs()
    servers = (it.checker, it.worker, panel().runner.server, panel().why.server)
    timers = (it.pause, panel().later, panel().after_read)

    def quiet():
        settle(1)
        return not any(t.isActive() for t in timers) and not any(s.busy for s in servers)

    wait_for(quiet)


def write_only(*formats):
    """And the layers. Drawing the report and the map takes longer than most studies."""
    inputs().output_form.put({"formats": ["gpkg", *formats]})


def run_panel(button=None):
    """Press Run, or Run again, and return what the panel then says."""
    turn_to(inputs())
    wait_until_quiet()
    press(button or inputs().run_button.text())
    wait_until_quiet()
    return said()


def said():
    log = panel().runner.log
    return (log if log.isVisible() else panel().answer.text).toPlainText()


def ask_why(lon, lat):
    """Click a map in degrees, and return the working."""
    press("Ask why")
    for kind in ("Press", "Release"):
        mouse(kind, lon, lat)
    wait_until_quiet()
    return panel().why.text.toPlainText()


def print_layout(name=None):
    layouts = QgsProject.instance().layoutManager()
    earlier = layouts.printLayouts()
    press("Print layout")
    wait_for(iface.openLayoutDesigners)
    for designer in iface.openLayoutDesigners():
        designer.close()
    settle()
    (layout,) = (each for each in layouts.printLayouts() if each not in earlier)
    photograph(layout, name)
    return layout


def photograph(layout, name):
    if name and (folder := os.environ.get("ZONECAST_SCREENSHOTS")):
        page = QgsLayoutExporter(layout).renderPageToImage(0, dpi=120)
        page.save(str(Path(folder) / f"{name}.png"))


def printed(layout, label):
    return layout.itemById(label).currentText()
