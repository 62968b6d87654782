"""Towns, shaded relief and the user's own borders, for the QGIS panel to lay under results."""

import json
from pathlib import Path

import numpy as np
import shapely
from geopandas import GeoDataFrame

from zonecast.geo.towns import TOWNS_CREDIT, towns_in
from zonecast.readers.world import read_countries
from zonecast.schema.result import Result
from zonecast.writers import gis
from zonecast.writers.qgis_styles import borders_qml, relief_qml, towns_qml
from zonecast.writers.relief import relief_rasters
from zonecast.writers.staging import RECORD, staging

_MOST_TOWNS = 3000
_LEAST_MARGIN_DEG = 0.3


def write_backdrop(result: Result, folder: Path) -> None:
    """Write the towns, borders and relief for QGIS.

    Into the `backdrop` folder of saved results. Its index says which run it belongs to.
    """
    with staging(folder / "backdrop") as stage:
        layers = []
        if len(towns := _towns(result)):
            gis.write_geojson(towns, stage / "towns.geojson")
            (stage / "towns.qml").write_text(towns_qml(), "utf-8")
            layers.append({"file": "towns.geojson", "title": "Towns", "credit": TOWNS_CREDIT})
        for number, raster in enumerate(relief_rasters(result), 1):
            gis.write_geotiff(raster, stage / f"relief{number}.tif")
            (stage / f"relief{number}.qml").write_text(relief_qml(), "utf-8")
            layers.append({"file": f"relief{number}.tif", "title": "Relief", "credit": ""})
        if borders := next((run.borders for run in result.runs if run.borders), None):
            own = read_countries(borders)
            frame = GeoDataFrame(
                {"name": own.table["country"]}, geometry=list(own.shapes), crs=4326
            )
            gis.write_geojson(frame, stage / "borders.geojson")
            (stage / "borders.qml").write_text(borders_qml(), "utf-8")
            credit = f"Borders: {borders.path.name if borders.path else borders.label}"
            layers.append({"file": "borders.geojson", "title": "Borders", "credit": credit})
        index = {"of": json.loads((folder / RECORD).read_bytes())["files"], "layers": layers}
        (stage / "index.json").write_text(json.dumps(index, indent=1), "utf-8")
        for path in sorted(stage.iterdir(), key=lambda path: path.name == "index.json"):
            path.replace(stage.parent / path.name)


def _towns(result: Result) -> GeoDataFrame:
    boxes = [frame.total_bounds for frame in result.layers.values() if len(frame)]
    boxes += [raster.bounds for raster in result.rasters.values() if raster.crs == "EPSG:4326"]
    if not boxes:
        return GeoDataFrame()
    (west, south), (east, north) = np.nanmin(boxes, axis=0)[:2], np.nanmax(boxes, axis=0)[2:]
    margin = max(east - west, north - south, _LEAST_MARGIN_DEG)
    towns = towns_in((west - margin, south - margin, east + margin, north + margin), _MOST_TOWNS)
    places = shapely.points(towns["lon"], towns["lat"])
    return GeoDataFrame(towns[["name", "population", "apart_km"]], geometry=places, crs=4326)
