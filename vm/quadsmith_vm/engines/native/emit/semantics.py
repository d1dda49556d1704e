"""What each opcode does, as LLVM instructions. The rest are in `calls.py` and `objects.py`."""

from __future__ import annotations

import math
from collections.abc import Callable

from ....ir.addresses import INT_MIN, NOTHING, Address, Kind, Segment, with_flags
from ....ir.kinds import LAST_CHARACTER
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....state.faults import Reason
from .body import Body, literal
from .heap_access import compared_text
from .module import TYPES

Rule = Callable[[Body, Quad], None]
RULES: dict[Op, Rule] = {}

ARITHMETIC = {Op.ADD: "add", Op.SUB: "sub", Op.MUL: "mul"}
_BITWISE = {Op.BIT_AND: "and", Op.BIT_OR: "or", Op.BIT_XOR: "xor"}
_SHIFTS = {Op.SHIFT_LEFT: "shl", Op.SHIFT_RIGHT: "ashr", Op.SHIFT_RIGHT_UNSIGNED: "lshr"}
# The predicate for ints and for floats.
_COMPARISONS = {
    Op.LT: ("slt", "olt"),
    Op.LE: ("sle", "ole"),
    Op.GT: ("sgt", "ogt"),
    Op.GE: ("sge", "oge"),
    Op.EQ: ("eq", "oeq"),
    Op.NE: ("ne", "une"),
}


def rule(*ops: Op) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(ops, function))
        return function

    return register


def _on_ints(body: Body, operation: str, kind: Kind, a: str, b: str) -> str:
    if kind.wraps:
        return body.let(f"{operation} {TYPES[kind]} {a}, {b}")
    value, overflow = body.with_overflow(operation, a, b, TYPES[kind])
    body.fail_if(overflow, Reason.OVERFLOW)
    return value


def outside(body: Body, value: str, low: float, high: float) -> str:
    """Whether a float is NaN, below `low`, or at least `high`."""
    below = body.let(f"fcmp ult double {value}, {literal(low)}")
    return body.let(f"or i1 {below}, {body.let(f'fcmp oge double {value}, {literal(high)}')}")


def remainder_of(body: Body, a: str, b: str, width: str = "i64") -> str:
    """The divisor is not zero. The processor would trap on the smallest int and -1."""
    divisor = body.let(f"select i1 {body.let(f'icmp eq {width} {b}, -1')}, {width} 1, {width} {b}")
    return body.let(f"srem {width} {a}, {divisor}")


def _divided(body: Body, quad: Quad, instruction: str) -> str:
    """`sdiv` or `srem`. One test finds the divisors 0 and -1, on which the processor can trap."""
    kind, a, b = quad.result.kind, body[quad.left], body[quad.right]
    width = TYPES[kind]
    if _constant(quad.right) > 0:
        return body.let(f"{instruction} {width} {a}, {b}")
    outcome, unusual, done = body.slot(width), body.label(), body.label()
    body.branch(body.let(f"icmp ult {width} {body.let(f'add {width} {b}, 1')}, 2"), unusual, True)
    body.add(f"store {width} {body.let(f'{instruction} {width} {a}, {b}')}, ptr {outcome}")
    body.add(f"br label %{done}\n{unusual}:")
    body.fail_if(body.let(f"icmp eq {width} {b}, 0"), Reason.ZERO_DIVISOR)
    by_minus_one = _on_ints(body, "sub", kind, "0", a) if instruction == "sdiv" else "0"
    body.add(f"store {width} {by_minus_one}, ptr {outcome}")
    body.begin(done)
    return body.let(f"load {width}, ptr {outcome}")


def _constant(operand: Address) -> int:
    return int(operand.value) if operand.segment is Segment.CONSTANT else 0


