"""Checks printing and reading."""

from __future__ import annotations

from ... import syntax
from ...types import UNKNOWN, is_open
from .. import tree
from ..context import Context
from ..conversions import describe, scalar
from ..dispatch import checks, expression, statements
from ..expressions.assignments import target


@checks(syntax.Print)
def write(context: Context, node: syntax.Print) -> tree.Block:
    if not isinstance(node.separator, str):
        raise context.misbuilt(node.separator, "a string as the separator")
    items = []
    for item in node.items:
        value = expression(context, item)
        if context.dialect.whole_arrays == "arguments":
            value = scalar(context, value, "what is printed")
        if value.type is UNKNOWN:
            continue
        printer = context.library.printer_of(value.type)
        if printer is None and value.type.storage not in (int, str):
            context.error("type-mismatch", f"{describe(value)} cannot be printed", value.span)
        items.append((value, printer))
    return [tree.Write(node.span, items, node.separator, node.end_line, node.evaluate_first)]


@checks(syntax.Read)
def read(context: Context, node: syntax.Read) -> tree.Block:
    checked, prompt = [], statements(context, node.prompt)
    for item in node.targets:
        place = target(context, item)
        if context.dialect.whole_arrays != "values" or is_open(place.type):
            place = scalar(context, place, "what is read")
        if not isinstance(place, tree.Place) or place.type is UNKNOWN:
            continue
        if reader := context.library.reader(place.type.innermost):
            checked.append(tree.Input(item.span, place, reader, prompt))
        else:
            context.error("type-mismatch", f"{describe(place)} cannot be read", place.span)
    return checked
