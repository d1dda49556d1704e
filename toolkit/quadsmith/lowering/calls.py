"""Lowers calls of functions and methods, and the arguments of built-ins."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir.addresses import NOTHING, Address
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from ..checking import tree
from ..checking.symbols import VariableSymbol
from ..checking.tree import Value
from ..library.overloads import Overload, Slot
from ..types import NIL, VOID, Type, array_of, is_copied_record, is_open
from .emitter import Argument, Emitter
from .places import Slice, copy_of
from .values import is_fresh, kept, later_effects, locate, lowers, object_of, value_of


@lowers(tree.Invoke)
def invoke(out: Emitter, value: tree.Invoke) -> Address:
    function, given = value.function, value.arguments
    rows = zip(given, function.parameters, later_effects(given), strict=True)
    arguments = [_argument(out, *row) for row in rows]
    body = out.tables.bodies[function]
    if function.constructs and not value.is_virtual and _does_nothing(body, function.result):
        return NOTHING
    callee, op = out.tables.functions[function], Op.GOSUB
    if value.is_virtual:
        receiver, declared = arguments[0], out.tables.types.made_for(given[0].type)
        assert isinstance(receiver, Address) and function.slot is not None
        if receiver.heap_type is not declared:
            arguments[0] = out.compute(Op.MOVE, value.span, given[0].type, receiver)
        callee, op = declared.methods[function.slot], Op.DISPATCH
    result = out.invoke(callee, value.span, arguments, stored_result(value.type), op)
    return Slice(out, value.type, value.span, result).load() if value.shape else result


def _does_nothing(body: tree.Block, result: Type) -> bool:
    returns_nil = result is NIL and len(body) == 1 and type(body[0]) is tree.Leave
    gives = getattr(body[0], "value", None) if returns_nil else None
    return (not body and result is VOID) or type(gives) is tree.Constant


def stored_result(type_: Type) -> Type:
    """A function that can only give nil need not give anything."""
    return VOID if type_ is NIL else type_


def _argument(out: Emitter, value: Value, parameter: VariableSymbol, effects: int) -> Argument:
    if parameter.by_reference:
        if is_copied_record(parameter.type):
            return object_of(out, value, effects)
        return reference(out, value, parameter.type, effects)
    address, tracked = value_of(out, value), bool(out.tables.variables[parameter].flags)
    is_borrowed = is_copied_record(value.type.innermost) and (value.shape or not is_fresh(value))
    if is_borrowed or (value.shape and (effects or bool(address.flags) != tracked)):
        return copy_of(out, address, value.type, value.span, tracked)
    return kept(out, address, value, effects)


def reference(out: Emitter, value: Value, due: Type, effects: int) -> Argument:
    if value.type.shared and is_open(due):
        array = out.pinned(object_of(out, value), value.type, value.span)
        return Quad(Op.REF, array, out.number(0), span=value.span)
    return locate(out, value, effects, is_lent=True).reference(due)


def needs_reference(slot: Slot, value: Value) -> bool:
    if slot.by_reference or not slot.is_array:
        return slot.by_reference
    return value.type.shared or is_open(value.type) or (type(value) is tree.Element and value.flat)


def builtin_arguments(
    out: Emitter, overload: Overload, values: Sequence[Value], last: int = 0
) -> list[Argument]:
    """`last` says what can still change after they are evaluated."""
    rows = zip(
        overload.parameters[-len(values) :], values, later_effects(values, last), strict=False
    )
    return [builtin_argument(out, *row) for row in rows]


def builtin_argument(out: Emitter, slot: Slot, value: Value, effects: int = 0) -> Argument:
    if needs_reference(slot, value):
        return reference(out, value, array_of(slot.type) if slot.is_array else slot.type, effects)
    return kept(out, value_of(out, value), value, effects)
