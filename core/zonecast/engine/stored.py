"""Loads a folder of saved results."""

import re
from dataclasses import asdict
from os import PathLike
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
import rasterio
from pyogrio.errors import DataLayerError, DataSourceError
from rasterio.errors import RasterioError

from zonecast.base.errors import InputError
from zonecast.base.notices import Notice, collecting, listing
from zonecast.engine.record import (
    GEOPACKAGE,
    Record,
    Stored,
    notices_of,
    read_record,
    refuse_half_replaced,
)
from zonecast.engine.result import Result
from zonecast.schema.result import Raster, Run, rasters_of
from zonecast.schema.verdict import Verdict
from zonecast.studies import KINDS, declaration
from zonecast.writers.formats import DEFAULT_FORMATS, FORMATS
from zonecast.writers.names import file_stem
from zonecast.writers.staging import RECORD, fingerprint

_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")  # which kept a spreadsheet from running the text
_NAMES = ("name", "link", "worst_link", "site", "point", "network", "group", "source")
_UNREADABLE = (OSError, ValueError, DataSourceError, DataLayerError, RasterioError)


def load(folder: str | PathLike[str]) -> Result:
    """The layers, tables, rasters, findings and warnings that a run saved in a folder.

    Charts and sheets are stored only as drawn, in the report and the PDFs.
    """
    return read_folder(Path(folder))[0]


def results_folder(path: Path) -> Path:
    """The folder that a path names. One without results is refused, with those nearby."""
    folder = path.parent if path.name == RECORD else path
    refuse_half_replaced(folder)
    if (folder / RECORD).is_file():
        return folder
    near = sorted(folder.glob(f"*/{RECORD}")) or sorted(folder.parent.glob(f"*/{RECORD}"))
    problem = f"it has no {RECORD}, so it holds no results."
    if not folder.exists():
        problem = "there is no such folder of results."
    if near:
        problem += f" These hold results: {listing([str(file.parent) for file in near], 8)}."
    raise InputError(problem, where=str(folder), code="no_results")


def stored_formats(folder: Path) -> str:
    """The formats that a stored result was saved in, with the usual ones."""
    suffixes = {Path(name).suffix[1:] for name in read_record(folder / RECORD).files}
    return ",".join([*DEFAULT_FORMATS, *sorted(suffixes & {*FORMATS} - {*DEFAULT_FORMATS})])


def read_folder(folder: Path, tables: bool = True) -> tuple[Result, Record]:
    """A saved result and its record. Without `tables`, only what a map shows is read."""
    folder = results_folder(folder)
    record = read_record(folder / RECORD)

    with collecting() as noticed:
        runs = [_run(record, stored) for stored in record.studies]
    result = Result(
        title=record.title,
        runs=runs,
        warnings=[*notices_of(record), *noticed.warnings],
        readings=record.readings,
        credits=record.credits,
        tiles=record.terrain_tiles,
        input_files=record.input_files,
        rows_not_run=record.rows_not_run,
        stored_in=(record.folder, folder.absolute()),
        requests=[asdict(request) for request in record.requests],
    )
    for name, digest in record.files.items():
        path = folder / Path(name).name
        if path.suffix == ".csv" and not tables:
            continue
        try:
            if _add_file(result, record, path) and fingerprint(path) != digest:
                changed = f"{name} was changed after the run that wrote it."
                result.warnings.append(Notice("risk", "file_changed", changed))
        except _UNREADABLE:
            problem = "cannot be read" if path.exists() else "is missing"
            raise InputError(f"{name} {problem}.", where=str(folder), code="missing_file") from None
    if not any(stored.verdict for stored in record.studies):
        _judge_earlier(result)
    result.rasters = rasters_of(result.runs) | result.rasters
    for drawn in record.layers:
        for run in result.runs:
            if drawn.layer and drawn.style and run.kind == drawn.kind and run.name in drawn.names:
                run.styles[drawn.layer] = drawn.style
    lacking = {drawn.layer or "" for drawn in record.layers} - result.layers.keys()
    lacking |= record.column_types.keys() - result.tables.keys()
    if lacking and tables:
        problem = (
            "These outputs are not loaded, because gpkg and csv were not both saved: "
            f"{listing(sorted(lacking), 20)}."
        )
        result.warnings.append(Notice("note", "not_loaded", problem))
    return result, record


