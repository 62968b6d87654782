"""A DataFrame that a study was given, as plain data for run.json, and back again."""

from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from zonecast.schema.source import Source

_MOST_CELLS = 200_000  # of a frame other than `rows`, whose runs are stored in any case


def packed(source: Source, whole: bool) -> dict[str, Any] | None:
    """The frame of a source, if it has one that is small enough. `whole` lifts that limit."""
    frame: Any = source.data
    if not isinstance(frame, pd.DataFrame) or not (whole or frame.size <= _MOST_CELLS):
        return None
    stored: dict[str, Any] = {}
    if name := getattr(frame, "active_geometry_name", None):
        shapes = frame.geometry
        stored = {"wkt": shapely.to_wkt(shapes, -1), "crs": shapes.crs and shapes.crs.to_wkt()}
        frame = frame.drop(columns=name)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy()
    return stored | {"columns": list(frame.columns), "index": list(frame.index), "cells": cells}


def unpacked(stored: dict[str, Any]) -> pd.DataFrame:
    """The frame again. JSON has turned the tuples of a MultiIndex into lists."""
    index, columns = (
        pd.Index([tuple(each) if isinstance(each, list) else each for each in stored[axis]])
        for axis in ("index", "columns")
    )
    frame = pd.DataFrame(stored["cells"], index, columns).infer_objects()
    if "wkt" in stored:
        frame = gpd.GeoDataFrame(frame, geometry=shapely.from_wkt(stored["wkt"]), crs=stored["crs"])
    return frame
