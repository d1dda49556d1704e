"""Storage for arrays, and the view of it that built-ins get."""

from __future__ import annotations

import math
import mmap
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import accumulate, compress
from operator import mul
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ..ir.addresses import Kind, Shape
from .faults import Fault, integer_overflow

if TYPE_CHECKING:
    from numpy.typing import NDArray

T = TypeVar("T")

Cells = Any
"""A typed memoryview, or a list for text. Both engines work on the same cells."""

_PIECE = 10_000
_MAP_FROM = 1 << 16
_HUGE_PAGE = 1 << 21
# Without it, Linux refuses a block that is larger than its memory, though little will be touched.
_NO_RESERVE = getattr(mmap, "MAP_NORESERVE", 0x4000 if sys.platform == "linux" else 0)


def zeroed(size: int, dense: bool = False, flags: int = 0) -> memoryview:
    """Fresh zero bytes. A large block costs nothing until its pages are touched.

    `dense` says that pages are used in long runs, so that huge pages pay off.
    """
    if size < _MAP_FROM:
        return memoryview(bytearray(size))
    private = {"flags": mmap.MAP_PRIVATE | flags} if hasattr(mmap, "MAP_PRIVATE") else {}
    is_huge = dense and size >= _HUGE_PAGE and hasattr(mmap, "MADV_HUGEPAGE")
    try:
        # Linux begins a block on a huge page only if it ends on one too.
        pages = mmap.mmap(-1, size + -size % _HUGE_PAGE if is_huge else size, **private)
    except (OSError, OverflowError):
        raise MemoryError from None
    if is_huge:
        with suppress(OSError):
            pages.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(pages)[:size]


def reserve(wanted: int, least: int, dense: bool = False) -> memoryview:
    """Room to grow in. Where address space is short, it takes at most a quarter of what is left."""
    while wanted > least:
        try:
            zeroed(4 * wanted, flags=_NO_RESERVE)
            break
        except MemoryError:
            wanted -= wanted // 4
    return zeroed(max(wanted, least) & -8, dense, _NO_RESERVE)


def allocate(kind: Kind, count: int, dense: bool = False) -> Cells:
    """Cells that hold the kind's zero."""
    if kind is Kind.TEXT:
        return [""] * count
    return zeroed(count * kind.cell_bytes, dense).cast(kind.cell)


