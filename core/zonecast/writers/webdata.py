"""What the web map's scripts draw, as plain data."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from zonecast.base.arrays import Floats, Shapes
from zonecast.schema.columns import display, label, plain_label, quantity, unit_symbol
from zonecast.schema.overview import in_brief, worst_first
from zonecast.schema.presentation import Symbol
from zonecast.schema.result import Result
from zonecast.schema.source import Source
from zonecast.schema.verdict import Verdict
from zonecast.writers import basemap
from zonecast.writers.drawing import (
    CROWD,
    RASTER_OPACITY,
    Drawing,
    RasterDrawing,
    drawings,
    palette_png,
    raster_drawings,
)
from zonecast.writers.framing import choose_view, subject
from zonecast.writers.images import data_url, packed_values, warped
from zonecast.writers.legend import legend
from zonecast.writers.online_maps import online_maps
from zonecast.writers.relief import COAST_COLORS, Relief, reliefs
from zonecast.writers.view import Box, PolarView, View, padded, true_edges
from zonecast.writers.webtowns import web_towns

_AREA_TYPES = (shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON)
_MOST_RASTERS = 24
_MOST_HIDDEN_FEATURES = 25_000  # in a layer that is off at first
_VALUE_BYTES = 800_000  # for the values of all rasters
_RELIEF_PIXELS = 1300
_NAMING_COLUMNS = ("site", "link", "sector", "point", "network")


def map_data(result: Result) -> dict[str, Any]:
    """All that the web map's scripts draw, as data."""
    layers, all_rasters = drawings(result), raster_drawings(result)
    left_out = [d for d in layers if not d.style.visible and len(d.frame) > _MOST_HIDDEN_FEATURES]
    layers = [d for d in layers if d.style.visible or len(d.frame) <= _MOST_HIDDEN_FEATURES]
    rasters = all_rasters[:_MOST_RASTERS]
    view, frame = choose_view(layers, rasters)
    span_deg = max(frame[2] - frame[0], frame[3] - frame[1]) / 111e3
    # Coordinates travel as whole numbers: about a metre, or a little coarser on a large map.
    polar = isinstance(view, PolarView)
    scale = 1.0 if polar else 10.0 ** min(6, 6 - math.floor(math.log10(span_deg)))
    borders = next((run.borders for run in result.runs if run.borders), None)
    near = subject(layers, rasters)
    shading = reliefs(result.runs, view, padded(frame, 0.5), near, _RELIEF_PIXELS)
    # A raster that is shown at first has twice the room for its values.
    room = [1 + raster.style.visible for raster in rasters]
    risks, rest = in_brief(result)
    return {
        "title": result.title or "Zonecast",
        "notes": _notes(result, len(all_rasters)),
        "verdict": _verdict(result.verdict),
        "runs": _runs(result),
        "otherNotices": rest,
        "warnings": risks + [f"{d.title}: too many to draw here." for d in left_out],
        "credit": basemap.map_credit(borders),
        "credits": result.credits,
        "view": {"name": view.name, **vars(view)},
        "frame": frame,
        "scale": scale,
        "crowd": CROWD,
        "base": _base(view, frame, borders, 0.01 if polar else 1000.0),
        "towns": web_towns(view, frame, layers, near),
        "relief": [_relief(relief) for relief in shading],
        "online": online_maps(),
        "rasters": [
            _raster(raster, view, _VALUE_BYTES * share // sum(room))
            | {"rivals": [n for n, other in enumerate(rasters) if raster.blends_with(other)]}
            for raster, share in zip(rasters, room, strict=True)
        ],
        "layers": [_layer(drawing, view, scale) for drawing in layers],
        "legend": _legend(layers, rasters),
        "tools": [
            {"name": run.name, **run.exports["map_tool"]}
            for run in result.runs
            if "map_tool" in run.exports
        ],
    }


def _notes(result: Result, rasters: int) -> list[str]:
    notes, stated = [], result.rows_not_run or any(run.incomplete for run in result.runs)
    if result.incomplete and not (result.verdict and stated):
        notes.append("Incomplete: some rows of the input were rejected.")
    if rasters > _MOST_RASTERS:
        notes.append(f"Only the first {_MOST_RASTERS} of {rasters} rasters are drawn.")
    return notes


def _verdict(verdict: Verdict | None) -> dict[str, Any] | None:
    if verdict is None:
        return None
    return {"words": verdict.words, "state": verdict.state, "limits": verdict.limits}


def _runs(result: Result) -> list[dict[str, Any]]:
    """Each run's answers, worst first."""
    several = len({run.kind for run in result.runs if run.verdict}) > 1
    return [
        {
            "name": run.name,
            "heading": f"{run.title}: {run.name}" if several and run.name != run.kind else run.name,
            "verdict": _verdict(run.verdict),
            "findings": list(run.details.items()),
        }
        for run in worst_first(result.runs)
        if run.verdict
    ]


def _base(view: View, frame: Box, borders: Source | None, scale: float) -> dict[str, Any]:
    base = basemap.basemap(view, frame, borders)
    return {
        "scale": scale,
        "sea": _encode(np.array([view.globe()]), scale)[0],
        "land": _encode(view.place(base.land), scale),
        "countries": _encode(view.place(base.countries), scale),
        "edges": _edges(view, base.countries, scale),
        "lakes": _encode(view.place(base.lakes), scale),
        "lakeEdges": _edges(view, base.lakes, scale),
        "names": [
            (name.country, _lat_lon(view, name.spots), round(name.size_m)) for name in base.names
        ],
        "colors": {"sea": basemap.SEA, "land": basemap.LAND, "border": basemap.BORDER},
    }


def _lat_lon(view: View, xy: Floats) -> list[list[float]]:
    lon, lat = view.lon_lat(*xy.T)
    return list(np.nan_to_num(np.column_stack([lat, lon])).round(3).tolist())


def _relief(relief: Relief) -> dict[str, Any]:
    coast = None if relief.coast is None else data_url(palette_png(relief.coast, COAST_COLORS))
    return {"frame": relief.box, "url": data_url(relief.jpeg(), "jpeg"), "coast": coast}


def _symbol(symbol: Symbol) -> dict[str, Any]:
    keys = ("label", "color", "fill", "width", "dashed", "radius", "ranged")
    return {key: getattr(symbol, key) for key in keys}


def _legend(layers: list[Drawing], rasters: list[RasterDrawing]) -> list[dict[str, Any]]:
    number = {id(item): index for index, item in enumerate([*rasters, *layers])}
    return [
        {
            "heading": block.heading,
            "entries": [
                _symbol(entry.symbol)
                | {"shape": entry.shape, "opacity": entry.opacity}
                | {"items": [number[id(item)] for item in entry.items]}
                for entry in block.entries.values()
            ],
        }
        for block in legend(layers, rasters)
    ]


def _layer(drawing: Drawing, view: View, scale: float) -> dict[str, Any]:
    order, style = drawing.order, drawing.style
    frame = drawing.frame.iloc[order]
    shapes = frame.geometry.to_numpy()
    share = 0.0  # of a shape's size, by which its outline may be out
    if (vertices := shapely.get_num_coordinates(shapes).sum()) > 60_000 and drawing.dimension:
        west, south, east, north = shapely.bounds(shapes).T
        share = 1 / 4000 if vertices < 300_000 else 1 / 500
        shapes = _thinned(shapes, np.hypot(east - west, north - south) * share)

    def texts(column: str | None, show: Callable[[object, str], str] = display) -> list[str] | None:
        return (
            [show(value, column) for value in frame[column]] if column and column in frame else None
        )

    heading = next((column for column in _NAMING_COLUMNS if column in frame), None)
    return {
        "title": drawing.title,
        "visible": style.visible,
        "dimension": drawing.dimension,
        "symbols": [_symbol(symbol) for symbol in style.symbols],
        "symbol": drawing.symbol[order].tolist(),
        "shapes": _encode(shapely.orient_polygons(view.place(shapes)), scale),
        "edges": _edges(view, shapes, scale) if drawing.dimension == 2 else {},
        "uncertainty": share,
        "names": texts("name"),
        "headings": texts(heading),
        "ofRuns": "kind" in frame and "name" in frame,
        "ofStations": style.label == "name",
        "labels": texts(style.label, quantity),
        "fields": [
            (plain_label(c) if label(c) != c else c, unit_symbol(c), texts(c))
            for c in drawing.tooltip
            if c != heading
        ],
    }


def _thinned(shapes: Shapes, tolerance: Floats) -> Shapes:
    """Ring by ring, which is ten times as quick as keeping them from crossing. None is lost."""
    areas = np.isin(shapely.get_type_id(shapes), _AREA_TYPES)
    thinned: Shapes = shapely.simplify(shapes, tolerance, out=shapes.copy(), where=~areas)
    parts, owner = shapely.get_parts(shapes[areas], return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    fewer = shapely.simplify(rings, tolerance[areas][owner][part], preserve_topology=False)
    rings = np.where(shapely.get_num_coordinates(fewer) > 3, fewer, rings)
    if areas.any():
        parts = shapely.polygons(rings, indices=part, out=parts)
        thinned[areas] = shapely.multipolygons(parts, indices=owner)
    return thinned


def _raster(drawing: RasterDrawing, view: View, value_bytes: int) -> dict[str, Any]:
    classes, box = warped(view, drawing)
    return {
        "title": drawing.title,
        "visible": drawing.style.visible,
        "owner": drawing.owner,
        "opacity": RASTER_OPACITY,
        "frame": box,
        "box": view.degrees(box),
        "url": data_url(palette_png(classes, [symbol.color for symbol in drawing.style.symbols])),
        "values": packed_values(drawing.raster, drawing.style, value_bytes),
    }


def _edges(view: View, polygons: Shapes, scale: float) -> dict[int, list[list[int]]]:
    """By row, the real outline of each polygon that the map cuts."""
    cut = np.flatnonzero(view.cuts(polygons))
    lines = _encode(view.place(true_edges(polygons[cut])), scale)
    return dict(zip(cut.tolist(), lines, strict=True))


def _encode(shapes: Shapes, scale: float) -> list[list[list[int]]]:
    """For each shape its rings, lines or points, each as x, y and then steps in x and y."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    areas = shapely.get_dimensions(parts) == 2
    rings, ring_owner = shapely.get_rings(parts[areas], return_index=True)
    paths = np.concatenate([rings, parts[~areas]])
    owner = np.concatenate([owner[areas][ring_owner], owner[~areas]])
    xy = np.round(shapely.get_coordinates(paths) * scale).astype(np.int64)
    counts = shapely.get_num_coordinates(paths)
    starts = np.cumsum(counts) - counts
    steps = np.diff(xy, axis=0, prepend=0)
    steps[starts[counts > 0]] = xy[starts[counts > 0]]
    flat = steps.ravel().tolist()
    encoded: list[list[list[int]]] = [[] for _ in shapes]
    for index, start, count in zip(owner.tolist(), starts.tolist(), counts.tolist(), strict=True):
        if count:
            encoded[index].append(flat[2 * start : 2 * (start + count)])
    return encoded
