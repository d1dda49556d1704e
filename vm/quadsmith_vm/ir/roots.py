"""Which of a function's variables the collector must start from, at each quad.

It is the textbook's liveness analysis: a variable is live if some path reads it before it is
assigned. In `a = new; b = new; print(b)`, `a` is no root while `b` is made. Both engines use these
sets, so they collect the same objects at the same moments.
"""

from __future__ import annotations

from .addresses import Address
from .opcodes import Op
from .program import Function, Program

_NEVER_GO_ON = (Op.GOTO, Op.RETURN, Op.ENDFUNC)


class Roots:
    """Sets are ints, with a bit for each variable. Variables in cells are roots throughout."""

    def __init__(self, program: Program, function: Function, all_live: bool) -> None:
        self._program = program
        self._function = function
        self.variables = [v for v in function.variables if v.kind.is_traced and not v.in_cells]
        self._bits = {variable: 1 << n for n, variable in enumerate(self.variables)}
        self._always = self._set([v for v in self.variables if all_live or v.captured])
        self._live_after: dict[int, int] = {}
        self._found: dict[int, list[Address]] = {}
        self._live_at_target: dict[int, int] = {}
        while self.variables and self._walk_backwards():
            pass

    def __getitem__(self, number: int) -> list[Address]:
        """The roots while that quad allocates, or while the function that it calls runs."""
        if number not in self._found:
            program, quad = self._program, self._program.quads[number]
            if quad.op.invokes:
                in_use = program.lent_objects(number)
            else:
                in_use = program.arguments(number) if quad.op is Op.CALL else list(quad.reads)
            live = self._live_after.get(number, 0) | self._set(in_use) | self._always
            self._found[number] = roots = []
            while live:
                roots.append(self.variables[live.bit_length() - 1])
                live ^= self._bits[roots[-1]]
        return self._found[number]

    def _set(self, variables: list[Address]) -> int:
        return sum({self._bits.get(variable, 0) for variable in variables})

    def _walk_backwards(self) -> bool:
        """Says whether a loop's head has learnt something, which its end must then learn too."""
        quads, bits, live, changed = self._program.quads, self._bits, 0, False
        numbers = range(self._function.start, self._function.end)
        targets = {quads[n].target for n in numbers if quads[n].op.jumps}
        heads = {quads[n].target for n in numbers if quads[n].op.jumps and quads[n].target <= n}
        for number in reversed(numbers):
            quad = quads[number]
            if quad.op in _NEVER_GO_ON:
                live = 0
            if quad.op.jumps:
                live |= self._live_at_target.get(quad.target, 0)
            live &= ~bits.get(quad.assigns, 0)
            self._live_after[number] = live
            for operand in quad.reads:
                live |= bits.get(operand, 0)
            if number in targets and self._live_at_target.get(number, 0) != live:
                self._live_at_target[number] = live
                changed |= number in heads
        return changed
