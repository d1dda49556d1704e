"""Finds the real mistake by trying small changes near the token at which parsing fails.

This is Burke and Fisher's method. Insert, delete, replace or swap one token at or shortly before
the failure, parse on after each change, and keep those that get farthest. In

    whlie (x < 3) { x = x + 1; }

`whlie (x < 3)` passes for a call, so the parse fails only at `{`. A `;` before the `{` gets no
further, but `while` in place of the first token reaches the end of the file. Among changes that
get equally far, the more usual mistake wins.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ..diagnostics.diagnostic import closest
from ..parsing.notation import DEDENT, INDENT
from ..parsing.terminals import LAYOUT_LABELS
from .automaton import DEAD, Automaton, State, Terminals
from .network import END, quoted, spelling_of
from .tokens import CLOSERS, Tokens

# How many tokens before the failure each sort of change is tried.
_NEAR, _FAR = 8, 40
_MOST_BRACES = 30
_NEVER_INSERTED = {END, LAYOUT_LABELS[INDENT], LAYOUT_LABELS[DEDENT]}

# A repair must get this many tokens past the failure, and rivals are compared that far at most.
_CONVINCING, _LONGEST_CHECK = 3, 5_000
# One that blames an earlier token without any other sign of a mistake there must get this far.
_PROOF = 12


class Mistake(IntEnum):
    """What a repair undoes, the likeliest first."""

    MISSPELLED = 0
    DOUBLED = 1
    SPLIT_UP = 2
    RUN_TOGETHER = 3
    BRACE_MISSING = 4
    BRACE_TOO_MANY = 5
    SEMICOLON_MISSING = 6
    MISSING = 7
    SWAPPED = 8
    TOO_MANY = 9
    WRONG = 10
    MISSING_EARLIER = 11
    TOO_MANY_EARLIER = 12


class Repair(NamedTuple):
    """Puts `tokens` in the place of `removed` tokens from the token `at` on."""

    mistake: Mistake
    at: int
    removed: int
    tokens: list[Terminals]

    @property
    def terminal(self) -> str:
        return min(self.tokens[0])


class RepairSearch:
    """`states` holds the state before each token from `start` up to the one that fails."""

    def __init__(
        self, automaton: Automaton, tokens: Tokens, start: int, states: list[State]
    ) -> None:
        self._automaton = automaton
        self._tokens = tokens
        self._start = start
        self._states = states
        self.failure = start + len(states) - 1

    def best_repairs(self) -> list[Repair]:
        """Those that get farthest, the likeliest first."""
        repairs = self._parse_check()
        # When the next line is wrong too, changing its first token into an operator gets farther.
        semicolon = Repair(Mistake.SEMICOLON_MISSING, self.failure, 0, _tokens("`;`"))
        joins_lines = self._tokens.begins_line(self.failure) and all(
            repair.mistake is Mistake.WRONG for repair in repairs
        )
        return [semicolon] if repairs and joins_lines and self._past(semicolon, 1) else repairs

    def _past(self, repair: Repair, count: int) -> State:
        """The state after the repair and that many tokens from the failure on."""
        following = self._tokens.terminals[repair.at + repair.removed : self.failure + count]
        return self._automaton.run(self.after(repair), following)

    def _parse_check(self) -> list[Repair]:
        """All repairs run side by side until one is left."""
        tokens, index = self._tokens.terminals, self.failure + _CONVINCING
        alive: dict[State, list[Repair]] = {}
        for repair in self._candidates():
            state = self._past(repair, _CONVINCING)
            if state and (repair.mistake < Mistake.MISSING_EARLIER or self._past(repair, _PROOF)):
                alive.setdefault(state, []).append(repair)
        for token in tokens[index : index + _LONGEST_CHECK]:
            ahead: dict[State, list[Repair]] = {}
            for state, repairs in alive.items():
                if after := self._automaton.step(state, token):
                    ahead[after] = ahead[after] + repairs if after in ahead else repairs
            alive = ahead or alive
            if len(ahead) <= 1:
                break
        return sorted((repair for repairs in alive.values() for repair in repairs), key=_rank)

    def after(self, repair: Repair) -> State:
        return self._automaton.run(self.before(repair.at), repair.tokens)

    def before(self, index: int) -> State:
        return self._states[index - self._start] if index >= self._start else DEAD

    def _candidates(self) -> Iterator[Repair]:
        failure, tokens = self.failure, self._tokens
        for at in range(max(self._start, failure - _FAR), failure + 1):
            terminals = sorted(self._automaton.moves(self.before(at)).keys() - _NEVER_INSERTED)
            if tokens[at].kind in ("name", "keyword"):
                yield from self._respellings(at, terminals)
            if at >= failure - _NEAR:
                yield from self._insertions(at, terminals)
            if tokens[at].text and not tokens[at].is_layout and at + 1 < len(tokens):
                yield from self._changes(at, terminals)
        for at, is_missing in deque(tokens.misplaced_braces(self._start, failure), _MOST_BRACES):
            if is_missing:
                yield Repair(Mistake.BRACE_MISSING, at, 0, _tokens("`}`"))
            else:
                yield Repair(Mistake.BRACE_TOO_MANY, at, 1, [])

    def _respellings(self, at: int, terminals: list[str]) -> Iterator[Repair]:
        token, keywords = self._tokens[at], self._automaton.lexicon.keywords
        known = [word for word in map(spelling_of, terminals) if word in keywords]
        if token.kind == "name" and (meant := keyword_like(token.text, known)):
            yield Repair(Mistake.MISSPELLED, at, 1, _tokens(quoted(meant)))

    def _insertions(self, at: int, terminals: list[str]) -> Iterator[Repair]:
        for terminal in terminals:
            mistake = Mistake.MISSING if at == self.failure else Mistake.MISSING_EARLIER
            token = self._tokens[at]
            ends_line = self._tokens.begins_line(at) or not token.text
            # The `:` before an indented block is as easily forgotten as a `;`.
            if (terminal == "`;`" and ends_line) or (terminal == "`:`" and token.is_layout):
                mistake = Mistake.SEMICOLON_MISSING
            yield Repair(mistake, at, 0, _tokens(terminal))

    def _changes(self, at: int, terminals: list[str]) -> Iterator[Repair]:
        tokens = self._tokens
        text, following = tokens[at].text, tokens[at + 1].text
        # One `(` too many is better told as one `)` too few.
        is_twin = text == following and text not in CLOSERS and not tokens.begins_line(at + 1)
        if is_twin and at < self.failure:
            yield Repair(Mistake.DOUBLED, at + 1, 1, [])
        yield Repair(
            Mistake.TOO_MANY if at == self.failure else Mistake.TOO_MANY_EARLIER, at, 1, []
        )
        if following and not tokens[at + 1].is_layout:
            yield Repair(Mistake.SWAPPED, at, 2, [tokens.terminals[at + 1], tokens.terminals[at]])
            if quoted(text + following) in terminals and not tokens.begins_line(at + 1):
                yield Repair(Mistake.SPLIT_UP, at, 2, _tokens(quoted(text + following)))
        if at == self.failure:
            yield from (Repair(Mistake.WRONG, at, 1, _tokens(terminal)) for terminal in terminals)
            if tokens[at].kind == "symbol" and text[1:] not in ("", "="):
                yield Repair(
                    Mistake.RUN_TOGETHER, at, 1, _tokens(quoted(text[0]), quoted(text[1:]))
                )


def keyword_like(name: str, keywords: list[str]) -> str | None:
    """The keyword that a name is a misspelling of, as `whlie`, `fi` or `integer`."""
    if len(name) > 1 and (near := closest(name, keywords)):
        return near
    for keyword in keywords:
        is_longer_form = len(keyword) > 2 and name.lower().startswith(keyword.lower())
        if is_longer_form or (len(name) == len(keyword) and sorted(name) == sorted(keyword)):
            return keyword
    return None


def _tokens(*terminals: str) -> list[Terminals]:
    return [frozenset([terminal]) for terminal in terminals]


def _rank(repair: Repair) -> tuple[int, int]:
    """Of the misplaced braces the first is the cause. Otherwise the nearest change is best."""
    is_brace = repair.mistake in (Mistake.BRACE_MISSING, Mistake.BRACE_TOO_MANY)
    return repair.mistake, repair.at if is_brace else -repair.at