def _run(record: Record, stored: Stored) -> Run:
    study = declaration(stored.kind) if stored.kind in KINDS else None
    return Run(
        kind=stored.kind,
        name=stored.name,
        title=stored.title,
        inputs=stored.inputs,
        given=tuple(stored.given),
        inherited=tuple(stored.inherited),
        labels=study.input_labels(stored.inputs, stored.given) if study else {},
        warnings=notices_of(stored),
        verdict=stored.verdict or _earlier_verdict(stored),
        findings=stored.findings,
        tables={p.name: p.title for p in study.products if p.in_report} if study else {},
        incomplete=stored.incomplete,
        borders=record.borders(stored),
    )


def _earlier_verdict(stored: Stored) -> Verdict | None:
    """Results of 0.2.0 and earlier have no verdict, so the first finding serves."""
    limits = ["Incomplete: some rows of the input could not be assessed."] * stored.incomplete
    return Verdict.of_findings(stored.findings).limited(*limits) if stored.findings else None


def _judge_earlier(result: Result) -> None:
    """Their tables still say which screenings fail, and whether any row was not run."""
    screened = result.tables.get("screening", pd.DataFrame(columns=["name", "margin_db"]))
    margins_db = dict(zip(screened["name"].astype(str), screened["margin_db"], strict=True))
    for run in result.runs:
        if run.verdict and run.kind == "screen" and run.name in margins_db:
            judged = run.verdict.judged_by(margins_db[run.name])
            run.verdict = judged.undecided() if run.incomplete else judged
    if "rejected" in result.tables and not any(run.incomplete for run in result.runs):
        result.rows_not_run = len(result.tables["rejected"])


def _add_file(result: Result, record: Record, path: Path) -> bool:
    """Whether it holds data. No file can pose as another kind, such as a VRT."""
    if path.name == GEOPACKAGE:
        with path.open("rb") as file:
            if not file.read(16).startswith(b"SQLite"):
                raise ValueError(path)
        layers = [layer for layer, shape in pyogrio.list_layers(path) if shape]
        result.layers |= {layer: gpd.read_file(path, layer=layer) for layer in layers}
    elif path.suffix == ".geojson" and GEOPACKAGE not in record.files:
        result.layers[path.stem] = gpd.read_file(f"GeoJSON:{path}")
    elif path.suffix == ".csv":
        result.tables[path.stem] = _table(path, record.column_types.get(path.stem, {}))
    elif path.suffix == ".tif":
        _add_raster(result, record, path)
    else:
        return False
    return True


def _table(path: Path, types: dict[str, str]) -> pd.DataFrame:
    """Without `types`, which format 1 need not give, numbers are told from text by their look."""
    texts = {name for name, kind in types.items() if kind in ("str", "string")}
    as_text = dict.fromkeys(texts if types else _NAMES, "str")
    table = pd.read_csv(path, dtype=as_text, keep_default_na=False, na_values=[""])
    table = table.rename(columns=lambda name: _GUARD.sub("", name))
    for name in table.columns:
        if table[name].dtype == "str":
            table[name] = table[name].str.replace(_GUARD, "", regex=True)
        if types.get(name) in ("float64", "Int64", "boolean"):
            table = table.astype({name: types[name]})
    return table


def _add_raster(result: Result, record: Record, path: Path) -> None:
    with rasterio.open(path, driver="GTiff") as file:
        column, crs = file.tags().get("COLUMN", ""), file.crs.to_string()
        raster = Raster(file.read(1), tuple(file.bounds), column, crs)
    style = next((drawn.style for drawn in record.rasters if drawn.file == path.name), None)
    for run, stored in zip(result.runs, record.studies, strict=True):
        if name := _raster_name(stored, path, run):
            run.rasters[name] = raster
            run.styles |= {name: style} if style else {}
            return
    result.rasters[path.stem] = raster


def _raster_name(stored: Stored, path: Path, run: Run) -> str | None:
    if stored.raster_files is not None:
        return next((name for name, file in stored.raster_files.items() if file == path.name), None)
    # Without that list, a file is known by its name: NAME_RASTER, or KIND_NAME_RASTER.
    products = declaration(run.kind).products if run.kind in KINDS else ()
    stem = path.stem.removeprefix(f"{run.kind}_") if run.name != run.kind else path.stem
    names = {f"{file_stem(run.name)}_{p.name}": p.name for p in products if p.form == "raster"}
    name = names.get(path.stem) or names.get(stem)
    return None if name in run.rasters else name
