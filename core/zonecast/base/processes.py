"""Other processes on this machine, which share a job with this one and never outlive it."""

import atexit
import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing import Pipe, current_process, resource_tracker
from threading import Thread
from typing import Any, TypeVar

from zonecast.base.errors import ZonecastError
from zonecast.base.settings import one_blas_thread

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")

# The idle threads of numpy's linear algebra spin, and take a fifth of the time from our own.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
# Where psutil is installed, loky would take the loading of our libraries for a leak and restart.
_WORKER_ENV = _ONE_THREAD | {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e12"}
_MOST_HELD = 40  # answers for each other process, while an earlier one is awaited


def claim_process() -> None:
    """Tune a process that runs nothing but Zonecast."""
    os.environ.update(_ONE_THREAD | os.environ)
    # Collecting garbage among the libraries as they load and unload costs a tenth of a small run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def may_start() -> bool:
    """Whether this process may have children. A worker of multiprocessing.Pool may not."""
    return not current_process().daemon


@contextmanager
def _pool(others: int) -> Iterator[Any]:
    # Unlike multiprocessing, loky needs no __main__ guard in the user's script.
    from loky import ProcessPoolExecutor

    lifeline, held = Pipe(duplex=False)
    pool = ProcessPoolExecutor(others, initializer=_serve, initargs=(lifeline,), env=_WORKER_ENV)
    try:
        with _deaf_to_ctrl_c():
            pool.submit(int)  # they start with the first call
        yield pool
    except BrokenExecutor:
        raise ZonecastError(
            "a worker process was killed, perhaps for lack of memory. Try again, with fewer rows "
            "or a coarser resolution if it recurs.",
            code="worker_killed",
        ) from None
    finally:
        pool.shutdown(kill_workers=True)
        held.close()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process started in this block never hears it, so prints no traceback as it loads."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def on_processes(
    work: Callable[[Piece], Answer], pieces: Sequence[Piece], others: int
) -> Iterator[Answer]:
    """Yield `work(piece)` for each piece, in order, using several processes.

    This process takes pieces too, so nothing waits for the others to start.
    """
    pending = deque[Any]()
    with _pool(others) as pool, one_blas_thread():
        try:
            for number, piece in enumerate(pieces, 1):
                # Each has a second piece in hand, but not at the end, when this one would idle.
                spare = min(others, len(pieces) - number - 1)
                if sum(not future.done() for future in pending) < others + spare:
                    pending.append(pool.submit(_served, work, piece))
                else:
                    pending.append(Future())
                    pending[-1].set_result(work(piece))
                while pending and (pending[0].done() or len(pending) > _MOST_HELD * others):
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


def _serve(lifeline: Any) -> None:
    """The pipe closes however the run ends, even if it is killed. Ctrl-C is the run's to handle."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()
    claim_process()
    gc.freeze()  # loky collects after its first call, which comes before any piece


def _served(work: Callable[[Piece], Answer], piece: Piece) -> Answer:
    answer = work(piece)
    _settle()
    return answer


@cache
def _settle() -> None:
    """loky may collect garbage every second, and need not look through the libraries for it."""
    gc.freeze()
