"""A compiler under examination, and what it has shown of itself so far.

Hangs must not cost hours, yet a compiler that hangs only in loops deserves its other marks. So
after two hangs it gets only a few times as long as its slowest answer took. We give up when it
hangs even on the smallest program, or when its hangs have used up their allowance.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import cached_property

from ..case_files.cases import Case, Outcome
from . import processes
from .command_runner import CommandRunner

GIVEN_UP = "not run: the compiler kept hanging"

_HANGS_AT_FULL_LENGTH = 2
_TIMES_THE_SLOWEST = 5
_SHORTEST_LIMIT = 1.0
_HANGS_IN_A_ROW = 3
_ALLOWANCE_SECONDS = 90.0
_CONTROLS = 9


def can_be_put_to_a_command(case: Case) -> bool:
    return case.program is not None and not case.not_applicable and not case.limits


class Candidate:
    def __init__(self, runner: CommandRunner, cases: Sequence[Case], timeout: float) -> None:
        self._runner = runner
        self._timeout = timeout
        self._valid = [c for c in cases if c.error is None and can_be_put_to_a_command(c)]
        self._controls = self._valid[:: len(self._valid) // _CONTROLS + 1]
        self._smallest = min(self._valid, key=lambda c: len(c.program or ""), default=None)
        # We may ask for these before their turn, and no case runs twice.
        self._kept: dict[int, Outcome | None] = {
            id(case): None for case in (*self._controls, self._smallest)
        }
        self._slowest = self._lost = 0.0
        self._hangs = self._hangs_in_a_row = 0
        self.is_given_up = False

    def attempt(self, case: Case) -> tuple[Case, Outcome]:
        """The case as the compiler's conventions have it, and its outcome."""
        outcome = self._outcome(case)
        if self._hangs_in_a_row == _HANGS_IN_A_ROW and not self.is_given_up:
            smallest = self._outcome(self._smallest) if self._smallest else outcome
            self.is_given_up |= processes.is_time_out(smallest.accident)
        return self._runner.conventions.adapt(case), outcome

    @cached_property
    def doubt(self) -> str | None:
        """Why its rejections prove nothing, if they do not."""
        accepted = sum(self._outcome(case).is_acceptance for case in self._controls)
        if 2 * accepted >= len(self._controls):
            return None
        return (
            f"rejected, but that proves nothing: of {len(self._controls)} valid programs "
            f"the command accepts {accepted}"
        )

    def _outcome(self, case: Case) -> Outcome:
        outcome = self._kept.get(id(case)) or self._timed(case)
        if id(case) in self._kept:
            self._kept[id(case)] = outcome
        return outcome

    def _timed(self, case: Case) -> Outcome:
        if self.is_given_up:
            return Outcome(accident=GIVEN_UP)
        limit = case.time_limit or self._timeout
        if self._hangs >= _HANGS_AT_FULL_LENGTH and self._slowest and not case.time_limit:
            limit = min(limit, max(_SHORTEST_LIMIT, _TIMES_THE_SLOWEST * self._slowest))
        started = time.monotonic()
        outcome = self._runner.run(self._runner.conventions.adapt(case), limit)
        seconds = time.monotonic() - started
        if processes.is_time_out(outcome.accident):
            self._hangs += 1
            self._hangs_in_a_row += 1
            self._lost += seconds
        elif outcome.accident == processes.FLOOD:
            self._lost += seconds
        else:
            self._hangs_in_a_row = 0
            self._slowest = max(self._slowest, seconds)
        self.is_given_up = self._lost > max(_ALLOWANCE_SECONDS, self._timeout)
        return outcome
