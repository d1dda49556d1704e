"""Inverts matrices, and refuses those whose inverse would be only rounding noise."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quadsmith.plugin import Fault

from .loaded import numpy
from .numbers import quiet
from .room import make_sure_of_room

if TYPE_CHECKING:
    from .numbers import Numbers


@quiet
def inverted(matrix: Numbers) -> Numbers:
    make_sure_of_room()
    matrix = matrix.astype(float, copy=False)
    if not numpy.isfinite(matrix).all():
        raise Fault("the matrix holds an infinity or a NaN")
    try:
        inverse = numpy.linalg.inv(matrix)
    except numpy.linalg.LinAlgError:
        raise _singular() from None
    # NumPy notices only a pivot of exactly zero, and rounding seldom leaves one.
    if not _condition(matrix, inverse) * numpy.finfo(float).eps * len(matrix) < 1:
        raise _singular()
    return _without_minus_zero(inverse)


@quiet
def solution(matrix: Numbers, right: Numbers) -> Numbers:
    # Only the check is wanted: multiplying by the inverse is less accurate than solving.
    inverted(matrix)
    return _without_minus_zero(numpy.linalg.solve(matrix, right))


@quiet
def determinant(matrix: Numbers) -> float:
    make_sure_of_room()
    found = numpy.linalg.det(matrix)
    # Whole numbers have a whole determinant, so any fraction is a rounding error.
    return float(numpy.rint(found) if (numpy.rint(matrix) == matrix).all() else found) + 0.0


def _condition(matrix: Numbers, inverse: Numbers) -> float:
    """The condition number once rows and columns are scaled alike, since units do not matter."""
    sizes = abs(matrix)
    rows = sizes.max(axis=1)
    sizes /= rows[:, None]
    columns = sizes.max(axis=0)
    sizes /= columns
    inverse_sizes = abs(inverse) * rows * columns[:, None]
    return float(sizes.sum(axis=0).max() * inverse_sizes.sum(axis=0).max())


def _without_minus_zero(values: Numbers) -> Numbers:
    """A negative pivot turns the zeros of its row into `-0`, which means nothing here."""
    values += 0.0
    return values


def _singular() -> Fault:
    note = "one of its rows is a combination of the others, as far as floats can tell"
    return Fault("the matrix is singular", notes=[note])
