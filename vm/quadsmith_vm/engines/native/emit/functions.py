"""A whole function in native code: what happens on the way into a call and out of it."""

from __future__ import annotations

from functools import partial

from ....ir.addresses import Address, Kind, with_flags
from ....ir.flow import Flow
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....limits import MAX_CALL_DEPTH
from ....state.arrays import allocate
from ....state.converting_calls import needs_converting
from ....state.faults import Reason
from ....state.memory import LIMIT, TEXT_BYTES, VARIABLE_BYTES, Frame, blank_frame
from ..analysis.tail_calls import tail_calls
from ..runtime.state import STACK_ARRAY_BYTES
from .body import Body
from .calls import formals, llvm_types, receive, result_type
from .code import ANY_EFFECTS
from .module import Module
from .translator import translate

# A recursive function's arrays lie on the stack if together they are this small.
_SMALL_ARRAY_BYTES = 256

# LLVM does not inline a function into itself. So a small recursive one is written out several
# times, each copy calling the next, until the copies together have this many quads.
_UNROLLED_QUADS = 600
_MOST_COPIES = 5


def define_function(module: Module, index: int, exported: bool = False) -> None:
    """Add the function to the module as `f` and its index."""
    machine = module.shared.machine
    flow = machine.flow(machine.program.functions[index])
    is_metered = machine.limits.max_steps is not None or machine.memory.frame_cost(flow)
    rounds = set() if is_metered else tail_calls(machine.program, flow)
    quads = enumerate(
        machine.program.quads[flow.function.start : flow.function.end], flow.function.start
    )
    calls = [quad for number, quad in quads if quad.op.invokes and number not in rounds]
    is_leaf = not calls or index in module.inlined
    suffixes = ["", *(f".{copy}" for copy in range(1, _copies(flow, index, calls)))]
    for suffix, following in zip(suffixes, [*suffixes[1:], ""], strict=True):
        body = Body(module, flow, flow.function.start, flow.function.end)
        body.callee_suffix, body.tail_calls = following, rounds
        is_recursive = index in module.shared.graph.recursive
        parameters = _write_call(body, index, checks_stack=not (is_leaf or suffix))
        linkage = "" if exported and not suffix else "internal"
        is_inlined = suffix or index in module.inlined
        inlining = "alwaysinline" if is_inlined else "noinline" if following else ""
        if not is_recursive and sum(array.bytes for array in flow.arrays) > _SMALL_ARRAY_BYTES:
            inlining = "noinline"
        head = f"{linkage} fastcc {{{result_type(flow.function)}, i1}} @f{index}{suffix}"
        body.define(f"{head}({', '.join(parameters)}) nounwind {inlining}")


def _copies(flow: Flow, index: int, all_calls: list[Quad]) -> int:
    size = flow.function.end - flow.function.start
    calls = sum(quad.op is Op.GOSUB and quad.target == index for quad in all_calls)
    if not calls or flow.loops or flow.arrays or flow.has_text:
        return 1
    copies = 1
    while copies < _MOST_COPIES:
        if size * sum(calls**level for level in range(copies + 1)) > _UNROLLED_QUADS:
            break
        copies += 1
    return copies


def _write_call(body: Body, index: int, checks_stack: bool) -> list[str]:
    """Write all that one call does, and give the LLVM parameters."""
    flow, llvm_type = body.flow, result_type(body.flow.function)
    body.outcome = body.slot(llvm_type)
    graph = body.module.shared.graph
    body.tail_depth = body.slot("i64", "%depth") if body.tail_calls else ""
    if index in graph.deep and not body.tail_calls:
        _check_depth(body)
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
    rooted = _take_roots(body) if index in graph.collecting else []
    plain = [array for array in flow.arrays if array not in held and array not in rooted]
    most_on_stack = _SMALL_ARRAY_BYTES if index in graph.recursive else STACK_ARRAY_BYTES
    heap = _allocate_arrays(body, plain, most_on_stack)
    parameters = ["i64 %depth", "ptr %roots"] if graph.has_heap else ["i64 %depth"]
    for formal in formals(body, index):
        names = {f"%p{len(parameters) + n}": t for n, t in enumerate(llvm_types(*formal))}
        parameters += [f"{parameter_type} {name}" for name, parameter_type in names.items()]
        receive(body, *formal, list(names))
    if body.tail_calls:
        _begin_round(body)

    translate(body)

    # After a failure the run is over, and Python drops whatever it owns.
    failed = body.slot("i1", "true")
    body.begin("returned")
    if has_frame:
        body.call("pop_frame")
    if cost:
        _add_to_usage(body, -cost)
    body.leave(f"store i1 false, ptr {failed}\nbr label %left")
    body.begin("failed")
    if body.tail_calls:
        reached = body.let(f"load i64, ptr {body.tail_depth}")
        body.call("unwind_rounds", "@tail_sites", "%depth", reached)
    body.begin("left")
    for slot in heap:
        body.call("free", body.let(f"load ptr, ptr {slot}"), effects=ANY_EFFECTS)
    pair_type, pair = f"{{{llvm_type}, i1}}", "undef"
    for half, (half_type, slot) in enumerate([(llvm_type, body.outcome), ("i1", failed)]):
        value = body.let(f"load {half_type}, ptr {slot}")
        pair = body.let(f"insertvalue {pair_type} {pair}, {half_type} {value}, {half}")
    body.leave(f"ret {pair_type} {pair}")
    return parameters


def _check_depth(body: Body) -> None:
    body.fail_if(body.let(f"icmp ugt i64 {body.depth}, {MAX_CALL_DEPTH}"), Reason.DEPTH)


def _begin_round(body: Body) -> None:
    """Where a call in tail position goes on, with the parameters set."""
    body.begin("again")
    body.depth = body.let(f"load i64, ptr {body.tail_depth}")
    _check_depth(body)
    parameters = set(body.flow.function.parameters)
    for variable in body.flow.slots:
        if variable not in parameters:
            body[variable] = "zeroinitializer"


def _take_roots(body: Body) -> list[Address]:
    """Give cells on the stack of roots to the variables that need them, and say which those are."""
    rooted, flow = body.flow.traced_cells, body.flow
    words = sum(variable.size for variable in rooted)
    if most := words + len(flow.roots.variables):
        stack = body.module.shared.state.roots
        last = (
            f"getelementptr (i64, ptr {body.module.cells(stack, 'i64')}, i64 {len(stack) - most})"
        )
        body.fail_if(body.let(f"icmp ugt ptr %roots, {last}"), Reason.NO_MEMORY)
    if words:
        body.zero_bytes("%roots", 8 * words)
    for variable in rooted:
        body.places[variable] = body.roots
        body.roots = body.cell(Kind.INT, body.roots, str(variable.size))
    return rooted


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
        if program.quads[number].op is Op.CALL and not needs_converting(program, number):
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
        body.find_cells(array)


def _allocate_arrays(body: Body, arrays: list[Address], most_on_stack: int) -> list[str]:
    """Give each array zeroed cells. Returns the slots that hold what must be freed."""
    on_stack = sum(array.bytes for array in arrays) <= most_on_stack
    heap = []
    for array in arrays:
        if on_stack:
            cells = body.slot(f"[{-(-array.bytes // 8)} x i64]")
            body.zero_bytes(cells, array.bytes)
        else:
            cells = body.present(
                body.call("calloc", array.bytes, 1, effects=ANY_EFFECTS), Reason.NO_MEMORY
            )
            heap.append(body.slot("ptr", "null"))
            body.add(f"store ptr {cells}, ptr {heap[-1]}")
        body.places[array] = cells
    return heap
