"""Measuring, searching and sorting arrays. Unset elements are skipped."""

from __future__ import annotations

from typing import TypeVar

from quadsmith.plugin import Array, builtin

from ._numeric.numbers import unordered

__all__ = ["ARRAYS", "count", "exists", "frequency", "search", "size", "sort_in_place"]

_T = TypeVar("_T")
_Ordered = TypeVar("_Ordered", int, float, str)


@builtin
def size(a: Array[_T]) -> int:
    """The declared number of elements, set or not."""
    return a.size


@builtin
def count(a: Array[_T]) -> int:
    """The number of elements that are set."""
    return len(a.values())


@builtin
def frequency(a: Array[_T], value: _T) -> int:
    """The number of elements that equal the value."""
    return a.values().count(value)


@builtin(rank=1)
def search(a: Array[_T], value: _T) -> int:
    """The index of the first element that equals the value, or -1."""
    try:
        return a.elements().index(value)
    except ValueError:
        return -1


@builtin
def exists(a: Array[_T], value: _T) -> bool:
    """Whether an element equals the value."""
    return value in a.values()


@builtin(name="sortInPlace", rank=1, first="changed")
def sort_in_place(a: Array[_Ordered]) -> None:
    """Sorts the array in ascending order, text by code point. Unset elements go to the end."""
    values = a.values()
    if values and type(values[0]) is float and any(value != value for value in values):
        raise unordered()
    values.sort()
    a.fill(values)


ARRAYS = [size, count, frequency, search, exists, sort_in_place]
