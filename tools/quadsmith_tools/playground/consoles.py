"""Runs that the page watches as they go on.

No request stays open for such a run, since a browser has only six connections for all its tabs.
The page asks for news again and again, and a run that nobody asks about is stopped.
"""

from __future__ import annotations

import codecs
import threading
import time
from collections.abc import Callable

from .values import Data
from .workers import Watcher

# A browser lets a hidden tab ask only once a minute.
_ABANDONED_SECONDS = 90
_NEWS_SECONDS = 0.25
_MOST_CONSOLES = 100
_MOST_TYPED = 1 << 20


class Console(Watcher):
    def __init__(self, is_stopped: Callable[[], bool]) -> None:
        self._has_stopped = False
        super().__init__(lambda: self._notice_stop(is_stopped()))
        self._changed = threading.Condition()
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unseen = ""
        self._typed, self._has_ended, self._is_waiting = b"", False, False
        self._answer: Data | None = None
        self._asked = time.monotonic()

    @property
    def is_abandoned(self) -> bool:
        return time.monotonic() - self._asked > _ABANDONED_SECONDS

    def _notice_stop(self, is_requested: bool) -> bool:
        self._has_stopped |= is_requested or self.is_abandoned
        return self._has_stopped

    def show(self, output: bytes) -> None:
        if output:
            with self._changed:
                self._unseen += self._decoder.decode(output)
                self._changed.notify_all()

    def typed(self, patience: float) -> bytes | None:
        with self._changed:
            if not (self._typed or self._has_ended or self._is_waiting):
                self._is_waiting = True
                self._changed.notify_all()
            if not self._changed.wait_for(lambda: self._typed or self._has_ended, patience):
                return None
            typed, self._typed = self._typed, b""
            return typed

    def type(self, text: str, is_last: bool) -> None:
        with self._changed:
            self._typed = (self._typed + text.encode(errors="replace"))[:_MOST_TYPED]
            self._has_ended |= is_last
            self._is_waiting = False
            self._changed.notify_all()

    def finish(self, answer: Data) -> None:
        with self._changed:
            self._answer, self._is_waiting = answer, False
            self._changed.notify_all()

    def news(self) -> Data:
        """The output since the last call, and the answer once there is one."""
        with self._changed:
            self._asked = time.monotonic()
            if not (self._unseen or self._answer or self._is_waiting):
                self._changed.wait(_NEWS_SECONDS)
            output, self._unseen = self._unseen, ""
            return {"output": output, "waiting": self._is_waiting, "answer": self._answer}


class Consoles:
    def __init__(self) -> None:
        self._by_id: dict[str, Console] = {}
        self._lock = threading.Lock()

    def open(self, run_id: str, console: Console, work: Callable[[], Data]) -> bool:
        """Start the work, unless the id is taken or there is no room."""
        with self._lock:
            self._by_id = {key: it for key, it in self._by_id.items() if not it.is_abandoned}
            if run_id in self._by_id or len(self._by_id) >= _MOST_CONSOLES:
                return False
            self._by_id[run_id] = console
        threading.Thread(target=lambda: console.finish(work()), daemon=True).start()
        return True

    def get(self, run_id: str) -> Console | None:
        return self._by_id.get(run_id)

    def close(self, run_id: str) -> None:
        with self._lock:
            self._by_id.pop(run_id, None)
