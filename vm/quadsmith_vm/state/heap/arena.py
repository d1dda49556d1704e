"""The heap's words, and the collector: mark, and then allocate in the gaps.

Objects never move, and a reference is the index of an object's first word. Marking sets a byte
for each word that can be reached. Nothing is swept: the allocator finds the next unmarked run,
zeroes it, and hands it out by bumping a pointer.

    words   | A  A | b  b  b | C  C  C | d  d |          A refers to C; b and d are garbage
    marks   | 1  1 | 0  0  0 | 1  1  1 | 0  0 | 0 ...
                     ^ NEXT    ^ END

The interpreter runs the methods of `Arena` as they stand, and `engines/native/runtime/subset.py`
turns the same source into LLVM. So they use only ints, cells, `if`, `while` and `for` on a range.
"""

from __future__ import annotations

from typing import Any

from ...ir.kinds import LAST_CHARACTER

Bytes = Any
Halves = Any
Words = Any
"""Cells of 8 bits without a sign, and of 32 and 64 bits with one."""

# The types that every heap has. The program's follow.
NARROW_TEXT, WIDE_TEXT, FOREIGN, FIRST_TYPE = range(4)
LAST_NARROW = 0xFF

# Word 0 is nil and the empty text. Then each text of one character has two words of its own,
# which are filled in when it is first needed. So taking a character from a text never allocates.
END_OF_SINGLES = 1 + 2 * (LAST_CHARACTER + 1)

# The cells of `Arena.state`.
NEXT, END, BUDGET, SMALL_FROM, LARGE_FROM, FIRST, TOP, CAPACITY, LIVE, STATE_CELLS = range(10)

# The columns of `Arena.layouts`. The two last are a range of `Arena.traced`.
FIXED_WORDS, ELEMENT_BYTES, TRACED_FROM, TRACED_TO, COLUMNS = range(5)

# A gap is zeroed in parts that stay in the processor's cache.
_PART_WORDS = 2048
# Large objects search on their own, or they would pass over the small gaps for everyone.
_LARGE_WORDS = 64


def fill(cells: Bytes, start: int, end: int, byte: int) -> None:
    """C's `memset`."""
    for at in range(start, end, 1 << 20):
        count = min(end - at, 1 << 20)
        cells[at : at + count] = b"%c" % byte * count


def find(cells: Bytes, start: int, end: int, byte: int) -> int:
    """C's `memchr`, but it gives `end` if there is no such byte."""
    found: int = cells.obj.find(b"%c" % byte, start, end)
    return end if found < 0 else found


class Arena:
    words: Words
    halves: Halves
    octets: Bytes
    """These three are views of the same memory."""
    marks: Bytes
    pending: Halves
    """The stack of objects that are marked, but whose fields are yet to be followed."""
    state: Words
    layouts: Words
    traced: Words
    """For a record, the offsets of the fields that hold references. An array of them has one."""

    def allocate(self, size: int) -> int:
        """So many words of zeros, where the present gap has too few. 0 if the arena is full."""
        if size >= _LARGE_WORDS:
            start = self.find_gap(self.state[LARGE_FROM], size)
            self.state[LARGE_FROM] = start + size
            return self.claim(start, start + size)
        start = self.find_gap(self.state[SMALL_FROM], size)
        most = max(size, min(_PART_WORDS, self.state[BUDGET], self.state[CAPACITY] - start))
        end = find(self.marks, start + size, start + most, 1)
        if self.claim(start, end) == 0:
            return 0
        self.state[SMALL_FROM] = end
        self.state[NEXT] = start + size
        self.state[END] = end
        return start

    def find_gap(self, start: int, size: int) -> int:
        top = int(self.state[TOP])
        while start < top:
            start = find(self.marks, start, top, 0)
            end = find(self.marks, start, min(start + size, top), 1)
            if end == top or end == start + size:
                return start
            start = end
        return top

    def claim(self, start: int, end: int) -> int:
        if end > self.state[CAPACITY]:
            return 0
        # Above the top, nothing has ever been written.
        fill(self.octets, 8 * start, 8 * min(end, self.state[TOP]), 0)
        fill(self.marks, start, end, 1)
        self.state[TOP] = max(self.state[TOP], end)
        self.state[BUDGET] -= end - start
        return start

    def forget(self) -> int:
        """Begin a collection: until it is marked, everything is garbage."""
        first = self.state[FIRST]
        fill(self.marks, first, self.state[TOP], 0)
        self.state[SMALL_FROM] = first
        self.state[LARGE_FROM] = first
        self.state[NEXT] = 0
        self.state[END] = 0
        self.state[LIVE] = 0
        return 0

    def mark_from(self, roots: Words, count: int) -> int:
        """Mark all that the roots lead to, depth first and without recursion."""
        first = self.state[FIRST]
        live = 0
        for root in range(count):
            self.pending[0] = roots[root]
            waiting = 1
            while waiting > 0:
                waiting -= 1
                place = self.pending[waiting]
                if place >= first and self.marks[place] == 0:
                    layout = COLUMNS * self.halves[2 * place]
                    length = self.halves[2 * place + 1]
                    size = self.layouts[layout + FIXED_WORDS]
                    size += (length * self.layouts[layout + ELEMENT_BYTES] + 7) >> 3
                    fill(self.marks, place, place + size, 1)
                    live += size
                    waiting = self.push_references(place, layout, length, waiting)
        self.state[LIVE] += live
        return 0

    def push_references(self, place: int, layout: int, length: int, waiting: int) -> int:
        for entry in range(self.layouts[layout + TRACED_FROM], self.layouts[layout + TRACED_TO]):
            start = place + self.traced[entry]
            is_array = self.layouts[layout + ELEMENT_BYTES] != 0
            for at in range(start, start + (length if is_array else 1)):
                if self.words[at] != 0:
                    self.pending[waiting] = self.words[at]
                    waiting += 1
        return waiting

    def character(self, text: int, index: int) -> int:
        if self.halves[2 * text] == NARROW_TEXT:
            return int(self.octets[8 * text + 8 + index])
        return int(self.halves[2 * text + 2 + index])

    def single(self, code: int) -> int:
        """The text of one character."""
        text = 1 + 2 * code
        if code > LAST_NARROW:
            self.halves[2 * text] = WIDE_TEXT
            self.halves[2 * text + 1] = 1
            self.halves[2 * text + 2] = code
        return text

    def compare_text(self, one: int, other: int) -> int:
        """Below, at or above zero, as C's `strcmp`."""
        surplus = int(self.halves[2 * one + 1] - self.halves[2 * other + 1])
        for index in range(self.halves[2 * one + 1] - max(surplus, 0)):
            difference = self.character(one, index) - self.character(other, index)
            if difference != 0:
                return difference
        return surplus

    def widen_text(self, target: int, at: int, source: int) -> int:
        """Copy a text into a wide one."""
        for index in range(self.halves[2 * source + 1]):
            self.halves[2 * target + 2 + at + index] = self.character(source, index)
        return 0
