"""Computes one quad on constants, for a compiler that folds them.

A test holds each row to what the engines give.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from ...ir.addresses import Address, Segment
from ...ir.kinds import Kind, is_character, to_binary32
from ...ir.opcodes import Op
from ...ir.program import Program, Quad
from ...state.faults import Fault, Reason, explain


def _quotient(a: Any, b: Any) -> Any:
    if isinstance(a, float):
        return a / b if b else a * math.copysign(math.inf, b)
    return a // b if (a < 0) == (b < 0) else -(-a // b)


_BINARY: dict[Op, Callable[[Any, Any], Any]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.DIV: _quotient,
    Op.FLOOR_DIV: operator.floordiv,
    Op.CHECKED_DIV: operator.truediv,
    Op.REM: lambda a, b: a - b * _quotient(a, b),
    Op.FLOOR_REM: operator.mod,
    Op.BIT_AND: operator.and_,
    Op.BIT_OR: operator.or_,
    Op.BIT_XOR: operator.xor,
    Op.LT: operator.lt,
    Op.LE: operator.le,
    Op.GT: operator.gt,
    Op.GE: operator.ge,
    Op.EQ: operator.eq,
    Op.NE: operator.ne,
    Op.JOIN: operator.add,
}
_UNARY: dict[Op, Callable[[Any], Any]] = {
    Op.MOVE: lambda a: a,
    Op.NEG: operator.neg,
    Op.NOT: operator.not_,
    Op.BIT_NOT: operator.invert,
    Op.TO_FLOAT: lambda a: a,
    Op.TO_INT: int,
    Op.TO_CHAR: int,
    Op.TO_TEXT: chr,
    Op.LENGTH: len,
}
_SHIFTS = (Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED)
FOLDABLE = frozenset([*_BINARY, *_UNARY, *_SHIFTS])


def compute(op: Op, left_kind: Kind, kind: Kind, left: Any, right: Any = 0) -> Any:
    """The result, which is of `kind`. Raises the Fault that a run would end in."""

    def fault(reason: Reason) -> Fault:
        quad = Quad(op, result=Address(Segment.TEMPORARY, kind))
        return explain(Program([quad], [], [], [], [], 0), 0, reason, left)

    if op in _SHIFTS:
        count = right % kind.bits
        bits = left % 2**kind.bits if op is Op.SHIFT_RIGHT_UNSIGNED else left
        return kind.wrapped(bits << count if op is Op.SHIFT_LEFT else bits >> count)
    if (
        op is Op.TO_INT
        and left_kind.letter == "f"
        and not kind.lowest - 1 < left < kind.highest + 1
    ):
        raise fault(Reason.NOT_AN_INT)
    if op is Op.TO_CHAR and not is_character(left):
        raise fault(Reason.NOT_A_CHARACTER)
    try:
        value = _BINARY[op](left, right) if op in _BINARY else _UNARY[op](left)
    except ZeroDivisionError:
        raise fault(Reason.ZERO_DIVISOR) from None
    if kind.letter == "f":
        return to_binary32(value) if kind is Kind.FLOAT32 else float(value)
    if kind.letter == "i" and not kind.wraps and not kind.lowest <= value <= kind.highest:
        raise fault(Reason.OVERFLOW)
    return kind.wrapped(value) if kind.letter == "i" else value
