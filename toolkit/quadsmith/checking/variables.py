"""Checks the declaration of a variable, and enters it in its scope."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Shape

from .. import syntax
from ..diagnostics.diagnostic import counted, listed
from ..syntax import is_hidden, place_of
from ..types import UNKNOWN, VOID, Type
from .builtin_calls import too_large
from .context import Context
from .expressions import invalid
from .symbols import VariableSymbol


def declared_type(context: Context, node: syntax.Declare, what: str) -> tuple[Type, Shape]:
    """The type and shape that a declaration spells out. `what` is "variable" or "parameter"."""
    if type(node) is not syntax.Declare or type(node.type) is not Type:
        raise context.misbuilt(node, "a Declare with a Type")
    at, most = place_of(node.name, node), context.dialect.max_dimensions
    if node.type is VOID:
        problem = f"a {what} cannot be `void`"
    elif node.dimensions and what == "parameter" and not context.dialect.array_parameters:
        problem = "a parameter cannot be an array"
    elif most is not None and len(node.dimensions) > most:
        problem = f"an array has at most {counted(most, 'dimension')}"
    else:
        shape = tuple(_dimension(context, dimension) for dimension in node.dimensions)
        fits = all(shape) and not too_large(context, shape, at)
        return (node.type, shape) if fits else (UNKNOWN, ())
    context.error("bad-declaration", problem, at)
    return UNKNOWN, ()


def _dimension(context: Context, node: syntax.Expression) -> int:
    """The size, or 0 after an error."""
    types = context.cube.indexes
    if isinstance(node, syntax.Invalid):
        invalid(context, node)
        return 0
    if not isinstance(node, syntax.Node):
        raise context.misbuilt(node, "an expression as a dimension")
    if isinstance(node, syntax.Literal) and node.type in types:
        # Anything this large is refused next, and an infinity has no int.
        size = min(float(node.value), 2.0**63)
        if size > 0 and size.is_integer():
            return int(size)
    note = f"write it as a plain {listed([f'`{t}`' for t in types])}, such as 10"
    message = "a dimension must be a positive whole constant"
    context.error("bad-declaration", message, node.span, [note])
    return 0


def declare(context: Context, node: syntax.Declare, type_: Type, shape: Shape) -> VariableSymbol:
    """Enter the variable in the innermost scope."""
    name, scope = node.name, context.scopes[-1]
    is_global = scope is context.globals and not is_hidden(name)
    owner = None if is_global else context.function
    symbol = VariableSymbol(name, type_, shape, place_of(name, node), owner)
    context.references.append((symbol.span, symbol))

    rule, function = context.dialect.function_names, context.functions.get(name)
    if name in scope:
        context.duplicate(scope[name], symbol)
        # Later uses may mean either declaration, so they must not be judged by one of them.
        if (scope[name].type, scope[name].shape) != (type_, shape):
            scope[name] = VariableSymbol(name, UNKNOWN, (), scope[name].span, owner)
        return symbol
    is_below = function and rule == "everywhere" and function.span < symbol.span
    if function and rule != "apart" and (is_global or is_below):
        context.duplicate(function, symbol)
    scope[name] = symbol
    return symbol
