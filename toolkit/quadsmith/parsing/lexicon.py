"""The words of a dialect, derived from its grammar: for the parser, errors and highlighting."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import regex

from ..record import Record
from .comments import Comments
from .spelling import caseless_forms, composed, continues_word, written_forms

if TYPE_CHECKING:
    from ..description.dialect import Dialect
    from .notation import Notation

_WORD = r"[^\W\d][\w\u0300-\u036f]*"
_QUOTES = "\"'`"


class StringSyntax(Record):
    quote: str
    multiline: bool
    escapes: bool
    """A backslash takes the next character with it."""


class Lexeme(NamedTuple):
    """`kind` is one of keyword, name, number, string, comment, symbol, and for what does not
    belong to the language: unclosed-string, unclosed-comment, unknown. `layout` adds its own."""

    kind: str
    start: int
    end: int
    text: str

    @property
    def is_layout(self) -> bool:
        return self.text.startswith("\n")


@cache
def anchored(pattern: Any) -> Any:
    """The same pattern, for use at each token of a long text.

    Before `regex` tries a pattern with a fixed character, such as the point of a float, it searches
    all the rest of the text for it. A choice that never matches turns that off.
    """
    return regex.compile(f"(?!)|{pattern.pattern}", pattern.flags)


class TokenPattern:
    """The regular expression of a token."""

    def __init__(self, pattern: Any) -> None:
        self._plain = pattern
        self.match = anchored(pattern).match

    def may_begin(self, character: str) -> bool:
        looks_back = any(sign in self._plain.pattern for sign in ("(?<=", "(?<!", r"\b", r"\B"))
        # A letter may yet be joined by an accent, and so become another.
        if looks_back or (character.isalpha() and not self._plain.pattern.isascii()):
            return True
        return self._plain.match(character, partial=True) is not None

    def composed_match(self, text: str, start: int, size: int) -> tuple[str, int]:
        """The token and its end. A name gets its accents composed; a string stays as it is."""
        found = self.match(text, start, size)
        spelling, end = (found[0], found.end()) if found else ("", start)
        word = regex.compile(r"\w+").match(text, start)
        if word and word.end() > end and self._plain.fullmatch(composed(word[0])):
            return composed(word[0]), word.end()
        is_name = not any(quote in spelling[:-1] for quote in _QUOTES) and " " not in spelling
        return composed(spelling) if is_name else spelling, end


class Lexicon:
    def __init__(self, dialect: Dialect, notation: Notation) -> None:
        self._dialect = dialect
        self.ignore_case = dialect.ignore_case
        self._operators = {
            word for level in dialect.operators for s in level.symbols for word in s.split()
        }
        spellings = notation.literals | self._operators
        self.keywords = frozenset(s for s in spellings if continues_word(s[-1]))
        self.symbols = frozenset(spellings - self.keywords)
        self.patterns: list[Any] = list(map(anchored, notation.patterns))
        """The compiled regular expression of each kind of token."""
        self._tokens = list(map(TokenPattern, notation.patterns))
        self._tokens_by_first: dict[str, list[TokenPattern]] = {}
        self.layout = notation.layout
        """Those of NEWLINE, INDENT and DEDENT that the grammar uses."""
        self.line_joins = tuple(dialect.line_joins)

        self._reserved = {
            form: word
            for word in sorted(self.keywords)
            for form in (caseless_forms(word) if self.ignore_case else written_forms(word, False))
        }
        self._lengths = {
            word: {len(form) for form in written_forms(word, self.ignore_case)}
            for word in self.keywords
        }
        self.is_reserved: Callable[[str], object] = (
            self.keyword if self.ignore_case else self._reserved.get
        )
        marks = [it for it in self.line_joins if isinstance(it, str) and it not in spellings]
        self.comment_finder = Comments(dialect, marks)
        self._comment_starts = {
            form[0]
            for mark in marks + [kind.open for kind in self.comment_finder.kinds]
            for form in written_forms(mark, self.ignore_case)
        }
        self.comments = self.comment_finder.kinds
        self.skip = self.comment_finder.skip

    def keyword(self, word: str) -> str:
        """The grammar's spelling of a reserved word. It is empty for any other word."""
        if not self.ignore_case:
            return self._reserved.get(word, "")
        usual, turkish = caseless_forms(word)
        return self._reserved.get(usual) or self._reserved.get(turkish, "")

    def respelled_end(self, keyword: str, text: str, start: int) -> int:
        """Where the keyword ends if it stands there, in any of its forms. Otherwise 0."""
        for length in self._lengths[keyword]:
            stop = start + length
            found = self.keyword(text[start:stop])
            if found == self.keyword(keyword) and not continues_word(text[stop : stop + 1] or " "):
                return min(stop, len(text))
        return 0

    @cached_property
    def strings(self) -> list[StringSyntax]:
        """Found by trying the grammar's tokens on samples."""

        def is_token(sample: str) -> bool:
            return any(pattern.fullmatch(sample) for pattern in self.patterns)

        return [
            StringSyntax(q, is_token(f"{q}a\nb{q}"), is_token(f"{q}\\{q}{q}"))
            for q in _QUOTES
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
        operators = self._operators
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
            "comments": [
                {"open": c.open, "close": c.close} | ({"nests": True} if c.nests else {})
                for c in self.comments
            ],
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
        symbols = "|".join(map(re.escape, sorted(self.symbols, key=len, reverse=True))) or "(?!)"
        return re.compile(
            f"(?P<unclosed>{self.comment_finder.opening})|(?P<symbol>{symbols})|(?P<word>{_WORD})"
        )

    @cached_property
    def _compound_keywords(self) -> list[str]:
        """Those like `end-if` or `#include`, which hold more than one plain word. Longest first."""
        compounds = [word for word in self.keywords if not re.fullmatch(_WORD, word)]
        return sorted(compounds, key=len, reverse=True)

    def _token_end(self, text: str, start: int) -> int:
        first, end = text[start], start
        if first not in self._tokens_by_first:
            self._tokens_by_first[first] = [it for it in self._tokens if it.may_begin(first)]
        for token in self._tokens_by_first[first]:
            found = token.match(text, start)
            stop = found.end() if found else start
            if not text[stop : stop + 2].isascii():
                stop = token.composed_match(text, start, len(text))[1]
            if stop > end:
                end = stop
        return end

    def _lexeme_at(self, text: str, start: int) -> tuple[str, int]:
        if text[start] in self._comment_starts and (stop := self.comment_finder.end(text, start)):
            return "comment", stop
        fixed = self._fixed.match(text, start)
        kind, end = (fixed.lastgroup, fixed.end()) if fixed else (None, start)
        if kind == "unclosed":
            return "unclosed-comment", len(text)
        for keyword in self._compound_keywords:
            if stop := self.respelled_end(keyword, text, start):
                return "keyword", stop
        if kind == "word" and self.is_reserved(text[start:end]):
            return "keyword", end
        token_end = self._token_end(text, start)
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


def _string_pattern(string: StringSyntax) -> str:
    stops = string.quote + ("" if string.multiline else r"\n") + (r"\\" if string.escapes else "")
    body = rf"[^{stops}]*(?:\\.[^{stops}]*)*" if string.escapes else f"[^{stops}]*"
    return string.quote + body + string.quote
