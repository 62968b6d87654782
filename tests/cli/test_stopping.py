"""Runs that are killed, interrupted or in each other's way leave nothing behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import zonecast
from support import command
from zonecast.writers.staging import claim

KILLED_IN_MID_SWAP = """
import os, pathlib, sys, zonecast
moves, replace = [], pathlib.Path.replace
def dying(source, target):
    moves.append(replace(source, target))
    if len(moves) == int(sys.argv[2]):
        os._exit(9)
pathlib.Path.replace = dying
zonecast.criteria(name="Second", freq_ghz=26).save(sys.argv[1], "csv")
"""
WORKERS = """
import os, time
from zonecast.base import parallel
parallel.cores = lambda: 2
def work(piece):
    print(os.getpid(), flush=True)
    time.sleep(60)
list(parallel.run_pieces(work, range(4), "Sleeping", "processes"))
"""


@pytest.mark.thorough
@pytest.mark.parametrize("moves", [1, 4, 5])
def test_a_folder_caught_in_mid_swap_is_known_and_put_right(tmp_path, moves):
    first = zonecast.criteria(name="First", freq_ghz=26)
    names = {path.name for path in first.save(tmp_path, "csv")}
    words = [sys.executable, "-c", KILLED_IN_MID_SWAP, tmp_path, str(moves)]
    assert subprocess.run(words, check=False).returncode == 9
    for read in (zonecast.load, zonecast.web_map):
        with pytest.raises(zonecast.InputError, match="a mix of two runs"):
            read(tmp_path)
    zonecast.criteria(name="Third", freq_ghz=26).save(tmp_path, "csv")
    assert {path.name for path in tmp_path.iterdir()} == names
    assert set(zonecast.load(tmp_path).tables["criteria"]["name"]) == {"Third"}


def test_of_two_runs_into_one_folder_the_loser_says_so(tmp_path):
    with claim(tmp_path / "out"):
        lost = command("criteria", "--freq-ghz", 26, "-o", tmp_path / "out")
    assert lost.returncode == 2
    assert "another Zonecast run is writing" in lost.stderr
    assert "disk" not in lost.stderr
    assert not list(tmp_path.iterdir())


def test_no_worker_outlives_a_killed_run():
    with subprocess.Popen([sys.executable, "-c", WORKERS], stdout=subprocess.PIPE) as run:
        (worker,) = {int(run.stdout.readline()) for _ in range(2)} - {run.pid}
        run.kill()
        status, deadline = Path(f"/proc/{worker}/status"), time.monotonic() + 30
        while alive := status.exists() and "zombie" not in status.read_text():
            if time.monotonic() > deadline:
                os.kill(worker, signal.SIGKILL)
                break
            time.sleep(0.05)
    assert not alive


@pytest.mark.parametrize("module", ["typer", "pydantic", "numpy"])
def test_ctrl_c_while_the_libraries_load_prints_no_traceback(module):
    script = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def interrupt(event, details):\n"
        f"    if event == 'import' and details[0] == {module!r}:\n"
        "        signal.raise_signal(signal.SIGINT)\n"
        "sys.addaudithook(interrupt)\n"
        "from zonecast.cli import main; main(['criteria', '--freq-ghz', '26'])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert done.returncode == 130
    assert b"Traceback" not in done.stderr
