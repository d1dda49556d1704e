"""Grade the compilers of a whole class. Run it again to go on after an interruption."""

from __future__ import annotations

import argparse
import os
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..terminal.pytest_runs import add_spreading_arguments, run_pytest, spreading_arguments
from ..terminal.usage import RUN_TIME_ERROR, SUCCESS, UsageError

if TYPE_CHECKING:
    from quadsmith_conformance.grading.assignment import Assignment
    from quadsmith_conformance.grading.gradebook import Gradebook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", type=Path, metavar="ASSIGNMENT", help="a TOML file")
    parser.add_argument(
        "submissions", nargs="+", type=Path, metavar="SUBMISSION", help="a folder or a zip file"
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="where grades and reports go"
    )
    add_spreading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from quadsmith_conformance.case_files.cases import CaseFileError
    from quadsmith_conformance.grading.assignment import load_assignment
    from quadsmith_conformance.grading.gradebook import Gradebook
    from quadsmith_conformance.pytest_session.settings import is_remote

    try:
        assignment = load_assignment(options.assignment)
    except CaseFileError as error:
        raise UsageError(str(error)) from None
    submissions = _named(options.submissions, options.out)
    _check_setups(assignment, submissions, is_remote(options.tx))

    gradebook = Gradebook(options.out.absolute(), assignment, submissions)
    gradebook.write_summaries()
    done = f", {len(gradebook.grades)} graded before" if gradebook.grades else ""
    _say(f"cases: {len(assignment.plan.cases)}; submissions: {len(submissions)}{done}")
    try:
        status = _mark(gradebook, options) if gradebook.waiting else SUCCESS
    finally:
        gradebook.write_summaries()
    _say(f"see {options.out / 'grades.csv'} and {options.out / 'index.html'}")
    if gradebook.waiting:
        _say(f"{len(gradebook.waiting)} not graded yet; the same command goes on with them")
        return status or RUN_TIME_ERROR
    return SUCCESS


def _named(paths: Sequence[Path], out: Path) -> dict[str, Path]:
    from quadsmith_conformance.grading.submissions import names_of

    for path in paths:
        if not (path.is_dir() or path.is_file()):
            raise UsageError(f"{path}: there is no such folder or file")
    # After a first run, `*` may well match the output folder too.
    unique = {path.resolve(): path for path in paths}
    if (out / ".marks").is_dir() and len(unique) > 1:
        unique.pop(out.resolve(), None)
    named = dict(zip(names_of([*unique.values()]), unique.values(), strict=True))
    for name, path in named.items():
        if any((out / each).resolve().is_relative_to(path.resolve()) for each in ("", name)):
            raise UsageError(f"--out {out} would write into the submission {path}")
    return named


def _check_setups(assignment: Assignment, submissions: Mapping[str, Path], remote: bool) -> None:
    """A program that the grader lacks must not cost a whole class its points."""
    for name in sorted(assignment.overrides.keys() - submissions.keys()):
        print(f"tk: note: `submissions.{name}` names none of these submissions", file=sys.stderr)
    for name in () if remote else submissions:
        setup = assignment.overrides.get(name, assignment.setup)
        conventions = setup.conventions
        steps = [setup.build, conventions.compile, conventions.command]
        for words in [conventions.sandbox] if conventions.sandbox else steps:
            program = words[0] if words else "{}"
            is_ours = "{" not in program and (
                os.path.isabs(program) or not os.path.dirname(program)
            )
            if is_ours and shutil.which(program) is None:
                raise UsageError(f"the assignment's `{program}` is not a program that can be run")


def _mark(gradebook: Gradebook, options: argparse.Namespace) -> int:
    from quadsmith_conformance.grading import session
    from quadsmith_conformance.pytest_session.settings import is_remote
    from quadsmith_conformance.pytest_session.spreading import Spreader

    work = session.work_of(gradebook, is_remote(options.tx))
    registrar = session.Registrar(gradebook, _say)
    arguments = [f"-p{session.__name__}", "-pno:terminal", "--capture=no", "--assert=plain"]
    arguments += spreading_arguments(options, by_default=False)
    status = run_pytest(arguments, [session.Marker(work), Spreader(lambda: work), registrar])
    if registrar.error:
        raise registrar.error
    return status


def _say(line: str) -> None:
    print(line, flush=True)
