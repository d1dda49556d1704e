"""Verifies that a quad's operands have the kinds and types that its opcode needs."""

from __future__ import annotations

from ..addresses import NOTHING, Address, Segment
from ..heap_types import Field, Form
from ..kinds import Kind
from ..opcodes import Op, Target
from ..program import Program, Quad
from .rules import fits, require

_ONE_KIND = frozenset(
    [Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.FLOOR_DIV, Op.CHECKED_DIV, Op.REM, Op.FLOOR_REM, Op.NEG,
     Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR, Op.BIT_NOT,
     Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED]
)  # fmt: skip
_COMPARING = frozenset([Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE])
_COPYING = frozenset([Op.MOVE, Op.LOAD, Op.STORE, Op.COPY, Op.PASTE])
_MISFIT = "a value does not fit its place"


def letter(address: Address) -> str:
    """The operand's letter in a signature."""
    return address.kind.letter.upper() if address.shape else address.kind.letter


def verify_operands(program: Program, quad: Quad) -> None:
    op, left, right, result = quad[:4]
    require(letter(left) + letter(right) + letter(result) in op.signatures, "wrong operands")
    require(result is NOTHING or result.segment is not Segment.CONSTANT, "writes a constant")
    if op in _COPYING:
        require(fits(left, result), _MISFIT)
    elif op in _ONE_KIND:
        is_one_kind = left.kind is result.kind and right.kind in (left.kind, Kind.VOID)
        require(is_one_kind, "the operands differ in kind")
    elif op in _COMPARING:
        require(left.kind is right.kind, "the operands differ in kind")
    elif op.target is Target.FIELD:
        _verify_field(quad)
    elif op.target is Target.TYPE:
        require(0 <= quad.target < len(program.types), "no such type")
    elif op in (Op.GET, Op.SET, Op.LENGTH, Op.JOIN, Op.NEW):
        _verify_elements(quad)
    if op.target is Target.NUMBER:
        require(Kind.INT32.lowest <= quad.target <= Kind.INT32.highest, "the number is too big")


def element_of(array: Address) -> Address | Field:
    """What describes each element of an array in a variable or on the heap."""
    if array.shape:
        return array
    heap_type = array.heap_type
    require(heap_type and heap_type.form is Form.ARRAY, "the operand is no array")
    assert heap_type
    return heap_type.element


def _verify_field(quad: Quad) -> None:
    record = (quad.result if quad.op is Op.SET_FIELD else quad.left).heap_type
    has_field = record and record.form is not Form.ARRAY and 0 <= quad.target < len(record.fields)
    require(has_field, "no such field")
    if quad.op is Op.FIELD:
        require(fits(quad.field, quad.result), _MISFIT)
    elif quad.op is Op.SET_FIELD:
        require(fits(quad.left, quad.field), _MISFIT)


def _verify_elements(quad: Quad) -> None:
    op, left, right, result = quad[:4]
    if op is Op.SET:
        require(fits(left, element_of(result)) and not (result.shape and result.flags), _MISFIT)
    elif op is Op.NEW and left is NOTHING:
        require(result.heap_type and result.heap_type.form is not Form.ARRAY, "no record is due")
    elif op is Op.NEW:
        require(fits(right, element_of(result)), _MISFIT)
    elif letter(left) == "t":
        return
    elif op is Op.GET:
        require(fits(element_of(left), result) and not (left.shape and left.flags), _MISFIT)
    elif op is Op.JOIN:
        require(all(fits(element_of(part), element_of(result)) for part in (left, right)), _MISFIT)
    else:
        element_of(left)
