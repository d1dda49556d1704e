"""Input, output and built-ins, against the Python scripts that do the same."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from . import sources
from .report import Row, ratio
from .timing import PROGRAMS, Bench, Job, Measurement, python, tk

_EXAMPLES = PROGRAMS.parents[2] / "dialects/quadsmith_dialects"


def measure(bench: Bench) -> Iterator[Row]:
    count = 1000 if bench.quick else 1_000_000
    for kind in ("ints", "floats"):
        times = _race(bench, f"print_{kind}/main.bs", str(count))
        yield ratio(f"printing a million {kind}, against CPython", *times, 1.5)
    for kind in ("ints", "floats"):
        numbers = _write(bench, sources.numbers(count, floats=kind == "floats"))
        times = _race(bench, f"read_{kind}/main.bs", numbers)
        yield ratio(f"reading a million {kind}, against CPython", *times, 1.5)
    times = _race(bench, "text_loop/main.kotoba", str(count))
    yield ratio("a million passes of a loop of text built-ins, against CPython", *times, 1.5)

    times = _race(bench, "table/main.bs", _write(bench, sources.table(count)))
    yield ratio(
        "a regression on a table of a million rows, against CPython with `csv`", *times, 1.5
    )

    aggregates = "`sum`, `avg` and `median` of ten million floats, against NumPy"
    yield from _once_and_per_call(bench, aggregates, "aggregates/main.bs", 10, 2)
    matmul = "1000 × 1000 `matmul`, against NumPy"
    yield from _once_and_per_call(bench, matmul, "matmul/main.duck", 50, 1.2)

    prose = _write(bench, sources.prose(5 * count))
    times = _race(bench, "top_words/main.py", prose, _EXAMPLES / "text/examples/top_words.kotoba")
    yield ratio("the ten most frequent content words of 5 MB, against CPython", *times, 2)


def _write(bench: Bench, lines: Iterable[str]) -> Path:
    path = bench.scratch / "data"
    with path.open("w", encoding="utf-8") as file:
        file.writelines(lines)
    return path


def _race(
    bench: Bench, name: str, given: str | Path, ours: Path | None = None
) -> tuple[Measurement, Measurement]:
    """Our program, and the Python script beside it."""
    program = PROGRAMS / name
    commands = {"ours": tk("run", ours or program), "theirs": python(program.with_suffix(".py"))}
    times = bench.race({side: Job(command, given) for side, command in commands.items()})
    return times["ours"], times["theirs"]


def _once_and_per_call(
    bench: Bench, measure: str, name: str, repeats: int, most: float
) -> Iterator[Row]:
    """A process that makes the call once, and what each further call adds."""
    once = _race(bench, name, "1")
    yield ratio(f"{measure}: whole process", *once, most)
    if not bench.quick:
        often = _race(bench, name, str(1 + repeats))
        pairs = zip(once, often, strict=True)
        ours, theirs = (Measurement((b.seconds - a.seconds) / repeats, 0) for a, b in pairs)
        yield ratio("the same: each further call", ours, theirs, most)
