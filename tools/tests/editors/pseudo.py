"""A stranger's plugin that is unlike the five dialects.

Its keywords are Spanish and in any case, and so are its names. It has no semicolons and no braces,
its blocks are scopes, its strings have escapes, and `repite` needs a hidden counter.
"""

from quadsmith import syntax
from quadsmith.plugin import (
    BOOL,
    INT,
    STRING,
    VOID,
    Builder,
    Cube,
    Dialect,
    builtin,
    hookimpl,
    left,
    nested,
    nonassoc,
    rule,
)

GRAMMAR = r"""
program   = (function / statement)*
function  = "función" NAME "(" (variable ("," variable)*)? ")" (":" type)? statement* "fin"
variable  = type NAME
type      = "número" / "lógico"
statement = declare / assign / branch / repeat / show / leave / call / fail
declare   = variable "←" expr
assign    = NAME "←" expr
branch    = "si" expr "entonces" statement* ("si-no" statement*)? "fin"
repeat    = "repite" expr "veces" statement* "fin"
show      = ("añade" / "печать" / "contains") expr
leave     = "devuelve" expr
fail      = "¡ay"
operand   = INT / STRING / call / name / ("(" expr ")")
call      = NAME "(" (expr ("," expr)*)? ")"
name      = NAME
NAME      = ~r"[^\W\d]\w*"
INT       = ~r"[0-9]+"
STRING    = ~r'"(?:[^"\\\n]|\\.)*"'
"""


class PseudoBuilder(Builder):
    def program(self, items):
        return syntax.Module(items)

    def function(self, name, parameters, result, body):
        return syntax.Function(name.lower(), parameters, result or VOID, body)

    def variable(self, type_, name):
        return syntax.Declare(name.lower(), type_)

    def type(self, word):
        return INT if word == "número" else BOOL

    def declare(self, variable, initial):
        return syntax.Declare(variable.name, variable.type, (), initial)

    def assign(self, name, value):
        return syntax.Assign(self.name(name), value)

    def branch(self, condition, body, otherwise):
        return syntax.If([(condition, body)], otherwise)

    def repeat(self, count, body):
        left = syntax.hidden_name("quedan")
        less = syntax.Binary(syntax.Variable(left), "-", syntax.Literal(1, INT))
        any_left = syntax.Binary(syntax.Literal(0, INT), "<", syntax.Variable(left))
        step = syntax.Assign(syntax.Variable(left), less)
        return [syntax.Declare(left, INT, (), count), syntax.Loop(any_left, body, [step])]

    def show(self, word, value):
        return syntax.Print([value])

    def leave(self, value):
        return syntax.Return(value)

    def fail(self):
        print("This must not reach the editor.")
        raise NotImplementedError("its author's mistake")

    def call(self, name, arguments):
        return syntax.Call(name.lower(), arguments)

    def name(self, name):
        return syntax.Variable(name.lower())


@builtin
def máximo(a: int, b: int) -> int:
    """The greater of the two."""
    return max(a, b)


@hookimpl
def quadsmith_dialect():
    return Dialect(
        name="pseudo",
        suffixes=[".psc"],
        grammar=GRAMMAR,
        builder=PseudoBuilder(),
        types=[INT, BOOL, STRING],
        operators=[nonassoc("< ≤"), left("+ -"), left("*")],
        cube=Cube(rule("+ - *", INT, INT, gives=INT), rule("<", INT, INT, gives=BOOL)),
        library=[máximo],
        comments=["--", ("(*", "*)"), nested("{-", "-}"), "REM"],
        ignore_case=True,
        block_scopes=True,
    )
