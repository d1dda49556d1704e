"""Reads a dialect's grammar, and finds the mistakes that parsimonious lets through."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from parsimonious.exceptions import ParseError, VisitationError
from parsimonious.expressions import Literal, Lookahead, OneOf, Quantifier, Regex, Sequence
from parsimonious.grammar import LazyReference, RuleVisitor, rule_grammar

from quadsmith_vm.decoding import decode

from ..diagnostics import did_you_mean
from ..errors import PluginError

if TYPE_CHECKING:
    from ..dialect import Dialect

EXPR, OPERAND = "expr", "operand"


class Notation:
    """The rules as parsimonious reads them, references left as names. The first is the root."""

    def __init__(self, text: str, origin: str) -> None:
        self.text = text
        self._origin = origin
        self.rules: dict[str, Any] = {}
        self._starts: dict[str, int] = {}
        self.literals: set[str] = set()
        self.patterns: list[Any] = []

    def mistake(self, rule: str, problem: str) -> PluginError:
        return self.mistake_at(self._starts.get(rule, 0), f"the rule `{rule}` {problem}")

    def mistake_at(self, offset: int, problem: str) -> PluginError:
        line = self.text.count("\n", 0, offset) + 1
        return PluginError(f"{self._origin}{line}: {problem}")

    def add(self, name: str, expression: Any, start: int) -> None:
        repeated = name in self.rules
        self.rules[name], self._starts[name] = expression, start
        if repeated:
            raise self.mistake(name, "is defined twice; join the two with `/`")
        for part in parts(expression):
            if isinstance(part, Literal):
                if not isinstance(part.literal, str) or part.literal.split() != [part.literal]:
                    raise self.mistake(name, "has a literal that is empty or holds white space")
                self.literals.add(part.literal)
            elif isinstance(part, Regex):
                if part.re.match("") or part.re.fullmatch(" "):
                    problem = "matches nothing or white space, which is skipped without a rule"
                    raise self.mistake(name, problem)
                self.patterns.append(part.re)


def read_notation(dialect: Dialect) -> Notation:
    notation = _open(dialect)
    for name, expression, start in _definitions(notation):
        notation.add(name, expression, start)
    if not notation.rules:
        raise notation.mistake_at(0, "the grammar has no rules")

    rules = dict(notation.rules)
    if dialect.operators:
        if EXPR in rules:
            raise notation.mistake(EXPR, f"is made from `operators`; define `{OPERAND}` instead")
        rules[EXPR] = LazyReference(OPERAND)
    for name, expression in rules.items():
        for part in parts(expression):
            if isinstance(part, LazyReference) and part not in rules:
                problem = [f"uses `{part}`, which is not defined", *did_you_mean(part, rules)]
                raise notation.mistake(name, "; ".join(problem))
    _refuse_left_recursion(notation, rules)
    return notation


def parts(expression: Any) -> Iterator[Any]:
    """The expression and all inside it."""
    waiting = [expression]
    for part in waiting:
        yield part
        waiting += getattr(part, "members", ())


def _open(dialect: Dialect) -> Notation:
    from ..dialect import home_of

    if isinstance(dialect.grammar, str) and "=" in dialect.grammar:
        return Notation(dialect.grammar, f"{home_of(dialect)}: grammar line ")
    path = os.path.join(os.path.dirname(home_of(dialect)), dialect.grammar)
    try:
        with open(path, "rb") as file:
            return Notation(decode(file.read()), f"{path}:")
    except OSError as error:
        raise PluginError(f"{path}: cannot read the grammar: {error.strerror}") from None


class _Definitions(RuleVisitor):  # type: ignore[misc]
    """Keeps each definition apart. RuleVisitor would merge aliases and repeated names."""

    def visit_rule(self, node: Any, rule: list[Any]) -> tuple[str, Any, int]:
        return rule[0], rule[2], node.start


def _definitions(notation: Notation) -> Iterator[tuple[str, Any, int]]:
    text, visitor = notation.text, _Definitions()
    position, name = rule_grammar["_"].match(text).end, ""
    while position < len(text):
        try:
            node = rule_grammar["rule"].match(text, position)
        except ParseError as error:
            # Parsimonious ends a rule at the first thing that it cannot read.
            if error.pos > position and "=" in text[position : error.pos]:
                name, position = text[position:].split("=")[0].strip(), error.pos
            rest = text[position:].split("\n")[0][:30]
            where = f"the rule `{name}`" if name else "the grammar"
            raise notation.mistake_at(position, f"{where} cannot be read at `{rest}`") from None
        name = node.children[0].children[0].text
        try:
            yield visitor.visit(node)
        except VisitationError as error:
            problem = f"the rule `{name}` has a bad literal or regular expression"
            raise notation.mistake_at(position, f"{problem}: {error.__cause__}") from None
        position = node.end


def _refuse_left_recursion(notation: Notation, rules: dict[str, Any]) -> None:
    may_be_empty: dict[str, bool] = {}

    def visit(expression: Any, path: list[str]) -> bool:
        """Follow what can stand first in the expression, and say whether it may be empty."""
        if isinstance(expression, LazyReference):
            name = str(expression)
            if name in path:
                cycle = " -> ".join([*path[path.index(name) :], name])
                advice = "write a repetition, or list the operator in `operators`"
                culprit = name if name in notation.rules else OPERAND
                raise notation.mistake(culprit, f"is left-recursive ({cycle}); {advice}")
            if name not in may_be_empty:
                may_be_empty[name] = visit(rules[name], [*path, name])
            return may_be_empty[name]
        if isinstance(expression, Sequence):
            return all(visit(member, path) for member in expression.members)
        empty = [visit(member, path) for member in getattr(expression, "members", ())]
        if isinstance(expression, Quantifier):
            return bool(empty[0] or expression.min == 0)
        return isinstance(expression, Lookahead) or (isinstance(expression, OneOf) and any(empty))

    for name in rules:
        visit(LazyReference(name), [])
