"""The program's input: one reader of tokens, lines, characters and bytes for every dialect.

The stream arrives in pieces. `buffer` holds what has arrived and `position` says how far the
program has read. Each method asks for more only when it cannot answer from there, so none waits
at a terminal for a line that it does not need.

The first read decides what the buffer holds. A read of text has the stream decoded, from any
encoding to UTF-8 with plain line feeds. A read of bytes leaves it as it is, as C would see it.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable
from functools import cache

from ..ir.addresses import Kind
from .arrays import allocate
from .decoding import Decoder, decode_utf8
from .faults import Fault

# White space is ASCII's, a no-break space, or the byte-order mark of a file that was appended.
_WIDE_SPACE = rb"(?:\xc2\xa0|\xef\xbb\xbf)"
_SPACE = re.compile(rb"\s*(?:%b\s*)*" % _WIDE_SPACE)
_BLANKS = re.compile(rb"[^\S\n]*(?:%b[^\S\n]*)*" % _WIDE_SPACE)
_TOKEN_END = re.compile(rb"\s|%b|\Z" % _WIDE_SPACE)
_PLAIN_TOKEN = re.compile(rb"\s*([!-~]+)(?:[^\S\n]*\n|[^\S\n]+(?=[!-~]))")
# Spreadsheets write 1250 as `1 250`, with a no-break space. That is one token, and no number.
_THOUSANDS = re.compile(rb"[+-]?[0-9]{1,3}(?:\xc2\xa0[0-9]{3}(?![0-9]))+")
_ASCII_SPACE = re.compile(rb"\s")
_NEXT_WORD = re.compile(rb"\s*(\S*)")
_LINE_END = re.compile(rb"\n")
_ANYTHING = re.compile(rb".", re.DOTALL)

_BYTES_PER_NUMBER = 24
_BULK_FROM = 8


class Input:
    """Reads from `fetch`, which gives the next bytes of the stream and nothing at its end.

    Native code reads plain numbers and bytes from the buffer directly, which is why the buffer
    and the position each sit in a container whose address stays the same.
    """

    def __init__(self, fetch: Callable[[], bytes], room: int, is_typed: bool) -> None:
        self.buffer = [b""]
        self.position = allocate(Kind.INT, 1)
        # At a terminal native code finds nothing, and so calls the built-in, which may prompt.
        self.native_buffer = [b""] if is_typed else self.buffer
        self.native_position = allocate(Kind.INT, 1) if is_typed else self.position
        self._fetch = fetch
        self._room = room
        self._decoder: Decoder | None = Decoder()
        self._started = self._ended = False
        self._lines_dropped = 0
        self._read_whole = False
        # What `has_token` has looked past. Compressed, millions of empty lines take no room.
        self._blank_pieces: deque[bytes] = deque()
        self._blank_bytes = 0
        self._visible_piece = b""
        self._blank_until = 0

    def token(self) -> str:
        """Take the next token, the blanks after it, and the line end if nothing else is left."""
        if plain := _PLAIN_TOKEN.match(self.buffer[0], self.position[0]):
            self.position[0] = plain.end()
            return plain[1].decode()
        if not self._skip(_SPACE):
            raise _no_more("value")
        self._complete(_ASCII_SPACE)
        data, start = self.buffer[0], self.position[0]
        grouped = _THOUSANDS.match(data, start)
        end = _TOKEN_END.search(data, grouped.end() if grouped else start)
        assert end
        self.position[0] = end.start()
        if self._skip(_BLANKS) and self.buffer[0].startswith(b"\n", self.position[0]):
            self.position[0] += 1
        return decode_utf8(data[start : end.start()])

    def line(self, keep_end: bool = False) -> str:
        """Take the rest of the line. With its end kept, the end of the input is an empty line."""
        self._complete(_LINE_END)
        data, start = self.buffer[0], self.position[0]
        if start == len(data) and not keep_end:
            raise _no_more("line")
        self.position[0] = end = data.find(b"\n", start) + 1 or len(data)
        text = decode_utf8(data[start:end])
        if self._decoder:
            text = text.lstrip("\ufeff")
        return text if keep_end else text.removesuffix("\n").removesuffix("\r")

    def rest(self) -> str:
        """Take all that is left."""
        self._read_whole = True
        self._refill(None)
        data, start = self.buffer[0], self.position[0]
        self.buffer[0], self.position[0] = b"", 0
        text = decode_utf8(data[start:])
        return text.replace("\n\ufeff", "\n") if self._decoder else text

    def character(self, take: bool) -> str:
        """The next character, or none at the end of the input."""
        if not self._has_bytes(1):
            return ""
        lead = self.buffer[0][self.position[0]]
        size = 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0)
        self._has_bytes(size)
        start = self.position[0]
        data = self.buffer[0][start : start + size]
        try:
            character = data.decode()
        except UnicodeDecodeError:
            character, size = decode_utf8(data[:1]), 1
        self.position[0] = start + size * take
        return character

    def byte(self, take: bool) -> int:
        """The next byte, or -1 at the end of the input."""
        if self.position[0] == len(self.buffer[0]):
            self._prefer_bytes()
            if not self._refill(_ANYTHING):
                return -1
        at = self.position[0]
        self.position[0] = at + take
        return int(self.buffer[0][at])

    def scan(self, pattern: re.Pattern[bytes], count: int) -> list[bytes]:
        """Skip white space and take what the pattern matches, until `count` or a mismatch."""
        self._prefer_bytes()
        found: list[bytes] = []
        in_bulk = True
        while (missing := count - len(found)) > 0:
            if in_bulk and missing >= _BULK_FROM:
                words, end = self._whole_words(missing)
                in_bulk = bool(_several(pattern).fullmatch(self.buffer[0], self.position[0], end))
                if in_bulk and words:
                    found += words
                    self.position[0] = end
                    continue
            data = self.buffer[0]
            word = _NEXT_WORD.match(data, self.position[0])
            assert word
            start, end = word.span(1)
            if end == len(data) or data[start] > 0x7F:
                self._skip(_SPACE)
                self._complete(_ASCII_SPACE)
                data, start = self.buffer[0], self.position[0]
                end = len(data)
            match = pattern.match(data, start, end)
            self.position[0] = match.end() if match else start
            if not match:
                break
            found.append(match[0])
        return found

    def has_token(self) -> bool:
        """Whether anything but white space is left. Takes nothing."""
        data = self.buffer[0]
        self._blank_until = _end_of(_SPACE, data, max(self.position[0], self._blank_until))
        if self._blank_until < len(data):
            return True
        while not self._visible_piece and (piece := self._fetch_piece()):
            if _end_of(_SPACE, piece, 0) < len(piece):
                self._visible_piece = piece
            else:
                import zlib

                self._blank_pieces.append(zlib.compress(piece, 1))
                self._blank_bytes += len(self._blank_pieces[-1])
                self._check_room(self._blank_bytes)
        return bool(self._visible_piece)

    def line_number(self) -> int | None:
        """The line of the last thing read, unless that was nothing or all of the input."""
        if self._read_whole or not self.position[0]:
            return None
        return self._lines_dropped + self.buffer[0].count(b"\n", 0, self.position[0] - 1) + 1

    def _whole_words(self, most: int) -> tuple[list[bytes], int]:
        """The next words that white space follows in the buffer, and where the last one ends."""
        start = self.position[0]
        window = self.buffer[0][start : start + _BYTES_PER_NUMBER * most]
        words = window.split(None, most)
        # The last part is either all that is not wanted, or a word that may go on.
        tail = words.pop() if len(words) > most or (words and not window[-1:].isspace()) else b""
        return words, start + len(window[: len(window) - len(tail)].rstrip())

    def _prefer_bytes(self) -> None:
        if not self._started:
            self._decoder = None

    def _has_bytes(self, count: int) -> bool:
        while len(self.buffer[0]) - self.position[0] < count:
            if not self._refill(_ANYTHING):
                return False
        return True

    def _skip(self, space: re.Pattern[bytes]) -> bool:
        """Take what the pattern matches, however long, and say whether anything follows."""
        while True:
            self.position[0] = _end_of(space, self.buffer[0], self.position[0])
            if self.position[0] < len(self.buffer[0]):
                return True
            if not self._refill(_ANYTHING):
                return False

    def _complete(self, end: re.Pattern[bytes]) -> None:
        """See to it that the buffer holds the next `end`, or all that is left."""
        if not end.search(self.buffer[0], self.position[0]):
            self._refill(end)

    def _refill(self, wanted: re.Pattern[bytes] | None) -> bool:
        """Append pieces until one has what is wanted. Says whether there were any."""
        # The last byte read stays, for `line_number`.
        data, dropped = self.buffer[0], max(0, self.position[0] - 1)
        pieces, size = [data[dropped:]], len(data) - dropped
        while piece := self._next_piece():
            pieces.append(piece)
            size += len(piece)
            self._check_room(size)
            if wanted and wanted.search(piece):
                break
        self._lines_dropped += data.count(b"\n", 0, dropped)
        self.buffer[0] = b"".join(pieces)
        self.position[0] -= dropped
        self._blank_until = 0
        return len(pieces) > 1

    def _next_piece(self) -> bytes:
        if self._blank_pieces:
            import zlib

            self._blank_bytes -= len(self._blank_pieces[0])
            return zlib.decompress(self._blank_pieces.popleft())
        piece, self._visible_piece = self._visible_piece, b""
        return piece or self._fetch_piece()

    def _fetch_piece(self) -> bytes:
        """More of the stream, or nothing at its end. A decoded piece has whole characters."""
        self._started = True
        piece = b""
        while not piece and not self._ended:
            piece = self._fetch()
            self._ended = not piece
            if self._decoder:
                piece = self._decoder.decode(piece, final=self._ended).encode()
        return piece

    def _check_room(self, size: int) -> None:
        # A little is always allowed, or a small memory limit would depend on the size of a read.
        if size > self._room + (1 << 20):
            raise Fault("the input does not fit in the memory limit", "limit-exceeded")


def _end_of(space: re.Pattern[bytes], data: bytes, start: int) -> int:
    found = space.match(data, start)
    assert found
    return found.end()


def _no_more(what: str) -> Fault:
    return Fault(f"the input has no {what} left to read", "end-of-input")


@cache
def _several(word: re.Pattern[bytes]) -> re.Pattern[bytes]:
    """One match for many words is twice as fast as one for each."""
    source = word.pattern + b"\n" * bool(word.flags & re.VERBOSE)
    return re.compile(rb"(?:\s*(?:%s)(?!\S))*" % source, word.flags)
