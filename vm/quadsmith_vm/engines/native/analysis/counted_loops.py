"""Finds a loop's induction variables, and the checks on them that can be made once, in advance.

A value is linear if it changes by the same amount in each pass. It then lies between its values
in the first and the last pass, so a check that it passes in those two it passes in all:

    while (i < n) { a[2 * i + 1] = 0; i = i + 1; }     checks a[2 * i + 1] and a[2 * n - 1]

Floats take part while they are whole numbers, and ints that wrap while they do not.
"""

from __future__ import annotations

from collections import Counter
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
_TAKE_LONG = frozenset(
    [Op.GOSUB, Op.DISPATCH, Op.COPY, Op.PASTE, Op.CLEAR, Op.JOIN, Op.NEW, Op.WRITE, Op.NEWLINE]
)
_MIRRORED = {Op.LT: Op.GT, Op.LE: Op.GE, Op.GT: Op.LT, Op.GE: Op.LE}


class Term:
    """A linear value: `op` applied to `operands`, or else a variable as the loop finds it.

    An array or a text stands for its number of cells, and a VERIFY for its first operand minus
    `lowest`.
    """

    def __init__(
        self, address: Address, op: Op | None = None, *operands: Term, lowest: int = 0
    ) -> None:
        self.address = address
        self.op = op
        self.operands = operands
        self.lowest = lowest
        self.step: tuple[Op, Term] | None = None
        """What each pass adds to the variable or subtracts from it, if it is a counter."""
        self.varies: bool = any(operand.varies for operand in operands)

    def parts(self) -> list[Term]:
        """The term and all that it is made of."""
        waiting, seen = [self], {self}
        for term in waiting:
            waiting += [operand for operand in term.operands if operand not in seen]
            seen.update(term.operands)
        return waiting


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
    offsets: dict[int, Term]
    """Likewise, each GET and SET whose offset is."""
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
    has_text = Kind.TEXT in (quad.left.kind, quad.result.kind) or (
        quad.op in _MIRRORED and quad.left.kind is Kind.HEAP_TEXT
    )
    if quad.op in (Op.EQ, Op.NE) and quad.left.kind is Kind.HEAP_TEXT:
        has_text = all(side.segment is not Segment.CONSTANT for side in (quad.left, quad.right))
    return not (loops_back or has_text or quad.op in _TAKE_LONG)


def _can_count(kind: Kind) -> bool:
    return kind.letter == "i" or kind is Kind.FLOAT


def _has_checks(kind: Kind) -> bool:
    return kind.letter == "i" and not kind.wraps


