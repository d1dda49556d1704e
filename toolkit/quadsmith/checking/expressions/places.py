"""Checks variables, and the ways to their parts: indexes, fields and pointers."""

from __future__ import annotations

from collections import ChainMap
from typing import Any

from quadsmith_vm.ir.addresses import Span
from quadsmith_vm.ir.opcodes import Op

from ... import syntax
from ...diagnostics.diagnostic import counted, did_you_mean
from ...syntax import place_of
from ...types import INT, TARGET, UNKNOWN, ArrayType, ClassType, RecordType, Type
from ..context import Context, unknown
from ..conversions import converted, describe, one_of, whole_number
from ..dispatch import checks, expression
from ..symbols import FieldSymbol, VariableSymbol
from ..tree import Apply, Constant, Element, Member, Value, Whole
from ..type_expressions import type_named
from .operators import apply_operator


@checks(syntax.Variable)
def variable(context: Context, node: syntax.Variable) -> Value:
    name, at = node.name, place_of(node.name, node)
    symbol = context.variable(name)
    if symbol is None:
        notes = [f"`{name}` is a function; a call needs parentheses"]
        known = ChainMap(*(scope.variables for scope in context.scopes))
        value = context.undeclared(
            "variable", name, at, known, notes if context.function_named(name) else ()
        )
    else:
        context.references.append((at, symbol))
        value = _value_of(context, symbol, node.span)
    if not node.indexes:
        return value
    indexes = [expression(context, index) for index in node.indexes]
    given, rank = len(indexes), _rank(context, value.type)
    has_rows = context.dialect.whole_arrays != "first-element"
    if symbol and value.type is not UNKNOWN and (given > rank or (given < rank and not has_rows)):
        takes = counted(rank, "index", "indexes") if rank else "no index"
        message = f"`{name}` takes {takes}, but has {given}"
        declared = f"declared here as `{symbol.type}`", symbol.span
        value = context.error("shape-mismatch", message, node.span, (), [declared])
    for index in indexes:
        value = indexed(context, value, index, node.span, node.flat)
    return value


def _value_of(context: Context, symbol: VariableSymbol | FieldSymbol, span: Span) -> Value:
    if type(symbol) is FieldSymbol:
        receiver = implied_receiver(context, symbol.name, span)
        return receiver if receiver.type is UNKNOWN else Member(receiver, symbol.name, span)
    assert type(symbol) is VariableSymbol
    if symbol.constant is not None and not symbol.type.shape:
        return Constant(symbol.constant[0], symbol.type, span)
    if symbol.owner is not None and symbol.owner is not context.function:
        symbol.is_lent = True
    return Whole(symbol, span)


def implied_receiver(context: Context, member: str, span: Span) -> Value:
    """The object of the method that is being checked."""
    method = context.function
    while method.parent:
        method = method.parent
    if method.slot is None and not method.constructs:
        message = f"`{member}` belongs to an object, and there is none here"
        return context.error("misplaced-statement", message, span)
    return _value_of(context, method.parameters[0], span)


def _rank(context: Context, type_: Type) -> int:
    """How many indexes it takes."""
    rank = 0
    # An array may hold arrays of its own type.
    while type(type_) is ArrayType and rank < 100:
        rank, type_ = rank + 1, type_.element
    return rank + any(c.symbol == "[]" and c.operands[0] is type_ for c in context.cube.cells)


@checks(syntax.Index)
def index(context: Context, node: syntax.Index) -> Value:
    base = expression(context, node.base)
    return indexed(context, base, expression(context, node.index), node.span)


def indexed(context: Context, base: Value, index: Value, span: Span, flat: bool = False) -> Value:
    array = base.type
    if type(array) is not ArrayType and array is not UNKNOWN:
        if any(c.symbol == "[]" and c.operands[0] is array for c in context.cube.cells):
            return apply_operator(context, "[]", [base, index], span, index.span, False)
        return context.error("shape-mismatch", f"{describe(base)} has no elements", base.span)
    # The VM itself takes a float only for an array of a known size that is counted from 0.
    is_plain = type(array) is ArrayType and array.length and not array.lower and not flat
    if is_plain and type(base) is not Member and not index.type.character:
        index = one_of(context, index, context.cube.indexes, "an index")
    else:
        index = whole_number(context, index, "an index")
    return unknown(span) if array is UNKNOWN else Element(base, index, span, flat)


@checks(syntax.Field)
def field(context: Context, node: syntax.Field) -> Value:
    name, at = node.name, place_of(node.name, node)
    named = class_named(context, node.base)
    base = None if named else expression(context, node.base)
    record = named or (base.type if base else UNKNOWN)
    members, context.receivers[at[0]] = context.members.get(record), record
    if symbol := members and members.variables.get(name):
        context.references.append((at, symbol))
        if type(symbol) is VariableSymbol:
            return _value_of(context, symbol, node.span)
    if base and isinstance(record, RecordType) and name in record.fields:
        return Member(base, name, node.span)
    if named and symbol:
        return context.error("type-mismatch", f"`{name}` belongs to each object of `{named}`", at)
    return no_member(context, record, "field", name, at)


def class_named(context: Context, node: Any) -> ClassType | None:
    """The class, if the node is the name of one and of no variable."""
    if type(node) is not syntax.Variable or node.indexes or context.variable(node.name):
        return None
    if type(found := type_named(context, node.name)) is not ClassType:
        return None
    type_named(context, node.name, place_of(node.name, node))
    return found


def no_member(context: Context, type_: Type, what: str, name: str, at: Span) -> Value:
    if type_ is UNKNOWN:
        return unknown(at)
    members = context.members.get(type_)
    fields = list(type_.fields) if isinstance(type_, RecordType) else []
    methods = list(members.functions) if members else []
    notes = did_you_mean(name, fields if what == "field" else methods)
    if name in methods:
        notes = [f"`{name}` is a method; a call needs parentheses"]
    elif name in fields:
        notes = [f"`{name}` is a field"]
    elif TARGET in fields:
        notes = ["it is a pointer; follow it first"]
    code = "undeclared-name" if isinstance(type_, RecordType) else "type-mismatch"
    return context.error(code, f"`{type_}` has no {what} named `{name}`", at, notes)


@checks(syntax.Dereference)
def dereference(context: Context, node: syntax.Dereference) -> Value:
    pointer = expression(context, node.pointer)
    if isinstance(pointer.type, RecordType) and TARGET in pointer.type.fields:
        return Member(pointer, TARGET, node.span)
    if pointer.type is UNKNOWN:
        return pointer
    return context.error("type-mismatch", f"{describe(pointer)} is no pointer", pointer.span)


@checks(syntax.Length)
def length(context: Context, node: syntax.Length) -> Value:
    value, counts_in = expression(context, node.value), context.cube.indexes[0]
    if type(value.type) is ArrayType or value.type.storage is str:
        counted_as = counts_in if counts_in.storage is int else INT
        result = Apply(Op.LENGTH, [value], counted_as, node.span, value.span)
        return converted(context, result, counts_in, "operand")
    if value.type is UNKNOWN:
        return value
    return context.error("type-mismatch", f"{describe(value)} has no length", value.span)
