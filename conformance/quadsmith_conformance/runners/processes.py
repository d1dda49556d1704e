"""Starting and ending a process together with its children."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from quadsmith_vm.state.decoding import decode

from ..case_files.cases import MAX_OUTPUT

FLOOD = f"printed more than {MAX_OUTPUT >> 20} MiB"
_TIME_OUT = "no answer in "
_POLL_SECONDS = 0.02
_KILL_SECONDS = 10
_DRAIN_SECONDS = 1


class Finished(NamedTuple):
    status: int = 0
    stdout: str = ""
    stderr: str = ""
    accident: str | None = None
    """Why we could not start the process, or had to stop it."""


def start(words: list[str], **options: Any) -> subprocess.Popen[bytes]:
    """Start a process, without a shell, at the head of a process group of its own."""
    return subprocess.Popen(words, start_new_session=True, **options)


def end(process: subprocess.Popen[bytes]) -> None:
    """Kill whatever is left of the process and of those that it started."""
    if sys.platform == "win32":
        end_with_taskkill(process)
    else:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    with suppress(subprocess.TimeoutExpired):
        process.wait(_KILL_SECONDS)


def end_with_taskkill(process: subprocess.Popen[bytes]) -> None:
    """`taskkill` may be missing, fail or hang. Then at least the process itself must go."""
    if process.poll() is None:
        words = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
        with suppress(OSError, subprocess.TimeoutExpired):
            quiet = subprocess.DEVNULL
            subprocess.run(words, stdout=quiet, stderr=quiet, timeout=_KILL_SECONDS)
        with suppress(OSError):
            process.kill()


def run(words: list[str], stdin: str, folder: Path | None, seconds: float) -> Finished:
    """Run a command that may hang, print without end or leave children behind."""
    with tempfile.TemporaryFile() as given:
        given.write(stdin.encode())
        given.seek(0)
        # Output goes to pipes, since each `> /dev/stdout` would empty a file.
        pipe = subprocess.PIPE
        try:
            process = start(words, stdin=given, stdout=pipe, stderr=pipe, cwd=folder, bufsize=0)
        except OSError as error:
            return Finished(accident=f"cannot start `{words[0]}`: {error.strerror}")
    try:
        assert process.stdout and process.stderr
        outputs = [_Collector(process.stdout), _Collector(process.stderr)]
        in_time = _wait(process, seconds, outputs)
    finally:
        end(process)
    stdout, stderr = (output.text() for output in outputs)
    if any(output.is_flooded for output in outputs):
        return Finished(process.returncode, stdout, stderr, FLOOD)
    accident = None if in_time else describe_time_out(seconds)
    return Finished(process.returncode, stdout, stderr, accident)


class _Collector(threading.Thread):
    """Empties a pipe, up to the limit on output."""

    def __init__(self, pipe: IO[bytes]) -> None:
        super().__init__(daemon=True)
        self._pipe = pipe
        self._data = bytearray()
        self.start()

    @property
    def is_flooded(self) -> bool:
        return len(self._data) > MAX_OUTPUT

    def run(self) -> None:
        with self._pipe:
            while not self.is_flooded and (chunk := self._pipe.read(1 << 16)):
                self._data += chunk

    def text(self) -> str:
        # A child that has left the process group may hold the pipe open for ever.
        self.join(_DRAIN_SECONDS)
        return decode(bytes(self._data[:MAX_OUTPUT]))


def _wait(process: subprocess.Popen[bytes], seconds: float, outputs: list[_Collector]) -> bool:
    deadline = time.monotonic() + seconds
    while process.poll() is None and not any(output.is_flooded for output in outputs):
        if time.monotonic() > deadline:
            return False
        # The end of a pipe wakes us at once, whereas `wait` with a time limit takes naps.
        if outputs[0].is_alive():
            outputs[0].join(_POLL_SECONDS)
        else:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL_SECONDS)
    return True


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
    return f"{_TIME_OUT}{seconds:.3g} s" if seconds < 100 else f"{_TIME_OUT}{seconds:.0f} s"


def is_time_out(accident: str | None) -> bool:
    return accident is not None and accident.startswith(_TIME_OUT)
