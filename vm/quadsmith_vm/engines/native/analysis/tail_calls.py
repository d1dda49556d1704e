"""Finds the calls of a function to itself after which it only returns, and so can be a loop."""

from __future__ import annotations

from ....ir.addresses import NOTHING, Segment
from ....ir.flow import Flow
from ....ir.opcodes import Op
from ....ir.program import Program


def tail_calls(program: Program, flow: Flow) -> set[int]:
    """The frame is used again, so nothing in it may be lent to the callee."""
    function = flow.function
    if flow.arrays or flow.escaping:
        return set()
    return {
        number
        for number, quad in enumerate(program.quads[function.start : function.end], function.start)
        if quad.op.invokes and [program.functions[i] for i in program.callees(number)] == [function]
        if not program.lent_objects(number) and _only_returns(program, number)
    }


def _only_returns(program: Program, call: int) -> bool:
    result, number = program.quads[call].result, call + 1
    while True:
        quad = program.quads[number]
        is_private = quad.result.segment is Segment.TEMPORARY or (
            quad.result.segment is Segment.LOCAL
            and not (quad.result.in_cells or quad.result.captured)
        )
        if quad.op is Op.GOTO and quad.target > number:
            number = quad.target
        elif quad.op is Op.MOVE and quad.left is result and is_private:
            result, number = quad.result, number + 1
        else:
            is_end = quad.op is Op.ENDFUNC and result is NOTHING
            return is_end or (quad.op is Op.RETURN and quad.left is result)
