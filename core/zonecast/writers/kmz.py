"""KMZ for Google Earth, styled like the web map."""

import html
import io
import zipfile
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import shapely
from PIL import Image, ImageDraw
from shapely import Geometry

from zonecast.schema.columns import display, label
from zonecast.schema.presentation import Symbol
from zonecast.schema.result import Result
from zonecast.writers.drawing import (
    Drawing,
    RasterDrawing,
    drawings,
    palette_png,
    raster_drawings,
)
from zonecast.writers.names import xml_text

_DOT = "dot.png"


def write_kmz(result: Result, path: Path, note: str = "") -> None:
    """Write a result for Google Earth."""
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    about = "<br>".join(html.escape(text) for text in (note, *result.credits) if text)
    document = _add(root, "Document", name=result.title, description=about)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        layers = drawings(result)
        for number, drawing in enumerate(layers):
            for index, symbol in enumerate(drawing.style.symbols):
                _style(document, f"s{number}_{index}", symbol)
        for number, drawing in enumerate(layers):
            _folder(document, drawing, f"#s{number}_")
        images = {
            f"raster{number}.png": _overlay(document, raster, f"raster{number}.png")
            for number, raster in enumerate(raster_drawings(result))
        }
        # Google Earth reads the first file in the archive.
        archive.writestr("doc.kml", tostring(root, "utf-8", xml_declaration=True))
        for name, png in (images | {_DOT: _dot_png()}).items():
            archive.writestr(name, png)


def _dot_png() -> bytes:
    """A white disc. Google Earth multiplies it by a style's colour, which its yellow pin spoils."""
    image, png = Image.new("RGBA", (256, 256)), io.BytesIO()
    ImageDraw.Draw(image).ellipse((40, 40, 216, 216), "white", "#606060", 12)
    image.reduce(4).save(png, "PNG")
    return png.getvalue()


def _add(parent: Element, tag: str, **children: object) -> Element:
    element = SubElement(parent, tag)
    for name, value in children.items():
        SubElement(element, name).text = xml_text(str(value))
    return element


def _color(color: str, opacity: float = 1.0) -> str:
    return f"{round(opacity * 255):02x}{color[5:7]}{color[3:5]}{color[1:3]}"


def _style(document: Element, name: str, symbol: Symbol) -> None:
    style = SubElement(document, "Style", id=name)
    icon = _add(style, "IconStyle", color=_color(symbol.color), scale=symbol.radius / 9)
    _add(icon, "Icon", href=_DOT)
    _add(style, "LineStyle", color=_color(symbol.color), width=symbol.width)
    _add(style, "PolyStyle", color=_color(symbol.color, symbol.fill))
    # Balloons are HTML and show the name by default. This one shows only the escaped description.
    _add(style, "BalloonStyle", text="$[description]")


def _folder(document: Element, drawing: Drawing, style_url: str) -> None:
    visible = int(drawing.style.visible)
    folder = _add(document, "Folder", name=drawing.title, visibility=visible)
    frame = drawing.frame.drop(columns="geometry")
    for row, shape, symbol in zip(
        frame.to_dict("records"), drawing.frame.geometry, drawing.symbol, strict=True
    ):
        name = display(row.get(drawing.style.label) or row.get("link") or row.get("name"))
        if drawing.dimension and not drawing.style.symbols[symbol].ranged:
            name = f"{name}: {drawing.style.symbols[symbol].label}"
        cells = ((label(str(c)), display(value, str(c))) for c, value in row.items())
        lines = (f"{html.escape(c)}: {html.escape(value)}" for c, value in cells if value)
        mark = _add(
            folder, "Placemark", name=name, visibility=visible, description="<br>".join(lines),
            styleUrl=f"{style_url}{symbol}",
        )  # fmt: skip
        _geometry(
            SubElement(mark, "MultiGeometry") if shape.geom_type.startswith("Multi") else mark,
            shape,
        )


def _geometry(parent: Element, shape: Geometry) -> None:
    def coordinates(path: Any) -> str:
        return " ".join(f"{x:.6f},{y:.6f}" for x, y in shapely.get_coordinates(path).tolist())

    for part in shapely.get_parts(shape):
        if part.geom_type == "Point":
            _add(parent, "Point", coordinates=coordinates(part))
        elif part.geom_type == "Polygon":
            polygon = _add(parent, "Polygon", tessellate=1)
            for index, ring in enumerate(shapely.get_rings(shapely.orient_polygons(part))):
                side = SubElement(polygon, "innerBoundaryIs" if index else "outerBoundaryIs")
                _add(side, "LinearRing", coordinates=coordinates(ring))
        else:
            _add(parent, "LineString", tessellate=1, coordinates=coordinates(part))


def _overlay(document: Element, drawing: RasterDrawing, file: str) -> bytes:
    from rasterio.transform import array_bounds
    from rasterio.warp import reproject

    raster = drawing.raster
    image, bounds = drawing.classes, raster.bounds
    if raster.crs != "EPSG:4326":
        warped, transform = reproject(
            image, src_transform=raster.transform, src_crs=raster.crs, dst_crs="EPSG:4326"
        )
        image, bounds = warped[0], array_bounds(*warped[0].shape, transform)
    overlay = _add(
        document,
        "GroundOverlay",
        name=drawing.title,
        visibility=int(drawing.style.visible),
        color="c0ffffff",
    )
    _add(overlay, "Icon", href=file)
    _add(overlay, "LatLonBox", north=bounds[3], south=bounds[1], east=bounds[2], west=bounds[0])
    return palette_png(image, [symbol.color for symbol in drawing.style.symbols])
