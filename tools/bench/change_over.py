"""How well `auto` chooses between the engines."""

from __future__ import annotations

from collections.abc import Iterator

from .report import Row, table
from .sources import long_program
from .timing import PROGRAMS, Bench, Job, tk

# Calls, loops and a search whose end is hard to foresee, from a millisecond of work to seconds.
_SIZES = {
    "fibonacci/main.bs": (10, 20, 23, 24, 25, 26, 27, 29, 43),
    "matrix_product/main.bs": (10, 30, 45, 55, 65, 75, 90, 120, 1200),
    "queens/main.giga": (5, 8, 9, 10, 13),
}


def measure(bench: Bench) -> Iterator[Row | str]:
    rows, ratios = [], {}
    for name, sizes in _SIZES.items():
        for size in sizes[:1] if bench.quick else sizes:
            # At the largest size the interpreter would need minutes.
            longest = size == sizes[-1]
            engines = ["auto", "native"] + ["interp"] * (not longest)
            program = PROGRAMS / name
            jobs = {e: Job(tk("run", "--engine", e, program), str(size)) for e in engines}
            times = bench.race(jobs, effort=0.6 if longest else 1.4)
            best = min(times[engine].seconds for engine in engines[1:])
            case = f"{program.parent.name} {size}"
            ratios[case] = times["auto"].seconds / best
            cells = [f"{times[engine].seconds:.3f} s" for engine in engines] + ["not run"] * longest
            rows.append([case, *cells, f"{ratios[case]:.2f} ×"])
    worst = max(ratios, key=ratios.__getitem__)
    yield Row("`auto` against the better engine, at worst", ratios[worst], 1.5, detail=worst)
    yield table(["run", "auto", "native", "interp", "auto against the better"], rows)
    yield from _long_program(bench)


def _long_program(bench: Bench) -> Iterator[Row]:
    """The hot loop's own time counts as added, for the interpreter is let off it."""
    program = bench.file("long.bs", long_program(100 if bench.quick else 10_000))
    passes = "1000" if bench.quick else "10000000"
    jobs = {
        engine: Job(tk("run", "--engine", engine, program), passes) for engine in ("auto", "native")
    }
    jobs["interp"] = Job(tk("run", "--engine", "interp", program), "0")
    times = bench.race(jobs, agree=False, effort=0.6)
    cold = times["interp"].seconds
    for engine in ("auto", "native"):
        detail = f"{times[engine].seconds:.2f} s against {cold:.2f} s on `interp` without the loop"
        measure = f"10,000 lines with one hot loop: time that `{engine}` adds"
        yield Row(measure, times[engine].seconds - cold, 1, "s", detail)
