import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from support import refused
from zonecast.geo.contours import Contours
from zonecast.geo.geodesy import area_km2, earth_centred_km, geodesic, look_at
from zonecast.geo.grids import grid_in_degrees, grid_in_metres, share_pct, surface_km2
from zonecast.geo.rings import circle
from zonecast.geo.visibility import elevation_ring, lat_lon, strike_km, visible_area

PLACES = [(45, 10), (-17, 179.5), (10, -179), (88, 60), (-90, 0)]


@pytest.mark.parametrize(("lat", "lon"), PLACES)
def test_a_contour_of_distance_is_the_geodesic_circle(lat, lon):
    grid = grid_in_degrees(circle(lat, lon, 900), 0.2)
    contours = Contours.of(grid, geodesic(lat, lon, grid.lat[:, None], grid.lon)[0])
    near, wanted = contours.below(600), circle(lat, lon, 600)
    assert near.is_valid
    assert shapely.box(-180, -90, 180, 90).covers(near)
    assert surface_km2(near ^ wanted) < 0.002 * surface_km2(wanted)
    assert grid.inside(wanted).sum() * 0.2**2 == pytest.approx(wanted.area, rel=0.02)


def test_a_grid_across_180_is_narrow_and_square_on_the_ground():
    grid = grid_in_metres(circle(60, 180, 20), 500)
    assert grid.shape == pytest.approx((80, 80), abs=1)
    assert geodesic(60, grid.lon[0], 60, grid.lon[1])[0] == pytest.approx(0.5, rel=0.01)


def test_too_many_pixels_are_refused_with_a_step_that_fits():
    area = shapely.box(0, 0, 100, 50)
    with refused("limit", "0.014", key="resolution_deg"):
        grid_in_degrees(area, 0.001)
    assert grid_in_degrees(area, 0.014).shape == (3572, 7143)


@settings(max_examples=30)
@given(st.integers(0, 10_000), st.sampled_from(PLACES))
def test_contours_of_noise_with_gaps_are_valid_and_do_not_overlap(seed, place):
    grid, random = grid_in_degrees(circle(*place, 700), 2), np.random.default_rng(seed)
    values = random.choice([-np.inf, -1, 0, 1, 2.5, np.inf, np.nan], grid.shape)
    above, below = Contours.of(grid, values).above(0), Contours.of(grid, values).below(0)
    assert above.is_valid
    assert below.is_valid
    assert (above & below).area < 1e-9


@settings(max_examples=60)
@given(st.integers(0, 10_000), st.sampled_from([0, 0.02, 0.3]))
def test_contours_of_smooth_noise_are_valid_though_few_are_checked(seed, gaps):
    grid, random = grid_in_degrees(shapely.box(6, 50, 7, 51), 0.08), np.random.default_rng(seed)
    values = random.normal(size=grid.shape) ** 9  # so that many lie very near the level
    values[random.random(grid.shape) < gaps] = np.nan
    contours = Contours.of(grid, values if seed % 2 else np.cbrt(values))
    assert all(area.is_valid for area in (contours.below(0), contours.between(0, 0.5)))


def test_surface_matches_the_wgs84_ellipsoid_and_pyproj():
    assert surface_km2(shapely.box(-180, -90, 180, 90)) == pytest.approx(510_065_622, rel=1e-4)
    assert surface_km2(circle(70, 20, 500)) == pytest.approx(area_km2(circle(70, 20, 500)), 2e-4)
    north = np.array([shapely.box(0, 0, 10, 90)])
    assert share_pct(north, shapely.box(-5, 0, 15, 30)) == pytest.approx([50], abs=0.2)


@given(
    st.floats(-90, 90), st.floats(-180, 180), st.sampled_from([100, 800, 35786, 2e6]),
    st.sampled_from([0, 5, 60, 89]),
)  # fmt: skip
def test_an_elevation_ring_sees_the_satellite_at_that_elevation(lat, lon, altitude_km, elevation):
    satellite_km = earth_centred_km(lat, lon, altitude_km)
    ring = elevation_ring(satellite_km, elevation)
    assert np.abs(look_at(*ring, satellite_km)[1] - elevation).max() < 1e-6
    area = visible_area(satellite_km, elevation)
    assert area.is_valid
    assert area.intersects(shapely.Point(lon, lat))


def test_a_ray_strikes_the_place_it_is_aimed_at_or_misses():
    satellite_km = earth_centred_km(0, 172, 35786)
    rays = np.array([earth_centred_km(55, -160) - satellite_km, satellite_km, [0, 0, 1]])
    lat, lon = lat_lon(strike_km(satellite_km, rays))
    assert (lat[0], lon[0]) == pytest.approx((55, -160))
    assert np.isnan(lat[1:]).all()
