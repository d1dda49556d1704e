"""Calls and returns, as lines of Python.

A call builds the callee's frame and hands it to the dispatcher, so it takes none of Python's stack.
"""

from __future__ import annotations

from ...ir.addresses import NOTHING, Kind
from ...ir.flow import CALL_SITE, CALLER, DEPTH, RESULT_SLOT, Flow
from ...ir.opcodes import Op
from ...ir.program import Quad
from ...ir.verifier import referent
from ...limits import MAX_CALL_DEPTH
from ...state.converting_calls import converting_call, needs_converting
from ...state.faults import Reason
from ...state.memory import blank_slots
from .block import BlockSource
from .objects import non_nil
from .semantics import rule


@rule(Op.ERA, Op.PARAM, Op.REF, Op.REF_FIELD)
def before_call(block: BlockSource, quad: Quad) -> None:
    """The call that follows collects its arguments itself."""


def _arguments(block: BlockSource) -> list[list[str]]:
    """Each argument, followed by its flags if it is an array that has them."""
    call, passes, arguments = block.number, block.machine.program.passes(block.number), []
    for block.number, quad in enumerate(passes, call - len(passes)):
        flags = quad.left.flags if quad.left.shape else None
        value = block[quad.left] if quad.op is Op.PARAM else _reference(block, quad)
        arguments.append([value, block[flags]] if flags else [value])
    block.number = call
    return arguments


def _reference(block: BlockSource, quad: Quad) -> str:
    """A reference is a view of the cells."""
    kind = block.name(referent(quad).kind)
    if quad.op is Op.REF_FIELD:
        return block.let(f"field({non_nil(block, quad.left)}, {quad.target}, {kind})")
    if quad.right is NOTHING:
        return block.cells(quad.left)
    whole = (
        block[quad.left] if quad.left.shape else f"elements({non_nil(block, quad.left)}, {kind})"
    )
    cells, start = block.let(whole), block.local(quad.right)
    end = f"{start} + {quad.target}"
    block.fail_if(f"{start} < 0 or {end} > len({cells})", Reason.INDEX, start, f"len({cells})")
    return block.let(f"{cells}[{start}:{end if quad.target else ''}]")


def _enter(block: BlockSource, quad: Quad, callee: Flow, arguments: list[list[str]]) -> str:
    """The statement that goes on in a new frame of the callee."""
    slots = dict(zip(callee.slots, map(repr, blank_slots(callee)), strict=True))
    for parameter, (value, *flags) in zip(callee.function.parameters, arguments, strict=True):
        slots[parameter] = value
        if parameter.flags and flags:
            slots[parameter.flags] = flags[0]
    header = f"frame, {block.number}, frame[{DEPTH}] + 1, {block.flow.slots.get(quad.result)}"
    if callee.function.parent:
        header += f", {block.frame_of(callee.function.parent)}"
    new_frame = f"[{header}, {', '.join(slots.values())}]"
    if callee.arrays:
        block.poll_if_timed()
    if callee.escaping or block.machine.memory.frame_cost(callee):
        new_frame = f"enter({block.name(callee)}, {new_frame})"
    if block.recurs and callee is block.flow:
        return f"frame = {new_frame}; at = {callee.function.start}; continue"
    return f"return {callee.function.start}, {new_frame}"


@rule(Op.GOSUB, Op.DISPATCH)
def invoke(block: BlockSource, quad: Quad) -> None:
    machine, program, arguments = block.machine, block.machine.program, _arguments(block)
    callees = program.callees(block.number)
    if quad.op is Op.DISPATCH:
        receiver = non_nil(block, program.arguments(block.number)[0])
    block.fail_if(f"frame[{DEPTH}] >= {MAX_CALL_DEPTH}", Reason.DEPTH)
    if len(callees) > 1:
        table = block.name(machine.memory.heap.method_table(*program.method_slot(block.number)))
        method = block.let(f"{table}[halves[2 * {receiver}]]")
    for index in callees:
        statement = _enter(block, quad, machine.flow(program.functions[index]), arguments)
        block.add(statement if index == callees[-1] else f"if {method} == {index}: {statement}")


@rule(Op.RETURN, Op.ENDFUNC)
def leave(block: BlockSource, quad: Quad) -> None:
    if quad.left.kind is not block.flow.function.result:
        block.fail_if("True", Reason.NO_RETURN)
    if quad.left is not NOTHING:
        block.add(f"frame[{CALLER}][frame[{RESULT_SLOT}]] = {block[quad.left]}")
    if block.machine.memory.frame_cost(block.flow):
        block.add(f"leave({block.name(block.flow)})")
    if block.recurs:
        function = block.flow.function
        block.add(f"at = frame[{CALL_SITE}] + 1; frame = frame[{CALLER}]")
        block.add(f"if {function.start} < at and at < {function.end}: continue")
        block.add("return at, frame")
    else:
        block.add(f"return frame[{CALL_SITE}] + 1, frame[{CALLER}]")


@rule(Op.CALL)
def call(block: BlockSource, quad: Quad) -> None:
    if needs_converting(block.machine.program, block.number):
        _call_converting(block, quad)
    else:
        _call_directly(block, quad)
    block.poll_if_timed()


def _call_directly(block: BlockSource, quad: Quad) -> None:
    machine, result, kind = block.machine, quad.result, quad.result.kind
    operands = ([result] if result.shape else []) + machine.program.arguments(block.number)
    arguments = ", ".join(map(block.argument, operands))
    v = block.let(f"{block.name(machine.builtin(quad.target))}({arguments})")
    if result is not NOTHING and not result.shape:
        doubtful = f"type({v}) is not {kind.python_type.__name__}"
        if kind.letter == "i":
            doubtful += f" or {v} > {kind.highest} or {v} < {kind.lowest}"
        elif kind in (Kind.TEXT, Kind.FLOAT32):
            doubtful = "True"
        block.add(f"if {doubtful}: {v} = accept({quad.target}, {block.name(kind)}, {v})")
        block[result] = v


def _call_converting(block: BlockSource, quad: Quad) -> None:
    machine, result = block.machine, quad.result
    cells = [block[part] for part in (result, result.flags) if part and result.shape]
    cells += [part for argument in _arguments(block) for part in argument]
    if machine.program.may_allocate(block.number):
        block.add(f"heap.collect_if_due({block.roots()})")
    v = block.let(f"{block.name(converting_call(machine, block.number))}({', '.join(cells)})")
    if result is not NOTHING and not result.shape:
        block[result] = v
