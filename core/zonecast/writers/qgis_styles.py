"""Styles as QGIS saves them (QML), so that results open in their colours in any QGIS.

The plugin carries a copy of this file and draws with it too. So it runs on Python 3.9, imports
only the standard library, and takes each style as run.json holds it.
"""

from __future__ import annotations

import math
import sqlite3
from collections.abc import Collection, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring  # nosec B405  # it only writes

if TYPE_CHECKING:
    from zonecast.writers.drawing import Drawing, RasterDrawing

MM_PER_PIXEL = 25.4 / 96
# QGIS puts a raster cell that equals a break in the class below it; Zonecast, in the one above.
BELOW = 1e-6
NOT_DRAWN = "not drawn"
_RASTER_OPACITY = 0.75
_INK, _GREY = "#1c2430", "#5b6470"
_VERSION = "3.22.0"
_STYLE_TABLE = """CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
    f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256),
    styleName TEXT(30), styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT,
    owner TEXT(30), ui TEXT(30), update_time DATETIME)"""

Symbol = dict[str, Any]


class Part(NamedTuple):
    """The rows of a layer that share a style."""

    style: dict[str, Any]
    numeric: Mapping[str, bool]  # for each of the layer's columns
    values: Collection[Any]  # that the style's column holds: the legend lists no others
    rows: str = ""  # the test that picks them; nothing for all


def write_styles(
    geopackage: Path,
    layers: Sequence[Drawing],
    rasters: Sequence[RasterDrawing],
    raster_files: Mapping[str, str],
) -> None:
    """Write QGIS's default styles: inside the GeoPackage, and beside each raster."""
    for raster in (raster for raster in rasters if raster.name in raster_files):
        path = geopackage.with_name(raster_files[raster.name]).with_suffix(".qml")
        path.write_text(raster_qml(asdict(raster.style)), "utf-8")
    if not layers or not geopackage.exists():
        return
    styles = []
    for name in dict.fromkeys(drawing.layer for drawing in layers):
        drawings = [drawing for drawing in layers if drawing.layer == name]
        parts = [_part(drawing, len(drawings) > 1) for drawing in drawings]
        styles.append((vector_qml(parts, drawings[0].dimension), name))
    try:
        _store(geopackage, styles)
    except sqlite3.Error as error:
        raise OSError(0, str(error)) from None


def _part(drawing: Drawing, shared: bool) -> Part:
    frame, column = drawing.frame, drawing.style.column
    numeric = {str(name): dtype.kind in "iuf" for name, dtype in frame.dtypes.items()}
    values = frame[column].dropna().unique().tolist() if column in numeric else []
    rows = rows_of(drawing.kind, drawing.names) if shared and drawing.kind else ""
    return Part(asdict(drawing.style) | {"title": drawing.title}, numeric, values, rows)


def _store(geopackage: Path, styles: list[tuple[str, str]]) -> None:
    with closing(sqlite3.connect(geopackage)) as database, database:
        database.execute("PRAGMA synchronous = OFF")  # the folder is flushed as a whole
        database.execute(_STYLE_TABLE)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
        database.executemany(
            "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, "
            "f_geometry_column, styleName, styleQML, useAsDefault, description) "
            "SELECT '', '', table_name, column_name, table_name, ?, 1, 'Zonecast' "
            "FROM gpkg_geometry_columns WHERE table_name = ?",
            styles,
        )


def rows_of(kind: str, names: Sequence[str]) -> str:
    """A test that reads the same as SQL and as an expression, unless a name has a backslash."""
    listed = ", ".join("'" + name.replace("'", "''") + "'" for name in names)
    return f'"kind" = {_literal(kind)} AND "name" IN ({listed})'


def vector_qml(parts: Sequence[Part], dimension: int, quiet: bool = False) -> str:
    """`dimension` is 0 for points, 1 for lines and 2 for polygons. `quiet` labels give way."""
    parts = [part._replace(rows=part.rows.replace("\\", "\\\\")) for part in parts]
    root = Element("qgis", version=_VERSION, styleCategories="Symbology|Labeling")
    rules = [rule for part in parts for rule in _rules(part)]
    single = len(rules) == 1 and rules[0][0] == "TRUE"
    # Rules, because a graduated renderer would draw a margin of exactly 0 dB as failing.
    renderer = _add(root, "renderer-v2", type="singleSymbol" if single else "RuleRenderer")
    listed, symbols = _add(renderer, "rules", key="root"), _add(renderer, "symbols")
    for index, (test, symbol) in enumerate(rules):
        _add(listed, "rule", key=f"rule{index}", filter=test, label=symbol["label"], symbol=index)
        _add_symbol(symbols, index, symbol, dimension)
    if dimension == 2 or "margin_db" in parts[0].numeric:  # the smallest, or the worst, on top
        order = "area($geometry)" if dimension == 2 else '"margin_db"'
        renderer.set("enableorderby", "1")
        _add(_add(renderer, "orderby"), "orderByClause", asc=0, nullsFirst=1).text = order
    _add_labels(root, parts, dimension, quiet)
    _add(root, "layerGeometryType").text = str(dimension)
    return tostring(root, "unicode")


