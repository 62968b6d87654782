"""The entry point. `qgis_process` needs only the provider; the desktop adds the panel."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from . import child
from .provider import Provider


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.menu: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        from .menu import Menu

        self.initProcessing()
        self.menu = Menu(self.iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
        child.stop_all()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("zonecast")
        self.provider = self.menu = None
