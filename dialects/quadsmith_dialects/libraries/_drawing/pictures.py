"""Draws the charts as SVG, with matplotlib."""

from __future__ import annotations

import io
import math
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

_STYLE: Any = {
    # Labels stay text, and a `$` in one is no formula.
    "svg.fonttype": "none",
    "text.parse_math": False,
    "svg.hashsalt": "quadsmith",
    "axes.spines.top": False,
    "axes.spines.right": False,
}
_LONGEST_LABEL = 60
_MOST_IN_A_LEGEND = 10

# Matplotlib's settings are those of the whole process.
_lock = threading.Lock()

Points = tuple[Sequence[float], Sequence[float]]


def lines(series: list[Points], label: str) -> str:
    def draw(axes: Any) -> None:
        for row, (xs, ys) in enumerate(series):
            axes.plot(xs, ys, marker="." if len(xs) <= 100 else "", label=f"row {row}")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if 1 < len(series) <= _MOST_IN_A_LEGEND:
            axes.legend()

    return _svg(draw, "index", label)


def bars(edges: list[float], counts: list[int], label: str) -> str:
    def draw(axes: Any) -> None:
        low, high = edges[0], edges[-1]
        margin = max(0.5, math.ulp(low) * 4) * (low == high)
        axes.stairs(counts, [low - margin, *edges[1:-1], high + margin], fill=True)
        if len(counts) <= 100:
            axes.vlines(edges[1:-1], 0, counts[1:], color="white", linewidth=1)
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))

    return _svg(draw, label, "count")


def points(xs: Sequence[float], ys: Sequence[float], x_label: str, y_label: str) -> str:
    size = 6 if len(xs) <= 300 else 2
    return _svg(lambda axes: axes.plot(xs, ys, "o", markersize=size), x_label, y_label)


def _svg(draw: Callable[[Any], object], x_label: str, y_label: str) -> str:
    with _lock, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # It warns of letters that its own font lacks, but the viewer's fonts draw them.
        warnings.simplefilter("ignore")
        figure = Figure(figsize=(6.4, 4), layout="constrained")
        axes = figure.subplots()
        draw(axes)
        axes.set(xlabel=_plain(x_label), ylabel=_plain(y_label))
        figure.savefig(text := io.StringIO(), format="svg", metadata={"Date": None})
    return text.getvalue()


def _plain(label: str) -> str:
    label = "".join(c if c.isprintable() else " " for c in label)
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
