"""Draws series of numbers as lines, one column for each step."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count, pairwise

from quadsmith.plugin import Fault

from .._numeric.numbers import nearest
from .._numeric.short_arrays import greatest, least

_WIDEST_SPAN = 1_000_000

Level = int | None
"""The line that a value is drawn on, from 0 at the bottom. NaN has none."""


def line_chart(series: list[list[float]]) -> Iterator[str]:
    """The lines from the top. They are made one by one, as there can be a million."""
    known = [value for values in series for value in values if not math.isnan(value)]
    if not known:
        raise Fault("there is nothing to plot: every value is NaN")
    low, high = least(known), greatest(known)
    span = high - low
    if math.isinf(low) or math.isinf(high):
        raise Fault("an infinity cannot be plotted")
    if span > _WIDEST_SPAN:
        note = "a plot has one line for each unit, so scale the values down first"
        raise Fault(f"the values lie more than {_WIDEST_SPAN:,} apart", notes=[note])

    ratio = _lines_per_unit(span)
    bottom = nearest(low * ratio)
    top = nearest(high * ratio) - bottom
    levels = [[None if math.isnan(v) else nearest(v * ratio) - bottom for v in s] for s in series]
    starts = {own[0] for own in levels if own}
    largest = max(abs(low), abs(high))
    decimals = 0 if largest > 100 else 2 if largest == 0 else 1 + _leading_place(largest)
    width = 1 + max(len(f"{value:.{decimals}f}") for value in (low, high))

    for line in range(top + 1):
        label, level = high - (line * span) / top if top else high, top - line
        marks = [" "] * max(map(len, levels))
        for own in levels:
            for column, (start, end) in enumerate(pairwise(own)):
                marks[column] = _mark(level, start, end) or marks[column]
        axis = "┼" if level in starts else "┤"
        yield f"{label:{width}.{decimals}f} {axis}{''.join(marks)}"


def _lines_per_unit(span: float) -> float:
    if span == 0:
        return 1.0
    lines = span if span >= 1 else span * _power_of_ten(_leading_place(span))
    if math.isinf(lines) or math.isinf(ratio := math.floor(lines) / span):
        raise Fault("the values lie too close together to be plotted")
    return ratio


def _leading_place(value: float) -> int:
    """How many places after the point the first digit stands, and at least 1."""
    return next(place for place in count(1) if value * _power_of_ten(place) >= 1)


def _power_of_ten(exponent: int) -> float:
    return float(f"1e{exponent}")


def _mark(level: int, start: Level, end: Level) -> str:
    """What the step from `start` to `end` draws on one line."""
    if start is None:
        return "╶" if level == end else ""
    if end is None:
        return "╴" if level == start else ""
    if level == start:
        return "─" if start == end else "╯" if start < end else "╮"
    if level == end:
        return "╭" if start < end else "╰"
    return "│" if start < level < end or end < level < start else ""
