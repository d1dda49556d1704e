"""A turtle that walks on a grid, and shows its trail."""

from quadsmith import plugin, syntax
from quadsmith.plugin import BOOL, INT, Console, Fault, builtin, rule
from quadsmith.syntax import Expression, Node, Statements

plugin.require_api(1)

GRAMMAR = r"""
program = (repeat / command)*
repeat  = "repeat" INT "[" (repeat / command)* "]"
command = NAME INT*
NAME    = ~r"[a-z]+"
INT     = ~r"[0-9]+"
"""

PAGE = range(-40, 41)


class LogoBuilder(plugin.Builder):
    def program(self, statements: Statements) -> Node:
        return syntax.Module(statements)

    def repeat(self, times: Expression, body: Statements) -> Statements:
        left = syntax.Variable(syntax.hidden_name("left"))
        condition = syntax.Binary(left, ">", syntax.Literal(0, INT))
        step = syntax.Assign(left, syntax.Binary(left, "-", syntax.Literal(1, INT)))
        return [syntax.Declare(left.name, INT, initial=times), syntax.Loop(condition, body, [step])]

    def command(self, name: str, arguments: list[Expression]) -> Node:
        return syntax.Call(name, arguments)


class Turtle:
    def __init__(self) -> None:
        self.x, self.y = 0, 0
        self.heading = 1, 0
        self.trail = {(0, 0)}


@builtin
def forward(turtle: Turtle, steps: int) -> None:
    """Walks so many squares."""
    for _ in range(steps):
        turtle.x += turtle.heading[0]
        turtle.y += turtle.heading[1]
        if turtle.x not in PAGE or turtle.y not in PAGE:
            raise Fault("the turtle has left the page")
        turtle.trail.add((turtle.x, turtle.y))


@builtin
def right(turtle: Turtle) -> None:
    """Turns by a right angle."""
    turtle.heading = -turtle.heading[1], turtle.heading[0]


@builtin
def draw(turtle: Turtle, console: Console) -> None:
    """Prints the trail."""
    xs, ys = zip(*turtle.trail, strict=True)
    for y in range(min(ys), max(ys) + 1):
        for x in range(min(xs), max(xs) + 1):
            console.write("#" if (x, y) in turtle.trail else ".", separator=" ")
        console.end_line()


@plugin.hookimpl
def quadsmith_dialect() -> plugin.Dialect:
    return plugin.Dialect(
        name="logo",
        grammar=GRAMMAR,
        builder=LogoBuilder(),
        cube=plugin.Cube(rule("-", INT, INT, gives=INT), rule(">", INT, INT, gives=BOOL)),
        library=[forward, right, draw],
        comments=[";"],
    )
