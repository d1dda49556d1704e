"""Quads that check their own index, and those that work on the heap, as LLVM instructions."""

from __future__ import annotations

import math

from ....ir.addresses import NOTHING, Address, Kind, Segment
from ....ir.heap_types import HeapType
from ....ir.opcodes import Op
from ....ir.program import Quad
from ....state.faults import NIL_SIZE, Reason
from ....state.heap.arena import NARROW_TEXT, WIDE_TEXT
from ..analysis.aliases import elements_of, field_of
from .body import Body
from .code import ANY_EFFECTS
from .heap_access import (
    array_words,
    character,
    is_narrow,
    length,
    new_object,
    single,
    type_number,
    word,
)
from .semantics import rule


def non_nil(body: Body, reference: Address) -> str:
    place = body[reference]
    body.fail_if(body.let(f"icmp eq i64 {place}, 0"), Reason.NIL)
    return place


def cell_count(body: Body, array: Address) -> str:
    return body.count(array) if array.shape else length(body, body[array])


def first_cell(body: Body, array: Address) -> str:
    return body[array] if array.shape else word(body, body[array], 1)


def _offset(body: Body, quad: Quad, array: Address) -> str:
    if body.number in body.known_offsets:
        return body.known_offsets[body.number]
    index, size = body.wide(quad.right), cell_count(body, array)
    offset = body.let(f"sub i64 {index}, {quad.target}") if quad.target else index
    # The length of nil reads as 0, so one test does for both errors.
    with body.rarely(body.let(f"icmp uge i64 {offset}, {size}"), rejoin=False):
        if array.kind is Kind.REFERENCE and not array.shape:
            is_nil = body.let(f"icmp eq i64 {body[array]}, 0")
            size = body.let(f"select i1 {is_nil}, i64 {NIL_SIZE}, i64 {size}")
        body.fail(Reason.INDEX, index, size)
    return offset


def _is_of(body: Body, place: str, heap_type: HeapType) -> str:
    family = body.machine.memory.heap.family(heap_type)
    rank = body.let(f"sub i32 {type_number(body, place)}, {family.start}")
    return body.let(f"icmp ult i32 {rank}, {len(family)}")


def _new_array(body: Body, heap_type: HeapType, count: str) -> str:
    size = array_words(body, count, str(heap_type.element.kind.cell_bytes))
    return new_object(body, str(body.machine.memory.heap.numbers[heap_type]), size, count)


@rule(Op.LENGTH)
def count_elements(body: Body, quad: Quad) -> None:
    left = quad.left
    if left.shape:
        count = body.let(f"udiv i64 {body.count(left)}, {math.prod(left.shape[1:])}")
    else:
        count = length(body, non_nil(body, left) if left.kind is Kind.REFERENCE else body[left])
    body[quad.result] = body.narrowed(quad.result.kind, count)


@rule(Op.GET)
def get(body: Body, quad: Quad) -> None:
    array, kind, offset = quad.left, quad.result.kind, _offset(body, quad, quad.left)
    if array.shape or array.kind is Kind.REFERENCE:
        cell = body.cell(kind, first_cell(body, array), offset)
        body[quad.result] = body.load(kind, cell, elements_of(array))
        return
    code = character(body, body[array], offset)
    body[quad.result] = body.narrowed(kind, code) if kind is Kind.CHAR else single(body, code)


@rule(Op.SET)
def set_element(body: Body, quad: Quad) -> None:
    array, kind, offset = quad.result, quad.left.kind, _offset(body, quad, quad.result)
    cell = body.cell(kind, first_cell(body, array), offset)
    body.store(kind, cell, body[quad.left], elements_of(array))


@rule(Op.TO_TEXT)
def to_text(body: Body, quad: Quad) -> None:
    body[quad.result] = single(body, body.wide(quad.left))


@rule(Op.JOIN)
def join(body: Body, quad: Quad) -> None:
    heap_type = quad.result.heap_type
    if heap_type is None:
        body[quad.result] = _joined_text(body, body[quad.left], body[quad.right])
    else:
        parts = non_nil(body, quad.left), non_nil(body, quad.right)
        front, back = (length(body, part) for part in parts)
        place = _new_array(body, heap_type, body.let(f"add i64 {front}, {back}"))
        _copy_both(body, heap_type.element.kind, place, parts, (front, back))
        body[quad.result] = place
    body.poll_if_timed()


