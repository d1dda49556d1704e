"""What the engines need to know about a function's control flow."""

from __future__ import annotations

from collections import Counter

from .addresses import Address, Kind, Segment, with_flags
from .opcodes import Op
from .program import Function, Program

# Long straight code is cut into blocks, which keeps each translation small.
_LONGEST_BLOCK = 200
_ENDS_BLOCK = frozenset([Op.GOTO, Op.GOSUB, Op.RETURN, Op.ENDFUNC])

# A frame is a list that begins with these fields and goes on with the function's variables.
CALLER, CALL_SITE, DEPTH, RESULT_SLOT = range(4)
_HEADER = 4


class Flow:
    """Blocks, loops, callees and the frame layout of one function.

    A block is entered only at its leader, but conditional jumps may leave it early. Most
    temporaries live and die within one block and need no slot in the frame; with `every_quad`,
    for stepping, each quad is a block and each temporary has a slot.
    """

    def __init__(self, program: Program, function: Function, every_quad: bool = False) -> None:
        self.function = function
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
        self.slots = {address: slot for slot, address in enumerate(stored, _HEADER)}
        self.arrays = [address for address in stored if address.shape]
        self.has_text = any(address.kind is Kind.TEXT for address in function.variables)

    def _scan(self, program: Program) -> None:
        quads = program.quads[self.function.start : self.function.end]
        self.reads.update(a for quad in quads for a in (quad.left, quad.right))
        last_cut = self.function.start
        for number, quad in enumerate(quads, self.function.start):
            op = quad.op
            loops_back = op.jumps and quad.target <= number
            if op.jumps:
                self.leaders.add(quad.target)
            if loops_back:
                self.loops[quad.target] = number + 1
            if op is Op.GOSUB:
                self.callees.add(quad.target)
            too_long = number - last_cut >= _LONGEST_BLOCK and op not in (Op.ERA, Op.PARAM)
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
            op, left, right, result = program.quads[number][:4]
            if left.segment is Segment.TEMPORARY and left not in written:
                lasting.add(left)
            if right.segment is Segment.TEMPORARY and right not in written:
                lasting.add(right)
            (lasting if op is Op.GOSUB else written).add(result)
        return [t for t in self.function.temporaries if t.shape or t in lasting]


def _frame_bytes(stored: list[Address]) -> int:
    return 8 * _HEADER + sum(address.bytes if address.shape else 8 for address in stored)
