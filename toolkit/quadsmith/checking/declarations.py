"""Checks a whole program: first every function's header, so that order does not matter."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Span

from .. import syntax
from ..syntax import flatten, place_of
from ..types import UNKNOWN, VOID, Type
from . import tree
from .context import Context
from .statements import statements
from .symbols import FunctionSymbol, VariableSymbol
from .variables import declare, declared_type

Scope = dict[str, VariableSymbol]


def check_module(context: Context, module: syntax.Module) -> tree.CheckedModule:
    items = list(flatten(module.items))
    symbols = {n: _function(context, n) for n in items if isinstance(n, syntax.Function)}
    scopes = {node: _parameters(context, node, symbol) for node, symbol in symbols.items()}

    at = _start_of(module.main, module.span)
    main = context.function = FunctionSymbol("main", VOID, at, (at[0], module.span[1]))
    start = statements(context, [item for item in items if not isinstance(item, syntax.Function)])

    bodies: dict[FunctionSymbol, tree.Block] = {}
    for node, symbol in symbols.items():
        context.function, context.may_return = symbol, True
        with context.scope(scopes[node]):
            bodies[symbol] = statements(context, node.body)

    context.function, context.may_return = main, False
    if not isinstance(module.main, syntax.Function):
        with context.scope({}):
            bodies[main] = start + statements(context, module.main)
    elif module.main not in symbols:
        raise context.misbuilt(module.main, "one of the module's items as `main`")
    elif start:
        bodies[main] = [*start, _call_with_zeros(context, symbols[module.main])]
    else:
        main = symbols[module.main]
    variables = [variable for variable in context.globals.values() if variable.owner is None]
    return tree.CheckedModule(variables, bodies, main)


def _function(context: Context, node: syntax.Function) -> FunctionSymbol:
    if type(node.result) is not Type:
        raise context.misbuilt(node.result, f"a Type as the result of `{node.name}`")
    symbol = FunctionSymbol(node.name, node.result, place_of(node.name, node), node.span)
    context.references.append((symbol.span, symbol))
    if node.result_dimensions:
        context.error("bad-declaration", "a function cannot return an array", symbol.span)
        symbol.result = UNKNOWN
    if context.functions.setdefault(node.name, symbol) is not symbol:
        context.duplicate(context.functions[node.name], symbol)
    return symbol


def _parameters(context: Context, node: syntax.Function, function: FunctionSymbol) -> Scope:
    scope: Scope = {}
    context.function = function
    with context.scope(scope):
        for parameter in flatten(node.parameters):
            symbol = declare(context, parameter, *declared_type(context, parameter, "parameter"))
            symbol.is_parameter = True
            function.parameters.append(symbol)
    return scope


def _call_with_zeros(context: Context, function: FunctionSymbol) -> tree.Statement:
    arguments = []
    for parameter in function.parameters:
        main, at = context.function, parameter.span
        zero = VariableSymbol(parameter.name, parameter.type, parameter.shape, at, main)
        main.locals.append(zero)
        arguments.append(tree.Place(zero, (), at))
    return tree.Evaluate(function.span, tree.Invoke(function, arguments, function.span))


def _start_of(main: object, module: Span) -> Span:
    first = next(flatten(main), None)
    start = first.span[0] if isinstance(first, syntax.Node) else module[1]
    return start, start
