"""Proves that the offsets which no engine checks lie within their arrays.

It is a range analysis in one pass. For `m[i][j]` in an array of 3 by 4:

    VERIFY i 3 t1     t1 is at most 2
    * t1 4 t2         t2 is at most 8
    VERIFY j 4 t3     t3 is at most 3
    + t2 t3 t4        t4 is at most 11, so `LOAD m t4` is safe
"""

from __future__ import annotations

from collections import Counter

from ...limits import MAX_ELEMENTS
from ..addresses import INT_MAX, NOTHING, Address, Kind, Segment
from ..opcodes import Op
from ..program import Quad
from .rules import require

Bounds = dict[Address, int]
"""Int temporaries that provably lie between 0 and the given value."""

_UNCHECKED = frozenset([Op.LOAD, Op.STORE, Op.COPY, Op.PASTE, Op.CLEAR, Op.CHECK, Op.MARK])


class Offsets:
    def __init__(self, quads: list[Quad], bounds: Bounds) -> None:
        self._bounds = bounds
        self._writes = Counter(quad.result for quad in quads)

    def verify(self, quad: Quad) -> None:
        if quad.op in _UNCHECKED:
            self._verify_access(quad)
        elif quad.op is Op.VERIFY:
            self._note(quad.result, self._verify_size(quad))
        elif (quad.op is Op.ADD or quad.op is Op.MUL) and quad.result.kind is Kind.INT:
            left, right = self._bound(quad.left), self._bound(quad.right)
            if left is not None and right is not None:
                self._note(quad.result, left + right if quad.op is Op.ADD else left * right)

    def _verify_access(self, quad: Quad) -> None:
        op, left, offset, result = quad[:4]
        require(not left.is_open and not result.is_open, "the array's size is not known")
        if op in (Op.CHECK, Op.MARK):
            require(left.flags, "the variable has no flags")
        elif op in (Op.COPY, Op.PASTE):
            require(bool(left.flags) == bool(result.flags), "only one array has flags")
        if offset is not NOTHING:
            array, moved = (result, left) if op in (Op.STORE, Op.PASTE) else (left, result)
            highest = self._bound(offset)
            require(highest is not None and highest + moved.size <= array.size, "unchecked offset")

    def _verify_size(self, quad: Quad) -> int | None:
        require(quad.result.kind is Kind.INT, "an offset has 64 bits")
        is_float = quad.left.kind.letter == "f"
        require(not (is_float and quad.target), "a float index starts at 0")
        if quad.right.segment is not Segment.CONSTANT and not is_float:
            return None
        size = self._bound(quad.right) if quad.right.segment is Segment.CONSTANT else None
        require(size and size <= MAX_ELEMENTS, "the size is no positive constant")
        return int(quad.right.value) - 1

    def _note(self, result: Address, highest: int | None) -> None:
        """A temporary that only one quad writes holds that quad's result or its initial zero.

        So its bound holds everywhere, whichever way control flows.
        """
        if highest is None or highest > INT_MAX:
            return
        if result.segment is Segment.TEMPORARY and self._writes[result] == 1:
            self._bounds[result] = highest

    def _bound(self, operand: Address) -> int | None:
        if operand.segment is Segment.CONSTANT:
            return int(operand.value) if int(operand.value) >= 0 else None
        return self._bounds.get(operand)
