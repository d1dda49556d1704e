"""Charts drawn with text, on the program's output."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

from quadsmith.plugin import Array, Console, ShapeError, builtin

from ._numeric.numbers import Shape, same_shape

__all__ = ["PLOTS", "histogram", "plot", "scatter"]


def _one_or_two_dimensions(shape: Shape, other: Shape | None = None) -> None:
    if len(same_shape(shape, other or shape)) > 2:
        raise ShapeError("it draws arrays of one or two dimensions")


@builtin(shape=_one_or_two_dimensions)
def plot(console: Console, a: Array[int | float]) -> None:
    """Draws a line chart of an array, or one with a line for each row of a matrix."""
    from ._drawing.line_chart import line_chart

    _show(console, [line_chart([list(map(float, row.values())) for row in _rows(a)])])


@builtin(shape=_one_or_two_dimensions)
def histogram(console: Console, a: Array[int | float], bins: int) -> None:
    """Draws how many values fall into each of `bins` ranges of equal width."""
    from ._drawing.charts import bar_chart

    _show(console, (bar_chart(row.numpy(), bins) for row in _rows(a)))


@builtin(shape=_one_or_two_dimensions)
def scatter(console: Console, x: Array[int | float], y: Array[int | float]) -> None:
    """Draws a point for each pair of an element of `x` and the same element of `y`."""
    from ._drawing.charts import point_chart
    from ._numeric.spread import paired

    _show(console, (point_chart(*paired(*rows)) for rows in zip(_rows(x), _rows(y), strict=True)))


def _rows(array: Array[Any]) -> list[Array[Any]]:
    return array.rows() if len(array.shape) == 2 else [array]


def _show(console: Console, charts: Iterable[Iterable[str]]) -> None:
    console.end_line()
    for number, lines in enumerate(charts):
        for line in chain([""] if number else [], lines):
            console.write(line.rstrip())
            console.end_line()


PLOTS = [plot, histogram, scatter]
