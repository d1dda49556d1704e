"""Finds where to go on after a mistake: at the next function, or at what follows the last."""

from __future__ import annotations

from collections.abc import Iterator

from parsimonious.expressions import Literal

from ..parsing.grammar_checks import parts
from ..parsing.parser import Parser
from .automaton import DEAD, Automaton, State
from .railroad import quoted
from .tokens import Tokens

FUNCTION = "function"
"""A grammar that gives this name to its rule for functions gets recovery."""


class Recovery:
    def __init__(self, parser: Parser, automaton: Automaton) -> None:
        self._automaton = automaton
        self._function = self._after_function = DEAD
        for function, after in _function_states(automaton):
            self._function |= function
            self._after_function |= after

        outer: set[str] = set()
        inner: set[str] = set()
        for name, source in parser.notation.rules.items():
            words = {part.literal for part in parts(source) if isinstance(part, Literal)}
            (outer if name in (parser.root, FUNCTION) else inner).update(words)
        self._landmarks = {quoted(word) for word in (outer - inner) & parser.lexicon.keywords}

    def resume(self, tokens: Tokens, failure: int) -> tuple[int, State] | None:
        """The first token from the failure on that surely stands outside any function."""
        run, words = self._automaton.run, tokens.words
        for at in range(failure, len(words) - 1):
            if run(self._function, words[at : at + 3]):
                return at, self._function
            if words[at] & self._landmarks and run(self._after_function, words[at : at + 2]):
                return at, self._after_function
        return None


def _function_states(automaton: Automaton) -> Iterator[tuple[State, State]]:
    """The states just before and just after a function, by the shortest way from the root."""
    waiting, seen = [(automaton.railroad.start, DEAD)], set()
    for station, caller in waiting:
        if station in seen:
            continue
        seen.add(station)
        waiting += [(onward, caller) for onward in station.exits]
        if station.rule:
            after = automaton.state(station.exits[0], caller)
            if station.rule == FUNCTION:
                yield automaton.state(station, caller), after
            else:
                waiting.append((automaton.railroad.rules[station.rule], after))
