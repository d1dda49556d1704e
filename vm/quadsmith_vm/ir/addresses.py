"""Operands of quads: where a value lives and how it is stored."""

from __future__ import annotations

import math
from enum import Enum

Scalar = int | float | bool | str
Shape = tuple[int, ...]
Span = tuple[int, int]
"""Start and end of a piece of the source, counted in characters."""

INT_MIN = -(2**63)
INT_MAX = 2**63 - 1


class Kind(Enum):
    """How the VM stores a value. Each type of a language maps to one kind."""

    INT = "i", int, 8
    FLOAT = "f", float, 8
    BOOL = "b", bool, 1
    TEXT = "t", str, 8
    VOID = "-", type(None), 0

    # Enum hashes by name, in Python code; members are singletons, so identity will do.
    __hash__ = object.__hash__

    def __init__(self, letter: str, python_type: type, cell_bytes: int) -> None:
        self.letter = letter
        self.python_type = python_type
        self.cell_bytes = cell_bytes
        self.zero: Scalar = python_type()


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
        "flags", "kind", "name", "offset", "segment", "shape", "size", "span", "type_name", "value",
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

    def track(self) -> None:
        """Give the variable a companion that holds one "is set" flag for each of its cells."""
        if self.flags is None:
            self.flags = Address(self.segment, Kind.BOOL, shape=self.shape, span=self.span)

    @property
    def bytes(self) -> int:
        return self.size * self.kind.cell_bytes

    def __repr__(self) -> str:
        return f"<{self.segment.value} {self.kind.name.lower()} {self.offset} {self.name}>"


NOTHING = Address(Segment.CONSTANT, Kind.VOID)
"""Stands in a quad for an operand that its opcode does not have."""


def with_flags(variables: list[Address]) -> list[Address]:
    """The variables followed by their companions: everything that needs storage."""
    return variables + [variable.flags for variable in variables if variable.flags]
