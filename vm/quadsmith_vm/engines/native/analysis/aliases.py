"""Which variables, fields and elements can be the same memory.

It is Steensgaard's analysis: a parameter by reference joins the class of everything that is ever
passed to it. After `f(a)`, `f(b)` and `g(c)` the classes are {a, b, f's parameter} and {c, g's
parameter}, so LLVM knows that a store through g's parameter leaves `a` alone.
"""

from __future__ import annotations

from collections.abc import Hashable

from ....ir.addresses import NOTHING, Address
from ....ir.heap_types import HeapType
from ....ir.opcodes import Op
from ....ir.program import Program, Quad


class Aliases:
    def __init__(self, program: Program) -> None:
        self._joined: dict[Hashable, Hashable] = {}
        for number, quad in enumerate(program.quads):
            if not quad.op.invokes:
                continue
            for position, passing in enumerate(program.passes(number)):
                for index in program.callees(number) if passing.op is not Op.PARAM else ():
                    self._join(program.functions[index].parameters[position], _memory(passing))

    def __getitem__(self, memory: Hashable) -> Hashable:
        """The one that stands for its whole class."""
        while memory in self._joined:
            parent = self._joined[memory]
            self._joined[memory] = memory = self._joined.get(parent, parent)
        return memory

    def _join(self, one: Hashable, other: Hashable) -> None:
        if self[one] != self[other]:
            self._joined[self[one]] = self[other]


def elements_of(array: Address) -> Hashable:
    """All arrays of one type on the heap count as the same memory."""
    return array if array.shape else array.heap_type


def field_of(record: HeapType | None, index: int) -> Hashable:
    """A field is the same in all classes that inherit it."""
    assert record
    return [ancestor for ancestor in record.lineage() if index < len(ancestor.fields)][-1], index


def _memory(quad: Quad) -> Hashable:
    if quad.op is Op.REF_FIELD:
        return field_of(quad.left.heap_type, quad.target)
    return quad.left if quad.right is NOTHING else elements_of(quad.left)
