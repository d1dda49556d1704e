"""Checks the declaration of a variable or constant, and enters it in its scope."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Span

from ... import syntax
from ...syntax import hidden_name, is_hidden, place_of
from ...types import EMPTY, NIL, UNKNOWN, Type, is_copied_record, is_open
from .. import tree
from ..constants import NotConstant, constants_of
from ..context import Context
from ..conversions import fit
from ..dispatch import checks, expression
from ..expressions.assignments import assignment
from ..symbols import VariableSymbol
from ..tree import Value, Whole
from ..type_expressions import declared_type


@checks(syntax.Declare)
def declaration(context: Context, node: syntax.Declare) -> tree.Block:
    # The name is not yet visible in its own initial value.
    type_, value = _type_and_value(context, node)
    symbol = declare(context, node, type_)
    if node.constant:
        _fold(context, symbol, value)
        if symbol.constant is not None and not type_.shape:
            return []
    (symbol.owner.locals if symbol.owner else context.globals).append(symbol)
    is_partial = type(value) is tree.Elements and getattr(node.initial, "partial", False)
    # In a loop, it would still hold what the last pass left.
    is_stale = context.loops and (value is None or is_partial)
    reset = [tree.Reset(node.span, symbol)] if is_stale or is_copied_record(type_.innermost) else []
    if value is None:
        return reset
    return [*reset, tree.Store(node.span, Whole(symbol, symbol.span), value, False, is_partial)]


def _type_and_value(context: Context, node: syntax.Declare) -> tuple[Type, Value | None]:
    if node.type is None and node.initial is not None:
        value = expression(context, node.initial)
        if is_open(value.type) or (value.type in (NIL, EMPTY) and not is_hidden(node.name)):
            message = f"`{node.name}` needs a declared type, since `{value.type}` does not give one"
            value = context.error("bad-declaration", message, value.span)
        return value.type, value
    type_ = declared_type(context, node, "variable")
    if node.initial is None:
        return type_, None
    slot = Whole(VariableSymbol(node.name, type_, node.span, None), node.span)
    place, value = assignment(context, slot, node.initial)
    if place is not slot:
        value = fit(context, value, type_, "assignment", "the initial value")
    return type_, value


def _fold(context: Context, symbol: VariableSymbol, value: Value | None) -> None:
    try:
        if value is None:
            context.error("bad-declaration", "a constant needs a value", symbol.span)
        elif UNKNOWN not in (value.type, symbol.type):
            symbol.constant = constants_of(value)
    except NotConstant as failure:
        if value and not failure.follows_error:
            message = f"the value of the constant `{symbol.name}` must be known before the run"
            context.error("bad-declaration", message, value.span, failure.notes)
    if symbol.constant is None:
        symbol.type = UNKNOWN


def declare(context: Context, node: syntax.Declare, type_: Type) -> VariableSymbol:
    """Enter the variable in the innermost scope."""
    name, scope = node.name, context.scopes[-1]
    is_global = scope.is_global and not is_hidden(name)
    owner = None if is_global else context.function
    symbol = VariableSymbol(name, type_, place_of(name, node), owner)
    symbol.read_only, symbol.member_of = node.read_only or node.constant, scope.member_of
    context.references.append((symbol.span, symbol))

    if scope.may_hide:
        if context.shares_names:
            scope.functions.pop(name, None)
    elif earlier := scope.variables.get(name):
        context.duplicate(earlier, symbol)
        # Later uses may mean either declaration, so they must not be judged by one of them.
        if earlier.type is not type_:
            scope.variables[name] = VariableSymbol(name, UNKNOWN, earlier.span, owner)
        return symbol
    elif function := (scope if context.shares_names else context.scopes[0]).functions.get(name):
        rule = context.dialect.function_names
        is_below = rule == "everywhere" and function.span < symbol.span
        if rule == "shared" or (rule != "apart" and (is_global or is_below)):
            context.duplicate(function, symbol)
    scope.variables[name] = symbol
    return symbol


def hidden_local(context: Context, hint: str, type_: Type, span: Span) -> Whole:
    symbol = VariableSymbol(hidden_name(hint), type_, span, context.function)
    context.function.locals.append(symbol)
    return Whole(symbol, span)


@checks(syntax.Outer)
def outer(context: Context, node: syntax.Outer) -> tree.Block:
    name, at, scope = node.name, place_of(node.name, node), context.scopes[-1]
    if not context.may_return:
        context.error("misplaced-statement", "this can only stand inside a function", node.span)
        return []
    around = [s for s in context.scopes if s.function is not context.function]
    around = around[:1] if node.is_global else around
    nearest = next(
        (s for s in reversed(around) if name in s.variables or name in s.functions), None
    )
    symbol = nearest.variables.get(name) if nearest else None
    if type(symbol) is not VariableSymbol or (symbol.owner is None) != node.is_global:
        what = "global variable" if node.is_global else "variable of an enclosing function"
        context.undeclared(what, name, at, around[-1].variables)
        scope.variables.setdefault(name, VariableSymbol(name, UNKNOWN, at, context.function))
    elif earlier := scope.variables.get(name) or scope.functions.get(name):
        here = VariableSymbol(name, symbol.type, at, None)
        context.duplicate(here if earlier is symbol else earlier, here)
    else:
        context.references.append((at, symbol))
        scope.variables[name] = symbol
    return []
