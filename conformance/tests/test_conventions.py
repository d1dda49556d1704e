import subprocess
import sys

import pytest

from quadsmith_conformance.case_files.cases import Case
from quadsmith_conformance.case_files.comparison import complaints
from quadsmith_conformance.reports.differences import difference
from quadsmith_conformance.runners import processes
from quadsmith_conformance.runners.command_runner import CommandRunner
from quadsmith_conformance.runners.conventions import Conventions, one_value_per_line, split_command
from quadsmith_conformance.runners.endings import outcome_of
from quadsmith_conformance.runners.processes import Finished

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell")


def case(**fields):
    return Case("name", "giga", "topic", "file.toml", 1, **{"program": ""} | fields)


FAULTY = case(error="syntax")
STOPS = case(error="bad-input", stdout="1\n")


@pytest.mark.parametrize(
    ("case", "done", "settings", "passes"),
    [
        (FAULTY, Finished(255), {}, True),
        (FAULTY, Finished(0xFFFFFFFF), {}, True),
        (FAULTY, Finished(0xC0000005), {}, False),
        (FAULTY, Finished(-11), {}, False),
        (FAULTY, Finished(134), {}, False),
        (FAULTY, Finished(134), {"rejection_status": [134]}, True),
        (FAULTY, Finished(127), {}, False),
        (FAULTY, Finished(1), {"rejection_status": [2]}, False),
        (FAULTY, Finished(1, "", 'Exception in thread "main" NullPointerException'), {}, False),
        (FAULTY, Finished(139, "Error"), {"rejection_pattern": "Error"}, False),
        (FAULTY, Finished(1, "", "out of memory"), {"rejection_pattern": "Error"}, False),
        (STOPS, Finished(1, "1\nbad input\n"), {}, True),
        (STOPS, Finished(1, "1\n2\n", "bad input"), {}, False),
        (STOPS, Finished(1, "bad input\n"), {}, False),
        (case(stdout="Error"), Finished(0, "Error"), {"rejection_pattern": "Error"}, True),
        (case(exit_status=139), Finished(139), {}, True),
        (case(exit_status=3), Finished(4), {}, False),
        (case(exit_status=None), Finished(0xC0000005), {}, False),
        (case(stdout="> a"), Finished(0, "> > a"), {"ignore": ["> "]}, True),
    ],
)
def test_endings(case, done, settings, passes):
    conventions = Conventions([], **settings)
    case = conventions.adapt(case)
    assert (not complaints(case, outcome_of(case, done, conventions), False)) is passes


@posix
@pytest.mark.parametrize(
    ("words", "case", "complaint"),
    [
        (["sh", "-c", "echo 1 > /dev/stdout; echo 2 > /dev/stdout"], case(stdout="1\n2"), None),
        (["sh", "-c", "sleep 60 & echo 1"], case(stdout="1"), None),
        (["sh", "-c", "ls; touch left-over"], case(), None),
        (["sh", "-c", "ulimit -c 0; sh -c 'kill -ABRT $$'; exit"], FAULTY, "signal 6"),
        (["sh", "nonesuch.sh", "{file}"], FAULTY, "cannot start"),
        ([sys.executable, "nonesuch.py", "{file}"], FAULTY, "`nonesuch.py` is not there"),
    ],
)
def test_real_processes(words, case, complaint):
    runner = CommandRunner(Conventions(words, own_folder=True), {"giga": ".giga"})
    for _ in range(2):
        found = complaints(case, runner.run(case, 30), False)
        assert complaint in found[0] if complaint else not found


@posix
def test_own_folder_keeps_relative_paths_working(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cc.sh").write_text('cp "$1" "$3"')
    (tmp_path / "a.out").write_text("echo stale")
    steps = ["sh", "a.out"], ["sh", "cc.sh", "{file}", "-o", "a.out"]
    runner = CommandRunner(Conventions(*steps, own_folder=True), {"giga": ""})
    assert runner.run(case(program="echo fresh"), 30).stdout == "fresh\n"


def test_windows_path_with_spaces_loses_its_quotes_and_keeps_its_backslashes():
    words = split_command(r'"C:\Program Files\cc.exe" -I C:\lib "{file}"', "nt")
    assert words == [r"C:\Program Files\cc.exe", "-I", r"C:\lib", "{file}"]


@pytest.mark.parametrize("trouble", [FileNotFoundError(), subprocess.TimeoutExpired("", 1), None])
def test_process_ends_even_if_taskkill_fails(monkeypatch, trouble):
    def taskkill(words, *, timeout, **_):
        if trouble:
            raise trouble

    monkeypatch.setattr(subprocess, "run", taskkill)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as process:
        processes.end_with_taskkill(process)
        assert process.wait(30) != 0


def test_one_value_a_line_leaves_text_alone():
    assert one_value_per_line(" 1 -2.5\n\ntrue") == "1\n-2.5\ntrue\n"
    assert one_value_per_line("1 2 two words\n\nroom 3\n") == "1\n2\ntwo words\n\nroom 3\n"


def test_difference_of_values_shows_real_lines():
    lines = difference(case(shared=True, stdout="1 2 3"), "Hello there\n1.0\n3.0\n")
    assert lines[2:] == ["+Hello there", " 1.0", "-2", " 3.0"]


def test_exact_difference_shows_what_is_invisible():
    lines = difference(case(compare="exact", stdout="1 \n"), "1")
    assert lines[3:] == ["-1 (line end)", "+1 (no line end)"]
