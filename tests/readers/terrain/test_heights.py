import zipfile

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Transformer
from rasterio.transform import Affine, from_origin

from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_terrain

STEP = 0.001
GRID = from_origin(10, 49, STEP, STEP)  # inland, in Bavaria
RANDOM = np.random.default_rng(0)
LAT, LON = RANDOM.uniform(48.41, 48.99, 500), RANDOM.uniform(10.01, 10.59, 500)


def plane(lat, lon):
    """Bilinear interpolation gives a plane back exactly."""
    return 300 + 900 * (lat - 48) + 400 * (lon - 10)


def cells(grid=GRID, shape=(600, 600), crs=4326):
    row, column = np.indices(shape) + 0.5
    x, y = grid.a * column + grid.b * row + grid.c, grid.d * column + grid.e * row + grid.f
    return plane(*Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)[::-1])


def write(path, values, grid=GRID, crs="EPSG:4326", driver="GTiff", nodata=None, **properties):
    with rasterio.open(
        path, "w", driver=driver, height=values.shape[0], width=values.shape[1], count=1,
        dtype="float32", crs=crs, transform=grid, nodata=nodata,
    ) as file:  # fmt: skip
        file.write(values.astype("float32"), 1)
        for name, value in properties.items():
            setattr(file, name, (value,))
    return path


def opened(dem, **more):
    return open_terrain(P452Keys.build({"dem": dem, **more}))


def quarters(folder, left_out=None):
    folder.mkdir()
    for n, (row, column) in enumerate([(0, 0), (0, 300), (300, 0), (300, 300)]):
        grid = from_origin(10 + column * STEP, 49 - row * STEP, STEP, STEP)
        if n != left_out:
            write(folder / f"{n}.tif", cells(grid, (300, 300)), grid)
    return folder


@pytest.mark.parametrize(
    ("crs", "grid"),
    [
        ("EPSG:4326", GRID),
        ("EPSG:4326", Affine(STEP, 0, 10, 0, STEP, 48.2)),  # rows run north
        ("EPSG:32632", from_origin(565_000, 5_435_000, 100, 100)),
        ("EPSG:3035", from_origin(4_310_000, 2_882_000, 100, 100)),  # northing is its first axis
        ("EPSG:32632", Affine(100, 5, 560_000, 5, -100, 5_431_000)),  # rotated
    ],
)
def test_a_plane_reads_back_in_any_crs(tmp_path, crs, grid):
    terrain = opened(write(tmp_path / "dem.tif", cells(grid, (800, 800), crs), grid, crs))
    assert terrain.ground_m(LAT, LON) == pytest.approx(plane(LAT, LON), abs=0.01)
    profile = terrain.profiles(48.5, 10.3, 48.9, 10.3)
    assert profile.ground_m == pytest.approx(np.linspace(870, 1230, len(profile.zone)), abs=0.02)


def test_tiles_join_without_a_seam_and_side_files_are_ignored(tmp_path):
    folder = quarters(tmp_path / "tiles")
    (folder / "README").write_text("Tiles")
    write(folder / "0_num.tif", np.ones((300, 300)))
    lat, lon = np.append(LAT, [48.7, 48.7002]), np.append(LON, [10.3, 10.2998])
    assert opened(folder).ground_m(lat, lon) == pytest.approx(plane(lat, lon), abs=0.001)


def test_a_finer_tile_wins_and_a_coarser_fills_round_it(tmp_path):
    write(tmp_path / "coarse.tif", np.full((10, 10), 100), from_origin(10, 49, 0.1, 0.1))
    write(tmp_path / "fine.tif", np.full((100, 100), 200))
    assert opened(tmp_path).ground_m(np.array([48.95, 48.5]), 10.05) == pytest.approx([200, 100])


def test_two_rasters_of_the_same_ground_are_refused(tmp_path):
    for name in ("dsm.tif", "dtm.tif"):
        write(tmp_path / name, np.ones((9, 9)))
    with refused("ambiguous", "dsm.tif", "dtm.tif", key="dem"):
        opened(tmp_path)


def test_the_gap_in_a_vrt_is_not_read_as_zero(tmp_path):
    quarters(tmp_path / "tiles", left_out=3)
    sources = "".join(
        f'<SimpleSource><SourceFilename relativeToVRT="1">tiles/{n}.tif</SourceFilename>'
        '<SrcRect xOff="0" yOff="0" xSize="300" ySize="300"/>'
        f'<DstRect xOff="{x}" yOff="{y}" xSize="300" ySize="300"/></SimpleSource>'
        for n, (x, y) in enumerate([(0, 0), (300, 0), (0, 300)])
    )
    (tmp_path / "dem.vrt").write_text(
        '<VRTDataset rasterXSize="600" rasterYSize="600"><SRS>EPSG:4326</SRS>'
        "<GeoTransform>10, 0.001, 0, 49, 0, -0.001</GeoTransform>"
        f'<VRTRasterBand dataType="Float32" band="1">{sources}</VRTRasterBand></VRTDataset>'
    )
    terrain = opened(tmp_path / "dem.vrt")
    assert terrain.ground_m(48.8, 10.5) == pytest.approx(plane(48.8, 10.5), abs=0.001)
    with refused("missing_terrain", "48.5000", "10.5000", key="dem"):
        terrain.ground_m(48.5, 10.5)


