"""Makes a value fit its use, or says why it does not."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce

from quadsmith_vm.ir.kinds import Kind, to_binary32
from quadsmith_vm.ir.opcodes import Op

from ..description.cube import conversion_opcode
from ..diagnostics.diagnostic import listed
from ..types import (
    BOOL,
    EMPTY,
    INT,
    NIL,
    TARGET,
    UNKNOWN,
    VOID,
    ArrayType,
    ClassType,
    TopType,
    Type,
    box_of,
    is_open,
    is_subtype,
    kind_of,
    with_shape,
)
from . import tree
from .context import Context, unknown
from .tree import Apply, Constant, Place, Value


def describe(value: Value) -> str:
    return f"`{value.type}`"


def is_shared_array(type_: Type) -> bool:
    return type(type_) is ArrayType and type_.shared


def first_element(context: Context, value: Value) -> Value:
    """The array's first element, in a dialect where it stands for that; else the value itself."""
    if value.type.shape and context.dialect.whole_arrays == "first-element":
        while isinstance(value, Place) and type(value.type) is ArrayType and value.shape:
            value = tree.Element(value, Constant(value.type.lower, INT, value.span), value.span)
    return value


def scalar(context: Context, value: Value, use: str) -> Value:
    """`use` names what needs it, as in "a condition"."""
    value = first_element(context, value)
    if value.type.shape:
        message = f"{use} must be a single value, but this is {describe(value)}"
        return context.error("shape-mismatch", message, value.span)
    return value


def fits(context: Context, source: Type, target: Type, where: str) -> bool:
    """Whether a `source` may stand for a `target` in one of the cube's contexts."""
    if source.shape or target.shape:
        if source.shape != target.shape or is_open(source):
            return False
        # An array type with a name of its own fits no other.
        is_named = "[" not in source.name or "[" not in target.name
        held, due = source.innermost, target.innermost
        is_converted = context.cube.conversion(held, due, where) is not None
        return source is target or (not is_named and (held is due or is_converted))
    if is_subtype(source, target) or context.cube.conversion(source, target, where):
        return True
    if type(target) is TopType:
        return type(source) is Type and source is not VOID
    if type(target) is ArrayType and target.shared:
        holds_nil = type(source) is ArrayType and source.element is NIL
        return source is EMPTY or (holds_nil and target.element.takes_nil)
    return False


def converted(context: Context, value: Value, target: Type, where: str) -> Value:
    """The value as a `target`, which it must fit. An array converts element by element."""
    source, span = value.type.innermost, value.span
    if source is target.innermost:
        return value
    target = target.innermost
    conversion = context.cube.conversion(source, target, where)
    if conversion is not None and conversion.op is not None:
        result = Apply(context.library.operator(conversion), [value], target, span)
    elif target.shared:
        return _as_reference(context, value, target)
    elif type(value) is Constant and kind_of(source).letter + kind_of(target).letter == "if":
        number = int(value.value)
        is_narrow = kind_of(target) is Kind.FLOAT32
        return Constant(to_binary32(number) if is_narrow else float(number), target, span)
    else:
        result = Apply(conversion_opcode(source, target), [value], target, span)
    result.type = with_shape(target, value.shape)
    result.each = bool(value.shape) and result.operation is not None
    return result


def _as_reference(context: Context, value: Value, target: Type) -> Value:
    span = value.span
    if type(value.type) is Type:
        value = tree.MakeRecord(box_of(value.type), {TARGET: value}, span)
    if is_subtype(value.type, target):
        return Apply(None, [value], target, span)
    if value.type is EMPTY and type(value) is not tree.MakeList:
        return tree.After([tree.Evaluate(span, value)], tree.MakeList(target, (), span), span)
    return with_elements(context, value, target)


def with_elements(context: Context, array: Value, target: Type) -> Value:
    """A new shared array of the type `target`, with the elements of another."""
    assert type(target) is ArrayType
    element, span = target.element, array.span
    if type(array) is tree.MakeList:
        items = [converted(context, item, element, "operand") for item in array.items]
        return tree.MakeList(target, items, span)
    source, index = tree.Given(array.type, span), tree.Given(INT, span)
    each = converted(context, tree.Element(source, index, span), element, "operand")
    length = Apply(Op.LENGTH, [source], INT, span)
    return tree.Holding(source, array, tree.Tabulate(target, length, index, each, span))


def nearest_type(context: Context, types: Iterable[Type]) -> Type | None:
    """The least type that all of them fit, if there is one."""

    def join(one: Type | None, other: Type) -> Type | None:
        if one is None or UNKNOWN in (one, other):
            return one and UNKNOWN
        bases = one.ancestors() if isinstance(one, ClassType) else [one]
        for candidate in (other, *bases, context.top):
            if candidate and all(fits(context, t, candidate, "operand") for t in (one, other)):
                return candidate
        return None

    first, *others = dict.fromkeys(types)
    start: Type | None = first
    return reduce(join, others, start)


def fit(context: Context, value: Value, type_: Type, where: str, use: str) -> Value:
    """The value as an assignment, argument or return needs it. Shape is checked before type."""
    if value.type is type_ and not type_.shape:
        return value
    if not type_.shape:
        value = first_element(context, value)
    if value.type is UNKNOWN or type_ is UNKNOWN:
        return unknown(value.span)
    if fits(context, value.type, type_, where):
        return converted(context, value, type_, where)
    if is_open(value.type) and is_open(type_):
        message = "an array of unknown length cannot be copied; copy it element by element"
        return context.error("shape-mismatch", message, value.span)
    code = "type-mismatch" if value.shape == type_.shape else "shape-mismatch"
    message = f"{use} must be `{type_}`, but this is {describe(value)}"
    is_namesake = value.type.name == type_.name
    notes = ["two types have this name"] * is_namesake + _about_division(context, value, type_)
    return context.error(code, message, value.span, notes)


def _about_division(context: Context, value: Value, due: Type) -> list[str]:
    """Where `/` gives a float for two ints, which is not so in C and Java."""
    if type(value) is not Apply or due.storage is not int or value.type.storage is not float:
        return []
    symbol = context.source.text[slice(*value.at)]
    if not any(cell.gives is value.type for cell in context.cube.lookup(symbol, due, due)):
        return []
    return [f"`{symbol}` gives a `{value.type}`, even for two of type `{due}`"]


def one_of(context: Context, value: Value, types: tuple[Type, ...], use: str) -> Value:
    """A scalar of one of those types."""
    if value.type in types:
        return value
    value = scalar(context, value, use)
    if value.type is UNKNOWN or value.type in types:
        return value
    message = f"{use} must be {listed([f'`{t}`' for t in types])}, but this is {describe(value)}"
    return context.error("type-mismatch", message, value.span)


def whole_number(context: Context, value: Value, use: str) -> Value:
    """A value of one of the types of indexes, as an int."""
    value = one_of(context, value, context.cube.indexes, use)
    is_int = kind_of(value.type).letter == "i" or value.type is UNKNOWN
    return value if is_int else Apply(Op.TO_INT, [value], INT, value.span)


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
    return Apply(Op.NE, [value, zero], BOOL, value.span)


def as_truth_value(context: Context, value: Value) -> Value:
    """A bool as the dialect has them: in its own type, or as 1 or 0."""
    type_ = context.own_type(BOOL)
    if type_ not in context.dialect.types:
        type_ = context.cube.conditions[0]
    if type_.storage is float:
        value = Apply(Op.TO_INT, [value], INT, value.span)
    return converted(context, value, type_, "operand")
