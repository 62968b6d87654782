"""Export web map: any layers, as QGIS draws them, on one offline page."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
    QgsRasterLayer,
    QgsVectorLayer,
)

from . import engine, results
from .algorithms import Algorithm
from .errors import QgsProcessingException
from .layer_files import LayerFiles
from .parameters import SOURCES
from .symbology import VectorDrawing, raster_style

_HELP = """Draws the chosen layers on one HTML page that needs no network, with coasts and borders,
a legend, and attributes on hover.

Each layer keeps its classes, colours, line widths and labels; markers become dots. A raster shows
its first band. Results bring their findings, warnings and credits."""


class WebMapAlgorithm(Algorithm):
    def __init__(self) -> None:
        super().__init__("map", "Export web map", _HELP, "Tools")

    def createInstance(self) -> WebMapAlgorithm:
        return WebMapAlgorithm()

    def initAlgorithm(self, configuration: Any = None) -> None:
        any_layer = SOURCES.TypeMapLayer
        self.addParameter(QgsProcessingParameterMultipleLayers("LAYERS", "Layers", any_layer))
        self.addParameter(QgsProcessingParameterString("TITLE", "Title", optional=True))
        frame = QgsProcessingParameterMultipleLayers(
            "FRAME", "Layers that the view opens on", any_layer, optional=True
        )
        self.addParameter(frame)
        self.addParameter(
            QgsProcessingParameterFileDestination("OUTPUT", "Web map", "HTML files (*.html)")
        )

    def prepareAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> bool:
        """Renderers are read here, on the main thread."""
        layers = self.parameterAsLayerList(parameters, "LAYERS", context)
        asked = parameters.get("LAYERS")
        if not layers or (isinstance(asked, list) and len(layers) < len(asked)):
            raise QgsProcessingException("LAYERS: give one or more layers that QGIS can open.")
        self.vectors, self.rasters = [], []
        self.runs, self.credits = results.behind(layers), results.credits_of(layers)
        chosen = self.parameterAsLayerList(parameters, "FRAME", context)
        framing = [layer for layer in chosen if layer in layers] or results.framing(layers)
        # The page has its own world and towns, whose names ours would cover.
        layers = [layer for layer in layers if not results.is_backdrop(layer)] or layers
        self.incomplete = any(int(layer.customProperty(results.INCOMPLETE, 0)) for layer in layers)
        for layer in reversed(layers):  # the first is drawn on top
            if isinstance(layer, QgsVectorLayer) and layer.isSpatial():
                self.vectors.append(VectorDrawing(layer, layer in framing or not framing))
            elif isinstance(layer, QgsRasterLayer) and layer.dataProvider().xSize():
                self.rasters.append((layer, raster_style(layer, layer in framing)))
            else:
                feedback.pushWarning(f"{layer.name()} is left out: it has no shapes or cells.")
        return True

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        output = {"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}
        page = Path(self.parameterAsFileOutput(output, "OUTPUT", context)).expanduser().absolute()
        title = self.parameterAsString(parameters, "TITLE", context)
        records = [run.record for run in self.runs]
        title = title or (context.project() and context.project().title())
        title = title or ", ".join(dict.fromkeys(r["title"] for r in records[:3])) or "Map"
        title = f"Out of date: {title}" if any(run.outdated() for run in self.runs) else title
        with tempfile.TemporaryDirectory(prefix="zonecast-") as scratch:
            files = LayerFiles(Path(scratch), context, feedback)
            record = {
                "title": title,
                "incomplete": self.incomplete,
                "studies": [study for each in records for study in each["studies"]],
                "warnings": [text for each in records for text in each["warnings"]],
                "notices": [notice for each in records for notice in each.get("notices", ())],
                "rows_not_run": sum(each.get("rows_not_run", 0) for each in records),
                "input_files": dict(f for each in records for f in each["input_files"].items()),
                "credits": self.credits,
                "layers": [drawing.write(files) for drawing in self.vectors],
                "rasters": [
                    {"file": files.of_raster(layer), "title": layer.name(), "style": style}
                    for layer, style in self.rasters
                ],
            }
            (Path(scratch) / "run.json").write_text(json.dumps(record), "utf-8")
            done = engine.run(["map", scratch, f"--out={page}"], feedback)
        return {"OUTPUT": done["files"][0]}
