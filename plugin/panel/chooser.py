"""The top of the panel: which study is shown, of which kind, and the file commands."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QSize, pyqtSignal
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QComboBox, QTabBar, QToolBar, QVBoxLayout, QWidget

from .. import bundle
from .document import Document

_ICONS = {
    "New study": "mActionFileNew",
    "Open study…": "mActionFileOpen",
    "Save study…": "mActionFileSave",
    "Add a study to this map": "symbologyAdd",
    "Open results…": "mActionAddGroup",
}


class Chooser(QWidget):
    kind_chosen = pyqtSignal(str)

    def __init__(self, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        bar, self.tabs, self.kinds = QToolBar(), QTabBar(), QComboBox()
        bar.setIconSize(QSize(18, 18))
        for text, act in commands.items():
            icon: QIcon = QgsApplication.getThemeIcon(f"/{_ICONS[text]}.svg")
            bar.addAction(icon, text).triggered.connect(lambda _=False, act=act: act())
        self.tabs.setTabsClosable(True)
        self.tabs.setAutoHide(True)
        self.tabs.setExpanding(False)
        self._list_kinds()
        self.kinds.activated.connect(lambda i: self.kind_chosen.emit(self.kinds.itemData(i)))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for widget in (bar, self.tabs, self.kinds):
            layout.addWidget(widget)

    def _list_kinds(self) -> None:
        studies, jobs = bundle.studies(), bundle.description()["jobs"]
        others = [kind for kind in studies if not any(kind in kinds for kinds in jobs.values())]
        for job, kinds in (jobs | ({"Other studies": others} if others else {})).items():
            self.kinds.addItem(job.upper())
            self.kinds.model().item(self.kinds.count() - 1).setEnabled(False)
            for kind in kinds:
                self.kinds.addItem(studies[kind]["title"], kind)
        self.kinds.setMaxVisibleItems(self.kinds.count())

    def show_document(self, document: Document, index: int) -> None:
        self.tabs.blockSignals(True)
        while self.tabs.count() > len(document.studies):
            self.tabs.removeTab(0)
        while self.tabs.count() < len(document.studies):
            self.tabs.addTab("")
        for place, study in enumerate(document.studies):
            name = str(study.values.get("name", study.title))
            self.tabs.setTabText(place, name.replace("&", "&&"))
        self.tabs.setCurrentIndex(index)
        self.tabs.blockSignals(False)
        self.kinds.setCurrentIndex(self.kinds.findData(document.studies[index].kind))
