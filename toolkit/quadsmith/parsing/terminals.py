"""The matchers for single tokens. Each skips the white space and comments after its token."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ..syntax import Token
from .layout import MARK
from .lexicon import Lexicon, TokenPattern
from .matching import Match, Matcher, Parse, Start, place
from .notation import DEDENT, INDENT, NEWLINE
from .spelling import continues_word, written_forms

END_OF_FILE = "the end of the file"
LAYOUT_LABELS = {
    NEWLINE: "the end of the line",
    INDENT: "an indented block",
    DEDENT: "the end of the block",
}


def _token(parse: Parse, spelling: str, start: int, stop: int) -> Token:
    token = Token(spelling)
    token.span = parse.layout.span(start, stop) if parse.layout else (start, stop)
    return token


class Spellings(Matcher):
    """One of some keywords or symbols, but never the start of a longer word or symbol.

    A spelling may have several words, as `not in` has. With `is_dropped` no Token is made.
    """

    def __init__(
        self,
        spellings: Iterable[str],
        lexicon: Lexicon,
        is_quiet: bool = False,
        is_dropped: bool = False,
    ) -> None:
        spellings = sorted(spellings, key=lambda spelling: -spelling.count(" "))
        self._lexicon = lexicon
        self._skip = lexicon.skip
        self._labels = [] if is_quiet else [f"`{spelling}`" for spelling in spellings]
        self._is_dropped = is_dropped
        self.by_first: dict[str, list[tuple[str, str, tuple[str, ...] | None, Any]]] = {}
        """For a character: a spelling, its first word, the longer symbols, and its other words."""
        for spelling in spellings:
            word, _, others = spelling.partition(" ")
            rest = Spellings([others], lexicon, True, True) if others else None
            if word in lexicon.keywords:
                longer, forms = None, written_forms(word, lexicon.ignore_case)
            else:
                longer = tuple(s for s in lexicon.symbols if s != word and s.startswith(word))
                forms = [word]
            for first in {form[0] for form in forms}:
                self.by_first.setdefault(first, []).append((spelling, word, longer, rest))

    def match(self, parse: Parse, position: int) -> Match | None:
        text = parse.text
        for spelling, word, longer, rest in self.by_first.get(text[position], ()):
            stop = position + len(word)
            if longer is not None:
                if text[position:stop] != word or (longer and text.startswith(longer, position)):
                    continue
            elif text[position:stop] != word or continues_word(text[stop]):
                stop = self._lexicon.respelled_end(word, text, position)
                if not stop:
                    continue
            end = self._skip(text, stop).end()
            if rest:
                if not (others := rest.match(parse, end)):
                    continue
                _, stop, end = others
            if end > parse.farthest:
                parse.farthest = end
            return None if self._is_dropped else _token(parse, spelling, position, stop), stop, end
        if position == parse.watched:
            parse.expected += self._labels
        return None

    def start(self, character: str) -> Start:
        return Start.TAKES if character in self.by_first else Start.FAILS


class Pattern(Matcher):
    """A token given by a regular expression. It never matches a keyword."""

    def __init__(
        self, pattern: Any, label: str, lexicon: Lexicon, build: Callable[[list[Any]], Any] | None
    ) -> None:
        self._pattern = TokenPattern(pattern)
        self.label = label
        self._lexicon = lexicon
        self._build = build

    def match(self, parse: Parse, position: int) -> Match | None:
        text, lexicon = parse.text, self._lexicon
        if parse.is_composed:
            found = self._pattern.match(text, position, parse.size)
            spelling, stop = (found[0], found.end()) if found else ("", position)
        else:
            spelling, stop = self._pattern.composed_match(text, position, parse.size)
        if stop <= position or text[position] == MARK or lexicon.is_reserved(spelling):
            if position == parse.watched:
                parse.expected.append(self.label)
            return None
        value = token = Token(spelling)
        token.span = parse.layout.span(position, stop) if parse.layout else (position, stop)
        if self._build:
            value = self._build([token])
            place(value, token.span)
        end = lexicon.skip(text, stop).end()
        if end > parse.farthest:
            parse.farthest = end
        return value, stop, end

    def start(self, character: str) -> Start:
        return Start.TAKES if self._pattern.may_begin(character) else Start.FAILS


class LayoutToken(Matcher):
    """NEWLINE, INDENT or DEDENT. It is no part of a node's span."""

    def __init__(self, kind: str, lexicon: Lexicon) -> None:
        self._kind = kind
        self._skip = lexicon.skip
        self.label = LAYOUT_LABELS[kind]

    def match(self, parse: Parse, position: int) -> Match | None:
        mark = parse.layout.marks.get(position) if parse.layout else None
        if mark is None or mark.kind != self._kind:
            if position == parse.watched:
                parse.expected.append(self.label)
            return None
        end = self._skip(parse.text, position + 1).end()
        parse.farthest = max(parse.farthest, end)
        return _token(parse, "\n", position, position), 0, end

    def start(self, character: str) -> Start:
        return Start.TAKES if character == MARK else Start.FAILS


class EndOfFile(Matcher):
    def match(self, parse: Parse, position: int) -> Match | None:
        if position > parse.size:
            return None, 0, position
        if position == parse.watched:
            parse.expected.append(END_OF_FILE)
        return None
