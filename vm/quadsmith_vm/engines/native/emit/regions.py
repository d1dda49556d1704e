"""A region: native code for some quads of a call whose frame the dispatcher holds.

It takes its variables from that frame, and puts the live ones back when control leaves the region.
"""

from __future__ import annotations

from ....ir.addresses import Address, Kind, with_flags
from ....ir.flow import Flow
from ....ir.liveness import Liveness
from ....ir.opcodes import Op
from .body import Body
from .calls import result_type
from .module import Module
from .translator import translate

REGION = "region"

# What a region gives in place of the next quad's number.
RETURNED, FAILED = -1, -2


def define_region(module: Module, flow: Flow, start: int, end: int) -> None:
    """The region's second argument is a list, in which it leaves the function's result."""
    body = Body(module, flow, start, end)
    kind, llvm_type = flow.function.result, result_type(flow.function)
    body.number, body.frame, body.outcome = start, "%frame", body.slot(llvm_type)
    used, written = _variables(body)
    for variable in used:
        if variable.in_cells:
            body.find_cells(variable)
        elif variable.kind is not Kind.TEXT:
            body[variable] = body.unbox(variable.kind, body.in_frame(variable))
    if module.shared.graph.has_heap:
        body.roots = module.cells(module.shared.state.roots, "i64")

    translate(body)

    following = body.slot("i64")
    for number in sorted(body.exits):
        body.begin(body.target(number))
        body.leave(f"store i64 {number}, ptr {following}\nbr label %left")
    body.begin("left")
    for variable in written:
        boxed = body.box(variable.kind, body[variable])
        body.fail_if(body.call("put", body.frame, flow.slots[variable], boxed))
    body.leave(f"ret i64 {body.let(f'load i64, ptr {following}')}")

    body.begin("returned")
    if kind is not Kind.VOID:
        value = body.let(f"load {llvm_type}, ptr {body.outcome}")
        boxed = value if kind is Kind.TEXT else body.box(kind, value)
        body.fail_if(body.call("put", "%outbox", 0, boxed))
    body.leave(f"ret i64 {RETURNED}")
    body.begin("failed")
    body.leave(f"ret i64 {FAILED}")
    body.define(f"i64 @{REGION}(ptr %frame, ptr %outbox, i64 %depth) nounwind")


def _variables(body: Body) -> tuple[list[Address], list[Address]]:
    """The frames' variables that the region uses, and the values among them that it changes."""
    program, flow, lifted = body.machine.program, body.flow, body.module.shared.graph.lifted
    quads = program.quads[body.start : body.end]
    used = set(with_flags([o for quad in quads for o in (quad.left, quad.right, quad.result)]))
    used.update(outer for quad in quads if quad.op.invokes for outer in lifted[quad.target])
    if body.module.shared.graph.has_heap:
        # The collector looks for the region's references in the region, and not in its frame.
        used.update(flow.roots.variables)
    changed = {quad.left.flags if quad.op is Op.MARK else quad.assigns for quad in quads}
    values = [v for v in flow.slots if v in used and not v.in_cells and v.kind is not Kind.TEXT]
    dead_at_start, dead_at_exits = _dead(body, values)
    visible = [*flow.slots, *lifted[program.functions.index(flow.function)]]
    written = [v for v in values if v in changed and v not in dead_at_exits]
    return [v for v in visible if v in used and v not in dead_at_start], written


def _dead(body: Body, values: list[Address]) -> tuple[set[Address], set[Address]]:
    """What is only put back to be never read would take a register all through the loop."""
    program, function = body.machine.program, body.flow.function
    exits = {body.end} | {q.target for q in program.quads[body.start : body.end] if q.op.jumps}
    exits = {number for number in exits if not body.start <= number < body.end}
    # Flags and the variables of nested functions are read by quads that do not name them.
    flags = {variable.flags for variable in function.variables}
    plain = [v for v in values if not v.captured and v not in flags]
    live = Liveness(program, function, plain, {body.start, *exits})
    leaving = {v for number in exits for v in live.members(live.before.get(number, 0))}
    entering = live.members(live.before.get(body.start, 0))
    return set(plain).difference(entering), set(plain) - leaving
