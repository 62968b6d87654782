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

from . import arguments, bundle, cases, child, dialogs, engine, keeping, results, sources
from .errors import QgsProcessingException
from .fields import Field, fields_of, output_keys, outputs_of, study_fields
from .layer_files import LayerFiles, layer_of
from .parameters import definition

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
        if qgis.utils.iface and child.on_main_thread():
            dialogs.tidy_soon(self.name(), self.fields)
        for field in self.fields:
            self.addParameter(definition(field))
        self.addParameter(
            QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the results")
        )
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputHtml("MAP", "Web map"))
        self.addOutput(QgsProcessingOutputBoolean("INCOMPLETE", "Some input rows were rejected"))
        for name, product in outputs_of(self.products).items():
            raster = product["form"] == "raster"
            output = QgsProcessingOutputRasterLayer if raster else QgsProcessingOutputVectorLayer
            self.addOutput(output(name, product["title"]))

    def prepareAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> bool:
        output = {"OUTPUT": parameters.get("OUTPUT") or "TEMPORARY_OUTPUT"}
        self.folder = Path(self.parameterAsFileOutput(output, "OUTPUT", context))
        self.folder = self.folder.expanduser().absolute()
        # A model gives a folder of its own making to each step whose output it does not keep.
        in_model = context.expressionContext().indexOfScope("algorithm_inputs") >= 0
        made = isinstance(output["OUTPUT"], str) and output["OUTPUT"] != "TEMPORARY_OUTPUT"
        self.intermediate = in_model and made and keeping.is_temporary(self.folder)
        if context.project() and child.on_main_thread():
            inputs = [layer_of(value, context) for value in parameters.values()]
            cases.check_replaceable(self.folder, inputs)
            sources.close_folder(self.folder)
        return True

    def processAlgorithm(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return self._process(parameters, context, feedback)
        except BaseException:
            cases.signals.not_replaced.emit(self.folder)
            raise

    def _process(self, parameters: Any, context: Any, feedback: Any) -> dict[str, Any]:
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
        } | {
            name: found.product(p["form"], p["name"])
            for name, p in outputs_of(self.products).items()
        }
        return {name: value for name, value in outputs.items() if value is not None}

    def _reworded(self, message: str) -> str:
        """A dialog shows labels. On a command line, the keys' own names are what was typed."""
        keys = [field.key for field in self.fields]
        return bundle.with_labels(message, keys) if qgis.utils.iface else message

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if self.results and context.project() and child.on_main_thread():
            if case := cases.case_in(self.folder):
                case.update(self.results)
            elif not self.intermediate:
                cases.new_case().load_on_completion(self.results, context)
        return {}


class StudyAlgorithm(_Run):
    def __init__(self, study: dict[str, Any]) -> None:
        help = (
            f"{study['description']}\n\nPoint at a field for its meaning and range. A field left "
            "unset takes its default, and the log lists every assumption that moves the result."
        )
        super().__init__(study["kind"], study["title"], help, "Studies", study_fields(study))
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
