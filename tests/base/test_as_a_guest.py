"""The library works inside its user's own pools and threads, and leaves their settings alone."""

import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl

import zonecast

IN_A_POOL = """
import multiprocessing
from zonecast.base import parallel
parallel.cores = lambda: 2
def work(count):
    return sum(parallel.run_pieces(abs, range(count), "Adding", "processes"))
if __name__ == "__main__":
    with multiprocessing.Pool(1) as pool:
        print(pool.map(work, [420]))
"""


def test_a_job_for_several_processes_runs_serially_in_a_pools_worker(tmp_path):
    (tmp_path / "a.py").write_text(IN_A_POOL)
    done = subprocess.run([sys.executable, tmp_path / "a.py"], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"[{sum(range(420))}]\n", "")


def test_saving_from_four_threads_changes_no_setting(tmp_path):
    result = zonecast.separation(lat=40.45, lon=-4.37)
    result.save(tmp_path / "alone", "report")
    before = dict(mpl.rcParams.copy()), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: result.save(tmp_path / name, "report"), "abcd"))
    assert (dict(mpl.rcParams.copy()), list(warnings.filters)) == before
    assert len({path.read_bytes() for path in tmp_path.glob("*/report.html")}) == 1
