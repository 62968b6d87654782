"""The algorithms that run studies: one for each kind, and one for a study file."""

from __future__ import annotations

import tempfile
from difflib import get_close_matches
from html import escape
from itertools import islice
from pathlib import Path
from typing import Any

import qgis.utils
from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingOutputBoolean,
    QgsProcessingOutputHtml,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
)
from qgis.PyQt.QtGui import QIcon

from . import arguments, bundle, child, dialogs, engine, results
from .errors import QgsProcessingException
from .layer_files import LayerFiles, layer_of
from .parameters import Field, definition, fields_of, output_keys

_MOST_FINDINGS = 40


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, name: str, title: str, help: str, group: str) -> None:
        super().__init__()
        self._name, self._title, self._help, self._group = name, title, help, group

    def name(self) -> str:
        return self._name

    def displayName(self) -> str:
        return self._title

    def group(self) -> str:
        return self._group

    def groupId(self) -> str:
        return self._group.lower()

    def icon(self) -> QIcon:
        return QIcon(bundle.ICON)

    def svgIconPath(self) -> str:
        return bundle.ICON

    def shortDescription(self) -> str:
        return escape(" ".join(self._help.split("\n\n")[0].split()), quote=False)

    def shortHelpString(self) -> str:
        paragraphs = self._help.split("\n\n")
        return "\n".join(escape(" ".join(text.split()), quote=False) for text in paragraphs)

    def validateInputCrs(self, parameters: Any, context: Any) -> bool:
        return True

    def checkParameterValues(self, parameters: Any, context: Any) -> tuple[bool, str]:
        """Only the names, which QGIS would let pass. The engine explains a bad value better."""
        known = [parameter.name() for parameter in self.parameterDefinitions()]
        for name in (name for name in parameters if name not in known):
            nearest = get_close_matches(name.upper(), known, 1, 0.5)
            hint = f" Did you mean {nearest[0]}?" if nearest else ""
            return False, f"{name} is not a parameter of {self.id()}.{hint}"
        return True, ""


class _Run(Algorithm):
    """Runs the engine into a folder, and loads what it writes."""

    def __init__(self, name: str, title: str, help: str, group: str, fields: list[Field]) -> None:
        super().__init__(name, title, help, group)
        self.fields = fields
        self.products: list[dict[str, Any]] = []
        self.results: results.Results | None = None

    def command(self, values: dict[str, Any], context: Any) -> list[str]:
        raise NotImplementedError

    def initAlgorithm(self, configuration: Any = None) -> None:
        for field in self.fields:
            self.addParameter(definition(field))
        self.addParameter(
            QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the results")
        )
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputHtml("MAP", "Web map"))
        self.addOutput(QgsProcessingOutputBoolean("INCOMPLETE", "Some input rows were rejected"))
        for name, product in self._outputs().items():
            raster = product["form"] == "raster"
            output = QgsProcessingOutputRasterLayer if raster else QgsProcessingOutputVectorLayer
            self.addOutput(output(name, product["title"]))

    def _outputs(self) -> dict[str, dict[str, Any]]:
        """By output name. A table yields its name to a layer or a raster."""
        outputs: dict[str, dict[str, Any]] = {}
        for product in sorted(self.products, key=lambda product: product["form"] == "table"):
            name = f"OUTPUT_{product['name']}"
            name += f"_{product['form']}" if name.upper() in outputs else ""
            outputs[name.upper()] = product
        return outputs

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        dialogs.tidy_soon(self.id(), self.fields)
        return None  # QGIS then makes its standard dialog

    def prepareAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> bool:
        output = {"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}
        self.folder = Path(self.parameterAsFileOutput(output, "OUTPUT", context))
        self.folder = self.folder.expanduser().absolute()
        if context.project() and child.on_main_thread():
            inputs = [layer_of(value, context) for value in parameters.values()]
            results.unload(self.folder, context.project(), inputs)
        return True

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        values = arguments.given(parameters, context)
        with tempfile.TemporaryDirectory(prefix="zonecast-") as name:
            scratch = Path(name)
            files = LayerFiles(scratch, context, feedback)
            words = self.command(values, context)
            words += arguments.flags(self, self.fields, values, context, files)
            # Run beside any layers written out, so that messages give their names and no path.
            beside = scratch if any(scratch.iterdir()) else None
            engine.run([*words, f"--out={self.folder}"], feedback, beside, self._reworded)
        self.results = found = results.Results(self.folder)
        for finding in islice(found.findings(), _MOST_FINDINGS):
            feedback.pushInfo(finding)
        outputs = {
            "OUTPUT": str(self.folder),
            "REPORT": found.file("report.html"),
            "MAP": found.file("map.html"),
            "INCOMPLETE": found.record["incomplete"],
        } | {name: found.product(p["form"], p["name"]) for name, p in self._outputs().items()}
        return {name: value for name, value in outputs.items() if value is not None}

    def _reworded(self, message: str) -> str:
        """A dialog shows labels. On a command line, the keys' own names are what was typed."""
        keys = [field.key for field in self.fields]
        return bundle.with_labels(message, keys) if qgis.utils.iface else message

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if self.results and context.project():
            self.results.load_on_completion(context)
        return {}


class StudyAlgorithm(_Run):
    def __init__(self, study: dict[str, Any]) -> None:
        keys = [*map(bundle.Key.described, study["keys"]), *output_keys()]
        fields = fields_of(keys, study["alternatives"])
        help = (
            f"{study['description']}\n\nPoint at a field for its meaning and range. A field left "
            "unset takes its default, and the log lists every assumption that moves the result."
        )
        super().__init__(study["kind"], study["title"], help, "Studies", fields)
        self.study, self.products = study, study["products"]

    def createInstance(self) -> StudyAlgorithm:
        return StudyAlgorithm(self.study)

    def tags(self) -> list[str]:
        return [self.name(), *self.name().split("_"), "spectrum", "interference", "radio"]

    def command(self, values: dict[str, Any], context: Any) -> list[str]:
        return [self.name()]


class StudyFileAlgorithm(_Run):
    def __init__(self) -> None:
        help = "Runs every study in a TOML study file, onto one map and into one report."
        super().__init__("run", "Run study file", help, "Tools", fields_of(output_keys()))

    def createInstance(self) -> StudyFileAlgorithm:
        return StudyFileAlgorithm()

    def initAlgorithm(self, configuration: Any = None) -> None:
        kinds = "Study files (*.toml);;All files (*.*)"
        self.addParameter(QgsProcessingParameterFile("INPUT", "Study file", fileFilter=kinds))
        super().initAlgorithm(configuration)

    def command(self, values: dict[str, Any], context: Any) -> list[str]:
        if "INPUT" not in values:
            raise QgsProcessingException("INPUT: missing. Choose a TOML study file.")
        return ["run", str(Path(str(values["INPUT"])).expanduser().absolute())]
