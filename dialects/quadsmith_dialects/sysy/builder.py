"""Builds the syntax tree of a `sysy` program."""

from __future__ import annotations

import math

from quadsmith.plugin import Type
from quadsmith.syntax import (
    ArrayLiteral,
    Block,
    Break,
    Call,
    Continue,
    Declare,
    Exit,
    Expression,
    Function,
    Invalid,
    Literal,
    Module,
    Statements,
    Token,
    Variable,
)

from ..common.builder import CommonBuilder
from .cube import FLOAT, INT

Declarator = tuple[Token, list[Expression], Expression | None]


class SysyBuilder(CommonBuilder):
    def program(self, items: Statements) -> Module:
        return Module(items, [Exit(Call("main"))], in_order=True)

    def declaration(
        self, const: Token | None, type_: Type, declarators: list[Declarator]
    ) -> list[Declare]:
        return [
            Declare(name, type_, dimensions, initial, constant=const is not None)
            for name, dimensions, initial in declarators
        ]

    def declarator(
        self, name: Token, dimensions: list[Expression], initial: Expression | None
    ) -> Declarator:
        return name, dimensions, initial

    def braces(self, items: list[Expression]) -> ArrayLiteral:
        return ArrayLiteral(items, in_turn=True, partial=True)

    def function(
        self, result: Type, name: Token, parameters: list[Declare], body: Statements
    ) -> Function:
        return Function(name, parameters, result, body, missing_return="zero")

    def formal(self, type_: Type, name: Token, rows: list[Expression] | None) -> Declare:
        """`int a[][3]` has no first dimension, so it is passed by reference."""
        return Declare(name, type_, () if rows is None else [None, *rows])

    def block(self, body: Statements) -> Block:
        return Block(body)

    def break_stmt(self) -> Break:
        return Break()

    def continue_stmt(self) -> Continue:
        return Continue()

    def nothing(self) -> Statements:
        return []

    def place(self, name: Token, indexes: list[Expression]) -> Variable:
        return Variable(name, indexes, flat=True)

    def INT(self, token: Token) -> Expression:
        """As in C, `0xffffffff` is -1, and `-2147483648` can be written."""
        base = 16 if token[1:2] in ("x", "X") else 8 if token[0] == "0" else 10
        if base == 8 and max(token) > "7":
            return Invalid("syntax", "a number that begins with 0 is octal, so it has no 8 or 9")
        value = int(token[:100], base)
        return Literal(value - 2**32 if 2**31 <= value < 2**32 else value, INT)

    def FLOAT(self, token: Token) -> Expression:
        digits = token.lower().removesuffix("f")
        try:
            return Literal(float.fromhex(digits) if "x" in digits else float(digits), FLOAT)
        except OverflowError:
            return Literal(math.inf, FLOAT)
