"""Builds the syntax tree of a `stat` program."""

from __future__ import annotations

from quadsmith.plugin import BOOL, FLOAT, INT, STRING, VOID, Builder, Type
from quadsmith.syntax import (
    ArrayLiteral,
    Assign,
    Call,
    Declare,
    Expression,
    ForEach,
    Function,
    Group,
    If,
    Invalid,
    Literal,
    Loop,
    Module,
    Node,
    Print,
    Read,
    Return,
    Statements,
    Token,
    Variable,
)

_TYPES = {type_.name: type_ for type_ in (INT, FLOAT, BOOL, STRING, VOID)}

Arm = tuple[Expression, Statements]


class StatBuilder(Builder):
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
        return Declare(name, type_, before or after)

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

    def type(self, name: Token) -> Type:
        return _TYPES[name]

    def assignment(self, target: Variable, value: Expression) -> Assign:
        return Assign(target, value)

    def if_stmt(self, arms: list[Arm], otherwise: Statements | None) -> If:
        return If(arms, otherwise)

    def arm(self, condition: Expression, body: Statements) -> Arm:
        return condition, body

    def while_stmt(self, condition: Expression, body: Statements) -> Loop:
        return Loop(condition, body)

    def for_stmt(self, name: Token, array: Expression, body: Statements) -> ForEach:
        return ForEach(Variable(name), array, body)

    def return_stmt(self, value: Expression | None) -> Return:
        return Return(value)

    def row(self, items: list[Expression]) -> ArrayLiteral:
        return ArrayLiteral(items)

    def grid(self, rows: list[Expression], comma: Token | None) -> ArrayLiteral:
        return ArrayLiteral(rows)

    def boolean(self, word: Token) -> Literal:
        return Literal(word == "true", BOOL)

    def group(self, inner: Expression) -> Group:
        return Group(inner)

    def place(self, name: Token, indexes: list[Expression]) -> Variable:
        return Variable(name, indexes)

    def read_call(self, places: list[Variable]) -> Node:
        return Read(places) if places else _needs_arguments("read")

    def named_call(self, name: Token, arguments: list[Expression]) -> Node:
        if name != "print":
            return Call(name, arguments)
        return Print(arguments, evaluate_first=True) if arguments else _needs_arguments(name)


def _needs_arguments(name: str) -> Invalid:
    return Invalid("argument-count", f"`{name}` takes at least one argument")
