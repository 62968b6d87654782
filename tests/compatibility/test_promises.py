"""What users have stored or written must work in every later release. Add files; never edit one."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio

import zonecast
from support import ROOT, command, refused
from zonecast.studies import KINDS

HERE = Path(__file__).parent


@pytest.mark.parametrize("kind", KINDS)
def test_a_format_1_study_file_still_runs(kind):
    result = zonecast.run(HERE / "format1" / f"{kind}.toml")
    assert {run.kind for run in result.runs} == {kind}
    assert all(run.findings for run in result.runs)
    assert not result.incomplete


def test_format_1_results_are_still_drawn_and_still_replaced(tmp_path):
    stored = shutil.copytree(HERE / "format1/results", tmp_path / "results")
    assert command("map", stored, "-o", tmp_path / "map.html").returncode == 0
    page = (tmp_path / "map.html").read_text("utf-8")
    assert all(text in page for text in ("Stored", "Coordination area", "Loss (dB)"))
    zonecast.save(zonecast.separation(lat=40, lon=0), stored, "gpkg")
    assert {path.name for path in stored.iterdir()} == {"results.gpkg", "run.json"}


def test_format_1_results_load_whole(tmp_path):
    stored = HERE / "format1/results"
    result, record = zonecast.load(stored), json.loads((stored / "run.json").read_bytes())
    assert result.warnings == record["warnings"]
    assert [run.findings for run in result.runs] == [s["findings"] for s in record["studies"]]
    assert {"contours", "stations", "zones"} <= set(result.layers)
    assert set(result.tables) == {path.stem for path in stored.glob("*.csv")}
    assert len(result.tables["azimuths"]) == 12
    with rasterio.open(stored / "Stored_loss.tif") as file:
        np.testing.assert_array_equal(result.rasters["Stored_loss"].values, file.read(1))
    result.save(tmp_path)
    page = (tmp_path / "map.html").read_text("utf-8")
    assert all(text in page for text in ("Coordination area", "Loss (dB)"))


def test_every_public_name_is_kept_and_every_new_one_recorded(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/public_names.py", tmp_path / "now"], check=True)
    now, promised = (
        set(p.read_text("utf-8").splitlines())
        for p in (tmp_path / "now", HERE / "public-names.txt")
    )
    assert not promised - now, "released names may not go"
    assert not now - promised, "run python scripts/public_names.py"


def test_a_failure_stored_without_a_verdict_still_fails(tmp_path):
    link = {"tx_lat": 45.1, "tx_lon": 60, "rx_lat": 45.05, "rx_lon": 60, "tx_gain_dbi": 38}
    link |= {"freq_ghz": 4, "bandwidth_mhz": 28, "power_dbw": 0}
    zonecast.screen(
        rows=[{"name": "Near", "lat": 45}, {"name": "Far", "lat": 50}], lon=60, diameter_m=9,
        sat_lon=60, freq_ghz=4, bandwidth_mhz=28, criterion="i_over_n", links=[link],
    ).save(tmp_path, "csv")  # fmt: skip
    record = json.loads((tmp_path / "run.json").read_text("utf-8"))
    for part in (record, *record["studies"]):
        part.pop("verdict", None)
    (tmp_path / "run.json").write_text(json.dumps(record), "utf-8")
    assert [run.fails for run in zonecast.load(tmp_path).runs] == [True, False]


def test_a_result_of_the_first_release_is_not_run_again_with_default_keys():
    with refused("keys_not_recorded"):
        zonecast.run(HERE / "format1/results")
