"""The maps' projections against PROJ, and what they do at their cuts."""

import numpy as np
import pytest
import shapely
from pyproj import Geod, Proj

from zonecast.geo.countries import world_countries
from zonecast.schema.presentation import Style, Symbol
from zonecast.schema.result import Raster
from zonecast.writers.images import packed_values
from zonecast.writers.view import PolarView, StationView, View, WideView, pixel_centres, true_edges
from zonecast.writers.webdata import _thinned

RANDOM = np.random.default_rng(0)
LON, LAT = RANDOM.uniform(-180, 180, 200), RANDOM.uniform(-15, 84, 200)


@pytest.mark.parametrize(
    ("view", "words"),
    [
        (View(170), "+proj=merc"),
        (WideView(170), "+proj=eqearth"),
        (PolarView(170), "+proj=aeqd +lat_0=90"),
    ],
)
def test_a_view_agrees_with_proj_both_ways(view, words):
    xy = shapely.get_coordinates(view.project(shapely.points(LON, LAT)))
    assert abs(xy.T - Proj(f"{words} +lon_0=170 +R=6378137")(LON, LAT)).max() < 1
    lon, lat = view.lon_lat(*xy.T)
    assert ((lon - LON + 180) % 360 - 180, lat) == (
        pytest.approx(0, abs=1e-4),
        pytest.approx(LAT, abs=1e-4),
    )


@pytest.mark.parametrize(("lat", "lon"), [(78.23, 15.41), (-17.8, 179.9), (-90, 0)])
def test_distances_and_azimuths_from_a_station_are_true(lat, lon):
    azimuth_deg, metres = np.arange(0, 360, 10.0), np.linspace(1e4, 1.2e6, 36)
    ends = Geod(ellps="WGS84").fwd([lon] * 36, [lat] * 36, azimuth_deg, metres)[:2]
    x, y = shapely.get_coordinates(StationView(lon, lat).project(shapely.points(*ends))).T
    turn = np.radians(azimuth_deg)
    assert np.hypot(x - metres * np.sin(turn), y - metres * np.cos(turn)).max() < 1


@pytest.mark.parametrize("name", ["Russia", "Antarctica", "Brazil"])
def test_no_border_is_drawn_where_the_map_or_the_data_are_cut(name):
    countries, view = world_countries(), WideView(125)  # cut at 55° W
    shapes = countries.shapes[(countries.table["country"] == name).to_numpy(bool)]
    cuts = shapely.multilinestrings([[(x, -90), (x, 90)] for x in (-55, 180, 305)]).buffer(0.01)
    assert view.cuts(shapes).all()
    assert (view.place(true_edges(shapes))[0] & cuts).length < 1
    assert (view.place(shapely.boundary(shapes))[0].length) > 100
    assert shapely.length(true_edges(shapes)) > 0.5 * shapely.length(shapes)


def test_values_that_do_not_fit_are_thinned_and_not_called_exact():
    raster = Raster(RANDOM.uniform(100, 200, (300, 300)), (0, 0, 1, 1), "loss_db")
    style = Style("Loss", (Symbol("any"),))
    assert packed_values(raster, style, 300_000)["exact"]
    thinned = packed_values(raster, style, 30_000)
    assert not thinned["exact"] and len(thinned["packed"]) * 0.75 <= 30_002


def test_the_pixels_round_a_station_are_placed_to_a_tenth_of_their_size():
    view, (x, y) = StationView(179, 60), pixel_centres((-8e5, -7e5, 8e5, 7e5), 400, 350)
    lon, lat = view.lon_lat(x, y)
    back = Proj(proj="aeqd", lat_0=60, lon_0=179, ellps="WGS84")(lon, lat)
    assert np.hypot(back[0] - x, back[1] - y).max() < 400


def test_a_long_edge_follows_its_parallel_on_a_map_round_a_station():
    ragged = shapely.Point(10, 60).buffer(1, 2000)
    shapes = np.array(
        [shapely.multipolygons([box]) for box in (shapely.box(0, 55, 20, 65), ragged)]
    )
    view = StationView(10, 60)
    assert view.box_of(shapes[:1])[1] == pytest.approx(-557e3, rel=0.01)  # 5° of latitude
    assert view.box_of(shapes[1:]) == pytest.approx(view.project(shapes)[1].bounds, abs=5)


def test_a_zone_of_very_many_corners_is_thinned_and_keeps_its_islets_and_holes():
    islet, hole = shapely.box(12, 50, 12.00001, 50.00001), shapely.box(10, 50, 10.00001, 50.00001)
    zone = shapely.multipolygons([shapely.Point(10, 50).buffer(1, 20_000) - hole, islet])
    line = zone.geoms[0].exterior
    thinned = _thinned(np.array([line, zone]), np.full(2, 1e-3))
    assert (shapely.get_num_coordinates(thinned) < 200).all()
    assert thinned[1].covers(islet) and not thinned[1].intersects(hole.centroid)
    assert thinned[1].geoms[0].exterior.hausdorff_distance(line) <= 1e-3
