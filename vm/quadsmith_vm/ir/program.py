"""A compiled program: all that an engine sees."""

from __future__ import annotations

from typing import NamedTuple

from .addresses import NOTHING, Address, Kind, Span
from .builtin_signatures import HostFunction
from .opcodes import Op


class Quad(NamedTuple):
    """One instruction, and the piece of source that an error in it points at."""

    op: Op
    left: Address = NOTHING
    right: Address = NOTHING
    result: Address = NOTHING
    target: int = 0
    span: Span = (0, 0)


class Function:
    """A row of the function directory. The function owns the quads from `start` up to `end`."""

    def __init__(self, name: str, result: Kind, result_type: str = "", span: Span = (0, 0)) -> None:
        self.name = name
        self.result = result
        self.result_type = result_type
        self.span = span
        self.parameters: list[Address] = []
        self.locals: list[Address] = []
        self.temporaries: list[Address] = []
        self.start = 0
        self.end = 0

    @property
    def variables(self) -> list[Address]:
        return self.parameters + self.locals + self.temporaries


class Program(NamedTuple):
    """Quads and the tables that they refer to. A run begins in `functions[entry]`."""

    quads: list[Quad]
    globals: list[Address]
    constants: list[Address]
    functions: list[Function]
    builtins: list[HostFunction]
    entry: int

    def arguments(self, call: int) -> list[Address]:
        """The arguments of the GOSUB or CALL quad with that number: the PARAMs just before it."""
        first = call
        while first > 0 and self.quads[first - 1].op is Op.PARAM:
            first -= 1
        return [quad.left for quad in self.quads[first:call]]

    def loop_count(self, numbers: range) -> int:
        """How many of those quads jump back."""
        return sum(self.quads[n].op.jumps and self.quads[n].target <= n for n in numbers)

    def function_at(self, number: int) -> Function:
        """The function that owns a quad."""
        from bisect import bisect_right

        return self.functions[bisect_right(self.functions, number, key=lambda f: f.start) - 1]
