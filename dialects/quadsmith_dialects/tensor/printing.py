"""How `tensor` prints a whole tensor."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from quadsmith.plugin import Array, Console, builtin

from ..common.formats import short_float

Element = TypeVar("Element", int, float, bool)

_SHOW: dict[type, Callable[[Any], str]] = {
    int: str,
    float: short_float.function,
    bool: lambda value: "true" if value else "false",
}


@builtin(name="show")
def print_tensor(console: Console, tensor: Array[Element]) -> None:
    """Each row of a matrix ends its line, and an empty line separates two matrices."""
    if len(tensor.shape) == 1:
        _print_row(console, tensor.values())
        return
    values, (*_, height, width) = tensor.values(), tensor.shape
    for start in range(0, tensor.size, width):
        if start and start % (height * width) == 0:
            console.write("")
            console.end_line()
        _print_row(console, values[start : start + width])
        console.end_line()


def _print_row(console: Console, row: list[Element]) -> None:
    console.write(" ".join(map(_SHOW[type(row[0])], row)), separator=" ")
