"""Shaded relief of made-up ground, whose light can be worked out by hand."""

import geopandas as gpd
import numpy as np
import shapely

from support import EXAMPLES
from zonecast.geo.terrain import Terrain
from zonecast.readers.terrain.heights import read_heights
from zonecast.schema.result import Result, Run
from zonecast.schema.source import Source
from zonecast.writers.relief import relief_rasters, reliefs
from zonecast.writers.view import View


def island(lat, lon):
    """A cone of 0.1° in radius at 0° N 180° E, in a sea at 0 m."""
    return np.maximum(0, 1000 - 10_000 * np.hypot(lat, lon % 360 - 180))


def test_an_island_is_lit_from_the_north_west_and_gives_the_coast():
    view, near = View(180), shapely.points([[180, 0]])
    (relief,) = reliefs([Run("", "", ground=island)], view, (-4e4, -4e4, 4e4, 4e4), near, 200)
    third = len(relief.light) // 3
    assert relief.light[third, third] > relief.light[-third, -third] + 0.2
    assert relief.light[0, 0] == 1
    land_m2 = (relief.coast != 2).mean() * shapely.box(*relief.box).area
    assert abs(land_m2 / (np.pi * 11_132**2) - 1) < 0.02


def test_terrain_far_smaller_than_the_map_is_found_at_each_station():
    def patch(middle):
        return lambda lat, lon: np.where(np.hypot(lat - middle, lon - 5) < 0.01, 300.0, np.nan)

    stations = gpd.GeoDataFrame(geometry=shapely.points([[5, 40], [5, 50]]), crs=4326)
    runs = [Run("", "", ground=patch(lat)) for lat in (40, 50)]
    found = relief_rasters(Result({"stations": stations}, runs=runs), 300)
    assert sorted(round(np.mean(raster.bounds[1::2])) for raster in found) == [40, 50]
    assert all(np.isfinite(raster.values).any() for raster in found)


def test_the_great_lakes_get_no_relief_from_a_dem_in_tennessee():
    terrain = Terrain(read_heights(Source.of(EXAMPLES / "jacksboro/jacksboro.tif"), "dem"))
    view, near = View(), shapely.points([[-84.215, 36.6]])
    box = view.box_of(np.array([shapely.box(-92, 33, -76, 48)]))
    assert len(reliefs([Run("", "", ground=terrain.relief)], view, box, near, 100)) == 1
