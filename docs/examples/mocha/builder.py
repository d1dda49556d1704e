"""Builds the syntax tree."""

from quadsmith import syntax as s
from quadsmith.plugin import BOOL, CHAR, INT, VOID, Builder
from quadsmith.syntax import Declare, Expression, Node, Statements, Token, TypeExpression

_CONSTRUCTOR = "<new>"


class MochaBuilder(Builder):
    def program(self, classes: list[Node]) -> Node:
        return s.Module(classes, [s.MethodCall(s.Variable("Main"), "main")])

    def class_decl(
        self, name: Token, base: TypeExpression | None, items: list[tuple[Token | None, Node]]
    ) -> Node:
        members = [item for static, item in items if not static]
        statics = [item for static, item in items if static]
        return s.Class(name, base, members, _CONSTRUCTOR, this="this", statics=statics)

    def constructor(self, name: Token, parameters: list[Declare], body: Statements) -> Node:
        return s.Function(_CONSTRUCTOR, parameters, VOID, body)

    def method(
        self,
        result: TypeExpression | Token,
        name: Token,
        parameters: list[Declare],
        body: Statements,
    ) -> Node:
        gives = VOID if isinstance(result, Token) else result
        return s.Function(name, parameters, gives, body, missing_return="refused")

    def parameter(self, type_: TypeExpression, name: Token) -> Declare:
        return Declare(name, type_)

    def declaration(
        self, final: Token | None, type_: TypeExpression, name: Token, value: Expression | None
    ) -> Node:
        return Declare(name, type_, initial=value, read_only=final is not None)

    def type(self, type_: TypeExpression, brackets: list[Token]) -> TypeExpression:
        for _ in brackets:
            type_ = s.ArrayOf(type_, shared=True)
        return type_

    def type_name(self, name: Token) -> TypeExpression:
        return s.TypeName(name)

    def block(self, body: Statements) -> Node:
        return s.Block(body)

    def if_stmt(self, test: Expression, then: Node, otherwise: Node | None) -> Node:
        return s.If([(test, [then])], None if otherwise is None else [otherwise])

    def while_stmt(self, test: Expression, body: Node) -> Node:
        return s.Loop(test, [body])

    def for_each(self, variable: Declare, array: Expression, body: Node) -> Node:
        return s.ForEach(variable, array, [body])

    def for_stmt(self, start: Node, test: Expression, step: Expression, body: Node) -> Node:
        return s.Block([start, s.Loop(test, [body], [step])])

    def return_stmt(self, value: Expression | None) -> Node:
        return s.Return(value)

    def jump(self, word: Token) -> Node:
        return s.Break() if word == "break" else s.Continue()

    def throw_stmt(self, message: Expression) -> Node:
        return s.Fail(message)

    def print_stmt(self, items: list[Expression]) -> Node:
        return s.Print(items, evaluate_first=True)

    def expression(self, left: Expression, rest: tuple[Token, Expression] | None) -> Expression:
        return s.Update(left, rest[1], operator=rest[0][:-1]) if rest else left

    def postfix(self, operand: Expression, operator: Token) -> Expression:
        return s.Update(operand, s.Literal(1, INT), operator=operator[0], gives_old=True)

    def choice(self, test: Expression, arms: tuple[Expression, Expression] | None) -> Expression:
        return s.Conditional(test, *arms) if arms else test

    def test(self, value: Expression, type_: TypeExpression | None) -> Expression:
        return s.IsInstance(value, type_) if type_ else value

    def operand(self, atom: Expression, suffixes: list[Expression]) -> Expression:
        return s.chain(atom, suffixes)

    def cast(self, type_: TypeExpression, value: Expression) -> Expression:
        return s.Cast(value, type_)

    def constant(self, word: Token) -> Expression:
        return s.Nil() if word == "null" else s.Literal(word == "true", BOOL)

    def new_list(self, type_: TypeExpression, items: list[Expression]) -> Expression:
        return s.NewList(items, type_)

    def new_array(self, type_: TypeExpression, lengths: list[Expression]) -> Expression:
        for _ in lengths:
            type_ = s.ArrayOf(type_, shared=True)
        return s.NewArray(type_, lengths)

    def new_object(self, class_: TypeExpression, arguments: list[Expression]) -> Expression:
        return s.New(class_, arguments)

    def super_call(self, name: Token | None, arguments: list[Expression]) -> Expression:
        return s.SuperCall(name, arguments)

    def call_method(self, name: Token, arguments: list[Expression]) -> Expression:
        return s.MethodCall(s.PREVIOUS, name, arguments)

    def field(self, name: Token) -> Expression:
        return s.Field(s.PREVIOUS, name)

    def index(self, index: Expression) -> Expression:
        return s.Index(s.PREVIOUS, index)

    def call(self, name: Token, arguments: list[Expression]) -> Expression:
        return s.Call(name, arguments)

    def variable(self, name: Token) -> Expression:
        return s.Variable(name)

    def CHAR(self, token: Token) -> Expression:
        return s.Literal(token[1], CHAR)
