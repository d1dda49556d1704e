"""Cases as the collectors and items of pytest."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import pytest

from ..case_files.cases import Case, Outcome
from ..case_files.updating import Changes, changes_for
from ..reports.explanation import explain
from ..reports.results import Status
from ..reports.scores import Answer
from ..runners.candidate import GIVEN_UP, Candidate
from ..runners.command_runner import CommandRunner
from ..runners.engine_runner import EngineRunner
from .settings import Settings


class Examiner:
    """Collects and runs the cases, in each process that runs any."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        plan = settings.plan
        self.engines = EngineRunner(settings.engines, plan.plugin_paths)
        self.candidate = None
        if settings.conventions:
            runner = CommandRunner(settings.conventions, plan.suffixes)
            self.candidate = Candidate(runner, plan.cases, settings.timeout)

    @pytest.hookimpl(tryfirst=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Any:
        if not isinstance(collector, pytest.Session):
            return None
        numbered = enumerate(self.settings.plan.cases)
        topics: list[pytest.Item | pytest.Collector] = [
            Topic.from_parent(collector, name=name, nodeid=name, cases=list(cases), examiner=self)
            for name, cases in groupby(numbered, lambda pair: f"{pair[1].dialect}/{pair[1].topic}")
        ]
        return pytest.CollectReport(collector.nodeid, "passed", None, topics)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: CaseItem) -> Any:
        report = yield
        # Attributes of a report travel with it from an xdist worker.
        report.conform = {
            "number": item.number,
            "status": item.status.value,
            "changes": item.changes,
            "answer": item.answer and list(item.answer),
        }
        return report

    def pytest_unconfigure(self) -> None:
        self.engines.close()


class Topic(pytest.Collector):
    def __init__(self, *, cases: list[tuple[int, Case]], examiner: Examiner, **node: Any) -> None:
        super().__init__(**node)
        self._cases = cases
        self._examiner = examiner

    def collect(self) -> Iterator[CaseItem]:
        names: set[str] = set()
        for number, case in self._cases:
            # Files of one name in two folders share a topic, and may share a case's name.
            name = f"{case.name}[{number}]" if case.name in names else case.name
            names.add(name)
            nodeid = _fit_for_environment(f"{self.nodeid}::{name}")
            yield CaseItem.from_parent(
                self, name=name, nodeid=nodeid, number=number, examiner=self._examiner
            )


def _fit_for_environment(nodeid: str) -> str:
    """pytest puts each id into an environment variable, which an ASCII locale restricts."""
    encoding = sys.getfilesystemencoding()
    return nodeid.encode(encoding, "backslashreplace").decode(encoding)


class CaseItem(pytest.Item):
    """One case on all the engines of the run."""

    def __init__(self, *, number: int, examiner: Examiner, **node: Any) -> None:
        super().__init__(**node)
        self.number = number
        self.status = Status.FAILED
        self.changes: Changes | None = None
        self.answer: Answer | None = None
        # Some plugins, such as pytest-lsp, fail any item that lacks a function's fixtures.
        self.funcargs: dict[str, object] = {}
        self._examiner = examiner

    def runtest(self) -> None:
        settings = self._examiner.settings
        case = settings.plan.cases[self.number]
        if case.not_applicable:
            self._skip(Status.NOT_APPLICABLE, case.not_applicable)
        if case.program is None:
            self._skip(Status.NOT_COVERED, f"{case.dialect} has no program for this behaviour")
        if case.limits and settings.conventions:
            self._skip(Status.NOT_APPLICABLE, "a command cannot be told of the case's limits")

        if self._examiner.candidate:
            outcomes, failure = self._put_to(self._examiner.candidate, case)
        else:
            outcomes = self._examiner.engines.run(case, case.time_limit or settings.timeout)
            failure = explain(case, outcomes, settings.check_codes)
        if failure and settings.update:
            self.changes = changes_for(case, outcomes, settings.check_codes)
        if failure and not self.changes:
            raise _Mismatch(failure)
        self.status = Status.PASSED

    def _put_to(self, candidate: Candidate, case: Case) -> tuple[dict[str, Outcome], str]:
        case, outcome = candidate.attempt(case)
        outcomes = {"the command": outcome}
        failure = explain(case, outcomes, self._examiner.settings.check_codes)
        self.answer = Answer(case.error is not None, not failure, outcome.is_acceptance)
        if outcome.accident == GIVEN_UP:
            return outcomes, GIVEN_UP
        if not failure and case.error and candidate.doubt:
            return outcomes, f"{case.place}\n{candidate.doubt}"
        return outcomes, failure

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, _Mismatch):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        # With any other path than that in the id, `-v` would show both.
        return self.config.rootpath / self.nodeid.partition("::")[0], 0, self.nodeid

    def _skip(self, status: Status, reason: str) -> None:
        self.status = status
        pytest.skip(f"{status.value}: {reason}")


class _Mismatch(Exception):
    """A case did not do what it expects."""
