"""The benchmark's programs agree with their peers, and its verdicts follow from its figures."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")


@pytest.mark.slow
def test_all_programs_agree_at_small_sizes(need):
    for peer in ("gcc", "luajit", "lua5.4", "pypy3"):
        need(peer)
    command = [sys.executable, "-m", "tools.bench", "--quick"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "All programs agree with their peers.\n"), (
        done.stderr
    )


@pytest.mark.parametrize(
    ("other", "agrees"), [("1e+06 a", True), ("1000001 a", False), ("1e6", False)]
)
def test_a_peer_that_prints_something_else_stops_the_benchmark(tmp_path, other, agrees):
    from bench.timing import Bench, BenchmarkError, Job

    jobs = {text: Job(["cat"], text) for text in ('1000000.0 "a"', other)}
    bench = Bench(tmp_path, rounds=1, quick=False)
    if agrees:
        assert bench.race(jobs).keys() == jobs.keys()
    else:
        with pytest.raises(BenchmarkError):
            bench.race(jobs)


def test_verdicts():
    from bench.report import Row

    assert [Row("", value, 1.5).cells()[3] for value in (1.5, 1.51)] == ["met", "**missed**"]
    assert Row("", None, 1.5).cells()[1] == "peer missing"
