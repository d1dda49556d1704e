"""A little Logo: the library's turtle, and two built-ins of its own that keep state."""

import math

from quadsmith import plugin, syntax
from quadsmith.plugin import INT, Console, Fault, builtin
from quadsmith.syntax import Expression, Node, Statements
from quadsmith_dialects.libraries.turtle import TURTLE, Turtle

plugin.require_api(2)

GRAMMAR = r"""
program = (repeat / command)*
repeat  = "repeat" INT "[" (repeat / command)* "]"
command = NAME INT*
NAME    = ~r"[a-zA-Z]+"
INT     = ~r"[0-9]+"
"""


class LogoBuilder(plugin.Builder):
    def program(self, statements: Statements) -> Node:
        return syntax.Module(statements)

    def repeat(self, times: Expression, body: Statements) -> Node:
        counter = syntax.Declare(syntax.hidden_name("round"), INT)
        return syntax.For(counter, syntax.Literal(1, INT), times, body)

    def command(self, name: str, arguments: list[Expression]) -> Node:
        return syntax.Call(name, arguments)


class Marks:
    def __init__(self) -> None:
        self.places: list[tuple[float, float]] = []


@builtin
def mark(marks: Marks, turtle: Turtle) -> None:
    """Remembers where the turtle is."""
    marks.places.append((turtle.x, turtle.y))


@builtin
def distance(marks: Marks, turtle: Turtle, console: Console) -> None:
    """Prints how far the turtle is from the last mark, and forgets that."""
    if not marks.places:
        raise Fault("there is no mark")
    console.write(f"{math.dist(marks.places.pop(), (turtle.x, turtle.y)):g}")
    console.end_line()


@plugin.hookimpl
def quadsmith_dialect() -> plugin.Dialect:
    return plugin.Dialect(
        name="logo",
        grammar=GRAMMAR,
        builder=LogoBuilder(),
        cube=plugin.Cube(plugin.rule("+", INT, INT, gives=INT)),
        library=[*TURTLE, mark, distance],
        comments=[";"],
    )
