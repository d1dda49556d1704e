"""Charts drawn with text, on the program's output."""

from __future__ import annotations

from collections.abc import Iterable

from quadsmith.plugin import Array, Console, ShapeError, builtin

from ._numbers import Shape

__all__ = ["PLOTS", "plot"]


def _one_or_two_dimensions(shape: Shape) -> None:
    if len(shape) > 2:
        raise ShapeError("its array must have one or two dimensions")


@builtin(shape=_one_or_two_dimensions)
def plot(console: Console, a: Array[int | float]) -> None:
    """Draws a line chart of an array, or one with a line for each row of a matrix."""
    from ._line_chart import line_chart

    rows = a.rows() if len(a.shape) == 2 else [a]
    _show(console, line_chart([list(map(float, row.values())) for row in rows]))


def _show(console: Console, lines: Iterable[str]) -> None:
    console.end_line()
    for line in lines:
        console.write(line.rstrip())
        console.end_line()


PLOTS = [plot]
