"""Starting and ending a process together with its children."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any


def start(words: list[str], **streams: Any) -> subprocess.Popen[bytes]:
    """Start a process, without a shell, at the head of a process group of its own."""
    return subprocess.Popen(words, start_new_session=True, **streams)


def end(process: subprocess.Popen[bytes]) -> None:
    """Kill whatever is left of the process and of those that it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """Take SIGTERM and SIGHUP for Ctrl-C, or we would die and leave our process groups running."""
    with ExitStack() as restore:
        if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
            for number in (signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) is signal.SIG_DFL:
                    signal.signal(number, signal.default_int_handler)
                    restore.callback(signal.signal, number, signal.SIG_DFL)
        yield


def describe_crash(status: int) -> str:
    if status >= 0:
        return f"crashed with exit status {status}"
    return f"crashed with signal {-status} ({signal.strsignal(-status)})"


def describe_time_out(seconds: float) -> str:
    return f"no answer in {seconds:g} s"
