"""`tk conform` on a plugin that is not installed, and whose built-ins misbehave."""

import json

import pytest

PLUGIN = """
import os
from pathlib import Path

from quadsmith.plugin import Dialect, builtin, hookimpl
from quadsmith.record import fields_of
from quadsmith_dialects import stat


@builtin
def crash() -> None:
    os.abort()


@builtin
def chatter() -> int:
    print("not for the program's output", flush=True)
    return 1


@hookimpl
def quadsmith_dialect():
    own = {"name": "rough", "aliases": [], "library": [crash, chatter]}
    return Dialect(**fields_of(stat.quadsmith_dialect()) | own)


@hookimpl
def quadsmith_cases(dialect):
    return [Path(__file__).with_name("cases")]
"""

CASES = """
dialect = "rough"

[[case]]
name = "crashes"
program = "Program P; main() { crash(); }"

[[case]]
name = "chatters"
program = "Program P; main() { print(chatter()); }"
stdout = "1"

[[case]]
shared = "factorial"
program = "Program P; main() { print(3628800.0); }"

[[case]]
shared = "fibonacci"
program = "Program P; main() { print(0); }"

[[case]]
shared = "sort"
not_applicable = "It is too rough."
"""


@pytest.fixture
def plugin(tmp_path):
    package = tmp_path / "año 1" / "rough"
    (package / "cases").mkdir(parents=True)
    (package / "__init__.py").write_text(PLUGIN)
    (package / "cases" / "own.toml").write_text(CASES)
    return package


@pytest.mark.parametrize("processes", ["1", "2"])
def test_plugin_brings_cases_and_a_crash_fails_one(tk, tmp_path, plugin, processes):
    options = ["--dialect", "año 1", "--json", "report.json", "-n", processes]
    assert tk("conform", *options, cwd=tmp_path).returncode == 1
    cases = json.loads((tmp_path / "report.json").read_text())["cases"]
    assert {case["name"]: case["status"] for case in cases if case["status"] != "not covered"} == {
        "factorial": "passed",
        "fibonacci": "failed",
        "sort": "not applicable",
        "crashes": "failed",
        "chatters": "passed",
    }
    by_name = {case["name"]: case for case in cases}
    assert "crashed with" in by_name["crashes"]["message"]
    assert by_name["sort"]["message"] == "It is too rough."
    assert by_name["search"]["status"] == "not covered"


def test_hook_must_give_a_list_of_paths(tk, plugin):
    (plugin / "__init__.py").write_text(PLUGIN.replace('[Path(__file__).with_name("cases")]', "5"))
    done = tk("conform", "--dialect", plugin)
    assert (done.returncode, "must give a list of paths" in done.stderr) == (2, True)


def test_installed_dialect_that_does_not_load_fails_the_run(tk, tmp_path, monkeypatch):
    metadata = tmp_path / "broken-1.dist-info"
    metadata.mkdir()
    (metadata / "entry_points.txt").write_text("[quadsmith.dialects]\nbroken = nonesuch\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    done = tk("conform", "-k", "stat and factorial", "-n", "1", cwd=tmp_path)
    assert done.returncode == 1
    assert "1 passed" in done.stdout
    assert "error: the dialect `broken` does not load" in done.stdout
