"""Checks literals: scalars, nil, and the lists that give an array its elements."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

from quadsmith_vm.ir.addresses import Shape
from quadsmith_vm.ir.kinds import Kind, is_character, to_binary32

from ... import syntax
from ...diagnostics.diagnostic import COMPILE_CODES, listed
from ...types import NIL, UNKNOWN, Type, kind_of, spell, with_shape
from ..context import Context, unknown
from ..conversions import fit, scalar
from ..dispatch import any_expression, checks, expression
from ..tree import Constant, Elements, Value


@checks(syntax.Invalid)
def invalid(context: Context, node: syntax.Invalid) -> Value:
    if node.code not in COMPILE_CODES:
        raise context.misbuilt(node.code, f"a code of compile errors ({listed(COMPILE_CODES)})")
    return context.error(node.code, node.message, node.span)


@checks(syntax.Group)
def group(context: Context, node: syntax.Group) -> Value:
    return any_expression(context, node.inner)


@checks(syntax.Nil)
def nil(context: Context, node: syntax.Nil) -> Value:
    return Constant(0, NIL, node.span)


@checks(syntax.Literal)
def literal(context: Context, node: syntax.Literal) -> Value:
    value, type_ = node.value, node.type
    if type(type_) is Type and type_.character and isinstance(value, str):
        if len(value) != 1:
            return context.error("type-mismatch", f"a `{type_}` is one character", node.span)
        value = ord(value)
    if type(type_) is not Type or type(value) is not type_.storage:
        raise context.misbuilt(node, "a value that is stored as its type says")
    type_, largest = context.own_type(type_), ""
    kind = kind_of(type_)
    if type(value) is float:
        value = to_binary32(value) if kind is Kind.FLOAT32 else value
        largest = f"about {'3.4e38' if type_.bits == 32 else '1.8e308'}" * math.isinf(value)
    elif type(value) is int and kind is Kind.CHAR:
        largest = "the code of the last character, 1114111" * (not is_character(value))
    elif type(value) is int and not kind.lowest <= value <= kind.highest:
        largest = str(kind.highest)
    if largest:
        message = f"this number is too large for `{type_}`"
        return context.error("too-large", message, node.span, [f"the largest is {largest}"])
    return Constant(value, type_, node.span)


@checks(syntax.ArrayLiteral)
def array_literal(context: Context, node: syntax.ArrayLiteral, type_: Type | None = None) -> Value:
    """The elements must fit `type_`, or else be of the first one's type."""
    shape, leaves = _layout(node)
    items = [_element(context, leaf) for leaf in leaves]
    if shape is None:
        message = "a list needs at least one element, and its rows need the same number"
        return context.error("shape-mismatch", message, node.span)
    type_ = type_ or items[0].type
    items = [fit(context, item, type_, "assignment", "an element") for item in items]
    if type_ is UNKNOWN:
        return unknown(node.span)
    return Elements(dict(enumerate(items)), with_shape(type_, shape), node.span, node.in_turn)


def list_for(context: Context, node: syntax.ArrayLiteral, target: Type, use: str) -> Value:
    """A list as the value of something of the type `target`."""
    if node.partial and target.shape and all(target.shape):
        items = {
            offset: fit(context, _element(context, leaf), target.innermost, "assignment", use)
            for offset, leaf in _spread(context, node, target.shape, 0)
        }
        return Elements(items, target, node.span, node.in_turn)
    if node.partial and target is UNKNOWN:
        return unknown(node.span)
    shape = _layout(node)[0]
    # With a wrong shape the elements are still checked, but not against the target's type.
    value = array_literal(context, node, target.innermost if shape == target.shape else UNKNOWN)
    if shape is None or shape == target.shape or target is UNKNOWN:
        return value
    message = f"{use} must be `{target}`, but this list has the shape `{spell('', shape)}`"
    return context.error("shape-mismatch", message, node.span)


def _element(context: Context, node: Any) -> Value:
    return scalar(context, expression(context, node), "an element")


def _layout(node: Any) -> tuple[Shape | None, list[Any]]:
    """The shape of nested lists, None if they are ragged, and their scalars."""
    if type(node) is not syntax.ArrayLiteral:
        return (), [node]
    rows = [_layout(item) for item in node.items]
    shapes = {shape for shape, _ in rows}
    inner = shapes.pop() if len(shapes) == 1 else None
    leaves = [leaf for _, row in rows for leaf in row]
    return None if inner is None else (len(rows), *inner), leaves


def _spread(
    context: Context, node: syntax.ArrayLiteral, shape: Shape, start: int
) -> Iterator[tuple[int, Any]]:
    """The scalars of a list with their offsets, by C's rule for braces that are left out.

    Each row takes the next item if that is a list, and otherwise as many items as it has room for.
    For `int[3][2]`, `{1, 2, {3}, 5}` gives the offsets 0, 1, 2 and 4.
    """
    waiting = deque(node.items)

    def fill(shape: Shape, start: int) -> Iterator[tuple[int, Any]]:
        size = math.prod(shape[1:])
        for offset in range(start, start + math.prod(shape), size):
            if not waiting:
                return
            if type(item := waiting[0]) is syntax.ArrayLiteral:
                waiting.popleft()
                yield from _spread(context, item, shape[1:], offset)
            elif shape[1:]:
                yield from fill(shape[1:], offset)
            else:
                yield offset, waiting.popleft()

    yield from fill(shape, start)
    if waiting:
        message = f"this list has room for only {math.prod(shape):,}, so this is one too many"
        context.error("shape-mismatch", message, waiting[0].span)
