"""One file from a server into the cache, whole or not at all."""

import threading
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from zonecast.base.errors import InputError

PAUSES_S = (0.5, 1.5, 3.0)  # before each further try
_ABANDONED_S = 3600
_locks: dict[Path, threading.Lock] = {}


class CorruptDownload(Exception):
    """What came is not the file that was asked for."""


def download(
    url: str, path: Path, check: Callable[[Path], object], stop: threading.Event,
    afresh: bool = False,
) -> None:  # fmt: skip
    """Download one file. `check` raises CorruptDownload, and `stop` abandons the work.

    With `afresh`, a file that is there already is replaced.
    """
    from zonecast.readers.terrain.transfer import FailedTransfer  # a full cache needs no client

    tries = 0
    with _locks.setdefault(path, threading.Lock()):
        for pause_s in (0, *PAUSES_S):
            # Another thread or run may have brought it.
            if stop.wait(pause_s) or (path.exists() and not afresh):
                return
            tries += 1
            try:
                _try(url, path, check, stop)
                return
            except CorruptDownload as fault:
                cause = f"{fault}. The server, or a proxy on the way, sends the wrong content."
            except FailedTransfer as fault:
                cause = f"{fault}. {fault.advice}"
                if fault.lasting:
                    break
    host = urlsplit(url).netloc.rpartition("@")[2] or "the mirror"
    effort = f" in {tries} tries" if tries > 1 else ""
    raise InputError(
        f"{path.name} could not be fetched from {host}{effort}: {cause} Set ZONECAST_TERRAIN_URL "
        "to a mirror, or give a local file as dem.",
        "dem",
        code="download_failed",
    )


def sweep_up(folder: Path) -> None:
    """Remove the parts that killed runs left."""
    for part in folder.glob(".*.part"):
        with suppress(OSError):
            if time.time() - part.stat().st_mtime > _ABANDONED_S:
                part.unlink()


def _try(url: str, path: Path, check: Callable[[Path], object], stop: threading.Event) -> None:
    """One try. A fault of the cache is not worth another, so it is an InputError."""
    from zonecast.readers.terrain.transfer import chunks

    part = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with part.open("xb") as file:
            file.writelines(chunks(url, stop))
        check(part)
        part.replace(path)
    except OSError as error:
        if not path.exists():  # Windows does not replace a tile that another run has open
            raise InputError(
                f"the cache {path.parent} cannot be written: {error.strerror}. Name another "
                "folder in ZONECAST_CACHE.",
                "dem",
                code="cannot_write",
            ) from None
    finally:
        with suppress(OSError):
            part.unlink()
