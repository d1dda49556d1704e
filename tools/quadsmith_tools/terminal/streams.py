"""The standard streams, when they are closed, full, or a console of Windows."""

from __future__ import annotations

import io
import os
import sys
from typing import Any, TextIO

_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 4


class _ClosedOutput(io.RawIOBase):
    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        raise OSError("cannot print: standard output is closed")

    def fileno(self) -> int:
        raise OSError("standard output is closed")


def replace_closed_streams() -> None:
    """Python has None for such a stream. Only a command that has something to print then fails."""
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(_ClosedOutput()))
    if sys.stderr is None:
        sys.stderr = io.StringIO()
    if sys.stdin is None:
        sys.stdin = io.TextIOWrapper(io.BytesIO())


def drop_unwritable_output() -> None:
    """Or Python would fail once more, with another status, when it flushes at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        sys.stdout = io.StringIO()


def shows_color(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        # The classic console shows the codes as text unless it is asked to obey them.
        kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
        console = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(
            kernel.GetConsoleMode(console, ctypes.byref(mode))
            and kernel.SetConsoleMode(console, mode.value | _ENABLE_VIRTUAL_TERMINAL_PROCESSING)
        )
    return True
