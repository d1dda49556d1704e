"""Lowers the making of records and shared arrays, and writes the functions that copy records."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import Address, Span
from quadsmith_vm.ir.opcodes import Op

from ..checking import tree
from ..types import INT, ArrayType, RecordType, Type
from .emitter import Emitter
from .expressions import is_blank
from .heap_types import is_owned
from .places import Cell, FieldOf, Slice, bare_object, new_object
from .values import lowers, value_of, values_of


@lowers(tree.MakeRecord)
def make_record(out: Emitter, value: tree.MakeRecord) -> Address:
    assert isinstance(value.type, RecordType)
    fields = {name: given for name, given in value.fields.items() if not is_blank(given)}
    addresses = values_of(out, list(fields.values()))
    made = new_object(out, value.type, value.span)
    for name, address in zip(fields, addresses, strict=True):
        FieldOf(out, value.type, name, value.span, made).opened().store(address)
    return made


@lowers(tree.MakeArray)
def make_array(out: Emitter, value: tree.MakeArray) -> Address:
    length, *fill = values_of(out, [value.length, value.fill] if value.fill else [value.length])
    if not is_owned(element := _element_type(value.type)):
        content = fill[0] if fill else out.tables.zero(element)
        return out.compute(Op.NEW, value.span, value.type, length, content)
    array = _blank_array(out, value.type, length, value.span)
    with out.counting(out.compute(Op.LENGTH, value.span, INT, array), value.span) as index:
        _set_first(Cell(out, element, value.span, array, index, 0), *fill)
    return array


@lowers(tree.MakeList)
def make_list(out: Emitter, value: tree.MakeList) -> Address:
    items, element = values_of(out, value.items), _element_type(value.type)
    array = _blank_array(out, value.type, out.number(len(items)), value.span)
    for index, item in enumerate(items):
        _set_first(Cell(out, element, value.span, array, out.number(index), 0), item)
    return array


@lowers(tree.Tabulate)
def tabulate(out: Emitter, value: tree.Tabulate) -> Address:
    array = _blank_array(out, value.type, value_of(out, value.length), value.span)
    with out.counting(out.compute(Op.LENGTH, value.span, INT, array), value.span) as index:
        out.given[value.index] = index
        cell = Cell(out, _element_type(value.type), value.span, array, index, 0)
        _set_first(cell, value_of(out, value.each))
    return array


@lowers(tree.TypeTest)
def type_test(out: Emitter, value: tree.TypeTest) -> Address:
    tested, number = value_of(out, value.value), out.tables.types.number(value.tested)
    return out.compute(Op.IS, value.span, value.type, tested, target=number)


def _element_type(array: Type) -> Type:
    return array.element if type(array) is ArrayType else array


def _blank_array(out: Emitter, type_: Type, length: Address, span: Span) -> Address:
    element = _element_type(type_)
    zero = out.tables.zero(type_ if is_owned(element) else element)
    return out.compute(Op.NEW, span, type_, length, zero)


def _set_first(cell: Cell, value: Address | None = None) -> None:
    if is_owned(cell.type):
        cell.reset()
    if value is not None:
        cell.opened().store(value)


def write_new(out: Emitter, record: RecordType, span: Span) -> None:
    made = bare_object(out, record, span)
    for name, type_ in record.fields.items():
        if is_owned(type_):
            FieldOf(out, record, name, span, made).reset()
    out.emit(Op.RETURN, span, made)


def write_copy(out: Emitter, record: RecordType, span: Span, to: Address, from_: Address) -> None:
    for name in record.fields:
        target, source = (FieldOf(out, record, name, span, base).opened() for base in (to, from_))
        if type(target) is Slice and type(source) is Slice:
            target.copy_from(source)
        else:
            target.store(source.load())
