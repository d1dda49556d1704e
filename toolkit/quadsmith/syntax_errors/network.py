"""The grammar as a recursive transition network: one small state diagram for each rule.

A position in a diagram takes a terminal, or calls another rule, or only branches. The rule
`block = "{" statement* "}"` becomes

    take `{` --> branch --> take `}` --> RETURN
                  |   ^
                  v   |
              call statement

Each level of the precedence table becomes a rule too, as a textbook's `term` and `factor` are.
"""

from __future__ import annotations

from typing import Any

from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Regex, Sequence

from ..description.precedence_table import Level
from ..parsing.notation import EXPR, OPERAND
from ..parsing.parser import Parser
from ..parsing.precedence import right_operand_rank
from ..parsing.terminals import END_OF_FILE

END, EXPRESSION, OPERATOR = END_OF_FILE, "an expression", "an operator"

Predicate = tuple[frozenset[str], bool]
"""Terminals, and whether the next token must be one of them or none of them."""


class Position:
    """It takes a terminal, or calls a rule, or else only branches.

    A terminal is named as errors name it: "`;`" or "a name". `label` is what they say in place of
    the terminal, or of all with which the rule can begin.
    """

    __slots__ = ("label", "predicates", "rule", "successors", "terminal")

    def __init__(
        self, *successors: Position, terminal: str = "", rule: str = "", label: str = ""
    ) -> None:
        self.successors = list(successors)
        self.terminal = terminal
        self.rule = rule
        self.label = label or terminal
        self.predicates: frozenset[Predicate] = frozenset()


RETURN = Position()
"""The end of every rule."""


def quoted(spelling: str) -> str:
    return f"`{spelling}`"


def spelling_of(terminal: str) -> str:
    """The keyword or symbol, or nothing for a terminal such as "a name"."""
    return terminal[1:-1] if terminal.startswith("`") else ""


class Network:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._sources = parser.notation.rules
        self.patterns: dict[str, Any] = {}
        """The regular expression of each terminal that has one."""
        self.rules = {
            name: self._path(source, RETURN)
            for name, source in self._sources.items()
            if not isinstance(source, Regex)
        }
        table = parser.dialect.operators
        names = [EXPR, *(f"{EXPR} {rank}" for rank in range(1, len(table))), OPERAND]
        for rank, level in enumerate(table):
            right = names[right_operand_rank(table, rank)]
            self.rules[names[rank]] = self._level(level, names[rank + 1], right)
        self.start = self._path(parser.root, Position(Position(), terminal=END))

    def _path(self, source: Any, after: Position) -> Position:
        """The first position of a path through the expression that leads on to `after`."""
        if terminal := self._terminal(source):
            return Position(after, terminal=terminal)
        if isinstance(source, Sequence):
            for member in reversed(source.members):
                after = self._path(member, after)
            return after
        if isinstance(source, OneOf):
            return Position(*(self._path(member, after) for member in source.members))
        if isinstance(source, Quantifier):
            return self._repetition(source, after)
        if isinstance(source, Lookahead):
            return self._lookahead(source, after)
        label = EXPRESSION if source == EXPR else self._parser.label(source)
        return Position(after, rule=str(source), label=label)

    def _terminal(self, source: Any) -> str:
        if isinstance(source, Literal):
            return quoted(source.literal)
        regex = self._sources.get(source) if isinstance(source, str) else source
        if isinstance(regex, Regex):
            self.patterns[self._parser.label(source)] = regex.re
            return self._parser.label(source)
        is_layout = regex is None and source not in self._parser.rules
        return self._parser.label(source) if is_layout else ""

    def _repetition(self, source: Any, after: Position) -> Position:
        if source.max == 1:
            first = self._path(source.members[0], after)
            return first if source.min else Position(first, after)
        fork = Position(after)
        fork.successors.append(self._path(source.members[0], fork))
        return fork.successors[-1] if source.min else fork

    def _lookahead(self, source: Any, after: Position) -> Position:
        """Only one that looks at a single token is kept."""
        inner = source.members[0]
        choices = inner.members if isinstance(inner, OneOf) else [inner]
        position, terminals = Position(after), frozenset(map(self._terminal, choices))
        if all(terminals):
            position.predicates = frozenset([(terminals, not source.negativity)])
        return position

    def _level(self, level: Level, inner: str, right: str) -> Position:
        """One row of the precedence table. `inner` and `right` are the rules of its operands."""

        def operand(rule: str, after: Position) -> Position:
            if not rule.startswith(f"{EXPR} ") and (terminal := self._terminal(rule)):
                return Position(after, terminal=terminal, label=EXPRESSION)
            return Position(after, rule=rule, label=EXPRESSION)

        def operator(symbol: str, after: Position, label: str) -> Position:
            first, *others = symbol.split()
            for word in reversed(others):
                after = Position(after, terminal=quoted(word))
            return Position(after, terminal=quoted(first), label=label)

        if level.form == "prefix":
            fork = Position(operand(inner, RETURN))
            fork.successors += [operator(symbol, fork, EXPRESSION) for symbol in level.symbols]
            return fork
        fork = Position(RETURN)
        after = operand(right, fork if level.form == "left" else RETURN)
        after = fork if level.form == "postfix" else after
        fork.successors += [operator(symbol, after, OPERATOR) for symbol in level.symbols]
        return operand(inner, fork)
