"""Finds the type that a program spells out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from quadsmith_vm.ir.addresses import Shape, Span
from quadsmith_vm.ir.kinds import Kind
from quadsmith_vm.limits import MAX_ELEMENTS

from .. import syntax
from ..diagnostics.diagnostic import counted, listed
from ..syntax import flatten, place_of
from ..types import UNKNOWN, VOID, RecordType, Type, array_of, is_open, pointer_to
from .constants import NotConstant, constant_of
from .context import Context
from .dispatch import after_rules, expression
from .symbols import FieldSymbol, Members, TypeSymbol


def resolve(context: Context, node: Any) -> Type:
    if isinstance(node, Type):
        return context.own_type(node)
    match node := after_rules(context, node):
        case syntax.TypeName():
            at = place_of(node.name, node)
            if (found := type_named(context, node.name, at)) is not None:
                return found
            known = [name for scope in context.scopes for name in scope.types]
            return context.undeclared("type", node.name, at, [*known, *_standard(context)]).type
        case syntax.ArrayOf():
            return _array(context, node)
        case syntax.PointerTo():
            target = storable(context, node.target, "what a pointer points at", node.span)
            return UNKNOWN if target is UNKNOWN else pointer_to(target)
        case syntax.RecordOf():
            record = RecordType("record", {}, node.shared)
            add_fields(context, record, node.fields)
            record.name = f"{{{', '.join(record.fields)}}}"
            return record
    raise context.misbuilt(node, "a Type")


def type_named(context: Context, name: str, use: Span | None = None) -> Type | None:
    for scope in reversed(context.scopes):
        if symbol := scope.types.get(name):
            if use:
                context.references.append((use, symbol))
            return type_of_symbol(context, symbol)
    return _standard(context).get(name)


def type_of_symbol(context: Context, symbol: TypeSymbol) -> Type:
    if symbol.type is None:
        find, symbol.pending = symbol.pending, None
        if find is None:
            message = f"the type `{symbol.name}` is defined by itself"
            note = "a circle of types must pass through a record or a reference"
            return context.error("bad-declaration", message, symbol.span, [note]).type
        symbol.type = find()
    return symbol.type


def _standard(context: Context) -> dict[str, Type]:
    return {type_.name: type_ for type_ in context.dialect.types}


def storable(context: Context, node: Any, what: str, at: Span) -> Type:
    """The type of something that must have a value, of a known size."""
    type_ = resolve(context, node)
    if type_ is VOID or is_open(type_):
        problem = "be `void`" if type_ is VOID else "be an array of unknown length"
        return context.error("bad-declaration", f"{what} cannot {problem}", at).type
    return type_


def declared_type(context: Context, node: syntax.Declare, what: str) -> Type:
    """The type that a declaration spells out. `what` is "variable", "field" or "parameter"."""
    if type(node) is not syntax.Declare or not isinstance(node.type, Type | syntax.TypeExpression):
        raise context.misbuilt(node, "a Declare with a Type")
    at, most = place_of(node.name, node), context.dialect.max_dimensions
    type_, dimensions = resolve(context, node.type), node.dimensions
    has_no_length = dimensions[0] is None if dimensions else is_open(type_)
    if type_ is VOID:
        problem = f"a {what} cannot be `void`"
    elif (
        (dimensions or type_.shape) and what == "parameter" and not context.dialect.array_parameters
    ):
        problem = "a parameter cannot be an array"
    elif most is not None and len(dimensions) + len(type_.shape) > most:
        problem = f"an array has at most {counted(most, 'dimension')}"
    elif None in dimensions[1:] or (dimensions and is_open(type_)):
        problem = "only the first dimension can be left out"
    elif has_no_length and what != "parameter":
        problem = f"a {what} needs a length; only a parameter can do without"
    else:
        lengths = [None if size is None else _dimension(context, size) for size in dimensions]
        return _with_lengths(context, type_, lengths, at)
    return context.error("bad-declaration", problem, at).type


def add_fields(context: Context, record: RecordType, nodes: Any) -> None:
    members = context.members.setdefault(record, Members())
    for node in flatten(nodes):
        node = after_rules(context, node)
        add_field(context, record, members, node)
        if node.initial is not None:
            message = "only the fields of a class have first values"
            context.error("bad-declaration", message, node.initial.span)


def add_field(
    context: Context, record: RecordType, members: Members, node: syntax.Declare
) -> FieldSymbol | None:
    type_, name = declared_type(context, node, "field"), node.name
    symbol = FieldSymbol(name, type_, place_of(name, node), record)
    symbol.read_only = node.read_only
    context.references.append((symbol.span, symbol))
    namesake = members.functions.get(name) if context.shares_names else None
    if earlier := members.variables.get(name, namesake):
        context.duplicate(earlier, symbol)
        return None
    members.variables[name], record.fields[name] = symbol, type_
    return symbol


def too_large(context: Context, shape: Shape, span: Span) -> bool:
    """Report an array beyond the limit."""
    size = 1
    for dimension in shape:
        size *= dimension or 1
        if size > MAX_ELEMENTS:
            context.error("too-large", f"an array holds at most {MAX_ELEMENTS:,} elements", span)
            return True
    return False


def _array(context: Context, node: syntax.ArrayOf) -> Type:
    element = storable(context, node.element, "an element", node.span)
    if node.shared:
        if node.length or node.bounds:
            raise context.misbuilt(node, "a shared ArrayOf without a length")
        return element if element is UNKNOWN else array_of(element, None, 0, True, node.takes_nil)
    if node.bounds is None:
        length = None if node.length is None else _dimension(context, node.length)
        return _with_lengths(context, element, [length], node.span)
    first, last = (_whole_constant(context, bound, "a bound") for bound in node.bounds)
    if first is None or last is None:
        return UNKNOWN
    if not Kind.INT32.lowest <= first <= Kind.INT32.highest:
        return context.error("too-large", "a bound must fit in 32 bits", node.bounds[0].span).type
    if last < first:
        message = f"the last index, {last}, lies before the first, {first}"
        return context.error("bad-declaration", message, node.bounds[1].span).type
    return _with_lengths(context, element, [last - first + 1], node.span, first)


def _with_lengths(
    context: Context, type_: Type, lengths: Sequence[int | None], at: Span, lower: int = 0
) -> Type:
    shape = (*(length or 1 for length in lengths), *type_.shape)
    if 0 in lengths or type_ is UNKNOWN or too_large(context, shape, at):
        return UNKNOWN
    for length in reversed(lengths):
        type_ = array_of(type_, length, lower)
    return type_


def _dimension(context: Context, node: syntax.Expression) -> int:
    """The size, or 0 after an error."""
    return _whole_constant(context, node, "a dimension", positive=True) or 0


def _whole_constant(context: Context, node: Any, what: str, positive: bool = False) -> int | None:
    if not isinstance(node, syntax.Node):
        raise context.misbuilt(node, f"an expression as {what}")
    types, notes = context.cube.indexes, list[str]()
    if type(node) is syntax.Literal and context.own_type(node.type) in types:
        number: Any = node.value
    else:
        value, number = expression(context, node), None
        if value.type is UNKNOWN:
            return None
        try:
            number = constant_of(value) if value.type in types else None
        except NotConstant as failure:
            notes = failure.notes
    # Anything this large is refused next, and an infinity has no int.
    is_whole = number is not None and float(number := min(number, 2**63)).is_integer()
    if is_whole and (number > 0 or not positive):
        return int(number)
    message = f"{what} must be a {'positive ' * positive}whole constant"
    notes = notes or [f"it is known before the run, and is {listed([f'`{t}`' for t in types])}"]
    context.error("bad-declaration", message, node.span, notes)
    return None
