"""Between offsets in a Source and the editor's positions."""

from __future__ import annotations

from lsprotocol import types as lsp

from quadsmith.diagnostics.source import Source
from quadsmith_vm.ir.addresses import Span

# For each encoding of the protocol: Python's codec, and the bytes in one of its units.
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}

_BYTE_ORDER_MARK = "\ufeff"


class Positions:
    """An editor counts the columns in the units of an encoding that it chooses.

    The conversions of pygls will not do: they also end a line at a form feed or at U+2028.
    """

    def __init__(self, text: str, source: Source, encoding: str) -> None:
        self._source = source
        self._codec, self._unit = _CODECS[encoding]
        # A Source drops the mark, but an editor that sends one counts it.
        self._mark = self._units(_BYTE_ORDER_MARK) * text.startswith(_BYTE_ORDER_MARK)

    def offset(self, position: lsp.Position) -> int:
        if position.line >= len(self._source.lines):
            return len(self._source.text)
        left, column = position.character - self._mark * (position.line == 0), 1
        for character in self._source.lines[position.line]:
            left -= self._units(character)
            if left < 0:
                break
            column += 1
        return self._source.offset(position.line + 1, column)

    def at(self, line: int, column: int) -> lsp.Position:
        """From a line and a column as diagnostics count them."""
        before = self._source.lines[line - 1][: column - 1]
        return lsp.Position(line - 1, self._units(before) + self._mark * (line == 1))

    def range(self, span: Span) -> lsp.Range:
        return lsp.Range(*(self.at(*self._source.position(offset)) for offset in span))

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit
