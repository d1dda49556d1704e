"""The matchers for a grammar's sequences, choices, repetitions and rules.

This is recursive descent with backtracking. A rule builds its value as soon as it matches, so no
parse tree piles up. Two things keep it quick. A rule remembers its result at each position, as in
a packrat parser. And a choice looks at the next character first: at the `w` of `while`, the rule

    statement = assignment / if_stmt / while_stmt / block

tries only `assignment`, which may begin with any letter, and `while_stmt`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..syntax import Node

if TYPE_CHECKING:
    from .layout import MarkedText

Match = tuple[Any, int, int]
"""The value; where its last visible token stops, or 0; and where the next token begins."""

# Forgetting the results now and then bounds the memory, and costs a few repeated matches.
_RESULTS_REMEMBERED = 10_000


class Progress:
    """How far a parse got, and what would have let it go on."""

    def __init__(self) -> None:
        self.farthest = -1
        self.layout_token = ""
        """The kind of layout token at which it failed, if it was one."""
        self.explain: Callable[[], list[str]] = list

    @cached_property
    def expected(self) -> list[str]:
        """Found by parsing again, so that a correct text does not pay for it."""
        return self.explain()


class Parse:
    """The state of one parse. At the position `watched` it notes what each matcher expects."""

    def __init__(self, text: str, layout: MarkedText | None, is_composed: bool) -> None:
        self.text = text + "\n\0"
        """With an ending, so that there is always a character to look at."""
        self.size = len(text)
        self.layout = layout
        self.is_composed = is_composed
        self.results: dict[tuple[Matcher, int], Match | None] = {}
        self.farthest = 0
        self.watched = -1
        self.expected: list[str] = []

    def summarize(self, kept: int, label: str) -> None:
        """Say "a statement" in place of every token that can begin one."""
        self.expected[kept:] = [label]


class Start(Enum):
    """What a matcher can do at some character."""

    FAILS = 0
    TAKES = 1
    PASSES = 2
    """It cannot take the character, but may match without taking anything."""


class Matcher:
    def match(self, parse: Parse, position: int) -> Match | None:
        """Each token skips the white space after it, so a token begins at every position."""
        raise NotImplementedError

    def start(self, character: str) -> Start:
        raise NotImplementedError


DROP, KEEP, JOIN = range(3)
"""What a sequence does with a part's value. JOIN makes one list of it and the value before."""


class InOrder(Matcher):
    """`a b`. Its value is the list of the parts' values, or what `finish` makes of that."""

    def __init__(
        self, parts: Sequence[tuple[Matcher, int]], finish: Callable[[list[Any]], Any] | None
    ) -> None:
        self._parts = [matcher for matcher, _ in parts]
        self._steps = [(matcher.match, action) for matcher, action in parts]
        self._finish = finish

    def match(self, parse: Parse, position: int) -> Match | None:
        values, stop = [], 0
        for match, action in self._steps:
            found = match(parse, position)
            if found is None:
                return None
            value, last, position = found
            stop = last or stop
            if action == KEEP:
                values.append(value)
            elif action == JOIN:
                values[-1] = [values[-1], *value]
        return self._finish(values) if self._finish else values, stop, position

    def start(self, character: str) -> Start:
        starts = (part.start(character) for part in self._parts)
        return next((start for start in starts if start is not Start.PASSES), Start.PASSES)


class _Candidates(dict[str, list[Callable[[Parse, int], Match | None]]]):
    """For each character met so far, the matchers that are worth trying at it."""

    def __init__(self, matchers: Sequence[Matcher]) -> None:
        self.matchers = matchers
        self.all = [matcher.match for matcher in matchers]

    def __missing__(self, character: str) -> list[Callable[[Parse, int], Match | None]]:
        worth: list[Callable[[Parse, int], Match | None]]
        worth = [it.match for it in self.matchers if it.start(character) is not Start.FAILS]
        return self.setdefault(character, worth)