class _Analysis:
    def __init__(self, flow: Flow, quads: list[Quad], start: int) -> None:
        self.flow = flow
        self.quads = dict(enumerate(quads, start))
        self.start, self.end = start, start + len(quads)
        self.writes = Counter(quad.assigns for quad in quads)
        self.writes_by_reference = any(quad.result.by_reference for quad in quads)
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
        terms, offsets, found = {}, {}, None
        for number, quad in self.quads.items():
            found = found or self._test(number, quad)
            # A check that some passes skip often fails at an end: `if (i > 0) a[i - 1]`.
            if number not in self.skippable and (offset := self._offset(quad)):
                offsets[number] = offset
            elif term := self._result(number, quad):
                terms[number] = term
                # A short-lived temporary is read only where it has just been written.
                result = quad.result
                lasts = result.segment is not Segment.TEMPORARY or result in self.flow.slots
                is_certain = not (lasts and number in self.skippable) and self._is_alone(result)
                if self.writes[result] == 1 and is_certain:
                    self.known[result] = term
        if found is None:
            return None

        # Floats and ints that wrap have no checks to save. They take part only where needed.
        checked = [t for n, t in terms.items() if _has_checks(self.quads[n].result.kind)]
        needed = {p for term in (found.counter, *checked, *offsets.values()) for p in term.parts()}
        linear = {
            n: t
            for n, t in terms.items()
            if t in needed and self.quads[n].result.kind.letter == "i"
        }
        linear |= {n: terms[n] for n, counter in updates.items() if counter in needed}
        is_brief = any(self._soon_fails(n, term) for n, term in (linear | offsets).items())
        return found._replace(linear=linear, offsets=offsets, is_brief=is_brief)

    def _soon_fails(self, number: int, term: Term) -> bool:
        if term.op is not Op.VERIFY or self.quads[number].op is Op.MOVE or number in self.skippable:
            return False
        index, size = term.operands[0], term.operands[1].address
        step = index.step and index.step[1].address
        moves = bool(step and step.segment is Segment.CONSTANT and step.value)
        is_number = size.segment is Segment.CONSTANT and size.kind.letter == "i"
        most = int(size.value) if is_number else size.size if size.shape else 0
        return moves and 0 < most * len(self.quads) <= _QUADS_IN_A_MOMENT

    def _is_alone(self, variable: Address) -> bool:
        """Whether the loop cannot change the variable under another name."""
        return not variable.by_reference and not (variable.escapes and self.writes_by_reference)

    def _counter(self, number: int) -> Term | None:
        """The counter that this quad updates: `+ i c i`, or `= t i` just after `+ i c t`."""
        quad = self.quads[number]
        variable = quad.result
        if self.writes[variable] != 1 or number in self.skippable or not self._is_alone(variable):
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
        if not _can_count(address.kind) or not self._is_alone(address):
            return None
        value = address.value
        if isinstance(value, float) and not (value.is_integer() and abs(value) <= EXACT_FLOATS):
            return None
        return self.known.setdefault(address, Term(address))

    def _length(self, array: Address) -> Term | None:
        is_fixed = array.shape or (not self.writes[array] and self._is_alone(array))
        return self.known.setdefault(array, Term(array)) if is_fixed else None

    def _offset(self, quad: Quad) -> Term | None:
        if quad.op is not Op.GET and quad.op is not Op.SET:
            return None
        index = self._operand(quad.right)
        length = self._length(quad.left if quad.op is Op.GET else quad.result)
        return index and length and Term(NOTHING, Op.VERIFY, index, length, lowest=quad.target)

    def _result(self, number: int, quad: Quad) -> Term | None:
        op = quad.op
        if op is Op.LENGTH:
            is_flat = len(quad.left.shape) <= 1
            # The length of nil is an error.
            is_safe = quad.left.shape or quad.left.kind is not Kind.REFERENCE
            return self._length(quad.left) if is_flat and is_safe else None
        if op not in (Op.MOVE, Op.TO_INT, Op.ADD, Op.SUB, Op.MUL, Op.VERIFY):
            return None
        left = self._operand(quad.left) if _can_count(quad.left.kind) else None
        if op is Op.MOVE or not left:
            return left
        if op is Op.TO_INT:
            return Term(quad.result, op, left)
        right = self._operand(quad.right)
        if not right or (op is Op.MUL and left.varies and right.varies):
            return None
        if op is Op.VERIFY and (
            right.varies or (number in self.skippable and left.address.kind.wraps)
        ):
            return None
        return Term(quad.result, op, left, right, lowest=quad.target)

    def _test(self, number: int, quad: Quad) -> CountedLoop | None:
        """A comparison of a counter with a fixed bound, whose failure ends the loop."""
        if quad.op not in _MIRRORED or not _can_count(quad.left.kind):
            return None
        if number + 1 in self.skippable | self.flow.leaders:
            return None
        jump = self.quads[number + 1]
        leaves = jump.op is Op.GOTOF and not self.start <= jump.target < self.end
        left, right = self._operand(quad.left), self._operand(quad.right)
        if not (leaves and jump.left is quad.result and left and right):
            return None
        for counter, relation, bound in ((left, quad.op, right), (right, _MIRRORED[quad.op], left)):
            if counter.step and not bound.varies:
                return CountedLoop(
                    self.start, self.end, number + 1, counter, relation, bound, {}, {}
                )
        return None
