"""Connects a run to its input and output streams."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Callable
from typing import BinaryIO, NoReturn

from .faults import StreamError
from .input import Input
from .output import Output
from .pictures import Gallery

_READ_BYTES = 1 << 16
_WAIT_SECONDS = 0.05


class ProgramExit(BaseException):
    """The program ends its own run. Being no Exception, it passes a built-in's `except`."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


class Console:
    """Input and output for a built-in. It gets one by having a parameter of this type."""

    def __init__(
        self,
        source: BinaryIO,
        sink: BinaryIO,
        max_output: int | None,
        max_memory: int,
        poll: Callable[[], None],
    ) -> None:
        self._source = source
        self._sink = sink
        self._poll = poll
        self._interactive = source.isatty()
        self._input = Input(self._fetch, max_memory, self._interactive)
        self._output = Output(self._send, max_output)
        self._exit_status: int | None = None
        self._gallery = Gallery()

    def write(self, text: str, separator: str = "") -> None:
        """Print text, after the separator if something stands on the line already."""
        self._output.write(text, separator)

    def write_bytes(self, data: bytes) -> None:
        """Print bytes as they are."""
        self._output.write_bytes(data)

    def end_line(self) -> None:
        """End the line, if something has been written on it, be it only empty text."""
        self._output.end_line()

    def flush(self) -> None:
        """Send what has been printed, spaces at its end included."""
        self._output.flush(prompt=True)

    def prompt(self, text: str) -> None:
        """Show text on standard error, if the input is a terminal."""
        if self._interactive:
            self._output.flush(prompt=True)
            # A source that stands in for a terminal may have a place of its own for prompts.
            getattr(self._source, "show_prompt", _show_on_terminal)(text)

    def read_token(self) -> str:
        """The next run of characters between white space. Fails with `end-of-input`."""
        return self._input.token()

    def read_line(self, keep_end: bool = False) -> str:
        """The rest of the current line, without its line end. Fails with `end-of-input`.

        With `keep_end` it has its line end, and is empty at the end of the input.
        """
        return self._input.line(keep_end)

    def read_char(self) -> str:
        """The next character, or "" at the end of the input."""
        return self._input.character(take=True)

    def peek_char(self) -> str:
        """What `read_char` would give."""
        return self._input.character(take=False)

    def read_byte(self) -> int:
        """The next byte, or -1 at the end of the input.

        If a run's first read is of bytes, or a `scan`, its input is not decoded.
        """
        return self._input.byte(take=True)

    def peek_byte(self) -> int:
        """What `read_byte` would give."""
        return self._input.byte(take=False)

    def scan(self, pattern: re.Pattern[bytes], count: int = 1) -> list[bytes]:
        """As C's `scanf`: skip white space, take what the pattern matches, and leave the rest.

        Gives `count` matches, or those before the first mismatch. A match holds no white space.
        """
        return self._input.scan(pattern, count)

    def read_rest(self) -> str:
        """All the input that is left."""
        return self._input.rest()

    def has_token(self) -> bool:
        """Whether `read_token` would find one."""
        return self._input.has_token()

    def show(self, name: str, draw: Callable[[], str]) -> None:
        """Give the run a picture. `draw` gives its SVG, after the run and only if it is wanted."""
        self._gallery.add(str(name), draw)

    def exit(self, status: int) -> NoReturn:
        """End the run at once. The exit status is `status` modulo 256."""
        self._exit_status = status & 0xFF
        raise ProgramExit(self._exit_status)

    def _send(self, data: bytes) -> None:
        try:
            self._sink.write(data)
            self._sink.flush()
        except OSError as error:
            raise StreamError from error

    def _fetch(self) -> bytes:
        self._output.flush(prompt=self._interactive)
        self._poll()
        source = self._source
        try:
            # Only an unbuffered file has all its unread bytes where the system can see them.
            if isinstance(source, io.FileIO):
                reader = _read_when_ready if os.name == "posix" else _read_in_thread
                return reader(source, self._poll)
            read: Callable[[int], bytes] = getattr(source, "read1", source.read)
            return read(_READ_BYTES)
        except OSError as error:
            raise StreamError from error


def _read_when_ready(source: io.FileIO, poll: Callable[[], None]) -> bytes:
    """Wait in short spells, so that the time limit also holds for a program left waiting."""
    from select import select

    while not select([source], [], [], _WAIT_SECONDS)[0]:
        poll()
    return source.read(_READ_BYTES)


def _read_in_thread(source: io.FileIO, poll: Callable[[], None]) -> bytes:
    """The same for Windows, whose `select` takes only sockets."""
    from threading import Thread

    outcome: list[bytes | OSError] = []

    def read() -> None:
        try:
            outcome.append(source.read(_READ_BYTES))
        except OSError as error:
            outcome.append(error)

    # Nothing can cancel the read, so the process must be free to end without it.
    thread = Thread(target=read, daemon=True)
    thread.start()
    thread.join(_WAIT_SECONDS)
    while thread.is_alive():
        poll()
        thread.join(_WAIT_SECONDS)
    if isinstance(outcome[0], OSError):
        raise outcome[0]
    return outcome[0]


def _show_on_terminal(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


def streams_of(console: Console) -> tuple[Input, Output]:
    """The engines' way to the buffers, which are no part of the plugin API."""
    return console._input, console._output


def exit_status_of(console: Console) -> int | None:
    """The status that the program has exited with, if it has."""
    return console._exit_status


def gallery_of(console: Console) -> Gallery:
    return console._gallery
