"""Objects, nested functions and strings, against PyPy and against C with `malloc`."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from statistics import geometric_mean

from .report import Result, Row, bars, table
from .timing import PROGRAMS, Bench, Job, tk

# The input for which C needs about a second, and one for a quick check.
_WORKLOADS = {
    "trees": ("2500", "1"),
    "search_tree": ("15000000", "100"),
    "dispatch": ("2500000", "10"),
    "nested_functions": ("90", "10"),
    "characters": ("50000", "2"),
}
_DIALECTS = {"chocopy": "choco", "tiger": "tig"}


def measure(bench: Bench) -> Iterator[Result]:
    rows: list[list[str]] = []
    to_c: dict[str, float] = {}
    to_pypy: dict[str, float] = {}
    for workload, (full, tiny) in _WORKLOADS.items():
        programs = {d: PROGRAMS / workload / f"main.{suffix}" for d, suffix in _DIALECTS.items()}
        commands = bench.in_c(workload)
        commands |= {d: tk("run", path) for d, path in programs.items() if path.exists()}
        if shutil.which("pypy3"):
            commands["PyPy"] = ["pypy3", str(programs["chocopy"])]
        jobs = {name: Job(it, tiny if bench.quick else full) for name, it in commands.items()}
        times = bench.race(jobs, effort=0.6)
        names = ("gcc -O2", *_DIALECTS, "PyPy")
        rows.append([workload, *(f"{times[n].seconds:.2f} s" if n in times else "" for n in names)])
        if "PyPy" in times:
            to_pypy[workload] = times["chocopy"].seconds / times["PyPy"].seconds
        for dialect in _DIALECTS.keys() & times.keys() if "gcc -O2" in times else ():
            to_c[f"{workload} in {dialect}"] = times[dialect].seconds / times["gcc -O2"].seconds
        peers = {name: times[name] for name in ("gcc -O2", "PyPy") if name in times}
        yield from bars(workload, peers | {"Quadsmith": times["chocopy"]})

    for label, ratios, mean_most, worst_most in (
        ("`chocopy` against PyPy", to_pypy, 0.6, 1),
        ("`chocopy` and `tiger` against C with `malloc`", to_c, 1.5, 0),
    ):
        mean = geometric_mean(ratios.values()) if ratios else None
        yield Row(f"{label}, geometric mean", mean, mean_most)
        if ratios and worst_most:
            worst = max(ratios, key=ratios.__getitem__)
            yield Row("the worst of them", ratios[worst], worst_most, detail=worst)
    yield table(["workload", "gcc -O2", "`chocopy`", "`tiger`", "PyPy"], rows)
