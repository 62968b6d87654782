import math

import numpy as np
import pytest
import rasterio
from numba import njit
from rasterio.warp import transform

from landscapes import JACKSBORO, LAT, LON, hills, write_dem
from support import refused, warned
from zonecast.base.notices import collecting
from zonecast.geo.geodesy import destination
from zonecast.geo.terrain import Terrain
from zonecast.propagation.p452 import P452, Air, elementary
from zonecast.propagation.p452.bulk import atlas as atlases
from zonecast.propagation.p452.bulk.atlas import Atlas
from zonecast.propagation.p452.bulk.estimates import RAY_AZIMUTHS_DEG, Estimates
from zonecast.propagation.p452.bulk.pairs import Pairs
from zonecast.readers.terrain.heights import read_heights
from zonecast.scene.land.skyline import trace_horizon
from zonecast.schema.source import Source

TIMES = [0.01, 1, 50]


@pytest.fixture(autouse=True)
def noticed():
    with collecting() as notices:
        yield notices


def model(dem=None, clutter=None, **more):
    files = ((dem, "dem"), (clutter, "clutter"))
    heights = (file and read_heights(Source.of(file), key) for file, key in files)
    return P452(Terrain(*heights, **more), Air(45, 325))


def scene(p452, lat, lon, masts_km, cells_km, outward=False, freq_ghz=4.0, masts=12):
    """Masts between two distances from a point, and 30 cells round it."""
    random = np.random.default_rng(0)
    masts = destination(lat, lon, random.uniform(0, 360, masts), random.uniform(*masts_km, masts))
    cells = destination(lat, lon, random.uniform(0, 360, 30), random.uniform(0, cells_km, 30))
    atlas = Atlas.between(p452.terrain, *cells, *masts)
    ends = atlas.places(*masts, 30.0), np.full(len(masts[0]), freq_ghz), atlas.places(*cells, 8.0)
    return Pairs.of(p452, atlas.sheets(), *ends, outward)


def every_pair(pairs):
    return np.divmod(np.arange(len(pairs.masts) * len(pairs.cells)), len(pairs.cells))


def errors_db(pairs, quick=True):
    """Against profiles cut from the files."""
    mast, cell = every_pair(pairs)
    ends = [(each.lat, each.lon, each.height_m) for each in (pairs.masts[mast], pairs.cells[cell])]
    first, last = reversed(ends) if pairs.outward else ends
    exact = pairs.model.paths(*first, *last, pairs.lines["f"][0], TIMES)
    found = pairs.traced(mast, cell, TIMES)[0] if quick else pairs.losses(mast, cell, TIMES)
    assert found.azimuth_deg == pytest.approx(exact.azimuth_deg, abs=0.01)
    assert found.back_azimuth_deg == pytest.approx(exact.back_azimuth_deg, abs=0.01)
    assert np.median(np.abs(found.horizon_deg - exact.horizon_deg)) < 0.05
    return np.abs(found.loss_db() - exact.loss_db())


def test_elementary_functions_have_ten_digits():
    @njit
    def ours(x):
        small = elementary.sin(x), elementary.asin(x), elementary.atan2(x - 0.5, 0.3 - x)
        return (elementary.lg(x**40), elementary.exp(200 * x - 100), *small)

    for x in np.linspace(0.001, 1, 400):
        small = math.sin(x), math.asin(x), math.atan2(x - 0.5, 0.3 - x)
        lg, exp, *rest = ours(x)
        assert [lg, *rest] == pytest.approx([40 * math.log10(x), *small], abs=2e-10)
        assert exp == pytest.approx(math.exp(200 * x - 100), rel=2e-10, abs=0)


@pytest.mark.parametrize("outward", [False, True])
def test_traced_pairs_equal_their_own_paths_on_real_terrain(outward):
    pairs = scene(model(JACKSBORO, step_m=83), 36.59, -84.245, (0, 14), 8, outward)
    assert errors_db(pairs).max() < 0.05


def test_so_they_do_on_a_projected_dem_with_clutter_on_another_grid(tmp_path):
    (east,), (north,) = transform(4326, 32614, [LON + 2], [LAT])
    km = np.arange(-150, 150) / 10
    grid = rasterio.Affine(100, 0, east - 15_000, 0, -100, north + 15_000)
    with rasterio.open(
        tmp_path / "utm.tif", "w", "GTiff", 300, 300, 1, 32614, grid, "float32"
    ) as file:
        file.write(hills(np.random.default_rng(1), 100)(km[:, None], km), 1)
    woods = write_dem(
        tmp_path / "woods.tif", lambda n, e: 18.0 * (np.sin(n) * np.cos(2 * e) > 0), lon=LON + 2
    )
    pairs = scene(model(tmp_path / "utm.tif", woods, step_m=40), LAT, LON + 2, (0, 14), 8)
    assert errors_db(pairs).max() < 0.05


