"""What a click on a result asks of the engine: a link, a place in a site plan, or an azimuth."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsDistanceArea,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)

from ..arguments import wgs84
from ..cases import Case
from ..desktop import visible_layers
from ..results import product_of

_OF_LINKS = ("links", "worst_paths", "link_ends", "base_stations")
_WITH_LINKS = ("screen", "siting", "licensing", "dossier")
_WITH_AZIMUTHS = ("contour", "separation", "dossier")
_AZIMUTH_STEP_DEG = 5.0  # unless the study gives its own


def question_at(case: Case, point: QgsPointXY, reach_deg: float) -> dict[str, Any] | None:
    """About the topmost thing of a case at a point in degrees, if it has one there."""
    shown = [layer for layer in visible_layers() if layer in case.layers]
    for layer in shown:
        kind, product = product_of(layer)
        if not isinstance(layer, QgsVectorLayer):
            if kind == "siting" and layer.extent().contains(_in_crs_of(layer, point)):
                return {"name": _run_of(case, layer), "lat": point.y(), "lon": point.x()}
        elif (feature := _nearest(layer, point, reach_deg)) is not None:
            cells = dict(zip(layer.fields().names(), feature.attributes()))
            if asked := _about(case, kind, product, cells, point):
                return {"name": cells["name"], **asked}
    return None


def _about(
    case: Case, kind: str, product: str, cells: dict[str, Any], point: QgsPointXY
) -> dict[str, Any]:
    def given(*names: str) -> dict[str, Any]:
        return {name: cells[name] for name in names if cells.get(name)}

    if kind == "siting" and product == "sites":
        return {"lat": cells["lat"], "lon": cells["lon"]}
    if kind == "licensing" and product in ("stations", "failed_stations"):
        return given("station")
    link = cells.get("link") or cells.get("sector")
    if link and kind in _WITH_LINKS and product in _OF_LINKS:
        return {"link": str(link)} | given("emission", "station") | _site(case, cells)
    if kind in _WITH_AZIMUTHS and product in ("contours", "envelope"):
        return _azimuth(case, kind, cells["name"], point) | given("emission", "transmitter")
    return {}


def _nearest(layer: Any, point: QgsPointXY, reach_deg: float) -> Any:
    """Of those that are as near, such as a link's two ways, the worst. Of zones, the smallest."""
    here, near = QgsGeometry.fromPointXY(point), list[tuple[Any, ...]]()
    for feature in layer.getFeatures(here.boundingBox().buffered(reach_deg)):
        shape = feature.geometry()
        if (apart := shape.distance(here)) <= reach_deg:
            margin = feature["margin_db"] if "margin_db" in layer.fields().names() else None
            margin = margin if isinstance(margin, float) else math.inf
            near.append((round(4 * apart / reach_deg), margin, shape.area(), len(near), feature))
    return min(near)[-1] if near else None


def _site(case: Case, cells: dict[str, Any]) -> dict[str, float]:
    """The position of the site that a worst path leads to."""
    layers = (layer for layer in case.layers if product_of(layer) == ("siting", "sites"))
    sites = (site for layer in layers for site in layer.getFeatures() if "site" in cells)
    own = (s for s in sites if (s["name"], s["site"]) == (cells["name"], cells["site"]))
    return next(({"lat": site["lat"], "lon": site["lon"]} for site in own), {})


def _azimuth(case: Case, kind: str, name: str, point: QgsPointXY) -> dict[str, float]:
    """The nearest of those that the result lists."""
    studies = case.results().record["studies"]
    inputs = next(s["inputs"] for s in studies if (s["kind"], s["name"]) == (kind, name))
    earth = QgsDistanceArea()
    earth.setSourceCrs(wgs84(), QgsProject.instance().transformContext())
    earth.setEllipsoid("EPSG:7030")
    azimuth_deg = math.degrees(earth.bearing(QgsPointXY(inputs["lon"], inputs["lat"]), point))
    step_deg = inputs.get("azimuth_step_deg") or _AZIMUTH_STEP_DEG
    return {"azimuth_deg": round(azimuth_deg % 360 / step_deg) * step_deg % 360}


def _run_of(case: Case, raster: Any) -> str | None:
    studies = case.results().record["studies"]
    files = ((s["name"], file) for s in studies for file in s.get("raster_files", {}).values())
    return next((name for name, file in files if raster.source().endswith(file)), None)


def _in_crs_of(layer: Any, point: QgsPointXY) -> Any:
    return QgsCoordinateTransform(wgs84(), layer.crs(), QgsProject.instance()).transform(point)
