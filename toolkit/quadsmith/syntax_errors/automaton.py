"""The grammar as a pushdown automaton that takes one token at a time.

The parser only says that a text is wrong. To find the mistake, hundreds of small repairs are
tried, and parsing the file again for each would be slow. A state of this automaton is a value,
so a repair can start from the middle of the file, and each step is worked out only once.

It follows all choices at once, where the parser takes the first that fits. So it may accept a
little more than the parser does.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..parsing.lexicon import Lexeme
from ..parsing.parser import Parser
from .railroad import END, RETURN, Guard, Railroad, Station, quoted

Word = frozenset[str]
"""The terminals that a token can be."""

State = frozenset[tuple[Station, "State"]]
"""The stations that have been reached, each with the state to return to when its rule ends."""

DEAD: State = frozenset()
END_WORD: Word = frozenset([END])


class Move(NamedTuple):
    label: str
    station: Station
    caller: State


class Automaton:
    def __init__(self, parser: Parser) -> None:
        self.lexicon = parser.lexicon
        self.dialect = parser.dialect
        self.railroad = Railroad(parser)
        self._states: dict[State, State] = {}
        self._moves: dict[State, dict[str, list[Move]]] = {}
        self._steps: dict[tuple[State, Word], State] = {}
        self._words: dict[str, Word] = {}
        self.start = self.state(self.railroad.start, DEAD)

    def state(self, station: Station, caller: State) -> State:
        return self._shared(frozenset([(station, caller)]))

    def word(self, lexeme: Lexeme) -> Word:
        if lexeme.text not in self._words:
            self._words[lexeme.text] = frozenset(self._terminals(lexeme))
        return self._words[lexeme.text]

    def step(self, state: State, word: Word) -> State:
        """The state after a token. It is DEAD if the token cannot stand there."""
        try:
            return self._steps[state, word]
        except KeyError:
            callers: defaultdict[Station, State] = defaultdict(frozenset)
            for terminal in word:
                for move in self.moves(state).get(terminal, ()):
                    # Ways that meet are joined, or their number would double with each bracket.
                    callers[move.station] |= move.caller
            after = frozenset((station, self._shared(to)) for station, to in callers.items())
            after = self._steps[state, word] = self._shared(after)
            return after

    def run(self, state: State, words: list[Word]) -> State:
        for word in words:
            if not (state := self.step(state, word)):
                break
        return state

    def moves(self, state: State) -> dict[str, list[Move]]:
        """The terminals that can come next."""
        if state not in self._moves:
            self._moves[state] = self._explore(state)
        return self._moves[state]

    def _explore(self, state: State) -> dict[str, list[Move]]:
        found: dict[str, list[Move]] = {}
        waiting: list[tuple[Station, State, str, frozenset[Guard]]]
        waiting = [(station, caller, "", frozenset()) for station, caller in state]
        seen = set(waiting)
        while waiting:
            station, caller, label, guards = waiting.pop()
            if station.terminal:
                if all((station.terminal in terminals) == wanted for terminals, wanted in guards):
                    move = Move(label or station.label, station.exits[0], caller)
                    found.setdefault(station.terminal, []).append(move)
                continue
            if station is RETURN:
                ways = [(back, outer, "", guards) for back, outer in caller]
            elif station.rule:
                # A call at the end of a rule needs nothing on the stack.
                back = (
                    caller if station.exits[0] is RETURN else self.state(station.exits[0], caller)
                )
                ways = [(self.railroad.rules[station.rule], back, label or station.label, guards)]
            else:
                ways = [
                    (onward, caller, label, guards | station.guards) for onward in station.exits
                ]
            for way in ways:
                if way not in seen:
                    seen.add(way)
                    waiting.append(way)
        return found

    def _terminals(self, lexeme: Lexeme) -> list[str]:
        text = lexeme.text
        if lexeme.kind == "keyword":
            return [quoted(self.lexicon.keyword(text))]
        patterns = [name for name, regex in self.railroad.patterns.items() if regex.fullmatch(text)]
        return patterns + [quoted(text)] * (lexeme.kind == "symbol")

    def _shared(self, state: State) -> State:
        """Equal states are one object, which makes comparing them quick."""
        return self._states.setdefault(state, state)
