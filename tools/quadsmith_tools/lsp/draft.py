"""A copy of a source with tokens dropped and inserted, and the way back to the original."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from quadsmith.parsing.lexicon import Lexeme
from quadsmith_vm.ir.addresses import Span


@dataclass(frozen=True)
class Draft:
    """Every offset is one of the original, unless a method says that it is one of `text`."""

    kept: str
    """The original, with spaces in place of what is dropped."""
    dropped: tuple[Lexeme, ...] = ()
    inserted: tuple[tuple[int, str], ...] = ()
    """Sorted by offset."""

    @cached_property
    def text(self) -> str:
        pieces, start = [], 0
        for offset, insertion in self.inserted:
            pieces += [self.kept[start:offset], insertion]
            start = offset
        return "".join([*pieces, self.kept[start:]])

    def without(self, lexemes: Sequence[Lexeme]) -> Draft:
        """Of each lexeme, only the first line goes: its closing quote may be what is missing."""
        pieces, dropped, start = [], [], 0
        for lexeme in lexemes:
            spelling = lexeme.text.partition("\n")[0]
            pieces += [self.kept[start : lexeme.start], " " * len(spelling)]
            start = lexeme.start + len(spelling)
            dropped.append(Lexeme(lexeme.kind, lexeme.start, start, spelling))
        kept = "".join([*pieces, self.kept[start:]])
        return replace(self, kept=kept, dropped=(*self.dropped, *dropped))

    def with_token(self, offset: int, token: str) -> Draft:
        """The token comes after those that stand at this offset already."""
        inserted = sorted([*self.inserted, (offset, f" {token} ")], key=lambda pair: pair[0])
        return replace(self, inserted=tuple(inserted))

    def in_text(self, offset: int) -> int:
        """The offset in `text` just past all that is inserted up to this one."""
        return offset + sum(len(insertion) for at, insertion in self.inserted if at <= offset)

    def original(self, offset_in_text: int) -> int:
        """All of an inserted token is at the place where it was inserted."""
        offset = offset_in_text
        for at, insertion in self.inserted:
            if offset <= at:
                break
            offset = max(at, offset - len(insertion))
        return min(offset, len(self.kept))

    def original_span(self, span_in_text: Span) -> Span:
        return self.original(span_in_text[0]), self.original(span_in_text[1])
