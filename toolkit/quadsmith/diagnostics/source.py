"""The text of a program, and places in it."""

from __future__ import annotations

from functools import cached_property
from itertools import accumulate

from quadsmith_vm.state.decoding import decode

MAX_SOURCE_BYTES = 8 << 20

_DOCUMENTS = {
    "%PDF-": "a PDF document",
    "{\\rtf": "a rich-text document",
    "PK\3\4": "a zip archive or a word processor's document",
}
_CONTROLS = [chr(code) for code in range(32) if chr(code) not in "\t\n\f\x1b"]


class Source:
    """Decoded text whose lines end in a line feed, however the file was saved."""

    def __init__(self, content: str | bytes, name: str = "<source>") -> None:
        self.name = name
        if isinstance(content, str):
            self.size = len(content.encode(errors="replace"))
            self.text = content.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        else:
            self.size = len(content)
            self.text = decode(content)

    def other_format(self) -> str | None:
        """What the content is, if it is plainly not text. A string may hold an odd character."""
        head = self.text[:4096]
        for mark, name in _DOCUMENTS.items():
            if head.startswith(mark):
                return name
        controls = sum(map(head.count, _CONTROLS))
        return "binary data" if controls >= max(3, len(head) // 20) else None

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.lines[:-1]), initial=0))

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of a character, both counted from 1."""
        from bisect import bisect_right

        offset = max(0, min(offset, len(self.text)))
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset(self, line: int, column: int) -> int:
        """The inverse of `position`. A place past the end of a line or of the text is that end."""
        if line > len(self.lines):
            return len(self.text)
        return self._line_starts[line - 1] + min(column - 1, len(self.lines[line - 1]))
