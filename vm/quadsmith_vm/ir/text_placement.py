"""Decides where a program's text lies.

A Python string costs nothing to hand to a built-in, which is all that many programs do with text.
But it cannot lie in an object on the heap or behind a reference, and native code cannot index or
join it without Python. A program that needs any of this keeps all its text on the heap.
"""

from __future__ import annotations

from .kinds import Kind
from .opcodes import Op
from .program import Program

_ON_TEXT = frozenset([Op.TO_TEXT, Op.LENGTH, Op.GET, Op.SET, Op.JOIN, Op.REF, Op.CLEAR])


def place_text(program: Program) -> None:
    """Turn every TEXT into HEAP_TEXT, if the program needs that."""
    if not needs_heap_text(program):
        return
    for address in program.addresses():
        address.kind = _moved(address.kind)
    for function in program.functions:
        function.result = _moved(function.result)
    for heap_type in program.types:
        heap_type.fields = [field._replace(kind=_moved(field.kind)) for field in heap_type.fields]


def needs_heap_text(program: Program) -> bool:
    if program.types or any(host.native.startswith("text_") for host in program.builtins):
        return True
    if any(function.parent for function in program.functions):
        return True
    if any(
        a.kind.is_traced or (a.by_reference and a.kind is Kind.TEXT) for a in program.addresses()
    ):
        return True
    return any(
        quad.op in _ON_TEXT and Kind.TEXT in (quad.left.kind, quad.result.kind)
        for quad in program.quads
    )


def _moved(kind: Kind) -> Kind:
    return Kind.HEAP_TEXT if kind is Kind.TEXT else kind
