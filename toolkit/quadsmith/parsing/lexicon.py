"""The words of a dialect, derived from its grammar: for the parser, errors and highlighting."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import regex

from ..record import Record

if TYPE_CHECKING:
    from ..description.dialect import Dialect
    from .notation import Notation

_WORD = r"[^\W\d]\w*"


class CommentSyntax(Record):
    open: str
    close: str | None
    """None if the comment ends with its line."""


class StringSyntax(Record):
    quote: str
    multiline: bool
    escapes: bool
    """A backslash takes the next character with it."""


class Lexeme(NamedTuple):
    """`kind` is one of keyword, name, number, string, comment, symbol, and for what does not
    belong to the language: unclosed-string, unclosed-comment, unknown."""

    kind: str
    start: int
    end: int
    text: str


def continues_word(character: str) -> bool:
    """Whether it is a letter, digit, accent or underscore, in any script."""
    return f"a{character}".isidentifier()


@cache
def anchored(pattern: Any) -> Any:
    """The same pattern, for use at each token of a long text.

    Before `regex` tries a pattern with a fixed character, such as the point of a float, it searches
    all the rest of the text for it. A choice that never matches turns that off.
    """
    return regex.compile(f"(?!)|{pattern.pattern}", pattern.flags)


def written_forms(spelling: str) -> list[str]:
    """An accented letter can be saved as one character, or as the letter and its accent."""
    if spelling.isascii():
        return [spelling]
    from unicodedata import normalize

    return list(dict.fromkeys([spelling, normalize("NFC", spelling), normalize("NFD", spelling)]))


class Lexicon:
    def __init__(self, dialect: Dialect, notation: Notation) -> None:
        self._dialect = dialect
        self.ignore_case = dialect.ignore_case
        spellings = notation.literals | {s for level in dialect.operators for s in level.symbols}
        self.keywords = frozenset(s for s in spellings if continues_word(s[-1]))
        self.symbols = frozenset(spellings - self.keywords)
        self.patterns: list[Any] = list(map(anchored, notation.patterns))
        """The compiled regular expression of each kind of token."""
        self._reserved = {
            form.lower() if self.ignore_case else form: word
            for word in self.keywords
            for form in written_forms(word)
        }
        self.comments = [
            CommentSyntax(comment, None) if isinstance(comment, str) else CommentSyntax(*comment)
            for comment in dialect.comments
        ]
        # The longer opening first, so that `#|` is not taken for `#`.
        self.comments.sort(key=lambda comment: -len(comment.open))
        self.comment_pattern = "|".join(map(_comment_pattern, self.comments)) or "(?!)"
        self.skip = re.compile(rf"\s*(?:(?:{self.comment_pattern})\s*)*").match
        """Matches the white space and comments at a position."""

    def is_reserved(self, word: str) -> bool:
        return (word.lower() if self.ignore_case else word) in self._reserved

    def keyword(self, word: str) -> str:
        """The grammar's spelling of a reserved word."""
        return self._reserved[word.lower() if self.ignore_case else word]

    @cached_property
    def strings(self) -> list[StringSyntax]:
        """Found by trying the grammar's tokens on samples."""

        def is_token(sample: str) -> bool:
            return any(pattern.fullmatch(sample) for pattern in self.patterns)

        return [
            StringSyntax(q, is_token(f"{q}a\nb{q}"), is_token(f"{q}\\{q}{q}"))
            for q in "\"'`"
            if is_token(f"{q}a{q}")
        ]

    @cached_property
    def string_pattern(self) -> str:
        return "|".join(map(_string_pattern, self.strings)) or "(?!)"

    def scan(self, text: str, start: int = 0) -> Iterator[Lexeme]:
        """Cut any text into lexemes, taking the longest each time. It need not parse."""
        position = start
        while found := self._visible.search(text, position):
            position = found.start()
            kind, end = self._lexeme_at(text, position)
            yield Lexeme(kind, position, end, text[position:end])
            position = end

    def highlighting(self) -> dict[str, Any]:
        """All that a highlighter needs, as plain data. Each word is in one list only."""
        dialect = self._dialect
        builtins = {builtin.name for builtin in dialect.library}
        types = self.keywords & {"void", *(type_.name for type_ in dialect.types)}
        constants = {word for word in self.keywords if word.lower() in ("true", "false")}
        operators = {symbol for level in dialect.operators for symbol in level.symbols}
        return {
            "name": dialect.name,
            "suffixes": list(dialect.suffixes),
            "ignore_case": self.ignore_case,
            "keywords": sorted(self.keywords - builtins - types - constants),
            "types": sorted(types),
            "constants": sorted(constants),
            "builtins": sorted(builtins - types - constants),
            "operators": sorted(operators & self.symbols, key=lambda s: (-len(s), s)),
            "punctuation": sorted(self.symbols - operators, key=lambda s: (-len(s), s)),
            "comments": [{"open": c.open, "close": c.close} for c in self.comments],
            "strings": [
                {"quote": s.quote, "multiline": s.multiline, "escapes": s.escapes}
                for s in self.strings
            ],
        }

    @cached_property
    def _quotes(self) -> str:
        return "".join(string.quote for string in self.strings)

    @cached_property
    def _visible(self) -> re.Pattern[str]:
        return re.compile(r"\S")

    @cached_property
    def _fixed(self) -> re.Pattern[str]:
        def any_of(spellings: list[str]) -> str:
            return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True))) or "(?!)"

        return re.compile(
            f"(?P<comment>{self.comment_pattern})"
            f"|(?P<unclosed>{any_of([comment.open for comment in self.comments])})"
            f"|(?P<symbol>{any_of(list(self.symbols))})"
            f"|(?P<word>{_WORD})"
        )

    @cached_property
    def _compound_keywords(self) -> list[str]:
        """Those like `end-if` or `#include`, which hold more than one plain word. Longest first."""
        compounds = [word for word in self._reserved if not re.fullmatch(_WORD, word)]
        return sorted(compounds, key=len, reverse=True)

    def _lexeme_at(self, text: str, start: int) -> tuple[str, int]:
        fixed = self._fixed.match(text, start)
        kind, end = (fixed.lastgroup, fixed.end()) if fixed else (None, start)
        if kind == "comment":
            return "comment", end
        if kind == "unclosed":
            return "unclosed-comment", len(text)
        for keyword in self._compound_keywords:
            stop = start + len(keyword)
            if self.is_reserved(text[start:stop]) and not continues_word(
                text[stop : stop + 1] or " "
            ):
                return "keyword", min(stop, len(text))
        if kind == "word" and self.is_reserved(text[start:end]):
            return "keyword", end
        token_end = start
        for pattern in self.patterns:
            if found := pattern.match(text, start):
                token_end = max(token_end, found.end())
        if kind == "symbol" and end >= token_end:
            return "symbol", end
        is_quote = text[start] in self._quotes
        if token_end == start and is_quote:
            line_end = text.find("\n", start)
            return "unclosed-string", len(text) if line_end < 0 else line_end
        if token_end == start:
            return "unknown", start + 1
        if is_quote:
            return "string", token_end
        if text[start].isdigit() or text[start] == ".":
            return "number", token_end
        return "keyword" if self.is_reserved(text[start:token_end]) else "name", token_end


def _comment_pattern(comment: CommentSyntax) -> str:
    if comment.close is None:
        return re.escape(comment.open) + r"[^\n]*"
    return f"{re.escape(comment.open)}(?s:.*?){re.escape(comment.close)}"


def _string_pattern(string: StringSyntax) -> str:
    stops = string.quote + ("" if string.multiline else r"\n") + (r"\\" if string.escapes else "")
    body = rf"[^{stops}]*(?:\\.[^{stops}]*)*" if string.escapes else f"[^{stops}]*"
    return string.quote + body + string.quote
