"""Charts. Each is drawn with text on the program's output, and gives the run a picture."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any

from quadsmith.plugin import Array, Console, ShapeError, builtin

from ._numeric.numbers import Shape, same_shape
from ._tables.names import ColumnNames

__all__ = ["PLOTS", "histogram", "plot", "scatter"]

_STRETCHES = 1_000
_MOST_LINES = 100


def _one_or_two_dimensions(shape: Shape, other: Shape | None = None) -> None:
    if len(same_shape(shape, other or shape)) > 2:
        raise ShapeError("it draws arrays of one or two dimensions")


@builtin(shape=_one_or_two_dimensions)
def plot(console: Console, names: ColumnNames, a: Array[int | float]) -> None:
    """Draws a line chart of an array, or one with a line for each row of a matrix."""
    from ._drawing.line_chart import line_chart

    series = [list(map(float, row.values())) for row in _rows(a)]
    _show(console, [line_chart(series)])
    outlines = list(map(_outline, series[:_MOST_LINES]))
    console.show("plot", partial(_picture, "lines", outlines, names.of(a, "value")))


@builtin(shape=_one_or_two_dimensions)
def histogram(console: Console, names: ColumnNames, a: Array[int | float], bins: int) -> None:
    """Draws how many values fall into each of `bins` ranges of equal width."""
    from ._drawing.charts import bar_chart, binned

    def chart(row: Array[Any]) -> list[str]:
        labels, counts = binned(row.numpy(), bins)
        edges, name = list(map(float, labels)), names.of(row, "value")
        console.show("histogram", partial(_picture, "bars", edges, counts, name))
        return bar_chart(labels, counts)

    _show(console, map(chart, _rows(a)))


@builtin(shape=_one_or_two_dimensions)
def scatter(
    console: Console, names: ColumnNames, x: Array[int | float], y: Array[int | float]
) -> None:
    """Draws a point for each pair of an element of `x` and the same element of `y`."""
    from ._drawing.charts import distinct_points, point_chart
    from ._numeric.spread import paired

    def chart(x: Array[Any], y: Array[Any]) -> list[str]:
        lines = point_chart(*(pair := paired(x, y)))
        labels = names.of(x, "x"), names.of(y, "y")
        console.show("scatter", partial(_picture, "points", *distinct_points(*pair), *labels))
        return lines

    _show(console, map(chart, _rows(x), _rows(y)))


def _picture(kind: str, *data: Any) -> str:
    from ._drawing import pictures

    svg: str = getattr(pictures, kind)(*data)
    return svg


def _outline(values: list[float]) -> tuple[list[int], list[float]]:
    """Of a long series, only the lowest and highest value of each short stretch can be seen."""
    step = len(values) // _STRETCHES
    kept = list(range(len(values))) if step < 2 else []
    for start in range(0, len(values), step) if step >= 2 else ():
        known = [at for at in range(start, len(values))[:step] if values[at] == values[at]]
        kept += sorted({pick(known or [start], key=values.__getitem__) for pick in (min, max)})
    return kept, [values[at] for at in kept]


def _rows(array: Array[Any]) -> list[Array[Any]]:
    return array.rows() if len(array.shape) == 2 else [array]


def _show(console: Console, charts: Iterable[Iterable[str]]) -> None:
    console.end_line()
    for number, lines in enumerate(charts):
        for line in chain([""] if number else [], lines):
            console.write(line.rstrip())
            console.end_line()


PLOTS = [plot, histogram, scatter]
