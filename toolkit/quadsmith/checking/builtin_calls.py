"""Chooses a built-in's overload, and finds the shape of its result."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir.addresses import Shape, Span
from quadsmith_vm.limits import MAX_ELEMENTS

from ..description.builtins import Builtin, ShapeError
from ..diagnostics.diagnostic import counted, listed
from ..diagnostics.errors import blame
from ..library.overloads import Overload, Slot, mistake
from ..types import UNKNOWN, VOID
from .context import Context, unknown
from .conversions import converted, describe, first_element
from .tree import OPEN, Apply, Place, Value

# The ways in which an argument can fit a parameter, the preferred first.
_EXACT, _WIDENED, _CONVERTED, _NO_FIT = range(4)

_MOST_SIGNATURES_SHOWN = 6


def call_builtin(
    context: Context, overloads: list[Overload], arguments: list[Value], span: Span, receivers: int
) -> Value:
    """`receivers` is 1 if the first argument is a receiver, else 0."""
    name = overloads[0].builtin.name
    candidates = [o for o in overloads if len(o.parameters) == len(arguments)]
    if not candidates:
        counts = sorted({max(0, len(o.parameters) - receivers) for o in overloads})
        takes = listed([*map(str, counts[:-1]), counted(counts[-1], "argument")])
        message = f"`{name}` takes {takes}, but gets {len(arguments) - receivers}"
        return context.error("argument-count", message, span, _signatures(overloads))
    if any(argument.type is UNKNOWN for argument in arguments):
        return unknown(span)

    shaped = [
        (o, given) for o in candidates if (given := _shaped(context, o, arguments)) is not None
    ]
    costs = [_costs(context, overload, given) for overload, given in shaped]
    best = min(costs, key=lambda cost: (max(cost, default=0), sum(cost)), default=[_NO_FIT])
    if _NO_FIT in best:
        code = "type-mismatch" if shaped else "shape-mismatch"
        message = f"`{name}` does not take {listed(list(map(describe, arguments)), 'and')}"
        return context.error(code, message, span, _signatures(candidates))

    overload, arguments = shaped[costs.index(best)]
    if overload.builtin.first != "read" and type(arguments[0]) is not Place:
        message = f"`{name}` changes its first argument, which must be a variable"
        return context.error("type-mismatch", message, arguments[0].span)
    arguments = [
        converted(context, argument, slot.type, "operand" if cost == _WIDENED else "argument")
        for argument, slot, cost in zip(arguments, overload.parameters, best, strict=True)
    ]
    result = apply_builtin(context, overload, arguments, span, span)
    if isinstance(result, Apply):
        result.receiver_last = bool(receivers)
    return result


def apply_builtin(
    context: Context, overload: Overload, arguments: list[Value], span: Span, at: Span
) -> Value:
    """The call, for arguments that have the overload's types."""
    builtin = overload.builtin
    shapes = [argument.shape for argument in arguments if argument.shape]
    try:
        shape = _result_shape(overload, shapes)
    except ShapeError as error:
        given = listed(list(map(describe, arguments)), "and")
        message = f"`{builtin.name}` does not take {given}"
        return context.error("shape-mismatch", message, at, [str(error)])
    if too_large(context, shape, at):
        return unknown(span)
    result = Apply(overload, arguments, overload.gives, shape, span, at)
    result.each = builtin.elementwise and bool(shapes)
    return result


def too_large(context: Context, shape: Shape, span: Span) -> bool:
    """Report an array beyond the limit."""
    size = 1
    for dimension in shape:
        size *= dimension
        if size > MAX_ELEMENTS:
            context.error("too-large", f"an array holds at most {MAX_ELEMENTS:,} elements", span)
            return True
    return False


def _shaped(context: Context, overload: Overload, arguments: list[Value]) -> list[Value] | None:
    """The arguments, if each is an array or a scalar as the overload needs it."""
    builtin, given = overload.builtin, []
    ranks = (1, 2) if builtin.per_row else (builtin.rank,) if builtin.rank else ()
    for slot, argument in zip(overload.parameters, arguments, strict=True):
        if not slot.is_array and not builtin.elementwise:
            argument = first_element(context, argument)
            if argument.shape:
                return None
        rank = len(argument.shape)
        if slot.is_array and (rank == 0 or (ranks and rank not in ranks)):
            return None
        given.append(argument)
    return given


def _costs(context: Context, overload: Overload, arguments: list[Value]) -> list[int]:
    builtin = overload.builtin

    def cost(position: int, slot: Slot, argument: Value) -> int:
        if argument.type is slot.type:
            return _EXACT
        if builtin.exact or (position == 0 and builtin.first != "read"):
            return _NO_FIT
        if context.cube.conversion(argument.type, slot.type, "operand"):
            return _WIDENED
        if not slot.is_array and context.cube.conversion(argument.type, slot.type, "argument"):
            return _CONVERTED
        return _NO_FIT

    return list(map(cost, range(len(arguments)), overload.parameters, arguments))


def _result_shape(overload: Overload, shapes: list[Shape]) -> Shape:
    builtin = overload.builtin
    rows: Shape = ()
    if builtin.elementwise:
        if len(set(shapes)) > 1:
            raise ShapeError("its arrays must have the same shape")
        return shapes[0] if shapes and overload.gives is not VOID else ()
    if builtin.rank and any(len(shape) != builtin.rank for shape in shapes):
        raise ShapeError(f"its arrays must have {counted(builtin.rank, 'dimension')}")
    if builtin.per_row and shapes:
        if len({shape[:-1] for shape in shapes}) > 1:
            raise ShapeError("its arrays must have the same number of rows")
        rows, shapes = shapes[0][:-1], [shape[-1:] for shape in shapes]
    shape = _by_rule(builtin, shapes) if builtin.shape else shapes[0] if shapes else None
    if overload.gives is VOID:
        return ()
    if not overload.result.is_array:
        return rows
    if builtin.fills:
        return OPEN
    if not shape or not all(type(size) is int and size > 0 for size in shape):
        raise mistake(builtin, f"gives an array, so `shape=` must give its shape, not {shape!r}")
    return rows + tuple(shape)


def _by_rule(builtin: Builtin, shapes: list[Shape]) -> Shape | None:
    assert builtin.shape
    try:
        return builtin.shape(*shapes)
    except ShapeError:
        raise
    except Exception as error:
        raise mistake(builtin, f"has a shape rule that failed: {blame(error)}") from error


def _signatures(overloads: Sequence[Overload]) -> list[str]:
    def with_ranks(overload: Overload) -> str:
        builtin = overload.builtin
        if builtin.per_row:
            return f"{overload}, on one or two dimensions"
        return (
            f"{overload}, on {counted(builtin.rank, 'dimension')}"
            if builtin.rank
            else f"{overload}"
        )

    return [f"there is {with_ranks(o)}" for o in overloads[:_MOST_SIGNATURES_SHOWN]]
