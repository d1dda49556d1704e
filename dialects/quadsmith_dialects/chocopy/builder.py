"""Builds the syntax tree of a `chocopy` program."""

from __future__ import annotations

import re

from quadsmith import syntax as s
from quadsmith.plugin import BOOL, NIL
from quadsmith.syntax import Expression, Statements, Token, TypeExpression

from ..common.builder import CommonBuilder
from .cube import STR

CONSTRUCTOR = "__init__"


class ChocopyBuilder(CommonBuilder):
    def program(self, definitions: Statements, statements: Statements) -> s.Module:
        return s.Module([definitions, statements])

    def class_def(self, name: Token, base: s.TypeName, members: list[s.Node]) -> s.Class:
        if base.name == "object" and all(getattr(m, "name", "") != CONSTRUCTOR for m in members):
            receiver = s.Declare(s.hidden_name("self"), None)
            members = [*members, s.Function(CONSTRUCTOR, [receiver], NIL, [s.Return(s.Nil())])]
        return s.Class(name, base, members, constructor=CONSTRUCTOR)

    def func_def(
        self,
        name: Token,
        parameters: list[s.Declare],
        result: TypeExpression | None,
        definitions: Statements,
        statements: Statements,
    ) -> s.Function:
        """The end of a function gives `None`, which will not do for an int, a bool or a string."""
        body: Statements = [s.Together(definitions), statements]
        if isinstance(result, s.TypeName) and result.name in ("int", "bool", "str"):
            return s.Function(name, parameters, result, body, missing_return="refused")
        return s.Function(name, parameters, result or NIL, body, missing_return="zero")

    def outer(self, word: Token, name: Token) -> s.Outer:
        return s.Outer(name, is_global=word == "global")

    def var_def(self, variable: s.Declare, value: Expression) -> s.Declare:
        return s.Declare(variable.name, variable.type, initial=value)

    def typed_var(self, name: Token, type_: TypeExpression) -> s.Declare:
        return s.Declare(name, type_)

    def class_name(self, name: Token) -> s.TypeName:
        return s.TypeName(name)

    def quoted_name(self, quoted: Token) -> s.TypeName:
        name = Token(quoted[1:-1])
        name.span = quoted.span[0] + 1, quoted.span[1] - 1
        return s.TypeName(name)

    def list_type(self, element: TypeExpression) -> s.ArrayOf:
        return s.ArrayOf(element, shared=True)

    def for_stmt(self, variable: s.Variable, items: Expression, body: Statements) -> s.ForEach:
        return s.ForEach(variable, items, body)

    def pass_stmt(self) -> Statements:
        return []

    def return_stmt(self, value: Expression | None) -> s.Return:
        return s.Return(value or s.Nil())

    def assignments(self, parts: list[Expression]) -> s.Node:
        """`a = b = c` evaluates `c` once, and then assigns from left to right."""
        *targets, value = parts
        if len(targets) < 2:
            return s.Assign(targets[0], value, value_first=True) if targets else value
        shared = s.hidden_name("value")
        assignments = [s.Assign(target, s.Variable(shared)) for target in targets]
        return s.Block([s.Declare(shared, None, initial=value), assignments])

    def expression(
        self, value: Expression, rest: tuple[Expression, Expression] | None
    ) -> Expression:
        return s.Conditional(rest[0], value, rest[1]) if rest else value

    def operand(self, atom: Expression, suffixes: list[Expression]) -> Expression:
        return s.chain(atom, suffixes)

    def method(self, name: Token, arguments: list[Expression]) -> s.MethodCall:
        return s.MethodCall(s.PREVIOUS, name, arguments)

    def attribute(self, name: Token) -> s.Field:
        return s.Field(s.PREVIOUS, name)

    def index(self, index: Expression) -> s.Index:
        return s.Index(s.PREVIOUS, index)

    def variable(self, name: Token) -> s.Variable:
        return s.Variable(name)

    def list_display(self, items: list[Expression]) -> s.NewList:
        return s.NewList(items)

    def constant(self, word: Token) -> Expression:
        return s.Nil() if word == "None" else s.Literal(word == "True", BOOL)

    def STRING(self, quoted: Token) -> s.Literal:
        escapes = {"n": "\n", "t": "\t"}
        return s.Literal(re.sub(r"\\(.)", lambda it: escapes.get(it[1], it[1]), quoted[1:-1]), STR)
