"""What all parts of the verifier share: how a rule is stated, and when a value fits a place."""

from __future__ import annotations

from ..addresses import Address, Segment
from ..heap_types import Field, is_subtype


class InvalidProgram(Exception):
    """The quads break a rule. The compiler never makes such a program; a damaged file may."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise InvalidProgram(problem)


def fits(value: Address | Field, place: Address | Field) -> bool:
    """The only constant reference is nil, which is of every type."""
    if value.kind is not place.kind:
        return False
    is_constant = isinstance(value, Address) and value.segment is Segment.CONSTANT
    return is_constant or is_subtype(value.heap_type, place.heap_type)


def is_same(one: Address | Field, other: Address | Field) -> bool:
    """For a place that is both read and written through another, a subtype will not do."""
    return one.kind is other.kind and one.heap_type is other.heap_type
