"""Collects the quads of one function."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from quadsmith_vm.ir.addresses import NOTHING, Address, Segment, Shape, Span
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from ..checking.symbols import FunctionSymbol
from ..library.overloads import Overload
from ..types import BOOL, INT, VOID, Type
from .storage import Allocator, Tables


class Emitter:
    """While a function is lowered, a jump's target is a label. `labels` says where each stands."""

    def __init__(self, tables: Tables, functions: Mapping[FunctionSymbol, int]) -> None:
        self.tables = tables
        self.functions = functions
        self.quads: list[Quad] = []
        self.labels: list[int] = []
        self.temporaries = Allocator(Segment.TEMPORARY)
        self.loops: list[tuple[int, int]] = []
        """For each enclosing loop, the labels of its next pass and of its end."""

    def emit(
        self,
        op: Op,
        span: Span,
        left: Address = NOTHING,
        right: Address = NOTHING,
        result: Address = NOTHING,
        target: int = 0,
    ) -> Address:
        self.quads.append(Quad(op, left, right, result, target, span))
        return result

    def compute(
        self, op: Op, span: Span, type_: Type, left: Address, right: Address = NOTHING
    ) -> Address:
        """Emit a quad whose result is a new temporary."""
        return self.emit(op, span, left, right, self.temporary(type_, (), span))

    def temporary(self, type_: Type, shape: Shape, span: Span) -> Address:
        if type_ is VOID:
            return NOTHING
        name = f"t{len(self.temporaries.addresses) + 1}"
        address = self.temporaries.take(type_, shape, name, span)
        self.tables.disown(address, type_)
        if shape and self.tables.unset_variables:
            address.track()
        return address

    def number(self, value: int) -> Address:
        return self.tables.constant(value, INT)

    def call(
        self, overload: Overload, span: Span, arguments: Sequence[Address], result: Address
    ) -> Address:
        for argument in arguments:
            self.emit(Op.PARAM, span, argument)
        return self.emit(Op.CALL, span, result=result, target=self.tables.builtin(overload, result))

    def label(self) -> int:
        self.labels.append(-1)
        return len(self.labels) - 1

    def place(self, label: int) -> int:
        self.labels[label] = len(self.quads)
        return label

    def jump(self, op: Op, span: Span, label: int, condition: Address = NOTHING) -> None:
        self.emit(op, span, condition, target=label)

    @contextmanager
    def counting(self, count: int, span: Span) -> Iterator[Address]:
        """A loop around the quads emitted inside, which get an offset from 0 up to `count`."""
        counter, size = self.temporary(INT, (), span), self.number(count)
        self.emit(Op.MOVE, span, self.number(0), result=counter)
        start, step, end = self.place(self.label()), self.label(), self.label()
        self.jump(Op.GOTOF, span, end, self.compute(Op.LT, span, BOOL, counter, size))
        self.loops.append((step, end))
        yield self.compute(Op.VERIFY, span, INT, counter, size)
        self.loops.pop()
        self.place(step)
        self.emit(Op.ADD, span, counter, self.number(1), counter)
        self.jump(Op.GOTO, span, start)
        self.place(end)
