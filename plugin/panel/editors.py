"""One widget for each kind of key. None judges a value: that is the engine's work."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QLineEdit

from ..bundle import Key
from ..layer_lists import suits
from .document import LAYER, is_layer

_FILE, _FOLDER, _DRAW = "Choose a file…", "Choose a folder…", "Draw on the map"
_SHORTEST = 12  # characters; a drop-down would otherwise be as wide as its longest line


def editor_for(key: Key) -> Any:
    """The widget that edits a key.

    It has `edited`, which gives the user's new value or None, and `show_value`.
    """
    if key.file:
        return SourceEditor(key)
    if key.options and key.many:
        return ChoicesEditor(key)
    return ChoiceEditor(key) if key.options or key.type == "boolean" else TextEditor(key)


def text_of(value: Any) -> str:
    """A value as text.

    As the engine would read it back. A table that a study file holds is only shown.
    """
    if isinstance(value, list) and not any(isinstance(item, (list, dict)) for item in value):
        return ("; " if any("," in str(item) for item in value) else ", ").join(map(str, value))
    if isinstance(value, dict) and not any(isinstance(v, (list, dict)) for v in value.values()):
        return ", ".join(f"{name}={item}" for name, item in value.items())
    if isinstance(value, (list, dict)):
        return json.dumps(value, ensure_ascii=False)
    whole = isinstance(value, float) and value.is_integer()
    return "" if value is None else str(int(value) if whole else value)


class TextEditor(QLineEdit):
    edited = pyqtSignal(object)

    def __init__(self, key: Key) -> None:
        super().__init__()
        example = {"lat": "40.45 or 40 27 00 N", "lon": "-4.37 or 4 22 12 W"}.get(key.name)
        self._hint = example or ("" if key.unset_text == "Not set" else key.unset_text)
        self.show_hint("")
        self.textEdited.connect(lambda text: self.edited.emit(text.strip() or None))

    def show_hint(self, text: str) -> None:
        """What it says while it is empty, if not its own example or default."""
        self.setPlaceholderText(text or self._hint)

    def show_value(self, value: Any) -> None:
        self.setText(text_of(value))
        self.setCursorPosition(0)


class DropDown(QComboBox):
    edited = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        narrow(self)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()  # scrolling the form must change nothing

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


def narrow(box: Any) -> None:
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(_SHORTEST)


class ChoiceEditor(DropDown):
    def __init__(self, key: Key) -> None:
        super().__init__()
        self._values: list[Any] = [None, *(key.options or (True, False))]
        self.addItems([key.unset_text, *(key.options.values() or ("Yes", "No"))])
        self.activated.connect(lambda index: self.edited.emit(self._values[index]))

    def show_value(self, value: Any) -> None:
        if value not in self._values:  # a study file's mistake, which is marked where it stands
            self._values.append(value)
            self.addItem(text_of(value))
        self.setCurrentIndex(self._values.index(value))


class ChoicesEditor(QgsCheckableComboBox):
    edited = pyqtSignal(object)

    def __init__(self, key: Key) -> None:
        super().__init__()
        narrow(self)
        self._options = dict(key.options)
        self.addItems(list(self._options.values()))
        self.setDefaultText(key.unset_text)
        self.checkedItemsChanged.connect(self._changed)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()

    def show_value(self, value: Any) -> None:
        chosen = value if isinstance(value, list) else [value]
        self.blockSignals(True)
        for index, name in enumerate(self._options):
            state = Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked
            self.setItemCheckState(index, state)
        self.blockSignals(False)

    def _changed(self, ticked: list[str]) -> None:
        self.edited.emit([name for name, words in self._options.items() if words in ticked] or None)


class SourceEditor(DropDown):
    """A name, a layer of the project, a file, or whatever else is typed."""

    drawing_wanted = pyqtSignal()

    def __init__(self, key: Key) -> None:
        super().__init__()
        self.key = key
        self._offers: dict[str, Any] = {}
        self._value: Any = None
        self.setEditable(True)
        self.setCompleter(None)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.lineEdit().setPlaceholderText("" if key.unset_text == "Not set" else key.unset_text)
        if key.typed_columns:
            self.lineEdit().setPlaceholderText("A layer, a file, or type below")
        self.lineEdit().setClearButtonEnabled(True)
        self.lineEdit().textEdited.connect(self._typed)
        self.activated.connect(lambda index: self._picked(self.itemText(index)))

    def show_value(self, value: Any) -> None:
        self._value = value
        if is_layer(value):
            layer = QgsProject.instance().mapLayer(value[LAYER])
            text = _layer_text(layer, value["selected"]) if layer else "(a layer that was removed)"
        elif self.key.typed_columns and isinstance(value, list):
            text = ""  # the table below shows them
        else:
            text = self.key.options.get(text_of(value), text_of(value))
        self.setEditText(text)
        if not isinstance(value, str):  # of a path, the end says more
            self.lineEdit().setCursorPosition(0)

    def showPopup(self) -> None:
        self._offers = {words: name for name, words in self.key.options.items()}
        layers = QgsProject.instance().mapLayers().values()
        for layer in (each for each in layers if suits(self.key, each)):
            some = isinstance(layer, QgsVectorLayer) and layer.selectedFeatureCount()
            for selected in (False, True) if some else (False,):
                text = _layer_text(layer, selected)
                while text in self._offers:
                    text += " "
                self._offers[text] = {LAYER: layer.id(), "selected": selected}
        key, acts = self.key, [_FILE] * (self.key.file != "folder")
        acts += [_FOLDER] * key.folder
        acts += [_DRAW] * (key.file == "polygons" and key.name.endswith(("area", "exclude")))
        typed = self.currentText()
        self.clear()
        self.addItems([*self._offers, *acts])
        self.setCurrentIndex(-1)
        self.setEditText(typed)
        super().showPopup()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.showPopup()  # stepping through the list would open its dialogs
        else:
            super().keyPressEvent(event)

    def _typed(self, text: str) -> None:
        named = {words: name for name, words in self.key.options.items()}
        self._value = named.get(text, text.strip().strip('"') or None)
        self.edited.emit(self._value)

    def _picked(self, text: str) -> None:
        value = self._offers.get(text)
        start = self._value if isinstance(self._value, str) else QgsProject.instance().homePath()
        if text == _FILE:
            value = QFileDialog.getOpenFileName(self, self.key.label, start)[0]
        elif text == _FOLDER:
            value = QFileDialog.getExistingDirectory(self, self.key.label, start)
        elif text == _DRAW:
            self.drawing_wanted.emit()
        self.show_value(value or self._value)
        if value:
            self.edited.emit(self._value)


def _layer_text(layer: Any, selected: bool) -> str:
    return f"{'Selected in' if selected else 'Layer:'} {layer.name()}"
