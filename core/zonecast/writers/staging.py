"""Puts a set of files into a folder whole or not at all, and touches no one else's."""

import hashlib
import json
import os
import shutil
import signal
import tempfile
import threading
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from zonecast.base.errors import OutputError

RECORD = "run.json"
_PREFIX = ".zonecast-"
_SQLITE_HEADER_BYTES = 100  # which change when a GIS merely opens a GeoPackage
_ABANDONED_SECONDS = 3600


def fingerprint(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(_SQLITE_HEADER_BYTES if path.suffix == ".gpkg" else 0)
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_folder(folder: Path) -> None:
    """Fail now, and not after a long run, if results cannot go here."""
    existing = next(
        path for path in (folder.absolute(), *folder.absolute().parents) if path.exists()
    )
    if not existing.is_dir():
        raise OutputError(f"{existing} is a file. The output must be a folder.")
    if not os.access(existing, os.W_OK):
        raise OutputError(f"{existing} cannot be written to. Choose another folder.")


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A scratch folder on the same disk, removed afterwards."""
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def commit(stage: Path, folder: Path, inputs: Collection[str]) -> list[Path]:
    """Move the staged files in, and remove an earlier run's others unless they are `inputs`."""
    ours = _unchanged_files(folder)
    names = sorted(
        (path.name for path in stage.iterdir()),
        key=lambda n: (n == RECORD, not n.endswith(".html"), n),
    )
    read = {Path(path).resolve() for path in inputs}
    for name in names:
        if (folder / name).resolve() in read:
            raise OutputError(f"{folder / name} is an input of this run. Choose another folder.")
        if os.path.lexists(folder / name) and name not in ours:
            raise OutputError(
                f"{folder / name} was not written by Zonecast, or was changed since, so it is left "
                "alone and nothing was written. Move it, or choose another folder."
            )
        with (stage / name).open("rb+") as file:
            os.fsync(file.fileno())
    stale = [name for name in ours - {*names} if (folder / name).resolve() not in read]
    with _uninterrupted():
        _swap(stage, folder, names, stale)
    for other in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - other.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(other)
    return [folder / name for name in names]


def _swap(stage: Path, folder: Path, names: list[str], stale: list[str]) -> None:
    """If any move fails, as it does on Windows for an open file, all are undone."""
    earlier, moves = stage / "earlier", []
    earlier.mkdir()
    try:
        for name in (*stale, *names):
            for source, target in ((folder / name, earlier / name), (stage / name, folder / name)):
                if source.exists():
                    source.replace(target)
                    moves.append((source, target))
    except OSError:
        for source, target in reversed(moves):
            target.replace(source)
        raise


def _unchanged_files(folder: Path) -> set[str]:
    """Files that a run wrote, including one that was killed while moving them in."""
    ours = set()
    for path in (folder / RECORD, *folder.glob(f"{_PREFIX}*/{RECORD}")):
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            record = json.loads(path.read_bytes())
            if record["program"] == "zonecast":
                ours |= {RECORD} if path.parent == folder else set()
                ours |= {
                    name
                    for name, digest in record["files"].items()
                    if Path(name).name == name and (folder / name).is_file()
                    if fingerprint(folder / name) == digest
                }
    return ours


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
