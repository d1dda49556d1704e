"""Reads and writes of variables, elements and rows."""

from __future__ import annotations

from quadsmith_vm.ir.addresses import NOTHING, Address, Shape, Span
from quadsmith_vm.ir.opcodes import Op

from ..types import INT, Type
from .emitter import Emitter


class Location:
    """A whole variable, or its part of that `shape` from an offset whose indexes are checked."""

    __slots__ = ("offset", "out", "shape", "span", "type", "variable")

    def __init__(
        self,
        out: Emitter,
        variable: Address,
        type_: Type,
        span: Span,
        shape: Shape | None = None,
        offset: Address = NOTHING,
    ) -> None:
        self.out = out
        self.variable = variable
        self.type = type_
        self.span = span
        self.shape = variable.shape if shape is None else shape
        self.offset = offset

    def element(self, offset: Address) -> Location:
        """The scalar at an offset within this array or row."""
        if self.offset is not NOTHING:
            offset = self.out.compute(Op.ADD, self.span, INT, self.offset, offset)
        return Location(self.out, self.variable, self.type, self.span, (), offset)

    def load(self) -> Address:
        """The value. For a whole variable that is the variable itself, not a copy."""
        out, variable, offset = self.out, self.variable, self.offset
        if variable.flags and not self.shape:
            out.emit(Op.CHECK, self.span, variable, offset)
        if offset is NOTHING:
            return variable
        result = out.temporary(self.type, self.shape, self.span)
        return out.emit(Op.COPY if self.shape else Op.LOAD, self.span, variable, offset, result)

    def store(self, value: Address) -> None:
        out, variable, offset = self.out, self.variable, self.offset
        if self.shape:
            start = out.number(0) if offset is NOTHING else offset
            out.emit(Op.PASTE, self.span, value, start, variable)
            return
        out.emit(Op.MOVE if offset is NOTHING else Op.STORE, self.span, value, offset, variable)
        if variable.flags:
            out.emit(Op.MARK, self.span, variable, offset)


def copy_of(out: Emitter, value: Address, type_: Type, span: Span) -> Address:
    copy = out.temporary(type_, value.shape, span)
    Location(out, copy, type_, span).store(value)
    return copy
