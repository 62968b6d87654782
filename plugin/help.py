"""The manual that the ZIP carries, in a window of its own."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import Qt, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QImage, QTextDocument
from qgis.PyQt.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout

from . import bundle

DOCS = bundle.FOLDER / "docs"
_WIDEST_PICTURE = 720


class _Page(QTextBrowser):
    def loadResource(self, kind: Any, name: QUrl) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource:
            return super().loadResource(kind, name)
        image = QImage(self.source().resolved(name).toLocalFile())
        width, smooth = (
            min(image.width(), _WIDEST_PICTURE),
            Qt.TransformationMode.SmoothTransformation,
        )
        return image.scaledToWidth(width, smooth) if width else image


class Help(QDialog):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle("Zonecast Help")
        self.page, back, home = _Page(), QPushButton("Back"), QPushButton("The plugin")
        self.page.setOpenLinks(False)
        self.page.document().setDocumentMargin(12)
        self.page.anchorClicked.connect(self._follow)
        self.page.backwardAvailable.connect(back.setEnabled)
        back.clicked.connect(self.page.backward)
        home.clicked.connect(lambda: self.show_page("qgis.md"))
        layout, row = QVBoxLayout(self), QHBoxLayout()
        for button in (back, home):
            button.setAutoDefault(False)
            row.addWidget(button)
        row.addStretch()
        layout.addLayout(row)
        layout.addWidget(self.page)
        self.resize(_WIDEST_PICTURE + 80, 600)

    def show_page(self, name: str) -> None:
        self.page.setSource(QUrl.fromLocalFile(str(DOCS / name)))
        self.show()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        url = self.page.source().resolved(link)
        path = Path(url.toLocalFile())
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif path.suffix == ".md" and path.is_file():
            self.page.setSource(url)
            # Qt gives headings no anchors.
            heading = url.fragment().replace("-", " ")
            block = self.page.document().begin()
            while heading and block.isValid():
                if block.blockFormat().headingLevel() and block.text().lower() == heading:
                    top = self.page.document().documentLayout().blockBoundingRect(block).top()
                    self.page.verticalScrollBar().setValue(round(top))
                block = block.next()
