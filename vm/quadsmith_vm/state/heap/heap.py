"""The heap of one run: its types, its text, and when it is collected.

A budget says how many words may be handed out before the next collection. It is twice what was
live after the last, so that the work of marking stays in proportion to that of allocating.
"""

from __future__ import annotations

import os
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ...ir.heap_types import Form, HeapType
from ...ir.kinds import Kind
from ...ir.program import Program
from ...limits import MAX_ELEMENTS
from ..arrays import Cells, allocate, reserve
from ..faults import bad_length, over_limit
from . import arena
from .arena import BUDGET, END, END_OF_SINGLES, NARROW_TEXT, NEXT, WIDE_TEXT, Arena

_LEAST_BUDGET = 1 << 18
_LEAST_ROOM = 1 << 20
# References on the collector's stack have 32 bits. Windows sets memory aside for all of an arena.
_MOST_WORDS = 2**31 - 1 if os.name == "posix" and sys.maxsize > 2**32 else 1 << 26
_WIDE = f"utf-32-{sys.byteorder[0]}e"

Roots = Callable[[], tuple[Iterable[Cells], int]]
"""Gives cells that hold all the roots, and the depth of the call stack that they are from."""


class Heap:
    def __init__(self, program: Program, limit: int, variable_bytes: Callable[[], int]) -> None:
        self._limit = limit
        self._variable_bytes = variable_bytes
        self._collects_always = os.environ.get("QUADSMITH_COLLECT_ALWAYS") == "1"
        self.collections = 0
        self.foreign: dict[int, object] = {}
        self.types = _in_preorder(program.types)
        self.numbers = {t: number for number, t in enumerate(self.types, arena.FIRST_TYPE)}
        self._family_sizes = dict.fromkeys(self.types, 1)
        for heap_type in reversed(self.types):
            if heap_type.parent:
                self._family_sizes[heap_type.parent] += self._family_sizes[heap_type]

        texts = {str(c.value) for c in program.constants if c.kind is Kind.HEAP_TEXT}
        first = END_OF_SINGLES + sum(2 + len(text) // 2 for text in texts)
        self.arena = _new_arena(first, limit, self.types)
        self.algorithms: Any = self.arena
        """Once there is native code, a translation of the arena's methods stands here."""
        self.state, self.halves = self.arena.state, self.arena.halves
        self.views = {cell: self.arena.octets.cast(cell) for cell in ("q", "d", "i", "f", "?")}
        self.state[NEXT], self.state[END] = END_OF_SINGLES, first
        self.constants = {text: self.new_text(text) for text in sorted(texts)}
        self.arena.forget()
        self._renew_budget(0)

    def family(self, heap_type: HeapType) -> range:
        """The numbers of a type and all its subtypes."""
        number = self.numbers[heap_type]
        return range(number, number + self._family_sizes[heap_type])

    def method_table(self, receiver: HeapType, slot: int) -> dict[int, int]:
        """The function in that slot, by the number of each class that the receiver may have."""
        return {n: self.types[n - arena.FIRST_TYPE].methods[slot] for n in self.family(receiver)}

    def type_of(self, place: int) -> HeapType | None:
        number: int = self.halves[2 * place] - arena.FIRST_TYPE
        return self.types[number] if number >= 0 else None

    def allocate(self, size: int, roots: Roots | None = None) -> int:
        """So many words of zeros. Without roots nothing is collected, whatever the budget."""
        state = self.state
        place: int = state[NEXT]
        if place + size <= state[END]:
            state[NEXT] = place + size
            return place
        if roots and size > state[BUDGET]:
            self.collect(roots, size)
        elif 8 * size > self._limit:
            raise over_limit(self._limit)
        place = int(self.algorithms.allocate(size))
        if not place and roots:
            self.collect(roots, size)
            place = self.algorithms.allocate(size)
        if not place:
            raise MemoryError
        return place

    def collect(self, roots: Roots, wanted: int = 0) -> None:
        """Free what the roots do not lead to, and see that so many more words are allowed."""
        self.collections += 1
        groups, depth = roots()
        self.algorithms.forget()
        for cells in filter(len, groups):
            self.algorithms.mark_from(cells, len(cells))
        marks = self.arena.marks
        self.foreign = {place: thing for place, thing in self.foreign.items() if marks[place]}
        if self._room() < wanted:
            raise over_limit(self._limit)
        self._renew_budget(depth)

    def collect_if_due(self, roots: Roots) -> None:
        """Comes before a built-in, because a collection within one would spoil its views."""
        if self.state[BUDGET] <= 0:
            self.collect(roots)

    def new(self, number: int, size: int, length: int = 0, roots: Roots | None = None) -> int:
        """An object of the type with that number."""
        place = self.allocate(size, roots)
        self.halves[2 * place], self.halves[2 * place + 1] = number, length
        return place

    def new_array(self, heap_type: HeapType, length: int, roots: Roots | None = None) -> int:
        size = _array_words(length, heap_type.element.kind.cell_bytes)
        return self.new(self.numbers[heap_type], size, length, roots)

    def new_foreign(self, thing: object) -> int:
        place = self.new(arena.FOREIGN, 1)
        self.foreign[place] = thing
        self.state[BUDGET] -= sys.getsizeof(thing) // 8
        return place

    def new_text(self, text: str, roots: Roots | None = None, is_wide: bool = False) -> int:
        if len(text) < 2:
            return self.arena.single(ord(text)) if text else 0
        is_wide = is_wide or not (text.isascii() or max(text) <= chr(arena.LAST_NARROW))
        size = _array_words(len(text), 4 if is_wide else 1)
        place = self.new(WIDE_TEXT if is_wide else NARROW_TEXT, size, len(text), roots)
        data = text.encode(_WIDE if is_wide else "latin-1", "surrogatepass")
        self.arena.octets[8 * place + 8 : 8 * place + 8 + len(data)] = data
        return place

    def text(self, place: int) -> str:
        start, length = 8 * place + 8, self.halves[2 * place + 1]
        if self.halves[2 * place] == NARROW_TEXT:
            return str(self.arena.octets[start : start + length], "latin-1")
        return str(self.arena.octets[start : start + 4 * length], _WIDE, "surrogatepass")

    def elements(self, place: int, kind: Kind) -> Cells:
        start = (place + 1) * 8 // kind.cell_bytes
        return self.views[kind.cell][start : start + self.halves[2 * place + 1]]

    def field(self, place: int, index: int, kind: Kind) -> Cells:
        """The one cell of a field."""
        start = (place + 1 + index) * 8 // kind.cell_bytes
        return self.views[kind.cell][start : start + 1]

    def repeated(self, heap_type: HeapType, length: int, value: Any, roots: Roots) -> int:
        """An array that has one value in each element."""
        place, kind = self.new_array(heap_type, length, roots), heap_type.element.kind
        if length and (value or kind.letter == "f"):
            cells, done = self.elements(place, kind), 1
            cells[0] = value
            while done < length:
                more = min(done, length - done)
                cells[done : done + more] = cells[:more]
                done += more
        return place

    def joined_arrays(self, heap_type: HeapType, one: int, other: int, roots: Roots) -> int:
        kind = heap_type.element.kind
        front, back = self.elements(one, kind), self.elements(other, kind)
        place = self.new_array(heap_type, len(front) + len(back), roots)
        cells = self.elements(place, kind)
        cells[: len(front)], cells[len(front) :] = front, back
        return place

    def joined_text(self, one: int, other: int, roots: Roots) -> int:
        if not one or not other:
            return one or other
        is_wide = WIDE_TEXT in (self.halves[2 * one], self.halves[2 * other])
        return self.new_text(self.text(one) + self.text(other), roots, is_wide)

    def _room(self) -> int:
        live: int = self.state[arena.LIVE]
        return (self._limit - self._variable_bytes()) // 8 - live

    def _renew_budget(self, depth: int) -> None:
        # A deep stack takes long to search, as much that is live does.
        usual = max(_LEAST_BUDGET, 2 * self.state[arena.LIVE] + 8 * depth)
        # Close to the limit, an exact budget would have every allocation collect.
        allowed = max(self._room(), self._limit // 8 // 16)
        self.state[BUDGET] = 0 if self._collects_always else min(usual, allowed)


def _array_words(length: int, element_bytes: int) -> int:
    if not 0 <= length <= MAX_ELEMENTS:
        raise bad_length(length)
    return 1 + (length * element_bytes + 7) // 8


def _in_preorder(types: Sequence[HeapType]) -> list[HeapType]:
    """Each type just before its subtypes, so that a test of a class is a test of a range."""
    children: dict[HeapType | None, list[HeapType]] = {}
    for heap_type in reversed(types):
        children.setdefault(heap_type.parent, []).append(heap_type)
    ordered, waiting = [], children.get(None, [])
    while waiting:
        ordered.append(waiting.pop())
        waiting += children.get(ordered[-1], [])
    return ordered


def _new_arena(first: int, limit: int, types: list[HeapType]) -> Arena:
    made = Arena()
    # Gaps that are too small to use can waste as much as is live.
    wanted = min(first + _LEAST_ROOM + limit // 4, _MOST_WORDS)
    made.octets = reserve(8 * wanted, 8 * (first + _LEAST_ROOM), dense=True)
    made.words, made.halves = made.octets.cast("q"), made.octets.cast("i")
    capacity = len(made.words)
    made.marks = reserve(capacity + 4096, capacity + 4096)
    made.pending = reserve(4 * capacity, 4 * capacity).cast("i")
    made.state = allocate(Kind.INT, arena.STATE_CELLS)
    made.state[arena.FIRST] = made.state[arena.TOP] = first
    made.state[arena.CAPACITY] = capacity
    made.layouts, made.traced = _layouts(types)
    for code in range(arena.LAST_NARROW + 1):
        made.halves[4 * code + 3], made.octets[16 * code + 16] = 1, code
    return made


def _layouts(types: list[HeapType]) -> tuple[Cells, Cells]:
    rows, traced = [1, 1, 0, 0, 1, 4, 0, 0, 1, 0, 0, 0], [0]
    for heap_type in types:
        offsets = [n for n, field in enumerate(heap_type.fields, 1) if field.kind.is_traced]
        if heap_type.form is Form.ARRAY:
            rows += [1, heap_type.element.kind.cell_bytes]
        else:
            rows += [heap_type.words, 0]
        rows += [len(traced), len(traced) + len(offsets)]
        traced += offsets
    return memoryview(array("q", rows)), memoryview(array("q", traced))