class Choice(Matcher):
    """`a / b`."""

    def __init__(self, choices: Sequence[Matcher]) -> None:
        self._choices = _Candidates(choices)

    def match(self, parse: Parse, position: int) -> Match | None:
        choices = self._choices
        for match in choices.all if position == parse.watched else choices[parse.text[position]]:
            if found := match(parse, position):
                return found
        return None

    def start(self, character: str) -> Start:
        starts = [choice.start(character) for choice in self._choices.matchers]
        return next((it for it in (Start.TAKES, Start.PASSES) if it in starts), Start.FAILS)


class Repetition(Matcher):
    """`a*`, `a+` or `a{2,3}`."""

    def __init__(self, item: Matcher, least: int, most: float) -> None:
        self._item = item
        self._worth_trying = _Candidates([item])
        self._least = least
        self._most = most

    def match(self, parse: Parse, position: int) -> Match | None:
        values: list[Any] = []
        stop = 0
        while self._worth_trying[parse.text[position]] or position == parse.watched:
            found = self._item.match(parse, position) if len(values) < self._most else None
            if found is None:
                break
            value, last, end = found
            values.append(value)
            if end == position and len(values) >= self._least:
                break
            stop, position = last or stop, end
        return (values, stop, position) if len(values) >= self._least else None

    def start(self, character: str) -> Start:
        start = self._item.start(character)
        return Start.PASSES if start is Start.FAILS and not self._least else start


class Option(Repetition):
    """`a?`. Where `a` is absent, the value is None, or [] if `a` is a list."""

    def __init__(self, item: Matcher, least: int, is_list: bool) -> None:
        super().__init__(item, least, 1)
        self._is_list = is_list

    def match(self, parse: Parse, position: int) -> Match | None:
        is_worth_trying = self._worth_trying[parse.text[position]] or position == parse.watched
        if is_worth_trying and (found := self._item.match(parse, position)):
            return found
        return None if self._least else ([] if self._is_list else None, 0, position)


class Predicate(Matcher):
    """`&a` or `!a`. It takes nothing."""

    def __init__(self, ahead: Matcher, is_wanted: bool) -> None:
        self._ahead = ahead
        self._is_wanted = is_wanted

    def match(self, parse: Parse, position: int) -> Match | None:
        if self._is_wanted:
            follows = self._ahead.match(parse, position) is not None
        else:
            # How far a forbidden part gets, and what it expects there, is no news.
            before = parse.farthest, parse.watched, parse.results
            parse.watched, parse.results = -1, {}
            follows = self._ahead.match(parse, position) is not None
            parse.farthest, parse.watched, parse.results = before
        return (None, 0, position) if follows == self._is_wanted else None

    def start(self, character: str) -> Start:
        return Start.PASSES


class Rule(Matcher):
    """A named rule."""

    body: Matcher
    build: Callable[[list[Any]], Any] | None = None
    """Makes the rule's value from those of its body. Without it, the body's value is passed on."""
    label = ""
    """What an error calls the rule, if that is better than listing its first tokens."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._starts: dict[str, Start] = {}

    def match(self, parse: Parse, position: int) -> Match | None:
        key, results = (self, position), parse.results
        if key in results:
            return results[key]
        kept = len(parse.expected) if position == parse.watched else -1
        found = self.body.match(parse, position)
        if found is None:
            if kept >= 0 and self.label:
                parse.summarize(kept, self.label)
        elif self.build:
            values, stop, end = found
            found = self.build(values), stop, end
            span = position, stop or position
            place(found[0], parse.layout.span(*span) if parse.layout else span)
        if len(results) > _RESULTS_REMEMBERED:
            results.clear()
        results[key] = found
        return found

    def start(self, character: str) -> Start:
        if character not in self._starts:
            self._starts[character] = self.body.start(character)
        return self._starts[character]


def place(value: Any, span: tuple[int, int]) -> None:
    """Give the span to the nodes that a builder has just made: those that have none yet."""
    if isinstance(value, Node):
        if value.span is not _NOWHERE:
            return
        value.span = span
        value = vars(value).values()
    elif not isinstance(value, _LISTS):
        return
    for inner in value:
        if inner is not span and (
            inner.span is _NOWHERE if isinstance(inner, Node) else isinstance(inner, _LISTS)
        ):
            place(inner, span)


_NOWHERE = Node.span
_LISTS = (list, tuple)
