"""Draws histograms and scatter plots."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from quadsmith.plugin import Fault

from .._numeric.loaded import numpy
from .._numeric.numbers import quiet

if TYPE_CHECKING:
    from .._numeric.numbers import Numbers

_MOST_BINS = 10_000
_LONGEST_BAR = 40
_COLUMNS, _LINES = 60, 15
_MOST_POINTS, _FINE_GRID = 5_000, 150


@quiet
def binned(values: Numbers, bins: int) -> tuple[list[str], list[int]]:
    """The edges as they are printed, and the count between each two."""
    if not 1 <= bins <= _MOST_BINS:
        raise Fault(f"a histogram has from 1 to {_MOST_BINS:,} bins, not {bins}")
    values = values[~numpy.isnan(values)].astype(float, copy=False)
    low, high = _limits(values)
    if low == high:
        return _labels([low, high]), [values.size]
    labels = _edge_labels(numpy.linspace(low, high, bins + 1).tolist())
    # The printed edges decide: three steps of 0.1 are a little more than the value 0.3.
    edges = list(map(float, labels))
    if len(set(edges)) <= bins:
        raise Fault(f"the values lie too close together for {bins} bins")
    return labels, numpy.histogram(values, edges)[0].tolist()


def bar_chart(labels: list[str], counts: list[int]) -> list[str]:
    """One line for each bin: its range, a bar and the count."""
    width, most, lines = max(map(len, labels)), max(counts), []
    for at, count in enumerate(counts):
        bracket = "]" if at == len(counts) - 1 else ")"
        # Rounding up leaves only an empty bin without a bar.
        bar = "█" * math.ceil(count * _LONGEST_BAR / most)
        lines.append(f"[{labels[at]:>{width}}, {labels[at + 1]:>{width}}{bracket} ┤{bar} {count}")
    return lines


@quiet
def point_chart(xs: Numbers, ys: Numbers) -> list[str]:
    """A grid of points, with the range of `y` on its left and that of `x` below."""
    known = ~(numpy.isnan(xs) | numpy.isnan(ys))
    columns, x_marks = _axis(xs[known].astype(float, copy=False), _COLUMNS, marks=2)
    levels, y_marks = _axis(ys[known].astype(float, copy=False), _LINES, marks=3)
    grid = numpy.full((_LINES, _COLUMNS), " ")
    grid[levels, columns] = "•"

    width = 1 + max(map(len, y_marks.values()))
    lines = [
        f"{y_marks.get(level, ''):>{width}} {'┤' if level in y_marks else '│'}{''.join(points)}"
        for level, points in reversed(list(enumerate(grid)))
    ]
    ticks = "".join("┬" if column in x_marks else "─" for column in range(_COLUMNS))
    first, *last = x_marks.values()
    below = first + last[0].rjust(_COLUMNS - len(first)) if last else first.center(_COLUMNS + 1)
    return [*lines, f"{'':{width}} └{ticks}", f"{'':{width}}  {below}"]


@quiet
def distinct_points(xs: Numbers, ys: Numbers) -> tuple[Numbers, Numbers]:
    """Copies of the points, without those that would lie on top of others in a picture."""
    known = ~(numpy.isnan(xs) | numpy.isnan(ys))
    xs, ys = xs[known].astype(float), ys[known].astype(float)
    if xs.size <= _MOST_POINTS:
        return xs, ys
    cells = _axis(xs, _FINE_GRID, marks=2)[0] * _FINE_GRID + _axis(ys, _FINE_GRID, marks=2)[0]
    occupants = numpy.full(_FINE_GRID**2, -1)
    occupants[cells] = numpy.arange(xs.size)
    kept = occupants[occupants >= 0]
    return xs[kept], ys[kept]


def _axis(values: Numbers, cells: int, marks: int) -> tuple[Numbers, dict[int, str]]:
    """The cell of each value, and the labels of some evenly spaced cells."""
    low, high = _limits(values)
    if low == high:
        return numpy.full(values.size, cells // 2), {cells // 2: _labels([low])[0]}
    places = numpy.rint((values - low) / (high - low) * (cells - 1)).astype(int)
    marked = range(0, cells, (cells - 1) // (marks - 1))
    labels = _labels(numpy.linspace(low, high, marks).tolist())
    return places, dict(zip(marked, labels, strict=True))


def _limits(values: Numbers) -> tuple[float, float]:
    if not values.size:
        raise Fault("there is nothing to plot: every value is NaN or unset")
    low, high = float(values.min()), float(values.max())
    if math.isinf(low) or math.isinf(high):
        raise Fault("an infinity cannot be plotted")
    if math.isinf(high - low):
        raise Fault("the values lie too far apart to be plotted")
    return low, high


def _edge_labels(edges: Sequence[float]) -> list[str]:
    """The first and the last are rounded outward, so that every value lies between them."""
    labels = _labels(edges)
    unit = Decimal(10) ** min(int(Decimal(label).as_tuple().exponent) for label in labels)
    for end, outward in ((0, -1), (-1, 1)):
        if (edges[end] - float(labels[end])) * outward > 0:
            style = "e" if "e" in labels[end] else "f"
            labels[end] = format(Decimal(labels[end]) + outward * unit, style)
    return labels


def _labels(values: Sequence[float]) -> list[str]:
    """Evenly spaced values, with enough digits to show three of the step between them."""
    step = (values[-1] - values[0]) / max(1, len(values) - 1)
    if step == 0:
        return [repr(value).removesuffix(".0") for value in values]
    largest = max(map(abs, values))
    decimals = 2 - math.floor(math.log10(step))
    if not 1e-6 <= largest < 1e15:
        digits = decimals + 1 + math.floor(math.log10(largest))
        return [f"{value:.{min(digits, 17)}g}" for value in values]
    # Adding zero turns the `-0` of a tiny negative value into `0`.
    rounded = [round(value, max(decimals, 0)) + 0.0 for value in values]
    while decimals > 0 and all(round(value, decimals - 1) == value for value in rounded):
        decimals -= 1
    return [f"{value:.{max(decimals, 0)}f}" for value in rounded]
