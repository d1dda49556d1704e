"""Checks expressions."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith_vm.ir.addresses import INT_MAX, INT_MIN, Shape

from .. import syntax
from ..diagnostics.diagnostic import COMPILE_CODES, counted, listed
from ..parsing.nesting import MAX_NESTING
from ..syntax import place_of
from ..types import UNKNOWN, VOID, Type, spell
from .builtin_calls import call_builtin
from .context import Context, unknown
from .conversions import fit, one_of, scalar
from .operators import apply_operator
from .symbols import FunctionSymbol
from .tree import OPEN, Constant, Elements, Invoke, Place, Value

Rule = TypeVar("Rule", bound=Callable[..., Value])
_RULES: dict[type, Callable[[Context, Any], Value]] = {}

# Brackets are counted before parsing, so this only stops the likes of `- - - x`. It leaves room
# for an operator of each precedence between one bracket and the next.
_DEEPEST = 9 * MAX_NESTING


def checks(node_class: type) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES[node_class] = rule
        return rule

    return register


def expression(context: Context, node: Any) -> Value:
    """An expression whose value is used."""
    value = any_expression(context, node)
    if value.type is VOID:
        return no_value(context, value.span)
    if value.shape is OPEN:
        message = "this gives any number of elements, so it can only be assigned to an array"
        return context.error("shape-mismatch", message, value.span)
    return value


def any_expression(context: Context, node: Any) -> Value:
    """Also a call that gives nothing, or any number of elements."""
    rule = _RULES.get(type(node))
    if rule is None:
        if isinstance(node, syntax.Print | syntax.Read):
            return no_value(context, node.span)
        raise context.misbuilt(node, "an expression")
    if context.depth >= _DEEPEST:
        return context.error("too-large", "this expression is nested too deeply", node.span)
    context.depth += 1
    value = rule(context, node)
    context.depth -= 1
    return value


def no_value(context: Context, span: tuple[int, int]) -> Value:
    return context.error("void-value", "this call gives no value that could be used", span)


@checks(syntax.Invalid)
def invalid(context: Context, node: syntax.Invalid) -> Value:
    if node.code not in COMPILE_CODES:
        raise context.misbuilt(node.code, f"a code of compile errors ({listed(COMPILE_CODES)})")
    return context.error(node.code, node.message, node.span)


@checks(syntax.Group)
def group(context: Context, node: syntax.Group) -> Value:
    return any_expression(context, node.inner)


@checks(syntax.Literal)
def literal(context: Context, node: syntax.Literal) -> Value:
    value = node.value
    if type(node.type) is not Type or type(value) is not node.type.storage:
        raise context.misbuilt(node, "a value that is stored as its type says")
    type_ = context.literal_types.get(node.type, node.type)
    if type(value) is int and not INT_MIN <= value <= INT_MAX:
        message = f"this number is too large for `{type_}`"
        return context.error("too-large", message, node.span, [f"the largest is {INT_MAX}"])
    if type(value) is float and math.isinf(value):
        message = f"this number is too large for `{type_}`"
        return context.error("too-large", message, node.span, ["the largest is about 1.8e308"])
    return Constant(value, type_, node.span)


@checks(syntax.Variable)
def variable(context: Context, node: syntax.Variable) -> Value:
    symbol = context.variable(node.name, place_of(node.name, node))
    allowed = context.cube.indexes
    indexes = [one_of(context, expression(context, i), allowed, "an index") for i in node.indexes]
    if symbol is None or symbol.type is UNKNOWN:
        return unknown(node.span)
    given, rank = len(indexes), len(symbol.shape)
    has_rows = context.dialect.whole_arrays == "values"
    if given > rank or (0 < given < rank and not has_rows):
        takes = counted(rank, "index", "indexes") if rank else "no index"
        message = f"`{symbol.name}` takes {takes}, but has {given}"
        declared = f"declared here as `{spell(symbol.type, symbol.shape)}`", symbol.span
        return context.error("shape-mismatch", message, node.span, (), [declared])
    return Place(symbol, indexes or (), node.span)


@checks(syntax.Unary)
def unary(context: Context, node: syntax.Unary) -> Value:
    operands, at = [expression(context, node.operand)], place_of(node.operator, node)
    return apply_operator(context, node.operator, operands, node.span, at, node.postfix)


@checks(syntax.Binary)
def binary(context: Context, node: syntax.Binary) -> Value:
    # A long sum leans to the left, so that side is walked with a loop.
    chain = [node]
    while type(inner := chain[-1].left) is syntax.Binary:
        chain.append(inner)
    value = expression(context, chain[-1].left)
    for link in reversed(chain):
        operands, at = [value, expression(context, link.right)], place_of(link.operator, link)
        value = apply_operator(context, link.operator, operands, link.span, at, False)
    return value


@checks(syntax.ArrayLiteral)
def array_literal(context: Context, node: syntax.ArrayLiteral, type_: Type | None = None) -> Value:
    """The elements must fit `type_`, or else be of the first one's type."""
    shape, leaves = _layout(node)
    items = [scalar(context, expression(context, leaf), "an element") for leaf in leaves]
    if shape is None:
        message = "a list needs at least one element, and its rows need the same number"
        return context.error("shape-mismatch", message, node.span)
    type_ = type_ or items[0].type
    items = [fit(context, item, type_, (), "assignment", "an element") for item in items]
    if type_ is UNKNOWN:
        return unknown(node.span)
    return Elements(items, type_, shape, node.span, node.in_turn)


def literal_shape(node: syntax.ArrayLiteral) -> Shape | None:
    return _layout(node)[0]


def _layout(node: Any) -> tuple[Shape | None, list[Any]]:
    """The shape of nested lists, None if they are ragged, and their scalars."""
    if type(node) is not syntax.ArrayLiteral:
        return (), [node]
    rows = [_layout(item) for item in node.items]
    shapes = {shape for shape, _ in rows}
    inner = shapes.pop() if len(shapes) == 1 else None
    leaves = [leaf for _, row in rows for leaf in row]
    return None if inner is None else (len(rows), *inner), leaves


@checks(syntax.Call)
def call(context: Context, node: syntax.Call) -> Value:
    name, at = node.name, place_of(node.name, node)
    receivers = [] if node.receiver is None else [node.receiver]
    arguments = [expression(context, argument) for argument in [*receivers, *node.arguments]]
    if not receivers and name in context.functions:
        context.references.append((at, context.functions[name]))
        return _invoke(context, context.functions[name], arguments, node)

    named = context.library.named(name)
    if overloads := [o for o in named if receivers or not o.builtin.method]:
        return call_builtin(context, overloads, arguments, node.span, len(receivers))
    known = list(context.library.builtins) + ([] if receivers else list(context.functions))
    notes = [f"the built-in `{name}` needs a receiver: {named[0]}"] if named else []
    context.undeclared("built-in" if receivers else "function", name, at, known, notes)
    return unknown(node.span)


def _invoke(
    context: Context, function: FunctionSymbol, arguments: list[Value], node: syntax.Call
) -> Value:
    name, parameters = function.name, function.parameters
    if len(arguments) != len(parameters):
        message = (
            f"`{name}` takes {counted(len(parameters), 'argument')}, but gets {len(arguments)}"
        )
        context.error("argument-count", message, node.span, (), [("declared here", function.span)])
        return Value(function.result, (), node.span)
    arguments = [
        fit(context, given, due.type, due.shape, "argument", f"`{due.name}` of `{name}`")
        for given, due in zip(arguments, parameters, strict=True)
    ]
    return Invoke(function, arguments, node.span)
