import resource
import signal
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import geopandas as gpd
import pandas as pd
import pytest

import zonecast
from support import EXAMPLES, command, refused

EVERYTHING = "gpkg,csv,tif,map,report,geojson,kmz"
STUDY = EXAMPLES / "coordination/study.toml"


@pytest.fixture(scope="module")
def result():
    return zonecast.separation(lat=50.05, lon=-5.18, name="=1+1 <b>&\"'`")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_every_format_holds_the_result_and_the_name_as_text(result, tmp_path):
    zonecast.save(result, tmp_path, EVERYTHING)
    expected, name = result.layers["contours"], result.runs[0].name
    for file, layer in (("results.gpkg", "contours"), ("contours.geojson", None)):
        found = gpd.read_file(tmp_path / file, layer=layer)
        assert (found.crs.to_epsg(), found["name"].item()) == (4326, name)
        assert found.geometry.item().hausdorff_distance(expected.geometry.item()) < 1e-6
    table = pd.read_csv(tmp_path / "azimuths.csv")
    assert table["name"][0] == f"'{name}"
    assert table["distance_km"].tolist() == pytest.approx(
        result.tables["azimuths"]["distance_km"].tolist()
    )
    kml = ElementTree.fromstring(zipfile.ZipFile(tmp_path / "results.kmz").read("doc.kml"))
    assert any(name in node.text for node in kml.iterfind(".//{*}Placemark/{*}name"))
    assert not any("<b>&" in (node.text or "") for node in kml.iterfind(".//{*}description"))
    station = gpd.read_file(f"zip://{tmp_path}/results.kmz!doc.kml", layer="Earth station")
    assert station.geometry.item().coords[0][:2] == (-5.18, 50.05)


def test_a_new_run_replaces_the_old_one_and_leaves_other_files(result, tmp_path):
    zonecast.save(result, tmp_path, "gpkg,csv")
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "countries.csv").write_text("edited")
    zonecast.save(result, tmp_path, "gpkg")
    assert {path.name for path in tmp_path.iterdir()} == {
        "results.gpkg",
        "run.json",
        "notes.txt",
        "countries.csv",
    }


@pytest.mark.parametrize("name", ["azimuths.csv", "run.json", "results.gpkg"])
def test_a_file_that_zonecast_did_not_write_is_never_replaced(result, tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(zonecast.OutputError, match=name):
        zonecast.save(result, tmp_path, "gpkg,csv")
    assert contents(tmp_path) == {name: b"mine"}


def test_a_move_that_fails_is_undone(result, tmp_path, monkeypatch):
    zonecast.save(result, tmp_path, "gpkg,csv")
    before, replace = contents(tmp_path), Path.replace

    def locked(source, target):
        if source == tmp_path / "results.gpkg":
            raise PermissionError(13, "In use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with refused("cannot_write"):
        zonecast.save(zonecast.separation(lat=0, lon=20), tmp_path, "gpkg,csv")
    assert contents(tmp_path) == before


@pytest.mark.thorough
@pytest.mark.parametrize("room", [1_000, 100_000, 400_000])
def test_running_out_of_room_leaves_earlier_results_whole(result, tmp_path, room):
    zonecast.save(result, tmp_path, "gpkg,csv")
    before = contents(tmp_path)
    done = command(
        "run",
        STUDY,
        "-o",
        tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.returncode == 2
    assert "disk full" in done.stderr
    assert "Traceback" not in done.stderr
    assert contents(tmp_path) == before
    assert len(list(tmp_path.iterdir())) == len(before)


@pytest.mark.thorough
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_run_killed_while_writing_leaves_earlier_results_whole(result, tmp_path, stop):
    zonecast.save(result, tmp_path, "gpkg,csv")
    before = contents(tmp_path)
    words = [sys.executable, "-m", "zonecast", "--events", "run", STUDY, "-o", tmp_path]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:  # fmt: skip
        next(line for line in child.stdout if "Drawing" in line)
        child.send_signal(stop)
        assert "Traceback" not in child.stderr.read()
    assert child.returncode != 0
    assert contents(tmp_path) == before
    zonecast.save(result, tmp_path, "csv")
    assert not (tmp_path / "results.gpkg").exists()


def test_a_run_does_not_overwrite_its_own_input(result, tmp_path):
    zonecast.save(result, tmp_path, "csv")
    again = zonecast.separation(lat=50, lon=0, horizon=tmp_path / "azimuths.csv")
    with refused("not_overwritten"):
        zonecast.save(again, tmp_path, "csv")


def test_pages_do_not_give_away_the_users_folders(tmp_path):
    (tmp_path / "horizon.csv").write_text("azimuth,elevation\n0,1\n10,1\n")
    result = zonecast.separation(lat=50, lon=0, horizon=tmp_path / "horizon.csv")
    for page in zonecast.save(result, tmp_path / "out", "map,report")[:2]:
        assert "horizon.csv" in page.read_text("utf-8")
        assert tmp_path.name not in page.read_text("utf-8")
