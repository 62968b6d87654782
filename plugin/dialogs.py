"""Finishing touches to QGIS's standard dialog, which works the same without them.

To QGIS every parameter is optional. Here each unset field says what that means for it, and the
advanced ones get headings.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from html import escape
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QLabel,
    QLineEdit,
)

from .fields import Field
from .layer_lists import suits
from .results import folder_of, is_backdrop

_TIDIED = "zonecast_tidied"
_due: dict[str, Sequence[Field]] = {}


def tidy_soon(algorithm: str, fields: Sequence[Field]) -> None:
    """Once any dialog exists that QGIS is about to make: the usual one, a batch's or a model's."""
    if not _due:
        QTimer.singleShot(0, _tidy_all)
    _due[f"zonecast:{algorithm}"] = fields


def _tidy_all() -> None:
    panel: Any
    due = dict(_due)
    _due.clear()
    for panel in QApplication.allWidgets():
        own = vars(panel)
        wrappers = own.get("wrappers")
        if not wrappers or panel.property(_TIDIED):
            continue
        algorithm = own.get("_alg") or own.get("alg")  # of a model's step, or of a batch
        if algorithm is None and isinstance(wrappers, dict):
            first = wrappers.get("FORMATS")
            algorithm = first and first.parameterDefinition().algorithm()
        if not (fields := due.get(algorithm.id() if algorithm else "")):
            continue
        panel.setProperty(_TIDIED, True)
        if isinstance(wrappers, list):
            _tidy_batch(panel, fields)
            again = partial(QTimer.singleShot, 0, partial(_tidy_batch, panel, fields))
            panel.tblParameters.model().rowsInserted.connect(lambda *_, again=again: again())
        elif "_alg" in own:
            for field in (field for field in fields if field.name in wrappers):
                _tidy_lists(wrappers[field.name], field)
        else:
            _tidy(panel, fields)


def _tidy_batch(panel: Any, fields: Sequence[Field]) -> None:
    named = {field.name: field for field in fields}
    for wrapper in (each for row in panel.wrappers for each in row if each):
        field = named.get(wrapper.parameterDefinition().name())
        if field and not sip.isdeleted(panel):
            _tidy_lists(wrapper.wrappedWidget(), field)


def _tidy_lists(widget: Any, field: Field) -> None:
    """Choices get their words, and a list of layers keeps only those that suit."""
    layers = QgsProject.instance().mapLayers().values()
    for box in (widget, *widget.findChildren(QComboBox)):
        if box.inherits("QgsMapLayerComboBox"):
            box = sip.cast(box, QgsMapLayerComboBox)  # PyQt takes it for a plain list
            unfit = (one for one in layers if folder_of(one) or is_backdrop(one))
            chosen = box.currentLayer()
            box.setExceptedLayerList([e for e in unfit if e != chosen and not suits(field.key, e)])
            box.setLayer(chosen)
        elif isinstance(box, QComboBox) and field.widget == "choice":
            for value, words in field.key.options.items():
                box.setItemText(box.findData(value), words)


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
        _tidy_lists(widget, field)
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
    elif isinstance(widget, QLineEdit):
        widget.setPlaceholderText(text + " (separate values with commas)" * key.many)


def _insert_heading(panel: Any, below: Any, text: str) -> None:
    for layout in panel.findChildren(QBoxLayout):
        if (index := layout.indexOf(below)) >= 0:
            heading = QLabel(f"<b>{escape(text)}</b>")
            heading.setContentsMargins(0, 10 if index else 0, 0, 0)
            layout.insertWidget(index, heading)