def _is_rounded_up(body: Body, width: str, rest: str, divisor: str) -> str:
    """Whether a division toward zero, which left that remainder, gave more than the floor."""
    signs_differ = body.let(f"icmp slt {width} {body.let(f'xor {width} {rest}, {divisor}')}, 0")
    return body.let(f"and i1 {signs_differ}, {body.let(f'icmp ne {width} {rest}, 0')}")


def _floored(body: Body, quad: Quad, truncated: str, correct: Callable[[], str]) -> str:
    """The result of a division toward zero, corrected where an operand is negative."""
    if _constant(quad.right) > 0:
        # Without a branch, so that loops vectorise.
        return correct()
    width = TYPES[quad.result.kind]
    outcome = body.slot(width)
    body.add(f"store {width} {truncated}, ptr {outcome}")
    signs = body.let(f"or {width} {body[quad.left]}, {body[quad.right]}")
    with body.rarely(body.let(f"icmp slt {width} {signs}, 0")):
        body.add(f"store {width} {correct()}, ptr {outcome}")
    return body.let(f"load {width}, ptr {outcome}")


@rule(Op.MOVE)
def move(body: Body, quad: Quad) -> None:
    body[quad.result] = body[quad.left]


@rule(*ARITHMETIC)
def arithmetic(body: Body, quad: Quad) -> None:
    operation, kind, a, b = ARITHMETIC[quad.op], quad.result.kind, body[quad.left], body[quad.right]
    if kind.letter == "f":
        body[quad.result] = body.let(f"f{operation} {TYPES[kind]} {a}, {b}")
    elif quad.result in body.machine.bounds:
        body[quad.result] = body.let(f"{operation} nuw nsw i64 {a}, {b}")
    else:
        body[quad.result] = _on_ints(body, operation, kind, a, b)


@rule(Op.DIV, Op.CHECKED_DIV)
def divide(body: Body, quad: Quad) -> None:
    if quad.result.kind.letter == "i":
        body[quad.result] = _divided(body, quad, "sdiv")
        return
    width, a, b = TYPES[quad.result.kind], body[quad.left], body[quad.right]
    if quad.op is Op.CHECKED_DIV:
        body.fail_if(body.let(f"fcmp oeq {width} {b}, 0.0"), Reason.ZERO_DIVISOR)
    body[quad.result] = body.let(f"fdiv {width} {a}, {b}")


@rule(Op.FLOOR_DIV)
def floor_divide(body: Body, quad: Quad) -> None:
    width, divisor = TYPES[quad.result.kind], _constant(quad.right)
    if divisor > 0 and divisor.bit_count() == 1:
        body[quad.result] = body.let(f"ashr {width} {body[quad.left]}, {divisor.bit_length() - 1}")
        return
    quotient, a, b = _divided(body, quad, "sdiv"), body[quad.left], body[quad.right]

    def correct() -> str:
        rest = body.let(f"sub {width} {a}, {body.let(f'mul {width} {quotient}, {b}')}")
        correction = body.let(f"zext i1 {_is_rounded_up(body, width, rest, b)} to {width}")
        return body.let(f"sub {width} {quotient}, {correction}")

    body[quad.result] = _floored(body, quad, quotient, correct)


@rule(Op.REM)
def remainder(body: Body, quad: Quad) -> None:
    body[quad.result] = _divided(body, quad, "srem")


@rule(Op.FLOOR_REM)
def floor_remainder(body: Body, quad: Quad) -> None:
    width, divisor = TYPES[quad.result.kind], _constant(quad.right)
    if divisor > 0 and divisor.bit_count() == 1:
        body[quad.result] = body.let(f"and {width} {body[quad.left]}, {divisor - 1}")
        return
    rest, b = _divided(body, quad, "srem"), body[quad.right]

    def correct() -> str:
        if divisor > 0:
            is_short = body.let(f"icmp slt {width} {rest}, 0")
        else:
            is_short = _is_rounded_up(body, width, rest, b)
        correction = body.let(f"select i1 {is_short}, {width} {b}, {width} 0")
        return body.let(f"add {width} {rest}, {correction}")

    body[quad.result] = _floored(body, quad, rest, correct)


