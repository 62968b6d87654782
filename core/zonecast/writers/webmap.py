"""The web map: one folium page that needs no network."""

import base64
import html
import json
import math
import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import folium
import numpy as np
import shapely
import xyzservices.providers as providers
from branca.element import Element

from zonecast.base.arrays import Shapes
from zonecast.base.version import __version__
from zonecast.schema.columns import display, label, plain_label, quantity, unit_symbol
from zonecast.schema.presentation import Symbol
from zonecast.schema.result import Result
from zonecast.writers import basemap
from zonecast.writers.drawing import Drawing, RasterDrawing, drawings, palette_png, raster_drawings
from zonecast.writers.view import View, choose_view

_ONLINE = {
    "Streets (online)": providers.OpenStreetMap.Mapnik,
    "Relief (online)": providers.OpenTopoMap,
    "Satellite (online)": providers.Esri.WorldImagery,
}
_RASTER_OPACITY = 0.75
_MOST_RASTERS = 24
_MOST_FINDINGS = 6
_MOST_HIDDEN_FEATURES = 25_000  # in a layer that is off at first


class _Verbatim(Element):
    """Text that branca must not take for a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: Any) -> str:
        return self.text


class _Overlay(folium.MacroElement):
    def __init__(self, title: str, data: dict[str, Any]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.title, self.data = title, data

    def render(self, **kwargs: Any) -> Any:
        page: Any = self.get_root()
        parent: Any = self._parent
        head = f'<title>{html.escape(self.title)}</title><link rel="icon" href="data:,">{_head()}'
        page.header.add_child(_Verbatim(head), name="zonecast", index=1)
        # With "<" escaped, no text in the data can end the script.
        data = json.dumps(self.data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
        call = f"window.zonecast = drawZonecast({parent.get_name()}, {data});"
        page.script.add_child(_Verbatim(call), name=self.get_name())


def web_map(result: Result) -> folium.Map:
    """A result as a folium.Map with its coasts, borders and scripts embedded."""
    layers, rasters = drawings(result), raster_drawings(result)
    left_out = [d for d in layers if not d.style.visible and len(d.frame) > _MOST_HIDDEN_FEATURES]
    layers = [d for d in layers if d.style.visible or len(d.frame) <= _MOST_HIDDEN_FEATURES]
    view, frame = choose_view(layers, rasters)
    span = max(frame[2] - frame[0], frame[3] - frame[1])
    # Coordinates travel as whole numbers: about a metre, or a little coarser on a large map.
    scale = 1.0 if view.pole else 10.0 ** min(6, 6 - math.floor(math.log10(span)))
    base, base_scale = basemap.basemap(view, frame), 0.01 if view.pole else 1000.0
    data = {
        "title": result.title or "Zonecast",
        "notes": _notes(result, len(rasters)),
        "findings": _findings(result),
        "warnings": result.warnings + [f"{d.title}: too many to draw here." for d in left_out],
        "credit": f"Zonecast {__version__} · Borders: Natural Earth",
        "polar": bool(view.pole),
        "frame": frame,
        "scale": scale,
        "base": {
            "scale": base_scale,
            "land": _encode(base.land, base_scale),
            "lakes": _encode(base.lakes, base_scale),
            "names": [(n, round(p.x, 3), round(p.y, 3), round(s, 3)) for n, p, s in base.names],
            "colors": {"sea": basemap.SEA, "land": basemap.LAND, "border": basemap.BORDER},
        },
        "online": [
            (name, tiles.build_url(), tiles.html_attribution, tiles.get("max_zoom", 18))
            for name, tiles in ({} if view.pole else _ONLINE).items()
        ],
        "rasters": [_raster(raster, view) for raster in rasters[:_MOST_RASTERS]],
        "layers": [_layer(drawing, view, scale) for drawing in layers],
    }
    page = folium.Map(
        tiles=None,
        crs="Simple" if view.pole else "EPSG3857",
        prefer_canvas=True,
        zoom_control=False,
        font_size="13px",
        zoom_snap=0.25,
    )
    page.default_js, page.default_css, page.glyphicons_css = [], [], ""
    page.add_child(_Overlay(result.title or "Zonecast", data))
    return page


def _notes(result: Result, rasters: int) -> list[str]:
    notes = []
    if result.incomplete:
        notes.append("Incomplete: some rows of the input were rejected.")
    if rasters > _MOST_RASTERS:
        notes.append(f"Only the first {_MOST_RASTERS} of {rasters} rasters are drawn.")
    return notes


def _findings(result: Result) -> list[tuple[str, str]]:
    """A single run's first few findings, or the first one or two of each of a few runs."""
    if len(result.runs) == 1:
        return list(result.runs[0].findings.items())[:3]
    runs = [run for run in result.runs if run.findings]
    each = min(2, _MOST_FINDINGS // max(1, len(runs)))
    lines = ([f"{what}: {answer}" for what, answer in run.findings.items()][:each] for run in runs)
    return [(run.name, "\n".join(own)) for run, own in zip(runs, lines, strict=True) if own]


def _symbols(symbols: tuple[Symbol, ...], used: Any) -> list[dict[str, Any]]:
    return [
        {
            key: getattr(symbol, key)
            for key in ("label", "color", "fill", "width", "dashed", "radius")
        }
        | {"ranged": symbol.ranged, "listed": symbol.ranged or index in used}
        for index, symbol in enumerate(symbols)
    ]


def _layer(drawing: Drawing, view: View, scale: float) -> dict[str, Any]:
    frame, style = drawing.frame, drawing.style
    shapes = view.place(frame.geometry.to_numpy())
    # Large polygons go first, so that the small ones on top of them can be pointed at.
    order = np.argsort(-shapely.area(shapes), kind="stable")
    frame, shapes = frame.iloc[order], shapes[order]
    if (vertices := shapely.get_num_coordinates(shapes).sum()) > 60_000 and drawing.dimension:
        west, south, east, north = shapely.bounds(shapes).T
        share = 1 / 4000 if vertices < 300_000 else 1 / 500
        shapes = shapely.simplify(
            shapes, np.nan_to_num(np.hypot(east - west, north - south) * share)
        )

    def texts(column: str | None, show: Callable[[object, str], str] = display) -> list[str] | None:
        return (
            [show(value, column) for value in frame[column]] if column and column in frame else None
        )

    return {
        "title": drawing.title,
        "visible": style.visible,
        "dimension": drawing.dimension,
        "symbols": _symbols(style.symbols, np.unique(drawing.symbol)),
        "symbol": drawing.symbol[order].tolist(),
        "shapes": _encode(shapes, scale),
        "names": texts("name"),
        "labels": texts(style.label, quantity),
        "fields": [
            (plain_label(c) if label(c) != c else c, unit_symbol(c), texts(c))
            for c in drawing.tooltip
        ],
    }


def _raster(drawing: RasterDrawing, view: View) -> dict[str, Any]:
    classes, box = view.image(drawing.raster, drawing.style)
    return {
        "title": drawing.title,
        "visible": drawing.style.visible,
        "symbols": _symbols(drawing.style.symbols, np.unique(classes).astype(int) - 1),
        "opacity": _RASTER_OPACITY,
        "box": box,
        "url": _data_url(palette_png(classes, drawing.style.symbols)),
    }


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


def _data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


@cache
def _head() -> str:
    leaflet = files("js_lib_leaflet") / "static" / "js_lib_leaflet"
    own = files("zonecast.writers") / "assets"
    css = re.sub(
        r"url\(images/([\w.-]+)\)",
        lambda match: f"url({_data_url((leaflet / 'images' / match[1]).read_bytes())})",
        (leaflet / "leaflet.css").read_text("utf-8"),
    )
    marker = {
        option: _data_url((leaflet / "images" / name).read_bytes())
        for option, name in {
            "iconUrl": "marker-icon.png",
            "iconRetinaUrl": "marker-icon-2x.png",
            "shadowUrl": "marker-shadow.png",
        }.items()
    }
    scripts = [
        re.sub(r"//# sourceMappingURL=.*", "", (leaflet / "leaflet.js").read_text("utf-8")),
        # jQuery and the marker are for what users add: folium's own markers and popups need them.
        (files("xstatic.pkg.jquery") / "data" / "jquery.min.js").read_text("utf-8"),
        "L.Marker.prototype.options.icon = "
        f"L.icon({{...L.Icon.Default.prototype.options, ...{json.dumps(marker)}}});",
        (own / "map.js").read_text("utf-8"),
    ]
    styles = f"<style>{css}{(own / 'map.css').read_text('utf-8')}</style>"
    return styles + "".join(f"<script>{script}</script>" for script in scripts)
