"""A folder of results: what its record says, and the layers that it has to offer."""

from __future__ import annotations

import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProviderRegistry

from . import bundle, styles
from .errors import QgsProcessingException

# The properties of layers. They are saved in projects, so their names stay.
FOLDER, INCOMPLETE = "zonecast/folder", "zonecast/incomplete"
BACKDROP = "zonecast/backdrop"  # the world, towns and relief; its value is the credit
FRAMES, TOOLTIP = "zonecast/frames", "zonecast/tooltip"
ROLE = "zonecast/role"
CLOSED = "zonecast/closed"  # the source of a layer whose file is being replaced
COMPARED = "compared.json"  # in the folder of a comparison
_MOST_IN_FULL = 4  # runs; of more, only their verdicts are listed
_GEOPACKAGE = "results.gpkg"


class Part(NamedTuple):
    """One layer of a result. Its role is FORM/KIND/PRODUCT/NUMBER, and the same in every run."""

    role: str
    title: str
    source: str
    provider: str
    style: dict[str, Any] | None = None
    rows: str = ""  # the filter that picks them, if its table serves several layers


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.record: dict[str, Any] = json.loads((folder / "run.json").read_bytes())
            self.title: str = self.record["title"] + " (incomplete)" * self.record["incomplete"]
            self.day = date.fromtimestamp((folder / "run.json").stat().st_mtime)
            self.kinds = list(dict.fromkeys(study["kind"] for study in self.record["studies"]))
        except (OSError, ValueError, KeyError, TypeError):
            raise QgsProcessingException(
                f"{folder} holds no results of Zonecast. Choose the folder that has their run.json."
            ) from None

    @property
    def stamp(self) -> str:
        """It differs after a run with other inputs or numbers, and not after a move."""
        files = self.record["files"]
        digests = files.items() if isinstance(files, dict) else ()
        data = sorted(pair for pair in digests if pair[0].endswith((".csv", ".tif", ".gpkg")))
        runs = [
            [run["findings"], {k: v for k, v in run.get("inputs", {}).items() if not _is_path(v)}]
            for run in self.record["studies"]
        ]
        return hashlib.sha256(json.dumps([self.title, data, runs]).encode()).hexdigest()

    def compared(self) -> dict[str, Any]:
        """The `sides` of a comparison that was made in QGIS, and whether it is `outdated`."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            noted = json.loads((self.folder / COMPARED).read_bytes())
            if noted["of"] == self.record["files"]:
                return {"sides": dict(noted["sides"]), "outdated": bool(noted["outdated"])}
        return {}

    def outdated(self) -> list[str]:
        """A line that says so, if this compares a result that has changed since."""
        line = "Out of date: a result has been run again since this comparison was made."
        return [line] * self.compared().get("outdated", False)

    def file(self, name: str) -> str | None:
        path = self.folder / name
        return str(path) if name in self.record["files"] and path.is_file() else None

    def missing(self) -> list[str]:
        return [name for name in self.record["files"] if not self.file(name)]

    def usual_title(self) -> str:
        """The title that the engine gives a single run, which follows its name."""
        run = self.record["studies"][0]
        title = bundle.studies().get(run["kind"], {}).get("title", "")
        return f"{title}: {run['name']}" if "name" in run.get("given", ()) else str(title)

    def papers(self) -> list[str]:
        """The names of its PDFs, with any dossier first."""
        names = (name for name in self.record["files"] if name.endswith(".pdf") and self.file(name))
        return sorted(names, key=lambda name: (not name.endswith("_dossier.pdf"), len(name), name))

    def product(self, form: str, name: str) -> str | None:
        """Where another algorithm finds a layer, a table, or the first run's raster."""
        if form == "table":
            return self.file(f"{name}.csv")
        if form == "raster":
            names = (raster["file"] for raster in self.record["rasters"])
            return next((self.file(file) for file in names if file.endswith(f"_{name}.tif")), None)
        drawn = any(entry["layer"] == name for entry in self.record["layers"])
        return f"{path}|layername={name}" if drawn and (path := self.file(_GEOPACKAGE)) else None

    @property
    def verdict(self) -> dict[str, Any] | None:
        """Its `words`, `state` and `limits`. Results of 0.2.0 and earlier have none."""
        return self.record.get("verdict")

    def in_form_words(self, message: str) -> str:
        """A message with each key called what its field is."""
        return bundle.with_labels(message, bundle.keys_of(reversed(self.kinds)))

    def limits(self) -> list[str]:
        """What the verdict does not cover."""
        return [*map(self.in_form_words, self.verdict["limits"])] if self.verdict else []

    def risks(self) -> list[str]:
        """A line for each notice that the answer may be too optimistic, but for the limits."""
        risks = self.record.get("overview", {}).get("risks", self.record["warnings"])
        return [*map(self.in_form_words, risks)]

    def notices(self, level: str) -> list[str]:
        """The messages of one level, each once, but for the limits."""
        found = (n["message"] for n in self.record.get("notices", ()) if n["level"] == level)
        said = {*self.limits(), *self.risks()}
        return [text for text in dict.fromkeys(map(self.in_form_words, found)) if text not in said]

    def findings(self) -> Iterator[str]:
        """The verdict with its limits, and then the findings."""
        if self.verdict:
            yield from (self.verdict["words"], *self.limits())
        yield from (line for lines in self.findings_by_study() for line in lines)

    def findings_by_study(self) -> Iterator[list[str]]:
        """The findings of each run, worst first, without what the verdict has said."""
        studies = self.record["studies"]
        for place in self.record.get("overview", {}).get("order", range(len(studies))):
            study, verdict = studies[place], studies[place].get("verdict") or {}
            whose = f"{study['name']}: " if len(studies) > 1 else ""
            lines = [verdict["words"]] if verdict and whose else []
            if len(studies) <= _MOST_IN_FULL or not verdict:
                said = verdict.get("covers", ())
                lines += [f"{k}: {text}" for k, text in study["findings"].items() if k not in said]
            yield [whose + line for line in lines]

    def parts(self) -> list[Part]:
        """From the top down: points, lines, polygons, rasters, tables."""
        seen: Counter[str] = Counter()
        numbered = []
        for part in (*self._vectors(), *self._rasters(), *self._tables()):
            seen[part.role] += 1
            numbered.append(part._replace(role=f"{part.role}/{seen[part.role]}"))
        return numbered

    def _vectors(self) -> Iterator[Part]:
        entries = self.record["layers"] if self.file(_GEOPACKAGE) else []
        drawings = Counter(entry["layer"] for entry in entries)
        for entry in reversed(entries):
            name, kind = entry["layer"], entry["kind"]
            source = f"{self.file(_GEOPACKAGE)}|layername={name}"
            rows = styles.rows_of(kind, entry["names"]) if drawings[name] > 1 else ""
            yield Part(f"layer/{kind}/{name}", entry["title"], source, "ogr", entry["style"], rows)

    def _rasters(self) -> Iterator[Part]:
        products = {
            file: f"{study['kind']}/{name}"
            for study in self.record["studies"]
            for name, file in study.get("raster_files", {}).items()
        }
        for entry in reversed(self.record["rasters"]):
            if path := self.file(entry["file"]):
                role = f"raster/{products.get(entry['file'], '/' + entry['file'])}"
                yield Part(role, entry["title"], path, "gdal", entry["style"])

    def _tables(self) -> Iterator[Part]:
        for name in self.record["files"]:
            if name.endswith(".csv") and self.file(name):
                path = self.folder / name
                source = f"{path.as_uri()}?type=csv&geomType=none&encoding=UTF-8&detectTypes=yes"
                title = path.stem.replace("_", " ").capitalize()
                yield Part(f"table//{path.stem}", title, source, "delimitedtext")

    def backdrop(self) -> list[dict[str, str]]:
        """The `file`, `title` and `credit` of the towns, relief and borders that go beneath."""
        index: dict[str, Any] = {}
        with suppress(OSError, ValueError):
            index = json.loads((self.folder / "backdrop" / "index.json").read_bytes())
        # A later run from the command line leaves an earlier one's backdrop in place.
        return list(index["layers"]) if index.get("of") == self.record["files"] else []


