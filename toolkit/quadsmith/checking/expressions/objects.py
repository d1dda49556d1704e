"""Checks the making of records, objects and shared arrays, and tests of their types."""

from __future__ import annotations

from quadsmith_vm.ir.opcodes import Op

from ... import syntax
from ...diagnostics.diagnostic import counted, listed
from ...syntax import place_of
from ...types import (
    BOOL,
    EMPTY,
    INT,
    NIL,
    TARGET,
    UNKNOWN,
    ArrayType,
    ClassType,
    RecordType,
    TopType,
    Type,
    array_of,
    box_of,
    is_subtype,
)
from .. import tree
from ..context import Context, unknown
from ..conversions import (
    as_truth_value,
    converted,
    describe,
    fit,
    fits,
    is_shared_array,
    nearest_type,
    whole_number,
)
from ..dispatch import checks, expression
from ..tree import Apply, Given, Value
from ..type_expressions import resolve
from .calls import invoke, takes_none, values
from .places import no_member


@checks(syntax.New)
def new(context: Context, node: syntax.New) -> Value:
    type_, arguments = resolve(context, node.type), values(context, node.arguments)
    if isinstance(type_, ClassType):
        return _object(context, type_, arguments, node)
    if not isinstance(type_, RecordType):
        return _not_a(context, type_, "record or class", node)
    if arguments and len(arguments) != len(type_.fields):
        message = f"`{type_}` has {counted(len(type_.fields), 'field')}, but gets {len(arguments)}"
        return context.error("argument-count", message, node.span)
    return _record(context, type_, dict(zip(type_.fields, arguments, strict=False)), node)


def _object(context: Context, class_: ClassType, arguments: list[Value], node: syntax.New) -> Value:
    members, span = context.members.get(class_), node.span
    made, this, steps = tree.MakeRecord(class_, {}, span), Given(class_, span), []
    if members and members.initialiser:
        steps.append(invoke(context, members.initialiser, [], span, this))
    if members and members.constructor:
        steps.append(invoke(context, members.constructor, arguments, span, this))
    else:
        takes_none(context, f"`{class_}`", arguments, span)
    block = [tree.Evaluate(span, step) for step in steps]
    return tree.Holding(this, made, tree.After(block, this, span)) if steps else made


@checks(syntax.NewRecord)
def new_record(context: Context, node: syntax.NewRecord) -> Value:
    type_ = resolve(context, node.type)
    fields = [(name, expression(context, value)) for name, value in node.fields]
    if type(type_) is not RecordType:
        return _not_a(context, type_, "record", node)
    names, members = [name for name, _ in fields], context.members.get(type_)
    for name in names:
        if name not in type_.fields:
            no_member(context, type_, "field", name, place_of(name, node))
            return Value(type_, node.span)
        if members:
            context.references.append((place_of(name, node), members.variables[name]))
    order = sorted if node.any_order else list
    if order(names) != order(type_.fields):
        due = listed([f"`{name}`" for name in type_.fields], "and")
        message = f"a `{type_}` needs {due}, each once{'' if node.any_order else ', in this order'}"
        context.error("argument-count", message, node.span)
    return _record(context, type_, dict(fields), node)


def _record(
    context: Context, type_: RecordType, fields: dict[str, Value], node: syntax.Node
) -> Value:
    fitted = {
        name: fit(context, value, type_.fields[name], "assignment", f"the value for `{name}`")
        for name, value in fields.items()
    }
    return tree.MakeRecord(type_, fitted, node.span)


