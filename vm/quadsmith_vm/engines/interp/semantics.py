"""What each opcode does, as lines of Python."""

from __future__ import annotations

from collections.abc import Callable

from ...ir.addresses import INT_MAX, INT_MIN, NOTHING, Kind, Segment
from ...ir.flow import CALL_SITE, CALLER, DEPTH, RESULT_SLOT
from ...ir.opcodes import Op
from ...ir.program import Quad
from ...limits import MAX_CALL_DEPTH
from ...state.faults import Reason
from ..dispatch import blank_slots
from .block import BlockSource

Rule = Callable[[BlockSource, Quad], None]
RULES: dict[Op, Rule] = {}

# Python compares ints that fit in one of its 30-bit digits much faster than larger ones.
_SMALL = 2**30 - 1


def rule(*ops: Op) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(ops, function))
        return function

    return register


def _store_int(block: BlockSource, quad: Quad, expression: str) -> None:
    """Python's ints grow; ours overflow."""
    v = block.let(expression)
    too_high = f"{v} > {_SMALL} and {v} > {INT_MAX}"
    too_low = f"{v} < -{_SMALL} and {v} < {INT_MIN}"
    overflows = f"{too_high} or {too_low}"
    if quad.op in (Op.ADD, Op.SUB) and quad.right.segment is Segment.CONSTANT:
        overflows = too_high if (quad.op is Op.ADD) == (int(quad.right.value) > 0) else too_low
    block.fail_if(overflows, Reason.OVERFLOW)
    block[quad.result] = v


def _divisor(block: BlockSource, quad: Quad) -> str:
    divisor = block.local(quad.right)
    if quad.right.segment is not Segment.CONSTANT or not quad.right.value:
        block.fail_if(f"not {divisor}", Reason.ZERO_DIVISOR)
    return divisor


