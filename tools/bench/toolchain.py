"""Start-up, the front end and the size of arrays."""

from __future__ import annotations

from collections.abc import Iterator

from .report import Row, ratio
from .sources import long_program
from .timing import PROGRAMS, Bench, Job, python, tk

_FILLED_ARRAYS = {
    "bs": """\
Program filled; var float a[{0}]; var int i;
main() {{ while (i < {0}) {{ a[i] = 1.5; i = i + 1; }} }}
""",
    "kotoba": """\
kotoba filled; declare number a[{0}], number i;
begin {{ set i = 0; while (i < {0}) {{ set a[i] = 1.5; set i = i + 1; }} kprint(a[0]); }} end
""",
}


def measure(bench: Bench) -> Iterator[Row]:
    yield _start_up(bench)
    yield from _checking(bench)
    yield _element_size(bench, "bs", "an array of numbers, per element", 8)
    yield _element_size(bench, "kotoba", "the same where unset elements are tracked", 9)


def _start_up(bench: Bench) -> Row:
    jobs = {
        "ours": Job(tk("run", PROGRAMS / "hello/main.bs")),
        "imports": Job(python("-c", "import parsimonious, pluggy")),
    }
    times = bench.race(jobs, agree=False, effort=8)
    measure = "hello world, against importing parsimonious and pluggy"
    return ratio(measure, times["ours"], times["imports"], 1.5)


def _checking(bench: Bench) -> Iterator[Row]:
    lines = 100 if bench.quick else 10_000
    long = bench.file("long.bs", long_program(lines))
    longer = bench.file("longer.bs", long_program(10 * lines))
    jobs = {
        "long": Job(tk("check", long)),
        "parse": Job(python(PROGRAMS / "bare_parse/main.py", long)),
        "longer": Job(tk("check", longer)),
    }
    times = bench.race(jobs, agree=False, effort=0.6)
    measure = "`tk check` on 10,000 lines, against parsimonious's bare parse"
    yield ratio(measure, times["long"], times["parse"], 0.8)
    yield ratio("`tk check` on 100,000 lines, against 10,000", times["longer"], times["long"], 12)
    yield Row("its peak memory", times["longer"].peak_bytes / 1e6, 500, "MB")


def _element_size(bench: Bench, suffix: str, measure: str, most: int) -> Row:
    """From the peak memory of two processes, each of which fills an array."""
    few, many = (1000, 2000) if bench.quick else (10_000_000, 110_000_000)
    jobs = {}
    for size in (few, many):
        program = bench.file(f"filled{size}.{suffix}", _FILLED_ARRAYS[suffix].format(size))
        jobs[size] = Job(tk("run", program))
    peaks = bench.race(jobs, effort=0.2)
    each = (peaks[many].peak_bytes - peaks[few].peak_bytes) / (many - few)
    return Row(measure, round(each, 1), most, "bytes", f"peak memory at {few:,} and {many:,}")
