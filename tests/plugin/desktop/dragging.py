"""The steps of benchmarks/dragging.py. A redraw is a paint of the canvas with a new contour."""

import json
import time
from itertools import pairwise
from pathlib import Path

from hands import (
    fill,
    inputs,
    mouse,
    new_study,
    press,
    settle,
    show_map,
    wait_until_quiet,
)
from qgis.core import Qgis, QgsRectangle
from qgis.PyQt.QtCore import QEvent, QEventLoop, QObject, QTimer
from qgis.utils import iface

SECONDS, MOUSE_MS = 6, 16
STATIONS = {
    "Receiving at 3.9 GHz": {"Frequency (GHz)": "3.9", "Direction": "Receive"},
    "Transmitting at 6.2 GHz": {"Frequency (GHz)": "6.2", "Power density (dBW/Hz)": "-42"},
}
DISH = {"Service": "Fixed-satellite", "Dish diameter (m)": "9", "Satellite longitude (°)": "10"}
START, END = (-4, 40), (20, 54)  # from Madrid to the Baltic


class Redraws(QObject):
    def __init__(self):
        super().__init__()
        self.places, self.new = [], None

    def drawn(self, *place):
        self.new = place

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint and self.new:
            self.places.append(self.new)
            self.new = None
        return False


def drag():
    redraws, ticks, loop, hand = Redraws(), [time.perf_counter()], QEventLoop(), QTimer()

    def move():
        ticks.append(time.perf_counter())
        share = (ticks[-1] - ticks[0]) / SECONDS
        mouse("Move", *(a + share * (b - a) for a, b in zip(START, END, strict=True)))
        if share >= 1:
            loop.quit()

    inputs().sketch.drawn.connect(redraws.drawn)
    iface.mapCanvas().viewport().installEventFilter(redraws)
    hand.timeout.connect(move)
    hand.start(MOUSE_MS)
    loop.exec()
    hand.stop()
    iface.mapCanvas().viewport().removeEventFilter(redraws)
    return {
        "rate": len(redraws.places) / (ticks[-1] - ticks[0]),
        "pause_s": max(later - earlier for earlier, later in pairwise(ticks)),
        "places": redraws.places,
        "values": dict(inputs().study.values),
        "qgis": Qgis.version().partition("-")[0],
    }


def step_drag_across_europe():
    drags = {}
    for name, radio in STATIONS.items():
        new_study()
        fill(radio | DISH)
        press("Drag on map")
        settle()
        show_map("EPSG:4326", QgsRectangle(-12, 33, 28, 60))
        mouse("Press", *START)
        wait_until_quiet()
        iface.mapCanvas().waitWhileRendering()
        drags[name] = drag()
        mouse("Release", *END)
        wait_until_quiet()
    Path("dragging.json").write_text(json.dumps(drags))
