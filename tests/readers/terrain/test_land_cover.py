"""Land cover as clutter, and as ground not to build on."""

from pathlib import Path

import numpy as np
import pytest
import rasterio

import zonecast
from support import refused, warned

SAVED = Path(__file__).parents[1] / "saved"
PATH = {
    "lat": 51.95, "lon": 20, "other_lat": 51.95, "other_lon": 20.2, "freq_ghz": 3.9,
    "time_pct": 20, "height_m": 30,
}  # fmt: skip


def loss_db(**keys):
    return zonecast.path(**PATH, **keys).tables["paths"]["loss_db"][0]


def recoded(folder, codes):
    """The saved map of classes 10, 30 and 40, with other codes and no palette."""
    with rasterio.open(SAVED / "land-cover.tif") as file:
        cells, profile = file.read(1), file.profile | {"dtype": "int16", "nodata": None}
    with rasterio.open(folder / "cover.tif", "w", **profile) as file:
        file.write(np.select([cells == 10, cells == 30], codes[:2], codes[2]).astype("int16"), 1)
    return folder / "cover.tif"


def test_worldcover_is_known_by_its_colours():
    heights_db = loss_db(clutter=SAVED / "land-cover-heights.tif")
    assert loss_db(clutter=SAVED / "land-cover.tif") == heights_db == pytest.approx(126.1, abs=0.05)


@pytest.mark.parametrize(
    ("codes", "classes"),
    [
        ((10, 30, 40), "worldcover"), ((41, 71, 82), "nlcd"), ((312, 231, 211), "corine"),
        ((24, 18, 12), "corine"), ((7, 2, 3), [{"class": 7, "height_m": 15}]),
    ],
)  # fmt: skip
def test_each_legend_gives_trees_15_m(tmp_path, codes, classes):
    result = zonecast.path(**PATH, clutter=recoded(tmp_path, codes), clutter_classes=classes)
    heights = zonecast.path(**PATH, clutter=SAVED / "land-cover-heights.tif")
    assert result.tables["profile"]["clutter_m"].equals(heights.tables["profile"]["clutter_m"])
    assert result.tables["profile"]["clutter_m"].max() == 15


def test_classes_are_never_heights_in_silence(tmp_path):
    with refused("clutter_is_classes", "NLCD"):
        loss_db(clutter=recoded(tmp_path, (41, 71, 82)))
    with refused("unknown_classes"):
        loss_db(clutter=recoded(tmp_path, (41, 71, 82)), clutter_classes="worldcover")
    for codes in ((18, 0, 41), (10, 30, 30), (111, 0, 10)):
        other = zonecast.path(**PATH, clutter=recoded(tmp_path, codes))
        assert warned(other, "clutter_is_classes"), codes
    small = recoded(tmp_path, (7, 2, 3))
    assert warned(zonecast.path(**PATH, clutter=small), "clutter_is_classes")
    stated = zonecast.path(**PATH, clutter=small, clutter_classes="heights")
    assert not warned(stated, "clutter_is_classes")


@pytest.mark.parametrize(
    ("codes", "like_classes"),
    [
        ((10, 10, 10), True), ((50, 50, 50), True), ((10, 0, 0), True), ((10, 0, 30), True),
        ((22, 22, 22), True), ((25, 25, 25), True), ((18, 0, 0), True),
        ((15, 0, 0), False), ((15, 0, 10), False), ((0, 0, 0), False),
    ],
)  # fmt: skip
def test_a_clip_with_one_or_two_classes_is_not_heights_in_silence(tmp_path, codes, like_classes):
    result = zonecast.path(**PATH, clutter=recoded(tmp_path, codes))
    assert warned(result, "clutter_is_classes") == like_classes


def test_a_surface_model_is_no_clutter():
    for dem in (SAVED / "bare-earth.tif", None):
        with refused("clutter_is_surface", key="clutter"):
            loss_db(dem=dem, clutter=SAVED / "surface.tif")
    above = loss_db(dem=SAVED / "bare-earth.tif", clutter=SAVED / "surface-minus-bare.tif")
    assert above == pytest.approx(126.1, abs=0.05)


