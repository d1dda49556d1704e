"""What the numeric libraries share."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from quadsmith.plugin import Array, Fault, ShapeError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Numbers = NDArray[Any]

N = TypeVar("N", int, float)
F = TypeVar("F", bound=Callable[..., Any])

Shape = tuple[int, ...]

INT_MIN, INT_MAX = -(2**63), 2**63 - 1


def overflow() -> Fault:
    note = f"an int holds {INT_MIN} to {INT_MAX}"
    return Fault("the result does not fit in an int", "integer-overflow", [note])


def checked(value: int) -> int:
    if not INT_MIN <= value <= INT_MAX:
        raise overflow()
    return value


def nearest(x: float) -> int:
    """Rounds halves away from zero. Adding 0.5 first would round 0.49999999999999994 up."""
    fraction, whole = math.modf(x)
    return int(whole) + (fraction >= 0.5) - (fraction <= -0.5)


def nothing_set() -> Fault:
    return Fault("no element of the array has a value", "unset-variable")


def unordered() -> Fault:
    return Fault("the array holds a NaN, which has no place in any order")


def whole(array: Array[Any]) -> Numbers:
    """The array's own memory, for a built-in that cannot skip unset elements."""
    values = array.numpy()
    if values.size < array.size:
        raise Fault("an element is read before it has a value", "unset-variable")
    return values


def magnitude(ints: Numbers) -> int:
    """The greatest absolute value. NumPy's own `abs` wraps round at the least int."""
    return max(-int(ints.min(initial=0)), int(ints.max(initial=0)))


def near_one(values: Numbers) -> tuple[Numbers, int]:
    """Floats that can be squared without leaving the range, and the exponent that undoes this."""
    from .loaded import numpy

    floats = values.astype(float, copy=False)
    _, exponent = math.frexp(max(-floats.min(), floats.max()))
    return (floats, 0) if abs(exponent) < 100 else (numpy.ldexp(floats, -exponent), exponent)


def scaled_back(value: float, exponent: int) -> float:
    try:
        return math.ldexp(value, exponent)
    except OverflowError:
        return math.copysign(math.inf, value)


def same_shape(one: Shape, other: Shape) -> Shape:
    if one != other:
        raise ShapeError("its arrays must have the same shape")
    return one


def as_result(values: Numbers) -> Array[Any]:
    """Only for the type checker: the VM stores a NumPy array just as it does its own kind."""
    return cast("Array[Any]", values)


def quiet(function: F) -> F:
    """Infinities and NaN are ordinary results here, so NumPy must not warn of them."""

    @wraps(function)
    def without_warnings(*arguments: Any) -> Any:
        from .loaded import numpy

        with numpy.errstate(all="ignore"):
            return function(*arguments)

    return cast(F, without_warnings)
