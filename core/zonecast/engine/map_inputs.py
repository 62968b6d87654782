"""Results, files and frames as one Result with a style for everything in it, for one web map."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import rasterio
import shapely
from geopandas import GeoDataFrame
from pyogrio.errors import DataSourceError
from rasterio.errors import RasterioError
from rasterio.vrt import WarpedVRT

from zonecast.base import notices
from zonecast.base.errors import InputError
from zonecast.engine.record import read_record, refuse_half_replaced
from zonecast.geo.rings import wrap
from zonecast.readers.tables.table import read_table
from zonecast.readers.vector import read_features
from zonecast.readers.vrt import check_virtual
from zonecast.schema.colors import PALETTE
from zonecast.schema.declaration import column
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Raster, Result, Run
from zonecast.schema.source import Source
from zonecast.writers.drawing import drawings, raster_drawings
from zonecast.writers.names import distinct
from zonecast.writers.staging import RECORD

if TYPE_CHECKING:
    import folium

_RASTER_PIXELS = 2000  # along the longer side; the page shows no more
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
_SHAPES = ("points", "lines", "areas")


def web_map(result: Any, *, title: str = "") -> "folium.Map":
    """A folium.Map that needs no network, with its coasts, borders and scripts embedded.

    `result` is a Result, a folder of saved results, a vector or raster file, a GeoDataFrame, or a
    list of any of these.
    """
    from zonecast.writers import folium_map

    if isinstance(result, Result):
        return folium_map.web_map(replace(result, title=title or result.title))
    return folium_map.web_map(
        read_map(result if isinstance(result, list | tuple) else [result], title)
    )


def read_map(items: Sequence[Any], title: str = "") -> Result:
    page = _Page()
    with notices.collecting() as noticed:
        for item in items:
            if isinstance(item, Result):
                page.add_result(item)
                continue
            try:
                source = Source.of(item, "Layer")
            except ValueError as error:
                raise InputError(str(error)) from None
            page.add(source)
    result = page.result
    if not result.layers and not result.rasters:
        raise InputError("there is nothing to draw.", where=notices.listing(page.titles))
    result.title = title or notices.listing(page.titles, 3)
    result.warnings = noticed.warnings
    result.readings = noticed.told.get("readings", [])
    result.credits = noticed.told.get("credits", [])
    if noticed.rejected:
        count, first = notices.counted(len(noticed.rejected), "row"), noticed.rejected[0].reason
        result.warnings.insert(0, f"Incomplete: {count} could not be placed. The first: {first}")
    if noticed.rejected or page.incomplete:
        result.tables["rejected"] = pd.DataFrame(noticed.rejected)
    result.runs = result.runs or [Run("", "")]
    result.runs[0].styles, result.runs[0].rasters = page.styles, result.rasters
    return result


class _Page:
    def __init__(self) -> None:
        self.result = Result()
        self.styles: dict[str, Style] = {}
        self.titles: list[str] = []
        self.incomplete = False
        self._unique = distinct()

    def add(self, source: Source) -> None:
        path = source.path
        if source.reference is not None:
            raise InputError("only a study file can refer to an output.", where=source.label)
        if path is None:
            self._add_layer(read_features(source), source.label)
            return
        refuse_half_replaced(path if path.is_dir() else path.parent)
        if path.name == RECORD or (path / RECORD).is_file():
            self._add_results(path / RECORD if path.is_dir() else path)
            return
        check_virtual(path, source.label)
        self.titles.append(path.stem)
        if path.suffix.lower() in _TABLES:
            self._add_layer(_points(source), path.stem)
        elif layers := _layer_names(path):
            for name in [source.layer] if source.layer else layers:
                frame = read_features(replace(source, layer=name))
                note = (pyogrio.read_info(path, name)["layer_metadata"] or {}).get(
                    "DESCRIPTION", ""
                )
                self.incomplete |= note.startswith("Incomplete")
                self._add_layer(frame, name if len(layers) > 1 else path.stem)
        else:
            self._add_raster(path, source.label, path.stem)

    def add_result(self, result: Result) -> None:
        self.titles.append(result.title)
        self.incomplete |= result.incomplete
        notices.tell("credits", *result.credits)
        self.result.runs += [
            Run("", r.name, r.title, findings=r.findings, ground=r.ground, borders=r.borders)
            for r in result.runs
        ]
        for message in result.warnings:
            notices.warn(message)
        for drawing in drawings(result):
            self._add_layer(drawing.frame, drawing.title, drawing.style)
        for drawn in raster_drawings(result):
            name = self._unique(drawn.title)
            self.result.rasters[name] = drawn.raster
            self.styles[name] = replace(drawn.style, title=name)

    def _add_results(self, path: Path) -> None:
        record = read_record(path)
        self.titles.append(record.title or path.parent.name)
        self.incomplete |= record.incomplete
        notices.tell("credits", *record.credits)
        self.result.runs += [
            Run("", s.name, s.title, findings=s.findings, borders=record.borders(s))
            for s in record.studies
        ]
        for message in record.warnings:
            notices.warn(message)
        for entry in (*record.layers, *record.rasters):
            file = path.parent / entry.file
            if not file.exists():
                raise InputError(
                    f"{entry.file} is missing. Run the study with gpkg and tif among its formats.",
                    where=str(path.parent),
                )
            check_virtual(file, entry.file)
            if entry.layer is None:
                self._add_raster(file, entry.title, entry.title, entry.style)
                continue
            frame = read_features(Source(entry.title, file, entry.layer))
            if entry.kind and {"kind", "name"} <= {*frame}:
                frame = frame[(frame["kind"] == entry.kind) & frame["name"].isin(entry.names)]
            self._add_layer(frame, entry.title, entry.style)

    def _add_layer(self, frame: GeoDataFrame, title: str, style: Style | None = None) -> None:
        """A drawing has one kind of shape, so a mixed layer becomes several."""
        parts = _by_dimension(frame) if isinstance(frame, GeoDataFrame) else {}
        if not parts:
            notices.warn(f"{title} has no shapes, so it is not drawn.")
        for dimension, part in parts.items():
            name = self._unique(f"{title} ({_SHAPES[dimension]})" if len(parts) > 1 else title)
            color = PALETTE[len(self.result.layers) % len(PALETTE)]
            label = next((c for c in part.columns if str(c).lower() == "name"), None)
            self.result.layers[name] = part
            plain = Style(name, (Symbol(name, color),), label=label)
            self.styles[name] = replace(style or plain, title=name)

    def _add_raster(self, path: Path, label: str, title: str, style: Style | None = None) -> None:
        name = self._unique(title)
        self.result.rasters[name], note = _read_raster(path, label)
        self.incomplete |= note.startswith("Incomplete")
        if style:
            self.styles[name] = replace(style, title=name)


def _layer_names(path: Path) -> list[str]:
    try:
        return [str(name) for name, shape in pyogrio.list_layers(path) if shape]
    except DataSourceError:
        return []


def _points(source: Source) -> GeoDataFrame:
    keys = [column("lat", required=True), column("lon", required=True)]
    try:
        table = read_table(source, keys).usable()
    except InputError as error:
        problem, advised, _ = error.problem.partition(" Say which is which in columns")
        if not advised:
            raise
        raise InputError(
            f"{problem} Head the two columns lat and lon. For a register, run `zonecast links` on "
            "it, and give the folder of its results.",
            error.key,
            error.where,
        ) from None
    points = shapely.points(table.values["lon"], table.values["lat"])
    extra = table.extra.rename(columns={"geometry": "geometry 2"})
    return GeoDataFrame(extra, geometry=points, crs=4326)


def _by_dimension(frame: GeoDataFrame) -> dict[int, Any]:
    frame = frame[~frame.geometry.isna() & ~frame.geometry.is_empty]
    while (mixed := frame.geom_type == "GeometryCollection").any():
        frame = pd.concat([frame[~mixed], frame[mixed].explode()], ignore_index=True)
    shapes = frame.geometry.to_numpy().copy()
    west, _, east, _ = shapely.bounds(shapes).T
    dimensions = shapely.get_dimensions(shapes)
    for index in np.flatnonzero(((west < -180) | (east > 180)) & (dimensions == 2)):
        shapes[index] = wrap(shapely.make_valid(shapes[index]))
    frame = frame.set_geometry(gpd.GeoSeries(shapes, frame.index, crs=4326))
    return {int(each): frame[dimensions == each] for each in np.unique(dimensions)}


def _read_raster(path: Path, label: str) -> tuple[Raster, str]:
    """The first band, thinned to what a page can show, and the file's note."""
    try:
        with warnings.catch_warnings(action="ignore"), rasterio.open(path) as file:
            if file.crs is None or not file.count:
                raise InputError("it has no CRS, so it cannot be placed. Assign one.", where=label)
            if file.count > 1:
                notices.warn(f"{label} has {file.count} bands. Only the first is drawn.")
            grid = file.transform
            upright = grid.b == grid.d == 0 and grid.a > 0 > grid.e
            view = file if upright else WarpedVRT(file, dtype="float32", nodata=np.nan)
            shrink = min(1.0, _RASTER_PIXELS / max(view.shape))
            shape = tuple(max(1, round(size * shrink)) for size in view.shape)
            values = view.read(1, out_shape=shape, masked=True).astype(np.float32).filled(np.nan)
            values = values * file.scales[0] + file.offsets[0]
            tags = file.tags()
            raster = Raster(values, tuple(view.bounds), tags.get("COLUMN", ""), view.crs.to_wkt())
            return raster, tags.get("NOTE", "")
    except RasterioError:
        raise InputError(
            f"it is not a vector file, a raster, or a folder with a {RECORD}.", where=label
        ) from None
