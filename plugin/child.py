"""A child process that sees nothing of QGIS's libraries, and that Cancel stops."""

from __future__ import annotations

import os
import queue
import signal
import subprocess  # nosec B404
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from qgis.core import QgsApplication, QgsSettings
from qgis.PyQt.QtCore import QCoreApplication

from .errors import Cancelled

# With these, the engine's GDAL and PROJ would load QGIS's files and crash.
_FOREIGN = ("PYTHON", "PROJ_", "GDAL_", "GEOTIFF_", "QT_", "QGIS_")
_POLL_SECONDS = 0.03
_GRACE_SECONDS = 1.0
_running: set[Child] = set()


def on_main_thread() -> bool:
    """Whether this is the thread of QGIS's window."""
    return threading.current_thread() is threading.main_thread()


def environment() -> dict[str, str]:
    """The environment for a child process, without QGIS's own paths."""
    kept = {
        name: text for name, text in os.environ.items() if not name.upper().startswith(_FOREIGN)
    }
    if sys.platform == "win32":
        own = Path(os.environ.get("OSGEO4W_ROOT") or QgsApplication.prefixPath())
        folders = [f for f in kept.get("PATH", "").split(os.pathsep) if own not in Path(f).parents]
        kept["PATH"] = os.pathsep.join(folders)
    proxy = {} if "HTTPS_PROXY" in map(str.upper, kept) else _proxy()
    return proxy | kept | {"PYTHONUTF8": "1", "PYTHONSAFEPATH": "1"}


def _proxy() -> dict[str, str]:
    """The HTTP proxy of QGIS's options, as pip and the engine look for it."""
    settings: Any = QgsSettings()
    kind, host, port, user, password = (
        settings.value(f"proxy/proxy{part}", "", str)
        for part in ("Type", "Host", "Port", "User", "Password")
    )
    if not (settings.value("proxy/proxyEnabled", False, bool) and host and kind.startswith("Http")):
        return {}
    login = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user else ""
    address = f"http://{login}{host}" + f":{port}" * bool(port)
    spared = settings.value("proxy/noProxyUrls", [], list)
    hosts = [urlsplit(url).hostname or url for url in spared if url]
    return {"HTTPS_PROXY": address, "HTTP_PROXY": address, "NO_PROXY": ",".join(hosts)}


class Child:
    """Raises OSError if it cannot start. One that is `listening` takes lines from `send`."""

    def __init__(
        self, words: Sequence[str], folder: Path | None = None, listening: bool = False
    ) -> None:
        # No shell is used, and the program is the Python that the user or the set-up chose.
        self.process = subprocess.Popen(  # nosec B603
            words,
            cwd=folder,
            env=environment(),
            stdin=subprocess.PIPE if listening else subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            **_apart(),
        )
        _running.add(self)
        self._lines: queue.Queue[str] = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, line: str) -> None:
        with suppress(OSError, ValueError):  # it has died, as `lines` will show
            print(line, file=self.process.stdin, flush=True)

    def lines(self, cancelled: Callable[[], bool]) -> Iterator[str]:
        """What it prints, until it ends. Raises Cancelled."""
        while self.alive:
            if cancelled():
                raise Cancelled
            with suppress(queue.Empty):
                yield self._lines.get(timeout=_POLL_SECONDS)
            # Batch runs and scripts call from the main thread, which must go on drawing.
            if on_main_thread():
                QCoreApplication.processEvents()
        self._reader.join(_GRACE_SECONDS)  # a worker that outlives the child holds the pipe open
        while not self._lines.empty():
            yield self._lines.get()

    def stop(self) -> None:
        """With its workers."""
        _running.discard(self)
        if self.alive and sys.platform == "win32":
            taskkill = Path(os.environ.get("SYSTEMROOT", "C:/Windows")) / "System32/taskkill.exe"
            words = [str(taskkill), "/T", "/F", "/PID", str(self.process.pid)]
            subprocess.run(words, capture_output=True, check=False, **_apart())  # nosec B603
        elif self.alive:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGTERM)
                with suppress(subprocess.TimeoutExpired):
                    self.process.wait(_GRACE_SECONDS)
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        if self.process.stdin:
            with suppress(OSError):
                self.process.stdin.close()

    def _read(self) -> None:
        stream: Any = self.process.stdout
        with stream:
            for line in stream:
                self._lines.put(line.rstrip())


def run(
    words: Sequence[str],
    on_line: Callable[[str], object],
    cancelled: Callable[[], bool],
    folder: Path | None = None,
) -> int:
    """Pass each line that the child prints to `on_line`, and return its exit status.

    Raises OSError if it cannot start, and Cancelled once it has been stopped.
    """
    child = Child(words, folder)
    try:
        for line in child.lines(cancelled):
            on_line(line)
        return child.process.returncode
    finally:
        child.stop()


def stop_all() -> None:
    """Stop every child process that the plugin started."""
    for child in list(_running):
        child.stop()


def _apart() -> dict[str, Any]:
    """No console window on Windows; elsewhere a process group, to stop its workers with it."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}
