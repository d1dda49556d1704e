"""Locations: where a value lies once its indexes are evaluated, and how to read, write or lend it.

    x          a Variable                  a[i]     a Cell of an array or of a shared one
    p.next     a FieldOf an object         m[i]     a Slice: a whole array, or a row

A copied record, and an array that is a field, lie on the heap behind their cell. So a store to such
a place copies into that object, and references to its parts stay good.
"""

from __future__ import annotations

import math

from quadsmith_vm.ir.addresses import NOTHING, Address, Kind, Segment, Span
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from ..types import INT, ArrayType, RecordType, Type, is_copied_record, is_open
from .emitter import Argument, Emitter
from .heap_types import is_owned

# Indexes of 32 bits times the length of a row cannot overflow this, so it needs no test.
_FLAT_OFFSET = Type("", int, wraps=True)


class Location:
    def __init__(self, out: Emitter, type_: Type, span: Span) -> None:
        self.out = out
        self.type = type_
        self.span = span

    def load(self) -> Address:
        """The value. For a whole variable that is the variable itself, not a copy."""
        raise NotImplementedError

    def put(self, value: Address) -> None:
        """Write the cell itself."""
        raise NotImplementedError

    def reference(self, due: Type) -> Argument:
        """Lend the place to a parameter of that type."""
        raise NotImplementedError

    def store(self, value: Address) -> None:
        if is_copied_record(self.type):
            self.out.invoke(
                self.out.tables.helper("copy", self.type), self.span, [self.load(), value]
            )
        else:
            self.put(value)

    def reset(self) -> None:
        """Make it zero."""
        owns = is_owned(self.type)
        self.put(
            new_object(self.out, self.type, self.span) if owns else self.out.tables.zero(self.type)
        )

    def opened(self) -> Location:
        """The array that the cell refers to, if it owns one; else the cell."""
        return Slice(self.out, self.type, self.span, self.load()) if self.type.shape else self


class Variable(Location):
    def __init__(self, out: Emitter, type_: Type, span: Span, address: Address) -> None:
        super().__init__(out, type_, span)
        self.address = address

    def load(self) -> Address:
        if self.address.flags:
            self.out.emit(Op.CHECK, self.span, self.address)
        return self.address

    def put(self, value: Address) -> None:
        self.out.emit(Op.MOVE, self.span, value, result=self.address)
        if self.address.flags:
            self.out.emit(Op.MARK, self.span, self.address)

    def reference(self, due: Type) -> Argument:
        return Quad(Op.REF, self.address, span=self.span)


class Cell(Location):
    """An element. With `lower`, its index is still to be checked, and counts from there."""

    def __init__(
        self, out: Emitter, type_: Type, span: Span, array: Address, at: Address, lower: int | None
    ) -> None:
        super().__init__(out, type_, span)
        self.array = array
        self.at = at
        self.lower = lower

    def load(self) -> Address:
        if self.array.flags and self.array.shape:
            self.out.emit(Op.CHECK, self.span, self.array, self.at)
        op = Op.LOAD if self.lower is None else Op.GET
        return self.out.compute(op, self.span, self.type, self.array, self.at, self.lower or 0)

    def put(self, value: Address) -> None:
        op = Op.STORE if self.lower is None else Op.SET
        self.out.emit(op, self.span, value, self.at, self.array, self.lower or 0)
        if self.array.flags and self.array.shape:
            self.out.emit(Op.MARK, self.span, self.array, self.at)

    def reference(self, due: Type) -> Argument:
        out, span, offset = self.out, self.span, self.at
        if self.lower:
            size = out.compute(Op.LENGTH, span, INT, self.array)
            offset = out.compute(Op.VERIFY, span, INT, offset, size, self.lower)
        return Quad(Op.REF, self.array, offset, target=1, span=span)


class FieldOf(Location):
    def __init__(
        self, out: Emitter, record: RecordType, name: str, span: Span, base: Address
    ) -> None:
        super().__init__(out, record.fields[name], span)
        self.base = base
        self.number = list(record.fields).index(name)

    def load(self) -> Address:
        return self.out.compute(Op.FIELD, self.span, self.type, self.base, target=self.number)

    def put(self, value: Address) -> None:
        self.out.emit(Op.SET_FIELD, self.span, value, result=self.base, target=self.number)

    def reference(self, due: Type) -> Argument:
        return Quad(Op.REF_FIELD, self.base, target=self.number, span=self.span)


