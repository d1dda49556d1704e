"""Calls of built-ins, and printing, as LLVM instructions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ....ir.addresses import NOTHING, Address, Kind, Segment, with_flags
from ....ir.native_forms import form_of
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....ir.verifier import referent
from ....state.arrays import Array
from ....state.converting_calls import converting_call, needs_converting
from .body import Body
from .calls import Cells, references
from .code import ANY_EFFECTS, LEAVES_VARIABLES
from .forms import EMITTERS, HEAP_TEXT_EMITTERS, Emitter, Escape, print_heap_text
from .heap_access import collect_if_due, single
from .module import TYPES
from .semantics import fitted, rule

_TAKE = {Kind.INT: "take_int", Kind.FLOAT: "take_float", Kind.BOOL: "take_bool"}
_WRITABLE = 0x200


@rule(Op.CALL)
def call(body: Body, quad: Quad) -> None:
    program = body.machine.program
    operands = [*program.arguments(body.number), quad.result]
    on_heap = any(operand.kind is Kind.HEAP_TEXT for operand in operands)
    form = form_of(program.builtins[quad.target])
    emit = (HEAP_TEXT_EMITTERS if on_heap else EMITTERS).get(form or "")
    lent = references(body)
    if program.may_allocate(body.number):
        collect_if_due(body)
    by_python = partial(_by_python, body, quad, lent)
    if emit:
        value = _unless_unusual(body, quad, partial(_by_form, body, quad, emit), by_python)
    else:
        value = by_python()
    if value:
        body.give(quad.result, value)
    if not emit:
        body.poll_if_timed()


def _unless_unusual(
    body: Body, quad: Quad, inline: Callable[[Escape], str], by_python: Callable[[], str]
) -> str:
    """The value of `inline`, which may hand the case to Python."""
    python, done = body.label(), body.label()
    escapes = []

    def escape(condition: str) -> None:
        escapes.append(condition)
        body.branch(condition, python, unlikely=True)

    value = inline(escape)
    if not escapes:
        return value
    if quad.result is NOTHING:
        body.add(f"br label %{done}\n{python}:")
        by_python()
        body.begin(done)
        return ""
    llvm_type = TYPES[quad.result.kind]
    outcome = body.slot(llvm_type)
    body.add(f"store {llvm_type} {value}, ptr {outcome}\nbr label %{done}\n{python}:")
    body.add(f"store {llvm_type} {by_python()}, ptr {outcome}")
    body.begin(done)
    return body.let(f"load {llvm_type}, ptr {outcome}")


def _by_form(body: Body, quad: Quad, emit: Emitter, escape: Escape) -> str:
    """Forms compute in 64 bits, as the Python functions do."""
    value = emit(body, escape, *map(body.wide, body.machine.program.arguments(body.number)))
    kind = quad.result.kind
    if kind is Kind.TEXT:
        return _take(body, quad, value)
    return fitted(body, kind, value) if kind.letter == "i" else body.narrowed(kind, value)


def _by_python(body: Body, quad: Quad, lent: dict[int, Cells]) -> str:
    """Call the Python function. Gives its result, if that is a scalar."""
    machine, result = body.machine, quad.result
    if needs_converting(machine.program, body.number):
        returned = _call_converting(body, quad, lent)
    else:
        operands = ([result] if result.shape else []) + machine.program.arguments(body.number)
        objects = [_view(body, o) if o.shape else body.box(o.kind, body[o]) for o in operands]
        effects = ANY_EFFECTS if any(operand.shape for operand in operands) else LEAVES_VARIABLES
        returned = body.call_python(machine.builtin(quad.target), objects, effects)
    if result is NOTHING or result.shape:
        body.fail_if(body.call("discard", returned))
        return ""
    return _take(body, quad, returned)


def _call_converting(body: Body, quad: Quad, lent: dict[int, Cells]) -> str:
    objects: list[str] = []
    formats: dict[int, str] = {}

    def add_cells(kind: Kind, cells: Cells) -> None:
        if kind is Kind.TEXT:
            objects.append(body.box(kind, cells.pointer))
            return
        formats[len(objects)] = kind.cell
        size = body.let(f"mul i64 {cells.number}, {kind.cell_bytes}")
        objects.append(body.call("PyMemoryView_FromMemory", cells.pointer, size, _WRITABLE))

    def add(operand: Address) -> None:
        for array in with_flags([operand]) if operand.shape else ():
            add_cells(array.kind, Cells(body[array], body.count(array)))
        if not operand.shape:
            objects.append(body.box(operand.kind, body[operand]))

    if quad.result.shape:
        add(quad.result)
    for position, passing in enumerate(body.machine.program.passes(body.number)):
        add_cells(referent(passing).kind, lent[position]) if position in lent else add(passing.left)
    function = converting_call(body.machine, body.number)
    function = partial(_with_typed_cells, function, formats) if formats else function
    return body.call_python(function, objects, ANY_EFFECTS)


def _with_typed_cells(function: Callable[..., Any], formats: dict[int, str], *given: Any) -> Any:
    cells = [item.cast(formats[n]) if n in formats else item for n, item in enumerate(given)]
    try:
        return function(*cells)
    finally:
        # The memory may be on the stack. A view that the built-in keeps must not reach it.
        for position in formats:
            cells[position].release()


def _take(body: Body, quad: Quad, returned: str) -> str:
    kind = quad.result.kind
    accept = body.module.object(partial(body.machine.accept, quad.target, kind))
    if kind is Kind.TEXT:
        return body.present(body.call("take_text", returned, accept))
    # A reference or a character has been checked, and comes as a plain int.
    wide = Kind.FLOAT if kind.letter == "f" else Kind.BOOL if kind is Kind.BOOL else Kind.INT
    value, raised = body.halves(body.call(_TAKE[wide], returned, accept), TYPES[wide])
    body.fail_if(raised)
    return fitted(body, kind, value) if kind.letter == "i" else body.narrowed(kind, value)


def _view(body: Body, array: Address) -> str:
    """A new reference to the array as a built-in gets it."""
    if array.segment is Segment.GLOBAL:
        return body.call("Py_NewRef", body.module.object(body.machine.global_value(array)))
    parts = [body.call("Py_NewRef", body.in_frame(part)) for part in with_flags([array])]
    return body.present(body.call_python(partial(Array, array.kind, array.shape), parts))


@rule(Op.WRITE)
def write(body: Body, quad: Quad) -> None:
    item, separator = quad.left, quad.right
    if separator.kind is Kind.TEXT and item.kind is not Kind.CHAR:
        routine = "write_text" if item.kind is Kind.TEXT else "write_int"
        body.fail_if(body.call(routine, body.wide(item), body[separator]))
    else:
        _unless_unusual(
            body, quad, partial(_write, body, quad), partial(_write_by_python, body, quad)
        )
    if item.kind.letter == "t":
        body.poll_if_timed()


def _write(body: Body, quad: Quad, escape: Escape) -> str:
    if quad.right.segment is not Segment.CONSTANT:
        escape("true")
    item, separator = body.wide(quad.left), body.module.object(str(quad.right.value))
    if quad.left.kind.letter == "i":
        body.fail_if(body.call("write_int", item, separator))
    else:
        text = single(body, item) if quad.left.kind is Kind.CHAR else item
        print_heap_text(body, escape, text, separator)
    return ""


def _write_by_python(body: Body, quad: Quad) -> str:
    machine, operands = body.machine, (quad.left, quad.right)

    def write(*cells: Any) -> None:
        machine.output.write(*map(machine.memory.shown, operands, cells))

    objects = [body.box(operand.kind, body[operand]) for operand in operands]
    body.fail_if(body.call("discard", body.call_python(write, objects, ANY_EFFECTS)))
    return ""


@rule(Op.NEWLINE)
def newline(body: Body, quad: Quad) -> None:
    body.fail_if(body.call("end_line"))
