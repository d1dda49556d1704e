"""Requests to stop a run."""

from __future__ import annotations

import threading

_REMEMBERED = 1000


class Stops:
    """Holds the ids of runs that are to stop. A request may overtake its run, so it is kept."""

    def __init__(self) -> None:
        self._ids: dict[int, None] = {}
        self._lock = threading.Lock()

    def request(self, run_id: str) -> None:
        with self._lock:
            # An id may be as long as a request, and its hash is not.
            self._ids[hash(run_id)] = None
            if len(self._ids) > _REMEMBERED:
                del self._ids[next(iter(self._ids))]

    def take(self, run_id: str) -> bool:
        """Whether the run is to stop. One that has no id cannot be."""
        with self._lock:
            return bool(run_id) and self._ids.pop(hash(run_id), False) is None
