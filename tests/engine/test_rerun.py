"""A stored result runs again, and names each input file that has changed or gone."""

import json
import shutil

import geopandas as gpd
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import zonecast
from support import ROOT, command, refused, warned
from zonecast.engine import stored_frames
from zonecast.studies import KINDS

STUDY = """
[station]
lon = 60
diameter_m = 9
sat_lon = 60
freq_ghz = 4
[[screen]]
rows = "stations.csv"
links = "data/links.csv"
bandwidth_mhz = 28
criterion = "i_over_n"
noise_temp_k = 100
"""
STATIONS = "name,lat,noise_temp_k,Owner\nNear,45,300,A\nFar,44.5,,B\n"
LINKS = "link,tx_lat,tx_lon,rx_lat,rx_lon,freq_ghz,bandwidth_mhz,power_dbw,tx_gain_dbi\n"
LINKS += "Hop,45.36,60,45.54,60,4,28,{},40\n"


def as_of_0_2_0(folder):
    record = json.loads((folder / "run.json").read_text("utf-8"))
    del record["requests"], record["folder"]
    (folder / "run.json").write_text(json.dumps(record), "utf-8")


@pytest.fixture(params=["today", "0.2.0"])
def case(tmp_path, request):
    case = tmp_path / "case"
    (case / "data").mkdir(parents=True)
    files = {"study.toml": STUDY, "stations.csv": STATIONS, "data/links.csv": LINKS.format(10)}
    for name, text in files.items():
        (case / name).write_text(text)
    zonecast.run(case / "study.toml").save(case / "out", "gpkg,csv")
    if request.param != "today":
        as_of_0_2_0(case / "out")
    return case


def margins_db(result):
    return result.tables["screening"].set_index("name")["margin_db"]


def test_unchanged_files_give_the_same_result_and_no_notice(case):
    first, again = zonecast.run(case / "study.toml"), zonecast.run(case / "out")
    assert_frame_equal(again.tables["screening"], first.tables["screening"])
    assert again.warnings == first.warnings


def test_a_changed_register_is_named_and_read_as_it_is_now(case):
    (case / "data/links.csv").write_text(LINKS.format(13))
    again, stored = zonecast.run(case / "out"), zonecast.load(case / "out")
    assert warned(again, "input_changed", "links.csv")
    assert list(margins_db(stored) - margins_db(again)) == pytest.approx([3, 3], abs=0.01)


def test_every_file_that_has_gone_is_named(case):
    (case / "data/links.csv").unlink()
    with refused("input_gone", "links.csv"):
        zonecast.run(case / "out")
    (case / "stations.csv").unlink()
    with refused("input_gone", "links.csv", "stations.csv"):
        zonecast.run(case / "out")


def test_a_case_that_was_moved_still_runs(case):
    moved = case.rename(case.with_name("moved"))
    assert_frame_equal(
        zonecast.run(moved / "out").tables["screening"],
        zonecast.run(moved / "study.toml").tables["screening"],
    )


@pytest.mark.parametrize("case", ["today"], indirect=True)
def test_a_copy_reads_its_own_files_and_their_new_rows(case):
    copy = shutil.copytree(case, case.with_name("copy"))
    (copy / "stations.csv").write_text(STATIONS + "New,44,,C\n")
    again = zonecast.run(copy / "out")
    assert warned(again, "input_changed", "stations.csv")
    assert margins_db(again).equals(margins_db(zonecast.run(copy / "study.toml")))


@pytest.mark.parametrize("case", ["today"], indirect=True)
def test_the_command_leaves_its_source_alone_unless_asked(case):
    (case / "data/links.csv").write_text(LINKS.format(13))
    record = (case / "out/run.json").read_bytes()
    done = command("run", "out", "--formats", "csv", cwd=case)
    assert done.returncode == 0, done.stderr
    assert "links.csv" in done.stderr
    assert (case / "out/run.json").read_bytes() == record
    assert (case / "out-2/screening.csv").exists()
    assert command("run", "out", "-o", "out", "--formats", "csv", cwd=case).returncode == 0
    assert (case / "out/run.json").read_bytes() != record


def test_a_wrong_folder_offers_the_right_ones(case):
    for wrong in (case, case / "outt"):
        with refused("no_results", str(case / "out")):
            zonecast.run(wrong)


def test_frames_run_again_with_their_index_unless_they_are_too_large(tmp_path, monkeypatch):
    places = gpd.points_from_xy([20, 21], [50, 51], crs=4326)
    rows = gpd.GeoDataFrame({"height_m": [5, None]}, geometry=places, index=[1, 0]).to_crs(3035)
    first = zonecast.path(
        rows, other_lat=50, other_lon=20.5, freq_ghz=4, sweep={"time_pct": [1, 20]}
    )
    first.save(tmp_path / "a", "csv")
    again = zonecast.run(tmp_path / "a")
    for name in ("paths", "sweep"):
        assert_frame_equal(again.tables[name], first.tables[name])
    monkeypatch.setattr(stored_frames, "_MOST_CELLS", 4)
    hop = {"tx_lat": 50, "tx_lon": 20, "rx_lat": 50, "rx_lon": 20.2, "freq_ghz": 4}
    zonecast.links(links=pd.DataFrame([hop])).save(tmp_path / "b", "csv")
    with refused("input_in_memory", key="links"):
        zonecast.run(tmp_path / "b")


def test_a_copy_reads_its_own_register_and_says_so(case):
    copy = shutil.copytree(case, case.with_name("copy"))
    (copy / "data/links.csv").write_text(LINKS.format(13))
    again = zonecast.run(copy / "out")
    assert warned(again, "input_changed", str(copy / "data/links.csv"))
    assert margins_db(again).equals(margins_db(zonecast.run(copy / "study.toml")))


@pytest.mark.thorough
@pytest.mark.parametrize("kind", KINDS)
def test_every_study_gives_its_tables_again(kind, tmp_path):
    first = zonecast.run(ROOT / f"tests/compatibility/format1/{kind}.toml")
    first.save(tmp_path, "csv")
    for _ in ("today", "0.2.0"):
        again = zonecast.run(tmp_path)
        assert again.tables.keys() == first.tables.keys()
        for name, table in first.tables.items():
            assert_frame_equal(again.tables[name], table)
        if _ == "today":
            as_of_0_2_0(tmp_path)
