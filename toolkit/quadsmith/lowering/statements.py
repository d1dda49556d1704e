"""Lowers statements."""

from __future__ import annotations

import math

from quadsmith_vm.ir.addresses import NOTHING, Address
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..library.overloads import Overload
from ..types import INT, NIL, Type, is_copied_record, is_open
from .calls import builtin_argument
from .emitter import Emitter
from .expressions import apply, fill, is_blank
from .places import Cell, Location, Slice, copy_of, new_object, whole
from .values import (
    block,
    is_fresh,
    jump_if,
    kept,
    later_effects,
    locate,
    lowers,
    object_of,
    value_of,
)

# Separators and formatted numbers are no values of the program, so their type has no name.
_PRINTED = Type("", str)


@lowers(tree.Evaluate, tree.Stop)
def evaluate(out: Emitter, node: tree.Evaluate) -> None:
    if type(node.value) is tree.Apply and is_open(node.value.type):
        apply(out, node.value, NOTHING)
    else:
        value_of(out, node.value)


@lowers(tree.Store)
def store(out: Emitter, node: tree.Store) -> None:
    value = node.value
    if node.is_first and is_blank(value):
        return
    if node.value_first and not is_open(value.type):
        address = kept(out, value_of(out, value), value, node.target.effects)
        locate(out, node.target).store(address)
        return
    location = locate(out, node.target, value.effects)
    if type(location) is not Slice:
        location.store(value_of(out, value))
    elif type(value) is tree.Elements:
        fill(out, location, value, node.is_first)
    elif type(value) is tree.Apply and type(value.operation) is Overload and not value.each:
        # The built-in has computed all its result before the VM stores any of it.
        array = apply(out, value, location.load())
        if array is not location.array:
            location.store(array)
    else:
        location.store(value_of(out, value))


@lowers(tree.Reset)
def reset(out: Emitter, node: tree.Reset) -> None:
    type_, variable = node.variable.type, out.tables.variables[node.variable]
    location = whole(out, type_, node.span, variable)
    if not variable.flags:
        location.reset()
    elif type_.shape:
        never_written = out.temporary(type_, node.span)
        location.store(never_written)
    else:
        out.emit(Op.MOVE, node.span, out.tables.zero(type_), result=variable)


@lowers(tree.Branch)
def branch(out: Emitter, node: tree.Branch) -> None:
    end = out.label()
    for number, (condition, body) in enumerate(node.arms, 1):
        following = out.label()
        jump_if(out, condition, False, following)
        block(out, body)
        if number < len(node.arms) or node.otherwise:
            out.jump(Op.GOTO, _last_span(out), end)
        out.place(following)
    block(out, node.otherwise)
    out.place(end)


@lowers(tree.Repeat)
def repeat(out: Emitter, node: tree.Repeat) -> None:
    start, step, end = out.place(out.label()), out.label(), out.label()
    if node.condition is not None and node.test_first:
        jump_if(out, node.condition, False, end)
    out.loops.append((step, end))
    block(out, node.body)
    out.loops.pop()
    out.place(step)
    if node.goes_on:
        jump_if(out, node.goes_on, False, end)
    block(out, node.step)
    if node.condition is not None and not node.test_first:
        jump_if(out, node.condition, True, start)
    else:
        out.jump(Op.GOTO, node.condition.span if node.condition else node.span, start)
    out.place(end)


@lowers(tree.Each)
def each(out: Emitter, node: tree.Each) -> None:
    given, span, element = node.array, node.array.span, node.element.type
    # A variable or row is not copied, so the loop sees what its body writes there.
    row = locate(out, given, tree.ANYTHING_CHANGES) if given.shape else None
    if isinstance(row, Slice):
        count: int | Address = given.shape[0] or row.length()
    else:
        array = out.pinned(object_of(out, given), given.type, span)
        count = out.compute(Op.LENGTH, span, INT, array)
    with out.counting(count, span) as offset:
        cell = (
            row.element(offset)
            if isinstance(row, Slice)
            else Cell(out, element, span, array, offset, 0)
        )
        out.given[node.element] = cell.opened().load()
        block(out, node.body)


@lowers(tree.Jump)
def jump(out: Emitter, node: tree.Jump) -> None:
    step, end = out.loops[-1]
    out.jump(Op.GOTO, node.span, end if node.leaves else step)


@lowers(tree.Leave)
def leave(out: Emitter, node: tree.Leave) -> None:
    value, type_ = node.value, out.result
    address = NOTHING if value is None else value_of(out, value)
    if type_.shape:
        # An array outlives the frame only on the heap.
        result = Slice(out, type_, node.span, new_object(out, type_, node.span))
        result.store(address)
        address = result.array
    elif value and is_copied_record(type_) and not is_fresh(value):
        address = copy_of(out, address, type_, node.span)
    out.emit(Op.RETURN, node.span, NOTHING if type_ is NIL else address)


@lowers(tree.Write)
def write(out: Emitter, node: tree.Write) -> None:
    values = [value for value, _ in node.items]
    later = later_effects(values) if node.evaluate_first else [0] * len(values)
    lazily = (
        builtin_argument(out, printer.parameters[0], value, effects)
        if printer
        else kept(out, value_of(out, value), value, effects)
        for (value, printer), effects in zip(node.items, later, strict=True)
    )
    addresses = list(lazily) if node.evaluate_first else lazily
    separator = out.tables.constant(node.separator, _PRINTED)
    for address, (value, printer) in zip(addresses, node.items, strict=True):
        if printer is not None:
            arguments = [address, separator][: len(printer.parameters)]
            text = out.temporary(_PRINTED, value.span) if printer.gives.storage is str else None
            address = out.call(printer, value.span, arguments, text or NOTHING)
        if isinstance(address, Address) and address is not NOTHING:
            out.emit(Op.WRITE, value.span, address, separator)
    if node.end_line:
        if not node.items:
            nothing = out.tables.constant("", _PRINTED)
            out.emit(Op.WRITE, node.span, nothing, nothing)
        out.emit(Op.NEWLINE, _last_span(out))


@lowers(tree.Input)
def read(out: Emitter, node: tree.Input) -> None:
    def read_into(scalar: Location) -> None:
        result = out.temporary(scalar.type, node.span)
        scalar.store(out.call(node.reader, node.span, [], result))

    location = locate(out, node.target, tree.ANYTHING_CHANGES if node.prompt else 0)
    block(out, node.prompt)
    if not isinstance(location, Slice):
        read_into(location)
        return
    with out.counting(math.prod(location.type.shape), node.span) as offset:
        read_into(location.element(offset))


def _last_span(out: Emitter) -> tuple[int, int]:
    """For a quad that has no text of its own: listings then keep it under the same line."""
    return out.quads[-1].span
