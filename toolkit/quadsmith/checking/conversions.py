"""Makes a value fit its use, or says why it does not."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Shape
from quadsmith_vm.ir.opcodes import Op

from ..description.cube import conversion_opcode
from ..diagnostics.diagnostic import listed
from ..types import BOOL, INT, UNKNOWN, Type, spell
from .context import Context, unknown
from .tree import Apply, Constant, Place, Value


def describe(value: Value) -> str:
    return f"`{spell(value.type, value.shape)}`"


def first_element(context: Context, value: Value) -> Value:
    """The array's first element, in a dialect where it stands for that; else the value itself."""
    if value.shape and context.dialect.whole_arrays == "first-element" and type(value) is Place:
        return Place(value.variable, [Constant(0, INT, value.span)] * len(value.shape), value.span)
    return value


def scalar(context: Context, value: Value, use: str) -> Value:
    """`use` names what needs it, as in "a condition"."""
    value = first_element(context, value)
    if value.shape:
        message = f"{use} must be a single value, but this is {describe(value)}"
        return context.error("shape-mismatch", message, value.span)
    return value


def converted(context: Context, value: Value, target: Type, where: str) -> Value:
    """The value as a `target`, which the cube must allow. An array converts element by element."""
    if value.type is target:
        return value
    conversion = context.cube.conversion(value.type, target, where)
    if conversion is not None and conversion.op is not None:
        result = Apply(context.library.operator(conversion), [value], target, (), value.span)
    elif type(value) is Constant and (value.type.storage, target.storage) == (int, float):
        return Constant(float(value.value), target, value.span)
    else:
        result = Apply(conversion_opcode(value.type, target), [value], target, (), value.span)
    result.shape = value.shape
    result.each = bool(value.shape) and result.operation is not None
    return result


def fit(context: Context, value: Value, type_: Type, shape: Shape, where: str, use: str) -> Value:
    """The value as an assignment, argument or return needs it. Shape is checked before type."""
    if not shape:
        value = first_element(context, value)
    if value.type is UNKNOWN or type_ is UNKNOWN:
        return unknown(value.span)
    if value.shape == shape and (
        value.type is type_ or context.cube.conversion(value.type, type_, where)
    ):
        return converted(context, value, type_, where)
    code = "type-mismatch" if value.shape == shape else "shape-mismatch"
    message = f"{use} must be `{spell(type_, shape)}`, but this is {describe(value)}"
    return context.error(code, message, value.span)


def one_of(context: Context, value: Value, types: tuple[Type, ...], use: str) -> Value:
    """A scalar of one of those types."""
    value = scalar(context, value, use)
    if value.type is UNKNOWN or value.type in types:
        return value
    message = f"{use} must be {listed([f'`{t}`' for t in types])}, but this is {describe(value)}"
    return context.error("type-mismatch", message, value.span)


def truth(value: Value) -> Value:
    """A bool or a number as a bool."""
    if value.type.storage is bool or value.type is UNKNOWN:
        return value
    # A comparison that was made 1 or 0 need not be compared with 0.
    if type(value) is Apply and value.operation is Op.TO_INT:
        inner = value.operands[0]
        if inner.type.storage is bool:
            if type(inner) is Apply:
                # Its cell now stands in for the number's, in listings and a manual's addresses.
                inner.type = Type(value.type.name, bool)
            return inner
    zero = Constant(value.type.storage(), value.type, value.span)
    return Apply(Op.NE, [value, zero], BOOL, (), value.span)
