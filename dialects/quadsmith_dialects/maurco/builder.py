"""Builds the syntax tree of a `maurco` program."""

from __future__ import annotations

from quadsmith.plugin import Type
from quadsmith.syntax import (
    Declare,
    Expression,
    Function,
    Literal,
    Module,
    Print,
    Read,
    Statements,
    Token,
    Variable,
)

from ..common.builder import CommonBuilder, plain_sizes
from .cube import CHAR


class MaurcoBuilder(CommonBuilder):
    def program(
        self, name: Token, variables: Statements | None, functions: list[Function], main: Statements
    ) -> Module:
        return Module([variables or [], functions], main)

    def declaration(self, type_: Type, places: list[Variable]) -> list[Declare]:
        return [Declare(place.name, type_, plain_sizes(place.indexes)) for place in places]

    def function(
        self,
        result: Type,
        name: Token,
        parameters: list[Declare],
        variables: Statements,
        body: Statements,
    ) -> Function:
        return Function(name, parameters, result, [variables, body])

    def print_stmt(self, items: list[Expression]) -> list[Print]:
        return [Print([item]) for item in items]

    def read_stmt(self, targets: list[Variable]) -> Read:
        return Read(targets)

    def TEXT(self, token: Token) -> Literal:
        return Literal(token[1:-1], CHAR)