def _copy_both(
    body: Body, kind: Kind, place: str, parts: tuple[str, str], counts: tuple[str, str]
) -> None:
    for part, count, at in zip(parts, counts, ("0", counts[0]), strict=True):
        size = body.let(f"mul i64 {count}, {kind.cell_bytes}")
        body.move_bytes(body.cell(kind, word(body, place, 1), at), word(body, part, 1), size)


def _joined_text(body: Body, a: str, b: str) -> str:
    outcome, done = body.slot("i64"), body.label()
    body.add(f"store i64 {body.let(f'or i64 {a}, {b}')}, ptr {outcome}")
    for part in (a, b):
        body.branch(body.let(f"icmp eq i64 {part}, 0"), done)
    front, back = length(body, a), length(body, b)
    count = body.let(f"add i64 {front}, {back}")
    narrow = body.let(f"and i1 {is_narrow(body, a)}, {is_narrow(body, b)}")
    size = array_words(body, count, body.let(f"select i1 {narrow}, i64 1, i64 4"))
    number = body.let(f"select i1 {narrow}, i32 {NARROW_TEXT}, i32 {WIDE_TEXT}")
    place = new_object(body, number, size, count)
    body.add(f"store i64 {place}, ptr {outcome}")
    with body.only_if(narrow):
        _copy_both(body, Kind.BOOL, place, (a, b), (front, back))
    with body.rarely(body.let(f"xor i1 {narrow}, true")):
        body.call("arena.widen_text", place, 0, a, effects=ANY_EFFECTS)
        body.call("arena.widen_text", place, front, b, effects=ANY_EFFECTS)
    body.begin(done)
    return body.let(f"load i64, ptr {outcome}")


@rule(Op.NEW)
def new(body: Body, quad: Quad) -> None:
    heap_type = quad.result.heap_type
    assert heap_type
    if quad.left is NOTHING:
        number = body.machine.memory.heap.numbers[heap_type]
        body[quad.result] = new_object(body, str(number), str(heap_type.words))
        return
    count, value = body.wide(quad.left), body[quad.right]
    place = _new_array(body, heap_type, count)
    is_zero = quad.right.segment is Segment.CONSTANT and quad.right.kind.letter != "f"
    if not (is_zero and not quad.right.value):
        _fill(body, heap_type, word(body, place, 1), count, value)
    body[quad.result] = place
    body.poll_if_timed()


def _fill(body: Body, heap_type: HeapType, cells: str, count: str, value: str) -> None:
    kind, filled, again = heap_type.element.kind, body.slot("i64"), body.label()
    body.add(f"store i64 0, ptr {filled}")
    body.begin(again)
    offset = body.let(f"load i64, ptr {filled}")
    with body.only_if(body.let(f"icmp ult i64 {offset}, {count}")):
        body.store(kind, body.cell(kind, cells, offset), value, heap_type)
        body.add(f"store i64 {body.let(f'add nuw nsw i64 {offset}, 1')}, ptr {filled}")
        body.leave(f"br label %{again}")


@rule(Op.FIELD)
def get_field(body: Body, quad: Quad) -> None:
    cell = word(body, non_nil(body, quad.left), 1 + quad.target)
    body[quad.result] = body.load(quad.field.kind, cell, field_of(quad.left.heap_type, quad.target))


@rule(Op.SET_FIELD)
def set_field(body: Body, quad: Quad) -> None:
    cell = word(body, non_nil(body, quad.result), 1 + quad.target)
    body.store(quad.field.kind, cell, body[quad.left], field_of(quad.result.heap_type, quad.target))


@rule(Op.IS)
def is_instance(body: Body, quad: Quad) -> None:
    body[quad.result] = _is_of(body, body[quad.left], body.machine.program.types[quad.target])


@rule(Op.CAST)
def cast(body: Body, quad: Quad) -> None:
    place = body[quad.left]
    if heap_type := quad.result.heap_type:
        with body.rarely(body.let(f"xor i1 {_is_of(body, place, heap_type)}, true")):
            body.fail_if(body.let(f"icmp ne i64 {place}, 0"), Reason.CAST)
    body[quad.result] = place