def test_a_path_of_hundreds_of_km_follows_its_geodesic(tmp_path):
    dem = write_dem(tmp_path / "far.tif", hills(np.random.default_rng(2), 200), 8, 0.04, lat=58)
    pairs = scene(model(dem, step_m=1000), 58, LON, (200, 350), 20)
    assert np.percentile(errors_db(pairs), 99) < 0.2


@pytest.mark.parametrize("place", [(52, 3.8), (65, 179.99)], ids=["Holland", "180°"])
def test_coasts_are_where_the_zones_put_them(place):
    assert np.percentile(errors_db(scene(model(), *place, (5, 90), 15)), 95) < 0.3


def test_paths_past_a_pole_are_cut_from_the_files():
    assert errors_db(scene(model(), -89.7, 0, (5, 60), 5, masts=3), quick=False).max() < 0.01


def test_a_dem_too_large_to_hold_keeps_its_detail_near_the_cells(tmp_path, monkeypatch):
    """Rough for 15 km round the cells, and level beyond."""
    rough = hills(np.random.default_rng(3), 100)
    dem = write_dem(
        tmp_path / "wide.tif",
        lambda n, e: np.where(np.hypot(n, e) < 15, rough(n, e), 400),
        0.6,
        0.002,
    )
    monkeypatch.setitem(atlases._MOST_NODES, atlases.GROUND, 10_000)
    pairs = scene(model(dem), LAT, LON, (35, 50), 2)
    assert pairs.sheets[atlases.GROUND].size < 20_000
    assert np.percentile(errors_db(pairs), 99) < 0.05  # two horizons that tie may change places


def test_a_gap_on_a_path_is_an_error_or_takes_the_fallback(tmp_path, noticed):
    dem = write_dem(
        tmp_path / "moat.tif", lambda n, e: np.where(np.abs(np.hypot(n, e) - 6) < 1, np.nan, 200)
    )
    pairs = scene(model(dem), LAT, LON, (9, 14), 3)
    with refused("missing_terrain", key="dem"):
        pairs.losses(*every_pair(pairs), TIMES)
    pairs = scene(model(dem, fallback_ground_m=200.0), LAT, LON, (9, 14), 3)
    assert warned(noticed, "fallback_ground", "200 m")
    assert errors_db(pairs).max() < 0.05


def estimated_db(pairs):
    """As (mast, time, cell), between 0 dBi antennas; and the traced losses likewise."""
    estimates = Estimates.of(pairs, TIMES)
    shares = np.zeros((len(pairs.masts), len(TIMES), len(pairs.cells)), np.float32)
    knots, rays = np.zeros(len(estimates.knots)), np.zeros(estimates.skylines.shape)
    claims, excess_db = shares[:, 0].copy(), knots + np.full((3, 1), 150.0)
    estimates.fill(shares, claims, slice(None), TIMES, knots, excess_db, rays, np.inf)
    assert (claims >= shares.max(axis=1)).all()
    traced_db = pairs.losses(*every_pair(pairs), TIMES).loss_db().reshape(3, len(pairs.masts), -1)
    return 150 - 10 * np.log10(shares), traced_db.swapaxes(0, 1)


@pytest.mark.parametrize("freq_ghz", [2.0, 8.4, 26.0])
def test_on_a_smooth_earth_an_estimate_is_near_the_loss_and_hardly_above_it(freq_ghz):
    found_db, traced_db = estimated_db(scene(model(), LAT, LON, (25, 300), 5, freq_ghz=freq_ghz))
    assert np.median(np.abs(found_db - traced_db)) < 0.2
    assert (found_db - traced_db).max() < 1.5


@pytest.mark.parametrize("seed", range(6))
def test_bounds_hold_on_any_terrain(seed, tmp_path):
    """No loss, traced or estimated, is under the least; no cell's horizon is above the true one."""
    random = np.random.default_rng(seed)
    dem = write_dem(tmp_path / "hills.tif", hills(random, 10 ** random.uniform(0, 3)), 0.8, 0.005)
    freq_ghz = 10 ** random.uniform(-0.7, 1.6)
    pairs = scene(model(dem), LAT, LON, (14, 60), 3, seed % 2 == 1, freq_ghz, masts=40)
    distance_km = pairs.losses(*every_pair(pairs), [50]).distance_km.reshape(40, -1)
    least_db = np.stack([pairs.model.least_loss_db(distance_km, freq_ghz, p) for p in TIMES], 1)
    for loss_db in estimated_db(pairs):
        assert (loss_db >= least_db - 0.01).all()
    here = pairs.cells.lat[0], pairs.cells.lon[0], 8.0
    true = trace_horizon(pairs.model.terrain, *here, 3.75, radius_km=42, k_factor=157 / 112)
    estimates = Estimates.of(pairs, TIMES)
    sought = estimates.skylines["d"][:, 0] > 0
    assert (estimates.horizons_deg[:, 0] < true.at(RAY_AZIMUTHS_DEG)[0] + 0.05)[sought].all()
