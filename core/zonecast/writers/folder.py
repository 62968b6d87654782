"""Writes a result's files into a folder."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from pyogrio.errors import DataLayerError, DataSourceError

from zonecast.base import notices, progress
from zonecast.base.errors import InputError, OutputError
from zonecast.schema.document import Document
from zonecast.schema.result import Result, Run
from zonecast.writers import gis
from zonecast.writers.drawing import drawings, raster_drawings
from zonecast.writers.formats import INCOMPLETE_MARK, parse_formats
from zonecast.writers.names import distinct, file_stem
from zonecast.writers.qgis_styles import write_styles
from zonecast.writers.record import run_record
from zonecast.writers.staging import RECORD, check_folder, commit, fingerprint, staging

_INCOMPLETE = f"{INCOMPLETE_MARK}: some rows of the input were rejected."
_NEEDS = {
    "gxt": ("the footprint of a GSO satellite", ("gxt",)),
    "pdf": ("a study with a sheet, such as contour", ("pdf", "documents")),
}


def save(
    result: Result, folder: str | PathLike[str], formats: str | Iterable[str] | None = None
) -> list[Path]:
    """Write one result and its run.json, for `zonecast.save`, and return the files' paths."""
    chosen, folder = parse_formats(formats), Path(folder)
    _check_formats(result, chosen)
    try:
        check_folder(folder)
        with staging(folder) as stage:
            rasters = _write_data(result, stage, chosen)
            _write_pages(result, stage, chosen)
            files = {path.name: fingerprint(path) for path in sorted(stage.iterdir())}
            (stage / RECORD).write_text(run_record(result, folder, files, rasters), "utf-8")
            return commit(stage, folder, result.input_files)
    except (OSError, DataSourceError, DataLayerError) as error:
        reason = getattr(error, "strerror", None) or str(error).rpartition("failed: ")[2][:200]
        raise OutputError(
            f"could not write to {folder}: {reason}. Is the disk full, or a file open in another "
            "program? Earlier results are as they were.",
            code="cannot_write",
        ) from None


def _check_formats(result: Result, chosen: set[str]) -> None:
    """A format that no run can give stops the others only if there are none."""
    lacking = {
        name: f"{name} needs {what}, and this result has none."
        for name, (what, exports) in _NEEDS.items()
        if name in chosen and not any(run.exports.get(e) for run in result.runs for e in exports)
    }
    if lacking and chosen <= lacking.keys():
        raise InputError(" ".join(lacking.values()), "formats", code="no_such_output")
    for problem in lacking.values():
        notice = notices.Notice("note", "no_such_output", f"Not written: {problem}")
        notices.warn(notice.level, notice.code, notice.message)
        result.warnings += [notice] * (notice not in result.warnings)


def _write_data(result: Result, stage: Path, chosen: set[str]) -> dict[str, str]:
    note = _INCOMPLETE if result.incomplete else ""
    if "gpkg" in chosen:
        gis.write_geopackage(result.layers, stage / "results.gpkg", note)
    stem = distinct(file_stem)
    for name, table in result.tables.items():
        if "csv" in chosen or name == "rejected":
            gis.write_csv(table, stage / f"{stem(name)}.csv")
    stem = distinct(file_stem)
    for name, frame in result.layers.items() if "geojson" in chosen else ():
        gis.write_geojson(frame, stage / f"{stem(name)}.geojson", note)
    if "kmz" in chosen and (result.layers or result.rasters):
        from zonecast.writers.kmz import write_kmz

        write_kmz(result, stage / "results.kmz", note)
    if "xlsx" in chosen:
        from zonecast.writers.workbook import write_tables, write_workbook

        write_workbook(result, stage / "results.xlsx")
        for _, document, name in _documents(result):
            if document.tables:
                write_tables(document.tables, document.title, stage / f"{name}.xlsx")
    if "gxt" in chosen:
        from zonecast.writers.gxt import write_gxt

        stem = distinct(file_stem)
        for run in (run for run in result.runs if "gxt" in run.exports):
            write_gxt(run.exports["gxt"], stage / f"{stem(run.name)}.gxt")

    stem, files = distinct(), {}
    owners: dict[int, str] = {}
    for run in result.runs:
        for name, raster in run.rasters.items():
            own = f"{file_stem(run.name)}_{name}"
            taken = own in owners.values() and f"{run.kind}_{run.name}_{name}" in result.rasters
            owners[id(raster)] = f"{run.kind}_{own}" if taken else own
    for name, raster in result.rasters.items() if "tif" in chosen else ():
        files[name] = f"{stem(owners.get(id(raster), file_stem(name)))}.tif"
        gis.write_geotiff(raster, stage / files[name], note)
    if chosen & {"gpkg", "tif"}:
        write_styles(stage / "results.gpkg", drawings(result), raster_drawings(result), files)
    return files


def _documents(result: Result) -> list[tuple[Run, Document, str]]:
    """Each with its run and the stem of its files."""
    site, stem = distinct(file_stem), distinct()
    runs = [(run, site(run.name)) for run in result.runs if "documents" in run.exports]
    return [
        (run, document, stem(f"{name}_{file_stem(document.label)}"))
        for run, name in runs
        for document in run.exports["documents"]
    ]


def _write_pages(result: Result, stage: Path, chosen: set[str]) -> None:
    # Imported here: matplotlib takes longer to load than a small study takes to run.
    sheets = [
        (run, sheet)
        for run in result.runs
        if "pdf" in chosen
        for sheet in run.exports.get("pdf", ())
    ]
    documents = _documents(result) if "pdf" in chosen else []
    steps = 2 + len(sheets) + len(documents)
    with notices.collecting() as noticed, progress.task("Drawing", steps) as advance:
        if "report" in chosen:
            from zonecast.writers.report import report_html

            (stage / "report.html").write_text(report_html(result), "utf-8")
        advance(1)
        stem = distinct()
        for run, sheet in sheets:
            from zonecast.writers.pdf.document import write_sheet

            # The contour that governs is the first, and has the plain name.
            name = run.name if sheet is run.exports["pdf"][0] else f"{run.name} {sheet.label}"
            write_sheet(sheet, run, result, stage / f"{stem(file_stem(name))}_sheet.pdf")
            advance(1)
        for run, document, name in documents:
            from zonecast.writers.pdf.document import write_document

            write_document(document, run, result, stage / f"{name}.pdf")
            advance(1)
        if "map" in chosen and (result.layers or result.rasters):
            from zonecast.writers.webmap import map_html

            (stage / "map.html").write_text(map_html(result), "utf-8")
        advance(1)
    result.warnings += [text for text in noticed.warnings if text not in result.warnings]
    result.advice += [
        text for text in noticed.topics.get("advice", ()) if text not in result.advice
    ]
    notices.pass_on(noticed)
