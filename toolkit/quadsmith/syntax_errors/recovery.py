"""Finds where to go on after a mistake that no small repair explains.

This is panic mode: skip tokens up to one that surely begins something new. The synchronizing
tokens come from the grammar. They are the start of a function, and the keywords that can stand
only outside functions, such as a `main` after the last. So in

    func f() { if ) ( x }  func g() { ... }

reading fails at the first `)` after `if`, and goes on at `func g`. Where indentation shows the
blocks, it goes on sooner: at the next line that is as deep as the one with the mistake.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from parsimonious.expressions import Literal

from ..parsing.grammar_checks import parts
from ..parsing.notation import DEDENT, INDENT, NEWLINE
from ..parsing.parser import Parser
from ..parsing.terminals import LAYOUT_LABELS
from .automaton import DEAD, Automaton, State
from .network import quoted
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
        self._synchronizing = {quoted(word) for word in (outer - inner) & parser.lexicon.keywords}

    def resume(self, tokens: Tokens, failure: int) -> tuple[int, State] | None:
        """The first token from the failure on that surely stands outside any function."""
        run, ahead = self._automaton.run, tokens.terminals
        for at in range(failure, len(ahead) - 1):
            if run(self._function, ahead[at : at + 3]):
                return at, self._function
            if ahead[at] & self._synchronizing and run(self._after_function, ahead[at : at + 2]):
                return at, self._after_function
        return None

    def next_line(
        self, tokens: Tokens, failure: int, before: Callable[[int], State]
    ) -> tuple[int, State] | None:
        """Skip the line that fails, with its block and lines such as `else:` that go on with it."""
        automaton, start = self._automaton, tokens.line_start(failure)
        if INDENT not in automaton.lexicon.layout or not (state := before(start)):
            return None
        # The line may be the only one of its block, so a line of one word stands in for it.
        line_end = frozenset([LAYOUT_LABELS[NEWLINE]])
        for terminal in list(automaton.moves(state)):
            state |= automaton.run(before(start), [frozenset([terminal]), line_end])
        depth = 0
        for at in range(failure + 1, len(tokens)):
            kind = tokens[at].kind
            is_line_start = depth == 0 and kind != INDENT and tokens[at - 1].is_layout
            if is_line_start and automaton.step(state, tokens.terminals[at]):
                return at, state
            if (depth := depth + (kind == INDENT) - (kind == DEDENT)) < 0:
                break
        return None


def _function_states(automaton: Automaton) -> Iterator[tuple[State, State]]:
    """The states just before and just after a function, by the shortest way from the root."""
    waiting, seen = [(automaton.network.start, DEAD)], set()
    for position, stack in waiting:
        if position in seen:
            continue
        seen.add(position)
        waiting += [(onward, stack) for onward in position.successors]
        if position.rule:
            after = automaton.state(position.successors[0], stack)
            if position.rule == FUNCTION:
                yield automaton.state(position, stack), after
            else:
                waiting.append((automaton.network.rules[position.rule], after))