class Array(Generic[T]):
    """A program's array, as a built-in sees it. It is a view, valid until the built-in returns."""

    __slots__ = ("_cells", "_flags", "_kind", "_start", "shape", "size")

    def __init__(
        self, kind: Kind, shape: Shape, cells: Cells, flags: Cells = None, start: int = 0
    ) -> None:
        self.shape = shape
        self.size = math.prod(shape)
        self._kind = kind
        self._cells = cells
        self._flags = flags
        self._start = start

    def values(self) -> list[T]:
        """The elements that are set, row by row."""
        if self._flags is None:
            return self._stored(self.size)
        # Most arrays are set from their start up to some element, and that part is one slice.
        flags = self._flags.tobytes().rstrip(b"\0")
        stored = self._stored(len(flags))
        return list(compress(stored, flags)) if 0 in flags else stored

    def elements(self, limit: int | None = None) -> list[T | None]:
        """All elements or the first `limit`, row by row, with None for those that are unset."""
        count = self.size if limit is None else max(0, min(limit, self.size))
        if self._flags is None:
            return list(self._stored(count))
        flags = self._flags[:count].tobytes().rstrip(b"\0")
        elements: list[T | None] = list(self._stored(len(flags)))
        if 0 in flags:
            elements = [e if is_set else None for e, is_set in zip(elements, flags, strict=True)]
        return elements + [None] * (count - len(flags))

    def pieces(self) -> Iterator[list[T | None]]:
        """All elements, a few thousand at a time. No piece runs from one row into the next."""
        width = self.shape[-1]
        for row in range(0, self.size, width or 1):
            for at in range(row, row + width, _PIECE):
                count = min(_PIECE, row + width - at)
                flags = None if self._flags is None else self._flags[at : at + count]
                yield self._like((count,), flags, self._start + at).elements()

    def rows(self) -> list[Array[T]]:
        """Views of the parts that the first index selects."""
        step = math.prod(self.shape[1:])
        return [self._part(at, step) for at in range(0, self.size, step)]

    def __getitem__(self, offset: int) -> T | None:
        """The element at that offset, counted row by row from 0, or None if it is unset."""
        return self._element(offset).elements()[0]

    def __setitem__(self, offset: int, value: T) -> None:
        self._element(offset).fill([value])

    def numpy(self) -> NDArray[Any]:
        """The same memory as a NumPy array. With unset elements: a flat copy of the others."""
        import numpy

        if self._kind.letter not in "ifb":
            raise TypeError("only an array of numbers or bools has a NumPy form")
        flat = numpy.asarray(self._cells[self._start : self._start + self.size])
        if self._flags is not None and not (flags := numpy.asarray(self._flags)).all():
            return flat[flags]  # type: ignore[no-any-return]
        return flat.reshape(self.shape)

    def fill(self, values: Iterable[T], keep_rest: bool = False) -> int:
        """Store values from the first element on, and say how many there were.

        The other elements become unset, or zero where the language has no unset ones, unless
        `keep_rest` is true.
        """
        return self._store(self._packed(values), keep_rest)

    def _packed(self, values: Iterable[T]) -> Cells:
        return pack(self._kind, values)

    def _store(self, packed: Cells, keep_rest: bool) -> int:
        count, start = len(packed), self._start
        if count > self.size:
            raise Fault(f"the result has {count:,} elements, but the array holds {self.size:,}")
        self._cells[start : start + count] = packed
        if self._flags is not None:
            self._flags.cast("B")[:count] = b"\1" * count
        if not keep_rest and count < self.size:
            self._clear_from(count)
        return count

    def _clear_from(self, first: int) -> None:
        end = self.size
        if self._flags is not None:
            # Past the last element that is set, all is blank already.
            end = self._flags.tobytes().rfind(1) + 1
            if end <= first:
                return
            self._flags[first:end] = allocate(Kind.BOOL, end - first)
        self._cells[self._start + first : self._start + end] = allocate(self._kind, end - first)

    def _stored(self, count: int) -> list[T]:
        window = self._cells[self._start : self._start + count]
        return window if type(window) is list else window.tolist()

    def _element(self, offset: int) -> Array[T]:
        if not 0 <= offset < self.size:
            raise IndexError(f"the array has {self.size:,} elements, and none at {offset}")
        return self._part(offset, 1)

    def _part(self, at: int, size: int) -> Array[T]:
        flags = None if self._flags is None else self._flags[at : at + size]
        shape = self.shape[1:] if size == math.prod(self.shape[1:]) else ()
        return self._like(shape, flags, self._start + at)

    def _like(self, shape: Shape, flags: Cells, start: int) -> Array[T]:
        return Array(self._kind, shape, self._cells, flags, start)


store_packed = Array._store
"""`fill` for the VM alone, which has already seen that the values are of the array's kind."""


def nested_text(array: Array[Any], show: Callable[[list[Any]], str], gap: str) -> Iterator[str]:
    """Nested lists, piece by piece. A row begins and ends wherever its size divides the offset."""
    sizes, at = list(accumulate(reversed(array.shape), mul)), 0
    for piece in array.pieces():
        opening = gap * (at > 0) + "[" * sum(at % size == 0 for size in sizes)
        at += len(piece)
        yield opening + show(piece) + "]" * sum(at % size == 0 for size in sizes)
    yield "" if array.size else "[]"


def pack(kind: Kind, values: Any) -> Cells:
    """Cells that hold the values. Raises TypeError if one is of another kind."""
    if isinstance(values, Array):
        values = values.values()
    if kind is not Kind.TEXT and hasattr(values, "dtype"):
        if kind.bits == 32:
            values = values.reshape(-1).tolist()
        else:
            flat = values.astype(kind.cell, order="C", casting="safe", copy=False).reshape(-1)
            return memoryview(flat).cast("B").cast(kind.cell) if flat.size else allocate(kind, 0)
    values = list(values)
    allowed = (float, int) if kind.letter == "f" else kind.python_type
    for found in set(map(type, values)):
        if not issubclass(found, allowed):
            raise TypeError(f"expected elements of {kind.python_type.__name__}: {found.__name__}")
    if kind is Kind.TEXT:
        return values
    if kind is Kind.BOOL:
        return memoryview(bytes(values)).cast("?")
    from array import array

    try:
        return memoryview(array(kind.cell, values))
    except OverflowError:
        if not kind.wraps:
            raise integer_overflow(kind) from None
    return memoryview(array(kind.cell, [kind.wrapped(value) for value in values]))
