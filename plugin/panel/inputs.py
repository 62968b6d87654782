"""A study's values as the engine takes them: with files in place of the project's layers."""

from __future__ import annotations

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


def with_files(study: Study, scratch: Path) -> dict[str, Any]:
    """A study's values with files in place of layers.

    A layer that is more than its file is written into `scratch`, which is made if need be.
    """
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(QgsProject.instance())
    values = dict(study.values)
    for name, value in ((n, v) for n, v in study.values.items() if is_layer(v)):
        layer: Any = QgsProject.instance().mapLayer(value[LAYER])
        if layer is None:
            raise QgsProcessingException(f"{name}: its layer is no longer in the project.")
        source = QgsProcessingFeatureSourceDefinition(layer.id(), True)
        try:
            scratch.mkdir(exist_ok=True)
            files = LayerFiles(scratch, context, feedback)
            file = files.of_value(source if value["selected"] else layer)
        except (QgsProcessingException, OSError) as error:
            raise QgsProcessingException(f"{name}: {error}") from None
        values[name] = file if Path(file).is_absolute() else str(scratch / file)
    return values
