"""Calls of built-ins that take or give what Python cannot read straight from a cell.

That is characters, what lies on the heap, and references to variables. An engine passes cells, or
for an array its cells and its flags, and gets back what belongs in the result's cell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ..ir.addresses import NOTHING, Address, Kind, Segment
from ..ir.opcodes import Op
from ..ir.program import Program, Quad
from ..ir.verifier import referent
from .builtin_results import wrong_result
from .machine import Machine


def needs_converting(program: Program, call: int) -> bool:
    passes = program.passes(call)
    kinds = [program.quads[call].result.kind, *(quad.left.kind for quad in passes)]
    is_coded = any(kind.is_traced or kind is Kind.CHAR for kind in kinds)
    arrays = [a for a in (program.quads[call].result, *(q.left for q in passes)) if a.shape]
    is_far = any(a.by_reference or a.captured for a in arrays)
    return is_coded or is_far or any(quad.op is not Op.PARAM for quad in passes)


def converting_call(machine: Machine, call: int) -> Callable[..., Any]:
    """An array result's cells come first."""
    quad, shown = machine.program.quads[call], machine.memory.shown
    operands = [quad.result] if quad.result.shape else []
    operands += map(_as_operand, machine.program.passes(call))
    function, accept = machine.builtin(quad.target), _acceptor(machine, quad)

    def arguments(cells: Iterator[Any]) -> Iterator[Any]:
        for operand in operands:
            yield shown(
                operand, next(cells), next(cells) if operand.shape and operand.flags else None
            )

    return lambda *cells: accept(function(*arguments(iter(cells))))


def _as_operand(quad: Quad) -> Address:
    """A reference is seen as a flat array, or in the shape of the whole array that it is to."""
    if quad.op is Op.PARAM:
        return quad.left
    place, start = referent(quad), quad.right
    is_whole = (
        start.segment is Segment.CONSTANT and not start.value and quad.target in (0, quad.left.size)
    )
    rows = quad.left.shape[1:] if is_whole else ()
    operand = Address(Segment.LOCAL, place.kind, shape=(0, *rows))
    operand.heap_type = place.heap_type
    return operand


def _acceptor(machine: Machine, quad: Quad) -> Callable[[Any], Any]:
    result = quad.result
    if result is NOTHING or result.shape:
        return lambda value: None
    if not result.kind.is_traced and result.kind is not Kind.CHAR:
        return partial(machine.accept, quad.target, result.kind)
    from .heap.views import Codec

    def accept(value: Any) -> Any:
        try:
            return Codec(machine.memory.heap).write(result, value)
        except (TypeError, KeyError) as error:
            raise wrong_result(machine.program.builtins[quad.target], error.args[0]) from None

    return accept
