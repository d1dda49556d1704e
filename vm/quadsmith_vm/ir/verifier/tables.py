"""Verifies a program's tables: its functions, variables, constants and types."""

from __future__ import annotations

import math
from itertools import islice

from ...limits import MAX_ELEMENTS
from ..addresses import NOTHING, Address, Segment
from ..heap_types import Field, Form, HeapType, is_subtype
from ..kinds import Kind, is_character, to_binary32
from ..program import Function, Program
from ..text_placement import needs_heap_text
from .rules import is_same, require


def verify_tables(program: Program) -> None:
    require(0 <= program.entry < len(program.functions), "there is no entry function")
    _verify_functions(program)
    _verify_variables(program)
    for constant in program.constants:
        _verify_constant(constant)
    _verify_types(program)


def _verify_functions(program: Program) -> None:
    position, known = 0, {None, *program.functions}
    for function in program.functions:
        require(position == function.start < function.end, "the functions leave a gap or overlap")
        position = function.end
        require(function.parent in known, "a function is nested in one that is not listed")
        in_a_circle = any(islice(function.enclosing(), len(known), None))
        require(not in_a_circle, "a function is nested in itself")
    require(position == len(program.quads), "the functions do not cover the quads")
    entry = program.functions[program.entry]
    needs_caller = entry.parent or any(p.by_reference for p in entry.parameters)
    require(not needs_caller, "the entry function needs a caller")


def _verify_variables(program: Program) -> None:
    tables = [(Segment.GLOBAL, program.globals), (Segment.CONSTANT, program.constants)]
    for function in program.functions:
        tables.append((Segment.LOCAL, function.parameters + function.locals))
        tables.append((Segment.TEMPORARY, function.temporaries))
    parameters = {parameter for f in program.functions for parameter in f.parameters}
    seen = {NOTHING}
    for segment, addresses in tables:
        for address in addresses:
            require(address not in seen, "a variable is listed twice")
            seen.add(address)
            require(address.segment is segment, "a variable is in the wrong segment")
            require(address.kind is not Kind.VOID, "a variable is void")
            if address.by_reference:
                require(address in parameters and not address.flags, "a reference is no parameter")
            if address.shape:
                sizes = address.shape[address.by_reference and not address.shape[0] :]
                is_possible = min(sizes, default=1) > 0 and math.prod(sizes) <= MAX_ELEMENTS
                require(is_possible, "an array has an impossible shape")
            elif segment is Segment.TEMPORARY:
                require(not address.flags, "a scalar temporary has flags")


def _verify_constant(constant: Address) -> None:
    kind, value = constant.kind, constant.value
    require(not constant.shape and not constant.flags, "a constant is no plain scalar")
    require(type(value) is kind.python_type, "a constant is of the wrong kind")
    if isinstance(value, int):
        require(kind.lowest <= value <= kind.highest, "a constant is too big")
        require(not (kind.is_traced and value), "a constant reference is not nil")
        require(kind is not Kind.CHAR or is_character(value), "a constant is no character")
    elif isinstance(value, float) and kind is Kind.FLOAT32:
        require(math.isnan(value) or to_binary32(value) == value, "a constant is no binary32")


def _verify_types(program: Program) -> None:
    known: set[HeapType | None] = {None}
    for heap_type in program.types:
        require(heap_type not in known and heap_type.parent in known, "the types are out of order")
        known.add(heap_type)
    results = [Field("", f.result, f.result_heap_type) for f in program.functions]
    fields = [field for heap_type in program.types for field in heap_type.fields]
    places: list[Address | Field] = [*program.addresses(), *results, *fields]
    for place in places:
        require(place.heap_type in known, "a type is not listed")
        require(place.kind is Kind.REFERENCE or not place.heap_type, "a scalar has a heap type")
    if any(place.kind is Kind.TEXT for place in places):
        has_heap = any(place.kind.is_traced for place in places) or needs_heap_text(program)
        require(not has_heap, "text must lie on the heap")
    for heap_type in program.types:
        _verify_type(program, heap_type)


def _verify_type(program: Program, heap_type: HeapType) -> None:
    fields, parent = heap_type.fields, heap_type.parent
    require(all(field.kind is not Kind.VOID for field in fields), "a field is void")
    if heap_type.form is not Form.RECORD:
        require(len(fields) == 1 and not parent, "an array or a box is malformed")
        holds_object = heap_type.form is Form.BOX and fields[0].kind is Kind.REFERENCE
        require(not holds_object, "a box holds no scalar")
    for index in heap_type.methods:
        require(0 <= index < len(program.functions), "no such method")
        method = program.functions[index]
        require(method.parameters and not method.parent, "a function cannot be a method")
        own = method.parameters[0]
        is_reference = own.kind is Kind.REFERENCE and not own.shape and not own.by_reference
        require(is_reference and is_subtype(heap_type, own.heap_type), "a method has no receiver")
    if parent:
        is_longer = len(fields) >= len(parent.fields) and len(heap_type.methods) >= len(
            parent.methods
        )
        has_fields = all(map(is_same, fields, parent.fields))
        require(
            parent.form is Form.RECORD and is_longer and has_fields, "a class lacks its parent's"
        )
        for new, old in zip(heap_type.methods, parent.methods, strict=False):
            is_alike = _can_override(program.functions[new], program.functions[old])
            require(is_alike, "a method differs from the one that it overrides")


def _can_override(new: Function, old: Function) -> bool:
    def passing(function: Function) -> list[object]:
        return [
            (p.kind, p.heap_type, p.shape, p.by_reference, bool(p.shape and p.flags))
            for p in function.parameters[1:]
        ]

    gives_same = new.result is old.result and is_subtype(new.result_heap_type, old.result_heap_type)
    return gives_same and passing(new) == passing(old)
