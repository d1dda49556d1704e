"""Draws each workload's time beside that of C."""

from __future__ import annotations

from pathlib import Path

from .report import Bar

_COLOURS = {"Quadsmith": "#1f6feb", "LuaJIT": "#c9a227", "PyPy": "#9aa4b2"}


def draw(bars: list[Bar], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    workloads = list(dict.fromkeys(bar.workload for bar in bars))
    figure = Figure(figsize=(7.5, 0.3 * len(workloads) + 1), layout="constrained")
    axes = figure.subplots()
    for bar in bars:
        row = workloads.index(bar.workload) + (-0.2 if bar.contestant == "Quadsmith" else 0.2)
        colour = _COLOURS[bar.contestant]
        drawn = axes.barh(row, bar.times_c - 1, 0.4, left=1, color=colour)
        axes.bar_label(drawn, [f"{bar.times_c:.1f}"], fontsize=7, padding=2)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g} ×")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks(range(len(workloads)), workloads)
    axes.set_ylim(len(workloads) - 0.4, -0.6)
    axes.margins(x=0.08)
    axes.set_xlabel("time, against gcc -O2")
    contestants = dict.fromkeys(bar.contestant for bar in bars)
    axes.legend(handles=[Patch(color=_COLOURS[name], label=name) for name in contestants])
    figure.savefig(path, dpi=110)
