"""Checks what is written to: the target of an assignment, and an argument passed by reference."""

from __future__ import annotations

from ...types import UNKNOWN, ArrayType, Type, is_open
from ..context import Context, unknown
from ..conversions import describe
from ..symbols import FieldSymbol
from ..tree import Constant, Member, Place, Value, Whole, root_of


def writable(context: Context, value: Value, problem: str) -> Value:
    """The value, if it is a place that may change. `problem` is the error if it is no place."""
    if value.type is UNKNOWN:
        return value
    if name := _fixed_name(context, value):
        return context.error("type-mismatch", f"`{name}` cannot be changed", value.span)
    if type(value) is Constant:
        return context.error("type-mismatch", "a constant cannot be changed", value.span)
    if not isinstance(root_of(value), Place):
        return context.error("type-mismatch", problem, value.span)
    return value


def _fixed_name(context: Context, place: Value) -> str:
    root = root_of(place)
    if type(root) is Whole:
        return root.variable.name if root.variable.read_only else ""
    if type(root) is Member and (members := context.members.get(root.base.type)):
        field = members.variables.get(root.name)
        if type(field) is FieldSymbol and field.read_only and not context.function.constructs:
            return root.name
    return ""


def lend(value: Value) -> Value:
    if type(root := root_of(value)) is Whole:
        root.variable.is_lent = True
    return value


def by_reference(context: Context, value: Value, due: Type, use: str) -> Value:
    """An argument whose cells the callee works on, so that nothing can be converted."""
    if not is_open(due):
        value = writable(context, value, f"{use} is passed by reference, so it must be a variable")
    given = value.type
    if UNKNOWN in (given, due):
        return unknown(value.span)
    if type(given) is ArrayType and type(due) is ArrayType and is_open(due):
        # The rows of a shared array do not lie side by side.
        is_same = given.element is due.element and not (given.shared and given.element.shape)
    else:
        is_same = given is due
    if is_same:
        return lend(value)
    is_alike = len(given.shape) == len(due.shape) and given.shape[1:] == due.shape[1:]
    code = (
        "type-mismatch"
        if is_alike and (is_open(due) or given.shape == due.shape)
        else "shape-mismatch"
    )
    message = f"{use} must be `{due}`, but this is {describe(value)}"
    return context.error(code, message, value.span, ["it is passed by reference"])
