"""The benchmark's results as Markdown."""

from __future__ import annotations

import os
import platform
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from .timing import Measurement

_PEER_VERSIONS = {"gcc": "-dumpfullversion", "luajit": "-v", "lua5.4": "-v", "pypy3": "-V"}


class Row(NamedTuple):
    """A figure and the most that it may be. The figure is None if a peer is missing."""

    measure: str
    value: float | None
    most: float
    unit: str = "×"
    detail: str = ""

    def cells(self) -> list[str]:
        target = f"{self.most:g} {self.unit}"
        if self.value is None:
            return [self.measure, "peer missing", target, "", ""]
        verdict = "met" if round(self.value, 2) <= self.most else "**missed**"
        return [self.measure, f"{self.value:.2f} {self.unit}", target, verdict, self.detail]


class Bar(NamedTuple):
    """One bar of the chart."""

    workload: str
    contestant: str
    times_c: float


Result = Row | Bar | str
"""A string is a table."""


def bars(workload: str, times: Mapping[str, Measurement]) -> list[Bar]:
    c = times.get("gcc -O2")
    return [Bar(workload, name, t.seconds / c.seconds) for name, t in times.items() if c and t != c]


def ratio(measure: str, ours: Measurement, theirs: Measurement, most: float) -> Row:
    detail = f"{ours.seconds:.3f} s against {theirs.seconds:.3f} s"
    return Row(measure, ours.seconds / theirs.seconds, most, detail=detail)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def targets(rows: Iterable[Row]) -> str:
    return table(["measure", "result", "at most", "target", "from"], map(Row.cells, rows))


def conditions() -> str:
    """The machine and the versions."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    machine = f"{model[1] if model else platform.processor()}, {os.cpu_count()} cores"
    versions = [f"CPython {platform.python_version()}"]
    versions += [f"{name} {metadata.version(name)}" for name in ("llvmlite", "numpy")]
    versions += [f"{name} {_version(name, flag)}" for name, flag in _PEER_VERSIONS.items()]
    origin = metadata.distribution("quadsmith").read_text("direct_url.json") or ""
    install = "in editable mode" if re.search(r'"editable":\s*true', origin) else "from a wheel"
    system = f"{platform.system()} {platform.machine()}"
    return f"{machine}, {system}; {', '.join(versions)}. Quadsmith is installed {install}."


def _version(program: str, flag: str) -> str:
    if not shutil.which(program):
        return "missing"
    banner = subprocess.run([program, flag], capture_output=True, text=True).stdout
    found = re.search(r"\d+\.\d+\S*", banner.rpartition("PyPy")[2])
    return found[0] if found else "of unknown version"
