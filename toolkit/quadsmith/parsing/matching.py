"""Our own kinds of parsimonious expression: tokens and rules.

`match_core` is only half public in parsimonious. It is used here and in `precedence` alone.
A token skips the white space after it, so every match begins at a token.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from parsimonious.expressions import Expression

from ..syntax import Node, Token
from .lexicon import Lexicon, anchored, continues_word, written_forms

END_OF_TEXT = "\n\0"
"""Appended to the source, so that there is always a character to look at."""

# Forgetting the packrat cache now and then bounds the memory, and costs a few repeated matches.
_RULES_REMEMBERED = 10_000

Cache = dict[int, dict[int, Any]]


class Progress:
    """How far a parse got, and what would have let it go on."""

    # Parsimonious takes this object for its ParseError, and leaves one with such a `pos` alone.
    pos = sys.maxsize

    def __init__(self) -> None:
        self.farthest = -1
        self.expected: list[str] = []
        self.rules_tried = 0
        self.last_token = 0

    def expect(self, position: int, labels: list[str]) -> None:
        if position > self.farthest:
            self.farthest, self.expected = position, labels.copy()
        elif position == self.farthest:
            self.expected += labels

    def expected_at(self, position: int) -> int:
        return len(self.expected) if position == self.farthest else 0

    def summarize(self, position: int, kept: int, label: str) -> None:
        """Say "a statement" in place of every token that can begin one."""
        if position >= self.farthest:
            self.farthest, self.expected = position, [*self.expected[:kept], label]


class Match:
    """Stands where parsimonious has a Node. `stop` is `end` before the white space."""

    __slots__ = ("end", "expr", "start", "stop", "value")

    def __init__(self, expr: Any, start: int, stop: int, end: int, value: Any) -> None:
        self.expr = expr
        self.start = start
        self.stop = stop
        self.end = end
        self.value = value

    def token(self) -> Token:
        token = Token(self.value)
        token.span = self.start, self.stop
        return token


def match(expression: Any, text: str, position: int, progress: Progress) -> Any:
    """Match at a position of a text that ends with END_OF_TEXT."""
    return expression.match_core(text, position, defaultdict(dict), progress)


class Spellings(Expression):  # type: ignore[misc]
    """One of some keywords or symbols, but never the start of a longer word or symbol."""

    def __init__(self, spellings: Iterable[str], lexicon: Lexicon, quiet: bool = False) -> None:
        super().__init__()
        self._skip = lexicon.skip
        self._labels = []
        self._by_first: dict[str, list[tuple[str, str, str | None, bool, tuple[str, ...]]]] = {}
        for spelling in spellings:
            self._labels += [] if quiet else [f"`{spelling}`"]
            is_word = spelling in lexicon.keywords
            longer = tuple(s for s in lexicon.symbols if s != spelling and s.startswith(spelling))
            for form in written_forms(spelling) if is_word else [spelling]:
                folded = form.lower() if is_word and lexicon.ignore_case else None
                way = spelling, form, folded, is_word, longer
                for first in {folded[0], folded[0].upper()} if folded else form[0]:
                    self._by_first.setdefault(first, []).append(way)

    def match_core(self, text: str, pos: int, cache: Cache, progress: Progress) -> Match | None:
        for spelling, form, folded, is_word, longer in self._by_first.get(text[pos], ()):
            stop = pos + len(form)
            if text.startswith(form, pos) or (folded and text[pos:stop].lower() == folded):
                if (is_word and continues_word(text[stop])) or text.startswith(longer, pos):
                    continue
                progress.last_token = pos
                return Match(self, pos, stop, self._skip(text, stop).end(), spelling)  # type: ignore[union-attr]
        if pos >= progress.farthest:
            progress.expect(pos, self._labels)
        return None


class Pattern(Expression):  # type: ignore[misc]
    """A token given by a regular expression. It never matches a keyword."""

    def __init__(
        self, pattern: Any, label: str, lexicon: Lexicon, build: Callable[[Token], Any] | None
    ) -> None:
        super().__init__()
        self._match = anchored(pattern).match
        self._labels = [label]
        self._lexicon = lexicon
        self._build = build

    def match_core(self, text: str, pos: int, cache: Cache, progress: Progress) -> Match | None:
        found = self._match(text, pos, len(text) - len(END_OF_TEXT))
        if not found or found.end() <= pos or self._lexicon.is_reserved(spelling := found.group()):
            if pos >= progress.farthest:
                progress.expect(pos, self._labels)
            return None
        value = token = Token(spelling)
        token.span = span = found.span()
        if self._build is not None:
            value = self._build(token)
            place(value, span)
        progress.last_token = pos
        return Match(self, pos, span[1], self._lexicon.skip(text, span[1]).end(), value)  # type: ignore[union-attr]


class Not(Expression):  # type: ignore[misc]
    """`!x`. The parse fails here if `x` matches, and what `x` itself expects is no news."""

    def __init__(self, forbidden: Any) -> None:
        super().__init__()
        self._forbidden = forbidden

    def match_core(self, text: str, pos: int, cache: Cache, progress: Progress) -> Match | None:
        if match(self._forbidden, text, pos, Progress()) is None:
            return Match(self, pos, pos, pos, None)
        progress.expect(pos, [])
        return None


class End(Expression):  # type: ignore[misc]
    def match_core(self, text: str, pos: int, cache: Cache, progress: Progress) -> Match | None:
        if pos == len(text) - 1:
            return Match(self, pos, pos, pos, None)
        progress.expect(pos, ["the end of the file"])
        return None


class Rule(Expression):  # type: ignore[misc]
    """A named rule. It builds its value as soon as it matches, so no parse tree piles up."""

    body: Any
    build: Callable[[Any], Any]
    """Makes the value from the body's node."""
    label = ""
    """What an error calls the rule, if that is better than listing its first tokens."""
    makes_nodes = False

    def match_core(self, text: str, pos: int, cache: Cache, progress: Progress) -> Match | None:
        known = cache[id(self)]
        if pos in known:
            return known[pos]  # type: ignore[no-any-return]
        kept = progress.expected_at(pos)
        node, result = self.body.match_core(text, pos, cache, progress), None
        if node is not None:
            result = Match(self, pos, _stop(node), node.end, self.build(node))
            if self.makes_nodes:
                place(result.value, (pos, result.stop))
        elif self.label:
            progress.summarize(pos, kept, self.label)
        progress.rules_tried += 1
        if progress.rules_tried % _RULES_REMEMBERED == 0:
            for entries in cache.values():
                entries.clear()
        known[pos] = result
        return result


def _stop(node: Any) -> int:
    """Where the last token of a node ends."""
    while type(node) is not Match:
        if node.end == node.start:
            return int(node.start)
        node = next(child for child in reversed(node.children) if child.end > child.start)
    return node.stop


def place(value: Any, span: tuple[int, int]) -> None:
    """Give the span to the nodes that a builder has just made: those that have none yet."""
    if isinstance(value, Node):
        if value.span is Node.span:
            value.span = span
            fields: tuple[str, ...] = value.__match_args__
            for field in fields:
                if isinstance(inner := getattr(value, field), _CONTAINERS):
                    place(inner, span)
    elif isinstance(value, list | tuple):
        for item in value:
            place(item, span)


_CONTAINERS = (Node, list, tuple)
