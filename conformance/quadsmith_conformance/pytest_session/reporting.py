"""The end of a run: the table, the JSON file, updated case files and the exit status."""

from __future__ import annotations

import json
from pathlib import Path

import pytest

from ..case_files.cases import CaseFileError
from ..case_files.updating import Changes, update_file
from ..reports.results import Result, Status, table, tally_of, to_json
from ..reports.scores import Answer, percent
from .settings import Settings


class Reporter:
    """Lives in the main process, which hears of every case wherever it ran."""

    def __init__(self, settings: Settings, json_path: str | None) -> None:
        self._settings = settings
        self._json_path = json_path
        self._results: dict[int, Result] = {}
        self._changes: dict[str, dict[str, Changes]] = {}
        self._notes: list[str] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when != "call":
            return
        facts = report.conform
        case = self._settings.plan.cases[facts["number"]]
        status, message = Status(facts["status"]), report.longreprtext
        if report.skipped and isinstance(report.longrepr, tuple):
            message = report.longrepr[2].partition(f"{status.value}: ")[2]
        answer = Answer(*facts["answer"]) if facts["answer"] else None
        self._results[facts["number"]] = Result(case, status, message, report.duration, answer)
        if facts["changes"]:
            self._changes.setdefault(case.file, {})[case.name] = facts["changes"]

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if session.config.option.collectonly or session.exitstatus == pytest.ExitCode.USAGE_ERROR:
            return
        problems = self._update_files() + self._write_json()
        problems += [f"the dialect `{name}` does not load" for name in self._settings.plan.broken]
        if not any(result.status in (Status.PASSED, Status.FAILED) for result in self._in_order()):
            problems.append("no case ran")
        self._notes += [f"error: {problem}" for problem in problems]
        if problems and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    @pytest.hookimpl(trylast=True)
    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self._results:
            runner = (
                "the command" if self._settings.conventions else ", ".join(self._settings.engines)
            )
            terminalreporter.section(f"cases passed on {runner}")
            for line in table(self._in_order()):
                terminalreporter.line(line)
        if tally := tally_of(self._in_order()):
            for line in ["", *tally.summary(), f"score: {percent(tally.share())}"]:
                terminalreporter.line(line)
        for note in self._notes:
            terminalreporter.line(note)

    def _in_order(self) -> list[Result]:
        return [self._results[number] for number in sorted(self._results)]

    def _update_files(self) -> list[str]:
        problems = []
        for file, changes in sorted(self._changes.items()):
            try:
                update_file(Path(file), changes)
            except CaseFileError as error:
                problems.append(str(error))
            else:
                plural = "s" if len(changes) > 1 else ""
                self._notes.append(f"updated {len(changes)} case{plural} in {file}")
        return problems

    def _write_json(self) -> list[str]:
        if self._json_path is None:
            return []
        path = Path(self._json_path)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(to_json(self._in_order()), indent=2) + "\n", "utf-8")
        except OSError as error:
            return [f"{path}: cannot be written: {error.strerror}"]
        return []
