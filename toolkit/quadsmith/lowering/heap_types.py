"""Describes a program's types to the VM, for the objects that lie on the heap.

Every record is such an object. A copied one belongs to the one variable, field or element that
refers to it, and so does an array of fixed length that is a field or an element of a shared array.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from quadsmith_vm.ir.heap_types import Field, Form, HeapType
from quadsmith_vm.ir.kinds import Kind

from ..types import (
    ANY_RECORD,
    EMPTY,
    NIL,
    ArrayType,
    BoxType,
    ClassType,
    RecordType,
    TopType,
    Type,
    is_copied_record,
    kind_of,
)


def is_owned(type_: Type) -> bool:
    """Whether a field of this type refers to an object that is its alone."""
    return bool(type_.shape) or is_copied_record(type_)


class HeapTypes:
    def __init__(self, method_tables: Mapping[ClassType, Sequence[int]]) -> None:
        self._method_tables = method_tables
        self._known: dict[Type, HeapType] = {}
        self._unfilled: list[Type] = []
        self._numbers: dict[HeapType, int] = {}

    def referred_by(self, type_: Type) -> HeapType | None:
        """What a cell of this type refers to. None is any object, or none at all."""
        is_any = type(type_) in (Type, TopType) or type_ is NIL or type_ is ANY_RECORD
        return None if is_any else self.made_for(type_)

    def made_for(self, type_: Type) -> HeapType:
        """The type of a new object. Only its fields wait, as they may lead on without end."""
        if type_ not in self._known:
            lineage: list[Type] = [*type_.ancestors()] if isinstance(type_, ClassType) else [type_]
            for member in reversed(lineage):
                is_needed = member is type_ or type(member) is not TopType
                if is_needed and member not in self._known:
                    self._add(member)
        return self._known[type_]

    def _add(self, type_: Type) -> None:
        is_array = type(type_) is ArrayType or type_ is EMPTY
        form = Form.ARRAY if is_array else Form.BOX if type(type_) is BoxType else Form.RECORD
        made = self._known[type_] = HeapType(type_.name, form)
        self._numbers[made] = len(self._numbers)
        self._unfilled.append(type_)
        if type(type_) is ClassType:
            made.parent = self.referred_by(type_.base) if type_.base else None
            made.methods = list(self._method_tables.get(type_, ()))

    def number(self, type_: Type) -> int:
        return self._numbers[self.made_for(type_)]

    def field(self, name: str, type_: Type) -> Field:
        kind = Kind.REFERENCE if type_.shape else kind_of(type_)
        return Field(str(name), kind, self.referred_by(type_), type_.name)

    def table(self) -> list[HeapType]:
        while self._unfilled:
            type_ = self._unfilled.pop()
            if type(type_) is ArrayType:
                fields = {"": type_.element if type_.shared else type_.innermost}
            else:
                assert isinstance(type_, RecordType)
                fields = {"": NIL} if type_ is EMPTY else type_.fields
            self._known[type_].fields = [self.field(*row) for row in fields.items()]
        return list(self._numbers)
