"""Grading as a pytest plugin, with one item for each submission, so that xdist can spread it."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pytest

from ..pytest_session.planning import Plan
from ..pytest_session.spreading import take_over
from ..reports.scores import percent
from .assignment import Setup
from .gradebook import Gradebook
from .grades import points
from .marking import Marks, mark, refusal
from .submissions import BadSubmission, pack


def pytest_configure(config: pytest.Config) -> None:
    if hasattr(config, "workerinput"):
        config.pluginmanager.register(Marker(take_over(config.workerinput)))


def work_of(gradebook: Gradebook, is_remote: bool) -> bytes:
    """All that a process needs in order to mark. Another machine needs the files too."""
    jobs = []
    for name in gradebook.waiting:
        path = gradebook.paths[name].absolute()
        job = {"name": name, "path": str(path), "setup": gradebook.setup(name)}
        try:
            jobs.append(
                job | {"packed": base64.b64encode(pack(path)).decode()} if is_remote else job
            )
        except BadSubmission as error:
            gradebook.enter(name, refusal(error))
    assignment = gradebook.assignment
    work = {"plan": assignment.plan, "folder": str(assignment.folder), "jobs": jobs}
    return zlib.compress(json.dumps(work, default=vars).encode(), 1)


class Marker:
    """Collects and marks the submissions, in each process that marks any."""

    def __init__(self, work: bytes) -> None:
        fields = json.loads(zlib.decompress(work))
        self._plan = Plan.from_json(fields["plan"])
        self._folder = fields["folder"]
        self._jobs = fields["jobs"]

    def marks(self, job: dict[str, Any]) -> Marks:
        try:
            packed = base64.b64decode(job["packed"]) if "packed" in job else pack(Path(job["path"]))
        except BadSubmission as error:
            return refusal(error)
        return mark(packed, Setup.from_json(job["setup"]), self._plan, self._folder)

    @pytest.hookimpl(tryfirst=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Any:
        items: list[pytest.Item | pytest.Collector] = [
            Submission.from_parent(collector, name=str(n), nodeid=str(n), job=job, marker=self)
            for n, job in enumerate(self._jobs)
        ]
        return pytest.CollectReport(collector.nodeid, "passed", None, items)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item: Submission, call: pytest.CallInfo[None]) -> Any:
        report = yield
        # Attributes of a report travel with it from an xdist worker.
        if call.when == "call" and item.marks:
            report.graded = item.job["name"], asdict(item.marks)
        return report


class Submission(pytest.Item):
    def __init__(self, *, job: dict[str, Any], marker: Marker, **node: Any) -> None:
        super().__init__(**node)
        self.job = job
        self.marks: Marks | None = None
        self._marker = marker

    def runtest(self) -> None:
        self.marks = self._marker.marks(self.job)


class Registrar:
    """Lives in the main process, and enters each submission as soon as it is marked."""

    def __init__(self, gradebook: Gradebook, say: Callable[[str], None]) -> None:
        self._gradebook = gradebook
        self._say = say
        self.error: OSError | None = None

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:
            self._say(report.longreprtext)
        if not hasattr(report, "graded"):
            return
        name, marks = report.graded
        try:
            grade = self._gradebook.enter(name, Marks.from_json(marks))
        except OSError as error:
            self.error = error
            pytest.exit(str(error))
        done, total = len(self._gradebook.grades), len(self._gradebook.paths)
        score = f"{points(grade.score)} of {points(grade.max_score)}"
        line = f"[{done}/{total}] {name}: {score} ({percent(grade.score / grade.max_score)})"
        self._say(f"{line}  {grade.marks.problem or ''}".rstrip())
