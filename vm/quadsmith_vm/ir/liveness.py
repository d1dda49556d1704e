"""Which variables may still be read, at each quad.

It is the textbook's backward analysis: a variable is live if some path reads it before it is
assigned. In `a = 1; b = 2; print(b)`, `a` is never live, and `b` is from its assignment on.
"""

from __future__ import annotations

from collections.abc import Container, Iterable

from .addresses import Address
from .opcodes import Op
from .program import Function, Program

_NEVER_GO_ON = (Op.GOTO, Op.RETURN, Op.ENDFUNC)


class Liveness:
    """Sets are ints, with a bit for each of `variables`. It keeps those of the `wanted` quads."""

    def __init__(
        self, program: Program, function: Function, variables: list[Address], wanted: Container[int]
    ) -> None:
        self._variables = variables
        self._positions = {variable: n for n, variable in enumerate(variables)}
        self._wanted = wanted
        self._quads = list(enumerate(program.quads[function.start : function.end], function.start))
        self._targets = {quad.target for _, quad in self._quads if quad.op.jumps}
        self._heads = {q.target for n, q in self._quads if q.op.jumps and q.target <= n}
        self.before: dict[int, int] = {}
        self.across: dict[int, int] = {}
        """What is live after the quad, but for its own result."""
        while variables and self._walk_backwards():
            pass

    def set_of(self, variables: Iterable[Address]) -> int:
        return sum(1 << self._positions[v] for v in set(variables) if v in self._positions)

    def members(self, live: int) -> list[Address]:
        found = []
        while live:
            found.append(self._variables[position := live.bit_length() - 1])
            live ^= 1 << position
        return found

    def _walk_backwards(self) -> bool:
        """Says whether a loop's head has learnt something, which its end must then learn too."""
        positions, live, changed = self._positions, 0, False
        for number, quad in reversed(self._quads):
            if quad.op in _NEVER_GO_ON:
                live = 0
            if quad.op.jumps:
                live |= self.before.get(quad.target, 0)
            if live and quad.assigns in positions:
                live &= ~(1 << positions[quad.assigns])
            if is_wanted := number in self._wanted:
                self.across[number] = live
            for operand in quad.reads:
                if operand in positions:
                    live |= 1 << positions[operand]
            if (is_wanted or number in self._targets) and self.before.get(number, 0) != live:
                self.before[number] = live
                changed |= number in self._heads
        return changed
