"""How time and memory grow from a usual size to ten times that, where they once grew too fast."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from .report import Result, Row, table
from .timing import Bench, Job, tk

_CALLS = """Program P; var int i; var int n;
func f(var string s;): int { return 1; }
main() { while (i < %d) { n = n + f("a"); i = i + 1; } print(n); }"""
_RECURSION = """kotoba p; declare sentence line, sentence t;
function void f(number n) { set t = line + line; if (n > 0) { call f(n - 1); } }
begin { set line = "%s"; call f(%d); } end"""
_CROWDED = """kotoba p; declare word a[%d], sentence t, number i;
begin { set i = 0;
while (i < %d) { set a[i] = "x"; set t = "abcd" + "efgh"; set i = i + 1; } } end"""
_GARBAGE = """let type pair = {a: int, b: pair} var p: pair := nil
in for i := 1 to %d do p := pair{a = i, b = nil}; printi(p.a) end"""
_LIST = """let type pair = {a: int, b: pair} var p: pair := nil var n := 0
in for round := 1 to 3 do (
  for i := 1 to %d do p := pair{a = i, b = p};
  while p <> nil do (n := n + 1; p := p.b));
printi(n) end"""

# From a size to the program's suffix, its source, its input and further flags.
_Recipe = Callable[[int], tuple[str, str, str, list[str]]]
_CASES: dict[str, tuple[int, _Recipe]] = {
    "empty lines of input": (
        1_000_000,
        lambda n: ("bs", "Program P; var int n; main() { read(n); }", "\n" * n + "1", []),
    ),
    "elements of a printed array": (
        1_000_000,
        lambda n: ("bs", f"Program P; var int[{n}] a; main() {{ print(a); }}", "", []),
    ),
    "calls that pass text": (1_000_000, lambda n: ("bs", _CALLS % n, "", [])),
    "calls deep, making text near the memory limit": (
        25_000,
        lambda n: ("kotoba", _RECURSION % ("word " * 60, n), "", [f"--max-memory={44 * n}"]),
    ),
    "texts held, near the memory limit": (
        100_000,
        lambda n: ("kotoba", _CROWDED % (n, n), "", [f"--max-memory={9 * n + 2000}"]),
    ),
    "short-lived objects": (10_000_000, lambda n: ("tig", _GARBAGE % n, "", [])),
    "nodes of a list, built and dropped three times": (
        1_000_000,
        lambda n: ("tig", _LIST % n, "", []),
    ),
}


def measure(bench: Bench) -> Iterator[Result]:
    rows, growth = [], {}
    for what, (usual, recipe) in _CASES.items():
        jobs = {}
        for size in [1000] if bench.quick else [usual, 10 * usual]:
            suffix, source, given, flags = recipe(size)
            jobs[size] = Job(tk("run", *flags, bench.file(f"{size}.{suffix}", source)), given)
        runs = list(bench.race(jobs, agree=False, effort=0.6).values())
        growth[what] = runs[-1].seconds / runs[0].seconds
        cells = [f"{run.seconds:.2f} s, {run.peak_bytes / 1e6:.0f} MB" for run in runs]
        rows.append([f"{usual:,} {what}", *cells])
    worst = max(growth, key=growth.__getitem__)
    yield Row("time at ten times the size, at worst", growth[worst], 12, detail=worst)
    yield table(["a program with", "takes", "at ten times that"], rows)
