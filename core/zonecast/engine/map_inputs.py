"""Results, files and frames as one Result with a style for everything in it, for one web map."""

from collections import Counter
from collections.abc import Iterator, Sequence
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
from zonecast.base.settings import ignoring_warnings
from zonecast.engine.record import refuse_half_replaced
from zonecast.engine.stored import read_folder
from zonecast.geo.datasets import check_blocks
from zonecast.geo.rings import wrap
from zonecast.readers.tables.table import read_table
from zonecast.readers.vector import read_features
from zonecast.readers.vrt import check_virtual
from zonecast.schema.colors import PALETTE
from zonecast.schema.combining import combine, with_run_names
from zonecast.schema.declaration import column
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Raster, Result, Run
from zonecast.schema.source import Source
from zonecast.writers.formats import INCOMPLETE_MARK
from zonecast.writers.names import distinct
from zonecast.writers.staging import RECORD

if TYPE_CHECKING:
    import folium

_MOST_RASTER_CELLS = 2_000_000_000  # that are read to draw one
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
    """Results, folders of results, files and frames, combined for one page."""
    page = _Page()
    with notices.collecting() as noticed:
        for item in items:
            if isinstance(item, Result):
                page.results.append(item)
                continue
            try:
                source = Source.of(item, "Layer")
            except ValueError as error:
                raise InputError(str(error), code="bad_value") from None
            page.add(source)
    result = page.whole(noticed)
    if not result.layers and not result.rasters:
        raise InputError("there is nothing to draw.", where=result.title, code="empty")
    result.title = title or result.title
    return result


class _Page:
    """The results, and the layers and rasters that belong to none of them."""

    def __init__(self) -> None:
        self.results: list[Result] = []
        self.loose: list[tuple[GeoDataFrame | Raster, str, Style | None]] = []
        self.folders: dict[int, str] = {}  # their names, by place in `results`
        self.incomplete = False

    def add(self, source: Source) -> None:
        path = source.path
        if source.reference is not None:
            raise InputError(
                "only a study file can refer to an output.",
                where=source.label,
                code="bad_reference",
            )
        if path is None:
            self._add_layer(read_features(source), source.label)
            return
        refuse_half_replaced(path if path.is_dir() else path.parent)
        if path.name == RECORD or (path / RECORD).is_file():
            self._add_folder(path if path.is_dir() else path.parent)
            return
        check_virtual(path, source.label)
        self.results.append(Result(title=path.stem))
        if path.suffix.lower() in _TABLES:
            self._add_layer(_points(source), path.stem)
        elif layers := _layer_names(path):
            for name in [source.layer] if source.layer else layers:
                frame = read_features(replace(source, layer=name))
                note = (pyogrio.read_info(path, name)["layer_metadata"] or {}).get(
                    "DESCRIPTION", ""
                )
                self.incomplete |= note.startswith(INCOMPLETE_MARK)
                self._add_layer(frame, name if len(layers) > 1 else path.stem)
        else:
            self._add_raster(path, source.label, path.stem)

    def whole(self, noticed: notices.Notices) -> Result:
        """`noticed` is what reading the files gave."""
        own = Result(warnings=[*noticed.warnings], readings=noticed.topics.get("readings", []))
        if noticed.rejected:
            own.tables["rejected"] = pd.DataFrame(noticed.rejected)
        unique, run = distinct(), Run("", "", rasters=own.rasters)
        for name in {name for result in self.results for name in (*result.layers, *result.rasters)}:
            unique(name)
        for data, title, style in self.loose:
            name = unique(title)
            if isinstance(data, Raster):
                own.rasters[name] = data
            else:
                color = PALETTE[len(own.layers) % len(PALETTE)]
                label = next((c for c in data.columns if str(c).lower() == "name"), None)
                own.layers[name] = data
                style = style or Style(name, (Symbol(name, color),), label=label)
            if style:
                run.styles[name] = replace(style, title=name)
        own.runs = [run] if self.loose else []
        whole = combine([*_titled_apart(self._scenarios()), own], Result)
        whole.title = notices.listing([*dict.fromkeys(each.title for each in self.results)], 3)
        if self.incomplete:
            whole.tables.setdefault("rejected", pd.DataFrame())
        return whole

    def _scenarios(self) -> list[Result]:
        """Runs of one name from different folders are told apart by the folders' names."""
        names = Counter(
            each for result in self.results for each in {(r.kind, r.name) for r in result.runs}
        )
        results = [*self.results]
        for place, folder in self.folders.items():
            same = [(r.kind, r.name) for r in results[place].runs if names[r.kind, r.name] > 1]
            if same and Counter(self.folders.values())[folder] == 1:
                new = {(k, name): folder if name == k else f"{name} ({folder})" for k, name in same}
                results[place] = with_run_names(results[place], new)
        return results

    def _add_folder(self, folder: Path) -> None:
        """The plugin's record lists layers of the user's project, each in a file of its own."""
        result, record = read_folder(folder, tables=False)
        self.folders[len(self.results)] = folder.absolute().name
        self.results.append(replace(result, title=result.title or folder.name))
        self.incomplete |= record.incomplete
        for entry in (*record.layers, *record.rasters):
            if entry.file in record.files or entry.layer in result.layers:
                continue
            if not (file := folder / entry.file).exists():
                raise InputError(
                    f"{entry.file} is missing. Run the study with gpkg and tif among its formats.",
                    where=str(folder),
                    code="missing_file",
                )
            check_virtual(file, entry.file)
            if entry.layer is None:
                self._add_raster(file, entry.title, entry.title, entry.style)
            else:
                frame = read_features(Source(entry.title, file, entry.layer))
                self._add_layer(frame, entry.title, entry.style)

    def _add_layer(self, frame: GeoDataFrame, title: str, style: Style | None = None) -> None:
        """A drawing has one kind of shape, so a mixed layer becomes several."""
        parts = _by_dimension(frame) if isinstance(frame, GeoDataFrame) else {}
        if not parts:
            notices.warn("note", "no_shapes", f"{title} has no shapes, so it is not drawn.")
        for dimension, part in parts.items():
            name = f"{title} ({_SHAPES[dimension]})" if len(parts) > 1 else title
            self.loose.append((part, name, style))

    def _add_raster(self, path: Path, label: str, title: str, style: Style | None = None) -> None:
        raster, note = _read_raster(path, label)
        self.incomplete |= note.startswith(INCOMPLETE_MARK)
        self.loose.append((raster, title, style))