@checks(syntax.NewArray)
def new_array(context: Context, node: syntax.NewArray) -> Value:
    if not node.lengths:
        raise context.misbuilt(node, "a NewArray with a length")
    lengths = [whole_number(context, expression(context, n), "a length") for n in node.lengths]
    fill = None if node.fill is None else expression(context, node.fill)
    types = [resolve(context, node.type)]
    for _ in lengths:
        if type(array := types[-1]) is not ArrayType or not array.shared:
            return _not_a(context, array, "array that is made at run time", node)
        types.append(array.element)
    fill = fill and fit(context, fill, types[-1], "assignment", "an element")
    if len(lengths) == 1:
        return tree.MakeArray(types[0], lengths[0], fill, node.span)

    # Each row is an array of its own, but the lengths and the fill are evaluated only once.
    parts = [*lengths, fill] if fill else lengths
    held = [Given(part.type, part.span) for part in parts]
    last = len(lengths) - 1
    made: Value = tree.MakeArray(types[last], held[last], fill and held[-1], node.span)
    for level in reversed(range(last)):
        made = tree.Tabulate(types[level], held[level], Given(INT, node.span), made, node.span)
    for given, part in reversed(list(zip(held, parts, strict=True))):
        made = tree.Holding(given, part, made)
    return made


@checks(syntax.NewList)
def new_list(context: Context, node: syntax.NewList) -> Value:
    items = values(context, node.items)
    if node.type is not None:
        type_, where = resolve(context, node.type), "assignment"
    elif not items:
        return tree.MakeList(EMPTY, (), node.span)
    elif (element := nearest_type(context, (item.type for item in items))) is None:
        kinds = listed(list(dict.fromkeys(map(describe, items))), "and")
        return context.error("type-mismatch", f"a list cannot hold both {kinds}", node.span)
    elif element is UNKNOWN:
        return unknown(node.span)
    else:
        type_, where = array_of(element, shared=True), "operand"
    if not is_shared_array(type_):
        return _not_a(context, type_, "array that is made at run time", node)
    assert type(type_) is ArrayType
    items = [fit(context, item, type_.element, where, "an element") for item in items]
    return tree.MakeList(type_, items, node.span)


@checks(syntax.IsInstance)
def is_instance(context: Context, node: syntax.IsInstance) -> Value:
    value, type_ = expression(context, node.value), resolve(context, node.type)
    span = node.span
    if UNKNOWN in (value.type, type_):
        return unknown(span)
    if value.type.shared and is_subtype(value.type, type_):
        test: Value = Apply(Op.NE, [value, tree.Constant(0, NIL, span)], BOOL, span)
    elif _may_be(value.type, type_):
        test = tree.TypeTest(value, type_ if type_.shared else box_of(type_), BOOL, span)
    elif value.type is type_ or (type(type_) is TopType and type(value.type) is Type):
        test = tree.After([tree.Evaluate(span, value)], tree.Constant(True, BOOL, span), span)
    else:
        return context.error("type-mismatch", f"{describe(value)} is never a `{type_}`", span)
    return as_truth_value(context, test)


@checks(syntax.Cast)
def cast(context: Context, node: syntax.Cast) -> Value:
    value, type_ = expression(context, node.value), resolve(context, node.type)
    if UNKNOWN in (value.type, type_):
        return Value(type_, node.span)
    for where in ("cast", "assignment", "operand"):
        if fits(context, value.type, type_, where):
            return Apply(None, [converted(context, value, type_, where)], type_, node.span)
    if not _may_be(value.type, type_):
        return context.error(
            "type-mismatch", f"{describe(value)} cannot become `{type_}`", node.span
        )
    tested = Apply(Op.CAST, [value], type_ if type_.shared else box_of(type_), node.span)
    if type_.shared:
        return tested
    return Apply(None, [tree.Member(tested, TARGET, node.span)], type_, node.span)


def _may_be(declared: Type, type_: Type) -> bool:
    """Whether only the run can show that a value of the declared type is of the other."""
    is_boxed = type(declared) is TopType and type(type_) is Type and type_.storage is not type(None)
    return is_boxed or (type_.shared and type_ is not NIL and is_subtype(type_, declared))


def _not_a(context: Context, type_: Type, what: str, node: syntax.Node) -> Value:
    if type_ is UNKNOWN:
        return unknown(node.span)
    return context.error("type-mismatch", f"`{type_}` is no {what}", node.span)
