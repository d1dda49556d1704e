"""A small language of the tests' own, and the guide's larger ones."""

import os
from pathlib import Path
from unittest import mock

import pytest

import quadsmith
from quadsmith import plugin, syntax
from quadsmith.plugin import BOOL, FLOAT, INT, STRING, VOID, rule
from quadsmith.record import replaced

GRAMMAR = r"""
program    = (function / statement)*
function   = "fn" NAME "(" (variable ("," variable)*)? ")" (":" type)? block
variable   = NAME ":" type ("[" expr "]")*
type       = "int" / "float" / "bool" / "string"
block      = "{" statement* "}"
statement  = let / infer / if_stmt / loop / do_loop / each / jump / leave / show / read / assign
           / (expr ";")
let        = "let" variable ("=" expr)? ";"
infer      = "let" NAME "=" expr ";"
assign     = place "=" expr ";"
if_stmt    = "if" expr block ("else" "if" expr block)* ("else" block)?
loop       = "while" expr block
do_loop    = "do" statement* "until" expr ";"
each       = "for" place "in" expr block
jump       = ("break" / "continue") ";"
leave      = "return" expr? ";"
show       = "print" (expr ("," expr)*)? ";"
read       = "read" place ";"
operand    = FLOAT / INT / STRING / truth / method / call / place / items / ("(" expr ")")
truth      = "true" / "false"
method     = place "." NAME arguments
call       = NAME arguments
arguments  = "(" (expr ("," expr)*)? ")"
items      = "[" expr ("," expr)* "]"
place      = NAME ("[" expr "]")*
NAME       = ~r"[^\W\d]\w*"
FLOAT      = ~r"[0-9]+\.[0-9]+"
INT        = ~r"[0-9]+"
STRING     = ~r'"[^"\n]*"'
"""


class TinyBuilder(plugin.Builder):
    def program(self, items):
        return syntax.Module(items)

    def function(self, name, parameters, result, body):
        return syntax.Function(name, parameters, result or VOID, body)

    def variable(self, name, type_, dimensions):
        return syntax.Declare(name, type_, dimensions)

    def type(self, name):
        return {t.name: t for t in (INT, FLOAT, BOOL, STRING)}[name]

    def let(self, variable, initial):
        return syntax.Declare(variable.name, variable.type, variable.dimensions, initial)

    def infer(self, name, initial):
        return syntax.Declare(name, None, (), initial)

    def assign(self, target, value):
        return syntax.Assign(target, value)

    def if_stmt(self, condition, body, arms, otherwise):
        return syntax.If([(condition, body), *arms], otherwise)

    def loop(self, condition, body):
        return syntax.Loop(condition, body)

    def do_loop(self, body, condition):
        return syntax.Loop(syntax.Unary("not", condition), body, test_first=False)

    def each(self, variable, array, body):
        return syntax.ForEach(variable, array, body)

    def jump(self, word):
        return syntax.Break() if word == "break" else syntax.Continue()

    def leave(self, value):
        return syntax.Return(value)

    def show(self, items):
        return syntax.Print(items)

    def read(self, place):
        return syntax.Read([place])

    def truth(self, word):
        return syntax.Literal(word == "true", BOOL)

    def method(self, receiver, name, arguments):
        return syntax.Call(name, arguments, receiver)

    def call(self, name, arguments):
        return syntax.Call(name, arguments)

    def items(self, items):
        return syntax.ArrayLiteral(items)

    def place(self, name, indexes):
        return syntax.Variable(name, indexes)


@plugin.builtin
def power(base: int, exponent: int) -> int:
    return base**exponent


def make_dialect(*entries, **settings):
    operators = [
        plugin.left("or"),
        plugin.left("and"),
        plugin.prefix("not"),
        plugin.nonassoc("< <= =="),
        plugin.left("+ -"),
        plugin.left("* / @"),
        plugin.prefix("-"),
        plugin.right("^"),
        plugin.postfix("!"),
    ]
    cube = plugin.Cube(
        *(rule("+ - * /", t, t, gives=t) for t in (INT, FLOAT)),
        *(rule("< <= ==", t, t, gives=BOOL) for t in (INT, FLOAT)),
        *(rule("-", t, gives=t) for t in (INT, FLOAT)),
        rule("^", INT, INT, gives=INT, op=power),
        rule("and or", BOOL, BOOL, gives=BOOL),
        rule("not", BOOL, gives=BOOL),
        plugin.widen(INT, FLOAT),
        plugin.convert(INT, FLOAT, at="assignment"),
        *entries,
    )
    fields = {"grammar": GRAMMAR, "builder": TinyBuilder(), "operators": operators, "cube": cube}
    return plugin.Dialect("tiny", **fields | settings)


class Tiny:
    """The language, with more entries in its cube and other settings."""

    def __init__(self, *entries, **settings):
        self.dialect = make_dialect(*entries, **settings)

    def compile(self, source):
        return quadsmith.compile(source, self.dialect)

    def prints(self, source, input=""):
        """The output, or the output and then the error's code and line. Both engines agree."""
        program, outcomes = self.compile(source), set()
        for engine in ("interp", "native"):
            try:
                with mock.patch.dict(os.environ, QUADSMITH_COLLECT_ALWAYS="1"):
                    outcomes.add(program.run(input, engine=engine).output.rstrip("\n"))
            except quadsmith.RunError as error:
                outcomes.add(
                    f"{error.output}{error.diagnostics[0].code}@{error.diagnostics[0].line}"
                )
        assert len(outcomes) == 1, outcomes
        return outcomes.pop()

    def errors(self, source):
        return [f"{d.code}@{d.line}" for d in quadsmith.check(source, self.dialect)]

    def quads(self, source):
        return [quad.op.symbol for quad in self.compile(source)._compiled.code.quads]


@pytest.fixture(scope="session")
def tiny():
    return Tiny()


@pytest.fixture(scope="session")
def tiny_with():
    return Tiny


@pytest.fixture(scope="session")
def example():
    """A plugin of the guide, perhaps with other settings."""

    def load(name, **settings):
        language = Tiny()
        folder = Path(__file__).parents[2] / "docs" / "examples" / name
        language.dialect = replaced(quadsmith.load_dialect(folder), **settings)
        return language

    return load
