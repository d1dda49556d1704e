"""Checks statements. A rule gives the checked statements for its node, or none after an error."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

from .. import syntax
from ..parsing.nesting import MAX_NESTING
from ..syntax import flatten
from ..types import UNKNOWN, VOID
from . import tree
from .assignments import assignment, target
from .context import Context
from .conversions import describe, fit, one_of, scalar, truth
from .expressions import any_expression, expression
from .symbols import VariableSymbol
from .tree import Block, Place, Value
from .variables import declare, declared_type

Rule = TypeVar("Rule", bound=Callable[..., Block])
_RULES: dict[type, Callable[[Context, Any], Block]] = {}


def checks(*node_classes: type) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES.update(dict.fromkeys(node_classes, rule))
        return rule

    return register


def statements(context: Context, nodes: Any) -> list[tree.Statement]:
    checked: list[tree.Statement] = []
    for node in flatten(nodes):
        if isinstance(node, syntax.Expression):
            checked.append(tree.Evaluate(node.span, any_expression(context, node)))
        elif type(node) in _RULES:
            checked += _RULES[type(node)](context, node)
        else:
            raise context.misbuilt(node, "a statement")
    return checked


def _block(context: Context, nodes: Any, owner: syntax.Node, loops: int = 0) -> Block:
    # Brackets were counted before parsing, but a block need not have any.
    if context.depth >= MAX_NESTING:
        context.error("too-large", f"blocks nest more than {MAX_NESTING} deep", owner.span)
        return []
    context.depth += 1
    context.loops += loops
    with context.scope({}) if context.dialect.block_scopes else nullcontext():
        checked = statements(context, nodes)
    context.depth -= 1
    context.loops -= loops
    return checked


def _condition(context: Context, node: Any) -> Value:
    value = expression(context, node)
    return truth(one_of(context, value, context.cube.conditions, "a condition"))


@checks(syntax.Declare)
def declaration(context: Context, node: syntax.Declare) -> Block:
    # The name is not yet visible in its own initial value.
    value = None
    if node.type is None and node.initial is not None:
        value = expression(context, node.initial)
        type_, shape = value.type, value.shape
    else:
        type_, shape = declared_type(context, node, "variable")
        if node.initial is not None:
            slot = VariableSymbol(node.name, type_, shape, node.span, None)
            place, value = assignment(context, Place(slot, (), node.span), node.initial)
            if place.shape != shape:
                value = fit(context, value, type_, shape, "assignment", "the initial value")
    symbol = declare(context, node, type_, shape)
    if symbol.owner is not None:
        symbol.owner.locals.append(symbol)
    if value is not None:
        return [tree.Store(node.span, Place(symbol, (), symbol.span), value)]
    return [tree.Reset(node.span, symbol)] if context.loops else []


@checks(syntax.Assign)
def assign(context: Context, node: syntax.Assign) -> Block:
    place, value = assignment(context, target(context, node.target), node.value)
    return [tree.Store(node.span, place, value)] if type(place) is Place else []


@checks(syntax.Block)
def scoped(context: Context, node: syntax.Block) -> Block:
    with context.scope({}):
        return statements(context, node.body)


@checks(syntax.If)
def branch(context: Context, node: syntax.If) -> Block:
    arms = [(_condition(context, test), _block(context, body, node)) for test, body in node.arms]
    otherwise = _block(context, node.otherwise, node) if node.otherwise else ()
    return [tree.Branch(node.span, arms, otherwise)]


@checks(syntax.Loop)
def loop(context: Context, node: syntax.Loop) -> Block:
    # In the order of the text, since the body may declare what a later condition uses.
    condition = None
    if node.condition is not None and node.test_first:
        condition = _condition(context, node.condition)
    body = _block(context, node.body, node, loops=1)
    step = _block(context, node.step, node) if node.step else ()
    if node.condition is not None and not node.test_first:
        condition = _condition(context, node.condition)
    return [tree.Repeat(node.span, condition, body, step, node.test_first)]


@checks(syntax.ForEach)
def for_each(context: Context, node: syntax.ForEach) -> Block:
    place = scalar(context, target(context, node.variable), "a loop's variable")
    array = expression(context, node.array)
    if array.type is not UNKNOWN and len(array.shape) != 1:
        message = f"the loop needs an array of one dimension, but this is {describe(array)}"
        context.error("shape-mismatch", message, array.span)
    elif place.type is not array.type and UNKNOWN not in (place.type, array.type):
        message = f"the elements are `{array.type}`, but this variable is `{place.type}`"
        context.error("type-mismatch", message, place.span)
    body = _block(context, node.body, node, loops=1)
    return [tree.Each(node.span, place, array, body)] if type(place) is Place else []


@checks(syntax.Break, syntax.Continue)
def jump(context: Context, node: syntax.Node) -> Block:
    if not context.loops:
        context.error("misplaced-statement", "this can only stand inside a loop", node.span)
    return [tree.Jump(node.span, type(node) is syntax.Break)]


@checks(syntax.Return)
def leave(context: Context, node: syntax.Return) -> Block:
    name, result = context.function.name, context.function.result
    value = None if node.value is None else expression(context, node.value)
    if not context.may_return:
        context.error("misplaced-statement", "this can only stand inside a function", node.span)
    elif value is None:
        if result is not VOID and result is not UNKNOWN:
            context.error("type-mismatch", f"`{name}` must return `{result}`", node.span)
    elif result is not VOID:
        value = fit(context, value, result, (), "return", f"the result of `{name}`")
    elif value.type is not UNKNOWN:
        context.error("type-mismatch", f"`{name}` is void, so it returns no value", value.span)
    return [tree.Leave(node.span, value)]


@checks(syntax.Print)
def write(context: Context, node: syntax.Print) -> Block:
    if not isinstance(node.separator, str):
        raise context.misbuilt(node.separator, "a string as the separator")
    items = []
    for item in node.items:
        value = expression(context, item)
        if context.dialect.whole_arrays == "arguments":
            value = scalar(context, value, "what is printed")
        if value.type is not UNKNOWN:
            items.append((value, context.library.printer(value.type, bool(value.shape))))
    return [tree.Write(node.span, items, node.separator, node.end_line, node.evaluate_first)]


@checks(syntax.Read)
def read(context: Context, node: syntax.Read) -> Block:
    checked, prompt = [], statements(context, node.prompt)
    for item in node.targets:
        place = target(context, item)
        if context.dialect.whole_arrays != "values":
            place = scalar(context, place, "what is read")
        if type(place) is Place:
            reader = context.library.reader(place.type)
            checked.append(tree.Input(item.span, place, reader, prompt))
    return checked


@checks(syntax.Function)
def nested_function(context: Context, node: syntax.Function) -> Block:
    context.error("misplaced-statement", "a function cannot be declared in a block", node.span)
    return []
