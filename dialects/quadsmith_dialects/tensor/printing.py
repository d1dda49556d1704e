"""How `tensor` prints a whole tensor."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith.plugin import Array, Console, builtin

from ..common.formats import short_float

Element = TypeVar("Element", int, float, bool)

_SHOW: dict[object, Callable[[Any], str]] = {
    int: str,
    float: short_float.function,
    bool: lambda value: "true" if value else "false",
}


@builtin(name="show")
def print_tensor(console: Console, tensor: Array[Element]) -> None:
    """Each row of a matrix ends its line, and an empty line separates two matrices."""
    at, width, matrix = 0, tensor.shape[-1], math.prod(tensor.shape[-2:])
    for piece in tensor.pieces():
        if at and at % matrix == 0:
            console.write("")
            console.end_line()
        console.write(" ".join(map(_SHOW[type(piece[0])], piece)), separator=" ")
        at += len(piece)
        if len(tensor.shape) > 1 and at % width == 0:
            console.end_line()
