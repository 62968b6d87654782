"""The top of the form: which study is shown, of which kind, and the file commands."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QAction,
    QComboBox,
    QHBoxLayout,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .. import bundle
from .document import Document, summary_of
from .editors import narrow

_ICONS = {
    "New study": "mActionFileNew",
    "Open study…": "mActionFileOpen",
    "Save study…": "mActionFileSave",
    "Add a study to this map": "symbologyAdd",
}


class Chooser(QWidget):
    kind_chosen = pyqtSignal(str)

    def __init__(self, commands: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        row, self.tabs, self.kinds = QHBoxLayout(), QTabBar(), QComboBox()
        row.addWidget(self.kinds, 1)
        for text, act in commands.items():
            action = QAction(QgsApplication.getThemeIcon(f"/{_ICONS[text]}.svg"), text, self)
            action.triggered.connect(lambda _=False, act=act: act())
            row.addWidget(button := QToolButton())
            button.setDefaultAction(action)
            button.setAutoRaise(True)
        self.tabs.setTabsClosable(True)
        self.tabs.setAutoHide(True)
        self.tabs.setExpanding(False)
        self._list_kinds()
        narrow(self.kinds)
        self.kinds.activated.connect(lambda i: self.kind_chosen.emit(self.kinds.itemData(i)))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.tabs)
        layout.addLayout(row)

    def _list_kinds(self) -> None:
        studies, jobs = bundle.studies(), bundle.description()["jobs"]
        others = [kind for kind in studies if not any(kind in kinds for kinds in jobs.values())]
        for job, kinds in (jobs | ({"Other studies": others} if others else {})).items():
            self.kinds.addItem(job.upper())
            self.kinds.model().item(self.kinds.count() - 1).setEnabled(False)
            for kind in kinds:
                self.kinds.addItem(studies[kind]["title"], kind)
                tip = Qt.ItemDataRole.ToolTipRole
                self.kinds.setItemData(self.kinds.count() - 1, summary_of(kind), tip)
        self.kinds.setMaxVisibleItems(self.kinds.count())

    def show_document(self, document: Document) -> None:
        self.tabs.blockSignals(True)
        while self.tabs.count() > len(document.studies):
            self.tabs.removeTab(0)
        while self.tabs.count() < len(document.studies):
            self.tabs.addTab("")
        for place, study in enumerate(document.studies):
            name = str(study.values.get("name", study.title))
            self.tabs.setTabText(place, name.replace("&", "&&"))
        self.tabs.setCurrentIndex(document.index)
        self.tabs.blockSignals(False)
        self.kinds.setCurrentIndex(self.kinds.findData(document.study.kind))
