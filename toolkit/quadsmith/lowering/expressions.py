"""Lowers operators, built-ins, choices and the values that hold statements."""

from __future__ import annotations

import math

from quadsmith_vm.ir.addresses import NOTHING, Address, Span
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..checking.tree import Apply
from ..library.overloads import Overload
from ..types import VOID, is_open, with_shape
from .calls import builtin_argument, builtin_arguments, needs_reference
from .emitter import Emitter
from .places import Slice, holder
from .values import block, jump_if, kept, locate, lowers, object_of, value_of, values_of


@lowers(Apply)
def apply(out: Emitter, value: Apply, into: Address | None = None) -> Address:
    """With `into`, a built-in's array result goes straight there."""
    # A long sum leans to the left, so that side is walked with a loop.
    chain = [value]
    while (is_plain := _is_plain(chain[-1])) and type(first := chain[-1].operands[0]) is Apply:
        chain.append(first)
    address = None
    for link in reversed(chain):
        target = into if link is value else None
        if address is None and not is_plain:
            address = _special(out, link, target)
        else:
            address = _perform(out, link, values_of(out, link.operands, address), target)
    assert address
    return address


def _is_plain(value: Apply) -> bool:
    """Whether it has operands, and takes just their values, from left to right."""
    operation = value.operation
    if type(operation) is not Overload:
        return operation is not Op.LENGTH and not (operation is Op.JOIN and value.type.shared)
    if not value.operands or value.receiver_last or operation.builtin.first != "read":
        return False
    return not any(map(needs_reference, operation.parameters, value.operands))


def _perform(out: Emitter, value: Apply, operands: list[Address], into: Address | None) -> Address:
    operation, at, held = value.operation, value.at, value.type.innermost
    if operation is None:
        return operands[0]
    result = into or out.temporary(value.type, at)
    if not value.each:
        return _operate(out, operation, at, operands, result)
    with out.counting(max(operand.size for operand in operands), at) as offset:
        scalars = [
            Slice(out, given.type, at, operand).element(offset).load() if given.shape else operand
            for operand, given in zip(operands, value.operands, strict=True)
        ]
        scalar = _operate(out, operation, at, scalars, out.temporary(held, at))
        if result is not NOTHING:
            Slice(out, value.type, at, result).element(offset).store(scalar)
    return result


def _operate(
    out: Emitter, operation: Op | Overload, at: Span, operands: list[Address], result: Address
) -> Address:
    if isinstance(operation, Overload):
        return out.call(operation, at, operands, result)
    return out.emit(operation, at, operands[0], operands[1] if operands[1:] else NOTHING, result)


def _special(out: Emitter, value: Apply, into: Address | None) -> Address:
    overload, operands = value.operation, value.operands
    if overload is Op.LENGTH:
        return _length(out, value)
    if not isinstance(overload, Overload):
        front = object_of(out, operands[0], operands[1].effects)
        return out.compute(Op.JOIN, value.at, value.type, front, object_of(out, operands[1]))
    if overload.builtin.first != "read":
        return _changing(out, value, overload)
    if not value.receiver_last:
        arguments = builtin_arguments(out, overload, operands)
    else:
        arguments = builtin_arguments(out, overload, operands[1:], operands[0].effects)
        arguments.insert(0, builtin_argument(out, overload.parameters[0], operands[0]))
    if value.each:
        return _perform(out, value, [a for a in arguments if isinstance(a, Address)], into)
    return out.call(overload, value.at, arguments, into or out.temporary(value.type, value.at))


def _length(out: Emitter, value: Apply) -> Address:
    (measured,) = value.operands
    if measured.shape and not is_open(measured.type):
        locate(out, measured)
        return out.tables.constant(measured.shape[0], value.type)
    address = object_of(out, measured) if measured.type.shared else value_of(out, measured)
    return out.compute(Op.LENGTH, value.at, value.type, address)


