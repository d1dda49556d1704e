"""The program's input: one reader of tokens and lines for every dialect."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..ir.addresses import Kind
from .arrays import allocate
from .decoding import Decoder
from .faults import Fault

# White space is ASCII's, or a no-break space, which is C2 A0 in UTF-8.
_TOKEN = re.compile(
    rb"(?:\s|\xc2\xa0)*((?:[^\s\xc2]+|\xc2[^\xa0])*)(?:[^\S\n]|\xc2\xa0)*\n?"
)  # fmt: skip
_VISIBLE = re.compile(rb"[^\s\xc2\xa0]")


class Input:
    """Reads from `fetch`, which gives the next bytes of the stream and nothing at its end.

    The buffer holds whole lines as UTF-8, so no token is ever cut in two and no look-ahead waits
    for a terminal. Native code reads plain numbers from it directly, which is why the buffer and
    the position each sit in a container whose address stays the same.
    """

    def __init__(self, fetch: Callable[[], bytes], room: int, is_typed: bool) -> None:
        self.buffer = [b""]
        self.position = allocate(Kind.INT, 1)
        # At a terminal native code finds nothing, and so calls the built-in, which may prompt.
        self.native_buffer = [b""] if is_typed else self.buffer
        self.native_position = allocate(Kind.INT, 1) if is_typed else self.position
        self._fetch = fetch
        self._room = room
        self._decoder = Decoder()
        self._unfinished_line = ""
        self._ended = False

    def token(self) -> str:
        """Take the next token, the blanks after it, and the line end if nothing else is left."""
        while True:
            found = _TOKEN.match(self.buffer[0], self.position[0])
            assert found
            self.position[0] = found.end()
            if token := found[1]:
                return token.decode()
            if not self._refill():
                raise _no_more("value")

    def line(self) -> str:
        """Take the rest of the line, without its line end."""
        if self.position[0] == len(self.buffer[0]) and not self._refill():
            raise _no_more("line")
        data, start = self.buffer[0], self.position[0]
        end = data.find(b"\n", start)
        if end < 0:
            end = len(data)
        self.position[0] = min(end + 1, len(data))
        return data[start:end].decode()

    def rest(self) -> str:
        """Take all that is left."""
        pieces, size = [], 0
        while True:
            pieces.append(self.buffer[0][self.position[0] :])
            self.position[0] = len(self.buffer[0])
            size += len(pieces[-1])
            self._check_room(size)
            if not self._refill():
                return b"".join(pieces).decode()

    def has_token(self) -> bool:
        """Whether anything but white space is left. Takes nothing."""
        while not _VISIBLE.search(self.buffer[0], self.position[0]):
            if not self._refill():
                return False
        return True

    def _refill(self) -> bool:
        """Append at least one more line to what is unread, unless the input has ended."""
        pieces, size = [self._unfinished_line], 0
        while not self._ended and "\n" not in pieces[-1]:
            data = self._fetch()
            self._ended = not data
            pieces.append(self._decoder.decode(data, final=self._ended))
            size += len(data)
            self._check_room(size + len(self.buffer[0]) - self.position[0])
        text = "".join(pieces)
        cut = len(text) if self._ended else text.rfind("\n") + 1
        self._unfinished_line = text[cut:]
        self.buffer[0] = self.buffer[0][self.position[0] :] + text[:cut].encode()
        self.position[0] = 0
        return cut > 0

    def _check_room(self, size: int) -> None:
        # A little is always allowed, or a small memory limit would depend on the size of a read.
        if size > self._room + (1 << 20):
            raise Fault("the input does not fit in the memory limit", "limit-exceeded")


def _no_more(what: str) -> Fault:
    return Fault(f"the input has no {what} left to read", "end-of-input")
