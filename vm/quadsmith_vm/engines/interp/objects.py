"""Quads that check their own index, and those that work on the heap, as lines of Python.

A reference counts words. So the object at `r` has its type in `halves[2 * r]`, its length in
`halves[2 * r + 1]`, and its first field in word `r + 1`.
"""

from __future__ import annotations

import math

from ...ir.addresses import NOTHING, Address, Kind
from ...ir.heap_types import HeapType
from ...ir.opcodes import Op
from ...ir.program import Quad
from ...state.faults import NIL_SIZE, Reason
from .block import BlockSource
from .semantics import checked_offset, rule


def non_nil(block: BlockSource, reference: Address) -> str:
    place = block.local(reference)
    block.fail_if(f"not {place}", Reason.NIL)
    return place


def _cell(block: BlockSource, kind: Kind, word: str, offset: str = "") -> str:
    """A cell that lies at that word, or so many cells after it."""
    view, per_word = block.name(block.machine.memory.heap.views[kind.cell]), 8 // kind.cell_bytes
    first = word if per_word == 1 else f"{per_word} * ({word})"
    return f"{view}[{first} + {offset}]" if offset else f"{view}[{first}]"


def _element(block: BlockSource, quad: Quad, array: Address) -> str:
    index = block.local(quad.right)
    if array.shape:
        cells = block.local(array)
        size = f"len({cells})" if array.is_open else str(array.size)
        return f"{cells}[{checked_offset(block, index, quad.target, size)}]"
    assert array.heap_type
    # The length of nil reads as 0, so one test does for both errors.
    place = block.local(array)
    size = f"halves[2 * {place} + 1]"
    offset = checked_offset(block, index, quad.target, size, f"{size} if {place} else {NIL_SIZE}")
    return _cell(block, array.heap_type.element.kind, f"{place} + 1", offset)


def _is_of(block: BlockSource, place: str, heap_type: HeapType) -> str:
    family = block.machine.memory.heap.family(heap_type)
    return f"{family.start} <= halves[2 * {place}] < {family.stop}"


@rule(Op.LENGTH)
def length(block: BlockSource, quad: Quad) -> None:
    left = quad.left
    if left.is_open:
        block[quad.result] = f"len({block[left]}) // {math.prod(left.shape[1:])}"
    elif left.shape:
        block[quad.result] = str(left.shape[0])
    else:
        place = non_nil(block, left) if left.kind is Kind.REFERENCE else block[left]
        block[quad.result] = f"halves[2 * {place} + 1]"


@rule(Op.GET)
def get(block: BlockSource, quad: Quad) -> None:
    if quad.left.shape or quad.left.kind is Kind.REFERENCE:
        block[quad.result] = _element(block, quad, quad.left)
        return
    text, index = block.local(quad.left), block.local(quad.right)
    offset = checked_offset(block, index, quad.target, f"halves[2 * {text} + 1]")
    code = f"character({text}, {offset})"
    block[quad.result] = code if quad.result.kind is Kind.CHAR else f"single({code})"


@rule(Op.SET)
def set_element(block: BlockSource, quad: Quad) -> None:
    block.add(f"{_element(block, quad, quad.result)} = {block[quad.left]}")


@rule(Op.TO_TEXT)
def to_text(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = f"single({block[quad.left]})"


@rule(Op.JOIN)
def join(block: BlockSource, quad: Quad) -> None:
    if heap_type := quad.result.heap_type:
        parts = f"{non_nil(block, quad.left)}, {non_nil(block, quad.right)}"
        joined = f"heap.joined_arrays({block.name(heap_type)}, {parts}, {block.roots()})"
    else:
        joined = f"heap.joined_text({block[quad.left]}, {block[quad.right]}, {block.roots()})"
    block[quad.result] = block.let(joined)
    block.poll_if_timed()


@rule(Op.NEW)
def new(block: BlockSource, quad: Quad) -> None:
    heap, heap_type = block.machine.memory.heap, quad.result.heap_type
    assert heap_type
    if quad.left is NOTHING:
        made = f"heap.new({heap.numbers[heap_type]}, {heap_type.words}, 0, {block.roots()})"
    else:
        content = f"{block[quad.left]}, {block[quad.right]}"
        made = f"heap.repeated({block.name(heap_type)}, {content}, {block.roots()})"
    block[quad.result] = block.let(made)
    block.poll_if_timed()


@rule(Op.FIELD)
def get_field(block: BlockSource, quad: Quad) -> None:
    word = f"{non_nil(block, quad.left)} + {1 + quad.target}"
    block[quad.result] = _cell(block, quad.field.kind, word)


@rule(Op.SET_FIELD)
def set_field(block: BlockSource, quad: Quad) -> None:
    word = f"{non_nil(block, quad.result)} + {1 + quad.target}"
    block.add(f"{_cell(block, quad.field.kind, word)} = {block[quad.left]}")


@rule(Op.IS)
def is_instance(block: BlockSource, quad: Quad) -> None:
    block[quad.result] = _is_of(block, block[quad.left], block.machine.program.types[quad.target])


@rule(Op.CAST)
def cast(block: BlockSource, quad: Quad) -> None:
    place = block.local(quad.left)
    if heap_type := quad.result.heap_type:
        block.fail_if(f"{place} and not {_is_of(block, place, heap_type)}", Reason.CAST)
    block[quad.result] = place
