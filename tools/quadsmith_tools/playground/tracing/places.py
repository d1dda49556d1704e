"""Follows references and static links, so that a write is recorded where the value really lies."""

from __future__ import annotations

from typing import Any, NamedTuple

from quadsmith_vm.engines.tracing import Step
from quadsmith_vm.ir.addresses import NOTHING, Address, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Function, Program, Quad


class Place(NamedTuple):
    """Cells from an offset on: of a global, a variable in the frame at `depth`, or an object."""

    holder: Any
    depth: int | None = None
    offset: int = 0


class Frame(NamedTuple):
    function: int
    call_site: int
    static_link: int | None
    references: dict[Address, Place]


class Stack:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._owners: dict[Address, Function] = {
            variable: function for function in program.functions for variable in function.variables
        }
        self._lent: list[Place] = []
        self.frames = [Frame(program.entry, -1, None, {})]

    def place_of(self, variable: Address) -> Place:
        if variable.segment is Segment.GLOBAL:
            return Place(variable)
        depth = len(self.frames) - 1
        while self._program.functions[self.frames[depth].function] is not self._owners[variable]:
            depth = self.frames[depth].static_link or 0
        return self.frames[depth].references.get(variable) or Place(variable, depth)

    def follow(self, quad: Quad, step: Step) -> int:
        """Take a step into account, and give the number of the next quad."""
        if quad.op is Op.REF_FIELD:
            self._lent.append(Place(step.left, None, quad.target))
        elif quad.op is Op.REF:
            is_object = quad.right is not NOTHING and not quad.left.shape
            place = Place(step.left) if is_object else self.place_of(quad.left)
            self._lent.append(place._replace(offset=place.offset + (step.right or 0)))
        elif quad.op is Op.CALL:
            self._lent.clear()
        elif quad.op.invokes:
            callee = next(step.calls())
            formals = [p for p in callee.function.parameters if p.by_reference]
            index = self._program.functions.index(callee.function)
            references = dict(zip(formals, self._lent, strict=True))
            self.frames.append(Frame(index, step.number, callee.static_link, references))
            self._lent = []
            return callee.function.start
        elif quad.op in (Op.RETURN, Op.ENDFUNC) and len(self.frames) > 1:
            return self.frames.pop().call_site + 1
        is_taken = quad.op.jumps and (quad.op is Op.GOTO or step.left == (quad.op is Op.GOTOT))
        return quad.target if is_taken else step.number + 1
