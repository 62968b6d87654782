"""The toolbar button, the Plugins menu, and the offer to set the engine up."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMenu

from . import bundle, cases, engine
from .desktop import Desktop
from .engine_dialog import EngineDialog
from .help import Help
from .layout import Follower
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
        self.help, self.follower = Help(iface.mainWindow()), Follower(self.desktop.canvas)
        self.examples = QMenu(iface.mainWindow())
        self.actions: list[QAction] = []

        show = self._add("Zonecast Panel", self.panel.toggleUserVisible)
        show.setIcon(QIcon(bundle.ICON))
        iface.addToolBarIcon(show)
        self._add("Place a Station", self.panel.place_station)
        self._add("Open Results…", self.panel.sharing.open_results)
        self._add("Open Report of Selected Layer", self._open_report)
        self._add("Add World Map", self.desktop.add_world)
        self._add("Examples", lambda: None).setMenu(self._examples())
        self._add("Engine…", self.dialog.start)
        self._add("Help", lambda: self.help.show_page("qgis.md"))
        self._add("Help on This Study", self._help_on_study)

        cases.signals.loaded.connect(self.desktop.frame)
        engine.signals.unusable.connect(self._offer_setup)
        if engine.find() is None:
            self._offer_setup()

    def remove(self) -> None:
        cases.signals.loaded.disconnect(self.desktop.frame)
        self.follower.remove()
        engine.signals.unusable.disconnect(self._offer_setup)
        self.dialog.cancel()
        self.panel.remove()
        self.iface.removeDockWidget(self.panel)
        self.desktop.remove()
        self.iface.removeToolBarIcon(self.actions[0])
        for action in self.actions:
            self.iface.removePluginMenu(_MENU, action)
        self.dialog.close()
        self.help.close()
        for owned in (*self.actions, self.examples, self.panel, self.dialog, self.help):
            owned.deleteLater()

    def _add(self, text: str, act: Any) -> QAction:
        action = QAction(text, self.iface.mainWindow())
        action.triggered.connect(lambda: act())
        self.iface.addPluginToMenu(_MENU, action)
        self.actions.append(action)
        return action

    def _examples(self) -> QMenu:
        """Under the jobs of the panel's list, by the last study of each."""
        described = bundle.description()
        for job, kinds in described["jobs"].items():
            menu = self.examples.addMenu(job)
            for example in (each for each in described["examples"] if each["kinds"][-1] in kinds):
                action = menu.addAction(example["title"].replace("&", "&&"))
                action.triggered.connect(lambda _=False, e=example: self.panel.open_example(e))
        return self.examples

    def _open_report(self) -> None:
        if case := cases.case_of(self.iface.layerTreeView().currentNode()):
            self.panel.case_actions.attempt(self.panel.case_actions.open_report, case)
        else:
            self.desktop.warn("Select a layer of results whose folder holds a report.")

    def _help_on_study(self) -> None:
        self.help.show_page(f"reference/{self.panel.inputs.study.kind}.md")

    def _offer_setup(self) -> None:
        self.desktop.tell(
            "The engine is not set up. One click downloads it into a private folder.",
            Qgis.MessageLevel.Info,
            {"Set up": self._set_up, "Options…": self.dialog.start},
            lasting=True,
        )

    def _set_up(self) -> None:
        self.desktop.clear()
        self.dialog.start(installing=True)
