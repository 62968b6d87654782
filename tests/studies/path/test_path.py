import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import zonecast
from support import EXAMPLES, refused, warned
from zonecast.base.errors import InputError
from zonecast.readers.terrain.profile import read_profile
from zonecast.schema.source import Source

ENDS = {"lat": 36.59, "lon": -84.275, "other_lat": 36.65, "other_lon": -84.18, "freq_ghz": 8}
DEM = EXAMPLES / "jacksboro" / "jacksboro.tif"
FLAT = pd.DataFrame({"distance_km": np.linspace(0, 10, 101), "ground_m": 0.0, "zone": "A2"})


def row(**keys):
    return zonecast.path(**ENDS | keys).tables["paths"].iloc[0]


def test_a_clear_path_has_free_space_loss_and_the_textbook_fresnel_clearance():
    found = row(profile=FLAT, height_m=100, other_height_m=100, freq_ghz=1)
    assert (found["line_of_sight"], found["mechanism"]) == (True, "line of sight")
    assert found["loss_db"] == pytest.approx(112.45, abs=0.02)
    radius_m, bulge_m = 17.32 * np.sqrt(10 / 4), 500 * 25 / 8931
    assert found["fresnel_clearance_pct"] == pytest.approx(
        100 * (100 - bulge_m) / radius_m, abs=0.2
    )


def test_a_grazing_knife_edge_costs_6_db_and_bullingtons_correction():
    edge = FLAT.assign(ground_m=np.where(FLAT["distance_km"] == 5, 100 - 500 * 25 / 8930.8, 0))
    found = row(profile=edge, height_m=100, other_height_m=100)
    extra_db = found["diffraction_loss_db"] - found["line_of_sight_loss_db"]
    assert extra_db == pytest.approx(6.03 + (1 - np.exp(-6.03 / 6)) * 10.2, abs=0.02)


def test_the_profile_that_it_writes_gives_the_same_loss_again(tmp_path):
    first = zonecast.path(**ENDS, dem=DEM)
    zonecast.save(first, tmp_path, formats=["csv"])
    again = row(profile=tmp_path / "profile.csv")
    assert again["loss_db"] == pytest.approx(first.tables["paths"]["loss_db"][0], abs=0.001)


def test_defaults_are_warned_of():
    result = zonecast.path(**ENDS)
    assert all(
        warned(result, code) for code in ("smooth_earth", "default_refractivity", "median_loss")
    )
    assert not zonecast.path(**ENDS, dem=DEM, delta_n=40, n0=320, time_pct=1).warnings


def test_coast_distances_come_from_the_zones_unless_given():
    sea = pd.DataFrame({"distance_km": np.arange(301.0), "ground_m": 0, "zone": "B"})
    coupled, far = (row(profile=sea, time_pct=1, coast_km=km) for km in (None, 500))
    assert far["ducting_loss_db"] - coupled["ducting_loss_db"] == pytest.approx(
        3 + 3 * np.tanh(2.8)
    )


def test_zones_come_from_the_world_map_when_the_profile_has_none():
    channel = {"lat": 50.2, "lon": -1, "other_lat": 50.11, "other_lon": -1}
    assert row(profile=FLAT.drop(columns="zone"), **channel)["sea_pct"] == pytest.approx(100)
    assert row(profile=FLAT, zone="C")["sea_pct"] == pytest.approx(100)


def test_a_profile_needs_no_second_position_and_a_wrong_one_is_noticed():
    alone = zonecast.path(lat=40, lon=0, freq_ghz=2, profile=FLAT)
    assert alone.tables["paths"]["distance_km"][0] == 10
    assert warned(zonecast.path(**ENDS | {"other_lat": 38}, profile=FLAT), "profile_length")


@pytest.mark.parametrize("packed", [False, True])
def test_itu_maps_are_read_at_the_centre_of_the_path(tmp_path, packed):
    lat, lon = np.meshgrid(np.linspace(90, -90, 121), np.linspace(0, 360, 241), indexing="ij")
    np.savetxt(tmp_path / "DN50.TXT", 40 + lat / 10, "%.3f")
    np.savetxt(tmp_path / "n050.txt", 300 + lon / 10, "%.3f")
    with zipfile.ZipFile(tmp_path / "maps.zip", "w") as archive:
        for name in ("DN50.TXT", "n050.txt"):
            archive.write(tmp_path / name, f"P452/{name}")
    maps = tmp_path / "maps.zip" if packed else tmp_path
    found = row(refractivity_maps=maps)
    assert [found["delta_n"], found["n0"]] == pytest.approx([43.662, 327.577], abs=0.001)
    assert row(refractivity_maps=maps, n0=333)["n0"] == 333
    (tmp_path / "DN50.TXT").write_text("40 41\n")
    with refused("bad_layout", "121", "241", key="refractivity_maps"):
        row(refractivity_maps=tmp_path)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"other_lon": None}, "other_lon: missing"),
        ({"other_lat": 36.59, "other_lon": -84.275}, "same place"),
        ({"other_lat": -36, "other_lon": 84}, "10,000 km"),
        ({"other_lat": 37, "dem": DEM}, r"missing terrain on land at latitude 36\.73"),
        ({"profile": FLAT, "dem": DEM}, "only one of"),
        ({"profile": FLAT[:3]}, "needs from 4"),
        ({"profile": FLAT[1:]}, "must be at 0"),
        ({"profile": FLAT.iloc[[0, 1, 2, 2, 3]]}, "greater than in the row before"),
        ({"profile": FLAT.assign(zone="D")}, '"D" is not one of'),
        ({"profile": FLAT.assign(ground_m=-32768)}, "ground_m"),
    ],
)
def test_bad_input_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        row(**keys)


@given(st.lists(st.text("0123456789.,;-ABe ", max_size=12), max_size=8))
@pytest.mark.filterwarnings("ignore")
def test_any_text_is_a_sound_profile_or_is_refused(tmp_path_factory, lines):
    path = tmp_path_factory.getbasetemp() / "profile.csv"
    path.write_text("\n".join(["distance_km,ground_m", "0,1", "0.1,2", "0.2,3", *lines]))
    try:
        profile = read_profile(Source.of(path))
    except InputError:
        return
    assert np.isfinite(profile.to_numpy(float)).all()
    assert (np.diff(profile["distance_km"]) > 0).all()


def test_a_share_of_the_worst_month_gives_the_loss_of_its_share_of_the_year():
    inland = {"lat": 39.5, "lon": -4, "other_lat": 40.5, "other_lon": -4, "zone": "A2"}
    month = row(**inland, time_pct=1, worst_month=True)
    assert month["time_pct"] == pytest.approx(0.35011, rel=1e-3)
    assert month["loss_db"] == pytest.approx(row(**inland, time_pct=0.35011)["loss_db"], abs=0.01)
    assert month["loss_db"] < row(**inland, time_pct=1)["loss_db"] - 3
    with refused("out_of_range", "0.001", "8.3", "05", key="worst_month"):
        row(**inland, time_pct=0.001, worst_month=True)
