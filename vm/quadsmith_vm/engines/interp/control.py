"""Lays out jumps with what Python has: `if`, `for`, `break`, `continue` and `return`.

A block runs from its leader for as long as it can without the dispatcher. A jump forward sets
the variable `at`, and the lines in between are skipped. A loop that lies wholly in the block is a
`for` over a small ration of passes, after which the dispatcher gets its turn. Any other jump
returns to the dispatcher, as does a call, unless a small function calls itself.
"""

from __future__ import annotations

from ...ir.addresses import Address, Kind, Segment, with_flags
from ...ir.opcodes import Op
from ...ir.program import Quad
from ...state.faults import Reason
from . import calls, objects  # noqa: F401  (They register their rules.)
from .block import BlockSource
from .semantics import RULES

_LONGEST_BLOCK = 300
_QUADS_PER_RATION = 3000
# Python allows twenty nested statements such as `for` and `try`.
_DEEPEST_LOOP = 10
_NEVER_GO_ON = (Op.GOTO, Op.GOSUB, Op.DISPATCH, Op.RETURN, Op.ENDFUNC)


class Control:
    """Writes the block that begins at `leader`."""

    def __init__(self, block: BlockSource, leader: int) -> None:
        self._block = block
        self._flow = flow = block.flow
        self._quads = block.machine.program.quads
        self._leader = leader
        self._end = min(leader + (1 if flow.every_quad else _LONGEST_BLOCK), flow.function.end)
        while self._end not in flow.leaders:
            self._end += 1
        self._loops = {n: flow.loops[n] for n in range(leader, self._end) if n in flow.loops}
        self._open: list[range] = []
        self._is_recursion = False

    def write(self) -> None:
        block = self._block
        block.number = self._leader
        block.add(f"at = {self._leader}")
        if not self._write_recursion():
            self._stretch(self._leader, self._end, {self._leader})
            block.add(f"return {self._end}, frame")

    def _write_recursion(self) -> bool:
        """Write all of a small function that calls itself, in a `for` that a call goes round."""
        block, flow, function = self._block, self._flow, self._flow.function
        numbers = range(function.start, function.end)
        if flow.every_quad or flow.compiled or len(numbers) > _LONGEST_BLOCK:
            return False
        sites = [n for n in numbers if self._quads[n].op.invokes]
        functions = block.machine.program.functions
        resumes = {n + 1 for n in sites if functions[self._quads[n].target] is function}
        loops = {s: e for s, e in flow.loops.items() if not any(s <= n < e for n in sites)}
        entries = {self._leader, function.start, *resumes, *(flow.loops.keys() - loops.keys())}
        if not resumes or any(s < entry < e for entry in entries for s, e in loops.items()):
            return False
        self._is_recursion, self._loops, self._end = True, loops, function.end
        self._hand_out_passes(len(numbers))
        block.open("for _ in passes:")
        self._stretch(function.start, function.end, entries)
        block.indent = 0
        block.add("return at, frame")
        return True

    def _hand_out_passes(self, quads: int) -> None:
        self._block.add(f"passes = repeat(None, {1 + _QUADS_PER_RATION // max(quads, 20)})")

    def _stretch(self, start: int, end: int, ahead: set[int]) -> set[int]:
        """Write the quads that control can reach from those `ahead`. Gives the targets beyond."""
        block, margin = self._block, self._block.indent
        number, reachable, may_skip = start, False, False
        while number < end:
            if number in ahead:
                ahead.remove(number)
                reachable = may_skip = True
            if not reachable:
                number += 1
                continue
            block.number = number
            if may_skip:
                block.indent, may_skip = margin, False
                if ahead:
                    block.open(f"if at <= {number}:")
            is_new_loop = number in self._loops and not (self._open and number == start)
            if is_new_loop and self._fits(number):
                ahead |= self._loop(number)
                number, may_skip = self._loops[number], True
            elif is_new_loop and (number != self._leader or self._is_recursion):
                block.add(f"return {number}, frame")
                reachable = False
            else:
                quad = self._quads[number]
                if self._quad(quad):
                    ahead.add(quad.target)
                    may_skip = True
                number, reachable = number + 1, quad.op not in _NEVER_GO_ON
        block.indent = margin
        return ahead

    def _quad(self, quad: Quad) -> bool:
        """Write one quad, and say whether it may jump forward within the block."""
        block = self._block
        if block.machine.limits.max_steps is not None:
            block.fail_if("steps_left[0] <= 0", Reason.STEPS)
            block.add("steps_left[0] -= 1")
        is_near = quad.op.jumps and self._is_near(quad.target)
        loop = self._open[-1] if self._open else None
        block.recurs = self._is_recursion and not loop
        if is_near:
            block.jump = f"at = {quad.target}" + "; break" * bool(loop and quad.target not in loop)
        elif loop and quad.target == loop.start:
            block.jump = "at = 0; continue"
        elif block.recurs and quad.target in self._flow.loops.keys() - self._loops.keys():
            block.jump = f"at = {quad.target}; continue"
        else:
            block.jump = f"return {quad.target}, frame"
        RULES[quad.op](block, quad)
        return is_near

    def _is_near(self, target: int) -> bool:
        """Whether skipping lines gets there, which it does not into the middle of a loop."""
        number = self._block.number
        if not number < target < self._end:
            return False
        return not any(number < start < target < end for start, end in self._loops.items())

    def _fits(self, start: int) -> bool:
        room = self._open[-1].stop if self._open else self._end
        is_shallow = len(self._open) < _DEEPEST_LOOP
        is_ours = not self._flow.every_quad and start not in self._flow.compiled
        return self._loops[start] <= room and is_shallow and is_ours

    def _loop(self, start: int) -> set[int]:
        block, loop = self._block, range(start, self._loops[start])
        quads, margin = self._quads[loop.start : loop.stop], block.indent
        if not self._open and not self._is_recursion:
            self._hand_out_passes(len(loop))
        # A call would not see the numbers that the loop keeps in Python's variables.
        keeps_numbers = not block.kept and not any(quad.op.invokes for quad in quads)
        if keeps_numbers:
            block.keep(self._numbers_in(quads))
            block.open("try:")
        inner_margin = block.indent
        block.open("for _ in passes:")
        self._open.append(loop)
        beyond = self._stretch(loop.start, loop.stop, {loop.start})
        self._open.pop()
        block.add("break")
        block.indent = inner_margin
        block.add(f"else: return {start}, frame")
        block.indent = margin
        if keeps_numbers:
            block.open("finally:")
            block.put_back({q.left.flags if q.op is Op.MARK else q.result for q in quads})
            block.indent = margin
        return beyond

    def _numbers_in(self, quads: list[Quad]) -> list[Address]:
        operands = dict.fromkeys(a for quad in quads for a in (quad.left, quad.right, quad.result))
        return [
            address
            for address in with_flags(list(operands))
            if address.segment is Segment.GLOBAL or address in self._flow.slots
            if not address.in_cells and address.kind is not Kind.TEXT
            # The collector looks for a global in its cell.
            if not (address.kind.is_traced and address.segment is Segment.GLOBAL)
        ]
