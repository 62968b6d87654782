"""Puts a set of files into a folder whole or not at all, and touches no one else's."""

import errno
import hashlib
import json
import os
import secrets
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from zonecast.base.errors import OutputError, ZonecastError

RECORD = "run.json"
_PREFIX = ".zonecast-"
_SQLITE_HEADER_BYTES = 100  # which change when a GIS merely opens a GeoPackage
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_EARLIER = "earlier"
_claimed: ContextVar[tuple[str, ...]] = ContextVar("claimed", default=())
# Called just before `commit`, so that a GIS can close the files that it has open until then.
before_commit: ContextVar[Callable[[], None]] = ContextVar("before_commit", default=lambda: None)


def fingerprint(path: Path) -> str:
    """A hash by which to tell whether a file has changed."""
    with path.open("rb") as file:
        file.seek(_SQLITE_HEADER_BYTES if path.suffix == ".gpkg" else 0)
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot take the results, before a long run and not after it."""
    paths = folder.absolute(), *folder.absolute().parents
    try:
        existing = next(path for path in paths if path.exists())
        for name in folder.absolute().relative_to(existing).parts:
            (existing / name).exists()  # a name that is too long fails only in a real folder
    except OSError as error:
        raise OutputError(
            f"{folder} cannot be the output folder: {error.strerror}.", code="cannot_write"
        ) from None
    if not existing.is_dir():
        raise OutputError(
            f"{existing} is a file. The output must be a folder.", code="not_a_folder"
        )
    if not os.access(existing, os.W_OK):
        raise OutputError(
            f"{existing} cannot be written to. Choose another folder.", code="cannot_write"
        )


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """Lock a folder for one run. The system frees the lock if the run is killed."""
    from filelock import FileLock, Timeout

    name = hashlib.sha256(os.fsencode(os.path.normcase(folder.resolve()))).hexdigest()[:32]
    if name in _claimed.get():
        yield
        return
    with ExitStack() as stack:
        stack.callback(_claimed.reset, _claimed.set((*_claimed.get(), name)))
        try:
            lock = FileLock(Path(tempfile.gettempdir(), f"zonecast-{name}.lock"), timeout=0)
            stack.enter_context(lock)
            stack.enter_context(_removed(Path(lock.lock_file)))
        except Timeout:
            raise _in_use(folder) from None
        except OSError:
            pass  # with nowhere to keep a lock, `staging` still notices a rival
        yield


@contextmanager
def _removed(path: Path) -> Iterator[None]:
    try:
        yield
    finally:
        with suppress(OSError):
            path.unlink()


def _in_use(folder: Path) -> OutputError:
    return OutputError(
        f"another Zonecast run is writing to {folder}, so this one wrote nothing. Wait for it to "
        "end, or choose another folder.",
        code="folder_in_use",
    )


@contextmanager
def scratch(folder: Path, prefix: str = ".zonecast_") -> Iterator[Path]:
    """A folder on the same disk, removed afterwards."""
    # Not mkdtemp, whose files stay private to their owner when they are moved on Windows.
    stage = folder / f"{prefix}{secrets.token_hex(6)}"
    stage.mkdir(parents=True)
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """Where a run's files wait for `commit`. What a killed run left is put right first."""
    with claim(folder):
        for abandoned in folder.glob(f"{_PREFIX}*"):
            if _was_swapping(abandoned):
                _undo(abandoned, folder)
            shutil.rmtree(abandoned, ignore_errors=True)
        with scratch(folder, _PREFIX) as stage:
            try:
                yield stage
            except Exception as error:
                if not stage.exists():  # a run on another machine, which the lock does not reach
                    raise _in_use(folder) from None
                if not isinstance(error, ZonecastError) and (full := _lack_of_room(error)):
                    raise full from None
                raise


def _lack_of_room(error: BaseException) -> OSError | None:
    """A library that meets a full disk often fails again as it tidies up, and reports only that."""
    cause = error.__context__
    while cause and not (isinstance(cause, OSError) and cause.errno in _NO_ROOM):
        cause = cause.__context__
    return cause if isinstance(cause, OSError) else None


def is_half_replaced(folder: Path) -> bool:
    """Whether a run was stopped while it replaced the folder's files."""
    return any(map(_was_swapping, folder.glob(f"{_PREFIX}*")))


def _was_swapping(stage: Path) -> bool:
    """The first step of a swap makes `earlier`, and the last moves the record."""
    return (stage / _EARLIER).is_dir() and (stage / RECORD).is_file()


def _undo(stage: Path, folder: Path) -> None:
    """Bring the earlier results back. It may itself be stopped, and run again."""
    for name in _unchanged_files(stage / RECORD, folder):
        if not (stage / name).exists():
            (folder / name).replace(stage / name)
    for path in (stage / _EARLIER).iterdir():
        if not os.path.lexists(folder / path.name):
            path.replace(folder / path.name)
    (stage / RECORD).unlink()


def commit(stage: Path, folder: Path, inputs: Collection[str]) -> list[Path]:
    """Move the staged files in, and remove an earlier run's others unless they are `inputs`."""
    before_commit.get()()
    ours = _unchanged_files(folder / RECORD, folder)
    names = sorted(
        (path.name for path in stage.iterdir()),
        key=lambda n: (n == RECORD, not n.endswith(".html"), n),
    )
    read = {Path(path).resolve() for path in inputs}
    for name in names:
        if (folder / name).resolve() in read:
            raise OutputError(
                f"{folder / name} is an input of this run. Choose another folder.",
                code="not_overwritten",
            )
        if os.path.lexists(folder / name) and name not in ours:
            raise OutputError(
                f"{folder / name} was not written by Zonecast, or was changed since, so it is not "
                "overwritten and nothing was written. Move it, or choose another folder.",
                code="not_overwritten",
            )
        with (stage / name).open("rb+") as file:
            os.fsync(file.fileno())
    stale = [name for name in ours - {*names} if (folder / name).resolve() not in read]
    with _uninterrupted():
        _swap(stage, folder, names, stale)
    return [folder / name for name in names]


def _swap(stage: Path, folder: Path, names: list[str], stale: list[str]) -> None:
    """If any move fails, as it does on Windows for an open file, all are undone."""
    (earlier := stage / _EARLIER).mkdir()
    for name in (*stale, *names):
        try:
            for source, target in ((folder / name, earlier / name), (stage / name, folder / name)):
                if source.exists():
                    source.replace(target)
        except OSError as error:
            _undo(stage, folder)
            raise OutputError(
                f"could not replace {folder / name}: {error.strerror}. Is it open in another "
                "program? Earlier results are as they were.",
                code="cannot_write",
            ) from None


def _unchanged_files(record_path: Path, folder: Path) -> set[str]:
    """Those in the folder that are as this record's run wrote them."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        record = json.loads(record_path.read_bytes())
        if record["program"] == "zonecast":
            return ({RECORD} if record_path.parent == folder else set()) | {
                name
                for name, digest in record["files"].items()
                if Path(name).name == name and (folder / name).is_file()
                if fingerprint(folder / name) == digest
            }
    return set()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and termination back until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    stops = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(stop, lambda number, _: caught.append(number)) for stop in stops]
    try:
        yield
    finally:
        for stop, handler in zip(stops, handlers, strict=True):
            signal.signal(stop, handler or signal.SIG_DFL)
        for number in caught[:1]:
            signal.raise_signal(number)
