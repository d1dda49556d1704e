"""Finds the loops that count, and the checks in them that can be made once, in advance.

A value is linear if it changes by the same amount in each pass. It then lies between its values
in the first and the last pass, so a check that it passes in those two it passes in all.
Floats take part while they are whole numbers, for then they behave like ints.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ....ir.addresses import NOTHING, Address, Kind, Segment
from ....ir.flow import Flow
from ....ir.native_forms import only_computes
from ....ir.opcodes import Op
from ....ir.program import Program, Quad

EXACT_FLOATS = 2**53
"""Floats hold every whole number up to this."""

_LONGEST_LOOP = 300
_QUADS_IN_A_MOMENT = 1 << 16
_TAKE_LONG = frozenset([Op.GOSUB, Op.COPY, Op.PASTE, Op.WRITE, Op.NEWLINE])
_MIRRORED = {Op.LT: Op.GT, Op.LE: Op.GE, Op.GT: Op.LT, Op.GE: Op.LE}


class Term:
    """A linear value: `op` applied to `operands`, or else a variable as the loop finds it."""

    def __init__(self, address: Address, op: Op | None = None, *operands: Term) -> None:
        self.address = address
        self.op = op
        self.operands = operands
        self.step: tuple[Op, Term] | None = None
        """What each pass adds to the variable or subtracts from it, if it is a counter."""
        self.varies: bool = any(operand.varies for operand in operands)

    def leaves(self) -> Iterator[Term]:
        waiting, seen = [self], {self}
        for term in waiting:
            if term.op is None:
                yield term
            waiting += [operand for operand in term.operands if operand not in seen]
            seen.update(term.operands)


class CountedLoop(NamedTuple):
    """The quad `test` leaves the loop unless `counter` stands in `relation` to `bound`."""

    start: int
    end: int
    test: int
    counter: Term
    relation: Op
    bound: Term
    linear: dict[int, Term]
    """The quads whose results are known in advance, by number."""
    is_brief: bool = False
    """Each pass indexes a small array anew, so the loop is over in a moment and need not poll."""


def counted_loop(program: Program, flow: Flow, start: int) -> CountedLoop | None:
    """The loop that begins at that quad, if it counts and each of its passes is quick."""
    end = flow.loops[start]
    quads = program.quads[start:end]
    if len(quads) > _LONGEST_LOOP or quads[-1].op is not Op.GOTO:
        return None
    if not all(_is_quick(program, n, quad) for n, quad in enumerate(quads[:-1], start)):
        return None
    return _Analysis(flow, quads, start).loop()


def _is_quick(program: Program, number: int, quad: Quad) -> bool:
    if quad.op is Op.CALL and not only_computes(program.builtins[quad.target]):
        return False
    loops_back = quad.op.jumps and quad.target <= number
    has_text = Kind.TEXT in (quad.left.kind, quad.result.kind)
    return not (loops_back or has_text or quad.op in _TAKE_LONG)


class _Analysis:
    def __init__(self, flow: Flow, quads: list[Quad], start: int) -> None:
        self.flow = flow
        self.quads = dict(enumerate(quads, start))
        self.start, self.end = start, start + len(quads)
        self.writes = Counter(quad.result for quad in quads)
        self.known: dict[Address, Term] = {}
        self.skippable = {
            skipped
            for number, quad in self.quads.items()
            if quad.op.jumps and quad.target < self.end
            for skipped in range(number + 1, quad.target)
        }

    def loop(self) -> CountedLoop | None:
        updates = {n: counter for n in self.quads if (counter := self._counter(n))}
        self.known |= {counter.address: counter for counter in updates.values()}
        terms, found = {}, None
        for number, quad in self.quads.items():
            found = found or self._test(number, quad)
            if term := self._result(quad):
                terms[number] = term
                # A short-lived temporary is read only where it has just been written.
                result = quad.result
                lasts = result.segment is Segment.GLOBAL or result in self.flow.slots
                if self.writes[result] == 1 and not (lasts and number in self.skippable):
                    self.known[result] = term
        if found is None:
            return None

        # Other floats are left alone: they need not be whole, and have no checks to save.
        linear = {n: term for n, term in terms.items() if self.quads[n].result.kind is Kind.INT}
        whole = {found.counter, *(leaf for term in linear.values() for leaf in term.leaves())}
        linear |= {n: terms[n] for n, counter in updates.items() if counter in whole}
        is_brief = any(self._soon_fails(number, term) for number, term in linear.items())
        return found._replace(linear=linear, is_brief=is_brief)

    def _soon_fails(self, number: int, term: Term) -> bool:
        if self.quads[number].op is not Op.VERIFY or number in self.skippable:
            return False
        index, size = term.operands
        step = index.step and index.step[1].address
        moves = bool(step and step.segment is Segment.CONSTANT and step.value)
        return moves and int(size.address.value) * len(self.quads) <= _QUADS_IN_A_MOMENT

    def _counter(self, number: int) -> Term | None:
        """The counter that this quad updates: `+ i c i`, or `= t i` just after `+ i c t`."""
        quad = self.quads[number]
        variable = quad.result
        if self.writes[variable] != 1 or number in self.skippable:
            return None
        if quad.op is Op.MOVE and number not in self.flow.leaders:
            moved, quad = quad.left, self.quads[number - 1]
            if quad.result is not moved or self.writes[moved] != 1:
                return None
        left, right = quad.left, quad.right
        if quad.op is Op.ADD and right is variable:
            left, right = right, left
        if quad.op not in (Op.ADD, Op.SUB) or left is not variable or self.writes[right]:
            return None
        if not (step := self._operand(right)):
            return None
        counter = Term(variable)
        counter.step, counter.varies = (quad.op, step), True
        return counter

    def _operand(self, address: Address) -> Term | None:
        if address in self.known or self.writes[address]:
            return self.known.get(address)
        if address.kind not in (Kind.INT, Kind.FLOAT):
            return None
        value = address.value
        if isinstance(value, float) and not (value.is_integer() and abs(value) <= EXACT_FLOATS):
            return None
        return self.known.setdefault(address, Term(address))

    def _result(self, quad: Quad) -> Term | None:
        if quad.op not in (Op.MOVE, Op.ADD, Op.SUB, Op.MUL, Op.VERIFY):
            return None
        left = self._operand(quad.left)
        if quad.right is NOTHING:
            return left
        right = self._operand(quad.right)
        if not left or not right or (quad.op is Op.MUL and left.varies and right.varies):
            return None
        return Term(quad.result, quad.op, left, right)

    def _test(self, number: int, quad: Quad) -> CountedLoop | None:
        """A comparison of a counter with a fixed bound, whose failure ends the loop."""
        if quad.op not in _MIRRORED or number + 1 in self.skippable | self.flow.leaders:
            return None
        jump = self.quads[number + 1]
        leaves = jump.op is Op.GOTOF and not self.start <= jump.target < self.end
        left, right = self._operand(quad.left), self._operand(quad.right)
        if not (leaves and jump.left is quad.result and left and right):
            return None
        for counter, relation, bound in ((left, quad.op, right), (right, _MIRRORED[quad.op], left)):
            if counter.step and not bound.varies:
                return CountedLoop(self.start, self.end, number + 1, counter, relation, bound, {})
        return None
