"""A calculator with a type for money, operators on whole arrays, and Quadsmith's libraries."""

import math

from quadsmith import plugin, syntax
from quadsmith.plugin import FLOAT, INT, Array, Fault, ShapeError, Type, builtin, rule
from quadsmith.syntax import Expression, Node, Statements
from quadsmith_dialects.libraries import aggregates, mathematics

plugin.require_api(1)

GRAMMAR = r"""
program = (let / show)*
let     = "let" NAME "=" expr ";"
show    = "show" expr ("," expr)* ";"
operand = MONEY / FLOAT / INT / array / call / name / ("(" expr ")")
array   = "[" expr ("," expr)* "]"
call    = NAME "(" expr ("," expr)* ")"
name    = NAME
NAME    = ~r"[a-z]+"
MONEY   = ~r"\$[0-9]{1,15}\.[0-9][0-9]"
FLOAT   = ~r"[0-9]+\.[0-9]+"
INT     = ~r"[0-9]+"
"""

MONEY = Type("money", int)  # In cents.


class CalculatorBuilder(plugin.Builder):
    def program(self, statements: Statements) -> Node:
        return syntax.Module(statements)

    def let(self, name: str, value: Expression) -> Node:
        return syntax.Declare(name, None, initial=value)

    def show(self, items: list[Expression]) -> Node:
        return syntax.Print(items, separator=" | ")

    def array(self, items: list[Expression]) -> Expression:
        return syntax.ArrayLiteral(items)

    def call(self, name: str, arguments: list[Expression]) -> Expression:
        return syntax.Call(name, arguments)

    def name(self, name: str) -> Expression:
        return syntax.Variable(name)

    def MONEY(self, token: str) -> Expression:
        return syntax.Literal(int(token[1:].replace(".", "")), MONEY)


@builtin(takes=[MONEY])
def show_money(cents: int) -> str:
    return f"{'-' * (cents < 0)}${abs(cents) // 100}.{abs(cents) % 100:02}"


@builtin
def factorial(n: int) -> int:
    """The product of the numbers from 1 to n."""
    if not 0 <= n <= 20:
        raise Fault(f"`!` takes 0 to 20, not {n}")
    return math.factorial(n)


@builtin(elementwise=True)
def add(a: float, b: float) -> float:
    """The sum."""
    return a + b


def product_shape(a: tuple[int, int], b: tuple[int, int]) -> tuple[int, int]:
    if a[1] != b[0]:
        raise ShapeError("the left one needs as many columns as the right one has rows")
    return a[0], b[1]


@builtin(rank=2, shape=product_shape)
def product(a: Array[float], b: Array[float]) -> list[float]:
    """The matrix product."""
    return list((a.numpy() @ b.numpy()).flat)


@builtin(rank=2, shape=lambda a: a[::-1])
def transpose(a: Array[float]) -> list[float]:
    """Rows become columns."""
    return list(a.numpy().T.flat)


OPERATORS = [
    plugin.left("+ -"),
    plugin.left("* @"),
    plugin.right("^"),
    plugin.postfix("! '"),
]

CUBE = plugin.Cube(
    rule("+ - *", INT, INT, gives=INT),
    rule("+ - *", FLOAT, FLOAT, gives=FLOAT),
    plugin.widen(INT, FLOAT),
    # Money.
    rule("+ -", MONEY, MONEY, gives=MONEY),
    rule("*", INT, MONEY, gives=MONEY),
    # Operators that the VM lacks.
    rule("^", FLOAT, FLOAT, gives=FLOAT, op=mathematics.power),
    rule("!", INT, gives=INT, op=factorial),
    # Whole arrays.
    rule("+", FLOAT, FLOAT, gives=FLOAT, op=add),
    rule("@", FLOAT, FLOAT, gives=FLOAT, op=product),
    rule("'", FLOAT, gives=FLOAT, op=transpose),
)

LIBRARY = [
    mathematics.sqrt.using(name="root", elementwise=True),
    aggregates.mean.using(per_row=True),
]


@plugin.hookimpl
def quadsmith_dialect() -> plugin.Dialect:
    return plugin.Dialect(
        name="calculator",
        grammar=GRAMMAR,
        builder=CalculatorBuilder(),
        types=[INT, FLOAT, MONEY],
        operators=OPERATORS,
        cube=CUBE,
        library=LIBRARY,
        printers=[show_money],
        comments=["#"],
    )
