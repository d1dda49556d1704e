"""Computes constant expressions, with the arithmetic of the VM itself."""

from __future__ import annotations

import math
from typing import Any

from quadsmith_vm.ir.addresses import Scalar
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.state.faults import Fault

from ..types import ArrayType, kind_of
from . import tree
from .tree import Value


class NotConstant(Exception):
    """Only a run could give the value. `note` says why, if computing it failed."""

    def __init__(self, note: str = "", follows_error: bool = False) -> None:
        self.follows_error = follows_error
        self.notes = [note] if note else []


def constant_of(value: Value) -> Any:
    """The value of a scalar. Raises NotConstant."""
    match value:
        case tree.Constant():
            return value.value
        case tree.Apply() if not value.shape:
            return _applied(value)
        case tree.Logical():
            return (all if value.is_and else any)(map(constant_of, value.operands))
        case tree.Choice():
            return constant_of(value.then if constant_of(value.condition) else value.otherwise)
        case tree.Element() if not value.shape:
            values, offset = _part_of_constant(value)
            return values.get(offset, kind_of(value.type).zero)
    raise NotConstant(follows_error=type(value) is Value)


def constants_of(value: Value) -> dict[int, Scalar]:
    """The values of a scalar or an array, by their offsets."""
    items = value.items if type(value) is tree.Elements else {0: value}
    return {offset: constant_of(item) for offset, item in items.items()}


def _applied(value: tree.Apply) -> Any:
    from quadsmith_vm.engines.interp.constants import FOLDABLE, compute

    # A long sum leans to the left, so that side is walked with a loop.
    chain = [value]
    while chain[-1].operands and type(inner := chain[-1].operands[0]) is tree.Apply:
        chain.append(inner)
    operations = [link.operation or Op.MOVE for link in reversed(chain)]
    if not FOLDABLE.issuperset(operations) or any(link.type.shared for link in chain):
        raise NotConstant
    result = constant_of(chain[-1].operands[0])
    for link, op in zip(reversed(chain), operations, strict=True):
        assert isinstance(op, Op)
        kinds = kind_of(link.operands[0].type), kind_of(link.type)
        try:
            result = compute(op, *kinds, result, *map(constant_of, link.operands[1:]))
        except Fault as fault:
            raise NotConstant(f"computing it fails: {fault.message}") from None
    return result


def _part_of_constant(place: Value) -> tuple[dict[int, Scalar], int]:
    if type(place) is tree.Whole and place.variable.constant is not None:
        return place.variable.constant, 0
    if type(place) is not tree.Element:
        raise NotConstant
    array = place.base.type
    assert type(array) is ArrayType
    values, start = _part_of_constant(place.base)
    position = int(constant_of(place.index)) - array.lower
    if not 0 <= position < array.shape[0]:
        raise NotConstant("an index is out of range")
    return values, start + position * math.prod(place.shape)
