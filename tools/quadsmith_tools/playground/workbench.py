"""The plugin that its author is working on. Only workers load it, and each does so afresh."""

from __future__ import annotations

import os
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path

from . import jobs
from .values import Data
from .workers import Watcher, Workers

_PASSED_OVER = ("__pycache__", "node_modules", "venv", "build", "dist")
_MOST_FILES = 2_000


class Workbench:
    def __init__(self, path: Path, workers: Workers) -> None:
        self.path = path
        self.name = path.stem
        """The dialect's, once it has loaded."""
        self._workers = workers
        self._lock = threading.Lock()
        self._files: object = None
        self._state: Data = {"version": 0}

    def state(self) -> Data:
        """A `version` that grows with each saved change, and the `dialect` or its `error`."""
        with self._lock:
            if (files := self._stamps()) != self._files:
                outcome = self._workers.run(
                    partial(jobs.describe, self.path), Watcher(lambda: False)
                )
                self.name = outcome.answer["name"] if outcome.answer else self.name
                self._files, version = files, self._state["version"] + 1
                self._state = {
                    "version": version,
                    "dialect": outcome.answer,
                    "error": outcome.failure,
                }
            return self._state | {"name": self.name}

    def _stamps(self) -> list[tuple[str, int, int]]:
        """Beside a plugin that is one file, only what lies in the same folder counts."""
        stamps: list[tuple[str, int, int]] = []
        for folder, inner, names in os.walk(self.path if self.path.is_dir() else self.path.parent):
            is_deep = self.path.is_dir()
            inner[:] = [n for n in inner if is_deep and n[0] != "." and n not in _PASSED_OVER]
            for path in (os.path.join(folder, name) for name in names if name[0] != "."):
                with suppress(OSError):
                    status = os.stat(path)
                    stamps.append((path, status.st_mtime_ns, status.st_size))
            if len(stamps) > _MOST_FILES:
                break
        return stamps
