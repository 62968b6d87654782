import os
import socket
import sys
import time

import pytest
from threadpoolctl import threadpool_info

from support import refused
from zonecast.base import notices, parallel
from zonecast.base.errors import InputError
from zonecast.base.parallel import on_cluster, run_pieces


def noisy_square(number):
    time.sleep(0.02 * (number == 0))
    notices.warn("note", "parity", f"parity {number % 2}")
    if number == 3:
        notices.reject("table.csv", 3, "three", "bad_row")
    return number * number


@pytest.mark.parametrize("local", ["serial", "threads"])
def test_answers_and_notices_arrive_in_the_order_of_the_pieces(local):
    with notices.collecting() as noticed:
        answers = list(run_pieces(noisy_square, range(9), "squares", local))
    assert answers == [number * number for number in range(9)]
    assert noticed.warnings == ["parity 0", "parity 1"]
    assert noticed.rejected == [("table.csv", 3, "three", "bad_row")]


def test_pieces_are_shared_with_other_processes():
    ids = set(run_pieces(lambda _: os.getpid(), range(4), "ids", "processes"))
    assert ids - {os.getpid()}


def test_linear_algebra_keeps_to_one_thread_while_processes_share_the_cores():
    def blas_threads(_):  # local, because a worker cannot import this module
        import numpy  # noqa: F401

        return max(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")

    before = blas_threads(None)
    assert set(run_pieces(blas_threads, range(9), "threads", "processes")) == {1}
    assert blas_threads(None) == before


def test_only_a_few_pieces_run_ahead_of_the_reader():
    started = []
    answers = run_pieces(started.append, range(10_000), "many", "threads")
    next(answers)
    time.sleep(0.05)
    answers.close()
    assert len(started) <= 2 * parallel.cores() + 1


def test_an_error_in_a_piece_reaches_the_caller():
    def fail(number):
        raise InputError("no good.", "dem")

    with refused("bad_value", key="dem"):
        list(run_pieces(fail, range(3), "failing", "threads"))


def test_a_missing_dask_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with refused("not_installed", key="scheduler"), on_cluster("unused"):
        pass


def test_an_address_with_no_scheduler_is_bad_input(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(parallel, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as held:  # ours, and not listening
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with refused("cluster", key="scheduler"), on_cluster(address):
            pass
