"""What each opcode does, as LLVM instructions. Calls and returns are in `calls.py`."""

from __future__ import annotations

from collections.abc import Callable

from ....ir.addresses import INT_MIN, NOTHING, Kind, Segment
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....state.faults import Reason
from .body import Body, literal
from .module import TYPES

Rule = Callable[[Body, Quad], None]
RULES: dict[Op, Rule] = {}

ARITHMETIC = {Op.ADD: "add", Op.SUB: "sub", Op.MUL: "mul"}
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


def _checked(body: Body, operation: str, a: str, b: str) -> str:
    value, overflow = body.with_overflow(operation, a, b)
    body.fail_if(overflow, Reason.OVERFLOW)
    return value


def outside(body: Body, value: str, low: float, high: float) -> str:
    """Whether a float is NaN, below `low`, or at least `high`."""
    below = body.let(f"fcmp ult double {value}, {literal(low)}")
    return body.let(f"or i1 {below}, {body.let(f'fcmp oge double {value}, {literal(high)}')}")


def remainder_of(body: Body, a: str, b: str) -> str:
    """The divisor is not zero. The processor would trap on the smallest int and -1."""
    divisor = body.let(f"select i1 {body.let(f'icmp eq i64 {b}, -1')}, i64 1, i64 {b}")
    return body.let(f"srem i64 {a}, {divisor}")


def _quotient(body: Body, a: str, b: str) -> str:
    body.fail_if(body.let(f"icmp eq i64 {b}, 0"), Reason.ZERO_DIVISOR)
    with body.rarely(body.let(f"icmp eq i64 {b}, -1")):
        body.fail_if(body.let(f"icmp eq i64 {a}, {INT_MIN}"), Reason.OVERFLOW)
    return body.let(f"sdiv i64 {a}, {b}")


@rule(Op.MOVE)
def move(body: Body, quad: Quad) -> None:
    body[quad.result] = body[quad.left]


@rule(*ARITHMETIC)
def arithmetic(body: Body, quad: Quad) -> None:
    operation, a, b = ARITHMETIC[quad.op], body[quad.left], body[quad.right]
    if quad.result.kind is Kind.FLOAT:
        body[quad.result] = body.let(f"f{operation} double {a}, {b}")
    elif quad.result in body.machine.bounds:
        body[quad.result] = body.let(f"{operation} nuw nsw i64 {a}, {b}")
    else:
        body[quad.result] = _checked(body, operation, a, b)


@rule(Op.DIV, Op.CHECKED_DIV)
def divide(body: Body, quad: Quad) -> None:
    a, b = body[quad.left], body[quad.right]
    if quad.result.kind is Kind.INT:
        body[quad.result] = _quotient(body, a, b)
        return
    if quad.op is Op.CHECKED_DIV:
        body.fail_if(body.let(f"fcmp oeq double {b}, 0.0"), Reason.ZERO_DIVISOR)
    body[quad.result] = body.let(f"fdiv double {a}, {b}")


@rule(Op.FLOOR_DIV)
def floor_divide(body: Body, quad: Quad) -> None:
    a, b = body[quad.left], body[quad.right]
    constant = int(quad.right.value) if quad.right.segment is Segment.CONSTANT else 0
    if constant > 0 and constant.bit_count() == 1:
        body[quad.result] = body.let(f"ashr i64 {a}, {constant.bit_length() - 1}")
        return
    quotient, rest = _quotient(body, a, b), body.let(f"srem i64 {a}, {b}")
    signs_differ = body.let(f"icmp slt i64 {body.let(f'xor i64 {rest}, {b}')}, 0")
    rounded_up = body.let(f"and i1 {signs_differ}, {body.let(f'icmp ne i64 {rest}, 0')}")
    correction = body.let(f"zext i1 {rounded_up} to i64")
    body[quad.result] = body.let(f"sub nsw i64 {quotient}, {correction}")


@rule(Op.REM)
def remainder(body: Body, quad: Quad) -> None:
    a, b = body[quad.left], body[quad.right]
    body.fail_if(body.let(f"icmp eq i64 {b}, 0"), Reason.ZERO_DIVISOR)
    body[quad.result] = remainder_of(body, a, b)


