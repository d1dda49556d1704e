"""Runs each job in a process of its own, which is killed if it goes beyond its bounds."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import psutil

Job = Callable[[Callable[[bytes], None]], Any]
"""Gets a function that sends output to the server, and gives its answer. It must pickle."""

_WATCH_SECONDS = 0.02
_NICENESS = 5

# Starting one process polls all the others, so two threads must not start or reap at once.
_process_table = threading.Lock()


class Outcome(NamedTuple):
    """What a job left. With neither an answer nor a failure, it was stopped on request."""

    output: bytes
    answer: Any = None
    failure: str | None = None


class Workers:
    """Up to `count` jobs run at a time, each for up to `seconds` in `memory` bytes. Others wait."""

    def __init__(self, count: int, seconds: float, memory: int) -> None:
        self._places = threading.Semaphore(count)
        self._seconds = seconds
        self._memory = memory

    def run(self, job: Job, should_stop: Callable[[], bool]) -> Outcome:
        while not self._places.acquire(timeout=_WATCH_SECONDS):
            if should_stop():
                return Outcome(b"")
        try:
            with _started(job) as (pid, messages):
                return self._watch(pid, messages, should_stop)
        finally:
            self._places.release()

    def _watch(self, pid: int, messages: Connection, should_stop: Callable[[], bool]) -> Outcome:
        """Output comes in pieces ahead of the answer, so that it outlives a killed worker."""
        output = bytearray()
        deadline = time.monotonic() + self._seconds
        failure = None
        while failure is None and not should_stop():
            try:
                message = messages.recv() if messages.poll(_WATCH_SECONDS) else b""
            except (EOFError, OSError):
                return Outcome(bytes(output), failure="the worker process crashed")
            if isinstance(message, Outcome):
                return message._replace(output=bytes(output))
            output += message
            if time.monotonic() > deadline:
                failure = f"the worker process took more than {self._seconds:g} s"
            elif _resident_bytes(pid) > self._memory:
                failure = f"the worker process used more than {self._memory >> 20} MiB of memory"
        return Outcome(bytes(output), failure=failure)


def warm_up() -> None:
    """Start a first worker, which takes longer than any later one."""
    with _started(_idle):
        pass


def _idle(send: object) -> None:
    pass


def _context() -> Any:
    """Where there is `fork`, workers are copies of one process that has loaded every dialect."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([f"{__package__}.preload"])
    return context


@contextmanager
def _started(job: Job) -> Iterator[tuple[int, Connection]]:
    context = _context()
    receiver, sender = context.Pipe()
    process = context.Process(target=_work, args=(job, sender), daemon=True)
    with receiver:
        with sender, _process_table:
            process.start()
        try:
            yield process.pid, receiver
        finally:
            with _process_table:
                process.kill()
                process.join()
                process.close()


def _work(job: Job, server: Connection) -> None:
    # Ctrl-C reaches the whole process group, and is the server's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(server,), daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    try:
        outcome = Outcome(b"", job(server.send))
    except Exception as error:
        outcome = Outcome(b"", failure=f"{type(error).__name__}: {error}")
    with suppress(OSError):
        server.send(outcome)


def _end_with(server: Connection) -> None:
    """The server never writes, so this wakes only when it has gone, however it went."""
    with suppress(OSError):
        server.poll(None)
    os._exit(1)


def _resident_bytes(pid: int) -> int:
    try:
        return psutil.Process(pid).memory_info().rss
    except psutil.Error:
        return 0
