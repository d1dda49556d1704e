"""Connects a run to its input and output streams."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable
from typing import BinaryIO

from .faults import StreamError
from .input import Input
from .output import Output

_READ_BYTES = 1 << 16
_WAIT_SECONDS = 0.05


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

    def write(self, text: str, separator: str = "") -> None:
        """Print text, after the separator if something stands on the line already."""
        self._output.write(text, separator)

    def end_line(self) -> None:
        """End the line, if something has been written on it, be it only empty text."""
        self._output.end_line()

    def prompt(self, text: str) -> None:
        """Show text on standard error, if the input is a terminal."""
        if self._interactive:
            self._output.flush(prompt=True)
            print(text, end="", file=sys.stderr, flush=True)

    def read_token(self) -> str:
        """The next run of characters between white space. Fails with `end-of-input`."""
        return self._input.token()

    def read_line(self) -> str:
        """The rest of the current line, without its line end. Fails with `end-of-input`."""
        return self._input.line()

    def read_rest(self) -> str:
        """All the input that is left."""
        return self._input.rest()

    def has_token(self) -> bool:
        """Whether `read_token` would find one."""
        return self._input.has_token()

    def _send(self, data: bytes) -> None:
        try:
            self._sink.write(data)
            self._sink.flush()
        except OSError as error:
            raise StreamError from error

    def _fetch(self) -> bytes:
        self._output.flush(prompt=self._interactive)
        try:
            self._wait_for_input()
            read: Callable[[int], bytes] = getattr(self._source, "read1", self._source.read)
            return read(_READ_BYTES)
        except OSError as error:
            raise StreamError from error

    def _wait_for_input(self) -> None:
        """Wait in short spells, so that the time limit also holds for a program left waiting."""
        self._poll()
        # Only an unbuffered file has all its unread bytes where `select` can see them.
        if isinstance(self._source, io.FileIO) and os.name == "posix":
            from select import select

            while not select([self._source], [], [], _WAIT_SECONDS)[0]:
                self._poll()


def streams_of(console: Console) -> tuple[Input, Output]:
    """The engines' way to the buffers, which are no part of the plugin API."""
    return console._input, console._output
