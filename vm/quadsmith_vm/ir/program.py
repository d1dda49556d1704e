"""A compiled program: all that an engine sees."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .addresses import NOTHING, Address, Kind, Segment, Span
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
    def reads(self) -> tuple[Address, ...]:
        """The operands whose values it uses."""
        return self[1:4] if self.op.writes_part else self[1:3]

    @property
    def assigns(self) -> Address:
        """The operand to which it gives a new value as a whole."""
        return NOTHING if self.op.writes_part else self.result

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

    def lent_objects(self, call: int) -> list[Address]:
        """The temporaries with the objects into which the call gets a reference."""
        references = [quad.left for quad in self.passes(call) if quad.op is not Op.PARAM]
        return [a for a in references if a.segment is Segment.TEMPORARY and not a.shape]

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

    def has_heap(self) -> bool:
        """Characters count, as they are converted where text is."""
        kinds = {address.kind for address in self.addresses()}
        return bool(self.types) or any(kind.is_traced or kind is Kind.CHAR for kind in kinds)

    def may_allocate(self, number: int) -> bool:
        """Whether the quad itself may make an object, and so start a collection."""
        quad = self.quads[number]
        if quad.op is not Op.CALL:
            return quad.op is Op.NEW or quad.op is Op.JOIN
        if quad.result.kind.is_traced:
            return True
        # A built-in can store what it makes in an array or a record that it is given.
        return any(
            q.left.kind is Kind.REFERENCE
            or (q.left.kind.is_traced and (q.op is Op.REF or bool(q.left.shape)))
            for q in self.passes(number)
        )

    def loop_count(self, numbers: range) -> int:
        """How many of those quads jump back."""
        return sum(self.quads[n].op.jumps and self.quads[n].target <= n for n in numbers)

    def function_at(self, number: int) -> Function:
        """The function that owns a quad."""
        from bisect import bisect_right

        return self.functions[bisect_right(self.functions, number, key=lambda f: f.start) - 1]