@rule(Op.NEG)
def negate(body: Body, quad: Quad) -> None:
    kind = quad.result.kind
    if kind.letter == "i":
        body[quad.result] = _on_ints(body, "sub", kind, "0", body[quad.left])
    else:
        body[quad.result] = body.let(f"fneg {TYPES[kind]} {body[quad.left]}")


@rule(Op.NOT, Op.BIT_NOT)
def invert(body: Body, quad: Quad) -> None:
    body[quad.result] = body.let(f"xor {TYPES[quad.result.kind]} {body[quad.left]}, -1")


@rule(*_BITWISE)
def bitwise(body: Body, quad: Quad) -> None:
    operands = f"{TYPES[quad.result.kind]} {body[quad.left]}, {body[quad.right]}"
    body[quad.result] = body.let(f"{_BITWISE[quad.op]} {operands}")


@rule(*_SHIFTS)
def shift(body: Body, quad: Quad) -> None:
    kind = quad.result.kind
    count = body.let(f"and {TYPES[kind]} {body[quad.right]}, {kind.bits - 1}")
    body[quad.result] = body.let(f"{_SHIFTS[quad.op]} {TYPES[kind]} {body[quad.left]}, {count}")


@rule(*_COMPARISONS)
def compare(body: Body, quad: Quad) -> None:
    for_ints, for_floats = _COMPARISONS[quad.op]
    kind, a, b = quad.left.kind, body[quad.left], body[quad.right]
    if kind.letter == "f":
        instruction = f"fcmp {for_floats} {TYPES[kind]} {a}, {b}"
    elif kind is Kind.TEXT:
        instruction = f"icmp {for_ints} i32 {body.call('PyUnicode_Compare', a, b)}, 0"
    elif kind is Kind.HEAP_TEXT:
        instruction = (
            f"icmp {for_ints} i64 {compared_text(body, a, b, quad.op in (Op.EQ, Op.NE))}, 0"
        )
    else:
        instruction = f"icmp {for_ints} {TYPES[kind]} {a}, {b}"
    body[quad.result] = body.let(instruction)
    if kind.letter == "t":
        body.poll_if_timed()


@rule(Op.TO_FLOAT)
def to_float(body: Body, quad: Quad) -> None:
    source, kind = quad.left.kind, quad.result.kind
    if source.letter == "i":
        body[quad.result] = body.let(f"sitofp {TYPES[source]} {body[quad.left]} to {TYPES[kind]}")
    else:
        body[quad.result] = body.narrowed(kind, body.wide(quad.left))


@rule(Op.TO_INT)
def to_int(body: Body, quad: Quad) -> None:
    source, kind, a = quad.left.kind, quad.result.kind, body.wide(quad.left)
    if source is Kind.BOOL:
        body[quad.result] = body.let(f"zext i1 {a} to {TYPES[kind]}")
    elif source.letter == "f":
        lowest = math.nextafter(kind.lowest - 1, 0) if kind.bits == 32 else float(kind.lowest)
        with body.rarely(outside(body, a, lowest, float(kind.highest + 1)), rejoin=False):
            body.fail(Reason.NOT_AN_INT, body.let(f"bitcast double {a} to i64"))
        body[quad.result] = body.let(f"fptosi double {a} to {TYPES[kind]}")
    else:
        body[quad.result] = (
            fitted(body, kind, a) if source.bits > kind.bits else body.narrowed(kind, a)
        )


def fitted(body: Body, kind: Kind, wide: str) -> str:
    """An int of 64 bits as one of the kind."""
    value = body.narrowed(kind, wide)
    if kind.bits == 32 and not kind.wraps:
        body.fail_if(body.let(f"icmp ne i64 {body.widened(kind, value)}, {wide}"), Reason.OVERFLOW)
    return value