def _rules(part: Part) -> list[tuple[str, Symbol]]:
    column, symbols = part.style["column"], part.style["symbols"]
    if column not in part.numeric:
        return [(part.rows or "TRUE", symbols[0])]
    rules = []
    for index, symbol in enumerate(symbols):
        if symbol["value"] is None or symbol["value"] in part.values:
            earlier = [_test(column, other) for other in symbols[:index] if _overlap(symbol, other)]
            tests = [part.rows, _test(column, symbol), *(f"NOT coalesce({t}, 0)" for t in earlier)]
            rules.append((" AND ".join(filter(None, tests)), symbol))
    return rules


def _span(symbol: Symbol) -> tuple[float, float]:
    if isinstance(symbol["value"], (int, float)):
        reach = 2 * BELOW if symbol["value"] % 1 else 0.5  # class numbers leave no gaps
        return symbol["value"] - reach, symbol["value"] + reach
    low, high = symbol["low"], symbol["high"]
    return -math.inf if low is None else low, math.inf if high is None else high


def _overlap(symbol: Symbol, other: Symbol) -> bool:
    if symbol["value"] is not None and other["value"] is not None:
        return bool(symbol["value"] == other["value"])
    (low, high), (other_low, other_high) = _span(symbol), _span(other)
    return low < other_high and other_low < high


def _test(column: str, symbol: Symbol) -> str:
    tests = [
        f"{_column(column)} {sign} {_literal(symbol[part])}"
        for part, sign in (("value", "="), ("low", ">="), ("high", "<"))
        if symbol[part] is not None
    ]
    return " AND ".join(tests) or "TRUE"