def test_a_low_surface_model_is_known_by_its_dem(tmp_path):
    for name in ("bare-earth.tif", "surface.tif"):
        with (
            rasterio.open(SAVED / name) as old,
            rasterio.open(tmp_path / name, "w", **old.profile) as new,
        ):
            new.write(old.read() - 38)
    with refused("clutter_is_surface"):
        loss_db(dem=tmp_path / "bare-earth.tif", clutter=tmp_path / "surface.tif")


@pytest.mark.parametrize(("west", "surface"), [(-1.76, True), (1.0, False)])
def test_zeros_at_sea_do_not_hide_a_low_surface_model(tmp_path, west, surface):
    """The western half is 0: the Bay of Biscay in one place, and open fields in the other."""
    cells = np.random.default_rng(0).uniform(12, 38, (100, 100)).astype("float32")
    cells[:, :50] = 0
    grid = {"crs": 4326, "transform": rasterio.Affine(0.009, 0, west, 0, -0.002, 44.4)}
    with rasterio.open(
        tmp_path / "top.tif", "w", "GTiff", 100, 100, 1, dtype="float32", **grid
    ) as file:
        file.write(cells, 1)
    ends = {"lat": 44.3, "lon": west + 0.6, "other_lat": 44.3, "other_lon": west + 0.8}
    result = zonecast.path(**PATH | ends, clutter=tmp_path / "top.tif")
    assert warned(result, "clutter_is_surface") == surface


def test_the_real_worldcover_and_corine(reference):
    folder = reference / "land_cover"
    island = PATH | {"lat": 0.2, "lon": 6.55, "other_lat": 0.34, "other_lon": 6.72}
    tile = folder / "ESA_WorldCover_10m_2021_v200_N00E006_Map.tif"
    clutter_m = zonecast.path(**island, clutter=tile).tables["profile"]["clutter_m"]
    assert clutter_m.max() == clutter_m.median() == 15  # São Tomé is forest
    with refused("clutter_is_classes", "CORINE"):
        loss_db(clutter=folder / "corine_crop.tif")


def test_siting_keeps_off_the_excluded_classes():
    link = {
        "tx_lat": 52.2, "tx_lon": 20, "rx_lat": 52.3, "rx_lon": 20, "freq_ghz": 3.9,
        "bandwidth_mhz": 28, "power_dbw": -20, "tx_gain_dbi": 38,
    }  # fmt: skip
    with rasterio.open(cover := SAVED / "land-cover.tif") as file:
        cells = file.read(1)
        places = [file.xy(*np.argwhere(cells == code)[30]) for code in (10, 30, 40)]
    study = {
        "links": [link], "freq_ghz": 3.9, "bandwidth_mhz": 28, "diameter_m": 9, "sat_lon": 20,
        "criterion": "i_over_n", "noise_temp_k": 100, "land_cover": cover,
    }  # fmt: skip
    shortlist = [{"name": n, "lat": y, "lon": x} for n, (x, y) in zip("abc", places, strict=True)]
    result = zonecast.siting(
        **study, exclude_classes="forest, 40", shortlist=shortlist, sites=2,
        area=[19.96, 51.86, 20.24, 52.04], resolution_m=1000,
    )  # fmt: skip
    sites = result.layers["sites"]
    assert set(sites["site"][sites["status"] == "excluded"]) == {"a", "c"}
    with rasterio.open(cover) as file:
        found = sites[sites["status"] != "excluded"][["lon", "lat"]].to_numpy()
        assert len(found) == 3 and {int(code[0]) for code in file.sample(found)} == {30}
    with refused("unknown_classes", "wetland", key="exclude_classes"):
        zonecast.siting(**study, exclude_classes=["swamp"], shortlist=shortlist)
