"""Deviations from the mean, which every measure of spread is made of."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from quadsmith.plugin import Array, Fault

from .missing import present, where_present
from .numbers import INT_MAX, near_one

if TYPE_CHECKING:
    from .numbers import Numbers


class Sample:
    """Values as `(mean + deviations) * 2**exponent`.

    A mean of values near 10**9 is off by up to 10**-7, and so would each deviation be. The mean
    of the deviations is that error, so it is taken off in a second pass.
    """

    def __init__(self, values: Numbers) -> None:
        if values.size < 2:
            raise Fault(f"a spread needs at least two values, but the array has {values.size}")
        self.freedom = values.size - 1
        origin = 0
        if values.dtype != float and int(values.max()) - int(values.min()) <= INT_MAX:
            # Large ints that lie close together would be rounded to the same float.
            origin = int(values[0])
            values = values - origin
        scaled, self.exponent = near_one(values)
        estimate = float(scaled.mean())
        self.deviations: Numbers = scaled - estimate
        error = float(self.deviations.mean())
        self.deviations -= error
        self.mean = origin + estimate + error

    def products(self, other: Sample) -> float:
        """The sum of the products of the deviations, without the two exponents."""
        return float((self.deviations * other.deviations).sum())

    def squares(self, varying: str = "") -> float:
        """The sum of the squared deviations. If it is to divide by, `varying` names the array."""
        squares = self.products(self)
        if varying and squares == 0:
            raise Fault(f"all values of {varying} are equal, so the result is not defined")
        return squares

    def deviation(self, varying: str = "") -> float:
        return math.sqrt(self.squares(varying) / self.freedom)


def sample(array: Array[Any]) -> Sample:
    return Sample(present(array.numpy()))


def paired(x: Array[Any], y: Array[Any]) -> tuple[Numbers, Numbers]:
    """The elements that are set, which must stand at the same indexes in both arrays.

    A pair with a missing value is left out.
    """
    if x.size != y.size:
        raise Fault(f"the arrays must have the same length, but have {x.size:,} and {y.size:,}")
    xs, ys = x.numpy().reshape(-1), y.numpy().reshape(-1)
    if min(xs.size, ys.size) < x.size:
        for one, other in zip(x.elements(), y.elements(), strict=True):
            if (one is None) != (other is None):
                raise Fault("a pair has only one of its two values", "unset-variable")
    for side in range(2):
        if (mask := where_present((xs, ys)[side])) is not None:
            xs, ys = xs[mask], ys[mask]
    return xs, ys


def samples(x: Array[Any], y: Array[Any]) -> tuple[Sample, Sample]:
    xs, ys = paired(x, y)
    return Sample(xs), Sample(ys)
