"""Functions from all the elements of an array to one number. They skip unset elements.

Sums and products go from left to right, so they give the same digits as a loop does.
"""

from __future__ import annotations

import math
from functools import cache
from importlib import import_module
from typing import Any

from quadsmith.plugin import Array, builtin

from ._numeric import short_arrays as _short_arrays
from ._numeric.numbers import N, nothing_set

__all__ = [
    "AGGREGATES", "checked_mean", "checked_median", "maximum", "mean", "median", "minimum", "mode",
    "most_frequent", "product", "total",
]  # fmt: skip

# On fewer elements than this, lists are as fast as NumPy.
_SHORT = 128

# Lists get through about this many elements in the time that it takes to import NumPy.
_elements_until_numpy = 1_000_000


@builtin(name="sum")
def total(a: Array[N]) -> N:
    """The sum of the elements, added from left to right."""
    way, values = _read(a, may_be_empty=True)
    result: N = way.total(values)
    return result


@builtin(name="prod")
def product(a: Array[N]) -> N:
    """The product of the elements, multiplied from left to right."""
    way, values = _read(a, may_be_empty=True)
    result: N = way.product(values)
    return result


@builtin(name="min")
def minimum(a: Array[N]) -> N:
    """The least element; NaN if any is."""
    way, values = _read(a)
    result: N = way.least(values)
    return result


@builtin(name="max")
def maximum(a: Array[N]) -> N:
    """The greatest element; NaN if any is."""
    way, values = _read(a)
    result: N = way.greatest(values)
    return result


@builtin
def mean(a: Array[int | float]) -> float:
    """The arithmetic mean, with the elements added from left to right."""
    way, values = _read(a)
    return float(way.total(way.as_floats(values))) / len(values)


@builtin(name="mean")
def checked_mean(a: Array[int | float]) -> float:
    """The arithmetic mean: `sum(a)` divided by the number of elements.

    Unlike `mean`, this adds ints as ints, which is exact but can overflow.
    """
    way, values = _read(a)
    return float(way.total(values)) / len(values)


@builtin
def median(a: Array[int | float]) -> float:
    """The middle value in sorted order, or the mean of the middle two."""
    way, values = _read(a)
    low, *high = map(float, way.middle(values))
    return (low + high[0]) / 2 if high else low


@builtin(name="median")
def checked_median(a: Array[int | float]) -> float:
    """The middle value in sorted order, or the mean of the middle two.

    Unlike `median`, this takes that mean as `checked_mean` does.
    """
    way, values = _read(a)
    middle = way.middle(values)
    return float(_short_arrays.total(middle)) / 2 if middle[1:] else float(middle[0])


@builtin
def mode(a: Array[int | float]) -> float:
    """The most frequent value; in a tie, the one that comes first.

    The elements count as floats, and a NaN among them gives NaN.
    """
    way, values = _read(a)
    return math.nan if way.has_nan(values) else float(way.most_frequent(way.as_floats(values)))


@builtin(name="mode")
def most_frequent(a: Array[N]) -> N:
    """The most frequent value; in a tie, the one that comes first.

    Unlike `mode`, this keeps the elements' type, and counts each NaN as a value of its own.
    """
    way, values = _read(a)
    result: N = way.most_frequent(values)
    return result


def _read(array: Array[Any], may_be_empty: bool = False) -> tuple[Any, Any]:
    """The module that is faster for the array, and the elements as that module takes them."""
    global _elements_until_numpy
    way: Any = _short_arrays
    if array.size >= _SHORT:
        _elements_until_numpy -= array.size
        if _elements_until_numpy <= 0:
            way = _long_arrays()
    values = way.values_of(array)
    if not (len(values) or may_be_empty):
        raise nothing_set()
    return way, values


@cache
def _long_arrays() -> Any:
    return import_module("._numeric.long_arrays", __package__)


AGGREGATES = [total, product, minimum, maximum, mean, median, mode]
