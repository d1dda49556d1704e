"""Builds the syntax tree of a `text` program."""

from __future__ import annotations

from unicodedata import category

from quadsmith.plugin import VOID, Type
from quadsmith.syntax import (
    ArrayLiteral,
    Assign,
    Call,
    Declare,
    Expression,
    Function,
    Literal,
    Loop,
    Module,
    Print,
    Read,
    Return,
    Statements,
    Token,
    Variable,
    walk,
)

from ..common.builder import CommonBuilder, plain_sizes
from .cube import NUMBER, SENTENCE, WORD


class TextBuilder(CommonBuilder):
    def program(
        self, name: Token, variables: Statements, functions: list[Function], main: Statements
    ) -> Module:
        return Module([variables, functions], main)

    def declaration(self, variables: list[Declare]) -> list[Declare]:
        return variables

    def variable(self, type_: Type, name: Token, dimensions: list[Expression]) -> Declare:
        return Declare(name, type_, plain_sizes(dimensions))

    def index(self, index: Expression | None) -> list[Expression]:
        return [index] if index else []

    def function(
        self,
        result: Type,
        name: Token,
        parameters: list[Declare],
        variables: Statements,
        body: Statements,
    ) -> Function:
        if result is VOID:
            _drop_void_results(body)
        return Function(name, parameters, result, [variables, body])

    def filling(self, name: Token, values: ArrayLiteral) -> Assign:
        return Assign(Variable(name), values)

    def values(self, items: list[Expression]) -> ArrayLiteral:
        return ArrayLiteral(items, in_turn=True)

    def do_stmt(self, body: Statements, condition: Expression) -> Loop:
        return Loop(condition, body, test_first=False)

    def print_stmt(self, items: list[Expression]) -> list[Print]:
        return [Print([item]) for item in items]

    def read_stmt(self, target: Variable) -> Read:
        return Read([target])

    def any_call(self, receiver: Variable | None, name: Token, arguments: list[Expression]) -> Call:
        return Call(name, arguments, receiver)

    def NUMBER(self, token: Token) -> Literal:
        return Literal(float(token), NUMBER)

    def TEXT(self, token: Token) -> Literal:
        text = token[1:-1]
        is_word = text and all(category(character)[0] in "LMN" for character in text)
        return Literal(text, WORD if is_word else SENTENCE)


def _drop_void_results(body: Statements) -> None:
    """In a void function, `return "void";` is how the language spells a bare return."""
    for node in walk(body):
        match node:
            case Return(Literal("void")):
                node.value = None
