"""The types of the objects on the heap, as far as the verifier and the collector need them.

An object is a header word and then its fields, a word each, or its elements, packed:

    class B(A)   | type | 0      | fields of A ... | fields of B ... |
    [int32]      | type | length | 0 | 1 | 2 | 3 | ...

The type in the header leads to the method table.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from .kinds import Kind


class Form(Enum):
    RECORD = "record"
    """Fields, and perhaps a parent and methods."""
    ARRAY = "array"
    """Its one field describes each element."""
    BOX = "box"
    """A record whose one field holds a scalar. Built-ins and people see only the scalar."""


class Field(NamedTuple):
    name: str
    kind: Kind
    heap_type: HeapType | None = None
    type_name: str = ""


class HeapType:
    """Identity is equality. Where a type is due, None stands for that of any object."""

    def __init__(self, name: str, form: Form, parent: HeapType | None = None) -> None:
        self.name = name
        self.form = form
        self.parent = parent
        self.fields: list[Field] = []
        """Those of the parent come first."""
        self.methods: list[int] = []
        """The method table: the function in each slot. The slots of the parent come first."""

    @property
    def element(self) -> Field:
        return self.fields[0]

    @property
    def words(self) -> int:
        """The size of a record or a box."""
        return 1 + len(self.fields)

    def lineage(self) -> Iterator[HeapType]:
        """The type itself and then its ancestors."""
        ancestor: HeapType | None = self
        while ancestor is not None:
            yield ancestor
            ancestor = ancestor.parent

    def __repr__(self) -> str:
        return f"<{self.form.value} {self.name}>"


def is_subtype(given: HeapType | None, due: HeapType | None) -> bool:
    return due is None or (given is not None and due in given.lineage())
