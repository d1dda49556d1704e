"""Errors in a program, as data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..record import fields_of
from .places import Report, StackFrame, label

if TYPE_CHECKING:
    from quadsmith_vm.ir.addresses import Span

    from .source import Source

COMPILE_CODES = (
    "syntax", "undeclared-name", "duplicate-name", "type-mismatch", "shape-mismatch",
    "argument-count", "void-value", "bad-declaration", "misplaced-statement", "too-large",
)  # fmt: skip


class Diagnostic(Report):
    """One error, with its place. `stack` lists the calls of a run-time error, innermost first."""

    def __init__(
        self,
        source: Source,
        code: str,
        message: str,
        span: Span,
        notes: Sequence[str] = (),
        related: Sequence[tuple[str, Span]] = (),
        stack: Sequence[StackFrame] = (),
    ) -> None:
        self._source = source
        self.file = source.name
        self.code = code
        self.message = message
        self.line, self.column = source.position(span[0])
        self.end_line, self.end_column = source.position(span[1])
        self.notes = tuple(notes)
        self.related = tuple(label(source, text, place) for text, place in related)
        self.stack = tuple(stack)

    def render(self, color: bool = False) -> str:
        """The error as `tk` shows it."""
        from .rendering import render

        return render(self, self._source, color)

    def to_json(self) -> dict[str, Any]:
        """The same as plain data."""
        plain = ("file", "code", "message", "line", "column", "end_line", "end_column")
        return {name: getattr(self, name) for name in plain} | {
            "notes": list(self.notes),
            "related": [fields_of(label) for label in self.related],
            "stack": [fields_of(frame) for frame in self.stack],
        }

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: error[{self.code}]: {self.message}"

    def __repr__(self) -> str:
        return f"<Diagnostic {self}>"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant, if any is near enough."""
    from difflib import get_close_matches

    by_folded = {name.lower(): name for name in known if name != word}
    word = word.lower()[:100]
    # In a short word, two swapped letters leave too little in common for difflib.
    swaps = (word[:at] + word[at : at + 2][::-1] + word[at + 2 :] for at in range(len(word) - 1))
    found = get_close_matches(word, by_folded, n=1, cutoff=0.7) or [
        swapped for swapped in swaps if swapped in by_folded
    ]
    return by_folded[found[0]] if found else None


def did_you_mean(word: str, known: Iterable[str]) -> list[str]:
    """A note with a suggestion, or no note."""
    found = closest(word, known)
    return [f"did you mean `{found}`?"] if found else []


def listed(words: Sequence[str], conjunction: str = "or") -> str:
    """As in `a, b or c`."""
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if words[1:] else "".join(words)


def counted(count: int, noun: str, plural: str = "") -> str:
    """As in `1 index` and `2 indexes`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
