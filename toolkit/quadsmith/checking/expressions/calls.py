"""Checks calls of functions and methods."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from quadsmith_vm.ir.addresses import Span

from ... import syntax
from ...diagnostics.diagnostic import counted
from ...syntax import place_of
from ...types import UNKNOWN, RecordType
from ..context import Context, unknown
from ..conversions import fit
from ..dispatch import checks, expression
from ..symbols import FunctionSymbol
from ..tree import After, Invoke, Value
from .builtin_calls import call_builtin
from .places import class_named, implied_receiver, no_member
from .references import by_reference


@checks(syntax.Call)
def call(context: Context, node: syntax.Call) -> Value:
    name, at = node.name, place_of(node.name, node)
    receivers = [] if node.receiver is None else [node.receiver]
    arguments = values(context, [*receivers, *node.arguments])
    if not receivers and (function := context.function_named(name)):
        context.references.append((at, function))
        if function.slot is None:
            return invoke(context, function, arguments, node.span)
        receiver = implied_receiver(context, name, at)
        return invoke(context, function, arguments, node.span, receiver, is_virtual=True)
    if not receivers and context.shares_names and context.variable(name):
        return context.error("type-mismatch", f"`{name}` is a variable, so it cannot be called", at)

    named = context.library.named(name)
    if overloads := [o for o in named if receivers or not o.builtin.method]:
        return call_builtin(context, overloads, arguments, node.span, len(receivers))
    own = [] if receivers else [name for scope in context.scopes for name in scope.functions]
    notes = [f"the built-in `{name}` needs a receiver: {named[0]}"] if named else []
    what = "built-in" if receivers else "function"
    return context.undeclared(what, name, at, [*context.library.builtins, *own], notes)


@checks(syntax.MethodCall)
def method_call(context: Context, node: syntax.MethodCall) -> Value:
    name, at = node.name, place_of(node.name, node)
    named = class_named(context, node.receiver)
    receiver = Value(named, node.receiver.span) if named else expression(context, node.receiver)
    arguments, members = values(context, node.arguments), context.members.get(receiver.type)
    context.receivers[at[0]] = receiver.type
    if method := members and members.functions.get(name):
        context.references.append((at, method))
        if method.slot is None:
            return invoke(context, method, arguments, node.span)
        if named:
            return context.error("type-mismatch", f"`{name}` needs an object of `{named}`", at)
        return invoke(context, method, arguments, node.span, receiver, is_virtual=True)
    overloads = context.library.named(name)
    takes_records = any(isinstance(p.type, RecordType) for o in overloads for p in o.parameters[:1])
    if overloads and not named and (takes_records or not isinstance(receiver.type, RecordType)):
        return call_builtin(context, overloads, [receiver, *arguments], node.span, 1, False)
    return no_member(context, receiver.type, "method", name, at)


@checks(syntax.SuperCall)
def super_call(context: Context, node: syntax.SuperCall) -> Value:
    arguments, own = values(context, node.arguments), context.enclosing_class
    if own is None or (own.base is None and node.name):
        message = "this can only stand in a method of a class that has a base"
        return context.error("misplaced-statement", message, node.span)
    receiver = implied_receiver(context, node.name or "the constructor", node.span)
    members = context.members.get(own.base) if own.base else None
    if node.name is None:
        if members and members.constructor:
            return invoke(context, members.constructor, arguments, node.span, receiver)
        takes_none(context, f"the constructor of `{own.base or own}`", arguments, node.span)
        return After((), None, node.span)
    at, method = place_of(node.name, node), members and members.functions.get(node.name)
    if not method or method.slot is None:
        return no_member(context, own.base or own, "method", node.name, at)
    context.references.append((at, method))
    return invoke(context, method, arguments, node.span, receiver)


def values(context: Context, nodes: Sequence[Any]) -> list[Value]:
    return [expression(context, node) for node in nodes]


def takes_none(context: Context, what: str, arguments: list[Value], span: Span) -> None:
    if arguments:
        context.error(
            "argument-count", f"{what} takes 0 arguments, but gets {len(arguments)}", span
        )


def invoke(
    context: Context,
    function: FunctionSymbol,
    arguments: list[Value],
    span: Span,
    receiver: Value | None = None,
    is_virtual: bool = False,
) -> Value:
    name, parameters = function.name, function.parameters[bool(receiver) :]
    if len(arguments) != len(parameters):
        message = (
            f"`{name}` takes {counted(len(parameters), 'argument')}, but gets {len(arguments)}"
        )
        context.error("argument-count", message, span, (), [("declared here", function.span)])
        return Value(function.result, span)
    if receiver and receiver.type is UNKNOWN:
        return unknown(span)
    passed = [receiver] if receiver else []
    for given, due in zip(arguments, parameters, strict=True):
        use = f"`{due.name}` of `{name}`"
        if due.by_reference:
            passed.append(by_reference(context, given, due.type, use))
        else:
            passed.append(fit(context, given, due.type, "argument", use))
    result = Invoke(function, passed, span)
    result.is_virtual = is_virtual
    return result
