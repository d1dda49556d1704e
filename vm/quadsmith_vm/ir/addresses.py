"""Operands of quads: where a value lives and how it is stored."""

from __future__ import annotations

import math
from enum import Enum

from .heap_types import HeapType
from .kinds import INT_MAX as INT_MAX
from .kinds import INT_MIN as INT_MIN
from .kinds import Kind as Kind
from .kinds import Scalar as Scalar

Shape = tuple[int, ...]
Span = tuple[int, int]
"""Start and end of a piece of the source, counted in characters."""


class Segment(Enum):
    """Who owns a cell, and so how long it lives."""

    GLOBAL = "global"
    LOCAL = "local"
    TEMPORARY = "temporary"
    CONSTANT = "constant"

    __hash__ = object.__hash__


class Address:
    """A scalar or a whole array: `size` cells from `offset` in its segment's cells of its kind.

    Each variable has one Address object, which all quads share, so identity is equality.
    `AddressMap` turns segment, kind and offset into the number that listings show.
    """

    __slots__ = (
        "by_reference", "captured", "escapes", "flags", "heap_type", "kind", "name", "offset",
        "segment", "shape", "size", "span", "type_name", "value",
    )  # fmt: skip

    def __init__(
        self,
        segment: Segment,
        kind: Kind,
        offset: int = 0,
        shape: Shape = (),
        name: str = "",
        type_name: str = "",
        span: Span = (0, 0),
        value: Scalar = 0,
    ) -> None:
        self.segment = segment
        self.kind = kind
        self.offset = offset
        self.shape = shape
        self.size = math.prod(shape)
        self.name = name
        self.type_name = type_name
        self.span = span
        self.value = value
        self.flags: Address | None = None
        self.heap_type: HeapType | None = None
        """What a REFERENCE refers to."""
        self.by_reference = False
        """It is a parameter that stands for cells of the caller. If the first dimension of its
        shape is 0, only the run will show how many."""
        self.captured = False
        """A nested function uses it."""
        self.escapes = False
        """Another function can change it, through a reference or a static link."""

    def track(self) -> None:
        """Give the variable a companion that holds one "is set" flag for each of its cells."""
        if self.flags is None:
            self.flags = Address(self.segment, Kind.BOOL, shape=self.shape, span=self.span)

    @property
    def bytes(self) -> int:
        return self.size * self.kind.cell_bytes

    @property
    def cells(self) -> int:
        """How many addresses it takes."""
        return 1 if self.by_reference else self.size

    @property
    def is_open(self) -> bool:
        """Whether it is an array whose length comes with the reference to it."""
        return not self.size

    @property
    def in_cells(self) -> bool:
        """Whether a frame holds its cells, where it holds other variables' values."""
        return bool(self.shape) or self.escapes or self.by_reference

    def __repr__(self) -> str:
        return f"<{self.segment.value} {self.kind.name.lower()} {self.offset} {self.name}>"


NOTHING = Address(Segment.CONSTANT, Kind.VOID)
"""Stands in a quad for an operand that its opcode does not have."""


def with_flags(variables: list[Address]) -> list[Address]:
    """The variables followed by their companions: everything that needs storage."""
    return variables + [variable.flags for variable in variables if variable.flags]
