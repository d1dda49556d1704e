"""Chooses a built-in's overload, and finds the shape of its result."""

from __future__ import annotations

from collections.abc import Sequence

from quadsmith_vm.ir.addresses import Shape, Span
from quadsmith_vm.ir.opcodes import Op

from ...description.builtins import Builtin, ShapeError
from ...diagnostics.diagnostic import counted, listed
from ...diagnostics.errors import blame
from ...library.overloads import Overload, Slot, mistake
from ...types import INT, UNKNOWN, VOID, ArrayType, Type, array_of, is_open, is_subtype, with_shape
from ..context import Context, unknown
from ..conversions import converted, describe, first_element, fits, with_elements
from ..tree import Apply, Element, Given, Holding, Tabulate, Value
from ..type_expressions import too_large
from .references import lend, writable

# The ways in which an argument can fit a parameter, the preferred first.
_EXACT, _WIDENED, _CONVERTED, _NO_FIT = range(4)

_MOST_SIGNATURES_SHOWN = 6
_UNKNOWN_LENGTH: Shape = (0,)
_SOME_LENGTHS = (2, 1_000_003)


def call_builtin(
    context: Context,
    overloads: list[Overload],
    arguments: list[Value],
    span: Span,
    receivers: int,
    receiver_last: bool = True,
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
    if all(o.builtin.elementwise and o.gives is not VOID for o in candidates):
        shared = [a for a in arguments if type(a.type) is ArrayType and a.type.shared]
        if len(shared) == 1 and not any(argument.shape for argument in arguments):
            return _on_each_element(context, candidates, arguments, shared[0], span)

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
    passed: list[Value] = []
    for argument, slot, cost in zip(arguments, overload.parameters, best, strict=True):
        if overload.builtin.first != "read" and not passed:
            problem = f"`{name}` changes its first argument, which must be a variable"
            argument = writable(context, argument, problem)
        elif slot.by_reference and not (slot.is_array and argument.type.shared):
            problem = f"`{name}` changes `{slot.name}`, which must be a variable"
            argument = lend(writable(context, argument, problem))
        if argument.type is UNKNOWN:
            return unknown(span)
        passed.append(_for_slot(context, argument, slot, cost))
    result = apply_builtin(context, overload, passed, span, span, name)
    if isinstance(result, Apply):
        result.receiver_last = bool(receivers) and receiver_last
    return result


def _on_each_element(
    context: Context, overloads: list[Overload], arguments: list[Value], array: Value, span: Span
) -> Value:
    """A new shared array, with the result for each element of one."""
    held = {argument: Given(argument.type, argument.span) for argument in arguments}
    index = Given(INT, span)
    scalars: list[Value] = [
        Element(it, index, span) if a is array else it for a, it in held.items()
    ]
    each = call_builtin(context, overloads, scalars, span, 0)
    if each.type is UNKNOWN:
        return each
    length = Apply(Op.LENGTH, [held[array]], INT, span)
    result: Value = Tabulate(array_of(each.type, shared=True), length, index, each, span)
    for argument, given in reversed(held.items()):
        result = Holding(given, argument, result)
    return result


def _for_slot(context: Context, argument: Value, slot: Slot, cost: int) -> Value:
    if is_open(argument.type) or (type(argument) is Element and argument.flat):
        lend(argument)
    if cost == _EXACT:
        return argument
    if slot.is_array and argument.type.shared:
        return with_elements(context, argument, array_of(slot.type, shared=True))
    return converted(context, argument, slot.type, "operand" if cost == _WIDENED else "argument")


def apply_builtin(
    context: Context, overload: Overload, arguments: list[Value], span: Span, at: Span, name: str
) -> Value:
    """The call, for arguments that have the overload's types. `name` is what the program wrote."""
    pairs = zip(overload.parameters, arguments, strict=True)
    shapes = [shape for slot, argument in pairs if (shape := _seen_as(slot, argument)[1])]
    try:
        shape = _result_shape(overload, shapes)
    except ShapeError as error:
        given = listed(list(map(describe, arguments)), "and")
        return context.error("shape-mismatch", f"`{name}` does not take {given}", at, [str(error)])
    if too_large(context, shape, at):
        return unknown(span)
    is_shared = shape == _UNKNOWN_LENGTH and not overload.builtin.fills
    type_ = (
        array_of(overload.gives, shared=True) if is_shared else with_shape(overload.gives, shape)
    )
    result = Apply(overload, arguments, type_, span, at)
    result.each = overload.builtin.elementwise and bool(shapes)
    return result


def _seen_as(slot: Slot, argument: Value) -> tuple[Type, Shape]:
    """An argument's elements and shape. A shared array counts as one only where an array is due."""
    type_ = argument.type
    if slot.is_array and type(type_) is ArrayType and type_.shared:
        return type_.element, _UNKNOWN_LENGTH
    return type_.innermost, type_.shape


def _shaped(context: Context, overload: Overload, arguments: list[Value]) -> list[Value] | None:
    """The arguments, if each is an array or a scalar as the overload needs it."""
    builtin, given = overload.builtin, []
    ranks = (1, 2) if builtin.per_row else (builtin.rank,) if builtin.rank else ()
    for slot, argument in zip(overload.parameters, arguments, strict=True):
        if not slot.is_array and not builtin.elementwise:
            argument = first_element(context, argument)
            if argument.shape:
                return None
        rank = len(_seen_as(slot, argument)[1])
        if slot.is_array and (rank == 0 or (ranks and rank not in ranks)):
            return None
        given.append(argument)
    return given


def _costs(context: Context, overload: Overload, arguments: list[Value]) -> list[int]:
    builtin = overload.builtin

    def cost(position: int, slot: Slot, argument: Value) -> int:
        given, shape = _seen_as(slot, argument)
        is_written = slot.by_reference or (position == 0 and builtin.first != "read")
        if given is slot.type or (not shape and not is_written and is_subtype(given, slot.type)):
            return _EXACT if given is slot.type else _WIDENED
        if builtin.exact or is_written or is_open(argument.type):
            return _NO_FIT
        if context.cube.conversion(given, slot.type, "operand"):
            return _WIDENED
        if shape and not slot.is_array and context.cube.conversion(given, slot.type, "argument"):
            return _CONVERTED
        return _CONVERTED if not shape and fits(context, given, slot.type, "argument") else _NO_FIT

    return list(map(cost, range(len(arguments)), overload.parameters, arguments))


def _result_shape(overload: Overload, shapes: list[Shape]) -> Shape:
    builtin = overload.builtin
    rows: Shape = ()
    if builtin.elementwise:
        if len(set(shapes)) > 1:
            raise ShapeError("its arrays must have the same shape")
        if shapes and 0 in shapes[0]:
            raise ShapeError("its arrays must have a known length")
        return shapes[0] if shapes and overload.gives is not VOID else ()
    if builtin.rank and any(len(shape) != builtin.rank for shape in shapes):
        raise ShapeError(f"its arrays must have {counted(builtin.rank, 'dimension')}")
    if builtin.per_row and shapes:
        if len({shape[:-1] for shape in shapes}) > 1:
            raise ShapeError("its arrays must have the same number of rows")
        rows, shapes = shapes[0][:-1], [shape[-1:] for shape in shapes]
    # A rule cannot judge a length that only the run will show.
    is_known = all(0 not in shape for shape in shapes)
    shape = _by_rule(builtin, shapes) if builtin.shape and is_known else (*shapes, None)[0]
    if overload.gives is VOID:
        return ()
    if not overload.result.is_array:
        return rows
    if builtin.fills:
        return _UNKNOWN_LENGTH
    if not is_known or 0 in rows:
        if rows or any(len(shape) > 1 for shape in shapes):
            raise ShapeError("an array of several dimensions must have a known length")
        return _whatever_the_length(builtin, len(shapes))
    if not shape or not all(type(size) is int and size > 0 for size in shape):
        raise mistake(builtin, f"gives an array, so `shape=` must give its shape, not {shape!r}")
    return rows + tuple(shape)


def _whatever_the_length(builtin: Builtin, vectors: int) -> Shape:
    """A rule that gives one shape for vectors of any length, as that of a fitted line does."""
    try:
        one, other = (builtin.shape and _by_rule(builtin, [(n,)] * vectors) for n in _SOME_LENGTHS)
    except ShapeError:
        return _UNKNOWN_LENGTH
    return one if one and one == other else _UNKNOWN_LENGTH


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
