"""Verifies jumps, calls and returns."""

from __future__ import annotations

from ..addresses import NOTHING, Address, Segment
from ..heap_types import Field
from ..opcodes import Op, Target
from ..program import Function, Program, Quad
from .operands import element_of, letter
from .rules import fits, is_same, require


def verify_control(program: Program, function: Function, number: int, quad: Quad) -> None:
    op = quad.op
    if op.target is Target.QUAD:
        require(function.start <= quad.target < function.end, "leaves its function")
        require(not _prepares_call(program.quads[quad.target - 1]), "jumps into a call")
    elif op.target is Target.FUNCTION:
        require(0 <= quad.target < len(program.functions), "no such function")
    elif op.target is Target.BUILTIN:
        require(0 <= quad.target < len(program.builtins), "no such built-in")

    if _prepares_call(quad):
        following = program.quads[number + 1].op
        require(following.passes or following.invokes or following is Op.CALL, "no call follows")
        if op in (Op.REF, Op.REF_FIELD):
            _verify_reference(quad)
        elif op is Op.PARAM:
            require(not quad.left.is_open, "an open array can only be passed by reference")
    elif op.invokes:
        _verify_call(program, function, number, quad)
    elif op is Op.CALL:
        given = "".join(map(_passed_letter, program.passes(number))) + letter(quad.result)
        require(given == program.builtins[quad.target].signature, "wrong arguments or result")
        require(not quad.result.is_open, "an open array cannot take a result")
    elif op is Op.RETURN:
        require(fits(quad.left, _result_of(function)), "wrong kind of result")


def referent(quad: Quad) -> Address | Field:
    """What describes the cells that a REF or a REF_FIELD refers to."""
    if quad.op is Op.REF_FIELD:
        return quad.field
    return quad.left if quad.right is NOTHING else element_of(quad.left)


def _prepares_call(quad: Quad) -> bool:
    return quad.op is Op.ERA or quad.op.passes


def _result_of(function: Function) -> Field:
    return Field("", function.result, function.result_heap_type)


def _passed_letter(quad: Quad) -> str:
    return letter(quad.left) if quad.op is Op.PARAM else referent(quad).kind.letter.upper()


def _cells_passed(quad: Quad) -> int:
    """0 stands for a number that only the run will show."""
    return 1 if quad.right is NOTHING else quad.target


def _verify_reference(quad: Quad) -> None:
    if referent(quad) is not quad.left:
        # No callee can change a temporary, so the object lives for as long as the call.
        require(quad.left.segment is Segment.TEMPORARY, "the object is in no temporary")
    require(_cells_passed(quad) >= 0, "the number of elements is negative")


def _verify_call(program: Program, caller: Function, number: int, quad: Quad) -> None:
    callee, passes = program.functions[quad.target], program.passes(number)
    era = program.quads[number - len(passes) - 1]
    require(era.op is Op.ERA and era.target == quad.target, "no ERA for this call")
    require(len(passes) == len(callee.parameters), "wrong number of arguments")
    for passing, parameter in zip(passes, callee.parameters, strict=True):
        require(_can_pass(passing, parameter), "an argument does not fit its parameter")
        if passing.op is Op.PARAM and parameter.shape:
            require(bool(passing.left.flags) == bool(parameter.flags), "only one array has flags")
    require(not callee.parent or callee.parent in caller.enclosing(), "the callee is out of reach")
    if quad.op is Op.DISPATCH:
        receiver = passes[0].left.heap_type if passes else None
        require(receiver and quad.target in receiver.methods, "the receiver has no such method")
    require(fits(_result_of(callee), quad.result), "wrong kind of result")
    is_temporary = quad.result is NOTHING or quad.result.segment is Segment.TEMPORARY
    require(is_temporary, "the result is no temporary")


def _can_pass(quad: Quad, parameter: Address) -> bool:
    if quad.op is Op.PARAM:
        is_copy = not parameter.by_reference and quad.left.shape == parameter.shape
        return is_copy and fits(quad.left, parameter)
    has_cells = parameter.is_open or _cells_passed(quad) == parameter.size
    return parameter.by_reference and has_cells and is_same(referent(quad), parameter)
