"""`tk conform` on our own engines."""

import json
import os
import re
import socket
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

from quadsmith_conformance.case_files.cases import SUITE


def case(name, body, **keys):
    lines = ["[[case]]", f'name = "{name}"', f"program = 'proc main() {{ {body} }}'"]
    return "\n".join(lines + [f"{key} = {json.dumps(value)}" for key, value in keys.items()]) + "\n"


HEAD = 'dialect = "tensor"\n'
GOOD = case("good", "print(1)", stdout="1")
BAD = case("bad", "print(2)", stdout="3")


@pytest.fixture
def conform(tk, tmp_path):
    def run(text, *arguments):
        (tmp_path / "mine.toml").write_text(text, "utf-8")
        return tk("conform", "mine.toml", "--json", "out/report.json", *arguments, cwd=tmp_path)

    return run


@pytest.fixture
def report(tmp_path):
    def read(key="status"):
        cases = json.loads((tmp_path / "out/report.json").read_text("utf-8"))["cases"]
        return {case["name"]: case[key] for case in cases}

    return read


def test_failure_is_shown_counted_and_reported(conform, report, tmp_path):
    done = conform(HEAD + GOOD + BAD, "--junit-xml", "junit.xml")
    assert done.returncode == 1
    assert "mine.toml:6\n   1 | proc main() { print(2) }\n" in done.stdout
    assert "\n-3\n+2\n" in done.stdout
    assert re.search(r"\nmine +1, 1 failed\n", done.stdout)
    assert report() == {"good": "passed", "bad": "failed"}
    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")


@pytest.mark.parametrize(("expression", "status"), [("good", 0), ("nothing", 1), ("and and", 2)])
def test_selection(conform, expression, status):
    assert conform(HEAD + GOOD + BAD, "-k", expression).returncode == status


def test_run_of_nothing_but_gaps_fails(conform, report):
    text = '[[case]]\nname = "x"\nprogram.stat = "p"\nnot_applicable.giga = "It has none."\n'
    done = conform(text, "--dialect", "giga", "--dialect", "kotoba")
    assert (done.returncode, "error: no case ran" in done.stdout) == (1, True)
    assert re.search(r"\nmine +0, 1 n/a +0, 1 not covered\n", done.stdout)


def test_malformed_file_stops_the_run(conform):
    done = conform(HEAD + GOOD + case("odd", "", stdot="1"))
    assert (done.returncode, done.stdout) == (2, "")
    assert "mine.toml:6: case `odd`: unknown key `stdot`" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--dialect", "nonesuch"], "nonesuch"),
        (["--update"], "your own case files"),
        ([str(SUITE / "giga"), "--update"], "your own case files"),
        (["--check-codes"], "needs --command"),
        (["--command", "cc {file}"], "needs --dialect"),
        (["--dialect=giga", "--command", "cc"], "needs {file}"),
        (["--dialect=giga", "--command", "'cc {file}"], "cannot be split"),
        (["--dialect=giga", "--command", "./nonesuch {file}"], "not a program"),
        (["--dialect=giga", "--command", "cc {file}", "--engine=interp"], "does not go with"),
        (["--timeout", "-1"], "seconds"),
        (["--json", "."], "cannot be written"),
        (["--junit-xml", "cases.toml"], "looks like a case file"),
    ],
)
def test_wrong_use(tk, tmp_path, arguments, message):
    done = tk("conform", *arguments, cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (2, True)


def test_folder_and_environment_have_no_say(tmp_path):
    (tmp_path / "año 1.toml").write_text(HEAD + case("año", 'print("año")', stdout="año"), "utf-8")
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --nonesuch\n")
    for name in ("conftest.py", "json.py", "token.py", "test_other.py"):
        (tmp_path / name).write_text("raise SystemExit(7)\n")
    before = set(tmp_path.iterdir())
    # Unlike the installed command, `python -m` would itself import from the folder.
    command = [Path(sysconfig.get_path("scripts"), "tk"), "conform", ".", "-v", "-n", "2"]
    environment = os.environ | {"PYTEST_ADDOPTS": "--nonesuch", "LC_ALL": "C"}
    assert subprocess.run(command, cwd=tmp_path, env=environment).returncode == 0
    assert set(tmp_path.iterdir()) == before


def test_names_need_no_unicode_locale(conform, report, monkeypatch):
    for variable, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(variable, value)
    assert conform(HEAD + case("año", 'print("año")', stdout="año")).returncode == 0
    assert report() == {"año": "passed"}


def test_list_of_cases_is_plain_on_several_cores(conform):
    assert re.search(r"PASSED tensor/mine::good *\n", conform(HEAD + GOOD, "-v", "-n2").stdout)


def test_other_runs_of_pytest_do_not_load_the_plugin(tmp_path):
    (tmp_path / "test_other.py").write_text(
        "import sys\ndef test_it(): assert 'quadsmith_conformance' not in sys.modules\n"
    )
    assert subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path).returncode == 0


def test_endless_programs_fail_alone(conform, report):
    endless = case("endless", "loop { }", time_limit=0.3)
    chatty = case("chatty", f'loop {{ print("{"x" * 9999}") }}', error="limit-exceeded")
    assert conform(HEAD + endless + chatty + GOOD).returncode == 1
    assert report() == {"endless": "failed", "chatty": "failed", "good": "passed"}
    assert "no answer in 0.3 s" in report("message")["endless"]
    assert "printed more than 16 MiB" in report("message")["chatty"]


def test_update_records_what_happened(conform, tmp_path):
    stuck = case("stuck", "loop { }", time_limit=0.3)
    done = conform(HEAD + GOOD + BAD + case("zero", "print(1 / 0)") + stuck, "--update")
    assert (done.returncode, "updated 2 cases in mine.toml" in done.stdout) == (1, True)
    zero = case("zero", "print(1 / 0)", error="division-by-zero", line=1)
    bad = BAD.replace('"3"', "'''\n2\n'''")
    assert (tmp_path / "mine.toml").read_text("utf-8") == HEAD + GOOD + bad + zero + stuck


def test_socket_gateway_needs_no_case_files(conform, report, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    remote = tmp_path / "remote"
    remote.mkdir()
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", address]
    with subprocess.Popen(command, cwd=remote, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert any("Entering Accept loop" in line for line in server.stdout)
            done = conform(HEAD + GOOD + BAD, "--tx", f"socket={address}")
        finally:
            server.kill()
    assert (done.returncode, report()) == (1, {"good": "passed", "bad": "failed"})
    assert (remote / "pyexecnetcache").is_dir()


def test_gateway_that_cannot_be_made_is_one_message(conform):
    done = conform(HEAD + GOOD, "--tx", "popen//python=./nonesuch")
    assert done.returncode == 2
    assert "popen//python=./nonesuch" in done.stderr
    assert "Traceback" not in done.stdout + done.stderr
