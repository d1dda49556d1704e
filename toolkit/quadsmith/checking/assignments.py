"""Checks what is stored in a variable."""

from __future__ import annotations

from typing import Any

from .. import syntax
from ..types import UNKNOWN, VOID, Type, spell
from .context import Context, unknown
from .conversions import describe, first_element, fit
from .expressions import any_expression, array_literal, literal_shape, no_value, variable
from .tree import OPEN, Place, Value


def target(context: Context, node: Any) -> Value:
    if type(node) is not syntax.Variable:
        raise context.misbuilt(node, "a Variable to store in")
    return variable(context, node)


def assignment(context: Context, place: Value, node: Any) -> tuple[Value, Value]:
    """The place, which may have become its first element, and the value made to fit it."""
    name = place.variable.name if type(place) is Place else ""
    # The program has no variable of a hidden name, so its hint is used as a plain word.
    use = f"the {name}" if syntax.is_hidden(name) else f"the value for `{name}`"
    if type(node) is syntax.ArrayLiteral:
        return place, _from_list(context, place, node, use)

    value = any_expression(context, node)
    if value.type is VOID:
        return place, no_value(context, value.span)
    if value.shape is OPEN:
        return place, _filling(context, place, value)
    if not value.shape:
        place = first_element(context, place)
    elif place.shape and type(value) is Place and context.dialect.whole_arrays == "arguments":
        message = "a whole array cannot be assigned; copy it element by element"
        return place, context.error("shape-mismatch", message, value.span)
    return place, fit(context, value, place.type, place.shape, "assignment", use)


def _from_list(context: Context, place: Value, node: syntax.ArrayLiteral, use: str) -> Value:
    shape = literal_shape(node)
    # With a wrong shape the elements are still checked, but not against the place's type.
    type_: Type = place.type if shape == place.shape else UNKNOWN
    value = array_literal(context, node, type_)
    if shape is None or shape == place.shape or place.type is UNKNOWN:
        return value
    message = f"{use} must be {describe(place)}, but this list has the shape `{spell('', shape)}`"
    return context.error("shape-mismatch", message, node.span)


def _filling(context: Context, place: Value, value: Value) -> Value:
    """The built-in writes straight into the array, so no conversion can come between them."""
    if place.type is UNKNOWN:
        return unknown(value.span)
    message = f"this fills an array of `{value.type}`, but the target is {describe(place)}"
    if len(place.shape) != 1:
        return context.error("shape-mismatch", message, value.span)
    conversion = context.cube.conversion(value.type, place.type, "assignment")
    stored_alike = conversion and not conversion.op and value.type.storage is place.type.storage
    if value.type is not place.type and not stored_alike:
        return context.error("type-mismatch", message, value.span)
    return value
