"""The fields that apply, in named groups, each with room for its fault."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QToolButton, QWidget

from .. import bundle
from ..bundle import Key
from ..fields import position_prefix
from .document import LAYER, Entries, is_layer
from .editors import SourceEditor, TextEditor, editor_for, text_of
from .inputs import field_names
from .typed_table import TypedTable, is_typed_table

RED, _REMARK = "#c62828", "#2f6f9f"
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
        self.button: Any = None
        self.table: TypedTable | None = None
        self.label.setBuddy(self.editor)
        self.label.setFixedWidth(_LABEL_CHARACTERS * self.label.fontMetrics().averageCharWidth())
        self.editor.setMinimumWidth(1)  # so that it gives way to its button in a narrow panel
        self.editor.setAccessibleName(key.label)
        meaning = escape(key.help.partition(" One of: ")[0] if key.options else key.help)
        for widget in (self.label, self.editor):
            widget.setToolTip(f"<p>{meaning}</p><p><code>{key.name}</code></p>")
        self._grid, self._row, self._line = grid, grid.rowCount(), QHBoxLayout()
        self._line.setSpacing(2)
        self._line.addWidget(self.editor, 1)
        grid.addWidget(self.label, self._row, 0)
        grid.addLayout(self._line, self._row, 1)
        grid.addWidget(self.note, self._row + 2, 0, 1, 2)
        self.note.hide()

    def add_button(self, text: str, meaning: str, act: Callable[[], object]) -> None:
        self.button = QToolButton()
        self.button.setText(text)
        self.button.setToolTip(meaning)
        self.button.clicked.connect(lambda: act())
        self._line.addWidget(self.button)

    def add_table(self, table: TypedTable) -> None:
        self.table = table
        self._grid.addWidget(table, self._row + 1, 0, 1, 2)

    def show(self, shown: bool, with_button: bool) -> None:
        self.label.setVisible(shown)
        self.editor.setVisible(shown)
        if self.button is not None:
            self.button.setVisible(shown and with_button)
        if self.table is not None:
            self.table.setVisible(shown and is_typed_table(self.value or []))
        self.note.setVisible(shown and bool(self.note.text()))

    def mark(self, fault: str, remark: str = "") -> None:
        if fault != self.fault:
            self.fault = fault
            self.label.setStyleSheet(f"QLabel {{ color: {RED} }}" if fault else "")
            line = f"QLineEdit {{ border: 2px solid {RED}; border-radius: 2px }}"
            self.editor.setStyleSheet(line if fault else "")
        if (fault or remark) != self.note.text():
            self.note.setStyleSheet(f"QLabel {{ color: {RED if fault else _REMARK} }}")
            side = Qt.AlignmentFlag.AlignLeft if fault else Qt.AlignmentFlag.AlignRight
            self.note.setAlignment(side)
            self.note.setText(fault or remark)


class Form(QWidget):
    edited = pyqtSignal(str)  # the key
    picking_wanted = pyqtSignal(str)  # a position's prefix, such as "aim_"
    drawing_wanted = pyqtSignal(str)  # the key
    fields_wanted = pyqtSignal(str)  # the key of a table

    def __init__(self, entries: Entries, everything: bool = False) -> None:
        super().__init__()
        self.entries, self.everything = entries, everything
        self.fields: dict[str, Field] = {}
        self._touched: set[str] = set()
        self._faults: Mapping[str, str] = {}
        self._numbers: Mapping[str, Any] = {}
        self._pinned: dict[str, str] = {}
        self._readings: dict[str, tuple[dict[str, Any], str, str]] = {}
        self.groups: dict[QLabel, list[str]] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for title, keys in bundle.in_groups(list(entries.keys.values())).items():
            heading = QLabel(f"<b>{escape(title)}</b>")
            heading.setContentsMargins(0, 4, 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0, 1, 2)
            for key in sorted(keys, key=lambda key: bool(key.typed_columns)):
                self._add(key, grid)
            self.groups[heading] = [key.name for key in keys]
        self.refresh()

    def _add(self, key: Key, grid: QGridLayout) -> None:
        name, field = key.name, Field(key, grid)
        self.fields[name] = field
        field.editor.edited.connect(
            partial(self._chosen if key.typed_columns else self._edited, name)
        )
        if isinstance(field.editor, SourceEditor):
            field.editor.drawing_wanted.connect(partial(self.drawing_wanted.emit, name))
        if key.has_fields:
            meaning = "Choose which of its fields gives which value."
            field.add_button("Fields", meaning, partial(self.fields_wanted.emit, name))
        if key.typed_columns:
            field.add_table(table := TypedTable(key, self.entries.keys))
            table.edited.connect(partial(self._typed, name))
        if (prefix := position_prefix(name, self.entries.keys)) is not None:
            meaning = "Click the map to place it, and drag to move it."
            field.add_button("Drag on map", meaning, partial(self.picking_wanted.emit, prefix))

    def _typed(self, name: str, rows: Any) -> None:
        value = self.entries.values.get(name)
        if rows != value and is_typed_table(value or []):
            self._edited(name, rows)
        else:
            self.refresh()

    def _chosen(self, name: str, source: Any) -> None:
        """Typed rows give way to a layer or a file, and come back when that is cleared."""
        if is_typed_table(rows := self.entries.values.get(name)):
            self.entries.typed_rows[name] = rows
        self._edited(name, source or self.entries.typed_rows.pop(name, None))
        if (table := self.fields[name].table) is not None and not source:
            table.show_value(self.entries.values.get(name))

    def _edited(self, name: str, value: Any) -> None:
        entries, key = self.entries, self.entries.keys[name]
        earlier, self.fields[name].value = self.fields[name].value, value
        self._touched.add(name)
        values = {name: value}
        same_layer = is_layer(value) and is_layer(earlier) and value[LAYER] == earlier[LAYER]
        if key.has_fields and not same_layer and "columns" in entries.keys:
            values["columns"] = entries.change_table(name, value, partial(field_names, value))
        self.put(values)

    def put(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self.entries.set(name, value)
        self._faults = {name: text for name, text in self._faults.items() if name not in values}
        self._numbers = {name: read for name, read in self._numbers.items() if name not in values}
        # Any edit may answer what a run objected to, but not that a field is empty.
        self._pinned = {n: text for n, text in self._pinned.items() if n in self.entries.missing()}
        self.refresh()
        self.edited.emit(next(iter(values)))

    def refresh(self) -> None:
        for heading, names in self.groups.items():
            shown = [self._refresh(name) for name in names]
            heading.setVisible(any(shown))

    def _refresh(self, name: str) -> bool:
        field, value, key = (
            self.fields[name],
            self.entries.values.get(name),
            self.entries.keys[name],
        )
        if value != field.value:
            field.value = value
            field.editor.show_value(value)
            if field.table is not None:
                field.table.show_value(value)
        if field.table is not None:
            field.table.show_inherited(self.in_words())
        _, unreadable, summary = self._readings.get(name, ({}, "", ""))
        problem = self._faults.get(name) or self._pinned.get(name) or unreadable
        remarks = (summary, _reading(text_of(value), self._numbers.get(name)), self._reach(name))
        field.mark(self._sentence(problem) if problem else "", " ".join(filter(None, remarks)))
        # A field must not vanish as it is emptied, nor hide its fault.
        shown = self.entries.shown(name, self.everything or name in self._touched)
        has_table = bool(value) and not is_typed_table(value)
        field.show(shown or bool(field.fault), has_table or not key.has_fields)
        return shown or bool(field.fault)

    def _reach(self, name: str) -> str:
        """Which rows of a table of stations take a value of the form."""
        keys, field = self.entries.keys, self.fields[name]
        table = next((table for table in self._readings if keys[table].inherits), None)
        reading = self._readings[table][0] if table else {"keys": [], "rows": 0}
        fills = {key["name"]: key["fills"] for key in reading["keys"]}
        rivals = [other for group in self.entries.alternatives if name in group for other in group]
        rivals += ["low_ghz"] * (name in ("freq_ghz", "band_ghz"))
        rows, own = reading["rows"], max(fills.get(other, 0) for other in (name, *rivals))
        if table != "rows" and name in ("name", *("lat", "lon") * (table == "emissions")):
            return ""  # it is the whole site's
        if isinstance(field.editor, TextEditor):
            field.editor.show_hint("From the table" if fills.get(name) else "")
        if not rows or name not in fills or field.value is None:
            return ""
        if own == rows:
            return "Every row has its own."
        return "Rows with a blank take this." if own else "Every row takes this."

    def in_words(self) -> dict[str, str]:
        """The values, as their fields show them."""
        return {
            name: self.entries.keys[name].options.get(text_of(value), text_of(value))
            for name, value in self.entries.values.items()
            if not is_layer(value)
        }

    def mark(self, faults: Mapping[str, str], numbers: Mapping[str, Any]) -> None:
        """`numbers` holds each number as the engine read it, with its unit."""
        self._faults, self._numbers = faults, numbers
        self.refresh()

    def show_reading(self, name: str, reading: Any, problem: str, summary: str) -> None:
        """How the engine reads a table, or None."""
        self._readings.pop(name, None)
        if reading:
            self._readings[name] = reading, problem, summary
        self.refresh()

    def pin(self, name: str, problem: str) -> None:
        """A fault that only a run finds. It stays until the next edit."""
        self._pinned[name] = problem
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
