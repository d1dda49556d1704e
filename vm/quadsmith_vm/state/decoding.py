"""Text as people save it. Source files, input and case files are all decoded here."""

from __future__ import annotations

import codecs
import io

_FALLBACK = "quadsmith-windows-1252"

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252", "replace"), error.start + 1


codecs.register_error(_FALLBACK, _as_windows_1252)


class Decoder:
    """Decodes a stream piece by piece, and turns every kind of line end into a line feed.

    A byte-order mark decides the encoding. Without one, zero bytes in every other place mean
    UTF-16. All else is UTF-8, with Windows-1252 for the bytes that are not valid there.
    """

    def __init__(self) -> None:
        self._head = b""
        self._decoder: io.IncrementalNewlineDecoder | None = None

    def decode(self, data: bytes, final: bool = False) -> str:
        if self._decoder is None:
            self._head += data
            # A short line typed at a terminal must not wait for more bytes.
            if len(self._head) < 4 and not final and not self._head.endswith(b"\n"):
                return ""
            data, self._head = self._head, b""
            encoding = _encoding(data)
            errors = _FALLBACK if encoding == "utf-8-sig" else "replace"
            inner = codecs.getincrementaldecoder(encoding)(errors)
            self._decoder = io.IncrementalNewlineDecoder(inner, translate=True)
        return self._decoder.decode(data, final)


def decode(data: bytes) -> str:
    """Decode a whole file."""
    return Decoder().decode(data, final=True)


def decode_utf8(data: bytes) -> str:
    """Decode a part of a file, which has no byte-order mark. Its line ends stay as they are."""
    return data.decode("utf-8", _FALLBACK)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:256:2].count(0), head[1:256:2].count(0)
    half = min(len(head), 256) // 4
    if odd > half >= 4 * even:
        return "utf-16-le"
    if even > half >= 4 * odd:
        return "utf-16-be"
    return "utf-8-sig"
