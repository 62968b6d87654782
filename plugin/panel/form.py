"""The fields that apply, in named groups, each with room for its fault."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QGroupBox, QLabel, QPushButton, QVBoxLayout, QWidget

from .. import bundle
from ..bundle import Key
from ..parameters import position_prefix
from .document import Entries
from .editors import SourceEditor, editor_for, text_of

RED = "#c62828"
_LABEL_CHARACTERS = 23


def plain_label(text: str = "") -> QLabel:
    """A label that shows its text as text, and wraps it."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


class Field:
    def __init__(self, key: Key, grid: QGridLayout) -> None:
        self.label, self.editor, self.note = plain_label(key.label), editor_for(key), plain_label()
        self.fault = ""
        self.value: Any = None  # that the editor shows
        self.button: QPushButton | None = None
        self.label.setBuddy(self.editor)
        self.label.setFixedWidth(_LABEL_CHARACTERS * self.label.fontMetrics().averageCharWidth())
        self.editor.setAccessibleName(key.label)
        meaning = escape(key.help.partition(" One of: ")[0] if key.options else key.help)
        for widget in (self.label, self.editor):
            widget.setToolTip(f"<p>{meaning}</p><p><code>{key.name}</code></p>")
        row = grid.rowCount()
        grid.addWidget(self.label, row, 0)
        grid.addWidget(self.editor, row, 1)
        grid.addWidget(self.note, row + 1, 0, 1, 2)
        self.note.hide()

    def show(self, shown: bool) -> None:
        for widget in (self.label, self.editor, self.button):
            if widget is not None:
                widget.setVisible(shown)
        self.note.setVisible(shown and bool(self.note.text()))

    def mark(self, fault: str, remark: str = "") -> None:
        if fault != self.fault:
            self.fault, ink = fault, f"QLabel {{ color: {RED} }}" if fault else ""
            self.label.setStyleSheet(ink)
            self.note.setStyleSheet(ink)
            line = f"QLineEdit {{ border: 2px solid {RED}; border-radius: 2px }}"
            self.editor.setStyleSheet(line if fault else "")
        self.note.setAlignment(Qt.AlignmentFlag.AlignLeft if fault else Qt.AlignmentFlag.AlignRight)
        self.note.setText(fault or remark)


class Form(QWidget):
    edited = pyqtSignal(str)  # the key
    picking_wanted = pyqtSignal(str)  # a position's prefix, such as "aim_"
    drawing_wanted = pyqtSignal(str)  # the key

    def __init__(self, entries: Entries, everything: bool = False) -> None:
        super().__init__()
        self.entries, self.everything = entries, everything
        self.fields: dict[str, Field] = {}
        self._touched: set[str] = set()
        self._pinned: dict[str, str] = {}
        self.groups: dict[QGroupBox, list[str]] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for title, keys in bundle.in_groups(list(entries.keys.values())).items():
            box = QGroupBox(title, self)
            box.setStyleSheet("QGroupBox { font-weight: bold }")
            grid = QGridLayout(box)
            grid.setContentsMargins(6, 6, 6, 6)
            grid.setVerticalSpacing(3)
            grid.setColumnStretch(1, 1)
            for key in keys:
                self._add(key, grid)
            self.groups[box] = [key.name for key in keys]
            layout.addWidget(box)
        self.refresh()

    def _add(self, key: Key, grid: QGridLayout) -> None:
        field = self.fields[key.name] = Field(key, grid)
        field.editor.edited.connect(partial(self._edited, key.name))
        if isinstance(field.editor, SourceEditor):
            field.editor.drawing_wanted.connect(partial(self.drawing_wanted.emit, key.name))
        if key.name.endswith("lon"):
            prefix = position_prefix(key.name[:-3] + "lat", self.entries.keys)
            if prefix is not None and f"{prefix}lat" in self.entries.keys:
                field.button = QPushButton("Drag on the map")
                field.button.setToolTip("Click the map to place it, and drag to move it.")
                field.button.clicked.connect(lambda: self.picking_wanted.emit(prefix))
                grid.addWidget(field.button, grid.rowCount(), 1)

    def _edited(self, name: str, value: Any) -> None:
        self.fields[name].value = value
        self._touched.add(name)
        self.put({name: value})

    def put(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self.entries.set(name, value)
            self.fields[name].mark("")
        # Any edit may answer what a run objected to, but not that a field is empty.
        self._pinned = {n: text for n, text in self._pinned.items() if n in self.entries.missing()}
        self.refresh()
        self.edited.emit(next(iter(values)))

    def refresh(self) -> None:
        for box, names in self.groups.items():
            shown = {name: self._shown(name) for name in names}
            for name in names:
                field, value = self.fields[name], self.entries.values.get(name)
                if value != field.value:
                    field.value = value
                    field.editor.show_value(value)
                field.show(shown[name])
            box.setVisible(any(shown.values()))

    def _shown(self, name: str) -> bool:
        # A field must not vanish as it is emptied, nor hide its fault.
        wanted = self.everything or name in self._touched
        return self.entries.shown(name, wanted) or bool(self.fields[name].fault)

    def mark(self, faults: Mapping[str, str], numbers: Mapping[str, Any]) -> None:
        """`numbers` holds each number as the engine read it, with its unit."""
        for name, field in self.fields.items():
            problem = faults.get(name) or self._pinned.get(name)
            remark = _reading(text_of(field.value), numbers.get(name))
            field.mark(self._sentence(problem) if problem else "", remark)
        self.refresh()

    def pin(self, name: str, problem: str) -> None:
        """A fault that only a run finds. It stays until the next edit."""
        self._pinned[name] = problem
        self.fields[name].mark(self._sentence(problem))
        self.refresh()

    def _sentence(self, problem: str) -> str:
        text = bundle.with_labels(problem, self.entries.keys.values())
        return text[:1].upper() + text[1:]


def _reading(typed: str, read: Any) -> str:
    """How anything but a plain number was understood."""
    if read is None:
        return ""
    number, unit = read
    try:
        if float(typed) == number:
            return ""
    except ValueError:
        pass
    return f"Read as {number:.9g}{'' if unit == '°' else ' '}{unit}".strip()
