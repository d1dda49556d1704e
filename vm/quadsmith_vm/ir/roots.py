"""Which of a function's variables the collector must start from, at each quad: the live ones.

In `a = new; b = new; print(b)`, `a` is no root while `b` is made. Both engines use these sets, so
they collect the same objects at the same moments.
"""

from __future__ import annotations

from .addresses import Address
from .liveness import Liveness
from .opcodes import Op
from .program import Function, Program


class Roots:
    """Variables in cells are not among them: those are roots throughout."""

    def __init__(self, program: Program, function: Function, all_live: bool) -> None:
        self._program = program
        self.variables = [v for v in function.variables if v.kind.is_traced and not v.in_cells]
        self._live = Liveness(
            program, function, self.variables, range(function.start, function.end)
        )
        self._always = self._live.set_of(v for v in self.variables if all_live or v.captured)
        self._found: dict[int, list[Address]] = {}

    def __getitem__(self, number: int) -> list[Address]:
        """The roots while that quad allocates, or while the function that it calls runs."""
        if number not in self._found:
            program, quad, live = self._program, self._program.quads[number], self._live
            if quad.op.invokes:
                in_use = program.lent_objects(number)
            else:
                in_use = program.arguments(number) if quad.op is Op.CALL else list(quad.reads)
            roots = live.across.get(number, 0) | live.set_of(in_use) | self._always
            self._found[number] = live.members(roots)
        return self._found[number]