def _titled_apart(results: Sequence[Result]) -> Iterator[Result]:
    """Runs of one style are drawn as one layer, so each result gets titles of its own."""
    unique = distinct()
    for result in results:
        used = dict.fromkeys(style.title for run in result.runs for style in run.styles.values())
        titles = {title: unique(title) for title in used}
        runs = [
            replace(
                run, styles={k: replace(s, title=titles[s.title]) for k, s in run.styles.items()}
            )
            for run in result.runs
        ]
        yield replace(result, runs=runs)


def _layer_names(path: Path) -> list[str]:
    try:
        return [str(name) for name, shape in pyogrio.list_layers(path) if shape]
    except DataSourceError:
        return []


def _points(source: Source) -> GeoDataFrame:
    keys = [column("lat", required=True), column("lon", required=True), column("name", "text")]
    try:
        table = read_table(source, keys).usable()
    except InputError as error:
        if error.code != "missing_column":
            raise
        raise InputError(
            "no column gives it. Give the two columns the headings lat and lon. For a register, "
            "run `zonecast links` on it, and give the folder of its results.",
            error.key,
            error.where,
            code=error.code,
        ) from None
    points = shapely.points(table.values["lon"], table.values["lat"])
    extra = table.values.filter(["name"]).join(table.extra)
    extra = extra.rename(columns={"geometry": "geometry 2"})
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


def _check_size(file: rasterio.DatasetReader, label: str) -> None:
    check_blocks(file, label)
    if file.width * file.height / max(file.overviews(1), default=1) ** 2 > _MOST_RASTER_CELLS:
        raise InputError(
            f"it has {file.width:,} by {file.height:,} cells, and a map reads at most "
            f"{_MOST_RASTER_CELLS:,}. Add overviews, as with gdaladdo, or cut out a part.",
            where=label,
            code="limit",
        )


def _read_raster(path: Path, label: str) -> tuple[Raster, str]:
    """The first band, thinned to what a page can show, and the file's note."""
    try:
        with ignoring_warnings(), rasterio.open(path) as file:
            if file.crs is None or not file.count:
                raise InputError(
                    "it has no CRS, so it cannot be placed. Assign one.", where=label, code="no_crs"
                )
            _check_size(file, label)
            if file.count > 1:
                notices.warn(
                    "note",
                    "first_band",
                    f"{label} has {file.count} bands. Only the first is drawn.",
                )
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
            f"it is not a vector file, a raster, or a folder with a {RECORD}.",
            where=label,
            code="unreadable",
        ) from None
