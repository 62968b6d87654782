"""An engine that stays alive (`zonecast serve`). Asking it never waits."""

from __future__ import annotations

import json
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from .. import engine
from ..child import Child
from ..errors import Cancelled, QgsProcessingException

Event = dict[str, Any]
_PATIENCE_SECONDS = 20.0


@dataclass
class _Request:
    name: str
    line: str
    listener: Callable[[Event], object]
    cancelled: threading.Event = field(default_factory=threading.Event)


class Server(QObject):
    """One request is with the engine at a time. Of those that wait, only each kind's last is kept.

    A listener hears its request's events on the main thread, and last an "answer" or a "refusal".
    If the engine dies, a request gets `tries` starts in all.
    """

    _heard = pyqtSignal(object, object)

    def __init__(self, tries: int = 2) -> None:
        super().__init__()
        self.child: Child | None = None
        self.patience_s = _PATIENCE_SECONDS
        self._tries, self._program, self._sent_at = tries, "", 0.0
        self._current: _Request | None = None
        self._waiting: dict[str, _Request] = {}
        self._heard.connect(self._deliver)
        self._watch = QTimer(self)
        self._watch.setInterval(250)
        self._watch.timeout.connect(self._give_up_if_stale)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def ask(self, name: str, listener: Callable[[Event], object], /, **arguments: Any) -> None:
        kind = name + arguments.get("key", "")  # a question about each key waits apart
        self._waiting[kind] = _Request(kind, json.dumps({"ask": name, **arguments}), listener)
        self._next()

    def proceed(self) -> None:
        """Answer the event "replacing"."""
        if self.child:
            self.child.send("")

    def drop(self, name: str) -> None:
        self._waiting.pop(name, None)

    def stop(self) -> None:
        """End the engine and its work. The next request starts another."""
        self._waiting.clear()
        if self._current:
            self._current.cancelled.set()
        elif self.child:
            child, self.child = self.child, None
            threading.Thread(target=child.stop, daemon=True).start()

    def close(self) -> None:
        """Stop, and call no listener again."""
        self._heard.disconnect(self._deliver)
        self._watch.stop()
        self.stop()

    def _next(self) -> None:
        if self._current is None and self._waiting:
            self._current = self._waiting.pop(next(iter(self._waiting)))
            self._sent_at = time.monotonic()
            self._watch.start()
            threading.Thread(target=self._work, args=(self._current,), daemon=True).start()

    def _give_up_if_stale(self) -> None:
        current, late = self._current, time.monotonic() - self._sent_at > self.patience_s
        if current and late and current.name in self._waiting and not current.cancelled.is_set():
            self.patience_s *= 2  # so that a slow computer gets there in the end
            current.cancelled.set()

    def _deliver(self, request: _Request, event: Event) -> None:
        if event["event"] in ("answer", "refusal"):
            self._current = None
            self._watch.stop()
            self._next()  # the engine works on while this answer is drawn
        request.listener(event)

    def _work(self, request: _Request) -> None:
        try:
            reply = self._exchange(request)
        except QgsProcessingException as error:
            self._forget_child()
            cancelled = isinstance(error, Cancelled)
            reply = {"event": "refusal", "message": str(error), "cancelled": cancelled}
        self._heard.emit(request, reply)

    def _exchange(self, request: _Request) -> Event:
        for _ in range(self._tries):
            child = self._running_child(request)
            other: deque[str] = deque(maxlen=3)
            child.send(request.line)
            for line in child.lines(request.cancelled.is_set):
                event = engine.event_of(line)
                if event is None:
                    other.append(line)
                elif event["event"] in ("answer", "refusal"):
                    return event
                else:
                    self._heard.emit(request, event)
        status = child.process.returncode
        raise QgsProcessingException(
            "\n".join([f"The engine stopped with status {status}.", *other])
        )

    def _running_child(self, request: _Request) -> Child:
        if request.cancelled.is_set():
            raise Cancelled
        found = engine.usable(request.cancelled.is_set)
        if self.child is None or not self.child.alive or found.program != self._program:
            self._forget_child()
            try:
                self.child = Child([*found.words, "serve"], listening=True)
            except OSError as error:
                raise engine.not_started(found, error) from None
            self._program = found.program
        return self.child

    def _forget_child(self) -> None:
        child, self.child = self.child, None
        if child:
            child.stop()