@rule(Op.TO_CHAR)
def to_char(body: Body, quad: Quad) -> None:
    code = body.wide(quad.left)
    is_half = body.let(f"icmp eq i64 {body.let(f'lshr i64 {code}, 11')}, {0xD800 >> 11}")
    is_beyond = body.let(f"icmp ugt i64 {code}, {LAST_CHARACTER}")
    body.fail_if(body.let(f"or i1 {is_half}, {is_beyond}"), Reason.NOT_A_CHARACTER, code)
    body[quad.result] = body.narrowed(Kind.CHAR, code)


@rule(Op.GOTO, Op.GOTOF, Op.GOTOT)
def goto(body: Body, quad: Quad) -> None:
    taken = "true" if quad.op is Op.GOTO else body[quad.left]
    if quad.op is Op.GOTOF:
        taken = body.let(f"xor i1 {taken}, true")
    if quad.target <= body.number and quad.target not in body.brief_loops:
        body.poll()
    body.branch(taken, body.target(quad.target))


@rule(Op.VERIFY)
def verify(body: Body, quad: Quad) -> None:
    index, size = body.wide(quad.left), body.wide(quad.right)
    if quad.left.kind.letter == "i":
        offset = body.let(f"sub i64 {index}, {quad.target}") if quad.target else index
        is_constant = quad.right.segment is Segment.CONSTANT
        limit = size if is_constant else body.let(f"call i64 @llvm.smax.i64(i64 {size}, i64 0)")
        body.fail_if(body.let(f"icmp uge i64 {offset}, {limit}"), Reason.INDEX, index, size)
        body[quad.result] = offset
    else:
        # One comparison does for both ends: as unsigned ints, the bits of floats from 0.0 up keep
        # their order, and all others lie above. Of those, -0.0 (the sign bit alone) is an index.
        bits = body.let(f"bitcast double {index} to i64")
        limit = f"bitcast (double {literal(float(quad.right.value))} to i64)"
        with body.rarely(body.let(f"icmp uge i64 {bits}, {limit}")):
            body.fail_if(body.let(f"icmp ne i64 {bits}, {INT_MIN}"), Reason.INDEX, bits, size)
        body[quad.result] = body.let(f"fptosi double {index} to i64")


@rule(Op.LOAD)
def load(body: Body, quad: Quad) -> None:
    body[quad.result] = body.element(quad.left, body.wide(quad.right))


@rule(Op.STORE)
def store(body: Body, quad: Quad) -> None:
    body.set_element(quad.result, body.wide(quad.right), body[quad.left])


@rule(Op.COPY, Op.PASTE)
def copy(body: Body, quad: Quad) -> None:
    offset = body.wide(quad.right)
    for source, target in ((quad.left, quad.result), (quad.left.flags, quad.result.flags)):
        if source and target and quad.op is Op.COPY:
            body.copy(target, "0", body[source], offset, target.size)
        elif source and target:
            body.copy(target, offset, body[source], "0", source.size)
    body.poll_if_timed()


@rule(Op.CLEAR)
def clear(body: Body, quad: Quad) -> None:
    for array in with_flags([quad.result]):
        body.zero_bytes(body[array], array.bytes)
    body.poll_if_timed()


@rule(Op.CHECK)
def check(body: Body, quad: Quad) -> None:
    assert quad.left.flags
    offset = "0" if quad.right is NOTHING else body.wide(quad.right)
    flags = quad.left.flags
    is_set = body.element(flags, offset) if flags.shape else body[flags]
    body.fail_if(body.let(f"xor i1 {is_set}, true"), Reason.UNSET, offset)


@rule(Op.MARK)
def mark(body: Body, quad: Quad) -> None:
    assert quad.left.flags
    if quad.right is NOTHING:
        body[quad.left.flags] = "true"
    else:
        body.set_element(quad.left.flags, body.wide(quad.right), "true")
