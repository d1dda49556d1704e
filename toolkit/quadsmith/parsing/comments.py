"""Finds the comments of a dialect, and skips them with the white space between tokens."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from ..description.comments import Nested
from ..record import Record
from .spelling import continues_word, written_forms

if TYPE_CHECKING:
    from ..description.dialect import Dialect


class CommentSyntax(Record):
    open: str
    close: str | None
    """None if the comment ends with its line."""
    nests: bool = False


class Comments:
    """`continuations` are marks that join their line to the next. They pass for comments."""

    def __init__(self, dialect: Dialect, continuations: Iterable[str]) -> None:
        self._ignore_case = dialect.ignore_case
        self.kinds = [
            CommentSyntax(it, None)
            if isinstance(it, str)
            else CommentSyntax(it[0], it[1], isinstance(it, Nested))
            for it in dialect.comments
        ]
        # The longer opening first, so that `#|` is not taken for `#`.
        self.kinds.sort(key=lambda kind: -len(kind.open))
        self.opening = "|".join(self._mark(kind.open) for kind in self.kinds) or "(?!)"
        """The pattern of what opens any comment."""

        flat = [self._flat_pattern(kind) for kind in self.kinds if not kind.nests]
        flat += [rf"{self._mark(mark)}[^\S\n]*\n" for mark in continuations]
        self._flat = "|".join(flat) or "(?!)"
        self._skip_flat: Callable[[str, int], Any] = re.compile(
            rf"\s*(?:(?:{self._flat})\s*)*"
        ).match
        self._nesting = [
            (re.compile(opening), re.compile(f"({self._mark(kind.close)})|{opening}"))
            for kind in self.kinds
            if kind.nests and kind.close and (opening := self._mark(kind.open))
        ]
        self.skip: Callable[[str, int], Any]
        self.skip = self._skip_nested if self._nesting else self._skip_flat
        """Matches white space and comments at a position. Only the end of the match counts."""

    def end(self, text: str, start: int) -> int | None:
        """Where the comment that opens at `start` ends. None if none opens, or it never ends."""
        flat = re.compile(self._flat).match(text, start)
        return flat.end() if flat else self._nested_end(text, start)

    def kind_of(self, comment: str) -> CommentSyntax:
        return next(kind for kind in self.kinds if re.match(self._mark(kind.open), comment))

    def _skip_nested(self, text: str, position: int) -> Any:
        while True:
            skipped = self._skip_flat(text, position)
            if (end := self._nested_end(text, skipped.end())) is None:
                return skipped
            position = end

    def _nested_end(self, text: str, start: int) -> int | None:
        for opening, marks in self._nesting:
            if opened := opening.match(text, start):
                depth = 1
                for mark in marks.finditer(text, opened.end()):
                    depth += -1 if mark[1] else 1
                    if depth == 0:
                        return mark.end()
        return None

    def _flat_pattern(self, kind: CommentSyntax) -> str:
        longer = [it for it in self.kinds if it.nests and len(it.open) > len(kind.open)]
        opening = "".join(f"(?!{self._mark(it.open)})" for it in longer) + self._mark(kind.open)
        if kind.close is None:
            return rf"{opening}[^\n]*"
        return f"{opening}(?s:.*?){self._mark(kind.close)}"

    def _mark(self, mark: str) -> str:
        """A mark that is a word, as `REM` is, counts only as a whole word."""
        if not any(map(continues_word, mark)):
            return re.escape(mark)
        forms = "|".join(map(re.escape, written_forms(mark, self._ignore_case)))
        before = r"(?<!\w)" * continues_word(mark[0])
        after = r"(?![\w\u0300-\u036f])" * continues_word(mark[-1])
        return f"{before}(?{'i' * self._ignore_case}:{forms}){after}"
