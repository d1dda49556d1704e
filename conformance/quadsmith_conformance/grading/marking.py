"""Builds one submission and puts every case to it."""

from __future__ import annotations

import os
import re
import sys
import tempfile
import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..case_files.cases import SUITE, Case, Outcome
from ..case_files.comparison import complaints, tidy_lines
from ..pytest_session.planning import Plan
from ..reports.explanation import output_difference, shorten
from ..runners import processes
from ..runners.candidate import GIVEN_UP, Candidate
from ..runners.command_runner import CommandRunner
from ..runners.conventions import fill
from .assignment import Setup
from .submissions import BadSubmission, unpack


@dataclass(frozen=True)
class Mark:
    """What came of one case."""

    complaints: list[str]
    is_accepted: bool = False
    difference: list[str] = field(default_factory=list)
    stderr: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Marks:
    """What came of one submission. Every field fits in JSON, and none holds a path of ours."""

    marks: list[Mark] = field(default_factory=list)
    """One for each case of the plan, or none if no case could run."""
    problem: str | None = None
    log: list[str] = field(default_factory=list)
    """What a failed build printed."""
    seconds: float = 0.0

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> Marks:
        return replace(cls(**fields), marks=[Mark(**mark) for mark in fields["marks"]])


def mark(packed: bytes, setup: Setup, plan: Plan, assignment_folder: str) -> Marks:
    started = time.monotonic()
    with (
        processes.termination_as_interrupt(),
        tempfile.TemporaryDirectory(prefix="tk-grade-", ignore_cleanup_errors=True) as temporary,
    ):
        scratch = Path(os.path.realpath(temporary))
        conventions = setup.conventions
        mentioned = " ".join([*setup.build, *conventions.compile, *conventions.command])
        try:
            root = unpack(packed, scratch / "submission", mentioned)
        except BadSubmission as error:
            return refusal(error)
        places = {"submission": str(root), "scratch": str(scratch), "assignment": assignment_folder}
        censor = _Censor(places)
        marks = _failed_build(setup, places, censor) or _marks(setup, plan, places, censor)
    return replace(marks, seconds=time.monotonic() - started)


def refusal(error: BadSubmission) -> Marks:
    return Marks(problem=f"The submission was not graded: {shorten([str(error)])[0]}.")


def _failed_build(setup: Setup, places: dict[str, str], censor: _Censor) -> Marks | None:
    if not setup.build:
        return None
    root = places["submission"]
    words = fill([*setup.conventions.sandbox, *setup.build], places | {"folder": root})
    done = processes.run(words, "", Path(root), setup.build_timeout)
    if done.status == 0 and not done.accident:
        return None
    reason = censor(done.accident or f"exit status {done.status}")
    return Marks(
        problem=f"The build failed: {reason}.", log=censor.lines(done.stdout + done.stderr)
    )


def _marks(setup: Setup, plan: Plan, places: dict[str, str], censor: _Censor) -> Marks:
    runner = CommandRunner(setup.conventions, plan.suffixes, places)
    candidate = Candidate(runner, plan.cases, setup.timeout)
    marks = []
    for case in plan.cases:
        try:
            adapted, outcome = candidate.attempt(case)
        except OSError as error:
            # The submission can remove the folder in which it runs.
            adapted, outcome = case, Outcome(accident=f"cannot be run: {error.strerror}")
        marks.append(_mark(adapted, outcome, setup.conventions.check_codes, censor))
    left = sum(mark.complaints == [GIVEN_UP] for mark in marks)
    return Marks(
        marks, f"The compiler kept hanging, so {left} cases were not run." if left else None
    )


def _mark(case: Case, outcome: Outcome, check_codes: bool, censor: _Censor) -> Mark:
    wrong = complaints(case, outcome, check_codes)
    if not wrong:
        return Mark([], outcome.is_acceptance)
    shown = replace(outcome, stdout="" if outcome.accident else censor(outcome.stdout))
    difference = output_difference(case, shown)
    return Mark(
        [*map(censor, wrong)], outcome.is_acceptance, difference, censor.lines(shown.stderr)
    )


class _Censor:
    """Takes the grader's paths out of what a compiler prints."""

    def __init__(self, places: dict[str, str]) -> None:
        scratch = re.escape(places["scratch"])
        folders = [places["assignment"], os.getcwd(), str(SUITE.parents[1]), sys.prefix]
        folders += [sys.base_prefix, os.path.expanduser("~"), tempfile.gettempdir()]
        self._patterns = [
            (rf"{scratch}[/\\]case-\w+(?:[/\\]work\b)?", "."),
            (re.escape(places["submission"]), "submission"),
            (scratch, "..."),
        ] + [
            (rf"{re.escape(folder)}(?![\w.-])", "...")
            for folder in sorted(folders, key=len, reverse=True)
            if len(Path(folder).parts) > 1
        ]

    def __call__(self, text: str) -> str:
        for pattern, replacement in self._patterns:
            text = re.sub(pattern, replacement, text)
        return text

    def lines(self, text: str) -> list[str]:
        return shorten(tidy_lines(self(text if len(text) < 40_000 else _ends(text))))


def _ends(text: str) -> str:
    head, tail = text[:20_000], text[-20_000:]
    return f"{head.rpartition(chr(10))[0] or head}\n...\n{tail.partition(chr(10))[2]}"
