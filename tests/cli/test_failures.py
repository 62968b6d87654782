"""Odd geometry and a failing machine give a result or a message, and never a traceback."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

import zonecast
from support import EXAMPLES, command, refused
from zonecast.base import parallel
from zonecast.cli import app, main
from zonecast.cli.serve import reply

DISH = {"freq_ghz": 3.95, "diameter_m": 9, "service": "fss", "direction": "receive"}
LINK = {"freq_ghz": 3.95, "bandwidth_mhz": 28, "power_dbw": 0, "tx_gain_dbi": 38}
# To a program, a cap on the size of files is a disk that fills up.
SMALL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))\n"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


def test_an_interferer_on_the_stations_own_mast_is_drawn(tmp_path):
    ends = {"tx_lat": 36.6, "tx_lon": -84.215, "rx_lat": 36.7, "rx_lon": -84.2}
    result = zonecast.screen(lat=36.6, lon=-84.215, sat_lon=-90, **DISH, links=[LINK | ends])
    assert result.layers["stations"]["margin_db"][0] < -50
    assert {"map.html", "report.html"} <= {path.name for path in result.save(tmp_path)}


@pytest.mark.thorough
def test_an_area_at_the_pole_is_searched(tmp_path):
    link = LINK | {"tx_lat": 89.8, "tx_lon": 0, "rx_lat": 89.7, "rx_lon": 10}
    result = zonecast.siting(
        area=[-180, 89.9, 180, 90], min_elevation_deg=5, **DISH, links=[link], sites=1, zone="A2"
    )
    assert result.layers["sites"]["lat"][0] >= 89.9
    assert {"map.html", "report.html"} <= {path.name for path in result.save(tmp_path)}


@posix
@pytest.mark.parametrize(("form", "room"), [("pdf", 3000), ("pdf", 30_000), ("xlsx", 3000)])
def test_a_full_disk_is_one_message(tmp_path, form, room):
    code = "import matplotlib.font_manager\n" + SMALL_DISK.format(room)
    code += "from zonecast.cli import main; main()"
    study = EXAMPLES / "coordination" / "study.toml"
    words = [sys.executable, "-B", "-c", code, "run", study, "--formats", form, "-o", tmp_path]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert "Traceback" not in done.stderr
    assert done.returncode == 2
    assert str(tmp_path) in done.stderr
    assert not list(tmp_path.iterdir())


@posix
@pytest.mark.thorough
@pytest.mark.parametrize("delay_s", [0, 0.2, 0.6])
def test_a_signal_while_rows_are_written_ends_the_run_cleanly(tmp_path, delay_s):
    (rows := tmp_path / "rows.csv").write_text(
        "lat,lon\n" + "".join(f"45,{n}\n" for n in range(12))
    )
    words = [sys.executable, "-m", "zonecast", "contour", "--rows", rows, "--sat-lon", "0"]
    words += [f"--{name.replace('_', '-')}={value}" for name, value in DISH.items()]
    words += ["--formats", "gpkg,map,report,pdf", "-o", out := tmp_path / "out"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as run:
        while run.poll() is None and not any(out.glob(".zonecast-*")):
            time.sleep(0.01)
        time.sleep(delay_s)
        run.terminate()
        assert "Traceback" not in run.communicate()[1]
    assert run.returncode == 130
    assert not list(out.iterdir())


@posix
def test_a_full_kernel_cache_only_slows_the_run(tmp_path):
    script = tmp_path / "own" / "double.py"
    script.parent.mkdir()
    kernel = "from zonecast.base.compiled import kernel\n@kernel\ndef double(x): return 2 * x\n"
    script.write_text(f"{kernel}{SMALL_DISK.format(3000)}print(double(21))")
    done = subprocess.run([sys.executable, "-B", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("42\n", "")


@posix
def test_a_killed_worker_is_named(monkeypatch):
    def work(piece, parent=os.getpid()):  # noqa: B008 (this process's, and not the worker's)
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(parallel, "cores", lambda: 2)
    with refused("worker_killed"):
        list(parallel.run_pieces(work, range(4), "Dying", "processes"))


@pytest.mark.parametrize("within", ["", "new"])
def test_an_output_name_that_is_too_long_is_refused(tmp_path, within):
    done = command("criteria", "--freq-ghz", 26, "-o", tmp_path / within / ("x" * 300))
    assert done.returncode == 2
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("asked", ["", "1"])
def test_an_unforeseen_fault_shows_its_traceback_only_if_asked(monkeypatch, capsys, asked):
    monkeypatch.setenv("ZONECAST_TRACEBACK", asked)
    monkeypatch.setattr(app, "dispatch", lambda words: 1 / 0)
    with pytest.raises(SystemExit, match="1"):
        main([])
    said = "".join(capsys.readouterr())
    assert "ZeroDivisionError" in said
    assert ("Traceback" in said) == bool(asked)


@pytest.mark.parametrize(
    "line",
    [
        {"ask": "check", "kind": "nothing", "values": {}},
        {"ask": "check", "kind": ["contour"], "values": {}},
        {"ask": "check", "kind": "contour", "values": None},
        {"ask": "sketch", "values": {}, "folder": 3},
        {"ask": "run", "studies": [{}], "out": "out"},
        {"ask": "run", "studies": [], "out": "out"},
        {"ask": "write", "studies": [{"kind": "nothing", "values": {}}], "path": "a.toml"},
        {"ask": "read", "path": None},
        "[" * 100_000,
    ],
    ids=lambda line: str(line)[:60],
)
def test_serve_refuses_a_bad_line(line):
    answer = reply(line if isinstance(line, str) else json.dumps(line))
    assert (answer["event"], answer["code"]) == ("refusal", "bad_request")


def test_serve_outlives_an_unforeseen_fault():
    assert reply(json.dumps({"ask": "read", "path": "a\0b"}))["event"] == "refusal"
