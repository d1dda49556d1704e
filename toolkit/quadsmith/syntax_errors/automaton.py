"""The grammar as a pushdown automaton that takes one token at a time.

The parser only says that a text is wrong. To find the mistake, hundreds of small repairs are
tried, and parsing the file again for each would be slow. A state of this automaton is a value,
so a repair can start from the middle of the file, and each step is worked out only once.

A state is a set of configurations: a position in the network, and the stack of positions to
return to. After `{ x`, where a statement may be an assignment or a call, it holds two:

    assignment = NAME . "=" expr ";"      with the stack [block, program]
    call       = NAME . "(" ")" ";"       with the same stack

The token `=` keeps the first, and a `;` keeps neither. Stacks are shared as in a GLL parser's
graph-structured stack. All choices are followed at once, where the parser takes the first that
fits, so the automaton may accept a little more than the parser does.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..parsing.lexicon import Lexeme
from ..parsing.parser import Parser
from ..parsing.spelling import composed
from ..parsing.terminals import LAYOUT_LABELS
from .network import END, RETURN, Network, Position, Predicate, quoted

Terminals = frozenset[str]
"""The terminals that one token can be: `12` may be both an int and a number."""

State = frozenset[tuple[Position, "State"]]
"""The positions that have been reached, each with the state to return to when its rule ends."""

DEAD: State = frozenset()
AT_END: Terminals = frozenset([END])


class Move(NamedTuple):
    label: str
    position: Position
    stack: State


class Automaton:
    def __init__(self, parser: Parser) -> None:
        self.lexicon = parser.lexicon
        self.dialect = parser.dialect
        self.network = Network(parser)
        self._states: dict[State, State] = {}
        self._moves: dict[State, dict[str, list[Move]]] = {}
        self._steps: dict[tuple[State, Terminals], State] = {}
        self._by_text: dict[str, Terminals] = {}
        self.start = self.state(self.network.start, DEAD)

    def state(self, position: Position, stack: State) -> State:
        return self._shared(frozenset([(position, stack)]))

    def terminals(self, lexeme: Lexeme) -> Terminals:
        if lexeme.text not in self._by_text:
            self._by_text[lexeme.text] = frozenset(self._classify(lexeme))
        return self._by_text[lexeme.text]

    def step(self, state: State, token: Terminals) -> State:
        """The state after a token. It is DEAD if the token cannot stand there."""
        try:
            return self._steps[state, token]
        except KeyError:
            stacks: defaultdict[Position, State] = defaultdict(frozenset)
            for terminal in token:
                for move in self.moves(state).get(terminal, ()):
                    # Join those that meet, or their number would double with each bracket.
                    stacks[move.position] |= move.stack
            after = frozenset((position, self._shared(to)) for position, to in stacks.items())
            after = self._steps[state, token] = self._shared(after)
            return after

    def run(self, state: State, tokens: list[Terminals]) -> State:
        for token in tokens:
            if not (state := self.step(state, token)):
                break
        return state

    def moves(self, state: State) -> dict[str, list[Move]]:
        """The terminals that can come next: the closure of the state, by lookahead."""
        if state not in self._moves:
            self._moves[state] = self._explore(state)
        return self._moves[state]

    def _explore(self, state: State) -> dict[str, list[Move]]:
        found: dict[str, list[Move]] = {}
        waiting: list[tuple[Position, State, str, frozenset[Predicate]]]
        waiting = [(position, stack, "", frozenset()) for position, stack in state]
        seen = set(waiting)
        while waiting:
            position, stack, label, predicates = waiting.pop()
            terminal, onward = position.terminal, position.successors
            if terminal:
                if all((terminal in terminals) == wanted for terminals, wanted in predicates):
                    move = Move(label or position.label, onward[0], stack)
                    found.setdefault(terminal, []).append(move)
                continue
            if position is RETURN:
                ways = [(back, outer, "", predicates) for back, outer in stack]
            elif position.rule:
                # A call at the end of a rule needs nothing on the stack.
                pushed = stack if onward[0] is RETURN else self.state(onward[0], stack)
                called = self.network.rules[position.rule]
                ways = [(called, pushed, label or position.label, predicates)]
            else:
                ways = [(to, stack, label, predicates | position.predicates) for to in onward]
            for way in ways:
                if way not in seen:
                    seen.add(way)
                    waiting.append(way)
        return found

    def _classify(self, lexeme: Lexeme) -> list[str]:
        text = lexeme.text
        if lexeme.kind == "keyword":
            return [quoted(self.lexicon.keyword(text))]
        if lexeme.is_layout:
            return [LAYOUT_LABELS.get(lexeme.kind, lexeme.kind)]
        patterns = [
            name
            for name, regex in self.network.patterns.items()
            if regex.fullmatch(text) or regex.fullmatch(composed(text))
        ]
        return patterns + [quoted(text)] * (lexeme.kind == "symbol")

    def _shared(self, state: State) -> State:
        """Equal states are one object, which makes comparing them quick."""
        return self._states.setdefault(state, state)
