"""The program's output: buffered, counted, and unless exact, without spaces at line ends."""

from __future__ import annotations

from collections.abc import Callable

from ..ir.addresses import Kind
from .arrays import allocate
from .faults import Fault

BUFFER_BYTES = 1 << 16

# The cells of `Output.state`; engines/native/runtime/output.ll uses the same numbers.
_FILLED, _LINE_OPEN, _CAPACITY = range(3)


class Output:
    """Writes to `send`.

    Native code appends to `buffer` by itself, up to a capacity that stays within the limit.
    Whatever is there was printed after `_pending`, so Python code collects it before it adds more.
    """

    def __init__(self, send: Callable[[bytes], None], limit: int | None) -> None:
        self.is_exact = False
        """Spaces at the end of a line are kept."""
        self.buffer = bytearray(BUFFER_BYTES)
        self.state = allocate(Kind.INT, 3)
        self.state[_CAPACITY] = BUFFER_BYTES if limit is None else min(BUFFER_BYTES, limit)
        self._send = send
        self._limit = limit
        self._printed = 0
        self._pending = bytearray()
        self._held_spaces = 0

    def write(self, item: object, separator: str = "") -> None:
        """Print an item, after the separator if the line is open."""
        text = f"{separator}{item}" if self.state[_LINE_OPEN] else f"{item}"
        self.state[_LINE_OPEN] = 1
        self._add(text.encode("utf-8", "replace"))

    def write_bytes(self, data: bytes) -> None:
        """Print bytes. A line feed at their end closes the line."""
        if data:
            self.state[_LINE_OPEN] = data[-1] != 10
            self._add(data)

    def end_line(self) -> None:
        """End the line, if an item has been printed on it."""
        if self.state[_LINE_OPEN]:
            self.state[_LINE_OPEN] = 0
            self._add(b"\n")

    def flush(self, prompt: bool = False) -> None:
        """Send all but the last spaces, which may yet end a line. A prompt keeps them."""
        self._collect()
        if not self._pending and not (prompt and self._held_spaces):
            return
        data = bytes(self._pending)
        self._pending.clear()
        self._send(data if self.is_exact else self._trimmed(data, prompt))

    def _trimmed(self, data: bytes, prompt: bool) -> bytes:
        if not prompt and not data.strip(b" "):
            self._held_spaces += len(data)
            return b""
        data = b" " * self._held_spaces + data
        if b" \n" in data:
            *lines, last = data.split(b"\n")
            data = b"\n".join([*(line.rstrip(b" ") for line in lines), last])
        visible = data if prompt else data.rstrip(b" ")
        self._held_spaces = len(data) - len(visible)
        return visible

    def _add(self, data: bytes) -> None:
        if self.state[_FILLED]:
            self._collect()
        if self._limit is not None:
            self._count(data, self._limit)
        self._pending += data
        if len(self._pending) > BUFFER_BYTES:
            self.flush()

    def _collect(self) -> None:
        if filled := self.state[_FILLED]:
            self.state[_FILLED] = 0
            data = bytes(self.buffer[:filled])
            if self._limit is not None:
                self._count(data, self._limit)
            self._pending += data

    def _count(self, data: bytes, limit: int) -> None:
        room = limit - self._printed
        self._printed += min(len(data), room)
        self.state[_CAPACITY] = min(BUFFER_BYTES, limit - self._printed)
        if len(data) > room:
            # The last character is not cut in two.
            while room and data[room] & 0xC0 == 0x80:
                room -= 1
            self._pending += data[:room]
            raise Fault(f"the program prints more than {limit:,} bytes", "limit-exceeded")
