"""Builds the syntax tree."""

from quadsmith import syntax as s
from quadsmith.plugin import CHAR, STRING, VOID, Builder
from quadsmith.syntax import Declare, Expression, Node, Statements, Token, TypeExpression

from .cube import BOOLEAN


class PascalBuilder(Builder):
    def program(self, name: Token, declarations: Statements, body: Statements) -> Node:
        return s.Module(declarations, body, in_order=True)

    def constants(self, constants: list[Declare]) -> Statements:
        return constants

    def constant(self, name: Token, value: Expression) -> Node:
        return Declare(name, None, initial=value, constant=True)

    def types(self, declarations: list[Node]) -> Node:
        return s.Together(declarations)

    def type_decl(self, name: Token, type_: TypeExpression) -> Node:
        return s.DeclareType(name, type_)

    def variables(self, groups: list[list[Declare]]) -> Statements:
        return groups

    def names(self, names: list[Token], type_: TypeExpression) -> list[Declare]:
        return [Declare(name, type_) for name in names]

    def routine(
        self,
        word: Token,
        name: Token,
        groups: list[list[Declare]],
        result: TypeExpression | None,
        body: Statements | Token,
    ) -> Node:
        parameters = [parameter for group in groups for parameter in group]
        statements = None if isinstance(body, Token) else body
        return s.Function(name, parameters, result or VOID, statements, result_variable=name)

    def formals(self, var: Token | None, names: list[Declare]) -> list[Declare]:
        return [Declare(it.name, it.type, by_reference=var is not None) for it in names]

    def routine_body(self, declarations: Statements, body: Statements) -> Statements:
        return [declarations, body]

    def open_array(self, element: TypeExpression) -> Node:
        return s.ArrayOf(element)

    def array(self, ranges: list[tuple[Expression, Expression]], element: TypeExpression) -> Node:
        for bounds in reversed(ranges):
            element = s.ArrayOf(element, bounds=bounds)
        return element

    def range(self, first: Expression, last: Expression) -> tuple[Expression, Expression]:
        return first, last

    def record(self, groups: list[list[Declare]], semicolon: Token | None) -> Node:
        return s.RecordOf([field for group in groups for field in group])

    def pointer(self, target: TypeExpression) -> Node:
        return s.PointerTo(target)

    def type_name(self, name: Token) -> Node:
        return s.TypeName(name)

    def compound(self, body: Statements) -> Statements:
        return body

    def statements(self, first: Node | None, others: list[Node | None]) -> Statements:
        return [statement for statement in (first, *others) if statement is not None]

    def assignment(self, target: Expression, value: Expression) -> Node:
        return s.Assign(target, value)

    def if_stmt(self, test: Expression, then: Node, otherwise: Node | None) -> Node:
        return s.If([(test, [then])], None if otherwise is None else [otherwise])

    def while_stmt(self, test: Expression, body: Node) -> Node:
        return s.Loop(test, [body])

    def repeat_stmt(self, body: Statements, test: Expression) -> Node:
        return s.Loop(s.Unary("not", test), body, test_first=False)

    def for_stmt(
        self, counter: Expression, first: Expression, way: Token, last: Expression, body: Node
    ) -> Node:
        return s.For(counter, first, last, [body], down=way == "downto", read_only=True)

    def write_stmt(self, word: Token, items: list[Expression] | None) -> Node:
        line_end = [s.Literal("\n", STRING)] if word == "writeln" else []
        return s.Print([*(items or ()), *line_end], separator="", end_line=False)

    def read_stmt(self, targets: list[Expression]) -> Node:
        return s.Read(targets)

    def new_stmt(self, pointer: Expression) -> Node:
        return s.Call("new", [pointer])

    def halt_stmt(self, status: Expression) -> Node:
        return s.Exit(status)

    def constant_word(self, word: Token) -> Node:
        return s.Nil() if word == "nil" else s.Literal(word == "true", BOOLEAN)

    def place(self, first: Expression, suffixes: list[list[Expression]]) -> Node:
        return s.chain(first, [suffix for group in suffixes for suffix in group])

    def index(self, indexes: list[Expression]) -> list[Expression]:
        return [s.Index(s.PREVIOUS, index) for index in indexes]

    def field(self, name: Token) -> list[Expression]:
        return [s.Field(s.PREVIOUS, name)]

    def follow(self) -> list[Expression]:
        return [s.Dereference(s.PREVIOUS)]

    def call(self, name: Token, arguments: list[Expression]) -> Node:
        return s.Call(name, arguments)

    def variable(self, name: Token) -> Node:
        return s.Variable(name)

    def NAME(self, token: Token) -> Token:
        folded = Token(token.lower())
        folded.span = token.span
        return folded

    def QUOTED(self, token: Token) -> Node:
        text = token[1:-1].replace("''", "'")
        return s.Literal(text, CHAR if len(text) == 1 else STRING)
