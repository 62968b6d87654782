import gzip
import io
import os
import shutil
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
import rasterio
from rasterio.transform import from_origin

import zonecast
from support import refused, warned
from zonecast.base.errors import InputError
from zonecast.base.notices import collecting
from zonecast.scene.land.keys import P452Keys
from zonecast.scene.land.terrain import open_terrain

DATA = Path(__file__).parent / "data"
PATH = {"lat": 44.28, "lon": -71.28, "other_lat": 44.22, "other_lon": -71.22, "freq_ghz": 8}
HEIGHTS = (DATA / "dem-with-hillshade" / "dem.tif").read_bytes()
SHADING = (DATA / "dem-with-hillshade" / "hillshade.tif").read_bytes()
HGT = np.full((1201, 1201), 1500, ">i2").tobytes()


def raster(value, dtype="float32", cells=20, bands=1, crs="EPSG:4326", tags=None, unit=None):
    grid = from_origin(-71.3, 44.3, 0.1 / cells, 0.1 / cells)
    with rasterio.MemoryFile() as memory:
        with memory.open("GTiff", cells, cells, bands, crs, grid, dtype) as file:
            file.write(np.full((bands, cells, cells), value, dtype))
            file.update_tags(**tags or {})
            file.units = (unit,) * bands
        return memory.read()


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            (entry := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def read(folder, files, dem="", **keys):
    """The height in the middle, and all that was said."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    with collecting() as noticed:
        terrain = open_terrain(P452Keys.build({"dem": folder / dem, **keys}))
        height_m = float(terrain.ground_m(44.25, -71.25))
    return height_m, " ".join([*noticed.warnings, *noticed.topics.get("readings", ())])


@pytest.mark.parametrize(
    ("dem", "said"),
    [
        ("dem-with-hillshade", "hillshade.tif (shaded relief)"),
        ("dem.zip", "heights from dem.tif"),
        ("no-crs.asc", "WGS84 is assumed"),
    ],
)
def test_a_download_gives_its_heights_and_says_how(dem, said):
    result = zonecast.path(**PATH, dem=DATA / dem)
    assert result.tables["profile"]["ground_m"].to_numpy() == pytest.approx(1500)
    assert said in " ".join([*result.warnings, *result.readings])


COPERNICUS = {
    "T/DEM/T_DEM.tif": HEIGHTS,
    "T/PREVIEW/T_QL.tif": raster(9, "uint8", bands=3),
    "T/PREVIEW/T_DEM_ABS_QL.tif": SHADING,
    "T/AUXFILES/T_WBM.tif": SHADING,
    "T/AUXFILES/T_HEM.tif": raster(0.5),
    "T/INFO/eula_F.pdf": b"%PDF",
}
NASADEM = {"n44w072.hgt": HGT, "n44w072.num": HGT[: 1201**2], "n44w072.swb": bytes(1201**2)}
BESIDE = {
    "copernicus": (COPERNICUS, "T_QL.tif (a preview)"),
    "nasadem": (NASADEM, "n44w072.num (a mask"),
    "alos": ({"A_DSM.tif": HEIGHTS, "A_MSK.tif": SHADING, "A_STK.tif": SHADING}, "A_MSK.tif"),
    "slope": ({"dem.tif": HEIGHTS, "demSlope.tif": raster(12.5)}, "(a map of slopes)"),
    "float shading": ({"dem.tif": HEIGHTS, "HillShade.tif": raster(0.7)}, "(shaded relief)"),
    "unnamed shading": ({"b.tif": HEIGHTS, "a.tif": SHADING}, "a.tif (values from 0 to 255"),
    "picture": ({"b.tif": HEIGHTS, "a.tif": raster(9, "uint8", bands=4)}, "(a colour picture)"),
    "degrees": ({"b.tif": HEIGHTS, "a.tif": raster(9, unit="degree")}, 'a grid in "degree"'),
    "mac": ({"dem.tif": HEIGHTS, "__MACOSX/._dem.tif": b"\0\5"}, "dem.tif"),
    "place name": ({"north_slope.tif": HEIGHTS, "notes.txt": b"x"}, "north_slope.tif"),
}


@pytest.mark.parametrize("kind", BESIDE)
@pytest.mark.parametrize("pack", [None, zipped, tarred])
def test_what_lies_beside_the_heights_is_passed_over_and_named(tmp_path, kind, pack):
    files, said = BESIDE[kind]
    height_m, words = read(tmp_path, {"d.x": pack(files)}, "d.x") if pack else read(tmp_path, files)
    assert height_m == pytest.approx(1500)
    assert said in words


@pytest.mark.parametrize(
    "files",
    [
        {"order.zip": zipped({"tile.zip": zipped({"dem.tif": HEIGHTS, "hs.tif": SHADING})})},
        {"tile.tar.gz": gzip.compress(tarred(COPERNICUS))},
        {"N44W072.hgt.gz": gzip.compress(HGT, 1)},
        {"dem.zip": zipped({"dem.tif": HEIGHTS}), "dem/dem.tif": HEIGHTS},
        {"höhe {1}/地形.zip": zipped({"höhe.tif": HEIGHTS})},
    ],
    ids=range(5),
)
def test_archives_in_a_folder_are_read_where_they_lie(tmp_path, files):
    assert read(tmp_path, files)[0] == pytest.approx(1500)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("hillshade.tif", SHADING, "hillshade.tif is shaded relief"),
        ("map.tif", raster(9, "uint8", bands=3), "map.tif is a colour picture"),
        ("d.zip", zipped({"hillshade.tif": SHADING, "a.txt": b""}), r"only hillshade.tif \(shaded"),
        ("d.zip", zipped({"dem.tif": HEIGHTS})[:-30], "is not a raster, or is damaged"),
        ("dem.tif", b"<html>Please sign in</html>", "is not a raster, or is damaged"),
    ],
    ids=range(5),
)
def test_what_holds_no_heights_is_refused_with_the_forms_that_dem_takes(
    tmp_path, name, content, cause
):
    with pytest.raises(InputError, match=rf'{cause}.*GeoTIFF.*folder or ZIP.*"copernicus"'):
        read(tmp_path, {name: content}, name)


def test_grids_of_the_same_ground_that_disagree_draw_a_warning(tmp_path):
    _, words = read(tmp_path, {"a.tif": HEIGHTS, "b.tif": raster(12.5)})
    assert "b.tif and a.tif differ by about 1,488 m" in words


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (raster(1.5, unit="km"), ""),
        (raster(1.5, unit="Kilometers"), ""),
        (raster(1.5, tags={"UNITS": "km"}), ""),
        (raster(150_000, unit="centimetres"), ""),
        (raster(1500 / 0.3048, unit="US survey foot"), ""),
        (raster(1500, unit="m a.s.l."), ""),
        (raster(-1500, tags={"positive": "down"}), "declared as depths"),
        (raster(1500, unit="cubits"), 'its unit, "cubits", is not known'),
        (raster(1500, crs="EPSG:4979"), "above the ellipsoid"),
        (raster(1500, tags={"VERTICAL_DATUM": "WGS84 ellipsoid"}), "above the ellipsoid"),
    ],
    ids=range(10),
)
def test_a_declared_unit_or_datum_is_converted_or_named(tmp_path, content, said):
    height_m, words = read(tmp_path, {"dem.tif": content}, "dem.tif")
    assert height_m == pytest.approx(1500, abs=0.01)
    assert said in words if said else not words


def test_a_projected_grid_takes_its_crs_from_the_key_or_from_a_file_added_later(tmp_path):
    grid = b"ncols 2\nnrows 2\nxllcorner 310000\nyllcorner 4892000\ncellsize 10000"
    grid += b"\n1500 1500" * 2
    with refused("no_crs", "dem_crs", key="dem"):
        read(tmp_path, {"d.asc": grid}, "d.asc")
    assert read(tmp_path, {}, "d.asc", dem_crs="EPSG:32619") == (pytest.approx(1500), "")
    with refused("bad_crs", key="dem_crs"):
        read(tmp_path, {}, "d.asc", dem_crs="UTM")
    prj = rasterio.CRS.from_epsg(32619).to_wkt(version="WKT1_ESRI").encode()
    assert read(tmp_path, {"d.prj": prj}, "d.asc") == (pytest.approx(1500), "")


def test_a_large_void_is_interpolated_on_request():
    across = PATH | {"lat": 44.275, "lon": -71.295, "other_lat": 44.275, "other_lon": -71.255}
    with refused("missing_terrain", "fill_voids", key="dem"):
        zonecast.path(**across, dem=DATA / "void.tif")
    result = zonecast.path(**across, dem=DATA / "void.tif", fill_voids=True)
    assert result.tables["profile"]["ground_m"].to_numpy() == pytest.approx(1500)
    assert warned(result, "large_voids")
    with refused("missing_terrain", key="dem"):  # its edge is no void
        zonecast.path(**PATH, dem=DATA / "void.tif", fill_voids=True)


def test_the_voids_of_a_real_dted_tile_are_filled_close_to_copernicus(reference):
    dted = reference / "dem" / "n00_e006_3arc_v2.dt1"
    with rasterio.open(dted) as file:
        row, column = np.nonzero(file.read(1) == file.nodata)
    lat, lon = 1 - row / 1200, 6 + column / 1200
    whole = reference / "copernicus" / "Copernicus_DSM_COG_10_N00_00_E006_00_DEM.tif"
    with collecting():
        with refused("missing_terrain", "fill_voids", key="dem"):
            open_terrain(P452Keys.build({"dem": dted})).ground_m(lat, lon)
        filled = open_terrain(P452Keys.build({"dem": dted, "fill_voids": True})).ground_m(lat, lon)
        error_m = filled - open_terrain(P452Keys.build({"dem": whole})).ground_m(lat, lon)
    assert np.median(np.abs(error_m)) < 40


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="needs Linux's list of open files")
def test_a_dem_does_not_stay_open_after_a_study(tmp_path):
    dem = shutil.copy(DATA / "dem-with-hillshade" / "dem.tif", tmp_path)
    zonecast.path(**PATH, dem=dem).runs[0].ground(44.25, -71.25)
    zonecast.path(**PATH, dem=shutil.copy(dem, tmp_path / "again.tif"))
    held = [os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()]
    assert not [path for path in held if path.startswith(str(tmp_path))]


@pytest.mark.parametrize("name", ["坡度", "a_Hangneigung", "pendiente", "TDM1_AMP", "gmted_std075"])
def test_a_finer_grid_that_is_named_as_something_else_is_passed_over(tmp_path, name):
    height_m, said = read(tmp_path, {"dem.tif": HEIGHTS, f"{name}.tif": raster(12, cells=400)})
    assert height_m == pytest.approx(1500) and f"{name}.tif" in said
