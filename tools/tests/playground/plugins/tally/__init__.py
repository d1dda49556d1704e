"""A dialect that the playground has never heard of, with blocks and ill-behaved built-ins."""

import os
import time
from pathlib import Path

from quadsmith import plugin, syntax

GRAMMAR = r"""
program   = statement*
statement = show / repeat
show      = "show" expr ("," expr)* ";"
repeat    = "while" expr "do" statement* "end"
operand   = INT / call / group
call      = NAME "(" ")"
group     = "(" expr ")"
NAME      = ~r"[a-z]+"
INT       = ~r"[0-9]+"
"""


class TallyBuilder(plugin.Builder):
    def program(self, statements):
        return syntax.Module(statements)

    def show(self, values):
        return syntax.Print(values)

    def repeat(self, condition, body):
        return syntax.Loop(condition, body)

    def call(self, name):
        return syntax.Call(name)

    def group(self, inner):
        return syntax.Group(inner)


@plugin.builtin
def crash() -> int:
    """Ends the process. <img src=x>"""
    os._exit(70)


@plugin.builtin
def hang() -> int:
    """Never returns."""
    while True:
        time.sleep(1)


@plugin.builtin
def hoard() -> int:
    """Takes more memory than a worker may have, though not without end."""
    taken = [b"x" * (64 << 20) for _ in range(18)]
    time.sleep(30)
    return len(taken)


@plugin.builtin
def power(base: int, exponent: int) -> int:
    return base**exponent


@plugin.hookimpl
def quadsmith_dialect():
    number = plugin.INT
    return plugin.Dialect(
        name="tally",
        suffixes=[".tally"],
        grammar=GRAMMAR,
        builder=TallyBuilder(),
        operators=[plugin.left("+ -"), plugin.right("^")],
        cube=plugin.Cube(
            plugin.rule("+ -", number, number, gives=number),
            plugin.rule("^", number, number, gives=number, op=power),
            conditions=[number],
        ),
        types=[number],
        library=[crash, hang, hoard],
        comments=["--"],
    )


@plugin.hookimpl
def quadsmith_blocks(dialect):
    return Path(__file__).with_name("blocks")
