"""Checks branches, loops, and the ways out of them."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Span
from quadsmith_vm.state.faults import RUN_TIME_CODES

from ... import syntax
from ...diagnostics.diagnostic import listed
from ...types import STRING, UNKNOWN, VOID
from .. import tree
from ..context import Context
from ..conversions import fit, whole_number
from ..dispatch import block, checks, condition, expression, statements
from ..tree import Apply, Block, Constant, Value


@checks(syntax.Block)
def scoped(context: Context, node: syntax.Block) -> Block:
    with context.scope():
        return statements(context, node.body)


@checks(syntax.If)
def branch(context: Context, node: syntax.If) -> Block:
    arms = [(condition(context, test), block(context, body, node)) for test, body in node.arms]
    otherwise = block(context, node.otherwise, node) if node.otherwise else ()
    return [tree.Branch(node.span, arms, otherwise)]


@checks(syntax.Loop)
def loop(context: Context, node: syntax.Loop) -> Block:
    # In the order of the text, since the body may declare what a later condition uses.
    test = None
    if node.condition is not None and node.test_first:
        test = condition(context, node.condition)
    body = block(context, node.body, node, loops=1)
    step = block(context, node.step, node) if node.step else ()
    if node.condition is not None and not node.test_first:
        test = condition(context, node.condition)
    return [tree.Repeat(node.span, test, body, step, node.test_first)]


@checks(syntax.Break, syntax.Continue)
def jump(context: Context, node: syntax.Node) -> Block:
    if not context.loops:
        context.error("misplaced-statement", "this can only stand inside a loop", node.span)
    return [tree.Jump(node.span, type(node) is syntax.Break)]


@checks(syntax.Return)
def leave(context: Context, node: syntax.Return) -> Block:
    function = context.function
    name, result = function.name, function.result
    value = None if node.value is None else expression(context, node.value)
    if not context.may_return:
        context.error("misplaced-statement", "this can only stand inside a function", node.span)
    elif value is None:
        if function.result_variable:
            value = tree.Whole(function.result_variable, node.span)
        elif result is not VOID and result is not UNKNOWN:
            context.error("type-mismatch", f"`{name}` must return `{result}`", node.span)
    elif result is not VOID:
        value = fit(context, value, result, "return", f"the result of `{name}`")
    elif value.type is not UNKNOWN:
        context.error("type-mismatch", f"`{name}` is void, so it returns no value", value.span)
    return [tree.Leave(node.span, value)]


@checks(syntax.Exit)
def exit_program(context: Context, node: syntax.Exit) -> Block:
    status = whole_number(context, expression(context, node.status), "the exit status")
    return [tree.Stop(node.span, Apply(context.library.exit, [status], VOID, node.span))]


@checks(syntax.Fail)
def fail(context: Context, node: syntax.Fail) -> Block:
    if node.code not in RUN_TIME_CODES:
        raise context.misbuilt(node.code, f"a code of run-time errors ({listed(RUN_TIME_CODES)})")
    message = expression(context, node.message)
    if message.type.storage is not str:
        message = fit(context, message, context.own_type(STRING), "argument", "the message")
    return [failure(context, message, node.code, node.span)]


def failure(context: Context, message: Value, code: str, span: Span) -> tree.Stop:
    operands = [message, Constant(code, message.type, span)]
    return tree.Stop(span, Apply(context.library.fail, operands, VOID, span))
