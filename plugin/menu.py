"""The toolbar button, the Plugins menu, and the offer to set the engine up."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction

from . import bundle, engine, results
from .desktop import Desktop
from .engine_dialog import EngineDialog
from .panel.dock import Panel

_MENU = "&Zonecast"


class Menu(QObject):
    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.iface = iface
        self.desktop = Desktop(iface)
        self.panel = Panel(self.desktop)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
        self.panel.hide()
        self.dialog = EngineDialog(iface.mainWindow())
        self.actions: list[QAction] = []

        show = self._add("Zonecast Panel", self.panel.toggleUserVisible)
        show.setIcon(QIcon(bundle.ICON))
        iface.addToolBarIcon(show)
        self._add("Place a Station", self.panel.place_station)
        self._add("Open Results…", self.panel.sharing.open_results)
        self._add("Open Report of Selected Layer", self.desktop.open_report)
        self._add("Add World Map", self.desktop.add_world)
        self._add("Engine…", self.dialog.start)

        results.signals.loaded.connect(self.desktop.present)
        engine.signals.unusable.connect(self._offer_setup)
        if engine.find() is None:
            self._offer_setup()

    def remove(self) -> None:
        results.signals.loaded.disconnect(self.desktop.present)
        engine.signals.unusable.disconnect(self._offer_setup)
        self.dialog.cancel()
        self.panel.remove()
        self.iface.removeDockWidget(self.panel)
        self.desktop.remove()
        self.iface.removeToolBarIcon(self.actions[0])
        for action in self.actions:
            self.iface.removePluginMenu(_MENU, action)
        self.dialog.close()
        for owned in (*self.actions, self.panel, self.dialog):
            owned.deleteLater()

    def _add(self, text: str, act: Any) -> QAction:
        action = QAction(text, self.iface.mainWindow())
        action.triggered.connect(lambda: act())
        self.iface.addPluginToMenu(_MENU, action)
        self.actions.append(action)
        return action

    def _offer_setup(self) -> None:
        self.desktop.tell(
            "The engine is not set up. One click downloads it into a private folder.",
            Qgis.MessageLevel.Info,
            {"Set up": self._set_up, "Options…": self.dialog.start},
        )

    def _set_up(self) -> None:
        self.desktop.clear()
        self.dialog.start(installing=True)
