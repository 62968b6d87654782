"""GeoPackage, GeoJSON, GeoTIFF and CSV."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyogrio
from geopandas import GeoDataFrame

from zonecast.schema.columns import label
from zonecast.schema.result import Raster
from zonecast.writers.names import distinct, for_spreadsheets


def write_geopackage(layers: dict[str, Any], path: Path, note: str = "") -> None:
    """Write layers as one GeoPackage."""
    for name, frame in layers.items():
        # Version 1.2, because QGIS 3.22 warns about later ones.
        pyogrio.write_dataframe(
            _fields(frame), path, layer=name, driver="GPKG", dataset_options={"VERSION": "1.2"},
            layer_options={"DESCRIPTION": note},
        )  # fmt: skip


def write_geojson(frame: GeoDataFrame, path: Path, note: str = "") -> None:
    """Write one layer as GeoJSON."""
    fields = _fields(frame).replace([np.inf, -np.inf], np.nan)
    options = {"RFC7946": "YES"} | ({"DESCRIPTION": note} if note else {})
    pyogrio.write_dataframe(fields, path, driver="GeoJSON", layer_options=options)


def _fields(frame: GeoDataFrame) -> GeoDataFrame:
    """SQLite ignores case, and keeps two names for itself."""
    name = distinct(taken=("fid", "geom"))
    return frame.rename(columns={column: name(str(column)) for column in frame.columns})


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Write a table as CSV that is safe to open in a spreadsheet."""
    safe = for_spreadsheets(table)
    for name in safe.columns[safe.dtypes == "float64"]:
        # Each value once: pandas' own float_format is most of the time that a large table takes.
        places, values = pd.factorize(safe[name])
        texts = np.array([*(f"{value:.10g}" for value in values.tolist()), ""], dtype=object)
        safe[name] = pd.Series(texts[places], safe.index, dtype=object)
    safe.to_csv(path, index=False, encoding="utf-8", lineterminator="\n", float_format="%.10g")


def write_geotiff(raster: Raster, path: Path, note: str = "") -> None:
    """Write a raster as a GeoTIFF."""
    from rasterio.io import MemoryFile

    height, width = raster.values.shape
    # Built in memory, because GDAL can close a file on a full disk without raising.
    with MemoryFile() as memory:
        with memory.open(
            driver="GTiff", width=width, height=height, count=1, dtype="float32", nodata=np.nan,
            crs=raster.crs, transform=raster.transform, tiled=True, compress="deflate", predictor=3,
        ) as file:  # fmt: skip
            file.write(raster.values.astype(np.float32, copy=False), 1)
            file.set_band_description(1, label(raster.column))
            file.update_tags(COLUMN=raster.column, NOTE=note)
        path.write_bytes(memory.getbuffer())
