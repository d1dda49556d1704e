"""The aggregates on NumPy arrays, with bit for bit the results of `_short_arrays`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from quadsmith.plugin import Array

from . import short_arrays as _short_arrays
from .loaded import numpy
from .missing import present
from .numbers import INT_MAX, magnitude, overflow, quiet

if TYPE_CHECKING:
    from .numbers import Numbers


def values_of(array: Array[Any]) -> Numbers:
    return present(array.numpy())


def as_floats(values: Numbers) -> Numbers:
    return values.astype(float, copy=False)


def has_nan(values: Numbers) -> bool:
    return math.isnan(least(values))


@quiet
def total(values: Numbers) -> Any:
    if values.dtype == float:
        # NumPy adds in pairs, but must subtract from left to right, and rounding is symmetric.
        return 0.0 - float(numpy.subtract.reduce(values, initial=0.0))
    if magnitude(values) * values.size <= INT_MAX:
        return int(values.sum())
    return int(running_totals(values)[-1])


@quiet
def running_totals(values: Numbers) -> Numbers:
    totals = values.cumsum()
    if values.dtype != float:
        # A sum has wrapped round if its sign is that of neither operand.
        before, added, after = totals[:-1], values[1:], totals[1:]
        if ((before ^ after) & (added ^ after)).min(initial=0) < 0:
            raise overflow()
    return totals


@quiet
def product(values: Numbers) -> Any:
    if values.dtype == float:
        return float(values.cumprod()[-1]) if values.size else 1.0
    # Ones change nothing, and nothing after a zero does.
    zeros = numpy.flatnonzero(values == 0)
    factors = values[: zeros[0] + 1] if zeros.size else values
    return _short_arrays.product(factors[factors != 1].tolist())


@quiet
def least(values: Numbers) -> Any:
    found = values.min().item()
    if found == 0 and values.dtype == float:
        return -0.0 if numpy.signbit(values).any() else 0.0
    return found


@quiet
def greatest(values: Numbers) -> Any:
    found = values.max().item()
    if found == 0 and values.dtype == float:
        return -0.0 if numpy.signbit(values).all() else 0.0
    return found


def middle(values: Numbers) -> list[Any]:
    return ranked(values, (values.size - 1) // 2, values.size // 2)


@quiet
def ranked(values: Numbers, low: int, high: int) -> list[Any]:
    """What a stable sort puts at two equal or adjacent places, or NaN alone if there is one."""
    parted = numpy.partition(values, high)
    # NumPy sorts NaN after everything else.
    if math.isnan(parted[high:].max()):
        return [math.nan]
    found = {low: parted[: low + 1].max(), high: parted[high]}
    if values.dtype == float and 0 in found.values():
        # Only 0 and -0 are equal and yet differ, so only their order must be looked up.
        zeros, negatives = values[values == 0], numpy.count_nonzero(values < 0)
        found = {at: value or zeros[at - negatives] for at, value in found.items()}
    return [value.item() for value in found.values()]


def most_frequent(values: Numbers) -> Any:
    distinct, counts = numpy.unique(values, return_counts=True, equal_nan=False)
    if counts.max() == 1:
        return values[0].item()
    return values[numpy.isin(values, distinct[counts == counts.max()]).argmax()].item()
