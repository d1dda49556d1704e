"""Calls of the program's functions, as LLVM instructions.

A compiled function takes the depth, the end of the roots, its arguments and the outer variables
that it needs. It gives its result together with a flag that says whether it failed.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from ....ir.addresses import NOTHING, Address, Kind
from ....ir.opcodes import Op
from ....ir.program import Function, Quad
from ....ir.verifier import referent
from ....state.faults import Reason
from .body import Body
from .heap_access import spill_roots, type_number, word
from .module import TYPES
from .objects import cell_count, first_cell, non_nil
from .semantics import rule

# With more methods to choose from, a table is faster than a row of tests.
_MOST_TESTED = 3


class Cells(NamedTuple):
    """What a reference passes."""

    pointer: str
    number: str


def result_type(function: Function) -> str:
    """A void function gives a bit that means nothing, so that all calls look alike."""
    return TYPES.get(function.result, "i1")


def llvm_types(variable: Address, by_reference: bool) -> list[str]:
    """What is passed for a variable. An open array brings its size, a copied one its flags."""
    if by_reference:
        return ["ptr", "i64"] if variable.is_open else ["ptr"]
    return ["ptr"] * (1 + bool(variable.flags)) if variable.shape else [TYPES[variable.kind]]


def formals(body: Body, index: int) -> list[tuple[Address, bool]]:
    """Each variable that a function receives, and whether it does so by reference."""
    own = [(p, p.by_reference) for p in body.machine.program.functions[index].parameters]
    return own + [(outer, outer.in_cells) for outer in body.module.shared.graph.lifted[index]]


def receive(body: Body, variable: Address, by_reference: bool, values: list[str]) -> None:
    if by_reference:
        body.bind(variable, *values)
    elif variable.shape:
        for array, source in zip((variable, variable.flags), values, strict=False):
            assert array
            body.copy(array, "0", source, "0", array.size)
    else:
        body[variable] = values[0]


@rule(Op.ERA, Op.PARAM, Op.REF, Op.REF_FIELD)
def before_call(body: Body, quad: Quad) -> None:
    """The call that follows collects its arguments itself."""


def references(body: Body) -> dict[int, Cells]:
    """Check each reference that the call passes, and give its cells by its position."""
    call, passes, found = body.number, body.machine.program.passes(body.number), {}
    for position, quad in enumerate(passes):
        body.number = call - len(passes) + position
        if quad.op is not Op.PARAM:
            found[position] = _reference(body, quad)
    body.number = call
    return found


def _reference(body: Body, quad: Quad) -> Cells:
    if quad.op is Op.REF_FIELD:
        return Cells(word(body, non_nil(body, quad.left), 1 + quad.target), "1")
    if quad.right is NOTHING:
        return Cells(body.pointer(quad.left), "1")
    if not quad.left.shape:
        non_nil(body, quad.left)
    start, size = body.wide(quad.right), cell_count(body, quad.left)
    rest = body.let(f"sub i64 {size}, {start}")
    is_beyond = body.let(f"icmp ugt i64 {start}, {size}")
    is_short = body.let(f"icmp ult i64 {rest}, {quad.target}")
    body.fail_if(body.let(f"or i1 {is_beyond}, {is_short}"), Reason.INDEX, start, size)
    pointer = body.cell(referent(quad).kind, first_cell(body, quad.left), start)
    return Cells(pointer, str(quad.target) if quad.target else rest)


def _arguments(body: Body, index: int) -> list[list[str]]:
    """The values for each of the callee's formals."""
    lent, actuals = references(body), body.machine.program.arguments(body.number)
    arguments = []
    for position, (formal, by_reference) in enumerate(formals(body, index)):
        actual = actuals[position] if position < len(actuals) else formal
        if by_reference:
            cells = lent.get(position) or Cells(body.pointer(actual), body.count(actual))
            arguments.append(list(cells[: 1 + formal.is_open]))
        else:
            parts = (actual, actual.flags if actual.shape else None)
            arguments.append([body[part] for part in parts if part])
    return arguments


