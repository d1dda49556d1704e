"""`tk conform --command`, on a stand-in for a student's compiler that runs its file as Python."""

import json
import os
import shlex
import sys

import pytest

PYTHON = shlex.quote(sys.executable)
REPORT = "import sys; sys.exit('x.giga:{}:1: error[{}]: no')"


@pytest.fixture
def grade(tk, tmp_path):
    def run(cases, *arguments, command=f"{PYTHON} {{file}}"):
        text = 'dialect = "giga"\n'
        for name, keys in cases.items():
            text += f'[[case]]\nname = "{name}"\n'
            text += "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        (tmp_path / "mine.toml").write_text(text)
        options = ["--dialect=giga", "--command", command, "--json=report.json", *arguments]
        tk("conform", "mine.toml", *options, cwd=tmp_path)
        results = json.loads((tmp_path / "report.json").read_text())["cases"]
        return {case["name"]: case["message"] for case in results if case["status"] != "passed"}

    return run


ERRORS = {
    "right": {"program": REPORT.format(2, "syntax"), "error": "syntax", "line": 2},
    "other-line": {"program": REPORT.format(3, "syntax"), "error": "syntax", "line": 2},
    "other-code": {"program": REPORT.format(2, "too-large"), "error": "syntax"},
    "no-code": {"program": "raise SystemExit(1)", "error": "syntax"},
    "no-failure": {"program": "", "error": "syntax"},
}


def test_output_and_status_count(grade):
    faults = grade(
        {
            "echo": {"program": "print(input(), end='\\r\\n')", "stdin": "a\n", "stdout": "a\n"},
            "wrong": {"program": "print(1)", "stdout": "2"},
            "fails": {"program": "raise SystemExit(1)"},
            "limited": {"program": "", "limits.max_steps": 1},
        }
    )
    assert list(faults) == ["wrong", "fails", "limited"]
    assert faults["limited"] == "a command cannot be told of the case's limits"


def test_any_failure_will_do_for_an_error(grade):
    assert list(grade(ERRORS)) == ["no-failure"]


def test_codes_count_on_request(grade):
    assert list(grade(ERRORS, "--check-codes")) == list(ERRORS)[1:]


def test_command_runs_in_the_current_folder_on_every_core(grade):
    cases = {"here": {"program": "open('mine.toml')"}}
    assert not grade(cases, "-n", "2")


def test_command_gets_no_shell(grade):
    program = "import sys; print(sys.argv[0][-5:], *sys.argv[1:])"
    cases = {"words": {"program": program, "stdout": ".giga giga $HOME ; > * {other} a b"}}
    assert not grade(cases, command=f"{PYTHON} {{file}} {{dialect}} $HOME ; > * {{other}} 'a b'")


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals and file locks")
def test_accidents_fail_alone_and_leave_no_process(grade, tmp_path):
    import fcntl

    # The child holds a lock for as long as it lives.
    parent = (
        "import fcntl, os, time\n"
        "if os.fork() == 0:\n"
        "    lock = open('lock', 'w'); fcntl.flock(lock, fcntl.LOCK_EX); open('locked', 'w')\n"
        "time.sleep(600)\n"
    )
    faults = grade(
        {
            "hangs": {"program": parent, "error": "syntax", "time_limit": 3},
            "crashes": {"program": "import os; os.kill(os.getpid(), 9)", "error": "syntax"},
            "floods": {"program": "while True: print('x' * 9999)"},
            "good": {"program": ""},
        }
    )
    assert list(faults) == ["hangs", "crashes", "floods"]
    assert "no answer in 3 s" in faults["hangs"]
    assert "crashed with signal 9" in faults["crashes"]
    assert "printed more than 16 MiB" in faults["floods"]
    assert (tmp_path / "locked").exists()
    with open(tmp_path / "lock") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_stopped_run_takes_the_command_with_it(grade, tmp_path, name):
    program = (
        "import os, signal, time\n"
        "with open('pid', 'w') as file: file.write(str(os.getpid()))\n"
        "time.sleep(0.2)\n"
        f"os.kill(os.getppid(), signal.{name})\n"
        "time.sleep(60)\n"
    )
    # Had the signal been ignored, the case would have failed at its time limit.
    assert grade({"stops-the-run": {"program": program}}) == {}
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_tk_itself_passes_as_a_command(tk, tmp_path):
    options = ["--command", "tk run {file}", "--check-codes", "-k", "factorial or bad-input"]
    done = tk("conform", "--dialect=stat", *options, cwd=tmp_path)
    assert (done.returncode, "2 passed" in done.stdout) == (0, True), done.stdout + done.stderr
