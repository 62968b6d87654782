"""Independent pieces of a large job, run on the local cores or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, Literal, TypeVar

from zonecast.base import notices, progress
from zonecast.base.errors import InputError, ZonecastError, install_command
from zonecast.base.processes import may_start, on_processes
from zonecast.base.version import __version__

Piece = TypeVar("Piece")
Answer = TypeVar("Answer")
Local = Literal["threads", "processes", "serial"]

_CONNECT_SECONDS = 10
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
        raise InputError(problem, "scheduler", code="not_installed") from None
    connect: Any = Client
    try:
        client = connect(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {scheduler}.", "scheduler", code="cluster"
        ) from None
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
    elif local == "serial" or len(pieces) < 2 or (local == "processes" and not may_start()):
        answers = map(partial(_noted, work, nested=False), pieces)
    elif local == "threads":
        answers = _on_threads(noted, pieces)
    else:
        answers = on_processes(noted, pieces, max(1, min(cores(), len(pieces)) - 1))
    with progress.task(description, len(pieces)) as advance:
        for answer, noticed in answers:
            notices.pass_on(noticed)
            advance(1)
            yield answer


def cores() -> int:
    """The number of cores that this process may use."""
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


def _on_dask(
    client: Any, work: Callable[[Piece], Answer], pieces: Sequence[Piece]
) -> Iterator[Answer]:
    from distributed import KilledWorker

    try:
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except TimeoutError:
        raise InputError("the Dask cluster has no workers.", "scheduler", code="cluster") from None
    ahead = 2 * sum(client.nthreads().values())
    work = partial(_on_worker, __version__, work)
    try:
        # Bound first, so that Dask does not take a piece apart looking for tasks in it.
        yield from _in_order(lambda p: client.submit(partial(work, p), pure=False), pieces, ahead)
    except KilledWorker as error:
        raise ZonecastError(
            f"Dask workers failed repeatedly on one part of the job: {error}", code="cluster"
        ) from None


def _on_worker(version: str, work: Callable[[Piece], Answer], piece: Piece) -> Answer:
    if version != __version__:
        raise ZonecastError(
            f"A Dask worker has Zonecast {__version__}, and this is {version}. "
            "Install the same version on every worker.",
            code="cluster",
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
