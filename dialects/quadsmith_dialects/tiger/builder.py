"""Builds the syntax tree of a `tiger` program. A loop or an assignment gives no value."""

from __future__ import annotations

import re

from quadsmith import syntax as s
from quadsmith.plugin import INT, STRING, VOID, Builder
from quadsmith.syntax import Expression, Token, TypeName

_ESCAPE = re.compile(r"\\(\^.|[0-9]{3}|\s+\\|.)")


class TigerBuilder(Builder):
    def program(self, value: Expression) -> s.Module:
        return s.Module([value])

    def new_array(self, type_: TypeName, length: Expression, fill: Expression) -> s.NewArray:
        return s.NewArray(type_, [length], fill)

    def new_record(self, type_: TypeName, fields: list[tuple[Token, Expression]]) -> s.NewRecord:
        return s.NewRecord(type_, fields)

    def field_value(self, name: Token, value: Expression) -> tuple[Token, Expression]:
        return name, value

    def call(self, name: Token, arguments: list[Expression]) -> s.Call:
        return s.Call(name, arguments)

    def assignment(self, target: Expression, value: Expression) -> s.Compound:
        return s.Compound([s.Assign(target, value)])

    def nil(self) -> s.Nil:
        return s.Nil()

    def sequence(self, items: list[Expression]) -> Expression:
        return s.Group(items[0]) if len(items) == 1 else s.Compound(items)

    def if_expr(self, test: Expression, then: Expression, other: Expression | None) -> Expression:
        return s.Conditional(test, then, other)

    def while_expr(self, test: Expression, body: Expression) -> s.Compound:
        return s.Compound([s.Loop(test, [s.Expect(body, VOID, "the body of a loop")])])

    def for_expr(
        self, name: Token, low: Expression, high: Expression, body: Expression
    ) -> s.Compound:
        counter = s.Declare(name, INT, read_only=True)
        return s.Compound([s.For(counter, low, high, [s.Expect(body, VOID, "the body of a loop")])])

    def break_expr(self) -> s.Compound:
        return s.Compound([s.Break()])

    def let_expr(self, declarations: s.Statements, items: list[Expression]) -> s.Let:
        return s.Let(declarations, items[0] if len(items) == 1 else s.Compound(items))

    def place(self, variable: s.Variable, suffixes: list[Expression]) -> Expression:
        return s.chain(variable, suffixes)

    def variable(self, name: Token) -> s.Variable:
        return s.Variable(name)

    def field(self, name: Token) -> s.Field:
        return s.Field(s.PREVIOUS, name)

    def index(self, index: Expression) -> s.Index:
        return s.Index(s.PREVIOUS, index)

    def types(self, adjacent: list[s.DeclareType]) -> s.Together:
        return s.Together(adjacent)

    def functions(self, adjacent: list[s.Function]) -> s.Together:
        return s.Together(adjacent)

    def type_decl(self, name: Token, type_: s.TypeExpression) -> s.DeclareType:
        return s.DeclareType(name, type_, distinct=True)

    def record_type(self, fields: list[s.Declare]) -> s.RecordOf:
        return s.RecordOf(fields, shared=True)

    def array_type(self, element: TypeName) -> s.ArrayOf:
        return s.ArrayOf(element, shared=True, takes_nil=False)

    def type_name(self, name: Token) -> TypeName:
        return TypeName(name)

    def typed_name(self, name: Token, type_: TypeName) -> s.Declare:
        return s.Declare(name, type_)

    def var_decl(self, name: Token, type_: TypeName | None, value: Expression) -> s.Declare:
        return s.Declare(name, type_, initial=value)

    def function(
        self, name: Token, parameters: list[s.Declare], result: TypeName | None, body: Expression
    ) -> s.Function:
        if result is None:
            return s.Function(name, parameters, VOID, [s.Expect(body, VOID, "a procedure")])
        return s.Function(name, parameters, result, [s.Return(body)])

    def binary(self, left: Expression, operator: Token, right: Expression) -> Expression:
        if type(left) is type(right) is s.Nil:
            return s.Invalid("type-mismatch", "`nil` can only be compared with a record")
        return s.Binary(left, operator, right)

    def STRING(self, token: Token) -> Expression:
        if any(code.isdigit() and int(code) > 255 for code in _ESCAPE.findall(token)):
            return s.Invalid("syntax", "the code of a character is at most 255")
        return s.Literal(_ESCAPE.sub(_unescaped, token[1:-1]), STRING)


def _unescaped(escape: re.Match[str]) -> str:
    """`\\^C` is a control character, and white space between two backslashes is left out."""
    code = escape[1]
    if code[0] == "^":
        return chr(ord(code[1].upper()) ^ 64)
    if code.isdigit():
        return chr(int(code))
    return "" if code[0].isspace() else {"n": "\n", "t": "\t"}.get(code, code)