@rule(Op.NEG)
def negate(body: Body, quad: Quad) -> None:
    if quad.result.kind is Kind.INT:
        body[quad.result] = _checked(body, "sub", "0", body[quad.left])
    else:
        body[quad.result] = body.let(f"fneg double {body[quad.left]}")


@rule(Op.NOT)
def invert(body: Body, quad: Quad) -> None:
    body[quad.result] = body.let(f"xor i1 {body[quad.left]}, true")


@rule(*_COMPARISONS)
def compare(body: Body, quad: Quad) -> None:
    for_ints, for_floats = _COMPARISONS[quad.op]
    kind, a, b = quad.left.kind, body[quad.left], body[quad.right]
    if kind is Kind.FLOAT:
        instruction = f"fcmp {for_floats} double {a}, {b}"
    elif kind is Kind.TEXT:
        instruction = f"icmp {for_ints} i32 {body.call('PyUnicode_Compare', a, b)}, 0"
    else:
        instruction = f"icmp {for_ints} {TYPES[kind]} {a}, {b}"
    body[quad.result] = body.let(instruction)


@rule(Op.TO_FLOAT)
def to_float(body: Body, quad: Quad) -> None:
    body[quad.result] = body.let(f"sitofp i64 {body[quad.left]} to double")


@rule(Op.TO_INT)
def to_int(body: Body, quad: Quad) -> None:
    a = body[quad.left]
    if quad.left.kind is Kind.BOOL:
        body[quad.result] = body.let(f"zext i1 {a} to i64")
    else:
        with body.rarely(outside(body, a, -(2.0**63), 2.0**63), rejoin=False):
            bits = body.let(f"bitcast double {a} to i64")
            body.call("fail", body.number, Reason.NOT_AN_INT.value, bits)
        body[quad.result] = body.let(f"fptosi double {a} to i64")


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
    index, size = body[quad.left], int(quad.right.value)
    if quad.left.kind is Kind.INT:
        body.fail_if(body.let(f"icmp uge i64 {index}, {size}"), Reason.INDEX, index)
        body[quad.result] = index
    else:
        # One comparison does for both ends: as unsigned ints, the bits of floats from 0.0 up keep
        # their order, and all others lie above. Of those, -0.0 (the sign bit alone) is an index.
        bits = body.let(f"bitcast double {index} to i64")
        limit = f"bitcast (double {literal(float(size))} to i64)"
        with body.rarely(body.let(f"icmp uge i64 {bits}, {limit}")):
            body.fail_if(body.let(f"icmp ne i64 {bits}, {INT_MIN}"), Reason.INDEX, bits)
        body[quad.result] = body.let(f"fptosi double {index} to i64")


@rule(Op.LOAD)
def load(body: Body, quad: Quad) -> None:
    body[quad.result] = body.element(quad.left, body[quad.right])


@rule(Op.STORE)
def store(body: Body, quad: Quad) -> None:
    body.set_element(quad.result, body[quad.right], body[quad.left])


@rule(Op.COPY, Op.PASTE)
def copy(body: Body, quad: Quad) -> None:
    offset = body[quad.right]
    for source, target in ((quad.left, quad.result), (quad.left.flags, quad.result.flags)):
        if source and target and quad.op is Op.COPY:
            body.copy(target, "0", body[source], offset, target.size)
        elif source and target:
            body.copy(target, offset, body[source], "0", source.size)
    body.poll_if_timed()


@rule(Op.CHECK)
def check(body: Body, quad: Quad) -> None:
    assert quad.left.flags
    offset = "0" if quad.right is NOTHING else body[quad.right]
    flags = quad.left.flags
    is_set = body.element(flags, offset) if flags.shape else body[flags]
    body.fail_if(body.let(f"xor i1 {is_set}, true"), Reason.UNSET, offset)


@rule(Op.MARK)
def mark(body: Body, quad: Quad) -> None:
    assert quad.left.flags
    if quad.right is NOTHING:
        body[quad.left.flags] = "true"
    else:
        body.set_element(quad.left.flags, body[quad.right], "true")


@rule(Op.WRITE)
def write(body: Body, quad: Quad) -> None:
    routine = "write_int" if quad.left.kind is Kind.INT else "write_text"
    body.fail_if(body.call(routine, body[quad.left], body[quad.right]))


@rule(Op.NEWLINE)
def newline(body: Body, quad: Quad) -> None:
    body.fail_if(body.call("end_line"))
