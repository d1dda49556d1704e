"""The aggregates on lists: the plain statement of what `_long_arrays` must give too."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import reduce
from itertools import accumulate
from operator import add, mul
from typing import Any

from quadsmith.plugin import Array

from .missing import listed_present
from .numbers import checked

Values = list[Any]


def values_of(array: Array[Any]) -> Values:
    return listed_present(array)


def as_floats(values: Values) -> Values:
    return list(map(float, values)) if _are_ints(values) else values


def has_nan(values: Values) -> bool:
    return any(map(math.isnan, values))


def total(values: Values) -> Any:
    if not _are_ints(values):
        # Since Python 3.12, `sum` corrects its rounding errors, and so gives other digits.
        return reduce(add, values, 0)
    steps = list(accumulate(values))
    checked(min(steps))
    checked(max(steps))
    return steps[-1]


def product(values: Values) -> Any:
    if not _are_ints(values):
        return reduce(mul, values, 1)
    return reduce(lambda so_far, value: checked(so_far * value), values, 1)


def least(values: Values) -> Any:
    return _extreme(min, values)


def greatest(values: Values) -> Any:
    return _extreme(max, values)


def middle(values: Values) -> Values:
    """The one or two values in the middle of a stable sort, or NaN alone if there is one."""
    if has_nan(values):
        return [math.nan]
    return sorted(values)[(len(values) - 1) // 2 : len(values) // 2 + 1]


def most_frequent(values: Values) -> Any:
    # Each NaN is an object of its own, so no two count as one.
    return Counter(values).most_common(1)[0][0]


def _are_ints(values: Values) -> bool:
    return bool(values) and type(values[0]) is int


def _extreme(choose: Callable[..., Any], values: Values) -> Any:
    if has_nan(values):
        return math.nan
    return choose(values) or choose(values, key=lambda value: (value, math.copysign(1, value)))
