"""A whole function in native code: what happens on the way into a call and out of it."""

from __future__ import annotations

from functools import partial

from ....ir.addresses import Address, Kind, with_flags
from ....ir.flow import Flow
from ....ir.opcodes import Op
from ....limits import MAX_CALL_DEPTH
from ....state.arrays import allocate
from ....state.faults import Reason
from ....state.memory import LIMIT, TEXT_BYTES, VARIABLE_BYTES, Frame, blank_frame
from .body import Body
from .calls import passed, result_type
from .module import Module
from .translator import translate

# A function's arrays lie on the stack if together they are this small.
_STACK_ARRAY_BYTES = 256

# LLVM does not inline a function into itself. So a small recursive one is written out several
# times, each copy calling the next, until the copies together have this many quads.
_UNROLLED_QUADS = 250
_MOST_COPIES = 4

# Checks make a function look larger to LLVM than it runs, so that it would not inline it.
_INLINED_QUADS = 40


def define_function(module: Module, index: int, exported: bool = False) -> None:
    """Add the function to the module as `f` and its index."""
    machine = module.shared.machine
    flow = machine.flow(machine.program.functions[index])
    suffixes = ["", *(f".{copy}" for copy in range(1, _copies(module, flow, index)))]
    for suffix, following in zip(suffixes, [*suffixes[1:], ""], strict=True):
        body = Body(module, flow, flow.function.start, flow.function.end)
        body.callee_suffix = following
        parameters = _write_call(body, index, checks_stack=bool(flow.callees) and not suffix)
        linkage = "" if exported and not suffix else "internal"
        is_small_leaf = not flow.callees and body.end - body.start <= _INLINED_QUADS
        inlining = "alwaysinline" if suffix or is_small_leaf else "noinline" if following else ""
        head = f"{linkage} fastcc {{{result_type(flow.function)}, i1}} @f{index}{suffix}"
        body.define(f"{head}({', '.join(parameters)}) nounwind {inlining}")


def _copies(module: Module, flow: Flow, index: int) -> int:
    function = flow.function
    quads = module.shared.machine.program.quads[function.start : function.end]
    calls = sum(quad.op is Op.GOSUB and quad.target == index for quad in quads)
    if not calls or flow.loops or flow.arrays or flow.has_text:
        return 1
    copies = 1
    while copies < _MOST_COPIES:
        if len(quads) * sum(calls**level for level in range(copies + 1)) > _UNROLLED_QUADS:
            break
        copies += 1
    return copies


def _write_call(body: Body, index: int, checks_stack: bool) -> list[str]:
    """Write all that one call does, and give the LLVM parameters."""
    flow, llvm_type = body.flow, result_type(body.flow.function)
    body.outcome = body.slot(llvm_type)
    if index in body.module.shared.graph.deep:
        body.fail_if(body.let(f"icmp ugt i64 %depth, {MAX_CALL_DEPTH}"), Reason.DEPTH)
    if checks_stack:
        _check_stack(body)
    elif flow.arrays:
        body.poll_if_timed()
    if cost := body.machine.memory.frame_cost(flow):
        _charge(body, cost)
    held = _held_arrays(body)
    has_frame = flow.has_text or bool(held)
    if has_frame:
        _push_frame(body, held)
    heap = _allocate_arrays(body, [array for array in flow.arrays if array not in held])
    parameters = ["i64 %depth"]
    for number, (parameter_type, parameter) in enumerate(passed(flow.function.parameters)):
        parameters.append(f"{parameter_type} %p{number}")
        if parameter.shape:
            body.copy(parameter, "0", f"%p{number}", "0", parameter.size)
        else:
            body[parameter] = f"%p{number}"

    translate(body)

    # After a failure the run is over, and Python drops whatever it owns.
    failed = body.slot("i1", "true")
    body.begin("returned")
    if has_frame:
        body.call("pop_frame")
    if cost:
        _add_to_usage(body, -cost)
    body.add(f"store i1 false, ptr {failed}")
    body.begin("failed")
    for slot in heap:
        body.call("free", body.let(f"load ptr, ptr {slot}"))
    pair_type, pair = f"{{{llvm_type}, i1}}", "undef"
    for half, (half_type, slot) in enumerate([(llvm_type, body.outcome), ("i1", failed)]):
        value = body.let(f"load {half_type}, ptr {slot}")
        pair = body.let(f"insertvalue {pair_type} {pair}, {half_type} {value}, {half}")
    body.leave(f"ret {pair_type} {pair}")
    return parameters