@pytest.mark.parametrize(
    ("void", "nodata"), [(-1, -1), (np.nan, None), (-32768, None), (-9999, None)]
)
@pytest.mark.filterwarnings("ignore:dem.tif has small voids")
def test_a_small_void_is_filled_and_reported_and_a_large_one_stops(tmp_path, void, nodata):
    values = cells()
    values[253:258, 253:258] = values[400:450, 400:450] = void  # the first lies across blocks
    dem = write(tmp_path / "dem.tif", values, nodata=nodata)
    with collecting() as noticed:
        assert opened(dem).ground_m(48.745, 10.255) == pytest.approx(plane(48.745, 10.255), abs=1)
    assert warned(noticed, "small_voids")
    with refused("missing_terrain", "dem.tif", "48.5", key="dem"):
        opened(dem).profiles(48.575, 10.1, 48.575, 10.55)
    assert np.isnan(opened(dem).known_ground_m(48.575, 10.425))
    with collecting() as noticed:
        assert opened(dem, fallback_ground_m=450).ground_m(48.575, 10.425) == 450
    assert warned(noticed, "fallback_ground", "450 m")


def test_sea_is_level_whether_deep_or_missing_but_low_land_stays_low(tmp_path):
    write(tmp_path / "biscay.tif", np.full((10, 10), -3000), from_origin(-6, 46, 0.1, 0.1))
    write(tmp_path / "dead-sea.tif", np.full((10, 10), -400), from_origin(35, 32, 0.1, 0.1))
    with collecting() as noticed:
        found = opened(tmp_path).ground_m(np.array([45.5, 30, 31.5]), np.array([-5.5, -40, 35.5]))
    assert found == pytest.approx([0, 0, -400])
    assert warned(noticed, "below_sea_level")


@pytest.mark.parametrize("west", [-180, 0])
def test_a_world_grid_has_no_gap_at_its_seam(tmp_path, west):
    dem = write(tmp_path / "dem.tif", np.full((180, 360), 50), from_origin(west, 90, 1, 1))
    for ends in ((66, 179, 67, -179), (45, -1, 45, 1), (89.9, 0, 89.9, 180)):
        assert opened(dem).profiles(*ends).ground_m == pytest.approx(50)


def test_scale_offset_and_feet_are_honoured(tmp_path):
    values = np.full((9, 9), 1000)
    scaled = write(tmp_path / "scaled.tif", values, scales=0.1, offsets=5)
    feet = write(tmp_path / "feet.tif", values, units="ft")
    compound = write(tmp_path / "navd88.tif", values, crs="EPSG:4269+6360")
    found = [opened(dem).ground_m(48.995, 10.005) for dem in (scaled, feet, compound)]
    assert found == pytest.approx([105, 304.8, 304.8], abs=0.001)


def test_a_zipped_srtm_tile(tmp_path):
    with zipfile.ZipFile(tmp_path / "N48E010.hgt.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("N48E010.hgt", np.full((1201, 1201), 321, ">i2").tobytes())
    assert opened(tmp_path).ground_m(48.5, 10.5) == pytest.approx(321)


def test_srtm_tile_gives_its_own_posts_and_fills_its_void(reference):
    dem = reference / "dem" / "N50E006.hgt"
    posts = np.fromfile(dem, ">i2").reshape(1201, 1201)
    row, column = np.indices(posts.shape)
    with collecting():
        found = opened(dem, zone="A2").ground_m(51 - row / 1200, 6 + column / 1200)
    void = posts == -32768
    assert np.abs(found - posts)[~void].max() < 1e-3
    assert 0 < found[void][0] < 700


def test_clutter_is_open_ground_where_it_has_no_data(tmp_path):
    clutter = write(tmp_path / "trees.tif", np.full((100, 100), 15))
    with collecting() as noticed:
        found = opened(None, clutter=clutter).clutter_m(np.array([48.95, 48.5]), 10.05)
    assert found == pytest.approx([15, 0])
    assert warned(noticed, "open_ground")


@pytest.mark.filterwarnings("ignore")
def test_what_is_not_a_dem_is_refused(tmp_path):
    with refused("ambiguous", key="dem"):
        opened(tmp_path)
    with refused("no_crs", key="dem"):
        opened(write(tmp_path / "bare.tif", np.ones((9, 9)), from_origin(5e5, 5e6, 30, 30), None))
    with refused("bad_crs", key="dem"):
        opened(write(tmp_path / "utm.tif", np.ones((9, 9)), from_origin(5e5, 5e6, 30, 30)))


@settings(max_examples=60)
@given(st.integers(0, 2000), st.integers(0, 420), st.binary(max_size=4))
@pytest.mark.filterwarnings("ignore")
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, cut, place, noise):
    path = write(tmp_path_factory.mktemp("dem") / "dem.tif", np.full((20, 20), 7))
    data = bytearray(path.read_bytes())
    data[place : place + len(noise)] = noise
    path.write_bytes(data[: len(data) - cut * (cut % 2)])
    try:
        assert np.isfinite(opened(path).ground_m(48.99, 10.01))
    except InputError as error:
        assert error.key == "dem"
