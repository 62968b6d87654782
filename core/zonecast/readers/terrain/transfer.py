"""The bytes at an address, within a deadline, with the true cause of any failure."""

import ssl
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

import certifi
import requests
import truststore
import urllib3
from requests.adapters import HTTPAdapter

from zonecast.base.version import __version__

GRACE_S = 15.0  # of silence; each byte that comes adds to the time allowed in all
SLOWEST_BYTES_S = 5000
_MOST_BYTES = 200 * 2**20  # several times the largest tile
_CHUNK_BYTES = 2**18
_CONNECTION = "Check the connection, and HTTPS_PROXY if you use a proxy."
_ADVICE = {
    401: "The server asks for a login.",
    403: "The server, or a proxy on the way, forbids access.",
    404: "The server does not have this file.",
    407: "The proxy asks for a login, which goes in HTTPS_PROXY.",
}


class FailedTransfer(Exception):
    """The file did not come. `lasting` says that another try would end in the same way."""

    def __init__(self, cause: str, advice: str = _CONNECTION, lasting: bool = False) -> None:
        super().__init__(cause)
        self.advice, self.lasting = advice, lasting


def chunks(url: str, stop: threading.Event) -> Iterator[bytes]:
    """Yield a file as it comes, or raise FailedTransfer.

    A socket's timeout starts afresh with each byte, and a name look-up has none. So a thread that
    can be abandoned does the waiting, and neither a slow server nor Ctrl-C has to wait for it.
    """
    arrived: SimpleQueue[bytes | Exception] = SimpleQueue()
    abandoned = threading.Event()
    threading.Thread(target=_pump, args=(url, arrived, abandoned), daemon=True).start()
    started, size = time.monotonic(), 0
    try:
        while not stop.is_set():
            if (taken_s := time.monotonic() - started) > GRACE_S + size / SLOWEST_BYTES_S:
                raise FailedTransfer(f"it timed out, with {size:,} bytes in {taken_s:.0f} s")
            try:
                chunk = arrived.get(timeout=0.1)
            except Empty:
                continue
            if isinstance(chunk, Exception):
                raise _explained(chunk) from None
            if not chunk:
                return
            if (size := size + len(chunk)) > _MOST_BYTES:
                raise FailedTransfer("the answer did not end", "It is far larger than a tile.")
            yield chunk
        raise FailedTransfer("it was stopped")
    finally:
        abandoned.set()


def _pump(url: str, arrived: "SimpleQueue[bytes | Exception]", abandoned: threading.Event) -> None:
    try:
        for chunk in _from_file(url) if url.lower().startswith("file:") else _from_server(url):
            if abandoned.is_set():
                return
            arrived.put(chunk)
        arrived.put(b"")
    except Exception as error:  # noqa: BLE001 (raised again by the thread that waits)
        arrived.put(error)


def _from_file(url: str) -> Iterator[bytes]:
    try:
        with Path(url2pathname(urlsplit(url).path)).open("rb") as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk
    except OSError as error:
        raise FailedTransfer(str(error.strerror), "Check the mirror's folder.") from None


def _from_server(url: str) -> Iterator[bytes]:
    headers = {"User-Agent": f"zonecast/{__version__}", "Accept-Encoding": "identity"}
    with requests.Session() as session:
        session.mount("https://", _BothTrusts())
        with session.get(url, headers=headers, stream=True, timeout=GRACE_S) as response:
            if (status := response.status_code) != 200:
                advice = _ADVICE.get(status, "Try again later.")
                raise FailedTransfer(f"the server answered {status} {response.reason}", advice)
            while chunk := response.raw.read1(_CHUNK_BYTES, decode_content=True):
                yield chunk


class _BothTrusts(HTTPAdapter):
    """Trusts the system's authorities, which know a firm's proxy, and certifi's too."""

    def build_connection_pool_key_attributes(self, *given: Any, **named: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*given, **named)
        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.load_verify_locations(certifi.where())
        return host, {**pool, "ssl_context": context}


def _explained(error: Exception) -> FailedTransfer:
    """The clients wrap a failure several times over, and the innermost says what happened."""
    if isinstance(error, FailedTransfer):
        return error
    causes: list[BaseException] = [error]
    while (inner := causes[-1].__cause__ or causes[-1].__context__) and inner not in causes:
        causes.append(inner)
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return FailedTransfer(
                f"its certificate is not trusted ({getattr(cause, 'verify_message', cause)})",
                "If a proxy inspects your traffic, add its certificate to the system's, or name "
                "that file in REQUESTS_CA_BUNDLE.",
                lasting=True,
            )
        if isinstance(cause, urllib3.exceptions.IncompleteRead):
            return FailedTransfer(f"only {cause.partial:,} bytes came before the connection closed")
    words = str(getattr(causes[-1], "strerror", None) or causes[-1]).rstrip(".") or "no answer"
    if isinstance(error, requests.exceptions.ProxyError):
        return FailedTransfer(f"the proxy failed: {words}", "Check HTTPS_PROXY.")
    return FailedTransfer(words)
