"""Applies the semantic cube."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir import opcodes
from quadsmith_vm.ir.addresses import Span

from ..description.cube import LOGICAL, Cell, Op
from ..diagnostics.diagnostic import listed
from ..types import BOOL, UNKNOWN
from .builtin_calls import apply_builtin
from .context import Context, unknown
from .conversions import converted, describe, first_element, truth
from .tree import Apply, Logical, Value

_OPCODES = {op: opcodes.Op[op.name] for op in Op if op.name in opcodes.Op.__members__}
_COMPARISONS = (Op.LT, Op.LE, Op.GT, Op.GE, Op.EQ, Op.NE)


def apply_operator(
    context: Context, symbol: str, operands: list[Value], span: Span, at: Span, postfix: bool
) -> Value:
    types = [operand.type for operand in operands]
    if UNKNOWN in types:
        return unknown(span)
    cells = context.cube.lookup(symbol, *types)
    if len(operands) == 1:
        cells = [c for c in cells if c.postfix == postfix] or [c for c in cells if not c.postfix]
    cell = _for_shapes(context, cells, operands)
    if cell is None:
        operands = [first_element(context, operand) for operand in operands]
        cell = _for_shapes(context, cells, operands)
    if cell is None:
        return _refuse(context, symbol, operands, at, types_fit=bool(cells))

    if cell.op in LOGICAL:
        return _as_result(context, cell, _logical(cell, list(map(truth, operands)), span))
    if cell.works_on != cell.operands:
        pairs = zip(operands, cell.works_on, strict=True)
        operands = [converted(context, operand, type_, "operand") for operand, type_ in pairs]
    if not isinstance(cell.op, Op):
        return apply_builtin(context, context.library.operator(cell), operands, span, at)
    if cell.op in _COMPARISONS:
        return _as_result(context, cell, Apply(_OPCODES[cell.op], operands, BOOL, (), span, at))
    return Apply(_OPCODES.get(cell.op), operands, cell.gives, (), span, at)


def _for_shapes(context: Context, cells: Sequence[Cell], operands: list[Value]) -> Cell | None:
    """The cell that takes an array just where an operand is one."""
    arrays = [bool(operand.shape) for operand in operands]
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
        return Apply(opcodes.Op.NOT, operands, BOOL, (), span)
    left, right = operands
    is_and = cell.op is Op.AND
    if type(left) is not Logical or left.is_and != is_and:
        return Logical(is_and, operands, BOOL, span)
    # A long chain stays one node, so nothing that walks the tree has to recurse along it.
    left.operands.append(right)
    left.effects, left.span = max(left.effects, right.effects), span
    return left


def _as_result(context: Context, cell: Cell, value: Value) -> Value:
    """A bool as the type that the cell gives."""
    if cell.gives.storage is bool:
        value.type = cell.gives
    return converted(context, value, cell.gives, "operand")


def _refuse(
    context: Context, symbol: str, operands: list[Value], at: Span, types_fit: bool
) -> Value:
    message = f"`{symbol}` does not take {' and '.join(map(describe, operands))}"
    cells = [
        c for c in context.cube.cells if (c.symbol, len(c.operands)) == (symbol, len(operands))
    ]
    has_array = any(operand.shape for operand in operands)
    if types_fit or (has_array and all(isinstance(cell.op, Op) for cell in cells)):
        note = "it works on single values" if has_array else "it works on arrays"
        return context.error("shape-mismatch", message, at, [note])
    takes = list(dict.fromkeys(" with ".join(map(str, cell.operands)) for cell in cells))
    return context.error("type-mismatch", message, at, [f"it takes {listed(takes)}"] * bool(takes))