@rule(Op.GOSUB, Op.DISPATCH)
def invoke(body: Body, quad: Quad) -> None:
    program, graph = body.machine.program, body.module.shared.graph
    callees, arguments = program.callees(body.number), _arguments(body, quad.target)
    if quad.op is Op.DISPATCH:
        non_nil(body, program.arguments(body.number)[0])
    depth = body.let(f"add nuw nsw i64 {body.depth}, 1")
    if body.number in body.tail_calls:
        _go_round(body, callees[0], arguments, depth)
        return
    typed = [f"i64 {depth}"]
    if graph.has_heap:
        typed.append(
            f"ptr {spill_roots(body) if graph.collecting.intersection(callees) else 'null'}"
        )
    for formal, values in zip(formals(body, quad.target), arguments, strict=True):
        typed += [f"{t} {v}" for t, v in zip(llvm_types(*formal), values, strict=True)]
    llvm_type = result_type(program.functions[quad.target])
    pair = _call_one_of(body, callees, f"{{{llvm_type}, i1}}", ", ".join(typed), arguments)
    value, failed = body.halves(pair, llvm_type)
    with body.rarely(failed, rejoin=False):
        body.call("unwind", body.number)
    if quad.result is not NOTHING:
        body.give(quad.result, value)


def _call_one_of(
    body: Body, callees: list[int], pair_type: str, typed: str, arguments: list[list[str]]
) -> str:
    def call(index: int) -> str:
        # A pure call has the same outcome whenever depth and arguments are the same.
        limits = body.machine.limits
        is_metered = limits.max_steps is not None or limits.max_memory is not None
        effects = (
            "memory(none)" if index in body.module.shared.graph.pure and not is_metered else ""
        )
        return body.let(f"call fastcc {pair_type} {_code_of(body, index)}({typed}) {effects}")

    if len(callees) == 1:
        return call(callees[0])
    number = type_number(body, arguments[0][0])
    methods = body.machine.memory.heap.method_table(*body.machine.program.method_slot(body.number))
    if len(callees) > _MOST_TESTED and all(index in body.module.functions for index in callees):
        return body.let(f"call fastcc {pair_type} {_from_table(body, methods, number)}({typed})")
    labels, outcome, done = (
        {index: body.label() for index in callees},
        body.slot(pair_type),
        body.label(),
    )
    cases = " ".join(f"i32 {n}, label %{labels[index]}" for n, index in methods.items())
    body.leave(f"switch i32 {number}, label %{labels[callees[0]]} [{cases}]")
    for index, label in labels.items():
        body.begin(label)
        body.leave(f"store {pair_type} {call(index)}, ptr {outcome}\nbr label %{done}")
    body.begin(done)
    return body.let(f"load {pair_type}, ptr {outcome}")


def _from_table(body: Body, methods: dict[int, int], number: str) -> str:
    name = "methods." + ".".join(map(str, methods.values()))
    entries = ", ".join(f"ptr @f{index}" for index in methods.values())
    table = body.module.declare(
        name, f"@{name} = internal constant [{len(methods)} x ptr] [{entries}]"
    )
    rank = body.let(f"sub i32 {number}, {min(methods)}")
    return body.let(f"load ptr, ptr {body.let(f'getelementptr ptr, ptr {table}, i32 {rank}')}")


def _code_of(body: Body, index: int) -> str:
    if index not in body.module.functions:
        return _on_demand(body, index)
    calls_itself = body.machine.program.functions[index] is body.flow.function
    return f"@f{index}{body.callee_suffix if calls_itself else ''}"


def _go_round(body: Body, index: int, arguments: list[list[str]], depth: str) -> None:
    """A tail call takes no stack, but it counts, and an error's call stack shows it."""
    site = body.cell(Kind.INT32, "@tail_sites", body.depth)
    body.store(Kind.INT32, site, str(body.number), "tail sites")
    for formal, values in zip(formals(body, index), arguments, strict=True):
        receive(body, *formal, values)
    body.leave(f"store i64 {depth}, ptr {body.tail_depth}\nbr label %again")
    result = body.machine.program.quads[body.number].result
    if result is not NOTHING:
        body[result] = "poison"


def _on_demand(body: Body, index: int) -> str:
    """The code of a function outside this module, which the first call compiles."""
    shared = body.module.shared
    entry = body.module.cells(shared.compiled[index : index + 1], "ptr")
    load = f"load volatile ptr, ptr {entry}"
    with body.rarely(body.let(f"icmp eq ptr {body.let(load)}, null")):
        result = body.call_python(partial(shared.compile_function, index), [])
        body.fail_if(body.call("discard", result))
    return body.let(load)


@rule(Op.RETURN, Op.ENDFUNC)
def leave(body: Body, quad: Quad) -> None:
    kind = quad.left.kind
    if kind is not body.flow.function.result:
        body.fail_if("true", Reason.NO_RETURN)
    elif kind is not Kind.VOID:
        value = body.box(kind, body[quad.left]) if kind is Kind.TEXT else body[quad.left]
        body.add(f"store {TYPES[kind]} {value}, ptr {body.outcome}")
    body.leave("br label %returned")
