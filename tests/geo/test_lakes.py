import numpy as np
import pytest
import rasterio
from scipy import ndimage

from zonecast.geo.countries import world_lakes
from zonecast.geo.geodesy import area_km2
from zonecast.geo.lakes import LAKES, lake_at
from zonecast.geo.zones import WORLD_ZONES, WorldZones, Zone


@pytest.mark.parametrize("lake", LAKES, ids=lambda lake: lake.name)
def test_a_lakes_boxes_hold_all_its_water_and_none_of_the_sea(lake):
    corners = np.reshape(lake.boxes, (-1, 2))
    (west, south), (east, north) = np.floor(corners.min(0)) - 8, np.ceil(corners.max(0)) + 8
    with rasterio.open(WORLD_ZONES) as file:
        wet = file.read(1, window=file.window(west, south, east, north)) >= Zone.B
    row, column = np.nonzero(wet)
    body = ndimage.label(wet, np.ones((3, 3)))[0][wet]
    found = lake_at(north - (row + 0.5) / 60, west + (column + 0.5) / 60)
    bodies = np.unique(body[found == LAKES.index(lake) + 1])
    assert len(bodies)
    assert found[np.isin(body, bodies)].all()


def test_every_lake_that_counts_as_sea_has_a_level():
    lon, lat = np.array([lake.point_on_surface().coords[0] for lake in world_lakes()]).T
    large = np.array([area_km2(lake) > 7800 for lake in world_lakes()])
    large &= WorldZones().at(lat, lon) >= Zone.B
    assert large.sum() > 10
    assert lake_at(lat[large], lon[large]).all()