class Slice(Location):
    """The part of an array that begins at `offset`. With `flat`, that offset is unchecked."""

    def __init__(
        self,
        out: Emitter,
        type_: Type,
        span: Span,
        array: Address,
        offset: Address = NOTHING,
        flat: bool = False,
    ) -> None:
        super().__init__(out, type_, span)
        self.array = array
        self.offset = offset
        self.flat = flat
        self.is_proven = bool(array.shape) and not array.is_open and not flat
        """The verifier can see that its offsets are in range."""

    def index(self, index: Address, index_span: Span, span: Span, flat: bool) -> Location:
        """The element or row at that index."""
        out, array = self.out, self.type
        assert type(array) is ArrayType
        stride, flat = math.prod(array.element.shape), (flat or self.flat) and not self.array.flags
        is_last = not array.element.shape
        if self.offset is NOTHING and is_last and (flat or not self.is_proven):
            return Cell(out, array.element, span, self.array, index, array.lower)
        counts_in = INT
        if flat:
            is_narrow = index.kind.bits == 32 and self.offset.kind is not Kind.INT
            counts_in = _FLAT_OFFSET if is_narrow else INT
            term = self._as(counts_in, index, index_span, array.lower)
            offset = self._as(counts_in, self.offset, index_span)
        else:
            size = out.number(array.length) if array.length else self.length()
            term = out.compute(Op.VERIFY, index_span, INT, index, size, array.lower)
            offset = self.offset
        if stride > 1:
            rows = out.tables.constant(stride, counts_in)
            term = out.compute(Op.MUL, index_span, counts_in, term, rows)
        if offset is not NOTHING:
            term = out.compute(Op.ADD, index_span, counts_in, offset, term)
        if is_last:
            lower = None if self.is_proven and not flat else 0
            return Cell(out, array.element, span, self.array, term, lower)
        return Slice(out, array.element, span, self.array, term, flat)

    def _as(self, type_: Type, number: Address, span: Span, less: int = 0) -> Address:
        tables = self.out.tables
        if number is NOTHING:
            return number
        if number.segment is Segment.CONSTANT:
            return tables.constant(Kind.INT.wrapped(int(number.value) - less), type_)
        if number.kind is not tables.constant(0, type_).kind:
            number = self.out.compute(Op.TO_INT, span, type_, number)
        if less:
            number = self.out.compute(Op.SUB, span, type_, number, tables.constant(less, type_))
        return number

    def length(self) -> Address:
        return self.out.compute(Op.LENGTH, self.span, INT, self.array)

    def element(self, offset: Address) -> Cell:
        """The cell at an offset that is within the slice."""
        if self.offset is not NOTHING:
            start = self._as(INT, self.offset, self.span) if self.flat else self.offset
            offset = self.out.compute(Op.ADD, self.span, INT, start, offset)
        lower = None if self.is_proven else 0
        return Cell(self.out, self.type.innermost, self.span, self.array, offset, lower)

    def load(self) -> Address:
        """The records in a copy are still those of the original."""
        if self.offset is NOTHING and self.array.shape:
            return self.array
        copy = self.out.temporary(self.type, self.span, tracked=bool(self.array.flags))
        if self.is_proven:
            return self.out.emit(Op.COPY, self.span, self.array, self.offset, copy)
        with self.out.counting(copy.size, self.span) as offset:
            Slice(self.out, self.type, self.span, copy).element(offset).put(
                self.element(offset).load()
            )
        return copy

    def store(self, value: Address) -> None:
        self.copy_from(Slice(self.out, self.type, self.span, value))

    def copy_from(self, source: Slice) -> None:
        is_plain = self.is_proven and not is_copied_record(self.type.innermost)
        if is_plain and source.is_proven and bool(source.array.flags) == bool(self.array.flags):
            start = self.out.number(0) if self.offset is NOTHING else self.offset
            self.out.emit(Op.PASTE, self.span, source.load(), start, self.array)
            return
        with self.out.counting(math.prod(self.type.shape), self.span) as offset:
            self.element(offset).store(source.element(offset).load())

    def reset(self) -> None:
        is_whole = self.is_proven and self.offset is NOTHING and not self.array.flags
        if is_whole and self.array.kind is not Kind.TEXT and not is_owned(self.type.innermost):
            self.out.emit(Op.CLEAR, self.span, result=self.array)
            return
        with self.out.counting(math.prod(self.type.shape), self.span) as offset:
            self.element(offset).reset()

    def reference(self, due: Type) -> Argument:
        if self.array.flags:
            # Only a temporary is both tracked and lent.
            plain = self.out.temporary(self.type, self.span, tracked=False)
            copy = Slice(self.out, self.type, self.span, plain)
            copy.copy_from(self)
            return copy.reference(due)
        to_the_end = is_open(due) and (self.flat or self.offset is NOTHING)
        count = 0 if to_the_end else math.prod(self.type.shape)
        start = self.out.number(0) if self.offset is NOTHING else self.offset
        return Quad(Op.REF, self.array, start, target=count, span=self.span)

    def opened(self) -> Location:
        return self


def whole(out: Emitter, type_: Type, span: Span, address: Address) -> Location:
    return (Slice if type_.shape else Variable)(out, type_, span, address)


def new_object(out: Emitter, type_: Type, span: Span) -> Address:
    """A record, or an array of fixed length, that is all zero and has all the objects it owns."""
    held = type_.innermost
    if type_.shape:
        size = out.number(math.prod(type_.shape))
        array = out.compute(Op.NEW, span, type_, size, out.tables.zero(held))
        if is_owned(held):
            Slice(out, type_, span, array).reset()
        return array
    assert isinstance(type_, RecordType)
    if any(map(is_owned, type_.fields.values())):
        return out.invoke(out.tables.helper("new", type_), span, [], type_)
    return bare_object(out, type_, span)


def bare_object(out: Emitter, type_: Type, span: Span) -> Address:
    made = out.cell(type_, span)
    made.heap_type = out.tables.types.made_for(type_)
    return out.emit(Op.NEW, span, result=made)


def holder(out: Emitter, type_: Type, span: Span, tracked: bool = True) -> Variable | Slice:
    """A new temporary that is ready to be stored in."""
    address = out.temporary(type_, span, tracked=tracked)
    location = (Slice if type_.shape else Variable)(out, type_, span, address)
    if is_copied_record(type_.innermost):
        location.reset()
    return location


def copy_of(out: Emitter, value: Address, type_: Type, span: Span, tracked: bool = True) -> Address:
    copy = holder(out, type_, span, tracked)
    copy.store(value)
    return copy.load()
