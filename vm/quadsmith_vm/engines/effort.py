"""How much work some quads are for LLVM, whose time goes with branches far more than with lines."""

from __future__ import annotations

from ..ir.addresses import Segment
from ..ir.opcodes import Op
from ..ir.program import Program, Quad

_STRAIGHT = frozenset(
    [Op.MOVE, Op.ERA, Op.PARAM, Op.LOAD, Op.STORE, Op.NOT, Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR]
)
_ARITHMETIC = frozenset([Op.ADD, Op.SUB, Op.MUL, Op.NEG])
_DIVISIONS = frozenset([Op.DIV, Op.REM, Op.FLOOR_DIV, Op.FLOOR_REM])
_STRAIGHT_QUAD = 0.1


def effort(program: Program, start: int, end: int) -> float:
    """In quads that branch."""
    straight = sum(map(_is_straight, program.quads[start:end]))
    return end - start - straight * (1 - _STRAIGHT_QUAD)


def _is_straight(quad: Quad) -> bool:
    kind = quad.result.kind
    if quad.op in _ARITHMETIC:
        return kind.wraps or kind.letter == "f"
    if quad.op in _DIVISIONS:
        return quad.right.segment is Segment.CONSTANT
    return quad.op in _STRAIGHT and "t" not in (kind.letter, quad.left.kind.letter)
