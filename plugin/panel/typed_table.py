"""A small table that is typed in the form, such as a site's emissions."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QPushButton,
    QTableWidget,
    QVBoxLayout,
    QWidget,
)

from ..bundle import Key
from .editors import ChoiceEditor, TextEditor

_CHARACTERS = {"name": 12, "direction": 13}  # of width; a number has less
_NUMBER_CHARACTERS, _WORDS_CHARACTERS = 9, 20


def is_typed_table(value: Any) -> bool:
    """Whether a value is rows that this table can show."""
    return isinstance(value, list) and all(isinstance(row, dict) for row in value)


class TypedTable(QWidget):
    """Its value is a list of rows, each with the cells that are filled."""

    edited = pyqtSignal(object)

    def __init__(self, key: Key, keys: Mapping[str, Key]) -> None:
        super().__init__()
        self.key, self.keys = key, keys
        self.columns, self.rows = list(key.typed_columns), list[dict[str, Any]]([{}])
        self.grid, menu = QTableWidget(), QMenu(self)
        self.grid.verticalHeader().hide()
        self.grid.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.grid.setTabKeyNavigation(False)
        self.grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.grid.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        menu.aboutToShow.connect(partial(self._offer_columns, menu))
        row, layout = QHBoxLayout(), QVBoxLayout(self)
        for text, act in (("Add row", self.add_row), ("Remove row", self._remove_row)):
            row.addWidget(button := QPushButton(text))
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(lambda _=False, act=act: act())
        row.addWidget(button := QPushButton("Add column"))
        button.setMenu(menu)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.grid)
        layout.addLayout(row)
        self._fill()

    def value(self) -> list[dict[str, Any]] | None:
        return [dict(row) for row in self.rows if row] or None

    def show_value(self, value: Any) -> None:
        rows = value if is_typed_table(value) else None
        if rows != self.value():
            self.rows = [dict(row) for row in rows or [{}]]
            self.columns = [*dict.fromkeys([*self.columns, *(n for r in self.rows for n in r)])]
            self._fill()

    def show_inherited(self, words: Mapping[str, str]) -> None:
        """What a blank cell of each column takes from the form, in grey."""
        for column, name in enumerate(self.columns):
            text = words.get(name, "") if name != "name" else ""
            for editor in (self.grid.cellWidget(row, column) for row in range(len(self.rows))):
                if isinstance(editor, TextEditor):
                    editor.setPlaceholderText(text)
                else:
                    editor.setItemText(0, f"({text})" if text else "")

    def add_row(self) -> None:
        self.rows.append({})
        self._fill()
        self.grid.cellWidget(len(self.rows) - 1, 0).setFocus()

    def add_column(self, name: str) -> None:
        self.columns.append(name)
        self._fill()
        self.grid.setCurrentCell(0, len(self.columns) - 1)

    def _remove_row(self) -> None:
        """The one with the cursor, or else the last."""
        del self.rows[self.grid.currentRow()]
        self.rows = self.rows or [{}]
        self._fill()

    def _offer_columns(self, menu: Any) -> None:
        menu.clear()
        groups: dict[str, Any] = {}
        for name in (name for name in self.key.row_keys if name not in self.columns):
            key = self.keys[name]
            if key.group not in groups:
                groups[key.group] = menu.addMenu(key.group)
            action = groups[key.group].addAction(key.label)
            action.triggered.connect(lambda _=False, name=name: self.add_column(name))

    def _fill(self) -> None:
        grid, width = self.grid, self.fontMetrics().averageCharWidth()
        grid.setRowCount(0)
        grid.setColumnCount(len(self.columns))
        grid.setRowCount(len(self.rows))
        keys = [self.keys.get(name) or Key(name, name, "") for name in self.columns]
        headings = [self.key.typed_columns.get(key.name, key.label) for key in keys]
        grid.setHorizontalHeaderLabels([text.replace(" (", "\n(") for text in headings])
        for column, key in enumerate(keys):
            usual = _WORDS_CHARACTERS if key.options else _NUMBER_CHARACTERS
            least = grid.horizontalHeader().sectionSizeHint(column)
            grid.setColumnWidth(column, max(least, width * _CHARACTERS.get(key.name, usual)))
            for row, cells in enumerate(self.rows):
                editor: Any = (ChoiceEditor if key.options and not key.many else TextEditor)(key)
                editor.setFrame(False)
                editor.setAccessibleName(f"{headings[column]}, row {row + 1}")
                editor.show_value(cells.get(key.name))
                editor.edited.connect(partial(self._edited, cells, key.name))
                grid.setCellWidget(row, column, editor)
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 8)
        parts = (grid.horizontalHeader(), grid.horizontalScrollBar())
        frame = sum(part.sizeHint().height() for part in parts) + 2 * grid.frameWidth()
        grid.setFixedHeight(frame + grid.verticalHeader().length())
        self.show_inherited({})
        self.edited.emit(self.value())

    def _edited(self, cells: dict[str, Any], name: str, value: Any) -> None:
        cells.pop(name, None)
        if value is not None:
            cells[name] = value
        self.edited.emit(self.value())