@rule(Op.MOVE)
def move(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = block[quad.left]


@rule(Op.ADD, Op.SUB, Op.MUL, Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE)
def as_in_python(block: BlockSource, quad: Quad) -> None:
    expression = f"{block[quad.left]} {quad.op.symbol} {block[quad.right]}"
    if quad.result.kind is Kind.INT and quad.result not in block.machine.bounds:
        _store_int(block, quad, expression)
    else:
        block[quad.result] = expression


@rule(Op.DIV)
def divide(block: BlockSource, quad: Quad) -> None:
    a = block.local(quad.left)
    if quad.result.kind is Kind.FLOAT:
        b = block.local(quad.right)
        block[quad.result] = f"{a} / {b} if {b} else {a} * copysign(inf, {b})"
    else:
        b = _divisor(block, quad)
        _store_int(block, quad, f"{a} // {b} if ({a} < 0) == ({b} < 0) else -(-{a} // {b})")


@rule(Op.FLOOR_DIV)
def floor_divide(block: BlockSource, quad: Quad) -> None:
    _store_int(block, quad, f"{block[quad.left]} // {_divisor(block, quad)}")


@rule(Op.CHECKED_DIV)
def checked_divide(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"{block[quad.left]} / {_divisor(block, quad)}"


@rule(Op.REM)
def remainder(block: BlockSource, quad: Quad) -> None:
    a, b = block.local(quad.left), _divisor(block, quad)
    block[quad.result] = f"{a} % {b} if ({a} < 0) == ({b} < 0) else -(-{a} % {b})"


@rule(Op.NEG)
def negate(block: BlockSource, quad: Quad) -> None:
    if quad.result.kind is Kind.INT:
        _store_int(block, quad, f"-{block[quad.left]}")
    else:
        block[quad.result] = f"-{block[quad.left]}"


@rule(Op.NOT)
def invert(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"not {block[quad.left]}"


@rule(Op.TO_FLOAT)
def to_float(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"float({block[quad.left]})"


@rule(Op.TO_INT)
def to_int(block: BlockSource, quad: Quad) -> None:
    a = block.local(quad.left)
    if quad.left.kind is Kind.FLOAT:
        block.fail_if(f"not -2.0**63 <= {a} < 2.0**63", Reason.NOT_AN_INT, a)
    block[quad.result] = f"int({a})"


@rule(Op.GOTO)
def goto(block: BlockSource, quad: Quad) -> None:
    block.add(block.jump)


@rule(Op.GOTOF, Op.GOTOT)
def goto_if(block: BlockSource, quad: Quad) -> None:
    negation = "not " if quad.op is Op.GOTOF else ""
    block.add(f"if {negation}{block[quad.left]}: {block.jump}")


@rule(Op.VERIFY)
def verify(block: BlockSource, quad: Quad) -> None:
    index = block.local(quad.left)
    # Python compares two values of one type fastest.
    low, high = quad.left.kind.zero, quad.left.kind.python_type(quad.right.value)
    block.fail_if(f"not ({low} <= {index} and {index} < {high})", Reason.INDEX, index)
    block[quad.result] = index if quad.left.kind is Kind.INT else f"floor({index})"


@rule(Op.LOAD)
def load(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"{block[quad.left]}[{block[quad.right]}]"


@rule(Op.STORE)
def store(block: BlockSource, quad: Quad) -> None:
    block.add(f"{block[quad.result]}[{block[quad.right]}] = {block[quad.left]}")


@rule(Op.COPY, Op.PASTE)
def copy(block: BlockSource, quad: Quad) -> None:
    offset = block[quad.right]
    for source, target in ((quad.left, quad.result), (quad.left.flags, quad.result.flags)):
        if source and target and quad.op is Op.COPY:
            block.add(f"{block[target]}[:] = {block[source]}[{offset}:{offset} + {target.size}]")
        elif source and target:
            block.add(f"{block[target]}[{offset}:{offset} + {source.size}] = {block[source]}")
    block.poll_if_timed()


@rule(Op.CHECK, Op.MARK)
def check_or_mark(block: BlockSource, quad: Quad) -> None:
    assert quad.left.flags
    flag, offset = block[quad.left.flags], "0"
    if quad.right is not NOTHING:
        offset = block[quad.right]
        flag += f"[{offset}]"
    if quad.op is Op.CHECK:
        block.fail_if(f"not {flag}", Reason.UNSET, offset)
    else:
        block.add(f"{flag} = True")


@rule(Op.ERA, Op.PARAM)
def before_call(block: BlockSource, quad: Quad) -> None:
    """The GOSUB or CALL that follows collects its arguments itself."""


@rule(Op.GOSUB)
def gosub(block: BlockSource, quad: Quad) -> None:
    machine = block.machine
    callee = machine.flow(machine.program.functions[quad.target])
    slots = dict(zip(callee.slots, map(repr, blank_slots(callee)), strict=True))
    arguments = machine.program.arguments(block.number)
    for parameter, argument in zip(callee.function.parameters, arguments, strict=True):
        slots[parameter] = block[argument]
        if parameter.flags and argument.flags and argument.shape:
            slots[parameter.flags] = block[argument.flags]

    block.fail_if(f"frame[{DEPTH}] >= {MAX_CALL_DEPTH}", Reason.DEPTH)
    header = f"frame, {block.number}, frame[{DEPTH}] + 1, {block.flow.slots.get(quad.result)}"
    new_frame = f"[{header}, {', '.join(slots.values())}]"
    if callee.arrays:
        block.poll_if_timed()
    if machine.memory.frame_cost(callee):
        new_frame = f"enter({block.name(callee)}, {new_frame})"
    if block.recurs and callee is block.flow:
        block.add(f"frame = {new_frame}; at = {callee.function.start}; continue")
    else:
        block.add(f"return {callee.function.start}, {new_frame}")


@rule(Op.RETURN, Op.ENDFUNC)
def leave(block: BlockSource, quad: Quad) -> None:
    if quad.left.kind is not block.flow.function.result:
        block.fail_if("True", Reason.NO_RETURN)
    if quad.left is not NOTHING:
        block.add(f"frame[{CALLER}][frame[{RESULT_SLOT}]] = {block[quad.left]}")
    if block.machine.memory.frame_cost(block.flow):
        block.add(f"leave({block.name(block.flow)})")
    if block.recurs:
        function = block.flow.function
        block.add(f"at = frame[{CALL_SITE}] + 1; frame = frame[{CALLER}]")
        block.add(f"if {function.start} < at and at < {function.end}: continue")
        block.add("return at, frame")
    else:
        block.add(f"return frame[{CALL_SITE}] + 1, frame[{CALLER}]")


@rule(Op.CALL)
def call(block: BlockSource, quad: Quad) -> None:
    machine, result, kind = block.machine, quad.result, quad.result.kind
    operands = ([result] if result.shape else []) + machine.program.arguments(block.number)
    arguments = ", ".join(map(block.argument, operands))
    v = block.let(f"{block.name(machine.builtin(quad.target))}({arguments})")
    if result is not NOTHING and not result.shape:
        doubtful = {
            Kind.INT: f"type({v}) is not int or {v} > {INT_MAX} or {v} < {INT_MIN}",
            Kind.TEXT: "True",
        }.get(kind, f"type({v}) is not {kind.python_type.__name__}")
        block.add(f"if {doubtful}: {v} = accept({quad.target}, {block.name(kind)}, {v})")
        block[result] = v
    block.poll_if_timed()


@rule(Op.WRITE)
def write(block: BlockSource, quad: Quad) -> None:
    block.add(f"write({block[quad.left]}, {block[quad.right]})")


@rule(Op.NEWLINE)
def newline(block: BlockSource, quad: Quad) -> None:
    block.add("end_line()")
