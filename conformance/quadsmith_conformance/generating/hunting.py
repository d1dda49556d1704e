"""Puts generated programs to an implementation until one shows a difference, and shrinks that."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

import hypothesis

from ..case_files.cases import Case, Outcome
from ..neutral import trees as t
from ..neutral.phrasebook import Phrasebook
from .programs import programs
from .reducing import pruned, reduced
from .reference import DoesNotCompile, Reference

Judge = Callable[[Case, float], Mapping[str, Outcome]]
"""Runs a case within so many seconds, and gives the outcomes that are wrong."""

_SHRINKING_SECONDS = 300
_DRAWS_FOR_EACH = 20
_TIMES_THE_SLOWEST = 5


class Finding(NamedTuple):
    case: Case
    outcomes: Mapping[str, Outcome]


class _Enough(BaseException):
    """Hypothesis would take an Exception for a failed test, and run it again."""


class Hunt:
    def __init__(self, book: Phrasebook, errors: bool, judge: Judge, seconds: float) -> None:
        self._book = book
        self._errors = errors
        self._reference = Reference(book, errors)
        self._judge = judge
        self._seconds = seconds
        self._slowest = 0.0
        self._verdicts: dict[tuple[str | None, str], Finding | None] = {}
        self.tried = 0
        self.culprit: t.Program | None = None

    def search(self, count: int, seed: int, progress: Callable[[int], None]) -> None:
        """Try that many different programs, or stop at a `culprit`. Raises DoesNotCompile."""
        failure: list[DoesNotCompile] = []

        @hypothesis.seed(seed)
        @hypothesis.settings(
            max_examples=count * _DRAWS_FOR_EACH,
            phases=[hypothesis.Phase.generate],
            deadline=None,
            database=None,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(programs(self._book, self._errors))
        def attempt(program: t.Program) -> None:
            try:
                self.culprit = program if self._finding(pruned(program)) else None
            except DoesNotCompile as error:
                failure.append(error)
            self.tried = len(self._verdicts)
            progress(self.tried)
            if failure or self.culprit or self.tried >= count:
                raise _Enough

        with suppress(_Enough):
            attempt()
        if failure:
            raise failure[0]

    def smallest(self) -> Finding:
        deadline = time.monotonic() + _SHRINKING_SECONDS
        # A fault may well turn a loop into an endless one, and it will do so many times now.
        if self._slowest:
            self._seconds = min(self._seconds, max(1.0, _TIMES_THE_SLOWEST * self._slowest))

        def differs(program: t.Program) -> bool:
            if time.monotonic() > deadline:
                raise TimeoutError
            with suppress(DoesNotCompile):
                return self._finding(program) is not None
            return False

        assert self.culprit
        finding = self._finding(reduced(self.culprit, differs))
        assert finding
        return finding

    def _finding(self, program: t.Program) -> Finding | None:
        if (case := self._reference.case(program)) is None:
            return None
        if (key := (case.program, case.stdin)) not in self._verdicts:
            started = time.monotonic()
            wrong = self._judge(case, self._seconds)
            self._verdicts[key] = Finding(case, wrong) if wrong else None
            if not wrong:
                self._slowest = max(self._slowest, time.monotonic() - started)
        return self._verdicts[key]
