import os
import signal
import sys

import numpy as np
import pandas as pd

import zonecast
from support import command
from zonecast.base.pieces import MANY_ROWS
from zonecast.base.processes import head_start, on_processes


def test_processes_with_a_head_start_serve_each_job_and_never_hear_ctrl_c():
    def describe(_):
        deaf = signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, [])
        return os.getpid(), "tabnanny" in sys.modules, deaf

    with head_start(1, "tabnanny"):
        first, second = (set(on_processes(describe, range(3), 1)) for _ in range(2))
    assert first == second
    assert {each[1:] for each in first if each[0] != os.getpid()} == {(True, True)}
    assert (os.getpid(), False, False) in first


def test_a_long_table_gives_the_same_rows_in_order_on_several_processes(tmp_path):
    rows = pd.DataFrame({"freq_ghz": np.linspace(25.6, 26.9, MANY_ROWS + 1).round(4)})
    rows.to_csv(tmp_path / "rows.csv", index=False)
    done = command("criteria", "--rows", tmp_path / "rows.csv", "--formats", "csv", "-o", tmp_path)
    assert done.returncode == 0
    halves = [zonecast.criteria(rows=half).tables["criteria"] for half in (rows[:200], rows[200:])]
    expected = pd.concat(halves, ignore_index=True).drop(columns="name")
    found = zonecast.load(tmp_path).tables["criteria"].drop(columns="name")
    pd.testing.assert_frame_equal(found, expected)
