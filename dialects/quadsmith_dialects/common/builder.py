"""Builder methods for the rules that most imperative languages have."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith.plugin import BOOL, VOID, Builder, Type
from quadsmith.syntax import (
    ArrayLiteral,
    Assign,
    Call,
    Declare,
    Expression,
    Group,
    If,
    Invalid,
    Literal,
    Loop,
    Return,
    Statements,
    Token,
    Variable,
)

Arm = tuple[Expression, Statements]


def plain_sizes(dimensions: Sequence[Expression]) -> list[Expression]:
    """For a language whose dimensions are literals, and no other constant expressions."""
    sizes = list(dimensions)
    for position, size in enumerate(sizes):
        if not isinstance(size, Literal | Invalid):
            sizes[position] = Invalid("bad-declaration", "a dimension must be a number, such as 10")
            sizes[position].span = size.span
    return sizes


class CommonBuilder(Builder):
    """A grammar gets one of these methods by having a rule of its name, with the same values."""

    def __init__(self, types: Sequence[Type]) -> None:
        self._types = {type_.name: type_ for type_ in (*types, VOID)}

    def type(self, name: Token) -> Type:
        return self._types[name]

    def parameter(self, type_: Type, place: Variable) -> Declare:
        """`int a[3]` is parsed like a use of `a[3]`. The checker judges the dimensions."""
        return Declare(place.name, type_, plain_sizes(place.indexes))

    def assignment(self, target: Variable, value: Expression) -> Assign:
        return Assign(target, value)

    def if_stmt(self, arms: list[Arm], otherwise: Statements | None) -> If:
        return If(arms, otherwise)

    def if_else(self, arm: Arm, otherwise: Statements | None) -> If:
        """For a language that has no else-if."""
        return If([arm], otherwise)

    def arm(self, condition: Expression, body: Statements) -> Arm:
        return condition, body

    def while_stmt(self, condition: Expression | None, body: Statements) -> Loop:
        return Loop(condition, body)

    def return_stmt(self, value: Expression | None) -> Return:
        return Return(value)

    def row(self, items: list[Expression]) -> ArrayLiteral:
        return ArrayLiteral(items)

    def boolean(self, word: Token) -> Literal:
        return Literal(word == "true", BOOL)

    def group(self, inner: Expression) -> Group:
        return Group(inner)

    def place(self, name: Token, indexes: list[Expression]) -> Variable:
        return Variable(name, indexes)

    def call(self, name: Token, arguments: list[Expression]) -> Call:
        return Call(name, arguments)
