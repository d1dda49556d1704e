"""Checks declarations that see one another, and with that, a whole program.

A group is checked in rounds, so that order does not matter: the names of types, the constants, the
types themselves, the headers of functions and methods, the variables and statements, and last the
bodies.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from quadsmith_vm.ir.addresses import Span

from ... import syntax
from ...syntax import flatten
from ...types import VOID, ArrayType, ClassType, array_of, is_open
from .. import tree
from ..context import Context
from ..dispatch import after_rules, checks, statements
from ..expressions.compound import let
from ..symbols import START, FunctionSymbol, VariableSymbol
from .classes import ClassChecker
from .functions import Header
from .types import TypeGroup


def check_module(context: Context, module: syntax.Module) -> tree.CheckedModule:
    at = _start_of(module.main, module.span)
    main = context.function = FunctionSymbol("main", VOID, at, (at[0], module.span[1]))
    context.scopes[0].function = main
    if context.dialect.rules:
        from ..own_rules import install_rules

        install_rules(context)
        module = after_rules(context, module)

    items, headers = list(flatten(module.items)), dict[syntax.Function, Header]()
    groups = [[item] for item in items] if module.in_order else [items]
    start = [statement for group in groups for statement in _group(context, group, headers)]
    if not isinstance(module.main, syntax.Function):
        with context.scope():
            context.bodies[main] = start + statements(context, module.main)
    elif module.main not in headers:
        raise context.misbuilt(module.main, "one of the module's items as `main`")
    elif start or _needs_caller(context, main, headers[module.main].symbol):
        context.bodies[main] = [*start, *_call_with_zeros(main, headers[module.main].symbol)]
    else:
        main = headers[module.main].symbol

    if any(f.name == main.name and f is not main for f in context.bodies):
        main.name = START
    for function in context.bodies:
        if function.is_announced:
            message = f"`{function.name}` is announced, but never defined"
            context.error("bad-declaration", message, function.span)
    tables = {t: m.method_table for t, m in context.members.items() if isinstance(t, ClassType)}
    return tree.CheckedModule(context.globals, context.bodies, main, tables)


@checks(syntax.Together)
def together(context: Context, node: syntax.Together) -> tree.Block:
    return _group(context, list(flatten(node.items)), {})


@checks(syntax.Function, syntax.Class, syntax.DeclareType)
def alone(context: Context, node: syntax.Node) -> tree.Block:
    return _group(context, [node], {})


def _group(
    context: Context, items: list[Any], headers: dict[syntax.Function, Header]
) -> tree.Block:
    def those(test: Callable[[Any], bool]) -> list[Any]:
        return list(filter(test, items))

    type_nodes = [
        node if type(node) is syntax.Class else after_rules(context, node)
        for node in those(lambda node: type(node) in (syntax.DeclareType, syntax.Class))
    ]
    types = TypeGroup(context, type_nodes)
    start = statements(context, those(_is_constant))
    types.complete()
    classes = _classes(context, types)

    functions, beside = those(lambda n: type(n) is syntax.Function), dict[str, FunctionSymbol]()
    for node in functions:
        headers[node] = Header(context, after_rules(context, node))
        headers[node].enter(beside)
    start += [statement for checker in classes for statement in checker.start()]
    for node in those(lambda node: type(node) not in _HOISTED and not _is_constant(node)):
        if type(node) is syntax.Let and len(context.scopes) == 1:
            start.append(tree.Evaluate(node.span, let(context, node, is_global=True)))
        else:
            start += statements(context, node)

    for checker in classes:
        checker.check_bodies()
    for node in functions:
        headers[node].check_body()
    return start


_HOISTED = (syntax.Function, syntax.Class, syntax.DeclareType)


def _is_constant(node: object) -> bool:
    return type(node) is syntax.Declare and node.constant


def _classes(context: Context, types: TypeGroup) -> list[ClassChecker]:
    classes = [
        ClassChecker(context, node, symbol.type)
        for node, symbol in types.symbols.items()
        if type(node) is syntax.Class and type(symbol.type) is ClassType
    ]
    for checker in classes:
        checker.find_base()
    classes.sort(key=lambda checker: len(list(checker.type.ancestors())))
    for checker in classes:
        checker.declare_members()
    return classes


def _needs_caller(context: Context, start: FunctionSymbol, main: FunctionSymbol) -> bool:
    has_nested = any(function.parent is start for function in context.bodies)
    return has_nested or any(p.by_reference or p.type.storage is dict for p in main.parameters)


def _call_with_zeros(caller: FunctionSymbol, function: FunctionSymbol) -> tree.Block:
    arguments, block = [], list[tree.Statement]()
    for parameter in function.parameters:
        type_, at = parameter.type, parameter.span
        if type(type_) is ArrayType and is_open(type_):
            type_ = array_of(type_.element, 1)
        zero = VariableSymbol(parameter.name, type_, at, caller)
        zero.is_lent = parameter.by_reference
        caller.locals.append(zero)
        arguments.append(tree.Whole(zero, at))
        if type_.innermost.storage is dict:
            block.append(tree.Reset(at, zero))
    return [*block, tree.Evaluate(function.span, tree.Invoke(function, arguments, function.span))]


def _start_of(main: object, module: Span) -> Span:
    first = next(flatten(main), None)
    start = first.span[0] if isinstance(first, syntax.Node) else module[1]
    return start, start
