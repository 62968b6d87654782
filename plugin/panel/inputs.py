"""A study's values as the engine takes them: with files in place of the project's layers."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
)

from ..errors import QgsProcessingException
from ..layer_files import LayerFiles
from .document import LAYER, Document, Study, is_layer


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


def state_of_run(document: Document, files: list[dict[str, Any]]) -> dict[str, Any]:
    """What a result keeps of the form. `files` are each study's values as the engine got them."""
    studies = [
        {"kind": study.kind, "values": dict(study.values), "files": own}
        for study, own in zip(document.studies, files)
    ]
    output = {name: value for name, value in document.output.values.items() if name != "out"}
    return {"studies": studies, "output": output, "folder": base_folder(document)}


def document_of_run(state: dict[str, Any]) -> Document:
    """A selection, or a layer that has gone or is empty, gives way to the copy that was run."""
    for study in state["studies"]:
        for name, value in study["values"].items():
            if is_layer(value) and (value["selected"] or _is_lost(value[LAYER])):
                study["values"][name] = study["files"][name]
    return Document.of(state)


def _is_lost(layer_id: str) -> bool:
    layer: Any = QgsProject.instance().mapLayer(layer_id)
    return layer is None or (layer.providerType() == "memory" and not layer.featureCount())
