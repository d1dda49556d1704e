"""A compiled program: all that an engine sees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .addresses import NOTHING, Address, Kind, Span
from .builtin_signatures import HostFunction
from .heap_types import Field, HeapType
from .opcodes import Op


class Quad(NamedTuple):
    """One instruction, and the piece of source that an error in it points at."""

    op: Op
    left: Address = NOTHING
    right: Address = NOTHING
    result: Address = NOTHING
    target: int = 0
    span: Span = (0, 0)

    @property
    def field(self) -> Field:
        """The field that a FIELD, SET_FIELD or REF_FIELD names."""
        record = (self.result if self.op is Op.SET_FIELD else self.left).heap_type
        assert record
        return record.fields[self.target]


class Function:
    """A row of the function directory. The function owns the quads from `start` up to `end`."""

    def __init__(self, name: str, result: Kind, result_type: str = "", span: Span = (0, 0)) -> None:
        self.name = name
        self.result = result
        self.result_type = result_type
        self.span = span
        self.result_heap_type: HeapType | None = None
        self.parent: Function | None = None
        """The function that it is nested in. Its static link leads to a frame of that one."""
        self.parameters: list[Address] = []
        self.locals: list[Address] = []
        self.temporaries: list[Address] = []
        self.start = 0
        self.end = 0

    @property
    def variables(self) -> list[Address]:
        return self.parameters + self.locals + self.temporaries

    def enclosing(self) -> Iterator[Function]:
        """The function itself, and then one for each static link that is followed."""
        function: Function | None = self
        while function is not None:
            yield function
            function = function.parent


class Program(NamedTuple):
    """Quads and the tables that they refer to. A run begins in `functions[entry]`."""

    quads: list[Quad]
    globals: list[Address]
    constants: list[Address]
    functions: list[Function]
    builtins: list[HostFunction]
    entry: int
    types: Sequence[HeapType] = ()

    def passes(self, call: int) -> list[Quad]:
        """The quads that pass the arguments of the call with that number. They stand before it."""
        first = call
        while first > 0 and self.quads[first - 1].op.passes:
            first -= 1
        return self.quads[first:call]

    def arguments(self, call: int) -> list[Address]:
        return [quad.left for quad in self.passes(call)]

    def method_slot(self, call: int) -> tuple[HeapType, int]:
        """For a DISPATCH: the declared class of its receiver, and the slot in the method table."""
        receiver = self.arguments(call)[0].heap_type
        assert receiver
        return receiver, receiver.methods.index(self.quads[call].target)

    def callees(self, call: int) -> list[int]:
        """The functions that a GOSUB or DISPATCH may call."""
        if self.quads[call].op is Op.GOSUB:
            return [self.quads[call].target]
        receiver, slot = self.method_slot(call)
        return sorted({t.methods[slot] for t in self.types if receiver in t.lineage()})

    def addresses(self) -> list[Address]:
        """Every operand: the globals, the constants, and each function's variables."""
        owned = [variable for function in self.functions for variable in function.variables]
        return self.globals + self.constants + owned

    def loop_count(self, numbers: range) -> int:
        """How many of those quads jump back."""
        return sum(self.quads[n].op.jumps and self.quads[n].target <= n for n in numbers)

    def function_at(self, number: int) -> Function:
        """The function that owns a quad."""
        from bisect import bisect_right

        return self.functions[bisect_right(self.functions, number, key=lambda f: f.start) - 1]
