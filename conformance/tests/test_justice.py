"""What mock compilers score on the whole Giga suite.

The mocks take the place of the processes, so that thousands of runs cost little.
"""

import io
import re
import zipfile
from functools import cache
from pathlib import Path
from zlib import crc32

import pytest

import quadsmith
from quadsmith_conformance.grading.assignment import load_assignment
from quadsmith_conformance.grading.grades import Grade
from quadsmith_conformance.grading.marking import mark
from quadsmith_conformance.runners import candidate, processes
from quadsmith_conformance.runners.processes import Finished


@cache
def right(program, stdin):
    try:
        return Finished(0, quadsmith.compile(program, "giga").run(stdin).output)
    except (quadsmith.CompileError, quadsmith.RunError) as error:
        return Finished(1, getattr(error, "output", ""), "Error: no\n")


@pytest.fixture
def grade(tmp_path, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(candidate.time, "monotonic", lambda: clock[0])

    def run(compiler, settings=""):
        def process(words, stdin, folder, seconds):
            if words[0] == "first-step":
                (folder / "a.out").write_bytes(Path(words[1]).read_bytes())
                return Finished(0, "Compiled.\n")
            done = compiler((folder / words[1]).read_bytes().decode(), stdin)
            clock[0] += 0.05 if done else seconds
            return done or Finished(accident=processes.describe_time_out(seconds))

        monkeypatch.setattr(processes, "run", process)
        command = "" if "command" in settings else 'command = "mock {file}"'
        # The cases on limits take seconds, and show nothing else here.
        (tmp_path / "a.toml").write_text(
            f'dialect = "giga"\nskip = "limits"\n{command}\n{settings}'
        )
        assignment = load_assignment(tmp_path / "a.toml")
        empty = io.BytesIO()
        zipfile.ZipFile(empty, "w").close()
        marks = mark(empty.getvalue(), assignment.setup, assignment.plan, str(tmp_path))
        result = Grade("mock", assignment, marks)
        return result.score / result.max_score, marks

    return run


def errors_on_stdout(status):
    def compiler(program, stdin):
        done = right(program, stdin)
        return Finished(done.status and status, done.stdout + done.stderr)

    return compiler


def with_banner(program, stdin):
    done = right(program, stdin)
    return done._replace(stdout=f"** Giga 1.0 **\n{'? ' * bool(stdin)}{done.stdout}")


def by_lines(program, stdin):
    is_crowded = re.search(r"^[ \t]*[\d.+-]+[ \t]+\S", stdin, re.MULTILINE)
    return Finished(1, "", "one value a line") if is_crowded else right(program, stdin)


def other_numbers(program, stdin):
    done = right(program, stdin)
    return done._replace(stdout=re.sub(r"(?m)\.0$", "", done.stdout).replace("True", "true"))


def by_exception(program, stdin):
    done = right(program, stdin)
    return done._replace(stderr=done.stderr and "Traceback (most recent call last):\n")


@pytest.mark.parametrize(
    ("compiler", "settings"),
    [
        (right, ""),
        (errors_on_stdout(2), "rejection_status = 2"),
        (errors_on_stdout(0), "rejection_pattern = '^Error:'"),
        (lambda *a: right(*a)._replace(status=0), "rejection_pattern = '^Error:'"),
        (with_banner, r"ignore = ['^\*\* Giga.*', '\? ']"),
        (by_lines, "input_per_line = true"),
        (other_numbers, "compare = 'values'"),
        (by_exception, "crash_pattern = ''"),
        (right, "compile = 'first-step {file}'\ncommand = 'mock a.out'"),
    ],
)
def test_right_compiler_gets_everything_under_its_convention(grade, compiler, settings):
    share, marks = grade(compiler, settings)
    assert (share, [mark for mark in marks.marks if mark.complaints]) == (1, [])


def lacking(pattern):
    return lambda program, stdin: (
        Finished(1, "", "no") if re.search(pattern, program) else right(program, stdin)
    )


@pytest.mark.parametrize(
    ("compiler", "least", "most"),
    [
        (lambda *_: Finished(1), 0, 0.05),
        (lambda *_: Finished(0), 0, 0.05),
        (lambda program, _: Finished(crc32(program.encode()) % 2), 0, 0.05),
        (lacking(r"\b(int|float|bool|string|func|if|while)\b"), 0.01, 0.15),
        (lacking(r"\bwhile\b"), 0.5, 0.9),
    ],
    ids=["rejects all", "accepts all", "guesses", "only print", "no loops"],
)
def test_poor_compiler_gets_what_it_deserves(grade, compiler, least, most):
    assert least <= grade(compiler)[0] <= most


def test_compiler_that_always_hangs_is_given_up(grade):
    share, marks = grade(lambda *_: None)
    assert (share, "kept hanging" in marks.problem, marks.seconds <= 40) == (0, True, True)


def test_compiler_that_hangs_in_loops_keeps_its_other_points(grade):
    share, marks = grade(
        lambda program, stdin: None if "while" in program else right(program, stdin)
    )
    assert (share > 0.5, marks.problem, marks.seconds < 120) == (True, None, True)
