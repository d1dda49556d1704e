"""The nodes that spell a type."""

from __future__ import annotations

from collections.abc import Sequence

from ..types import Type
from .declarations import Declare
from .nodes import Expression, TypeExpression


class TypeName(TypeExpression):
    """A type that the program declares, or else the one of that name in the dialect's `types`."""

    name: str


class ArrayOf(TypeExpression):
    """An array type.

    With a constant `length`, or constant `bounds` (the first and last index), it is copied.
    A `shared` one is a reference to an array of any length, made at run time. With none of the
    three it is the type of a parameter that takes an array of any length, by reference.
    """

    element: Type | TypeExpression
    length: Expression | None = None
    bounds: tuple[Expression, Expression] | None = None
    shared: bool = False
    takes_nil: bool = True


class RecordOf(TypeExpression):
    """A new record type. Assignment copies a record, unless it is `shared`."""

    fields: Sequence[Declare]
    shared: bool = False


class PointerTo(TypeExpression):
    """A reference to one value, which `New` makes and `Dereference` reaches."""

    target: Type | TypeExpression
