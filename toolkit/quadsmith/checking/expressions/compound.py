"""Checks the expressions that choose between others, or hold statements."""

from __future__ import annotations

from ... import syntax
from ...syntax import flatten
from ...types import UNKNOWN, VOID, is_open
from .. import tree
from ..context import Context, unknown
from ..conversions import converted, describe, fit, nearest_type
from ..dispatch import any_expression, checks, condition, expression, statements
from ..symbols import Scope
from ..tree import After, Value
from ..type_expressions import resolve


@checks(syntax.Conditional)
def conditional(context: Context, node: syntax.Conditional) -> Value:
    test, then = condition(context, node.condition), any_expression(context, node.then)
    if node.otherwise is None:
        then = _without_value(context, then, "a branch without an alternative")
        return tree.Choice(test, then, After((), None, node.span), node.span)
    otherwise = any_expression(context, node.otherwise)
    type_ = nearest_type(context, [then.type, otherwise.type])
    if type_ is UNKNOWN:
        return unknown(node.span)
    if type_ is None or is_open(type_):
        first, second = (
            "no value" if arm.type is VOID else describe(arm) for arm in (then, otherwise)
        )
        message = f"this branch gives {second}, but the other gives {first}"
        related = [("the other branch", then.span)]
        return context.error("type-mismatch", message, otherwise.span, (), related)
    then, otherwise = (converted(context, arm, type_, "operand") for arm in (then, otherwise))
    return tree.Choice(test, then, otherwise, node.span)


@checks(syntax.Compound)
def compound(context: Context, node: syntax.Compound) -> Value:
    body = list(flatten(node.body))
    last = body.pop() if body and isinstance(body[-1], syntax.Expression) else None
    with context.scope():
        block = statements(context, body)
        value = last and any_expression(context, last)
    return After(block, value, node.span) if block or value is None else value


@checks(syntax.Let)
def let(context: Context, node: syntax.Let, is_global: bool = False) -> Value:
    """One that is an item of the module runs only once, so its names can be global."""
    scope = Scope(context.function, is_global)
    scope.may_hide = True
    with context.scope(scope):
        block = statements(context, node.declarations)
        if is_global and type(node.body) is syntax.Let:
            value = let(context, node.body, is_global)
        else:
            value = any_expression(context, node.body)
    return After(block, value, node.span)


@checks(syntax.Expect)
def expect(context: Context, node: syntax.Expect) -> Value:
    if node.type is VOID:
        return _without_value(context, any_expression(context, node.value), node.what)
    value = expression(context, node.value)
    return fit(context, value, resolve(context, node.type), "assignment", node.what)


def _without_value(context: Context, value: Value, what: str) -> Value:
    if value.type is VOID or value.type is UNKNOWN:
        return value
    message = f"{what} must give no value, but this is {describe(value)}"
    return context.error("type-mismatch", message, value.span)
