"""Builds the syntax tree of a `giga` program."""

from __future__ import annotations

from quadsmith.plugin import Type
from quadsmith.syntax import (
    Declare,
    Expression,
    Function,
    Module,
    Print,
    Read,
    Statements,
    Token,
    Variable,
)

from ..common.builder import CommonBuilder, plain_sizes

Declarator = tuple[Variable, Expression]


class GigaBuilder(CommonBuilder):
    def program(
        self, name: Token, variables: Statements, functions: list[Function], main: Statements
    ) -> Module:
        return Module([variables, functions], main)

    def declaration(self, type_: Type, declarators: list[Declarator]) -> list[Declare]:
        return [
            Declare(place.name, type_, plain_sizes(place.indexes), value)
            for place, value in declarators
        ]

    def declarator(self, place: Variable, value: Expression) -> Declarator:
        return place, value

    def function(
        self, result: Type, name: Token, parameters: list[Declare], body: Statements
    ) -> Function:
        return Function(name, parameters, result, body)

    def print_stmt(self, item: Expression) -> Print:
        return Print([item])

    def read_stmt(self, target: Variable) -> Read:
        return Read([target])
