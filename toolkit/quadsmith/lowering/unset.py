"""Finds the CHECK and MARK quads that cannot matter."""

from __future__ import annotations

from collections.abc import Callable

from quadsmith_vm.ir.addresses import Address, Segment
from quadsmith_vm.ir.opcodes import Op
from quadsmith_vm.ir.program import Quad

from .emitter import Emitter

_UNREACHED = -1
"""As a set of bits: everything."""


def needless_checks(functions: list[Emitter], entry: int, methods: set[int]) -> list[set[int]]:
    """For each function, the quads that concern a variable which is certainly set by then.

    A variable never becomes unset again, and a jump back leads to a place that control has
    passed. So one forward scan will do, and a function may assume the globals that are set at
    every call in the entry function that can lead to it.
    """
    facts = _Facts(functions)
    at_start = [_UNREACHED] * len(functions)

    def note_call(callee: int, known: int) -> None:
        known &= facts.globals
        waiting = [callee]
        while waiting:
            index = waiting.pop()
            if at_start[index] == _UNREACHED or at_start[index] & ~known:
                at_start[index] &= known
                waiting += facts.callees[index]

    for method in methods:
        note_call(method, 0)
    in_entry = facts.scan(functions[entry], 0, note_call)
    return [
        in_entry if index == entry else facts.scan(function, max(0, at_start[index]), None)
        for index, function in enumerate(functions)
    ]


class _Facts:
    """Sets of variables are bits of an int, which makes them cheap to copy and intersect."""

    def __init__(self, functions: list[Emitter]) -> None:
        quads = [quad for function in functions for quad in function.quads]
        self.callees = [{q.target for q in f.quads if q.op is Op.GOSUB} for f in functions]
        self._unsettable = _unsettable(quads)
        marked = dict.fromkeys(q.left for q in quads if q.op is Op.MARK or q.op is Op.CHECK)
        shared = [a for a in marked if a.segment is Segment.GLOBAL]
        self._global_bits = {address: number for number, address in enumerate(shared)}
        self.globals = (1 << len(shared)) - 1

    def scan(
        self, function: Emitter, known: int, note_call: Callable[[int, int], None] | None
    ) -> set[int]:
        needless, own_bits = set(), dict[Address, int]()
        arriving = dict.fromkeys(function.labels, _UNREACHED)
        filled: dict[Address, int] = {}
        for number, quad in enumerate(function.quads):
            op, variable = quad.op, quad.left
            if number in arriving:
                known &= arriving.pop(number)
                filled.clear()
            if op.jumps and (target := function.labels[quad.target]) > number:
                arriving[target] &= known
            if op is Op.GOTO or op is Op.RETURN:
                known = _UNREACHED
            elif op is Op.GOSUB and note_call:
                note_call(quad.target, known)
            elif (op is Op.CHECK or op is Op.MARK) and variable not in self._unsettable:
                bit = self._global_bits.get(variable)
                if bit is None:
                    bit = own_bits.setdefault(variable, len(self._global_bits) + len(own_bits))
                if known >> bit & 1:
                    needless.add(number)
                elif not variable.shape or _completes(quad, filled):
                    known |= 1 << bit
        return needless | _unchecked_marks(function.quads, needless)


def _completes(quad: Quad, filled: dict[Address, int]) -> bool:
    """Whether straight code has now dealt with each element of the array in turn."""
    array, offset = quad.left, quad.right
    if offset.segment is Segment.CONSTANT and offset.value == filled.get(array, 0):
        filled[array] = filled.get(array, 0) + 1
    return filled.get(array) == array.size


def _unsettable(quads: list[Quad]) -> set[Address]:
    """Arrays that can lose values: those written as a whole, or handed to a built-in."""
    found, arguments = set(), list[Address]()
    for quad in quads:
        if quad.op is Op.CALL:
            found.update(arguments)
        if quad.op is not Op.STORE:
            found.add(quad.result)
        arguments = [*arguments, quad.left] if quad.op is Op.PARAM else []
    return {address for address in found if address.shape}


def _unchecked_marks(quads: list[Quad], needless: set[int]) -> set[int]:
    """The marks of local scalars that nothing checks. A global's flag shows in the results."""
    checked = {q.left for n, q in enumerate(quads) if q.op is Op.CHECK and n not in needless}
    return {
        number
        for number, (op, variable, *_) in enumerate(quads)
        if op is Op.MARK
        and variable.segment is Segment.LOCAL
        and not variable.shape
        and variable not in checked
    }
