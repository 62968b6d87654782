"""run.json: what went into a run, what it assumed, and how its files are meant to be drawn."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from zonecast.base.notices import Notice
from zonecast.base.version import FORMAT, __version__
from zonecast.schema.overview import in_brief, worst_first
from zonecast.schema.result import Result
from zonecast.writers.drawing import drawings, raster_drawings
from zonecast.writers.names import file_stem


def run_record(
    result: Result, folder: Path, files: dict[str, str], raster_files: dict[str, str]
) -> str:
    """The text of run.json.

    `files` holds the fingerprint of each file written; `raster_files` each raster's name.
    """
    stored = {id(result.rasters[name]): file for name, file in raster_files.items()}
    verdict, (risks, rest) = result.verdict, in_brief(result)
    place = {id(run): number for number, run in enumerate(result.runs)}
    record = {
        "program": "zonecast",
        "version": __version__,
        "format": FORMAT,
        "title": result.title,
        "incomplete": result.incomplete,
        "rows_not_run": result.rows_not_run,
        "verdict": verdict and asdict(verdict),
        "overview": {
            "order": [place[id(run)] for run in worst_first(result.runs)],
            "risks": risks,
            "other_notices": rest,
        },
        "warnings": result.warnings,
        "notices": _coded(result.warnings),
        "readings": result.readings,
        "credits": result.credits,
        "terrain_tiles": result.tiles,
        "studies": [
            {
                "kind": run.kind,
                "name": run.name,
                "inputs": run.inputs,
                "given": run.given,
                "inherited": run.inherited,
                "verdict": run.verdict and asdict(run.verdict),
                "findings": run.findings,
                "warnings": run.warnings,
                "notices": _coded(run.warnings),
                "incomplete": run.incomplete,
                "raster_files": {
                    k: stored[id(v)] for k, v in run.rasters.items() if id(v) in stored
                },
            }
            for run in result.runs
        ],
        "requests": result.requests,
        "folder": str(folder.absolute()),
        "input_files": result.input_files,
        "files": files,
        "column_types": {
            file_stem(name): {column: _type_name(values) for column, values in table.items()}
            for name, table in result.tables.items()
        },
        "layers": [
            {
                "layer": d.layer,
                "title": d.title,
                "kind": d.kind,
                "names": d.names,
                "style": asdict(d.style),
            }
            for d in drawings(result)
        ],
        "rasters": [
            {"file": raster_files[d.name], "title": d.title, "style": asdict(d.style)}
            for d in raster_drawings(result)
            if d.name in raster_files
        ],
    }
    return json.dumps(_plain(record), indent=1, ensure_ascii=False) + "\n"


def _coded(warnings: Sequence[str]) -> list[dict[str, Any]]:
    return [vars(Notice.of(text)) for text in warnings]


def _type_name(values: "pd.Series[Any]") -> str:
    """What a CSV file cannot say: that "007" is text."""
    text = values.dtype == "object" and pd.api.types.infer_dtype(values) == "string"
    return "str" if text else str(values.dtype)


def _plain(value: Any) -> Any:
    """Strict JSON: no NaN, and nothing but built-in types."""
    if value is None or type(value) is str:  # most are
        return value
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, str | int | float) else str(value)
