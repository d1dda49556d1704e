"""Spread, order and the relation of two arrays. On a matrix, each gives one result for each row.

Where the result is one number, unset elements are skipped. Missing values always are.
"""

from __future__ import annotations

import math

from quadsmith.plugin import Array, Fault, builtin

from ._numeric.missing import MISSING, present, with_gaps
from ._numeric.numbers import (
    N,
    Shape,
    as_result,
    nothing_set,
    quiet,
    same_shape,
    scaled_back,
    unordered,
    whole,
)
from ._numeric.spread import Sample, sample, samples

__all__ = [
    "STATISTICS", "corr", "cov", "cumsum", "linreg", "quantile", "sort", "stdev", "variance",
    "zscore",
]  # fmt: skip


@builtin(per_row=True)
@quiet
def variance(a: Array[int | float]) -> float:
    """The sample variance, which divides by n - 1."""
    values = sample(a)
    return scaled_back(values.squares() / values.freedom, 2 * values.exponent)


@builtin(per_row=True)
@quiet
def stdev(a: Array[int | float]) -> float:
    """The sample standard deviation: the square root of `variance(a)`."""
    values = sample(a)
    return scaled_back(values.deviation(), values.exponent)


@builtin(per_row=True)
@quiet
def zscore(a: Array[int | float]) -> Array[float]:
    """How many sample standard deviations each element lies above the mean."""
    values = Sample(present(whole(a)))
    scores = values.deviations / values.deviation(varying="the array")
    return as_result(with_gaps(scores, whole(a)))


@builtin(per_row=True)
def quantile(a: Array[int | float], p: float) -> float:
    """The value at the fraction `p` (0 to 1) of the sorted order, interpolated linearly."""
    from fractions import Fraction

    from ._numeric.long_arrays import ranked, values_of

    if not 0 <= p <= 1:
        raise Fault(f"a quantile is taken at a fraction from 0 to 1, not at {p}")
    values = values_of(a)
    if not values.size:
        raise nothing_set()
    # `p` counts as the decimal that was written, so 0.3 of ten steps is exactly three.
    place = Fraction(repr(p)) * (values.size - 1)
    low, *rest = ranked(values, math.floor(place), math.ceil(place))
    if not rest:
        return float(low)
    high = rest[0]
    if math.isinf(low) or math.isinf(high):
        return float(low + high)
    return float(Fraction(low) + (Fraction(high) - Fraction(low)) * (place % 1))


@builtin(per_row=True)
def sort(a: Array[N]) -> Array[N]:
    """The elements in ascending order; `bad-value` if one is NaN."""
    original = present(whole(a))
    ordered = whole(a).copy()
    values = ordered[: original.size]
    values[:] = original
    values.sort()
    if values.size and math.isnan(values[-1]):
        raise unordered()
    if values.dtype == float:
        # The order in which NumPy leaves 0 and -0 depends on the processor.
        values[values == 0] = original[original == 0]
        ordered[values.size :] = MISSING
    return as_result(ordered)


@builtin(per_row=True)
def cumsum(a: Array[N]) -> Array[N]:
    """The running totals: each element added to all before it."""
    from ._numeric.long_arrays import running_totals

    return as_result(with_gaps(running_totals(present(whole(a))), whole(a)))


@builtin(per_row=True, shape=same_shape)
@quiet
def cov(x: Array[int | float], y: Array[int | float]) -> float:
    """The sample covariance, which divides by n - 1."""
    xs, ys = samples(x, y)
    return scaled_back(xs.products(ys) / xs.freedom, xs.exponent + ys.exponent)


@builtin(per_row=True, shape=same_shape)
@quiet
def corr(x: Array[int | float], y: Array[int | float]) -> float:
    """Pearson's correlation coefficient, from -1 to 1."""
    xs, ys = samples(x, y)
    spread = math.sqrt(xs.squares("the first array") * ys.squares("the second array"))
    coefficient = xs.products(ys) / spread
    return math.copysign(1, coefficient) if abs(coefficient) > 1 else coefficient


def _line(x: Shape, y: Shape) -> Shape:
    same_shape(x, y)
    return (2,)


@builtin(per_row=True, shape=_line)
@quiet
def linreg(x: Array[int | float], y: Array[int | float]) -> list[float]:
    """The least-squares line through the points, as two floats: intercept and slope."""
    xs, ys = samples(x, y)
    slope = xs.products(ys) / xs.squares("the first array")
    intercept = ys.mean - slope * xs.mean
    return [scaled_back(intercept, ys.exponent), scaled_back(slope, ys.exponent - xs.exponent)]


STATISTICS = [variance, stdev, zscore, quantile, sort, cumsum, cov, corr, linreg]
