"""Independent pieces of a large job, run on the local cores or on a Dask cluster."""

import atexit
import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from multiprocessing import Pipe
from threading import Thread
from typing import Any, Literal, TypeVar

from zonecast.base import notices, progress
from zonecast.base.errors import InputError, ZonecastError, install_command
from zonecast.base.version import __version__

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")
Local = Literal["threads", "processes", "serial"]

# The idle threads of numpy's linear algebra spin, and take a fifth of the time from our own.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
_CONNECT_SECONDS = 10
_MOST_HELD = 40  # answers for each other process, while an earlier one is awaited
_client: ContextVar[Any] = ContextVar("client", default=None)
_in_piece: ContextVar[bool] = ContextVar("in_piece", default=False)


@contextmanager
def on_cluster(scheduler: str | None) -> Iterator[None]:
    """Send pieces to the Dask scheduler at this address. With None they run locally."""
    if scheduler is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        problem = f"this needs Dask. Run: {install_command('zonecast[dask]')}"
        raise InputError(problem, "scheduler") from None
    connect: Any = Client
    try:
        client = connect(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {scheduler}.", "scheduler") from None
    token = _client.set(client)
    try:
        yield
    finally:
        _client.reset(token)
        client.close()


def run_pieces(
    work: Callable[[Piece], Answer], pieces: Sequence[Piece], description: str, local: Local
) -> Iterator[Answer]:
    """Yield `work(piece)` for each piece, in order, with only a few answers held at a time.

    `work` and the pieces must pickle. Choose "threads" for work that releases the GIL, and
    "processes" for seconds of Python. Warnings and rejections raised in a piece are kept.
    """
    noted = partial(_noted, work)
    if _in_piece.get():
        answers: Iterator[tuple[Answer, notices.Notices]] = map(noted, pieces)
    elif _client.get() is not None:
        answers = _on_dask(_client.get(), noted, pieces)
    elif local == "serial" or len(pieces) < 2:
        answers = map(partial(_noted, work, nested=False), pieces)
    else:
        answers = (_on_threads if local == "threads" else _on_processes)(noted, pieces)
    with progress.task(description, len(pieces)) as advance:
        for answer, noticed in answers:
            notices.pass_on(noticed)
            advance(1)
            yield answer


def alongside(work: Callable[[], Answer]) -> Callable[[], Answer]:
    """Start work on another thread, and give the function that awaits it, with its notices.

    Nothing waits for it if the run ends first, so it must write no file.
    """
    outcome = Future[tuple[Answer, notices.Notices]]()

    def attempt() -> None:
        try:
            outcome.set_result(_noted(lambda _: work(), None))
        except BaseException as error:  # noqa: BLE001 (it is raised again where it is awaited)
            outcome.set_exception(error)

    def answer() -> Answer:
        found, noticed = outcome.result()
        notices.pass_on(noticed)
        return found

    Thread(target=attempt, daemon=True).start()
    return answer


def claim_process() -> None:
    """Tune a process that runs nothing but Zonecast."""
    os.environ.update(_ONE_THREAD | os.environ)
    # Collecting garbage among the libraries as they load and unload costs a tenth of a small run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # A thread that returns from numpy should not wait long for one that runs plain Python.
    sys.setswitchinterval(2e-4)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _noted(
    work: Callable[[Piece], Answer], piece: Piece, nested: bool = True
) -> tuple[Answer, notices.Notices]:
    token = _in_piece.set(nested)
    try:
        with notices.collecting() as noticed, progress.shown_by(progress.silent):
            return work(piece), noticed
    finally:
        _in_piece.reset(token)


def _on_threads(work: Callable[[Piece], Answer], pieces: Sequence[Piece]) -> Iterator[Answer]:
    workers = min(cores(), len(pieces))
    pool = ThreadPoolExecutor(workers)
    try:
        yield from _in_order(lambda piece: pool.submit(work, piece), pieces, 2 * workers)
    finally:
        pool.shutdown(wait=False)


def _on_processes(work: Callable[[Piece], Answer], pieces: Sequence[Piece]) -> Iterator[Answer]:
    """This process takes pieces too, so nothing waits for the others to start."""
    # Unlike multiprocessing, loky needs no __main__ guard in the user's script.
    from loky import ProcessPoolExecutor
    from threadpoolctl import threadpool_limits

    others = max(1, min(cores(), len(pieces)) - 1)
    lifeline, held = Pipe(duplex=False)
    pool = ProcessPoolExecutor(others, initializer=_serve, initargs=(lifeline,), env=_ONE_THREAD)
    pending = deque[Any]()
    limits = threadpool_limits(1, "blas")
    try:
        for number, piece in enumerate(pieces, 1):
            # Each has a second piece in hand, but not at the end, when this process would idle.
            spare = min(others, len(pieces) - number - 1)
            if sum(not future.done() for future in pending) < others + spare:
                pending.append(pool.submit(work, piece))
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
        pool.shutdown(kill_workers=True)
        held.close()
        limits.restore_original_limits()


def _serve(lifeline: Any) -> None:
    """The pipe closes however the run ends, even if it is killed. Ctrl-C is the run's to handle."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()
    claim_process()


def _on_dask(
    client: Any, work: Callable[[Piece], Answer], pieces: Sequence[Piece]
) -> Iterator[Answer]:
    from distributed import KilledWorker

    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise InputError("the Dask cluster has no workers.", "scheduler") from None
    ahead = 2 * sum(client.nthreads().values())
    work = partial(_on_worker, __version__, work)
    try:
        # Bound first, so that Dask does not take a piece apart looking for tasks in it.
        yield from _in_order(lambda p: client.submit(partial(work, p), pure=False), pieces, ahead)
    except KilledWorker as error:
        raise ZonecastError(f"Dask workers kept dying on one piece: {error}") from None


def _on_worker(version: str, work: Callable[[Piece], Answer], piece: Piece) -> Answer:
    if version != __version__:
        raise ZonecastError(
            f"A Dask worker has Zonecast {__version__}, and this is {version}. "
            "Install the same version on every worker."
        )
    return work(piece)


def _in_order(submit: Callable[[Piece], Any], pieces: Sequence[Piece], ahead: int) -> Iterator[Any]:
    pending: deque[Any] = deque()
    try:
        for piece in pieces:
            pending.append(submit(piece))
            if len(pending) > ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
