"""Checks what is stored in a variable, an element or a field."""

from __future__ import annotations

from typing import Any

from ... import syntax
from ...syntax import is_hidden, place_of
from ...types import UNKNOWN, VOID, kind_of
from .. import tree
from ..context import Context, unknown
from ..conversions import describe, first_element, fit, scalar
from ..dispatch import any_expression, checks, expression, is_filling, no_value
from ..tree import Place, Value
from .literals import list_for
from .operators import apply_operator
from .references import writable


def target(context: Context, node: Any) -> Value:
    if not isinstance(node, syntax.Expression):
        raise context.misbuilt(node, "a Variable to store in")
    problem = "only a variable, an element of an array or a field can be assigned"
    return writable(context, expression(context, node), problem)


@checks(syntax.Assign)
def assign(context: Context, node: syntax.Assign) -> tree.Block:
    place, value = assignment(context, target(context, node.target), node.value)
    if not isinstance(place, Place):
        return []
    return [tree.Store(node.span, place, value, node.value_first)]


@checks(syntax.Update)
def update(context: Context, node: syntax.Update) -> Value:
    place = scalar(context, target(context, node.target), "the target")
    old, value = tree.Given(place.type, place.span), expression(context, node.value)
    if node.operator:
        at = place_of(node.operator, node)
        value = apply_operator(context, node.operator, [old, value], node.span, at, False)
    value = fit(context, value, place.type, "assignment", _use(place))
    if not isinstance(place, Place):
        return unknown(node.span)
    needs_old = node.operator or node.gives_old
    return tree.Change(place, old if needs_old else None, value, node.gives_old, node.span)


def assignment(context: Context, place: Value, node: Any) -> tuple[Value, Value]:
    """The place, which may have become its first element, and the value made to fit it."""
    if type(node) is syntax.ArrayLiteral:
        return place, list_for(context, node, place.type, _use(place))
    value = any_expression(context, node)
    if value.type is place.type and not value.type.shape:
        return place, value
    if value.type is VOID:
        return place, no_value(context, node, value.span)
    if is_filling(value):
        return place, _filling(context, place, value)
    if not value.shape:
        place = first_element(context, place)
    elif place.shape and isinstance(value, Place) and context.dialect.whole_arrays == "arguments":
        message = "a whole array cannot be assigned; copy it element by element"
        return place, context.error("shape-mismatch", message, value.span)
    return place, fit(context, value, place.type, "assignment", _use(place))


def _use(place: Value) -> str:
    while type(place) is tree.Element:
        place = place.base
    if type(place) is tree.Whole:
        name = place.variable.name
        # The program has no variable of a hidden name, so its hint is used as a plain word.
        return f"the {name}" if is_hidden(name) else f"the value for `{name}`"
    is_named = type(place) is tree.Member and place.name.isidentifier()
    return f"the value for `{getattr(place, 'name', '')}`" if is_named else "the value"


def _filling(context: Context, place: Value, value: Value) -> Value:
    """The built-in writes straight into the array, so no conversion can come between them."""
    if place.type is UNKNOWN:
        return unknown(value.span)
    given, due = value.type.innermost, place.type.innermost
    message = f"this fills an array of `{given}`, but the target is {describe(place)}"
    if len(place.shape) != 1 or not place.shape[0]:
        return context.error("shape-mismatch", message, value.span)
    conversion = context.cube.conversion(given, due, "assignment")
    stored_alike = conversion and not conversion.op and kind_of(given) is kind_of(due)
    if given is not due and not stored_alike:
        return context.error("type-mismatch", message, value.span)
    return value
