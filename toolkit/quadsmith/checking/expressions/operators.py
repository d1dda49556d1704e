"""Applies the semantic cube."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir import opcodes
from quadsmith_vm.ir.addresses import Span

from ... import syntax
from ...description.cube import COMPARISONS, LOGICAL, REFERENCES, SHARED_ARRAYS, Cell, Op
from ...diagnostics.diagnostic import listed
from ...syntax import place_of
from ...types import BOOL, NIL, UNKNOWN, ArrayType, Type, array_of, is_copied_record, is_subtype
from ..context import Context, unknown
from ..conversions import (
    converted,
    describe,
    first_element,
    is_shared_array,
    nearest_type,
    truth,
    with_elements,
)
from ..dispatch import checks, expression, left_chain
from ..tree import Apply, Logical, Value
from .builtin_calls import apply_builtin

_OPCODES = {op: opcodes.Op[op.name] for op in Op if op.name in opcodes.Op.__members__}
_OPCODES |= {Op.SHIFT_RIGHT_ZEROS: opcodes.Op.SHIFT_RIGHT_UNSIGNED, Op.ELEMENT: opcodes.Op.GET}


@checks(syntax.Unary)
def unary(context: Context, node: syntax.Unary) -> Value:
    operands, at = [expression(context, node.operand)], place_of(node.operator, node)
    return apply_operator(context, node.operator, operands, node.span, at, node.postfix)


@checks(syntax.Binary)
def binary(context: Context, node: syntax.Binary) -> Value:
    # A long sum leans to the left, so that side is walked with a loop.
    chain = left_chain(context, node) if type(node.left) is syntax.Binary else [node]
    value = expression(context, chain[-1].left)
    for link in reversed(chain):
        operands, at = [value, expression(context, link.right)], place_of(link.operator, link)
        value = apply_operator(context, link.operator, operands, link.span, at, False)
    return value


def apply_operator(
    context: Context, symbol: str, operands: list[Value], span: Span, at: Span, postfix: bool
) -> Value:
    types = [operand.type.innermost for operand in operands]
    if UNKNOWN in types:
        return unknown(span)
    cells = context.cube.lookup(symbol, *types) or _for_families(context, symbol, types)
    if len(operands) == 1:
        cells = [c for c in cells if c.postfix == postfix] or [c for c in cells if not c.postfix]
    cell = _for_shapes(context, cells, operands)
    if cell is None:
        operands = [first_element(context, operand) for operand in operands]
        cell = _for_shapes(context, cells, operands)
    if cell is None:
        return _refuse(context, symbol, operands, at, cells)

    if cell.op in LOGICAL:
        return _as_result(context, cell, _logical(cell, list(map(truth, operands)), span))
    if cell.gives is SHARED_ARRAYS:
        return _joined(context, operands, span, at) or _refuse(context, symbol, operands, at, ())
    if cell.works_on != cell.operands:
        pairs = zip(operands, cell.works_on, strict=True)
        operands = [converted(context, operand, type_, "operand") for operand, type_ in pairs]
    if not isinstance(cell.op, Op):
        return apply_builtin(context, context.library.operator(cell), operands, span, at, symbol)
    if cell.op in COMPARISONS:
        return _as_result(context, cell, Apply(_OPCODES[cell.op], operands, BOOL, span, at))
    return Apply(_OPCODES.get(cell.op), operands, cell.gives, span, at)


def _for_families(context: Context, symbol: str, types: list[Type]) -> list[Cell]:
    """The cells that name a family of types, or a class from which the operand's derives."""

    def takes(due: Type, given: Type) -> bool:
        if due is REFERENCES:
            one, other = types
            return given.shared and (is_subtype(one, other) or is_subtype(other, one))
        return is_shared_array(given) if due is SHARED_ARRAYS else is_subtype(given, due)

    cells = (c for c in context.cube.cells if (c.symbol, len(c.operands)) == (symbol, len(types)))
    return [cell for cell in cells if all(map(takes, cell.operands, types))]


def _for_shapes(context: Context, cells: Sequence[Cell], operands: list[Value]) -> Cell | None:
    """The cell that takes an array just where an operand is one."""
    arrays = [bool(operand.type.shape) for operand in operands]
    for cell in cells:
        if isinstance(cell.op, Op):
            fits = True not in arrays
        else:
            takes = [slot.is_array for slot in context.library.operator(cell).parameters]
            fits = cell.op.elementwise or takes == arrays
        if fits:
            return cell
    return None


def _logical(cell: Cell, operands: list[Value], span: Span) -> Value:
    if cell.op is Op.NOT:
        return Apply(opcodes.Op.NOT, operands, BOOL, span)
    left, right = operands
    is_and = cell.op is Op.AND
    if type(left) is not Logical or left.is_and != is_and:
        return Logical(is_and, operands, BOOL, span)
    # A long chain stays one node, so nothing that walks the tree has to recurse along it.
    left.operands.append(right)
    left.effects, left.span = max(left.effects, right.effects), span
    return left


def _joined(context: Context, parts: list[Value], span: Span, at: Span) -> Value | None:
    elements = [part.type.element for part in parts if type(part.type) is ArrayType]
    if (element := nearest_type(context, elements)) is None:
        return None
    type_ = parts[0].type if parts[0].type is parts[1].type else array_of(element, shared=True)
    # JOIN copies cells as they are, which will not do for those that convert or own an object.
    is_owned = bool(element.shape) or is_copied_record(element)
    parts = [
        with_elements(context, part, type_)
        if is_owned or not _is_stored_as(held, element)
        else part
        for part, held in zip(parts, elements, strict=True)
    ]
    return Apply(opcodes.Op.JOIN, parts, type_, span, at)


def _is_stored_as(held: Type, element: Type) -> bool:
    return held is element or (held is not NIL and is_subtype(held, element))


def _as_result(context: Context, cell: Cell, value: Value) -> Value:
    """A bool as the type that the cell gives."""
    if cell.gives.storage is bool:
        value.type = cell.gives
    return converted(context, value, cell.gives, "operand")


def _refuse(
    context: Context, symbol: str, operands: list[Value], at: Span, fitting: Sequence[Cell]
) -> Value:
    message = f"`{symbol}` does not take {' and '.join(map(describe, operands))}"
    cells = [
        c for c in context.cube.cells if (c.symbol, len(c.operands)) == (symbol, len(operands))
    ]
    has_array = any(operand.shape for operand in operands)
    if has_array and all(isinstance(cell.op, Op) for cell in cells):
        return context.error("shape-mismatch", message, at, ["it works on single values"])
    takes = list(dict.fromkeys(_taken(context, cell) for cell in fitting or cells))
    code = "shape-mismatch" if fitting else "type-mismatch"
    return context.error(code, message, at, [f"it takes {listed(takes)}"] * bool(takes))


def _taken(context: Context, cell: Cell) -> str:
    if cell.operands[0] is REFERENCES:
        return "two references of which one fits the other"
    slots = () if isinstance(cell.op, Op) else context.library.operator(cell).parameters
    brackets = ["[]" * slot.is_array for slot in slots] or ["", ""]
    return " with ".join(f"{t}{b}" for t, b in zip(cell.operands, brackets, strict=False))