def _check_stack(body: Body) -> None:
    """One comparison notices both the end of the stack and a tick."""
    here = body.let(f"ptrtoint ptr {body.let('call ptr @llvm.stacksave.p0()')} to i64")
    limit = body.let(f"load volatile i64, ptr @stack_limit, {body.module.tag('limit')}")
    with body.rarely(body.let(f"icmp ult i64 {here}, {limit}")):
        floor = body.let("load i64, ptr @stack_floor")
        body.fail_if(body.let(f"icmp ult i64 {here}, {floor}"), Reason.NO_MEMORY)
        body.fail_if(body.call("answer_tick"))


def _usage(body: Body, cell: int) -> str:
    place = f"getelementptr (i64, ptr @usage, i64 {cell})"
    return body.let(f"load volatile i64, ptr {place}, {body.module.tag('usage')}")


def _add_to_usage(body: Body, change: int) -> str:
    total = body.let(f"add i64 {_usage(body, VARIABLE_BYTES)}, {change}")
    body.add(f"store volatile i64 {total}, ptr @usage, {body.module.tag('usage')}")
    return total


def _charge(body: Body, cost: int) -> None:
    total = body.let(f"add i64 {_add_to_usage(body, cost)}, {_usage(body, TEXT_BYTES)}")
    with body.rarely(body.let(f"icmp sgt i64 {total}, {_usage(body, LIMIT)}")):
        _add_to_usage(body, -cost)
        body.fail_if(body.call("charge", cost))


def _held_arrays(body: Body) -> list[Address]:
    """The local arrays that Python must own: those of text, and those that a built-in sees."""
    program, seen = body.machine.program, []
    for number in range(body.start, body.end):
        if program.quads[number].op is Op.CALL:
            seen += [*program.arguments(number), program.quads[number].result]
    shared = set(with_flags(seen))
    return [array for array in body.flow.arrays if array.kind is Kind.TEXT or array in shared]


def _fill_frame(flow: Flow, arrays: list[Address], frame: Frame) -> None:
    for array in arrays:
        frame[flow.slots[array]] = allocate(array.kind, array.size)


def _push_frame(body: Body, held: list[Address]) -> None:
    blank = body.module.object(blank_frame(body.flow))
    body.frame = body.present(body.call("push_frame", blank))
    if held:
        frame = body.call("Py_NewRef", body.frame)
        filled = body.call_python(partial(_fill_frame, body.flow, held), [frame])
        body.fail_if(body.call("discard", filled))
    for array in held:
        body.find_array(array)


def _allocate_arrays(body: Body, arrays: list[Address]) -> list[str]:
    """Give each array zeroed cells. Returns the slots that hold what must be freed."""
    on_stack = sum(array.bytes for array in arrays) <= _STACK_ARRAY_BYTES
    heap = []
    for array in arrays:
        if on_stack:
            cells = body.slot(f"[{-(-array.bytes // 8)} x i64]")
            zeroes = f"ptr {cells}, i8 0, i64 {array.bytes}, i1 false"
            body.add(f"call void @llvm.memset.p0.i64({zeroes})")
        else:
            cells = body.present(body.call("calloc", array.bytes, 1), Reason.NO_MEMORY)
            heap.append(body.slot("ptr", "null"))
            body.add(f"store ptr {cells}, ptr {heap[-1]}")
        body.places[array] = cells
    return heap
