"""A study's values as the engine takes them: with files in place of the project's layers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

from ..case_inputs import own_copy
from ..errors import QgsProcessingException
from ..layer_files import LayerFiles
from .document import LAYER, Document, Study, is_layer

_MOST_BYTES = 20_000_000  # of a file that is opened only to learn its fields


def base_folder(document: Document) -> str:
    """What a typed path is relative to."""
    return str(document.folder or QgsProject.instance().homePath() or Path.home())


def layers_of(study: Study) -> list[Any]:
    """The project's layers that a study's values name."""
    layers = (value[LAYER] for value in study.values.values() if is_layer(value))
    return list(map(QgsProject.instance().mapLayer, layers))


def selection_of(value: Any) -> list[int]:
    """The features that a value stands for now, if it is a layer's selection."""
    if not (is_layer(value) and value["selected"]):
        return []
    layer: Any = QgsProject.instance().mapLayer(value[LAYER])
    return [] if layer is None else sorted(layer.selectedFeatureIds())


def filter_of(value: Any) -> str:
    """The filter that a value's layer has now."""
    layer = QgsProject.instance().mapLayer(value[LAYER]) if is_layer(value) else None
    return str(layer.subsetString()) if isinstance(layer, QgsVectorLayer) else ""


def part_of(value: Any) -> list[int] | str:
    """The selection, or else the filter, that picks some of the features of a value's layer."""
    return selection_of(value) or filter_of(value)


def field_names(value: Any) -> list[str]:
    """Those of a value's layer or file, as far as QGIS can tell at once."""
    layer = QgsProject.instance().mapLayer(value[LAYER]) if is_layer(value) else None
    with suppress(OSError, ValueError):
        named = isinstance(value, str) and (path := Path(value)).is_absolute() and path.is_file()
        if named and path.stat().st_size <= _MOST_BYTES:
            layer = QgsVectorLayer(value)
    return list(layer.fields().names()) if isinstance(layer, QgsVectorLayer) else []


def with_own_copies(given: Mapping[str, Any], layers: Path) -> dict[str, Any]:
    """A study's values with none that lies in another result, which may move or be run again."""
    try:
        return {name: own_copy(value, layers) for name, value in given.items()}
    except OSError as error:
        raise QgsProcessingException(f"An input could not be copied: {error}") from None


def with_files(given: Mapping[str, Any], scratch: Path) -> dict[str, Any]:
    """A study's values with files in place of layers.

    A layer that is more than its file is written into `scratch`, which is made if need be.
    """
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(QgsProject.instance())
    values = dict(given)
    for name, value in ((n, v) for n, v in given.items() if is_layer(v)):
        layer: Any = QgsProject.instance().mapLayer(value[LAYER])
        if layer is None:
            raise QgsProcessingException(f"{name}: its layer is no longer in the project.")
        source = QgsProcessingFeatureSourceDefinition(layer.id(), True)
        try:
            scratch.mkdir(parents=True, exist_ok=True)
            files = LayerFiles(scratch, context, feedback)
            file = files.of_value(source if value["selected"] else layer)
        except (QgsProcessingException, OSError) as error:
            raise QgsProcessingException(f"{name}: {error}") from None
        values[name] = file if Path(file).is_absolute() else str(scratch / file)
    return values


def state_of_run(
    document: Document, given: list[dict[str, Any]], files: list[dict[str, Any]]
) -> dict[str, Any]:
    """What a result keeps of the form: each study's values, and those as the engine got them."""
    studies = [
        {
            "kind": study.kind,
            "values": values,
            "files": own,
            "filtered": [name for name, value in values.items() if filter_of(value)],
        }
        for study, values, own in zip(document.studies, given, files)
    ]
    output = {name: value for name, value in document.output.values.items() if name != "out"}
    return {"studies": studies, "output": output, "folder": base_folder(document)}


def document_of_run(state: dict[str, Any]) -> Document:
    """Part of a layer, or a layer that has gone or is empty, gives way to what was run."""
    return _with_files_for(
        state, lambda value, filtered: filtered or value["selected"] or filter_of(value)
    )


def document_as_run(state: dict[str, Any]) -> Document:
    """Every layer gives way to what was run."""
    return _with_files_for(state, lambda *_: True)


def document_as_typed(state: dict[str, Any]) -> Document:
    """Only a layer that has gone or is empty gives way to what was run."""
    return _with_files_for(state, lambda *_: False)


def _with_files_for(state: dict[str, Any], wanted: Callable[[Any, bool], Any]) -> Document:
    state = deepcopy(state)
    for study in state["studies"]:
        for name, value in study["values"].items():
            filtered = name in study.get("filtered", ())
            if is_layer(value) and (wanted(value, filtered) or _is_lost(value[LAYER])):
                study["values"][name] = study["files"][name]
    return Document.of(state)


def _is_lost(layer_id: str) -> bool:
    layer: Any = QgsProject.instance().mapLayer(layer_id)
    return layer is None or (layer.providerType() == "memory" and not layer.featureCount())