def _column(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return "'" + value.replace("\\", "\\\\").replace("'", "''") + "'"
    return str(value).upper() if isinstance(value, bool) else repr(float(value))


def _add_symbol(parent: Element, name: int, symbol: Symbol, dimension: int) -> None:
    color, width = _rgba(symbol["color"]), symbol["width"] * MM_PER_PIXEL
    line = "no" if not symbol["width"] else "dash" if symbol["dashed"] else "solid"
    look: dict[str, Any]
    if dimension == 0:
        look = {"name": "circle", "color": color, "size": 2 * symbol["radius"] * MM_PER_PIXEL}
        look |= {"outline_color": _rgba("#ffffff"), "outline_width": 0.4}
    elif dimension == 1:
        look = {"line_color": color, "line_width": width, "line_style": line}
    else:
        look = {"color": _rgba(symbol["color"], symbol["fill"]), "joinstyle": "round"}
        outline = _rgba(symbol.get("line") or symbol["color"])
        look |= {"outline_color": outline, "outline_width": width, "outline_style": line}
    kind = ("marker", "line", "fill")[dimension]
    drawn = _add(parent, "symbol", name=name, type=kind, alpha=1, clip_to_extent=1)
    layer = _add(drawn, "layer", **{"class": f"Simple{kind.title()}", "enabled": 1})
    options = _add(layer, "Option", type="Map")
    for option, value in look.items():
        _add(options, "Option", name=option, type="QString", value=value)


def _add_labels(root: Element, parts: Sequence[Part], dimension: int, quiet: bool) -> None:
    cases = []
    for part in (part for part in parts if part.style["label"] in part.numeric):
        text = _column(part.style["label"])
        text = f"round({text}, 2)" if part.numeric[part.style["label"]] else text
        cases.append(f"CASE WHEN {part.rows} THEN {text} END" if part.rows else text)
    root.set("labelsEnabled", str(int(bool(cases))))
    if not cases:
        return
    settings = _add(_add(root, "labeling", type="simple"), "settings")
    text = cases[0] if len(cases) == 1 else f"coalesce({', '.join(cases)})"
    size, color, priority, gap = (7, _GREY, 3, 1) if quiet else (9, _INK, 8, 2)
    ink = {"fontSize": size, "fontSizeUnit": "Point", "textColor": _rgba(color), "textOpacity": 1}
    style = _add(settings, "text-style", fieldName=text, isExpression=1, fontWeight=50, **ink)
    halo = {"bufferSizeUnits": "MM", "bufferColor": _rgba("#ffffff"), "bufferOpacity": 1}
    _add(style, "text-buffer", bufferDraw=1, bufferSize=0.8, bufferJoinStyle=128, **halo)
    # Round a point, above a line, or level inside a polygon.
    place = {"placement": (6, 2, 4)[dimension], "dist": gap * (dimension == 0), "distUnits": "MM"}
    _add(settings, "placement", placementFlags=10, priority=priority, **place)
    _add(settings, "rendering", drawLabels=1, obstacle=int(dimension == 0 and not quiet))
    if dimension == 1:  # lines that share a label have it once
        collection = _add(_add(settings, "dd_properties"), "Option", type="Map")
        _add(collection, "Option", name="type", type="QString", value="collection")
        properties = _add(collection, "Option", name="properties", type="Map")
        show = _add(properties, "Option", name="Show", type="Map")
        last = f"$id = maximum($id, group_by:={text})"
        _add(show, "Option", name="active", type="bool", value="true")
        _add(show, "Option", name="expression", type="QString", value=last)
        _add(show, "Option", name="type", type="int", value=3)


def towns_qml() -> str:
    """The style of towns. It shows those about 16 mm from any larger town, at any scale."""
    dot = {"label": "Town", "color": _GREY, "radius": 2.6, "width": 0, "dashed": False}
    style = {"column": None, "symbols": [dot], "label": "name"}
    apart = '"apart_km" * 1e6 > 16 * @map_scale'
    return vector_qml([Part(style, {"name": False}, (), apart)], 0, quiet=True)


def borders_qml() -> str:
    """The style of borders. They are opaque, so that they hide any others beneath them."""
    land = {"label": "Country", "color": "#f2efe6", "line": "#a9b0b8", "fill": 1, "width": 0.8}
    style = {"column": None, "symbols": [land | {"dashed": False}], "label": "name"}
    return vector_qml([Part(style, {"name": False}, ())], 2, quiet=True)


def relief_qml() -> str:
    """The style of relief: light from 0 to 1, by which what lies beneath is multiplied."""
    root = Element("qgis", version=_VERSION, styleCategories="Symbology|Rendering")
    pipe = _add(root, "pipe")
    grey = _add(pipe, "rasterrenderer", type="singlebandgray", grayBand=1, gradient="BlackToWhite")
    stretch = _add(grey, "contrastEnhancement")
    for tag, text in (("minValue", 0), ("maxValue", 1), ("algorithm", "StretchToMinimumMaximum")):
        _add(stretch, tag).text = str(text)
    _add(pipe, "rasterresampler", zoomedInResampler="bilinear", maxOversampling=2)
    _add(root, "blendMode").text = "6"
    return tostring(root, "unicode")


def raster_qml(style: dict[str, Any]) -> str:
    symbols = style["symbols"]
    root = Element("qgis", version=_VERSION, styleCategories="Symbology")
    renderer = _add(_add(root, "pipe"), "rasterrenderer", band=1, opacity=_RASTER_OPACITY)
    if all(symbol["value"] is not None for symbol in symbols):
        renderer.set("type", "paletted")
        palette = _add(renderer, "colorPalette")
        for symbol in symbols:
            _add(palette, "paletteEntry", value=float(symbol["value"]), **_cell(symbol))
        return tostring(root, "unicode")
    spans = [(*_span(symbol), symbol) for symbol in symbols]
    edges = sorted({-math.inf, math.inf, *(edge for *ends, _ in spans for edge in ends)})
    finite = edges[1:-1] or [0.0]
    renderer.set("type", "singlebandpseudocolor")
    renderer.attrib |= {"classificationMin": str(finite[0]), "classificationMax": str(finite[-1])}
    limits = {"minimumValue": finite[0], "maximumValue": finite[-1], "classificationMode": 1}
    ramp = _add(_add(renderer, "rastershader"), "colorrampshader", **limits)
    ramp.set("colorRampType", "DISCRETE")
    for index, high in enumerate(edges[1:]):
        holding = (s for start, end, s in spans if start <= edges[index] and high <= end)
        _add(ramp, "item", value=high - BELOW, **_cell(next(holding, None)))
    return tostring(root, "unicode")


def _cell(symbol: Symbol | None) -> dict[str, Any]:
    if symbol is None:
        return {"color": "#ffffff", "alpha": 0, "label": NOT_DRAWN}
    return {"color": symbol["color"], "alpha": 255, "label": symbol["label"]}


def _rgba(color: str, opacity: float = 1.0) -> str:
    return ",".join(map(str, (*bytes.fromhex(color[1:]), round(255 * opacity))))


def _add(parent: Element, tag: str, /, **attributes: Any) -> Element:
    return SubElement(parent, tag, {name: str(value) for name, value in attributes.items()})
