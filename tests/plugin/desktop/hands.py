"""What a user does in the main window."""

import json
import os
import time
from pathlib import Path
from unittest.mock import patch

import processing
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QPushButton, QTextEdit
from qgis.utils import iface, plugins

_TEST = json.loads(os.environ["ZONECAST_TEST"])
PATHS = {name: Path(_TEST[name]) for name in ("engine", "examples", "tests")}
STATION = {"FREQ_GHZ": 8.475, "SERVICE": "srs", "DIRECTION": "receive", "GAIN_DBI": 68}
STATION |= {"MIN_ELEVATION_DEG": 10}
CEBREROS = {"NAME": "Cebreros", "LAT": 40.4527, "LON": -4.3675, **STATION}


def settle(milliseconds=100):
    QTest.qWait(milliseconds)
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting; the message bar says: {message()}"
        settle(20)


def actions(text):
    return [a for a in iface.mainWindow().findChildren(QAction) if a.text() == text]


def buttons(parent):
    return {button.text(): button for button in parent.findChildren(QPushButton)}


def notice():
    """The plugin's item in the message bar, which QGIS's own may cover."""
    return next((item for item in iface.messageBar().items() if item.title() == "Zonecast"), None)


def message():
    return notice().text() if notice() else ""


def groups():
    return QgsProject.instance().layerTreeRoot().findGroups()


def layer_named(title):
    return next(n.layer() for n in groups()[0].findLayers() if title in n.layer().source())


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


def screenshot(name):
    if folder := os.environ.get("ZONECAST_SCREENSHOTS"):
        settle(500)
        iface.mapCanvas().waitWhileRendering()
        settle(300)
        iface.mainWindow().grab().save(str(Path(folder) / f"{name}.png"))


def plugin():
    return plugins["zonecast_qgis"].menu


def panel():
    return plugin().panel


def new_study(title=None):
    if not panel().isVisible():
        actions("Zonecast Panel")[0].trigger()
    actions("New study")[0].trigger()
    panel().everything.setChecked(False)
    if title:
        pick(panel().chooser.kinds, title)
    settle()


def fields():
    """Those that the panel shows, by their labels."""
    both = [*panel().form.fields.values(), *panel().output_form.fields.values()]
    return {field.label.text(): field for field in both if field.editor.isVisible()}


def pick(box, text):
    box.showPopup()
    index = box.findText(text)
    box.hidePopup()
    assert index >= 0, [box.itemText(row) for row in range(box.count())]
    box.setCurrentIndex(index)
    box.activated.emit(index)


def tick(box, text):
    box.showPopup()
    settle(600)  # a click straight after opening is ignored
    view = box.view()
    place = view.visualRect(box.model().index(box.findText(text), 0)).center()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)
    for _ in range(2):  # the first after a tick is ignored
        box.hidePopup()


def fill(entries):
    """Type or choose, by label. A Path is chosen in the file dialog."""
    for label, text in entries.items():
        editor = fields()[label].editor
        if isinstance(text, Path):
            with choosing(text):
                pick(editor, "Choose a file…")
        elif hasattr(editor, "showPopup"):
            pick(editor, text)
        else:
            editor.selectAll()
            QTest.keyClick(editor, Qt.Key.Key_Delete)
            QTest.keyClicks(editor, text)


def choosing(path):
    """Answers any file dialog."""
    file = lambda *_: (str(path), "")  # noqa: E731
    return patch.multiple(
        QFileDialog,
        getOpenFileName=file,
        getSaveFileName=file,
        getExistingDirectory=lambda *_: str(path),
    )


def command(text, path):
    with choosing(path):
        panel_actions = {action.text(): action for action in panel().findChildren(QAction)}
        panel_actions[text].trigger()
    wait_until_quiet()


def wait_until_quiet():
    it = panel()
    servers = (it.checker, it.sketch.server, it.runner.server)
    wait_for(lambda: not it.pause.isActive() and not any(server.busy for server in servers))
    settle(50)


def run_panel():
    """Press Run, and return what the panel then says."""
    wait_until_quiet()
    buttons(panel())["Run"].click()
    wait_until_quiet()
    return panel().runner.log.toPlainText()
