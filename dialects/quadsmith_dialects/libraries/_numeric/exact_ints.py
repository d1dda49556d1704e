"""NumPy's arithmetic on whole arrays, with an error where NumPy lets an int wrap round."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .loaded import numpy
from .numbers import checked, magnitude, overflow, quiet
from .room import make_sure_of_room

if TYPE_CHECKING:
    from .numbers import Numbers


@quiet
def by_element(operation: Callable[[Any, Any], Any], a: Numbers, b: Any) -> Numbers:
    """A sum, difference or product. `b` is an array or a scalar, of the type of `a`."""
    result: Numbers = operation(a, b)
    if a.dtype != float:
        _compare(result, operation(a.astype(float), b))
    return result


@quiet
def matrix_product(a: Numbers, b: Numbers) -> Any:
    make_sure_of_room()
    if a.dtype == float:
        return a @ b
    terms = len(b)
    bound = magnitude(a) * magnitude(b) * terms
    if bound * terms >= 2**112:
        # The rounding errors of floats could hide a wrap. Python's ints are slow, but never wrap.
        exact_b = b.astype(object)
        rows = (row.astype(object) @ exact_b for row in numpy.atleast_2d(a))
        exact = [checked(value) for row in rows for value in numpy.array(row, object).flat]
        return numpy.array(exact, numpy.int64).reshape(a.shape[:-1] + b.shape[1:])
    estimate = a.astype(float) @ b.astype(float)
    if bound <= 2**53:
        # Floats are exact up to here, and NumPy multiplies them many times faster than ints.
        return estimate.astype(numpy.int64)
    result = a @ b
    _compare(result, estimate)
    return result


def _compare(result: Numbers, estimate: Numbers) -> None:
    """A wrapped int is off by a multiple of 2**64, and the same sum in floats by far less."""
    if (abs(estimate - result) > 2.0**63).any():
        raise overflow()