def _changing(out: Emitter, value: Apply, overload: Overload) -> Address:
    """A built-in that changes its first argument, whose indexes are evaluated last."""
    (first, *others), slot = value.operands, overload.parameters[0]
    arguments = builtin_arguments(out, overload, others, first.effects)
    if needs_reference(slot, first):
        return out.call(
            overload, value.at, [builtin_argument(out, slot, first), *arguments], NOTHING
        )
    location = locate(out, first)
    is_replaced = overload.builtin.first == "replaced" and not first.shape
    receiver = out.tables.zero(first.type) if is_replaced else location.load()
    gives = overload.result.type
    result = out.temporary(gives if gives is VOID else with_shape(gives, first.shape), value.at)
    out.call(overload, value.at, [receiver, *arguments], result)
    if result is not NOTHING:
        location.store(result)
    elif type(location) is Slice and receiver is not location.array:
        location.store(receiver)
    return NOTHING


@lowers(tree.Logical)
def logical(out: Emitter, value: tree.Logical) -> Address:
    result, end = out.temporary(value.type, value.span), out.label()
    for operand in value.operands:
        out.emit(Op.MOVE, operand.span, value_of(out, operand), result=result)
        if operand is not value.operands[-1]:
            out.jump(Op.GOTOF if value.is_and else Op.GOTOT, operand.span, end, result)
    out.place(end)
    return result


@lowers(tree.Choice)
def choice(out: Emitter, value: tree.Choice) -> Address:
    result = None if value.type is VOID else holder(out, value.type, value.span)

    def arm(chosen: tree.Value) -> None:
        address = value_of(out, chosen)
        if result:
            result.span = chosen.span
            result.store(address)

    otherwise, end, last = out.label(), out.label(), value.otherwise
    jump_if(out, value.condition, False, otherwise)
    arm(value.then)
    if type(last) is not tree.After or last.block or last.value:
        out.jump(Op.GOTO, out.quads[-1].span, end)
    out.place(otherwise)
    arm(last)
    out.place(end)
    return result.load() if result else NOTHING


@lowers(tree.After)
def after(out: Emitter, value: tree.After) -> Address:
    block(out, value.block)
    return value_of(out, value.value) if value.value else NOTHING


@lowers(tree.Holding)
def holding(out: Emitter, value: tree.Holding) -> Address:
    out.given[value.given] = kept(out, value_of(out, value.value), value.value, value.body.effects)
    return value_of(out, value.body)


@lowers(tree.Change)
def change(out: Emitter, value: tree.Change) -> Address:
    location, effects = locate(out, value.target, value.value.effects), value.value.effects
    if value.old:
        effects = tree.ANYTHING_CHANGES if value.gives_old else effects
        out.given[value.old] = kept(out, location.load(), value.target, effects)
    new = value_of(out, value.value)
    location.store(new)
    return out.given[value.old] if value.old and value.gives_old else new


def fill(out: Emitter, array: Slice, value: tree.Elements, is_zero: bool = False) -> None:
    """Store the elements of a list. An array that `is_zero` need not be given its zeros."""
    is_zero = is_zero and not array.array.flags
    items = {at: item for at, item in value.items.items() if not (is_zero and is_blank(item))}
    lazily = (value_of(out, item) for item in items.values())
    addresses = lazily if value.in_turn else values_of(out, list(items.values()))
    if not is_zero and len(items) < math.prod(value.shape):
        array.reset()
    for offset, item in zip(items, addresses, strict=True):
        array.element(out.number(offset)).store(item)


def is_blank(value: tree.Value) -> bool:
    """Whether it is the zero that every cell starts with, which -0.0 is not."""
    while type(value) is Apply and value.operation is None:
        value = value.operands[0]
    return type(value) is tree.Constant and not value.value and str(value.value) != "-0.0"


@lowers(tree.Elements)
def elements(out: Emitter, value: tree.Elements) -> Address:
    array = holder(out, value.type, value.span)
    assert type(array) is Slice
    fill(out, array, value)
    return array.load()
