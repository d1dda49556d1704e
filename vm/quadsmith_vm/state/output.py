"""The program's output: buffered, counted, and without spaces at the ends of lines."""

from __future__ import annotations

from collections.abc import Callable

from ..ir.addresses import Kind
from .arrays import allocate
from .faults import Fault

BUFFER_BYTES = 1 << 16

# The cells of `Output.state`; native/runtime/ uses the same numbers.
_FILLED, _LINE_OPEN, _CAPACITY = range(3)


class Output:
    """Writes to `send`.

    Native code appends to `buffer` by itself. Whatever is there was printed after `_pieces`,
    so Python code collects it before it adds a piece.
    """

    def __init__(self, send: Callable[[bytes], None], limit: int | None) -> None:
        self.buffer = bytearray(BUFFER_BYTES)
        self.state = allocate(Kind.INT, 3)
        # With a limit every item must be counted here, so native code gets no room.
        self.state[_CAPACITY] = BUFFER_BYTES if limit is None else 0
        self._send = send
        self._limit = limit
        self._printed = 0
        self._pieces: list[str] = []
        self._pending = 0
        self._held_spaces = 0

    def write(self, item: object, separator: str = "") -> None:
        """Print an item, after the separator if the line is open."""
        text = f"{separator}{item}" if self.state[_LINE_OPEN] else f"{item}"
        self.state[_LINE_OPEN] = 1
        self._add(text)

    def end_line(self) -> None:
        """End the line, if an item has been printed on it."""
        if self.state[_LINE_OPEN]:
            self.state[_LINE_OPEN] = 0
            self._add("\n")

    def flush(self, prompt: bool = False) -> None:
        """Send all but the last spaces, which may yet end a line. A prompt keeps them."""
        self._collect()
        if not self._pieces and not (prompt and self._held_spaces):
            return
        text = " " * self._held_spaces + "".join(self._pieces)
        self._pieces.clear()
        self._pending = 0
        if " \n" in text:
            *lines, last = text.split("\n")
            text = "\n".join([*(line.rstrip(" ") for line in lines), last])
        visible = text if prompt else text.rstrip(" ")
        self._held_spaces = len(text) - len(visible)
        self._send(visible.encode(errors="replace"))

    def _add(self, text: str) -> None:
        if self.state[_FILLED]:
            self._collect()
        if self._limit is not None:
            self._count(text, self._limit)
        self._pieces.append(text)
        self._pending += len(text) + 1
        if self._pending > BUFFER_BYTES:
            self.flush()

    def _collect(self) -> None:
        if filled := self.state[_FILLED]:
            self.state[_FILLED] = 0
            self._pieces.append(self.buffer[:filled].decode())
            self._pending += filled

    def _count(self, text: str, limit: int) -> None:
        data = text.encode(errors="replace")
        if self._printed + len(data) > limit:
            self._pieces.append(data[: limit - self._printed].decode(errors="ignore"))
            self._printed = limit
            raise Fault(f"the program prints more than {limit:,} bytes", "limit-exceeded")
        self._printed += len(data)
