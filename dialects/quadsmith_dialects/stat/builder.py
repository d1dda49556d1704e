"""Builds the syntax tree of a `stat` program."""

from __future__ import annotations

from quadsmith.plugin import Type
from quadsmith.syntax import (
    ArrayLiteral,
    Call,
    Declare,
    Expression,
    ForEach,
    Function,
    Invalid,
    Module,
    Node,
    Print,
    Read,
    Statements,
    Token,
    Variable,
)

from ..common.builder import CommonBuilder, plain_sizes


class StatBuilder(CommonBuilder):
    def program(
        self, name: Token, variables: list[Declare], functions: list[Function], main: Statements
    ) -> Module:
        return Module([variables, functions], main)

    def declaration(
        self, type_: Type, before: list[Expression], name: Token, after: list[Expression]
    ) -> Declare:
        if before and after:
            mixed = Invalid("bad-declaration", "all dimensions go on one side of the name")
            return Declare(name, type_, [mixed])
        return Declare(name, type_, plain_sizes(before or after))

    def dimension(self, size: Expression | None) -> Expression:
        return size or Invalid("bad-declaration", "the dimension's size is missing")

    def function(
        self,
        name: Token,
        parameters: list[Declare],
        result: Type,
        dimensions: list[Expression],
        variables: list[Declare],
        body: Statements,
    ) -> Function:
        return Function(name, parameters, result, [variables, body], dimensions)

    def for_stmt(self, name: Token, array: Expression, body: Statements) -> ForEach:
        return ForEach(Variable(name), array, body)

    def grid(self, rows: list[Expression], comma: Token | None) -> ArrayLiteral:
        return ArrayLiteral(rows)

    def read_call(self, places: list[Variable]) -> Node:
        return Read(places) if places else _needs_arguments("read")

    def named_call(self, name: Token, arguments: list[Expression]) -> Node:
        if name != "print":
            return Call(name, arguments)
        return Print(arguments, evaluate_first=True) if arguments else _needs_arguments(name)


def _needs_arguments(name: str) -> Invalid:
    return Invalid("argument-count", f"`{name}` takes at least one argument")
