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
from queue import SimpleQueue
from typing import Any, NamedTuple

import psutil

from quadsmith import PluginError


class Link(NamedTuple):
    """A job's way to the server."""

    send: Callable[[bytes], None]
    """Takes the program's output."""
    ask: Callable[[], bytes]
    """Waits for the user to type. Nothing means the end of the input."""


Job = Callable[[Link], Any]
"""Gives its answer. It must pickle."""

WAITING_SECONDS = 600
MOST_WAITING = 32

_WATCH_SECONDS = 0.02
_NICENESS = 5

# Starting one process polls all the others, so two threads must not start or reap at once.
_process_table = threading.Lock()


class Outcome(NamedTuple):
    """What a job left. With neither an answer nor a failure, it was stopped on request."""

    output: bytes
    answer: Any = None
    failure: str | None = None
    is_plugins_fault: bool = False


class Watcher:
    """Whoever has asked for a job. This one only looks on."""

    def __init__(self, should_stop: Callable[[], bool]) -> None:
        self.should_stop = should_stop

    def show(self, output: bytes) -> None:
        pass

    def typed(self, patience: float) -> bytes | None:
        """What the user has typed, or None after that many seconds without any."""
        return b""


class Workers:
    """Up to `count` jobs run at a time, each for up to `seconds` in `memory` bytes. Others wait."""

    def __init__(self, count: int, seconds: float, memory: int) -> None:
        self._places = threading.Semaphore(count)
        self._waiting_room = threading.Semaphore(MOST_WAITING)
        self._seconds = seconds
        self._memory = memory

    def run(self, job: Job, watcher: Watcher) -> Outcome:
        while not self._places.acquire(timeout=_WATCH_SECONDS):
            if watcher.should_stop():
                return Outcome(b"")
        try:
            with _started(job) as (pid, messages):
                return self._watch(pid, messages, watcher)
        finally:
            self._places.release()

    def _watch(self, pid: int, messages: Connection, watcher: Watcher) -> Outcome:
        """Output comes in pieces ahead of the answer, so that it outlives a killed worker."""
        output = bytearray()
        deadline, waited = time.monotonic() + self._seconds, 0.0
        failure = None
        while failure is None and not watcher.should_stop():
            try:
                message = messages.recv() if messages.poll(_WATCH_SECONDS) else b""
                if message is None:
                    started = time.monotonic()
                    failure = self._wait_for_user(
                        messages, watcher, started + WAITING_SECONDS - waited
                    )
                    waited += time.monotonic() - started
                    continue
            except (EOFError, OSError):
                return Outcome(bytes(output), failure="the worker process crashed")
            if isinstance(message, Outcome):
                return message._replace(output=bytes(output))
            output += message
            watcher.show(message)
            if time.monotonic() > deadline + waited:
                failure = f"the worker process took more than {self._seconds:g} s"
            elif _resident_bytes(pid) > self._memory:
                failure = f"the worker process used more than {self._memory >> 20} MiB of memory"
        return Outcome(bytes(output), failure=failure)

    def _wait_for_user(self, worker: Connection, watcher: Watcher, deadline: float) -> str | None:
        """Meanwhile another job has this one's place. Gives the failure, if there is one."""
        if not self._waiting_room.acquire(blocking=False):
            return f"{MOST_WAITING} other programs are waiting for input already"
        self._places.release()
        try:
            while not watcher.should_stop():
                if (typed := watcher.typed(_WATCH_SECONDS)) is not None:
                    worker.send(typed)
                    break
                if time.monotonic() > deadline:
                    return f"it has waited for input for {WAITING_SECONDS / 60:g} minutes"
            return None
        finally:
            self._places.acquire()
            self._waiting_room.release()


def warm_up() -> None:
    """Start a first worker, which takes longer than any later one."""
    with _started(_idle):
        pass


def _idle(link: Link) -> None:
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
    typed: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(server, typed), daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)

    def ask() -> bytes:
        server.send(None)
        return typed.get()

    try:
        outcome = Outcome(b"", job(Link(server.send, ask)))
    except PluginError as error:
        outcome = Outcome(b"", failure=str(error), is_plugins_fault=True)
    except Exception as error:
        outcome = Outcome(b"", failure=f"{type(error).__name__}: {error}")
    with suppress(OSError):
        server.send(outcome)


def _listen(server: Connection, typed: SimpleQueue[bytes]) -> None:
    """Pass on what is typed, and end the process when the server has gone, however it went."""
    with suppress(EOFError, OSError):
        while True:
            typed.put(server.recv())
    os._exit(1)


def _resident_bytes(pid: int) -> int:
    try:
        return psutil.Process(pid).memory_info().rss
    except psutil.Error:
        return 0
