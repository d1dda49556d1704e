"""Linear algebra on whole arrays. Ints stay ints wherever the result is a whole number."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith.plugin import Array, ShapeError, builtin

from ._numeric.numbers import N, Shape, as_result, near_one, quiet, same_shape, scaled_back, whole
from ._numeric.short_arrays import total

__all__ = [
    "TENSORS", "add", "det", "dot", "inverse", "matmul", "mul", "norm", "outer", "scale", "solve",
    "sub", "trace", "transpose",
]  # fmt: skip

_Element = TypeVar("_Element", int, float, bool)


def _square(a: Shape) -> Shape:
    if len(a) != 2 or a[0] != a[1]:
        raise ShapeError("its matrix must be square")
    return a


def _product(a: Shape, b: Shape) -> Shape:
    if max(len(a), len(b)) != 2:
        raise ShapeError("it takes two matrices, or a matrix and a vector; `dot` takes two vectors")
    if a[-1] != b[0]:
        raise ShapeError(f"the first's last dimension, {a[-1]}, must be the second's first, {b[0]}")
    return a[:-1] + b[1:]


def _system(a: Shape, b: Shape) -> Shape:
    rows, _ = _square(a)
    if len(b) > 2 or b[0] != rows:
        raise ShapeError(f"the right side must be a vector or matrix whose first size is {rows}")
    return b


@builtin(shape=_product)
def matmul(a: Array[N], b: Array[N]) -> Array[N]:
    """The matrix product. One of the two may be a vector, and then so is the result."""
    from ._numeric.exact_ints import matrix_product

    return as_result(matrix_product(whole(a), whole(b)))


@builtin(rank=1, shape=same_shape)
def dot(a: Array[N], b: Array[N]) -> N:
    """The sum of the products of two vectors' elements."""
    from ._numeric.exact_ints import matrix_product

    result: N = matrix_product(whole(a), whole(b)).item()
    return result


@builtin(rank=1, shape=operator.add)
def outer(a: Array[N], b: Array[N]) -> Array[N]:
    """The matrix that holds `a[i] * b[j]` in row `i` and column `j`."""
    return _by_element(operator.mul, whole(a)[:, None], whole(b))


@builtin(rank=2, shape=lambda a: a[::-1])
def transpose(a: Array[_Element]) -> Array[_Element]:
    """The matrix with its rows turned into columns."""
    return as_result(whole(a).T)


@builtin(shape=_system)
def solve(a: Array[int | float], b: Array[int | float]) -> Array[float]:
    """The vector or matrix `x` for which `matmul(a, x)` is `b`; `bad-value` if `a` is singular."""
    from ._numeric.linear_systems import solution

    return as_result(solution(whole(a), whole(b)))


@builtin(shape=_square)
def inverse(a: Array[int | float]) -> Array[float]:
    """The inverse of a square matrix; `bad-value` if it is singular."""
    from ._numeric.linear_systems import inverted

    return as_result(inverted(whole(a)))


@builtin(shape=_square)
def det(a: Array[int | float]) -> float:
    """The determinant of a square matrix."""
    from ._numeric.linear_systems import determinant

    return determinant(whole(a))


@builtin(shape=_square)
def trace(a: Array[N]) -> N:
    """The sum of a square matrix's diagonal."""
    result: N = total(whole(a).diagonal().tolist())
    return result


@builtin
@quiet
def norm(a: Array[int | float]) -> float:
    """The square root of the sum of the squared elements: for a vector, its length."""
    scaled, exponent = near_one(whole(a).reshape(-1))
    return scaled_back(math.sqrt(scaled @ scaled), exponent)


@builtin(shape=same_shape)
def add(a: Array[N], b: Array[N]) -> Array[N]:
    """The sums, element by element."""
    return _by_element(operator.add, whole(a), whole(b))


@builtin(shape=same_shape)
def sub(a: Array[N], b: Array[N]) -> Array[N]:
    """The differences, element by element."""
    return _by_element(operator.sub, whole(a), whole(b))


@builtin(shape=same_shape)
def mul(a: Array[N], b: Array[N]) -> Array[N]:
    """The products, element by element."""
    return _by_element(operator.mul, whole(a), whole(b))


@builtin
def scale(a: Array[N], factor: N) -> Array[N]:
    """Each element multiplied by the factor."""
    return _by_element(operator.mul, whole(a), factor)


def _by_element(operation: Callable[[Any, Any], Any], a: Any, b: Any) -> Array[Any]:
    from ._numeric.exact_ints import by_element

    return as_result(by_element(operation, a, b))


TENSORS = [matmul, dot, outer, transpose, solve, inverse, det, trace, norm, add, sub, mul, scale]
