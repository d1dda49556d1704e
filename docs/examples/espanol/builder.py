"""Builds the syntax tree. Three of the statements have no node of their own."""

from quadsmith import syntax
from quadsmith.plugin import VOID, Builder, Type
from quadsmith.syntax import Declare, Expression, Node, Statements, Variable

from .cube import ENTERO, LOGICO, TYPES


class SpanishBuilder(Builder):
    def for_stmt(self, name: str, first: Expression, last: Expression, body: Statements) -> Node:
        return syntax.For(Declare(name, ENTERO), first, last, body)

    def repeat_stmt(self, body: Statements, condition: Expression) -> Node:
        return syntax.Loop(syntax.Unary("no", condition), body, test_first=False)

    def switch_stmt(
        self,
        subject: Expression,
        cases: list[tuple[Expression, Statements]],
        otherwise: Statements | None,
    ) -> Statements:
        name = syntax.hidden_name("subject")
        arms = [(syntax.Binary(Variable(name), "=", value), body) for value, body in cases]
        return [Declare(name, None, initial=subject), syntax.If(arms, otherwise)]

    def program(self, items: Statements) -> Node:
        return syntax.Module(items)

    def function(
        self, name: str, parameters: list[Declare], result: Type | None, body: Statements
    ) -> Node:
        return syntax.Function(name, parameters, result or VOID, body)

    def variable(self, name: str, type_: Type, dimensions: list[Expression]) -> Declare:
        return Declare(name, type_, dimensions)

    def type(self, word: str) -> Type:
        return TYPES[word]

    def declaration(self, variable: Declare) -> Node:
        return variable

    def if_stmt(self, test: Expression, body: Statements, otherwise: Statements | None) -> Node:
        return syntax.If([(test, body)], otherwise)

    def while_stmt(self, condition: Expression, body: Statements) -> Node:
        return syntax.Loop(condition, body)

    def jump(self, word: str) -> Node:
        return syntax.Break() if word == "sal" else syntax.Continue()

    def return_stmt(self, value: Expression | None) -> Node:
        return syntax.Return(value)

    def print_stmt(self, items: list[Expression]) -> Node:
        return syntax.Print(items)

    def read_stmt(self, places: list[Variable]) -> Node:
        return syntax.Read(places)

    def assignment(self, place: Variable, value: Expression) -> Node:
        return syntax.Assign(place, value)

    def boolean(self, word: str) -> Expression:
        return syntax.Literal(word == "verdadero", LOGICO)

    def call(self, name: str, arguments: list[Expression]) -> Expression:
        return syntax.Call(name, arguments)

    def place(self, name: str, indexes: list[Expression]) -> Variable:
        return Variable(name, indexes)
