"""Country outlines: Natural Earth's, or the user's own."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyogrio
import shapely
from geopandas import GeoDataFrame
from shapely import Geometry

from zonecast.base.arrays import Floats, Ints, Shapes

WORLD = Path(__file__).parents[1] / "data" / "world.gpkg"


class Countries:
    """`table` has `country` and `iso_a3` (missing if there is none), in the order of `shapes`."""

    def __init__(self, names: Any, codes: Any, shapes: Shapes | list[Geometry]) -> None:
        self.table = pd.DataFrame({"country": list(names), "iso_a3": list(codes)}, dtype="string")
        self.codes = self.table["iso_a3"].fillna("").to_numpy(dtype=object)
        self._names = self.table["country"].to_numpy(dtype=object)
        self.shapes = np.asarray(shapes, dtype=object)
        # Far-flung islands would make a whole country's box cover half the world.
        self._parts, self._owner = shapely.get_parts(self.shapes, return_index=True)
        self._tree = shapely.STRtree(self._parts)

    def touching(self, geometry: Geometry) -> Ints:
        """Positions of the countries that a shape touches, in order of name."""
        found = np.unique(self._owner[self._tree.query(geometry, predicate="intersects")])
        return found[np.argsort(self._names[found], kind="stable")]

    def at(self, lat: Floats, lon: Floats) -> Ints:
        """The position of each point's country, or -1 at sea."""
        found = np.full(len(lat), -1)
        points = shapely.STRtree(shapely.points(lon, lat))
        part, point = points.query(self._parts, predicate="intersects")
        found[point] = self._owner[part]
        return found


@cache
def world_countries() -> Countries:
    """The world's countries. An overseas department is part of its country."""
    frame = world_areas()
    shapes = dict(zip(frame["country"], frame.geometry, strict=True))
    for name, whole in frame[["country", "part_of"]].dropna().to_numpy():
        shapes[whole] = shapely.multipolygons(shapely.get_parts([shapes[whole], shapes.pop(name)]))
    return Countries(shapes, frame["iso_a3"][frame["part_of"].isna()], list(shapes.values()))


@cache
def world_areas() -> GeoDataFrame:
    """`country`, `iso_a3`, and the country that an overseas department is `part_of`."""
    return pyogrio.read_dataframe(WORLD, layer="countries")


@cache
def world_lakes() -> Shapes:
    """The outlines of the world's large lakes."""
    return np.asarray(pyogrio.read_dataframe(WORLD, layer="lakes").geometry)
