"""Runs cases on our own engines, in a worker process that is replaced when it dies or hangs."""

from __future__ import annotations

import json
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress

from ..case_files.cases import Case, Outcome
from . import processes

# The worker imports what we would, and not some `random.py` of the current folder.
_BOOT = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from quadsmith_conformance.runners.worker import serve; serve()"
)
_START_SECONDS = 120


class EngineRunner:
    def __init__(self, engines: Sequence[str], plugin_paths: Mapping[str, str]) -> None:
        self._engines = engines
        self._plugin_paths = plugin_paths
        self._worker: _Worker | None = None

    def run(self, case: Case, seconds: float) -> dict[str, Outcome]:
        """The outcome on each engine."""
        outcomes: dict[str, Outcome] = {}
        while waiting := [engine for engine in self._engines if engine not in outcomes]:
            worker = self._worker = self._worker or _Worker()
            path = self._plugin_paths.get(case.dialect)
            worker.send(case=vars(case), plugin_path=path, engines=waiting, seconds=seconds)
            for engine in waiting:
                outcomes[engine] = worker.receive(seconds)
                if outcomes[engine].accident:
                    self.close()
                    break
        return outcomes

    def close(self) -> None:
        if self._worker is not None:
            self._worker.close()
            self._worker = None


class _Worker:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = processes.start(
            [sys.executable, "-c", _BOOT, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
        )
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._ready = False
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, **request: object) -> None:
        assert self._process.stdin
        # If the worker is dead, `receive` says so.
        with suppress(OSError):
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()

    def receive(self, seconds: float) -> Outcome:
        try:
            # The worker greets us once it has started, so its imports cost no case any time.
            self._ready = self._ready or bool(self._answers.get(timeout=_START_SECONDS))
            answer = self._answers.get(timeout=seconds) if self._ready else b""
        except queue.Empty:
            return Outcome(accident=processes.describe_time_out(seconds))
        if answer.endswith(b"\n"):
            return Outcome(**json.loads(answer))
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        processes.end(self._process)
        self._log.seek(0)
        crash = processes.describe_crash(self._process.returncode)
        return Outcome(accident=crash, stderr=self._log.read().decode(errors="replace"))

    def close(self) -> None:
        assert self._process.stdin
        processes.end(self._process)
        with suppress(OSError):
            self._process.stdin.close()
        self._log.close()

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as answers:
            for answer in answers:
                self._answers.put(answer)
        self._answers.put(b"")
