"""Translates a body's quads one after another, counting steps if the run has a limit on them."""

from __future__ import annotations

from ....ir.addresses import Segment
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....state.faults import Reason
from ..analysis.counted_loops import counted_loop
from ..runtime.state import REASONS
from . import builtin_calls, calls, objects  # noqa: F401  (They register their rules.)
from .body import Body
from .fast_loops import write_fast_loop
from .semantics import RULES

_NEVER_FAIL = frozenset(
    [Op.MOVE, Op.NOT, Op.TO_FLOAT, Op.LOAD, Op.ERA, Op.PARAM,
     Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE]
)  # fmt: skip
_NEVER_FAIL_ON_FLOATS = frozenset([Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.NEG])


def translate(body: Body) -> None:
    """Control leaves by the labels `returned` and `failed`, and by those of `body.exits`."""
    quads, leaders = body.machine.program.quads, body.flow.leaders
    counts_steps = body.machine.limits.max_steps is not None
    uncounted = body.start
    for number in range(body.start, body.end):
        if number in body.flow.loops and not counts_steps:
            _begin_loop(body, number)
        quad = quads[number]
        body.number = number
        if number in leaders:
            body.begin(body.target(number))
        if counts_steps and (number + 1 in leaders or not _is_silent(quad)):
            _count_steps(body, uncounted, number + 1)
            uncounted = number + 1
        RULES[quad.op](body, quad)
        if quad.op.jumps:
            body.labels.pop(quad.target, None)
    if body.end < body.flow.function.end:
        body.leave(f"br label %{body.target(body.end)}")


def _begin_loop(body: Body, start: int) -> None:
    loop = counted_loop(body.machine.program, body.flow, start)
    if loop and loop.end <= body.end:
        write_fast_loop(body, loop)


def _is_silent(quad: Quad) -> bool:
    """Whether nobody can tell, once the program has stopped, that the quad was executed."""
    on_floats = quad.op in _NEVER_FAIL_ON_FLOATS and quad.result.kind.letter == "f"
    is_seen = quad.result.segment is Segment.GLOBAL or quad.result.by_reference
    return (on_floats or quad.op in _NEVER_FAIL) and not is_seen


def _count_steps(body: Body, start: int, end: int) -> None:
    """Pay for several quads at once, and blame the very one at which the steps ran out."""
    tag = body.module.tag("steps")
    left = body.let(f"load i64, ptr @steps_left, {tag}")
    with body.rarely(body.let(f"icmp slt i64 {left}, {end - start}"), rejoin=False):
        code = body.let(f"mul i64 {left}, {REASONS}")
        body.call("fail", body.let(f"add i64 {code}, {start * REASONS + Reason.STEPS.value}"))
    body.add(f"store i64 {body.let(f'sub i64 {left}, {end - start}')}, ptr @steps_left, {tag}")
