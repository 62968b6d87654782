"""Drop-downs of a table's own fields, one for each value that the study can read from it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from .. import bundle
from .document import JOIN
from .editors import DropDown
from .form import RED, plain_label


class FieldLists(QDialog):
    edited = pyqtSignal(object)  # the study's new `columns`

    def __init__(self, parent: QWidget, key: bundle.Key) -> None:
        super().__init__(parent)
        self.key = key
        self.lists: dict[str, Any] = {}  # by label
        self.units: dict[str, Any] = {}
        self._reading: dict[str, Any] = {"keys": []}
        self._inherited: Mapping[str, str] = {}
        self._entries: dict[str, str] = {}
        self._shown: set[str] = set()
        self.setWindowTitle(f"Fields of “{key.label}”")
        self.status, self.scroller = plain_label("Reading the table…"), QScrollArea()
        self.scroller.setWidgetResizable(True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.everything = QCheckBox("Show all that can be read")
        self.everything.toggled.connect(self._fill)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.close)
        layout, row = QVBoxLayout(self), QHBoxLayout()
        row.addWidget(self.everything)
        row.addWidget(buttons)
        layout.addWidget(self.status)
        layout.addWidget(self.scroller, 1)
        layout.addLayout(row)
        self.resize(84 * self.fontMetrics().averageCharWidth(), 32 * self.fontMetrics().height())

    def show_reading(self, reading: dict[str, Any], inherited: Mapping[str, str]) -> None:
        """`inherited` has the form's values in words, if the rows take those."""
        self._reading, self._inherited = reading, inherited
        self._entries = dict(reading.get("entries", self._entries))
        self.status.setText(problem_of(reading) or rows_in_words(reading))
        self.status.setStyleSheet(f"color: {RED}" if reading["problem"] else "")
        self._fill()

    def _fill(self, *_: object) -> None:
        page, scrolled = QWidget(), self.scroller.verticalScrollBar().value()
        grid, self.lists, self.units = QGridLayout(page), {}, {}
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        for key in self._reading["keys"]:
            if key["usual"] or key["fields"] or key["how"] or key["name"] in self._inherited:
                self._shown.add(key["name"])  # and it stays, once its field has been taken away
            if self.everything.isChecked() or key["name"] in self._shown:
                self._add(key, grid)
        grid.setRowStretch(grid.rowCount(), 1)
        if (old := self.scroller.takeWidget()) is not None:
            old.deleteLater()  # one of its lists may be calling
        self.scroller.setWidget(page)
        self.scroller.verticalScrollBar().setValue(scrolled)

    def _add(self, key: dict[str, Any], grid: Any) -> None:
        row, given = grid.rowCount(), JOIN.join(key["fields"])
        box = self.lists[key["label"]] = DropDown()
        form = self._inherited.get(key["name"])
        otherwise = f"From the form: {form}" if form else ""
        box.addItem(key["how"].capitalize() if key["how"] and not given else otherwise, "")
        for field in dict.fromkeys(filter(None, [*self._reading["fields"], given])):
            box.addItem(field, field)
        box.setCurrentIndex(box.findData(given))
        box.setAccessibleName(key["label"])
        box.activated.connect(lambda index: self._choose(key, box.itemData(index)))
        grid.addWidget(label := plain_label(key["label"]), row, 0)
        label.setWordWrap(False)
        grid.addWidget(box, row, 1)
        if len(key["fields"]) == 1 and key["units"]:
            units = self.units[key["label"]] = DropDown()
            units.addItems(key["units"])
            units.setMinimumContentsLength(4)
            units.setCurrentText(key["how"].rpartition(" in ")[2] or key["units"][0])
            units.activated.connect(partial(self._choose_unit, key))
            grid.addWidget(units, row, 2)

    def _choose_unit(self, key: dict[str, Any], index: int) -> None:
        self._choose(key, key["fields"][0], f" in {key['units'][index]}")

    def _choose(self, key: dict[str, Any], field: str, unit: str = "") -> None:
        """A field serves one key, and one that is taken away is left unread."""
        table, entries = f"{self.key.name}.", self._entries
        ignored = entries.pop(f"{table}ignore", "").split(JOIN)
        for name, text in list(entries.items()):
            taken = name.startswith(table) and field in (text, text.rpartition(" in ")[0])
            both_ends = name.removeprefix(table)[1:] == key["name"][1:]  # tx_ and rx_
            if name in (key["name"], table + key["name"]) or (taken and not both_ends):
                del entries[name]
        if field:
            entries[table + key["name"]] = field + unit
        ignored += [] if field else key["fields"]
        if ignored := [each for each in ignored if each and each not in field.split(JOIN)]:
            entries[f"{table}ignore"] = JOIN.join(dict.fromkeys(ignored))
        self.edited.emit(dict(entries) or None)


def rows_in_words(reading: dict[str, Any]) -> str:
    """How many rows a table has, where they lie, and which of its fields bear on nothing."""
    rows = reading["reading"].partition(": ")[2].partition("; ")[0].rstrip(".")
    unread = reading.get("unread", [])
    listed = ", ".join(unread[:6]) + f" and {len(unread) - 6} more" * (len(unread) > 6)
    return f"{rows}." * bool(rows) + f" Not read: {listed}." * bool(unread)


def problem_of(reading: dict[str, Any]) -> str:
    """What is wrong with a table, with its columns called by their labels."""
    keys = [bundle.Key(key["name"], key["label"], "") for key in reading["keys"]]
    if reading.get("lacking"):
        return f"Choose the field for: {', '.join(reading['lacking'])}."
    return bundle.with_labels(reading["problem"], keys)
