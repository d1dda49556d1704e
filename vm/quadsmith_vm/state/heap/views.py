"""Between cells and Python: what a built-in or a person sees of a value, and the way back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ...ir.addresses import Address, Shape
from ...ir.heap_types import Field, Form, HeapType, is_subtype
from ...ir.kinds import Kind, is_character
from ..arrays import Array, Cells, pack

if TYPE_CHECKING:
    from .heap import Heap

Place = Address | Field
"""Says what a cell holds."""


class Codec:
    """Converts for views that are made between two collections."""

    def __init__(self, heap: Heap) -> None:
        self.heap = heap
        self._collections = heap.collections

    def read(self, kind: Kind, cell: Any) -> Any:
        heap = self.heap
        if kind is Kind.HEAP_TEXT:
            return heap.text(cell)
        if kind is Kind.FOREIGN:
            return heap.foreign.get(cell)
        if kind is not Kind.REFERENCE:
            return chr(cell) if kind is Kind.CHAR else cell
        heap_type = heap.type_of(cell)
        if heap_type is None:
            return None
        if heap_type.form is Form.RECORD:
            return Instance(self, cell, heap_type)
        held = heap_type.element
        if heap_type.form is Form.BOX:
            return self.read(held.kind, heap.field(cell, 0, held.kind)[0])
        cells = heap.elements(cell, held.kind)
        view: CodedArray = CodedArray(self, held, (len(cells),), cells)
        view.identity, view.type_name = cell, heap_type.name
        return view

    def write(self, place: Place, value: Any) -> Any:
        """The value as its cell holds it. Raises TypeError if it is of another type."""
        kind = place.kind
        if kind is Kind.REFERENCE:
            return self._reference(place.heap_type, value)
        if kind is Kind.FOREIGN:
            return 0 if value is None else self.heap.new_foreign(value)
        if kind is Kind.HEAP_TEXT and isinstance(value, str):
            return self.heap.new_text(value)
        if kind is Kind.CHAR:
            return code_of(value)
        if kind is Kind.HEAP_TEXT:
            raise TypeError(f"{type(value).__name__} instead of str")
        return pack(kind, [value.item() if hasattr(value, "dtype") else value])[0]

    def check(self) -> None:
        """After a collection, a view's object may be gone and another in its place."""
        if self._collections != self.heap.collections:
            raise TypeError("a view that was kept from an earlier call")

    def _reference(self, due: HeapType | None, value: Any) -> int:
        if value is None:
            return 0
        if isinstance(value, Instance | CodedArray) and value.identity:
            value._codec.check()
            is_ours = value._codec.heap is self.heap
            if is_ours and is_subtype(self.heap.type_of(value.identity), due):
                return value.identity
        if due is None or due.form is Form.BOX:
            return self._boxed(due, value)
        if due.form is Form.RECORD and isinstance(value, Mapping):
            place = self.heap.new(self.heap.numbers[due], due.words)
            for name, item in value.items():
                Instance(self, place, due)[name] = item
            return place
        if due.form is Form.ARRAY and not isinstance(value, Mapping | Instance | str):
            packed = self.packed(due.element, value)
            place = self.heap.new_array(due, len(packed))
            self.heap.elements(place, due.element.kind)[:] = packed
            return place
        raise TypeError(f"{type(value).__name__} instead of {due.name}")

    def _boxed(self, due: HeapType | None, value: Any) -> int:
        letter = {bool: "b", int: "i", float: "f", str: "t"}.get(type(value), "o")
        boxes = (t for t in self.heap.types if t.form is Form.BOX)
        box = due or next((t for t in boxes if t.element.kind.letter == letter), None)
        if box is None:
            raise TypeError(f"{type(value).__name__}, for which the program has no type")
        cell = self.write(box.element, value)
        place = self.heap.new(self.heap.numbers[box], box.words)
        self.heap.field(place, 0, box.element.kind)[0] = cell
        return place

    def packed(self, place: Place, values: Any) -> Cells:
        if place.kind.letter in "ifb":
            return pack(place.kind, values)
        items = values.values() if isinstance(values, Array) else values
        return pack(
            Kind.INT32 if place.kind is Kind.CHAR else Kind.INT,
            [self.write(place, item) for item in items],
        )


def code_of(value: object) -> int:
    if not (isinstance(value, str) and len(value) == 1 and is_character(ord(value))):
        raise TypeError(f"{value!r:.40} instead of one character")
    return ord(value)


class Instance:
    """A record or an object of a class, as a built-in sees it: `point["x"]` reads or sets a field.

    It is a view, valid until the built-in returns. Two views of one object have one `identity`.
    """

    __slots__ = ("_codec", "_type", "identity")

    def __init__(self, codec: Codec, identity: int, heap_type: HeapType) -> None:
        self.identity = identity
        self._codec = codec
        self._type = heap_type

    @property
    def type_name(self) -> str:
        return self._type.name

    def fields(self) -> dict[str, Any]:
        return {field.name: self._read(n, field) for n, field in enumerate(self._type.fields)}

    def __getitem__(self, name: str) -> Any:
        return self._read(*self._find(name))

    def __setitem__(self, name: str, value: Any) -> None:
        index, field = self._find(name)
        self._codec.check()
        cell = self._codec.write(field, value)
        self._codec.heap.field(self.identity, index, field.kind)[0] = cell

    def _read(self, index: int, field: Field) -> Any:
        cell = self._codec.heap.field(self.identity, index, field.kind)[0]
        return self._codec.read(field.kind, cell)

    def _find(self, name: str) -> tuple[int, Field]:
        for index, field in reversed(list(enumerate(self._type.fields))):
            if field.name == name:
                return index, field
        raise KeyError(f"{self.type_name} has no field {name}")


class CodedArray(Array[Any]):
    """An array on the heap, or one whose cells hold characters or references."""

    __slots__ = ("_codec", "_place", "identity", "type_name")

    def __init__(
        self,
        codec: Codec,
        place: Place,
        shape: Shape,
        cells: Cells,
        flags: Cells = None,
        start: int = 0,
    ) -> None:
        super().__init__(place.kind, shape, cells, flags, start)
        self._codec = codec
        self._place = place
        self.identity = 0
        """Its place on the heap, if it is a whole object there."""
        self.type_name = ""

    def _stored(self, count: int) -> list[Any]:
        cells = super()._stored(count)
        if self._kind.letter in "ifb":
            return cells
        return [self._codec.read(self._kind, cell) for cell in cells]

    def _packed(self, values: Iterable[Any]) -> Cells:
        self._codec.check()
        return self._codec.packed(self._place, values)

    def _like(self, shape: Shape, flags: Cells, start: int) -> Array[Any]:
        return CodedArray(self._codec, self._place, shape, self._cells, flags, start)


def identity_of(value: object) -> int:
    """The place on the heap of the object that a view shows, or 0 for any other value."""
    return value.identity if isinstance(value, Instance | CodedArray) else 0


def parts_of(value: object) -> Iterable[Any]:
    """Those values of an object or array that may be objects themselves."""
    if isinstance(value, Instance):
        return value.fields().values()
    holds_objects = isinstance(value, CodedArray) and value._kind is Kind.REFERENCE
    return value.elements() if isinstance(value, Array) and holds_objects else ()
