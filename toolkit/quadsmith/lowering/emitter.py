"""Collects the quads of one function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from quadsmith_vm.ir.addresses import NOTHING, Address, Segment, Span
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from ..checking.tree import Given
from ..library.overloads import Overload
from ..types import BOOL, INT, VOID, Type
from .storage import Allocator, Tables

Argument = Address | Quad
"""A value, or the quad that passes a reference."""


class Emitter:
    """While a function is lowered, a jump's target is a label. `labels` says where each stands."""

    def __init__(self, tables: Tables, result: Type = VOID) -> None:
        self.tables = tables
        self.result = result
        self.quads: list[Quad] = []
        self.labels: list[int] = []
        self.temporaries = Allocator(Segment.TEMPORARY, tables.types)
        self.own: set[Address] = set()
        """The parameters and locals that no other function can reach without being lent them."""
        self.given: dict[Given, Address] = {}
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
        self,
        op: Op,
        span: Span,
        type_: Type,
        left: Address = NOTHING,
        right: Address = NOTHING,
        target: int = 0,
    ) -> Address:
        """Emit a quad whose result is a new cell. One of an array's type refers to the array."""
        return self.emit(op, span, left, right, self.cell(type_, span), target)

    def cell(self, type_: Type, span: Span) -> Address:
        return self.temporary(type_, span, on_heap=bool(type_.shape))

    def temporary(
        self, type_: Type, span: Span, on_heap: bool = False, tracked: bool = True
    ) -> Address:
        if type_ is VOID:
            return NOTHING
        name = f"t{len(self.temporaries.addresses) + 1}"
        address = self.temporaries.take(type_, name, span, False, on_heap)
        self.tables.disown(address, type_)
        if address.shape and tracked and self.tables.tracks(type_):
            address.track()
        return address

    def pinned(self, reference: Address, type_: Type, span: Span) -> Address:
        """The reference in a temporary, where no callee can replace it."""
        if reference.segment is Segment.TEMPORARY:
            return reference
        return self.compute(Op.MOVE, span, type_, reference)

    def number(self, value: int) -> Address:
        return self.tables.constant(value, INT)

    def call(
        self, overload: Overload, span: Span, arguments: Sequence[Argument], result: Address
    ) -> Address:
        self._pass(arguments, span)
        return self.emit(Op.CALL, span, result=result, target=self.tables.builtin(overload, result))

    def invoke(
        self,
        callee: int,
        span: Span,
        arguments: Sequence[Argument],
        gives: Type = VOID,
        op: Op = Op.GOSUB,
    ) -> Address:
        self.emit(Op.ERA, span, target=callee)
        self._pass(arguments, span)
        return self.compute(op, span, gives, target=callee)

    def _pass(self, arguments: Sequence[Argument], span: Span) -> None:
        self.quads += [
            a if isinstance(a, Quad) else Quad(Op.PARAM, a, span=span) for a in arguments
        ]

    def label(self) -> int:
        self.labels.append(-1)
        return len(self.labels) - 1

    def place(self, label: int) -> int:
        self.labels[label] = len(self.quads)
        return label

    def jump(self, op: Op, span: Span, label: int, condition: Address = NOTHING) -> None:
        self.emit(op, span, condition, target=label)

    @contextmanager
    def counting(self, count: int | Address, span: Span) -> Iterator[Address]:
        """A loop around the quads emitted inside, which get an offset from 0 up to `count`."""
        counter = self.temporary(INT, span)
        size = self.number(count) if isinstance(count, int) else count
        self.emit(Op.MOVE, span, self.number(0), result=counter)
        start, step, end = self.place(self.label()), self.label(), self.label()
        self.jump(Op.GOTOF, span, end, self.compute(Op.LT, span, BOOL, counter, size))
        self.loops.append((step, end))
        yield (
            self.compute(Op.VERIFY, span, INT, counter, size) if isinstance(count, int) else counter
        )
        self.loops.pop()
        self.place(step)
        self.emit(Op.ADD, span, counter, self.number(1), counter)
        self.jump(Op.GOTO, span, start)
        self.place(end)
