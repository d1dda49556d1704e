"""Lowers values. Each function emits the quads and gives the address that holds the result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from quadsmith_vm.ir.addresses import NOTHING, Address, Segment, Span
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..checking.tree import Apply, Value
from ..library.overloads import Overload
from ..types import INT
from .emitter import Emitter
from .places import Location, copy_of

_CHANGED_BY = {Segment.GLOBAL: tree.GLOBALS_CHANGE, Segment.LOCAL: tree.ANYTHING_CHANGES}


def value_of(out: Emitter, value: Value) -> Address:
    return _RULES[type(value)](out, value)


def values_of(out: Emitter, values: Sequence[Value], first: Address | None = None) -> list[Address]:
    """Evaluate left to right, copying a variable that a later value could change.

    `first` is the address of the first value, if that has been evaluated already.
    """
    later = [0] * len(values)
    for index in range(len(values) - 1, 0, -1):
        later[index - 1] = max(later[index], values[index].effects)
    addresses: list[Address] = []
    for value, effects in zip(values, later, strict=True):
        address = first if first and not addresses else value_of(out, value)
        if effects and effects >= _CHANGED_BY.get(address.segment, math.inf):
            address = copy_of(out, address, value.type, value.span)
        addresses.append(address)
    return addresses


def locate(out: Emitter, place: tree.Place) -> Location:
    """Evaluate and check the indexes, left to right."""
    variable, offset = out.tables.variables[place.variable], NOTHING
    stride = variable.size
    for index, size in zip(place.indexes, variable.shape, strict=False):
        stride //= size
        term = out.compute(Op.VERIFY, index.span, INT, value_of(out, index), out.number(size))
        if stride > 1:
            term = out.compute(Op.MUL, index.span, INT, term, out.number(stride))
        offset = term if offset is NOTHING else out.compute(Op.ADD, index.span, INT, offset, term)
    return Location(out, variable, place.type, place.span, place.shape, offset)


def jump_if(out: Emitter, condition: Value, outcome: bool, label: int) -> None:
    """Jump to the label if the condition has that outcome, and otherwise fall through."""
    if isinstance(condition, Apply) and condition.operation is Op.NOT:
        jump_if(out, condition.operands[0], not outcome, label)
    elif isinstance(condition, tree.Logical):
        deciding = not condition.is_and
        decided = label if deciding == outcome else out.label()
        for operand in condition.operands[:-1]:
            jump_if(out, operand, deciding, decided)
        jump_if(out, condition.operands[-1], outcome, label)
        if decided != label:
            out.place(decided)
    else:
        op = Op.GOTOT if outcome else Op.GOTOF
        out.jump(op, condition.span, label, value_of(out, condition))


def apply(out: Emitter, value: Apply, into: Address | None = None) -> Address:
    """With `into`, a built-in's array result goes straight there."""
    # A long sum leans to the left, so that side is walked with a loop.
    chain = [value]
    while _starts_with_first(link := chain[-1]) and isinstance(link.operands[0], Apply):
        chain.append(link.operands[0])
    address = None
    for link in reversed(chain):
        target = into if link is value else None
        if link.operands and not _starts_with_first(link):
            address = _on_receiver(out, link, target)
        else:
            address = _perform(out, link, values_of(out, link.operands, address), target)
    assert address
    return address


def _starts_with_first(value: Apply) -> bool:
    changes = isinstance(value.operation, Overload) and value.operation.builtin.first != "read"
    return bool(value.operands) and not value.receiver_last and not changes


def _perform(out: Emitter, value: Apply, operands: list[Address], into: Address | None) -> Address:
    operation, at = value.operation, value.at
    if operation is None:
        return operands[0]
    result = into or out.temporary(value.type, value.shape, at)
    if not value.each:
        return _operate(out, operation, at, operands, result)
    with out.counting(max(operand.size for operand in operands), at) as offset:
        scalars = [
            Location(out, operand, given.type, at).element(offset).load()
            if given.shape
            else operand
            for operand, given in zip(operands, value.operands, strict=True)
        ]
        scalar = _operate(out, operation, at, scalars, out.temporary(value.type, (), at))
        if result is not NOTHING:
            Location(out, result, value.type, at).element(offset).store(scalar)
    return result


def _operate(
    out: Emitter, operation: Op | Overload, at: Span, operands: list[Address], result: Address
) -> Address:
    if isinstance(operation, Overload):
        return out.call(operation, at, operands, result)
    return out.emit(operation, at, operands[0], operands[1] if operands[1:] else NOTHING, result)


def _on_receiver(out: Emitter, value: Apply, into: Address | None) -> Address:
    """A built-in whose first argument is read last, and perhaps changed."""
    overload, (first, *others) = value.operation, value.operands
    assert isinstance(overload, Overload)
    if overload.builtin.first == "read":
        *arguments, receiver = values_of(out, [*others, first])
        return _perform(out, value, [receiver, *arguments], into)

    assert isinstance(first, tree.Place)
    # The place's indexes come after the arguments, and could change them.
    *arguments, _ = values_of(out, [*others, _Effects(first)])
    location = locate(out, first)
    if overload.builtin.first == "replaced" and not first.shape:
        receiver = out.tables.constant(location.variable.kind.zero, first.type)
    else:
        receiver = location.load()
    result = out.temporary(overload.result.type, first.shape, value.at)
    out.call(overload, value.at, [receiver, *arguments], result)
    if result is not NOTHING:
        location.store(result)
    elif first.shape and receiver is not location.variable:
        location.store(receiver)
    return NOTHING


class _Effects(Value):
    """Stands for a value that is evaluated later."""

    def __init__(self, value: Value) -> None:
        super().__init__(value.type, (), value.span, [value])


def _logical(out: Emitter, value: tree.Logical) -> Address:
    result, end = out.temporary(value.type, (), value.span), out.label()
    for operand in value.operands:
        out.emit(Op.MOVE, operand.span, value_of(out, operand), result=result)
        if operand is not value.operands[-1]:
            out.jump(Op.GOTOF if value.is_and else Op.GOTOT, operand.span, end, result)
    out.place(end)
    return result


def _invoke(out: Emitter, value: tree.Invoke) -> Address:
    arguments, callee = values_of(out, value.arguments), out.functions[value.function]
    out.emit(Op.ERA, value.span, target=callee)
    for argument in arguments:
        out.emit(Op.PARAM, value.span, argument)
    result = out.temporary(value.type, (), value.span)
    return out.emit(Op.GOSUB, value.span, result=result, target=callee)


def fill(out: Emitter, array: Location, value: tree.Elements) -> None:
    """Store the elements of a list."""
    lazily = (value_of(out, item) for item in value.items)
    for position, item in enumerate(lazily if value.in_turn else values_of(out, value.items)):
        array.element(out.number(position)).store(item)


def _elements(out: Emitter, value: tree.Elements) -> Address:
    array = out.temporary(value.type, value.shape, value.span)
    fill(out, Location(out, array, value.type, value.span), value)
    return array


_RULES: dict[type, Callable[[Emitter, Any], Address]] = {
    tree.Constant: lambda out, value: out.tables.constant(value.value, value.type),
    tree.Place: lambda out, value: locate(out, value).load(),
    tree.Apply: apply,
    tree.Logical: _logical,
    tree.Invoke: _invoke,
    tree.Elements: _elements,
    _Effects: lambda out, value: NOTHING,
}
