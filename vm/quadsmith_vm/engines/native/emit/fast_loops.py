"""A second copy of a counted loop, without the checks that can be made in advance.

A guard before the loop makes those checks for the first and the last pass. If one fails, the
ordinary copy runs, and reports the error in the very pass in which it happens. The fast copy
does not poll either, so LLVM can vectorise it; it comes back to the guard every few milliseconds.
"""

from __future__ import annotations

from ....ir.addresses import Address, Kind, Segment
from ....ir.opcodes import Op
from ..analysis.counted_loops import EXACT_FLOATS, CountedLoop, Term
from .body import Body
from .objects import cell_count
from .semantics import ARITHMETIC, RULES

_QUADS_BETWEEN_POLLS = 1 << 20
# With fewer passes the guard would cost more than it saves.
_FEWEST_PASSES = 2


class _Values:
    """Linear values as ints, in the pass with a given number."""

    def __init__(self, body: Body, entry: dict[Term, str], index: str, refuse: str = "") -> None:
        """`entry` has the variables as the loop finds them. A failed check goes to `refuse`."""
        self._body = body
        self._entry = entry
        self._index = index
        self._refuse = refuse
        self._known: dict[Term, str] = {}

    def __getitem__(self, term: Term) -> str:
        if term not in self._known:
            self._known[term] = self._compute(term)
        return self._known[term]

    def all(self, terms: dict[int, Term]) -> dict[int, str]:
        return {number: self[term] for number, term in terms.items()}

    def operate(self, op: Op, a: str, b: str) -> str:
        body, name = self._body, ARITHMETIC[op]
        if not self._refuse:
            return body.let(f"{name} nsw i64 {a}, {b}")
        value, overflow = body.with_overflow(name, a, b)
        body.branch(overflow, self._refuse, unlikely=True)
        return value

    def _compute(self, term: Term) -> str:
        if term.op is Op.VERIFY:
            index, size = term.operands
            value = (
                self.operate(Op.SUB, self[index], str(term.lowest)) if term.lowest else self[index]
            )
            if size.address.segment is not Segment.CONSTANT:
                self._refuse_if(f"icmp slt i64 {self[size]}, 0")
            self._refuse_if(f"icmp uge i64 {value}, {self[size]}")
            return value
        if term.op is Op.TO_INT:
            value = self[term.operands[0]]
        elif term.op:
            value = self.operate(term.op, *[self[operand] for operand in term.operands])
        else:
            value = self._on_entry(term)
            if term.step and self._index != "0":
                op, step = term.step
                value = self.operate(op, value, self.operate(Op.MUL, self._index, self[step]))
        kind = term.address.kind
        if self._refuse and (term.op or term.step) and kind.bits == 32:
            self._refuse_if(f"icmp uge i64 {self._body.let(f'add i64 {value}, {2**31}')}, {2**32}")
        elif self._refuse and kind is Kind.FLOAT and not term.address.shape:
            shifted = self._body.let(f"add i64 {value}, {EXACT_FLOATS}")
            self._refuse_if(f"icmp ugt i64 {shifted}, {2 * EXACT_FLOATS}")
        return value

    def _on_entry(self, term: Term) -> str:
        if term not in self._entry:
            address, let = term.address, self._body.let
            if address.shape or address.kind.is_traced:
                return self._entry.setdefault(term, cell_count(self._body, address))
            if address.segment is Segment.CONSTANT and address.kind.letter == "i":
                return str(address.value)
            value = self._body.wide(address)
            if address.kind is Kind.FLOAT:
                bits = let(f"bitcast double {value} to i64")
                value = let(f"freeze i64 {let(f'fptosi double {value} to i64')}")
                # Comparing bits also refuses -0.0, which no int stands for.
                back = let(f"bitcast double {let(f'sitofp i64 {value} to double')} to i64")
                self._refuse_if(f"icmp ne i64 {back}, {bits}")
            self._entry[term] = value
        return self._entry[term]

    def _refuse_if(self, comparison: str) -> None:
        if self._refuse:
            self._body.branch(self._body.let(comparison), self._refuse, unlikely=True)


def write_fast_loop(body: Body, loop: CountedLoop) -> None:
    """Write the guard and the fast copy, and begin the ordinary copy."""
    guard, ordinary, again = body.target(loop.start), body.label(), body.label()
    body.begin(guard)
    entry: dict[Term, str] = {}
    first = _Values(body, entry, "0", ordinary)
    last_index = _last_pass(body, loop, first, ordinary)
    for values in (first, _Values(body, entry, last_index, ordinary)):
        values.all(loop.linear | loop.offsets)

    passes = body.slot("i64")
    body.add(f"store i64 0, ptr {passes}")
    body.begin(again)
    index = body.let(f"load i64, ptr {passes}")
    _write_pass(body, loop, _Values(body, entry, index))
    body.add(f"store i64 {body.let(f'add nuw nsw i64 {index}, 1')}, ptr {passes}")
    body.branch(body.let(f"icmp ne i64 {index}, {last_index}"), again)
    if loop.is_brief:
        body.brief_loops.add(loop.start)
    else:
        body.poll()
        body.leave(f"br label %{guard}")
    body.labels = {loop.start: ordinary}


def _last_pass(body: Body, loop: CountedLoop, first: _Values, refuse: str) -> str:
    """The number of the last pass that the fast copy makes this time, counted from 0."""
    assert loop.counter.step
    op, step = loop.counter.step
    rises = loop.relation in (Op.LT, Op.LE)
    low, high = (loop.counter, loop.bound) if rises else (loop.bound, loop.counter)
    distance = first.operate(Op.SUB, first[high], first[low])
    body.branch(body.let(f"icmp slt i64 {distance}, {_FEWEST_PASSES}"), refuse)
    if loop.relation in (Op.LT, Op.GT):
        distance = body.let(f"sub nuw nsw i64 {distance}, 1")
    stride = first[step] if rises == (op is Op.ADD) else first.operate(Op.SUB, "0", first[step])
    body.branch(body.let(f"icmp sle i64 {stride}, 0"), refuse, unlikely=True)
    last = body.let(f"udiv i64 {distance}, {stride}")
    if loop.is_brief:
        return last
    most = _QUADS_BETWEEN_POLLS // (loop.end - loop.start)
    return body.let(f"call i64 @llvm.umin.i64(i64 {last}, i64 {most})")


def _write_pass(body: Body, loop: CountedLoop, values: _Values) -> None:
    # All are computed here, since a later quad may need one that a skipped quad also does.
    results, body.known_offsets = values.all(loop.linear), values.all(loop.offsets)
    # This changes no counter. But LLVM moves the stores to a global out of the loop only if one
    # of them comes before every way out.
    leaves = (part for term in loop.linear.values() for part in term.parts())
    for counter in dict.fromkeys(leaf for leaf in leaves if leaf.step):
        _assign(body, counter.address, values[counter])
    inside = range(loop.start, loop.end)
    body.labels = {number: body.label() for number in inside if number in body.flow.leaders}
    for number in inside:
        quad, body.number = body.machine.program.quads[number], number
        if number in body.labels:
            body.begin(body.labels[number])
        if number in results:
            _assign(body, quad.result, results[number])
        elif number not in (loop.test, loop.end - 1):
            RULES[quad.op](body, quad)
    body.known_offsets = {}


def _assign(body: Body, variable: Address, whole: str) -> None:
    if variable.kind is Kind.FLOAT:
        whole = body.let(f"sitofp i64 {whole} to double")
    elif variable.kind.bits == 32:
        whole = body.let(f"trunc nsw i64 {whole} to i32")
    body[variable] = whole
