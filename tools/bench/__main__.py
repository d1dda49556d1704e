"""Runs the benchmark and prints its results as Markdown tables."""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from . import change_over, chart, compute, growth, library, objects, report, toolchain
from .timing import Bench, BenchmarkError

PARTS: dict[str, Callable[[Bench], Iterable[report.Result]]] = {
    "compute": compute.measure,
    "objects": objects.measure,
    "growth": growth.measure,
    "library": library.measure,
    "auto": change_over.measure,
    "toolchain": toolchain.measure,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.bench", description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="run only this part")
    parser.add_argument("--rounds", type=int, default=5, help="runs behind a median (default 5)")
    parser.add_argument("--quick", action="store_true", help="only check the programs' output")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the times against C")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")

    results: list[report.Result] = []
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.rounds, options.quick)
        for part in options.part or PARTS:
            print(f"running {part}", file=sys.stderr)
            try:
                results += PARTS[part](bench)
            except BenchmarkError as error:
                print(f"error: {error}", file=sys.stderr)
                return 1
    if options.quick:
        print("All programs agree with their peers.")
        return 0
    rows = [result for result in results if isinstance(result, report.Row)]
    tables = [result for result in results if isinstance(result, str)]
    print(report.conditions(), report.targets(rows), *tables, sep="\n\n")
    if options.chart:
        chart.draw([result for result in results if isinstance(result, report.Bar)], options.chart)
    return 0


if __name__ == "__main__":
    sys.exit(main())
