"""Times whole processes, and checks that they print the same."""

from __future__ import annotations

import math
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple, TypeVar

PROGRAMS = Path(__file__).with_name("programs")

Name = TypeVar("Name")


class BenchmarkError(Exception):
    """A program failed or printed something else than its peers, so its time means nothing."""


class Job(NamedTuple):
    command: list[str]
    input: str | Path = ""


class Measurement(NamedTuple):
    seconds: float
    peak_bytes: float


def tk(*arguments: object) -> list[str]:
    """The command that is installed beside this Python."""
    return [str(Path(sys.executable).with_name("tk")), *map(str, arguments)]


def python(*arguments: object) -> list[str]:
    return [sys.executable, *map(str, arguments)]


class Bench(NamedTuple):
    """The settings of one run of the benchmark."""

    scratch: Path
    rounds: int
    quick: bool
    """Use tiny sizes: this checks the programs, and the figures mean nothing."""

    def file(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text, encoding="utf-8")
        return path

    def in_c(self, workload: str) -> dict[str, list[str]]:
        """The command for the workload's C program, if this machine has a compiler."""
        if not shutil.which("gcc"):
            return {}
        source, binary = PROGRAMS / workload / "main.c", str(self.scratch / workload)
        # Where gcc would fuse a multiplication and an addition, it would get other results.
        subprocess.run(["gcc", "-O2", "-ffp-contract=off", source, "-o", binary, "-lm"], check=True)
        return {"gcc -O2": [binary]}

    def race(
        self, jobs: Mapping[Name, Job], agree: bool = True, effort: float = 1
    ) -> dict[Name, Measurement]:
        """Run the jobs in turn, round after round, and take the medians.

        `effort` scales the number of rounds: short jobs need more, and long ones get fewer.
        """
        taken: dict[Name, list[Measurement]] = {name: [] for name in jobs}
        outputs = [self.scratch / f"output{number}" for number in range(len(jobs))]
        for _ in range(1 if self.quick else math.ceil(self.rounds * effort)):
            for (name, job), output in zip(jobs.items(), outputs, strict=True):
                taken[name].append(self._run(job, output))
        for job, output in zip(jobs.values(), outputs, strict=True):
            if agree and not same_output(outputs[0], output):
                raise BenchmarkError(f"{' '.join(job.command)} prints something else than its peer")
        return {
            name: Measurement(*map(statistics.median, zip(*runs, strict=True)))
            for name, runs in taken.items()
        }

    def _run(self, job: Job, output: Path) -> Measurement:
        source = job.input if isinstance(job.input, Path) else self.file("input", job.input + "\n")
        with source.open("rb") as stdin, output.open("wb") as stdout:
            started = time.perf_counter()
            process = subprocess.Popen(job.command, stdin=stdin, stdout=stdout, env=_environment())
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise BenchmarkError(f"{' '.join(job.command)} exits with {process.returncode}")
        return Measurement(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def _environment() -> dict[str, str]:
    """Without the variables that would slow CPython's output down or turn its cache off."""
    unfair = ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")
    return {name: value for name, value in os.environ.items() if name not in unfair}


def same_output(first: Path, second: Path) -> bool:
    """Each language spells numbers its own way, and Lua prints only 14 digits."""
    with first.open(encoding="utf-8") as a, second.open(encoding="utf-8") as b:
        words = [(word.strip('"') for line in lines for word in line.split()) for lines in (a, b)]
        return all(x == y or _same_number(x, y) for x, y in zip_longest(*words, fillvalue=""))


def _same_number(a: str, b: str) -> bool:
    try:
        return math.isclose(float(a), float(b), rel_tol=1e-13)
    except ValueError:
        return False
