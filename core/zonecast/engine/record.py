"""The record of a run, run.json. Every field that an earlier release may omit has a default."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from zonecast.base.errors import InputError
from zonecast.base.notices import Level, Notice, warn
from zonecast.base.version import FORMAT
from zonecast.schema.presentation import Style
from zonecast.schema.source import Source
from zonecast.schema.verdict import Verdict
from zonecast.studies import KINDS, declaration
from zonecast.writers.staging import is_half_replaced

GEOPACKAGE = "results.gpkg"
_MOST_SYMBOLS = 254  # that a palette image holds


@dataclass
class Drawn:
    """A layer or a raster, and its style."""

    title: str
    layer: str | None = None
    file: str = GEOPACKAGE
    style: Style | None = None
    kind: str | None = None
    names: list[str] = field(default_factory=list)


@dataclass
class StoredNotice:
    """A warning with its code. Results of 0.2.0 and earlier have only the text."""

    level: Level
    code: str
    message: str
    names: list[str] = field(default_factory=list)


def notices_of(stored: "Stored | Record") -> list[Notice]:
    """The warnings of a run or of a whole result, with their codes where those were stored."""
    coded = {str(notice): notice for notice in (Notice(**vars(each)) for each in stored.notices)}
    return [coded.get(text) or Notice.of(text) for text in stored.warnings]


@dataclass
class Stored:
    """One run."""

    name: str
    findings: dict[str, str]
    kind: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)
    given: list[str] = field(default_factory=list)
    inherited: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notices: list[StoredNotice] = field(default_factory=list)
    incomplete: bool = False
    raster_files: dict[str, str] | None = None
    verdict: Verdict | None = None

    @property
    def title(self) -> str:
        return declaration(self.kind).title if self.kind in KINDS else self.kind


@dataclass
class StoredRequest:
    """One study as it was asked for. Results of 0.2.0 and earlier have only its runs."""

    kind: str
    values: dict[str, Any]
    folder: str = ""  # that its paths were relative to
    files: dict[str, str] = field(default_factory=dict)  # whole paths, by key
    inherited: dict[str, str] = field(default_factory=dict)
    displaced: dict[str, Any] = field(default_factory=dict)
    frames: dict[str, dict[str, Any]] = field(default_factory=dict)  # given in memory, by key


@dataclass
class Record:
    layers: list[Drawn]
    rasters: list[Drawn]
    format: int = FORMAT
    title: str = ""
    incomplete: bool = False
    rows_not_run: int = 0
    studies: list[Stored] = field(default_factory=list)
    requests: list[StoredRequest] = field(default_factory=list)
    folder: str = ""  # where it was saved
    warnings: list[str] = field(default_factory=list)
    notices: list[StoredNotice] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)
    credits: list[str] = field(default_factory=list)
    terrain_tiles: list[str] = field(default_factory=list)
    input_files: dict[str, str | None] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    column_types: dict[str, dict[str, str]] = field(default_factory=dict)  # by table

    def borders(self, run: Stored) -> Source | None:
        """The user's own, if the file that the run read is still as it was."""
        if not run.inputs.get("borders"):
            return None
        name, mark, layer = str(run.inputs["borders"]).partition("|")
        for path, digest in self.input_files.items():
            if Path(path).name == Path(name).name and Path(path).is_file():
                source = Source.of(path + mark + layer)
                if source.hashes().get(path) == digest:
                    return source
        warn(
            "note",
            "borders_gone",
            "The run's own file of borders is no longer available, so the maps show the built-in "
            "borders.",
        )
        return None


def refuse_half_replaced(folder: Path) -> None:
    """Refuse a folder that a stopped run left with the files of two runs."""
    if is_half_replaced(folder):
        raise InputError(
            "a run was stopped while it replaced these results, so the files are a mix of two "
            "runs. Run the study into this folder again to repair it.",
            where=str(folder),
            code="half_replaced",
        )


def read_record(path: Path) -> Record:
    """Read and check run.json."""
    refuse_half_replaced(path.parent)
    try:
        record = TypeAdapter(Record).validate_json(path.read_bytes())
    except (OSError, ValidationError):
        raise InputError(
            "it is not the record of a Zonecast run.", where=str(path), code="unreadable"
        ) from None
    if record.format > FORMAT:
        raise InputError(
            f"it is in format {record.format}, which needs a later Zonecast.",
            where=str(path),
            code="later_format",
        )
    for style in (entry.style for entry in (*record.layers, *record.rasters) if entry.style):
        colors = [re.fullmatch("#[0-9a-fA-F]{6}", symbol.color) for symbol in style.symbols]
        if not all(colors) or not 0 < len(colors) <= _MOST_SYMBOLS:
            raise InputError(
                f'the style "{style.title}" needs 1 to {_MOST_SYMBOLS} symbols, with colours '
                "such as #0072b2.",
                where=str(path),
                code="unreadable",
            )
    return record
