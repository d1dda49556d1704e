"""What the engines need to know about a function's control flow."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING

from .addresses import Address, Kind, Segment, with_flags
from .opcodes import Op
from .program import Function, Program

if TYPE_CHECKING:
    from .roots import Roots

# Long straight code is cut into blocks, which keeps each translation small.
_LONGEST_BLOCK = 200
_ENDS_BLOCK = frozenset([Op.GOTO, Op.GOSUB, Op.DISPATCH, Op.RETURN, Op.ENDFUNC])

# A frame is a list that begins with these fields and goes on with the function's variables.
# Only that of a nested function has the static link.
CALLER, CALL_SITE, DEPTH, RESULT_SLOT, STATIC_LINK = range(5)
_HEADER = 4


class Flow:
    """Blocks, loops, callees and the frame layout of one function.

    A block is entered only at its leader, but conditional jumps may leave it early. Most
    temporaries live and die within one block and need no slot in the frame; with `every_quad`,
    for stepping, each quad is a block and each temporary has a slot.
    """

    def __init__(self, program: Program, function: Function, every_quad: bool = False) -> None:
        self.function = function
        self._program = program
        self.every_quad = every_quad
        self.reads: Counter[Address] = Counter()
        """How many quads read each operand."""
        self.leaders = {function.start, function.end}
        self.loops: dict[int, int] = {}
        """The number just past each loop's last quad, by the loop's first."""
        self.compiled: set[int] = set()
        """The leaders at which native code has taken over."""
        self.callees: set[int] = set()
        self._scan(program)
        lasting = self._lasting_temporaries(program)
        declared = function.parameters + function.locals
        self.frame_bytes = _frame_bytes(with_flags(declared + lasting))
        if every_quad:
            self.leaders.update(range(function.start, function.end))
            lasting = function.temporaries
        stored = with_flags(declared + lasting)
        first_slot = _HEADER + bool(function.parent)
        self.slots = {address: slot for slot, address in enumerate(stored, first_slot)}
        with_cells = [a for a in stored if a.in_cells and not a.by_reference]
        self.arrays = [address for address in with_cells if address.shape]
        self.escaping = [address for address in with_cells if not address.shape]
        """The scalars that each call gives a cell of their own."""
        self.traced_cells = [address for address in with_cells if address.kind.is_traced]
        self.has_text = any(address.kind is Kind.TEXT for address in function.variables)

    @cached_property
    def roots(self) -> Roots:
        from .roots import Roots

        return Roots(self._program, self.function, self.every_quad)

    def _scan(self, program: Program) -> None:
        quads = program.quads[self.function.start : self.function.end]
        self.reads.update(a for quad in quads for a in quad.reads)
        last_cut = self.function.start
        for number, quad in enumerate(quads, self.function.start):
            op = quad.op
            loops_back = op.jumps and quad.target <= number
            if op.jumps:
                self.leaders.add(quad.target)
            if loops_back:
                self.loops[quad.target] = number + 1
            if op.invokes:
                self.callees.update(program.callees(number))
            too_long = number - last_cut >= _LONGEST_BLOCK and not (op is Op.ERA or op.passes)
            if op in _ENDS_BLOCK or loops_back or too_long:
                last_cut = number + 1
                self.leaders.add(last_cut)

    def _lasting_temporaries(self, program: Program) -> list[Address]:
        """Arrays, results of calls, and whatever a block reads without having written it."""
        lasting: set[Address] = set()
        written: set[Address] = set()
        for number in range(self.function.start, self.function.end):
            if number in self.leaders:
                written.clear()
            quad = program.quads[number]
            for operand in quad.reads:
                if operand.segment is Segment.TEMPORARY and operand not in written:
                    lasting.add(operand)
            if quad.op.invokes:
                lasting.add(quad.result)
                lasting.update(program.lent_objects(number))
            else:
                written.add(quad.result)
        return [t for t in self.function.temporaries if t.shape or t in lasting]


def _frame_bytes(stored: list[Address]) -> int:
    return 8 * _HEADER + sum(a.bytes if a.shape and not a.by_reference else 8 for a in stored)
