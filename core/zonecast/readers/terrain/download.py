"""One file from a server into the cache, whole or not at all."""

import http.client
import threading
import time
import urllib.error
import urllib.request
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TypeVar
from urllib.parse import urlsplit

from zonecast.base.errors import InputError
from zonecast.base.version import __version__

Given = TypeVar("Given")
Got = TypeVar("Got")

PAUSES_S = (0.5, 1.5, 3.0)  # before each further try
_SILENCE_S = 30
_MOST_BYTES = 200 * 2**20  # several times the largest tile
_ABANDONED_S = 3600
_locks: dict[Path, threading.Lock] = {}


class CorruptDownload(Exception):
    """What came is not the file that was asked for."""


def download(url: str, path: Path, check: Callable[[Path], object], stop: threading.Event) -> None:
    """Download one file. `check` raises CorruptDownload, and `stop` abandons the work."""
    with _locks.setdefault(path, threading.Lock()):
        for pause_s in (0, *PAUSES_S):
            if stop.wait(pause_s) or path.exists():  # another thread or run may have brought it
                return
            if (fault := _try(url, path, check, stop)) is None:
                return
    host = urlsplit(url).netloc.rpartition("@")[2] or "the mirror"
    raise InputError(
        f"{path.name} could not be fetched from {host} in {len(PAUSES_S) + 1} tries: {fault}. "
        "Check the connection, and HTTPS_PROXY if you use a proxy. ZONECAST_TERRAIN_URL names a "
        "mirror, and dem also takes a file.",
        "dem",
        code="download_failed",
    )


def sweep_up(folder: Path) -> None:
    """Remove the parts that killed runs left."""
    for part in folder.glob(".*.part"):
        with suppress(OSError):
            if time.time() - part.stat().st_mtime > _ABANDONED_S:
                part.unlink()


def _try(
    url: str, path: Path, check: Callable[[Path], object], stop: threading.Event
) -> str | None:
    """What went wrong on the way, if anything. A fault of the cache is not worth another try."""
    part = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with part.open("xb") as file:
            _receive(url, file, stop)
        check(part)
        part.replace(path)
    except CorruptDownload as fault:
        return str(fault)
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
    return None


def _receive(url: str, file: IO[bytes], stop: threading.Event) -> None:
    with _from_network(_opened, url) as response:
        promised = response.headers.get("Content-Length", "")
        while chunk := _from_network(response.read1, 2**18):
            file.write(chunk)
            if stop.is_set() or file.tell() > _MOST_BYTES:
                raise CorruptDownload("the answer did not end")
    if promised.isdecimal() and file.tell() != int(promised):
        raise CorruptDownload(f"only {file.tell():,} of {int(promised):,} bytes came")


def _opened(url: str) -> http.client.HTTPResponse:
    request = urllib.request.Request(url, headers={"User-Agent": f"zonecast/{__version__}"})
    # A new opener, because urlopen keeps the proxies that it first found.
    response: http.client.HTTPResponse = urllib.request.build_opener().open(
        request, None, _SILENCE_S
    )
    return response


def _from_network(step: Callable[[Given], Got], given: Given) -> Got:
    """Tells a fault of the network from one of the disk, though both are OSError."""
    try:
        return step(given)
    except urllib.error.HTTPError as error:
        error.close()
        raise CorruptDownload(f"the server answered {error.code} {error.reason}") from None
    except (OSError, http.client.HTTPException, ValueError) as error:
        raise CorruptDownload(
            str(getattr(error, "reason", error)).rstrip(".") or "no answer"
        ) from None
