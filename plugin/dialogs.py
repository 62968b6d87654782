"""Finishing touches to QGIS's standard dialog, which works the same without them.

To QGIS every parameter is optional. Here each unset field says what that means for it, and the
advanced ones get headings.
"""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QLabel,
    QLineEdit,
)

from .parameters import Field

_TIDIED = "zonecast_tidied"


def tidy_soon(algorithm_id: str, fields: Sequence[Field]) -> None:
    """Once the dialog that QGIS is about to make exists."""
    QTimer.singleShot(0, lambda: _tidy_all(algorithm_id, fields))


def _tidy_all(algorithm_id: str, fields: Sequence[Field]) -> None:
    panel: Any
    for panel in QApplication.allWidgets():
        wrappers = vars(panel).get("wrappers")
        if isinstance(wrappers, dict) and not panel.property(_TIDIED):
            first = wrappers.get(fields[0].name)
            algorithm = first and first.parameterDefinition().algorithm()
            if algorithm and algorithm.id() == algorithm_id:
                panel.setProperty(_TIDIED, True)
                _tidy(panel, fields)


def _tidy(panel: Any, fields: Sequence[Field]) -> None:
    group = None
    for field in (field for field in fields if field.name in panel.wrappers):
        wrapper = panel.wrappers[field.name]
        label, widget = wrapper.wrappedLabel(), wrapper.wrappedWidget()
        if label is not None:
            needed = field.key.required and field.widget == field.key.file
            label.setText(field.label + " (required)" * needed)
        elif field.widget == "boolean":
            widget.setText(field.label)
        _show_unset(widget, field)
        if not field.essential and field.key.group != group:
            group = field.key.group
            _insert_heading(panel, label or widget, group)


def _show_unset(widget: Any, field: Field) -> None:
    key = field.key
    text = key.unset_text if field.name == key.name.upper() else "Not set"
    if key.required and key.name.endswith(("lat", "lon")) and not key.name.startswith("sat_"):
        text = "Required, unless picked on the map"
    if isinstance(widget, QComboBox) and field.widget == "choice":
        widget.setItemText(0, text)
        for value, words in key.options.items():
            widget.setItemText(widget.findData(value), words)
    elif isinstance(widget, QLineEdit):
        widget.setPlaceholderText(text + " (separate values with commas)" * key.many)


def _insert_heading(panel: Any, below: Any, text: str) -> None:
    for layout in panel.findChildren(QBoxLayout):
        if (index := layout.indexOf(below)) >= 0:
            heading = QLabel(f"<b>{escape(text)}</b>")
            heading.setContentsMargins(0, 10 if index else 0, 0, 0)
            layout.insertWidget(index, heading)