def _is_path(value: Any) -> bool:
    return isinstance(value, str) and Path(value).is_absolute()


def is_backdrop(layer: QgsMapLayer | None) -> bool:
    """Whether a layer is the world, towns or relief beneath the results."""
    return layer is not None and BACKDROP in layer.customPropertyKeys()


def product_of(layer: QgsMapLayer) -> tuple[str, str]:
    """The kind of study that made a layer, unless it is a table, and the name of that output."""
    kind, product = [*str(layer.customProperty(ROLE, "")).split("/"), "", ""][1:3]
    return kind, product


def path_of(layer: QgsMapLayer) -> Path:
    """The file of a layer."""
    source = layer.customProperty(CLOSED) or layer.source()
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), source)
    return Path(parts.get("path") or source)


def folder_of(layer: QgsMapLayer | None) -> Path | None:
    """The folder of a layer of results. It is found from the layer's file, which may move."""
    if layer is None or not layer.customProperty(FOLDER):
        return None
    folder = path_of(layer).parent
    return folder.parent if is_backdrop(layer) else folder


def behind(layers: Iterable[QgsMapLayer | None]) -> list[Results]:
    """The runs that these layers came from, where their records are still there."""
    found = []
    own = (layer for layer in layers if not is_backdrop(layer))
    for folder in dict.fromkeys(filter(None, map(folder_of, own))):
        with suppress(QgsProcessingException):
            found.append(Results(folder))
    return found


def framing(layers: list[QgsMapLayer]) -> list[QgsMapLayer]:
    """Those that a map of them all should open on: the results' own choice, or else any."""
    own = [layer for layer in layers if not is_backdrop(layer)]
    return [layer for layer in own if int(layer.customProperty(FRAMES, 0))] or own


def credits_of(layers: list[QgsMapLayer]) -> list[str]:
    """The credits that a map of these layers must carry."""
    return list(dict.fromkeys(c for run in behind(layers) for c in run.record.get("credits", ())))
