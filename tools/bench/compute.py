"""Compute workloads against C, LuaJIT, Lua and CPython."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from statistics import geometric_mean
from typing import NamedTuple

from .report import Result, Row, bars, table
from .timing import PROGRAMS, Bench, Job, Measurement, python, tk


class Workload(NamedTuple):
    """A folder in `programs/`, and its input at three sizes."""

    name: str
    dialect: str
    suffix: str
    full: str
    """C needs a second or more for this."""
    small: str
    """CPython needs about a second for this. Without it, C is the only peer."""
    tiny: str


WORKLOADS = (
    Workload("fibonacci", "stat", "bs", "44", "35", "15"),
    Workload("matrix_product", "stat", "bs", "1300", "300", "20"),
    Workload("sieve", "text", "kotoba", "2000000 300", "2000000 5", "1000 2"),
    Workload("quicksort", "tensor", "duck", "15000000", "600000", "1000"),
    Workload("n_body", "tensor", "duck", "10 5000000", "10 60000", "10 100"),
    Workload("mandelbrot", "giga", "giga", "3500", "550", "30"),
    Workload("subsequence", "maurco", "maurco", "2000 300", "2000 3", "50 2"),
    Workload("queens", "giga", "giga", "14", "11", "6"),
    Workload("ackermann", "stat", "bs", "13", "", "3"),
    Workload("tail_calls", "stat", "bs", "8000000", "", "100"),
    Workload("trial_division", "giga", "giga", "6000000", "", "100"),
    Workload("array_parameters", "sysy", "sy", "20000 20000", "", "100 40"),
    Workload("small_functions", "sysy", "sy", "256 1500", "", "16 3"),
)

_FAST = ("gcc -O2", "Quadsmith", "LuaJIT")
_SLOW = ("CPython", "interp", "Lua 5.4")

Times = dict[str, Measurement]


def measure(bench: Bench) -> Iterator[Result]:
    results: dict[Workload, Times] = {}
    for workload in WORKLOADS:
        commands = _commands(bench, workload)
        results[workload] = {}
        for names, size, effort in ((_FAST, workload.full, 1), (_SLOW, workload.small, 0.6)):
            given = workload.tiny if bench.quick else size
            jobs = {name: Job(commands[name], given) for name in names if name in commands}
            results[workload] |= bench.race(jobs, effort=effort) if size else {}

    for peer, ours, mean_most, worst_most in (
        ("gcc -O2", "Quadsmith", 1.1, 1.8),
        ("LuaJIT", "Quadsmith", 1, None),
        ("CPython", "interp", 8, 8),
    ):
        ratios = {
            w.name: t[ours].seconds / t[peer].seconds for w, t in results.items() if peer in t
        }
        label = f"compute workloads{' on `interp`' * (ours == 'interp')} against {peer}"
        mean = geometric_mean(ratios.values()) if ratios else None
        yield Row(f"{label}, geometric mean", mean, mean_most)
        if worst_most and ratios:
            worst = max(ratios, key=ratios.__getitem__)
            yield Row("the worst of them", ratios[worst], worst_most, detail=worst)
    yield _table(results, _FAST, "full")
    yield _table({w: times for w, times in results.items() if w.small}, _SLOW, "small")
    for workload, times in results.items():
        yield from bars(workload.name, {name: times[name] for name in _FAST if name in times})


def _commands(bench: Bench, workload: Workload) -> dict[str, list[str]]:
    """A command for each contestant that this machine has."""
    main = PROGRAMS / workload.name / "main"
    program = f"{main}.{workload.suffix}"
    commands = {
        "Quadsmith": tk("run", program),
        "interp": tk("run", "--engine", "interp", program),
        "CPython": python(f"{main}.py"),
    }
    for name, lua in (("LuaJIT", "luajit"), ("Lua 5.4", "lua5.4")):
        if shutil.which(lua) and workload.small:
            commands[name] = [lua, f"{main}.lua"]
    return commands | bench.in_c(workload.name)


def _table(results: dict[Workload, Times], names: tuple[str, ...], size: str) -> str:
    """Seconds, and in brackets the ratio to the first of the names."""

    def cell(times: Times, name: str) -> str:
        if name not in times:
            return ""
        text = f"{times[name].seconds:.2f} s"
        if name != names[0] and names[0] in times:
            text += f" ({times[name].seconds / times[names[0]].seconds:.2f} ×)"
        return text

    rows = [
        [w.name, f"`{w.dialect}`", getattr(w, size), *(cell(times, name) for name in names)]
        for w, times in results.items()
    ]
    return table(["workload", "dialect", f"{size} input", *names], rows)
