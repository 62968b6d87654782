import os
import signal
import time

import numpy as np
import pandas as pd

import zonecast
from support import command
from zonecast.base.processes import on_processes


def test_other_processes_never_hear_ctrl_c():
    def describe(_):
        return os.getpid(), signal.SIGINT in signal.pthread_sigmask(signal.SIG_BLOCK, [])

    seen = set(on_processes(describe, range(3), 1))
    assert {deaf for pid, deaf in seen if pid != os.getpid()} == {True}
    assert (os.getpid(), False) in seen


def test_a_worker_that_grows_is_not_restarted():
    def grow(_):
        if os.getpid() != parent:
            os.held = getattr(os, "held", None) or b"x" * 400_000_000
        time.sleep(1.1)  # loky looks for leaks once a second
        return os.getpid()

    parent = os.getpid()
    assert len(set(on_processes(grow, range(4), 1)) - {parent}) == 1


def test_a_long_table_gives_the_same_rows_in_order_on_several_processes(tmp_path):
    rows = pd.DataFrame({"freq_ghz": np.linspace(25.6, 26.9, 401).round(4)})
    rows.to_csv(tmp_path / "rows.csv", index=False)
    done = command("criteria", "--rows", tmp_path / "rows.csv", "--formats", "csv", "-o", tmp_path)
    assert done.returncode == 0
    halves = [zonecast.criteria(rows=half).tables["criteria"] for half in (rows[:200], rows[200:])]
    expected = pd.concat(halves, ignore_index=True).drop(columns=["name", "source_index"])
    found = zonecast.load(tmp_path).tables["criteria"].drop(columns="name")
    pd.testing.assert_frame_equal(found, expected)
