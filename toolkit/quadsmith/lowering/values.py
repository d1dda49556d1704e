"""Finds the function that lowers a value, and keeps values in their order of evaluation.

Each such function emits the quads and gives the address that holds the result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from quadsmith_vm.ir.addresses import Address, Segment
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..checking.tree import Value
from ..types import NIL, ArrayType, RecordType, is_copied_record, is_open
from .emitter import Emitter
from .places import Cell, FieldOf, Location, Slice, copy_of, whole

Rule = TypeVar("Rule", bound=Callable[..., Any])
_RULES: dict[type, Callable[[Emitter, Any], Any]] = {}


def lowers(*node_classes: type) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES.update(dict.fromkeys(node_classes, rule))
        return rule

    return register


def value_of(out: Emitter, value: Value) -> Address:
    address: Address = _RULES[type(value)](out, value)
    # Only the constant nil is of every type.
    return out.tables.constant(0, NIL) if value.type is NIL else address


def block(out: Emitter, statements: tree.Block) -> None:
    for statement in statements:
        _RULES[type(statement)](out, statement)


def later_effects(values: Sequence[Value], last: int = 0) -> list[int]:
    """For each value, what those after it can change."""
    later = [last] * len(values)
    for index in range(len(values) - 1, 0, -1):
        later[index - 1] = max(later[index], values[index].effects)
    return later


def values_of(out: Emitter, values: Sequence[Value], first: Address | None = None) -> list[Address]:
    """Evaluate left to right. `first` is the first value, if that has been evaluated already."""
    addresses: list[Address] = []
    for value, effects in zip(values, later_effects(values), strict=True):
        address = first if first and not addresses else value_of(out, value)
        addresses.append(kept(out, address, value, effects) if effects else address)
    return addresses


def kept(out: Emitter, address: Address, value: Value, effects: int) -> Address:
    """The value's address, or a copy if something with those effects could change what it holds."""
    if not effects or is_open(value.type):
        return address
    is_borrowed = is_copied_record(value.type.innermost) and not is_fresh(value)
    may_change = is_borrowed or _may_change(out, address, effects)
    return copy_of(out, address, value.type, value.span) if may_change else address


def _may_change(out: Emitter, address: Address, effects: int) -> bool:
    if not effects or address.segment in (Segment.TEMPORARY, Segment.CONSTANT):
        return False
    return effects == tree.ANYTHING_CHANGES or address not in out.own


def is_fresh(value: Value) -> bool:
    """Whether nothing else refers to the record that it gives."""
    return type(value) in (tree.MakeRecord, tree.Invoke)


def object_of(out: Emitter, value: Value, effects: int = 0) -> Address:
    """A reference that is known to be of the value's type, and that those effects leave alone."""
    address = value_of(out, value)
    is_typed = address.heap_type is out.tables.types.referred_by(value.type)
    if is_typed and not _may_change(out, address, effects):
        return address
    return out.compute(Op.MOVE, value.span, value.type, address)


def locate(out: Emitter, place: Value, effects: int = 0, is_lent: bool = False) -> Location:
    """Evaluate the way to a place, left to right. It stays the same place despite those effects."""
    span = place.span
    if type(place) is tree.Whole:
        return whole(out, place.type, span, out.tables.variables[place.variable])
    if not isinstance(place, tree.Element | tree.Member):
        return whole(out, place.type, span, value_of(out, place))
    base, container = place.base, place.base.type
    before_index = max(effects, place.index.effects) if type(place) is tree.Element else effects
    if container.shape:
        array = locate(out, base, before_index)
        assert type(place) is tree.Element and type(array) is Slice
        index = value_of(out, place.index)
        if place.flat or not array.is_proven:
            index = kept(out, index, place.index, effects)
        return array.index(index, place.index.span, span, place.flat)
    address = object_of(out, base, before_index)
    if is_lent:
        address = out.pinned(address, container, span)
    if type(place) is tree.Member:
        assert isinstance(container, RecordType)
        return FieldOf(out, container, place.name, span, address).opened()
    assert type(place) is tree.Element and type(container) is ArrayType
    index = kept(out, value_of(out, place.index), place.index, effects)
    return Cell(out, place.type, span, address, index, container.lower).opened()


@lowers(tree.Whole, tree.Element, tree.Member)
def load(out: Emitter, place: tree.Place) -> Address:
    return locate(out, place).load()


@lowers(tree.Constant)
def constant(out: Emitter, value: tree.Constant) -> Address:
    return out.tables.constant(value.value, value.type)


@lowers(tree.Given)
def given(out: Emitter, value: tree.Given) -> Address:
    return out.given[value]


def jump_if(out: Emitter, condition: Value, outcome: bool, label: int) -> None:
    """Jump to the label if the condition has that outcome, and otherwise fall through."""
    if type(condition) is tree.Apply and condition.operation is Op.NOT:
        jump_if(out, condition.operands[0], not outcome, label)
    elif type(condition) is tree.Logical:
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
