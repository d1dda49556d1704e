"""Builds the syntax tree of a `tensor` program."""

from __future__ import annotations

from quadsmith.plugin import INT, VOID, Type
from quadsmith.syntax import (
    Assign,
    Break,
    Continue,
    Declare,
    Expression,
    Function,
    Literal,
    Loop,
    Module,
    Node,
    Print,
    Read,
    Statements,
    Token,
    Variable,
)

from ..common.builder import CommonBuilder, plain_sizes

ShapedType = tuple[Type, list[Expression]]


class TensorBuilder(CommonBuilder):
    def program(self, variables: list[list[Declare]], functions: list[Function]) -> Module:
        return Module([variables, functions], main=functions[-1])

    def variables(self, declarations: list[Declare]) -> list[Declare]:
        return declarations

    def names(self, names: list[Token], shaped_type: ShapedType) -> list[Declare]:
        return [Declare(name, *shaped_type) for name in names]

    def shaped_type(self, dimensions: list[Expression], type_: Type) -> ShapedType:
        return type_, plain_sizes(dimensions)

    def function(
        self,
        name: Token,
        groups: list[list[Declare]],
        result: ShapedType | None,
        variables: list[list[Declare]],
        body: Statements,
    ) -> Function:
        parameters = [parameter for group in groups for parameter in group]
        type_, dimensions = result or (VOID, [])
        return Function(name, parameters, type_, [variables, body], dimensions)

    def read_stmt(self, target: Variable, prompt: list[Expression]) -> Read:
        return Read([target], prompt=[Print(prompt)] if prompt else [])

    def print_stmt(self, items: list[Expression]) -> Print:
        return Print(items)

    def jump(self, word: Token) -> Node:
        return Break() if word == "break" else Continue()

    def for_stmt(
        self, start: Assign | None, condition: Expression, step: Assign, body: Statements
    ) -> Statements:
        loop = Loop(condition, body, [step])
        return [start, loop] if start else [loop]

    def prefix(self, operator: Token, operand: Expression) -> Expression:
        # The least int has no positive counterpart, so its digits alone would be too large.
        match operator, operand:
            case "-", Literal(int(value)) if value == 2**63:
                return Literal(-(2**63), INT)
        return super().prefix(operator, operand)
